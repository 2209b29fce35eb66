//! The rules of the meaning stage, in order.

use super::arrows::{Annotation, Arrows};
use super::fibre::{self, FibreMark};
use super::group::{Group, Sorted};
use super::pattern::Recognition;
use super::repeats::HatchInOpening;
use super::suspicion::Suspicion;
use super::{backgrounds, boxes, circles, corners, frame, judge, layers, lettering, pattern, repeats, sew_lines};
use crate::Error;
use crate::import::ImportOptions;
use crate::import::curves::{Curves, Stroke};
use crate::import::join::Figures;

/// Finds the closed figures that look like one kind of annotation.
type Rule = fn(&Figures, &Curves) -> Result<Vec<Suspicion>, Error>;

/// Each sees only what those before it have left. They run once frames and copies are gone.
const RULES: [Rule; 7] = [
    boxes::bounding_boxes,
    circles::construction_figures,
    circles::countersinks,
    boxes::label_boxes,
    lettering::loops_of_letters,
    repeats::bend_areas,
    backgrounds::stroked_pages,
];

/// Takes the strokes out of `curves`. Notes about the file as a whole stay there.
pub(in crate::import) fn sort_out(curves: &mut Curves, options: &ImportOptions) -> Result<Sorted, Error> {
    let Recognition::Plain(grain_lines) = pattern::recognise(curves, options) else {
        return pattern::pieces(curves, options);
    };
    if let Some(size) = &options.size {
        return Err(pattern::no_such_size(size, &[]));
    }
    layers::leave_out_annotation(curves, options.gap_mm)?;
    let (mut figures, mut marks) = figures_and_marks(curves, options.gap_mm)?;
    marks.extend(grain_lines);
    repeats::drop_hatch_islands(&mut figures)?;
    let coloured_pages = backgrounds::add_coloured_pages(&mut figures, curves);
    judge::settle(&coloured_pages, &mut figures, curves)?;
    judge::settle(&frame::frames(&figures, curves)?, &mut figures, curves)?;
    repeats::drop_copies(&mut figures, HatchInOpening::Decorates)?;
    corners::trim(&mut figures, curves.locator);
    for rule in RULES {
        judge::settle(&rule(&figures, curves)?, &mut figures, curves)?;
    }
    judge::settle(&sew_lines::around_marks(&figures, &marks)?, &mut figures, curves)?;
    circles::drop_lines_between_centres(&mut figures);

    for stroke in std::mem::take(&mut curves.strokes).iter().filter(|stroke| stroke.omission.is_some()) {
        figures.left_out.extend(stroke.edges());
    }
    figures.left_out.append(&mut curves.clipped);
    figures.notes.absorb(std::mem::take(&mut curves.notes));
    Ok(Sorted { groups: vec![Group::of_whole_drawing(figures, marks)], ..Sorted::default() })
}

/// The lines of a dimension may touch the part, so the strokes are joined anew once those are out.
fn figures_and_marks(curves: &mut Curves, gap: f64) -> Result<(Figures, Vec<FibreMark>), Error> {
    let mut figures = Figures::of(&curves.strokes, gap)?;
    // Where every line is in a plain ring, none is the shaft of an arrow.
    let arrows = (!figures.loose.is_empty()).then(|| Arrows::among(curves, |stroke| stroke.omission.is_none(), gap));
    let marks = fibre::find(curves, arrows.as_ref(), &figures.rings, gap);
    let Some(annotation) = arrows.and_then(|arrows| Annotation::of(&arrows, &marks)) else {
        figures.drop_specks();
        return Ok((figures, marks));
    };
    drop(figures);
    let (mut figures, suspicions) = annotation.join_without(curves, gap)?;
    judge::settle(&suspicions, &mut figures, curves)?;
    Ok((figures, marks))
}

/// For a format that holds nothing but contours.
pub(in crate::import) fn as_drawn(curves: &mut Curves) -> Result<Sorted, Error> {
    let mut figures = Figures::of(&std::mem::take(&mut curves.strokes), 0.0)?;
    figures.notes.absorb(std::mem::take(&mut curves.notes));
    Ok(Sorted { groups: vec![Group::of_whole_drawing(figures, Vec::new())], ..Sorted::default() })
}

/// The figures of one zone. Whatever is closed counts, but only once: by the even-odd rule, a figure and its hatch
/// would cancel each other.
pub(in crate::import) fn zone_figures(strokes: &[&Stroke], gap: f64) -> Result<Figures, Error> {
    let mut figures = Figures::of_all(strokes.iter().copied(), gap)?;
    figures.drop_specks();
    repeats::drop_hatch_islands(&mut figures)?;
    repeats::drop_copies(&mut figures, HatchInOpening::Counts)?;
    Ok(figures)
}
