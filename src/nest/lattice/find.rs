//! Dense lattices: a legal start is built by contact, then pressed together with falling pressure.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::Lattice;
use crate::geometry::Point;
use crate::nest::control::Control;
use crate::nest::field::{DistanceField, Xy, to_point, to_xy};
use crate::nest::lbfgs::{Lbfgs, Objective};
use crate::nest::space::Regions;

/// A lattice with more cells than this within one part's reach has collapsed.
const MOST_NEIGHBOURS: i32 = 4000;

pub(super) fn dense_lattices(space: &Regions, work: u64, mut rng: Rng, control: &Control<'_>) -> Vec<Lattice> {
    let mut press = Press { space, has_turned: false, pressure: 0.0, deepest: 0.0, work: 0 };
    let mut solver = Lbfgs::default();
    let mut found = Vec::new();
    // One attempt is always made, so that even an expired time limit gives a fair layout.
    while press.work < work && (press.work == 0 || !control.should_stop()) {
        press.has_turned = space.outline.may_turn && rng.u8(..5) > 0;
        let start = press.by_contact(&mut rng);
        let pressure = space.size * (0.01 + 0.15 * rng.f32() * rng.f32());
        found.extend(press.compact(start, pressure, &mut solver));
    }
    found
}

/// The cell's area under pressure, plus the squared overlaps of one part with all others.
struct Press<'a> {
    space: &'a Regions,
    has_turned: bool,
    pressure: f32,
    deepest: f32,
    work: u64,
}

fn variables(lattice: &Lattice) -> [f32; 6] {
    let [a, b, d] = [lattice.a, lattice.b, lattice.turned.unwrap_or_default()].map(to_xy);
    [a[0], a[1], b[0], b[1], d[0], d[1]]
}

impl Press<'_> {
    fn lattice(&self, x: &[f32]) -> Lattice {
        let vector = |i: usize| to_point([x[2 * i], x[2 * i + 1]]);
        Lattice { a: vector(0), b: vector(1), turned: self.has_turned.then(|| vector(2)) }
    }

    /// A turned part touches the first; the pair is repeated along a ray, and that row along another.
    fn by_contact(&mut self, rng: &mut Rng) -> Lattice {
        let (space, reach) = (self.space, to_point(self.space.reach));
        let turned = self.has_turned.then(|| {
            let tries = (0..1 << rng.u8(..4)).map(|_| space.opposite().boundary_point(rng));
            tries.min_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default()
        });
        let ray = |angle: f64| Point::new(reach.x * angle.cos(), reach.y * angle.sin()).unit();
        let angle = rng.f64() * TAU;
        let along = if rng.bool() { ray(angle) } else { space.same.boundary_point(rng).unit() };
        let least_step = 0.02 * f64::from(space.size);
        let mut a = along * least_step;
        loop {
            let depth = |field: &DistanceField, at: Point| {
                field.within(to_xy(at), 0.0).map_or(0.0, |probe| -f64::from(probe.distance))
            };
            let among_turned = turned
                .into_iter()
                .flat_map(|d| [-2.0, -1.0, 1.0, 2.0].map(|k: f64| depth(space.opposite(), d + a * k) / k.abs()));
            let deepest =
                among_turned.chain([depth(&space.same, a), depth(&space.same, a * 2.0) / 2.0]).fold(0.0, f64::max);
            self.work += 12;
            if deepest == 0.0 {
                break;
            }
            a = a + along * deepest.max(least_step);
        }
        let least_area = f64::from(space.size).powi(2) * if self.has_turned { 2.0 } else { 1.0 };
        let mut lattice = Lattice { a, b: a * rng.f64() + along.left() * (least_area / a.length()), turned };
        let mut gradient = [0.0; 6];
        for _ in 0..40 {
            self.evaluate(&variables(&lattice.reduced(reach)), &mut gradient);
            if f64::from(self.deepest) < least_step {
                break;
            }
            lattice.b = lattice.b + along.left() * f64::from(self.deepest.min(space.size) / 2.0).max(least_step);
        }
        lattice
    }

    /// `None` if the lattice jams before it is legal.
    fn compact(&mut self, mut lattice: Lattice, first_pressure: f32, solver: &mut Lbfgs) -> Option<Lattice> {
        let (space, reach) = (self.space, to_point(self.space.reach));
        self.pressure = first_pressure;
        loop {
            solver.start(&variables(&lattice.reduced(reach)), self);
            for _ in 0..30 {
                let before = solver.value;
                if !solver.step(self, 0.1 * space.size)
                    || (0.0 < before - solver.value && before - solver.value < 2e-6 * before)
                {
                    break;
                }
            }
            lattice = self.lattice(&solver.x);
            self.evaluate(&solver.x, &mut [0.0; 6]);
            if self.deepest < space.slack {
                return Some(lattice.reduced(Point::new(1.0, 1.0)));
            }
            if self.pressure < 0.02 * space.slack || self.deepest > 30.0 * self.pressure + space.slack {
                return None;
            }
            self.pressure /= 10.0;
        }
    }

    /// Adds the overlaps with the parts at `start` + i·a + j·b. `half` skips those whose mirror image counts.
    fn overlaps(&mut self, field: &DistanceField, start: Xy, x: &[f32], half: bool, gradient: &mut [f32]) -> f32 {
        let (a, b) = ([x[0], x[1]], [x[2], x[3]]);
        let determinant = a[0] * b[1] - a[1] * b[0];
        let (centre, extent) =
            (to_xy(field.bounds.centre()), to_xy(field.bounds.grown(self.space.slack.into()).size() / 2.0));
        let range = |other: Xy, sign: f32| {
            let middle = sign * ((centre[0] - start[0]) * other[1] - (centre[1] - start[1]) * other[0]) / determinant;
            let reach = (extent[0] * other[1].abs() + extent[1] * other[0].abs()) / determinant.abs();
            ((middle - reach).ceil().max(-1e4) as i32, (middle + reach).floor().min(1e4) as i32)
        };
        let (columns, rows) = (range(b, 1.0), range(a, -1.0));
        if (columns.1 - columns.0 + 1) * (rows.1 - rows.0 + 1) > MOST_NEIGHBOURS {
            self.deepest = f32::MAX;
            return f32::MAX;
        }
        let mut energy = 0.0;
        for row in if half { 0 } else { rows.0 }..rows.1 + 1 {
            for column in if half && row == 0 { 1 } else { columns.0 }..columns.1 + 1 {
                let (i, j) = (column as f32, row as f32);
                self.work += 1;
                let at = [start[0] + i * a[0] + j * b[0], start[1] + i * a[1] + j * b[1]];
                let Some(probe) = field.within(at, self.space.slack) else { continue };
                let depth = self.space.slack - probe.distance;
                self.deepest = self.deepest.max(depth);
                energy += depth * depth;
                for (vector, factor) in [i, j, if half { 0.0 } else { 1.0 }].into_iter().enumerate() {
                    gradient[2 * vector] -= 2.0 * depth * factor * probe.outwards[0];
                    gradient[2 * vector + 1] -= 2.0 * depth * factor * probe.outwards[1];
                }
            }
        }
        energy
    }
}

impl Objective for Press<'_> {
    fn evaluate(&mut self, x: &[f32], gradient: &mut [f32]) -> f32 {
        let space = self.space;
        let determinant = x[0] * x[3] - x[1] * x[2];
        let push = self.pressure / space.size * determinant.signum();
        gradient[..6].copy_from_slice(&[push * x[3], -push * x[2], -push * x[1], push * x[0], 0.0, 0.0]);
        self.deepest = 0.0;
        self.work += 25;
        if determinant.abs() < 0.2 * space.size * space.size {
            self.deepest = f32::MAX;
            return f32::MAX;
        }
        let among_turned =
            if self.has_turned { self.overlaps(space.opposite(), [x[4], x[5]], x, false, gradient) } else { 0.0 };
        push * determinant + self.overlaps(&space.same, [0.0; 2], x, true, gradient) + among_turned
    }
}
