//! Adds parts along the boundary of the free space, from the lowest place up. That takes no search, and gives every
//! gap that is open at least one part.

use std::collections::HashMap;

use super::field::{negated_if, to_xy};
use super::kinds::{Kinds, PairField};
use super::spot::Spot;

/// `spots`, and further parts while they are fewer than `counts` of their kind. The largest kinds go first. On a table
/// without obstacles it adds none.
pub(super) fn topped_up(kinds: &Kinds, spots: Vec<Spot>, counts: &[usize]) -> Vec<Spot> {
    let mut largest_first: Vec<u16> = (0..counts.len() as u16).filter(|&kind| kinds.of(kind).free.is_some()).collect();
    if largest_first.is_empty() {
        return spots;
    }
    largest_first.sort_by(|&a, &b| kinds.area(b).total_cmp(&kinds.area(a)));
    let mut placed = Placed::new(kinds, spots);
    for kind in largest_first {
        let present = placed.spots.iter().filter(|spot| spot.kind == kind).count();
        let mut wanted = counts[usize::from(kind)].saturating_sub(present);
        for &place in kinds.of(kind).free.iter().flat_map(|free| &free.places) {
            let spot = Spot { kind, ..place };
            if wanted > 0 && placed.has_room_for(spot) {
                placed.add(spot);
                wanted -= 1;
            }
        }
    }
    placed.spots
}

/// Parts, sorted into square cells so wide that only those in adjoining cells can collide.
struct Placed<'a> {
    kinds: &'a Kinds,
    spots: Vec<Spot>,
    cell_size: f64,
    by_cell: HashMap<[i32; 2], Vec<Spot>>,
}

impl<'a> Placed<'a> {
    fn new(kinds: &'a Kinds, spots: Vec<Spot>) -> Self {
        let extents = (0..kinds.regions.len() as u16).flat_map(|kind| kinds.extent(kind));
        let cell_size = 2.0 * f64::from(extents.fold(0.0, f32::max));
        let mut placed = Self { kinds, spots: Vec::new(), cell_size, by_cell: HashMap::new() };
        spots.into_iter().for_each(|spot| placed.add(spot));
        placed
    }

    fn cell_of(&self, spot: Spot) -> [i32; 2] {
        [spot.at.x, spot.at.y].map(|coordinate| (coordinate / self.cell_size).floor() as i32)
    }

    fn add(&mut self, spot: Spot) {
        self.by_cell.entry(self.cell_of(spot)).or_default().push(spot);
        self.spots.push(spot);
    }

    fn has_room_for(&self, spot: Spot) -> bool {
        let [column, row] = self.cell_of(spot);
        let cells = (column - 1..=column + 1).flat_map(|column| (row - 1..=row + 1).map(move |row| [column, row]));
        cells.filter_map(|cell| self.by_cell.get(&cell)).flatten().all(|&other| !self.collide(spot, other))
    }

    fn collide(&self, spot: Spot, other: Spot) -> bool {
        let PairField { field, is_reversed } = self.kinds.pair(spot.oriented_kind(), other.oriented_kind());
        field.probe_if_within(negated_if(to_xy(other.at - spot.at), is_reversed), 0.0).is_some()
    }
}
