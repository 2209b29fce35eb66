//! The line of text in which a layout DXF records its format, its table's rules and how often it is laid. It ends
//! with a checksum of itself and of the record.

use super::record::{Entries, Record};
use crate::geometry::Point;
use crate::model::checksum;
use crate::{Item, Preform, Rotation, Table};

const TAG: &str = "PREFORM-LAYOUT";
pub(crate) const VERSION: u32 = 3;
pub(crate) const FIRST_VERSION_WITH_SHAPES: u32 = 2;
const FIRST_VERSION_WITH_DETAILS: u32 = 3;

const CHECKSUM_KEY: &str = " CHECK=";

/// The checksum shows a slip or a change by hand. It is no signature: whoever wants to can work it out anew.
const CHECKSUM_DIGITS: usize = 16;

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
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SettingsNote {
    pub version: u32,
    /// How many kinds of part the record has.
    pub kinds: Option<usize>,
    pub diameter: Option<f64>,
    pub spacing: Option<f64>,
    pub edge_margin: Option<f64>,
    pub rotation: Option<Rotation>,
    pub part: Option<Fingerprint>,
    /// How many tables are laid like this.
    pub repeat: Option<usize>,
    /// How many entries the record has besides the shapes.
    pub details: Option<usize>,
    checksum: Option<Checksum>,
}

#[derive(Clone, Debug, PartialEq)]
struct Checksum {
    /// The line up to its checksum.
    covered_text: String,
    digits: String,
}

fn checksum_of(settings: &str, entries: &Entries) -> String {
    checksum::sha256((settings.to_owned() + &entries.covered_text()).as_bytes())[..CHECKSUM_DIGITS].into()
}

impl SettingsNote {
    /// `entries` are those of `record`.
    pub(super) fn text(table: &Table, repeat: usize, record: &Record, entries: &Entries) -> String {
        let lengths = [table.diameter_mm(), table.spacing_mm(), table.edge_margin_mm()];
        let [diameter, spacing, margin] =
            lengths.map(|length| (length * RULE_STEPS_PER_MM).round() / RULE_STEPS_PER_MM);
        let mut text = format!(
            "{TAG} {VERSION} DIAMETER={diameter} SPACING={spacing} EDGE-MARGIN={margin} ROTATION={}",
            table.rotation()
        );
        // Programs that were written for format 1 find what they expect.
        if let [only] = &record.items[..] {
            text += " PART=";
            text += &Fingerprint::of(&only.shape).text();
        }
        text += &format!(" KINDS={} REPEAT={repeat} ENTRIES={}", record.items.len(), entries.detail_count());
        format!("{text}{CHECKSUM_KEY}{}", checksum_of(&text, entries))
    }

    /// Whether this line or the record's `entries` differ from what was written. Before format 3, nobody can tell.
    pub fn was_changed(&self, entries: &Entries) -> bool {
        match &self.checksum {
            Some(Checksum { covered_text, digits }) => *digits != checksum_of(covered_text, entries),
            None => self.version >= FIRST_VERSION_WITH_DETAILS,
        }
    }

    /// `None` for any other text. Keys that this release does not know are passed over.
    pub fn parse(text: &str) -> Option<Self> {
        let (_, fields) = text.split_once(TAG)?;
        // A brace ends the text where CAD has wrapped it in formatting.
        let value = |key: &str| fields.split([' ', '}']).find_map(|field| field.strip_prefix(key)?.strip_prefix('='));
        let checksum = fields.split_once(CHECKSUM_KEY).map(|(covered, _)| Checksum {
            covered_text: [TAG].into_iter().chain(covered.split_whitespace()).collect::<Vec<&str>>().join(" "),
            digits: value("CHECK").unwrap_or_default().chars().take(CHECKSUM_DIGITS).collect(),
        });
        let is_repeat = |repeat: &usize| (1..=Item::MOST_PARTS).contains(repeat);

        Some(Self {
            version: fields.split_whitespace().next().and_then(|text| text.parse().ok()).unwrap_or(1),
            kinds: value("KINDS").and_then(|text| text.parse().ok()),
            diameter: value("DIAMETER").and_then(|text| text.parse().ok()),
            spacing: value("SPACING").and_then(|text| text.parse().ok()),
            edge_margin: value("EDGE-MARGIN").and_then(|text| text.parse().ok()),
            rotation: value("ROTATION").and_then(|text| text.parse().ok()),
            part: value("PART").and_then(Fingerprint::parse),
            repeat: value("REPEAT").and_then(|text| text.parse().ok()).filter(is_repeat),
            details: value("ENTRIES").and_then(|text| text.parse().ok()),
            checksum,
        })
    }
}
