//! Region crossover: one side of an arrangement is replaced by the same side of another.
//!
//! Good arrangements share much of their pattern, and differ in how it meets the table's edge. So the best edge for
//! one side is often found in another arrangement, or on the opposite side of the same one.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::arrangement::{Arrangement, Part};
use super::problem::Problem;
use crate::geometry::Point;
use crate::nest::field::{Xy, negated_if, to_xy};
use crate::nest::load::Worth;

/// The region is the parts nearest to a point so many table radii from the centre. The further out that is, the
/// straighter the seam.
const CENTRE_IN_RADII: std::ops::Range<f64> = 0.6..2.1;

/// The region has from so many parts up to half of them.
const FEWEST_REPLACED: usize = 3;

/// What one crossing costs for each part, which is mostly sorting.
pub(super) const WORK_PER_PART: usize = 6;

/// `parts` with a random region taken from `donor`, which may be `parts` itself. The result can fall short of `target`
/// where the donor has other kinds than the load has left.
pub(super) fn crossed(
    problem: &Problem<'_>,
    parts: &Arrangement,
    donor: &Arrangement,
    target: Worth,
    rng: &mut Rng,
) -> Arrangement {
    let radii = CENTRE_IN_RADII.start + (CENTRE_IN_RADII.end - CENTRE_IN_RADII.start) * rng.f64();
    let centre = to_xy(Point::from_angle(TAU * rng.f64()) * (radii * problem.radius()));
    let most_replaced = (parts.len() / 2).max(FEWEST_REPLACED);
    let replaced = rng.usize(FEWEST_REPLACED..=most_replaced).min(parts.len() - 1);
    let mut own: Vec<Part> = parts.parts().collect();
    own.select_nth_unstable_by_key(replaced, |part| nearness(part.at, centre));
    let seam = own[replaced];

    let is_itself = std::ptr::eq(parts, donor);
    let is_turned = rng.bool();
    let mut given: Vec<Part> = donor.parts().map(|part| turned_if(problem, part, is_turned)).collect();
    // Unless it is turned, an arrangement has something new to give itself only if it is shifted.
    let must_shift = is_itself && !is_turned;
    if must_shift || rng.bool() {
        align(&mut given, seam, must_shift, rng);
    }
    let reach = nearness(seam.at, centre);
    given.sort_unstable_by_key(|part| nearness(part.at, centre));

    let mut result = Arrangement::default();
    own[replaced..].iter().for_each(|&part| result.add(part));
    let mut left = problem.load.left_beside(result.kinds());
    let mut worth = problem.worth_of(&result);
    for part in given {
        let kind = part.oriented.kind;
        // With one kind, the next nearest part is as good a guess as any at where the last one should go.
        let is_outside = problem.kinds.is_mixed() && nearness(part.at, centre) > reach;
        if worth >= target || is_outside {
            break;
        }
        if left[usize::from(kind)] > 0 {
            left[usize::from(kind)] -= 1;
            worth += problem.load.worth_of_one(kind);
            result.add(part);
        }
    }
    result
}

/// Sorts as the distance does: the bits of floats that are not negative sort like the floats.
fn nearness([x, y]: Xy, centre: Xy) -> u32 {
    ((x - centre[0]).powi(2) + (y - centre[1]).powi(2)).to_bits()
}

/// As it lies when the whole table is turned by 180°. A part that may not turn only changes its place.
fn turned_if(problem: &Problem<'_>, mut part: Part, is_turned: bool) -> Part {
    part.at = negated_if(part.at, is_turned);
    part.oriented.turned ^= is_turned && problem.kinds.of(part.oriented.kind).shape.may_turn;
    part
}

/// Shifts all of `given` so that one that is like `seam`, and near it, comes to lie on it.
fn align(given: &mut [Part], seam: Part, must_shift: bool, rng: &mut Rng) {
    /// Where the nearest is `seam` itself, one of the ring around it is taken.
    const NEIGHBOURS: usize = 6;
    let mut alike: Vec<Xy> = given.iter().filter(|part| part.oriented == seam.oriented).map(|part| part.at).collect();
    let rank = if must_shift { rng.usize(1..=NEIGHBOURS) } else { 0 };
    if rank >= alike.len() {
        return;
    }
    let (_, &mut from, _) = alike.select_nth_unstable_by_key(rank, |&at| nearness(at, seam.at));
    for part in given {
        part.at = [0, 1].map(|axis| part.at[axis] + seam.at[axis] - from[axis]);
    }
}
