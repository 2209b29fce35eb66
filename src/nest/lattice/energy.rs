//! What compacting a lattice minimises: the cell's area times a pressure, plus the squared overlaps of one part with
//! all others. Every part has the same neighbours, so one stands for all.

use std::ops::Range;

use super::pattern::Lattice;
use crate::nest::field::{DistanceField, Xy, to_point, to_xy};
use crate::nest::lbfgs::Objective;
use crate::nest::regions::Regions;

/// The x and y of the lattice's vectors `a` and `b`, and of the offset to the turned part.
pub(super) type Variables = [f32; 6];

/// A lattice with more cells than this within one part's reach has collapsed.
const MOST_NEIGHBOURS: i32 = 4000;

/// So has one whose cell is smaller than this share of a part.
const LEAST_CELL_SHARE: f32 = 0.2;

/// What an evaluation costs besides its probes.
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

    /// The cell's area, with a sign.
    fn determinant(&self) -> f32 {
        self.a[0] * self.b[1] - self.a[1] * self.b[0]
    }
}

/// Which parts the one at the origin is measured against.
#[derive(Clone, Copy, PartialEq)]
enum Neighbours {
    /// Each of these has a twin on the other side, so only half of them are counted.
    Alike,
    Turned,
}

pub(super) struct LatticeEnergy<'a> {
    pub regions: &'a Regions,
    pub has_turned: bool,
    /// In millimetres: about the depth to which it presses the parts into each other.
    pub pressure: f32,
    /// The greatest depth at the last evaluation.
    pub deepest: f32,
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

    fn collapsed(&mut self) -> f32 {
        self.deepest = f32::MAX;
        f32::MAX
    }

    /// The squared overlaps with these neighbours, whose gradient it adds.
    fn overlaps(&mut self, neighbours: Neighbours, vectors: Vectors, gradient: &mut [f32]) -> f32 {
        let Vectors { a, b, turned } = vectors;
        let is_alike = neighbours == Neighbours::Alike;
        let (field, start) = if is_alike { (&self.regions.alike, [0.0; 2]) } else { (self.regions.opposite(), turned) };
        let (columns, rows) = self.cells_in_reach(field, start, vectors);
        if (columns.end - columns.start) * (rows.end - rows.start) > MOST_NEIGHBOURS {
            return self.collapsed();
        }
        let slack = self.regions.slack;
        let mut energy = 0.0;
        for row in if is_alike { 0 } else { rows.start }..rows.end {
            for column in if is_alike && row == 0 { 1 } else { columns.start }..columns.end {
                let i = column as f32;
                let j = row as f32;
                self.work += 1;
                let offset = [start[0] + i * a[0] + j * b[0], start[1] + i * a[1] + j * b[1]];
                let Some(probe) = field.within(offset, slack) else { continue };
                let depth = slack - probe.distance;
                self.deepest = self.deepest.max(depth);
                energy += depth * depth;
                // How often each of the three vectors goes into the offset.
                let factors = [i, j, if is_alike { 0.0 } else { 1.0 }];
                for (vector, factor) in factors.into_iter().enumerate() {
                    gradient[2 * vector] -= 2.0 * depth * factor * probe.outwards[0];
                    gradient[2 * vector + 1] -= 2.0 * depth * factor * probe.outwards[1];
                }
            }
        }
        energy
    }

    /// The values of i and of j for which `start` + i·a + j·b can lie in the bounds of `field`.
    fn cells_in_reach(&self, field: &DistanceField, start: Xy, vectors: Vectors) -> (Range<i32>, Range<i32>) {
        /// Keeps the product of the two counts from overflowing.
        const FURTHEST: f32 = 1e4;
        let determinant = vectors.determinant();
        let centre = to_xy(field.bounds.centre());
        let extent = to_xy(field.bounds.grown(self.regions.slack.into()).size() / 2.0);
        // By Cramer's rule, the factor of one vector is a cross product with the other.
        let factors = |other: Xy, sign: f32| {
            let middle = sign * ((centre[0] - start[0]) * other[1] - (centre[1] - start[1]) * other[0]) / determinant;
            let reach = (extent[0] * other[1].abs() + extent[1] * other[0].abs()) / determinant.abs();
            (middle - reach).ceil().max(-FURTHEST) as i32..(middle + reach).floor().min(FURTHEST) as i32 + 1
        };
        (factors(vectors.b, 1.0), factors(vectors.a, -1.0))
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
        if determinant.abs() < LEAST_CELL_SHARE * size * size {
            return self.collapsed();
        }
        let among_turned = if self.has_turned { self.overlaps(Neighbours::Turned, vectors, gradient) } else { 0.0 };
        area_weight * determinant + self.overlaps(Neighbours::Alike, vectors, gradient) + among_turned
    }
}
