//! Units of length, and how a drawing's own was arrived at.

use std::fmt;

use crate::model::Remedy;
use crate::model::named::named_enum;
use crate::{Notice, NoticeKind};

named_enum! {
    /// A unit that a drawing's coordinates can be declared to be in.
    Unit, "a unit" {
        /// Millimetres.
        Millimetre = "mm",
        /// Centimetres.
        Centimetre = "cm",
        /// Metres.
        Metre = "m",
        /// Inches.
        Inch = "in",
        /// Feet.
        Foot = "ft",
        /// Points, 72 to the inch.
        Point = "pt",
        /// Pixels, 96 to the inch.
        Pixel = "px",
    }
}

impl Unit {
    pub(super) fn millimetres(self) -> f64 {
        match self {
            Self::Millimetre => 1.0,
            Self::Centimetre => 10.0,
            Self::Metre => 1000.0,
            Self::Inch => 25.4,
            Self::Foot => 304.8,
            Self::Point => 25.4 / 72.0,
            Self::Pixel => 25.4 / 96.0,
        }
    }
}

/// The unit that a drawing was read in.
#[derive(Clone, Debug, PartialEq)]
pub struct DrawingUnit {
    name: String,
    source: String,
    millimetres: f64,
    assumed: bool,
}

/// The name, and the source in brackets.
impl fmt::Display for DrawingUnit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} ({})", self.name, self.source)
    }
}

impl DrawingUnit {
    pub(super) fn stated(name: &str, millimetres: f64, source: &str) -> Self {
        Self { name: name.into(), source: source.into(), millimetres, assumed: false }
    }

    pub(super) fn assumed(name: &str, millimetres: f64, reason: &str) -> Self {
        Self { assumed: true, ..Self::stated(name, millimetres, &format!("assumed: {reason}")) }
    }

    /// The file's unit as the options amend it.
    pub(super) fn amended(self, units: Option<Unit>, scale: f64) -> Self {
        let mut unit = units.map_or(self, |unit| Self::stated(unit.name(), unit.millimetres(), "set by --units"));
        if scale != 1.0 {
            unit.millimetres *= scale;
            unit.source = format!("{}, scaled by {}", unit.source, scale);
        }
        unit
    }

    /// A note if the unit is assumed.
    pub(super) fn notice(&self) -> Option<Notice> {
        let remedy =
            Remedy::new("Give the unit if that is wrong.").by(&["units"]).with_flags("Give --units if that is wrong.");
        let cause = format!("unit {} {}", self.name, self.source);
        self.assumed.then(|| Notice::note(NoticeKind::AssumedUnit, cause).with_remedy(remedy))
    }

    /// Such as `mm`, `in` or `px at 96 dpi`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where the unit came from, in words.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The length of one drawing unit, the scale included.
    pub fn millimetres(&self) -> f64 {
        self.millimetres
    }

    /// Whether neither the file nor the options stated the unit.
    pub fn is_assumed(&self) -> bool {
        self.assumed
    }
}
