//! Finds the sides that can be nearest in each cell of a field.
//!
//! The grid is halved again and again. Each half keeps only those of its parent's sides that can be nearest
//! somewhere in it, so the lists soon become short, and all cells of a patch with a short list share it.

use std::ops::Range;

use wide::f32x4;

use super::distance::{Cell, DistanceField, FourSides, HALF_DIAGONAL};
use super::xy::{to_point, to_xy};
use crate::geometry::no_fit::Region;
use crate::geometry::{Bounds, Edge, Point, polygon};

/// The sides in one block.
const LANES: usize = 4;

/// Far from the boundary, where few probes go, a long list will do for a patch whose half width is this many
/// times smaller than its distance.
const GRADING: f64 = 8.0;

/// A patch is taken to be larger by this share of a cell, since rounding may put a point into the next cell.
const PATCH_OVERLAP: f64 = 1e-3;

/// A corner that turns right by more than this, in radians, is a notch. At a blunter one, the side of the line
/// that a point is on tells safely whether it is inside.
const NOTCH_TURN: f64 = 1.0;

#[derive(Clone, Copy)]
struct Side {
    edge: Edge,
    /// A point that is nearest to a notch is inside, whichever side of the line it is on.
    starts_at_notch: bool,
    ends_at_notch: bool,
}

fn sides_of(ring: &[Point]) -> Vec<Side> {
    let turn = |[before, corner, after]: [Point; 3]| (after - corner).unrotated(corner - before).angle();
    let is_notch: Vec<bool> = polygon::corners(ring).map(|corner| turn(corner) < -NOTCH_TURN).collect();
    let side = |(index, (start, end))| Side {
        edge: Edge::line(start, end),
        starts_at_notch: is_notch[index],
        ends_at_notch: is_notch[(index + 1) % ring.len()],
    };
    polygon::sides(ring).enumerate().map(side).collect()
}

/// A rectangle of cells.
#[derive(Clone)]
struct Patch {
    columns: Range<usize>,
    rows: Range<usize>,
}

impl Patch {
    /// Cuts across the longer side.
    fn halves(&self) -> [Self; 2] {
        let halve = |range: &Range<usize>| {
            let middle = range.start + range.len() / 2;
            [range.start..middle, middle..range.end]
        };
        if self.rows.len() > self.columns.len() {
            halve(&self.rows).map(|rows| Self { rows, ..self.clone() })
        } else {
            halve(&self.columns).map(|columns| Self { columns, ..self.clone() })
        }
    }
}

impl DistanceField {
    /// The grid has about `cells` cells, and reaches `margin` beyond the rings. A single clockwise ring makes all
    /// outside it the region.
    pub fn new(rings: Region, margin: f64, cells: f64) -> Self {
        let bounds = Bounds::of(rings.iter().flatten().copied());
        let cell_size = (bounds.grown(margin).area() / cells).sqrt();
        // A border of one more cell stands for everything beyond the grid.
        let grid = bounds.grown(margin).grown(cell_size);
        let columns = (grid.size().x / cell_size).ceil() as usize;
        let rows = (grid.size().y / cell_size).ceil() as usize;
        let is_border_inside = rings.iter().map(|ring| polygon::signed_area(ring)).sum::<f64>() < 0.0;
        let border = Cell { least_distance: if is_border_inside { f32::MIN } else { margin as f32 }, list: 0 };
        let sides: Vec<Side> = rings.iter().flat_map(|ring| sides_of(ring)).collect();
        let [shift_x, shift_y] = to_xy(-grid.min / cell_size);
        let field = Self {
            origin: to_xy(grid.min),
            cells_per_mm: (1.0 / cell_size) as f32,
            columns,
            scale: f32x4::splat((1.0 / cell_size) as f32),
            shift: f32x4::from_array([shift_x, shift_y, 0.0, 0.0]),
            last_column_and_row: f32x4::from_array([columns as f32 - 1.0, rows as f32 - 1.0, 0.0, 0.0]),
            cells: vec![border; columns * rows],
            blocks: Vec::new(),
            rings,
            bounds,
        };
        // The cells are measured as probes will find them, with the origin and the scale in single precision.
        let mut builder = Builder {
            origin: to_point(field.origin),
            cell_size: 1.0 / f64::from(field.cells_per_mm),
            candidates: (0..sides.len() as u32).collect(),
            sides,
            field,
        };
        builder.add_list(0);
        builder.fill(&Patch { columns: 1..columns - 1, rows: 1..rows - 1 }, 0);
        builder.field
    }
}

struct Builder {
    field: DistanceField,
    sides: Vec<Side>,
    /// A stack of lists, by index into `sides`: those of each patch in the recursion, after those of its parent.
    candidates: Vec<u32>,
    origin: Point,
    cell_size: f64,
}

impl Builder {
    fn corner(&self, column: usize, row: usize) -> Point {
        self.origin + Point::new(column as f64, row as f64) * self.cell_size
    }

    /// The parent's candidates are those from `inherited` on.
    fn fill(&mut self, patch: &Patch, inherited: usize) {
        let area = Bounds {
            min: self.corner(patch.columns.start, patch.rows.start),
            max: self.corner(patch.columns.end, patch.rows.end),
        };
        let own = self.candidates.len();
        let distance = self.push_candidates(inherited, area.grown(self.cell_size * PATCH_OVERLAP));
        let fits_one_block = self.candidates.len() - own <= LANES;
        let is_one_cell = patch.columns.len() == 1 && patch.rows.len() == 1;
        let is_far = distance > GRADING * area.longer_side() / 2.0;
        if fits_one_block || is_one_cell || is_far {
            let list = self.add_list(own);
            self.assign(patch, area.centre(), list, fits_one_block);
        } else {
            for half in patch.halves() {
                self.fill(&half, own);
            }
        }
        self.candidates.truncate(own);
    }

    /// Gives `list` to the cells of `patch`. A short list is probed for each of them. With a long one, their bounds
    /// follow from a single probe at the patch's centre.
    fn assign(&mut self, patch: &Patch, patch_centre: Point, list: u32, is_short: bool) {
        let at_patch_centre = self.field.probe_list(list, to_xy(patch_centre)).distance;
        for row in patch.rows.clone() {
            for column in patch.columns.clone() {
                let centre = self.corner(column, row) + Point::new(self.cell_size, self.cell_size) / 2.0;
                let at_centre = if is_short {
                    self.field.probe_list(list, to_xy(centre)).distance
                } else {
                    at_patch_centre - centre.distance(patch_centre) as f32
                };
                let least_distance = at_centre - HALF_DIAGONAL * self.cell_size as f32;
                self.field.cells[row * self.field.columns + column] = Cell { least_distance, list };
            }
        }
    }

    /// Pushes those of the candidates from `inherited` on that can be nearest somewhere in `area`, and returns the
    /// distance at its centre.
    ///
    /// The distance to a side is convex, so it lies above its tangent plane at the centre, and below its values at
    /// the corners. A side whose plane clears the corner values of the centre's nearest side is never the nearest.
    fn push_candidates(&mut self, inherited: usize, area: Bounds) -> f64 {
        let centre = area.centre();
        let corners = area.corners();
        let sides = &self.sides;
        let away_from = |side: u32| centre - sides[side as usize].edge.nearest_to(centre);
        let squared_distances =
            self.candidates[inherited..].iter().map(|&side| (away_from(side).dot(away_from(side)), side));
        let (least_squared, nearest) = squared_distances.min_by(|(a, _), (b, _)| a.total_cmp(b)).unwrap_or_default();
        let ceilings = corners.map(|corner| sides[nearest as usize].edge.distance_to(corner));
        for position in inherited..self.candidates.len() {
            let side = self.candidates[position];
            let away = away_from(side);
            let distance = away.length();
            // Both sides of the comparison are multiplied by the distance, which may be zero.
            let plane_dips_under =
                |(corner, ceiling): (&Point, f64)| away.dot(away + *corner - centre) <= ceiling * distance;
            if side == nearest || corners.iter().zip(ceilings).any(plane_dips_under) {
                self.candidates.push(side);
            }
        }
        least_squared.sqrt()
    }

    /// Stores the candidates from `first` on as a list, and returns where it begins.
    fn add_list(&mut self, first: usize) -> u32 {
        let start = self.field.blocks.len();
        let list = &self.candidates[first..];
        for (number, chunk) in list.chunks(LANES).enumerate() {
            // The last side is repeated in the lanes that are left.
            let four: [&Side; LANES] =
                std::array::from_fn(|lane| &self.sides[chunk[lane.min(chunk.len() - 1)] as usize]);
            let directions = four.map(|side| side.edge.chord().unit());
            self.field.blocks.push(FourSides {
                start_x: four.map(|side| side.edge.start.x as f32).into(),
                start_y: four.map(|side| side.edge.start.y as f32).into(),
                direction_x: directions.map(|direction| direction.x as f32).into(),
                direction_y: directions.map(|direction| direction.y as f32).into(),
                length: four.map(|side| side.edge.length() as f32).into(),
                notch_before: four.map(|side| if side.starts_at_notch { 0.0 } else { f32::MIN }).into(),
                notch_after: four.map(|side| if side.ends_at_notch { 0.0 } else { f32::MAX }).into(),
                is_last: LANES * (number + 1) >= list.len(),
            });
        }
        start as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, EdgeTree, no_fit};

    #[test]
    fn probes_agree_with_trying_every_side() {
        let mut rng = fastrand::Rng::with_seed(5);
        for spacing in [0.003, 2.0, 44.0, 44.0] {
            let star: Vec<_> =
                (0..15).map(|i| Point::from_angle(f64::from(i) * 0.41) * (20.0 + 200.0 * rng.f64())).collect();
            let field =
                DistanceField::new(no_fit::grown(&no_fit::minkowski_sum(&star, &star), spacing, 0.03), 30.0, 16_000.0);
            let trees: Vec<_> = field.rings.iter().map(|ring| EdgeTree::new(Contour::polygon(ring))).collect();
            for _ in 0..3000 {
                let at = [rng.f32() * 1200.0 - 600.0, rng.f32() * 1200.0 - 600.0];
                let edges = trees.iter().flat_map(|tree| tree.contour().edges());
                let distance = edges.map(|edge| edge.distance_to(to_point(at))).fold(f64::MAX, f64::min) as f32;
                let is_inside = trees.iter().filter(|tree| tree.contains(to_point(at))).count() % 2 == 1;
                let signed = if is_inside { -distance } else { distance };
                assert!((field.distance(at) - signed).abs() < 1e-3, "{at:?}: {} for {signed}", field.distance(at));
                assert!(field.least_distance(at) <= signed + 1e-3);
            }
        }
    }
}
