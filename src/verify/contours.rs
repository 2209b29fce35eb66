//! Whatever is in the file besides closed contours in the table's plane, on the layers meant for them.

use std::collections::BTreeMap;

use super::findings::{Findings, MOST_LISTED};
use super::violation::ViolationKind;
use crate::geometry::{Contour, Point};
use crate::layout_dxf::layers::{OUTLINE_LAYER, TABLE_LAYER};
use crate::layout_dxf::read::{Height, LayerContent};
use crate::model::check::ROUNDING_MM;

/// A circle that was flattened strays from itself by at most this share of its radius.
const ROUNDNESS: f64 = 0.005;

/// A second circle this close to the table's edge is a copy of it.
const SAME_EDGE_MM: f64 = 0.01;

/// A contour on another layer is a part if its area is within this share of one. On the table, a part that was edited
/// on its way there counts too.
const SAME_AREA_SHARE: f64 = 1e-3;
const EDITED_AREA_SHARE: f64 = 0.25;

/// For a layer of which a machine lays everything.
pub(super) fn check_laid(layer: &str, content: &LayerContent, findings: &mut Findings) {
    for at @ Point { x, y } in content.open_ends().take(MOST_LISTED) {
        let message = format!("layer {layer} has an open contour or a stray line at ({x:.0}, {y:.0})");
        findings.fault_at(ViolationKind::Contour, at, message);
    }
    let mut require_none = |count: usize, what: &str| {
        if count > 0 {
            let message = format!("layer {layer} has {what} ({count}), which are no contours on the table");
            findings.fault(ViolationKind::Contour, message);
        }
    };
    require_none(content.decorations, "hatches, dimensions or the like");
    require_none(content.in_paper_space, "curves in paper space");
    let &LayerContent { specks, widest_gap, .. } = content;
    if specks > 0 {
        findings.warn(format!("layer {layer} has curves without a length ({specks}), which were passed over"));
    }
    if let Some(Point { x, y }) = content.with_width.first() {
        findings.warn(format!(
            "layer {layer} has polylines with a width ({}), the first at ({x:.0}, {y:.0}); only their middle lines were \
             checked, and a machine may lay them wider",
            content.with_width.len()
        ));
    }
    if widest_gap > ROUNDING_MM {
        findings.warn(format!(
            "exploded lines on layer {layer} miss each other by up to {widest_gap:.3} mm, and were taken as joined"
        ));
    }
}

pub(super) fn check_plane(laid: [&LayerContent; 2], findings: &mut Findings) {
    let extremes = || laid.iter().filter_map(|content| content.heights).flatten();
    let by_z = |a: &Height, b: &Height| a.z.total_cmp(&b.z);
    let (Some(lowest), Some(highest)) = (extremes().min_by(by_z), extremes().max_by(by_z)) else { return };
    let Height { z, near: near @ Point { x, y } } = if highest.z > -lowest.z { highest } else { lowest };
    if highest.z - lowest.z > ROUNDING_MM {
        let message =
            format!("the contours are tilted or lifted out of the table's plane: z is {z:.3} mm near ({x:.0}, {y:.0})");
        findings.fault_at(ViolationKind::Plane, near, message);
    } else if z.abs() > ROUNDING_MM {
        findings.warn(format!("the whole layout lies at z = {z:.3} mm"));
    }
}

/// The table's edge: the largest contour on its layer, which must be round and alone there.
pub(super) fn table_edge(content: &LayerContent, findings: &mut Findings) -> Option<Contour> {
    let contours = || content.contours.iter().map(|packed| packed.contour());
    let edge = contours().max_by(|a, b| a.bounds().area().total_cmp(&b.bounds().area())).filter(is_round);
    let is_edge = |contour: &Contour| {
        edge.as_ref().is_some_and(|edge| is_round(contour) && contour.bounds().matches(edge.bounds(), SAME_EDGE_MM))
    };
    let mut report = |what: &str, at @ Point { x, y }: Point| {
        let message = format!("{what} at ({x:.0}, {y:.0}) is on layer {TABLE_LAYER} but is not the table's edge");
        findings.fault_at(ViolationKind::Contour, at, message);
    };
    for other in contours().filter(|contour| !is_edge(contour)).take(MOST_LISTED) {
        report("a contour", other.bounds().centre());
    }
    if let Some(end) = content.open_ends().next() {
        report("a line", end);
    }
    edge
}

fn is_round(contour: &Contour) -> bool {
    let centre = contour.bounds().centre();
    let radius = contour.bounds().longer_side() / 2.0;
    let mut samples = contour.edges().iter().flat_map(|edge| [edge.start, edge.midpoint()]);
    samples.all(|point| (point.distance(centre) - radius).abs() <= ROUNDNESS * radius)
}

/// `part_areas` are those within the outline of each kind of part.
pub(super) fn check_other_layers(
    layers: &BTreeMap<String, LayerContent>,
    part_areas: &[f64],
    table_radius: f64,
    findings: &mut Findings,
) {
    for layer in layers.keys().take(MOST_LISTED) {
        findings.warn(format!("geometry on layer {layer:?} was not checked"));
    }
    let is_part = |contour: &Contour| {
        let area = contour.signed_area().abs();
        let is_on_table = contour.bounds().centre().length() < table_radius;
        let leeway = if is_on_table { EDITED_AREA_SHARE } else { SAME_AREA_SHARE };
        part_areas.iter().any(|part_area| (area / part_area - 1.0).abs() < leeway)
    };
    let contours =
        layers.iter().flat_map(|(layer, content)| content.contours.iter().map(move |packed| (layer, packed.contour())));
    for (layer, contour) in contours.filter(|(_, contour)| is_part(contour)).take(MOST_LISTED) {
        let at @ Point { x, y } = contour.bounds().centre();
        let message =
            format!("a contour of a part's size at ({x:.0}, {y:.0}) is on layer {layer:?} and not on {OUTLINE_LAYER}");
        findings.fault_at(ViolationKind::Contour, at, message);
    }
}
