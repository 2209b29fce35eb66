//! The steps of a job, in order: reading, search and tape.

use std::io::Read;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::cache::{Cache, CacheHit, FullTable};
use super::comparison::{Comparison, Trial};
use super::deadline::Deadline;
use super::division::{Divider, Division};
use super::drawings::Drawings;
use super::input::Input;
use super::inspection::Inspection;
use super::items::Items;
use super::laid_part::LaidPart;
use super::outcome::{NestView, Outcome, View};
use super::settings::{PartChoice, Settings};
use super::tables::{LaidTable, TableLayer};
use crate::model::Remedy;
use crate::{
    Drawing, Error, NestOptions, Nesting, Notice, NoticeKind, Observer, Preform, Strategy, Verification, nest,
    nest_observed, plan_observed,
};

/// Settings, and who follows the work. It does nothing until one of its methods is given an input, and can be
/// used for any number of them. The [module](crate::job) has examples.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub(super) settings: &'a Settings,
    pub(super) observer: Option<&'a dyn Observer>,
    pub(super) cache: Option<&'a Cache>,
    pub(super) most_edges: usize,
    pub(super) most_unpacked_bytes: usize,
}

impl<'a> Job<'a> {
    /// A job that nobody follows.
    pub fn new(settings: &'a Settings) -> Self {
        Self { settings, observer: None, cache: None, most_edges: usize::MAX, most_unpacked_bytes: Drawing::MOST_BYTES }
    }

    /// `observer` sees the progress, and can end the search or abandon the whole job.
    #[must_use]
    pub fn observed_by(self, observer: &'a dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// [`Self::nest`] then looks in `cache` before it reads and searches, and leaves its search there.
    #[must_use]
    pub fn with_cache(self, cache: &'a Cache) -> Self {
        Self { cache: Some(cache), ..self }
    }

    /// Refuses an order once its drawings together have more lines and arcs than this. Each takes about 100 bytes.
    #[must_use]
    pub fn with_edge_limit(self, most_edges: usize) -> Self {
        Self { most_edges, ..self }
    }

    /// Refuses a ZIP whose files together have more bytes than this. Default: [`Drawing::MOST_BYTES`].
    #[must_use]
    pub fn with_archive_limit(self, most_unpacked_bytes: usize) -> Self {
        Self { most_unpacked_bytes, ..self }
    }

    pub(super) fn deadline(&self, spent: Duration) -> Deadline<'a> {
        Deadline::new(self.observer.unwrap_or(&()), self.settings.search.time_limit, spent)
    }

    /// Reads a drawing.
    pub fn inspect(&self, drawing: &Input) -> Inspection {
        Inspection::new(drawing, self.settings)
    }

    /// Lays the tape of one part, for a picture of how it will look. That needs no search. Unless the settings choose a
    /// part, it takes the largest that has a zone of the layup.
    ///
    /// # Errors
    /// As [`Inspection::accepted`] and [`TapePlan::new`](crate::TapePlan::new);
    /// [`InvalidSetting`](crate::ErrorKind::InvalidSetting) without a layup.
    pub fn lay_part(&self, drawing: &Inspection) -> Result<LaidPart, Error> {
        self.settings.validate()?;
        LaidPart::new(&drawing.for_settings(self.settings)?, self.settings, &self.deadline(drawing.reading_time))
    }

    /// Checks a layout DXF by the rules of the settings, and where they are open by those that it records.
    ///
    /// # Errors
    /// As [`Verification::of_file`] and [`Settings::read_keep_out`].
    pub fn verify(&self, layout: impl Read) -> Result<Verification, Error> {
        Verification::of_reader(layout, &self.settings.verify_options()?)
    }

    /// Nests one part of a drawing: one full table, or as many tables as the quantity takes.
    ///
    /// # Errors
    /// As [`Inspection::chosen_parts`], [`nest`](fn@crate::nest) and [`TapePlan::new`](crate::TapePlan::new). To nest
    /// each of several parts, use [`Self::nest_part`].
    pub fn nest(&self, drawing: &Input) -> Result<Outcome, Error> {
        if let Some(outcome) = self.nest_from_cache(drawing) {
            return outcome;
        }
        let full = self.search_and_keep(&self.inspect(drawing))?;
        self.divide_into_tables(&full.inspection, &full)
    }

    /// What [`Self::nest`] gives, if the cache has its search. That takes milliseconds.
    pub fn nest_from_cache(&self, drawing: &Input) -> Option<Result<Outcome, Error>> {
        let CacheHit { inspection, full } = self.cache?.find(drawing, self.settings)?;
        let outcome = inspection.only_part().and_then(|_| self.divide_into_tables(&inspection, &full));
        Some(outcome.map(|outcome| Outcome { is_from_cache: true, ..outcome }))
    }

    /// Nests one of [`Inspection::chosen_parts`]. Each part has the whole time limit, less that of reading.
    ///
    /// # Errors
    /// As [`Self::nest`].
    pub fn nest_part(&self, drawing: &Inspection, part_number: usize) -> Result<Outcome, Error> {
        let drawing = drawing.for_settings(self.settings)?;
        self.divide_into_tables(&drawing, &self.search(&drawing, part_number)?)
    }

    /// Nests the only part that is chosen, and leaves the search in the cache.
    pub(super) fn search_and_keep(&self, inspection: &Inspection) -> Result<Arc<FullTable>, Error> {
        let full = Arc::new(self.search(inspection, inspection.only_part()?)?);
        if let Some(cache) = self.cache {
            cache.keep(&full, self.settings);
        }
        Ok(full)
    }

    fn search(&self, inspection: &Inspection, part_number: usize) -> Result<FullTable, Error> {
        self.settings.validate()?;
        inspection.parts_for(Some(&PartChoice::Number(part_number)))?;
        let part = inspection.drawing()?.part(Some(part_number))?;
        let nesting = self.search_with(part, &self.search_options()?, &self.deadline(inspection.reading_time))?;
        Ok(FullTable { inspection: inspection.clone(), part_number, nesting })
    }

    /// With the areas to keep out of read.
    pub(super) fn search_options(&self) -> Result<NestOptions, Error> {
        self.settings.search_on(&self.settings.table()?)
    }

    pub(super) fn search_with(
        &self,
        part: &Preform,
        options: &NestOptions,
        deadline: &Deadline<'_>,
    ) -> Result<Nesting, Error> {
        let table = self.settings.table()?;
        if self.observer.is_none() && options.time_limit.is_none() {
            // This refuses a search that nothing would end.
            return nest(part, &table, options);
        }
        let nesting = nest_observed(part, &table, options, deadline);
        deadline.require_wanted("searching")?;
        nesting
    }

    fn divide_into_tables(&self, inspection: &Inspection, full: &FullTable) -> Result<Outcome, Error> {
        let Settings { quantity, layup, .. } = self.settings;
        let deadline = self.deadline(inspection.reading_time);
        let layer = TableLayer::new(self.settings, &deadline)?;
        let division = Divider::new(&full.nesting, &[*quantity], layup.as_ref(), &layer)?.divide(*quantity);

        let parts = quantity.map_or(full.nesting.layout().count(), usize::from);
        let mut items = Items::of_part(inspection, full.part_number, parts, layup.as_ref())?;
        items.notices.extend(layer.untimed(&division.tables));
        items.notices.extend(self.settings.sets.map(|_| unused_sets()));
        Ok(self.outcome_of_part(&inspection.input, items, division, inspection.file_infix(full.part_number)))
    }

    /// Runs every strategy on one part. Each has the whole time limit, less that of reading.
    ///
    /// # Errors
    /// As [`Self::nest`].
    pub fn compare(&self, drawing: &Inspection) -> Result<Comparison, Error> {
        let drawing = &drawing.for_settings(self.settings)?;
        let part = drawing.drawing()?.part(Some(drawing.only_part()?))?;
        let search = self.search_options()?;
        let mut trials = Vec::new();
        for &strategy in Strategy::ALL {
            let started = Instant::now();
            let options = NestOptions { strategy, ..search.clone() };
            let nesting = self.search_with(part, &options, &self.deadline(drawing.reading_time))?;
            trials.push(Trial { nesting, time: started.elapsed() });
        }
        Ok(Comparison { input: drawing.input.clone(), drawing: drawing.drawing.clone()?, trials })
    }

    /// Plans an order or, if `input` is a drawing, a kit of its parts. The content decides which it is.
    ///
    /// # Errors
    /// As [`Self::plan_order`] or [`Self::plan_kit`].
    pub fn plan(&self, input: &Input, drawings: Drawings) -> Result<Outcome, Error> {
        match self.inspect_unless_order(input)? {
            Some(drawing) => self.plan_kit(&drawing),
            None => self.plan_order(input, drawings),
        }
    }

    /// Plans an order, whose rows name `drawings`. It may be CSV, a workbook, or a ZIP with one of those and its
    /// drawings.
    ///
    /// # Errors
    /// As [`OrderSheet::from_bytes`](crate::OrderSheet::from_bytes) and [`plan`](fn@crate::plan);
    /// [`InvalidOrder`](crate::ErrorKind::InvalidOrder) with every row that cannot be used.
    pub fn plan_order(&self, order: &Input, drawings: Drawings) -> Result<Outcome, Error> {
        self.settings.validate()?;
        let deadline = self.deadline(Duration::ZERO);
        let items = self.read_order(order, drawings, &deadline)?;
        self.plan_items(order.name(), items, &deadline)
    }

    /// Plans a drawing as a kit: all its parts, unless the settings choose one, each as often as a pattern says.
    ///
    /// # Errors
    /// As [`Inspection::chosen_parts`] and [`plan`](fn@crate::plan).
    pub fn plan_kit(&self, drawing: &Inspection) -> Result<Outcome, Error> {
        self.settings.validate()?;
        let drawing = &drawing.for_settings(self.settings)?;
        let items = Items::of_kit(drawing, self.settings.layup.as_ref())?;
        self.plan_items(&drawing.input, items, &self.deadline(drawing.reading_time))
    }

    pub(super) fn plan_items(&self, input: &str, mut items: Items, deadline: &Deadline<'_>) -> Result<Outcome, Error> {
        let table = self.settings.table()?;
        let sets = self.settings.sets.unwrap_or_default();
        let options = self.search_options()?;
        let plan = plan_observed(&items.items, sets, &table, &options, deadline);
        deadline.require_wanted("searching")?;
        let plan = plan.map_err(|error| items.with_rows(error, &table, &options.keep_out))?;
        let layer = TableLayer::new(self.settings, deadline)?;
        let mut tables = Vec::new();
        for (index, planned) in plan.layouts().iter().enumerate() {
            tables.push(layer.lay(planned.layout(), planned.repeat(), plan.layups_of(index))?);
        }
        items.notices.extend(layer.untimed(&tables));
        items.notices.extend(self.settings.quantity.map(unused_quantity));
        Ok(self.outcome(input, items, tables, View::Plan(plan)))
    }

    pub(super) fn outcome_of_part(&self, input: &str, items: Items, division: Division, part_infix: String) -> Outcome {
        let Division { order, nestings, tables } = division;
        self.outcome(input, items, tables, View::Nest(NestView { nestings, order, part_infix }))
    }

    pub(super) fn outcome(&self, input: &str, mut items: Items, tables: Vec<LaidTable>, view: View) -> Outcome {
        items.notices.extend_from_slice(&self.settings.notices);
        let outcome = Outcome {
            input: input.into(),
            items,
            tables,
            view,
            dxf: self.settings.dxf.clone(),
            has_pack: false,
            stem: None,
            is_from_cache: false,
        };
        if self.settings.pdf { outcome.with_pack() } else { outcome }
    }
}

fn unused_quantity(quantity: NonZeroUsize) -> Notice {
    let cause = format!("the quantity {quantity} is not used, since it is for nesting one part and this is a plan");
    let remedy = Remedy::new("Unset it; a plan counts in sets.")
        .by(&["quantity", "sets"])
        .with_flags("A plan counts in --sets.");
    Notice::note(NoticeKind::UnusedSetting, cause).with_remedy(remedy)
}

fn unused_sets() -> Notice {
    let cause = "the sets are not used, since they are for a plan and this nests one part";
    let remedy = Remedy::new("To make sets, plan the drawing as a kit.");
    Notice::note(NoticeKind::UnusedSetting, cause).with_remedy(remedy)
}
