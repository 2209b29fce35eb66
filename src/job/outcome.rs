//! What a job gives, and its views: that of `nest`, that of `plan`, and that of `export` and `fill`.

use std::path::PathBuf;

use super::files::OutputFile;
use super::items::{Items, Origin};
use super::tables::LaidTable;
use crate::export::{Outputs, ReworkReport};
use crate::price::MachineTime;
use crate::{DxfOptions, Item, Nesting, Notice, Order, Plan, PlanReport, Report, Rework, TapeUse};

/// The result of nesting, of planning or of going on from a layout: the items, the tables with their repeats and
/// their tape, and all notices. A single part is an order of one item. It lists its files, and renders each on demand.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(super) input: String,
    pub(super) items: Items,
    pub(super) tables: Vec<LaidTable>,
    pub(super) view: View,
    pub(super) dxf: DxfOptions,
    pub(super) has_pack: bool,
    /// What the paths under `outputs` begin with; `None` lists none.
    pub(super) stem: Option<PathBuf>,
    pub(super) is_from_cache: bool,
}

/// Which of the released forms the reports and the files' names take, with the facts that only that form has.
#[derive(Clone, Debug)]
pub(super) enum View {
    Nest(NestView),
    Plan(Plan),
    Rework(Rework),
}

#[derive(Clone, Debug)]
pub(super) struct NestView {
    /// One for each table: the main one, and perhaps a part-filled last one.
    pub nestings: Vec<Nesting>,
    pub order: Option<Order>,
    /// Such as `.part2`, or empty.
    pub part_infix: String,
}

/// Among the tables of a single part.
const MAIN_TABLE: usize = 0;
pub(super) const LAST_TABLE: usize = 1;

impl Outcome {
    /// The name of the drawing, the order or the layout DXF.
    pub fn input(&self) -> &str {
        &self.input
    }

    /// What is made. Their quantities are those of one set.
    ///
    /// After an export or a fill, these are only the items that the fill was given. [`Rework::items`] has all.
    pub fn items(&self) -> &[Item] {
        &self.items.items
    }

    /// Where each of [`Self::items`] comes from.
    pub fn origins(&self) -> &[Origin] {
        &self.items.origins
    }

    /// The distinct tables. There is at least one.
    pub fn tables(&self) -> &[LaidTable] {
        &self.tables
    }

    /// How many tables the machine lays, repeats included.
    pub fn tables_to_lay(&self) -> usize {
        self.tables.iter().map(LaidTable::repeat).sum()
    }

    /// For all tables that have a layup, each as often as it is laid.
    pub fn tape_use(&self) -> Option<TapeUse> {
        TapeUse::sum(self.tables.iter().filter_map(|table| Some((table.tape_use()?, table.repeat()))))
    }

    /// For all tables, each as often as it is laid; `None` unless each has a [`LaidTable::machine_time`].
    pub fn machine_time(&self) -> Option<MachineTime> {
        MachineTime::sum(self.tables.iter().map(|table| (table.machine_time(), table.repeat())))
    }

    /// For a single part: how its first table was found, with the upper bound.
    pub fn nesting(&self) -> Option<&Nesting> {
        match &self.view {
            View::Nest(view) => view.nestings.first(),
            View::Plan(_) | View::Rework(_) => None,
        }
    }

    /// For a single part with a quantity: how that divides into tables.
    pub fn order(&self) -> Option<Order> {
        match &self.view {
            View::Nest(view) => view.order,
            View::Plan(_) | View::Rework(_) => None,
        }
    }

    /// For an order or a kit: the plan, with its sets and its lower bound.
    pub fn plan(&self) -> Option<&Plan> {
        match &self.view {
            View::Plan(plan) => Some(plan),
            View::Nest(_) | View::Rework(_) => None,
        }
    }

    /// For an export or a fill: what was kept, what was added and what is left over.
    pub fn rework(&self) -> Option<&Rework> {
        match &self.view {
            View::Rework(rework) => Some(rework),
            View::Nest(_) | View::Plan(_) => None,
        }
    }

    /// Whether the search was taken from a [`Cache`](crate::job::Cache).
    pub fn is_from_cache(&self) -> bool {
        self.is_from_cache
    }

    /// Whether a search was ended from outside.
    pub(super) fn stopped_early(&self) -> bool {
        self.nesting().is_some_and(Nesting::stopped_early) || self.plan().is_some_and(Plan::stopped_early)
    }

    /// Every note and doubt: about the drawings, the order, the settings, the search and the tape.
    pub fn notices(&self) -> Vec<Notice> {
        match &self.view {
            View::Nest(view) => self.report(view, MAIN_TABLE).notices(),
            View::Plan(plan) => self.plan_report(plan, &[]).notices(),
            View::Rework(rework) => self.rework_report(rework).notices(),
        }
    }

    /// Those of [`Self::notices`] that the first item's drawing does not have itself, for whoever has shown those
    /// already.
    pub fn notices_after_reading(&self) -> Vec<Notice> {
        let of_drawing = self.items.origins.first().map_or(&[][..], |origin| origin.drawing.notices());
        let mut notices = self.notices();
        notices.retain(|notice| !of_drawing.contains(notice));
        notices
    }

    /// The JSON of the command that does the same, as one object on one line.
    pub fn to_json(&self) -> String {
        match &self.view {
            View::Nest(view) => self.report(view, MAIN_TABLE).to_json(),
            View::Plan(plan) => self.plan_report(plan, &self.files()).to_json(),
            View::Rework(rework) => self.rework_report(rework).to_json(),
        }
    }

    /// Says that the files will be saved under `stem`, so that the JSON lists their paths in `outputs`.
    #[must_use]
    pub fn to_be_saved_as(self, stem: impl Into<PathBuf>) -> Self {
        Self { stem: Some(stem.into()), ..self }
    }

    /// Without a quantity, a single part has no order.
    pub(super) fn order_tape(&self) -> Option<TapeUse> {
        self.order().and(self.tape_use())
    }

    pub(super) fn report<'a>(&'a self, view: &'a NestView, table: usize) -> Report<'a> {
        let origin = &self.items.origins[0];
        let mut report = Report::new(&self.input, &origin.drawing, &view.nestings[table])
            .with_part_number(origin.part_number)
            .with_notices(self.own_notices_on(table))
            .with_machine_time(self.tables[table].machine_time(), view.order.and(self.machine_time()));
        if let Some(totals) = self.tables[table].tape_totals() {
            report = report.with_tape_totals(totals, self.order_tape());
        }
        if let Some(order) = view.order {
            report = report.with_order(order);
        }
        let Some(stem) = &self.stem else { return report };
        for file in self.files().iter().rev() {
            if file.table.is_none_or(|own| own == table) {
                report = report.with_output(&file.format.key(), &file.path(stem));
            } else if file.table == Some(LAST_TABLE) {
                report = report.with_output(&format!("last_{}", file.format.key()), &file.path(stem));
            }
        }
        report
    }

    /// The main table's report speaks for the whole job, so it has a doubt about the last table's tape too, unless
    /// its own tape has the like.
    fn own_notices_on(&self, table: usize) -> Vec<Notice> {
        let mut notices = self.items.notices.clone();
        let tape_notices = |table: usize| {
            self.tables.get(table).and_then(LaidTable::tape_totals).map_or(&[][..], |totals| &totals.notices)
        };
        if table == MAIN_TABLE {
            let is_new = |doubt: &&Notice| tape_notices(MAIN_TABLE).iter().all(|known| known.kind != doubt.kind);
            let doubts = tape_notices(LAST_TABLE).iter().filter(|notice| notice.is_doubt()).filter(is_new);
            notices.extend(doubts.map(|doubt| doubt.about("the last table")));
        }
        notices
    }

    pub(super) fn rework_report<'a>(&'a self, rework: &'a Rework) -> ReworkReport<'a> {
        let table = &self.tables[MAIN_TABLE];
        let mut outputs = Outputs::default();
        if let Some(stem) = &self.stem {
            for file in self.files().iter().rev() {
                outputs.insert(&file.format.key(), &file.path(stem));
            }
        }
        ReworkReport {
            input: &self.input,
            rework,
            layout: table.layout(),
            repeat: table.repeat(),
            origins: self.items.origins.iter().map(Origin::for_report).collect(),
            own_notices: &self.items.notices,
            tape: table.tape_totals(),
            machine_time: table.machine_time(),
            outputs,
        }
    }

    /// `listed` are the files that the report needs for its `outputs`.
    pub(super) fn plan_report<'a>(&'a self, plan: &'a Plan, listed: &[OutputFile]) -> PlanReport<'a> {
        let mut report = PlanReport::new(&self.input, plan)
            .with_notices(&self.items.notices)
            .with_machine_times(self.tables.iter().map(LaidTable::machine_time).collect(), self.machine_time());
        for (item, origin) in self.items.origins.iter().enumerate() {
            report = report.with_item_origin(item, origin.for_report());
        }
        for (index, table) in self.tables.iter().enumerate() {
            if let Some(totals) = table.tape_totals() {
                report = report.with_tape_totals(index, totals);
            }
        }
        let Some(stem) = &self.stem else { return report };
        for file in listed.iter().rev() {
            report = report.with_output(file.table, &file.format.key(), &file.path(stem));
        }
        report
    }
}
