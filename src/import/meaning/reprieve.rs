//! Finds the strokes that look like annotation, but have to be read because without them there is no part.
//!
//! The largest closed figure among them is the candidate. It is the part if the other strokes, the plain ones, close
//! nothing at all, or nothing but what looks like its holes.

use super::layers::{Class, StrokesByClass};
use crate::import::curves::{Curves, Label};
use crate::import::join::bridges::{self, BRIDGE};
use crate::import::join::{Figures, Ring};
use crate::import::layer_names::is_for_surroundings;
use crate::import::notes::Omission;
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Error, Notice, NoticeKind};

/// A ring with more than this share of another's area is a copy of it, and no hole.
const COPY_SHARE: f64 = 0.99;

/// A name is better evidence against a figure than a linetype is. Its area counts this many times less.
const NAMED_LAYER_HANDICAP: f64 = 10.0;

/// The choice is a doubt if the next candidate has more than this share of the best one's weight.
const RIVAL_SHARE: f64 = 0.2;

/// Plain lines that are this many times as long as the candidate are the real drawing, even if they close nothing.
const MOST_PLAIN_LENGTH_RATIO: f64 = 3.0;

/// The largest share of an outline's area that one of its holes, or the box of a label on it, is taken to have.
const LARGEST_HOLE_SHARE: f64 = 0.1;
const LARGEST_LABEL_BOX_SHARE: f64 = 0.03;

/// Each is tried against each ring.
const MOST_LABELS: usize = 256;

/// Plain lines may be an outline with a gap if they would enclose more than this share of the candidate's area.
const OPEN_OUTLINE_AREA_SHARE: f64 = 0.02;

/// Lines that lack more than this share of a contour are no outline with a gap.
const OPEN_OUTLINE_BRIDGE_SHARE: f64 = 0.4;

/// The largest ring of one class.
struct Candidate {
    class: Class,
    ring: Ring,
}

pub(super) fn class_of_the_part(
    curves: &mut Curves,
    classes: &StrokesByClass,
    mut plain: Figures,
) -> Result<Option<Class>, Error> {
    plain.drop_specks();
    if has_part_with_hole(&plain.rings) {
        return Ok(None);
    }
    let candidates = candidates(curves, classes, plain.gap)?;
    let Some(best) = candidates.first() else { return Ok(None) };
    let is_the_part = if plain.rings.is_empty() {
        is_only_figure(best, candidates.get(1), &plain, curves)
    } else {
        is_outline_around(best, &plain.rings, curves)
    };
    Ok(is_the_part.then_some(best.class))
}

/// A figure with another inside it is a part in its own right, unless it is round and may be a countersink.
fn has_part_with_hole(rings: &[Ring]) -> bool {
    let Some(largest) = rings.iter().max_by(|a, b| a.area.total_cmp(&b.area)) else { return false };
    let is_its_hole = |ring: &Ring| ring.area < COPY_SHARE * largest.area && largest.covers(ring, 0.0);
    largest.circle().is_none() && rings.iter().any(is_its_hole)
}

/// The likeliest first.
fn candidates(curves: &Curves, classes: &StrokesByClass, gap: f64) -> Result<Vec<Candidate>, Error> {
    let mut candidates = Vec::new();
    for (&class, numbers) in classes {
        let mut figures = Figures::of_all(numbers.iter().map(|&number| &curves.strokes[number]), gap)?;
        figures.drop_specks();
        let largest = figures.rings.into_iter().max_by(|a, b| a.area.total_cmp(&b.area));
        candidates.extend(largest.map(|ring| Candidate { class, ring }));
    }
    candidates.sort_by(|a, b| b.weight().total_cmp(&a.weight()));
    Ok(candidates)
}

/// Judges a candidate where the plain strokes close nothing, and notes what it finds.
fn is_only_figure(best: &Candidate, runner_up: Option<&Candidate>, plain: &Figures, curves: &mut Curves) -> bool {
    let plain_length: f64 = plain.loose.iter().map(|segment| segment.edge.length()).sum();
    if plain_length > MOST_PLAIN_LENGTH_RATIO * best.ring.length() || has_open_outline(plain, &best.ring) {
        return false;
    }
    let cause = format!("the part is drawn {}; it is read because nothing else is a closed figure", best.how(curves));
    let has_rival = runner_up.is_some_and(|rival| rival.weight() > RIVAL_SHARE * best.weight());
    if has_rival || plain_length > best.ring.length() {
        curves.notes.add(Notice::doubt(NoticeKind::ReadAnyway, cause, choose_layers()).at(best.ring.start()));
    } else {
        curves.notes.remark(NoticeKind::ReadAnyway, cause);
    }
    true
}

/// An outline with a gap must be refused, and not replaced by the box of its label.
fn has_open_outline(plain: &Figures, candidate: &Ring) -> bool {
    bridges::trials(&[], &plain.loose).iter().any(|trial| {
        trial.area > OPEN_OUTLINE_AREA_SHARE * candidate.area
            && bridges::length_from(trial, BRIDGE) < OPEN_OUTLINE_BRIDGE_SHARE * trial.length()
    })
}

/// Judges a candidate where there are plain rings, and notes what it finds.
fn is_outline_around(best: &Candidate, plain_rings: &[Ring], curves: &mut Curves) -> bool {
    if !plain_rings.iter().all(|ring| best.ring.covers(ring, 0.0) && !best.ring.meets(ring)) {
        return false;
    }
    let how = best.how(curves);
    if best.has_as_holes(plain_rings, &curves.labels) {
        let cause = format!("the outline is drawn {how}; it is read because all else looks like its holes");
        if curves.layers[best.ring.layer()].is_asked_for {
            curves.notes.remark(NoticeKind::ReadAnyway, cause);
        } else {
            curves.notes.add(Notice::doubt(NoticeKind::ReadAnyway, cause, choose_layers()).at(best.ring.start()));
        }
        return true;
    }
    if best.may_be_outline(curves) {
        let cause = format!("left out the figure around the part, which is drawn {how}");
        let remedy = if curves.layers[best.ring.layer()].is_asked_for {
            Remedy::new("If it is the outline, draw it in solid lines, and if it is not, move it to another layer.")
        } else {
            Remedy::new("If it is the outline, or to confirm that it is not, choose the layers to read.")
                .by(&["layer"])
                .with_flags("If it is the outline, or to confirm that it is not, name the layers to read with --layer.")
        };
        curves.notes.add(Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(best.ring.start()));
    }
    false
}

fn choose_layers() -> Remedy {
    Remedy::new("Choose the layers to read.").by(&["layer"]).with_flags("Name the layers to read with --layer.")
}

impl Candidate {
    fn weight(&self) -> f64 {
        if self.class.layer.is_some() { self.ring.area / NAMED_LAYER_HANDICAP } else { self.ring.area }
    }

    fn layer_name<'c>(&self, curves: &'c Curves) -> &'c str {
        &curves.layers[self.ring.layer()].name
    }

    /// Completes "it is drawn".
    fn how(&self, curves: &Curves) -> String {
        match self.class.reason {
            Omission::Glyph => "in the letters of a font".into(),
            Omission::Dashed => "in a broken linetype".into(),
            Omission::NotPlotted => format!("on layer {}, which does not plot", quoted(self.layer_name(curves))),
            _ => format!("on layer {}, which is named for annotation", quoted(self.layer_name(curves))),
        }
    }

    /// Small figures in a rectangle are more likely parts on a sheet, and so are those in a broken line,
    /// unless they are drilled holes or the boxes of labels.
    fn has_as_holes(&self, rings: &[Ring], labels: &[Label]) -> bool {
        let are_small = rings.iter().all(|ring| ring.area < LARGEST_HOLE_SHARE * self.ring.area);
        if !are_small || self.class.reason == Omission::Glyph {
            return false;
        }
        let is_label_box = |ring: &Ring| {
            ring.is_upright_rectangle()
                && ring.area < LARGEST_LABEL_BOX_SHARE * self.ring.area
                && labels.iter().take(MOST_LABELS).any(|label| ring.bounds.contains(label.at))
        };
        let are_no_parts = rings.iter().all(|ring| ring.circle().is_some() || is_label_box(ring));
        if self.ring.is_upright_rectangle() {
            // A single circle in a rectangle may be a round part on its sheet.
            are_no_parts && rings.len() > 1
        } else {
            are_no_parts || self.class.reason != Omission::Dashed
        }
    }

    /// Whether nothing but a linetype or a general word speaks against it.
    fn may_be_outline(&self, curves: &Curves) -> bool {
        match self.class.reason {
            Omission::Dashed => true,
            Omission::AnnotationLayer => {
                !self.ring.is_upright_rectangle() || !is_for_surroundings(self.layer_name(curves))
            }
            _ => false,
        }
    }
}
