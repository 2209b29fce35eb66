//! Tables of several kinds, by the same search that nests one. Here it is given a [`Load`] to choose from.

use rayon::prelude::*;

use super::control::Control;
use super::finish;
use super::frame::{Demand, detail_for, shared_frame};
use super::kinds::Kinds;
use super::lattice::{LatticeBudget, LatticePool};
use super::load::{Load, Supply, Worth};
use super::obstacles::ObstaclePolygons;
use super::options::Effort;
use super::regions::Regions;
use super::search::{self, FEWEST_IN_A_BAND, Problem, RoundSize, Search};
use super::shape::{Detail, SearchShape, SharedFrame};
use super::shelves::shelves;
use super::site::Site;
use super::spot::Spot;
use super::top_up::topped_up;
use crate::{Layout, Placement, Preform};

/// A table of more parts than this gains them too slowly one by one.
pub(crate) const MANY_PARTS: usize = 200;

/// A legal arrangement, as yet in the search's frame.
#[derive(Clone, Default)]
pub(crate) struct MixedLayout {
    pub(super) spots: Vec<Spot>,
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

    /// Without the parts beyond these counts. The highest go, so that the room they leave is in one piece.
    pub fn with_at_most(&self, counts: &[usize]) -> Self {
        let mut spots = self.spots.clone();
        spots.sort_by(|a, b| a.at.y.total_cmp(&b.at.y));
        let mut seen = vec![0; counts.len()];
        spots.retain(|spot| {
            let kind = usize::from(spot.kind);
            seen[kind] += 1;
            seen[kind] <= counts[kind]
        });
        Self { spots }
    }
}

/// One search for a table. Its result depends on nothing else, and so not on the searches before it.
pub(crate) struct Request {
    pub load: Load,
    /// Layouts to go on from. They must keep within the load.
    pub starts: Vec<MixedLayout>,
    pub goal: Goal,
    pub work: u64,
    pub seed: u64,
}

#[derive(Clone, Copy)]
pub(crate) enum Goal {
    /// Every part of the load. The search is given up once that is out of reach.
    WholeLoad,
    /// As much worth as will go. The search looks at `expected` first, which spares it climbing there part by part.
    MostWorth { expected: Worth },
}

/// What came of a [`Request`].
pub(crate) struct Filled {
    /// The one of most worth. It has at least one part.
    pub layout: MixedLayout,
    /// What the search took.
    pub work: u64,
}

/// Fills any number of tables with loads of the same kinds, whose regions and lattices it keeps.
pub(crate) struct MixedNester<'a> {
    /// By kind.
    demands: Vec<Demand<'a>>,
    frame: SharedFrame,
    /// By kind. Each is filled when a load first has enough of that kind.
    pub(super) pools: Vec<LatticePool>,
    pub(super) kinds: Kinds,
    pub(super) site: &'a Site,
    pub(super) control: &'a Control<'a>,
    pub(super) seed: u64,
}

impl<'a> MixedNester<'a> {
    /// Also returns, for each of its kinds, which of `demands` that is. A part that fills the table from side to
    /// side, or has no room among the obstacles, cannot be mixed and is left out.
    pub fn new(demands: Vec<Demand<'a>>, site: &'a Site, seed: u64, control: &'a Control<'a>) -> (Self, Vec<usize>) {
        Self::with_detail_of(Effort::Quick, demands, site, seed, control)
    }

    /// As [`Self::new`] and then [`Self::refine_for`], without the coarser regions first.
    pub fn with_detail_of(
        effort: Effort,
        demands: Vec<Demand<'a>>,
        site: &'a Site,
        seed: u64,
        control: &'a Control<'a>,
    ) -> (Self, Vec<usize>) {
        let frame = SharedFrame { detail: detail_for(demands.len(), effort), ..shared_frame(&demands) };
        let regions = regions_of(&demands, site, &frame, control);
        let mixable: Vec<usize> = (0..demands.len()).filter(|&demand| regions[demand].is_some()).collect();
        let nester = Self {
            demands: mixable.iter().map(|&demand| demands[demand]).collect(),
            frame,
            pools: mixable.iter().map(|_| LatticePool::default()).collect(),
            kinds: Kinds::several(regions.into_iter().flatten().collect(), frame.size),
            site,
            control,
            seed,
        };
        (nester, mixable)
    }

    /// A new nester has the detail that a quick search can afford. This gives it that of `effort`.
    pub fn refine_for(&mut self, effort: Effort) {
        let frame = SharedFrame { detail: detail_for(self.kind_count(), effort), ..self.frame };
        if frame.detail.grid.cells <= self.frame.detail.grid.cells {
            return;
        }
        let finer: Option<Vec<Regions>> =
            regions_of(&self.demands, self.site, &frame, self.control).into_iter().collect();
        // The coarse regions stay if rounding loses a finer one, or if the layouts so far would be read otherwise.
        let face_alike = |finer: &Vec<Regions>| {
            finer.iter().zip(&self.kinds.regions).all(|(fine, coarse)| fine.shape.faces_like(&coarse.shape))
        };
        if let Some(regions) = finer.filter(face_alike) {
            self.frame = frame;
            self.kinds = Kinds::several(regions, frame.size);
            self.pools.fill_with(LatticePool::default);
        }
    }

    pub fn kind_count(&self) -> usize {
        self.demands.len()
    }

    /// Just these parts, each worth its area.
    pub fn load_of(&self, counts: &[usize]) -> Load {
        let supply = |(kind, &count): (u16, &usize)| Supply {
            worth: self.kinds.area(kind).ceil() as Worth,
            most: count,
            share: count,
        };
        Load { supplies: (0..).zip(counts).map(supply).collect() }
    }

    /// A layout of one kind that was nested on its own.
    pub fn adopt(&self, kind: u16, layout: &Layout) -> MixedLayout {
        self.adopt_placements(layout.placements().iter().map(|&placement| Placement { kind: kind.into(), ..placement }))
    }

    /// Their kinds are this nester's.
    pub(super) fn adopt_placements(&self, placements: impl Iterator<Item = Placement>) -> MixedLayout {
        let spot = |placement: Placement| {
            let kind = placement.kind as u16;
            let shape = &self.kinds.of(kind).shape;
            // With its coarser polygons, this nester may have found room for the part only one way round.
            Some(shape.spot(&placement, kind)).filter(|spot| shape.may_turn || !spot.turned)
        };
        MixedLayout { spots: placements.filter_map(spot).collect() }
    }

    pub fn fill(&mut self, request: &Request) -> Filled {
        self.find_lattices_for(&request.expected_counts());
        self.search(request)
    }

    /// Side by side.
    pub fn fill_each(&mut self, requests: &[Request]) -> Vec<Filled> {
        for request in requests {
            self.find_lattices_for(&request.expected_counts());
        }
        requests.par_iter().with_max_len(1).map(|request| self.search(request)).collect()
    }

    /// Of the kinds that have enough of these `counts` for a band.
    pub(super) fn find_lattices_for(&mut self, counts: &[usize]) {
        self.pools.par_iter_mut().enumerate().for_each(|(kind, pool)| {
            if counts[kind] >= FEWEST_IN_A_BAND && pool.members.is_empty() && !self.control.should_stop() {
                pool.extend(&self.kinds.regions[kind], LatticeBudget::QUICK, self.seed, self.control);
            }
        });
    }

    fn search(&self, request: &Request) -> Filled {
        /// See [`Search::is_out_of_reach`]. Loads that fitted in trials stayed well below this.
        const GREATEST_STRAIN: f32 = 0.006;
        let load = &request.load;
        let work = request.allowed_work();
        let expected = request.expected_worth();
        let problem = Problem::new(&self.kinds, self.control, load);
        let mut search = Search::new(problem, expected, self.seed ^ request.seed);
        for start in &request.starts {
            search.go_on_from(start.spots.clone());
        }
        // Rectangles can do better in plain rows than the search expects, so the rows get a quarter more to choose from.
        search.fall_back_on(self.plain_layout(&load.counts_for(expected + expected / 4)));
        let size = RoundSize::for_mixed_table(work);
        match request.goal {
            Goal::WholeLoad => {
                while search.round(&self.pools, size, work) && !search.is_out_of_reach(work, GREATEST_STRAIN) {}
                search.settle_for_less();
            }
            Goal::MostWorth { .. } => {
                self.leap(&mut search, expected, size, work);
                search.settle_for_less();
                search.run(&self.pools, size, work);
            }
        }
        Filled { work: search.work, layout: MixedLayout { spots: search.best } }
    }

    /// Up to these `counts` of each kind, without a search. It has at least one part.
    fn plain_layout(&self, counts: &[usize]) -> Vec<Spot> {
        let mut spots = shelves(&self.kinds, counts);
        spots.retain(|&spot| self.is_clear_of_obstacles(spot));
        topped_up(&self.kinds, spots, counts)
    }

    /// Up to these `counts` of each kind, wherever they touch an obstacle or the margin.
    pub(super) fn along_boundaries(&self, counts: &[usize]) -> MixedLayout {
        MixedLayout { spots: topped_up(&self.kinds, Vec::new(), counts) }
    }

    pub(super) fn is_clear_of_obstacles(&self, spot: Spot) -> bool {
        !self.site.has_obstacles() || self.kinds.of(spot.kind).room(spot) >= 0.0
    }

    /// Tries for the `expected` worth at once. With [`MANY_PARTS`], each success is followed by a further leap.
    fn leap(&self, search: &mut Search<'_>, expected: Worth, size: RoundSize, work: u64) {
        /// Each leap gets the work over this.
        const WORK_DIVISOR: u64 = 4;
        /// A further leap adds the worth over this.
        const LEAP_DIVISOR: Worth = 30;
        let mut aim = expected;
        loop {
            let work_limit = (search.work + work / WORK_DIVISOR).min(work);
            while search.best_worth < aim && search.round(&self.pools, size, work_limit) {}
            if search.best_worth < aim || search.best.len() < MANY_PARTS || search.has_placed_all() {
                return;
            }
            aim = (search.best_worth + search.best_worth / LEAP_DIVISOR).min(search.problem.load.total_worth());
            search.aim_for(aim);
        }
    }

    /// Spends the room that is left on the smallest gap.
    pub fn widened(&self, layout: &MixedLayout) -> MixedLayout {
        /// This step gains no part, and is done for every table of a plan. It takes about two milliseconds.
        const WORK: u64 = 320_000;
        let load = self.load_of(&layout.counts(self.kind_count()));
        let widened = search::widen(Problem::new(&self.kinds, self.control, &load), &layout.spots, WORK);
        MixedLayout { spots: widened.unwrap_or_else(|| layout.spots.clone()) }
    }

    /// In reading order, and with this nester's own numbers for the kinds.
    pub fn placements(&self, layout: &MixedLayout) -> Vec<Placement> {
        let exact = layout.spots.iter().map(|&spot| self.kinds.of(spot.kind).shape.placement(spot));
        let rounded = exact.map(|placement| Placement { offset_mm: placement.offset_mm.as_written(), ..placement });
        let preforms: Vec<&Preform> = self.demands.iter().map(|demand| demand.preform).collect();
        finish::in_reading_order(&preforms, self.site.table.spacing_mm(), rounded.collect())
    }
}

fn regions_of(demands: &[Demand<'_>], site: &Site, frame: &SharedFrame, control: &Control<'_>) -> Vec<Option<Regions>> {
    let obstacles = ObstaclePolygons::new(site, frame.detail);
    let of_one = |demand: &Demand<'_>| {
        let detail = if control.should_stop() { Detail::HURRIED } else { frame.detail };
        let frame = SharedFrame { detail, ..*frame };
        Regions::new(SearchShape::new(demand.preform, site, Some(&frame)), demand.grown_area, Some(&frame), &obstacles)
    };
    demands.par_iter().map(of_one).collect()
}

impl Request {
    /// Its `work`, or more for a table of hundreds of parts, where a few relaxations would use that up.
    fn allowed_work(&self) -> u64 {
        const WORK_PER_PART: u64 = 12_000;
        const MOST_ALLOWED: u64 = 24_000_000;
        let parts: usize = self.expected_counts().iter().sum();
        let wanted = if parts > MANY_PARTS { (WORK_PER_PART * parts as u64).min(MOST_ALLOWED) } else { 0 };
        self.work.max(wanted)
    }

    fn expected_counts(&self) -> Vec<usize> {
        self.load.counts_for(self.expected_worth())
    }

    fn expected_worth(&self) -> Worth {
        match self.goal {
            Goal::WholeLoad => self.load.total_worth(),
            Goal::MostWorth { expected } => expected.clamp(1, self.load.total_worth()),
        }
    }
}
