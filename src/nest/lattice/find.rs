//! Dense lattices from random starts. A start is built by contact, and then compacted under a pressure that falls
//! until no overlap is left.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::energy::{LatticeEnergy, variables_of};
use super::pattern::Lattice;
use crate::geometry::Point;
use crate::nest::control::Control;
use crate::nest::field::{DistanceField, to_point, to_xy};
use crate::nest::lbfgs::Lbfgs;
use crate::nest::regions::Regions;

/// Turned parts usually interlock better, so only one start in this many goes without.
const STARTS_PER_UNTURNED: u8 = 5;

/// The first pressure, as a share of the part's size, is the first of these plus up to the second. Most are low
/// and keep a start's contacts, while a few are high enough to push parts past each other.
const LEAST_PRESSURE: f32 = 0.01;
const PRESSURE_SPREAD: f32 = 0.15;

/// A start's vectors grow in steps of at least this share of the part's size. Compacting takes up what they overshoot.
const LEAST_STEP: f64 = 0.02;

pub(super) fn dense_lattices(regions: &Regions, work: u64, mut rng: Rng, control: &Control<'_>) -> Vec<Lattice> {
    let mut energy = LatticeEnergy { regions, has_turned: false, pressure: 0.0, deepest: 0.0, work: 0 };
    let mut solver = Lbfgs::default();
    let mut found = Vec::new();
    // One attempt is always made, so that even an expired time limit gives a fair layout.
    while energy.work < work && (energy.work == 0 || !control.should_stop()) {
        energy.has_turned = regions.shape.may_turn && rng.u8(..STARTS_PER_UNTURNED) > 0;
        let start = start_by_contact(&mut energy, &mut rng);
        energy.pressure = regions.size * (LEAST_PRESSURE + PRESSURE_SPREAD * rng.f32() * rng.f32());
        found.extend(compact(&mut energy, start, &mut solver));
    }
    found
}

/// A turned part touches the first. The pair is repeated along a random direction, and that row is stacked.
fn start_by_contact(energy: &mut LatticeEnergy<'_>, rng: &mut Rng) -> Lattice {
    let regions = energy.regions;
    let turned = energy.has_turned.then(|| touching_offset(regions, rng));
    let direction = row_direction(regions, rng);
    let a = row_step(energy, direction, turned);
    // No cell is smaller than its parts, so the next row starts from there, slid along by a random share.
    let least_area = f64::from(regions.size).powi(2) * if energy.has_turned { 2.0 } else { 1.0 };
    let b = a * rng.f64() + direction.left() * (least_area / a.length());
    rows_moved_apart(energy, Lattice { a, b, turned }, direction.left())
}

/// The nearest of one, two, four or eight random offsets at which a turned part touches. Near ones interlock.
fn touching_offset(regions: &Regions, rng: &mut Rng) -> Point {
    const DOUBLINGS: u8 = 4;
    let tries = 1 << rng.u8(..DOUBLINGS);
    let offsets = (0..tries).map(|_| regions.opposite().boundary_point(rng));
    offsets.min_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default()
}

/// Half of them are spread evenly around the part, and half aim at a corner or a notch of its no-fit polygon.
fn row_direction(regions: &Regions, rng: &mut Rng) -> Point {
    let reach = to_point(regions.reach);
    let angle = rng.f64() * TAU;
    if rng.bool() {
        Point::new(reach.x * angle.cos(), reach.y * angle.sin()).unit()
    } else {
        regions.alike.boundary_point(rng).unit()
    }
}

/// About the shortest step along `direction` at which a part is clear of the next two in its row, on either side.
fn row_step(energy: &mut LatticeEnergy<'_>, direction: Point, turned: Option<Point>) -> Point {
    /// Six probes, and as much again around them.
    const WORK_PER_TRY: u64 = 12;
    let regions = energy.regions;
    let least_step = LEAST_STEP * f64::from(regions.size);
    let depth = |field: &DistanceField, at: Point| {
        field.probe_if_within(to_xy(at), 0.0).map_or(0.0, |probe| -f64::from(probe.distance))
    };
    let mut step = direction * least_step;
    loop {
        // A part that is n steps away moves n times as far as the step grows.
        let mut shortfall = depth(&regions.alike, step).max(depth(&regions.alike, step * 2.0) / 2.0);
        if let Some(turned) = turned {
            for steps in [-2.0, -1.0, 1.0, 2.0_f64] {
                shortfall = shortfall.max(depth(regions.opposite(), turned + step * steps) / steps.abs());
            }
        }
        energy.work += WORK_PER_TRY;
        if shortfall == 0.0 {
            return step;
        }
        step = step + direction * shortfall.max(least_step);
    }
}

/// Lengthens `b` along `across` until the rows hardly overlap.
fn rows_moved_apart(energy: &mut LatticeEnergy<'_>, mut lattice: Lattice, across: Point) -> Lattice {
    /// A start that is not clear by then is left to the compacting, which drops it if it jams.
    const MOST_TRIES: usize = 40;
    let regions = energy.regions;
    let least_step = LEAST_STEP * f64::from(regions.size);
    for _ in 0..MOST_TRIES {
        let depth = energy.depth_at(&variables_of(&lattice.reduced(to_point(regions.reach))));
        if f64::from(depth) < least_step {
            break;
        }
        lattice.b = lattice.b + across * f64::from(depth.min(regions.size) / 2.0).max(least_step);
    }
    lattice
}

/// `None` if the lattice jams before it is legal.
fn compact(energy: &mut LatticeEnergy<'_>, mut lattice: Lattice, solver: &mut Lbfgs) -> Option<Lattice> {
    /// The overlaps fall in step with the pressure, so a few rounds take them from centimetres to the slack.
    const PRESSURE_DIVISOR: f32 = 10.0;
    /// An overlap of more than this many times the pressure is held by the shapes, and will not go with it.
    const JAMMED_DEPTH_FACTOR: f32 = 30.0;
    /// A pressure under this share of the slack no longer presses anything together.
    const LEAST_PRESSURE_IN_SLACKS: f32 = 0.02;
    let regions = energy.regions;
    loop {
        minimise(energy, &lattice.reduced(to_point(regions.reach)), solver);
        lattice = energy.lattice(&solver.x);
        let depth = energy.depth_at(&solver.x);
        if depth < regions.slack {
            return Some(lattice.reduced(Point::new(1.0, 1.0)));
        }
        let is_jammed = depth > JAMMED_DEPTH_FACTOR * energy.pressure + regions.slack;
        if is_jammed || energy.pressure < LEAST_PRESSURE_IN_SLACKS * regions.slack {
            return None;
        }
        energy.pressure /= PRESSURE_DIVISOR;
    }
}

/// At the present pressure. The result is the solver's `x`.
fn minimise(energy: &mut LatticeEnergy<'_>, start: &Lattice, solver: &mut Lbfgs) {
    /// Six variables settle within this, or else at the next pressure.
    const MOST_STEPS: usize = 20;
    /// As a share of the part's size, so that no step jumps over a neighbour.
    const LONGEST_STEP: f32 = 0.1;
    /// A step that gains less than this share of the energy is down to single precision.
    const SETTLED: f32 = 2e-6;
    solver.start(&variables_of(start), energy);
    for _ in 0..MOST_STEPS {
        let before = solver.value;
        let can_go_on = solver.step(energy, LONGEST_STEP * energy.regions.size);
        let gain = before - solver.value;
        if !can_go_on || (0.0 < gain && gain < SETTLED * before) {
            break;
        }
    }
}
