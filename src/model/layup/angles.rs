//! The layup as the rest of the library sees it.

use std::fmt;
use std::str::FromStr;

use super::parser;
use crate::Error;

/// The angle of each ply, from the table upwards. Parse it from `0,45,-45,90` or `[0/±45/90]2s`.
/// Two layups are equal if their angles are, however they were written.
#[derive(Clone, Debug)]
pub struct Layup {
    text: String,
    angles_deg: Vec<f64>,
}

impl Layup {
    /// A layup with more plies is refused.
    pub const MOST_PLIES: usize = parser::MOST_PLIES;

    /// Counter-clockwise from the table's x axis. There is at least one.
    pub fn angles_deg(&self) -> &[f64] {
        &self.angles_deg
    }
}

impl PartialEq for Layup {
    fn eq(&self, other: &Self) -> bool {
        self.angles_deg == other.angles_deg
    }
}

/// As it was written.
impl fmt::Display for Layup {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl FromStr for Layup {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let angles_deg = parser::parse(text)?;
        Ok(Self { text: text.trim().into(), angles_deg })
    }
}
