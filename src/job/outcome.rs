//! What a job gives, and its views: that of `nest`, that of `plan`, and that of `export` and `fill`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::files::{Format, OutputFile};
use super::items::{Items, Origin};
use super::tables::LaidTable;
use crate::export::{Binding, MachineFile, Outputs, Pages, ReworkReport};
use crate::layout_dxf::write_with;
use crate::model::checksum::Sha256Writer;
use crate::price::MachineTime;
use crate::{
    DxfOptions, Item, Nesting, Notice, Order, Plan, PlanReport, Report, Rework, TapePlan, TapeUse, write_tape_csv,
};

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
const LAST_TABLE: usize = 1;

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

    /// What the names of its files begin with, and so what each sheet calls its DXF. That is the end of the stem which
    /// [`Self::to_be_saved_as`] was given, or else it follows the input's name, as it does in the command.
    pub fn file_stem(&self) -> String {
        if let Some(stem) = &self.stem {
            // With a suffix, even a stem such as `.` is a file's name.
            let mut any_file = stem.clone().into_os_string();
            any_file.push(".x");
            return Path::new(&any_file).file_stem().unwrap_or_default().to_string_lossy().into();
        }
        let name = self.input.rsplit(['/', '\\']).next().unwrap_or_default();
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let stem = if stem.is_empty() || name == "-" { "part" } else { stem };
        match self.rework() {
            Some(rework) => rework.file_stem(stem.as_ref()).to_string_lossy().into(),
            None => stem.into(),
        }
    }

    /// In the order in which they should appear: the machine's files after those that describe them.
    pub fn files(&self) -> Vec<OutputFile> {
        let mut files = Vec::from_iter(self.pack_file());
        match &self.view {
            View::Nest(_) | View::Rework(_) => {
                for table in (0..self.tables.len()).rev() {
                    files.extend(self.files_of(table));
                }
            }
            View::Plan(_) => {
                files.push(OutputFile { ending: ".plan.json".into(), format: Format::Json, table: None });
                for &format in Format::ALL {
                    files.extend((0..self.tables.len()).filter_map(|table| self.file(table, format)));
                }
            }
        }
        files
    }

    /// The job pack; `None` unless the settings asked for it.
    pub fn pack_file(&self) -> Option<OutputFile> {
        let infix = match &self.view {
            View::Nest(view) => format!("{}.layout", view.part_infix),
            View::Plan(_) => ".plan".into(),
            View::Rework(_) => ".layout".into(),
        };
        self.has_pack.then(|| OutputFile { ending: format!("{infix}.pdf"), format: Format::Pdf, table: None })
    }

    fn files_of(&self, table: usize) -> Vec<OutputFile> {
        Format::ALL.iter().filter_map(|&format| self.file(table, format)).collect()
    }

    /// One file of one of [`Self::tables`]; `None` if there is no such table, or it has no such file.
    pub fn file(&self, table: usize, format: Format) -> Option<OutputFile> {
        let has_tape = self.tables.get(table)?.tape_use().is_some();
        if format == Format::Pdf || (format.is_about_tape() && !has_tape) {
            return None;
        }
        let infix = match &self.view {
            View::Nest(view) if table == LAST_TABLE => format!("{}.last", view.part_infix),
            View::Nest(view) => view.part_infix.clone(),
            View::Plan(_) => format!(".table{}", table + 1),
            View::Rework(_) => String::new(),
        };
        Some(OutputFile { ending: format!("{infix}.layout.{}", format.extension()), format, table: Some(table) })
    }

    /// Renders one of [`Self::files`].
    ///
    /// # Errors
    /// Those of `sink`, and [`io::ErrorKind::NotFound`] for a file that this outcome does not have.
    pub fn write(&self, file: &OutputFile, mut sink: impl Write) -> io::Result<()> {
        let index = match (file.table, file.format) {
            (Some(index), _) => index,
            (None, Format::Pdf) => return self.write_pack(sink),
            (None, _) => return writeln!(sink, "{}", self.to_json()),
        };
        let table = self.tables.get(index).ok_or(io::ErrorKind::NotFound)?;
        let tape_plan = || table.tape_plan().ok_or(io::ErrorKind::NotFound);
        let to_svg = |pages: Pages| self.machine_file(index).map(|dxf| pages.of_machine_file(&dxf).into_svg());
        let text = match file.format {
            Format::Dxf => return self.write_dxf(table, sink),
            Format::TapeCsv => return write_tape_csv(tape_plan()?.as_ref(), sink),
            Format::Pdf => None,
            Format::Json => self.table_json(index),
            Format::Svg => self.sheet(index, Binding::Loose).map(to_svg).transpose()?,
            Format::TapeSvg => self.tape_pages(index, tape_plan()?.as_ref()).map(to_svg).transpose()?,
        };
        writeln!(sink, "{}", text.ok_or(io::ErrorKind::NotFound)?)
    }

    fn write_dxf(&self, table: &LaidTable, sink: impl Write) -> io::Result<()> {
        write_with(table.layout(), table.production(), &self.dxf, sink)
    }

    /// The DXF is written once more for its checksum, so that no file has to be kept in memory.
    pub(super) fn machine_file(&self, table: usize) -> io::Result<MachineFile> {
        let file = self.file(table, Format::Dxf).ok_or(io::ErrorKind::NotFound)?;
        let mut checksum = Sha256Writer::default();
        self.write_dxf(&self.tables[table], &mut checksum)?;
        Ok(MachineFile { name: self.file_stem() + &file.ending, sha256: checksum.finish() })
    }

    fn table_json(&self, table: usize) -> Option<String> {
        match &self.view {
            View::Nest(view) => Some(self.report(view, table).to_json()),
            View::Plan(plan) => self.plan_report(plan, &self.files_of(table)).table_json(table),
            View::Rework(rework) => Some(self.rework_report(rework).to_json()),
        }
    }

    pub(super) fn sheet(&self, table: usize, binding: Binding) -> Option<Pages> {
        match &self.view {
            View::Nest(view) => Some(self.report(view, table).pages()),
            View::Plan(plan) => self.plan_report(plan, &[]).pages(table, binding),
            View::Rework(rework) => Some(self.rework_report(rework).pages()),
        }
    }

    fn tape_pages(&self, table: usize, tape: &TapePlan) -> Option<Pages> {
        match &self.view {
            View::Nest(view) => self.report(view, table).with_tape(tape, self.order_tape()).tape_pages(),
            View::Plan(plan) => self.plan_report(plan, &[]).with_tape(table, tape).tape_pages(table),
            View::Rework(rework) => Some(self.rework_report(rework).tape_pages(tape)),
        }
    }

    /// Without a quantity, a single part has no order.
    fn order_tape(&self) -> Option<TapeUse> {
        self.order().and(self.tape_use())
    }

    fn report<'a>(&'a self, view: &'a NestView, table: usize) -> Report<'a> {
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

    fn rework_report<'a>(&'a self, rework: &'a Rework) -> ReworkReport<'a> {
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
    fn plan_report<'a>(&'a self, plan: &'a Plan, listed: &[OutputFile]) -> PlanReport<'a> {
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

/// [`Settings::validate`](super::Settings::validate) refuses a job that asks for the pack.
#[cfg(not(feature = "pdf"))]
impl Outcome {
    pub(super) fn with_pack(self) -> Self {
        self
    }

    fn write_pack(&self, _: impl Write) -> io::Result<()> {
        Err(io::ErrorKind::NotFound.into())
    }
}
