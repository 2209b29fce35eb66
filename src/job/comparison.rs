//! Every strategy on one part.

use std::sync::Arc;
use std::time::Duration;

use crate::export::comparison_json;
use crate::{Drawing, Nesting, comparison_svg};

/// What [`Job::compare`](crate::job::Job::compare) found.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(super) input: String,
    pub(super) drawing: Arc<Drawing>,
    pub(super) trials: Vec<Trial>,
}

/// One strategy's result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// Its options name the strategy.
    pub nesting: Nesting,
    /// How long the search took.
    pub time: Duration,
}

impl Comparison {
    /// In the order of [`Strategy::ALL`](crate::Strategy::ALL).
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        comparison_json(&self.input, &self.drawing, self.trials.iter().map(|trial| (&trial.nesting, trial.time)))
    }

    /// The layouts side by side.
    pub fn to_svg(&self) -> String {
        let nestings: Vec<Nesting> = self.trials.iter().map(|trial| trial.nesting.clone()).collect();
        comparison_svg(&self.input, &nestings)
    }
}
