//! An order or a kit, from planning to the files that it gives.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use preform_nest::{
    Error, Observer, Plan, PlanReport, PlannedTable, TapePlan, plan_observed, write_dxf, write_tape_csv,
};

use super::names::with_suffix;
use super::order::Wanted;
use super::output::Format;
use super::tape::tape_plan;
use crate::settings::Settings;

pub struct PlanJob<'a> {
    input: &'a str,
    wanted: &'a Wanted,
    settings: &'a Settings,
    pub plan: Plan,
    /// By table.
    pub tapes: Vec<Option<TapePlan>>,
    /// In the order in which they should appear: the machine's files last.
    pub outputs: Vec<PlanOutput>,
}

pub struct PlanOutput {
    pub path: PathBuf,
    /// `None` for the plan's own JSON.
    pub table: Option<usize>,
    pub format: Format,
}

impl<'a> PlanJob<'a> {
    /// `stem` is what the files' paths begin with; `None` if none are written.
    pub fn run(
        input: &'a str,
        wanted: &'a Wanted,
        settings: &'a Settings,
        stem: Option<&Path>,
        observer: &dyn Observer,
    ) -> Result<Self, Error> {
        let plan = plan_observed(
            &wanted.items,
            settings.sets.unwrap_or_default(),
            &settings.table,
            &settings.search,
            observer,
        )?;
        let mut tapes = Vec::new();
        for layout in plan.layouts().iter().map(PlannedTable::layout) {
            tapes.push(tape_plan(layout, plan.items()[layout.kinds()[0].item].layup.as_ref(), settings)?);
        }
        let mut job = Self { input, wanted, settings, plan, tapes, outputs: Vec::new() };
        job.outputs = stem.map(|stem| job.outputs_at(stem)).unwrap_or_default();
        Ok(job)
    }

    /// Those that it would have under `stem`.
    pub fn outputs_at(&self, stem: &Path) -> Vec<PlanOutput> {
        let mut outputs = vec![PlanOutput { path: with_suffix(stem, ".plan.json"), table: None, format: Format::Json }];
        for format in Format::ALL {
            let tables = (0..self.tapes.len()).filter(|&table| self.tapes[table].is_some() || !format.needs_layup());
            outputs.extend(tables.map(|table| PlanOutput {
                path: Self::table_file(stem, table, format),
                table: Some(table),
                format,
            }));
        }
        outputs
    }

    pub fn table_file(stem: &Path, table: usize, format: Format) -> PathBuf {
        with_suffix(stem, &format!(".table{}.layout.{}", table + 1, format.extension()))
    }

    pub fn report(&self) -> PlanReport<'_> {
        let mut report = PlanReport::new(self.input, &self.plan).with_notices(&self.wanted.notices);
        for (item, origin) in self.wanted.origins.iter().enumerate() {
            report = report.with_origin(item, &origin.name, &origin.drawing, origin.part_number, origin.is_mirrored);
        }
        for (table, tape) in self.tapes.iter().enumerate() {
            if let Some(tape) = tape {
                report = report.with_tape(table, tape);
            }
        }
        for output in self.outputs.iter().rev() {
            report = report.with_output(output.table, &output.format.key(), &output.path);
        }
        report
    }

    pub fn write(&self, report: &PlanReport<'_>, output: &PlanOutput, sink: &mut dyn Write) -> io::Result<()> {
        let text = match (output.table, output.format) {
            (None, _) => Some(report.to_json()),
            (Some(table), Format::Dxf) => {
                return write_dxf(self.plan.layouts()[table].layout(), &self.settings.dxf, sink);
            }
            (Some(table), Format::TapeCsv) => {
                return write_tape_csv(self.tapes[table].as_ref().ok_or(io::ErrorKind::NotFound)?, sink);
            }
            (Some(table), Format::TapeSvg) => report.tape_svg(table),
            (Some(table), Format::Svg) => report.table_svg(table),
            (Some(table), Format::Json) => report.table_json(table),
        };
        writeln!(sink, "{}", text.ok_or(io::ErrorKind::NotFound)?)
    }
}
