//! The part stands in its smallest rectangle or circle, and those are packed.

use crate::geometry::Point;
use crate::nest::lattice::{Lattice, slide};
use crate::nest::space::{SearchShape, Spot};

/// Start positions tried within one row pitch.
const STARTS: u32 = 2000;

/// Rows along either side of the rectangle, each centred on its chord. The corners of the
/// rectangle keep the edge margin, which is the rounded-corner rule.
pub(in crate::nest) fn boxes(outline: &SearchShape) -> Vec<Spot> {
    let centres = rectangles(outline.bounds.size(), outline.usable_radius, outline.spacing);
    centres.into_iter().map(|centre| Spot::new(centre - outline.bounds.centre(), false)).collect()
}

/// The centres of rectangles of this size, in such rows.
pub(in crate::nest) fn rectangles(size: Point, radius: f64, spacing: f64) -> Vec<Point> {
    let pack = |along: Point, length: f64, height: f64| {
        let (step, pitch) = (length + spacing, height + spacing);
        let rows = move |start: f64| {
            let lower_edges =
                (0..).map(move |row| start + pitch * f64::from(row)).take_while(move |edge| edge + height <= radius);
            lower_edges.map(move |edge| {
                let chord = 2.0 * (radius * radius - edge.abs().max((edge + height).abs()).powi(2)).max(0.0).sqrt();
                (edge, ((chord + spacing) / step) as u32)
            })
        };
        // The two symmetric starts come last, to win a tie.
        let symmetric = [-height / 2.0, spacing / 2.0].map(|edge| (edge + radius).rem_euclid(pitch));
        let starts =
            (0..STARTS).map(|i| pitch * f64::from(i) / f64::from(STARTS)).chain(symmetric).map(|start| start - radius);
        let start = starts.max_by_key(|&start| rows(start).map(|(_, count)| count).sum::<u32>()).unwrap_or(0.0);
        let across = Point::new(along.y, along.x);
        let row = |(edge, count): (f64, u32)| {
            let centre = move |i: u32| {
                along * (step * (f64::from(i) - f64::from(count - 1) / 2.0)) + across * (edge + height / 2.0)
            };
            (0..count).map(centre)
        };
        rows(start).flat_map(row).collect::<Vec<Point>>()
    };
    let (rows, columns) = (pack(Point::new(1.0, 0.0), size.x, size.y), pack(Point::new(0.0, 1.0), size.y, size.x));
    if rows.len() >= columns.len() { rows } else { columns }
}

/// A hexagonal and a square grid, each under the best position of the table.
pub(in crate::nest) fn circles(outline: &SearchShape) -> Vec<Spot> {
    let a = outline.direction(Point::new(2.0 * outline.radius + outline.spacing, 0.0));
    let radius = outline.usable_radius - outline.radius;
    let room = |spot: Spot| radius - spot.at.length();
    let pack = |b: Point| {
        let lattice = Lattice { a, b, turned: None };
        let spots = slide::candidates(&lattice, radius);
        slide::clipped(&spots, slide::best_shift(&spots, lattice.period(), &room, 1500).0, &room)
    };
    let (hexagonal, square) = (pack(a * 0.5 + a.left() * 0.75_f64.sqrt()), pack(a.left()));
    if hexagonal.len() >= square.len() { hexagonal } else { square }
}
