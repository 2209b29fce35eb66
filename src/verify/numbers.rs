//! Which number each part has. It is the one that is written on the part, and so the one in the report.

use std::collections::{BTreeMap, BTreeSet};

/// `written` has the numbers that lie within each outline, in the order of the file.
///
/// A part that was moved without its text lies on no number, or on another part's. But the file still has the parts in
/// their old order, so such a part is the one after its predecessor. A copy gets a new number.
pub(super) fn distinct(written: &[Vec<usize>]) -> Vec<usize> {
    let mut times_written: BTreeMap<usize, usize> = BTreeMap::new();
    for &number in written.iter().flatten() {
        *times_written.entry(number).or_default() += 1;
    }
    let is_beyond_doubt = |numbers: &[usize]| matches!(numbers, [only] if times_written[only] == 1);
    let mut used: BTreeSet<usize> =
        written.iter().filter(|numbers| is_beyond_doubt(numbers)).map(|numbers| numbers[0]).collect();
    let mut highest = times_written.keys().last().copied().unwrap_or(0);
    let mut previous = 0_usize;
    let mut number_of = |own: &Vec<usize>| {
        if !is_beyond_doubt(own) {
            let in_turn = Some(previous.saturating_add(1)).filter(|number| !used.contains(number));
            let first_unused = own.iter().copied().find(|number| !used.contains(number));
            let chosen = in_turn.filter(|number| own.contains(number)).or(first_unused).or(in_turn);
            previous = chosen.unwrap_or(highest.saturating_add(1));
        } else {
            previous = own[0];
        }
        used.insert(previous);
        highest = highest.max(previous);
        previous
    };
    written.iter().map(&mut number_of).collect()
}

#[cfg(test)]
mod tests {
    use super::distinct;

    #[test]
    fn parts_keep_their_numbers_through_deleting_moving_and_copying() {
        let after_deleting_and_moving = [vec![1], vec![5], vec![], vec![7]];
        assert_eq!(distinct(&after_deleting_and_moving), [1, 5, 6, 7]);
        let moved_onto_a_neighbour = [vec![1], vec![3, 2], vec![2, 3], vec![4]];
        assert_eq!(distinct(&moved_onto_a_neighbour), [1, 2, 3, 4]);
        let copied_with_and_without_text = [vec![1], vec![2], vec![1], vec![]];
        assert_eq!(distinct(&copied_with_and_without_text), [1, 2, 3, 4]);
    }
}
