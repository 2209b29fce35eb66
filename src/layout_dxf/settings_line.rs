//! The line of text in which a layout DXF records its format and its table's rules.

use crate::geometry::Point;
use crate::{Preform, Rotation, Table};

const TAG: &str = "PREFORM-LAYOUT";
pub(crate) const VERSION: u32 = 2;
pub(crate) const FIRST_VERSION_WITH_SHAPES: u32 = 2;

/// Lengths are written to six decimals, as coordinates are. The fingerprint needs only three.
const RULE_STEPS_PER_MM: f64 = 1e6;
const FINGERPRINT_STEPS_PER_MM: f64 = 1e3;

/// All that format 1 records of its part: measures that a turn or a mirror is likely to change.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Fingerprint {
    pub width: f64,
    pub height: f64,
    /// The extent at 45°.
    diagonal: f64,
    centroid: Point,
    pub holes: f64,
}

impl Fingerprint {
    pub fn of(part: &Preform) -> Self {
        Self {
            width: part.width_mm(),
            height: part.height_mm(),
            diagonal: part.outline().width_along(Point::new(1.0, 1.0).unit()),
            centroid: part.centroid_mm(),
            holes: part.holes().len() as f64,
        }
    }

    pub fn matches(&self, other: &Self, tolerance: f64) -> bool {
        self.measures().into_iter().zip(other.measures()).all(|(own, others)| (own - others).abs() <= tolerance)
    }

    /// In the order of the file.
    fn measures(&self) -> [f64; 6] {
        [self.width, self.height, self.diagonal, self.centroid.x, self.centroid.y, self.holes]
    }

    fn text(&self) -> String {
        let rounded = |measure: f64| (measure * FINGERPRINT_STEPS_PER_MM).round() / FINGERPRINT_STEPS_PER_MM;
        self.measures().map(|measure| rounded(measure).to_string()).join("/")
    }

    fn parse(text: &str) -> Option<Self> {
        let measures: Vec<f64> = text.split('/').map(|measure| measure.parse().ok()).collect::<Option<_>>()?;
        let [width, height, diagonal, x, y, holes] = measures[..] else { return None };
        Some(Self { width, height, diagonal, centroid: Point::new(x, y), holes })
    }
}

/// The one line of text on the settings layer. It is a TEXT entity because those survive any CAD program.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SettingsNote {
    pub version: u32,
    /// How many kinds of part the shape lines record.
    pub kinds: Option<usize>,
    pub diameter: Option<f64>,
    pub spacing: Option<f64>,
    pub edge_margin: Option<f64>,
    pub rotation: Option<Rotation>,
    pub part: Option<Fingerprint>,
}

impl SettingsNote {
    pub fn text(table: &Table, parts: &[&Preform]) -> String {
        let lengths = [table.diameter_mm(), table.spacing_mm(), table.edge_margin_mm()];
        let [diameter, spacing, margin] =
            lengths.map(|length| (length * RULE_STEPS_PER_MM).round() / RULE_STEPS_PER_MM);
        let mut text = format!(
            "{TAG} {VERSION} DIAMETER={diameter} SPACING={spacing} EDGE-MARGIN={margin} ROTATION={}",
            table.rotation()
        );
        // Programs that were written for format 1 find what they expect.
        if let [only] = parts {
            text += " PART=";
            text += &Fingerprint::of(only).text();
        }
        text + &format!(" KINDS={}", parts.len())
    }

    /// `None` for any other text. Keys that this release does not know are passed over.
    pub fn parse(text: &str) -> Option<Self> {
        let (_, fields) = text.split_once(TAG)?;
        // A brace ends the text where CAD has wrapped it in formatting.
        let value = |key: &str| fields.split([' ', '}']).find_map(|field| field.strip_prefix(key)?.strip_prefix('='));

        Some(Self {
            version: fields.split_whitespace().next().and_then(|text| text.parse().ok()).unwrap_or(1),
            kinds: value("KINDS").and_then(|text| text.parse().ok()),
            diameter: value("DIAMETER").and_then(|text| text.parse().ok()),
            spacing: value("SPACING").and_then(|text| text.parse().ok()),
            edge_margin: value("EDGE-MARGIN").and_then(|text| text.parse().ok()),
            rotation: value("ROTATION").and_then(|text| text.parse().ok()),
            part: value("PART").and_then(Fingerprint::parse),
        })
    }
}
