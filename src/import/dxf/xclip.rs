//! The boundaries that XCLIP puts on INSERTs. Each is an object in a dictionary in a dictionary of its INSERT.

use std::collections::HashMap;

use super::codes::{self, FIRST_POINT, HANDLE, OWNER};
use super::pairs::{Pair, all_numbers, find_number, find_text};
use super::space::{Transform, Vector};
use crate::Error;
use crate::geometry::{Bounds, Point};

/// The groups of a SPATIAL_FILTER.
const IS_ON: i16 = 71;
const MATRIX_ENTRY: i16 = 40;

/// A filter ends with two matrices of three rows and four columns, row by row.
const ROW_LENGTH: usize = 4;
const MATRIX_ENTRIES: usize = 2 * 3 * ROW_LENGTH;

struct Filter<'a> {
    /// The handle of the dictionary that holds it.
    dictionary: &'a [u8],
    corners: Vec<Vector>,
}

/// The handles of the records are borrowed from the file.
#[derive(Default)]
pub(super) struct Filters<'a> {
    inserts: HashMap<&'a [u8], usize>,
    owner_of_dictionary: HashMap<&'a [u8], &'a [u8]>,
    filters: Vec<Filter<'a>>,
}

impl<'a> Filters<'a> {
    pub fn add_insert(&mut self, pairs: &[Pair<'a>], entity: usize) {
        if let Some(handle) = find_text(pairs, HANDLE) {
            self.inserts.insert(handle, entity);
        }
    }

    pub fn add_dictionary(&mut self, pairs: &[Pair<'a>]) {
        if let (Some(handle), Some(owner)) = (find_text(pairs, HANDLE), owner(pairs)) {
            self.owner_of_dictionary.insert(handle, owner);
        }
    }

    pub fn add_filter(&mut self, pairs: &[Pair<'a>]) -> Result<(), Error> {
        let is_on = find_number(pairs, IS_ON, 1.0)? != 0.0;
        let xs = all_numbers(pairs, FIRST_POINT)?;
        let ys = all_numbers(pairs, FIRST_POINT + codes::Y)?;
        let mut corners: Vec<Point> = xs.into_iter().zip(ys).map(|(x, y)| Point::new(x, y)).collect();
        // Two corners stand for a rectangle.
        if corners.len() == 2 {
            corners = Bounds::of(corners).corners().into();
        }
        let into_block = all_numbers(pairs, MATRIX_ENTRY)?.last_chunk().map_or(Transform::IDENTITY, first_matrix);
        if let Some(dictionary) = owner(pairs).filter(|_| is_on && corners.len() > 2) {
            let corners = corners.into_iter().map(|corner| into_block.point(Vector::flat(corner))).collect();
            self.filters.push(Filter { dictionary, corners });
        }
        Ok(())
    }

    /// The corners in the block's coordinates, by the entity of the INSERT.
    pub fn resolve(self) -> HashMap<usize, Vec<Vector>> {
        let mut clips = HashMap::new();
        for Filter { dictionary, corners } in self.filters {
            let outer_dictionary = self.owner_of_dictionary.get(dictionary);
            let handle = outer_dictionary.and_then(|outer| self.owner_of_dictionary.get(outer));
            if let Some(&entity) = handle.and_then(|handle| self.inserts.get(handle)) {
                clips.insert(entity, corners);
            }
        }
        clips
    }
}

/// It leads into the block's own coordinates.
fn first_matrix(entries: &[f64; MATRIX_ENTRIES]) -> Transform {
    let column =
        |column: usize| Vector::new(entries[column], entries[ROW_LENGTH + column], entries[2 * ROW_LENGTH + column]);
    Transform { x_axis: column(0), y_axis: column(1), z_axis: column(2), origin: column(3) }
}

/// Reactors come first, in the same group.
fn owner<'a>(pairs: &[Pair<'a>]) -> Option<&'a [u8]> {
    pairs.iter().rfind(|pair| pair.code == OWNER).map(Pair::text)
}
