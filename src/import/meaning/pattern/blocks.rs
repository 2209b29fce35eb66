//! Each block, and what its texts say about it.

use super::convention::{BOUNDARY, number_of, value};
use crate::import::curves::{Curves, Label, Stroke};
use crate::import::meaning::group::Identity;
use crate::import::notes::{Notes, Omission};
use std::collections::BTreeMap;

/// One block: a piece in one size.
pub(super) struct Block {
    pub identity: Identity,
    pub strokes: Vec<Stroke>,
    /// Whether it holds several pieces, as a file does whose blocks were exploded.
    pub is_merged: bool,
}

/// Those that have a boundary. What lies in no block counts as one only if no other has.
pub(super) fn blocks(curves: &mut Curves) -> Vec<Block> {
    let mut strokes_of: BTreeMap<Option<usize>, Vec<Stroke>> = BTreeMap::new();
    for stroke in std::mem::take(&mut curves.strokes) {
        strokes_of.entry(stroke.insert).or_default().push(stroke);
    }
    let mut labels_of: BTreeMap<Option<usize>, Vec<&Label>> = BTreeMap::new();
    for label in &curves.labels {
        labels_of.entry(label.insert).or_default().push(label);
    }
    let has_boundary =
        |strokes: &[Stroke]| strokes.iter().any(|stroke| number_of(&curves.layers[stroke.layer]) == Some(BOUNDARY));
    let has_blocks = strokes_of.iter().any(|(insert, strokes)| insert.is_some() && has_boundary(strokes));
    let mut blocks = Vec::new();
    for (insert, strokes) in strokes_of {
        if !has_boundary(&strokes) || (insert.is_none() && has_blocks) {
            count(&strokes, Omission::PatternMark, &mut curves.notes);
            continue;
        }
        let labels = labels_of.remove(&insert).unwrap_or_default();
        let is_merged =
            labels.iter().filter(|&&label| value([label], "PIECENAME").is_some()).count() > 1 && insert.is_none();
        let identity = if is_merged {
            Identity::default()
        } else {
            identity(&labels, insert.map(|insert| curves.inserts[insert].as_str()))
        };
        blocks.push(Block { identity, strokes, is_merged });
    }
    blocks
}

fn identity(labels: &[&Label], block_name: Option<&str>) -> Identity {
    let value = |key: &str| value(labels.iter().copied(), key);
    let size = value("SIZE").or(value("SIZENAME"));
    // A graded block often has no text for its name, but is called by the name and the size.
    let unsized_name = block_name.map(|name| {
        let stem = size.and_then(|size| name.strip_suffix(size)?.strip_suffix(['_', '-', ' ']));
        stem.unwrap_or(name)
    });
    let quantities = value("QUANTITY").and_then(|text| {
        let (drawn, mirrored) = text.split_once(',').unwrap_or((text, "0"));
        Some([drawn.trim().parse().ok()?, mirrored.trim().parse().ok()?])
    });
    Identity {
        name: value("PIECENAME").or(unsized_name).map(String::from),
        size: size.map(String::from),
        quantities,
        fibre: None,
    }
}

pub(super) fn is_uncounted(stroke: &Stroke) -> bool {
    stroke.omission.is_none_or(Omission::is_provisional)
}

pub(super) fn count(strokes: &[Stroke], omission: Omission, notes: &mut Notes) {
    for stroke in strokes.iter().filter(|stroke| is_uncounted(stroke)) {
        notes.omit(omission, stroke.layer, 1);
    }
}
