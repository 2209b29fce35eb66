//! Where a part's number goes: on the material, as far from every contour as a coarse search finds.
//!
//! The search starts at the centroid, tries two grids over the whole part, and then a fine one around the best point.

use crate::Preform;
use crate::geometry::{Contour, EdgeTree, Point};

/// A grid has this many points to each side of its centre.
const GRID_STEPS: i32 = 8;

/// How far the grids over the whole part reach from its centre, as shares of its size. The second is a little
/// smaller, so that it finds material where a regular pattern of holes meets every point of the first.
const COARSE_REACHES: [f64; 2] = [0.5, 0.47];

/// The fine grid spans about one cell of a coarse one to each side.
const FINE_REACH: f64 = 0.06;

/// Only the largest holes are avoided. A label may cover a few of a perforated plate's.
const MOST_HOLES: usize = 48;

/// A point must have this much more room to replace the best one, so that the centroid wins a tie.
const LEAST_GAIN: f64 = 1.01;

#[derive(Clone, Copy)]
pub(crate) struct LabelSpot {
    pub at: Point,
    /// The distance to the nearest contour.
    pub room: f64,
}

impl LabelSpot {
    pub fn of(part: &Preform) -> Self {
        let material = Material::of(part);
        let centroid = part.centroid_mm();
        let mut best = material.spot_at(centroid, 0.0).unwrap_or(Self { at: centroid, room: 0.0 });
        for reach in COARSE_REACHES {
            best = material.best_on_grid(part.size() / 2.0, reach, best);
        }
        material.best_on_grid(best.at, FINE_REACH, best)
    }
}

struct Material<'a> {
    outline: &'a EdgeTree,
    holes: Vec<EdgeTree>,
    size: Point,
}

impl<'a> Material<'a> {
    fn of(part: &'a Preform) -> Self {
        let mut holes: Vec<&Contour> = part.holes().iter().collect();
        // Holes have negative areas, so the largest come first.
        holes.sort_by(|a, b| a.signed_area().total_cmp(&b.signed_area()));
        let holes = holes.into_iter().take(MOST_HOLES).cloned().map(EdgeTree::new).collect();
        Self { outline: part.outline_tree(), holes, size: part.size() }
    }

    fn contours(&self) -> impl Iterator<Item = &EdgeTree> {
        self.holes.iter().chain([self.outline])
    }

    /// `None` unless the point is on the material and has more room than `to_beat`.
    fn spot_at(&self, at: Point, to_beat: f64) -> Option<LabelSpot> {
        let is_on_material = self.outline.contains(at) && !self.holes.iter().any(|hole| hole.contains(at));
        if !is_on_material || self.contours().any(|contour| contour.passes_near(at, LEAST_GAIN * to_beat)) {
            return None;
        }
        let room = self.contours().map(|contour| contour.distance_to(at)).fold(f64::MAX, f64::min);
        Some(LabelSpot { at, room })
    }

    fn best_on_grid(&self, centre: Point, reach: f64, mut best: LabelSpot) -> LabelSpot {
        let share_per_step = reach / f64::from(GRID_STEPS);
        for column in -GRID_STEPS..=GRID_STEPS {
            for row in -GRID_STEPS..=GRID_STEPS {
                let offset = Point::new(self.size.x * f64::from(column), self.size.y * f64::from(row));
                best = self.spot_at(centre + offset * share_per_step, best.room).unwrap_or(best);
            }
        }
        best
    }
}
