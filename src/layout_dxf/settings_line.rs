//! What a layout DXF holds besides geometry.

use crate::geometry::Point;
use crate::{Preform, Rotation, Table};

const TAG: &str = "PREFORM-LAYOUT";
pub(crate) const VERSION: u32 = 2;

/// All that format 1 records of its part: measures that a turn or a mirror changes: width, height, the width along the diagonal,
/// the centroid, and the number of holes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fingerprint(pub [f64; 6]);

impl Fingerprint {
    pub fn of(part: &Preform) -> Self {
        let (centroid, diagonal) = (part.centroid_mm(), part.outline().width_along(Point::new(1.0, 1.0).unit()));
        Self([part.width_mm(), part.height_mm(), diagonal, centroid.x, centroid.y, part.holes().len() as f64])
    }

    pub fn matches(&self, other: &Self, tolerance: f64) -> bool {
        self.0.iter().zip(other.0).all(|(a, b)| (a - b).abs() <= tolerance)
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
        let [diameter, spacing, margin] = lengths.map(|length| (length * 1e6).round() / 1e6);
        let mut text = format!(
            "{TAG} {VERSION} DIAMETER={diameter} SPACING={spacing} EDGE-MARGIN={margin} ROTATION={}",
            table.rotation()
        );
        // Programs that were written for format 1 find what they expect.
        if let [only] = parts {
            text += " PART=";
            text += &Fingerprint::of(only).0.map(|measure| ((measure * 1e3).round() / 1e3).to_string()).join("/");
        }
        text + &format!(" KINDS={}", parts.len())
    }

    /// `None` for any other text. Keys that this release does not know are passed over.
    pub fn parse(text: &str) -> Option<Self> {
        let (_, fields) = text.split_once(TAG)?;
        let value = |key: &str| fields.split([' ', '}']).find_map(|field| field.strip_prefix(key)?.strip_prefix('='));
        let measures = value("PART")
            .and_then(|list| list.split('/').map(|measure| measure.parse().ok()).collect::<Option<Vec<f64>>>());
        Some(Self {
            version: fields.split_whitespace().next().and_then(|text| text.parse().ok()).unwrap_or(1),
            kinds: value("KINDS").and_then(|text| text.parse().ok()),
            diameter: value("DIAMETER").and_then(|text| text.parse().ok()),
            spacing: value("SPACING").and_then(|text| text.parse().ok()),
            edge_margin: value("EDGE-MARGIN").and_then(|text| text.parse().ok()),
            rotation: value("ROTATION").and_then(|text| text.parse().ok()),
            part: measures.and_then(|measures| measures.try_into().ok()).map(Fingerprint),
        })
    }
}
