//! Rounding, numbering, and the part-filled last table of an order.

use super::shape::SearchShape;
use super::spot::Spot;
use crate::geometry::{Circle, enclosing};
use crate::geometry::{Point, Side, simplify};
use crate::{Error, KeepOut, Kind, Layout, Placement, Preform, Table};

/// From the search's frame to the table, for a part that has the table to itself.
pub(super) fn placements(shape: &SearchShape, spots: &[Spot]) -> Vec<Placement> {
    let exact = spots.iter().map(|&spot| shape.placement(spot));
    exact.map(|placement| Placement::new(placement.offset_mm.as_written(), placement.turned)).collect()
}

/// Numbers the parts of one kind, and puts them through the exact check.
pub(super) fn checked(
    preform: &Preform,
    table: &Table,
    keep_out: &KeepOut,
    placements: Vec<Placement>,
) -> Result<Layout, Error> {
    let placements = in_reading_order(&[preform], table.spacing_mm(), placements);
    Layout::check_kinds(vec![Kind::only(preform)], table, keep_out, placements)
}

fn centroid(preform: &Preform, placement: &Placement) -> Point {
    placement.apply(preform.centroid_mm())
}

/// Rows from the top, each from the left. A row holds the parts within half a pitch of its highest.
pub(super) fn in_reading_order(kinds: &[&Preform], spacing: f64, mut placements: Vec<Placement>) -> Vec<Placement> {
    let position = |placement: &Placement| centroid(kinds[placement.kind], placement);
    placements.sort_by(|a, b| position(b).y.total_cmp(&position(a).y));
    let mean_height = kinds.iter().map(|kind| kind.height_mm()).sum::<f64>() / kinds.len() as f64;
    let row_depth = (mean_height + spacing) / 2.0;
    let mut rest = placements.as_mut_slice();
    while let Some(top) = rest.first().map(|highest| position(highest).y) {
        let row_length = rest.partition_point(|placement| position(placement).y >= top - row_depth);
        let (row, below) = rest.split_at_mut(row_length);
        row.sort_by(|a, b| position(a).x.total_cmp(&position(b).x));
        rest = below;
    }
    placements
}

/// Some parts of a layout, and the smallest circle around them.
struct Group {
    placements: Vec<Placement>,
    circle: Circle,
}

/// The tightest group of `count` parts of `full`, moved to the middle of the table.
pub(super) fn central_group(full: &Layout, count: usize) -> Result<Layout, Error> {
    /// Groups are tried around this many of the innermost parts, and around the table's centre.
    const CENTRES_TRIED: usize = 12;
    /// Enough to place the group to a fraction of a millimetre.
    const HULL_CORNERS: usize = 64;
    /// The circle around so many of a group's outermost parts is nearly that of all, and rules out most groups sooner.
    const OUTER_PARTS: usize = 12;
    /// Groups whose radii differ by less are the same but for rounding, and the earlier one wins.
    const TIE_MM: f64 = 1e-6;
    let preform = full.preform();
    let hull = enclosing::convex_hull(&preform.outline().flattened(preform.tolerance, Side::Right));
    let hull = simplify::rightwards(&hull, HULL_CORNERS);
    let circle_around = |placements: &[Placement]| {
        let corners: Vec<Point> =
            placements.iter().flat_map(|placement| hull.iter().map(|&corner| placement.apply(corner))).collect();
        Circle::around(&corners)
    };
    let placements = nearest_parts(full, Point::ORIGIN, count);
    let mut tightest = Group { circle: circle_around(&placements), placements };
    for innermost in nearest_parts(full, Point::ORIGIN, CENTRES_TRIED) {
        let placements = nearest_parts(full, centroid(preform, &innermost), count);
        let radius_to_beat = tightest.circle.radius - TIE_MM;
        if count > 2 * OUTER_PARTS && circle_around(&placements[count - OUTER_PARTS..]).radius >= radius_to_beat {
            continue;
        }
        let circle = circle_around(&placements);
        if circle.radius < radius_to_beat {
            tightest = Group { placements, circle };
        }
    }
    let moved_by = |shift: Point| {
        let moved = tightest
            .placements
            .iter()
            .map(|placement| Placement::new(placement.offset_mm + shift.as_written(), placement.turned));
        checked(preform, full.table(), full.keep_out(), moved.collect())
    };
    // A group that spans the table has nowhere to go, and an area to keep out of may be in its way.
    moved_by(-tightest.circle.centre).or_else(|_| moved_by(Point::ORIGIN))
}

/// The nearest first.
fn nearest_parts(layout: &Layout, point: Point, count: usize) -> Vec<Placement> {
    let distance = |placement: &Placement| centroid(layout.preform(), placement).distance(point);
    let mut placements = layout.placements().to_vec();
    // A distance is never negative, so its bits sort as it does.
    placements.sort_by_cached_key(|placement| distance(placement).to_bits());
    placements.truncate(count);
    placements
}
