//! The emptiest spot for one more part: the best of some random samples, polished by ever smaller random steps.

use fastrand::Rng;

use super::arrangement::{Arrangement, Part};
use super::boxes::Boxes;
use super::problem::Problem;
use crate::nest::field::{Xy, negated_if, to_xy};
use crate::nest::spot::{OrientedKind, Spot};

/// The share of the samples that lie along the margin. Parts of one kind close ranks, so most room is found there.
/// Several kinds leave gaps anywhere.
const AT_MARGIN_WITH_ONE_KIND: f32 = 0.7;
const AT_MARGIN_WITH_SEVERAL: f32 = 0.3;

/// The samples grow with the parts on the table, which count as no fewer and no more than these.
const SAMPLES_PER_PART: f32 = 4.0;
const EXTRA_PARTS_SAMPLED: usize = 20;
const MOST_PARTS_SAMPLED: usize = 400;

/// The number of samples is scaled by a random factor from this up to 1 more, so that the spot is not always the same.
const LEAST_SAMPLE_FACTOR: f32 = 0.2;

const POLISHING_STEPS: u16 = 30;

/// As a share of the part's size: about the distance between samples.
const FIRST_POLISHING_STEP: f32 = 0.2;

/// Polishing seldom takes a part further than this share of its size.
const POLISHING_REACH: f32 = 0.6;

/// A place for a part, and roughly the energy that it would add there.
#[derive(Clone, Copy)]
struct Vacancy {
    part: Part,
    energy: f32,
}

impl Vacancy {
    /// One that any sample beats.
    fn unknown(at: Xy, kind: u16) -> Self {
        Self { part: Part { at, oriented: OrientedKind { kind, turned: false } }, energy: f32::MAX }
    }
}

#[derive(Default)]
pub(super) struct Vacancies {
    /// The parts on the table, sorted by y.
    by_height: Vec<Part>,
    /// Of `by_height`.
    boxes: Boxes,
    /// Of the last search for one.
    pub work: usize,
}

impl Vacancies {
    pub fn find(&mut self, problem: &Problem<'_>, parts: &Arrangement, kind: u16, rng: &mut Rng) -> Part {
        self.work = parts.len();
        self.prepare(problem, parts.parts());
        let regions = problem.kinds.of(kind);
        let margin = regions.margin_positions();
        let shrinking = problem.radius() / regions.shape.usable_radius;
        let share_at_margin = if problem.kinds.is_mixed() { AT_MARGIN_WITH_SEVERAL } else { AT_MARGIN_WITH_ONE_KIND };
        let sampled_parts = EXTRA_PARTS_SAMPLED + parts.len().min(MOST_PARTS_SAMPLED);
        let samples = (SAMPLES_PER_PART * sampled_parts as f32 * (LEAST_SAMPLE_FACTOR + rng.f32())) as usize;
        let mut best = Vacancy::unknown([0.0; 2], kind);
        for _ in 0..samples {
            let Spot { at, turned, .. } = match &regions.free {
                Some(free) if problem.inset == 0.0 => free.random_place(rng.f32() >= share_at_margin, rng),
                _ => {
                    let turned = regions.shape.may_turn && rng.bool();
                    // The root spreads the others evenly over the area.
                    let share_of_radius = if rng.f32() < share_at_margin { 1.0 } else { rng.f64().sqrt() };
                    let on_margin = margin[rng.usize(..margin.len())].negated_if(turned);
                    Spot::new(on_margin * (share_of_radius * shrinking), turned)
                }
            };
            self.try_spot(problem, Part { at: to_xy(at), oriented: OrientedKind { kind, turned } }, &mut best);
        }
        self.polish(problem, best, rng)
    }

    /// As [`Self::find`], but only within `reach` of `centre`.
    pub fn find_near(
        &mut self,
        problem: &Problem<'_>,
        parts: &Arrangement,
        kind: u16,
        centre: Xy,
        reach: f32,
        rng: &mut Rng,
    ) -> Part {
        const SAMPLES: usize = 24;
        let kinds = problem.kinds;
        let furthest = reach + POLISHING_REACH * kinds.of(kind).size;
        let is_near = |part: &Part| {
            let gap = |axis: usize| {
                (part.at[axis] - centre[axis]).abs() - kinds.extent(part.oriented.kind)[axis] - kinds.extent(kind)[axis]
            };
            gap(0).max(gap(1)) < furthest
        };
        self.work = parts.len();
        self.prepare(problem, parts.parts().filter(is_near));
        let may_turn = problem.kinds.of(kind).shape.may_turn;
        let mut best = Vacancy::unknown(centre, kind);
        for _ in 0..SAMPLES {
            let at = jiggle(centre, reach, rng);
            let turned = may_turn && rng.bool();
            self.try_spot(problem, Part { at, oriented: OrientedKind { kind, turned } }, &mut best);
        }
        self.polish(problem, best, rng)
    }

    fn prepare(&mut self, problem: &Problem<'_>, parts: impl Iterator<Item = Part>) {
        const SORTING_WORK_PER_PART: usize = 2;
        self.by_height.clear();
        self.by_height.extend(parts);
        self.by_height.sort_unstable_by(|a, b| a.at[1].total_cmp(&b.at[1]));
        self.boxes.set(self.by_height.iter().map(|part| (part.at, problem.kinds.extent(part.oriented.kind))));
        self.work += SORTING_WORK_PER_PART * self.by_height.len();
    }

    fn polish(&mut self, problem: &Problem<'_>, mut best: Vacancy, rng: &mut Rng) -> Part {
        let size = problem.kinds.of(best.part.oriented.kind).size;
        for steps_left in (1..=POLISHING_STEPS).rev() {
            let amount = FIRST_POLISHING_STEP * size * f32::from(steps_left) / f32::from(POLISHING_STEPS);
            let moved = Part { at: jiggle(best.part.at, amount, rng), ..best.part };
            self.try_spot(problem, moved, &mut best);
        }
        best.part
    }

    /// Replaces `best` if `part` would overlap less.
    fn try_spot(&mut self, problem: &Problem<'_>, part: Part, best: &mut Vacancy) {
        /// What the steps cost beside a probe, which costs as much as a block of boxes.
        const WORK_PER_SAMPLE: usize = 9;
        const WORK_PER_LOOK_UP: usize = 2;
        /// Far off the grid a depth is as good as infinite, and its square must not be.
        const GREATEST_DEPTH: f32 = 1e9;

        let kinds = problem.kinds;
        let Part { at, oriented } = part;
        let squared_depth = |distance: f32| distance.clamp(-GREATEST_DEPTH, 0.0).powi(2);
        let regions = kinds.of(oriented.kind);
        let mut room = regions.off_table.rough_distance(negated_if(at, oriented.turned)) - problem.inset;
        if let Some(free) = &regions.free {
            room = room.min(free.field(oriented.turned).rough_distance(at));
        }
        let mut energy = squared_depth(room);

        let extent = kinds.extent(oriented.kind);
        let mut looked_up = 0;
        let scanned = self.boxes.visit_meeting(self.boxes.first_reaching(at[1] - extent[1]), at, extent, |index| {
            let other = self.by_height[index];
            let offset = [other.at[0] - at[0], other.at[1] - at[1]];
            energy += squared_depth(kinds.rough_gap(oriented, other.oriented, offset));
            looked_up += 1;
            energy < best.energy
        });
        self.work += WORK_PER_SAMPLE + scanned + WORK_PER_LOOK_UP * looked_up;
        if energy < best.energy {
            *best = Vacancy { part, energy };
        }
    }
}

/// Moved at random by up to `amount` along each axis.
pub(super) fn jiggle([x, y]: Xy, amount: f32, rng: &mut Rng) -> Xy {
    [x + amount * (2.0 * rng.f32() - 1.0), y + amount * (2.0 * rng.f32() - 1.0)]
}
