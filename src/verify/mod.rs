//! Checks a layout DXF from what it holds, whoever wrote or edited it.

mod parts;
mod rules;
mod shapes;

use std::fs::File;
use std::path::Path;

use serde_json::json;

use crate::export::json::{self as encode, SCHEMA};
use crate::geometry::{Bounds, Contour, Point, Pose};
use crate::import::{read_limited, unreadable};
use crate::layout_dxf::layers::{HOLE_LAYER, OUTLINE_LAYER, TABLE_LAYER};
use crate::layout_dxf::read::{LayerContent, LayoutFile};
use crate::layout_dxf::settings_line::SettingsNote;
use crate::model::check::{self, PlacedOutline};
use crate::model::preform::TOUCH_MM;
use crate::{Error, ErrorKind, Rotation, Table};
use parts::Part;
use rules::Rules;

/// Allows for a CAD program that saves three decimals.
const ROUNDING_MM: f64 = 0.002;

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

/// The rule that a [`Violation`] breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViolationKind {
    /// Two parts are too close.
    Spacing,
    /// A part is too close to the edge.
    EdgeMargin,
    /// A part is mirrored, or turned in a forbidden way.
    Orientation,
    /// A part differs from the rest.
    Shape,
    /// A contour is open, a hole lies in no part, a part is on another layer, or geometry cannot be read.
    Contour,
}

impl ViolationKind {
    fn code(self) -> &'static str {
        match self {
            Self::Spacing => "spacing",
            Self::EdgeMargin => "edge_margin",
            Self::Orientation => "orientation",
            Self::Shape => "shape",
            Self::Contour => "contour",
        }
    }
}

/// One fault in a layout.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule that is broken.
    pub kind: ViolationKind,
    /// The numbers of the parts concerned.
    pub parts: Vec<usize>,
    /// The distance that is too small, if the rule is about one.
    pub measured_mm: Option<f64>,
    /// All of the above in words, with positions.
    pub message: String,
}

impl Violation {
    fn new(kind: ViolationKind, parts: Vec<usize>, measured_mm: Option<f64>, message: String) -> Self {
        Self { kind, parts, measured_mm, message }
    }
}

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
    sources: [&'static str; 4],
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

    /// One JSON object on one line, for the layout named `input`.
    pub fn to_json(&self, input: &str) -> String {
        let violations = self.violations.iter().map(|violation| {
            let measured = violation.measured_mm.map(|length| encode::number(length, 4));
            json!({"code": violation.kind.code(), "parts": violation.parts, "measured_mm": measured, "message": violation.message})
        });
        let [diameter, spacing, margin, rotation] = self.sources;
        let object = json!({
            "schema": SCHEMA,
            "input": input,
            "legal": self.is_legal(),
            "count": self.count,
            "table": encode::table(&self.table),
            "table_source": {"diameter_mm": diameter, "spacing_mm": spacing, "edge_margin_mm": margin, "rotation": rotation},
            "min_gap_mm": self.min_gap_mm.map(|gap| encode::number(gap, 4)),
            "min_edge_mm": encode::number(self.min_edge_mm, 4),
            "violations": violations.collect::<Vec<_>>(),
            "warnings": self.warnings,
        });
        object.to_string()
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
