//! One part of a drawing, from nesting to the files that it gives.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use preform_nest::{
    Drawing, Nesting, Observer, Order, Report, TapePlan, TapeUse, nest_observed, write_dxf, write_tape_csv,
};

use super::names::with_suffix;
use super::output::{Format, Output, Which};
use super::tape::tape_plan;
use crate::settings::Settings;
use crate::settings::flags::PartChoice;

/// For a thread that reads a drawing: as much as the main thread has.
pub const STACK_BYTES: usize = 8 << 20;

/// The numbers of the parts to nest. Under `--strict`, a doubt about any of them refuses all.
pub fn chosen_parts(
    drawing: &Drawing,
    choice: Option<&PartChoice>,
    is_strict: bool,
) -> Result<Vec<usize>, preform_nest::Error> {
    let number = match choice {
        Some(PartChoice::All) => {
            if is_strict {
                drawing.require_no_doubt(None)?;
            }
            return Ok((1..=drawing.part_count()).collect());
        }
        Some(PartChoice::Number(number)) => Some(*number),
        Some(PartChoice::Name(name)) => Some(drawing.number_of(name)?),
        None => None,
    };
    // A doubt is often why there are several parts, so it is the more useful refusal.
    if is_strict {
        drawing.require_no_doubt(number)?;
    }
    drawing.part(number)?;
    Ok(vec![number.unwrap_or(1)])
}

/// What `--part` and `--strict` would refuse. Several parts are no fault while none is asked for.
pub fn require_acceptable(drawing: &Drawing, settings: &Settings) -> Result<(), preform_nest::Error> {
    match &settings.part {
        Some(choice) => chosen_parts(drawing, Some(choice), settings.is_strict).map(drop),
        None if settings.is_strict => drawing.require_no_doubt(None),
        None => Ok(()),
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
    let mut infixes = Vec::new();
    for &number in numbers {
        let part = part_infix(drawing, settings, number);
        if settings.quantity.is_some() {
            infixes.push(format!("{part}.last"));
        }
        infixes.push(part);
    }
    infixes
}

/// The search, which does not depend on the quantity or the layup.
pub fn full_table(
    drawing: &Drawing,
    part_number: usize,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Nesting, preform_nest::Error> {
    nest_observed(drawing.part(Some(part_number))?, &settings.table, &settings.search, observer)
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
    pub tape: Option<TapePlan>,
    last_tape: Option<TapePlan>,
    /// What the files' paths begin with; `None` if none are written.
    stem: Option<PathBuf>,
}

impl<'a> Job<'a> {
    pub fn run(
        input: &'a str,
        drawing: &'a Drawing,
        part_number: usize,
        settings: &'a Settings,
        observer: &dyn Observer,
    ) -> Result<Self, preform_nest::Error> {
        Self::of(input, drawing, part_number, settings, full_table(drawing, part_number, settings, observer)?)
    }

    /// From the nesting of a full table.
    pub fn of(
        input: &'a str,
        drawing: &'a Drawing,
        part_number: usize,
        settings: &'a Settings,
        full: Nesting,
    ) -> Result<Self, preform_nest::Error> {
        let order = settings.quantity.map(|quantity| Order::new(quantity, full.layout()));
        let (nesting, last) = match order {
            Some(order) if order.full_tables() == 0 => (full.reduced_to(order.remainder())?, None),
            Some(order) if order.remainder() > 0 => {
                let last = full.reduced_to(order.remainder())?;
                (full, Some(last))
            }
            _ => (full, None),
        };
        let tape_of = |table: &Nesting| tape_plan(table.layout(), settings.layup.as_ref(), settings);
        let (tape, last_tape) = (tape_of(&nesting)?, last.as_ref().map(tape_of).transpose()?.flatten());
        Ok(Self { input, drawing, settings, part_number, nesting, order, last, tape, last_tape, stem: None })
    }

    /// For all tables of the order.
    pub fn order_tape(&self) -> Option<TapeUse> {
        let main = (self.tape.as_ref()?, self.order?.full_tables().max(1));
        TapeUse::total([main].into_iter().chain(self.last_tape.iter().map(|last| (last, 1))))
    }

    /// Names the files.
    pub fn named(self, stem: &Path) -> Self {
        Self { stem: Some(with_suffix(stem, &part_infix(self.drawing, self.settings, self.part_number))), ..self }
    }

    fn table_files(stem: &Path, table: Which) -> Vec<Output> {
        let middle = if table == Which::Last { ".last.layout" } else { ".layout" };
        let file = |format: Format| Output {
            path: with_suffix(stem, &format!("{middle}.{}", format.extension())),
            table,
            format,
        };
        Format::ALL.map(file).into()
    }

    /// In the order in which they should appear.
    pub fn outputs(&self) -> Vec<Output> {
        self.stem.as_ref().map(|stem| self.outputs_at(stem)).unwrap_or_default()
    }

    /// Those that it would have under `stem`.
    pub fn outputs_at(&self, stem: &Path) -> Vec<Output> {
        let mut outputs = if self.last.is_some() { Self::table_files(stem, Which::Last) } else { Vec::new() };
        outputs.extend(Self::table_files(stem, Which::Main));
        outputs.retain(|output| self.tape.is_some() || !output.format.needs_layup());
        outputs
    }

    /// The files that an earlier run with another quantity or a layup may have left, and that would now mislead.
    /// Each comes with the JSON that would say whose it is.
    pub fn outdated(&self) -> Vec<(PathBuf, PathBuf)> {
        let Some(stem) = &self.stem else { return Vec::new() };
        let (written, mut outdated) = (self.outputs(), Vec::new());
        for files in [Which::Last, Which::Main].map(|table| Self::table_files(stem, table)) {
            let unwritten = files.iter().filter(|file| written.iter().all(|output| output.path != file.path));
            outdated.extend(unwritten.map(|file| (file.path.clone(), files[0].path.clone())));
        }
        outdated
    }

    pub fn report(&self) -> Report<'_> {
        self.report_of(Which::Main)
    }

    fn table(&self, table: Which) -> (&Nesting, Option<&TapePlan>) {
        match (table, &self.last) {
            (Which::Last, Some(last)) => (last, self.last_tape.as_ref()),
            _ => (&self.nesting, self.tape.as_ref()),
        }
    }

    fn report_of(&self, table: Which) -> Report<'_> {
        let (nesting, tape) = self.table(table);
        let mut report = Report::new(self.input, self.drawing, nesting).with_part_number(self.part_number);
        if let Some(tape) = tape {
            report = report.with_tape(tape, self.order_tape());
        }
        if let Some(order) = self.order {
            report = report.with_order(order);
        }
        for output in self.outputs().iter().rev() {
            if output.table == table {
                report = report.with_output(&output.format.key(), &output.path);
            } else if output.table == Which::Last {
                report = report.with_output(&format!("last_{}", output.format.key()), &output.path);
            }
        }
        report
    }

    pub fn write(&self, output: &Output, sink: &mut dyn Write) -> io::Result<()> {
        let (nesting, tape) = self.table(output.table);
        match output.format {
            Format::Dxf => write_dxf(nesting.layout(), &self.settings.dxf, sink),
            Format::TapeCsv => write_tape_csv(tape.ok_or(io::ErrorKind::NotFound)?, sink),
            Format::TapeSvg => {
                writeln!(sink, "{}", self.report_of(output.table).tape_svg().ok_or(io::ErrorKind::NotFound)?)
            }
            Format::Svg => writeln!(sink, "{}", self.report_of(output.table).to_svg()),
            Format::Json => writeln!(sink, "{}", self.report_of(output.table).to_json()),
        }
    }
}
