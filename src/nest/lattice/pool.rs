//! The lattices that are worth starting from.

use std::f64::consts::PI;

use fastrand::Rng;
use rayon::prelude::*;

use super::pattern::Lattice;
use super::{find, slide};
use crate::geometry::{Circle, Point};
use crate::nest::control::{Control, Phase, task_rng};
use crate::nest::regions::Regions;
use crate::nest::spot::Spot;

/// Lattices whose vectors differ by less than this share of the part's size are the same.
const RESEMBLANCE: f64 = 0.05;

/// How hard the table's position on each lattice is searched for. The search that follows moves it anyway.
const SHIFT_SPLITS: usize = 90;

/// Relaxation gains more on a dense lattice than its bare count shows. So in ranking them, the count that its
/// density would give is added with this weight.
const DENSITY_WEIGHT: f64 = 0.3;

/// With more parts than this the edge matters less and each lattice costs more to try, so fewer are tried in step.
const MANY_PARTS: f64 = 200.0;
const FEWEST_NEW: f64 = 4.0;

/// A lattice, and the shift at which the most of it is on the table.
#[derive(Clone, Copy)]
pub(in crate::nest) struct FittedLattice {
    pub lattice: Lattice,
    pub shift: Point,
    pub count: usize,
}

/// How much of a search for lattices to do.
#[derive(Clone, Copy)]
pub(in crate::nest) struct LatticeBudget {
    pub tasks: usize,
    pub work_per_task: u64,
    /// How many of the densest new lattices are tried on the table.
    pub most_new: usize,
}

impl LatticeBudget {
    /// A few milliseconds. Twice as much gains no part on the benchmark shapes.
    pub const QUICK: Self = Self { tasks: 8, work_per_task: 50_000, most_new: 8 };
}

/// Distinct legal lattices of one kind, the most promising first.
#[derive(Default)]
pub(in crate::nest) struct LatticePool {
    pub members: Vec<FittedLattice>,
    /// How often it was extended, which gives each time other random numbers.
    batches: usize,
}

impl LatticePool {
    pub fn extend(&mut self, regions: &Regions, budget: LatticeBudget, seed: u64, control: &Control<'_>) {
        self.batches += 1;
        let search = |task: usize| {
            find::dense_lattices(
                regions,
                budget.work_per_task,
                task_rng(seed, Phase::Lattices, self.batches, task),
                control,
            )
        };
        let mut found: Vec<Lattice> = (0..budget.tasks).into_par_iter().with_max_len(1).flat_map_iter(search).collect();
        found.sort_by(|a, b| a.area_per_part().total_cmp(&b.area_per_part()));
        let Some(least_area) = found.first().map(Lattice::area_per_part) else { return };

        let on_free_table = PI * regions.shape.usable_radius.powi(2) / least_area;
        let expected_parts =
            regions.free.as_ref().map_or(on_free_table, |free| free.room_in_parts.clamp(1.0, on_free_table.max(1.0)));
        // A looser lattice can win only at the edge, whose share of the parts falls with the root of their number.
        let most_area = least_area * (1.0 + 1.0 / expected_parts.sqrt());
        found.retain(|lattice| lattice.area_per_part() <= most_area);
        let most_new = (budget.most_new as f64 * (MANY_PARTS / expected_parts).min(1.0)).max(FEWEST_NEW) as usize;
        let new = self.unknown_among(found, most_new, RESEMBLANCE * f64::from(regions.size));
        self.members.par_extend(new.into_par_iter().map(|lattice| fitted(regions, lattice)));

        let promise = |member: &FittedLattice| {
            member.count as f64 + DENSITY_WEIGHT * expected_parts * least_area / member.lattice.area_per_part()
        };
        self.members.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
    }

    /// The first `most` of `found` that resemble neither a member nor each other.
    fn unknown_among(&self, found: Vec<Lattice>, most: usize, tolerance: f64) -> Vec<Lattice> {
        let mut new: Vec<Lattice> = Vec::new();
        for lattice in found {
            let mut known = self.members.iter().map(|member| &member.lattice).chain(&new);
            if new.len() < most && !known.any(|other| other.resembles(&lattice, tolerance)) {
                new.push(lattice);
            }
        }
        new
    }

    /// The best purely periodic layout. Of equal ones, it is the most promising.
    pub fn best_layout(&self, regions: &Regions) -> Vec<Spot> {
        let Some(best) = self.members.iter().rev().max_by_key(|member| member.count) else { return Vec::new() };
        slide::on_table(&spots_near_table(regions, &best.lattice), best.shift, &|spot| regions.room(spot))
    }

    /// A random member, nearly always one of the first few. There must be one.
    pub fn pick(&self, rng: &mut Rng) -> Lattice {
        // The cube puts half of all picks into the first eighth.
        let rank = rng.f32().powi(3) * self.members.len() as f32;
        self.members[rank as usize].lattice
    }
}

fn fitted(regions: &Regions, lattice: Lattice) -> FittedLattice {
    let best = slide::best_shift(
        &spots_near_table(regions, &lattice),
        lattice.period(),
        &|spot| regions.room(spot),
        SHIFT_SPLITS,
    );
    FittedLattice { lattice, shift: best.shift, count: best.count }
}

/// Every part that some shift within one period can put on the table.
fn spots_near_table(regions: &Regions, lattice: &Lattice) -> Vec<Spot> {
    let furthest_position = regions.margin_positions().iter().map(|corner| corner.length()).fold(0.0, f64::max);
    let Circle { centre, radius } = regions.circle_of_positions(furthest_position);
    slide::spots_within_reach(lattice, radius).into_iter().map(|spot| spot.moved_by(centre)).collect()
}
