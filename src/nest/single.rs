//! What is known of a part before any search: whether it fits, and how often it can at most.

use std::f64::consts::TAU;

use super::obstacles::ObstaclePolygons;
use super::regions::Regions;
use super::shape::SearchShape;
use super::site::Site;
use super::spot::Spot;
use super::{bound, finish, long_parts};
use crate::geometry::Point;
use crate::model::Remedy;
use crate::{Error, ErrorKind, KeepOut, Layout, Preform, Table};

/// Limits on a layout, judged by the upper bound before any search. A part that passes them is nearly always
/// drawn in the wrong unit.
const MOST_PARTS: usize = 100_000;
const MOST_VERTICES: usize = 20_000_000;

#[derive(Clone)]
pub(crate) struct SinglePart {
    /// One part, in the middle unless an area to keep out of is there.
    pub layout: Layout,
    pub upper_bound: usize,
    /// With half the spacing all round.
    pub grown_area: f64,
}

/// Refuses a part that does not fit, or fits too often.
pub(crate) fn single_part(preform: &Preform, site: &Site) -> Result<SinglePart, Error> {
    single_part_and_shape(preform, site).map(|(single, _)| single)
}

pub(super) fn single_part_and_shape(preform: &Preform, site: &Site) -> Result<(SinglePart, SearchShape), Error> {
    let table = &site.table;
    if preform.width_mm().max(preform.height_mm()) > table.diameter_mm() {
        return Err(does_not_fit(preform, table));
    }
    let (shape, grown_area) =
        rayon::join(|| SearchShape::new(preform, site, None), || bound::grown_area(preform, table));
    let in_the_middle = finish::placements(&shape, &[Spot::default()]);
    let on_free_table = finish::checked(preform, table, &KeepOut::default(), in_the_middle);
    let mut layout = on_free_table.map_err(|_| does_not_fit(preform, table))?;
    let by_length = long_parts::most_parts(preform, &shape, table).unwrap_or(usize::MAX);
    let upper_bound = bound::most_parts(grown_area, site.capacity).min(by_length).max(1);
    require_modest(preform, upper_bound)?;
    if site.has_obstacles() {
        layout = among_areas(preform, site, &shape, grown_area).ok_or_else(|| no_room(preform))?;
    }
    Ok((SinglePart { layout, upper_bound, grown_area }, shape))
}

/// One part that keeps out of the site's areas. Trying a few places is quicker than working out where it may lie.
fn among_areas(preform: &Preform, site: &Site, shape: &SearchShape, grown_area: f64) -> Option<Layout> {
    const DIRECTIONS: u32 = 8;
    const SHARES_OF_THE_WAY_OUT: [f64; 2] = [0.5, 0.95];
    let checked = |shape: &SearchShape, spot: Spot| {
        finish::checked(preform, &site.table, &site.keep_out, finish::placements(shape, &[spot])).ok()
    };
    let around = |share: f64| {
        let direction = |step: u32| Point::from_angle(TAU * f64::from(step) / f64::from(DIRECTIONS));
        (0..DIRECTIONS).map(move |step| direction(step) * (share * (shape.usable_radius - shape.radius)))
    };
    let mut places = [Point::ORIGIN].into_iter().chain(SHARES_OF_THE_WAY_OUT.into_iter().flat_map(around));
    places.find_map(|at| checked(shape, Spot::new(at, false))).or_else(|| {
        let obstacles = ObstaclePolygons::new(site, shape.detail);
        let regions = Regions::new(SearchShape::new(preform, site, None), grown_area, None, &obstacles)?;
        checked(&regions.shape, regions.first_place())
    })
}

fn no_room(preform: &Preform) -> Error {
    let cause = format!(
        "the areas to keep out of leave no room for a part of {:.1} x {:.1} mm",
        preform.width_mm(),
        preform.height_mm()
    );
    let remedy = Remedy::new("Check their drawing's unit and origin, or move a clamp.").by(&["keep-out"]);
    Error::new(ErrorKind::DoesNotFit, cause, remedy)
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
