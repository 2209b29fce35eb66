//! Where a search places its parts: the table, and the obstacles on it. To the search, an area to keep out of and a
//! part that stays are the same thing, and differ only in the distance that they ask for.

use std::sync::Arc;

use super::bound;
use crate::geometry::{BoundsIndex, Pose};
use crate::model::check::PlacedOutline;
use crate::model::preform::TOUCH_MM;
use crate::{Error, KeepOut, Layout, Placement, Preform, Table};

pub(crate) struct Site {
    pub table: Table,
    /// Only the areas on this table.
    pub keep_out: KeepOut,
    /// The area that parts can cover with their clearance. It is never less than the true one.
    pub capacity: f64,
    /// The most that any part which stays strays from its drawing.
    pub(super) deviation: f64,
    pub(super) shapes: Vec<ObstacleShape>,
    pub(super) obstacles: Vec<Obstacle>,
    /// Of `obstacles`.
    index: BoundsIndex,
}

/// What several obstacles may have in common.
pub(super) struct ObstacleShape {
    pub preform: Arc<Preform>,
    pub is_part: bool,
}

pub(super) struct Obstacle {
    pub shape: usize,
    pub pose: Pose,
}

impl Site {
    pub fn new(table: &Table, keep_out: &KeepOut) -> Result<Self, Error> {
        Ok(Self::of(table, keep_out.on(table)?, None))
    }

    /// The room that `layout` leaves.
    pub(super) fn beside(layout: &Layout) -> Self {
        Self::of(layout.table(), layout.keep_out().clone(), Some(layout))
    }

    fn of(table: &Table, keep_out: KeepOut, staying: Option<&Layout>) -> Self {
        let mut shapes = Vec::new();
        let mut obstacles = Vec::new();
        let mut capacity = bound::capacity(table) - bound::area_lost_to(&keep_out, table);
        let mut deviation = 0.0_f64;
        if let Some(layout) = staying {
            for (kind, count) in layout.kinds().iter().zip(layout.counts()) {
                shapes.push(ObstacleShape { preform: Arc::clone(&kind.preform), is_part: true });
                capacity -= count as f64 * bound::grown_area(&kind.preform, table);
                deviation = deviation.max(kind.preform.deviation);
            }
            let obstacle = |placement: &Placement| Obstacle { shape: placement.kind, pose: placement.pose() };
            obstacles.extend(layout.placements().iter().map(obstacle));
        }
        for area in keep_out.areas() {
            obstacles.push(Obstacle { shape: shapes.len(), pose: area.pose() });
            shapes.push(ObstacleShape { preform: Arc::clone(&area.shape), is_part: false });
        }
        let bounds = |obstacle: &Obstacle| PlacedOutline::of(&shapes[obstacle.shape].preform, obstacle.pose).bounds;
        let index = BoundsIndex::new(obstacles.iter().map(bounds));
        Self { table: *table, keep_out, capacity: capacity.max(0.0), deviation, shapes, obstacles, index }
    }

    pub fn has_obstacles(&self) -> bool {
        !self.obstacles.is_empty()
    }

    /// How far a part must stay from an obstacle of this shape, if no part strays from its drawing by more than
    /// `deviation`.
    pub(super) fn distance_to_keep(&self, shape: &ObstacleShape, deviation: f64) -> f64 {
        if shape.is_part {
            self.between_parts(deviation)
        } else {
            self.table.edge_margin_mm().max(TOUCH_MM) + deviation + self.keep_out.deviation()
        }
    }

    /// Whether the part keeps every rule, also towards these `others` of its own shape.
    pub(super) fn has_room_for(&self, preform: &Preform, placement: &Placement, others: &[Placement]) -> bool {
        let deviation = self.deviation.max(preform.deviation);
        let part = PlacedOutline::of(preform, placement.pose());
        let to_edge = self.table.radius() - part.outermost_point().length();
        let spacing = self.between_parts(deviation);
        let reach = part.bounds.grown(spacing);
        let is_too_near = |other: &Placement| {
            let other = PlacedOutline::of(preform, other.pose());
            reach.meets(other.bounds) && part.nearest_points(&other, spacing).is_some()
        };
        to_edge >= self.table.edge_margin_mm() + deviation
            && self.is_clear(preform, placement)
            && !others.iter().any(is_too_near)
    }

    fn between_parts(&self, deviation: f64) -> f64 {
        self.table.spacing_mm().max(TOUCH_MM) + 2.0 * deviation
    }

    /// Whether the part keeps its distance from every obstacle, measured on the true outlines.
    pub(super) fn is_clear(&self, preform: &Preform, placement: &Placement) -> bool {
        let deviation = self.deviation.max(preform.deviation);
        let part = PlacedOutline::of(preform, placement.pose());
        let widest_rule = self.table.spacing_mm().max(self.table.edge_margin_mm()).max(TOUCH_MM);
        let furthest = widest_rule + 2.0 * deviation + self.keep_out.deviation();
        self.index.meeting(part.bounds.grown(furthest)).all(|obstacle| {
            let Obstacle { shape, pose } = self.obstacles[obstacle];
            let shape = &self.shapes[shape];
            let distance = self.distance_to_keep(shape, deviation);
            part.nearest_points(&PlacedOutline::of(&shape.preform, pose), distance).is_none()
        })
    }
}
