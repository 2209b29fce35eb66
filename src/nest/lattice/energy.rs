//! The function that is minimised to make a lattice dense.
//!
//! The lattice has a part at each i·a + j·b, for whole i and j. It may have a second part, turned by 180°, at the
//! offset `turned` from each of those. A half turn swaps the two sorts, so all parts have the same surroundings, and
//! the one at the origin stands for all:
//!
//! ```text
//! energy = pressure / size · |a × b|  +  Σ depth² over alike neighbours  +  Σ depth² over turned neighbours
//! ```
//!
//! The first term is the area of the lattice's period, and pulls the parts together. `size` is the side of a square as
//! large as the part. The depths of the overlaps push them apart. Alike neighbours come in opposite pairs with equal
//! depths, and only one of each pair is counted. So they weigh half as much as turned ones, which does no harm: the
//! caller lowers the pressure until no overlap is left.

use std::ops::Range;

use super::pattern::Lattice;
use crate::nest::field::{DistanceField, Xy, to_point, to_xy};
use crate::nest::lbfgs::Objective;
use crate::nest::regions::Regions;

/// The x and y of the lattice's vectors `a` and `b`, and of the offset to the turned part.
pub(super) type Variables = [f32; 6];

/// A step of the solver can flatten a lattice, so that a part has thousands of neighbours. It counts as collapsed if
/// more than this many pairs of i and j would have to be looked at.
const MOST_INDEX_PAIRS: i64 = 4000;

/// A lattice also counts as collapsed if its period has less than this share of one part's area. No legal lattice
/// has less than the whole, so this only stops the solver from going on where it has gone far astray.
const LEAST_PERIOD_SHARE: f32 = 0.2;

/// What an evaluation costs besides its look-ups in a field, counted in such look-ups.
const WORK_PER_EVALUATION: u64 = 25;

pub(super) fn variables_of(lattice: &Lattice) -> Variables {
    let [a_x, a_y] = to_xy(lattice.a);
    let [b_x, b_y] = to_xy(lattice.b);
    let [turned_x, turned_y] = to_xy(lattice.turned.unwrap_or_default());
    [a_x, a_y, b_x, b_y, turned_x, turned_y]
}

/// The variables by name.
#[derive(Clone, Copy)]
struct Vectors {
    a: Xy,
    b: Xy,
    turned: Xy,
}

impl Vectors {
    fn of(variables: &[f32]) -> Self {
        let vector = |index: usize| [variables[2 * index], variables[2 * index + 1]];
        Self { a: vector(0), b: vector(1), turned: vector(2) }
    }

    /// The area of the period, with a sign.
    fn determinant(&self) -> f32 {
        self.a[0] * self.b[1] - self.a[1] * self.b[0]
    }
}

/// Which parts the one at the origin is measured against.
#[derive(Clone, Copy, PartialEq)]
enum Neighbours {
    /// Those that face the same way.
    Alike,
    Turned,
}

pub(super) struct LatticeEnergy<'a> {
    pub regions: &'a Regions,
    pub has_turned: bool,
    /// A length: the parts settle with overlaps of about this depth. Closing up by a length x saves an area of
    /// about `size` · x, which is an energy of `pressure` · x, and costs x² in overlap.
    pub pressure: f32,
    /// The greatest depth at the last evaluation.
    pub deepest: f32,
    /// The look-ups of all evaluations.
    pub work: u64,
}

impl LatticeEnergy<'_> {
    pub fn lattice(&self, variables: &[f32]) -> Lattice {
        let Vectors { a, b, turned } = Vectors::of(variables);
        Lattice { a: to_point(a), b: to_point(b), turned: self.has_turned.then(|| to_point(turned)) }
    }

    /// The greatest depth of overlap in the lattice of these variables.
    pub fn depth_at(&mut self, variables: &[f32]) -> f32 {
        self.evaluate(variables, &mut Variables::default());
        self.deepest
    }

    /// Returns the energy of a collapsed lattice. It dwarfs all other terms, so the solver takes a shorter step and never
    /// uses the gradient, which is then incomplete.
    fn mark_collapsed(&mut self) -> f32 {
        self.deepest = f32::MAX;
        f32::MAX
    }

    /// The sum of the squared overlaps with these neighbours, whose gradient it adds.
    fn overlaps(&mut self, neighbours: Neighbours, vectors: Vectors, gradient: &mut [f32]) -> f32 {
        let Vectors { a, b, turned } = vectors;
        let is_alike = neighbours == Neighbours::Alike;
        let field = self.regions.between(false, !is_alike);
        let start = if is_alike { [0.0; 2] } else { turned };
        let [all_i, all_j] = self.indices_in_reach(field, start, vectors);
        if all_i.len() as i64 * all_j.len() as i64 > MOST_INDEX_PAIRS {
            return self.mark_collapsed();
        }
        // Parts are pushed this much further apart than they need be, so that they end up legal and not just nearly.
        let slack = self.regions.slack;
        let mut energy = 0.0;
        // Of the alike neighbours, these are the half with j > 0, or with j = 0 and i > 0.
        let first_j = if is_alike { 0 } else { all_j.start };
        for j in first_j..all_j.end {
            let first_i = if is_alike && j == 0 { 1 } else { all_i.start };
            for i in first_i..all_i.end {
                let [i, j] = [i as f32, j as f32];
                self.work += 1;
                let offset = [start[0] + i * a[0] + j * b[0], start[1] + i * a[1] + j * b[1]];
                let Some(probe) = field.probe_if_within(offset, slack) else { continue };
                let depth = slack - probe.distance;
                self.deepest = self.deepest.max(depth);
                energy += depth * depth;
                // How often `a`, `b` and `turned` go into the offset.
                let multiples = [i, j, if is_alike { 0.0 } else { 1.0 }];
                for (vector, multiple) in multiples.into_iter().enumerate() {
                    gradient[2 * vector] -= 2.0 * depth * multiple * probe.outwards[0];
                    gradient[2 * vector + 1] -= 2.0 * depth * multiple * probe.outwards[1];
                }
            }
        }
        energy
    }

    /// The values of i, and of j, for which `start` + i·a + j·b can lie in the bounds of `field`.
    fn indices_in_reach(&self, field: &DistanceField, start: Xy, vectors: Vectors) -> [Range<i32>; 2] {
        /// Keeps the indices of a flattened lattice within an `i32`.
        const FURTHEST: f32 = 1e4;
        let determinant = vectors.determinant();
        let centre = to_xy(field.bounds.centre());
        let extent = to_xy(field.bounds.grown(self.regions.slack.into()).size() / 2.0);
        // By Cramer's rule, the index of one vector is a cross product with the other, over the determinant.
        let index_range = |other: Xy, sign: f32| {
            let middle = sign * ((centre[0] - start[0]) * other[1] - (centre[1] - start[1]) * other[0]) / determinant;
            let reach = (extent[0] * other[1].abs() + extent[1] * other[0].abs()) / determinant.abs();
            let first = (middle - reach).ceil().max(-FURTHEST) as i32;
            let last = (middle + reach).floor().min(FURTHEST) as i32;
            first..last + 1
        };
        [index_range(vectors.b, 1.0), index_range(vectors.a, -1.0)]
    }
}

impl Objective for LatticeEnergy<'_> {
    fn evaluate(&mut self, variables: &[f32], gradient: &mut [f32]) -> f32 {
        let vectors = Vectors::of(variables);
        let Vectors { a, b, .. } = vectors;
        let size = self.regions.size;
        let determinant = vectors.determinant();
        let area_weight = self.pressure / size * determinant.signum();
        let area_gradient: Variables =
            [area_weight * b[1], -area_weight * b[0], -area_weight * a[1], area_weight * a[0], 0.0, 0.0];
        gradient[..area_gradient.len()].copy_from_slice(&area_gradient);
        self.deepest = 0.0;
        self.work += WORK_PER_EVALUATION;
        if determinant.abs() < LEAST_PERIOD_SHARE * size * size {
            return self.mark_collapsed();
        }
        let among_turned = if self.has_turned { self.overlaps(Neighbours::Turned, vectors, gradient) } else { 0.0 };
        let among_alike = self.overlaps(Neighbours::Alike, vectors, gradient);
        area_weight * determinant + among_alike + among_turned
    }
}
