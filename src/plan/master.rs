//! The master problem: how often to lay each pattern. `microlp` solves it.
//!
//! If the solver fails, that costs only its advice. It is limited by a count of nodes and not by the clock, so it repeats.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use super::pattern::{Draft, Pattern};
use super::prices::Prices;

/// The prices of the linear relaxation, in which a pattern may be laid a fractional number of times.
///
/// They solve its dual: the order is as dear as possible, while no pattern is worth more than the one table that it
/// takes. So the order's price is the number of tables that the relaxation needs, and a new layout helps exactly if
/// it is worth more than 1. Each price stays between `least` and `most`, which keeps it from swinging while few
/// patterns are known.
pub(super) fn dual_prices(
    patterns: &[&Pattern],
    quantities: &[usize],
    least: &Prices,
    most: &Prices,
) -> Option<Prices> {
    // The variables are the prices over `most`, and the objective adds up to 1, so that all numbers are of like size.
    let total = most.of(quantities);
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let variables: Vec<Variable> = (0..quantities.len())
        .map(|kind| {
            let unit = most.of_part[kind];
            problem.add_var(unit * quantities[kind] as f64 / total, ((least.of_part[kind] / unit).min(1.0), 1.0))
        })
        .collect();
    for pattern in patterns {
        let kinds = (0..quantities.len()).filter(|&kind| pattern.counts[kind] > 0);
        let worth = kinds.map(|kind| (variables[kind], most.of_part[kind] * pattern.counts[kind] as f64));
        problem.add_constraint(worth.collect::<Vec<_>>(), ComparisonOp::Le, 1.0);
    }
    let solution = problem.solve().ok()?.into_solution().ok()?;
    let price = |(&variable, unit): (&Variable, &f64)| solution.var_value(variable) * unit;
    Some(Prices { of_part: variables.iter().zip(&most.of_part).map(price).collect() })
}

/// What the integer programme weighs against a table.
pub(super) struct Costs<'a> {
    /// Of each distinct layout.
    pub layout: f64,
    /// Of each part that no pattern makes, and that is left for tables of its own.
    pub rest: &'a Prices,
}

/// The integer programme: whole repeats of `patterns` that make no more than `quantities`, at the least cost.
///
/// ```text
/// minimise    Σ repeat(p)  +  layout cost · Σ is_used(p)  +  (1 + layout cost) · Σ price(k) · rest(k)
/// such that   Σ count(p, k) · repeat(p)  +  rest(k)  =  quantity(k)      for each kind k
///             repeat(p)  ≤  most(p) · is_used(p)                         for each pattern p
/// ```
///
/// Known patterns seldom add up to an order exactly. The rest takes up the difference, and the caller searches for
/// its tables. Branch and bound looks at no more than `most_nodes`.
pub(super) fn whole_repeats(patterns: &[Pattern], quantities: &[usize], costs: &Costs<'_>, most_nodes: u64) -> Draft {
    let first_guess = dive(patterns, quantities, costs);
    let repeats = branch_and_bound(patterns, quantities, costs, &first_guess, most_nodes).unwrap_or(first_guess);
    let mut draft = Draft::new(quantities);
    for (pattern, repeat) in patterns.iter().zip(repeats) {
        draft.lay(pattern, repeat);
    }
    draft
}

fn branch_and_bound(
    patterns: &[Pattern],
    quantities: &[usize],
    costs: &Costs<'_>,
    first_guess: &[usize],
    most_nodes: u64,
) -> Option<Vec<usize>> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut repeats = Vec::new();
    let mut warm_start = Vec::new();
    for (pattern, &guess) in patterns.iter().zip(first_guess) {
        let most = i32::try_from(pattern.times_in(quantities)).ok()?;
        let repeat = problem.add_integer_var(costs.of_repeat(pattern), (0, most));
        let is_used = problem.add_binary_var(costs.layout);
        problem.add_constraint([(repeat, 1.0), (is_used, -f64::from(most))], ComparisonOp::Le, 0.0);
        repeats.push(repeat);
        warm_start.extend([(repeat, guess as f64), (is_used, f64::from(guess > 0))]);
    }
    limit_to(quantities, &mut problem, repeats.iter().copied().zip(patterns));
    let mut options = SolveOptions::default();
    options.node_limit = Some(most_nodes);
    options.warm_start = Some(warm_start);
    let solution = problem.solve_with(options).ok()?.into_solution().ok()?;
    Some(repeats.into_iter().map(|repeat| solution.var_value(repeat).round() as usize).collect())
}

impl Costs<'_> {
    /// The rest is what the repeats leave, so it needs no variables: each repeat saves its parts' cost as rest.
    fn of_repeat(&self, pattern: &Pattern) -> f64 {
        1.0 - (1.0 + self.layout) * self.rest.of(&pattern.counts)
    }
}

/// Adds a constraint for each kind, so that no more than `quantities` are made.
fn limit_to<'p>(
    quantities: &[usize],
    problem: &mut Problem,
    repeats: impl Iterator<Item = (Variable, &'p Pattern)> + Clone,
) {
    for (kind, &quantity) in quantities.iter().enumerate() {
        let makers = repeats.clone().filter(|(_, pattern)| pattern.counts[kind] > 0);
        let made: Vec<_> = makers.map(|(repeat, pattern)| (repeat, pattern.counts[kind] as f64)).collect();
        if !made.is_empty() {
            problem.add_constraint(made, ComparisonOp::Le, quantity as f64);
        }
    }
}

/// Whole repeats by diving: the pattern that the relaxation lays most is fixed, and the relaxation solved again for
/// what that leaves. Branch and bound starts from these, since it is slow to find as good ones itself.
fn dive(patterns: &[Pattern], quantities: &[usize], costs: &Costs<'_>) -> Vec<usize> {
    let mut repeats = vec![0; patterns.len()];
    let mut draft = Draft::new(quantities);
    while let Some((index, repeat)) = most_laid(patterns, &draft.left, costs) {
        repeats[index] += draft.lay(&patterns[index], (repeat.round() as usize).max(1));
    }
    repeats
}

/// The index of the pattern that the relaxation lays most, and how often. `None` if it lays none.
fn most_laid(patterns: &[Pattern], quantities: &[usize], costs: &Costs<'_>) -> Option<(usize, f64)> {
    /// Fewer repeats than this are the solver's rounding, or too few to round up.
    const LEAST_REPEAT: f64 = 0.3;
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut repeats = Vec::new();
    for (index, pattern) in patterns.iter().enumerate().filter(|(_, pattern)| pattern.times_in(quantities) > 0) {
        let most = pattern.times_in(quantities) as f64;
        repeats.push((index, problem.add_var(costs.of_repeat(pattern) + costs.layout / most, (0.0, most))));
    }
    limit_to(quantities, &mut problem, repeats.iter().map(|&(index, repeat)| (repeat, &patterns[index])));
    let solution = problem.solve().ok()?.into_solution().ok()?;
    let laid = repeats.into_iter().map(|(index, repeat)| (index, solution.var_value(repeat)));
    laid.max_by(|(_, a), (_, b)| a.total_cmp(b)).filter(|&(_, repeat)| repeat >= LEAST_REPEAT)
}
