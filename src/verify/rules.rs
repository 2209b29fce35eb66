//! Which table a layout is held to, and where each rule came from.

use super::findings::Findings;
use crate::geometry::{Bounds, Contour, Point};
use crate::layout_dxf::settings_line::SettingsNote;
use crate::model::Remedy;
use crate::{Error, KeepOut, Notice, NoticeKind, Rotation, Table};

/// The table's circle may differ by this much from what the file records of it, through rounding.
const DRAWN_TOLERANCE_MM: f64 = 0.01;

/// A diameter that is measured is rounded to a ten-thousandth, so that 2640 does not read as 2639.999999.
const DIAMETER_STEPS_PER_MM: f64 = 1e4;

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
    /// Areas to keep out of. They replace none that the file records, but apply besides.
    pub keep_out: KeepOut,
    /// Whether the areas that the file records no longer apply.
    pub ignore_recorded_keep_out: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    Given,
    File,
    Default,
}

impl Source {
    /// The user comes before the file, and the file before the default.
    fn of<T>(given: Option<T>, recorded: Option<T>) -> Self {
        match (given, recorded) {
            (Some(_), _) => Self::Given,
            (None, Some(_)) => Self::File,
            (None, None) => Self::Default,
        }
    }

    /// As in the JSON.
    pub fn code(self) -> &'static str {
        match self {
            Self::Given => "given",
            Self::File => "file",
            Self::Default => "default",
        }
    }

    fn in_words(self) -> &'static str {
        if self == Self::File { "from the file" } else { self.code() }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sources {
    pub diameter: Source,
    pub spacing: Source,
    pub edge_margin: Source,
    pub rotation: Source,
}

pub(super) struct Rules {
    pub table: Table,
    pub sources: Sources,
}

impl Rules {
    /// `edge` is the table's, as it is drawn in the file.
    pub fn new(
        options: &VerifyOptions,
        note: &SettingsNote,
        edge: Option<&Contour>,
        findings: &mut Findings,
    ) -> Result<Self, Error> {
        let edge = edge.map(Contour::bounds);
        let diameter = diameter_in_file(note.diameter, edge, findings);
        if let Some(Point { x, y }) = edge.map(Bounds::centre).filter(|centre| centre.length() > DRAWN_TOLERANCE_MM) {
            findings.warn(format!(
                "the table is drawn around ({x:.2}, {y:.2}), but the machine's is around the origin, which counts"
            ));
        }
        let sources = Sources {
            diameter: Source::of(options.diameter_mm, diameter),
            spacing: Source::of(options.spacing_mm, note.spacing),
            edge_margin: Source::of(options.edge_margin_mm, note.edge_margin),
            rotation: Source::of(options.rotation, note.rotation),
        };
        if sources.spacing == Source::Default || sources.edge_margin == Source::Default {
            let cause = "the file does not record its spacing and margin, so defaults apply";
            let remedy = Remedy::new("Give them if they differ.")
                .by(&["spacing", "edge-margin"])
                .with_flags("Give --clearance if they differ.");
            findings.notices.push(Notice::note(NoticeKind::AssumedRules, cause).with_remedy(remedy));
        }
        let default = Table::default();
        let table = Table::new(
            options.diameter_mm.or(diameter).unwrap_or(default.diameter_mm()),
            options.spacing_mm.or(note.spacing).unwrap_or(default.spacing_mm()),
            options.edge_margin_mm.or(note.edge_margin).unwrap_or(default.edge_margin_mm()),
        )?;
        let rotation = options.rotation.or(note.rotation).unwrap_or(default.rotation());
        Ok(Self { table: table.with_rotation(rotation), sources })
    }

    /// The areas that apply, of those that are given and those that the file has `recorded`.
    pub fn keep_out(
        &self,
        options: &VerifyOptions,
        recorded: &KeepOut,
        findings: &mut Findings,
    ) -> Result<KeepOut, Error> {
        let mut keep_out = options.keep_out.on(&self.table)?;
        findings.notices.extend_from_slice(keep_out.notices());
        if !options.ignore_recorded_keep_out {
            keep_out = recorded.and(&keep_out)?;
        } else if !recorded.is_empty() {
            let cause =
                format!("the areas to keep out of that the file records ({}) are ignored", recorded.areas().len());
            findings.notices.push(Notice::note(NoticeKind::KeepOut, cause));
        }
        Ok(keep_out.without_notices())
    }

    pub fn describe(&self) -> String {
        let Self { table, sources } = self;
        let rules = [
            format!("table {} mm ({})", table.diameter_mm(), sources.diameter.in_words()),
            format!("spacing {} mm ({})", table.spacing_mm(), sources.spacing.in_words()),
            format!("edge margin {} mm ({})", table.edge_margin_mm(), sources.edge_margin.in_words()),
            format!("rotation {} ({})", table.rotation(), sources.rotation.in_words()),
        ];
        rules.join(", ")
    }
}

/// The file gives it twice: in its settings line, and as the circle.
fn diameter_in_file(noted: Option<f64>, edge: Option<Bounds>, findings: &mut Findings) -> Option<f64> {
    let rounded = |length: f64| (length * DIAMETER_STEPS_PER_MM).round() / DIAMETER_STEPS_PER_MM;
    let drawn = edge.map(|bounds| rounded(bounds.size().x.min(bounds.size().y)));
    match (noted, drawn) {
        (Some(noted), Some(drawn)) if (noted - drawn).abs() > DRAWN_TOLERANCE_MM => {
            findings
                .warn(format!("the table is drawn {drawn} mm across but recorded as {noted} mm; the smaller counts"));
            Some(noted.min(drawn))
        }
        _ => noted.or(drawn),
    }
}
