//! Whether a drawing is a pattern. Its texts may be missing, as in Valentina's export, and a plain drawing with
//! numbered layers may have a note that reads like one of them. So its structure counts too.

use std::collections::BTreeSet;

use super::convention::{
    self, BOUNDARY, CUT_OUT, GRAIN_LINE, INTERNAL_LINE, MIRROR_LINE, POINTS, SEW_LINE, VALIDATION_CURVES, number_of,
    value,
};
use crate::geometry::{Bounds, Edge};
use crate::import::curves::{Curves, Stroke};
use crate::import::meaning::FibreMark;
use crate::import::meaning::verdict::{Evidence, Testimony, Verdict};
use crate::import::notes::Omission;
use crate::import::{DrawingUnit, ImportOptions, Unit};
use crate::model::Remedy;
use crate::model::names::fold_case;
use crate::{Notice, NoticeKind};

/// A grain line may end on the boundary, to within this.
const GRAIN_OVERRUN_MM: f64 = 1.0;

/// A sew line spans more than this share of its boundary.
const SEW_LINE_SHARE: f64 = 0.5;

/// What speaks for a pattern, and what against it.
struct Signs {
    has_piece_name: bool,
    has_style_texts: bool,
    /// `METRIC` or `ENGLISH`, which no other convention writes.
    has_own_unit_word: bool,
    has_blocks: bool,
    /// A centre line sticks out of the piece, and a grain line does not.
    has_grain_or_mirror_line: bool,
    /// One that runs around most of a piece.
    has_sew_line: bool,
    has_internal_lines: bool,
    has_validation_curves: bool,
    has_marked_points: bool,
    /// Whether there are lines that a pattern would not lay, besides its grain and mirror lines.
    has_lines_to_lose: bool,
    /// Whether there are lines where a pattern has none.
    has_foreign_lines: bool,
}

impl Signs {
    /// `None` without a boundary.
    fn of(curves: &Curves) -> Option<Self> {
        if !curves.layers.iter().any(|layer| number_of(layer) == Some(BOUNDARY)) {
            return None;
        }
        let numbers: Vec<Option<u32>> = curves.layers.iter().map(number_of).collect();
        let numbers = &numbers;
        let on_layer = |number: u32| curves.strokes.iter().filter(move |stroke| numbers[stroke.layer] == Some(number));
        on_layer(BOUNDARY).next()?;
        let with_lines: BTreeSet<usize> = curves.strokes.iter().map(|stroke| stroke.layer).collect();
        let with_texts: BTreeSet<usize> = curves.labels.iter().map(|label| label.layer).collect();
        let has_lines_on = |wanted: &[u32]| {
            with_lines.iter().any(|&layer| numbers[layer].is_some_and(|number| wanted.contains(&number)))
        };
        let holds_only_points = |layer: usize| {
            numbers[layer].is_some_and(|number| POINTS.contains(&number))
                && !with_lines.contains(&layer)
                && !with_texts.contains(&layer)
        };
        let straight_marks = || on_layer(GRAIN_LINE).chain(on_layer(MIRROR_LINE));
        let has_curved_marks = straight_marks().any(|stroke| !stroke.edges().all(|edge| edge.is_line()));
        let extent = |number: u32| Bounds::around(on_layer(number).map(Stroke::bounds));
        let boundaries = extent(BOUNDARY);
        let is_grain_line =
            |stroke: &Stroke| stroke.is_straight() && boundaries.grown(GRAIN_OVERRUN_MM).encloses(stroke.bounds());
        let longest = |number: u32| on_layer(number).map(|stroke| stroke.bounds().longer_side()).fold(0.0, f64::max);
        let has = |key: &str| value(&curves.labels, key).is_some();
        let unit_word = value(&curves.labels, "UNITS").map(fold_case);
        Some(Self {
            has_piece_name: has("PIECENAME"),
            has_style_texts: has("UNITS") && (has("STYLENAME") || has("SAMPLESIZE")),
            has_own_unit_word: matches!(unit_word.as_deref(), Some("METRIC" | "ENGLISH")),
            has_blocks: on_layer(BOUNDARY).any(|stroke| stroke.insert.is_some()),
            has_grain_or_mirror_line: !has_curved_marks
                && (on_layer(GRAIN_LINE).any(is_grain_line) || on_layer(MIRROR_LINE).any(Stroke::is_straight)),
            has_sew_line: longest(SEW_LINE) > SEW_LINE_SHARE * longest(BOUNDARY),
            has_internal_lines: has_lines_on(&[INTERNAL_LINE]),
            has_validation_curves: has_lines_on(&VALIDATION_CURVES),
            has_marked_points: curves.notes.layers_with_visible_omissions().into_iter().any(holds_only_points),
            has_lines_to_lose: has_curved_marks
                || with_lines
                    .iter()
                    .any(|&layer| !matches!(numbers[layer], Some(BOUNDARY | CUT_OUT | GRAIN_LINE | MIRROR_LINE))),
            has_foreign_lines: with_lines.iter().any(|&layer| convention::is_foreign(&curves.layers[layer])),
        })
    }

    /// How many signs there are besides the texts that name a piece or a style.
    fn count_of_structure(&self) -> usize {
        let signs = [
            self.has_own_unit_word,
            self.has_blocks,
            self.has_grain_or_mirror_line,
            self.has_sew_line,
            self.has_marked_points,
        ];
        // No other convention uses those layers, so they count twice.
        signs.into_iter().filter(|&is_there| is_there).count() + if self.has_validation_curves { 2 } else { 0 }
    }

    /// That the drawing is a pattern, and so that its other layers hold no contours. `None` for a plain drawing.
    fn evidence(&self) -> Option<Evidence> {
        let has_texts = self.has_piece_name || self.has_style_texts;
        if has_texts { Some(self.evidence_with_texts()) } else { self.evidence_of_structure_alone() }
    }

    fn evidence_with_texts(&self) -> Evidence {
        let structure = self.count_of_structure();
        if structure >= 2 || !self.has_lines_to_lose {
            Evidence::Strong
        } else if structure == 0 || self.has_foreign_lines {
            // The text is likely a note in a plain drawing.
            Evidence::Weak
        } else if self.has_style_texts {
            Evidence::Strong
        } else {
            Evidence::Fair
        }
    }

    fn evidence_of_structure_alone(&self) -> Option<Evidence> {
        let reads_the_same_either_way = !self.has_lines_to_lose && !self.has_grain_or_mirror_line;
        let has_a_hint = self.has_grain_or_mirror_line || (self.has_blocks && self.has_internal_lines);
        match self.count_of_structure() {
            3.. => Some(Evidence::Strong),
            _ if self.has_foreign_lines || reads_the_same_either_way => None,
            2 => Some(Evidence::Fair),
            _ => has_a_hint.then_some(Evidence::Weak),
        }
    }
}

/// To be read as a pattern is to have the other layers left out. Numbers for names say nothing about those.
fn verdict(curves: &Curves) -> Verdict {
    let evidence = Signs::of(curves).and_then(|signs| signs.evidence());
    evidence.map_or(Verdict::Read, |evidence| Verdict::of(evidence, Testimony::Nothing))
}

pub(in crate::import) enum Recognition {
    Pattern,
    /// With the lines that would be grain lines, if it may be a pattern after all.
    Plain(Vec<FibreMark>),
}

/// Notes a doubt where the drawing could be read either way. If the user has chosen the layers, it is then a plain one.
pub(in crate::import) fn recognise(curves: &mut Curves, options: &ImportOptions) -> Recognition {
    let verdict = verdict(curves);
    let has_chosen = !options.layers.is_empty();
    let cause = match verdict {
        Verdict::Read => return Recognition::Plain(Vec::new()),
        Verdict::LeaveOut => return Recognition::Pattern,
        // Only a pattern is unfolded, or has sizes.
        Verdict::LeaveOutWithDoubt if has_chosen && (has_mirror_line(curves) || options.size.is_some()) => {
            return Recognition::Pattern;
        }
        _ if has_chosen => return Recognition::Plain(grain_lines(curves)),
        Verdict::ReadWithDoubt => {
            "the drawing has signs of a garment pattern, but too few, so all its numbered layers are read as contours"
        }
        Verdict::LeaveOutWithDoubt => {
            "the drawing is read as a garment pattern on few signs, so only layers 1 and 11 are contours"
        }
    };
    let remedy = Remedy::new("To read it as a plain drawing, choose the layers that hold contours.")
        .by(&["layer"])
        .with_flags("To read it as a plain drawing, name the layers that hold contours with --layer.");
    curves.notes.add(Notice::doubt(NoticeKind::Pattern, cause, remedy));
    if verdict.is_read() { Recognition::Plain(grain_lines(curves)) } else { Recognition::Pattern }
}

fn has_mirror_line(curves: &Curves) -> bool {
    curves.strokes.iter().any(|stroke| number_of(&curves.layers[stroke.layer]) == Some(MIRROR_LINE))
}

fn grain_lines(curves: &Curves) -> Vec<FibreMark> {
    let is_shown = |stroke: &&Stroke| !matches!(stroke.omission, Some(Omission::IgnoredLayer | Omission::Hidden));
    let is_grain_line =
        |stroke: &&Stroke| number_of(&curves.layers[stroke.layer]) == Some(GRAIN_LINE) && stroke.is_straight();
    let mark = |stroke: &Stroke| {
        let [start, end] = stroke.ends();
        FibreMark::along(Edge::line(start, end), stroke.layer)
    };
    curves.strokes.iter().filter(is_shown).filter(is_grain_line).map(mark).collect()
}

/// The unit that a pattern states. It counts for more than the header, which converters fill in blindly.
pub(in crate::import) fn stated_unit(curves: &Curves) -> Option<DrawingUnit> {
    let stated = fold_case(value(&curves.labels, "UNITS").filter(|_| !verdict(curves).is_read())?);
    let unit = match stated.as_str() {
        "METRIC" | "MM" | "MILLIMETERS" | "MILLIMETRES" => Unit::Millimetre,
        "CM" | "CENTIMETERS" | "CENTIMETRES" => Unit::Centimetre,
        "ENGLISH" | "IMPERIAL" | "IN" | "INCH" | "INCHES" => Unit::Inch,
        _ => return None,
    };
    Some(DrawingUnit::stated(unit.name(), unit.millimetres(), &format!("from the pattern's text \"Units: {stated}\"")))
}
