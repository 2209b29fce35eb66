//! What round holes say about the figures around them: construction lines, and countersinks.

use crate::Notice;
use crate::geometry::{Bounds, BoundsIndex, Circle, Point};
use crate::import::curves::Locator;
use crate::import::join::{Figures, Ring, enclosers};
use crate::import::notes::Omission;
use crate::model::Remedy;
use crate::{Error, NoticeKind};

/// How far from a circle's centre a line may pass and still be meant to go through it.
const ON_CENTRE_MM: f64 = 0.1;

/// A screw's head is about twice as wide as its hole.
const WIDEST_SINK_RATIO: f64 = 2.7;

/// Up to the first radius, concentric circles are a countersink beyond doubt. Past the second, they
/// are a part in a hole.
const SINK_RADII_MM: [f64; 2] = [16.0, 32.0];

/// Lines from centre to centre, and pitch circles, on a part.
pub(super) fn drop_construction(figures: &mut Figures, locator: Locator) -> Result<(), Error> {
    let rings = &figures.rings;
    let circles: Vec<(Point, f64, usize)> = rings
        .iter()
        .filter_map(|ring| ring.circle().map(|Circle { centre, radius }| (centre, radius, ring.layer())))
        .collect();
    if circles.len() < 2 {
        return Ok(());
    }
    let index = BoundsIndex::new(circles.iter().map(|circle| Bounds::of([circle.0])));
    let is_centre = |point: Point| index.near(point, ON_CENTRE_MM).next().is_some();
    let mut is_construction = vec![false; rings.len()];
    for (number, around) in enclosers(rings)?.into_iter().enumerate() {
        let ring = &rings[number];
        if around.is_empty() {
            continue;
        }
        if let Some(Circle { radius, .. }) = ring.circle() {
            let near = index.meeting(ring.bounds.grown(ON_CENTRE_MM)).map(|circle| circles[circle]);
            let on_it: Vec<_> = near
                .filter(|&(centre, own, _)| own < 0.5 * radius && ring.tree.passes_near(centre, ON_CENTRE_MM))
                .take(3)
                .collect();
            is_construction[number] = on_it.len() > 2 || (on_it.len() == 2 && on_it[0].2 != ring.layer());
        } else {
            is_construction[number] = ring.edges().iter().all(|edge| edge.is_line() && is_centre(edge.start));
        }
        // A window with drilled corners, or a bore with reliefs, is drawn the same way, and on the holes' layer.
        let is_its_hole =
            |circle: usize| circles[circle].2 == ring.layer() && ring.tree.passes_near(circles[circle].0, ON_CENTRE_MM);
        if is_construction[number] && index.meeting(ring.bounds.grown(ON_CENTRE_MM)).any(is_its_hole) {
            let at = ring.tree.contour().start();
            let cause =
                format!("left out the figure between the hole centres at {} as construction lines", locator.point(at));
            let remedy = "Put it on a layer such as CONSTRUCTION or, if it is a hole, merge it with the circles.";
            figures.notes.add(Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(at));
        }
    }
    figures.drop_rings(&is_construction, Omission::Construction);
    figures.drop_loose(Omission::Construction, |segment| {
        segment.edge.is_line() && is_centre(segment.edge.start) && is_centre(segment.edge.end)
    });
    Ok(())
}

/// Of concentric circles in a part's material, only the innermost goes through.
pub(super) fn drop_countersinks(figures: &mut Figures, locator: Locator) -> Result<(), Error> {
    let rings = &figures.rings;
    let circles: Vec<Option<Circle>> = rings.iter().map(Ring::circle).collect();
    if circles.iter().flatten().count() < 2 {
        return Ok(());
    }
    let around = enclosers(rings)?;
    let mut inside = vec![0; rings.len()];
    for &outer in around.iter().flatten() {
        inside[outer] += 1;
    }
    let mut is_sink = vec![false; rings.len()];
    for (number, &circle) in circles.iter().enumerate() {
        let Some(Circle { centre, radius }) = circle.filter(|_| inside[number] == 0) else { continue };
        let widest = (WIDEST_SINK_RATIO * radius).min(SINK_RADII_MM[1]);
        let is_concentric = |outer: &usize| {
            circles[*outer].is_some_and(|Circle { centre: other, radius: size }| {
                other.distance(centre) <= ON_CENTRE_MM && size <= widest
            }) && !around[*outer].is_empty()
        };
        let sinks: Vec<usize> = around[number].iter().copied().filter(is_concentric).collect();
        let is_on_material = (around[number].len() - sinks.len()) % 2 == 1;
        if !is_on_material || sinks.iter().any(|&sink| inside[sink] > sinks.len()) {
            continue;
        }
        // Three circles may be a washer in a hole.
        if sinks.len() > 1 || sinks.iter().any(|&sink| rings[sink].bounds.longer_side() > 2.0 * SINK_RADII_MM[0]) {
            let cause =
                format!("the circles around {} are read as one countersunk hole, the innermost", locator.point(centre));
            let remedy = Remedy::new("Delete the outer ones, or leave their layer out.")
                .by(&["ignore-layer"])
                .with_flags("Delete the outer ones, or leave their layer out with --ignore-layer.");
            figures.notes.add(Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(centre));
        }
        for sink in sinks {
            is_sink[sink] = true;
        }
    }
    figures.drop_rings(&is_sink, Omission::Countersink);
    Ok(())
}
