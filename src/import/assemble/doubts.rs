//! Parts that are sound, but may not be what was meant.

use crate::import::curves::Locator;
use crate::import::join::{Ring, are_parallel, is_allowance_between};
use crate::import::layer_names::is_for_holes;
use crate::import::layers::Layer;
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Notice, NoticeKind};

/// A rim that is thinner, and has less than this share of the outline's area, is probably a stroke that was
/// converted to a path.
const HAIRLINE_RIM_MM: f64 = 3.0;
const HAIRLINE_AREA_SHARE: f64 = 0.15;

/// An even rim around a hole of more than this share of the outline's area is probably the allowance between a cut
/// line and a sew line or net edge. A narrow piece keeps less, and its corners tell it from a washer or a slotted link.
const ALLOWANCE_HOLE_SHARE: f64 = 0.6;
const NARROW_PIECE_HOLE_SHARE: f64 = 0.35;

/// A rim with this many round or slotted holes in it is a gasket or a flange.
const FEWEST_BOLT_HOLES: usize = 2;

/// A contour on another layer that takes more than this share of the outline's area may be another ply's outline.
const OTHER_PLY_SHARE: f64 = 0.4;

pub(super) fn about(outline: &Ring, holes: &[&Ring], layers: &[Layer], locator: Locator) -> Vec<Notice> {
    let divided = about_divided_figure(outline, holes, locator);
    divided.into_iter().chain(about_largest_hole(outline, holes, layers)).collect()
}

fn about_divided_figure(outline: &Ring, holes: &[&Ring], locator: Locator) -> Option<Notice> {
    let divided_at = outline.divided_at.or_else(|| holes.iter().rev().find_map(|hole| hole.divided_at))?;
    let cause = format!(
        "lines divide a figure into several areas at {}; its outer boundary is taken as the contour",
        locator.point(divided_at)
    );
    let remedy = Remedy::new("Put the lines that are no edge on a layer of their own, or leave their layer out.")
        .by(&["ignore-layer"])
        .with_flags("Put the lines that are no edge on a layer of their own, or leave it out with --ignore-layer.");
    Some(Notice::doubt(NoticeKind::OuterBoundary, cause, remedy).at(divided_at))
}

/// The largest hole may be no hole, but a second outline of the same part.
fn about_largest_hole(outline: &Ring, holes: &[&Ring], layers: &[Layer]) -> Option<Notice> {
    let hole = *holes.iter().max_by(|a, b| a.area.total_cmp(&b.area))?;
    let outer_layer = &layers[outline.layer()];
    let inner_layer = &layers[hole.layer()];
    let layers_differ = outer_layer.name != inner_layer.name;
    let both_are_asked_for = outer_layer.is_asked_for && inner_layer.is_asked_for;
    let is_meant = layers_differ && (both_are_asked_for || is_for_holes(&inner_layer.name));
    if layers_differ && !is_meant && (hole.area > OTHER_PLY_SHARE * outline.area || are_parallel(outline, hole)) {
        return Some(ring_between(outer_layer, inner_layer).at(hole.start()));
    }

    let net_area = outline.area - holes.iter().map(|hole| hole.area).sum::<f64>();
    let rim_width = net_area / outline.length();
    let is_hairline = net_area < HAIRLINE_AREA_SHARE * outline.area && rim_width < HAIRLINE_RIM_MM;
    let cause = "a part is only a thin rim around its hole";
    if is_meant {
        return is_hairline.then(|| Notice::note(NoticeKind::ThinRim, cause));
    }
    let bolt_holes = holes.iter().filter(|other| other.area < hole.area && !other.has_corner()).count();
    let least_share = if hole.has_corner() { NARROW_PIECE_HOLE_SHARE } else { ALLOWANCE_HOLE_SHARE };
    let is_allowance =
        bolt_holes < FEWEST_BOLT_HOLES && hole.area > least_share * outline.area && is_allowance_between(outline, hole);
    let remedy = "If both edges of a line were exported, or a sew line, remove one; \
                  if the rim is meant, put its hole on a layer named HOLES.";
    (is_hairline || is_allowance).then(|| Notice::doubt(NoticeKind::ThinRim, cause, remedy).at(hole.start()))
}

fn ring_between(outer: &Layer, inner: &Layer) -> Notice {
    let [outer, inner] = [outer, inner].map(|layer| quoted(&layer.name));
    let cause = format!("the part is the ring between near-parallel contours on layers {outer} and {inner}");
    let with_flags = "To lay one of them whole, leave the other out with --ignore-layer, \
                      and to lay the ring, name both with --layer.";
    let remedy = Remedy::new("To lay one of them whole, leave the other layer out. To lay the ring, choose both.")
        .by(&["ignore-layer", "layer"])
        .with_flags(with_flags);
    Notice::doubt(NoticeKind::Ring, cause, remedy)
}
