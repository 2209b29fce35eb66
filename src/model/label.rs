//! Where a part's number goes.

use crate::Preform;
use crate::geometry::{Contour, EdgeTree, Point};

/// A roomy point on the material, and its distance from the nearest contour.
pub(crate) fn roomiest_point(part: &Preform) -> (Point, f64) {
    const STEPS: i32 = 8;
    let mut holes: Vec<&Contour> = part.holes().iter().collect();
    holes.sort_by(|a, b| a.signed_area().total_cmp(&b.signed_area()));
    let holes: Vec<EdgeTree> = holes.into_iter().take(48).cloned().map(EdgeTree::new).collect();
    let outline = part.outline_tree();
    let room = |point: Point, to_beat: f64| {
        let is_on_material = outline.contains(point) && !holes.iter().any(|hole| hole.contains(point));
        let trees = || holes.iter().chain([outline]);
        let is_better = is_on_material && !trees().any(|tree| tree.passes_near(point, 1.01 * to_beat));
        is_better.then(|| trees().map(|tree| tree.distance_to(point)).fold(f64::MAX, f64::min))
    };
    let mut best = (part.centroid_mm(), room(part.centroid_mm(), 0.0).unwrap_or(0.0));
    for (zoom, is_whole) in [(0.5, true), (0.47, true), (0.06, false)] {
        let centre = if is_whole { part.size() / 2.0 } else { best.0 };
        for (i, j) in (-STEPS..=STEPS).flat_map(|i| (-STEPS..=STEPS).map(move |j| (f64::from(i), f64::from(j)))) {
            let point = centre + Point::new(part.width_mm() * i, part.height_mm() * j) * (zoom / f64::from(STEPS));
            if let Some(room) = room(point, best.1) {
                best = (point, room);
            }
        }
    }
    best
}
