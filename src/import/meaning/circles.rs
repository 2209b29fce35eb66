//! What round holes say about the figures around them: construction lines, and countersinks.

use super::suspicion::{Convention, IfRead, Suspicion};
use super::verdict::Evidence;
use crate::Error;
use crate::geometry::{Bounds, BoundsIndex, Circle, Point};
use crate::import::curves::Curves;
use crate::import::join::{Figures, Ring, counts_inside, enclosers};
use crate::import::layer_names::{is_for_countersinks, is_for_drilling, is_for_pilots};
use crate::import::notes::Omission;

/// How far from a circle's centre a line may pass and still be meant to go through it.
pub(super) const ON_CENTRE_MM: f64 = 0.1;

/// The holes on a pitch circle have less than this share of its radius.
const PITCH_HOLE_SHARE: f64 = 0.5;

/// The bore within a pitch circle is more than this many times as wide as the bolt holes.
const LEAST_BORE_RATIO: f64 = 2.5;

/// A screw's head is about twice as wide as its hole.
const WIDEST_SINK_RATIO: f64 = 2.7;

/// Up to this radius, a circle around a hole has the size of a countersink.
const USUAL_SINK_RADIUS_MM: f64 = 16.0;

/// Past this radius, it is a hole with a part in it.
const LARGEST_SINK_RADIUS_MM: f64 = 32.0;

const CONSTRUCTION: Convention = Convention {
    omission: Omission::Construction,
    figure: "the figure through the hole centres",
    taken_for: "construction lines",
    remedy: "If it only locates the holes, put it on a layer such as CONSTRUCTION, \
             and if it is an opening, draw it and the circles as one contour.",
    settings: &[],
};

const COUNTERSINK: Convention = Convention {
    omission: Omission::Countersink,
    figure: "the circle around the hole",
    taken_for: "a countersink",
    remedy: "Delete the circle that does not go through, or put it on a layer of its own and leave that out.",
    settings: &["ignore-layer"],
};

struct RoundHole {
    ring: usize,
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
        let as_hole = |(number, ring): (usize, &Ring)| {
            ring.circle().map(|circle| RoundHole { ring: number, circle, layer: ring.layer() })
        };
        let holes: Vec<RoundHole> = rings.iter().enumerate().filter_map(as_hole).collect();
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

/// Polygons from centre to centre, and pitch circles, on a part.
pub(super) fn construction_figures(figures: &Figures, curves: &Curves) -> Result<Vec<Suspicion>, Error> {
    let rings = &figures.rings;
    let round_holes = RoundHoles::among(rings);
    if round_holes.holes.len() < 2 {
        return Ok(Vec::new());
    }
    let rings_around = enclosers(rings)?;
    let mut suspicions = Vec::new();
    for (number, ring) in rings.iter().enumerate() {
        if rings_around[number].is_empty() || !round_holes.are_located_by(ring) {
            continue;
        }
        let located: Vec<&RoundHole> = round_holes.centred_on(ring).collect();
        let Some(witness) = located.iter().find(|hole| hole.layer == ring.layer()).or(located.first()) else {
            continue;
        };
        // A window with drilled corners, or a bore with reliefs, is drawn the same way. It may have a small hole to
        // start the cut from, but no bore.
        let surrounds_a_bore = round_holes.index.meeting(ring.bounds).any(|hole| {
            let RoundHole { ring: bore, circle, layer } = round_holes.holes[hole];
            let is_bore = layer == witness.layer && circle.radius > LEAST_BORE_RATIO * witness.circle.radius;
            is_bore && ring.surrounds(&rings[bore]) && !ring.meets(&rings[bore])
        });
        let may_be_reliefs = witness.layer == ring.layer() || is_for_drilling(&curves.layers[witness.layer].name);
        let evidence = match (surrounds_a_bore, may_be_reliefs) {
            (true, _) => Evidence::Strong,
            (false, false) => Evidence::Good,
            (false, true) => Evidence::Fair,
        };
        let suspicion = Suspicion::new(&CONSTRUCTION, evidence, rings, number).witnessed_on(witness.layer);
        let if_read = IfRead::MergeWith(located.iter().map(|hole| hole.ring).collect());
        suspicions.push(Suspicion { if_read, ..suspicion.at(ring.start()) });
    }
    Ok(suspicions)
}

/// These enclose nothing, so there is nothing to decide.
pub(super) fn drop_lines_between_centres(figures: &mut Figures) {
    if figures.loose.is_empty() {
        return;
    }
    let round_holes = RoundHoles::among(&figures.rings);
    figures.drop_loose(Omission::Construction, |segment| {
        let edge = segment.edge;
        edge.is_line() && round_holes.has_centre_at(edge.start) && round_holes.has_centre_at(edge.end)
    });
}

/// Of concentric circles in a part's material, only the innermost goes through.
pub(super) fn countersinks(figures: &Figures, curves: &Curves) -> Result<Vec<Suspicion>, Error> {
    let rings = &figures.rings;
    let circles: Vec<Option<Circle>> = rings.iter().map(Ring::circle).collect();
    if circles.iter().flatten().count() < 2 {
        return Ok(Vec::new());
    }
    let rings_around = enclosers(rings)?;
    let count_inside = counts_inside(&rings_around);
    let mut suspicions = Vec::new();
    for innermost in (0..rings.len()).filter(|&ring| count_inside[ring] == 0) {
        let Some(hole) = circles[innermost] else { continue };
        let witness_layer = rings[innermost].layer();
        let name_of_hole = &curves.layers[witness_layer].name;
        // A circle that nothing is around is the outline of a washer.
        let could_be_sink = |&outer: &usize| {
            let is_concentric = |circle: &Circle| circle.centre.distance(hole.centre) <= ON_CENTRE_MM;
            let is_for_pilot = || rings[outer].layer() != witness_layer && is_for_pilots(name_of_hole);
            let fits = |circle: Circle| circle.radius <= largest_sink_radius(hole) || is_for_pilot();
            !rings_around[outer].is_empty() && circles[outer].filter(is_concentric).is_some_and(fits)
        };
        let sinks: Vec<usize> = rings_around[innermost].iter().copied().filter(could_be_sink).collect();
        let is_on_material = (rings_around[innermost].len() - sinks.len()) % 2 == 1;
        let holds_other_figures = sinks.iter().any(|&sink| count_inside[sink] > sinks.len());
        if !is_on_material || holds_other_figures {
            continue;
        }
        let may_be_washer_in_hole = sinks.len() > 1;
        let is_wide = |&sink: &usize| rings[sink].bounds.longer_side() > 2.0 * USUAL_SINK_RADIUS_MM;
        let is_unusual = may_be_washer_in_hole || sinks.iter().any(is_wide);
        for sink in sinks {
            // A hole and its pilot are drawn the same way, but for different tools, and so on different layers.
            let may_have_pilot = rings[sink].layer() != witness_layer;
            let is_likely_pilot = may_have_pilot
                && is_for_drilling(name_of_hole)
                && !is_for_countersinks(&curves.layers[rings[sink].layer()].name);
            let evidence = match (is_unusual || is_likely_pilot, may_have_pilot) {
                (true, _) => Evidence::Fair,
                (false, true) => Evidence::Good,
                (false, false) => Evidence::Strong,
            };
            let suspicion = Suspicion::new(&COUNTERSINK, evidence, rings, sink).witnessed_on(witness_layer);
            suspicions.push(Suspicion { if_read: IfRead::DropPilot(innermost), ..suspicion });
        }
    }
    Ok(suspicions)
}

fn largest_sink_radius(hole: Circle) -> f64 {
    (WIDEST_SINK_RATIO * hole.radius).min(LARGEST_SINK_RADIUS_MM)
}
