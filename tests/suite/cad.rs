//! Edits a layout DXF as somebody would in a CAD program.

use dxf::entities::{Entity, EntityType};
use dxf::enums::AcadVersion;

use crate::support::*;

/// An open layout. Parts are named by their position in the file as it was opened, from 1.
pub struct Cad {
    /// Each is an outline and its holes.
    parts: Vec<Vec<Entity>>,
    others: Vec<Entity>,
}

impl Cad {
    pub fn open(sandbox: &Sandbox, name: &str) -> Self {
        let mut cad = Self { parts: Vec::new(), others: Vec::new() };
        for entity in dxf::Drawing::load_file(sandbox.path(name)).unwrap().entities().cloned() {
            match entity.common.layer.as_str() {
                "OUTLINE" => cad.parts.push(vec![entity]),
                "HOLE" => cad.parts.last_mut().unwrap().push(entity),
                _ => cad.others.push(entity),
            }
        }
        cad
    }

    /// Its number and its label stay behind, as they do when only the contours are selected.
    pub fn delete(mut self, parts: impl IntoIterator<Item = usize>) -> Self {
        parts.into_iter().for_each(|part| self.parts[part - 1].clear());
        self
    }

    pub fn shift(mut self, part: usize, [right, up]: [f64; 2]) -> Self {
        for entity in &mut self.parts[part - 1] {
            let EntityType::Polyline(polyline) = &mut entity.specific else { panic!("only R12 is edited") };
            for vertex in polyline.vertices_mut() {
                vertex.location.x += right;
                vertex.location.y += up;
            }
        }
        self
    }

    /// The copy has neither a number nor a label.
    pub fn copy(mut self, part: usize, shift: [f64; 2]) -> Self {
        self.parts.push(self.parts[part - 1].clone());
        let copy = self.parts.len();
        self.shift(copy, shift)
    }

    /// The same outline from its opposite corner, as after exploding it and joining it again.
    pub fn restart(mut self, part: usize) -> Self {
        let EntityType::Polyline(polyline) = &mut self.parts[part - 1][0].specific else { panic!() };
        let mut corners: Vec<_> = polyline.vertices().map(|vertex| vertex.location.clone()).collect();
        let half = corners.len() / 2;
        corners.rotate_left(half);
        polyline.vertices_mut().zip(corners).for_each(|(vertex, corner)| vertex.location = corner);
        self
    }

    pub fn widen(mut self, part: usize, width: f64) -> Self {
        let EntityType::Polyline(polyline) = &mut self.parts[part - 1][0].specific else { panic!() };
        polyline.default_starting_width = width;
        polyline.default_ending_width = width;
        self
    }

    pub fn erase_layer(mut self, layer: &str) -> Self {
        self.others.retain(|entity| entity.common.layer != layer);
        self
    }

    /// A CAD program may store its entities in any order.
    pub fn reversed(mut self) -> Self {
        self.parts.reverse();
        self.others.reverse();
        self
    }

    pub fn save(self, sandbox: &Sandbox, name: &str) {
        let mut drawing = dxf::Drawing::new();
        drawing.header.version = AcadVersion::R12;
        for entity in self.parts.into_iter().flatten().chain(self.others) {
            drawing.add_entity(entity);
        }
        drawing.save_file(sandbox.path(name)).unwrap();
    }
}
