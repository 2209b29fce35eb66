//! The most complete sets that fit on one table.

use super::mixed::{UTMOST_FILL, hope, spread};
use super::outcome::PlannedTable;
use super::workshop::{Line, MOST_KINDS_MIXED, Workshop};
use crate::model::Remedy;
use crate::nest::{self, MixedLayout};
use crate::{Effort, Error, ErrorKind};

/// The number of sets, and their table. Each line has the quantity of one set.
pub(super) fn most_sets<'a>(workshop: &Workshop<'a>, lines: &[&Line<'a>]) -> Result<(usize, PlannedTable), Error> {
    if let [only] = lines {
        let full = workshop.nest(only)?;
        let sets = full.layout().count() / only.quantity;
        return workshop
            .apart(only, &full, sets * only.quantity)?
            .pop()
            .map(|table| (sets, table))
            .ok_or_else(|| none_found(workshop));
    }
    if lines.len() > MOST_KINDS_MIXED {
        let cause = format!("a set has {} kinds of part, and one table holds at most {MOST_KINDS_MIXED}", lines.len());
        return Err(Error::new(ErrorKind::LimitExceeded, cause, Remedy::new("Give a number of sets.").by(&["sets"])));
    }
    let (mut mixer, members) = workshop.mixer(lines);
    let fills: Vec<f64> = lines.iter().map(|line| line.single.grown_area / nest::capacity(workshop.table)).collect();
    let most =
        (UTMOST_FILL * nest::capacity(workshop.table) / lines.iter().map(|line| line.area()).sum::<f64>()) as usize;
    if members.len() < lines.len() {
        return Err(not_even_one());
    }
    let mut fit = |sets: usize, effort: Effort| {
        let counts: Vec<usize> = lines.iter().map(|line| sets * line.quantity).collect();
        workshop.report(counts.iter().sum(), sets as f64 / most as f64);
        mixer.fit(&spread(&counts, &fills, f64::MAX), effort, hope(effort)).ok()
    };
    // Halving finds what a quick search can do. Then each step up gets the whole effort.
    let (mut best, mut high): (Option<(usize, MixedLayout)>, usize) = (None, most);
    let low = |best: &Option<(usize, MixedLayout)>| best.as_ref().map_or(0, |(sets, _)| *sets);
    while low(&best) < high {
        let sets = if best.is_none() { (3 * high).div_ceil(4) } else { (low(&best) + high).div_ceil(2) };
        match fit(sets, Effort::Quick) {
            Some(mix) => best = Some((sets, mix)),
            None => high = sets - 1,
        }
    }
    while workshop.options.effort != Effort::Quick && low(&best) < most {
        let sets = (low(&best) + 1 + low(&best) / 100).min(most);
        let Some(mix) = fit(sets, workshop.options.effort) else { break };
        best = Some((sets, mix));
    }
    let (sets, mix) = best.ok_or_else(|| none_found(workshop))?;
    let mix = mixer.gathered(mix);
    Ok((sets, workshop.checked(&mixer, lines, &mix, 1)?))
}

/// A search that was cut short has not shown that there is no room.
fn none_found(workshop: &Workshop<'_>) -> Error {
    if !workshop.control.has_stopped() {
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
