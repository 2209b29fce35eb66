//! The rules of the meaning stage, in order.

use super::group::{Group, Identity, Sorted};
use super::{arrows, boxes, circles, corners, frame, layers, lettering, pattern, repeats};
use crate::Error;
use crate::import::ImportOptions;
use crate::import::curves::Curves;
use crate::import::join::Figures;

/// Takes the strokes out of `curves`. Notes about the file as a whole stay there.
pub(in crate::import) fn sort_out(curves: &mut Curves, options: &ImportOptions) -> Result<Sorted, Error> {
    if pattern::is_followed(curves) {
        return pattern::pieces(curves, options);
    }
    if let Some(size) = &options.size {
        return Err(pattern::no_such_size(size, &[]));
    }
    let gap = options.gap_mm;
    layers::leave_out_annotation(curves, gap)?;

    let mut figures = Figures::of(&curves.strokes, gap)?;
    // Where every line is in a plain ring, none is the shaft of an arrow.
    if !figures.loose.is_empty() && arrows::leave_out(curves, gap) {
        figures = Figures::of(&curves.strokes, gap)?;
    }
    figures.drop_specks();
    repeats::drop_hatch_islands(&mut figures)?;
    frame::leave_out(&mut figures, curves)?;
    repeats::drop_copies(&mut figures)?;
    corners::trim(&mut figures, curves.locator);
    boxes::drop_bounding_boxes(&mut figures, curves)?;
    circles::drop_construction(&mut figures, curves.locator)?;
    circles::drop_countersinks(&mut figures, curves.locator)?;
    boxes::drop_label_boxes(&mut figures, curves)?;
    lettering::leave_out(&mut figures, curves.locator);
    repeats::loosen_bend_areas(&mut figures)?;

    for stroke in std::mem::take(&mut curves.strokes).iter().filter(|stroke| stroke.omission.is_some()) {
        figures.left_out.extend(stroke.edges());
    }
    figures.left_out.append(&mut curves.clipped);
    figures.notes.absorb(std::mem::take(&mut curves.notes));
    Ok(Sorted { groups: vec![Group { figures, identity: Identity::default() }], ..Sorted::default() })
}

/// For a format that holds nothing but contours.
pub(in crate::import) fn as_drawn(curves: &mut Curves) -> Result<Sorted, Error> {
    let mut figures = Figures::of(&std::mem::take(&mut curves.strokes), 0.0)?;
    figures.notes.absorb(std::mem::take(&mut curves.notes));
    Ok(Sorted { groups: vec![Group { figures, identity: Identity::default() }], ..Sorted::default() })
}
