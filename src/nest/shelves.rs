//! Rows of bounding boxes: a loose layout of several kinds that takes no search, for when there is no time.

use super::kinds::Kinds;
use super::space::Spot;
use crate::geometry::{Bounds, Point};

/// As many of `load` as fit, and one at least. Rows go outwards from the middle, the tallest first.
pub(super) fn shelves(kinds: &Kinds, load: &[u16]) -> Vec<Spot> {
    let (spacing, radius) = (kinds.space(0).outline.spacing + 0.01, kinds.space(0).outline.usable_radius - 0.01);
    let bounds = |kind: u16| -> Bounds { kinds.space(kind).outline.bounds };
    let mut waiting: Vec<(u16, usize)> = (0..kinds.spaces.len() as u16).map(|kind| (kind, 0)).collect();
    for &kind in load {
        waiting[usize::from(kind)].1 += 1;
    }
    waiting.sort_by(|a, b| bounds(b.0).size().y.total_cmp(&bounds(a.0).size().y));

    // How far the rows reach upwards and downwards.
    let (mut spots, mut reached): (Vec<Spot>, Option<[f64; 2]>) = (Vec::new(), None);
    loop {
        let side = reached.map_or(0, |[up, down]| usize::from(down < up));
        let far_edge = |height: f64| reached.map_or(height / 2.0, |reached| reached[side] + spacing + height);
        let half_chord = |height: f64| (radius.powi(2) - far_edge(height).powi(2)).max(0.0).sqrt();
        let fits = |&&(kind, count): &&(u16, usize)| {
            count > 0 && bounds(kind).size().x <= 2.0 * half_chord(bounds(kind).size().y)
        };
        let Some(height) = waiting.iter().find(fits).map(|&(kind, _)| bounds(kind).size().y) else { break };
        let (middle, half) =
            ((far_edge(height) - height / 2.0) * if side == 0 { 1.0 } else { -1.0 }, half_chord(height));
        let mut left = -half;
        for (kind, count) in waiting.iter_mut().filter(|(kind, _)| bounds(*kind).size().y <= height) {
            let own = bounds(*kind);
            while *count > 0 && left + own.size().x <= half + 1e-9 {
                spots.push(Spot {
                    at: Point::new(left - own.min.x, middle - own.centre().y),
                    turned: false,
                    kind: *kind,
                });
                (left, *count) = (left + own.size().x + spacing, *count - 1);
            }
        }
        let mut now = reached.unwrap_or([height / 2.0; 2]);
        now[side] = far_edge(height);
        reached = Some(now);
    }
    if spots.is_empty() {
        spots.extend(load.first().map(|&kind| Spot { kind, ..Spot::default() }));
    }
    spots
}
