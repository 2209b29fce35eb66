//! One part of a drawing, from nesting to the files that it gives.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use preform_nest::{Drawing, Nesting, Observer, Order, Report, nest_observed, write_dxf};

use super::names::with_suffix;
use crate::settings::Settings;
use crate::settings::flags::PartChoice;

/// The extensions of a layout's files, in the order in which they appear: the machine's DXF last.
const FORMATS: [&str; 3] = ["json", "svg", "dxf"];

/// The numbers of the parts to nest.
pub fn chosen_parts(drawing: &Drawing, choice: Option<PartChoice>) -> Result<Vec<usize>, preform_nest::Error> {
    match choice {
        Some(PartChoice::All) => Ok((1..=drawing.parts().len()).collect()),
        Some(PartChoice::Number(number)) => drawing.part(Some(number)).map(|_| vec![number]),
        None => drawing.part(None).map(|_| vec![1]),
    }
}

/// Each of several parts that are nested together has its number in its files' names.
fn part_infix(drawing: &Drawing, settings: &Settings, number: usize) -> String {
    if settings.part == Some(PartChoice::All) && drawing.parts().len() > 1 {
        format!(".part{number}")
    } else {
        String::new()
    }
}

/// Everything that the jobs for these parts may put between the stem and `.layout`.
pub fn infixes(drawing: &Drawing, settings: &Settings, numbers: &[usize]) -> Vec<String> {
    let parts = numbers.iter().map(|&number| part_infix(drawing, settings, number));
    parts.flat_map(|part| [settings.quantity.map(|_| format!("{part}.last")), Some(part)]).flatten().collect()
}

/// One part of a drawing, nested.
pub struct Job<'a> {
    pub input: &'a str,
    pub drawing: &'a Drawing,
    pub settings: &'a Settings,
    pub part_number: usize,
    pub nesting: Nesting,
    pub order: Option<Order>,
    /// The part-filled table that follows the full ones.
    last: Option<Nesting>,
    /// What the files' paths begin with; `None` if none are written.
    stem: Option<PathBuf>,
}

/// A file that a job gives.
pub struct Output {
    pub path: PathBuf,
    is_last_table: bool,
    format: &'static str,
}

impl<'a> Job<'a> {
    pub fn run(
        input: &'a str,
        drawing: &'a Drawing,
        part_number: usize,
        settings: &'a Settings,
        observer: &dyn Observer,
    ) -> Result<Self, preform_nest::Error> {
        let full = nest_observed(drawing.part(Some(part_number))?, &settings.table, &settings.search, observer)?;
        let order = settings.quantity.map(|quantity| Order::new(quantity, full.layout()));
        let remainder =
            order.filter(|order| order.remainder() > 0).map(|order| full.reduced_to(order.remainder())).transpose()?;
        let (nesting, last) = match remainder {
            Some(only) if order.is_some_and(|order| order.full_tables() == 0) => (only, None),
            last => (full, last),
        };
        Ok(Self { input, drawing, settings, part_number, nesting, order, last, stem: None })
    }

    /// Names the files.
    pub fn named(self, stem: &Path) -> Self {
        Self { stem: Some(with_suffix(stem, &part_infix(self.drawing, self.settings, self.part_number))), ..self }
    }

    fn table_files(&self, is_last_table: bool) -> impl Iterator<Item = Output> + '_ {
        let middle = if is_last_table { ".last.layout" } else { ".layout" };
        let file = move |stem: &Path, format: &'static str| Output {
            path: with_suffix(stem, &format!("{middle}.{format}")),
            is_last_table,
            format,
        };
        self.stem.iter().flat_map(move |stem| FORMATS.map(|format| file(stem, format)))
    }

    /// In the order in which they should appear.
    pub fn outputs(&self) -> Vec<Output> {
        self.table_files(true).filter(|_| self.last.is_some()).chain(self.table_files(false)).collect()
    }

    /// The files that an earlier run with another quantity may have left, and that would now mislead; the JSON first.
    pub fn outdated(&self) -> Vec<PathBuf> {
        self.table_files(true).filter(|_| self.last.is_none()).map(|output| output.path).collect()
    }

    pub fn report(&self) -> Report<'_> {
        self.report_of(false)
    }

    fn table(&self, is_last_table: bool) -> &Nesting {
        self.last.as_ref().filter(|_| is_last_table).unwrap_or(&self.nesting)
    }

    fn report_of(&self, is_last_table: bool) -> Report<'_> {
        let report =
            Report::new(self.input, self.drawing, self.table(is_last_table)).with_part_number(self.part_number);
        let report = self.order.into_iter().fold(report, Report::with_order);
        let listed = self.outputs().into_iter().rev().filter(|output| output.is_last_table || !is_last_table);
        listed.fold(report, |report, output| {
            let prefix = if output.is_last_table == is_last_table { "" } else { "last_" };
            report.with_output(&format!("{prefix}{}", output.format), &output.path)
        })
    }

    pub fn write(&self, output: &Output, sink: &mut dyn Write) -> io::Result<()> {
        let text = match output.format {
            "dxf" => return write_dxf(self.table(output.is_last_table).layout(), &self.settings.dxf, sink),
            "svg" => self.report_of(output.is_last_table).to_svg(),
            _ => self.report_of(output.is_last_table).to_json(),
        };
        writeln!(sink, "{text}")
    }
}
