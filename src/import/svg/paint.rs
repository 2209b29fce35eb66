//! What the way a shape is painted says about it.

use std::collections::BTreeMap;

use super::instances::{ClipUse, Instance};
use super::outlines::Outlines;
use super::shapes::{self, Step};
use crate::geometry::{Bounds, Point, polygon};
use crate::import::notes::Omission;

/// A coloured background that runs over the page has less than this many times its area. A white one may have any
/// size, since converters let it run well over.
const LARGEST_BLEED_RATIO: f64 = 1.25;

/// A rectangle may miss the page's edges by this share of the page, which is often rounded to whole points.
const PAGE_SLACK_SHARE: f64 = 0.005;

/// A rectangle takes a move and four lines, and closing it may add a line and a move.
const MOST_RECTANGLE_STEPS: usize = 7;

/// A rectangle fills this share of its bounds, even with rounded coordinates.
const RECTANGLE_SHARE: f64 = 0.999;

/// Leaves out dashed lines, unpainted shapes beside painted ones, and a page background.
pub(super) fn leave_out_by_paint<'a>(
    instances: impl Iterator<Item = &'a mut Instance>,
    page: Option<Bounds>,
    outlines: &Outlines,
    clips: &[ClipUse],
) {
    let mut page_sized = Vec::new();
    let mut others = Vec::new();
    for instance in instances.filter(|instance| instance.omission.is_none()) {
        let steps = outlines.of(instance);
        if steps.is_empty() {
            continue;
        }
        let fills_an_area = instance.paint.is_filled && !matches!(steps, [Step::Move(_), Step::Line(_)]);
        if instance.paint.is_dashed && !fills_an_area {
            instance.omission = Some(Omission::Dashed);
        } else if page.is_some_and(|page| may_be_background(instance, page, outlines, clips)) {
            page_sized.push(instance);
        } else {
            others.push(instance);
        }
    }
    if others.is_empty() {
        return;
    }
    // White shapes on a coloured page are holes in a plate that the page was cropped to.
    let others_are_white = others.iter().all(|instance| instance.paint.is_white);
    for instance in page_sized {
        let is_coloured = instance.paint.is_filled && !instance.paint.is_white;
        let is_plate = others_are_white && is_coloured;
        instance.may_be_page = instance.paint.is_stroked;
        if !is_plate && !instance.may_be_page {
            instance.omission = Some(if is_coloured { Omission::ColouredPage } else { Omission::Backdrop });
        }
    }
    leave_out_unpainted(others);
}

/// Within each zone, leaves out unpainted shapes beside painted ones, such as the box around an icon.
pub(super) fn leave_out_of_zones<'a>(instances: impl Iterator<Item = &'a mut Instance>) {
    let mut by_layer: BTreeMap<usize, Vec<&mut Instance>> = BTreeMap::new();
    for instance in instances.filter(|instance| instance.omission.is_none()) {
        by_layer.entry(instance.layer).or_default().push(instance);
    }
    by_layer.into_values().for_each(leave_out_unpainted);
}

fn leave_out_unpainted(instances: Vec<&mut Instance>) {
    if instances.iter().any(|instance| instance.paint.shows()) {
        for unpainted in instances.into_iter().filter(|instance| !instance.paint.shows()) {
            unpainted.omission = Some(Omission::Hidden);
        }
    }
}

fn may_be_background(instance: &Instance, page: Bounds, outlines: &Outlines, clips: &[ClipUse]) -> bool {
    let paint = instance.paint;
    let is_only_stroked = paint.is_stroked && !paint.is_filled;
    let largest_ratio = if paint.is_white && !paint.is_stroked { f64::INFINITY } else { LARGEST_BLEED_RATIO };
    if is_only_stroked || !covers_page(instance, page, outlines, largest_ratio) {
        return false;
    }
    // Some exporters draw a coloured part as a page full of colour, clipped to the part's outline.
    let clips_to_page = |shape: &Instance| covers_page(shape, page, outlines, f64::INFINITY);
    let is_coloured = paint.is_filled && !paint.is_white;
    let is_cut_to_shape =
        is_coloured && instance.clip.is_some_and(|clip| !clips[clip].shapes.iter().any(clips_to_page));
    !is_cut_to_shape
}

/// Whether it is one upright rectangle of the page's size, or over the page with up to `largest_ratio` times its area.
fn covers_page(instance: &Instance, page: Bounds, outlines: &Outlines, largest_ratio: f64) -> bool {
    let steps = outlines.of(instance);
    if steps.len() > MOST_RECTANGLE_STEPS {
        return false;
    }
    let corner = |step: &Step| match step {
        Step::Move(point) | Step::Line(point) => Some(shapes::apply(instance.transform, *point)),
        _ => None,
    };
    let Some(corners) = steps.iter().map(corner).collect::<Option<Vec<Point>>>() else { return false };
    let bounds = Bounds::of(corners.iter().copied());
    let slack = PAGE_SLACK_SHARE * page.longer_side();
    // By size alone: `width="100%"` starts at 0, wherever the viewBox does.
    let has_page_size = bounds.size().distance(page.size()) < slack;
    let bleeds = bounds.grown(slack).encloses(page) && bounds.area() < largest_ratio * page.area();
    (has_page_size || bleeds) && polygon::signed_area(&corners).abs() > RECTANGLE_SHARE * bounds.area()
}
