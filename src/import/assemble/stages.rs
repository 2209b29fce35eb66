//! The stages of assembly, in order.

use std::collections::BTreeMap;

use super::containment::Containment;
use super::fault::{Fault, FaultyPart};
use super::{doubts, fills, kinks, open};
use crate::geometry::{Contour, Edge, EdgeTree};
use crate::import::curves::Locator;
use crate::import::join::{Figures, Ring};
use crate::import::layers::Layer;
use crate::import::notes::{LEFT_OUT, Notes, Omission};
use crate::model::Remedy;
use crate::{Error, ErrorKind, Notice, NoticeKind, Zone};

/// The checks start afresh after each fault. Past this many edges checked, all that is left counts as spoilt.
const MOST_RECHECKED_EDGES: usize = 200_000;

/// Each fresh start also counts as this many edges, so that a drawing has at most 200 faults.
const EDGES_PER_RECHECK: usize = 1000;

/// A part where it lies in the drawing.
pub(in crate::import) struct Part {
    pub outline: EdgeTree,
    pub holes: Vec<Contour>,
    /// Whether arcs stand in for a spline or an ellipse in the outline.
    pub is_fitted: bool,
    pub outline_layer: usize,
    pub hole_layers: Vec<usize>,
    /// None until they have been cut back to it.
    pub zones: Vec<Zone>,
    pub notices: Vec<Notice>,
}

impl Part {
    /// For a part that is sound in itself, but cannot be laid as the options ask.
    pub fn refused(self, error: Error) -> FaultyPart {
        let area_of = |contour: &Contour| contour.signed_area().abs();
        // Its net area keeps it the number that it has under other options.
        let area = area_of(self.outline.contour()) - self.holes.iter().map(area_of).sum::<f64>();
        let contours = self.holes.iter().chain([self.outline.contour()]);
        FaultyPart { error, at: Vec::new(), area, edges: contours.flat_map(Contour::edges).copied().collect() }
    }
}

pub(in crate::import) struct Assembly {
    pub parts: Vec<Part>,
    /// In the order in which they were found. There is one at least if there is no part.
    pub faulty: Vec<FaultyPart>,
    pub notes: Notes,
    pub left_out: Vec<Edge>,
}

pub(in crate::import) fn assemble(mut figures: Figures, layers: &[Layer], locator: Locator) -> Assembly {
    let mut faulty = Vec::new();
    let mut rechecked_edges = 0;
    let containment = loop {
        let mut fault = match check(&mut figures, layers, locator) {
            Ok(containment) => break containment,
            Err(fault) => fault,
        };
        let ring_edges: usize = figures.rings.iter().map(|ring| ring.edges().len()).sum();
        rechecked_edges += EDGES_PER_RECHECK + figures.loose.len() + ring_edges;
        if rechecked_edges > MOST_RECHECKED_EDGES {
            fault.contours.clear();
        }
        faulty.push(fault.take_spoilt(&mut figures));
        if figures.rings.is_empty() {
            break Containment::default();
        }
    };
    let parts = parts(&mut figures, &containment, layers, locator);
    figures.drop_loose(Omission::Loose, |_| true);
    Assembly { parts, faulty, notes: figures.notes, left_out: figures.left_out }
}

fn check(figures: &mut Figures, layers: &[Layer], locator: Locator) -> Result<Containment, Fault> {
    if figures.rings.is_empty() && (figures.loose.is_empty() || !figures.notes.unreadable.is_empty()) {
        return Err(no_outline(&figures.notes, layers).into());
    }
    let open_holes = open::require_none_open(&figures.rings, &figures.loose, locator)?;
    for ring in &mut figures.rings {
        kinks::untangle(ring, figures.gap, locator, &mut figures.notes)?;
    }
    // Cutting off its loops may leave nothing of a ring.
    figures.drop_specks();
    if figures.rings.is_empty() {
        return Err(no_outline(&figures.notes, layers).into());
    }
    let containment = fills::keep_visible(figures, locator)?;
    figures.notes.doubts.extend(open_holes);
    Ok(containment)
}

/// Rings alternate between outline and hole from the outside in.
fn parts(figures: &mut Figures, containment: &Containment, layers: &[Layer], locator: Locator) -> Vec<Part> {
    let mut holes_of: BTreeMap<usize, Vec<&Ring>> = BTreeMap::new();
    for (number, ring) in figures.rings.iter().enumerate() {
        let is_hole = containment.ancestors(number).count() % 2 == 1;
        let parent = containment.parent(number);
        if let Some(outline) = parent.filter(|_| is_hole) {
            holes_of.entry(outline).or_default().push(ring);
            continue;
        }
        holes_of.entry(number).or_default();
        if parent.is_some() {
            figures.notes.remark(NoticeKind::ReadAnyway, "an outline inside a hole is listed as a part of its own");
        }
    }
    let part = |(outline, holes): (usize, Vec<&Ring>)| {
        let outline = &figures.rings[outline];
        Part {
            outline: outline.tree.clone(),
            holes: holes.iter().map(|hole| hole.tree.contour().clone()).collect(),
            is_fitted: outline.sources.iter().any(|source| source.is_fitted),
            outline_layer: outline.layer(),
            hole_layers: holes.iter().map(|hole| hole.layer()).collect(),
            zones: Vec::new(),
            notices: doubts::about(outline, &holes, layers, locator),
        }
    };
    holes_of.into_iter().map(part).collect()
}

fn no_outline(notes: &Notes, layers: &[Layer]) -> Error {
    if !notes.unreadable.is_empty() {
        let cause =
            format!("the drawing has no outline, only geometry that cannot be read: {}", notes.unreadable_list());
        let remedy = "Explode it into lines and arcs, or export the face's outline as a 2D drawing.";
        return Error::new(ErrorKind::UnsupportedGeometry, cause, remedy);
    }
    let names: Vec<&str> = layers.iter().map(|layer| layer.name.as_str()).collect();
    let omissions = notes.omission_notices(&names);
    let omitted: Vec<&str> = omissions.iter().map(|notice| notice.cause.trim_start_matches(LEFT_OUT)).collect();
    let cause = if omitted.is_empty() {
        "the drawing has no outline; it is empty".into()
    } else {
        format!("the drawing has no outline; all it holds was left out: {}", omitted.join(", "))
    };
    let mut remedy = Remedy::new("Draw the outline in solid, visible lines; in a DXF, in model space.");
    if omissions.iter().any(|notice| notice.settings.contains(&"layer")) {
        let by_layer = Remedy::new("Or choose the layers to read.").by(&["layer"]);
        remedy = remedy.and(by_layer.with_flags("Or name the layers to read with --layer."));
    }
    if notes.count_of(Omission::IgnoredLayer) > 0 {
        let by_ignoring_less = Remedy::new("Or leave out fewer layers.").by(&["ignore-layer"]);
        remedy = remedy.and(by_ignoring_less.with_flags("Or give fewer layers to --ignore-layer."));
    }
    Error::new(ErrorKind::NoOutline, cause, remedy)
}
