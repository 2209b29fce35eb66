//! Adds parts to a layout whose own parts stay where they are. Those are obstacles, and the search is the usual one.

use super::auto::SingleRequest;
use super::control::Control;
use super::frame::Demand;
use super::load::{Load, Supply, Worth};
use super::mixed::{Goal, MixedNester, Request};
use super::options::{Effort, NestOptions, Strategy};
use super::regular_gaps::Regularity;
use super::shape::SearchShape;
use super::site::Site;
use super::solve::proposals;
use super::{bound, finish};
use crate::{Error, Kind, Layout, Placement, Preform, Table};

/// So many kinds are chosen among in one search. Their fields grow with the square of their number.
const MOST_KINDS_AT_ONCE: usize = 24;

/// The share of the room in the gaps that a search for several kinds aims at first.
const EXPECTED_SHARE_OF_ROOM: f64 = 0.7;

/// A kind of part to add.
#[derive(Clone)]
pub(crate) struct Wanted {
    /// It joins the layout's kind of the same item, if there is one.
    pub kind: Kind,
    pub most: usize,
    pub is_extra: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Filler<'a> {
    pub options: &'a NestOptions,
    pub control: &'a Control<'a>,
    /// Of the work that the effort gives to a whole table.
    pub share_of_work: f64,
}

/// One of the wanted kinds, with what is known of it.
struct Candidate<'a> {
    wanted: &'a Wanted,
    grown_area: f64,
}

impl<'a> Candidate<'a> {
    fn new(wanted: &'a Wanted, table: &Table) -> Self {
        Self { wanted, grown_area: bound::grown_area(&wanted.kind.preform, table) }
    }

    fn preform(&self) -> &Preform {
        &self.wanted.kind.preform
    }

    /// No more are wanted, or could fit by their area.
    fn most_on(&self, site: &Site) -> usize {
        self.wanted.most.min(bound::most_parts(self.grown_area, site.capacity))
    }

    fn demand_on(&self, site: &Site) -> Demand<'_> {
        Demand { preform: self.preform(), grown_area: self.grown_area, quantity: self.most_on(site) }
    }
}

impl Filler<'_> {
    /// `layout`, and after its parts as many of the `wanted` ones as fit. Among several kinds, it looks for those that
    /// cover the most of the table.
    pub fn fill(&self, layout: &Layout, wanted: &[Wanted]) -> Layout {
        let searched = self.search(layout, wanted);
        let continued = with_regular_gaps_closed(layout, layout, wanted);
        if continued.count() == layout.count() {
            return searched;
        }
        let searched = with_regular_gaps_closed(layout, &searched, wanted);
        if continued.utilisation() > searched.utilisation() { continued } else { searched }
    }

    fn search(&self, layout: &Layout, wanted: &[Wanted]) -> Layout {
        let wanted = wanted.iter().filter(|wanted| wanted.most > 0);
        let mut candidates: Vec<Candidate<'_>> = wanted.map(|wanted| Candidate::new(wanted, layout.table())).collect();
        candidates.sort_by(|a, b| b.grown_area.total_cmp(&a.grown_area));
        // Only `auto` mixes kinds. The other strategies take one after the other, the largest first.
        let at_once = if self.options.strategy == Strategy::Auto { MOST_KINDS_AT_ONCE } else { 1 };
        let share_of_work = self.share_of_work / candidates.len().div_ceil(at_once).max(1) as f64;
        let filler = Self { share_of_work, ..*self };
        let mut layout = layout.clone();
        for (index, batch) in candidates.chunks(at_once).enumerate() {
            if index > 0 && self.control.should_stop() {
                break;
            }
            layout = filler.fill_batch(layout, batch);
        }
        layout
    }

    fn fill_batch(&self, layout: Layout, batch: &[Candidate<'_>]) -> Layout {
        let site = Site::beside(&layout);
        let batch: Vec<&Candidate<'_>> = batch.iter().filter(|candidate| candidate.most_on(&site) > 0).collect();
        let proposals = match batch[..] {
            [] => Vec::new(),
            [only] => self.proposals_for_one(&site, only),
            _ => vec![self.proposal_for_several(&site, &batch)],
        };
        let wanted: Vec<&Wanted> = batch.iter().map(|candidate| candidate.wanted).collect();
        with_first_legal(layout, &wanted, proposals)
    }

    /// The best first.
    fn proposals_for_one(&self, site: &Site, candidate: &Candidate<'_>) -> Vec<Vec<Placement>> {
        let &Self { options, control, share_of_work } = self;
        let preform = candidate.preform();
        let enough = candidate.most_on(site);
        let request = SingleRequest { preform, site, options, control, enough, share_of_work };
        let mut layouts = proposals(&request, SearchShape::new(preform, site, None), candidate.grown_area).layouts;
        // The highest parts go, so that the room which they leave is in one piece.
        let height = |placement: &Placement| placement.apply(preform.centroid_mm()).y;
        for placements in &mut layouts {
            placements.sort_by(|a, b| height(a).total_cmp(&height(b)));
            placements.truncate(enough);
        }
        layouts
    }

    /// The placements' kinds count among `batch`.
    fn proposal_for_several(&self, site: &Site, batch: &[&Candidate<'_>]) -> Vec<Placement> {
        let demands: Vec<Demand<'_>> = batch.iter().map(|candidate| candidate.demand_on(site)).collect();
        let (mut nester, with_room) =
            MixedNester::with_detail_of(self.options.effort, demands.clone(), site, self.options.seed, self.control);
        if let [only] = with_room[..] {
            let best = self.proposals_for_one(site, batch[only]).into_iter().next().unwrap_or_default();
            return best.into_iter().map(|placement| Placement { kind: only, ..placement }).collect();
        }
        if with_room.is_empty() {
            return Vec::new();
        }
        let request = self.request(&nester, with_room.iter().map(|&index| demands[index].quantity));
        let filled = nester.fill(&request);
        let in_batch = |placement: Placement| Placement { kind: with_room[placement.kind], ..placement };
        nester.placements(&nester.widened(&filled.layout)).into_iter().map(in_batch).collect()
    }

    /// `most` has a number for each of the nester's kinds.
    fn request(&self, nester: &MixedNester<'_>, most: impl Iterator<Item = usize>) -> Request {
        let mut supplies = Vec::new();
        let mut room: Worth = 0;
        for (kind, most) in (0..).zip(most) {
            let regions = nester.kinds.of(kind);
            let parts = regions.free.as_ref().map_or(0.0, |free| free.room_in_parts);
            let worth = nester.kinds.area(kind).ceil() as Worth;
            room = room.max((parts * worth as f64) as Worth);
            supplies.push(Supply { worth, most, share: most.min(parts.ceil() as usize).max(1) });
        }
        Request {
            starts: vec![nester.along_boundaries(&supplies.iter().map(|supply| supply.most).collect::<Vec<usize>>())],
            load: Load { supplies },
            goal: Goal::MostWorth { expected: (EXPECTED_SHARE_OF_ROOM * room as f64) as Worth },
            work: (self.share_of_work * work_for_several(self.options.effort) as f64) as u64,
            seed: 0,
        }
    }
}

/// For a whole table of several kinds. That takes about as long as the effort's search for a single kind.
pub(super) fn work_for_several(effort: Effort) -> u64 {
    match effort {
        Effort::Quick => 4_000_000,
        Effort::Standard => 80_000_000,
        Effort::Thorough | Effort::Unlimited => 1_600_000_000,
    }
}

/// `filled` has the parts of `original`, and perhaps some of the `wanted` ones already.
fn with_regular_gaps_closed(original: &Layout, filled: &Layout, wanted: &[Wanted]) -> Layout {
    let mut filled = filled.clone();
    for wanted in wanted {
        let item = wanted.kind.item;
        let Some(regularity) = Regularity::of(original, item) else { continue };
        let still_wanted = wanted.most - (filled.count_of_item(item) - original.count_of_item(item));
        let proposal = regularity.continued(&Site::beside(&filled), still_wanted);
        filled = with_first_legal(filled, &[wanted], vec![proposal]);
    }
    filled
}

/// Without a legal proposal, the layout stays as it is.
fn with_first_legal(layout: Layout, wanted: &[&Wanted], proposals: Vec<Vec<Placement>>) -> Layout {
    for proposal in proposals.into_iter().filter(|proposal| !proposal.is_empty()) {
        match with_added(&layout, wanted, proposal) {
            Ok(filled) => return filled,
            Err(error) => debug_assert!(false, "the search proposed: {error}"),
        }
    }
    layout
}

/// Puts the parts of `layout` and the `added` ones through the exact check. The kinds of those count among `wanted`.
fn with_added(layout: &Layout, wanted: &[&Wanted], added: Vec<Placement>) -> Result<Layout, Error> {
    let mut kinds = layout.kinds().to_vec();
    for placement in &added {
        let kind = &wanted[placement.kind].kind;
        if kinds.iter().all(|known| known.item != kind.item) {
            kinds.push(kind.clone());
        }
    }
    kinds.sort_by_key(|kind| kind.item);
    let index_of = |kind: &Kind| kinds.partition_point(|known| known.item < kind.item);
    let staying = |placement: &Placement| Placement { kind: index_of(&layout.kinds()[placement.kind]), ..*placement };
    let new = |placement: Placement| {
        let Wanted { kind, is_extra, .. } = wanted[placement.kind];
        Placement { kind: index_of(kind), is_extra: *is_extra, ..placement }
    };
    let preforms: Vec<&Preform> = wanted.iter().map(|wanted| &*wanted.kind.preform).collect();
    let added = finish::in_reading_order(&preforms, layout.table().spacing_mm(), added);
    let placements = layout.placements().iter().map(staying).chain(added.into_iter().map(new)).collect();
    Layout::check_after(layout.count(), kinds, layout.table(), layout.keep_out(), placements)
}
