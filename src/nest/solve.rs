//! Strategies behind one interface. Each proposes positions, and [`Layout::check`](crate::Layout::check) has the last word.

use super::auto::{self, Found, SingleRequest};
use super::control::{Control, Observer};
use super::finish;
use super::kinds::Kinds;
use super::nesting::Nesting;
use super::obstacles::ObstaclePolygons;
use super::options::{Effort, NestOptions, Strategy};
use super::published::{self, Criterion};
use super::regions::Regions;
use super::shape::{Detail, SearchShape};
use super::single::{SinglePart, single_part_and_shape};
use super::site::Site;
use crate::model::Remedy;
use crate::{Error, ErrorKind, Placement, Preform, Table};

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
    on_threads(options, || solve(preform, &Site::new(table, &options.keep_out)?, options, &control))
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
    site: &Site,
    options: &NestOptions,
    control: &Control<'_>,
) -> Result<Nesting, Error> {
    let (SinglePart { mut layout, upper_bound, grown_area }, shape) = single_part_and_shape(preform, site)?;
    let request = SingleRequest { preform, site, options, control, enough: upper_bound, share_of_work: 1.0 };
    let Proposals { layouts, counts_by_stage } = proposals(&request, shape, grown_area);
    for proposal in layouts {
        // A single part is the layout so far.
        if proposal.len() <= 1 {
            continue;
        }
        match finish::checked(preform, &site.table, &site.keep_out, proposal) {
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

/// What a strategy has [`Found`], in the part's own coordinates.
#[derive(Default)]
pub(super) struct Proposals {
    pub layouts: Vec<Vec<Placement>>,
    counts_by_stage: Vec<usize>,
}

impl Proposals {
    fn new(shape: &SearchShape, found: Found) -> Self {
        let layouts = found.layouts.iter().map(|spots| finish::placements(shape, spots)).collect();
        Self { layouts, counts_by_stage: found.counts_by_stage }
    }
}

/// `shape` and `grown_area` are those of the request's part.
pub(super) fn proposals(request: &SingleRequest<'_>, shape: SearchShape, grown_area: f64) -> Proposals {
    let &SingleRequest { options, control, .. } = request;
    // These two know no obstacles, so they lose the parts that meet one.
    let grid = match options.strategy {
        Strategy::Box => Some(published::boxes(&shape)),
        Strategy::Circle => Some(published::circles(&shape)),
        _ => None,
    };
    if let Some(spots) = grid {
        return Proposals::new(&shape, Found::only(request.clear_of_obstacles(&shape, spots)));
    }
    let regions = Regions::new(shape, grown_area, None, &ObstaclePolygons::new(request.site, Detail::FINE));
    let Some(kinds) = regions.map(Kinds::one) else { return Proposals::default() };
    let regions = kinds.of(0);
    let found = match options.strategy {
        Strategy::Lattice => auto::lattice(regions, options, control),
        Strategy::GreedyHull => Found::only(published::greedy(regions, Criterion::Hull, control)),
        Strategy::GreedyCircle => Found::only(published::greedy(regions, Criterion::Circle, control)),
        Strategy::TupleHull => Found::only(published::tuples(regions, Criterion::Hull, control)),
        Strategy::TupleCircle => Found::only(published::tuples(regions, Criterion::Circle, control)),
        Strategy::Auto => auto::auto(&kinds, request),
        Strategy::Box | Strategy::Circle => Found::default(),
    };
    Proposals::new(&regions.shape, found)
}
