//! Limited-memory BFGS with a backtracking line search, in single precision. It goes one step at a time, so that
//! the caller decides when to give up, and it reuses its buffers.

use wide::f32x8;

/// How many earlier steps shape the direction. More cost time in each step, and contacts change too often for
/// older ones to help.
const MEMORY: usize = 8;
const LANES: usize = 8;

/// The ideal step for one penalty of the form depth², shared by two parts.
const FIRST_SCALE: f32 = 0.2;

/// A function to minimise. It must overwrite the gradient of each variable it uses.
pub(super) trait Objective {
    fn evaluate(&mut self, x: &[f32], gradient: &mut [f32]) -> f32;
}

/// All vectors are padded with zeros to whole registers.
#[derive(Default)]
pub(super) struct Lbfgs {
    /// The present point, and the objective's value there.
    pub x: Vec<f32>,
    pub value: f32,
    gradient: Vec<f32>,
    direction: Vec<f32>,
    trial_x: Vec<f32>,
    trial_gradient: Vec<f32>,
    /// A ring buffer of the latest corrections.
    history: [Correction; MEMORY],
    /// How many have been put into it since it was last emptied.
    corrections: usize,
    /// The first guess at the inverse Hessian, as a multiple of the identity.
    scale: f32,
}

/// A step, and the change of gradient that it made.
#[derive(Default)]
struct Correction {
    step: Vec<f32>,
    change: Vec<f32>,
    /// One over the dot product of the two.
    inverse_curvature: f32,
}

impl Lbfgs {
    pub fn start(&mut self, x: &[f32], objective: &mut impl Objective) {
        let padded = x.len().next_multiple_of(LANES);
        let own = [&mut self.x, &mut self.gradient, &mut self.direction, &mut self.trial_x, &mut self.trial_gradient];
        let history = self.history.iter_mut().flat_map(|correction| [&mut correction.step, &mut correction.change]);
        for vector in own.into_iter().chain(history) {
            vector.clear();
            vector.resize(padded, 0.0);
        }
        self.x[..x.len()].copy_from_slice(x);
        self.forget_history();
        self.value = objective.evaluate(&self.x, &mut self.gradient);
    }

    fn forget_history(&mut self) {
        self.corrections = 0;
        self.scale = FIRST_SCALE;
    }

    /// Moves no variable by more than `longest`. If it finds no lower point, it forgets its history, so that the
    /// next step follows the plain gradient. Returns false once even that has failed.
    pub fn step(&mut self, objective: &mut impl Objective, longest: f32) -> bool {
        let slope = self.choose_direction();
        if slope < 0.0 && self.search_line(objective, slope, longest) {
            return true;
        }
        let had_history = self.corrections > 0;
        self.forget_history();
        had_history
    }

    /// Returns whether it has moved to a point that is low enough.
    fn search_line(&mut self, objective: &mut impl Objective, slope: f32, longest: f32) -> bool {
        /// Armijo's condition: a step must gain this share of what the slope promises.
        const SUFFICIENT_DECREASE: f32 = 1e-4;
        /// Each try shortens the step by a factor between these, the usual safeguards. So the last is under a
        /// thirtieth of the first.
        const LEAST_FACTOR: f32 = 0.1;
        const GREATEST_FACTOR: f32 = 0.5;
        const MOST_TRIES: usize = 6;
        let mut length = (longest / largest(&self.direction)).min(1.0);
        for _ in 0..MOST_TRIES {
            self.trial_x.copy_from_slice(&self.x);
            add_scaled(&mut self.trial_x, length, &self.direction);
            let value = objective.evaluate(&self.trial_x, &mut self.trial_gradient);
            if value < self.value + SUFFICIENT_DECREASE * length * slope {
                self.accept_trial(value);
                return true;
            }
            let to_minimum_of_parabola = -slope * length / (2.0 * (value - self.value - slope * length));
            length *= to_minimum_of_parabola.clamp(LEAST_FACTOR, GREATEST_FACTOR);
        }
        false
    }

    /// The two-loop recursion. Returns the slope along the new direction.
    ///
    /// Each step of the loops changes the direction, and the next needs a dot product with the result. Both are done
    /// in one pass over the vectors, so `product` is always that which is needed next.
    fn choose_direction(&mut self) -> f32 {
        let Self { direction, gradient, history, .. } = self;
        let known = self.corrections.min(MEMORY);
        // The newest has the age 0.
        let of_age = |age: usize| &history[(self.corrections - 1 - age) % MEMORY];
        if known == 0 {
            return update(direction, 0.0, -self.scale, gradient, gradient);
        }
        let mut weights = [0.0; MEMORY];
        let mut product = update(direction, 0.0, -1.0, gradient, &of_age(0).step);
        for (age, weight) in weights[..known].iter_mut().enumerate() {
            let correction = of_age(age);
            *weight = correction.inverse_curvature * product;
            product = if age + 1 < known {
                update(direction, 1.0, -*weight, &correction.change, &of_age(age + 1).step)
            } else {
                update(direction, self.scale, -self.scale * *weight, &correction.change, &correction.change)
            };
        }
        for age in (0..known).rev() {
            let correction = of_age(age);
            let weight = weights[age] - correction.inverse_curvature * product;
            let next = if age > 0 { &of_age(age - 1).change } else { &*gradient };
            product = update(direction, 1.0, weight, &correction.step, next);
        }
        product
    }

    fn accept_trial(&mut self, value: f32) {
        /// A correction must curve upwards by more than rounding, and its change must not be lost in that.
        const LEAST_RELATIVE_CURVATURE: f32 = 1e-6;
        const LEAST_SQUARED_CHANGE: f32 = 1e-20;
        /// Keeps the scale finite on a long flat stretch.
        const GREATEST_SCALE: f32 = 1e6;
        std::mem::swap(&mut self.x, &mut self.trial_x);
        std::mem::swap(&mut self.gradient, &mut self.trial_gradient);
        self.value = value;
        // The trial's buffers now hold the old point and gradient, and become the differences in place.
        let step = &mut self.trial_x;
        let change = &mut self.trial_gradient;
        subtract_from(step, &self.x);
        subtract_from(change, &self.gradient);
        let curvature = dot(step, change);
        let squared_change = dot(change, change);
        if curvature > LEAST_RELATIVE_CURVATURE * squared_change && squared_change > LEAST_SQUARED_CHANGE {
            let slot = &mut self.history[self.corrections % MEMORY];
            std::mem::swap(&mut slot.step, step);
            std::mem::swap(&mut slot.change, change);
            slot.inverse_curvature = 1.0 / curvature;
            self.scale = curvature / squared_change;
            self.corrections += 1;
        } else {
            // The objective is flat or curves downwards here, so the next step is twice as long.
            self.scale = (self.scale * 2.0).min(GREATEST_SCALE);
        }
    }
}

/// Replaces `old` with `new` less `old`.
fn subtract_from(old: &mut [f32], new: &[f32]) {
    for (old, new) in old.iter_mut().zip(new) {
        *old = new - *old;
    }
}

fn registers(values: &[f32]) -> impl Iterator<Item = f32x8> + '_ {
    values.as_chunks::<LANES>().0.iter().map(|&chunk| f32x8::from_array(chunk))
}

fn dot(a: &[f32], b: &[f32]) -> f32 {
    let by_lane = registers(a).zip(registers(b)).fold(f32x8::ZERO, |sum, (a, b)| sum + a * b);
    sum_of_lanes(by_lane)
}

/// The greatest magnitude.
fn largest(values: &[f32]) -> f32 {
    let by_lane = registers(values).fold(f32x8::ZERO, |most, values| most.fast_max(values.abs()));
    by_lane.to_array().into_iter().fold(0.0, f32::max)
}

/// Sets `target` to `keep` times itself plus `factor` times `values`, and returns its dot product with `other`.
#[inline(always)]
fn update(target: &mut [f32], keep: f32, factor: f32, values: &[f32], other: &[f32]) -> f32 {
    let mut by_lane = f32x8::ZERO;
    for ((target, values), other) in
        target.as_chunks_mut::<LANES>().0.iter_mut().zip(registers(values)).zip(registers(other))
    {
        let kept = if keep == 0.0 { f32x8::ZERO } else { f32x8::from_array(*target) * keep };
        let updated = kept + values * factor;
        *target = updated.to_array();
        by_lane += updated * other;
    }
    sum_of_lanes(by_lane)
}

/// In a fixed order, so that the sum is the same with any width of register.
#[inline(always)]
fn sum_of_lanes(lanes: f32x8) -> f32 {
    let [a, b, c, d, e, f, g, h] = lanes.to_array();
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

fn add_scaled(target: &mut [f32], factor: f32, values: &[f32]) {
    for (target, values) in target.as_chunks_mut::<LANES>().0.iter_mut().zip(registers(values)) {
        *target = (f32x8::from_array(*target) + values * factor).to_array();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Valley;

    impl Objective for Valley {
        fn evaluate(&mut self, x: &[f32], gradient: &mut [f32]) -> f32 {
            let (along, across) = (1.0 - x[0], x[1] - x[0] * x[0]);
            gradient[0] = -2.0 * along - 400.0 * x[0] * across;
            gradient[1] = 200.0 * across;
            along * along + 100.0 * across * across
        }
    }

    #[test]
    fn it_follows_a_curved_valley_to_its_minimum() {
        let mut solver = Lbfgs::default();
        solver.start(&[-1.2, 1.0], &mut Valley);
        for _ in 0..150 {
            solver.step(&mut Valley, 0.5);
        }
        assert!((solver.x[0] - 1.0).abs() < 1e-2 && (solver.x[1] - 1.0).abs() < 2e-2, "{:?}", solver.x);
    }
}
