//! The emptiest spot for one more part.

use fastrand::Rng;

use super::goal::Problem;
use super::relax::Arrangement;
use crate::nest::field::{Xy, to_xy};
use crate::nest::kinds::OrientedKind;
use crate::nest::space::facing;

/// Most room is found along the margin, so this share of the samples lies there: among parts of one
/// kind, which close ranks, and among several, which leave gaps.
const AT_MARGIN: [f32; 2] = [0.7, 0.3];
const SAMPLES_PER_PART: f32 = 3.0;
const POLISHING_STEPS: u16 = 30;

/// A place, and what a part there would overlap.
type Offer = ((Xy, OrientedKind), f32);

#[derive(Default)]
pub(super) struct Vacancies {
    by_height: Vec<(Xy, OrientedKind)>,
    work: usize,
}

impl Vacancies {
    /// The best of a random number of random spots, so that it is not always the same, and the work it took.
    pub fn find(
        &mut self,
        goal: &Problem<'_>,
        parts: &Arrangement,
        kind: u16,
        rng: &mut Rng,
    ) -> ((Xy, OrientedKind), usize) {
        self.prepare(parts);
        let space = goal.kinds.space(kind);
        let (margin, shrink) = (&space.wall.rings[0], goal.radius() / space.outline.usable_radius);
        let mut best = (([0.0; 2], OrientedKind { kind, turned: false }), f32::MAX);
        for _ in 0..(SAMPLES_PER_PART * (20 + parts.len().min(400)) as f32 * (0.2 + rng.f32())) as usize {
            let turned = space.outline.may_turn && rng.bool();
            let inwards =
                if rng.f32() < AT_MARGIN[usize::from(goal.kinds.is_mixed())] { 1.0 } else { rng.f64().sqrt() };
            let at = margin[rng.usize(..margin.len())].negated_if(turned) * (inwards * shrink);
            self.try_spot(goal, (to_xy(at), OrientedKind { kind, turned }), &mut best);
        }
        (self.polish(goal, best, rng), self.work)
    }

    /// As [`Self::find`], but only within `reach` of `centre`.
    pub fn find_near(
        &mut self,
        goal: &Problem<'_>,
        parts: &Arrangement,
        kind: u16,
        (centre, reach): (Xy, f32),
        rng: &mut Rng,
    ) -> ((Xy, OrientedKind), usize) {
        const SAMPLES: usize = 24;
        self.prepare(parts);
        let may_turn = goal.kinds.space(kind).outline.may_turn;
        let mut best = ((centre, OrientedKind { kind, turned: false }), f32::MAX);
        for _ in 0..SAMPLES {
            self.try_spot(
                goal,
                (jiggle(centre, reach, rng), OrientedKind { kind, turned: may_turn && rng.bool() }),
                &mut best,
            );
        }
        (self.polish(goal, best, rng), self.work)
    }

    fn prepare(&mut self, parts: &Arrangement) {
        self.by_height.clear();
        self.by_height.extend(parts.at.iter().copied().zip(parts.forms.iter().copied()));
        self.by_height.sort_unstable_by(|a, b| a.0[1].total_cmp(&b.0[1]));
        self.work = 3 * parts.len();
    }

    fn polish(&mut self, goal: &Problem<'_>, mut best: Offer, rng: &mut Rng) -> (Xy, OrientedKind) {
        let size = goal.kinds.space(best.0.1.kind).size;
        for step in (1..=POLISHING_STEPS).rev() {
            let (at, form) = best.0;
            self.try_spot(
                goal,
                (jiggle(at, 0.2 * size * f32::from(step) / f32::from(POLISHING_STEPS), rng), form),
                &mut best,
            );
        }
        best.0
    }

    fn try_spot(&mut self, goal: &Problem<'_>, (at, form): (Xy, OrientedKind), best: &mut Offer) {
        let (kinds, squared_depth) = (goal.kinds, |distance: f32| distance.clamp(-1e9, 0.0).powi(2));
        let mut cost = squared_depth(kinds.space(form.kind).wall.rough_distance(facing(at, form.turned)) - goal.inset);
        let extent = kinds.extent(form.kind);
        let reach = extent[1] + kinds.longest[1];
        let first = self.by_height.partition_point(|(other, _)| other[1] < at[1] - reach);
        let (mut scanned, mut looked_up) = (0, 0);
        for &(other, other_form) in self.by_height[first..].iter().take_while(|(other, _)| other[1] < at[1] + reach) {
            scanned += 1;
            let (offset, other_extent) = ([other[0] - at[0], other[1] - at[1]], kinds.extent(other_form.kind));
            if (offset[0].abs() < extent[0] + other_extent[0]) & (offset[1].abs() <= extent[1] + other_extent[1]) {
                cost += squared_depth(kinds.rough_gap(form, other_form, offset));
                looked_up += 1;
                if cost >= best.1 {
                    break;
                }
            }
        }
        self.work += 9 + scanned / 4 + 2 * looked_up;
        if cost < best.1 {
            *best = ((at, form), cost);
        }
    }
}

pub(super) fn jiggle([x, y]: Xy, amount: f32, rng: &mut Rng) -> Xy {
    [x + amount * (2.0 * rng.f32() - 1.0), y + amount * (2.0 * rng.f32() - 1.0)]
}
