//! From an order, or from the drawing of a kit, to the items to plan.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use preform_nest::{Drawing, Error, Item, Layup, Notice, OrderRow, OrderSheet, Sets};

use super::part::chosen_parts;
use super::shelf::Shelf;
use crate::failure::Failure;
use crate::settings::Settings;
use crate::settings::flags::{ImportFlags, PartChoice, part_choice};

/// Where an item comes from.
pub struct Origin {
    pub name: String,
    pub drawing: Arc<Drawing>,
    pub part_number: usize,
    pub is_mirrored: bool,
}

/// The two lists run in step.
#[derive(Default)]
pub struct Wanted {
    pub items: Vec<Item>,
    pub origins: Vec<Origin>,
    pub notices: Vec<Notice>,
    /// The files that were read, which must not be overwritten.
    pub files: Vec<PathBuf>,
}

/// What is asked of one drawing.
struct Request<'r> {
    file: &'r str,
    name: Option<&'r str>,
    quantity: usize,
    is_mirrored: bool,
    layup: Option<&'r Layup>,
}

impl Wanted {
    /// Every outline of the drawing, unless the settings choose one.
    pub fn of_kit(input: &str, drawing: Arc<Drawing>, settings: &Settings) -> Result<Self, Error> {
        let mut wanted = Self::default();
        let request = Request { file: input, name: None, quantity: 1, is_mirrored: false, layup: None };
        wanted.add(&request, &drawing, settings, Some(settings.part.as_ref().unwrap_or(&PartChoice::All)), true)?;
        Ok(wanted)
    }

    /// Reads every row's drawing, so that all faults are reported together.
    pub fn of_order(mut sheet: OrderSheet, shelf: &mut dyn Shelf, sets: Sets) -> Result<Self, Failure> {
        let mut wanted = Self { notices: sheet.notices.clone(), ..Self::default() };
        let mut drawings = HashMap::new();
        for row in &sheet.rows {
            let first = wanted.items.len();
            let mut outcome = wanted.add_row(row, shelf, &mut drawings);
            let sets = if let Sets::Count(sets) = sets { sets.get() } else { 1 };
            if wanted.items[first..].iter().any(|item| item.quantity.saturating_mul(sets) > Item::MOST_PARTS) {
                outcome = Err(format!("the quantity times the sets is over the limit of {} parts", Item::MOST_PARTS));
            }
            if let Err(fault) = outcome {
                let is_about_a_flag =
                    ["--units", "--part", "--size", "--layer"].iter().any(|flag| fault.contains(flag));
                let hint = if is_about_a_flag { " For one row, use the column of the flag's name." } else { "" };
                sheet.faults.push((row.row, fault + hint));
            }
            if wanted.items.len() > Item::MOST {
                break;
            }
        }
        wanted.tell_mirrored_apart();
        match sheet.require_sound() {
            Ok(()) => Ok(wanted),
            Err(error) => Err(Failure::Order { error, rows: sheet.faults }),
        }
    }

    /// Left and right may have been given one name.
    fn tell_mirrored_apart(&mut self) {
        let as_drawn = self.items.iter().zip(&self.origins).filter(|(_, origin)| !origin.is_mirrored);
        let taken: HashSet<String> = as_drawn.map(|(item, _)| item.name.clone()).collect();
        for (item, origin) in self.items.iter_mut().zip(&self.origins) {
            if origin.is_mirrored && taken.contains(&item.name) {
                item.name += " mirrored";
            }
        }
    }

    fn add_row(
        &mut self,
        row: &OrderRow,
        shelf: &mut dyn Shelf,
        drawings: &mut HashMap<String, Result<Arc<Drawing>, String>>,
    ) -> Result<(), String> {
        let about = |fault: &dyn std::fmt::Display| format!("{}: {fault}", row.drawing);

        let part = row
            .part
            .as_deref()
            .map(part_choice)
            .transpose()
            .map_err(|advice| format!("the part is not valid: {advice}"))?;
        let flags = ImportFlags {
            part,
            size: row.size.clone(),
            layer: row.layers.clone(),
            units: row.units,
            ..ImportFlags::default()
        };
        let (path, settings) = shelf.find(&row.drawing, flags).map_err(|fault| about(&fault))?;
        let read = || shelf.read(&path, &settings.import).map(Arc::new);
        let drawing = drawings
            .entry(format!("{path:?} {:?}", settings.import))
            .or_insert_with(read)
            .clone()
            .map_err(|error| about(&error))?;
        self.files.push(path);
        let request = Request {
            file: &row.drawing,
            name: row.name.as_deref(),
            quantity: row.quantity,
            is_mirrored: row.mirror,
            layup: row.layup.as_ref(),
        };
        let is_kit = settings.part == Some(PartChoice::All);
        self.add(&request, &drawing, &settings, settings.part.as_ref(), is_kit).map_err(|error| about(&error))
    }

    /// In a kit, a pattern's own quantities count.
    fn add(
        &mut self,
        request: &Request<'_>,
        drawing: &Arc<Drawing>,
        settings: &Settings,
        choice: Option<&PartChoice>,
        is_kit: bool,
    ) -> Result<(), Error> {
        let numbers = chosen_parts(drawing, choice, settings.is_strict)?;
        let stem = Path::new(request.file)
            .file_stem()
            .filter(|stem| *stem != "-")
            .unwrap_or("part".as_ref())
            .to_string_lossy();
        for (part, info) in drawing
            .parts()
            .iter()
            .zip(drawing.part_infos())
            .filter(|(_, info)| numbers.binary_search(&info.number).is_ok())
        {
            let own_name = match &info.name {
                Some(name) if drawing.sizes().len() > 1 => {
                    format!("{name} {}", info.size.as_deref().unwrap_or_default())
                }
                Some(name) => name.clone(),
                None if drawing.part_count() > 1 => format!("{stem} {}", info.number),
                None => stem.to_string(),
            };
            let counts = if is_kit { [info.quantity, info.mirrored_quantity] } else { [1, 0] };
            for (count, is_mirrored) in
                counts.into_iter().zip([request.is_mirrored, !request.is_mirrored]).filter(|(count, _)| *count > 0)
            {
                let suffix = if is_mirrored { " mirrored" } else { "" };
                let name = match request.name {
                    Some(name) if is_kit && (numbers.len() > 1 || counts[1] > 0) => {
                        format!("{name}: {own_name}{suffix}")
                    }
                    Some(name) => name.into(),
                    None => format!("{own_name}{suffix}"),
                };
                let mut item = Item::new(
                    name,
                    if is_mirrored { part.mirrored() } else { part.clone() },
                    count.saturating_mul(request.quantity),
                );
                item.layup = request.layup.or(settings.layup.as_ref()).cloned();
                if let Some(layup) = request.layup {
                    settings.tape.require_usable(&settings.table, layup)?;
                }
                // Past the limit the plan refuses all, and should do so quickly.
                if self.items.len() <= Item::MOST {
                    item.require_fit(&settings.table)?;
                }
                self.items.push(item);
                self.origins.push(Origin {
                    name: request.file.into(),
                    drawing: Arc::clone(drawing),
                    part_number: info.number,
                    is_mirrored,
                });
            }
        }
        Ok(())
    }
}
