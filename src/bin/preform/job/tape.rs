//! The tape plan of a job's table.

use preform_nest::{Error, Layout, Layup, TapePlan};

use crate::settings::Settings;

/// `None` without a layup. Under `--strict`, a doubt refuses it.
pub fn tape_plan(layout: &Layout, layup: Option<&Layup>, settings: &Settings) -> Result<Option<TapePlan>, Error> {
    let Some(layup) = layup else { return Ok(None) };
    let plan = TapePlan::new(layout, layup, &settings.tape)?;
    if settings.is_strict {
        plan.require_no_doubt()?;
    }
    Ok(Some(plan))
}
