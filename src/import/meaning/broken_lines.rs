//! What `--layer` does to dashed and centre lines. It reads a layer whatever its linetype, but a centre line among
//! solid contours is still a centre line.

use std::collections::BTreeSet;

use super::circles::ON_CENTRE_MM;
use crate::import::curves::{Curves, Segment, Stroke};
use crate::import::join::{Figures, Ring, RingIndex, noise};
use crate::import::notes::Omission;
use crate::{Error, Notice, NoticeKind};

/// Each is tried against each broken circle.
const MOST_LINES: usize = 1000;

pub(super) fn read_those_asked_for(curves: &mut Curves, gap: f64) -> Result<(), Error> {
    let with_solid_lines: BTreeSet<usize> =
        curves.strokes.iter().filter(|stroke| stroke.omission.is_none()).map(|stroke| stroke.layer).collect();
    for stroke in &mut curves.strokes {
        let layer = &curves.layers[stroke.layer];
        if layer.is_asked_for && (layer.is_dashed || !with_solid_lines.contains(&stroke.layer)) {
            stroke.omission.take_if(|omission| omission.is_provisional());
        }
    }
    read_closed_figures(curves, gap)
}

/// Among solid lines, the broken ones are read that close a figure, alone or with solid ones.
fn read_closed_figures(curves: &mut Curves, gap: f64) -> Result<(), Error> {
    let layers = &curves.layers;
    let is_broken = |stroke: &Stroke| stroke.omission == Some(Omission::Dashed) && layers[stroke.layer].is_asked_for;
    let Some(first_broken) = curves.strokes.iter().find(|stroke| is_broken(stroke)) else { return Ok(()) };
    let solid = Figures::of(&curves.strokes, gap)?;
    let unclosed: Vec<Stroke> = solid.loose.iter().map(|&segment| first_broken.with_segments(vec![segment])).collect();
    let mut closed = Figures::of_all(curves.strokes.iter().filter(|stroke| is_broken(stroke)).chain(&unclosed), gap)?;

    let solid_index = RingIndex::new(&solid.rings);
    // A pitch circle crosses solid contours. A figure around them is a matter for the reprieve.
    let stands_clear =
        |figure: &Ring| solid_index.meeting(figure.bounds).all(|ring| !ring.meets(figure) && !figure.covers(ring, 0.0));
    closed.rings.retain(stands_clear);
    if let Some(figure) = closed.rings.iter().find(|figure| !is_plain_circle(figure, &closed.loose)) {
        let at = figure.start();
        let cause = format!(
            "the broken figure at {} is read as a contour because its layer is chosen, but may be a reference line",
            curves.locator.point(at)
        );
        let remedy = "Draw it in solid lines or, if it is no contour, move it to another layer.";
        curves.notes.add(Notice::doubt(NoticeKind::ReadAnyway, cause, remedy).at(at));
    }
    let index = RingIndex::new(&closed.rings);
    let tolerance = noise(gap);
    for stroke in curves.strokes.iter_mut().filter(|stroke| is_broken(stroke)) {
        let middle = stroke.segments[0].edge.midpoint();
        if index.near(middle, tolerance).any(|ring| stroke.edges().all(|edge| ring.tree.follows(&edge, tolerance))) {
            stroke.omission = None;
            curves
                .notes
                .remark(NoticeKind::ReadAnyway, "broken lines are read where they close a figure on a chosen layer");
        }
    }
    Ok(())
}

/// A dashed circle is a hole seen from the other side. With a line through its centre it may be a pitch circle, and
/// any other figure a zone, a sew line or a neighbouring part.
fn is_plain_circle(figure: &Ring, lines: &[Segment]) -> bool {
    let Some(circle) = figure.circle() else { return false };
    !lines.iter().take(MOST_LINES).any(|line| line.edge.distance_to(circle.centre) <= ON_CENTRE_MM)
}
