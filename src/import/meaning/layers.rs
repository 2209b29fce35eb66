//! Leaves out what its layer, its linetype or its font marks as annotation, but never the only thing drawn.

use std::collections::{BTreeMap, BTreeSet};

use crate::import::curves::{Curves, Label, Role};
use crate::import::format::quoted;
use crate::import::join::bridges::{self, BRIDGE};
use crate::import::join::{Figures, Ring};
use crate::import::layer_names::{Purpose, is_for_surroundings, purpose};
use crate::import::notes::Omission;
use crate::model::Remedy;
use crate::{Error, Notice, NoticeKind};

/// Strokes that are left out together, or read together: the reason, and the layer if the reason lies there.
type Class = (Omission, Option<usize>);

pub(super) fn leave_out_annotation(curves: &mut Curves, gap: f64) -> Result<(), Error> {
    let classes = classify(curves);
    let mut strokes_of: BTreeMap<Class, Vec<usize>> = BTreeMap::new();
    for (number, class) in classes.into_iter().enumerate() {
        if let Some(class) = class {
            curves.strokes[number].omission.get_or_insert(class.0);
            strokes_of.entry(class).or_default().push(number);
        }
    }
    if strokes_of.is_empty() {
        return Ok(());
    }
    if let Some(class) = class_of_the_part(curves, &strokes_of, gap)? {
        for number in strokes_of.remove(&class).unwrap_or_default() {
            curves.strokes[number].omission = None;
        }
    }
    for (&(reason, layer), numbers) in &strokes_of {
        for &number in numbers {
            curves.notes.omit(reason, curves.strokes[number].layer, 1);
        }
        let name = layer.map_or("", |layer| &curves.layers[layer].name);
        let closed = numbers.iter().map(|&number| &curves.strokes[number]).find(|stroke| stroke.is_closed());
        if let Some(stroke) = closed.filter(|_| reason == Omission::AnnotationLayer && purpose(name) == Purpose::Mixed)
        {
            let name = quoted(name);
            let cause = format!("left out closed figures on layer {name}, whose name could also mean contours");
            let remedy = Remedy::new("Leave that layer out to confirm it, or choose it to read them.")
                .by(&["ignore-layer", "layer"])
                .with_flags(format!("--ignore-layer {name} confirms that, and --layer reads them."));
            curves.notes.add(Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(stroke.bounds().centre()));
        }
    }
    Ok(())
}

/// For each stroke, why it is left out for now.
fn classify(curves: &mut Curves) -> Vec<Option<Class>> {
    let with_solid_lines: BTreeSet<usize> =
        curves.strokes.iter().filter(|stroke| stroke.omission.is_none()).map(|stroke| stroke.layer).collect();
    let mut reasons: BTreeMap<usize, Option<Omission>> = BTreeMap::new();
    let mut classes = Vec::new();
    for stroke in &mut curves.strokes {
        let layer = &curves.layers[stroke.layer];
        let reason = *reasons.entry(stroke.layer).or_insert_with(|| match purpose(&layer.name) {
            _ if layer.is_asked_for => None,
            _ if layer.is_not_plotted => Some(Omission::NotPlotted),
            Purpose::Geometry => None,
            Purpose::Annotation | Purpose::Mixed => Some(Omission::AnnotationLayer),
        });
        // A centre line among the solid lines of a layer that is asked for is still a centre line.
        if layer.is_asked_for && (layer.is_dashed || !with_solid_lines.contains(&stroke.layer)) {
            stroke.omission.take_if(|omission| omission.is_provisional());
        }
        classes.push(match (stroke.omission, reason) {
            (Some(omission), _) if !omission.is_provisional() => None,
            // Hatches have a rule of their own, and are at home on a layer named for them.
            (None, Some(Omission::AnnotationLayer)) if matches!(stroke.role, Role::Hatch { .. }) => None,
            (None, reason) => reason.map(|reason| (reason, Some(stroke.layer))),
            (Some(omission), reason) => Some((omission, reason.map(|_| stroke.layer))),
        });
    }
    classes
}

/// The class that has to be read after all, because without it there is no part.
fn class_of_the_part(
    curves: &mut Curves,
    strokes_of: &BTreeMap<Class, Vec<usize>>,
    gap: f64,
) -> Result<Option<Class>, Error> {
    let mut plain = Figures::of(&curves.strokes, gap)?;
    plain.drop_specks();
    let largest_plain = largest(&plain.rings);
    // A figure with another inside it is a part in its own right, unless it may be a countersink.
    if largest_plain.is_some_and(|outer| {
        plain
            .rings
            .iter()
            .any(|ring| ring.area < 0.99 * outer.area && outer.circle().is_none() && outer.covers(ring, 0.0))
    }) {
        return Ok(None);
    }
    let mut candidates: Vec<(f64, Class, Ring)> = Vec::new();
    for (&class, numbers) in strokes_of {
        let mut figures = Figures { gap, ..Figures::default() };
        figures.join(numbers.iter().map(|&number| &curves.strokes[number]))?;
        figures.drop_specks();
        if let Some(ring) = figures.rings.into_iter().max_by(|a, b| a.area.total_cmp(&b.area)) {
            // A name is better evidence against a figure than a linetype is.
            candidates.push((if class.1.is_some() { ring.area / 10.0 } else { ring.area }, class, ring));
        }
    }
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    let Some((weight, class, outline)) = candidates.first() else { return Ok(None) };

    let what = match class {
        (Omission::Glyph, _) => "in the letters of a font".into(),
        (Omission::Dashed, _) => "in a broken linetype".into(),
        (Omission::NotPlotted, _) => {
            format!("on layer {}, which does not plot", quoted(&curves.layers[outline.layer()].name))
        }
        _ => format!("on layer {}, which is named for annotation", quoted(&curves.layers[outline.layer()].name)),
    };
    let at = outline.tree.contour().start();
    let remedy =
        Remedy::new("Choose the layers to read.").by(&["layer"]).with_flags("Name the layers to read with --layer.");
    if largest_plain.is_some() {
        if !plain.rings.iter().all(|ring| outline.covers(ring, 0.0) && !outline.meets(ring)) {
            return Ok(None);
        }
        if !are_holes_of(&plain.rings, outline, class.0, &curves.labels) {
            if may_be_outline(outline, class.0, &curves.layers[outline.layer()].name) {
                let cause = format!("left out the figure around the part, which is drawn {what}");
                let remedy =
                    Remedy::new("If it is the outline, or to confirm that it is not, choose the layers to read.")
                        .by(&["layer"])
                        .with_flags(
                            "If it is the outline, or to confirm that it is not, name the layers to read with --layer.",
                        );
                let is_settled = curves.layers.iter().any(|layer| layer.is_asked_for);
                curves
                    .notes
                    .doubts
                    .extend((!is_settled).then(|| Notice::doubt(NoticeKind::UncertainFigure, cause, remedy).at(at)));
            }
            return Ok(None);
        }
        let cause = format!("the outline is drawn {what}; it is read because all else looks like its holes");
        curves.notes.add(Notice::doubt(NoticeKind::ReadAnyway, cause, remedy).at(at));
        return Ok(Some(*class));
    }
    let (loose_length, perimeter) =
        (plain.loose.iter().map(|segment| segment.edge.length()).sum::<f64>(), outline.tree.contour().length());
    if loose_length > 3.0 * perimeter || has_open_outline(&plain, outline) {
        return Ok(None);
    }
    let cause = format!("the part is drawn {what}; it is read because nothing else is a closed figure");
    if loose_length > perimeter || candidates.get(1).is_some_and(|next| next.0 > 0.2 * weight) {
        curves.notes.add(Notice::doubt(NoticeKind::ReadAnyway, cause, remedy).at(at));
    } else {
        curves.notes.remark(NoticeKind::ReadAnyway, cause);
    }
    Ok(Some(*class))
}

fn largest(rings: &[Ring]) -> Option<&Ring> {
    rings.iter().max_by(|a, b| a.area.total_cmp(&b.area))
}

/// Small figures in a rectangle are more likely parts on a sheet, and so are those in a broken line,
/// unless they are drilled holes or the boxes of labels.
fn are_holes_of(rings: &[Ring], outline: &Ring, reason: Omission, labels: &[Label]) -> bool {
    let are_small = rings.iter().all(|ring| ring.area < 0.1 * outline.area);
    let is_label_box = |ring: &Ring| {
        ring.is_upright_rectangle()
            && ring.area < 0.03 * outline.area
            && labels.iter().take(256).any(|label| ring.bounds.contains(label.at))
    };
    let are_round = rings.iter().all(|ring| ring.circle().is_some() || is_label_box(ring));
    are_small
        && match (outline.is_upright_rectangle(), reason) {
            (_, Omission::Glyph) => false,
            (true, _) => are_round && rings.len() > 1,
            (false, Omission::Dashed) => are_round,
            (false, _) => true,
        }
}

/// Whether nothing but a linetype or a general word speaks against it.
fn may_be_outline(ring: &Ring, reason: Omission, layer: &str) -> bool {
    match reason {
        Omission::Dashed => true,
        Omission::AnnotationLayer => !ring.is_upright_rectangle() || !is_for_surroundings(layer),
        _ => false,
    }
}

/// An outline with a gap must be refused, and not replaced by the box of its label.
fn has_open_outline(plain: &Figures, rival: &Ring) -> bool {
    bridges::trials(&[], &plain.loose).iter().any(|trial| {
        let bridged: f64 = bridges::edges_from(trial, BRIDGE).map(|edge| edge.length()).sum();
        trial.area > 0.02 * rival.area && bridged < 0.4 * trial.tree.contour().length()
    })
}
