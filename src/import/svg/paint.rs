//! What the way a shape is painted says about it.

use super::instances::{ClipUse, Instance};
use super::page::Page;
use super::shapes::{self, Step};
use crate::geometry::{Bounds, Point, polygon};
use crate::import::notes::Omission;
use kurbo::Affine;

/// Leaves out dashed lines, unpainted shapes beside painted ones, and a page background.
pub(super) fn leave_out_by_paint<'s>(
    instances: &mut [Instance],
    page: &Page,
    steps_of: &dyn Fn(&Instance) -> &'s [Step],
    clips: &[ClipUse],
) {
    let mut shown: Vec<&mut Instance> =
        instances.iter_mut().filter(|i| i.omission.is_none() && !steps_of(i).is_empty()).collect();
    for instance in &mut shown {
        let has_area = instance.paint.is_filled && !matches!(steps_of(instance), [Step::Move(_), Step::Line(_)]);
        instance.omission = (instance.paint.is_dashed && !has_area).then_some(Omission::Dashed);
    }
    shown.retain(|instance| instance.omission.is_none());

    let is_page = |instance: &Instance| {
        // Converters let a white background run well over the page.
        let largest = if instance.paint.is_white && !instance.paint.is_stroked { f64::INFINITY } else { 1.25 };
        page.area.is_some_and(|area| covers(steps_of(instance), instance.transform, area, largest))
    };
    let is_cut_to_shape = |instance: &Instance| {
        let mut shapes = instance.clip.iter().flat_map(|&clip| &clips[clip].shapes);
        let is_page_clip = |shape: &Instance| {
            page.area.is_some_and(|area| covers(steps_of(shape), shape.transform, area, f64::INFINITY))
        };
        instance.clip.is_some() && instance.paint.is_filled && !instance.paint.is_white && !shapes.any(is_page_clip)
    };
    let (pages, mut others): (Vec<&mut Instance>, Vec<&mut Instance>) = shown.into_iter().partition(|instance| {
        (instance.paint.is_filled || !instance.paint.shows()) && is_page(instance) && !is_cut_to_shape(instance)
    });
    // White shapes on a coloured page are holes in a plate that the page was cropped to.
    let all_knock_out = others.iter().all(|instance| instance.paint.is_white);
    for backdrop in pages.into_iter().filter(|_| !others.is_empty()) {
        let is_plate = all_knock_out && backdrop.paint.is_filled && !backdrop.paint.is_white;
        backdrop.may_be_page = backdrop.paint.is_stroked;
        backdrop.omission = (!is_plate && !backdrop.may_be_page).then_some(Omission::Backdrop);
    }
    if others.iter().any(|instance| instance.paint.shows()) {
        others
            .iter_mut()
            .filter(|instance| !instance.paint.shows())
            .for_each(|instance| instance.omission = Some(Omission::Hidden));
    }
}

/// Whether the steps are one upright rectangle of the size of `area`, or over it with up to `largest` times its area.
fn covers(steps: &[Step], transform: Affine, area: Bounds, largest: f64) -> bool {
    let corner = |step: &Step| match step {
        Step::Move(point) | Step::Line(point) => Some(shapes::apply(transform, *point)),
        _ => None,
    };
    let Some(corners) = (steps.len() <= 7).then(|| steps.iter().map(corner).collect::<Option<Vec<Point>>>()).flatten()
    else {
        return false;
    };
    let bounds = Bounds::of(corners.iter().copied());
    let slack = 0.005 * area.longer_side();
    // By size alone: `width="100%"` starts at 0, wherever the viewBox does.
    let has_page_size = bounds.size().distance(area.size()) < slack;
    let bleeds = bounds.grown(slack).encloses(area) && bounds.area() < largest * area.area();
    (has_page_size || bleeds) && polygon::signed_area(&corners).abs() > 0.999 * bounds.area()
}
