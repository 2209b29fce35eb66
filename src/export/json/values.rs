//! What several JSON objects have in common.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Serialize, Serializer};

use crate::export::outputs::Outputs;
use crate::export::plan_report::ItemOrigin;
use crate::model::keep_out::KeepOutSource;
use crate::price::MachineTime;
use crate::{Drawing, KeepOut, Layout, Notice, PartInfo, Placement, Point, Preform, Table, Zone};

/// The `schema` of every JSON object.
pub const JSON_SCHEMA: u32 = 1;

pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A number that is written without a fraction where it has none.
#[derive(Clone, Copy, JsonSchema)]
#[schemars(inline, description = "")]
pub(super) struct Number(f64);

impl Number {
    pub fn rounded(value: f64, decimals: i32) -> Self {
        let scale = 10_f64.powi(decimals);
        Self((value * scale).round() / scale)
    }

    /// For what was measured, where a tenth of a micrometre is more than enough.
    pub fn measured(value: f64) -> Self {
        Self::rounded(value, 4)
    }

    /// For settings, positions and shares, with as many digits as the layout DXF has.
    pub fn precise(value: f64) -> Self {
        Self::rounded(value, 6)
    }

    /// No rate is known well enough for fractions of a second to matter.
    pub fn seconds(time: MachineTime) -> Self {
        Self::rounded(time.seconds(), 0)
    }

    pub fn point(point: Point) -> [Self; 2] {
        [point.x, point.y].map(Self::measured)
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        /// Below this, a double holds every whole number.
        const LARGEST_WHOLE: f64 = 1e15;
        let Self(value) = *self;
        if value.fract() == 0.0 && value.abs() < LARGEST_WHOLE {
            serializer.serialize_i64(value as i64)
        } else {
            serializer.serialize_f64(value)
        }
    }
}

impl Serialize for Outputs {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

/// One line of JSON.
pub(super) fn to_line(object: &impl Serialize) -> String {
    // Writing to memory fails only for a key that is no text, and these types have none.
    serde_json::to_string(object).unwrap_or_default()
}

/// The round table and its rules.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Table")]
pub(super) struct TableJson {
    diameter_mm: Number,
    spacing_mm: Number,
    edge_margin_mm: Number,
    /// `180` or `none`.
    rotation: &'static str,
}

impl TableJson {
    pub fn new(table: &Table) -> Self {
        Self {
            diameter_mm: Number::precise(table.diameter_mm()),
            spacing_mm: Number::precise(table.spacing_mm()),
            edge_margin_mm: Number::precise(table.edge_margin_mm()),
            rotation: table.rotation().name(),
        }
    }
}

/// The areas of the table that parts keep out of.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "KeepOut")]
pub(super) struct KeepOutJson {
    areas: usize,
    /// The smallest distance from a part to one of them.
    min_distance_mm: Number,
    /// Those that the areas were read from. There is none for areas that a layout DXF records.
    drawings: Vec<KeepOutDrawingJson>,
}

impl KeepOutJson {
    /// `None` if there is no area.
    pub fn new(keep_out: &KeepOut, min_distance_mm: Option<f64>) -> Option<Self> {
        Some(Self {
            areas: keep_out.outlines().len(),
            min_distance_mm: Number::measured(min_distance_mm?),
            drawings: KeepOutDrawingJson::list(keep_out),
        })
    }

    pub fn of(layout: &Layout) -> Option<Self> {
        Self::new(layout.keep_out(), layout.min_keep_out_mm())
    }
}

/// A drawing of areas to keep out of.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "KeepOutDrawing")]
pub(super) struct KeepOutDrawingJson {
    /// Without its folder.
    name: String,
    sha256: String,
}

impl KeepOutDrawingJson {
    pub fn list(keep_out: &KeepOut) -> Vec<Self> {
        let drawing = |source: &KeepOutSource| Self { name: source.name.clone(), sha256: source.sha256.clone() };
        keep_out.sources().iter().map(drawing).collect()
    }
}

/// One part of a drawing. Its area and centroid are net of holes.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Part")]
pub(super) struct PartJson<'a> {
    area_mm2: Number,
    width_mm: Number,
    height_mm: Number,
    holes: usize,
    centroid_mm: [Number; 2],
    zones: Vec<ZoneJson>,
    /// Counting from 1 at the drawing's largest part.
    number: Option<usize>,
    /// That of a pattern's piece.
    name: Option<&'a str>,
    size: Option<&'a str>,
    /// How many one set needs as drawn.
    quantity: Option<usize>,
    mirrored_quantity: Option<usize>,
    /// The direction in the drawing that became the part's x axis.
    fibre_angle_deg: Option<Number>,
}

impl<'a> PartJson<'a> {
    pub fn new(part: &Preform, info: Option<&'a PartInfo>) -> Self {
        Self {
            area_mm2: Number::measured(part.area_mm2()),
            width_mm: Number::measured(part.width_mm()),
            height_mm: Number::measured(part.height_mm()),
            holes: part.holes().len(),
            centroid_mm: Number::point(part.centroid_mm()),
            zones: part.zones().iter().map(ZoneJson::new).collect(),
            number: info.map(|info| info.number),
            name: info.and_then(|info| info.name.as_deref()),
            size: info.and_then(|info| info.size.as_deref()),
            quantity: info.map(|info| info.quantity),
            mirrored_quantity: info.map(|info| info.mirrored_quantity),
            fibre_angle_deg: info.map(|info| Number::precise(info.fibre_angle_deg)),
        }
    }
}

/// An area of a part that a partial ply can cover.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Zone")]
struct ZoneJson {
    /// What follows the `@` in a layup.
    name: String,
    /// Of what lies on the part's material.
    area_mm2: Number,
}

impl ZoneJson {
    fn new(zone: &Zone) -> Self {
        Self { name: zone.name().into(), area_mm2: Number::measured(zone.area_mm2()) }
    }
}

/// The part is turned about its own origin, and then moved from the table's centre.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Placement")]
pub(super) struct PlacementJson {
    /// In a plan: which of the items it is, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    item: Option<usize>,
    x_mm: Number,
    y_mm: Number,
    #[schemars(extend("enum" = [0, 180]))]
    rotation_deg: u16,
    /// Only on a part that was not ordered, and fills room that is left.
    #[serde(skip_serializing_if = "Option::is_none")]
    extra: Option<bool>,
}

impl PlacementJson {
    pub fn new(placement: &Placement, item: Option<usize>) -> Self {
        Self {
            item,
            x_mm: Number::precise(placement.offset_mm.x),
            y_mm: Number::precise(placement.offset_mm.y),
            rotation_deg: placement.rotation_deg(),
            extra: placement.is_extra.then_some(true),
        }
    }
}

/// An assumption, a repair, an omission or a doubt.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Notice")]
pub(super) struct NoticeJson {
    code: &'static str,
    #[schemars(extend("enum" = ["note", "doubt"]))]
    severity: &'static str,
    /// The cause and the remedy, worded for the command line.
    message: String,
    /// What was found or done. It names no flag.
    cause: String,
    /// What to do. It names no flag, and is empty if there is nothing to do.
    remedy: String,
    /// The keys of the settings that would do it.
    settings: Vec<&'static str>,
    /// The place in the drawing or, for tape, on the table.
    #[serde(skip_serializing_if = "Option::is_none")]
    at_mm: Option<[Number; 2]>,
    /// The number of the part that it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<usize>,
}

impl NoticeJson {
    pub fn list(notices: impl IntoIterator<Item = Notice>) -> Vec<Self> {
        let convert = |notice: Notice| Self {
            code: notice.kind.name(),
            severity: notice.severity.name(),
            message: notice.message,
            cause: notice.cause,
            remedy: notice.remedy,
            settings: notice.settings,
            at_mm: notice.at_mm.map(Number::point),
            part: notice.part,
        };
        notices.into_iter().map(convert).collect()
    }
}

/// The `notices` of any JSON object, as an array on one line.
pub fn notices_json(list: &[Notice]) -> String {
    to_line(&NoticeJson::list(list.to_vec()))
}

/// The drawing's file, and how it was read.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Source")]
pub(super) struct SourceJson<'a> {
    sha256: &'a str,
    unit: &'a str,
    /// Where the unit came from, in words.
    unit_source: &'a str,
    unit_assumed: bool,
    mm_per_unit: Number,
    layers: &'a [String],
    ignored_layers: &'a [String],
    size: Option<&'a str>,
    gap_mm: Number,
    tolerance_mm: Number,
}

impl<'a> SourceJson<'a> {
    pub fn new(drawing: &'a Drawing) -> Self {
        /// A unit multiplies coordinates, so it needs more digits than they do.
        const UNIT_DECIMALS: i32 = 12;
        let unit = drawing.unit();
        Self {
            sha256: drawing.sha256(),
            unit: unit.name(),
            unit_source: unit.source(),
            unit_assumed: unit.is_assumed(),
            mm_per_unit: Number::rounded(unit.millimetres(), UNIT_DECIMALS),
            layers: &drawing.options.layers,
            ignored_layers: &drawing.options.ignored_layers,
            size: drawing.size(),
            gap_mm: Number::precise(drawing.options.gap_mm),
            tolerance_mm: Number::precise(drawing.options.tolerance_mm),
        }
    }
}

/// The cells of an item's row in the columns that the product does not know, by heading. Empty cells are left out.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Fields")]
pub(super) struct FieldsJson(#[schemars(with = "BTreeMap<String, String>")] serde_json::Map<String, serde_json::Value>);

impl FieldsJson {
    pub fn of(origin: Option<&ItemOrigin<'_>>) -> Self {
        let fields = origin.iter().flat_map(|origin| origin.fields);
        Self(fields.map(|field| (field.heading.clone(), field.text.as_str().into())).collect())
    }
}
