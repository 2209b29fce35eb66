//! An order or a kit, from planning to the files that it gives.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use preform_nest::{Error, Observer, Plan, PlanReport, plan_observed, write_dxf};

use super::names::with_suffix;
use super::order::Wanted;
use super::output::Format;
use crate::settings::Settings;

pub struct PlanJob<'a> {
    input: &'a str,
    wanted: &'a Wanted,
    settings: &'a Settings,
    pub plan: Plan,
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
        let mut outputs = Vec::new();
        if let Some(stem) = stem {
            outputs.push(PlanOutput { path: with_suffix(stem, ".plan.json"), table: None, format: Format::Json });
            for format in Format::ALL {
                let tables = 0..plan.layouts().len();
                outputs.extend(tables.map(|table| PlanOutput {
                    path: Self::table_file(stem, table, format),
                    table: Some(table),
                    format,
                }));
            }
        }
        Ok(Self { input, wanted, settings, plan, outputs })
    }

    pub fn table_file(stem: &Path, table: usize, format: Format) -> PathBuf {
        with_suffix(stem, &format!(".table{}.layout.{}", table + 1, format.extension()))
    }

    pub fn report(&self) -> PlanReport<'_> {
        let mut report = PlanReport::new(self.input, &self.plan).with_notices(&self.wanted.notices);
        for (item, origin) in self.wanted.origins.iter().enumerate() {
            report = report.with_origin(item, &origin.name, &origin.drawing, origin.part_number, origin.is_mirrored);
        }
        for output in self.outputs.iter().rev() {
            report = report.with_output(output.table, output.format.extension(), &output.path);
        }
        report
    }

    pub fn write(&self, report: &PlanReport<'_>, output: &PlanOutput, sink: &mut dyn Write) -> io::Result<()> {
        let text = match (output.table, output.format) {
            (None, _) => Some(report.to_json()),
            (Some(table), Format::Dxf) => {
                return write_dxf(self.plan.layouts()[table].layout(), &self.settings.dxf, sink);
            }
            (Some(table), Format::Svg) => report.table_svg(table),
            (Some(table), Format::Json) => report.table_json(table),
        };
        writeln!(sink, "{}", text.ok_or(io::ErrorKind::NotFound)?)
    }
}
