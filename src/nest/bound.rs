//! A count that no layout can exceed.

use std::f64::consts::PI;

use crate::geometry::{Point, Side, no_fit, polygon, simplify};
use crate::{Preform, Table};

const TOLERANCE_MM: f64 = 0.01;
const MOST_CORNERS: usize = 300;

/// A polygon that the outline covers.
pub(super) fn inner_polygon(preform: &Preform, most_corners: usize) -> Vec<Point> {
    let mut inner = preform.outline().flattened(preform.tolerance, Side::Left);
    inner.reverse();
    let mut inner = simplify::rightwards(&inner, most_corners);
    inner.reverse();
    inner
}

/// The area of the outline grown by half the spacing, never more than the true one.
pub(super) fn grown_area(preform: &Preform, table: &Table) -> f64 {
    let inner = inner_polygon(preform, MOST_CORNERS);
    let clearance = table.spacing_mm() / 2.0;
    let grown = no_fit::grown(&no_fit::resolve(&[inner]), clearance, TOLERANCE_MM);
    let excess = TOLERANCE_MM.max(1e-4 * clearance);
    let measured: f64 = grown.iter().map(|ring| polygon::signed_area(ring) - excess * polygon::perimeter(ring)).sum();
    // No shape grows less than a disc of its area does.
    let as_disc = PI * ((preform.outline().signed_area() / PI).sqrt() + clearance).powi(2);
    measured.max(as_disc)
}

/// Grown parts do not overlap, and they stay within the usable disc grown alike.
pub(crate) fn capacity(table: &Table) -> f64 {
    PI * (table.usable_radius() + table.spacing_mm() / 2.0).powi(2)
}

pub(super) fn most_parts(grown_area: f64, table: &Table) -> usize {
    (capacity(table) / grown_area + 1e-9) as usize
}
