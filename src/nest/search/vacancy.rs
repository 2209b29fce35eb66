//! The emptiest spot for one more part.

use fastrand::Rng;

use super::relax::Arrangement;
use crate::nest::field::{Xy, to_xy};
use crate::nest::space::{Space, facing};

/// Most room is found along the margin, so this share of the samples lies there.
const AT_MARGIN: f32 = 0.7;
const SAMPLES_PER_PART: f32 = 3.0;
const POLISHING_STEPS: u16 = 30;

#[derive(Default)]
pub(super) struct Vacancies {
    by_height: Vec<(Xy, bool)>,
    work: usize,
}

impl Vacancies {
    /// The best of a random number of random spots, so that it is not always the same, and the work it took.
    pub fn find(&mut self, space: &Space, parts: &Arrangement, rng: &mut Rng) -> ((Xy, bool), usize) {
        self.by_height.clear();
        self.by_height.extend(parts.at.iter().copied().zip(parts.turned.iter().copied()));
        self.by_height.sort_unstable_by(|a, b| a.0[1].total_cmp(&b.0[1]));
        self.work = 3 * parts.len();
        let margin = &space.wall.rings[0];
        let mut best = (([0.0; 2], false), f32::MAX);
        for _ in 0..(SAMPLES_PER_PART * (20 + parts.len().min(400)) as f32 * (0.2 + rng.f32())) as usize {
            let turned = space.outline.may_turn && rng.bool();
            let inwards = if rng.f32() < AT_MARGIN { 1.0 } else { rng.f64().sqrt() };
            self.try_spot(
                space,
                (to_xy(margin[rng.usize(..margin.len())].negated_if(turned) * inwards), turned),
                &mut best,
            );
        }
        for step in (1..=POLISHING_STEPS).rev() {
            let (at, turned) = best.0;
            self.try_spot(
                space,
                (jiggle(at, 0.2 * space.size * f32::from(step) / f32::from(POLISHING_STEPS), rng), turned),
                &mut best,
            );
        }
        (best.0, self.work)
    }

    fn try_spot(&mut self, space: &Space, (at, turned): (Xy, bool), best: &mut ((Xy, bool), f32)) {
        let squared_depth = |distance: f32| distance.clamp(-1e9, 0.0).powi(2);
        let mut cost = squared_depth(space.wall.rough_distance(facing(at, turned)));
        let first = self.by_height.partition_point(|(other, _)| other[1] < at[1] - space.reach[1]);
        let (mut scanned, mut looked_up) = (0, 0);
        for &(other, other_turned) in
            self.by_height[first..].iter().take_while(|(other, _)| other[1] < at[1] + space.reach[1])
        {
            scanned += 1;
            if (other[0] - at[0]).abs() < space.reach[0] {
                let (field, offset) = space.pair([other[0] - at[0], other[1] - at[1]], [turned, other_turned]);
                cost += squared_depth(field.rough_distance(offset));
                looked_up += 1;
                if cost >= best.1 {
                    break;
                }
            }
        }
        self.work += 9 + scanned / 4 + 2 * looked_up;
        if cost < best.1 {
            *best = ((at, turned), cost);
        }
    }
}

pub(super) fn jiggle([x, y]: Xy, amount: f32, rng: &mut Rng) -> Xy {
    [x + amount * (2.0 * rng.f32() - 1.0), y + amount * (2.0 * rng.f32() - 1.0)]
}
