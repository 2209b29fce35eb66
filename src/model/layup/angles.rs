//! The layup as the rest of the library sees it.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::parser;
use crate::model::Remedy;
use crate::model::zone::zone_key;
use crate::{Error, ErrorKind, Preform, Zone};

/// The plies of a part, from the table upwards. Parse it from `0,45,-45,90` or `[0/±45/90]2s`. A ply such as `45@pad`
/// is partial: it covers only the part's [`Zone`] of that name.
///
/// Two layups are equal if their angles and zones are, however they were written.
///
/// ```
/// use preform_nest::Layup;
///
/// let layup: Layup = "0/[±45]@pad".parse()?;
/// assert_eq!(layup.angles_deg(), [0.0, 45.0, -45.0]);
/// assert!(layup.zones().eq([None, Some("pad"), Some("pad")]));
/// assert_eq!(layup, "0, 45@Pad, -45@PAD".parse()?);
/// # Ok::<(), preform_nest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Layup {
    text: String,
    angles_deg: Vec<f64>,
    /// In step with the angles.
    zones: Vec<Option<Arc<str>>>,
}

impl Layup {
    /// A layup with more plies is refused.
    pub const MOST_PLIES: usize = parser::MOST_PLIES;

    /// Counter-clockwise from the table's x axis. There is at least one.
    pub fn angles_deg(&self) -> &[f64] {
        &self.angles_deg
    }

    /// For each of [`Self::angles_deg`], the zone that the ply covers, as it was written; `None` for a full ply.
    pub fn zones(&self) -> impl ExactSizeIterator<Item = Option<&str>> {
        self.zones.iter().map(Option::as_deref)
    }

    /// Each spelling once.
    pub(crate) fn zone_names(&self) -> BTreeSet<&str> {
        self.zones().flatten().collect()
    }

    /// Full plies at these angles, of which there must be one at least.
    pub(crate) fn of_angles(angles_deg: Vec<f64>) -> Self {
        let written: Vec<String> = angles_deg.iter().map(f64::to_string).collect();
        Self { text: written.join("/"), zones: vec![None; angles_deg.len()], angles_deg }
    }

    /// The plies that `part` gets. It skips those of a zone that it lacks.
    pub(crate) fn plies_on<'p>(&self, part: &'p Preform) -> Vec<PartPly<'p>> {
        let mut plies = Vec::new();
        for (position, (&angle_deg, name)) in self.angles_deg.iter().zip(self.zones()).enumerate() {
            let zone = name.and_then(|name| part.zone(name));
            if name.is_none() || zone.is_some() {
                plies.push(PartPly { position, angle_deg, zone });
            }
        }
        plies
    }

    /// Refuses a layup that would leave `part` without any tape.
    pub(crate) fn require_ply_on(&self, part: &Preform) -> Result<(), Error> {
        if !self.plies_on(part).is_empty() {
            return Ok(());
        }
        let cause = "the part would get no tape, since all plies are partial and it has none of their zones";
        let remedy = Remedy::new("Add a full ply to the layup, or draw a zone on the part.").by(&["layup"]);
        Err(Error::new(ErrorKind::UnknownZone, cause, remedy))
    }
}

/// One ply of a layup, as it applies to one part.
#[derive(Clone, Copy)]
pub(crate) struct PartPly<'p> {
    /// In the layup, from 0.
    pub position: usize,
    pub angle_deg: f64,
    /// `None` for a full ply.
    pub zone: Option<&'p Zone>,
}

impl PartialEq for Layup {
    fn eq(&self, other: &Self) -> bool {
        let is_same_zone = |(own, others): (Option<&str>, Option<&str>)| own.map(zone_key) == others.map(zone_key);
        self.angles_deg == other.angles_deg && self.zones().zip(other.zones()).all(is_same_zone)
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
        let (angles_deg, zones) = parser::parse(text)?.into_iter().map(|ply| (ply.angle_deg, ply.zone)).unzip();
        Ok(Self { text: text.trim().into(), angles_deg, zones })
    }
}
