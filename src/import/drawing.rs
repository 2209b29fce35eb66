use std::fs::File;
use std::io::Read;
use std::path::Path;

use sha2::{Digest, Sha256};

use super::file::{read_limited, unreadable};
use super::format::{self, Format};
use super::{DrawingUnit, ImportOptions, assemble, dxf, limits, svg};
use crate::geometry::Point;
use crate::model::sketch::Sketch;
use crate::{Error, ErrorKind, Preform};

/// A part whose longer side is outside this range suggests a wrong unit.
const PLAUSIBLE_MM: std::ops::RangeInclusive<f64> = 10.0..=2640.0;

/// The parts in a DXF or SVG file, and how they were read.
#[derive(Clone, Debug)]
pub struct Drawing {
    parts: Vec<Preform>,
    warnings: Vec<String>,
    unit: DrawingUnit,
    sha256: String,
    pub(crate) options: ImportOptions,
    /// Where each part's origin lies in the drawing.
    pub(crate) origins: Vec<Point>,
    pub(crate) sketch: Sketch,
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

    /// Reads DXF (text or binary), SVG or SVGZ. Nothing that the drawing refers to is opened.
    ///
    /// # Errors
    /// A drawing that has no sound outline is refused rather than guessed at; see [`ErrorKind`].
    pub fn from_bytes(bytes: &[u8], options: &ImportOptions) -> Result<Self, Error> {
        options.validate()?;
        let (format, content) = format::recognise(bytes, limits::FILE_BYTES)?;
        let curves = match format {
            Format::Dxf => dxf::read(&content, options, dxf::Scope::Drawing)?,
            Format::Svg => svg::read(&content, options)?,
        };
        let unit = curves.unit.clone();
        let assemble::Assembly { parts, origins, notes, sketch } = assemble::assemble(curves, options)?;
        let mut warnings: Vec<String> = unit.warning().into_iter().collect();
        warnings.extend(parts.first().and_then(|largest| size_warning(largest, &unit)));
        warnings.extend(notes.into_warnings());
        let sha256 = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(Self { parts, warnings, unit, sha256, options: options.clone(), origins, sketch })
    }

    /// The parts, largest first. There is at least one.
    pub fn parts(&self) -> &[Preform] {
        &self.parts
    }

    /// The part of this number, counting from 1; with `None`, the only part.
    ///
    /// # Errors
    /// [`ErrorKind::SeveralParts`] or [`ErrorKind::NoSuchPart`], with a list of the parts.
    pub fn part(&self, number: Option<usize>) -> Result<&Preform, Error> {
        const LISTED: usize = 12;
        let count = self.parts.len();
        if let Some(part) = number.or((count == 1).then_some(1)).and_then(|n| self.parts.get(n.checked_sub(1)?)) {
            return Ok(part);
        }
        let describe = |(i, part): (usize, &Preform)| {
            format!("part {} is {:.1} x {:.1} mm", i + 1, part.width_mm(), part.height_mm())
        };
        let mut list: Vec<String> = self.parts.iter().take(LISTED).enumerate().map(describe).collect();
        list.extend((count > LISTED).then(|| format!("and {} more", count - LISTED)));
        let (kind, cause) = match number {
            None => (ErrorKind::SeveralParts, format!("the drawing has {count} outlines")),
            Some(number) => (ErrorKind::NoSuchPart, format!("the drawing has no part {number}")),
        };
        let remedy = "Choose one with --part N, nest each with --part all, or pick a layer with --layer.";
        Err(Error::new(kind, format!("{cause}: {}", list.join(", ")), remedy))
    }

    /// Every assumption, repair and omission, a line each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The unit of the drawing's coordinates, and where it came from.
    pub fn unit(&self) -> &DrawingUnit {
        &self.unit
    }

    /// The SHA-256 of the file, in hexadecimal.
    pub fn sha256(&self) -> &str {
        &self.sha256
    }
}

fn size_warning(part: &Preform, unit: &DrawingUnit) -> Option<String> {
    let (width, height) = (part.width_mm(), part.height_mm());
    (!PLAUSIBLE_MM.contains(&width.max(height))).then(|| {
        format!("{width:.1} x {height:.1} mm is an implausible size; if the unit is not {}, give --units", unit.name())
    })
}
