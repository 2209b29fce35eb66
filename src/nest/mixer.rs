//! Tables of several kinds, by the same search that nests one. It is told which parts to place.

use rayon::prelude::*;

use super::control::Control;
use super::kinds::Kinds;
use super::lattice::{LatticeBudget, LatticePool};
use super::options::Effort;
use super::search::{self, FEWEST_IN_A_BAND, Problem, Search};
use super::shelves::shelves;
use super::space::{Detail, Regions, SearchShape, SharedFrame, Spot};
use super::{bound, finish};
use crate::geometry::enclosing::{self, Circle};
use crate::geometry::{Point, Side};
use crate::{Placement, Preform, Table};

/// For each effort, the work of a task and of a whole table. A unit is about one distance probe.
const WORK: [(u64, u64); 3] = [(250_000, 16_000_000), (1_500_000, 170_000_000), (5_000_000, 3_200_000_000)];

const LATTICES: LatticeBudget = LatticeBudget { tasks: 8, work_per_task: 100_000, most_new: 20 };

/// The fields of many kinds take long to build, so they get less detail. Each entry holds up to that
/// many pairs of kinds at `quick`.
const DETAILS: [(usize, Detail); 4] = [
    (9, Detail::FINE),
    (36, Detail { corners: 96, convolution: 400.0, tolerance_mm: 0.08, cells: 5000.0 }),
    (200, Detail { corners: 48, convolution: 200.0, tolerance_mm: 0.25, cells: 1500.0 }),
    (usize::MAX, Detail { corners: 32, convolution: 120.0, tolerance_mm: 0.4, cells: 700.0 }),
];

/// A group near the centre is tried at these shares of its circle, in turn.
const GROUP_FILLS: [f64; 6] = [0.78, 0.74, 0.69, 0.62, 0.53, 0.42];

/// The kind of each part, in the order in which they are wanted.
pub(crate) type Load = [u16];

/// A legal arrangement.
#[derive(Clone)]
pub(crate) struct MixedLayout(Vec<Spot>);

impl MixedLayout {
    pub fn kinds(&self) -> impl Iterator<Item = u16> + '_ {
        self.0.iter().map(|spot| spot.kind)
    }

    /// How many parts it has of each of this many kinds.
    pub fn counts(&self, kinds: usize) -> Vec<usize> {
        let mut counts = vec![0; kinds];
        self.kinds().for_each(|kind| counts[usize::from(kind)] += 1);
        counts
    }

    /// Without the parts beyond these counts.
    pub fn with_at_most(&self, counts: &[usize]) -> Self {
        let (mut seen, mut spots) = (vec![0; counts.len()], self.0.clone());
        spots.retain(|spot| {
            seen[usize::from(spot.kind)] += 1;
            seen[usize::from(spot.kind)] <= counts[usize::from(spot.kind)]
        });
        Self(spots)
    }
}

pub(crate) struct MixedNester<'a> {
    preforms: Vec<&'a Preform>,
    table: &'a Table,
    kinds: Kinds,
    pools: Vec<LatticePool>,
    control: &'a Control<'a>,
    /// Each search gets the next.
    seed: u64,
}

fn work(effort: Effort) -> (u64, u64) {
    match effort {
        Effort::Quick => WORK[0],
        Effort::Standard => WORK[1],
        Effort::Thorough | Effort::Unlimited => WORK[2],
    }
}

impl<'a> MixedNester<'a> {
    /// Each part comes with its grown area and its quantity. Also returns, for each kind of the mixer,
    /// which of `parts` it is: one that fills the table from side to side is left out.
    pub fn new(
        parts: &[(&'a Preform, f64, usize)],
        table: &'a Table,
        effort: Effort,
        seed: u64,
        control: &'a Control<'a>,
    ) -> (Self, Vec<usize>) {
        let shared = shared(parts, effort);
        let space = |&(preform, area, _): &(&Preform, f64, usize)| {
            let detail = if control.should_stop() { Detail::HURRIED } else { shared.detail };
            let shared = SharedFrame { detail, ..shared };
            Regions::new(SearchShape::new(preform, table, Some(&shared)), area, Some(&shared))
        };
        let spaces: Vec<Option<Regions>> = parts.par_iter().map(space).collect();
        let members: Vec<usize> = (0..parts.len()).filter(|&part| spaces[part].is_some()).collect();
        let kinds = Kinds::several(spaces.into_iter().flatten().collect(), shared.size);
        let pools = members.iter().map(|_| LatticePool::default()).collect();
        (
            Self { preforms: members.iter().map(|&part| parts[part].0).collect(), table, kinds, pools, control, seed },
            members,
        )
    }

    /// With its clearance.
    pub fn area(&self, kind: u16) -> f64 {
        self.kinds.area(kind).into()
    }

    fn area_of(&self, kinds: impl Iterator<Item = u16>) -> f64 {
        kinds.map(|kind| self.area(kind)).sum()
    }

    fn next_seed(&mut self) -> u64 {
        self.seed = fastrand::Rng::with_seed(self.seed).u64(..);
        self.seed
    }

    fn find_lattices(&mut self, load: &Load) {
        if self.control.should_stop() {
            return;
        }
        let (counts, seed) = (Problem::new(&self.kinds, self.control, Some(load)).counts(load.len()), self.seed);
        let pools = self.pools.par_iter_mut().zip(&self.kinds.spaces).zip(counts);
        pools.filter(|((pool, _), count)| *count >= FEWEST_IN_A_BAND && pool.members.is_empty()).for_each(
            |((pool, space), _)| {
                pool.extend(space, LATTICES, seed, self.control);
            },
        );
    }

    /// All of `load` on one table, or else as much of it as comes easily. The search is given up early
    /// if a first look falls short by more than the share `hope`, which `effort` might still gain.
    pub fn fit(&mut self, load: &Load, effort: Effort, hope: f64) -> Result<MixedLayout, MixedLayout> {
        let loose = shelves(&self.kinds, load);
        if loose.len() == load.len() {
            return Ok(MixedLayout(loose));
        }
        self.find_lattices(load);
        let seed = self.next_seed();
        let (goal, (task_work, total)) = (Problem::new(&self.kinds, self.control, Some(load)), work(effort));
        let (mut search, mut fullest) = (Search::new(goal, load.len(), seed), MixedLayout(loose));
        for limit in [total / 8, total] {
            while search.round(&self.pools, task_work, limit) {}
            if search.best.len() == load.len() {
                return Ok(MixedLayout(search.best));
            }
            let Some(thinned) = search.nearest().and_then(|nearest| search::thin(goal, &nearest)).map(MixedLayout)
            else {
                continue;
            };
            if self.area_of(thinned.kinds()) > self.area_of(fullest.kinds()) {
                fullest = thinned;
            }
            if self.area_of(fullest.kinds()) * (1.0 + hope) < self.area_of(load.iter().copied()) {
                break;
            }
        }
        Err(fullest)
    }

    /// Adds as many of `more` as it can, in their order. That takes one in `divisor` of the effort's work.
    pub fn top_up(&mut self, mix: MixedLayout, more: &Load, effort: Effort, divisor: u64) -> MixedLayout {
        let load: Vec<u16> = mix.kinds().chain(more.iter().copied()).collect();
        let (seed, (task_work, total)) = (self.next_seed(), work(effort));
        let mut search = Search::new(Problem::new(&self.kinds, self.control, Some(&load)), 0, seed);
        search.offer(mix.0);
        while search.round(&self.pools, task_work, total / divisor) {}
        MixedLayout(search.best)
    }

    /// The same parts in a small circle around the table's centre.
    pub fn gathered(&mut self, mut mix: MixedLayout) -> MixedLayout {
        let load: Vec<u16> = mix.kinds().collect();
        let (area, whole) = (self.area_of(mix.kinds()), bound::capacity(self.table));
        let full_radius = self.kinds.space(0).outline.usable_radius + self.table.spacing_mm() / 2.0;
        let widest = load.iter().map(|&kind| self.kinds.space(kind).outline.radius).fold(0.0, f64::max);
        self.find_lattices(&load);
        for fill in GROUP_FILLS {
            let inset = (full_radius * (1.0 - (area / fill / whole).sqrt()))
                .min(self.kinds.space(0).outline.usable_radius - 1.02 * widest);
            if inset < 0.01 * full_radius {
                break;
            }
            let seed = self.next_seed();
            let goal = Problem { inset: inset as f32, ..Problem::new(&self.kinds, self.control, Some(&load)) };
            let mut search = Search::new(goal, load.len(), seed);
            while search.round(&self.pools, WORK[0].0, (WORK[0].1 / 16).max(4000 * load.len() as u64)) {}
            if search.best.len() == load.len() {
                mix = MixedLayout(search.best);
                break;
            }
        }
        let corners = |spot: &Spot| {
            let (&Spot { at, turned, .. }, hull) = (spot, &self.kinds.space(spot.kind).outline.hull);
            hull.iter().map(move |corner| at + corner.negated_if(turned))
        };
        let circle = Circle::around(&enclosing::convex_hull(&mix.0.iter().flat_map(corners).collect::<Vec<Point>>()));
        if circle.radius < self.kinds.space(0).outline.usable_radius - 0.01 {
            for spot in &mut mix.0 {
                spot.at = spot.at - circle.centre;
            }
        }
        mix
    }

    /// Spends the room that is left on the smallest gap.
    pub fn widened(&self, mix: MixedLayout) -> MixedLayout {
        search::widen(Problem::new(&self.kinds, self.control, None), &mix.0, WORK[0].1 / 50).map_or(mix, MixedLayout)
    }

    /// In reading order, and with the mixer's own numbers for the kinds.
    pub fn placements(&self, mix: &MixedLayout) -> Vec<Placement> {
        let exact = mix.0.iter().map(|&spot| self.kinds.space(spot.kind).outline.placement(spot));
        let rounded = exact.map(|placement| Placement { offset_mm: finish::rounded(placement.offset_mm), ..placement });
        finish::in_reading_order(&self.preforms, self.table.spacing_mm(), rounded.collect())
    }
}

fn shared(parts: &[(&Preform, f64, usize)], effort: Effort) -> SharedFrame {
    /// Beyond this many pairs, memory decides and not time.
    const MOST_DETAILED_PAIRS: usize = 3000;
    let area = |part: &(&Preform, f64, usize)| part.1 * part.2 as f64;
    let main = parts.iter().max_by(|a, b| area(a).total_cmp(&area(b)));
    let hull =
        main.map(|(preform, ..)| enclosing::convex_hull(&preform.outline().flattened(preform.tolerance, Side::Right)));
    let pairs = parts.len().pow(2);
    let weighed =
        if pairs > MOST_DETAILED_PAIRS { pairs } else { pairs * WORK[0].1 as usize / work(effort).1 as usize };
    SharedFrame {
        axis: hull.map_or(Point::new(1.0, 0.0), |hull| enclosing::box_direction(&hull)),
        deviation: parts.iter().map(|part| part.0.deviation).fold(0.0, f64::max),
        size: (parts.iter().map(area).sum::<f64>() / parts.iter().map(|part| part.2 as f64).sum::<f64>()).sqrt(),
        detail: DETAILS.iter().find(|(most, _)| weighed <= *most).map_or(Detail::FINE, |entry| entry.1),
    }
}
