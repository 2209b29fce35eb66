//! Whether a drawing is a pattern. Its texts may be missing, as in Valentina's export, and a plain drawing with
//! numbered layers may have a note that reads like one of them. So its structure counts too.

use std::collections::BTreeSet;

use super::convention::{
    self, BOUNDARY, CUT_OUT, GRAIN_LINE, MIRROR_LINE, POINTS, SEW_LINE, VALIDATION_CURVES, number_of, value,
};
use crate::import::curves::{Curves, Stroke};
use crate::import::meaning::verdict::{Evidence, Testimony, Verdict};
use crate::import::names::fold_case;
use crate::import::{DrawingUnit, ImportOptions, Unit};
use crate::model::Remedy;
use crate::{Notice, NoticeKind};

/// What speaks for a pattern, and what against it.
struct Signs {
    has_piece_name: bool,
    has_style_texts: bool,
    /// `METRIC` or `ENGLISH`, which no other convention writes.
    has_own_unit_word: bool,
    has_blocks: bool,
    has_grain_or_mirror_line: bool,
    has_sew_line: bool,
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
        let has = |key: &str| value(&curves.labels, key).is_some();
        let unit_word = value(&curves.labels, "UNITS").map(fold_case);
        Some(Self {
            has_piece_name: has("PIECENAME"),
            has_style_texts: has("UNITS") && (has("STYLENAME") || has("SAMPLESIZE")),
            has_own_unit_word: matches!(unit_word.as_deref(), Some("METRIC" | "ENGLISH")),
            has_blocks: on_layer(BOUNDARY).any(|stroke| stroke.insert.is_some()),
            has_grain_or_mirror_line: !has_curved_marks && straight_marks().any(Stroke::is_straight),
            has_sew_line: has_lines_on(&[SEW_LINE]),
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
        let would_differ = self.has_lines_to_lose || self.has_grain_or_mirror_line;
        match (has_texts, self.count_of_structure()) {
            (true, 2..) | (false, 3..) => Some(Evidence::Strong),
            (true, _) if !self.has_lines_to_lose => Some(Evidence::Strong),
            (true, _) if self.has_foreign_lines => Some(Evidence::Weak),
            (true, 1) if self.has_blocks || self.has_style_texts => Some(Evidence::Strong),
            (true, 1) => Some(Evidence::Fair),
            (true, _) => Some(Evidence::Weak),
            (false, _) if self.has_foreign_lines || !would_differ => None,
            (false, 2) => Some(Evidence::Fair),
            (false, _) => self.has_grain_or_mirror_line.then_some(Evidence::Weak),
        }
    }
}

/// To be read as a pattern is to have the other layers left out. Numbers for names say nothing about those.
fn verdict(curves: &Curves) -> Verdict {
    let evidence = Signs::of(curves).and_then(|signs| signs.evidence());
    evidence.map_or(Verdict::Read, |evidence| Verdict::of(evidence, Testimony::Nothing))
}

/// Notes a doubt where the drawing could be read either way, unless the user has chosen the layers.
pub(in crate::import) fn is_followed(curves: &mut Curves, options: &ImportOptions) -> bool {
    let verdict = verdict(curves);
    if verdict.is_doubt() && options.layers.is_empty() {
        let cause = if verdict.is_read() {
            "the drawing has signs of a garment pattern, but too few, so all its numbered layers are read as contours"
        } else {
            "the drawing is read as a garment pattern on few signs, so only layers 1 and 11 are contours"
        };
        let remedy = Remedy::new("Choose the layers that hold contours.")
            .by(&["layer"])
            .with_flags("Name the layers that hold contours with --layer.");
        curves.notes.add(Notice::doubt(NoticeKind::Pattern, cause, remedy));
    }
    !verdict.is_read()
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
