//! The result of checking a layout, and the order of the checks.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::contents::Contents;
use super::findings::{Findings, MOST_LISTED};
use super::parts::{self, Belongings, Gathered, Part};
use super::reference::Reference;
use super::rules::{Rules, Sources, VerifyOptions};
use super::violation::{Violation, ViolationKind};
use super::{contours, distances, identity, likeness, record, unrecorded};
use crate::import::dxf::MOST_LAYOUT_BYTES;
use crate::import::file::{read_limited, unreadable};
use crate::layout_dxf::layers::{HOLE_LAYER, OUTLINE_LAYER, TABLE_LAYER};
use crate::layout_dxf::read::{LayerContent, LayoutFile};
use crate::layout_dxf::record::{Record, RecordedItem};
use crate::layout_dxf::settings_line::SettingsNote;
use crate::{Error, ErrorKind, KeepOut, Notice, Point, Table};

/// The result of checking a layout DXF.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// The number of parts.
    pub count: usize,
    /// How many tables are laid like this; `None` before format 3, which first records it.
    pub repeat: Option<usize>,
    /// The rules that were applied.
    pub table: Table,
    /// The areas to keep out of that were applied.
    pub keep_out: KeepOut,
    /// Those rules in words, each with where it came from.
    pub rules: String,
    /// The smallest distance between two parts; `None` for a single part.
    pub min_gap_mm: Option<f64>,
    /// The smallest distance from a part to the edge, negative beyond it.
    pub min_edge_mm: f64,
    /// The smallest distance from a part to an area to keep out of; `None` if there is no such area.
    pub min_keep_out_mm: Option<f64>,
    /// Empty if the layout is legal.
    pub violations: Vec<Violation>,
    /// The message of each of [`Self::notices`].
    pub warnings: Vec<String>,
    /// What was not checked, and what is odd without being a fault.
    pub notices: Vec<Notice>,
    pub(crate) sources: Sources,
    pub(crate) contents: Arc<Contents>,
}

impl Verification {
    /// Checks the layout DXF at `path`.
    ///
    /// # Errors
    /// As [`Self::of_bytes`], and [`ErrorKind::Unreadable`].
    pub fn of_file(path: impl AsRef<Path>, options: &VerifyOptions) -> Result<Self, Error> {
        Self::of_reader(File::open(path).map_err(unreadable)?, options)
    }

    pub(crate) fn of_reader(reader: impl Read, options: &VerifyOptions) -> Result<Self, Error> {
        // The bytes may be gigabytes, and are freed before the checks begin.
        let file = LayoutFile::read(&read_limited(reader, MOST_LAYOUT_BYTES)?)?;
        Self::of(file, options)
    }

    /// Checks spacing, edge margin, areas to keep out of, and that each part has a shape that the file records, at 0° or 180°.
    ///
    /// # Errors
    /// If the bytes are not a layout DXF. A layout with faults is no error: see [`Self::violations`].
    pub fn of_bytes(bytes: &[u8], options: &VerifyOptions) -> Result<Self, Error> {
        Self::of(LayoutFile::read(bytes)?, options)
    }

    fn of(mut file: LayoutFile, options: &VerifyOptions) -> Result<Self, Error> {
        file.join_exploded();
        let LayoutFile { mut layers, settings, record_lines, numbers, items, item_names, other_unit, unreadable } =
            file;
        let [outlines, holes, table] =
            [OUTLINE_LAYER, HOLE_LAYER, TABLE_LAYER].map(|name| layers.remove(name).unwrap_or_default());
        require_an_outline(&outlines)?;
        let mut findings = Findings::default();
        let note = record::only_note(settings, &mut findings)?;
        let edge = contours::table_edge(&table, &mut findings);
        let rules = Rules::new(options, &note, edge.as_ref(), &mut findings)?;
        let mut record = record::checked(record_lines, &note, &mut findings);
        name_by_labels(&mut record, item_names);
        let keep_out = rules.keep_out(options, &record.keep_out, &mut findings)?;

        if let Some(unit) = other_unit {
            findings.warn(format!(
                "the file's header gives the unit {unit}; it was checked in mm, but a machine may scale it by that unit"
            ));
        }
        for kind in unreadable.keys().take(MOST_LISTED) {
            findings.fault(ViolationKind::Contour, format!("{kind} cannot be read, and so not checked"));
        }
        contours::check_laid(OUTLINE_LAYER, &outlines, &mut findings);
        contours::check_laid(HOLE_LAYER, &holes, &mut findings);
        contours::check_plane([&outlines, &holes], &mut findings);

        let belongings = Belongings { holes: holes.contours, numbers: &numbers, items: &items };
        let Gathered { mut parts, stray_holes } = parts::gather(outlines.contours, belongings, &mut findings)?;
        // A message gives a part's position, which depends on how it faces. Yet the distances are listed first.
        let mut about_shapes = Findings::default();
        let references = references(&parts, &mut record, &note, &mut about_shapes);
        if !references.is_empty() {
            identity::identify(&mut parts, &references, rules.table.rotation(), &mut about_shapes);
            about_shapes.notices.extend(likeness::doubts(&parts, &references, &items));
        }
        let min_gap_mm = distances::check_spacing(&parts, &rules.table, &mut findings)?;
        let min_edge_mm = distances::check_edge(&parts, &rules.table, &mut findings);
        let min_keep_out_mm = distances::check_areas(&parts, &keep_out, &rules.table, &mut findings);
        findings.violations.extend(about_shapes.violations);
        findings.notices.extend(about_shapes.notices);
        let areas: Vec<f64> = record.items.iter().map(|item| item.shape.outline().signed_area()).collect();
        contours::check_other_layers(&layers, &areas, rules.table.radius(), &mut findings);

        let open_lines = [outlines.open, holes.open].into_iter().flatten().collect();
        let mut contents = Contents { format: note.version, parts, record, other_contours: stray_holes, open_lines };
        for other in layers.into_values().chain([table]) {
            contents.other_contours.extend(other.contours);
            contents.open_lines.extend(other.open);
        }
        let Findings { violations, notices } = findings;
        Ok(Self {
            count: contents.parts.len(),
            repeat: note.repeat,
            table: rules.table,
            keep_out,
            rules: rules.describe(),
            min_gap_mm,
            min_edge_mm,
            min_keep_out_mm,
            violations,
            warnings: notices.iter().map(|notice| notice.message.clone()).collect(),
            notices,
            sources: rules.sources,
            contents: Arc::new(contents),
        })
    }

    /// Whether no rule is broken.
    pub fn is_legal(&self) -> bool {
        self.violations.is_empty()
    }
}

fn require_an_outline(outlines: &LayerContent) -> Result<(), Error> {
    if !outlines.contours.is_empty() {
        return Ok(());
    }
    if let Some(Point { x, y }) = outlines.open_ends().next() {
        let cause = format!("no contour on layer {OUTLINE_LAYER} is closed: one is open at ({x:.2}, {y:.2})");
        return Err(Error::new(
            ErrorKind::NoOutline,
            cause,
            "Join the lines again, and save with six decimals or more.",
        ));
    }
    let cause = format!("the file has no closed contour on layer {OUTLINE_LAYER}");
    Err(Error::new(
        ErrorKind::NoOutline,
        cause,
        "Give the .layout.dxf file that `preform nest` wrote, with at least one part left in it.",
    ))
}

/// Format 2 has the items' names only in the labels on their parts.
fn name_by_labels(record: &mut Record, mut names: BTreeMap<usize, String>) {
    for item in record.items.iter_mut().filter(|item| item.name.is_none()) {
        item.name = names.remove(&item.number);
    }
}

/// A `record` without items gets the commonest shape as its only one.
fn references(parts: &[Part], record: &mut Record, note: &SettingsNote, findings: &mut Findings) -> Vec<Reference> {
    let mut references: Vec<Reference> = record.items.iter().map(Reference::recorded).collect();
    if references.is_empty()
        && note.kinds.is_none_or(|kinds| kinds == 1)
        && let Some(commonest) = unrecorded::commonest(parts, note.part, findings)
    {
        record.items.push(RecordedItem::new(commonest.item, parts.len(), commonest.drawn.clone()));
        references.push(commonest);
    }
    references
}
