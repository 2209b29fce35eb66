//! A shortest sequence of angles that contains each of several others in order: the plies of a table with mixed layups.
//!
//! This is the shortest common supersequence, which is NP-hard. It is found by a beam search, one ply at a time. A
//! state says how many plies of each sequence are laid, and is dropped if another is as far in every sequence. The
//! result is a shortest one unless more states are left than the beam holds, and for two sequences it always is.

use std::cmp::Reverse;

/// About how many pairs of states one search may compare, which takes a few hundredths of a second.
const MOST_COMPARISONS: usize = 100_000_000;

/// Only the pairs among so many of the longest sequences bound the search, since each pair needs a table.
const MOST_SEQUENCES_PAIRED: usize = 6;

/// It is empty only if all `sequences` are.
pub(crate) fn shortest_containing(sequences: &[&[f64]]) -> Vec<f64> {
    let search = Search::new(sequences);
    let mut steps: Vec<Step> = Vec::new();
    let mut beam = vec![search.state(vec![0; search.sequences.len()], None)];
    while beam[0].least_left > 0 {
        beam = search.next_beam(&beam, &mut steps);
    }
    let path = std::iter::successors(beam[0].last_step, |&step| steps[step].before);
    let mut angles: Vec<f64> = path.map(|step| steps[step].angle).collect();
    angles.reverse();
    angles
}

/// Where each of `own` stands in `whole`, as early as it can; `None` unless `whole` contains it.
pub(crate) fn positions_in(whole: &[f64], own: &[f64]) -> Option<Vec<usize>> {
    let mut rest = whole.iter().enumerate();
    own.iter().map(|angle| rest.find(|&(_, next)| next == angle).map(|(position, _)| position)).collect()
}

/// One ply of the table, on the way to some state.
#[derive(Clone, Copy)]
struct Step {
    angle: f64,
    before: Option<usize>,
}

struct State {
    /// How many plies of each sequence.
    laid: Vec<u32>,
    /// No fewer plies finish all sequences.
    least_left: usize,
    /// Of the plies that each sequence has left. It breaks ties in favour of serving the longest.
    sum_of_squares: usize,
    last_step: Option<usize>,
}

impl State {
    fn is_as_far_as(&self, other: &Self) -> bool {
        self.laid.iter().zip(&other.laid).all(|(own, others)| own >= others)
    }
}

struct Search<'a> {
    /// The longest first. None contains another.
    sequences: Vec<&'a [f64]>,
    pairs: Vec<Pair>,
    beam_width: usize,
}

impl<'a> Search<'a> {
    fn new(all: &[&'a [f64]]) -> Self {
        let mut by_length = all.to_vec();
        by_length.sort_by_key(|sequence| Reverse(sequence.len()));
        let mut sequences: Vec<&[f64]> = Vec::new();
        for sequence in by_length {
            if sequences.iter().all(|longer| positions_in(longer, sequence).is_none()) {
                sequences.push(sequence);
            }
        }
        let mut pairs = Vec::new();
        for second in 0..sequences.len().min(MOST_SEQUENCES_PAIRED) {
            pairs.extend((0..second).map(|first| Pair::new(&sequences, first, second)));
        }
        let beam_width = if sequences.len() <= 2 {
            // The bound of a pair is exact, so it leads the way alone.
            1
        } else {
            let most_steps: usize = sequences.iter().map(|sequence| sequence.len()).sum();
            (MOST_COMPARISONS / (most_steps * sequences.len())).isqrt().max(1)
        };
        Self { sequences, pairs, beam_width }
    }

    fn state(&self, laid: Vec<u32>, last_step: Option<usize>) -> State {
        let left = self.sequences.iter().zip(&laid).map(|(sequence, &laid)| sequence.len() - laid as usize);
        let left_of_pairs = self.pairs.iter().map(|pair| pair.left_after(&laid));
        let least_left = left.clone().chain(left_of_pairs).max().unwrap_or(0);
        let sum_of_squares = left.map(|plies| plies * plies).sum();
        State { laid, least_left, sum_of_squares, last_step }
    }

    /// The states after one more ply, the most promising first. Their steps are added to `steps`.
    fn next_beam(&self, beam: &[State], steps: &mut Vec<Step>) -> Vec<State> {
        let mut candidates: Vec<(State, Step)> = Vec::new();
        for state in beam {
            let next_angle = |(sequence, &laid): (&&[f64], &u32)| sequence.get(laid as usize).copied();
            let wanted: Vec<Option<f64>> = self.sequences.iter().zip(&state.laid).map(next_angle).collect();
            for (index, &next) in wanted.iter().enumerate() {
                let Some(angle) = next.filter(|_| !wanted[..index].contains(&next)) else { continue };
                let laid = state.laid.iter().zip(&wanted).map(|(laid, &own)| laid + u32::from(own == next)).collect();
                candidates.push((self.state(laid, None), Step { angle, before: state.last_step }));
            }
        }
        // In this order, a state comes before all those that it is ahead of.
        candidates.sort_by_key(|(state, _)| (state.least_left, state.sum_of_squares));
        let mut next_beam: Vec<State> = Vec::new();
        for (state, step) in candidates {
            if next_beam.len() < self.beam_width && !next_beam.iter().any(|kept| kept.is_as_far_as(&state)) {
                next_beam.push(State { last_step: Some(steps.len()), ..state });
                steps.push(step);
            }
        }
        next_beam
    }
}

/// The fewest plies that finish two of the sequences, from each point in both.
struct Pair {
    first: usize,
    second: usize,
    /// By the plies that are laid of the first, and then of the second.
    left: Vec<Vec<u32>>,
}

impl Pair {
    fn new(sequences: &[&[f64]], first: usize, second: usize) -> Self {
        let [one, other] = [sequences[first], sequences[second]];
        let mut left = vec![vec![0; other.len() + 1]; one.len() + 1];
        for i in (0..=one.len()).rev() {
            for j in (0..=other.len()).rev() {
                left[i][j] = match (one.get(i), other.get(j)) {
                    (Some(own), Some(others)) if own == others => 1 + left[i + 1][j + 1],
                    (Some(_), Some(_)) => 1 + left[i + 1][j].min(left[i][j + 1]),
                    _ => (one.len() - i + other.len() - j) as u32,
                };
            }
        }
        Self { first, second, left }
    }

    fn left_after(&self, laid: &[u32]) -> usize {
        self.left[laid[self.first] as usize][laid[self.second] as usize] as usize
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    const ANGLES: [f64; 4] = [0.0, 45.0, -45.0, 90.0];

    /// Tries every state, breadth first.
    fn fewest_plies(sequences: &[&[f64]]) -> usize {
        let finished: Vec<usize> = sequences.iter().map(|sequence| sequence.len()).collect();
        let mut states = HashSet::from([vec![0; sequences.len()]]);
        let mut plies = 0;
        while !states.contains(&finished) {
            let after = |laid: &Vec<usize>, angle: f64| -> Vec<usize> {
                laid.iter().zip(sequences).map(|(&at, own)| at + usize::from(own.get(at) == Some(&angle))).collect()
            };
            states = states.iter().flat_map(|laid| ANGLES.map(|angle| after(laid, angle))).collect();
            plies += 1;
        }
        plies
    }

    #[test]
    fn it_is_as_short_as_trying_everything() {
        let mut random = fastrand::Rng::with_seed(22);
        for case in 0..200 {
            let count = 1 + case % 6;
            let longest = if count <= 4 { 16 } else { 8 };
            let mut sequence = || (0..random.usize(1..=longest)).map(|_| ANGLES[random.usize(..4)]).collect();
            let sequences: Vec<Vec<f64>> = (0..count).map(|_| sequence()).collect();
            let sequences: Vec<&[f64]> = sequences.iter().map(Vec::as_slice).collect();
            let table = shortest_containing(&sequences);
            assert!(sequences.iter().all(|own| positions_in(&table, own).is_some()), "{sequences:?}");
            assert_eq!(table.len(), fewest_plies(&sequences), "{sequences:?}");
        }
    }
}
