//! From sound contours to preforms.

use super::rings::ancestors;
use crate::Preform;
use crate::geometry::{Contour, Point};
use crate::import::join::Figures;
use crate::import::notes::{Notes, Omission};
use crate::import::pen::FIT_SHARE;
use crate::model::sketch::Sketch;
use std::collections::BTreeMap;

/// A rim thinner than this is probably a stroke that was converted to a path.
const THIN_WALL_MM: f64 = 3.0;

pub(in crate::import) struct Assembly {
    /// Largest first.
    pub parts: Vec<Preform>,
    pub origins: Vec<Point>,
    pub notes: Notes,
    pub sketch: Sketch,
}

impl Figures {
    /// Rings alternate between outline and hole from the outside in.
    pub fn into_parts(mut self, parents: &[Option<usize>], tolerance: f64) -> Assembly {
        let mut holes: BTreeMap<usize, Vec<Contour>> = BTreeMap::new();
        for (number, ring) in self.rings.iter().enumerate() {
            match (parents[number], ancestors(parents, number).count() % 2) {
                (Some(outline), 1) => holes.entry(outline).or_default().push(ring.tree.contour().clone()),
                (parent, _) => {
                    if parent.is_some() {
                        self.notes.remark("an outline inside a hole is listed as a part of its own");
                    }
                    holes.entry(number).or_default();
                }
            }
        }
        let part = |(outline, holes): (usize, Vec<Contour>)| {
            let ring = &self.rings[outline];
            let deviation = if ring.sources.iter().any(|source| source.fitted) { FIT_SHARE * tolerance } else { 0.0 };
            (Preform::new(ring.tree.contour().clone(), holes, tolerance, deviation), ring.bounds.min)
        };
        let mut parts: Vec<(Preform, Point)> = holes.into_iter().map(part).collect();
        // Equal parts are numbered from the left, whatever their order in the file.
        parts.sort_by_key(|(part, origin)| {
            [-part.area_mm2(), origin.x, -origin.y].map(|value| (value * 100.0).round() as i64)
        });
        let (parts, origins): (Vec<Preform>, Vec<Point>) = parts.into_iter().unzip();
        if parts.iter().any(|part| {
            part.area_mm2() < (0.15 * part.outline().signed_area()).min(THIN_WALL_MM * part.outline().length())
        }) {
            self.notes
                .remark("a part is only a thin rim around its hole; if both edges of a line were exported, remove one");
        }
        if self.is_divided && !self.loose.is_empty() {
            self.notes.remark("lines divide a figure into several areas; its outer boundary is taken as the contour");
        }
        self.notes.omit(Omission::Loose, self.loose.len());
        self.left_out.extend(self.loose.iter().map(|piece| piece.edge));
        Assembly { parts, origins, notes: self.notes, sketch: Sketch { left_out: self.left_out, ..Sketch::default() } }
    }
}
