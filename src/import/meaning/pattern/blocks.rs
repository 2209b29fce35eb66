//! Each block, and what its texts say about it.

use std::collections::{BTreeMap, BTreeSet};

use super::convention::{BOUNDARY, CUT_OUT, GRAIN_LINE, MIRROR_LINE, number_of, value};
use super::not_mirrored;
use crate::import::curves::{Curves, Label, Stroke};
use crate::import::layers::Layer;
use crate::import::meaning::group::{Identity, Quantity};
use crate::import::notes::{Notes, Omission};
use crate::model::names::quoted;
use crate::{Notice, NoticeKind};

/// A mirror or grain line has at most this many edges, its arrowheads included. Each size gets a copy of it.
const MOST_EDGES_OF_A_MARK: usize = 8;

/// One block: a piece in one size.
pub(super) struct Block {
    pub identity: Identity,
    pub strokes: Vec<Stroke>,
    pub zone_strokes: Vec<Stroke>,
    /// For each stroke of a cut-out, in order. It is empty if all are mirrored.
    pub is_not_mirrored: Vec<bool>,
    /// The block's name without the size.
    stem: Option<String>,
    /// Whether it states its name itself.
    is_named: bool,
    /// Whether it states its quantity itself.
    pub is_counted: bool,
    /// Whether it holds several pieces, as a file does whose blocks were exploded.
    pub is_merged: bool,
}

/// Those that have a boundary. What lies in no block counts as one only if no other has.
pub(super) fn blocks(curves: &mut Curves) -> Vec<Block> {
    let strokes_of = by_insert(std::mem::take(&mut curves.strokes));
    let mut zone_strokes_of = by_insert(std::mem::take(&mut curves.zone_strokes));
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
            let labels = labels_of.remove(&insert).filter(|_| insert.is_some()).unwrap_or_default();
            if let Some(name) = value(labels, "PIECENAME") {
                let cause = format!("the piece {} has no boundary on layer 1, and is left out", quoted(name));
                curves.notes.add(Notice::doubt(NoticeKind::Pattern, cause, "Draw one, or delete the piece."));
            }
            note_left_out(&strokes, Omission::PatternMark, &mut curves.notes);
            continue;
        }
        let labels = labels_of.remove(&insert).unwrap_or_default();
        let name_count = labels.iter().filter(|&&label| value([label], "PIECENAME").is_some()).count();
        let is_merged = insert.is_none() && name_count > 1;
        let mut identity = if is_merged { Identity::default() } else { identity(&labels) };
        let stem = insert.map(|insert| without_size(&curves.inserts[insert], identity.size.as_deref()).to_string());
        let is_named = identity.name.is_some();
        let is_counted = identity.quantity.is_some();
        identity.name = identity.name.or(stem.clone());
        let is_not_mirrored = not_mirrored::cut_outs(&strokes, &labels, &curves.layers);
        let zone_strokes = zone_strokes_of.remove(&insert).unwrap_or_default();
        blocks.push(Block { identity, strokes, zone_strokes, is_not_mirrored, stem, is_named, is_counted, is_merged });
    }
    // What was drawn over the pieces afterwards goes to whichever it lies on.
    curves.zone_strokes = zone_strokes_of.into_values().flatten().collect();
    complete_graded(&mut blocks, &curves.layers);
    blocks
}

fn by_insert(strokes: Vec<Stroke>) -> BTreeMap<Option<usize>, Vec<Stroke>> {
    let mut strokes_of: BTreeMap<Option<usize>, Vec<Stroke>> = BTreeMap::new();
    for stroke in strokes {
        strokes_of.entry(stroke.insert).or_default().push(stroke);
    }
    strokes_of
}

fn without_size<'n>(name: &'n str, size: Option<&str>) -> &'n str {
    size.and_then(|size| name.strip_suffix(size)?.strip_suffix(['_', '-', ' '])).unwrap_or(name)
}

/// Often only the sample size has the name, the quantity, the mirror line or the grain line. The other
/// sizes of the piece get them from there.
fn complete_graded(blocks: &mut [Block], layers: &[Layer]) {
    let names: BTreeMap<Option<String>, Option<String>> = blocks
        .iter()
        .filter(|block| block.is_named)
        .map(|block| (block.stem.clone(), block.identity.name.clone()))
        .collect();
    let mut pieces: BTreeMap<Option<String>, Vec<&mut Block>> = BTreeMap::new();
    for block in blocks {
        if !block.is_named
            && let Some(name) = names.get(&block.stem)
        {
            block.identity.name.clone_from(name);
        }
        pieces.entry(block.identity.name.clone()).or_default().push(block);
    }
    for sizes in pieces.values_mut() {
        // Pieces of one name and one size are different pieces.
        if sizes.iter().map(|block| &block.identity.size).collect::<BTreeSet<_>>().len() < sizes.len() {
            continue;
        }
        let quantity = sizes.iter().find_map(|block| block.identity.quantity.clone());
        for block in sizes.iter_mut().filter(|block| block.identity.quantity.is_none()) {
            block.identity.quantity.clone_from(&quantity);
        }
        share_line(sizes, MIRROR_LINE, layers);
        share_line(sizes, GRAIN_LINE, layers);
        share_not_mirrored(sizes, layers);
    }
}

/// Every size lists its cut-outs in the same order.
fn share_not_mirrored(sizes: &mut [&mut Block], layers: &[Layer]) {
    let Some(flags) = sizes.iter().map(|block| block.is_not_mirrored.clone()).find(|flags| !flags.is_empty()) else {
        return;
    };
    for block in sizes.iter_mut().filter(|block| block.is_not_mirrored.is_empty()) {
        let cut_outs = block.strokes.iter().filter(|stroke| number_of(&layers[stroke.layer]) == Some(CUT_OUT));
        if cut_outs.count() == flags.len() {
            block.is_not_mirrored.clone_from(&flags);
        }
    }
}

/// Copies the first line on this layer to the sizes that have nothing on it.
fn share_line(sizes: &mut [&mut Block], layer_number: u32, layers: &[Layer]) {
    let is_on_layer = |stroke: &Stroke| number_of(&layers[stroke.layer]) == Some(layer_number);
    let mut strokes = sizes.iter().flat_map(|block| &block.strokes);
    let line = strokes.find(|stroke| is_on_layer(stroke) && stroke.segments.len() <= MOST_EDGES_OF_A_MARK).cloned();
    for block in sizes.iter_mut().filter(|block| !block.strokes.iter().any(is_on_layer)) {
        block.strokes.extend(line.clone());
    }
}

fn identity(labels: &[&Label]) -> Identity {
    let value = |key: &str| value(labels.iter().copied(), key);
    let size = value("SIZE").or(value("SIZENAME"));
    let quantity = value("QUANTITY").map(quantity);
    Identity { name: value("PIECENAME").map(String::from), size: size.map(String::from), quantity, grain_line: None }
}

/// `2`, or `2,1` for two as drawn and one mirrored. Some systems write each as `2.0`.
fn quantity(text: &str) -> Quantity {
    let number = |text: &str| {
        let (whole, decimals) = text.trim().split_once('.').unwrap_or((text.trim(), ""));
        // Three zeros may as well be thousands.
        whole.parse().ok().filter(|_| matches!(decimals, "" | "0" | "00"))
    };
    let (as_drawn, mirrored) = text.split_once(',').unwrap_or((text, "0"));
    match (number(as_drawn), number(mirrored)) {
        (Some(as_drawn), Some(mirrored)) => Quantity::Read { as_drawn, mirrored },
        _ => Quantity::Unreadable(text.into()),
    }
}

/// Whether the notes do not yet list it as left out.
pub(super) fn is_uncounted(stroke: &Stroke) -> bool {
    stroke.omission.is_none_or(Omission::is_provisional)
}

pub(super) fn note_left_out(strokes: &[Stroke], omission: Omission, notes: &mut Notes) {
    for stroke in strokes.iter().filter(|stroke| is_uncounted(stroke)) {
        notes.omit(omission, stroke.layer, 1);
    }
}
