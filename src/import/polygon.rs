//! A polygon as JSON: `{"outline": [[x, y], ...], "holes": [[[x, y], ...]]}`, in millimetres with y up.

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
const SHAPING_KEYS: [&str; 4] = ["hole", "cutout", "unit", "scale"];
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
    let holes: Vec<Vec<Point>> = match &object.holes {
        None => Vec::new(),
        Some(Value::Array(holes)) => {
            let hole = |(index, hole): (usize, &Value)| corners(hole, &format!("holes[{index}]"), scale);
            holes.iter().enumerate().map(hole).collect::<Result<_, Error>>()?
        }
        Some(_) => return Err(malformed("`holes` is not a list of polygons".into())),
    };
    // The file says which is which, so a hole beside the outline is a fault and no second part.
    Preform::from_polygon_with_holes(&outline, &holes)?;

    let mut notes = Notes::default();
    for key in object.other_keys.keys().take(MOST_KEYS_NAMED) {
        let cause = format!("the key {} is not read", quoted(key));
        let remedy = "A polygon has `outline` and `holes`.";
        match SHAPING_KEYS.iter().any(|word| key.to_lowercase().starts_with(word)) {
            true => notes.add(Notice::doubt(NoticeKind::LeftOut, cause, remedy)),
            false => notes.add(Notice::note(NoticeKind::LeftOut, cause).with_remedy(remedy)),
        }
    }
    let locator = Locator { scale: Point::new(scale, scale), place_word: "polygon" };
    let mut pen = Pen::new(unit, locator, notes, options, VERTICES);
    for (place, corners) in (1..).zip([&outline].into_iter().chain(&holes)) {
        pen.draw(Attributes { place, ..Attributes::default() }, |pen| {
            pen.move_to(corners[corners.len() - 1]);
            corners.iter().for_each(|&corner| pen.line_to(corner));
        })?;
    }
    Ok(Curves { layers: vec![Layer::default()], ..pen.curves })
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
