//! The boundaries that XCLIP puts on INSERTs. Each is an object in a dictionary in a dictionary of its INSERT.

use std::collections::HashMap;

use super::pairs::{OWNER, Pair, all_numbers, find_number, find_text};
use super::space::{Frame, Vector};
use crate::Error;
use crate::geometry::{Bounds, Point};

/// The handles of the records are borrowed from the file.
#[derive(Default)]
pub(super) struct Filters<'a> {
    inserts: HashMap<&'a [u8], usize>,
    owner_of_dictionary: HashMap<&'a [u8], &'a [u8]>,
    /// By the dictionary that holds it.
    boundaries: Vec<(&'a [u8], Vec<Vector>)>,
}

impl<'a> Filters<'a> {
    pub fn add_insert(&mut self, pairs: &[Pair<'a>], entity: usize) {
        if let Some(handle) = find_text(pairs, 5) {
            self.inserts.insert(handle, entity);
        }
    }

    pub fn add_dictionary(&mut self, pairs: &[Pair<'a>]) {
        if let (Some(handle), Some(owner)) = (find_text(pairs, 5), owner(pairs)) {
            self.owner_of_dictionary.insert(handle, owner);
        }
    }

    pub fn add_filter(&mut self, pairs: &[Pair<'a>]) -> Result<(), Error> {
        let is_on = find_number(pairs, 71, 1.0)? != 0.0;
        let mut corners: Vec<Point> =
            all_numbers(pairs, 10)?.into_iter().zip(all_numbers(pairs, 20)?).map(|(x, y)| Point::new(x, y)).collect();
        if corners.len() == 2 {
            corners = Bounds::of(corners).corners().into();
        }
        // The last two matrices; the first of them leads into the block's own coordinates.
        let numbers = all_numbers(pairs, 40)?;
        let mut into_block = Frame::WORLD;
        if let Some(matrices) = numbers.last_chunk::<24>() {
            let column = |column: usize| Vector([0, 4, 8].map(|row| matrices[row + column]));
            into_block = Frame { axes: [0, 1, 2].map(column), origin: column(3) };
        }
        if let Some(owner) = owner(pairs).filter(|_| is_on && corners.len() > 2) {
            self.boundaries
                .push((owner, corners.into_iter().map(|corner| into_block.point(Vector::flat(corner))).collect()));
        }
        Ok(())
    }

    /// The corners in the block's coordinates, by the entity of the INSERT.
    pub fn resolve(self) -> HashMap<usize, Vec<Vector>> {
        let mut clips = HashMap::new();
        for (inner, corners) in self.boundaries {
            let handle = self.owner_of_dictionary.get(inner).and_then(|outer| self.owner_of_dictionary.get(outer));
            if let Some(&entity) = handle.and_then(|handle| self.inserts.get(handle)) {
                clips.insert(entity, corners);
            }
        }
        clips
    }
}

/// Reactors come first, in the same group.
fn owner<'a>(pairs: &[Pair<'a>]) -> Option<&'a [u8]> {
    pairs.iter().rfind(|pair| pair.code == OWNER).map(Pair::text)
}
