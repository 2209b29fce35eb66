//! How to search.

use std::num::NonZeroUsize;
use std::time::Duration;

use crate::KeepOut;
use crate::model::named::named_enum;

named_enum! {
    /// How to look for a layout. All but the first two are published methods.
    #[derive(Default)]
    Strategy, "a strategy" {
        /// Lattices, relaxation and hopping: the densest.
        #[default]
        Auto = "auto",
        /// The best purely periodic pattern.
        Lattice = "lattice",
        /// Rows or columns of the smallest enclosing rectangle.
        Box = "box",
        /// A hexagonal or square grid of the smallest enclosing circle.
        Circle = "circle",
        /// One by one, keeping the convex hull small.
        GreedyHull = "greedy-hull",
        /// One by one, keeping the enclosing circle small.
        GreedyCircle = "greedy-circle",
        /// Groups of four, built to keep their convex hull small.
        TupleHull = "tuple-hull",
        /// Groups of four, built to keep their enclosing circle small.
        TupleCircle = "tuple-circle",
    }
}

named_enum! {
    /// How much work [`Strategy::Auto`] and [`Strategy::Lattice`] do. More never gives fewer parts.
    #[derive(Default)]
    Effort, "an effort" {
        /// For a quote: under a tenth of a second on two cores.
        Quick = "quick",
        /// Under a second on two cores.
        #[default]
        Standard = "standard",
        /// Under twenty seconds on two cores.
        Thorough = "thorough",
    }
    not_in_all {
        /// As `Thorough`, and then on until the time limit, or until the observer stops it. It is not in
        /// [`Effort::ALL`], so that a loop over those ends. A plan takes it for `Thorough`.
        Unlimited = "unlimited",
    }
}

/// How to search. Without a time limit, the result depends on these options alone, and not on the threads.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NestOptions {
    /// Default: [`Strategy::Auto`].
    pub strategy: Strategy,
    /// Default: [`Effort::Standard`].
    pub effort: Effort,
    /// Default: 0.
    pub seed: u64,
    /// Default: one for each core.
    pub threads: Option<NonZeroUsize>,
    /// Ends the search early, with the best layout so far. Default: none.
    pub time_limit: Option<Duration>,
    /// For a plan: what one more distinct layout is worth, in tables, from 0 to 1,000. Default: 0.1.
    pub layout_cost: f64,
    /// For a plan: whether items with different layups may share a table. Default: no.
    pub mix_layups: bool,
    /// The areas of the table that parts must keep out of. Default: none.
    pub keep_out: KeepOut,
}

impl Default for NestOptions {
    fn default() -> Self {
        Self {
            strategy: Strategy::default(),
            effort: Effort::default(),
            seed: 0,
            threads: None,
            time_limit: None,
            layout_cost: 0.1,
            mix_layups: false,
            keep_out: KeepOut::default(),
        }
    }
}

impl Effort {
    /// For a job that cannot wait for an endless search: the highest effort that ends by itself, in place of that.
    pub(crate) fn bounded(self) -> Self {
        if self == Self::Unlimited { Self::Thorough } else { self }
    }
}
