//! The most complete sets that fit on one table.

use super::context::{MOST_KINDS_MIXED, OrderLine, PlanContext};
use super::mixer::Mixer;
use super::outcome::PlannedTable;
use super::stages::stages;
use super::whole_sets::{InSets, MostSets};
use crate::model::Remedy;
use crate::{Error, ErrorKind};

/// The number of sets, and their table. Each line has the quantity of one set.
pub(super) fn most_sets<'a>(
    context: &PlanContext<'a>,
    lines: &[&OrderLine<'a>],
) -> Result<(usize, PlannedTable), Error> {
    if let [only] = lines {
        let full = context.nest(only, context.options.effort)?;
        let sets = full.layout().count() / only.quantity;
        return context
            .apart(only, &full, sets * only.quantity)?
            .pop()
            .map(|table| (sets, table))
            .ok_or_else(|| none_found(context));
    }
    if lines.len() > MOST_KINDS_MIXED {
        let cause = format!("a set has {} kinds of part, and one table holds at most {MOST_KINDS_MIXED}", lines.len());
        return Err(Error::new(ErrorKind::LimitExceeded, cause, Remedy::new("Give a number of sets.").by(&["sets"])));
    }
    let (nester, mixable) = context.nester(lines);
    if mixable.len() < lines.len() {
        return Err(not_even_one());
    }
    let mut mixer = Mixer::new(context, lines, nester);
    let mut most = MostSets::default();
    for stage in stages(context.options.effort) {
        mixer.begin(stage);
        mixer.raise_sets(&mut most, None, stage.work_for_sets);
    }
    // The search counts the smallest sets that have the kit's proportions, and the kit may be several of those.
    let kit = InSets::new(&mixer.quantities);
    let sets = most.sets / kit.sets;
    let pattern = most.pattern.filter(|_| sets > 0).ok_or_else(|| none_found(context))?;
    let layout = mixer.nester.gathered(&pattern.layout.with_at_most(&kit.times(sets * kit.sets)));
    Ok((sets, context.checked(&mixer.nester, lines, &layout, 1)?))
}

/// A search that was cut short has not shown that there is no room.
fn none_found(context: &PlanContext<'_>) -> Error {
    if !context.control.has_stopped() {
        return not_even_one();
    }
    let cause = "the search ran out of time, or was stopped, before it had put one complete set on a table";
    let remedy = Remedy::new("Allow more time, or give a number of sets.")
        .by(&["time-limit", "sets"])
        .with_flags("Give a longer --time-limit, or a number of --sets.");
    Error::new(ErrorKind::LimitExceeded, cause, remedy)
}

fn not_even_one() -> Error {
    Error::new(
        ErrorKind::DoesNotFit,
        "no table was found that holds one complete set",
        Remedy::new("Ask for 1 set, to spread it over several.")
            .by(&["sets"])
            .with_flags("Give --sets 1 to spread it over several."),
    )
}
