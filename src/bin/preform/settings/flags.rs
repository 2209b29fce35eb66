//! The settings as typed. A config file goes through the same parser, so both accept the same.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use preform_nest::{DxfVersion, Effort, Layup, Rotation, Sets, Strategy, Unit, VerifyOptions};

/// A parser for a finite number in `range`.
pub fn number(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone + Send + Sync + 'static {
    move |text| {
        let value = text.trim().parse().ok().filter(|value| range.contains(value));
        let hint = if text.contains(',') { ", with a decimal point" } else { "" };
        value
            .map(|value: f64| value + 0.0)
            .ok_or_else(|| format!("give a number from {} to {}{hint}", range.start(), range.end()))
    }
}

fn count(text: &str) -> Result<NonZeroUsize, String> {
    text.trim().parse().map_err(|_| "give a whole number, 1 or more".into())
}

fn sets(text: &str) -> Result<Sets, String> {
    if text.trim().eq_ignore_ascii_case("max") {
        return Ok(Sets::Max);
    }
    count(text).map(Sets::Count).map_err(|advice| format!("{advice}, or `max`"))
}

pub fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = preform_nest::Error> + Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(|text| text.parse::<T>())
}

#[derive(Clone, Debug, PartialEq)]
pub enum PartChoice {
    Number(usize),
    Name(String),
    All,
}

/// A piece that is called `12` or `all` is asked for as `name:12`.
pub fn part_choice(text: &str) -> Result<PartChoice, String> {
    let text = text.trim();
    match (count(text), text.strip_prefix("name:")) {
        (Ok(number), _) => Ok(PartChoice::Number(number.get())),
        (_, Some(name)) => Ok(PartChoice::Name(name.into())),
        _ if text.eq_ignore_ascii_case("all") => Ok(PartChoice::All),
        _ if text.is_empty() || text.parse::<f64>().is_ok_and(f64::is_finite) => {
            Err("give a part's number, counting from 1, its name, or `all`".into())
        }
        _ => Ok(PartChoice::Name(text.into())),
    }
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Table")]
pub struct TableFlags {
    /// Diameter of the table [default: 2640]
    #[arg(long, value_name = "MM", value_parser = number(1.0..=1e5), allow_negative_numbers = true)]
    pub table_diameter: Option<f64>,
    /// Room around each part: sets the spacing to twice this and the edge margin to this [default: 22]
    #[arg(long, value_name = "MM", value_parser = number(0.0..=5e4), allow_negative_numbers = true)]
    pub clearance: Option<f64>,
    /// Least distance between parts; overrides --clearance
    #[arg(long, value_name = "MM", value_parser = number(0.0..=1e5), allow_negative_numbers = true)]
    pub spacing: Option<f64>,
    /// Least distance to the table's edge; overrides --clearance
    #[arg(long, value_name = "MM", value_parser = number(0.0..=1e5), allow_negative_numbers = true)]
    pub edge_margin: Option<f64>,
    /// Whether parts may be turned by 180° [default: 180]
    #[arg(long, value_parser = one_of(Rotation::ALL, Rotation::name), ignore_case = true)]
    pub rotation: Option<Rotation>,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Search")]
pub struct SearchFlags {
    /// How long to search: under 0.1 s, 1 s or 20 s on two cores, or until --time-limit or Ctrl-C [default: standard]
    #[arg(long, value_parser = one_of(&[Effort::Quick, Effort::Standard, Effort::Thorough, Effort::Unlimited], Effort::name), ignore_case = true)]
    pub effort: Option<Effort>,
    /// How to search [default: auto]
    #[arg(long, value_name = "NAME", value_parser = one_of(Strategy::ALL, Strategy::name), ignore_case = true)]
    pub strategy: Option<Strategy>,
    /// End the search after this long, with the best layout so far
    #[arg(long, value_name = "SECONDS", value_parser = number(0.0..=1e7), allow_negative_numbers = true)]
    pub time_limit: Option<f64>,
    /// Another seed gives another layout [default: 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub seed: Option<u64>,
    /// Changes the time, never the layout [default: all cores]
    #[arg(long, value_name = "N", value_parser = count, allow_negative_numbers = true)]
    pub threads: Option<NonZeroUsize>,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Import")]
pub struct ImportFlags {
    /// Unit of the drawing's coordinates, whatever the file says
    #[arg(long, value_parser = one_of(Unit::ALL, Unit::name), ignore_case = true)]
    pub units: Option<Unit>,
    /// Scale the drawing by this factor [default: 1]
    #[arg(long, value_name = "F", value_parser = number(1e-6..=1e6), allow_negative_numbers = true)]
    pub scale: Option<f64>,
    /// Read only this layer, whatever its name or linetype; may be repeated, and * stands for any text
    #[arg(long, value_name = "NAME")]
    pub layer: Vec<String>,
    /// Leave this layer out; may be repeated, and * stands for any text
    #[arg(long, value_name = "NAME")]
    pub ignore_layer: Vec<String>,
    /// Which size of a graded pattern to take [default: its sample size]
    #[arg(long, value_name = "NAME")]
    pub size: Option<String>,
    /// The 0° fibre direction, counter-clockwise from the drawing's x axis [default: a pattern's grain line, or 0]
    #[arg(long, alias = "fiber-angle", value_name = "DEG", value_parser = number(-360.0..=360.0), allow_negative_numbers = true)]
    pub fibre_angle: Option<f64>,
    /// Refuse a drawing that has a doubt
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub strict: Option<bool>,
    /// Which of several outlines to nest: its number, counting from the largest, or its name in a pattern
    #[arg(long, value_name = "N|NAME|all", value_parser = part_choice, allow_negative_numbers = true)]
    pub part: Option<PartChoice>,
    /// Close gaps up to this wide [default: 0.1]
    #[arg(long, value_name = "MM", value_parser = number(0.0..=100.0), allow_negative_numbers = true)]
    pub gap: Option<f64>,
    /// How far an approximation may stray from a curve [default: 0.05]
    #[arg(long, value_name = "MM", value_parser = number(0.001..=10.0), allow_negative_numbers = true)]
    pub tolerance: Option<f64>,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// Folder for the layouts [default: beside the drawing; for watch, DIR/layouts]
    #[arg(short, long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Size of the order: reports the tables it takes, and writes a part-filled last one
    #[arg(long, value_name = "N", value_parser = count, allow_negative_numbers = true)]
    pub quantity: Option<NonZeroUsize>,
    /// Version of the layout DXF [default: r12]
    #[arg(long, value_name = "VERSION", value_parser = one_of(DxfVersion::ALL, DxfVersion::name), ignore_case = true)]
    pub dxf_version: Option<DxfVersion>,
    /// Write arcs as straight segments
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub flatten: Option<bool>,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Order")]
pub struct OrderFlags {
    /// How many sets to make, or `max` for the most that fit on one table; watch then plans each drawing as a kit [default: 1]
    #[arg(long, value_name = "N|max", value_parser = sets, allow_negative_numbers = true)]
    pub sets: Option<Sets>,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Tape")]
pub struct TapeFlags {
    /// Ply angles, as 0,45,-45,90 or [0/±45/90]2s: adds the courses and the tape they take
    #[arg(long, value_name = "ANGLES", value_parser = Layup::from_str, allow_hyphen_values = true)]
    pub layup: Option<Layup>,
    /// Width of a track [default: 22]
    #[arg(long, value_name = "MM", value_parser = number(0.1..=1e5), allow_negative_numbers = true)]
    pub tape_width: Option<f64>,
    /// Tape starts and stops at multiples of this [default: 11]
    #[arg(long, value_name = "MM", value_parser = number(0.01..=1e5), allow_negative_numbers = true)]
    pub tape_step: Option<f64>,
    /// Weight of the tape in g/m²: adds the mass
    #[arg(long, value_name = "G/M2", value_parser = number(0.001..=1e5), allow_negative_numbers = true)]
    pub tape_weight: Option<f64>,
}

#[derive(Args, Clone, Debug, Default)]
pub struct Flags {
    #[command(flatten)]
    pub order: OrderFlags,
    #[command(flatten)]
    pub output: OutputFlags,
    #[command(flatten)]
    pub table: TableFlags,
    #[command(flatten)]
    pub tape: TapeFlags,
    #[command(flatten)]
    pub search: SearchFlags,
    #[command(flatten)]
    pub import: ImportFlags,
}

impl TableFlags {
    pub fn verify_options(&self) -> VerifyOptions {
        let mut options = VerifyOptions::default();
        (options.diameter_mm, options.rotation) = (self.table_diameter, self.rotation);
        (options.spacing_mm, options.edge_margin_mm) = (self.spacing(), self.edge_margin());
        options
    }

    pub fn spacing(&self) -> Option<f64> {
        self.spacing.or(self.clearance.map(|clearance| 2.0 * clearance))
    }

    pub fn edge_margin(&self) -> Option<f64> {
        self.edge_margin.or(self.clearance)
    }
}

impl Flags {
    /// These flags, with `base` filling in what they leave open.
    pub fn over(self, base: Self) -> Self {
        let Self { order, output, table, tape, search, import } = self;
        Self {
            order: OrderFlags { sets: order.sets.or(base.order.sets) },
            output: OutputFlags {
                out: output.out.or(base.output.out),
                quantity: output.quantity.or(base.output.quantity),
                dxf_version: output.dxf_version.or(base.output.dxf_version),
                flatten: output.flatten.or(base.output.flatten),
            },
            table: TableFlags {
                table_diameter: table.table_diameter.or(base.table.table_diameter),
                clearance: None,
                spacing: table.spacing().or(base.table.spacing()),
                edge_margin: table.edge_margin().or(base.table.edge_margin()),
                rotation: table.rotation.or(base.table.rotation),
            },
            tape: TapeFlags {
                layup: tape.layup.or(base.tape.layup),
                tape_width: tape.tape_width.or(base.tape.tape_width),
                tape_step: tape.tape_step.or(base.tape.tape_step),
                tape_weight: tape.tape_weight.or(base.tape.tape_weight),
            },
            search: SearchFlags {
                effort: search.effort.or(base.search.effort),
                strategy: search.strategy.or(base.search.strategy),
                time_limit: search.time_limit.or(base.search.time_limit),
                seed: search.seed.or(base.search.seed),
                threads: search.threads.or(base.search.threads),
            },
            import: ImportFlags {
                units: import.units.or(base.import.units),
                scale: import.scale.or(base.import.scale),
                layer: if import.layer.is_empty() { base.import.layer } else { import.layer },
                ignore_layer: if import.ignore_layer.is_empty() {
                    base.import.ignore_layer
                } else {
                    import.ignore_layer
                },
                size: import.size.or(base.import.size),
                fibre_angle: import.fibre_angle.or(base.import.fibre_angle),
                strict: import.strict.or(base.import.strict),
                part: import.part.or(base.import.part),
                gap: import.gap.or(base.import.gap),
                tolerance: import.tolerance.or(base.import.tolerance),
            },
        }
    }
}
