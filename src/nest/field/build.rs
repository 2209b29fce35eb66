//! Finds, for each cell of a field's grid, the sides of the region that can be nearest to a point in that cell.
//!
//! The grid is halved again and again. Each half, called a patch, keeps only those of its parent's sides that can be
//! nearest somewhere in it. So the lists soon become short, and all cells of a patch with a short list share it.

use std::ops::Range;

use wide::f32x4;

use super::distance::{Cell, DistanceField, HALF_DIAGONAL, List};
use super::sides::{FourSides, LANES, Side, sides_of};
use super::xy::{Xy, to_xy};
use crate::geometry::no_fit::Region;
use crate::geometry::{Bounds, polygon};

/// A patch is not halved further once its centre is more than this many half widths from the region's boundary. Its
/// list stays long and slow, but the search seldom asks for the exact distance so far away.
const FAR_IN_HALF_WIDTHS: f32 = 8.0;

/// A patch is near the boundary if its centre is within this many half widths, and a cell. Nearly all probes fall
/// there, so elsewhere a list may be somewhat longer, which saves many halvings.
const NEAR_IN_HALF_WIDTHS: f32 = 1.5;
const BLOCKS_PER_LIST_ELSEWHERE: usize = 2;

/// A patch is taken to be larger by this share of a cell, since rounding may put a point into the next cell.
const PATCH_OVERLAP: f32 = 1e-3;

/// How much memory a field spends on being quick. Its distances are exact either way.
#[derive(Clone, Copy)]
pub(in crate::nest) struct Grid {
    /// About how many it has.
    pub cells: f64,
    /// A block begins at every side, or at every second or fourth. With a block at each, any four sides in a row
    /// can be measured at once.
    sides_per_block_start: usize,
    /// A patch near the boundary is not halved further once its list has no more blocks than this.
    blocks_per_list: usize,
}

impl Grid {
    /// For the fields that a search spends most of its time in.
    pub const fn quickest(cells: f64) -> Self {
        Self { cells, sides_per_block_start: 1, blocks_per_list: 1 }
    }

    pub const fn small(cells: f64) -> Self {
        Self { cells, sides_per_block_start: 2, blocks_per_list: 2 }
    }

    /// It is also the quickest to build.
    pub const fn smallest(cells: f64) -> Self {
        Self { cells, sides_per_block_start: 4, blocks_per_list: 4 }
    }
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
    /// The grid reaches `margin` beyond the rings. There must be a ring.
    ///
    /// If the outer ring runs clockwise, the region is everything outside it. That is how the positions off the
    /// table are given.
    pub fn new(rings: Region, margin: f64, grid: Grid) -> Self {
        let bounds = Bounds::of(rings.iter().flatten().copied());
        let cell_size = (bounds.grown(margin).area() / grid.cells).sqrt();
        // A border of one more cell stands for everything beyond the grid.
        let extent = bounds.grown(margin).grown(cell_size);
        let columns = (extent.size().x / cell_size).ceil() as usize;
        let rows = (extent.size().y / cell_size).ceil() as usize;
        let is_border_inside = rings.iter().map(|ring| polygon::signed_area(ring)).sum::<f64>() < 0.0;
        let sides: Vec<Side> = rings.iter().flat_map(|ring| sides_of(ring)).collect();
        let block_at = |first: usize| FourSides::new(std::array::from_fn(|lane| &sides[(first + lane) % sides.len()]));
        let cells_per_mm = (1.0 / cell_size) as f32;
        let [shift_x, shift_y] = to_xy(-extent.min / cell_size);
        let field = Self {
            cells_per_mm,
            columns,
            scale: f32x4::splat(cells_per_mm),
            shift: f32x4::from_array([shift_x, shift_y, 0.0, 0.0]),
            last_column_and_row: f32x4::from_array([columns as f32 - 1.0, rows as f32 - 1.0, 0.0, 0.0]),
            cells: Vec::new(),
            blocks: (0..sides.len()).step_by(grid.sides_per_block_start).map(block_at).collect(),
            long_lists: Vec::new(),
            rings,
            bounds,
        };
        // The cells are measured as probes will find them, with the origin and the scale in single precision.
        let mut builder = Builder {
            origin: to_xy(extent.min),
            cell_size: 1.0 / cells_per_mm,
            sides_per_block_start: grid.sides_per_block_start as u32,
            blocks_per_list: grid.blocks_per_list,
            candidates: (0..sides.len() as u32).collect(),
            planes: Vec::new(),
            covering_blocks: Vec::new(),
            sides,
            field,
        };
        let all_sides_start = 0;
        builder.cover_with_blocks(all_sides_start);
        // Beyond the grid, a point is at least the margin outside the region, or else at any depth inside it.
        let least_distance = if is_border_inside { f32::MIN } else { margin as f32 };
        let border = Cell { least_distance, list: builder.add_list() };
        builder.field.cells = vec![border; columns * rows];
        builder.fill(&Patch { columns: 1..columns - 1, rows: 1..rows - 1 }, all_sides_start);
        builder.field.long_lists.shrink_to_fit();
        builder.field
    }
}

/// The distances from a patch's centre to four sides, as far as their tangent planes need them.
struct Planes {
    away: [f32x4; 2],
    squared_distance: f32x4,
}

struct Builder {
    field: DistanceField,
    sides: Vec<Side>,
    sides_per_block_start: u32,
    blocks_per_list: usize,
    /// A stack of rising lists of indices into `sides`. Each patch in the recursion has its list after that of its
    /// parent, so the top list is known by where it starts.
    candidates: Vec<u32>,
    /// Room to work in.
    planes: Vec<Planes>,
    covering_blocks: Vec<u32>,
    /// The grid's lower left corner.
    origin: Xy,
    cell_size: f32,
}

impl Builder {
    /// A place in the grid, which is counted in cells.
    fn point(&self, column: f32, row: f32) -> Xy {
        [self.origin[0] + column * self.cell_size, self.origin[1] + row * self.cell_size]
    }

    /// Gives each cell of the patch its list. The parent's candidates begin at `parent_start` in the stack.
    fn fill(&mut self, patch: &Patch, parent_start: usize) {
        let middle = |range: &Range<usize>| (range.start + range.end) as f32 / 2.0;
        let half_length = |range: &Range<usize>| (range.len() as f32 / 2.0 + PATCH_OVERLAP) * self.cell_size;
        let centre = self.point(middle(&patch.columns), middle(&patch.rows));
        let half_size = [half_length(&patch.columns), half_length(&patch.rows)];
        let own_start = self.candidates.len();
        let distance = self.push_candidates(parent_start, centre, half_size);
        self.cover_with_blocks(own_start);
        let half_width = half_size[0].max(half_size[1]);
        let is_near = distance < NEAR_IN_HALF_WIDTHS * half_width + self.cell_size;
        let short_enough =
            if is_near { self.blocks_per_list } else { self.blocks_per_list.max(BLOCKS_PER_LIST_ELSEWHERE) };
        let is_short = self.covering_blocks.len() <= short_enough;
        let is_one_cell = patch.columns.len() == 1 && patch.rows.len() == 1;
        let is_far = distance > FAR_IN_HALF_WIDTHS * half_width;
        if is_short || is_one_cell || is_far {
            let list = self.add_list();
            self.assign(patch, centre, list, is_short);
        } else {
            for half in patch.halves() {
                self.fill(&half, own_start);
            }
        }
        self.candidates.truncate(own_start);
    }

    /// Gives `list` to the cells of `patch`, each with the least distance that a point in it can have. A short list
    /// is cheap enough to probe at each cell's centre. A long one is probed only at the patch's centre.
    fn assign(&mut self, patch: &Patch, patch_centre: Xy, list: List, is_short: bool) {
        let at_patch_centre = if is_short { 0.0 } else { self.field.probe_list(list, patch_centre).distance };
        for row in patch.rows.clone() {
            for column in patch.columns.clone() {
                let [x, y] = self.point(column as f32 + 0.5, row as f32 + 0.5);
                let at_centre = if is_short {
                    self.field.probe_list(list, [x, y]).distance
                } else {
                    at_patch_centre - ((x - patch_centre[0]).powi(2) + (y - patch_centre[1]).powi(2)).sqrt()
                };
                let least_distance = at_centre - HALF_DIAGONAL * self.cell_size;
                self.field.cells[row * self.field.columns + column] = Cell { least_distance, list };
            }
        }
    }

    /// Pushes those of the parent's candidates that can be nearest somewhere in a rectangle. Returns the distance from
    /// its centre to the boundary.
    ///
    /// Each side is compared with the one that is nearest to the centre. The distance to a side is a convex function
    /// of the point, so it is never below its tangent plane at the centre. If that plane is above the distance to the
    /// nearest side at all four corners, it is above it in between too, because a plane less a convex function is
    /// lowest at a corner. Such a side is nowhere the nearest.
    fn push_candidates(&mut self, parent_start: usize, centre: Xy, [half_width, half_height]: Xy) -> f32 {
        /// A few units in the last place of an `f32`, so that rounding rules no side out.
        const RELATIVE_ROUNDING: f32 = 5e-7;
        let parent_end = self.candidates.len();
        let [x, y] = centre.map(f32x4::splat);
        let nearest_side = self.measure_planes(parent_start, x, y);

        let corner_dx = [-half_width, half_width, -half_width, half_width];
        let corner_dy = [-half_height, -half_height, half_height, half_height];
        let nearest = FourSides::new([&nearest_side; LANES]);
        let at_corners = nearest.measure(x + f32x4::from_array(corner_dx), y + f32x4::from_array(corner_dy));
        let rounding = RELATIVE_ROUNDING * (centre[0].abs() + centre[1].abs() + half_width + half_height);
        let to_nearest_side = (at_corners.squared_distance.sqrt() + f32x4::splat(rounding)).to_array();
        for (Planes { away: [away_x, away_y], squared_distance }, first) in
            self.planes.iter().zip((parent_start..).step_by(LANES))
        {
            // The plane's height at a corner is `distance + away · (corner - centre) / distance`. The comparison is
            // multiplied through by `distance`, which may be zero.
            let distance = squared_distance.sqrt();
            let may_be_nearer_at = |corner: usize| {
                let height = *squared_distance + *away_x * corner_dx[corner] + *away_y * corner_dy[corner];
                height.simd_le(distance * to_nearest_side[corner])
            };
            let mut lanes = (may_be_nearer_at(0) | may_be_nearer_at(1) | may_be_nearer_at(2) | may_be_nearer_at(3))
                .to_bitmask()
                & ((1 << LANES.min(parent_end - first)) - 1);
            while lanes != 0 {
                self.candidates.push(self.candidates[first + lanes.trailing_zeros() as usize]);
                lanes &= lanes - 1;
            }
        }
        nearest.measure(x, y).squared_distance.as_array()[0].sqrt()
    }

    /// Sets `planes` for the top list of the stack, which begins at `start`. Returns the nearest of its sides.
    fn measure_planes(&mut self, start: usize, x: f32x4, y: f32x4) -> Side {
        self.planes.clear();
        let mut least = None;
        for chunk in self.candidates[start..].chunks(LANES) {
            // The last side is repeated in the lanes that are left.
            let side_in = |lane: usize| &self.sides[chunk[lane.min(chunk.len() - 1)] as usize];
            let four = FourSides::new([side_in(0), side_in(1), side_in(2), side_in(3)]);
            let measured = four.measure(x, y);
            self.planes.push(Planes { away: four.away(measured), squared_distance: measured.squared_distance });
            let nearest = measured.nearest();
            if least.is_none_or(|(least, _)| nearest < least) {
                least = Some((nearest, side_in(nearest.lane())));
            }
        }
        least.map_or(self.sides[0], |(_, side)| *side)
    }

    /// Sets `covering_blocks` to few blocks that hold the top list of the stack, which begins at `start`.
    fn cover_with_blocks(&mut self, start: usize) {
        self.covering_blocks.clear();
        let mut first_uncovered = 0;
        for &side in &self.candidates[start..] {
            if side >= first_uncovered {
                let block = side / self.sides_per_block_start;
                self.covering_blocks.push(block);
                first_uncovered = block * self.sides_per_block_start + LANES as u32;
            }
        }
    }

    /// That of `covering_blocks`.
    fn add_list(&mut self) -> List {
        if let [only] = self.covering_blocks[..] {
            return List::of_one(only);
        }
        let lists = &mut self.field.long_lists;
        let start = lists.len();
        lists.push(self.covering_blocks.len() as u32);
        lists.extend(&self.covering_blocks);
        List::long(start)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::geometry::{Contour, EdgeTree, Point, enclosing, no_fit};
    use crate::nest::field::to_point;

    const CORNERS: u32 = 15;

    fn star(rng: &mut fastrand::Rng) -> Vec<Point> {
        let direction = |corner: u32| Point::from_angle(TAU * f64::from(corner) / f64::from(CORNERS));
        (0..CORNERS).map(|corner| direction(corner) * (20.0 + 200.0 * rng.f64())).collect()
    }

    fn assert_agrees_with_trying_every_side(rings: Region, is_outside_the_region: bool, rng: &mut fastrand::Rng) {
        for grid in [Grid::quickest(16_000.0), Grid::small(2000.0), Grid::smallest(300.0)] {
            let field = DistanceField::new(rings.clone(), 30.0, grid);
            assert_exact(&field, is_outside_the_region, rng);
        }
    }

    fn assert_exact(field: &DistanceField, is_outside_the_region: bool, rng: &mut fastrand::Rng) {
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
