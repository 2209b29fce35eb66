//! Whatever is in the file besides closed contours in the table's plane, on the layers meant for them.

use std::collections::BTreeMap;

use super::violation::{Violation, ViolationKind};
use crate::geometry::{Contour, Point};
use crate::layout_dxf::layers::{OUTLINE_LAYER, TABLE_LAYER};
use crate::layout_dxf::read::LayerContent;
use crate::{Notice, NoticeKind};

/// Allows for a CAD program that saves three decimals.
pub(super) const ROUNDING_MM: f64 = 0.002;

/// Of faults of one sort, which an edit may cause by the thousand.
pub(super) const MOST_LISTED: usize = 100;

#[derive(Default)]
pub(super) struct Findings {
    pub violations: Vec<Violation>,
    pub notices: Vec<Notice>,
}

impl Findings {
    pub fn warn(&mut self, cause: String) {
        self.notices.push(Notice::note(NoticeKind::OddLayout, cause));
    }

    pub fn fault(&mut self, kind: ViolationKind, message: String) {
        self.violations.push(Violation::general(kind, message));
    }
}

/// A machine lays all that is on this layer.
pub(super) fn check_laid(layer: &str, content: &LayerContent, findings: &mut Findings) {
    for Point { x, y } in content.open.iter().take(MOST_LISTED) {
        findings.fault(
            ViolationKind::Contour,
            format!("layer {layer} has an open contour or a stray line at ({x:.0}, {y:.0})"),
        );
    }
    for (count, what) in
        [(content.decorations, "hatches, dimensions or the like"), (content.in_paper_space, "curves in paper space")]
    {
        if count > 0 {
            findings.fault(
                ViolationKind::Contour,
                format!("layer {layer} has {what} ({count}), which are no contours on the table"),
            );
        }
    }
    if content.specks > 0 {
        findings
            .warn(format!("layer {layer} has curves without a length ({}), which were passed over", content.specks));
    }
    if content.widest_gap > ROUNDING_MM {
        findings.warn(format!(
            "exploded lines on layer {layer} miss each other by up to {:.3} mm, and were taken as joined",
            content.widest_gap
        ));
    }
}

pub(super) fn check_plane(laid: [&LayerContent; 2], findings: &mut Findings) {
    let extremes = || laid.iter().filter_map(|content| content.heights).flatten();
    let by_height = |a: &(f64, Point), b: &(f64, Point)| a.0.total_cmp(&b.0);
    let (Some(lowest), Some(highest)) = (extremes().min_by(by_height), extremes().max_by(by_height)) else { return };
    let (z, Point { x, y }) = if highest.0 > -lowest.0 { highest } else { lowest };
    if highest.0 - lowest.0 > ROUNDING_MM {
        findings.fault(
            ViolationKind::Plane,
            format!("the contours are tilted or lifted out of the table's plane: z is {z:.3} mm near ({x:.0}, {y:.0})"),
        );
    } else if z.abs() > ROUNDING_MM {
        findings.warn(format!("the whole layout lies at z = {z:.3} mm"));
    }
}

/// The table's edge: the largest contour on its layer, which must be round and alone there.
pub(super) fn table_edge(content: &LayerContent, findings: &mut Findings) -> Option<Contour> {
    let contours = || content.contours.iter().map(|packed| packed.contour());
    let edge = contours().max_by(|a, b| a.bounds().area().total_cmp(&b.bounds().area())).filter(is_round);
    let others = contours().filter(|contour| {
        edge.as_ref().is_none_or(|edge| !(is_round(contour) && contour.bounds().matches(edge.bounds(), 0.01)))
    });
    for Point { x, y } in others.map(|contour| contour.bounds().centre()).take(MOST_LISTED) {
        findings.fault(
            ViolationKind::Contour,
            format!("a contour at ({x:.0}, {y:.0}) is on layer {TABLE_LAYER} but is not the table's edge"),
        );
    }
    if let Some(Point { x, y }) = content.open.first() {
        findings.fault(
            ViolationKind::Contour,
            format!("a line at ({x:.0}, {y:.0}) is on layer {TABLE_LAYER} but is not the table's edge"),
        );
    }
    edge
}

/// Within what flattening a circle does to it.
fn is_round(contour: &Contour) -> bool {
    let (centre, radius) = (contour.bounds().centre(), contour.bounds().longer_side() / 2.0);
    contour
        .edges()
        .iter()
        .flat_map(|edge| [edge.start, edge.midpoint()])
        .all(|point| (point.distance(centre) - radius).abs() <= 0.005 * radius)
}

/// `areas` are those within the outline of each kind of part.
pub(super) fn check_other_layers(
    layers: &BTreeMap<String, LayerContent>,
    areas: &[f64],
    radius: f64,
    findings: &mut Findings,
) {
    for layer in layers.keys().take(MOST_LISTED) {
        findings.warn(format!("geometry on layer {layer:?} was not checked"));
    }
    let contours =
        layers.iter().flat_map(|(layer, content)| content.contours.iter().map(move |packed| (layer, packed.contour())));
    let is_part = |contour: &Contour| {
        let own = contour.signed_area().abs();
        // On the table, a part that was edited on its way to another layer counts too.
        let leeway = if contour.bounds().centre().length() < radius { 0.25 } else { 1e-3 };
        areas.iter().any(|area| (own / area - 1.0).abs() < leeway)
    };
    for (layer, contour) in contours.filter(|(_, contour)| is_part(contour)).take(MOST_LISTED) {
        let Point { x, y } = contour.bounds().centre();
        findings.fault(
            ViolationKind::Contour,
            format!("a contour of a part's size at ({x:.0}, {y:.0}) is on layer {layer:?} and not on {OUTLINE_LAYER}"),
        );
    }
}
