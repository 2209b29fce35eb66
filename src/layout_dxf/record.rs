//! What a layout DXF records besides its rules: all that is needed to check it, and to make its files again.
//!
//! | Line | Holds | Since format |
//! |---|---|---|
//! | `PREFORM-SHAPE <item> <count>` | The outline and the holes of a kind of part | 2 |
//! | `PREFORM-RECORD ITEM <item>` | Its name, its layup, and how exactly it was read | 3 |
//! | `PREFORM-RECORD ZONE <n>` | One zone of an item | 3 |
//! | `PREFORM-RECORD AREA <n>` | One area to keep out of | 3 |
//! | `PREFORM-RECORD TAPE 1` | The tape, if the parts have layups | 3 |
//! | `PREFORM-RECORD FILE 1` | How the DXF was written | 3 |

use super::contour_text;
use super::entry::{Entry, EntryLines};
use super::fields::{Damaged, FieldWriter, Fields};
use super::write::DxfOptions;
use crate::geometry::{Contour, EdgeTree};
use crate::import::options::TOLERANCES_MM;
use crate::model::keep_out::Area;
use crate::model::preform::{DEFAULT_TOLERANCE_MM, TOUCH_MM};
use crate::{KeepOut, Layup, Preform, Tape, Zone};

pub(super) const SHAPE_TAG: &str = "PREFORM-SHAPE";
pub(super) const DETAIL_TAG: &str = "PREFORM-RECORD";

/// Far more items than any order has. A higher number is damage, and counting on from it could overflow.
const HIGHEST_ITEM: usize = 1_000_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// In the order of their numbers.
    pub items: Vec<RecordedItem>,
    pub keep_out: KeepOut,
    pub tape: Option<Tape>,
    /// `None` before format 3.
    pub dxf: Option<DxfOptions>,
}

/// One kind of part as it was written.
#[derive(Clone, Debug)]
pub(crate) struct RecordedItem {
    /// Counting from 1.
    pub number: usize,
    /// Of its parts on the table.
    pub count: usize,
    /// How many of them were ordered, if the others are extras.
    pub ordered: Option<usize>,
    /// How many of them were turned. It is recorded only for an item with zones.
    pub turned: Option<usize>,
    pub name: Option<String>,
    pub layup: Option<Layup>,
    /// Without its zones.
    pub shape: Preform,
    /// As they were written. Nobody has checked that they lie on the shape.
    pub zones: Vec<Zone>,
}

/// The record as entries of each tag.
#[derive(Default)]
pub(crate) struct Entries {
    pub(super) shapes: Vec<Entry>,
    pub(super) details: Vec<Entry>,
}

impl Record {
    /// Whether it has what format 3 added. The settings line would say so too, but may have been deleted.
    pub fn has_details(&self) -> bool {
        self.dxf.is_some()
    }

    pub(super) fn entries(&self) -> Entries {
        let mut entries = Entries::default();
        let mut add_detail = |word: &str, number: usize, fields: FieldWriter| {
            entries.details.push(Entry { word: word.into(), number, data: fields.finish() });
        };
        let fields = FieldWriter::default;
        if let Some(dxf) = &self.dxf {
            add_detail("FILE", 1, fields().with("VERSION", dxf.version).with("FLATTEN", dxf.flatten));
        }
        if let Some(tape) = &self.tape {
            add_detail("TAPE", 1, tape_fields(tape));
        }
        for item in &self.items {
            add_detail("ITEM", item.number, item.fields());
        }
        let zones = self.items.iter().flat_map(|item| item.zones.iter().map(|zone| (item.number, zone)));
        for (number, (item, zone)) in (1..).zip(zones) {
            let contours = contour_text::write(zone.contours());
            add_detail("ZONE", number, fields().with("ITEM", item).with("NAME", zone.name()).with("SHAPE", contours));
        }
        for (number, outline) in (1..).zip(self.keep_out.outlines()) {
            add_detail("AREA", number, fields().with("SHAPE", contour_text::write([&outline])));
        }
        entries.shapes.extend(self.items.iter().map(RecordedItem::shape_entry));
        entries
    }

    /// `None` if an entry cannot be read. Words that this release does not know are passed over.
    pub fn read(entries: &Entries) -> Option<Self> {
        let items = entries.shapes.iter().map(RecordedItem::of_shape_entry).collect::<Option<_>>()?;
        let mut record = Self { items, ..Self::default() };
        record.items.sort_by_key(|item| item.number);
        if record.items.windows(2).any(|pair| pair[0].number == pair[1].number) {
            return None;
        }
        record.read_details(&entries.details).ok()?;
        Some(record)
    }

    fn read_details(&mut self, details: &[Entry]) -> Result<(), Damaged> {
        let mut areas = Vec::new();
        for Entry { word, number, data } in details {
            let fields = Fields(data);
            match word.as_str() {
                "FILE" => {
                    self.dxf =
                        Some(DxfOptions { version: fields.required("VERSION")?, flatten: fields.required("FLATTEN")? })
                }
                "TAPE" => self.tape = Some(tape_of(fields)?),
                "ITEM" => self.item(*number)?.read_fields(fields)?,
                "ZONE" => {
                    let zone = Zone::new(&fields.required::<String>("NAME")?, contours_of(fields)?);
                    self.item(fields.required("ITEM")?)?.zones.push(zone);
                }
                "AREA" => areas.push(area_of(fields)?),
                _ => {}
            }
        }
        self.keep_out = KeepOut::of_areas(areas).map_err(|_| Damaged)?;
        Ok(())
    }

    fn item(&mut self, number: usize) -> Result<&mut RecordedItem, Damaged> {
        let index = self.items.binary_search_by_key(&number, |item| item.number).map_err(|_| Damaged)?;
        Ok(&mut self.items[index])
    }
}

impl RecordedItem {
    /// With nothing but what format 2 records.
    pub fn new(number: usize, count: usize, shape: Preform) -> Self {
        Self { number, count, ordered: None, turned: None, name: None, layup: None, shape, zones: Vec::new() }
    }

    fn shape_entry(&self) -> Entry {
        Entry { word: self.number.to_string(), number: self.count, data: contour_text::write(self.shape.contours()) }
    }

    fn of_shape_entry(Entry { word, number: count, data }: &Entry) -> Option<Self> {
        let number = word.parse().ok().filter(|number| (1..=HIGHEST_ITEM).contains(number))?;
        let mut holes = contour_text::read(data)?;
        let outline = holes.remove(0);
        Some(Self::new(number, *count, Preform::new(outline, holes, DEFAULT_TOLERANCE_MM, 0.0)))
    }

    fn fields(&self) -> FieldWriter {
        FieldWriter::default()
            .with_any("NAME", self.name.as_ref())
            .with_any("LAYUP", self.layup.as_ref())
            .with_any("ORDERED", self.ordered)
            .with_any("TURNED", self.turned)
            .with("TOLERANCE", self.shape.tolerance)
            .with("DEVIATION", self.shape.deviation)
    }

    fn read_fields(&mut self, fields: Fields<'_>) -> Result<(), Damaged> {
        self.name = fields.optional("NAME")?;
        self.layup = fields.optional("LAYUP")?;
        self.ordered = fields.optional("ORDERED")?;
        self.turned = fields.optional("TURNED")?;
        let tolerance = fields.required("TOLERANCE")?;
        let deviation = fields.required("DEVIATION")?;
        if !TOLERANCES_MM.contains(&tolerance) || !(0.0..=tolerance).contains(&deviation) {
            return Err(Damaged);
        }
        self.shape.tolerance = tolerance;
        self.shape.deviation = deviation;
        Ok(())
    }
}

fn tape_fields(tape: &Tape) -> FieldWriter {
    FieldWriter::default()
        .with("WIDTH", tape.width_mm)
        .with("STEP", tape.step_mm)
        .with_any("WEIGHT", tape.weight_gsm)
        .with("ZONE-COVERAGE", tape.zone_coverage_percent)
        .with("MIN-COURSE", tape.min_course_mm)
        .with("MIN-GAP", tape.min_gap_mm)
}

/// Whether the values are in range is asked when tape is laid.
fn tape_of(fields: Fields<'_>) -> Result<Tape, Damaged> {
    Ok(Tape {
        width_mm: fields.required("WIDTH")?,
        step_mm: fields.required("STEP")?,
        weight_gsm: fields.optional("WEIGHT")?,
        zone_coverage_percent: fields.required("ZONE-COVERAGE")?,
        min_course_mm: fields.required("MIN-COURSE")?,
        min_gap_mm: fields.required("MIN-GAP")?,
    })
}

fn contours_of(fields: Fields<'_>) -> Result<Vec<Contour>, Damaged> {
    contour_text::read(&fields.required::<String>("SHAPE")?).ok_or(Damaged)
}

fn area_of(fields: Fields<'_>) -> Result<Area, Damaged> {
    let [outline]: [Contour; 1] = contours_of(fields)?.try_into().map_err(|_| Damaged)?;
    if !is_simple(&EdgeTree::new(outline.clone())) {
        return Err(Damaged);
    }
    Ok(Area::new(outline, DEFAULT_TOLERANCE_MM, 0.0))
}

/// Whether a contour from a file encloses something and does not cross itself, as the search and the tape take for
/// granted.
pub(crate) fn is_simple(tree: &EdgeTree) -> bool {
    /// Neighbouring edges may seem to cross this near their common corner. It is the import's default gap.
    const JOINT_MM: f64 = 0.1;
    let contour = tree.contour();
    contour.signed_area().abs() > TOUCH_MM * contour.length() && tree.self_contacts(TOUCH_MM, JOINT_MM, 1).is_empty()
}

/// The lines of a record that were found so far.
#[derive(Default)]
pub(crate) struct RecordLines {
    shapes: EntryLines,
    details: EntryLines,
}

impl RecordLines {
    /// Returns whether `text` is one of them.
    pub(super) fn take(&mut self, text: &str) -> bool {
        for (tag, lines) in [(SHAPE_TAG, &mut self.shapes), (DETAIL_TAG, &mut self.details)] {
            if let Some(rest) = text.strip_prefix(tag) {
                lines.take(rest);
                return true;
            }
        }
        false
    }

    /// `None` if a line is missing or damaged.
    pub fn finish(self) -> Option<Entries> {
        Some(Entries { shapes: self.shapes.finish()?, details: self.details.finish()? })
    }
}

impl Entries {
    pub fn detail_count(&self) -> usize {
        self.details.len()
    }

    /// What the checksum covers of them. The order of the lines in the file does not matter.
    pub(super) fn covered_text(&self) -> String {
        let mut all: Vec<&Entry> = self.shapes.iter().chain(&self.details).collect();
        all.sort();
        all.iter().map(|Entry { word, number, data }| format!("\n{word} {number} {data}")).collect()
    }
}
