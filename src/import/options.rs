//! How to read a drawing.

use std::ops::RangeInclusive;

use super::units::Unit;
use crate::Error;
use crate::model::error::require_within;
use crate::model::preform::DEFAULT_TOLERANCE_MM;

/// From a drawing in nanometres to one in kilometres.
pub(crate) const SCALES: RangeInclusive<f64> = 1e-6..=1e6;
pub(crate) const FIBRE_ANGLES_DEG: RangeInclusive<f64> = -360.0..=360.0;

/// A wider gap is a missing edge, and no flaw to close.
pub(crate) const GAPS_MM: RangeInclusive<f64> = 0.0..=100.0;

/// Ends within a micrometre are one point, so nothing finer can be kept.
pub(crate) const TOLERANCES_MM: RangeInclusive<f64> = 0.001..=10.0;

/// How to read a drawing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// The unit of the drawing's coordinates, whatever the file says. Default: as the file says.
    pub units: Option<Unit>,
    /// A factor applied after the unit. Default: 1.
    pub scale: f64,
    /// The layers to read, whatever their name or linetype. Letter case does not matter, and `*` stands
    /// for any text. Default: empty, for all but annotation.
    pub layers: Vec<String>,
    /// The layers to leave out, even if `layers` has them; written likewise. Default: none.
    pub ignored_layers: Vec<String>,
    /// The layers that hold zones, besides those whose first word is ZONE. Letter case does not matter. A job adds
    /// those that its layup names. Default: none.
    pub zones: Vec<String>,
    /// The size to take from a graded pattern. Default: its sample size.
    pub size: Option<String>,
    /// The direction of the 0° fibre, counter-clockwise from the drawing's x axis. Parts are turned
    /// to bring it onto their own x axis. Default: a pattern's grain line, or else 0.
    pub fibre_angle_deg: Option<f64>,
    /// Whether the 0° fibre follows the drawing's rosette or grain arrow, unless `fibre_angle_deg` is given. A part
    /// without a clear mark is then refused. Default: no, and a mark that does not run along x is a doubt.
    pub follow_fibre_marks: bool,
    /// Whether a drawing is read although some of its parts are open or cross themselves. Those keep
    /// their numbers, and are refused only when asked for. Default: no.
    pub skip_faulty_parts: bool,
    /// The widest gap between two ends that is closed. Default: 0.1.
    pub gap_mm: f64,
    /// How far an approximation may stray from the drawn curve. Default: 0.05.
    pub tolerance_mm: f64,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self {
            units: None,
            scale: 1.0,
            layers: Vec::new(),
            ignored_layers: Vec::new(),
            zones: Vec::new(),
            size: None,
            fibre_angle_deg: None,
            follow_fibre_marks: false,
            skip_faulty_parts: false,
            gap_mm: 0.1,
            tolerance_mm: DEFAULT_TOLERANCE_MM,
        }
    }
}

impl ImportOptions {
    /// Checks the options without reading anything.
    ///
    /// # Errors
    /// [`InvalidSetting`](crate::ErrorKind::InvalidSetting) for a value that is out of range or not a number.
    pub fn validate(&self) -> Result<(), Error> {
        require_within("scale", "the scale", self.scale, SCALES)?;
        require_within("fibre-angle", "the fibre angle", self.fibre_angle_deg.unwrap_or(0.0), FIBRE_ANGLES_DEG)?;
        require_within("gap", "the gap", self.gap_mm, GAPS_MM)?;
        require_within("tolerance", "the tolerance", self.tolerance_mm, TOLERANCES_MM)
    }
}
