//! Checks that closed contours are simple and apart, and finds which lies in which.

use super::fault::Fault;
use crate::geometry::{Contact, Edge, Pose};
use crate::import::curves::{Locator, Segment, WELD_MM};
use crate::import::join::{Ring, neighbours};
use crate::import::notes::Notes;
use crate::model::Remedy;
use crate::model::preform::TOUCH_MM;
use crate::{Error, ErrorKind, NoticeKind};

/// A contour crossing itself more often than this is refused without trying to mend it.
const MOST_KINKS: usize = 2000;

/// Cuts off loops thinner than `gap`, which rounding leaves behind, and refuses any other self-crossing.
pub(super) fn untangle(ring: &mut Ring, gap: f64, locator: Locator, notes: &mut Notes) -> Result<(), Fault> {
    for attempts_left in (0..4).rev() {
        let contacts = ring.tree.self_contacts(TOUCH_MM, gap.max(WELD_MM), MOST_KINKS);
        if contacts.is_empty() {
            break;
        }
        let kinks: Vec<Option<[usize; 2]>> = contacts.iter().map(|contact| kink(ring.edges(), contact, gap)).collect();
        let fault = kinks.iter().position(Option::is_none).or((attempts_left == 0).then_some(0));
        if let Some(Contact { points: [point, _], edges, .. }) = fault.map(|index| contacts[index]) {
            let cause = format!(
                "a contour crosses itself at {} ({})",
                locator.point(point),
                locator.place(ring.sources[edges[0]].place)
            );
            let error =
                Error::new(ErrorKind::CrossingContours, cause, "Redraw it so that it does not cross or touch itself.");
            return Err(Fault { error, at: vec![point], figures: vec![ring.tree.contour().clone()] });
        }
        let mut segments: Vec<Option<Segment>> = ring.segments().map(Some).collect();
        let mut is_touched = vec![false; segments.len()];
        for (contact, [first, last]) in contacts.iter().zip(kinks.into_iter().flatten()) {
            let span: Vec<usize> = (first..=last).map(|i| i % segments.len()).collect();
            if span.iter().all(|&i| !std::mem::replace(&mut is_touched[i], true)) {
                cut(&mut segments, &span, contact);
            }
        }
        let segments: Vec<Segment> =
            segments.into_iter().flatten().filter(|segment| segment.edge.start != segment.edge.end).collect();
        if segments.len() > 1 {
            *ring = Ring {
                winding: ring.winding,
                is_joined: ring.is_joined,
                fork: ring.fork,
                ..Ring::new(&segments, ring.role)
            };
        }
        notes.remark(NoticeKind::Repaired, "cut off tiny loops or spikes where a contour doubled back on itself");
    }
    Ok(())
}

/// The first and last edge, counting on past the end, of a thin loop that closes at `contact`.
fn kink(edges: &[Edge], contact: &Contact, gap: f64) -> Option<[usize; 2]> {
    const MOST_EDGES: usize = 32;
    let ([i, j], point) = (contact.edges, contact.points[0]);
    let is_thin = |&[first, last]: &[usize; 2]| {
        let (head, tail) = (&edges[first], &edges[last % edges.len()]);
        let inner = (first + 1..last).map(|i| edges[i % edges.len()]);
        let around = inner.chain([head.between(point, head.end), tail.between(tail.start, point)]);
        let swept =
            |edge: &Edge| (edge.start - point).cross(edge.end - point).abs() / 2.0 + edge.cap().signed_area.abs();
        let (area, length) =
            around.fold((0.0, 0.0), |(area, length), edge| (area + swept(&edge), length + edge.length()));
        area <= gap.max(WELD_MM) * length / 4.0
    };
    [[i, j], [j, i + edges.len()]].into_iter().filter(|[first, last]| last - first <= MOST_EDGES).find(is_thin)
}

fn cut(segments: &mut [Option<Segment>], span: &[usize], contact: &Contact) {
    let point = contact.points[0];
    for (position, &i) in span.iter().enumerate() {
        segments[i] = segments[i].and_then(|Segment { edge, source }| match position {
            0 => Some(Segment { edge: edge.between(edge.start, point), source }),
            _ if position + 1 == span.len() => Some(Segment { edge: edge.between(point, edge.end), source }),
            _ => None,
        });
    }
}

/// For each ring, the smallest one around it. Refuses rings that cross or touch.
pub(super) fn parents(rings: &[Ring], locator: Locator) -> Result<Vec<Option<usize>>, Fault> {
    let near = neighbours(rings, TOUCH_MM)?;
    let parent = |(number, ring): (usize, &Ring)| {
        for other in near[number].iter().filter(|&&other| other > number).map(|&other| &rings[other]) {
            if let Some(Contact { points: [point, _], edges, .. }) =
                ring.tree.closest(&other.tree, Pose::default(), TOUCH_MM)
            {
                let [first, second] =
                    [ring.sources[edges[0]], other.sources[edges[1]]].map(|source| locator.place(source.place));
                let cause = format!("two contours cross or touch at {} ({first} and {second})", locator.point(point));
                let remedy = Remedy::new(
                    "Keep each hole inside its outline and all contours apart, or choose the part's layer.",
                )
                .by(&["layer"])
                .with_flags(
                    "Keep each hole inside its outline and all contours apart, or pick the part's layer with --layer.",
                );
                let figures = [ring, other].map(|ring| ring.tree.contour().clone()).into();
                return Err(Fault {
                    error: Error::new(ErrorKind::CrossingContours, cause, remedy),
                    at: vec![point],
                    figures,
                });
            }
        }
        let around = near[number]
            .iter()
            .copied()
            .filter(|&other| rings[other].area > ring.area && rings[other].covers(ring, 0.0));
        Ok(around.min_by(|&a, &b| rings[a].area.total_cmp(&rings[b].area)))
    };
    rings.iter().enumerate().map(parent).collect()
}

pub(super) fn ancestors(parents: &[Option<usize>], ring: usize) -> impl Iterator<Item = usize> + '_ {
    std::iter::successors(parents[ring], |&parent| parents[parent])
}
