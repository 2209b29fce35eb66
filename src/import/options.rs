use super::units::Unit;
use crate::Error;
use crate::model::error::require_within;
use crate::model::preform::DEFAULT_TOLERANCE_MM;

/// How to read a drawing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ImportOptions {
    /// The unit of the drawing's coordinates, whatever the file says. Default: as the file says.
    pub units: Option<Unit>,
    /// A factor applied after the unit. Default: 1.
    pub scale: f64,
    /// The layers to read, in any letter case. Default: empty, for all.
    pub layers: Vec<String>,
    /// The widest gap between two ends that is closed. Default: 0.1.
    pub gap_mm: f64,
    /// How far an approximation may stray from the drawn curve. Default: 0.05.
    pub tolerance_mm: f64,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self { units: None, scale: 1.0, layers: Vec::new(), gap_mm: 0.1, tolerance_mm: DEFAULT_TOLERANCE_MM }
    }
}

impl ImportOptions {
    /// Checks the options without reading anything.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidSetting`] for a value that is out of range or not a number.
    pub fn validate(&self) -> Result<(), Error> {
        require_within("the scale", self.scale, 1e-6..=1e6)?;
        require_within("the gap", self.gap_mm, 0.0..=100.0)?;
        require_within("the tolerance", self.tolerance_mm, 0.001..=10.0)
    }
}
