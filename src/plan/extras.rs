//! Parts beyond the ordered quantities. They fill the room that is left on tables which are laid anyway, so they are
//! added once the plan is complete, and never cost a table or a layout.

use std::sync::Arc;

use super::context::PlanContext;
use super::item::Item;
use super::outcome::PlannedTable;
use crate::nest::{Filler, Rearranger, Wanted};
use crate::{Kind, Layout};

/// Of the work that the effort gives to a whole table. Each row is tried on each layout, and most of those have only a
/// few gaps.
const SHARE_OF_WORK: f64 = 0.3;

/// Once so many rows have found no more room on a table, only smaller parts than all of those are tried on it.
const MOST_MISSES: usize = 8;

/// Nesting a table anew takes a whole search, so a plan does that only so often.
const MOST_REARRANGEMENTS: usize = 3;

/// Each of `items` is tried on each of `tables`, from the first item down.
pub(super) fn add_extras(context: &PlanContext<'_>, items: &[Item], sets: usize, tables: &mut [PlannedTable]) {
    let &PlanContext { site, options, control, .. } = context;
    let filler = Filler { options, control, share_of_work: SHARE_OF_WORK };
    let rearranger = Rearranger { site, options, control };
    let mut rearrangements = 0;
    // By table: the area of each part that has run out of room there.
    let mut misses: Vec<Vec<f64>> = vec![Vec::new(); tables.len()];
    for (number, item) in items.iter().enumerate() {
        let mut allowed = item.most_extras(sets);
        let area = item.preform.outline().signed_area();
        let kind = Kind { preform: Arc::clone(&item.preform), item: number, name: Some(item.name.clone()) };
        let shared: Vec<usize> = (0..tables.len())
            .filter(|&table| may_share(item, &tables[table].layout, items, options.mix_layups))
            .collect();
        let utilisation = |&table: &usize| tables[table].layout.utilisation();
        let emptiest = shared.iter().copied().min_by(|a, b| utilisation(a).total_cmp(&utilisation(b)));
        for index in shared {
            let PlannedTable { layout, repeat } = &mut tables[index];
            let misses = &mut misses[index];
            let most = allowed / *repeat;
            let is_hopeless = misses.len() >= MOST_MISSES && misses.iter().any(|&missed| missed <= area);
            if most == 0 || is_hopeless {
                continue;
            }
            if control.should_stop() {
                return;
            }
            let count_before = layout.count();
            let wanted = Wanted { kind: kind.clone(), most, is_extra: true };
            *layout = filler.fill(layout, std::slice::from_ref(&wanted));
            let missing = most - (layout.count() - count_before);
            if missing > 0 && Some(index) == emptiest && rearrangements < MOST_REARRANGEMENTS {
                rearrangements += 1;
                if let Some(fuller) = rearranger.with_more_extras(layout, &kind, missing) {
                    *layout = fuller;
                }
            }
            let added = layout.count() - count_before;
            if added < most {
                misses.push(area);
            }
            allowed -= added * *repeat;
        }
    }
}

fn may_share(item: &Item, layout: &Layout, items: &[Item], mix_layups: bool) -> bool {
    item.may_join(layout.kinds().iter().map(|kind| items[kind.item].layup.as_ref()), mix_layups)
}
