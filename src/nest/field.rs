//! Exact signed distance to a region at a cost that does not depend on its vertex count: each cell
//! of a grid lists the few sides that can be nearest, four to a vector register.

use wide::f32x4;

use crate::geometry::no_fit::Region;
use crate::geometry::{Bounds, Edge, Point, polygon};

/// Far from the boundary, where few probes go, a list serves a patch this many times smaller than its distance.
const GRADING: f64 = 8.0;

pub(super) type Xy = [f32; 2];

pub(super) fn to_xy(point: Point) -> Xy {
    [point.x as f32, point.y as f32]
}

pub(super) fn to_point([x, y]: Xy) -> Point {
    Point::new(x.into(), y.into())
}

#[derive(Clone, Copy)]
struct Side {
    edge: Edge,
    /// Whether each end is a sharp concave corner: a point nearest to one is inside, whichever side of the line it is on.
    is_notch: [bool; 2],
}

#[derive(Clone, Copy)]
struct FourSides {
    start: [f32x4; 2],
    direction: [f32x4; 2],
    length: f32x4,
    /// Zero at an end that is a notch, and infinitely far beyond any other.
    notch_before: f32x4,
    notch_after: f32x4,
    is_last: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    /// No point of the cell has a smaller signed distance.
    pub clearance: f32,
    pub first_block: u32,
}

pub(super) struct DistanceField {
    origin: Xy,
    cells_per_mm: f32,
    counts: [usize; 2],
    /// From a point to its column and row, and the largest of those.
    scale: f32x4,
    shift: f32x4,
    last: f32x4,
    cells: Vec<Cell>,
    /// The first list holds every side, for points off the grid.
    blocks: Vec<FourSides>,
    pub rings: Region,
    pub bounds: Bounds,
}

/// The signed distance, negative inside, and the direction in which it grows.
#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub distance: f32,
    pub outwards: Xy,
}

impl DistanceField {
    /// The grid reaches `margin` beyond the rings. A single clockwise ring makes all outside it the region.
    pub fn new(rings: Region, margin: f64, cells: f64) -> Self {
        let bounds = Bounds::of(rings.iter().flatten().copied());
        let area = bounds.grown(margin);
        let cell = (area.area() / cells).sqrt();
        let area = area.grown(cell);
        let counts = [area.size().x, area.size().y].map(|side| (side / cell).ceil() as usize);
        let pair = |[x, y]: Xy| f32x4::from_array([x, y, 0.0, 0.0]);
        let is_inside_beyond = rings.iter().map(|ring| polygon::signed_area(ring)).sum::<f64>() < 0.0;
        let beyond = Cell { clearance: if is_inside_beyond { f32::MIN } else { margin as f32 }, first_block: 0 };
        let sides: Vec<Side> = rings.iter().flat_map(|ring| sides_of(ring)).collect();
        let mut field = Self {
            origin: to_xy(area.min),
            cells_per_mm: (1.0 / cell) as f32,
            counts,
            scale: f32x4::splat((1.0 / cell) as f32),
            shift: pair(to_xy(-area.min / cell)),
            last: pair(counts.map(|count| count as f32 - 1.0)),
            cells: vec![beyond; counts[0] * counts[1]],
            blocks: Vec::new(),
            rings,
            bounds,
        };
        let mut candidates: Vec<u32> = (0..sides.len() as u32).collect();
        field.add_list(&sides, &candidates);
        field.fill(&sides, &mut candidates, 0, [1, 1], counts.map(|count| count - 1));
        field
    }

    /// Fills the cells from `low` up to `high`. `stack[from..]` are the sides that can be nearest there.
    fn fill(&mut self, sides: &[Side], stack: &mut Vec<u32>, from: usize, low: [usize; 2], high: [usize; 2]) {
        let (origin, cell) = (to_point(self.origin), 1.0 / f64::from(self.cells_per_mm));
        let corner = |[column, row]: [usize; 2]| origin + Point::new(column as f64, row as f64) * cell;
        let patch = Bounds { min: corner(low), max: corner(high) };
        let kept = stack.len();
        let distance = keep_contenders(sides, stack, from, patch.grown(cell * 1e-3));
        let is_short = stack.len() - kept <= 4;
        let spans = [high[0] - low[0], high[1] - low[1]];
        if is_short || spans == [1, 1] || distance > GRADING * patch.longer_side() / 2.0 {
            let first_block = self.add_list(sides, &stack[kept..]);
            let at_centre = self.probe_list(first_block, to_xy(patch.centre())).distance;
            for row in low[1]..high[1] {
                for column in low[0]..high[0] {
                    let centre = corner([column, row]) + Point::new(cell, cell) / 2.0;
                    let at_least = match is_short {
                        true => self.probe_list(first_block, to_xy(centre)).distance,
                        false => at_centre - centre.distance(patch.centre()) as f32,
                    };
                    self.cells[row * self.counts[0] + column] =
                        Cell { clearance: at_least - 0.71 * cell as f32, first_block };
                }
            }
        } else {
            let axis = usize::from(spans[1] > spans[0]);
            let (mut middle_high, mut middle_low) = (high, low);
            middle_high[axis] = low[axis] + spans[axis] / 2;
            middle_low[axis] = middle_high[axis];
            self.fill(sides, stack, kept, low, middle_high);
            self.fill(sides, stack, kept, middle_low, high);
        }
        stack.truncate(kept);
    }

    fn add_list(&mut self, sides: &[Side], list: &[u32]) -> u32 {
        let first = self.blocks.len();
        for (number, chunk) in list.chunks(4).enumerate() {
            let four: [&Side; 4] = std::array::from_fn(|lane| &sides[chunk[lane.min(chunk.len() - 1)] as usize]);
            let lanes = |points: [Point; 4]| {
                [f32x4::from_array(points.map(|p| p.x as f32)), f32x4::from_array(points.map(|p| p.y as f32))]
            };
            self.blocks.push(FourSides {
                start: lanes(four.map(|side| side.edge.start)),
                direction: lanes(four.map(|side| side.edge.chord().unit())),
                length: f32x4::from_array(four.map(|side| side.edge.length() as f32)),
                notch_before: f32x4::from_array(four.map(|side| if side.is_notch[0] { 0.0 } else { f32::MIN })),
                notch_after: f32x4::from_array(four.map(|side| if side.is_notch[1] { 0.0 } else { f32::MAX })),
                is_last: 4 * (number + 1) >= list.len(),
            });
        }
        first as u32
    }

    /// A random point of the boundary. It favours corners, notches and holes.
    pub fn boundary_point(&self, rng: &mut fastrand::Rng) -> Point {
        let ring = &self.rings[if rng.bool() { 0 } else { rng.usize(..self.rings.len()) }];
        let side = |rng: &mut fastrand::Rng| {
            let corner = rng.usize(..ring.len());
            Edge::line(ring[corner], ring[(corner + 1) % ring.len()])
        };
        // The longest of a few, or the many short sides of rounded corners would get every pick.
        let sides = (0..1 << rng.u8(..5)).map(|_| side(rng));
        let longest = sides.max_by(|a, b| a.chord().dot(a.chord()).total_cmp(&b.chord().dot(b.chord())));
        longest.map_or(Point::ORIGIN, |side| side.point_at((rng.f64() * 1.4 - 0.2).clamp(0.0, 1.0)))
    }

    /// Without a branch: a point off the grid gets a cell of its border.
    #[inline(always)]
    pub fn cell(&self, [x, y]: Xy) -> Cell {
        let place = f32x4::from_array([x, y, 0.0, 0.0]) * self.scale + self.shift;
        let [column, row, ..] = place.fast_max(f32x4::ZERO).fast_min(self.last).fast_trunc_int().to_array();
        self.cells[row as u32 as usize * self.counts[0] + column as u32 as usize]
    }

    /// A lower bound on the signed distance, from a single look-up.
    #[inline(always)]
    pub fn clearance(&self, at: Xy) -> f32 {
        self.cell(at).clearance
    }

    /// The signed distance to within a cell or so.
    #[inline(always)]
    pub fn rough_distance(&self, at: Xy) -> f32 {
        self.clearance(at) + 0.71 / self.cells_per_mm
    }

    pub fn distance(&self, at: Xy) -> f32 {
        self.probe_list(self.cell(at).first_block, at).distance
    }

    /// The probe at `at`, if the distance there is under `reach`.
    #[inline(always)]
    pub fn within(&self, at: Xy, reach: f32) -> Option<Probe> {
        let cell = self.cell(at);
        (cell.clearance < reach).then(|| self.probe_list(cell.first_block, at)).filter(|probe| probe.distance < reach)
    }

    #[inline(always)]
    pub fn probe_list(&self, first_block: u32, [x, y]: Xy) -> Probe {
        let (x, y) = (f32x4::splat(x), f32x4::splat(y));
        let measure = |block: &FourSides| {
            let (dx, dy) = (x - block.start[0], y - block.start[1]);
            let along = dx * block.direction[0] + dy * block.direction[1];
            let beyond = along - along.fast_max(f32x4::ZERO).fast_min(block.length);
            // Never exactly zero, so that there is always a direction.
            let left = dy * block.direction[0] - dx * block.direction[1] + f32x4::splat(1e-12);
            let squared = beyond * beyond + left * left;
            // The lane rides in the two lowest bits, so one integer minimum finds both.
            let key = |lane: usize| (squared.as_array()[lane].to_bits() & !3) | lane as u32;
            (key(0).min(key(1)).min(key(2).min(key(3))), beyond, left)
        };
        let mut index = first_block as usize;
        let mut block = &self.blocks[index];
        let mut best = measure(block);
        while !self.blocks[index].is_last {
            index += 1;
            let next = measure(&self.blocks[index]);
            if next.0 < best.0 {
                (best, block) = (next, &self.blocks[index]);
            }
        }
        let (key, beyond, left) = best;
        let is_inside =
            left.simd_gt(f32x4::ZERO) | beyond.simd_lt(block.notch_before) | beyond.simd_gt(block.notch_after);
        let distance = (beyond * beyond + left * left).sqrt() ^ (is_inside & f32x4::splat(-0.0));
        let [ux, uy] = block.direction;
        let nearest = |lanes: f32x4| lanes.as_array()[(key & 3) as usize];
        let inverse = 1.0 / nearest(distance);
        let outwards = [nearest(ux * beyond - uy * left) * inverse, nearest(uy * beyond + ux * left) * inverse];
        Probe { distance: nearest(distance), outwards }
    }
}

fn sides_of(ring: &[Point]) -> Vec<Side> {
    let is_notch: Vec<bool> = polygon::corners(ring).map(|[a, b, c]| (c - b).unrotated(b - a).angle() < -1.0).collect();
    let side = |(i, (start, end))| Side {
        edge: Edge::line(start, end),
        is_notch: [is_notch[i], is_notch[(i + 1) % ring.len()]],
    };
    polygon::sides(ring).enumerate().map(side).collect()
}

/// Pushes those of `stack[from..]` that can be nearest somewhere in `patch`, and returns the distance at its centre.
///
/// The distance to a side is convex, so it lies above its tangent plane at the centre and below the
/// values at the corners. A side whose plane clears the nearest side's corner values never wins.
fn keep_contenders(sides: &[Side], stack: &mut Vec<u32>, from: usize, patch: Bounds) -> f64 {
    let (centre, corners, end) = (patch.centre(), patch.corners(), stack.len());
    let away = |side: u32| centre - sides[side as usize].edge.nearest_to(centre);
    let squared = stack[from..].iter().map(|&side| (away(side).dot(away(side)), side));
    let (least, nearest) = squared.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let ceilings = corners.map(|corner| sides[nearest as usize].edge.distance_to(corner));
    for position in from..end {
        let side = stack[position];
        let (away, distance) = (away(side), away(side).length());
        let dips = |(corner, ceiling): (&Point, f64)| away.dot(away + *corner - centre) <= ceiling * distance;
        if side == nearest || corners.iter().zip(ceilings).any(dips) {
            stack.push(side);
        }
    }
    least.sqrt()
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
                assert!(field.clearance(at) <= signed + 1e-3);
            }
        }
    }
}
