//! A drawing as a job has read it, and the parts that its settings choose.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::input::Input;
use super::settings::{PartChoice, Settings};
use crate::model::Remedy;
use crate::{Drawing, Error, ErrorKind, ImportOptions, inspection_json, inspection_svg};

/// What was read from a drawing, or why it was refused. Either way there is a picture.
///
/// Another job can go on from it, as after a person has chosen a part. That job's `part`, `strict` and `layup` then
/// count. Its import settings must be the same, and its layup must take the same layers for zones.
#[derive(Clone, Debug)]
pub struct Inspection {
    pub(super) input: String,
    pub(super) path: Option<PathBuf>,
    pub(super) drawing: Result<Arc<Drawing>, Error>,
    pub(super) read_with: ImportOptions,
    pub(super) part: Option<PartChoice>,
    pub(super) is_strict: bool,
    /// Those that the layup names. Some part must have each.
    pub(super) required_zones: Vec<String>,
    /// It counts towards the time limit of a search.
    pub(super) reading_time: Duration,
}

impl Inspection {
    pub(super) fn new(input: &Input, settings: &Settings) -> Self {
        let started = Instant::now();
        let drawing = Drawing::from_bytes(input.bytes(), &settings.import_options()).map(Arc::new);
        Self {
            input: input.name().into(),
            path: input.path.clone(),
            drawing,
            read_with: settings.import.clone(),
            part: settings.part.clone(),
            is_strict: settings.strict,
            required_zones: settings.zones_of_layup(),
            reading_time: started.elapsed(),
        }
    }

    /// The same reading, for a job whose `part`, `strict` and `layup` may differ from those of the job that read it.
    pub(super) fn for_settings(&self, settings: &Settings) -> Result<Self, Error> {
        let zones = settings.import_options().zones;
        let has_other_zones = self.drawing.as_ref().is_ok_and(|drawing| !drawing.reads_alike_with(&zones));
        if self.read_with != settings.import || has_other_zones {
            let cause = "the drawing was read with other import settings or zones than this job has";
            return Err(Error::new(ErrorKind::InvalidSetting, cause, "Inspect it again with this job."));
        }
        let required_zones = settings.zones_of_layup();
        Ok(Self { part: settings.part.clone(), is_strict: settings.strict, required_zones, ..self.clone() })
    }

    /// The drawing, whatever the settings `part` and `strict` would say of it.
    ///
    /// # Errors
    /// As [`Drawing::from_bytes`].
    pub fn drawing(&self) -> Result<&Drawing, Error> {
        self.drawing.as_deref().map_err(Error::clone)
    }

    /// The drawing, unless `part`, `strict` or the layup refuse it. Several parts are no fault while none is asked for.
    ///
    /// # Errors
    /// As [`Self::chosen_parts`].
    pub fn accepted(&self) -> Result<&Drawing, Error> {
        self.chosen_or_all_parts()?;
        self.drawing()
    }

    /// The numbers of the parts that the settings choose, counting from 1.
    ///
    /// # Errors
    /// As [`Drawing::from_bytes`] and [`Drawing::part`]. With `strict`, a doubt about any of the parts refuses all.
    /// [`ErrorKind::UnknownZone`] if the layup names a zone that no part has.
    pub fn chosen_parts(&self) -> Result<Vec<usize>, Error> {
        self.parts_for(self.part.as_ref())
    }

    /// Whether one set of it is more than a single part: no single part is chosen, and it has several or is a pattern
    /// that asks for several. A quote then counts sets.
    pub fn is_kit(&self) -> bool {
        let Ok(drawing) = &self.drawing else { return false };
        let is_one_chosen = self.part.as_ref().is_some_and(|choice| *choice != PartChoice::All);
        let is_one_as_drawn =
            matches!(drawing.part_infos(), [only] if only.quantity == 1 && only.mirrored_quantity == 0);
        !is_one_chosen && !is_one_as_drawn
    }

    pub(super) fn chosen_or_all_parts(&self) -> Result<Vec<usize>, Error> {
        self.parts_for(Some(self.part.as_ref().unwrap_or(&PartChoice::All)))
    }

    pub(super) fn parts_for(&self, choice: Option<&PartChoice>) -> Result<Vec<usize>, Error> {
        let drawing = self.drawing()?;
        // The figures of a mistyped zone are read as contours, which is then the reason for any other refusal.
        if let Some(name) = self.required_zones.iter().find(|name| !drawing.has_zone(name)) {
            return Err(drawing.unknown_zone(name));
        }
        let number = match choice {
            Some(PartChoice::Number(number)) => Some(*number),
            Some(PartChoice::Name(name)) => Some(drawing.number_of(name)?),
            Some(PartChoice::All) | None => None,
        };
        // A doubt is often why there are several parts, so it is the more useful refusal.
        if self.is_strict {
            drawing.require_no_doubt(number)?;
        }
        if choice == Some(&PartChoice::All) {
            return Ok((1..=drawing.part_count()).collect());
        }
        drawing.part(number)?;
        Ok(vec![number.unwrap_or(1)])
    }

    pub(super) fn only_part(&self) -> Result<usize, Error> {
        let numbers = self.chosen_parts()?;
        if let [only] = numbers[..] {
            return Ok(only);
        }
        let cause = format!("{} parts are chosen, and this takes one part at a time", numbers.len());
        let remedy = Remedy::new("Choose one by its number, or plan the drawing as a kit.")
            .by(&["part"])
            .with_flags("Choose it with --part N, or plan the drawing as a kit.");
        Err(Error::new(ErrorKind::InvalidSetting, cause, remedy))
    }

    /// What stands before `.layout` in the names of this part's files: `.part2` where each of several parts is
    /// nested, and otherwise nothing. It foretells the names before a search; an outcome's files have it already.
    pub fn file_infix(&self, part_number: usize) -> String {
        let has_several = self.drawing.as_ref().is_ok_and(|drawing| drawing.parts().len() > 1);
        if has_several && self.part == Some(PartChoice::All) { format!(".part{part_number}") } else { String::new() }
    }

    /// One JSON object on one line.
    ///
    /// # Errors
    /// As [`Self::accepted`].
    pub fn to_json(&self) -> Result<String, Error> {
        Ok(inspection_json(&self.input, self.accepted()?))
    }

    /// A picture of what was read and what was left out, with each doubt or fault marked.
    pub fn to_svg(&self) -> String {
        inspection_svg(&self.input, self.drawing.as_deref())
    }
}
