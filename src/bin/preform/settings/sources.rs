//! Flags over a settings file over the defaults, resolved for one drawing.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use preform_nest::{DxfOptions, Effort, Error, ImportOptions, Layup, NestOptions, Sets, Table, Tape};

use super::file;
use super::flags::{Flags, ImportFlags, PartChoice, TapeFlags};
use crate::failure::Failure;

pub struct Settings {
    pub table: Table,
    pub tape: Tape,
    pub layup: Option<Layup>,
    pub search: NestOptions,
    pub import: ImportOptions,
    pub part: Option<PartChoice>,
    /// Whether a doubt refuses the drawing.
    pub is_strict: bool,
    pub out: Option<PathBuf>,
    pub quantity: Option<NonZeroUsize>,
    pub sets: Option<Sets>,
    pub dxf: DxfOptions,
    /// The settings file that was applied.
    pub file: Option<PathBuf>,
}

/// What the command line says about settings.
#[derive(Clone, Default)]
pub struct Sources {
    pub flags: Flags,
    pub config: Option<PathBuf>,
}

impl Sources {
    /// The flags over the file that applies to `drawing`, and that file.
    pub fn layered(&self, drawing: Option<&Path>) -> Result<(Flags, Option<PathBuf>), Failure> {
        let path = match (&self.config, drawing) {
            (Some(config), _) => Some(config.clone()),
            (None, Some(drawing)) => file::nearest(drawing).map_err(|error| {
                Failure::Settings(format!("cannot look for a preform.toml: {error}. Name one with --config."))
            })?,
            (None, None) => None,
        };
        let stored = match &path {
            Some(path) => {
                file::read(path).map_err(|fault| Failure::Settings(format!("{}: {fault}", path.display())))?
            }
            None => Flags::default(),
        };
        Ok((self.flags.clone().over(stored), path))
    }

    /// For a run that nobody is there to interrupt.
    pub fn resolve_unattended(&self, drawing: Option<&Path>) -> Result<Settings, Failure> {
        const LONGEST: Duration = Duration::from_secs(3000);
        let settings = self.resolve(drawing)?;
        if settings.search.effort == Effort::Unlimited && settings.search.time_limit.is_none_or(|limit| limit > LONGEST)
        {
            let advice = format!(
                "an unlimited search would block the folder. Give a --time-limit of up to {} seconds.",
                LONGEST.as_secs()
            );
            return Err(Failure::Settings(advice));
        }
        Ok(settings)
    }

    pub fn resolve(&self, drawing: Option<&Path>) -> Result<Settings, Failure> {
        let (flags, file) = self.layered(drawing)?;
        Settings::new(flags, file)
    }

    /// For a drawing in an order: the row over the order's settings, and the drawing's own file under those.
    /// Only its import settings and its layup count, since the order has one table.
    pub fn resolve_in_order(
        &self,
        order: Option<&Path>,
        drawing: &Path,
        row: ImportFlags,
    ) -> Result<Settings, Failure> {
        let ((of_order, _), (own, file)) = (self.layered(order)?, self.layered(Some(drawing))?);
        let import = |import: ImportFlags| Flags { import, ..Flags::default() };
        let own = Flags { tape: TapeFlags { layup: own.tape.layup, ..TapeFlags::default() }, ..import(own.import) };
        Settings::new(import(row).over(of_order).over(own), file)
    }
}

impl Settings {
    /// A search against the clock, or on a set number of threads, must have the cores to itself.
    pub fn may_share_cores(&self) -> bool {
        self.search.time_limit.is_none() && self.search.threads.is_none() && self.search.effort != Effort::Unlimited
    }

    pub fn new(flags: Flags, file: Option<PathBuf>) -> Result<Self, Failure> {
        let Flags { order, output, table, tape, search, import } = flags;
        let default = Table::default();
        let checked = Table::new(
            table.table_diameter.unwrap_or(default.diameter_mm()),
            table.spacing().unwrap_or(default.spacing_mm()),
            table.edge_margin().unwrap_or(default.edge_margin_mm()),
        );
        let origin = file.as_ref().map(|file| format!("with {}: ", file.display())).unwrap_or_default();
        let invalid = |error: Error| Failure::Settings(format!("{origin}{error}"));
        let checked = checked.map_err(invalid)?;

        let mut settings = Self {
            table: checked.with_rotation(table.rotation.unwrap_or_default()),
            tape: Tape::default(),
            layup: tape.layup,
            search: NestOptions::default(),
            import: ImportOptions::default(),
            part: import.part,
            is_strict: import.strict.unwrap_or_default(),
            out: output.out,
            quantity: output.quantity,
            sets: order.sets,
            dxf: DxfOptions::default(),
            file,
        };
        settings.tape.width_mm = tape.tape_width.unwrap_or(settings.tape.width_mm);
        settings.tape.step_mm = tape.tape_step.unwrap_or(settings.tape.step_mm);
        settings.tape.weight_gsm = tape.tape_weight;
        if let Some(layup) = &settings.layup {
            settings.tape.require_usable(&settings.table, layup).map_err(invalid)?;
        }
        settings.search.effort = search.effort.unwrap_or_default();
        settings.search.strategy = search.strategy.unwrap_or_default();
        settings.search.seed = search.seed.unwrap_or_default();
        settings.search.threads = search.threads;
        settings.search.time_limit = search.time_limit.map(Duration::from_secs_f64);
        settings.import.units = import.units;
        settings.import.layers = import.layer;
        settings.import.ignored_layers = import.ignore_layer;
        settings.import.size = import.size;
        settings.import.fibre_angle_deg = import.fibre_angle;
        settings.import.skip_faulty_parts = matches!(settings.part, Some(PartChoice::Number(_) | PartChoice::Name(_)));
        settings.import.scale = import.scale.unwrap_or(settings.import.scale);
        settings.import.gap_mm = import.gap.unwrap_or(settings.import.gap_mm);
        settings.import.tolerance_mm = import.tolerance.unwrap_or(settings.import.tolerance_mm);
        settings.dxf.version = output.dxf_version.unwrap_or_default();
        settings.dxf.flatten = output.flatten.unwrap_or_default();
        Ok(settings)
    }
}
