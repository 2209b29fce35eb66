//! Plans kinds of which any may share a table with any other.

use super::apart::Apart;
use super::context::{MOST_KINDS_MIXED, OrderLine, PlanContext, area_of};
use super::cutting_stock::CuttingStock;
use super::mixer::Mixer;
use super::outcome::PlannedTable;
use crate::{Error, ErrorKind, Strategy};

/// The emptiest table comes last. The progress moves on by `share`.
pub(super) fn plan_group<'a>(
    context: &mut PlanContext<'a>,
    lines: &[&OrderLine<'a>],
    share: f64,
) -> Result<Vec<PlannedTable>, Error> {
    let mut layouts = Vec::new();
    for batch in batches(lines) {
        context.share_of_step = share * area_of(&batch) / area_of(lines);
        layouts.extend(tables(context, &batch)?);
        context.share_planned += context.share_of_step;
        context.parts_planned += batch.iter().map(|line| line.quantity).sum::<usize>();
    }
    Ok(layouts)
}

/// Dealt out by size, so that each batch has small parts for its gaps.
fn batches<'l, 'a>(lines: &[&'l OrderLine<'a>]) -> Vec<Vec<&'l OrderLine<'a>>> {
    let (count, mut by_size) = (lines.len().div_ceil(MOST_KINDS_MIXED), lines.to_vec());
    if count > 1 {
        by_size.sort_by(|a, b| b.single.grown_area.total_cmp(&a.single.grown_area));
    }
    (0..count).map(|batch| by_size.iter().copied().skip(batch).step_by(count).collect()).collect()
}

fn tables<'a>(context: &PlanContext<'a>, batch: &[&OrderLine<'a>]) -> Result<Vec<PlannedTable>, Error> {
    if batch.len() == 1 || context.options.strategy != Strategy::Auto {
        return Apart::new(context, batch).tables();
    }
    let (nester, mixable) = context.nester(batch);
    if mixable.len() <= 1 {
        return Apart::new(context, batch).tables();
    }
    let is_mixable = |line: &OrderLine<'_>| mixable.iter().any(|mixable| mixable.number == line.number);
    let unmixable: Vec<&OrderLine<'a>> = batch.iter().copied().filter(|line| !is_mixable(line)).collect();
    let mut tables = Apart::new(context, &unmixable).tables()?;
    match CuttingStock::new(Mixer::new(context, &mixable, nester)).solve() {
        Err(error) if error.kind() == ErrorKind::IllegalLayout => {
            debug_assert!(false, "the search proposed: {error}");
            tables.extend(Apart::new(context, &mixable).tables()?);
        }
        mixed => tables.extend(mixed?),
    }
    Ok(tables)
}
