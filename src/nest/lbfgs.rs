//! Limited-memory BFGS in single precision, one step at a time, with buffers that are reused.

use wide::f32x8;

const MEMORY: usize = 5;
const LANES: usize = 8;

/// A function to minimise. It must overwrite the gradient of each variable it uses.
pub(super) trait Objective {
    fn evaluate(&mut self, x: &[f32], gradient: &mut [f32]) -> f32;
}

/// All vectors are padded with zeros to whole registers.
#[derive(Default)]
pub(super) struct Lbfgs {
    pub x: Vec<f32>,
    pub value: f32,
    gradient: Vec<f32>,
    direction: Vec<f32>,
    trial_x: Vec<f32>,
    trial_gradient: Vec<f32>,
    /// A ring of the latest steps and the changes of gradient that they made.
    history: [Correction; MEMORY],
    taken: usize,
    scale: f32,
}

#[derive(Default)]
struct Correction {
    step: Vec<f32>,
    change: Vec<f32>,
    inverse_curvature: f32,
}

/// The ideal step for one penalty of the form depth², shared by two parts.
const FIRST_SCALE: f32 = 0.2;

impl Lbfgs {
    pub fn start(&mut self, x: &[f32], objective: &mut impl Objective) {
        let padded = x.len().next_multiple_of(LANES);
        let history = self.history.iter_mut().flat_map(|correction| [&mut correction.step, &mut correction.change]);
        for vector in
            [&mut self.x, &mut self.gradient, &mut self.direction, &mut self.trial_x, &mut self.trial_gradient]
                .into_iter()
                .chain(history)
        {
            vector.clear();
            vector.resize(padded, 0.0);
        }
        self.x[..x.len()].copy_from_slice(x);
        (self.taken, self.scale) = (0, FIRST_SCALE);
        self.value = objective.evaluate(&self.x, &mut self.gradient);
    }

    /// Moves no variable by more than `longest`. Returns false if it cannot go downhill.
    pub fn step(&mut self, objective: &mut impl Objective, longest: f32) -> bool {
        let slope = self.aim();
        let mut length = (longest / largest(&self.direction)).min(1.0);
        for _ in 0..if slope < 0.0 { 6 } else { 0 } {
            self.trial_x.copy_from_slice(&self.x);
            add_scaled(&mut self.trial_x, length, &self.direction);
            let value = objective.evaluate(&self.trial_x, &mut self.trial_gradient);
            if value < self.value + 1e-4 * length * slope {
                self.accept(value);
                return true;
            }
            // The minimum of the parabola through both values and the first slope.
            length *= (-slope * length / (2.0 * (value - self.value - slope * length))).clamp(0.1, 0.5);
        }
        let had_history = self.taken > 0;
        (self.taken, self.scale) = (0, FIRST_SCALE);
        had_history
    }

    /// The two-loop recursion. Returns the slope along the new direction.
    fn aim(&mut self) -> f32 {
        self.direction.iter_mut().zip(&self.gradient).for_each(|(direction, gradient)| *direction = -gradient);
        let recent = self.taken.saturating_sub(MEMORY)..self.taken;
        let mut weights = [0.0; MEMORY];
        for slot in recent.clone().rev().map(|age| age % MEMORY) {
            let correction = &self.history[slot];
            weights[slot] = correction.inverse_curvature * dot(&correction.step, &self.direction);
            add_scaled(&mut self.direction, -weights[slot], &correction.change);
        }
        self.direction.iter_mut().for_each(|direction| *direction *= self.scale);
        for slot in recent.map(|age| age % MEMORY) {
            let correction = &self.history[slot];
            let weight = weights[slot] - correction.inverse_curvature * dot(&correction.change, &self.direction);
            add_scaled(&mut self.direction, weight, &correction.step);
        }
        dot(&self.direction, &self.gradient)
    }

    fn accept(&mut self, value: f32) {
        std::mem::swap(&mut self.x, &mut self.trial_x);
        std::mem::swap(&mut self.gradient, &mut self.trial_gradient);
        self.value = value;
        // The old point and gradient become the differences, in place.
        self.trial_x.iter_mut().zip(&self.x).for_each(|(old, new)| *old = new - *old);
        self.trial_gradient.iter_mut().zip(&self.gradient).for_each(|(old, new)| *old = new - *old);
        let (curvature, change) =
            (dot(&self.trial_x, &self.trial_gradient), dot(&self.trial_gradient, &self.trial_gradient));
        if curvature > 1e-6 * change && change > 1e-20 {
            let slot = &mut self.history[self.taken % MEMORY];
            std::mem::swap(&mut slot.step, &mut self.trial_x);
            std::mem::swap(&mut slot.change, &mut self.trial_gradient);
            (slot.inverse_curvature, self.scale) = (1.0 / curvature, curvature / change);
            self.taken += 1;
        } else {
            // Flat or curving downwards: stride out.
            self.scale = (self.scale * 2.0).min(1e6);
        }
    }
}

fn registers(values: &[f32]) -> impl Iterator<Item = f32x8> + '_ {
    values.as_chunks::<LANES>().0.iter().map(|&chunk| f32x8::from_array(chunk))
}

fn dot(a: &[f32], b: &[f32]) -> f32 {
    registers(a).zip(registers(b)).fold(f32x8::ZERO, |sum, (a, b)| sum + a * b).to_array().iter().sum()
}

fn largest(values: &[f32]) -> f32 {
    registers(values)
        .fold(f32x8::ZERO, |most, values| most.fast_max(values.abs()))
        .to_array()
        .into_iter()
        .fold(0.0, f32::max)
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
