//! Tables of several kinds, by the same search that nests one. Here it is told which parts to place.

use rayon::prelude::*;

use super::control::Control;
use super::field::Grid;
use super::kinds::Kinds;
use super::lattice::{LatticeBudget, LatticePool};
use super::options::Effort;
use super::regions::Regions;
use super::search::{self, FEWEST_IN_A_BAND, Problem, Search};
use super::shape::{Detail, SearchShape, SharedFrame};
use super::shelves::shelves;
use super::spot::Spot;
use super::{bound, finish};
use crate::geometry::{Circle, enclosing};
use crate::geometry::{Point, Side};
use crate::{Placement, Preform, Table};

/// The work that an effort gives to one table.
#[derive(Clone, Copy)]
struct TableWork {
    per_task: u64,
    total: u64,
}

impl TableWork {
    const QUICK: Self = Self { per_task: 250_000, total: 16_000_000 };

    /// A load that fits ends its search early, so these can be larger than the stages for one kind.
    fn of(effort: Effort) -> Self {
        match effort {
            Effort::Quick => Self::QUICK,
            Effort::Standard => Self { per_task: 1_500_000, total: 170_000_000 },
            Effort::Thorough | Effort::Unlimited => Self { per_task: 5_000_000, total: 3_200_000_000 },
        }
    }
}

/// The kind of each part, in the order in which they are wanted.
pub(crate) type Load = [u16];

/// One kind of part that is to be made.
pub(crate) struct Demand<'a> {
    pub preform: &'a Preform,
    /// With half the spacing all round.
    pub grown_area: f64,
    pub quantity: usize,
}

impl Demand<'_> {
    fn total_area(&self) -> f64 {
        self.grown_area * self.quantity as f64
    }
}

/// A legal arrangement, as yet in the search's frame.
#[derive(Clone)]
pub(crate) struct MixedLayout {
    spots: Vec<Spot>,
}

impl MixedLayout {
    /// That of each part.
    pub fn kinds(&self) -> impl Iterator<Item = u16> + '_ {
        self.spots.iter().map(|spot| spot.kind)
    }

    /// How many parts it has of each of this many kinds.
    pub fn counts(&self, kinds: usize) -> Vec<usize> {
        let mut counts = vec![0; kinds];
        for kind in self.kinds() {
            counts[usize::from(kind)] += 1;
        }
        counts
    }

    /// Without the parts beyond these counts.
    pub fn with_at_most(&self, counts: &[usize]) -> Self {
        let mut seen = vec![0; counts.len()];
        let mut spots = self.spots.clone();
        spots.retain(|spot| {
            let kind = usize::from(spot.kind);
            seen[kind] += 1;
            seen[kind] <= counts[kind]
        });
        Self { spots }
    }
}

/// Fills any number of tables with loads of the same kinds, whose regions and lattices it keeps.
pub(crate) struct MixedNester<'a> {
    /// By kind.
    preforms: Vec<&'a Preform>,
    /// By kind. Each is filled when a load first has enough of that kind.
    pools: Vec<LatticePool>,
    kinds: Kinds,
    table: &'a Table,
    control: &'a Control<'a>,
    /// Each search gets the next.
    seed: u64,
}

impl<'a> MixedNester<'a> {
    /// Also returns, for each of its kinds, which of `demands` that is. A part that fills the table from side to
    /// side cannot be mixed, and is left out.
    pub fn new(
        demands: &[Demand<'a>],
        table: &'a Table,
        effort: Effort,
        seed: u64,
        control: &'a Control<'a>,
    ) -> (Self, Vec<usize>) {
        let frame = shared_frame(demands, effort);
        let regions_of = |demand: &Demand<'_>| {
            let detail = if control.should_stop() { Detail::HURRIED } else { frame.detail };
            let frame = SharedFrame { detail, ..frame };
            Regions::new(SearchShape::new(demand.preform, table, Some(&frame)), demand.grown_area, Some(&frame))
        };
        let regions: Vec<Option<Regions>> = demands.par_iter().map(regions_of).collect();
        let mixable: Vec<usize> = (0..demands.len()).filter(|&demand| regions[demand].is_some()).collect();
        let nester = Self {
            preforms: mixable.iter().map(|&demand| demands[demand].preform).collect(),
            pools: mixable.iter().map(|_| LatticePool::default()).collect(),
            kinds: Kinds::several(regions.into_iter().flatten().collect(), frame.size),
            table,
            control,
            seed,
        };
        (nester, mixable)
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

    fn problem<'p>(&'p self, load: &'p Load) -> Problem<'p> {
        Problem::of_load(&self.kinds, self.control, load)
    }

    fn find_lattices(&mut self, load: &Load) {
        if self.control.should_stop() {
            return;
        }
        let counts = self.problem(load).counts(load.len());
        self.pools.par_iter_mut().enumerate().for_each(|(kind, pool)| {
            if counts[kind] >= FEWEST_IN_A_BAND && pool.members.is_empty() {
                pool.extend(&self.kinds.regions[kind], LatticeBudget::QUICK, self.seed, self.control);
            }
        });
    }

    /// All of `load` on one table, or else as much of it as comes easily. The search is given up early
    /// if a first look falls short by more than the share `hope`, which `effort` might still gain.
    pub fn fit(&mut self, load: &Load, effort: Effort, hope: f64) -> Result<MixedLayout, MixedLayout> {
        /// The first look takes the effort's work over this.
        const FIRST_LOOK_DIVISOR: u64 = 8;
        let mut fullest = MixedLayout { spots: shelves(&self.kinds, load) };
        if fullest.spots.len() == load.len() {
            return Ok(fullest);
        }
        self.find_lattices(load);
        let seed = self.next_seed();
        let work = TableWork::of(effort);
        let mut search = Search::new(self.problem(load), load.len(), seed);
        for work_limit in [work.total / FIRST_LOOK_DIVISOR, work.total] {
            search.run(&self.pools, work.per_task, work_limit);
            if search.best.len() == load.len() {
                return Ok(MixedLayout { spots: search.best });
            }
            let Some(spots) = search.least_overlapping().and_then(|overfull| search::thin(search.problem, &overfull))
            else {
                continue;
            };
            let thinned = MixedLayout { spots };
            if self.area_of(thinned.kinds()) > self.area_of(fullest.kinds()) {
                fullest = thinned;
            }
            if self.area_of(fullest.kinds()) * (1.0 + hope) < self.area_of(load.iter().copied()) {
                break;
            }
        }
        Err(fullest)
    }

    /// Adds as many of `more` as it can, in their order. That takes the effort's work over `divisor`.
    pub fn top_up(&mut self, layout: MixedLayout, more: &Load, effort: Effort, divisor: u64) -> MixedLayout {
        let load: Vec<u16> = layout.kinds().chain(more.iter().copied()).collect();
        let seed = self.next_seed();
        let work = TableWork::of(effort);
        let mut search = Search::new(self.problem(&load), 0, seed);
        search.offer(layout.spots);
        search.run(&self.pools, work.per_task, work.total / divisor);
        MixedLayout { spots: search.best }
    }

    /// The same parts in a small circle around the table's centre.
    pub fn gathered(&mut self, layout: MixedLayout) -> MixedLayout {
        let load: Vec<u16> = layout.kinds().collect();
        let spots = self.fit_in_smaller_circle(&load).unwrap_or(layout.spots);
        MixedLayout { spots: self.centred(spots) }
    }

    /// `None` if the load needs about the whole table.
    fn fit_in_smaller_circle(&mut self, load: &Load) -> Option<Vec<Spot>> {
        /// The shares of the circle that the parts are to cover, in turn: from what a short search can just reach
        /// to what any shapes can.
        const FILLS: [f64; 6] = [0.78, 0.74, 0.69, 0.62, 0.53, 0.42];
        /// The circle must leave the widest part some play.
        const PLAY_FACTOR: f64 = 1.02;
        /// A circle that is smaller by less than this share of the radius is not worth a search.
        const LEAST_SHRINKING: f64 = 0.01;
        /// This step gains no table, so each try gets a small share of a quick search, but enough for a few relaxations.
        const WORK: u64 = TableWork::QUICK.total / 16;
        const LEAST_WORK_PER_PART: u64 = 4000;

        let area = self.area_of(load.iter().copied());
        let usable_radius = self.kinds.of(0).shape.usable_radius;
        let grown_radius = usable_radius + self.table.spacing_mm() / 2.0;
        let widest = load.iter().map(|&kind| self.kinds.of(kind).shape.radius).fold(0.0, f64::max);
        self.find_lattices(load);
        for fill in FILLS {
            let share_of_radius = (area / fill / bound::capacity(self.table)).sqrt();
            let inset = (grown_radius * (1.0 - share_of_radius)).min(usable_radius - PLAY_FACTOR * widest);
            if inset < LEAST_SHRINKING * grown_radius {
                break;
            }
            let seed = self.next_seed();
            let mut search = Search::new(Problem { inset: inset as f32, ..self.problem(load) }, load.len(), seed);
            search.run(&self.pools, TableWork::QUICK.per_task, WORK.max(LEAST_WORK_PER_PART * load.len() as u64));
            if search.best.len() == load.len() {
                return Some(search.best);
            }
        }
        None
    }

    /// With their enclosing circle around the table's centre, if that circle is clearly smaller than the table.
    fn centred(&self, spots: Vec<Spot>) -> Vec<Spot> {
        const CLEARLY_MM: f64 = 0.01;
        let mut corners = Vec::new();
        for spot in &spots {
            corners.extend(
                self.kinds.of(spot.kind).shape.hull.iter().map(|corner| spot.at + corner.negated_if(spot.turned)),
            );
        }
        let circle = Circle::around(&enclosing::convex_hull(&corners));
        if circle.radius >= self.kinds.of(0).shape.usable_radius - CLEARLY_MM {
            return spots;
        }
        spots.into_iter().map(|spot| spot.moved_by(-circle.centre)).collect()
    }

    /// Spends the room that is left on the smallest gap.
    pub fn widened(&self, layout: MixedLayout) -> MixedLayout {
        /// This step gains no part, and is done for every table of a plan.
        const WORK: u64 = TableWork::QUICK.total / 50;
        let widened = search::widen(Problem::as_many_as_fit(&self.kinds, self.control), &layout.spots, WORK);
        widened.map_or(layout, |spots| MixedLayout { spots })
    }

    /// In reading order, and with this nester's own numbers for the kinds.
    pub fn placements(&self, layout: &MixedLayout) -> Vec<Placement> {
        let exact = layout.spots.iter().map(|&spot| self.kinds.of(spot.kind).shape.placement(spot));
        let rounded = exact.map(|placement| Placement { offset_mm: finish::rounded(placement.offset_mm), ..placement });
        finish::in_reading_order(&self.preforms, self.table.spacing_mm(), rounded.collect())
    }
}

/// The frame is that of the kind which takes the most room.
fn shared_frame(demands: &[Demand<'_>], effort: Effort) -> SharedFrame {
    let main = demands.iter().max_by(|a, b| a.total_area().total_cmp(&b.total_area()));
    let axis = main.map_or(Point::X_AXIS, |Demand { preform, .. }| {
        enclosing::box_direction(&enclosing::convex_hull(&preform.outline().flattened(preform.tolerance, Side::Right)))
    });
    let area: f64 = demands.iter().map(Demand::total_area).sum();
    let parts: f64 = demands.iter().map(|demand| demand.quantity as f64).sum();
    SharedFrame {
        axis,
        deviation: demands.iter().map(|demand| demand.preform.deviation).fold(0.0, f64::max),
        size: (area / parts).sqrt(),
        detail: detail_for(demands.len(), effort),
    }
}

/// The fields of many kinds take long to build, so they get less detail. Each step keeps the building to about the
/// time of a quick search, and a higher effort can afford more in proportion.
fn detail_for(kinds: usize, effort: Effort) -> Detail {
    /// Beyond this many pairs, memory decides and not time.
    const MOST_DETAILED_PAIRS: usize = 3000;
    let pairs = kinds.pow(2);
    let pairs_per_quick_search = if pairs > MOST_DETAILED_PAIRS {
        pairs
    } else {
        pairs * TableWork::QUICK.total as usize / TableWork::of(effort).total as usize
    };
    match pairs_per_quick_search {
        0..=9 => Detail::FINE,
        10..=36 => Detail { corners: 96, convolution: 400.0, tolerance_mm: 0.08, grid: Grid::quickest(5000.0) },
        37..=200 => Detail { corners: 48, convolution: 200.0, tolerance_mm: 0.25, grid: Grid::quickest(1500.0) },
        _ => Detail { corners: 32, convolution: 120.0, tolerance_mm: 0.4, grid: Grid::smallest(700.0) },
    }
}
