//! One part of a drawing with its tape, and without a search.

use super::deadline::Deadline;
use super::inspection::Inspection;
use super::settings::{PartChoice, Settings};
use crate::export::laid_part_svg;
use crate::model::Remedy;
use crate::{Error, ErrorKind, Layout, Placement, Preform, Table, TapePlan};

/// See [`Job::laid_part_svg`](super::Job::laid_part_svg).
pub(super) fn picture(inspection: &Inspection, settings: &Settings, deadline: &Deadline<'_>) -> Result<String, Error> {
    let Some(layup) = &settings.layup else {
        let remedy = Remedy::new("Give a layup, such as 0,45,-45,90.").by(&["layup"]);
        return Err(Error::new(ErrorKind::InvalidSetting, "a part cannot be shown as laid without a layup", remedy));
    };
    let drawing = inspection.drawing()?;
    let numbers = inspection.parts_for(Some(inspection.part.as_ref().unwrap_or(&PartChoice::All)))?;
    let has_zone = |part: &Preform| layup.zones().flatten().any(|name| part.zone(name).is_some());
    let with_zone = numbers.iter().find(|&&number| drawing.part(Some(number)).is_ok_and(has_zone));
    let number = with_zone.or(numbers.first()).copied().unwrap_or(1);

    let layout = alone_in_the_middle(drawing.part(Some(number))?, settings)?;
    let before_ply = || deadline.require_wanted("laying its tape");
    let tape = TapePlan::mixed_interruptible(&layout, std::slice::from_ref(layup), &settings.tape, &before_ply)?;
    let which = (drawing.part_count() > 1).then(|| format!("part {number} of {}", drawing.part_count()));
    Ok(laid_part_svg(&inspection.input, which.as_deref(), &layout, &tape))
}

/// Whether the part fits is for a search to say, so the table grows until its tracks reach all of it.
fn alone_in_the_middle(part: &Preform, settings: &Settings) -> Result<Layout, Error> {
    let diameter = settings.table()?.diameter_mm().max(part.size().length() + 2.0 * settings.tape.width_mm);
    let table = Table::new(diameter, 0.0, 0.0).map_err(|_| {
        let remedy = Remedy::new("Check the drawing's unit.").by(&["units"]);
        Error::new(ErrorKind::DoesNotFit, "the part is larger than any table, so it cannot be shown as laid", remedy)
    })?;
    Layout::check(part, &table, vec![Placement::new(-part.size() / 2.0, false)])
}
