//! A count that no layout can exceed, by area. Parts that are grown by half the spacing do not overlap, and they
//! stay within the usable disc grown alike, and off the areas to keep out of.

use std::f64::consts::{PI, TAU};

use crate::geometry::overlap::common_area;
use crate::geometry::{Point, Side, no_fit, polygon, simplify};
use crate::model::keep_out::Area;
use crate::{KeepOut, Preform, Table};

/// Of growing a polygon. Together with the corners, it keeps the bound within a fraction of a per cent.
const TOLERANCE_MM: f64 = 0.01;
const MOST_CORNERS: usize = 300;

/// A polygon that the outline covers.
pub(super) fn inner_polygon(preform: &Preform, most_corners: usize) -> Vec<Point> {
    simplify::leftwards(&preform.outline().flattened(preform.tolerance, Side::Left), most_corners)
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

/// Of the disc that grown parts stay in.
fn grown_radius(table: &Table) -> f64 {
    table.usable_radius() + table.spacing_mm() / 2.0
}

/// The area that grown parts can cover on a table without obstacles.
pub(super) fn capacity(table: &Table) -> f64 {
    PI * grown_radius(table).powi(2)
}

/// The part of [`capacity`] that the areas take away, never more than the true one.
pub(super) fn area_lost_to(keep_out: &KeepOut, table: &Table) -> f64 {
    /// The polygon inside the disc misses a ten-thousandth of it.
    const DISC_CORNERS: u32 = 256;
    if keep_out.is_empty() {
        return 0.0;
    }
    let inner = |area: &Area| inner_polygon(&area.shape, MOST_CORNERS).iter().map(|&at| at + area.corner).collect();
    let areas = no_fit::resolve(&keep_out.areas().iter().map(inner).collect::<Vec<Vec<Point>>>());
    let corner = |step: u32| Point::from_angle(TAU * f64::from(step) / f64::from(DISC_CORNERS)) * grown_radius(table);
    let on_disc = common_area(&areas, &[(0..DISC_CORNERS).map(corner).collect()], 0.0);
    // Where the margin is less than the clearance, a grown part reaches this far into an area.
    let depth = (table.spacing_mm() / 2.0 - table.edge_margin_mm()).max(0.0);
    let beyond_reach = |ring: &Vec<Point>| polygon::signed_area(ring) - depth * (polygon::perimeter(ring) + PI * depth);
    on_disc.iter().map(beyond_reach).sum::<f64>().max(0.0)
}

pub(super) fn most_parts(grown_area: f64, capacity: f64) -> usize {
    /// A disc that fills the table exactly must not be lost to rounding.
    const ROUNDING: f64 = 1e-9;
    (capacity / grown_area + ROUNDING) as usize
}
