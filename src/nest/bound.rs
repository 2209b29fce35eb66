//! A count that no layout can exceed, by area. Parts that are grown by half the spacing do not overlap, and they
//! stay within the usable disc grown alike.

use std::f64::consts::PI;

use crate::geometry::{Point, Side, no_fit, polygon, simplify};
use crate::{Preform, Table};

/// Of growing a polygon. Together with the corners, it keeps the bound within a fraction of a per cent.
const TOLERANCE_MM: f64 = 0.01;
const MOST_CORNERS: usize = 300;

/// A polygon that the outline covers.
pub(super) fn inner_polygon(preform: &Preform, most_corners: usize) -> Vec<Point> {
    // Simplifying only ever moves the boundary to its right, which on a reversed outline is inwards.
    let mut reversed = preform.outline().flattened(preform.tolerance, Side::Left);
    reversed.reverse();
    let mut inner = simplify::rightwards(&reversed, most_corners);
    inner.reverse();
    inner
}

/// The area of the outline grown by half the spacing, never more than the true one.
pub(crate) fn grown_area(preform: &Preform, table: &Table) -> f64 {
    let inner = inner_polygon(preform, MOST_CORNERS);
    let clearance = table.spacing_mm() / 2.0;
    let grown = no_fit::grown(&no_fit::resolve(&[inner]), clearance, TOLERANCE_MM);
    let excess = no_fit::excess_of_growing(clearance, TOLERANCE_MM);
    let measured: f64 = grown.iter().map(|ring| polygon::signed_area(ring) - excess * polygon::perimeter(ring)).sum();
    // No shape grows less than a disc of its area does.
    let radius_as_disc = (preform.outline().signed_area() / PI).sqrt();
    measured.max(PI * (radius_as_disc + clearance).powi(2))
}

/// The area that grown parts can cover.
pub(crate) fn capacity(table: &Table) -> f64 {
    PI * (table.usable_radius() + table.spacing_mm() / 2.0).powi(2)
}

pub(super) fn most_parts(grown_area: f64, table: &Table) -> usize {
    /// A disc that fills the table exactly must not be lost to rounding.
    const ROUNDING: f64 = 1e-9;
    (capacity(table) / grown_area + ROUNDING) as usize
}
