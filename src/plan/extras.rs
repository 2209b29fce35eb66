//! Parts beyond the ordered quantities. They fill the room that is left on tables which are laid anyway, so they are
//! added once the plan is complete, and never cost a table or a layout.

use std::sync::Arc;

use super::context::PlanContext;
use super::item::Item;
use super::outcome::PlannedTable;
use crate::nest::{Filler, Wanted};
use crate::{Kind, Layout};

/// Of the work that the effort gives to a whole table. Each row is tried on each layout, and most of those have only a
/// few gaps.
const SHARE_OF_WORK: f64 = 0.3;

/// Once so many rows have found no more room on a table, only smaller parts than all of those are tried on it.
const MOST_MISSES: usize = 8;

/// Each of `items` is tried on each of `tables`, from the first item down.
pub(super) fn add_extras(context: &PlanContext<'_>, items: &[Item], sets: usize, tables: &mut [PlannedTable]) {
    let filler = Filler { options: context.options, control: context.control, share_of_work: SHARE_OF_WORK };
    // By table: the area of each part that has run out of room there.
    let mut misses: Vec<Vec<f64>> = vec![Vec::new(); tables.len()];
    for (number, item) in items.iter().enumerate() {
        let mut allowed = item.most_extras(sets);
        let area = item.preform.outline().signed_area();
        for (table, misses) in tables.iter_mut().zip(&mut misses) {
            let most = allowed / table.repeat;
            let is_hopeless = misses.len() >= MOST_MISSES && misses.iter().any(|&missed| missed <= area);
            if most == 0 || is_hopeless || !may_share(item, &table.layout, items, context.options.mix_layups) {
                continue;
            }
            if context.control.should_stop() {
                return;
            }
            let kind = Kind { preform: Arc::clone(&item.preform), item: number, name: Some(item.name.clone()) };
            let filled = filler.fill(&table.layout, &[Wanted { kind, most, is_extra: true }]);
            let added = filled.count() - table.layout.count();
            if added < most {
                misses.push(area);
            }
            allowed -= added * table.repeat;
            table.layout = filled;
        }
    }
}

fn may_share(item: &Item, layout: &Layout, items: &[Item], mix_layups: bool) -> bool {
    item.may_join(layout.kinds().iter().map(|kind| items[kind.item].layup.as_ref()), mix_layups)
}
