//! Which table a layout is held to, and where each rule came from.

use super::contours::Findings;
use crate::geometry::{Bounds, Contour, Point};
use crate::layout_dxf::settings_line::SettingsNote;
use crate::model::Remedy;
use crate::{Error, Notice, NoticeKind, Rotation, Table};

/// Rules that replace those recorded in the file. Default: none.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// The diameter of the table.
    pub diameter_mm: Option<f64>,
    /// The least distance between two parts.
    pub spacing_mm: Option<f64>,
    /// The least distance from a part to the edge.
    pub edge_margin_mm: Option<f64>,
    /// How parts may be turned.
    pub rotation: Option<Rotation>,
}

pub(super) struct Rules {
    pub table: Table,
    /// For the diameter, the spacing, the edge margin and the rotation.
    pub sources: [&'static str; 4],
}

fn choose<T>(given: Option<T>, recorded: Option<T>, default: T) -> (T, &'static str) {
    let given = given.map(|value| (value, "given"));
    given.or(recorded.map(|value| (value, "file"))).unwrap_or((default, "default"))
}

impl Rules {
    pub fn new(
        options: &VerifyOptions,
        note: &SettingsNote,
        circle: Option<&Contour>,
        findings: &mut Findings,
    ) -> Result<Self, Error> {
        let circle = circle.map(Contour::bounds);
        let drawn = circle.map(|bounds| (bounds.size().x.min(bounds.size().y) * 1e4).round() / 1e4);
        let recorded = match (note.diameter, drawn) {
            (Some(noted), Some(drawn)) if (noted - drawn).abs() > 0.01 => {
                findings.warn(format!(
                    "the table is drawn {drawn} mm across but recorded as {noted} mm; the smaller counts"
                ));
                Some(noted.min(drawn))
            }
            (noted, drawn) => noted.or(drawn),
        };
        let default = Table::default();
        let diameter = choose(options.diameter_mm, recorded, default.diameter_mm());
        let spacing = choose(options.spacing_mm, note.spacing, default.spacing_mm());
        let margin = choose(options.edge_margin_mm, note.edge_margin, default.edge_margin_mm());
        let rotation = choose(options.rotation, note.rotation, default.rotation());
        if let Some(Point { x, y }) = circle.map(Bounds::centre).filter(|centre| centre.length() > 0.01) {
            findings.warn(format!(
                "the table is drawn around ({x:.2}, {y:.2}), but the machine's is around the origin, which counts"
            ));
        }
        if spacing.1 == "default" || margin.1 == "default" {
            let cause = "the file does not record its spacing and margin, so defaults apply";
            let remedy = Remedy::new("Give them if they differ.")
                .by(&["spacing", "edge-margin"])
                .with_flags("Give --clearance if they differ.");
            findings.notices.push(Notice::note(NoticeKind::AssumedRules, cause).with_remedy(remedy));
        }
        Ok(Self {
            table: Table::new(diameter.0, spacing.0, margin.0)?.with_rotation(rotation.0),
            sources: [diameter.1, spacing.1, margin.1, rotation.1],
        })
    }

    pub fn describe(&self) -> String {
        let [diameter, spacing, margin, rotation] =
            self.sources.map(|source| if source == "file" { "from the file" } else { source });
        let table = &self.table;
        format!(
            "table {} mm ({diameter}), spacing {} mm ({spacing}), edge margin {} mm ({margin}), rotation {} ({rotation})",
            table.diameter_mm(),
            table.spacing_mm(),
            table.edge_margin_mm(),
            table.rotation(),
        )
    }
}
