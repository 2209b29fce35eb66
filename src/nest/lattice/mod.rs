//! Periodic patterns: finding dense ones, and the best place for the table on them.

mod find;
pub(super) mod slide;

use rayon::prelude::*;

use super::control::{Control, task_rng};
use super::space::{Space, Spot};
use crate::geometry::{Bounds, Point};

/// Lattices whose vectors differ by less than this share of the part's size are the same.
const RESEMBLANCE: f64 = 0.05;

/// How hard the table's position on each lattice is searched for.
const SHIFT_SPLITS: usize = 150;

/// Parts at i·a + j·b, and turned ones at `turned` from each of those.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lattice {
    pub a: Point,
    pub b: Point,
    pub turned: Option<Point>,
}

impl Lattice {
    pub fn area_per_part(&self) -> f64 {
        self.a.cross(self.b).abs() / if self.turned.is_some() { 2.0 } else { 1.0 }
    }

    /// The same lattice from its two shortest vectors, with lengths measured in units of `scale`.
    pub fn reduced(mut self, scale: Point) -> Self {
        let scaled = |vector: Point| Point::new(vector.x / scale.x, vector.y / scale.y);
        for _ in 0..32 {
            if scaled(self.a).length() > scaled(self.b).length() {
                (self.a, self.b) = (self.b, self.a);
            }
            let steps = (scaled(self.a).dot(scaled(self.b)) / scaled(self.a).dot(scaled(self.a))).round();
            if steps == 0.0 {
                break;
            }
            self.b = self.b - self.a * steps;
        }
        let turned = self.turned.map(|offset| {
            let cell = self.coordinates(offset);
            offset - self.a * cell.x.round() - self.b * cell.y.round()
        });
        Self { turned, ..self }
    }

    fn coordinates(&self, point: Point) -> Point {
        Point::new(point.cross(self.b), self.a.cross(point)) / self.a.cross(self.b)
    }

    /// The parts within `radius` of the origin once the lattice is moved by `shift`.
    pub fn spots(&self, shift: Point, radius: f64) -> impl Iterator<Item = Spot> + '_ {
        let starts = [Some((shift, false)), self.turned.map(|offset| (shift + offset, true))];
        starts.into_iter().flatten().flat_map(move |(start, turned)| {
            let rows = whole_numbers(self.coordinates(-start).y, radius * self.a.length() / self.a.cross(self.b).abs());
            rows.flat_map(move |row| Self::line(start + self.b * row, self.a, radius))
                .map(move |at| Spot { at, turned })
        })
    }

    /// The points `start` + i·`step` within `radius` of the origin.
    pub fn line(start: Point, step: Point, radius: f64) -> impl Iterator<Item = Point> {
        let squared = step.dot(step);
        let reach = (radius * radius * squared - step.cross(start).powi(2)).max(0.0).sqrt() / squared;
        whole_numbers(-start.dot(step) / squared, reach).map(move |i| start + step * i)
    }

    /// Shifts that reach every position of the table on the lattice.
    pub fn period(&self) -> Bounds {
        Bounds::of([Point::ORIGIN, self.a, self.b, self.a + self.b])
    }

    fn resembles(&self, other: &Self, tolerance: f64) -> bool {
        let is_mine = |vector: Point| {
            let cell = self.coordinates(vector);
            vector.distance(self.a * cell.x.round() + self.b * cell.y.round()) < tolerance
        };
        let is_turned_alike = match (self.turned, other.turned) {
            (Some(mine), Some(theirs)) => is_mine(mine - theirs),
            (mine, theirs) => mine == theirs,
        };
        is_turned_alike && is_mine(other.a) && is_mine(other.b)
    }
}

fn whole_numbers(middle: f64, reach: f64) -> impl Iterator<Item = f64> {
    ((middle - reach).ceil() as i32..=(middle + reach).floor() as i32).map(f64::from)
}

/// A lattice, and the most of it that fits on the table.
#[derive(Clone, Copy)]
pub(super) struct Fitted {
    pub lattice: Lattice,
    pub shift: Point,
    pub count: usize,
}

/// Distinct legal lattices, the most promising first.
#[derive(Default)]
pub(super) struct Pool {
    pub members: Vec<Fitted>,
    batches: usize,
}

/// How much of a search for lattices to do.
#[derive(Clone, Copy)]
pub(super) struct Helping {
    pub tasks: usize,
    pub work_per_task: u64,
    /// How many of the densest new lattices are tried on the table.
    pub most_new: usize,
}

impl Pool {
    pub fn extend(&mut self, space: &Space, helping: Helping, seed: u64, control: &Control<'_>) {
        self.batches += 1;
        let search = |task: usize| {
            find::dense_lattices(space, helping.work_per_task, task_rng(seed, [0, self.batches, task]), control)
        };
        let mut found: Vec<Lattice> =
            (0..helping.tasks).into_par_iter().with_max_len(1).flat_map_iter(search).collect();
        found.sort_by(|a, b| a.area_per_part().total_cmp(&b.area_per_part()));
        let Some(densest) = found.first().map(Lattice::area_per_part) else { return };

        // With many parts the edge matters less, and each lattice costs more to try.
        let parts = std::f64::consts::PI * space.outline.usable_radius.powi(2) / densest;
        let loosest = densest * (1.0 + 1.0 / parts.sqrt());
        let most_new = (helping.most_new as f64 * (200.0 / parts).min(1.0)).max(4.0) as usize;
        let mut fresh: Vec<Lattice> = Vec::new();
        for lattice in found.into_iter().take_while(|lattice| lattice.area_per_part() <= loosest) {
            let mut known = self.members.iter().map(|member| &member.lattice).chain(&fresh);
            if fresh.len() < most_new
                && !known.any(|other| other.resembles(&lattice, RESEMBLANCE * f64::from(space.size)))
            {
                fresh.push(lattice);
            }
        }
        let fit = |lattice: Lattice| {
            let (shift, count) = slide::best_shift(
                &spots_around(space, &lattice),
                lattice.period(),
                &|spot| space.room(spot),
                SHIFT_SPLITS,
            );
            Fitted { lattice, shift, count }
        };
        self.members.par_extend(fresh.into_par_iter().map(fit));
        // Relaxation gains more on a dense lattice than its bare count shows.
        let promise = |member: &Fitted| member.count as f64 + 0.3 * parts * densest / member.lattice.area_per_part();
        self.members.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
    }

    /// The best purely periodic layout.
    pub fn best(&self, space: &Space) -> Vec<Spot> {
        let Some(best) = self.members.iter().rev().max_by_key(|member| member.count) else { return Vec::new() };
        slide::clipped(&spots_around(space, &best.lattice), best.shift, &|spot| space.room(spot))
    }
}

/// Every part that some shift within one period can put on the table.
fn spots_around(space: &Space, lattice: &Lattice) -> Vec<Spot> {
    slide::candidates(lattice, space.wall.rings[0].iter().map(|corner| corner.length()).fold(0.0, f64::max))
}
