//! Plans kinds that may share tables although their layups differ.
//!
//! Every ply of a table takes the machine's time, and a mixed table has more plies than either of its layups. So the
//! full tables of each layup stay as they are, and only the rests are mixed, with those that are most like them. All
//! kinds together are tried too, since small parts of one layup may fill the gaps between large ones of another.

use std::cmp::Ordering;

use super::context::{MOST_KINDS_MIXED, OrderLine, PlanContext};
use super::group::plan_group;
use super::likeness::{Chain, LIKELY_FILL, Rest};
use super::outcome::PlannedTable;
use super::stages::stages;
use super::trials::{Trial, Trials};
use crate::{Error, Layup, Strategy};

/// In the order in which the layups first appear.
pub(super) fn by_layup<'l, 'a>(lines: impl IntoIterator<Item = &'l OrderLine<'a>>) -> Vec<Vec<&'l OrderLine<'a>>> {
    let mut layups: Vec<(&Option<Layup>, Vec<&OrderLine<'a>>)> = Vec::new();
    for line in lines {
        let key = &line.item.layup;
        match layups.iter_mut().find(|(known, _)| *known == key) {
            Some((_, members)) => members.push(line),
            None => layups.push((key, vec![line])),
        }
    }
    layups.into_iter().map(|(_, members)| members).collect()
}

/// It never takes more tables than planning each layup apart. The progress moves on by `share`.
pub(super) fn plan_layups<'a>(
    context: &mut PlanContext<'a>,
    lines: &[&OrderLine<'a>],
    share: f64,
) -> Result<Vec<PlannedTable>, Error> {
    let layups = by_layup(lines.iter().copied());
    if layups.len() == 1 || context.options.strategy != Strategy::Auto {
        return plan_group(context, lines, share);
    }
    let mut plans: Vec<Trial> = Vec::new();
    let mut trials = Trials::new(*context, lines, share);
    // As with one layup, a higher effort first does all that the lower ones do.
    for stage in stages(context.options.effort) {
        trials.effort = stage.effort;
        let mut division = Division::new(&layups, &mut trials)?;
        plans.push(division.with_like_rests_together(&mut trials)?);
        if !division.full_tables.is_empty() && !trials.should_stop() {
            plans.push(trials.plan(lines)?);
        }
        let tables = cheapest(&plans).map_or(0, Trial::tables);
        if tables == 1 || trials.should_stop() {
            break;
        }
        if tables > division.fewest_tables_apart() {
            let apart = division.apart(&mut trials)?;
            plans.retain(|plan| plan.tables() <= apart.tables());
            plans.push(apart);
        }
    }
    context.share_planned += share;
    context.parts_planned += lines.iter().map(|line| line.quantity).sum::<usize>();
    Ok(cheapest(&plans).map(|plan| plan.layouts.clone()).unwrap_or_default())
}

/// Of equals, the first.
fn cheapest(plans: &[Trial]) -> Option<&Trial> {
    plans.iter().min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// The order, as the full tables of each layup and the rests that those leave.
struct Division<'a> {
    full_tables: Vec<PlannedTable>,
    /// The rests. Comparing them takes time with the square of their number, so each chain holds only so many.
    chains: Vec<Chain<'a>>,
}

impl<'a> Division<'a> {
    fn new(layups: &[Vec<&OrderLine<'a>>], trials: &mut Trials<'a>) -> Result<Self, Error> {
        let mut full_tables = Vec::new();
        let mut rests = Vec::new();
        for lines in layups {
            if trials.fill_of(lines) <= LIKELY_FILL {
                rests.push(Rest::of_lines(lines, trials));
                continue;
            }
            let mut tables = trials.plan(lines)?.layouts;
            rests.extend(tables.pop_if(|last| last.repeat == 1).map(|last| Rest::of_table(last, lines, trials)));
            full_tables.extend(tables);
        }
        // Layups that begin alike then come into one chain.
        rests.sort_by(|a, b| a.angles.partial_cmp(&b.angles).unwrap_or(Ordering::Equal));
        let mut chains = Vec::new();
        while !rests.is_empty() {
            chains.push(Chain::new(rests.drain(..rests.len().min(MOST_KINDS_MIXED)).collect()));
        }
        Ok(Self { full_tables, chains })
    }

    fn with_like_rests_together(&mut self, trials: &mut Trials<'a>) -> Result<Trial, Error> {
        let mut layouts = self.full_tables.clone();
        for chain in &mut self.chains {
            layouts.extend(chain.cheapest_tables(trials)?);
        }
        Ok(trials.assess(layouts))
    }

    /// Each rest needs a table at least.
    fn fewest_tables_apart(&self) -> usize {
        let full_tables: usize = self.full_tables.iter().map(PlannedTable::repeat).sum();
        full_tables + self.chains.iter().map(Chain::len).sum::<usize>()
    }

    fn apart(&mut self, trials: &mut Trials<'a>) -> Result<Trial, Error> {
        let mut layouts = self.full_tables.clone();
        for chain in &mut self.chains {
            layouts.extend(chain.tables_apart(trials)?);
        }
        Ok(trials.assess(layouts))
    }
}
