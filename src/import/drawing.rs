//! A drawing as programs see it, and the order in which the stages read it.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::collect::{Collection, collect};
use super::curves::Curves;
use super::file::{read_limited, unreadable};
use super::format::{self, Format};
use super::listing::{LayerUse, PartInfo};
use super::order::without_zero_decimals;
use super::{DrawingUnit, ImportOptions, dxf, limits, meaning, plausibility, polygon, svg, zones};
use crate::model::checksum;
use crate::model::names::{fold_case, quoted};
use crate::model::sketch::{DrawnPosition, Sketch};
use crate::{Error, ErrorKind, Notice, NoticeKind, Preform, Zone};

/// The parts in a DXF or SVG file, and how they were read.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub(crate) found: Collection,
    warnings: Vec<String>,
    sizes: Vec<String>,
    size: Option<String>,
    unit: DrawingUnit,
    /// Every name that a layer can be chosen by.
    pub(super) layer_names: Vec<String>,
    sha256: String,
    pub(crate) options: ImportOptions,
}

impl Drawing {
    /// A larger file is refused.
    pub const MOST_BYTES: usize = limits::FILE_BYTES.most;

    /// Reads a file. Its content decides the format, not its name.
    ///
    /// # Errors
    /// As [`Self::from_bytes`], and [`ErrorKind::Unreadable`].
    pub fn from_file(path: impl AsRef<Path>, options: &ImportOptions) -> Result<Self, Error> {
        Self::from_reader(File::open(path).map_err(unreadable)?, options)
    }

    /// Reads a stream to its end, or until it passes the size limit.
    ///
    /// # Errors
    /// As [`Self::from_bytes`], and [`ErrorKind::Unreadable`].
    pub fn from_reader(reader: impl Read, options: &ImportOptions) -> Result<Self, Error> {
        Self::from_bytes(&read_limited(reader, Self::MOST_BYTES)?, options)
    }

    /// Reads DXF (text or binary), SVG, SVGZ or a polygon as JSON. Nothing that the drawing refers to is opened.
    ///
    /// # Errors
    /// A drawing that has no sound outline is refused rather than guessed at; see [`ErrorKind`].
    pub fn from_bytes(bytes: &[u8], options: &ImportOptions) -> Result<Self, Error> {
        options.validate()?;
        match Self::read(bytes, options) {
            Err(error) if error.kind() == ErrorKind::NoSuchLayer => {
                Self::read_numbered_layers(bytes, options).unwrap_or(Err(error))
            }
            outcome => outcome,
        }
    }

    /// A spreadsheet may write the layer 1 as `1.0`. That counts only where the drawing has no layer of the very name.
    fn read_numbered_layers(bytes: &[u8], options: &ImportOptions) -> Option<Result<Self, Error>> {
        let layers = options.layers.iter().map(|layer| without_zero_decimals(layer).unwrap_or(layer.clone())).collect();
        let numbered = ImportOptions { layers, ..options.clone() };
        if numbered == *options {
            return None;
        }
        let is_passed_over =
            |layer: &LayerUse| options.layers.contains(&layer.name) && !numbered.layers.contains(&layer.name);
        match Self::read(bytes, &numbered) {
            Ok(drawing) if drawing.layers().iter().any(is_passed_over) => None,
            Err(error) if error.kind() == ErrorKind::NoSuchLayer => None,
            outcome => Some(outcome),
        }
    }

    fn read(bytes: &[u8], options: &ImportOptions) -> Result<Self, Error> {
        let (format, content) = format::recognise(bytes, limits::FILE_BYTES)?;
        let mut curves = match format {
            Format::Dxf => read_dxf(&content, options)?,
            Format::Svg => zones::set_aside(svg::read(&content, options)?),
            Format::Polygon => zones::set_aside(polygon::read(&content, options)?),
        };
        drop(content);
        let meaning::Sorted { groups, sizes, size } = match format {
            Format::Polygon => meaning::as_drawn(&mut curves)?,
            Format::Dxf | Format::Svg => meaning::sort_out(&mut curves, options)?,
        };
        let unit = curves.unit.clone();
        let layer_names = std::mem::take(&mut curves.layer_names);
        let mut found = collect(groups, curves, options)?;
        if found.parts.is_empty() || (!found.faults.is_empty() && !options.skip_faulty_parts) {
            return Err(found.with_word_on_zones(found.refusal(found.faults.first()), &layer_names, options));
        }
        let mut notices: Vec<Notice> = unit.notice().into_iter().collect();
        notices.extend(plausibility::size_notice(&found, &unit, options));
        for fault in &found.faults {
            let cause = format!("part {} cannot be read: {}", fault.info.number, fault.error.cause());
            notices.push(Notice::note(NoticeKind::FaultyPart, cause));
        }
        found.notices.splice(..0, notices);

        let warnings = distinct_messages(&found.notices);
        let sha256 = checksum::sha256(bytes);
        Ok(Self { found, warnings, sizes, size, unit, layer_names, sha256, options: options.clone() })
    }

    /// The parts, largest first. There is at least one.
    pub fn parts(&self) -> &[Preform] {
        &self.found.parts
    }

    /// The number, name and quantity of each of [`Self::parts`].
    pub fn part_infos(&self) -> &[PartInfo] {
        &self.found.infos
    }

    /// The part of this number, counting from 1; with `None`, the only part.
    ///
    /// # Errors
    /// [`ErrorKind::SeveralParts`] or [`ErrorKind::NoSuchPart`], with a list of the parts; or the fault
    /// of a part that was skipped.
    pub fn part(&self, number: Option<usize>) -> Result<&Preform, Error> {
        let count = self.part_count();
        let wanted = number.or((count == 1).then_some(1));
        if let Some(index) = wanted.and_then(|number| self.index_of(number)) {
            return Ok(&self.found.parts[index]);
        }
        if let Some(fault) = self.found.faults.iter().find(|fault| Some(fault.info.number) == wanted) {
            return Err(self.found.refusal(Some(fault)));
        }
        Err(match number {
            None => self.found.choice_error(ErrorKind::SeveralParts, &format!("{count} outlines")),
            Some(number) => self.found.choice_error(ErrorKind::NoSuchPart, &format!("no part {number}")),
        })
    }

    /// The number of the pattern piece of this name, in any letter case.
    ///
    /// # Errors
    /// [`ErrorKind::NoSuchPart`] or [`ErrorKind::SeveralParts`], with a list of the parts.
    pub fn number_of(&self, name: &str) -> Result<usize, Error> {
        let infos = self.found.infos.iter().chain(self.found.faults.iter().map(|fault| &fault.info));
        let mut named = infos.filter(|info| info.name.as_deref().map(fold_case) == Some(fold_case(name)));
        match (named.next(), named.next()) {
            (Some(only), None) => Ok(only.number),
            (Some(_), Some(_)) => {
                Err(self.found.choice_error(ErrorKind::SeveralParts, &format!("several parts named {}", quoted(name))))
            }
            (None, _) => {
                Err(self.found.choice_error(ErrorKind::NoSuchPart, &format!("no part named {}", quoted(name))))
            }
        }
    }

    /// The highest number of a part: skipped ones count.
    pub fn part_count(&self) -> usize {
        self.found.parts.len() + self.found.faults.len()
    }

    /// Where the part of this number is in [`Self::parts`].
    fn index_of(&self, number: usize) -> Option<usize> {
        self.found.infos.binary_search_by_key(&number, |info| info.number).ok()
    }

    pub(crate) fn info_of(&self, number: usize) -> Option<&PartInfo> {
        Some(&self.found.infos[self.index_of(number)?])
    }

    pub(crate) fn position_of(&self, number: usize) -> Option<DrawnPosition> {
        Some(self.found.positions[self.index_of(number)?])
    }

    /// Those of [`Self::notices`] that bear on the part of this number.
    pub(crate) fn notices_about(&self, number: usize) -> impl Iterator<Item = &Notice> {
        self.notices().iter().filter(move |notice| notice.concerns(number))
    }

    /// The message of each of [`Self::notices`], once.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Every assumption, repair, omission and doubt.
    pub fn notices(&self) -> &[Notice] {
        &self.found.notices
    }

    /// Refuses the part of this number if a doubt bears on it; with `None`, if the drawing has any.
    ///
    /// # Errors
    /// [`ErrorKind::Doubtful`], with the doubts.
    pub fn require_no_doubt(&self, part: Option<usize>) -> Result<(), Error> {
        let of_part = self.notices().iter().filter(|notice| part.is_none_or(|part| notice.concerns(part)));
        Error::require_no_doubt("the drawing is doubtful: ", of_part)
    }

    /// What each layer gave, and what was left out of it.
    pub fn layers(&self) -> &[LayerUse] {
        &self.found.layers
    }

    /// The sizes of a pattern, in the order of the file; none for any other drawing.
    pub fn sizes(&self) -> &[String] {
        &self.sizes
    }

    /// Which of [`Self::sizes`] was taken.
    pub fn size(&self) -> Option<&str> {
        self.size.as_deref()
    }

    /// The unit of the drawing's coordinates, and where it came from.
    pub fn unit(&self) -> &DrawingUnit {
        &self.unit
    }

    /// How many lines and arcs it holds, those left out included. Its memory is in proportion.
    pub fn edge_count(&self) -> usize {
        let faults = self.found.faults.iter().filter_map(|fault| fault.error.sketch.as_deref());
        let sketched = faults.chain([&self.found.sketch]).map(Sketch::edge_count);
        let zones = self.parts().iter().flat_map(Preform::zones).flat_map(Zone::contours);
        let contours = self.parts().iter().flat_map(Preform::contours).chain(zones);
        contours.map(|contour| contour.edges().len()).chain(sketched).sum()
    }

    /// The SHA-256 of the file, in hexadecimal.
    pub fn sha256(&self) -> &str {
        &self.sha256
    }
}

fn distinct_messages(notices: &[Notice]) -> Vec<String> {
    let mut seen = HashSet::new();
    notices.iter().map(|notice| &notice.message).filter(|&message| seen.insert(message)).cloned().collect()
}

fn read_dxf(content: &[u8], options: &ImportOptions) -> Result<Curves, Error> {
    let curves = zones::set_aside(dxf::read(content, options, None)?);
    // Tolerances are in millimetres, so a unit that shows only now means drawing everything again.
    match meaning::stated_unit(&curves).filter(|_| options.units.is_none()) {
        Some(unit) => dxf::read(content, options, Some(unit)).map(zones::set_aside),
        None => Ok(curves),
    }
}
