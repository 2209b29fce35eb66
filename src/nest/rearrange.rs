//! Nests a table's parts anew together with further ones. Parts that were drawn together in the middle of a table leave
//! only a ring around them, which holds fewer than the same room would in one piece.

use super::auto::SingleRequest;
use super::control::Control;
use super::fill::work_for_several;
use super::frame::Demand;
use super::load::{Load, Supply, Worth};
use super::mixed::{Goal, MixedNester, Request};
use super::options::{NestOptions, Strategy};
use super::shape::SearchShape;
use super::site::Site;
use super::solve::proposals;
use super::{bound, finish};
use crate::model::counts_by_kind;
use crate::{Kind, Layout, Placement, Preform};

/// A part of the wanted kind is worth its area. Any other is worth so many times its own area or that one, whichever is
/// larger, so that the search never gains by dropping it.
const WORTH_OF_STAYING: f64 = 3.0;

/// The search aims at first at covering this much more of the table.
const EXPECTED_GAIN: f64 = 0.04;

pub(crate) struct Rearranger<'a> {
    /// The table with its areas to keep out of, and without the parts.
    pub site: &'a Site,
    pub options: &'a NestOptions,
    pub control: &'a Control<'a>,
}

impl Rearranger<'_> {
    /// A layout with all parts of `layout`, wherever they then lie, and with up to `most` more extras of `kind`. `None`
    /// if the search finds none with more.
    pub fn with_more_extras(&self, layout: &Layout, kind: &Kind, most: usize) -> Option<Layout> {
        let mut kinds = layout.kinds().to_vec();
        let growing = kinds.binary_search_by_key(&kind.item, |known| known.item).unwrap_or_else(|position| {
            kinds.insert(position, kind.clone());
            position
        });
        let among_kinds = |placement: &Placement| {
            let item = layout.kinds()[placement.kind].item;
            Placement { kind: kinds.partition_point(|known| known.item < item), ..*placement }
        };
        let present: Vec<Placement> = layout.placements().iter().map(among_kinds).collect();
        let found = match &kinds[..] {
            [only] => self.one_kind(&only.preform, present.len().saturating_add(most))?,
            _ if self.options.strategy == Strategy::Auto => self.several_kinds(&kinds, &present, growing, most)?,
            _ => return None,
        };
        let placements = with_extras_marked(found, &present, kinds.len())?;
        let rearranged = Layout::check_kinds(kinds, layout.table(), layout.keep_out(), placements);
        debug_assert!(rearranged.is_ok(), "the search proposed: {rearranged:?}");
        rearranged.ok()
    }

    fn one_kind(&self, preform: &Preform, most: usize) -> Option<Vec<Placement>> {
        let &Self { site, options, control } = self;
        let grown_area = bound::grown_area(preform, &site.table);
        let enough = most.min(bound::most_parts(grown_area, site.capacity));
        let request = SingleRequest { preform, site, options, control, enough, share_of_work: 1.0 };
        let best = proposals(&request, SearchShape::new(preform, site, None), grown_area).layouts.into_iter().next()?;
        let mut placements = finish::in_reading_order(&[preform], site.table.spacing_mm(), best);
        placements.truncate(enough);
        Some(placements)
    }

    /// `growing` is the kind of which up to `most` more are wanted.
    fn several_kinds(
        &self,
        kinds: &[Kind],
        present: &[Placement],
        growing: usize,
        most: usize,
    ) -> Option<Vec<Placement>> {
        let counts = counts_by_kind(present, kinds.len());
        let demand = |(kind, &count): (usize, &usize)| {
            let preform = &*kinds[kind].preform;
            Demand { preform, grown_area: bound::grown_area(preform, &self.site.table), quantity: count.max(1) }
        };
        let demands: Vec<Demand<'_>> = counts.iter().enumerate().map(demand).collect();
        let (mut nester, mixable) = MixedNester::with_detail_of(
            self.options.effort,
            demands.clone(),
            self.site,
            self.options.seed,
            self.control,
        );
        if mixable.len() < demands.len() {
            return None;
        }
        let load = self.load(&demands, &counts, growing, most);
        let expected = load.supplies.iter().map(|supply| supply.worth * supply.share as Worth).sum();
        let start = nester.adopt_placements(present.iter().copied());
        let work = work_for_several(self.options.effort);
        let filled =
            nester.fill(&Request { load, starts: vec![start], goal: Goal::MostWorth { expected }, work, seed: 0 });
        Some(nester.placements(&nester.widened(&filled.layout)))
    }

    /// The `counts` that are on the table, and up to `most` more of the `growing` kind. Its shares are the first aim.
    fn load(&self, demands: &[Demand<'_>], counts: &[usize], growing: usize, most: usize) -> Load {
        let area = demands[growing].grown_area;
        let staying = |(demand, &count): (&Demand<'_>, &usize)| Supply {
            worth: (WORTH_OF_STAYING * demand.grown_area.max(area)) as Worth,
            most: count,
            share: count,
        };
        let mut supplies: Vec<Supply> = demands.iter().zip(counts).map(staying).collect();
        let expected_more = ((EXPECTED_GAIN * self.site.capacity / area) as usize).clamp(1, most);
        supplies[growing] = Supply {
            worth: area.ceil() as Worth,
            most: counts[growing] + most.min(bound::most_parts(area, self.site.capacity)),
            share: counts[growing] + expected_more,
        };
        Load { supplies }
    }
}

/// Of each kind, as many of the `found` parts count as ordered as of the `present` ones, and the rest are extras. `None`
/// unless they are more in all, and no fewer of any kind.
fn with_extras_marked(mut found: Vec<Placement>, present: &[Placement], kinds: usize) -> Option<Vec<Placement>> {
    let ordered = counts_by_kind(present.iter().filter(|placement| !placement.is_extra), kinds);
    let mut seen = vec![0; kinds];
    for placement in &mut found {
        placement.is_extra = seen[placement.kind] >= ordered[placement.kind];
        seen[placement.kind] += 1;
    }
    let has_lost_none = seen.iter().zip(counts_by_kind(present, kinds)).all(|(&now, before)| now >= before);
    (has_lost_none && found.len() > present.len()).then_some(found)
}
