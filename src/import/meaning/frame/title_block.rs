//! Finds what looks like a title block: a grid of rules that touch, in or near a corner of a rectangle.

use std::collections::BTreeMap;

use crate::geometry::{Bounds, BoundsIndex};
use crate::import::curves::Label;
use crate::import::disjoint_sets::DisjointSets;

/// Lines of a title block may miss each other by this much.
pub(super) const REACH_MM: f64 = 0.5;

/// A title block is wider and higher than this, so it is more than a doubled line.
const SMALLEST_TITLE_BLOCK_MM: f64 = 4.0 * REACH_MM;

/// A title block takes less than this share of the frame's area.
const LARGEST_TITLE_BLOCK_SHARE: f64 = 0.3;

/// A title block is in a corner if it is this close to one, and near one within this share of the frame.
const IN_CORNER_MM: f64 = 2.0 * REACH_MM;
const NEAR_CORNER_SHARE: f64 = 0.05;

/// A horizontal or vertical line.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub bounds: Bounds,
    pub layer: usize,
}

pub(super) struct TitleBlock {
    pub bounds: Bounds,
    pub is_in_corner: bool,
    /// Whether rules divide it into fields.
    pub is_ruled: bool,
    /// That of its lines.
    pub layer: usize,
    pub text_layer: Option<usize>,
}

pub(super) fn title_blocks(
    frame: Bounds,
    is_standard_sheet: bool,
    rules: &[Rule],
    texts: &[&Label],
) -> Vec<TitleBlock> {
    let grids = grids_within(frame, rules).into_iter();
    grids.filter_map(|grid| grid.as_title_block(frame, is_standard_sheet, texts)).collect()
}

/// Rules that touch each other.
#[derive(Default)]
struct Grid {
    bounds: Bounds,
    rules: usize,
    /// That of one of them.
    layer: usize,
}

/// The frame's own sides are in none of them.
fn grids_within(frame: Bounds, rules: &[Rule]) -> Vec<Grid> {
    let is_inside = |rule: &Rule| {
        frame.grown(REACH_MM).encloses(rule.bounds) && frame.grown(-REACH_MM).contains(rule.bounds.centre())
    };
    let rules: Vec<Rule> = rules.iter().copied().filter(is_inside).collect();
    let index = BoundsIndex::new(rules.iter().map(|rule| rule.bounds));
    let mut touching = DisjointSets::new(rules.len());
    for (number, rule) in rules.iter().enumerate() {
        for other in index.meeting(rule.bounds.grown(REACH_MM)) {
            touching.join(other, number);
        }
    }
    let mut grids: BTreeMap<usize, Grid> = BTreeMap::new();
    for (number, rule) in rules.iter().enumerate() {
        let grid = grids.entry(touching.find(number)).or_default();
        grid.bounds = grid.bounds.union(rule.bounds);
        grid.rules += 1;
        grid.layer = rule.layer;
    }
    grids.into_values().collect()
}

impl Grid {
    /// The further it is from a corner, the more other evidence it needs. On a sheet of standard size the text may
    /// be missing, as it is when it was converted to curves.
    fn as_title_block(&self, frame: Bounds, is_standard_sheet: bool, texts: &[&Label]) -> Option<TitleBlock> {
        let size = self.bounds.size();
        let has_right_size = size.x.min(size.y) > SMALLEST_TITLE_BLOCK_MM
            && self.bounds.area() < LARGEST_TITLE_BLOCK_SHARE * frame.area();
        if !has_right_size {
            return None;
        }
        let corner_pairs = frame.corners().into_iter().zip(self.bounds.corners());
        let from_corner = corner_pairs.map(|(of_frame, own)| of_frame.distance(own)).fold(f64::MAX, f64::min);
        let is_in_corner = from_corner < IN_CORNER_MM;
        let is_near_corner = from_corner < NEAR_CORNER_SHARE * frame.longer_side();
        if !is_in_corner && !is_near_corner {
            return None;
        }
        let own_texts: Vec<&&Label> = texts.iter().filter(|text| self.bounds.contains(text.at)).collect();
        // A plain box takes two rules in a corner, and four elsewhere. More rules divide it into fields.
        let is_ruled = self.rules > if is_in_corner { 2 } else { 4 };
        let passes = if is_in_corner {
            !own_texts.is_empty() || (is_standard_sheet && is_ruled)
        } else {
            own_texts.len() >= 2 && (is_standard_sheet || is_ruled)
        };
        let text_layer = own_texts.first().map(|text| text.layer);
        passes.then_some(TitleBlock { bounds: self.bounds, is_in_corner, is_ruled, layer: self.layer, text_layer })
    }
}
