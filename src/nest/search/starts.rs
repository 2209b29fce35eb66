//! Arrangements to relax: the parts of a lattice that stick out least.

use fastrand::Rng;

use super::relax::{Arrangement, Relaxer};
use crate::geometry::Point;
use crate::nest::field::to_xy;
use crate::nest::lattice::{FittedLattice, Lattice};
use crate::nest::space::{Regions, Spot, facing};

/// How often a start has its rows slid, which suits parts that pack in straight bands.
const SLID_SHARE: f32 = 0.2;

/// How many positions of the table a start is the best of: for slid rows, and for a plain lattice.
const TRIES: [usize; 2] = [3, 24];

/// A part, and how far it reaches over the margin.
pub(super) type Protrusion = (f32, Spot);

pub(super) fn candidate(space: &Regions, spot: Spot) -> Protrusion {
    let at = facing(to_xy(spot.at), spot.turned);
    (space.wall.rough_distance(at).max(-4.0 * space.size).min(0.0).abs(), spot)
}

/// `count` parts cut from one of `lattices`, which come best first.
pub(super) fn from_lattice(
    relaxer: &mut Relaxer<'_>,
    lattices: &[FittedLattice],
    count: usize,
    rng: &mut Rng,
) -> Arrangement {
    let space = relaxer.goal.kinds.space(0);
    if lattices.is_empty() {
        return Arrangement::default();
    }
    let lattice = lattices[(rng.f32().powi(3) * lattices.len() as f32) as usize].lattice;
    let radius = space.outline.usable_radius + 0.3 * f64::from(space.size);
    let slides_rows = rng.f32() < SLID_SHARE;
    let (mut best, mut trial) = ((f32::MAX, Vec::new()), Vec::new());
    for _ in 0..TRIES[usize::from(!slides_rows)] {
        let shift = lattice.a * rng.f64() + lattice.b * rng.f64();
        trial.clear();
        if slides_rows {
            slid_rows(space, &lattice, shift, radius, rng, &mut trial);
        } else {
            trial.extend(lattice.spots(shift, radius).map(|spot| candidate(space, spot)));
        }
        relaxer.charge(trial.len() * if slides_rows { 8 } else { 2 } + 20);
        if trial.len() > count {
            trial.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
            trial.truncate(count);
        }
        let cost = trial.iter().map(|(out, _)| out * out).sum::<f32>()
            + (count - trial.len()) as f32 * space.size * space.size;
        if cost < best.0 {
            best.0 = cost;
            std::mem::swap(&mut best.1, &mut trial);
        }
    }
    best.1.sort_unstable_by(|a, b| a.1.at.y.total_cmp(&b.1.at.y));
    Arrangement::of(best.1.into_iter().map(|(_, spot)| spot))
}

/// The lattice with each row slid along itself to suit its own chord of the table.
fn slid_rows(
    space: &Regions,
    lattice: &Lattice,
    shift: Point,
    radius: f64,
    rng: &mut Rng,
    parts: &mut Vec<Protrusion>,
) {
    const SLIDES: u32 = 6;
    let Lattice { a, b, turned } = *lattice;
    let (along, across) = [(a, b), (b, a), (if a.dot(b) > 0.0 { a - b } else { a + b }, a)][rng.usize(..3)];
    // A row takes the turned parts of the nearest line on one side with it.
    let side = if rng.bool() { 0.0 } else { 1.0 };
    let turned = turned.map(|offset| offset - across * ((along.cross(offset) / along.cross(across)).floor() + side));
    let rows = (radius * along.length() / along.cross(across).abs()) as i32 + 2;
    for row in -rows..=rows {
        let line = |slide: f64| {
            let first = shift + across * f64::from(row) + along * slide;
            let starts = [Some((first, false)), turned.map(|offset| (first + offset, true))].into_iter().flatten();
            starts.flat_map(move |(start, turned)| {
                Lattice::line(start, along, radius).map(move |at| candidate(space, Spot::new(at, turned)))
            })
        };
        let worth =
            |slide: f64| line(slide).map(|(out, _)| (1.0 - (out / (0.25 * space.size)).powi(2)).max(0.0)).sum::<f32>();
        let slides = (0..SLIDES).map(|step| f64::from(step) / f64::from(SLIDES)).map(|slide| (worth(slide), slide));
        parts.extend(line(slides.rev().max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |best| best.1)));
    }
}
