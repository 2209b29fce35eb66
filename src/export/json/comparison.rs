//! The JSON of `compare`.

use std::time::Duration;

use serde::Serialize;

use super::values::{JSON_SCHEMA, NoticeJson, Number, to_line};
use crate::{Drawing, Nesting, Notice};

#[derive(Serialize)]
struct ComparisonJson<'a> {
    schema: u32,
    input: &'a str,
    upper_bound: usize,
    results: Vec<TrialJson>,
    warnings: Vec<String>,
    notices: Vec<NoticeJson>,
}

#[derive(Serialize)]
struct TrialJson {
    strategy: &'static str,
    count: usize,
    utilisation: Number,
    seconds: Number,
    stopped_early: bool,
}

/// Each of `trials` is a nesting of the same part, and the time that it took.
pub(crate) fn comparison_json<'a>(
    input: &str,
    drawing: &Drawing,
    trials: impl Iterator<Item = (&'a Nesting, Duration)>,
) -> String {
    let mut upper_bound = 0;
    let mut about_areas: &[Notice] = &[];
    let mut results = Vec::new();
    for (nesting, time) in trials {
        upper_bound = nesting.upper_bound();
        about_areas = nesting.layout().keep_out().notices();
        results.push(TrialJson {
            strategy: nesting.options().strategy.name(),
            count: nesting.layout().count(),
            utilisation: Number::precise(nesting.layout().utilisation()),
            seconds: Number::measured(time.as_secs_f64()),
            stopped_early: nesting.stopped_early(),
        });
    }
    let notices = NoticeJson::list([drawing.notices(), about_areas].concat());
    let mut warnings = drawing.warnings().to_vec();
    warnings.extend(about_areas.iter().map(|notice| notice.message.clone()));
    to_line(&ComparisonJson { schema: JSON_SCHEMA, input, upper_bound, results, warnings, notices })
}
