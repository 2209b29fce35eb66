//! The result of checking a layout, and the order of the checks.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::findings::{Findings, MOST_LISTED};
use super::parts::{self, Belongings};
use super::reference::Reference;
use super::rules::{Rules, Sources, VerifyOptions};
use super::violation::{Violation, ViolationKind};
use super::{contours, distances, shapes};
use crate::import::dxf::MOST_LAYOUT_BYTES;
use crate::import::file::{read_limited, unreadable};
use crate::layout_dxf::layers::{HOLE_LAYER, OUTLINE_LAYER, TABLE_LAYER};
use crate::layout_dxf::read::{LayerContent, LayoutFile};
use crate::layout_dxf::settings_line::{FIRST_VERSION_WITH_SHAPES, SettingsNote, VERSION};
use crate::layout_dxf::shape_lines::ShapeLines;
use crate::{Error, ErrorKind, Notice, Point, Table};

/// The result of checking a layout DXF.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// The number of parts.
    pub count: usize,
    /// The rules that were applied.
    pub table: Table,
    /// Those rules in words, each with where it came from.
    pub rules: String,
    /// The smallest distance between two parts; `None` for a single part.
    pub min_gap_mm: Option<f64>,
    /// The smallest distance from a part to the edge, negative beyond it.
    pub min_edge_mm: f64,
    /// Empty if the layout is legal.
    pub violations: Vec<Violation>,
    /// The message of each of [`Self::notices`].
    pub warnings: Vec<String>,
    /// What was not checked, and what is odd without being a fault.
    pub notices: Vec<Notice>,
    pub(crate) sources: Sources,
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

    /// Checks spacing, edge margin, and that each part has a shape that the file records, at 0° or 180°.
    ///
    /// # Errors
    /// If the bytes are not a layout DXF. A layout with faults is no error: see [`Self::violations`].
    pub fn of_bytes(bytes: &[u8], options: &VerifyOptions) -> Result<Self, Error> {
        Self::of(LayoutFile::read(bytes)?, options)
    }

    fn of(mut file: LayoutFile, options: &VerifyOptions) -> Result<Self, Error> {
        file.join_exploded();
        let LayoutFile { mut layers, settings, shape_lines, numbers, items, unreadable } = file;
        let [outlines, holes, table] =
            [OUTLINE_LAYER, HOLE_LAYER, TABLE_LAYER].map(|name| layers.remove(name).unwrap_or_default());
        require_an_outline(&outlines)?;
        let mut findings = Findings::default();
        let note = only_note(&settings, &mut findings)?;
        let edge = contours::table_edge(&table, &mut findings);
        let rules = Rules::new(options, &note, edge.as_ref(), &mut findings)?;

        for kind in unreadable.keys().take(MOST_LISTED) {
            findings.fault(ViolationKind::Contour, format!("{kind} cannot be read, and so not checked"));
        }
        contours::check_laid(OUTLINE_LAYER, &outlines, &mut findings);
        contours::check_laid(HOLE_LAYER, &holes, &mut findings);
        contours::check_plane([&outlines, &holes], &mut findings);

        let belongings = Belongings { holes: &holes.contours, numbers: &numbers, items: &items };
        let parts = parts::gather(&outlines.contours, &belongings, &mut findings)?;
        let min_gap_mm = distances::check_spacing(&parts, &rules.table, &mut findings)?;
        let min_edge_mm = distances::check_edge(&parts, &rules.table, &mut findings);
        let mut references = recorded_references(shape_lines, &note, &mut findings);
        if references.is_empty() && note.kinds.is_none_or(|kinds| kinds == 1) {
            references.extend(shapes::commonest(&parts, note.part, &mut findings));
        }
        if !references.is_empty() {
            shapes::check(&parts, &references, rules.table.rotation(), &mut findings);
        }
        let areas: Vec<f64> = references.iter().map(|reference| reference.drawn.outline().signed_area()).collect();
        contours::check_other_layers(&layers, &areas, rules.table.radius(), &mut findings);

        let Findings { violations, notices } = findings;
        Ok(Self {
            count: parts.len(),
            table: rules.table,
            rules: rules.describe(),
            min_gap_mm,
            min_edge_mm,
            violations,
            warnings: notices.iter().map(|notice| notice.message.clone()).collect(),
            notices,
            sources: rules.sources,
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
    if let Some(Point { x, y }) = outlines.open.first() {
        let cause = format!("no contour on layer {OUTLINE_LAYER} is closed: one is open at ({x:.2}, {y:.2})");
        return Err(Error::new(
            ErrorKind::NoOutline,
            cause,
            "Join the lines again, and save with six decimals or more.",
        ));
    }
    let cause = format!("the file has no closed contour on layer {OUTLINE_LAYER}");
    Err(Error::new(ErrorKind::NoOutline, cause, "Give the .layout.dxf file that `preform nest` wrote."))
}

fn only_note(settings: &[SettingsNote], findings: &mut Findings) -> Result<SettingsNote, Error> {
    if let Some(later) = settings.iter().find(|note| note.version > VERSION) {
        let cause = format!("the layout has format {}, and this release reads up to {VERSION}", later.version);
        return Err(Error::new(ErrorKind::UnsupportedFormat, cause, "Check it with a later release."));
    }
    if settings.len() > 1 {
        findings.fault(ViolationKind::Record, "the file has settings lines that differ, as if two layouts were merged");
    }
    Ok(settings.first().copied().unwrap_or_default())
}

/// Empty if the file records none, or not all.
fn recorded_references(lines: ShapeLines, note: &SettingsNote, findings: &mut Findings) -> Vec<Reference> {
    const ONLY_FINGERPRINT: &str = "format 1 records only the part's extents, centroid and number of holes, \
                                    so a turn, mirror or change of all parts alike that keeps those cannot be found";
    const NO_RECORD: &str =
        "the file does not record its part, so a turn, mirror or change of all parts alike cannot be found";
    const DAMAGED: &str = "the record of the parts' shapes on layer SHAPE is incomplete or damaged, \
                           so they cannot be checked; restore its texts, or nest again";
    match lines.finish() {
        Some(recorded) if !recorded.is_empty() && note.kinds.is_none_or(|kinds| kinds == recorded.len()) => {
            return recorded.into_iter().map(Reference::recorded).collect();
        }
        Some(recorded) if recorded.is_empty() && note.version < FIRST_VERSION_WITH_SHAPES => {
            findings.warn(if note.part.is_some() { ONLY_FINGERPRINT } else { NO_RECORD });
        }
        _ => findings.fault(ViolationKind::Record, DAMAGED),
    }
    Vec::new()
}
