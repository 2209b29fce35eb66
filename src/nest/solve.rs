//! Strategies behind one interface. Each proposes positions, and [`Layout::check`] has the last word.

use super::auto::Found;
use super::control::{Control, Observer};
use super::kinds::Kinds;
use super::nesting::Nesting;
use super::options::{Effort, NestOptions, Strategy};
use super::published::{self, Criterion};
use super::regions::Regions;
use super::shape::SearchShape;
use super::spot::Spot;
use super::{auto, bound, finish, long_parts};
use crate::model::Remedy;
use crate::{Error, ErrorKind, Layout, Placement, Preform, Table};

/// Limits on a layout, judged by the upper bound before any search. A part that passes them is nearly always
/// drawn in the wrong unit.
const MOST_PARTS: usize = 100_000;
const MOST_VERTICES: usize = 20_000_000;
/// No round has more tasks than would keep these busy.
const MOST_THREADS: usize = 256;

/// Places as many copies of `preform` on `table` as the strategy can.
///
/// # Errors
/// [`ErrorKind::DoesNotFit`] if not even one fits, and [`ErrorKind::LimitExceeded`] if the table has
/// the area for more than 100,000; [`ErrorKind::InvalidSetting`] for [`Effort::Unlimited`] without a time limit.
pub fn nest(preform: &Preform, table: &Table, options: &NestOptions) -> Result<Nesting, Error> {
    if options.effort == Effort::Unlimited && options.time_limit.is_none() {
        return Err(Error::new(
            ErrorKind::InvalidSetting,
            "nothing would end an unlimited search",
            Remedy::new("Give a time limit.").by(&["time-limit"]),
        ));
    }
    nest_observed(preform, table, options, &())
}

/// [`nest`], with an observer that sees the progress and can end the search.
///
/// # Errors
/// As [`nest`].
pub fn nest_observed(
    preform: &Preform,
    table: &Table,
    options: &NestOptions,
    observer: &dyn Observer,
) -> Result<Nesting, Error> {
    let control = Control::new(observer, options.time_limit);
    on_threads(options, || solve(preform, table, options, &control))
}

/// Runs `work` on as many threads as the options allow.
pub(crate) fn on_threads<T: Send>(
    options: &NestOptions,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let Some(threads) = options.threads else { return work() };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get().min(MOST_THREADS)).build();
    let refusal = |error| {
        let remedy = Remedy::new("Use fewer threads.").by(&["threads"]).with_flags("Lower --threads.");
        Error::new(ErrorKind::InvalidSetting, format!("cannot start {threads} threads: {error}"), remedy)
    };
    pool.map_err(refusal)?.install(work)
}

pub(crate) fn solve(
    preform: &Preform,
    table: &Table,
    options: &NestOptions,
    control: &Control<'_>,
) -> Result<Nesting, Error> {
    let (SinglePart { mut layout, upper_bound, grown_area }, shape) = single_part_and_shape(preform, table)?;
    let Proposals { layouts, counts_by_stage } = proposals(shape, grown_area, upper_bound, options, control);
    for proposal in layouts {
        // One part in the middle is the layout so far.
        if proposal.len() <= 1 {
            continue;
        }
        match checked(preform, table, proposal) {
            Ok(legal) => {
                layout = legal;
                break;
            }
            Err(error) => debug_assert!(false, "the search proposed: {error}"),
        }
    }
    let lower_counts = counts_by_stage.into_iter().filter(|count| (1..layout.count()).contains(count)).collect();
    let stopped_early = control.has_stopped();
    Ok(Nesting { layout, options: options.clone(), upper_bound, stopped_early, lower_counts })
}

/// What is known of a part before any search.
#[derive(Clone)]
pub(crate) struct SinglePart {
    /// One part in the middle.
    pub layout: Layout,
    pub upper_bound: usize,
    /// With half the spacing all round.
    pub grown_area: f64,
}

/// Refuses a part that does not fit, or fits too often.
pub(crate) fn single_part(preform: &Preform, table: &Table) -> Result<SinglePart, Error> {
    single_part_and_shape(preform, table).map(|(single, _)| single)
}

fn single_part_and_shape(preform: &Preform, table: &Table) -> Result<(SinglePart, SearchShape), Error> {
    if preform.width_mm().max(preform.height_mm()) > table.diameter_mm() {
        return Err(does_not_fit(preform, table));
    }
    let (shape, grown_area) =
        rayon::join(|| SearchShape::new(preform, table, None), || bound::grown_area(preform, table));
    let single = checked(preform, table, placements(&shape, &[Spot::default()]));
    let layout = single.map_err(|_| does_not_fit(preform, table))?;
    let by_length = long_parts::most_parts(preform, &shape, table).unwrap_or(usize::MAX);
    let upper_bound = bound::most_parts(grown_area, table).min(by_length).max(1);
    require_modest(preform, upper_bound)?;
    Ok((SinglePart { layout, upper_bound, grown_area }, shape))
}

/// What a strategy has [`Found`], in the part's own coordinates.
#[derive(Default)]
struct Proposals {
    layouts: Vec<Vec<Placement>>,
    counts_by_stage: Vec<usize>,
}

impl Proposals {
    fn new(shape: &SearchShape, found: Found) -> Self {
        let layouts = found.layouts.iter().map(|spots| placements(shape, spots)).collect();
        Self { layouts, counts_by_stage: found.counts_by_stage }
    }
}

fn proposals(
    shape: SearchShape,
    grown_area: f64,
    upper_bound: usize,
    options: &NestOptions,
    control: &Control<'_>,
) -> Proposals {
    match options.strategy {
        Strategy::Box => return Proposals::new(&shape, Found::only(published::boxes(&shape))),
        Strategy::Circle => return Proposals::new(&shape, Found::only(published::circles(&shape))),
        _ => {}
    }
    let Some(kinds) = Regions::new(shape, grown_area, None).map(Kinds::one) else { return Proposals::default() };
    let regions = kinds.of(0);
    let found = match options.strategy {
        Strategy::Lattice => auto::lattice(regions, options, control),
        Strategy::GreedyHull => Found::only(published::greedy(regions, Criterion::Hull, control)),
        Strategy::GreedyCircle => Found::only(published::greedy(regions, Criterion::Circle, control)),
        Strategy::TupleHull => Found::only(published::tuples(regions, Criterion::Hull, control)),
        Strategy::TupleCircle => Found::only(published::tuples(regions, Criterion::Circle, control)),
        Strategy::Auto => auto::auto(&kinds, options, upper_bound, control),
        Strategy::Box | Strategy::Circle => Found::default(),
    };
    Proposals::new(&regions.shape, found)
}

fn placements(shape: &SearchShape, spots: &[Spot]) -> Vec<Placement> {
    let exact = spots.iter().map(|&spot| shape.placement(spot));
    exact.map(|placement| Placement::new(finish::rounded(placement.offset_mm), placement.turned)).collect()
}

fn checked(preform: &Preform, table: &Table, placements: Vec<Placement>) -> Result<Layout, Error> {
    Layout::check(preform, table, finish::in_reading_order(&[preform], table.spacing_mm(), placements))
}

fn does_not_fit(preform: &Preform, table: &Table) -> Error {
    let cause = format!(
        "a part of {:.1} x {:.1} mm does not fit on a {} mm table with a {} mm edge margin",
        preform.width_mm(),
        preform.height_mm(),
        table.diameter_mm(),
        table.edge_margin_mm(),
    );
    // At the command line, the cause names the table's diameter plainly enough.
    let larger_table = Remedy::new("Otherwise it needs a larger table.").by(&["table-diameter"]).with_flags("");
    Error::new(ErrorKind::DoesNotFit, cause, check_the_unit("its size").and(larger_table))
}

/// A wrong unit is the usual reason for a part that is far too large or too small.
fn check_the_unit(size: &str) -> Remedy {
    Remedy::new(format!("If that is not {size}, give the drawing's unit."))
        .by(&["units"])
        .with_flags(format!("If that is not {size}, give the drawing's unit with --units."))
}

fn require_modest(preform: &Preform, upper_bound: usize) -> Result<(), Error> {
    let vertices: usize = preform.contours().map(|contour| contour.edges().len()).sum();
    let limit = if upper_bound > MOST_PARTS {
        format!("the limit is {MOST_PARTS} parts")
    } else if upper_bound.saturating_mul(vertices) > MOST_VERTICES {
        format!("with {vertices} vertices each, that is over the limit of {MOST_VERTICES} vertices in a layout")
    } else {
        return Ok(());
    };
    let width = preform.width_mm();
    let height = preform.height_mm();
    let cause = format!("the table has the area for {upper_bound} parts of {width:.2} x {height:.2} mm; {limit}");
    Err(Error::new(ErrorKind::LimitExceeded, cause, check_the_unit("the part's size")))
}
