//! What the names of zones in a layup mean for a drawing, and what is said when they match nothing.

use std::collections::BTreeSet;

use super::collect::Collection;
use super::{Drawing, ImportOptions, LayerUse};
use crate::model::Remedy;
use crate::model::names::{fold_case, quoted, quoted_list};
use crate::model::zone::{starts_with_zone_word, unknown_zone, zone_key};
use crate::{Error, ErrorKind};

impl Drawing {
    /// Whether reading it again with these [`ImportOptions::zones`] would give the same.
    pub(crate) fn reads_alike_with(&self, zones: &[String]) -> bool {
        let layers_taken = |zones: &[String]| -> Vec<&String> {
            let asked: BTreeSet<String> = zones.iter().map(|zone| fold_case(zone)).collect();
            let is_taken = |layer: &&String| !starts_with_zone_word(layer) && asked.contains(&fold_case(layer));
            self.layer_names.iter().filter(is_taken).collect()
        };
        layers_taken(zones) == layers_taken(&self.options.zones)
    }

    pub(crate) fn has_zone(&self, name: &str) -> bool {
        self.parts().iter().any(|part| part.zone(name).is_some())
    }

    /// Whether it has a layer for this zone, even one that gives none.
    pub(crate) fn has_layer_for_zone(&self, name: &str) -> bool {
        self.found.layer_for_zone(name).is_some()
    }

    /// The refusal of a layup that names a zone which none of its parts has.
    pub(crate) fn unknown_zone(&self, name: &str) -> Error {
        self.found.unknown_zone(name, &self.layer_names)
    }
}

impl Collection {
    fn layer_for_zone(&self, name: &str) -> Option<&LayerUse> {
        let key = zone_key(name);
        self.layers.iter().find(|layer| zone_key(&layer.name) == key)
    }

    fn unknown_zone(&self, name: &str, layer_names: &[String]) -> Error {
        let error = unknown_zone(name, &self.parts);
        if let Some(layer) = self.layer_for_zone(name) {
            return without_zone(&error, layer);
        }
        if layer_names.is_empty() {
            return error;
        }
        error.with_advice(Remedy::new(format!("The drawing's layers are {}.", quoted_list(layer_names))))
    }

    /// A zone can be why a drawing is refused: under a mistyped name its figures are read as contours, and under the
    /// name of the outline's layer it leaves none.
    pub(super) fn with_word_on_zones(&self, refusal: Error, layer_names: &[String], options: &ImportOptions) -> Error {
        let is_no_layer = |zone: &&String| layer_names.iter().all(|layer| zone_key(layer) != zone_key(zone));
        let mistyped = options.zones.iter().find(is_no_layer).filter(|_| !layer_names.is_empty());
        let zone_layer = self.layers.iter().find(|layer| layer.zone_figures > 0);
        let sketch = refusal.sketch.clone();
        let mut error = match (refusal.kind(), mistyped, zone_layer) {
            (ErrorKind::CrossingContours, Some(zone), _) => self.unknown_zone(zone, layer_names).and(refusal),
            (ErrorKind::NoOutline, _, Some(layer)) => only_zones(layer),
            _ => refusal,
        };
        error.sketch = sketch;
        error
    }
}

/// Words `unknown` anew for a zone whose name is right, since it has this layer.
fn without_zone(unknown: &Error, layer: &LayerUse) -> Error {
    let name = quoted(&layer.name);
    let (detail, remedy) = if layer.zone_figures > 0 {
        (format!("the figures on the layer {name} cover no part's material"), "Move them onto the part.")
    } else {
        let remedy = "Close its figures, convert its text to outlines, and see that it is neither hidden nor ignored.";
        (format!("the layer {name} gives no closed figure: {layer}"), remedy)
    };
    Error::new(unknown.kind(), unknown.cause(), remedy).with_detail(&detail)
}

fn only_zones(layer: &LayerUse) -> Error {
    let cause = format!("the drawing has no outline, since a layer such as {} is read as a zone", quoted(&layer.name));
    let remedy = "Draw the outline on a layer that the layup does not name, and whose first word is not ZONE.";
    Error::new(ErrorKind::NoOutline, cause, remedy)
}
