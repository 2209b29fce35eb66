//! All settings of a job.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::overrides::Overrides;
use super::precedence::Precedences;
use crate::job::input::Input;
use crate::model::Remedy;
use crate::price::Rates;
use crate::{
    DxfOptions, Error, ErrorKind, ImportOptions, KeepOut, Layup, NestOptions, Notice, Rotation, Sets, Table, Tape,
};

/// Which of a drawing's parts to take.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PartChoice {
    /// Counting from 1 at the largest.
    Number(usize),
    /// That of a pattern's piece.
    Name(String),
    /// Each of them.
    All,
}

impl PartChoice {
    /// A name has its prefix, so that it cannot be taken for a number or for `all`.
    pub(super) fn as_typed(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Name(name) => format!("name:{name}"),
            Self::All => "all".into(),
        }
    }
}

/// Everything that a [`Job`](crate::job::Job) can be told. Start from the default and set its fields, or give them
/// by name through [`Overrides`].
///
/// A rule of the table that is left open is that of [`Table::default`] or, when a layout DXF is read, the one that
/// it records. The same holds for the tape and the DXF's version, where they are at their defaults.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The diameter of the table.
    pub table_diameter_mm: Option<f64>,
    /// The least distance between two parts.
    pub spacing_mm: Option<f64>,
    /// The least distance from a part to the edge.
    pub edge_margin_mm: Option<f64>,
    /// How parts may be turned.
    pub rotation: Option<Rotation>,
    /// The drawings of the areas to keep out of, unless `search` has [those](NestOptions::keep_out) already.
    pub keep_out_files: Vec<PathBuf>,
    /// The tape that the machine lays.
    pub tape: Tape,
    /// The plies. Without them, no tape is planned. In an order, a row's own layup comes first.
    pub layup: Option<Layup>,
    /// How to search. Its time limit counts from the start of reading.
    pub search: NestOptions,
    /// How to read a drawing. Faulty parts are skipped whenever `part` names a single one.
    pub import: ImportOptions,
    /// Which part to take. Default: the only one, or in a kit all.
    pub part: Option<PartChoice>,
    /// Whether a doubt refuses the job.
    pub strict: bool,
    /// For nesting: how many parts to make. Default: one full table.
    pub quantity: Option<NonZeroUsize>,
    /// For planning: how many times to make the order or the kit. Default: once.
    pub sets: Option<Sets>,
    /// For a layout that is exported or filled: how many tables are laid like it. Default: as its file records, or once.
    pub repeat: Option<NonZeroUsize>,
    /// The shop's rates. A quote needs them, and with them the reports show the machine's time.
    pub rates: Option<Rates>,
    /// The file that they are read from, unless `rates` has them already.
    pub rates_file: Option<PathBuf>,
    /// How to write the machine's file.
    pub dxf: DxfOptions,
    /// Whether the files include the job pack. That takes the feature `pdf`.
    pub pdf: bool,
    /// The folder that the files are meant for. A job writes none itself.
    pub out: Option<PathBuf>,
    /// The settings file that was applied, if there was one.
    pub file: Option<PathBuf>,
    /// About how that file was read.
    pub(crate) notices: Vec<Notice>,
    /// What that file says of single drawings, by their names in an order.
    pub(crate) of_drawings: BTreeMap<String, Overrides>,
    pub(crate) precedences: Precedences,
}

impl Settings {
    /// The table with its rules.
    ///
    /// # Errors
    /// As [`Table::new`].
    pub fn table(&self) -> Result<Table, Error> {
        let default = Table::default();
        let table = Table::new(
            self.table_diameter_mm.unwrap_or(default.diameter_mm()),
            self.spacing_mm.unwrap_or(default.spacing_mm()),
            self.edge_margin_mm.unwrap_or(default.edge_margin_mm()),
        )?;
        Ok(table.with_rotation(self.rotation.unwrap_or_default()))
    }

    /// Checks that the settings make sense together, without reading anything.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidSetting`].
    pub fn validate(&self) -> Result<(), Error> {
        if self.pdf && !cfg!(feature = "pdf") {
            let cause = "this program was built without the feature `pdf`";
            return Err(Error::new(ErrorKind::InvalidSetting, cause, Remedy::new("Do without the PDF.").by(&["pdf"])));
        }
        let table = self.table()?;
        if let Some(layup) = &self.layup {
            self.tape.require_usable(&table, layup)?;
        }
        self.import.validate()
    }

    /// The `rates`, or else those that the `rates_file` has now.
    ///
    /// # Errors
    /// As [`Rates::from_file`].
    pub fn read_rates(&self) -> Result<Option<Rates>, Error> {
        match (&self.rates, &self.rates_file) {
            (None, Some(file)) => Rates::from_file(file).map(Some),
            (rates, _) => Ok(rates.clone()),
        }
    }

    /// The areas in `search`, or else those that the `keep_out_files` have now.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidSetting`], with the file's path, wherever [`KeepOut::from_bytes`] refuses it or it cannot be
    /// read.
    pub fn read_keep_out(&self) -> Result<KeepOut, Error> {
        if !self.search.keep_out.is_empty() {
            return Ok(self.search.keep_out.clone());
        }
        let mut areas = KeepOut::default();
        for path in &self.keep_out_files {
            let read = Input::from_file(path).and_then(|input| KeepOut::from_bytes(input.name(), input.bytes()));
            areas = read.and_then(|more| areas.and(&more)).map_err(|error| {
                let cause = format!("the areas to keep out of, {}: {}", path.display(), error.cause());
                Error::new(ErrorKind::InvalidSetting, cause, Remedy::new(error.remedy()).by(&["keep-out"]))
            })?;
        }
        Ok(areas)
    }

    /// `search`, with the areas that are to be kept out of on `table`.
    pub(crate) fn search_on(&self, table: &Table) -> Result<NestOptions, Error> {
        let keep_out = self.read_keep_out()?.on(table)?;
        if self.strict {
            Error::require_no_doubt("the areas to keep out of are doubtful: ", keep_out.notices())?;
        }
        Ok(NestOptions { keep_out, ..self.search.clone() })
    }

    /// The drawings of the areas, without their folders. A quote records them, and must not show a customer the shop's
    /// paths.
    pub(super) fn keep_out_names(&self) -> Vec<String> {
        if !self.search.keep_out.is_empty() {
            return self.search.keep_out.sources().iter().map(|source| source.name.clone()).collect();
        }
        let names = self.keep_out_files.iter().filter_map(|path| path.file_name());
        names.map(|name| name.to_string_lossy().into()).collect()
    }

    pub(crate) fn import_options(&self) -> ImportOptions {
        let is_one_chosen = matches!(self.part, Some(PartChoice::Number(_) | PartChoice::Name(_)));
        let skip_faulty_parts = is_one_chosen || self.import.skip_faulty_parts;
        let zones: BTreeSet<String> = self.import.zones.iter().cloned().chain(self.zones_of_layup()).collect();
        ImportOptions { skip_faulty_parts, zones: zones.into_iter().collect(), ..self.import.clone() }
    }

    pub(crate) fn zones_of_layup(&self) -> Vec<String> {
        self.layup.iter().flat_map(Layup::zone_names).map(String::from).collect()
    }
}
