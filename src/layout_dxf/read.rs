//! Reads a layout DXF back by its layers, with no repair beyond joining exploded polylines.

use std::collections::BTreeMap;

use crate::geometry::{Contour, Edge, Point};
use crate::import::curves::Stroke;
use crate::import::format::{self, Format};
use crate::import::limits::LAYOUT;
use crate::import::{ImportOptions, Unit, assemble, dxf};
use crate::{Error, ErrorKind};

const GAP_MM: f64 = 0.01;

#[derive(Default)]
pub(crate) struct LayerContent {
    /// In the order of the file.
    pub contours: Vec<Contour>,
    /// Edges that are in no closed contour.
    pub open: Vec<Edge>,
}

pub(crate) struct LayoutFile {
    /// By name in upper case.
    pub layers: BTreeMap<String, LayerContent>,
    pub texts: Vec<(Point, String)>,
    /// Kinds of geometry that could not be read.
    pub unreadable: Vec<String>,
}

impl LayoutFile {
    pub const MOST_BYTES: usize = LAYOUT.bytes.most;

    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let (Format::Dxf, content) = format::recognise(bytes, LAYOUT.bytes)? else {
            let remedy = "Give the .layout.dxf file that `preform nest` wrote.";
            return Err(Error::new(ErrorKind::UnsupportedFormat, "a layout is a DXF file, and this is not", remedy));
        };
        // R12 has no unit, so a CAD program may add its own default on saving.
        let options = ImportOptions { units: Some(Unit::Millimetre), tolerance_mm: 0.001, ..ImportOptions::default() };
        let curves = dxf::read(&content, &options, dxf::Scope::Layout, None)?;
        let mut by_layer: BTreeMap<usize, Vec<Stroke>> = BTreeMap::new();
        for stroke in curves.strokes.into_iter().filter(|stroke| stroke.omission.is_none()) {
            by_layer.entry(stroke.layer).or_default().push(stroke);
        }
        let mut layers = BTreeMap::new();
        for (layer, strokes) in by_layer {
            let (contours, open) = assemble::contours(strokes, GAP_MM)?;
            layers
                .insert(crate::import::layers::fold_case(&curves.layers[layer].name), LayerContent { contours, open });
        }
        let texts = curves.labels.into_iter().map(|label| (label.at, label.text)).collect();
        Ok(Self { layers, texts, unreadable: curves.notes.unreadable.into_iter().map(|(kind, _)| kind).collect() })
    }
}
