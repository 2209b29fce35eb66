//! One part of a drawing with its tape, and without a search.

use std::sync::Arc;

use super::deadline::Deadline;
use super::inspection::Inspection;
use super::items::Items;
use super::settings::Settings;
use crate::export::{inspection_json_with, laid_part_svg};
use crate::model::Remedy;
use crate::{Drawing, Error, ErrorKind, Layout, Notice, Placement, Preform, Table, TapePlan};

/// What [`Job::lay_part`](crate::job::Job::lay_part) gives: one part, laid alone in the middle of the table.
#[derive(Clone, Debug)]
pub struct LaidPart {
    input: String,
    drawing: Arc<Drawing>,
    part_number: usize,
    layout: Layout,
    tape: TapePlan,
    notices: Vec<Notice>,
}

impl LaidPart {
    pub(super) fn new(inspection: &Inspection, settings: &Settings, deadline: &Deadline<'_>) -> Result<Self, Error> {
        let layup = settings.layup.as_ref().ok_or_else(no_layup_to_lay)?;
        let drawing = inspection.drawing.clone()?;
        let numbers = inspection.chosen_or_all_parts()?;
        let has_zone = |part: &Preform| layup.zones().flatten().any(|name| part.zone(name).is_some());
        let with_zone = numbers.iter().find(|&&number| drawing.part(Some(number)).is_ok_and(has_zone));
        let part_number = with_zone.or(numbers.first()).copied().unwrap_or(1);
        let mut notices = Items::of_part(inspection, part_number, 1, Some(layup))?.notices;

        let layout = alone_in_the_middle(drawing.part(Some(part_number))?, settings)?;
        let before_ply = || deadline.require_wanted("laying its tape");
        let tape = TapePlan::mixed_interruptible(&layout, std::slice::from_ref(layup), &settings.tape, &before_ply)?;
        if settings.strict {
            tape.require_no_doubt()?;
        }
        // Their places are on a table that nobody sees.
        notices.extend(tape.notices().iter().map(|notice| Notice { at_mm: None, ..notice.clone() }));
        Ok(Self { input: inspection.input.clone(), drawing, part_number, layout, tape, notices })
    }

    /// About its layup and its tape. The drawing has its own.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// The JSON of [`Inspection::to_json`], with [`Self::notices`] after the drawing's.
    pub fn to_json(&self) -> String {
        inspection_json_with(&self.input, &self.drawing, &self.notices)
    }

    /// The part as it will look from above, with each cell shaded by the direction of its top ply. It shows no
    /// notices, since it is meant for a customer.
    pub fn to_svg(&self) -> String {
        let which = which_part(&self.drawing, self.part_number);
        laid_part_svg(&self.input, which.as_deref(), &self.layout, &self.tape)
    }
}

pub(super) fn no_layup_to_lay() -> Error {
    let remedy = Remedy::new("Give a layup, such as 0,45,-45,90.").by(&["layup"]);
    Error::new(ErrorKind::InvalidSetting, "a part cannot be laid without a layup", remedy)
}

/// Such as `part 2 of 3`; `None` for a drawing's only part.
pub(super) fn which_part(drawing: &Drawing, part_number: usize) -> Option<String> {
    let parts = drawing.part_count();
    (parts > 1).then(|| format!("part {part_number} of {parts}"))
}

/// Whether the part fits is for a search to say, so the table grows until its tracks reach all of it.
pub(super) fn alone_in_the_middle(part: &Preform, settings: &Settings) -> Result<Layout, Error> {
    let diameter = settings.table()?.diameter_mm().max(part.size().length() + 2.0 * settings.tape.width_mm);
    let table = Table::new(diameter, 0.0, 0.0).map_err(|_| {
        let remedy = Remedy::new("Check the drawing's unit.").by(&["units"]);
        Error::new(ErrorKind::DoesNotFit, "the part is larger than any table, so it cannot be shown as laid", remedy)
    })?;
    Layout::check(part, &table, vec![Placement::new(-part.size() / 2.0, false)])
}
