//! Reads and nests the next drawings of a batch while the present one is written, to keep all cores busy.

use std::collections::HashMap;
use std::path::Path;
use std::sync::atomic::Ordering;

use preform_nest::{Drawing, Nesting, Observer};

use super::input::{file_of, read_drawing};
use crate::failure::Failure;
use crate::interrupt::interrupt_flag;
use crate::job;
use crate::settings::{Settings, Sources};

pub struct Prepared {
    pub settings: Settings,
    pub drawing: Drawing,
    /// By part number. A part that is missing is nested in its turn, which also reports any fault.
    pub nestings: HashMap<usize, Nesting>,
}

struct Interrupt;

impl Observer for Interrupt {
    fn should_stop(&self) -> bool {
        interrupt_flag().load(Ordering::Relaxed)
    }
}

pub fn read(path: &Path, sources: &Sources) -> Result<Prepared, Failure> {
    let settings = sources.resolve(file_of(path))?;
    Ok(Prepared { drawing: read_drawing(path, &settings.import)?, settings, nestings: HashMap::new() })
}

pub fn read_and_nest(path: &Path, sources: &Sources) -> Result<Prepared, Failure> {
    let Prepared { settings, drawing, mut nestings } = read(path, sources)?;
    if settings.may_share_cores() {
        for number in job::chosen_parts(&drawing, settings.part.as_ref(), settings.is_strict).unwrap_or_default() {
            nestings.extend(job::full_table(&drawing, number, &settings, &Interrupt).map(|nesting| (number, nesting)));
        }
    }
    Ok(Prepared { settings, drawing, nestings })
}
