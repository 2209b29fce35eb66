//! From one block to the figures that are laid.

use std::collections::BTreeSet;

use super::blocks::{Block, is_uncounted};
use super::convention::{self, BOUNDARY, CUT_OUT, GRAIN_LINE, INTERNAL_LINE, MIRROR_LINE, SEW_LINE, number_of};
use super::unfold::{Fold, Mirror};
use crate::geometry::Edge;
use crate::import::ImportOptions;
use crate::import::curves::{Curves, Stroke};
use crate::import::join::{Figures, Ring};
use crate::import::layers::Layer;
use crate::import::meaning::group::{Group, Identity, Quantity, leave_out};
use crate::import::meaning::repeats::HatchInOpening;
use crate::import::meaning::{FibreMark, repeats};
use crate::import::notes::{Notes, Omission};
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Error, Notice, NoticeKind};

/// A piece may be folded twice, as a quarter.
const MOST_MIRRORS: usize = 4;

/// Some programs draw a point as a circle or a box of up to this size.
const LARGEST_POINT_SYMBOL_MM: f64 = 3.0;

/// A shorter mirror or grain line has no direction to rely on.
const SHORTEST_LINE_MM: f64 = 0.01;

pub(super) fn piece(block: Block, curves: &mut Curves, options: &ImportOptions) -> Result<Group, Error> {
    let Block { mut identity, mut strokes, mut zone_strokes, is_not_mirrored, is_merged, .. } = block;
    let layers = &curves.layers;
    // These lines hold whichever layers are read or shown, unless the user ignores theirs.
    let lines_on = |wanted: u32| -> Vec<Edge> {
        let own = strokes.iter().filter(|stroke| {
            number_of(&layers[stroke.layer]) == Some(wanted) && stroke.omission != Some(Omission::IgnoredLayer)
        });
        own.filter_map(main_line).collect()
    };
    let mut mirrors = lines_on(MIRROR_LINE);
    let grains = lines_on(GRAIN_LINE);
    let mut notes = Notes::default();
    remark_on_quantity(&identity, &mut notes);
    let mut marks = Vec::new();
    if is_merged {
        // Each grain line then belongs to the part that it lies on, like any other mark.
        let layer = layers.iter().position(|layer| number_of(layer) == Some(GRAIN_LINE)).unwrap_or_default();
        marks.extend(grains.into_iter().map(|line| FibreMark::along(line, layer)));
        if !std::mem::take(&mut mirrors).is_empty() {
            let cause = "the pattern's pieces are in no blocks, so its mirror lines are not applied";
            let remedy = Remedy::new("Export it again, or leave out layer 6.")
                .by(&["ignore-layer"])
                .with_flags("Export it again, or give --ignore-layer 6.");
            curves.notes.add(Notice::doubt(NoticeKind::Pattern, cause, remedy));
        }
    } else {
        // Arrowheads are shorter than the line that they are on.
        identity.grain_line = grains.into_iter().rev().max_by(|a, b| a.length().total_cmp(&b.length()));
    }

    doubt_foreign_figure(&strokes, &identity, curves, options, &mut notes)?;
    for stroke in strokes.iter_mut().filter(|stroke| is_uncounted(stroke)) {
        match number_of(&layers[stroke.layer]) {
            Some(BOUNDARY | CUT_OUT) => stroke.omission = None,
            Some(MIRROR_LINE | GRAIN_LINE) => leave_out(stroke, Omission::PatternMark, &mut notes),
            _ if layers[stroke.layer].is_asked_for => stroke.omission = None,
            Some(SEW_LINE) => leave_out(stroke, Omission::SewLine, &mut notes),
            Some(INTERNAL_LINE) => leave_out(stroke, Omission::InternalLine, &mut notes),
            _ => leave_out(stroke, Omission::PatternMark, &mut notes),
        }
    }
    let mut flags = is_not_mirrored.into_iter();
    let is_single =
        |stroke: &mut Stroke| number_of(&layers[stroke.layer]) == Some(CUT_OUT) && flags.next() == Some(true);
    let single: Vec<Stroke> = strokes.extract_if(.., is_single).collect();
    let (mut laid, left_out): (Vec<Stroke>, Vec<Stroke>) =
        strokes.into_iter().partition(|stroke| stroke.omission.is_none());
    for &line in mirrors.iter().take(MOST_MIRRORS) {
        let mirror = Mirror::along(line);
        if is_half(&laid, line, &identity, layers, &mut notes) {
            laid = laid.into_iter().flat_map(|stroke| mirror.unfolded(stroke)).collect();
            zone_strokes = zone_strokes.into_iter().flat_map(|stroke| mirror.unfolded(stroke)).collect();
        }
    }
    laid.extend(single);
    let mut figures = Figures::of(&laid, options.gap_mm)?;
    figures.notes.absorb(notes);
    figures.left_out.extend(left_out.iter().flat_map(Stroke::edges));
    figures.drop_specks();
    repeats::drop_copies(&mut figures, HatchInOpening::Decorates)?;
    Ok(Group { figures, marks, identity, zone_strokes })
}

/// The convention does not say what a closed figure on a foreign layer is, so it may be a hole that was added in CAD.
fn doubt_foreign_figure(
    strokes: &[Stroke],
    identity: &Identity,
    curves: &Curves,
    options: &ImportOptions,
    notes: &mut Notes,
) -> Result<(), Error> {
    let used: BTreeSet<usize> = strokes.iter().map(|stroke| stroke.layer).collect();
    let is_foreign = |layer: usize| convention::is_foreign(&curves.layers[layer]);
    let is_unexplained = |&layer: &usize| {
        !curves.layers[layer].is_asked_for
            && (is_foreign(layer) || convention::is_for_straight_marks(&curves.layers[layer]))
    };
    let foreign_layers: BTreeSet<usize> = used.into_iter().filter(is_unexplained).collect();
    let foreign = Figures::of_all(
        strokes.iter().filter(|stroke| stroke.omission.is_none() && foreign_layers.contains(&stroke.layer)),
        options.gap_mm,
    )?;
    // A polygon among straight marks is a notch or an arrowhead.
    let may_be_hole = |ring: &&Ring| {
        ring.bounds.longer_side() > LARGEST_POINT_SYMBOL_MM && (!ring.is_polygon() || is_foreign(ring.layer()))
    };
    let Some(figure) = foreign.rings.iter().find(may_be_hole) else { return Ok(()) };
    let layer = quoted(&curves.layers[figure.layer()].name);
    let at = figure.bounds.centre();
    let cause = format!(
        "left out the figure at {} in the piece {}, because a pattern has no contours on layer {layer}",
        curves.locator.point(at),
        identity.quoted_name()
    );
    let remedy = Remedy::new("Move it to layer 11 if it is a cut-out, or leave its layer out.")
        .by(&["ignore-layer"])
        .with_flags(format!("Move it to layer 11 if it is a cut-out, or give --ignore-layer {layer}."));
    notes.add(Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(at));
    Ok(())
}

fn remark_on_quantity(identity: &Identity, notes: &mut Notes) {
    let name = identity.quoted_name();
    match &identity.quantity {
        Some(Quantity::Unreadable(text)) => {
            let cause = format!("the quantity {} of the piece {name} cannot be read, and is taken as 1", quoted(text));
            let remedy = "Write it as 2, or as 1,1 for one piece as drawn and one mirrored.";
            notes.add(Notice::doubt(NoticeKind::Pattern, cause, remedy));
        }
        Some(Quantity::Read { as_drawn: 0, mirrored: 0 }) => {
            notes.remark(NoticeKind::Pattern, format!("the piece {name} has the quantity 0, and is left out of a kit"));
        }
        _ => {}
    }
}

/// From its start to its end if it is straight, or else its longest stretch.
fn main_line(stroke: &Stroke) -> Option<Edge> {
    let [start, end] = stroke.ends();
    let longest = stroke.edges().max_by(|a, b| a.length().total_cmp(&b.length()))?;
    let line = if stroke.is_straight() { Edge::line(start, end) } else { longest };
    (line.chord().length() > SHORTEST_LINE_MM).then_some(line)
}

/// Whether the piece is to be unfolded about `line`. The notes say so, or doubt it.
fn is_half(laid: &[Stroke], line: Edge, identity: &Identity, layers: &[Layer], notes: &mut Notes) -> bool {
    let name = identity.quoted_name();
    let boundary = laid.iter().filter(|stroke| number_of(&layers[stroke.layer]) != Some(CUT_OUT));
    match Mirror::along(line).fold_of(boundary.flat_map(Stroke::edges)) {
        Fold::Half => {
            notes.remark(NoticeKind::Pattern, format!("unfolded the piece {name} about its mirror line"));
            true
        }
        Fold::Whole => false,
        Fold::Unclear => {
            let cause = format!("the piece {name} is not unfolded, because its mirror line is not on its edge");
            let remedy = Remedy::new("If it is whole as drawn, leave out layer 6.")
                .by(&["ignore-layer"])
                .with_flags("If it is whole as drawn, give --ignore-layer 6.");
            notes.add(Notice::doubt(NoticeKind::Pattern, cause, remedy).at(line.midpoint()));
            false
        }
    }
}
