//! Checks that a contour does not cross itself. A kink is a crossing that only rounding or kerf compensation can have
//! made: a loop of a few edges that is tiny, or thinner than the gap. Kinks are cut off, and any other crossing is
//! refused.

use super::fault::Fault;
use crate::geometry::{Bounds, Contact, Edge, Point};
use crate::import::curves::{Locator, Segment, WELD_MM};
use crate::import::join::{Ring, largest_corner_loop};
use crate::import::notes::Notes;
use crate::model::preform::TOUCH_MM;
use crate::{Error, ErrorKind, NoticeKind};

/// How many crossings are dealt with in one round.
const MOST_KINKS: usize = 2000;

/// Kinks that share an edge are cut in separate rounds. A contour that still crosses itself after these is refused.
const MOST_CUTTING_ROUNDS: usize = 3;

/// A loop of more edges was drawn on purpose.
const MOST_EDGES_IN_A_KINK: usize = 32;

/// A loop that leaves `at` on its first edge, and comes back to it on its last.
#[derive(Clone, Copy)]
struct Loop {
    first: usize,
    /// Counts on past the contour's end.
    last: usize,
    at: Point,
}

pub(super) fn untangle(ring: &mut Ring, gap: f64, locator: Locator, notes: &mut Notes) -> Result<(), Fault> {
    let gap = gap.max(WELD_MM);
    for round in 0..=MOST_CUTTING_ROUNDS {
        let contacts = ring.tree.self_contacts(TOUCH_MM, gap, MOST_KINKS);
        let Some(first_contact) = contacts.first() else { break };
        let mut kinks = Vec::new();
        for contact in &contacts {
            kinks.push(kink_at(contact, ring.edges(), gap).ok_or_else(|| crosses_itself(ring, contact, locator))?);
        }
        if round == MOST_CUTTING_ROUNDS {
            return Err(crosses_itself(ring, first_contact, locator));
        }
        let segments = without_kinks(ring, &kinks);
        if segments.len() > 1 {
            let Ring { role, winding, is_joined, divided_at, .. } = *ring;
            *ring = Ring { winding, is_joined, divided_at, ..Ring::new(&segments, role) };
        }
        notes.remark(NoticeKind::Repaired, "cut off tiny loops or spikes where a contour doubled back on itself");
    }
    Ok(())
}

/// A crossing divides a contour into two loops. This is the one that is a kink, if either is.
fn kink_at(contact: &Contact, edges: &[Edge], gap: f64) -> Option<Loop> {
    let [earlier, later] = contact.edges;
    let at = contact.points[0];
    let loops = [Loop { first: earlier, last: later, at }, Loop { first: later, last: earlier + edges.len(), at }];
    loops.into_iter().find(|side| side.last - side.first <= MOST_EDGES_IN_A_KINK && side.is_negligible(gap, edges))
}

impl Loop {
    fn is_negligible(&self, gap: f64, edges: &[Edge]) -> bool {
        let first = &edges[self.first];
        let last = &edges[self.last % edges.len()];
        let whole_edges = (self.first + 1..self.last).map(|index| edges[index % edges.len()]);
        let mut area = 0.0;
        let mut length = 0.0;
        let mut bounds = Bounds::EMPTY;
        for edge in whole_edges.chain([first.between(self.at, first.end), last.between(last.start, self.at)]) {
            // Without signs, so that the halves of a figure eight do not cancel.
            area += (edge.start - self.at).cross(edge.end - self.at).abs() / 2.0 + edge.cap().signed_area.abs();
            length += edge.length();
            bounds = bounds.union(edge.bounds());
        }
        // That of a spike with this perimeter, which is `gap` wide at its base.
        let is_thin = area <= gap * length / 4.0;
        is_thin || bounds.longer_side() <= largest_corner_loop(gap)
    }
}

/// Leaves a kink for the next round if it shares an edge with one before it.
fn without_kinks(ring: &Ring, kinks: &[Loop]) -> Vec<Segment> {
    let mut segments: Vec<Segment> = ring.segments().collect();
    let mut is_claimed = vec![false; segments.len()];
    for kink in kinks {
        let indices: Vec<usize> = (kink.first..=kink.last).map(|index| index % segments.len()).collect();
        let free = indices.iter().take_while(|&&index| !std::mem::replace(&mut is_claimed[index], true)).count();
        if free < indices.len() {
            continue;
        }
        for (position, &index) in indices.iter().enumerate() {
            let edge = &mut segments[index].edge;
            *edge = match position {
                0 => edge.between(edge.start, kink.at),
                _ if position + 1 == indices.len() => edge.between(kink.at, edge.end),
                _ => Edge::line(kink.at, kink.at),
            };
        }
    }
    segments.retain(|segment| segment.edge.start != segment.edge.end);
    segments
}

fn crosses_itself(ring: &Ring, contact: &Contact, locator: Locator) -> Fault {
    let point = contact.points[0];
    let place = locator.place(ring.sources[contact.edges[0]].place);
    let cause = format!("a contour crosses itself at {} ({place})", locator.point(point));
    let error = Error::new(ErrorKind::CrossingContours, cause, "Redraw it so that it does not cross or touch itself.");
    Fault { error, at: vec![point], contours: vec![ring.tree.contour().clone()] }
}
