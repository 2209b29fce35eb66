//! A polygon as JSON: `{"outline": [[x, y], ...], "holes": [RING, ...], "zones": {"pad": [RING, ...]}}`, in
//! millimetres with y up. Each ring is a list of corners like the outline.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::curves::{Curves, Locator};
use super::format::{malformed, truncated};
use super::layers::Layer;
use super::limits::VERTICES;
use super::notes::Notes;
use super::pen::{Attributes, Pen};
use super::{DrawingUnit, ImportOptions};
use crate::geometry::Point;
use crate::model::names::quoted;
use crate::{Error, ErrorKind, Notice, NoticeKind, Preform};

/// A key that begins with one of these is probably meant to change the part, so that not reading it is a doubt.
const SHAPING_KEYS: [&str; 5] = ["hole", "cutout", "zone", "unit", "scale"];
const MOST_KEYS_NAMED: usize = 20;

/// A vertex takes two, and other keys may take some. Counting them refuses a huge file before it is parsed.
const MOST_COMMAS: usize = 2 * VERTICES.most + 1000;

/// A part as its corners, in millimetres with y up.
// The values are looked at one by one afterwards, so that an error can say which point is wrong.
#[derive(Deserialize, JsonSchema)]
#[schemars(rename = "Polygon", example = example())]
pub(crate) struct PolygonJson {
    #[schemars(with = "Vec<[f64; 2]>", length(min = 3))]
    outline: Option<Value>,
    #[schemars(with = "Option<Vec<Vec<[f64; 2]>>>")]
    holes: Option<Value>,
    /// The areas that partial plies can cover, by name. Each is its rings, by the even-odd rule.
    #[schemars(with = "Option<BTreeMap<String, Vec<Vec<[f64; 2]>>>>")]
    zones: Option<Value>,
    #[serde(flatten)]
    #[schemars(skip)]
    other_keys: Map<String, Value>,
}

fn example() -> Value {
    json!({"outline": [[0, 0], [400, 0], [400, 250], [0, 250]], "holes": [[[50, 50], [120, 50], [120, 120]]]})
}

pub(super) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Curves, Error> {
    if bytes.iter().filter(|&&byte| byte == b',').count() > MOST_COMMAS {
        return Err(VERTICES.exceeded());
    }
    let object: PolygonJson = serde_json::from_slice(bytes).map_err(|error| match error.is_eof() {
        true => truncated("inside its JSON"),
        false => malformed(format!("the JSON is not valid: {error}")),
    })?;
    let Some(outline) = &object.outline else {
        let remedy = r#"Give a polygon as {"outline": [[x, y], ...], "holes": [[[x, y], ...]]}."#;
        return Err(Error::new(ErrorKind::UnsupportedFormat, "the JSON has no `outline`", remedy));
    };
    let unit = DrawingUnit::stated("mm", 1.0, "a JSON polygon").amended(options.units, options.scale);
    let scale = unit.millimetres();
    let outline = corners(outline, "outline", scale)?;
    let holes = object.holes.as_ref().map_or(Ok(Vec::new()), |holes| rings(holes, "holes", scale))?;
    // The file says which is which, so a hole beside the outline is a fault and no second part.
    Preform::from_polygon_with_holes(&outline, &holes)?;

    let mut notes = Notes::default();
    for key in object.other_keys.keys().take(MOST_KEYS_NAMED) {
        let cause = format!("the key {} is not read", quoted(key));
        let remedy = "A polygon has `outline`, `holes` and `zones`.";
        match SHAPING_KEYS.iter().any(|word| key.to_lowercase().starts_with(word)) {
            true => notes.add(Notice::doubt(NoticeKind::LeftOut, cause, remedy)),
            false => notes.add(Notice::note(NoticeKind::LeftOut, cause).with_remedy(remedy)),
        }
    }
    let locator = Locator { scale: Point::new(scale, scale), place_word: "polygon" };
    let mut pen = Pen::new(unit, locator, notes, options, VERTICES);
    let contours = LayerOfRings { layer: Layer::default(), rings: [vec![outline], holes].concat() };
    let mut layers = Vec::new();
    let mut place = 0;
    for LayerOfRings { layer, rings } in [contours].into_iter().chain(zones(object.zones.as_ref(), scale)?) {
        for corners in rings {
            place += 1;
            pen.draw(Attributes { place, layer: layers.len(), ..Attributes::default() }, |pen| {
                pen.move_to(corners[corners.len() - 1]);
                corners.iter().for_each(|&corner| pen.line_to(corner));
            })?;
        }
        layers.push(layer);
    }
    Ok(Curves { layers, ..pen.curves })
}

struct LayerOfRings {
    layer: Layer,
    /// Each has three corners or more.
    rings: Vec<Vec<Point>>,
}

/// Each zone is drawn on a layer of its name.
fn zones(value: Option<&Value>, scale: f64) -> Result<Vec<LayerOfRings>, Error> {
    let Some(value) = value else { return Ok(Vec::new()) };
    let by_name =
        value.as_object().ok_or_else(|| malformed(r#"`zones` is not like {"pad": [polygon, ...]}"#.into()))?;
    let zone = |(name, value): (&String, &Value)| {
        let path = format!("zones[{}]", quoted(name));
        let rings = rings(value, &path, scale)?;
        if let Some(index) = rings.iter().position(|ring| ring.len() < 3) {
            return Err(malformed(format!("`{path}[{index}]` has fewer than three corners")));
        }
        Ok(LayerOfRings { layer: Layer { name: name.clone(), is_zone: true, ..Layer::default() }, rings })
    };
    by_name.iter().map(zone).collect()
}

fn rings(value: &Value, name: &str, scale: f64) -> Result<Vec<Vec<Point>>, Error> {
    let rings = value.as_array().ok_or_else(|| malformed(format!("`{name}` is not a list of polygons")))?;
    rings.iter().enumerate().map(|(index, ring)| corners(ring, &format!("{name}[{index}]"), scale)).collect()
}

fn corners(value: &Value, name: &str, scale: f64) -> Result<Vec<Point>, Error> {
    let points = value.as_array().ok_or_else(|| malformed(format!("`{name}` is not a list of points")))?;
    let point = |(index, point): (usize, &Value)| {
        let pair = point.as_array().filter(|pair| pair.len() == 2);
        let point = pair.and_then(|pair| Some(Point::new(pair[0].as_f64()?, pair[1].as_f64()?) * scale));
        point.ok_or_else(|| malformed(format!("`{name}[{index}]` is not a point of two numbers, [x, y]")))
    };
    points.iter().enumerate().map(point).collect()
}
