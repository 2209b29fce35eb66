//! From an order, or from the drawing of a kit, to the items to make.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::deadline::Deadline;
use super::drawings::Drawings;
use super::inspection::Inspection;
use super::settings::{Overrides, PartChoice, Settings};
use super::zones::{self, ZonesByDrawing};
use crate::export::ItemOrigin;
use crate::import::OrderFile;
use crate::model::Remedy;
use crate::model::error::RowError;
use crate::model::names::{quoted, quoted_list};
use crate::nest::Site;
use crate::{
    Drawing, Error, ErrorKind, Field, Item, KeepOut, Layup, Notice, NoticeKind, OrderRow, OrderSheet, PartInfo, Sets,
    Table,
};

/// The settings that an order has a column for.
const COLUMN_KEYS: [&str; 5] = ["units", "part", "size", "layer", "fibre-angle"];

/// Where an item comes from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Origin {
    /// The drawing's name, as the input or the order's row gives it.
    pub name: String,
    /// Its file, if it was read from one.
    pub path: Option<PathBuf>,
    /// What was read from it.
    pub drawing: Arc<Drawing>,
    /// Which of the drawing's parts the item is, counting from 1.
    pub part_number: usize,
    /// Whether the item is that part's mirror image.
    pub is_mirrored: bool,
    /// The order's row that asks for it, as a spreadsheet numbers it.
    pub row: Option<usize>,
    /// That row's cells in the columns that the product does not know.
    pub fields: Vec<Field>,
}

impl Origin {
    pub(super) fn for_report(&self) -> ItemOrigin<'_> {
        ItemOrigin {
            name: &self.name,
            drawing: &self.drawing,
            part_number: self.part_number,
            is_mirrored: self.is_mirrored,
            fields: &self.fields,
        }
    }
}

/// What a job is to make. `origins` has one entry for each of `items`.
#[derive(Clone, Debug, Default)]
pub(super) struct Items {
    pub items: Vec<Item>,
    pub origins: Vec<Origin>,
    /// About the order and the settings. Each drawing has its own.
    pub notices: Vec<Notice>,
    /// By the name of an order's drawing: the lines in which the record of its settings differs from the job's.
    pub own_settings: BTreeMap<String, Vec<String>>,
    /// `None` if they are of a drawing.
    pub order: Option<OrderFile>,
}

/// What is asked of one drawing.
struct Request<'a> {
    part_numbers: Vec<usize>,
    /// In a kit, a pattern's own quantities count.
    is_kit: bool,
    quantity: usize,
    layup: Option<&'a Layup>,
    row: Option<&'a OrderRow>,
}

impl Items {
    pub fn of_part(
        inspection: &Inspection,
        part_number: usize,
        quantity: usize,
        layup: Option<&Layup>,
    ) -> Result<Self, Error> {
        let part_numbers = vec![part_number];
        Self::of_drawing(inspection, &Request { part_numbers, is_kit: false, quantity, layup, row: None })
    }

    /// One set: all parts, unless the settings choose one, each as often as a pattern says.
    pub fn of_kit(inspection: &Inspection, layup: Option<&Layup>) -> Result<Self, Error> {
        let part_numbers = inspection.chosen_or_all_parts()?;
        Self::of_drawing(inspection, &Request { part_numbers, is_kit: true, quantity: 1, layup, row: None })
    }

    /// One of each part that the settings choose.
    pub fn of_chosen_parts(inspection: &Inspection, layup: Option<&Layup>) -> Result<Self, Error> {
        let part_numbers = inspection.chosen_parts()?;
        Self::of_drawing(inspection, &Request { part_numbers, is_kit: false, quantity: 1, layup, row: None })
    }

    /// Without the extras, and so without the items of which none is ordered.
    pub fn only_ordered(self) -> Self {
        let ordered = self.items.into_iter().zip(self.origins).filter(|(item, _)| item.quantity > 0);
        let (items, origins) = ordered.map(|(item, origin)| (Item { up_to: None, ..item }, origin)).unzip();
        Self { items, origins, ..self }
    }

    fn of_drawing(inspection: &Inspection, request: &Request<'_>) -> Result<Self, Error> {
        let mut items = Self::default();
        items.add(inspection, request)?;
        items.notices = zones::skipped(&items, |_| false);
        Ok(items)
    }

    fn add(&mut self, inspection: &Inspection, request: &Request<'_>) -> Result<(), Error> {
        let drawing = inspection.drawing.clone()?;
        let is_row_mirrored = request.row.is_some_and(|row| row.mirror);
        for (part, info) in drawing.parts().iter().zip(drawing.part_infos()) {
            if request.part_numbers.binary_search(&info.number).is_err() {
                continue;
            }
            let as_drawn = if request.is_kit { info.quantity } else { 1 };
            let as_mirror_image = if request.is_kit { info.mirrored_quantity } else { 0 };
            let is_one_of_several = request.part_numbers.len() > 1 || as_mirror_image > 0;
            for (per_set, is_mirrored) in [(as_drawn, is_row_mirrored), (as_mirror_image, !is_row_mirrored)] {
                if per_set == 0 {
                    continue;
                }
                let own_name = part_name(&inspection.input, &drawing, info, is_mirrored);
                let name = match request.row.and_then(|row| row.name.as_ref()) {
                    Some(given) if is_one_of_several => format!("{given}: {own_name}"),
                    Some(given) => given.clone(),
                    None => own_name,
                };
                if let Some(layup) = request.layup {
                    layup.require_ply_on(part).map_err(|error| error.with_detail(&quoted(&name)))?;
                }
                let preform = if is_mirrored { part.mirrored() } else { part.clone() };
                let item = Item::new(name, preform, per_set.saturating_mul(request.quantity));
                let up_to = request.row.and_then(|row| row.up_to).map(|most| per_set.saturating_mul(most));
                self.items.push(Item { up_to, layup: request.layup.cloned(), ..item });
                self.origins.push(Origin {
                    name: inspection.input.clone(),
                    path: inspection.path.clone(),
                    drawing: Arc::clone(&drawing),
                    part_number: info.number,
                    is_mirrored,
                    row: request.row.map(|row| row.row),
                    fields: request.row.map(|row| row.fields.clone()).unwrap_or_default(),
                });
            }
        }
        Ok(())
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

    /// A search names only the first item that does not fit, and knows nothing of rows. This gives all such rows in
    /// place of its `error`, if there are any.
    pub fn with_rows(&self, error: Error, table: &Table, keep_out: &KeepOut) -> Error {
        self.require_fit(table, keep_out, Vec::new()).err().unwrap_or(error)
    }

    /// Refuses items that cannot be nested on `table`: those of an order all together with `row_errors`, which
    /// were found before, and of a kit the first.
    pub fn require_fit(&self, table: &Table, keep_out: &KeepOut, mut row_errors: Vec<RowError>) -> Result<(), Error> {
        // Past the limit on items the planner refuses all, and should do so quickly.
        let checked = &self.items[..self.items.len().min(Item::MOST)];
        let site = Site::new(table, keep_out)?;
        let verdicts: Vec<Result<(), Error>> = checked.par_iter().map(|item| item.require_fit_on(&site)).collect();
        for (origin, verdict) in self.origins.iter().zip(verdicts) {
            let Err(error) = verdict else { continue };
            let Some(row) = origin.row else { return Err(error) };
            if row_errors.iter().all(|known| known.row != row) {
                row_errors.push(row_error(row, error.about(&origin.name)));
            }
        }
        if row_errors.is_empty() { Ok(()) } else { Err(Error::of_rows(row_errors)) }
    }
}

/// What to call a part where the order gives no name.
fn part_name(input: &str, drawing: &Drawing, info: &PartInfo, is_mirrored: bool) -> String {
    let stem = Path::new(input).file_stem().filter(|stem| *stem != "-").unwrap_or("part".as_ref()).to_string_lossy();
    let name = match &info.name {
        Some(piece) if drawing.sizes().len() > 1 => format!("{piece} {}", info.size.as_deref().unwrap_or_default()),
        Some(piece) => piece.clone(),
        None if drawing.part_count() > 1 => format!("{stem} {}", info.number),
        None => stem.into_owned(),
    };
    if is_mirrored { name + " mirrored" } else { name }
}

pub(super) fn row_error(row: usize, mut error: Error) -> RowError {
    let columns = error.settings().iter().filter(|key| COLUMN_KEYS.contains(key));
    let columns: Vec<String> = columns.map(|key| format!("`{key}`")).collect();
    if !columns.is_empty() {
        let advice = Remedy::new(format!("For one row, use the column {}.", columns.join(" or ")));
        error = error.with_advice(advice.with_flags("For one row, use the column of the flag's name."));
    }
    RowError { row, error }
}

/// A refused order has no notices. So where a wrong `guess` of its code page may be why a drawing is missing, the
/// error itself names the guess.
fn with_encoding_advice(error: Error, row: &OrderRow, guess: Option<&Notice>) -> Error {
    match guess {
        Some(guess) if error.kind() == ErrorKind::Unreadable && !row.drawing.is_ascii() => {
            error.with_detail(&guess.cause).with_advice(Remedy::new(&guess.remedy))
        }
        _ => error,
    }
}

/// Reads the drawings of an order, row by row.
pub(super) struct OrderReader<'a> {
    settings: &'a Settings,
    drawings: Drawings,
    /// By the drawing's name and the options that it was read with, since many rows may name the same.
    read: HashMap<String, Inspection>,
    zones_by_drawing: ZonesByDrawing,
    /// In all drawings that were read.
    edges: usize,
    items: Items,
}

impl<'a> OrderReader<'a> {
    pub fn new(settings: &'a Settings, drawings: Drawings) -> Self {
        Self {
            settings,
            drawings,
            read: HashMap::new(),
            zones_by_drawing: ZonesByDrawing::default(),
            edges: 0,
            items: Items::default(),
        }
    }

    /// Goes on after a row with a fault, so that all faults are reported together.
    pub fn read(mut self, sheet: OrderSheet, deadline: &Deadline<'_>, most_edges: usize) -> Result<Items, Error> {
        let mut row_errors = sheet.row_errors;
        let guess = sheet.notices.iter().find(|notice| notice.kind == NoticeKind::AssumedEncoding).cloned();
        self.items.notices = sheet.notices;
        self.zones_by_drawing = ZonesByDrawing::of(&sheet.rows);
        for row in &sheet.rows {
            deadline.require_wanted("reading its drawings")?;
            if self.edges > most_edges {
                let cause = format!("the order's drawings are over the limit of {most_edges} lines and arcs");
                return Err(Error::new(ErrorKind::LimitExceeded, cause, "Split the order."));
            }
            if let Err(error) = self.add_row(row) {
                row_errors.push(row_error(row.row, with_encoding_advice(error, row, guess.as_ref())));
            }
            if self.items.items.len() > Item::MOST {
                break;
            }
        }
        let rows_with_layups: HashSet<usize> =
            sheet.rows.iter().filter(|row| row.layup.is_some()).map(|row| row.row).collect();
        let has_own_layup = |origin: &Origin| origin.row.is_some_and(|row| rows_with_layups.contains(&row));
        // A drawing that could not be read may be the one that has a zone.
        if row_errors.is_empty() {
            row_errors = zones::unknown_in_order(&self.items, has_own_layup)?;
        }
        if !row_errors.is_empty() {
            self.items.require_fit(&self.settings.table()?, &self.settings.read_keep_out()?, row_errors)?;
        }
        self.items.notices.extend(self.drawings.notices());
        self.items.notices.extend(unused_sections(self.settings, &sheet.rows));
        self.items.tell_mirrored_apart();
        let skipped = zones::skipped(&self.items, has_own_layup);
        self.items.notices.extend(skipped);
        Ok(self.items)
    }

    fn add_row(&mut self, row: &OrderRow) -> Result<(), Error> {
        let columns = columns_of(row)?;
        let first = self.items.items.len();
        self.add_drawing(row, &columns).map_err(|error| error.about(&row.drawing))?;
        let sets = match self.settings.sets {
            Some(Sets::Count(sets)) => sets.get(),
            Some(Sets::Max) | None => 1,
        };
        if self.items.items[first..].iter().any(|item| item.quantity.saturating_mul(sets) > Item::MOST_PARTS) {
            let cause = format!("the quantity times the sets is over the limit of {} parts", Item::MOST_PARTS);
            return Err(Error::new(ErrorKind::LimitExceeded, cause, "Split the order."));
        }
        Ok(())
    }

    fn add_drawing(&mut self, row: &OrderRow, columns: &Overrides) -> Result<(), Error> {
        let mut settings = self.drawings.own_settings(&row.drawing)?.unwrap_or_else(|| self.settings.clone());
        if let Some(section) = self.settings.of_drawings.get(&row.drawing) {
            section.apply_to(&mut settings);
        }
        self.note_own_settings(&row.drawing, &settings);
        settings.layup = settings.layup.or_else(|| self.drawings.default_layup.clone());
        columns.apply_to(&mut settings);
        for notice in std::mem::take(&mut settings.notices) {
            if !self.items.notices.contains(&notice) && !self.settings.notices.contains(&notice) {
                self.items.notices.push(notice);
            }
        }
        settings.import.zones.extend(self.zones_by_drawing.named_for(&row.drawing));
        // Another row's drawing may have a zone that this one lacks.
        let inspection = Inspection { required_zones: Vec::new(), ..self.inspect(&row.drawing, &settings)? };
        let layup = row.layup.as_ref().or(settings.layup.as_ref()).filter(|_| !row.has_no_layup);
        let request = Request {
            part_numbers: inspection.chosen_parts()?,
            is_kit: settings.part == Some(PartChoice::All),
            quantity: row.quantity,
            layup,
            row: Some(row),
        };
        if let Some(layup) = layup {
            self.settings.tape.require_usable(&self.settings.table()?, layup)?;
        }
        self.items.add(&inspection, &request)
    }

    fn note_own_settings(&mut self, drawing: &str, settings: &Settings) {
        let of_job = self.settings.record();
        let own: Vec<String> = settings.record().into_iter().filter(|line| !of_job.contains(line)).collect();
        if !own.is_empty() {
            self.items.own_settings.insert(drawing.into(), own);
        }
    }

    fn inspect(&mut self, name: &str, settings: &Settings) -> Result<Inspection, Error> {
        let key = format!("{name:?} {:?}", settings.import_options());
        if let Some(known) = self.read.get(&key) {
            return known.for_settings(settings);
        }
        let inspection = Inspection::new(&self.drawings.open(name)?, settings);
        self.edges += inspection.drawing.as_deref().map_or(0, Drawing::edge_count);
        self.read.insert(key, inspection.clone());
        Ok(inspection)
    }
}

/// A note if the settings file has sections for drawings that no row names.
fn unused_sections(settings: &Settings, rows: &[OrderRow]) -> Option<Notice> {
    let is_unused = |name: &&String| rows.iter().all(|row| row.drawing != **name);
    let unused: Vec<&String> = settings.of_drawings.keys().filter(is_unused).collect();
    if unused.is_empty() {
        return None;
    }
    let cause = format!("the settings for {} are not used, since no row has that drawing", quoted_list(unused));
    Some(Notice::note(NoticeKind::UnusedSetting, cause).with_remedy("Name each drawing exactly as its row does."))
}

/// The cells of a row that are settings for reading its drawing.
fn columns_of(row: &OrderRow) -> Result<Overrides, Error> {
    let mut pairs: Vec<(&str, &str)> = row.layers.iter().map(|layer| ("layer", layer.as_str())).collect();
    pairs.extend(row.part.as_deref().map(|part| ("part", part)));
    pairs.extend(row.size.as_deref().map(|size| ("size", size)));
    pairs.extend(row.units.map(|unit| ("units", unit.name())));
    pairs.extend(row.fibre_angle.as_deref().map(|angle| ("fibre-angle", angle)));
    Overrides::parse(pairs)
}
