//! The jobs that go on from a layout DXF: exporting it again, and filling it.

use std::path::Path;
use std::time::Duration;

use super::deadline::Deadline;
use super::drawings::Drawings;
use super::input::Input;
use super::items::Items;
use super::outcome::{Outcome, View};
use super::run::Job;
use super::settings::Settings;
use super::tables::TableLayer;
use crate::model::names::quoted_list;
use crate::model::{Remedy, checksum};
use crate::nest::{Control, Filler, on_threads};
use crate::rework::{Amounts, NewItem, OpenTable};
use crate::{Error, ErrorKind, Item, KeepOut, Layup, NestOptions, Notice, NoticeKind, Rework, Verification};

/// Of the work that the effort gives to a whole table. Somebody waits for a fill, and reading the layout takes time too.
const SHARE_OF_WORK: f64 = 0.5;

impl Job<'_> {
    /// Makes all files of a layout DXF again, as after it was edited in CAD. The rules, the layups, the tape and the
    /// repeat are those that the file records, unless the settings give others.
    ///
    /// # Errors
    /// As [`Self::verify`] and [`TapePlan::new`](crate::TapePlan::new);
    /// [`IllegalLayout`](crate::ErrorKind::IllegalLayout) if the layout has a fault.
    pub fn export(&self, layout: &Input) -> Result<Outcome, Error> {
        let mut job = LayoutJob::open(self, layout)?;
        job.settle_layups(self.settings.overrules_layups())?;
        job.finish(Items::default())
    }

    /// As [`Self::export`], with as many more of the layout's own kinds as fit. Every part stays where it is. The setting
    /// `quantity` limits the new parts of each kind.
    ///
    /// # Errors
    /// As [`Self::export`].
    pub fn fill(&self, layout: &Input) -> Result<Outcome, Error> {
        let mut job = LayoutJob::open(self, layout)?;
        job.settle_layups(self.settings.overrules_layups())?;
        for item in &job.table.items {
            Item::new("", item.preform.clone(), 1).require_fit(job.table.layout.table())?;
        }
        let quantity = self.settings.fill_quantity();
        job.search(|table, filler| {
            table.fill_with_own(quantity, filler);
            Ok(())
        })?;
        job.finish(Items::default())
    }

    /// As [`Self::fill`], with as many parts of a drawing as fit, or with up to the quantities of an order whose rows name
    /// `drawings`. The content decides which of the two `more` is.
    ///
    /// The setting `layup` is for the new parts. Without one, they get the layup that the table's parts have.
    ///
    /// # Errors
    /// As [`Self::export`], and as [`Self::nest`] or [`Self::plan_order`] for reading `more`;
    /// [`OtherLayup`](crate::ErrorKind::OtherLayup) if none of the new parts may share the table.
    pub fn fill_with(&self, layout: &Input, more: &Input, drawings: Drawings) -> Result<Outcome, Error> {
        let mut job = LayoutJob::open(self, layout)?;
        // A layup that is given is for the new parts. The table's own get it only if they have none, or if it is `none`.
        let is_for_own_parts_too = self.settings.layup.is_none() || job.table.layups().is_none();
        job.settle_layups(self.settings.overrules_layups() && is_for_own_parts_too)?;
        let items = job.read_items(more, drawings).map_err(|error| error.about(more.name()))?;

        let is_order = items.origins.iter().any(|origin| origin.row.is_some());
        if is_order && self.settings.fill_quantity().is_some() {
            let remedy = Remedy::new("Leave the quantity out, or give a drawing.").by(&["quantity"]);
            return Err(Error::new(ErrorKind::InvalidSetting, "an order has quantities of its own", remedy));
        }
        let amounts = |item: &Item| {
            let quantity = if is_order { Some(item.quantity) } else { self.settings.fill_quantity() };
            Amounts { quantity, most_extras: item.most_extras(1) }
        };
        let given: Vec<NewItem<'_>> = items.items.iter().map(|item| NewItem { item, amounts: amounts(item) }).collect();
        let own_name = name_of_part_in(layout.name());
        job.search(|table, filler| table.fill_with(&given, &own_name, filler))?;
        job.finish(items)
    }
}

/// One layout on its way through a job.
struct LayoutJob<'a> {
    caller: Job<'a>,
    input: &'a Input,
    /// The caller's, with what the layout records.
    settings: Settings,
    deadline: Deadline<'a>,
    table: OpenTable,
    format: u32,
    records_layups: bool,
    search: Option<NestOptions>,
    stopped_early: bool,
}

impl<'a> LayoutJob<'a> {
    fn open(caller: &Job<'a>, input: &'a Input) -> Result<Self, Error> {
        let deadline = caller.deadline(Duration::ZERO);
        let options = caller.settings.read_back_options()?;
        let verification = Verification::of_bytes(input.bytes(), &options)?;
        let repeat = caller.settings.repeat_over(verification.repeat);
        let read = verification.read_back().map_err(|error| with_areas_named(error, &options.keep_out))?;
        let mut table = OpenTable::new(read, repeat.unwrap_or(1));
        let format = verification.contents.format;
        let records_layups = verification.contents.record.has_details();
        table.notices.splice(..0, verification.notices.iter().cloned());
        let are_rules_given = options.spacing_mm.is_some() && options.edge_margin_mm.is_some();
        let has_settings_line = format > 0;
        if !has_settings_line && !records_layups && !are_rules_given {
            table.notices.push(without_record());
        }
        if caller.settings.strict {
            Error::require_no_doubt("the layout is doubtful: ", &table.notices)?;
        }
        if repeat.is_none() {
            let cause = "the file does not record how often it is laid, so it is taken to be laid once";
            let remedy =
                Remedy::new("Otherwise give the repeat.").by(&["repeat"]).with_flags("Otherwise give --repeat.");
            table.notices.push(Notice::note(NoticeKind::NotRecorded, cause).with_remedy(remedy));
        }
        let rules = verification.table;
        let settings = Settings {
            table_diameter_mm: Some(rules.diameter_mm()),
            spacing_mm: Some(rules.spacing_mm()),
            edge_margin_mm: Some(rules.edge_margin_mm()),
            rotation: Some(rules.rotation()),
            sets: None,
            ..caller.settings.over_record(&verification.contents.record)
        };
        settings.validate()?;
        Ok(Self {
            caller: *caller,
            input,
            settings,
            deadline,
            table,
            format,
            records_layups,
            search: None,
            stopped_early: false,
        })
    }

    /// The parts of the layout get the layup of the settings if that `overrules` theirs, or if the file can record none.
    fn settle_layups(&mut self, overrules: bool) -> Result<(), Error> {
        if overrules || !self.records_layups {
            self.table.replace_layups(self.settings.layup.as_ref())?;
        }
        if !overrules && !self.records_layups && self.settings.layup.is_none() {
            let cause = "the file is of a format that records no layup, so there is no tape plan";
            let remedy =
                Remedy::new("Give the layup to get one.").by(&["layup"]).with_flags("Give --layup to get one.");
            self.table.notices.push(Notice::note(NoticeKind::NotRecorded, cause).with_remedy(remedy));
        }
        Ok(())
    }

    /// The parts of a drawing, or the rows of an order.
    fn read_items(&mut self, more: &Input, drawings: Drawings) -> Result<Items, Error> {
        let of_table: Option<Layup> = self.table.common_layup().cloned();
        let settings = Settings { layup: self.settings.layup.clone().or(of_table.clone()), ..self.settings.clone() };
        let job = Job { settings: &settings, ..self.caller };
        let read = job.inspect_unless_order(more).and_then(|drawing| match drawing {
            Some(drawing) => Items::of_chosen_parts(&drawing, settings.layup.as_ref()),
            None => job.read_order(more, drawings.with_default_layup(of_table.clone()), &self.deadline),
        });
        let items = read.map_err(|error| match (error.kind(), &self.settings.layup, &of_table) {
            (ErrorKind::UnknownZone, None, Some(layup)) => without_zone_of_table(layup),
            _ => error,
        })?;
        items.require_fit(self.table.layout.table(), &KeepOut::default(), Vec::new())?;
        let is_inherited = self.settings.layup.is_none() && items.origins.iter().all(|origin| origin.row.is_none());
        if let Some(layup) = of_table.filter(|_| is_inherited) {
            let cause = format!("the new parts get the layup of the table's parts, {layup}");
            self.table.notices.push(Notice::note(NoticeKind::NotRecorded, cause));
        }
        Ok(items)
    }

    fn search(
        &mut self,
        fill: impl FnOnce(&mut OpenTable, &Filler<'_>) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        let mut options = self.settings.search.clone();
        // An endless search for one kind would leave no time for the others.
        options.effort = options.effort.bounded();
        let control = Control::new(&self.deadline, None);
        let filler = Filler { options: &options, control: &control, share_of_work: SHARE_OF_WORK };
        let table = &mut self.table;
        let outcome = on_threads(&options, || fill(table, &filler));
        self.deadline.require_wanted("searching")?;
        self.stopped_early = control.has_stopped();
        self.search = Some(options);
        outcome
    }

    /// `items` are those that a fill was given.
    fn finish(self, mut items: Items) -> Result<Outcome, Error> {
        let layer = TableLayer::new(&self.settings, &self.deadline)?;
        let tables = vec![layer.lay(&self.table.layout, self.table.repeat, self.table.layups())?];
        items.notices.splice(..0, self.table.notices);
        items.notices.extend(layer.untimed(&tables));
        let rework = Rework {
            format: self.format,
            sha256: checksum::sha256(self.input.bytes()),
            items: self.table.items,
            search: self.search,
            stopped_early: self.stopped_early,
        };
        let job = Job { settings: &self.settings, ..self.caller };
        Ok(job.outcome(self.input.name(), items, tables, View::Rework(rework)))
    }
}

fn without_record() -> Notice {
    let cause = "the file has lost its record, so neither its rules nor any areas to keep out of are known";
    let remedy =
        Remedy::new("Give the spacing, the edge margin and the areas, or go back to the file as it was written.")
            .by(&["spacing", "edge-margin", "keep-out"])
            .with_flags("Give --clearance and any --keep-out, or go back to the file as it was written.");
    Notice::doubt(NoticeKind::NotRecorded, cause, remedy)
}

/// `given` may be from a nearby settings file or from a server, neither of which a check of the layout heeds by itself.
fn with_areas_named(refusal: Error, given: &KeepOut) -> Error {
    if given.sources().is_empty() {
        return refusal;
    }
    let names = quoted_list(given.sources().iter().map(|source| &source.name));
    let advice = Remedy::new(format!("It was also held to the areas of {names}, so give those to the check too."))
        .by(&["keep-out"])
        .with_flags(format!("It was also held to the areas of {names}, so give `verify` those with --keep-out."));
    refusal.with_advice(advice)
}

/// The new parts were to get the table's `layup`, and the user may not know that it names a zone.
fn without_zone_of_table(layup: &Layup) -> Error {
    let cause = format!("the new parts lack a zone of the table's layup, {layup}");
    let remedy = Remedy::new("Give them a layup of their own, and let layups mix.")
        .by(&["layup", "mix-layups"])
        .with_flags("Give them a layup of their own with --layup, and --mix-layups.");
    Error::new(ErrorKind::UnknownZone, cause, remedy)
}

/// `parts/plate.layout.dxf` holds the part `plate`.
fn name_of_part_in(layout: &str) -> String {
    let file_name = Path::new(layout).file_name().unwrap_or_default().to_string_lossy();
    let name = file_name.split('.').next().unwrap_or_default();
    if matches!(name, "" | "-") { "part".into() } else { name.into() }
}
