//! Divides an order among tables of several kinds.
//!
//! A pass aims at a number of tables. It takes a load that can be repeated as often as possible, fills a
//! table with it, and goes on with what is left. The first pass is quick, so that there always is a plan;
//! later ones aim at a table fewer, or at a single layout, with more effort, while that looks within reach.

use super::workshop::Workshop;
use crate::Effort;
use crate::nest::{self, MixedLayout, MixedNester};

/// Fills are shares of the table that parts cover with their clearance. The first is tried for as long
/// as nothing is known, and the second is never.
const HOPEFUL_FILL: f64 = 0.9;
pub(super) const UTMOST_FILL: f64 = 0.97;

/// Nearly any load reaches this.
const EASY_FILL: f64 = 0.68;

/// The share by which a long search may beat a first look, for each effort.
pub(super) fn hope(effort: Effort) -> f64 {
    match effort {
        Effort::Quick => 0.1,
        Effort::Standard => 0.12,
        Effort::Thorough | Effort::Unlimited => 0.14,
    }
}

/// Each mix with its number of repeats.
#[derive(Clone)]
pub(super) struct Draft(pub Vec<(MixedLayout, usize)>);

impl Draft {
    pub fn tables(&self) -> usize {
        self.0.iter().map(|(_, repeat)| repeat).sum()
    }
}

pub(super) struct Divider<'d, 'a> {
    workshop: &'d Workshop<'a>,
    mixer: &'d mut MixedNester<'a>,
    /// Of each kind, as a share of the table.
    pub fills: Vec<f64>,
    /// The fullest that a table has been made when it would take no more.
    saturation: Option<f64>,
}

impl<'d, 'a> Divider<'d, 'a> {
    pub fn new(workshop: &'d Workshop<'a>, mixer: &'d mut MixedNester<'a>, kinds: usize) -> Self {
        let fills = (0..kinds as u16).map(|kind| mixer.area(kind) / nest::capacity(workshop.table)).collect();
        Self { workshop, mixer, fills, saturation: None }
    }

    fn fill_of(&self, counts: &[usize]) -> f64 {
        counts.iter().zip(&self.fills).map(|(&count, fill)| count as f64 * fill).sum()
    }

    /// The best plan that it finds. Passes after the first are made only for fewer than `to_beat` tables.
    pub fn divide(&mut self, quantities: &[usize], to_beat: usize) -> Draft {
        let (total, options) = (self.fill_of(quantities), self.workshop.options);
        let first_aim = if total <= UTMOST_FILL { 1 } else { (total / HOPEFUL_FILL).ceil() as usize };
        let mut best = self.pass(quantities, first_aim, Effort::Quick, None).unwrap_or(Draft(Vec::new()));
        let efforts = Effort::ALL
            .iter()
            .copied()
            .take(1 + Effort::ALL.iter().take_while(|&&effort| effort != options.effort).count());
        for effort in efforts {
            let mut tried = if effort == Effort::Quick { first_aim } else { 0 };
            loop {
                let aim = best.tables().min(to_beat).saturating_sub(1);
                if aim == 0 || aim == tried || !self.is_in_reach(total / aim as f64, effort) {
                    break;
                }
                tried = aim;
                let Some(better) = self.pass(quantities, aim, effort, Some(aim)) else { break };
                best = better;
            }
            let tables = best.tables();
            if best.0.len() > 1
                && tables <= to_beat
                && quantities.iter().all(|quantity| quantity % tables == 0)
                && tables != tried
            {
                let each: Vec<usize> = quantities.iter().map(|quantity| quantity / tables).collect();
                if let Ok(mix) = self.mixer.fit(&spread(&each, &self.fills, f64::MAX), effort, hope(effort)) {
                    best = Draft(vec![(mix, tables)]);
                }
            }
        }
        best
    }

    fn is_in_reach(&self, fill: f64, effort: Effort) -> bool {
        let utmost = self.saturation.map_or(UTMOST_FILL, |fill| (fill * (1.0 + hope(effort))).min(UTMOST_FILL));
        fill <= utmost && !self.workshop.control.should_stop()
    }

    /// `None` once it is clear that it would take over `most` tables.
    fn pass(&mut self, quantities: &[usize], aim: usize, effort: Effort, most: Option<usize>) -> Option<Draft> {
        let (mut left, mut draft) = (quantities.to_vec(), Draft(Vec::new()));
        // The fill that this pass can expect of a table.
        let mut reach: Option<f64> = None;
        while left.iter().any(|&count| count > 0) {
            let (remaining, planned) = (self.fill_of(&left), aim.saturating_sub(draft.tables()));
            let utmost = reach.map_or(UTMOST_FILL, |reach| 1.03 * reach);
            let tables =
                if remaining <= utmost * planned as f64 { planned } else { (remaining / utmost).ceil() as usize };
            if most.is_some_and(|most| draft.tables() + tables > most) {
                return None;
            }
            let (mix, is_full) =
                self.next_table(&left, tables.max(1), reach.or(self.saturation), effort, most.is_some())?;
            let counts = mix.counts(left.len());
            let repeat = take(&mut left, &counts, usize::MAX);
            if is_full {
                let fill = self.fill_of(&counts);
                reach = Some(reach.map_or(fill, |reach| reach.max(fill)));
                self.saturation = Some(self.saturation.map_or(fill, |known| known.max(fill)));
            }
            draft.0.push((mix, repeat));
            let placed = quantities.iter().sum::<usize>() - left.iter().sum::<usize>();
            self.workshop.report(placed, 1.0 - self.fill_of(&left) / self.fill_of(quantities));
        }
        Some(draft)
    }

    /// The next layout, given that `tables` should hold all that is `left`, and whether it would take no
    /// more. `None` if it `must_succeed` as the last, and does not.
    fn next_table(
        &mut self,
        left: &[usize],
        tables: usize,
        known: Option<f64>,
        effort: Effort,
        must_succeed: bool,
    ) -> Option<(MixedLayout, bool)> {
        let remaining = self.fill_of(left);
        let average = remaining / tables as f64;
        let share = |repeat: usize| left.iter().map(|count| count / repeat).collect::<Vec<usize>>();
        let is_even = left.iter().all(|count| count % tables == 0);
        let ceiling = known.map_or(HOPEFUL_FILL, |known| 1.06 * known).max(average);
        // Enough to leave the tables after it an easy load, or else as much as will go.
        let wanted = |repeat: usize| {
            ((remaining - EASY_FILL * (tables - repeat) as f64) / repeat as f64).clamp(average, ceiling)
        };
        let repeat = match is_even {
            true => tables,
            false => largest(tables - 1, |repeat| self.fill_of(&share(repeat)) >= wanted(repeat).min(1.02 * average)),
        };
        let pool = share(repeat);
        let load = spread(&pool, &self.fills, if is_even { f64::MAX } else { wanted(repeat) });
        let mix = match self.mixer.fit(&load, effort, if is_even { hope(effort) } else { 0.0 }) {
            Ok(mix) => return Some((mix, false)),
            Err(_) if must_succeed && tables == 1 => return None,
            Err(mix) => mix,
        };
        let more = self.what_may_follow(&pool, &mix);
        Some((self.mixer.top_up(mix, &more, effort, if is_even { 8 } else { 2 }), true))
    }

    /// Parts of `pool` to add to `mix`, one by one: the smaller half first, since a large one would end it at once.
    fn what_may_follow(&self, pool: &[usize], mix: &MixedLayout) -> Vec<u16> {
        let mut rest = pool.to_vec();
        mix.kinds().for_each(|kind| rest[usize::from(kind)] -= 1);
        let mut more = spread(&rest, &self.fills, 0.3);
        let mut sizes: Vec<f64> = more.iter().map(|&kind| self.fills[usize::from(kind)]).collect();
        sizes.sort_by(f64::total_cmp);
        let small = sizes.get(sizes.len() / 3).map_or(0.0, |size| size.max(0.012));
        more.sort_by_key(|&kind| self.fills[usize::from(kind)] > small);
        more
    }
}

/// The largest number up to `most` for which `holds`, or else 1. It must hold for all below any such.
fn largest(most: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (1, most.max(1));
    while low < high {
        let middle = (low + high).div_ceil(2);
        if holds(middle) { low = middle } else { high = middle - 1 }
    }
    low
}

/// Parts from `counts` until they reach `fill`, with the kinds in proportion. Large parts go a little
/// earlier than is their share, so that small ones are left to fill gaps.
pub(super) fn spread(counts: &[usize], fills: &[f64], fill: f64) -> Vec<u16> {
    let mut by_size: Vec<usize> = (0..counts.len()).collect();
    by_size.sort_by(|&a, &b| fills[b].total_cmp(&fills[a]));
    let (mut taken, mut load, mut reached) = (vec![0; counts.len()], Vec::new(), 0.0);
    while reached < fill {
        let turn = |rank: usize| {
            (taken[by_size[rank]] as f64 + 0.3 + 0.4 * rank as f64 / counts.len() as f64) / counts[by_size[rank]] as f64
        };
        let open = (0..counts.len()).filter(|&rank| taken[by_size[rank]] < counts[by_size[rank]]);
        let Some(kind) = open.min_by(|&a, &b| turn(a).total_cmp(&turn(b))).map(|rank| by_size[rank]) else { break };
        taken[kind] += 1;
        reached += fills[kind];
        load.push(kind as u16);
    }
    load
}

/// Takes `each` from `left` as often as it goes, up to `most` times, and says how often.
pub(super) fn take(left: &mut [usize], each: &[usize], most: usize) -> usize {
    let times = left.iter().zip(each).filter_map(|(left, &count)| left.checked_div(count)).fold(most, usize::min);
    for (left, count) in left.iter_mut().zip(each) {
        *left -= times * count;
    }
    times
}
