//! Which files an outcome has, what they are called, and how each is rendered.

use std::io::{self, Write};
use std::path::Path;

use super::files::{Format, OutputFile};
use super::outcome::{LAST_TABLE, Outcome, View};
use super::tables::LaidTable;
use crate::export::{Binding, MachineFile, Pages};
use crate::layout_dxf::write_with;
use crate::model::checksum::Sha256Writer;
use crate::{TapePlan, write_tape_csv};

impl Outcome {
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
