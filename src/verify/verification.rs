use std::fs::File;
use std::path::Path;

use super::parts::{self, Part};
use super::rules::{Rules, VerifyOptions};
use super::shapes;
use super::violation::{Violation, ViolationKind};
use crate::geometry::{Bounds, Contour, Point, Pose};
use crate::import::file::{read_limited, unreadable};
use crate::layout_dxf::layers::{HOLE_LAYER, OUTLINE_LAYER, TABLE_LAYER};
use crate::layout_dxf::read::{LayerContent, LayoutFile};
use crate::layout_dxf::settings_line::SettingsNote;
use crate::model::check::{self, PlacedOutline};
use crate::model::preform::TOUCH_MM;
use crate::{Error, ErrorKind, Table};

/// Allows for a CAD program that saves three decimals.
const ROUNDING_MM: f64 = 0.002;

/// The result of checking a layout DXF.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// The number of parts.
    pub count: usize,
    /// The rules that were applied.
    pub table: Table,
    /// Those rules in words, each with where it came from.
    pub rules: String,
    /// The smallest distance between two parts; `None` for a single part.
    pub min_gap_mm: Option<f64>,
    /// The smallest distance from a part to the edge, negative beyond it.
    pub min_edge_mm: f64,
    /// Empty if the layout is legal.
    pub violations: Vec<Violation>,
    /// What was not checked, and what is odd without being a fault.
    pub warnings: Vec<String>,
    pub(crate) sources: [&'static str; 4],
}

impl Verification {
    /// Checks the layout DXF at `path`.
    ///
    /// # Errors
    /// As [`Self::of_bytes`], and [`ErrorKind::Unreadable`].
    pub fn of_file(path: impl AsRef<Path>, options: &VerifyOptions) -> Result<Self, Error> {
        Self::of_bytes(&read_limited(File::open(path).map_err(unreadable)?, LayoutFile::MOST_BYTES)?, options)
    }

    /// Checks spacing, edge margin, and that all parts are the same shape at 0° or 180°.
    ///
    /// # Errors
    /// If the bytes are not a layout DXF. A layout with faults is no error: see [`Self::violations`].
    pub fn of_bytes(bytes: &[u8], options: &VerifyOptions) -> Result<Self, Error> {
        let LayoutFile { mut layers, texts, unreadable } = LayoutFile::read(bytes)?;
        let [outlines, holes, table] =
            [OUTLINE_LAYER, HOLE_LAYER, TABLE_LAYER].map(|name| layers.remove(name).unwrap_or_default());
        if outlines.contours.is_empty() {
            let cause = format!("the file has no closed contour on layer {OUTLINE_LAYER}");
            return Err(Error::new(
                ErrorKind::NoOutline,
                cause,
                "Give the .layout.dxf file that `preform nest` wrote.",
            ));
        }
        let mut warnings: Vec<String> =
            layers.keys().map(|name| format!("geometry on layer {name:?} was not checked")).collect();
        let note = texts.iter().find_map(|(_, text)| SettingsNote::parse(text)).unwrap_or_default();
        let circle = table.contours.iter().max_by(|a, b| a.bounds().area().total_cmp(&b.bounds().area()));
        let rules = Rules::new(options, &note, circle, &mut warnings)?;

        let unchecked = |kind: &String| {
            Violation::new(
                ViolationKind::Contour,
                Vec::new(),
                None,
                format!("{kind} cannot be read, and so not checked"),
            )
        };
        let mut violations: Vec<Violation> = unreadable.iter().map(unchecked).collect();
        violations.extend([(OUTLINE_LAYER, &outlines), (HOLE_LAYER, &holes)].into_iter().filter_map(open_contour));
        let parts = parts::gather(outlines.contours, holes.contours, &texts, &mut violations);
        violations.extend(layers.iter().flat_map(|(layer, content)| misplaced_parts(layer, content, &parts[0])));
        let (min_gap_mm, min_edge_mm) = measure(&parts, &rules, &mut violations);
        violations.extend(shapes::violations(&parts, note.part, rules.table.rotation()));
        let (table, sources) = (rules.table, rules.sources);
        Ok(Self {
            count: parts.len(),
            table,
            rules: rules.describe(),
            min_gap_mm,
            min_edge_mm,
            violations,
            warnings,
            sources,
        })
    }

    /// Whether no rule is broken.
    pub fn is_legal(&self) -> bool {
        self.violations.is_empty()
    }
}

fn open_contour((layer, content): (&str, &LayerContent)) -> Option<Violation> {
    let Point { x, y } = content.open.first()?.start;
    let message = format!("layer {layer} has an open contour or a stray line at ({x:.0}, {y:.0})");
    Some(Violation::new(ViolationKind::Contour, Vec::new(), None, message))
}

/// Contours of the part's size on a layer that is not for outlines.
fn misplaced_parts<'a>(
    layer: &'a str,
    content: &'a LayerContent,
    like: &'a Part,
) -> impl Iterator<Item = Violation> + 'a {
    let is_alike =
        |contour: &&Contour| (contour.signed_area().abs() / like.shape.outline().signed_area() - 1.0).abs() < 1e-3;
    content.contours.iter().filter(is_alike).map(move |contour| {
        let Point { x, y } = contour.bounds().centre();
        let message = format!("a part at ({x:.0}, {y:.0}) is on layer {layer:?} and not on {OUTLINE_LAYER}");
        Violation::new(ViolationKind::Contour, Vec::new(), None, message)
    })
}

/// The smallest gap and the smallest distance to the edge.
fn measure(parts: &[Part], rules: &Rules, violations: &mut Vec<Violation>) -> (Option<f64>, f64) {
    let (spacing, margin) = (rules.table.spacing_mm(), rules.table.edge_margin_mm());
    let place = |part| {
        let &Part { ref shape, bounds, .. } = part;
        let pose = Pose { offset: bounds.min, turned: false };
        PlacedOutline::new(shape.outline_tree(), Bounds::of([Point::ORIGIN, shape.size()]), pose)
    };
    let placed: Vec<PlacedOutline<'_>> = parts.iter().map(place).collect();
    for gap in check::gaps_below(&placed, (spacing - ROUNDING_MM).max(TOUCH_MM)) {
        let [a, b] = gap.parts.map(|index| &parts[index]);
        let how =
            if gap.width < TOUCH_MM { "touch or overlap".into() } else { format!("are {:.3} mm apart", gap.width) };
        let message = format!("{a} and {b} {how}; the spacing is {spacing} mm");
        violations.push(Violation::new(ViolationKind::Spacing, vec![a.number, b.number], Some(gap.width), message));
    }
    let mut min_edge = f64::MAX;
    for (part, outline) in parts.iter().zip(&placed) {
        let to_edge = rules.table.radius() - outline.outermost_point().length();
        min_edge = min_edge.min(to_edge);
        if to_edge < margin - ROUNDING_MM {
            let message = format!(
                "{part} is {:.3} mm {} the edge; the margin is {margin} mm",
                to_edge.abs(),
                if to_edge < 0.0 { "over" } else { "from" }
            );
            violations.push(Violation::new(ViolationKind::EdgeMargin, vec![part.number], Some(to_edge), message));
        }
    }
    (check::tightest_gap(&placed, spacing).map(|gap| gap.width), min_edge)
}
