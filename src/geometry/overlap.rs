//! The area that two sets of polygons have in common. `i_overlay` does the work.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

use super::no_fit::{Region, as_pairs, from_pairs};
use super::{Point, polygon};

/// Each set encloses its area by the even-odd rule, and its polygons may cross. A connected piece of the result
/// is left out if it is on average thinner than `thinnest`.
pub(crate) fn common_area(one: &[Vec<Point>], other: &[Vec<Point>], thinnest: f64) -> Region {
    // With the default of 32 bits, a side that is drawn on a line of the tape's grid could be rounded over it.
    let pieces = as_pairs(one).overlay_as::<i64>(&as_pairs(other), OverlayRule::Intersect, FillRule::EvenOdd);
    let mut region = Region::new();
    for piece in pieces {
        let rings = from_pairs(piece);
        let area: f64 = rings.iter().map(|ring| polygon::signed_area(ring)).sum();
        let perimeter: f64 = rings.iter().map(|ring| polygon::perimeter(ring)).sum();
        if 2.0 * area / perimeter >= thinnest {
            region.extend(rings);
        }
    }
    region
}
