//! Numbering, and the part-filled last table of an order.

use crate::geometry::enclosing::{self, Circle};
use crate::geometry::{Point, Side, simplify};
use crate::{Error, Layout, Placement, Preform};

fn centre(preform: &Preform, placement: &Placement) -> Point {
    placement.apply(preform.centroid_mm())
}

/// Rows from the top, each from the left. A row holds the parts within half a pitch of its highest.
pub(super) fn in_reading_order(kinds: &[&Preform], spacing: f64, mut placements: Vec<Placement>) -> Vec<Placement> {
    let position = |placement: &Placement| centre(kinds[placement.kind], placement);
    placements.sort_by(|a, b| position(b).y.total_cmp(&position(a).y));
    let band = (kinds.iter().map(|kind| kind.height_mm()).sum::<f64>() / kinds.len() as f64 + spacing) / 2.0;
    let mut rest = placements.as_mut_slice();
    while let Some(top) = rest.first().map(|first| position(first).y) {
        let (row, below) = rest.split_at_mut(rest.partition_point(|placement| position(placement).y >= top - band));
        row.sort_by(|a, b| position(a).x.total_cmp(&position(b).x));
        rest = below;
    }
    placements
}

/// The tightest group of `count` parts of `full`, moved to the middle of the table.
pub(super) fn central_group(full: &Layout, count: usize) -> Result<Layout, Error> {
    /// Groups are tried around this many of the innermost parts, and around the table's centre.
    const SEEDS: usize = 12;
    let (preform, table) = (full.preform(), full.table());
    let hull = enclosing::convex_hull(&preform.outline().flattened(preform.tolerance, Side::Right));
    let hull = simplify::rightwards(&hull, 64);
    let nearest = |point: Point, count: usize| {
        let mut placements = full.placements().to_vec();
        placements.sort_by(|a, b| centre(preform, a).distance(point).total_cmp(&centre(preform, b).distance(point)));
        placements.truncate(count);
        placements
    };
    let group_around = |seed: Point| {
        let group = nearest(seed, count);
        let corners: Vec<Point> =
            group.iter().flat_map(|placement| hull.iter().map(|&corner| placement.apply(corner))).collect();
        (Circle::around(&corners), group)
    };
    let seeds = nearest(Point::ORIGIN, SEEDS).into_iter().map(|placement| centre(preform, &placement));
    let groups = seeds.map(group_around);
    let (circle, group) = groups
        .fold(group_around(Point::ORIGIN), |best, next| if next.0.radius < best.0.radius - 1e-6 { next } else { best });
    let moved_by = |shift: Point| {
        let moved =
            group.iter().map(|placement| Placement::new(placement.offset_mm + rounded(shift), placement.turned));
        Layout::check(preform, table, in_reading_order(&[preform], table.spacing_mm(), moved.collect()))
    };
    // A group that spans the table has nowhere to go.
    moved_by(-circle.centre).or_else(|_| moved_by(Point::ORIGIN))
}

/// To the digits that the outputs hold, so that what is checked is what is written.
pub(super) fn rounded(point: Point) -> Point {
    Point::new((point.x * 1e6).round() / 1e6 + 0.0, (point.y * 1e6).round() / 1e6 + 0.0)
}
