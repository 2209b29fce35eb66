//! The table, and the rules that every layout on it obeys.

use crate::model::Remedy;
use crate::model::error::require_within;
use crate::model::named::named_enum;
use crate::{Error, ErrorKind};

/// Far beyond any machine, and small enough for the search's single precision.
pub(crate) const LARGEST_MM: f64 = 100_000.0;

named_enum! {
    /// How a part may be turned. Any other turn would ruin its fibre direction.
    #[derive(Default)]
    Rotation, "a rotation" {
        /// As drawn, or turned by 180°.
        #[default]
        HalfTurn = "180",
        /// Only as drawn.
        None = "none",
    }
}

/// The round table and the rules for placing parts on it.
///
/// The default is 2640 mm across, with 44 mm between parts and 22 mm to the edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Table {
    diameter_mm: f64,
    spacing_mm: f64,
    edge_margin_mm: f64,
    rotation: Rotation,
}

impl Default for Table {
    fn default() -> Self {
        Self { diameter_mm: 2640.0, spacing_mm: 44.0, edge_margin_mm: 22.0, rotation: Rotation::HalfTurn }
    }
}

impl Table {
    /// A table on which parts may be turned by 180°.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidSetting`] for a length that is negative, not a number or over 100 m, a
    /// diameter under 1 mm, or a margin that leaves no room.
    pub fn new(diameter_mm: f64, spacing_mm: f64, edge_margin_mm: f64) -> Result<Self, Error> {
        require_within("table-diameter", "the table diameter", diameter_mm, 1.0..=LARGEST_MM)?;
        require_within("spacing", "the spacing", spacing_mm, 0.0..=LARGEST_MM)?;
        require_within("edge-margin", "the edge margin", edge_margin_mm, 0.0..=LARGEST_MM)?;
        if 2.0 * edge_margin_mm >= diameter_mm {
            let cause = format!("an edge margin of {edge_margin_mm} mm leaves no room on a {diameter_mm} mm table");
            let remedy = Remedy::new("Give all lengths in millimetres.").by(&["edge-margin", "table-diameter"]);
            return Err(Error::new(ErrorKind::InvalidSetting, cause, remedy));
        }
        Ok(Self { diameter_mm, spacing_mm, edge_margin_mm, rotation: Rotation::HalfTurn })
    }

    /// The same table with another rotation rule.
    #[must_use]
    pub fn with_rotation(self, rotation: Rotation) -> Self {
        Self { rotation, ..self }
    }

    /// The diameter of the table.
    pub fn diameter_mm(&self) -> f64 {
        self.diameter_mm
    }

    /// The least distance between two parts.
    pub fn spacing_mm(&self) -> f64 {
        self.spacing_mm
    }

    /// The least distance from a part to the edge.
    pub fn edge_margin_mm(&self) -> f64 {
        self.edge_margin_mm
    }

    /// How parts may be turned.
    pub fn rotation(&self) -> Rotation {
        self.rotation
    }

    pub(crate) fn radius(&self) -> f64 {
        self.diameter_mm / 2.0
    }

    pub(crate) fn usable_radius(&self) -> f64 {
        self.radius() - self.edge_margin_mm
    }
}
