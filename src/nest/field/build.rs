//! Finds, for each cell of a field's grid, the sides of the region that can be nearest to a point in that cell.
//!
//! The grid is halved again and again. Each half, called a patch, keeps only those of its parent's sides that can be
//! nearest somewhere in it. So the lists soon become short, and all cells of a patch with a short list share it.
//!
//! The region lies on the left of each of its sides, and distances are negative inside it.

use std::ops::Range;

use wide::f32x4;

use super::distance::{Cell, DistanceField, FourSides, HALF_DIAGONAL, LIST_OF_ALL_SIDES};
use super::xy::{to_point, to_xy};
use crate::geometry::no_fit::Region;
use crate::geometry::{Bounds, Edge, Point, polygon};

/// A list of sides is stored in blocks of this many, one for each lane of a vector register. See [`FourSides`].
const LANES: usize = 4;

/// A patch is not halved further once its centre is more than this many half widths from the region's boundary. Its
/// list stays long and slow, but the search seldom asks for the exact distance so far away.
const FAR_IN_HALF_WIDTHS: f64 = 8.0;

/// A patch is taken to be larger by this share of a cell, since rounding may put a point into the next cell.
const PATCH_OVERLAP: f64 = 1e-3;

/// A concave corner that turns by more than this is a notch. Notches need care from a right angle on, and this is
/// safely less. See [`Side`].
const NOTCH_TURN_RAD: f64 = 1.0;

/// A point is inside if it is on the left of its nearest side's line. That fails at a sharp corner: a point that is
/// nearest to the tip of a notch is inside, but may be on the right of one of the two lines. A sharp convex corner
/// would fail likewise, but a no-fit region has none, since growing it by the spacing rounds them.
#[derive(Clone, Copy)]
struct Side {
    edge: Edge,
    starts_at_notch: bool,
    ends_at_notch: bool,
}

fn sides_of(ring: &[Point]) -> Vec<Side> {
    // With the region on the left, a concave corner turns right, which is a negative angle.
    let is_notch: Vec<bool> = polygon::corners(ring).map(|corner| polygon::turn_at(corner) < -NOTCH_TURN_RAD).collect();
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
    /// The grid has about `cell_count` cells, and reaches `margin` beyond the rings. There must be a ring.
    ///
    /// If the outer ring runs clockwise, the region is everything outside it. That is how the positions off the
    /// table are given.
    pub fn new(rings: Region, margin: f64, cell_count: f64) -> Self {
        let bounds = Bounds::of(rings.iter().flatten().copied());
        let cell_size = (bounds.grown(margin).area() / cell_count).sqrt();
        // A border of one more cell stands for everything beyond the grid.
        let extent = bounds.grown(margin).grown(cell_size);
        let columns = (extent.size().x / cell_size).ceil() as usize;
        let rows = (extent.size().y / cell_size).ceil() as usize;
        let is_border_inside = rings.iter().map(|ring| polygon::signed_area(ring)).sum::<f64>() < 0.0;
        // Beyond the grid, a point is at least the margin outside the region, or else at any depth inside it.
        let least_distance = if is_border_inside { f32::MIN } else { margin as f32 };
        let border = Cell { least_distance, list: LIST_OF_ALL_SIDES };
        let sides: Vec<Side> = rings.iter().flat_map(|ring| sides_of(ring)).collect();
        let cells_per_mm = (1.0 / cell_size) as f32;
        let [shift_x, shift_y] = to_xy(-extent.min / cell_size);
        let field = Self {
            cells_per_mm,
            columns,
            scale: f32x4::splat(cells_per_mm),
            shift: f32x4::from_array([shift_x, shift_y, 0.0, 0.0]),
            last_column_and_row: f32x4::from_array([columns as f32 - 1.0, rows as f32 - 1.0, 0.0, 0.0]),
            cells: vec![border; columns * rows],
            blocks: Vec::new(),
            rings,
            bounds,
        };
        // The cells are measured as probes will find them, with the origin and the scale in single precision.
        let mut builder = Builder {
            origin: to_point(to_xy(extent.min)),
            cell_size: 1.0 / f64::from(cells_per_mm),
            candidates: (0..sides.len() as u32).collect(),
            sides,
            field,
        };
        let all_sides_start = 0;
        let first_list = builder.add_list(all_sides_start);
        debug_assert_eq!(first_list, LIST_OF_ALL_SIDES);
        builder.fill(&Patch { columns: 1..columns - 1, rows: 1..rows - 1 }, all_sides_start);
        builder.field
    }
}

struct Builder {
    field: DistanceField,
    sides: Vec<Side>,
    /// A stack of lists of indices into `sides`. Each patch in the recursion has its list after that of its parent,
    /// so the top list is known by where it starts.
    candidates: Vec<u32>,
    /// The grid's lower left corner.
    origin: Point,
    cell_size: f64,
}

impl Builder {
    fn corner(&self, column: usize, row: usize) -> Point {
        self.origin + Point::new(column as f64, row as f64) * self.cell_size
    }

    /// Gives each cell of the patch its list. The parent's candidates begin at `parent_start` in the stack.
    fn fill(&mut self, patch: &Patch, parent_start: usize) {
        let area = Bounds {
            min: self.corner(patch.columns.start, patch.rows.start),
            max: self.corner(patch.columns.end, patch.rows.end),
        };
        let own_start = self.candidates.len();
        let distance = self.push_candidates(parent_start, area.grown(self.cell_size * PATCH_OVERLAP));
        let fits_one_block = self.candidates.len() - own_start <= LANES;
        let is_one_cell = patch.columns.len() == 1 && patch.rows.len() == 1;
        let is_far = distance > FAR_IN_HALF_WIDTHS * area.longer_side() / 2.0;
        if fits_one_block || is_one_cell || is_far {
            let list = self.add_list(own_start);
            self.assign(patch, area.centre(), list, fits_one_block);
        } else {
            for half in patch.halves() {
                self.fill(&half, own_start);
            }
        }
        self.candidates.truncate(own_start);
    }

    /// Gives `list` to the cells of `patch`, each with the least distance that a point in it can have. A list of one
    /// block is cheap enough to probe at each cell's centre. A longer one is probed only at the patch's centre.
    fn assign(&mut self, patch: &Patch, patch_centre: Point, list: u32, fits_one_block: bool) {
        let at_patch_centre = self.field.probe_list(list, to_xy(patch_centre)).distance;
        for row in patch.rows.clone() {
            for column in patch.columns.clone() {
                let centre = self.corner(column, row) + Point::new(self.cell_size, self.cell_size) / 2.0;
                let at_centre = if fits_one_block {
                    self.field.probe_list(list, to_xy(centre)).distance
                } else {
                    at_patch_centre - centre.distance(patch_centre) as f32
                };
                let least_distance = at_centre - HALF_DIAGONAL * self.cell_size as f32;
                self.field.cells[row * self.field.columns + column] = Cell { least_distance, list };
            }
        }
    }

    /// Pushes those of the parent's candidates that can be nearest somewhere in `area`. Returns the distance from the
    /// area's centre to the boundary.
    ///
    /// Each side is compared with the one that is nearest to the centre. The distance to a side is a convex function
    /// of the point, so it is never below its tangent plane at the centre. If that plane is above the distance to the
    /// nearest side at all four corners, it is above it in between too, because a plane less a convex function is
    /// lowest at a corner. Such a side is nowhere the nearest.
    fn push_candidates(&mut self, parent_start: usize, area: Bounds) -> f64 {
        let centre = area.centre();
        let corners = area.corners();
        let sides = &self.sides;
        let away_from = |side: u32| centre - sides[side as usize].edge.nearest_to(centre);
        let squared_distances =
            self.candidates[parent_start..].iter().map(|&side| (away_from(side).length_squared(), side));
        let Some((least_squared, nearest)) = squared_distances.min_by(|(a, _), (b, _)| a.total_cmp(b)) else {
            return f64::INFINITY;
        };
        let to_nearest_side = corners.map(|corner| sides[nearest as usize].edge.distance_to(corner));
        for position in parent_start..self.candidates.len() {
            let side = self.candidates[position];
            let away = away_from(side);
            let distance = away.length();
            // The plane's height at a corner is `distance + away · (corner - centre) / distance`. The comparison is
            // multiplied through by `distance`, which may be zero.
            let may_be_nearer_at =
                |(corner, to_nearest): (&Point, f64)| away.dot(away + *corner - centre) <= to_nearest * distance;
            if side == nearest || corners.iter().zip(to_nearest_side).any(may_be_nearer_at) {
                self.candidates.push(side);
            }
        }
        least_squared.sqrt()
    }

    /// Copies the top list of the stack, which begins at `own_start`, into the field. Returns its first block.
    fn add_list(&mut self, own_start: usize) -> u32 {
        let start = self.field.blocks.len();
        let list = &self.candidates[own_start..];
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
                // A probe measures how far a point overshoots a side: negative before its start, and positive past its
                // end. At a notch, any overshoot means inside, so the threshold is 0. Elsewhere it is out of reach.
                inside_below: four.map(|side| if side.starts_at_notch { 0.0 } else { f32::MIN }).into(),
                inside_above: four.map(|side| if side.ends_at_notch { 0.0 } else { f32::MAX }).into(),
                is_last: LANES * (number + 1) >= list.len(),
            });
        }
        start as u32
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::geometry::{Contour, EdgeTree, enclosing, no_fit};

    const CORNERS: u32 = 15;

    fn star(rng: &mut fastrand::Rng) -> Vec<Point> {
        let direction = |corner: u32| Point::from_angle(TAU * f64::from(corner) / f64::from(CORNERS));
        (0..CORNERS).map(|corner| direction(corner) * (20.0 + 200.0 * rng.f64())).collect()
    }

    fn assert_agrees_with_trying_every_side(rings: Region, is_outside_the_region: bool, rng: &mut fastrand::Rng) {
        let field = DistanceField::new(rings, 30.0, 16_000.0);
        let trees: Vec<_> = field.rings.iter().map(|ring| EdgeTree::new(Contour::polygon(ring))).collect();
        for _ in 0..3000 {
            let at = [rng.f32() * 1200.0 - 600.0, rng.f32() * 1200.0 - 600.0];
            let edges = trees.iter().flat_map(|tree| tree.contour().edges());
            let distance = edges.map(|edge| edge.distance_to(to_point(at))).fold(f64::MAX, f64::min) as f32;
            let is_enclosed = trees.iter().filter(|tree| tree.contains(to_point(at))).count() % 2 == 1;
            let signed = if is_enclosed != is_outside_the_region { -distance } else { distance };
            assert!((field.distance(at) - signed).abs() < 1e-3, "{at:?}: {} for {signed}", field.distance(at));
            assert!(field.least_distance(at) <= signed + 1e-3);
        }
    }

    #[test]
    fn probes_of_a_no_fit_region_are_exact() {
        let mut rng = fastrand::Rng::with_seed(5);
        let tolerance = 0.03;
        // From corners that are barely rounded to the usual spacing.
        for spacing in [0.003, 2.0, 10.0, 44.0] {
            let star = star(&mut rng);
            let region = no_fit::grown(&no_fit::minkowski_sum(&star, &star), spacing, tolerance);
            assert_agrees_with_trying_every_side(region, false, &mut rng);
        }
    }

    #[test]
    fn a_clockwise_ring_makes_all_outside_it_the_region() {
        let mut rng = fastrand::Rng::with_seed(6);
        let mut ring = enclosing::convex_hull(&star(&mut rng));
        ring.reverse();
        assert_agrees_with_trying_every_side(vec![ring], true, &mut rng);
    }
}
