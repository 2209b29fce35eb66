//! The errors that are about a drawing's parts as a whole: one is faulty, or it is unclear which is meant.

use super::collect::{Collection, NumberedFault};
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::model::sketch::Sketch;
use crate::{Error, ErrorKind, NoticeKind};

/// How many parts a message lists.
const MOST_PARTS_LISTED: usize = 12;

impl Collection {
    /// The fault, with a picture of all that was read and a word on the parts that are sound. A drawing with
    /// neither a part nor a fault is a pattern without a piece in the chosen size.
    pub(super) fn refusal(&self, fault: Option<&NumberedFault>) -> Error {
        let mut error = fault.map_or_else(no_piece_in_size, |fault| fault.error.clone());
        // The missing side of an open outline may be on a layer that was left out.
        let mut left_out = self.notices.iter().filter(|notice| notice.kind == NoticeKind::LeftOut);
        if error.kind() == ErrorKind::OpenOutline
            && let Some(notice) = left_out.find(|notice| notice.settings.contains(&"layer"))
        {
            let advice = Remedy::new(format!("The import {}. {}", notice.cause, notice.remedy))
                .by(&notice.settings)
                .with_flags(format!("The import {}.", notice.message));
            error = error.with_advice(advice);
        }
        if !self.parts.is_empty() {
            let parts = self.list_parts();
            let advice = Remedy::new(format!("Or choose a sound part: {parts}."))
                .by(&["part"])
                .with_flags(format!("Or choose a sound part with --part: {parts}."));
            error = error.with_advice(advice);
        }
        error.sketch = Some(Box::new(self.sketch_with_parts()));
        error
    }

    /// `what` completes "the drawing has".
    pub(super) fn choice_error(&self, kind: ErrorKind, what: &str) -> Error {
        let remedy = Remedy::new("Choose one of them, or plan them all as a kit.")
            .by(&["part"])
            .with_flags("Choose one with --part N or NAME, nest each with --part all, or pick a layer with --layer.");
        Error::new(kind, format!("the drawing has {what}: {}", self.list_parts()), remedy)
    }

    /// Doubts are not marked, so that the fault stands out.
    fn sketch_with_parts(&self) -> Sketch {
        let mut sketch = Sketch { doubts: Vec::new(), ..self.sketch.clone() };
        for (part, position) in self.parts.iter().zip(&self.positions) {
            let edges = part.contours().flat_map(|contour| contour.edges());
            sketch.read.extend(edges.map(|edge| edge.mapped(|point| position.in_picture(point))));
        }
        sketch
    }

    fn list_parts(&self) -> String {
        let mut list = Vec::new();
        for (part, info) in self.parts.iter().zip(&self.infos).take(MOST_PARTS_LISTED) {
            let name = info.name.as_deref().map(|name| format!(" ({})", quoted(name))).unwrap_or_default();
            list.push(format!("part {}{name} is {:.1} x {:.1} mm", info.number, part.width_mm(), part.height_mm()));
        }
        if self.parts.len() > MOST_PARTS_LISTED {
            list.push(format!("and {} more", self.parts.len() - MOST_PARTS_LISTED));
        }
        list.join(", ")
    }
}

fn no_piece_in_size() -> Error {
    let remedy = Remedy::new("Choose another size.").by(&["size"]).with_flags("Choose another with --size.");
    Error::new(ErrorKind::NoOutline, "the pattern has no piece in this size", remedy)
}
