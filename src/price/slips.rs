//! Rates that are valid, but probably not what their author meant. Each of these would make every price too low.

use rust_decimal::Decimal;

use super::rates::{CostRates, Rates};
use super::time::TimeRates;
use crate::import::could_be_thousands;
use crate::model::Remedy;
use crate::{Notice, NoticeKind};

/// Much of the world writes twelve hundred as 1.200. `label` names the rate, and `typed` is its value.
pub(super) fn in_number(label: &str, typed: &str) -> Option<Notice> {
    let (whole, fraction) = typed.split_once('.')?;
    // Someone who means a fraction would leave a last zero out, so 1.125 is no slip.
    if !could_be_thousands(whole, fraction) || !fraction.ends_with('0') {
        return None;
    }
    let value = typed.trim_end_matches('0').trim_end_matches('.');
    let remedy = format!("Write {whole}{fraction} if you meant that, or else {value}.");
    Some(slip(format!("{label} is {typed}, which is read as {value}"), remedy))
}

/// What shows only when the rates are taken together.
pub(super) fn in_combination(rates: &Rates) -> Vec<Notice> {
    let has_times = rates.seconds != TimeRates::default();
    let has_hourly_rate = !rates.cost.per_hour.is_zero();
    let mut slips = Vec::new();
    if rates.cost == CostRates::default() {
        slips.push(slip("the rates have no cost, so every price is 0", "Write what the work costs under [cost]."));
    } else if has_times && !has_hourly_rate {
        slips.push(slip("the machine's time is free, since there is no `per_hour`", "Write it under [cost]."));
    } else if has_hourly_rate && !has_times {
        let remedy = "Write how long the machine takes under [seconds].";
        slips.push(slip("`per_hour` has no effect, since the machine takes no time", remedy));
    }
    if rates.markup_percent > Decimal::ZERO && rates.markup_percent < Decimal::ONE {
        let cause = format!("the markup is only {} %", rates.markup_percent);
        slips.push(slip(cause, "It is in per cent, so a quarter more is 25."));
    }
    slips
}

fn slip(cause: impl Into<String>, remedy: impl Into<String>) -> Notice {
    Notice::note(NoticeKind::OddRates, cause).with_remedy(Remedy::new(remedy).by(&["rates"]))
}
