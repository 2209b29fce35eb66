//! Sets a pattern's pieces apart in its picture. Pattern programs often draw them all at the origin.

use super::meaning::Group;
use crate::geometry::{Bounds, BoundsIndex, Point};

/// The space between two pieces, as a share of the largest.
const GAP_SHARE: f64 = 0.05;

/// For each group, its move in the picture. None moves unless some lie on each other.
pub(super) fn side_by_side(groups: &[Group]) -> Vec<Point> {
    let extents: Vec<Bounds> = groups.iter().map(extent).collect();
    let index = BoundsIndex::new(extents.iter().copied());
    let lies_on_another = |bounds: &Bounds| index.near(bounds.centre(), 0.0).nth(1).is_some();
    if extents.iter().any(lies_on_another) { in_rows(&extents) } else { vec![Point::ORIGIN; groups.len()] }
}

fn extent(group: &Group) -> Bounds {
    let bounds = Bounds::around(group.figures.all_bounds());
    if bounds.is_empty() { Bounds::of([Point::ORIGIN]) } else { bounds }
}

/// The moves that lay the boxes out like words on a page that is about square.
fn in_rows(extents: &[Bounds]) -> Vec<Point> {
    let gap = GAP_SHARE * extents.iter().map(|bounds| bounds.longer_side()).fold(0.0, f64::max);
    let row_width = extents.iter().map(|bounds| bounds.grown(gap).area()).sum::<f64>().sqrt();
    let mut upper_left = Point::ORIGIN;
    let mut row_height = 0.0_f64;
    let mut shifts = Vec::new();
    for bounds in extents {
        let size = bounds.size();
        if upper_left.x > 0.0 && upper_left.x + size.x > row_width {
            upper_left = Point::new(0.0, upper_left.y - row_height - gap);
            row_height = 0.0;
        }
        shifts.push(upper_left - Point::new(bounds.min.x, bounds.max.y));
        upper_left.x = upper_left.x + size.x + gap;
        row_height = row_height.max(size.y);
    }
    shifts
}
