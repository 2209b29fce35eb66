//! What round holes say about the figures around them: construction lines, and countersinks.

use crate::geometry::{Bounds, BoundsIndex, Circle, Point};
use crate::import::curves::Locator;
use crate::import::join::{Figures, Ring, enclosers};
use crate::import::notes::Omission;
use crate::model::Remedy;
use crate::{Error, Notice, NoticeKind};

/// How far from a circle's centre a line may pass and still be meant to go through it.
const ON_CENTRE_MM: f64 = 0.1;

/// The holes on a pitch circle have less than this share of its radius.
const PITCH_HOLE_SHARE: f64 = 0.5;

/// A screw's head is about twice as wide as its hole.
const WIDEST_SINK_RATIO: f64 = 2.7;

/// Up to this radius, a circle around a hole is a countersink beyond doubt.
const CERTAIN_SINK_RADIUS_MM: f64 = 16.0;

/// Past this radius, it is a hole with a part in it.
const LARGEST_SINK_RADIUS_MM: f64 = 32.0;

struct RoundHole {
    circle: Circle,
    layer: usize,
}

/// The rings that are circles, found by their centres.
struct RoundHoles {
    holes: Vec<RoundHole>,
    index: BoundsIndex,
}

impl RoundHoles {
    fn among(rings: &[Ring]) -> Self {
        let as_hole = |ring: &Ring| ring.circle().map(|circle| RoundHole { circle, layer: ring.layer() });
        let holes: Vec<RoundHole> = rings.iter().filter_map(as_hole).collect();
        Self { index: BoundsIndex::new(holes.iter().map(|hole| Bounds::of([hole.circle.centre]))), holes }
    }

    fn has_centre_at(&self, point: Point) -> bool {
        self.index.near(point, ON_CENTRE_MM).next().is_some()
    }

    fn centred_on<'a>(&'a self, ring: &'a Ring) -> impl Iterator<Item = &'a RoundHole> {
        let near = self.index.meeting(ring.bounds.grown(ON_CENTRE_MM)).map(|number| &self.holes[number]);
        near.filter(|hole| ring.tree.passes_near(hole.circle.centre, ON_CENTRE_MM))
    }

    /// Whether the ring is a pitch circle, or a polygon from centre to centre.
    fn are_located_by(&self, ring: &Ring) -> bool {
        let Some(Circle { radius, .. }) = ring.circle() else {
            return ring.edges().iter().all(|edge| edge.is_line() && self.has_centre_at(edge.start));
        };
        let small_holes = self.centred_on(ring).filter(|hole| hole.circle.radius < PITCH_HOLE_SHARE * radius);
        // Three holes prove a pitch circle. Two do so only from another layer.
        match small_holes.take(3).collect::<Vec<&RoundHole>>()[..] {
            [] | [_] => false,
            [first, _] => first.layer != ring.layer(),
            _ => true,
        }
    }
}

/// Lines from centre to centre, and pitch circles, on a part.
pub(super) fn drop_construction(figures: &mut Figures, locator: Locator) -> Result<(), Error> {
    let round_holes = RoundHoles::among(&figures.rings);
    if round_holes.holes.len() < 2 {
        return Ok(());
    }
    let mut is_construction = Vec::new();
    for (ring, around) in figures.rings.iter().zip(enclosers(&figures.rings)?) {
        let locates_holes = !around.is_empty() && round_holes.are_located_by(ring);
        is_construction.push(locates_holes);
        if !locates_holes {
            continue;
        }
        // A window with drilled corners, or a bore with reliefs, is drawn the same way, and on the holes' layer.
        let layer = ring.layer();
        if round_holes.centred_on(ring).any(|hole| hole.layer == layer) {
            let at = ring.start();
            let cause =
                format!("left out the figure between the hole centres at {} as construction lines", locator.point(at));
            let remedy = "Put it on a layer such as CONSTRUCTION or, if it is a hole, merge it with the circles.";
            figures.notes.add(Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(at));
        }
    }
    figures.drop_rings(&is_construction, Omission::Construction);
    figures.drop_loose(Omission::Construction, |segment| {
        let edge = segment.edge;
        edge.is_line() && round_holes.has_centre_at(edge.start) && round_holes.has_centre_at(edge.end)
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
    let rings_around = enclosers(rings)?;
    let mut count_inside = vec![0; rings.len()];
    for &outer in rings_around.iter().flatten() {
        count_inside[outer] += 1;
    }
    let mut is_sink = vec![false; rings.len()];
    for innermost in (0..rings.len()).filter(|&ring| count_inside[ring] == 0) {
        let Some(hole) = circles[innermost] else { continue };
        // A circle that nothing is around is the outline of a washer.
        let could_be_sink = |&outer: &usize| {
            !rings_around[outer].is_empty() && circles[outer].is_some_and(|circle| fits_as_sink(circle, hole))
        };
        let sinks: Vec<usize> = rings_around[innermost].iter().copied().filter(could_be_sink).collect();
        let is_on_material = (rings_around[innermost].len() - sinks.len()) % 2 == 1;
        let holds_other_figures = sinks.iter().any(|&sink| count_inside[sink] > sinks.len());
        if !is_on_material || holds_other_figures {
            continue;
        }
        let may_be_washer_in_hole = sinks.len() > 1;
        let is_wide = |&sink: &usize| rings[sink].bounds.longer_side() > 2.0 * CERTAIN_SINK_RADIUS_MM;
        if may_be_washer_in_hole || sinks.iter().any(is_wide) {
            figures.notes.add(doubt_about_sink(hole.centre, locator));
        }
        for sink in sinks {
            is_sink[sink] = true;
        }
    }
    figures.drop_rings(&is_sink, Omission::Countersink);
    Ok(())
}

fn fits_as_sink(sink: Circle, hole: Circle) -> bool {
    let widest = (WIDEST_SINK_RATIO * hole.radius).min(LARGEST_SINK_RADIUS_MM);
    sink.centre.distance(hole.centre) <= ON_CENTRE_MM && sink.radius <= widest
}

fn doubt_about_sink(centre: Point, locator: Locator) -> Notice {
    let cause = format!("the circles around {} are read as one countersunk hole, the innermost", locator.point(centre));
    let remedy = Remedy::new("Delete the outer ones, or leave their layer out.")
        .by(&["ignore-layer"])
        .with_flags("Delete the outer ones, or leave their layer out with --ignore-layer.");
    Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(centre)
}
