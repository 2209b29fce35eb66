//! The planner's front door: it checks the order, and divides it into the groups of kinds that may share tables.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::context::{MOST_KINDS_MIXED, OrderLine, PlanContext, area_of};
use super::extras::add_extras;
use super::item::{Item, Sets};
use super::layups::{by_layup, plan_layups};
use super::most_sets::most_sets;
use super::outcome::Plan;
use crate::model::Remedy;
use crate::nest::{self, Control, Site};
use crate::{Error, ErrorKind, NestOptions, Observer, Table};

/// In tables. Long before the upper end, a plan has as few layouts as can be found.
pub(crate) const LAYOUT_COSTS: RangeInclusive<f64> = 0.0..=1000.0;

/// Makes exactly the ordered quantities at the least cost that it can find: the number of tables, plus
/// [`NestOptions::layout_cost`] for each distinct layout. It never takes more tables than [`crate::nest()`] would for
/// each item on its own. With [`NestOptions::mix_layups`], the plies of each table count towards the cost too.
/// Only [`Strategy::Auto`](crate::Strategy::Auto) mixes items. The extras that [`Item::up_to`] allows are added
/// afterwards, and change neither the tables nor their repeats.
///
/// ```
/// use preform_nest::{Effort, Item, NestOptions, Point, Preform, Sets, Table, plan};
///
/// let left = Preform::from_polygon(&[Point::new(0.0, 0.0), Point::new(400.0, 0.0), Point::new(0.0, 250.0)])?;
/// let items = [Item::new("right", left.mirrored(), 20), Item::new("left", left, 20)];
/// let mut options = NestOptions::default();
/// options.effort = Effort::Quick;
/// let plan = plan(&items, Sets::default(), &Table::default(), &options)?;
/// assert_eq!((plan.tables(), plan.layouts()[0].layout().counts()), (1, vec![20, 20]));
/// # Ok::<(), preform_nest::Error>(())
/// ```
///
/// # Errors
/// Those of [`crate::nest()`] for any item, with its name; [`ErrorKind::LimitExceeded`] past [`Item::MOST`]
/// or [`Item::MOST_PARTS`]; [`ErrorKind::InvalidSetting`] if nothing is ordered, or the layout cost is out of range.
pub fn plan(items: &[Item], sets: Sets, table: &Table, options: &NestOptions) -> Result<Plan, Error> {
    plan_observed(items, sets, table, options, &())
}

/// [`plan`], with an observer. It is told how many parts are placed, and the plan is complete even if it
/// ends the search.
///
/// # Errors
/// As [`plan`].
pub fn plan_observed(
    items: &[Item],
    sets: Sets,
    table: &Table,
    options: &NestOptions,
    observer: &dyn Observer,
) -> Result<Plan, Error> {
    require_valid(options.layout_cost)?;
    let stop_only = StopOnly(observer);
    let control = Control::new(&stop_only, options.time_limit);
    nest::on_threads(options, || {
        let mut count = if let Sets::Count(count) = sets { count.get() } else { 1 };
        let site = &Site::new(table, &options.keep_out)?;
        let lines = lines(items, count, site)?;
        let groups = groups(&lines, options.mix_layups);
        // An endless search on one table would leave no time for the others.
        let effort = options.effort.bounded();
        let options = &NestOptions { effort, ..options.clone() };
        let mut context = PlanContext {
            site,
            options,
            control: &control,
            observer,
            share_planned: 0.0,
            share_of_step: 1.0,
            parts_planned: 0,
            kinds: lines.len(),
        };
        let (mut layouts, mut lower_bound) = (Vec::new(), 0);
        if sets == Sets::Max {
            let [group] = &groups[..] else { return Err(set_on_several_tables(options.mix_layups)) };
            let (most, table) = most_sets(&context, group)?;
            (count, layouts, lower_bound) = (most, vec![table], 1);
        } else {
            let total: f64 = lines.iter().map(OrderLine::area).sum();
            for group in &groups {
                lower_bound += fewest_tables(group, site);
                let share = area_of(group) / total;
                layouts.extend(plan_layups(&mut context, group, share)?);
            }
        }
        add_extras(&context, items, count, &mut layouts);
        let stopped_early = control.has_stopped();
        Ok(Plan {
            items: items.into(),
            sets: count,
            layouts,
            lower_bound,
            table: *table,
            options: options.clone(),
            stopped_early,
            is_batched: sets != Sets::Max && groups.iter().any(|group| group.len() > MOST_KINDS_MIXED),
        })
    })
}

fn require_valid(layout_cost: f64) -> Result<(), Error> {
    if LAYOUT_COSTS.contains(&layout_cost) {
        return Ok(());
    }
    let remedy = format!("Give a number of tables from {} to {}.", LAYOUT_COSTS.start(), LAYOUT_COSTS.end());
    let cause = format!("a layout cannot cost {layout_cost} tables");
    Err(Error::new(ErrorKind::InvalidSetting, cause, Remedy::new(remedy).by(&["layout-cost"])))
}

/// Keeps the progress of single searches from the plan's observer.
struct StopOnly<'a>(&'a dyn Observer);

impl Observer for StopOnly<'_> {
    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }
}

fn lines<'a>(items: &'a [Item], sets: usize, site: &Site) -> Result<Vec<OrderLine<'a>>, Error> {
    let too_much = |cause: String| Error::new(ErrorKind::LimitExceeded, cause, "Split the order.");
    if items.len() > Item::MOST {
        return Err(too_much(format!("the order has {} items, and the limit is {}", items.len(), Item::MOST)));
    }
    if let Some(item) = items.iter().find(|item| item.quantity.saturating_mul(sets) > Item::MOST_PARTS) {
        return Err(too_much(format!("the order is over the limit of {} parts of {:?}", Item::MOST_PARTS, item.name)));
    }
    let line = |(number, item): (usize, &'a Item)| {
        let single = nest::single_part(&item.preform, site)
            .map_err(|error| error.with_detail(&format!("item {:?}", item.name)))?;
        Ok(OrderLine { number, item, quantity: item.quantity * sets, single })
    };
    let lines: Vec<Result<OrderLine<'a>, Error>> = items
        .par_iter()
        .enumerate()
        .filter(|(_, item)| item.quantity > 0 || item.most_extras(1) > 0)
        .map(line)
        .collect();
    // An item that has only extras must fit too, but the plan is made without it.
    let mut lines: Vec<OrderLine<'a>> = lines.into_iter().collect::<Result<_, Error>>()?;
    lines.retain(|line| line.quantity > 0);
    if lines.is_empty() {
        return Err(Item::none_ordered());
    }
    Ok(lines)
}

/// The kinds that may share tables. A part without a layup has plies that nobody knows, so it never shares a
/// table with a part that has a layup.
fn groups<'l, 'a>(lines: &'l [OrderLine<'a>], mix_layups: bool) -> Vec<Vec<&'l OrderLine<'a>>> {
    if !mix_layups {
        return by_layup(lines);
    }
    let (with, without) = lines.iter().partition(|line| line.item.layup.is_some());
    [with, without].into_iter().filter(|group: &Vec<&OrderLine<'a>>| !group.is_empty()).collect()
}

fn set_on_several_tables(mix_layups: bool) -> Error {
    if mix_layups {
        let cause = "a set has parts with a layup and parts without one, which never share a table";
        let remedy = Remedy::new("Give a number of sets, or a layup for all parts.").by(&["sets", "layup"]);
        return Error::new(ErrorKind::InvalidSetting, cause, remedy);
    }
    let cause = "a set has parts of several layups, which do not share a table";
    let remedy = Remedy::new("Give a number of sets, or let layups mix.")
        .by(&["sets", "mix-layups"])
        .with_flags("Give a number of sets, or --mix-layups.");
    Error::new(ErrorKind::InvalidSetting, cause, remedy)
}

/// By the area of all parts; by each kind's own bound; and by the parts that take over half a table.
fn fewest_tables(lines: &[&OrderLine<'_>], site: &Site) -> usize {
    let by_area = (area_of(lines) / site.capacity - 1e-9).ceil() as usize;
    let huge = lines
        .iter()
        .filter(|line| 2.0 * line.single.grown_area > site.capacity * (1.0 + 1e-9))
        .map(|line| line.quantity)
        .sum();
    lines.iter().map(|line| line.tables_by_bound()).chain([by_area, huge, 1]).max().unwrap_or(1)
}
