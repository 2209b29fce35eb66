//! The subcommands and their own arguments. The flags for a job's settings are in `flags`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use preform_nest::Effort;
use preform_nest::job::{Configuration, Overrides, Quantities, Settings};

use crate::flags::{self, number};

const EXAMPLES: &str = "\
Examples:
  preform nest bracket.dxf                   write bracket.layout.dxf, .svg and .json
  preform plan order.csv                     put a whole order on as few tables as it takes
  preform quote order.csv --rates rates.toml work out its price
  preform inspect bracket.dxf --svg read.svg show what was read and what was left out
  preform verify bracket.layout.dxf          check a layout again, also after editing it
  preform export bracket.layout.dxf          make the files of an edited layout again
  preform fill bracket.layout.dxf rush.csv   add parts in the room that a layout leaves
  preform watch drop                         nest every drawing that arrives in a folder
  preform serve                              open http://127.0.0.1:8640 and drop drawings there

Exit codes: 0 done; 1 a drawing was refused, nothing fits, a file could not be written
or verify found a fault; 2 wrong usage.";

const NEST_EXAMPLES: &str = "\
Examples:
  preform nest bracket.dxf --quantity 100
  preform nest bracket.svg --table-diameter 2574 --clearance 33 --effort thorough
  preform nest bracket.dxf --layup 0,45,-45,90 --tape-weight 160
  preform nest drawings --out layouts
  preform nest - --effort quick --dry-run --json < bracket.dxf";

const PLAN_EXAMPLES: &str = "\
An order is CSV or a workbook (xlsx, xls, ods). It has the columns drawing and quantity,
and may have up_to, name, part, size, mirror, layup, layer, units and fibre_angle. Other
columns are carried onto the sheets. A ZIP holds one order and its drawings. A drawing
is a kit of all its outlines.

Examples:
  preform plan order.csv --out tables
  preform plan order.xlsx --pdf
  preform plan job.zip --mix-layups
  preform plan kit.dxf --sets 12
  preform plan pattern.dxf --size 40 --sets max";

const QUOTE_EXAMPLES: &str = "\
It writes no layout. To make what was quoted, give nest or plan the same settings, and
the same effort or a higher one. The rates file is TOML; these figures are made up:

  currency = \"EUR\"
  markup_percent = 25
  seconds = { per_table = 600, per_ply = 45, per_course = 0.2, per_metre = 0.5 }
  cost = { per_order = 80, per_layout = 15, per_hour = 140, per_metre = 0.35, per_part = 0.4 }

Examples:
  preform quote bracket.dxf --rates rates.toml --layup 0,45,-45,90 --quantities 10,50,100
  preform quote cover.svg --rates rates.toml --layup 0,90,0@logo --svg laid.svg
  preform quote order.csv --rates rates.toml --json";

const EXPORT_EXAMPLES: &str = "\
The rules, layups, tape and repeat are those that the file records, unless flags say
otherwise. part.layout.dxf gives part.exported.layout.dxf and its reports.

Examples:
  preform export bracket.layout.dxf
  preform export old.layout.dxf --layup 0,45,-45,90 --repeat 3";

const FILL_EXAMPLES: &str = "\
Every part of the layout stays where it is. part.layout.dxf gives part.filled.layout.dxf
and its reports. New parts get the table's layup, unless --layup or their row gives one.

Examples:
  preform fill bracket.layout.dxf                            more of its own kinds
  preform fill bracket.layout.dxf patch.dxf --quantity 40    up to 40 of a drawing
  preform fill order.table3.layout.dxf rush.csv              up to an order's quantities";

/// Nests carbon-fibre preforms on a round table.
#[derive(Parser)]
#[command(name = "preform", version, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// The whole command line, as clap describes it.
pub fn definition() -> clap::Command {
    Cli::command().mut_subcommands(flags::add_to)
}

pub struct Invocation {
    pub command: Command,
    /// What the flags say about a job's settings.
    pub flags: Overrides,
}

impl Invocation {
    /// Exits on wrong usage, and after printing help.
    pub fn parse() -> Self {
        let mut definition = definition();
        let matches = definition.get_matches_mut();
        let command = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
        let flags = matches.subcommand().map(|(_, own)| flags::read(own)).transpose();
        let flags =
            flags.unwrap_or_else(|error| definition.error(clap::error::ErrorKind::ValueValidation, error).exit());
        Self { command, flags: flags.unwrap_or_default() }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Nest drawings, and write a DXF, an SVG report and JSON for each
    #[command(after_help = NEST_EXAMPLES)]
    Nest(NestArgs),
    /// Plan an order or a kit: different parts share tables
    #[command(after_help = PLAN_EXAMPLES)]
    Plan(PlanArgs),
    /// Price some quantities of a part, a kit or an order, by the shop's rates
    #[command(after_help = QUOTE_EXAMPLES)]
    Quote(QuoteArgs),
    /// Show what is read from a drawing, and what is left out
    #[command(after_help = "Examples:\n  preform inspect bracket.dxf --layer cut --svg read.svg\n  \
                      preform inspect cover.dxf --layup 0,90,0@logo --svg laid.svg")]
    Inspect(InspectArgs),
    /// Run every strategy on one drawing
    #[command(after_help = "Example:\n  preform compare bracket.dxf --svg strategies.svg")]
    Compare(CompareArgs),
    /// Check a layout DXF, also one that was edited in CAD
    #[command(after_help = "The rules are those that the file records, unless flags say otherwise.\n\n\
                      Examples:\n  preform verify bracket.layout.dxf --svg faults.svg\n  \
                      preform verify bracket.layout.dxf --clearance 33 --keep-out clamps.dxf")]
    Verify(VerifyArgs),
    /// Make all files of a layout DXF again, as after editing it in CAD
    #[command(after_help = EXPORT_EXAMPLES)]
    Export(ExportArgs),
    /// Add as many parts to a layout DXF as fit around those that it has
    #[command(after_help = FILL_EXAMPLES)]
    Fill(FillArgs),
    /// Nest every drawing that arrives in a folder
    #[command(after_help = "Examples:\n  preform watch drop\n  preform watch drop --poll --out machine --json")]
    Watch(WatchArgs),
    /// Answer quotes over HTTP, and serve a page for the browser
    #[cfg(feature = "serve")]
    #[command(after_help = "The other flags set what a request leaves open.\n\nExamples:\n  preform serve\n  \
                      preform serve --effort quick --max-effort standard --allow-host shop.example\n  \
                      preform serve --effort quick --rates rates.toml --allow-origin https://shop.example")]
    Serve(crate::serve::ServeArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  preform completions bash > ~/.local/share/bash-completion/completions/preform")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Common {
    /// Print one JSON object per line
    #[arg(long)]
    pub json: bool,
    /// Settings file, in place of the nearest preform.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

impl Common {
    pub fn configuration(&self, flags: Overrides) -> Configuration {
        Configuration::new(flags, self.config.clone())
    }
}

#[derive(Args)]
pub struct Jobs {
    /// How many drawings to work on at once; it changes no layout [default: by the number of cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    jobs: Option<u8>,
}

impl Jobs {
    pub fn drawings_at_once(&self, cores_each: usize) -> usize {
        /// Each may take much memory, and each search uses several cores.
        const MOST: usize = 32;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        self.jobs.map_or((cores / cores_each).clamp(1, MOST), usize::from)
    }
}

/// A search against the clock, or on a set number of threads, must have the cores to itself.
pub fn may_share_cores(settings: &Settings) -> bool {
    let search = &settings.search;
    search.time_limit.is_none() && search.threads.is_none() && search.effort != Effort::Unlimited
}

#[derive(Args)]
pub struct NestArgs {
    /// DXF, SVG or polygon JSON files, folders to search for DXF and SVG, or - for standard input
    #[arg(required = true, value_name = "FILE|DIR|-")]
    pub inputs: Vec<PathBuf>,
    /// Write no files
    #[arg(long)]
    pub dry_run: bool,
    #[command(flatten)]
    pub jobs: Jobs,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct PlanArgs {
    /// An order as CSV or a workbook, a ZIP with an order and its drawings, a DXF or SVG drawing, or - for standard input
    #[arg(value_name = "ORDER|DRAWING")]
    pub input: PathBuf,
    /// Write no files
    #[arg(long)]
    pub dry_run: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct QuoteArgs {
    /// A drawing, an order as CSV or a workbook, a ZIP with an order and its drawings, or - for standard input
    #[arg(value_name = "DRAWING|ORDER")]
    pub input: PathBuf,
    /// The numbers of parts to price or, for an order or a kit, of sets
    #[arg(long, value_name = "N,N,...", default_value = "1", aliases = ["quantity", "sets"])]
    #[arg(allow_negative_numbers = true)]
    pub quantities: Quantities,
    /// Draw the part as it is laid, for the customer
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Which item of an order or a kit --svg draws, counting from 1
    #[arg(long, value_name = "N", default_value = "1", requires = "svg")]
    pub item: NonZeroUsize,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct InspectArgs {
    /// A DXF or SVG file, or - for standard input
    pub file: PathBuf,
    /// Draw what was read and what was left out, and mark a fault; with --layup, draw the part as it is laid
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct CompareArgs {
    /// A DXF or SVG file, or - for standard input
    pub file: PathBuf,
    /// Draw the layouts side by side
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct VerifyArgs {
    #[arg(value_name = "LAYOUT.dxf|-", help = "A layout that `preform nest` or `plan` wrote, or - for standard input")]
    pub layout: PathBuf,
    /// Draw the layout as it is, with every fault marked
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct ExportArgs {
    #[arg(
        value_name = "LAYOUT.dxf|-",
        help = "A layout that `preform` wrote, or - for standard input; it is never changed"
    )]
    pub layout: PathBuf,
    /// Write no files
    #[arg(long)]
    pub dry_run: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct FillArgs {
    #[command(flatten)]
    pub export: ExportArgs,
    /// The parts to add [default: those of the layout]
    #[arg(value_name = "DRAWING|ORDER")]
    pub more: Option<PathBuf>,
}

#[derive(Args)]
pub struct WatchArgs {
    /// The drop folder
    pub dir: PathBuf,
    /// Folder for drawings that are nested [default: DIR/done]
    #[arg(long, value_name = "DIR")]
    pub done: Option<PathBuf>,
    /// Folder for drawings that are refused [default: DIR/failed]
    #[arg(long, value_name = "DIR")]
    pub failed: Option<PathBuf>,
    /// How long a file must stay unchanged before it is taken
    #[arg(long, value_name = "SECONDS", default_value_t = 2.0)]
    #[arg(value_parser = number(0.0..=1e6), allow_negative_numbers = true)]
    pub settle: f64,
    /// How long a file may stay empty, locked or cut short before it is failed [default: 60; with --once, 10]
    #[arg(long, value_name = "SECONDS", value_parser = number(0.0..=1e6), allow_negative_numbers = true)]
    pub patience: Option<f64>,
    /// Rely on scans alone, without file-system events
    #[arg(long)]
    pub poll: bool,
    /// Drain the folder and exit
    #[arg(long)]
    pub once: bool,
    #[command(flatten)]
    pub jobs: Jobs,
    #[command(flatten)]
    pub common: Common,
}
