//! Leaves out what its layer, its linetype or its font marks as annotation, but never the only thing drawn.

use std::collections::BTreeMap;

use super::{broken_lines, homonyms, reprieve};
use crate::import::curves::{Curves, Stroke};
use crate::import::join::Figures;
use crate::import::layer_names::{Purpose, is_for_hatching, purpose};
use crate::import::layers::Layer;
use crate::import::notes::Omission;
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Error, Notice, NoticeKind};

/// Strokes that are left out together, or read together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Class {
    pub reason: Omission,
    /// Their layer, if that too speaks against them.
    pub layer: Option<usize>,
}

/// The positions of each class's strokes among those of the drawing.
pub(super) type StrokesByClass = BTreeMap<Class, Vec<usize>>;

pub(super) fn leave_out_annotation(curves: &mut Curves, gap: f64) -> Result<(), Error> {
    broken_lines::read_those_asked_for(curves, gap)?;
    let mut strokes_by_class = classify(curves);
    if strokes_by_class.is_empty() {
        return Ok(());
    }
    // The plain figures are those of the strokes that are read so far.
    let mut plain = Figures::of(&curves.strokes, gap)?;
    let of_contours = homonyms::classes_of_contours(curves, &strokes_by_class, &plain)?;
    for &class in &of_contours {
        read_after_all(class, &mut strokes_by_class, curves);
    }
    if !of_contours.is_empty() {
        plain = Figures::of(&curves.strokes, gap)?;
    }
    if let Some(class) = reprieve::class_of_the_part(curves, &strokes_by_class, plain)? {
        read_after_all(class, &mut strokes_by_class, curves);
    }
    for (class, numbers) in &strokes_by_class {
        let mut strokes = numbers.iter().map(|&number| &curves.strokes[number]);
        for stroke in strokes.clone() {
            curves.notes.omit(class.reason, stroke.layer, 1);
        }
        if let Class { reason: Omission::AnnotationLayer, layer: Some(layer) } = *class
            && purpose(&curves.layers[layer].name) == Purpose::Mixed
            && let Some(closed) = strokes.find(|stroke| stroke.is_closed())
        {
            curves.notes.add(doubt_about_name(&curves.layers[layer]).at(closed.bounds().centre()));
        }
    }
    Ok(())
}

fn read_after_all(class: Class, strokes_by_class: &mut StrokesByClass, curves: &mut Curves) {
    for number in strokes_by_class.remove(&class).unwrap_or_default() {
        curves.strokes[number].omission = None;
    }
}

/// Leaves out each stroke that has a class, for now.
fn classify(curves: &mut Curves) -> StrokesByClass {
    let mut reason_by_layer: BTreeMap<usize, Option<Omission>> = BTreeMap::new();
    let mut strokes_by_class = StrokesByClass::new();
    for (number, stroke) in curves.strokes.iter_mut().enumerate() {
        let layer = &curves.layers[stroke.layer];
        let layers_reason = *reason_by_layer.entry(stroke.layer).or_insert_with(|| reason_against(layer));
        // Hatches have a rule of their own, and are at home on a layer named for them.
        let is_hatch_at_home = stroke.omission.is_none()
            && stroke.role.hatch_number().is_some()
            && layers_reason == Some(Omission::AnnotationLayer)
            && is_for_hatching(&layer.name);
        if !is_hatch_at_home && let Some(class) = class_of(stroke, layers_reason) {
            stroke.omission = Some(class.reason);
            strokes_by_class.entry(class).or_default().push(number);
        }
    }
    strokes_by_class
}

fn reason_against(layer: &Layer) -> Option<Omission> {
    if layer.is_asked_for {
        None
    } else if layer.is_not_plotted {
        Some(Omission::NotPlotted)
    } else {
        (purpose(&layer.name) != Purpose::Geometry).then_some(Omission::AnnotationLayer)
    }
}

/// `None` for a stroke that is read, or left out for good.
fn class_of(stroke: &Stroke, layers_reason: Option<Omission>) -> Option<Class> {
    let layer = layers_reason.map(|_| stroke.layer);
    match stroke.omission {
        Some(reason) => reason.is_provisional().then_some(Class { reason, layer }),
        None => layers_reason.map(|reason| Class { reason, layer }),
    }
}

fn doubt_about_name(layer: &Layer) -> Notice {
    let name = quoted(&layer.name);
    let cause = format!("left out closed figures on layer {name}, whose name could also mean contours");
    let remedy = Remedy::new("Leave that layer out to confirm it, or choose it to read them.")
        .by(&["ignore-layer", "layer"])
        .with_flags(format!("--ignore-layer {name} confirms that, and --layer reads them."));
    Notice::doubt(NoticeKind::UncertainFigure, cause, remedy)
}
