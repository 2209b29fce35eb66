//! The part stands in its smallest rectangle or circle, and those are packed.

use crate::geometry::Point;
use crate::nest::lattice::{Lattice, slide};
use crate::nest::shape::SearchShape;
use crate::nest::spot::Spot;

/// Positions of the first row that are tried within one pitch, which makes them a fraction of a millimetre apart.
const FIRST_ROWS_TRIED: u32 = 2000;

/// For the table's position on a grid of circles. Each split is cheap, and no search follows.
const SHIFT_SPLITS: usize = 1500;

/// Rows along either side of the rectangle, each centred on its chord. The corners of the
/// rectangle keep the edge margin, which is the rounded-corner rule.
pub(in crate::nest) fn boxes(shape: &SearchShape) -> Vec<Spot> {
    let centres = rectangles(shape.bounds.size(), shape.usable_radius, shape.spacing);
    centres.into_iter().map(|centre| Spot::new(centre - shape.bounds.centre(), false)).collect()
}

/// The centres of rectangles of this size, in such rows.
pub(in crate::nest) fn rectangles(size: Point, radius: f64, spacing: f64) -> Vec<Point> {
    let along_x = RowPacking { length: size.x, height: size.y, radius, spacing }.centres(Point::X_AXIS);
    let along_y = RowPacking { length: size.y, height: size.x, radius, spacing }.centres(Point::new(0.0, 1.0));
    if along_x.len() >= along_y.len() { along_x } else { along_y }
}

/// Rectangles with their `length` along the rows, in a circle.
struct RowPacking {
    length: f64,
    height: f64,
    radius: f64,
    spacing: f64,
}

struct Row {
    lower_side: f64,
    count: u32,
}

impl RowPacking {
    fn pitch(&self) -> f64 {
        self.height + self.spacing
    }

    /// `lowest` is the lower side of the first row.
    fn rows_from(&self, lowest: f64) -> impl Iterator<Item = Row> + '_ {
        let lower_sides = (0..).map(move |row| lowest + self.pitch() * f64::from(row));
        lower_sides.take_while(|lower_side| lower_side + self.height <= self.radius).map(|lower_side| {
            let outer_side = lower_side.abs().max((lower_side + self.height).abs());
            let chord = 2.0 * (self.radius * self.radius - outer_side.powi(2)).max(0.0).sqrt();
            Row { lower_side, count: ((chord + self.spacing) / (self.length + self.spacing)) as u32 }
        })
    }

    /// The lower side of the first row that gives the most rectangles.
    fn best_first_row(&self) -> f64 {
        let evenly_spread =
            (0..FIRST_ROWS_TRIED).map(|index| self.pitch() * f64::from(index) / f64::from(FIRST_ROWS_TRIED));
        // With a row or a gap on the centre. These come last, to win a tie.
        let symmetric = [-self.height / 2.0, self.spacing / 2.0]
            .map(|lower_side| (lower_side + self.radius).rem_euclid(self.pitch()));
        let tries = evenly_spread.chain(symmetric).map(|above_edge| above_edge - self.radius);
        tries.max_by_key(|&lowest| self.rows_from(lowest).map(|row| row.count).sum::<u32>()).unwrap_or(0.0)
    }

    /// `along` is the x or the y axis.
    fn centres(&self, along: Point) -> Vec<Point> {
        let across = Point::new(along.y, along.x);
        let mut centres = Vec::new();
        for Row { lower_side, count } in self.rows_from(self.best_first_row()) {
            for index in 0..count {
                let steps_from_middle = f64::from(index) - f64::from(count - 1) / 2.0;
                centres.push(
                    along * ((self.length + self.spacing) * steps_from_middle)
                        + across * (lower_side + self.height / 2.0),
                );
            }
        }
        centres
    }
}

/// A hexagonal and a square grid, each under the best position of the table.
pub(in crate::nest) fn circles(shape: &SearchShape) -> Vec<Spot> {
    let a = shape.direction(Point::new(2.0 * shape.radius + shape.spacing, 0.0));
    let furthest_centre = shape.usable_radius - shape.radius;
    let room = |spot: Spot| furthest_centre - spot.at.length();
    let pack = |b: Point| {
        let lattice = Lattice { a, b, turned: None };
        let spots = slide::spots_within_reach(&lattice, furthest_centre);
        let best = slide::best_shift(&spots, lattice.period(), &room, SHIFT_SPLITS);
        slide::on_table(&spots, best.shift, &room)
    };
    let hexagonal = pack(a * 0.5 + a.left() * 0.75_f64.sqrt());
    let square = pack(a.left());
    if hexagonal.len() >= square.len() { hexagonal } else { square }
}
