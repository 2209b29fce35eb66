//! The table of keys. A setting that is written down here is a flag, a key of `preform.toml` and a parameter of
//! the server, with its help and its schema.

use std::ops::RangeInclusive;
use std::sync::LazyLock;
use std::time::Duration;

use super::key::{Group, Key, ValueKind};
use super::values::{PartChoice, Settings};
use crate::import::options::{FIBRE_ANGLES_DEG, GAPS_MM, SCALES, TOLERANCES_MM};
use crate::model::table::LARGEST_MM;
use crate::plan::LAYOUT_COSTS;
use crate::tape::grid::{COVERAGES_PERCENT, NARROWEST_MM, SHORTEST_STEP_MM, WEIGHTS_GSM};
use crate::{DxfVersion, Effort, Item, Rotation, Strategy, Unit};

/// About four months, which is no limit in practice and still far from overflowing a clock.
const TIME_LIMITS_S: RangeInclusive<f64> = 0.0..=1e7;

/// The keys of one source are applied in this order.
static KEYS: LazyLock<Vec<Key>> = LazyLock::new(|| {
    [order_keys(), output_keys(), table_keys(), tape_keys(), search_keys(), import_keys(), price_keys()]
        .into_iter()
        .flatten()
        .collect()
});

impl Key {
    /// Every key, group by group.
    pub fn all() -> &'static [Self] {
        &KEYS
    }

    /// The key of this name or alias. An underscore may stand for a hyphen.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.replace('_', "-");
        Self::all().iter().find(|key| key.name == name || key.alias == Some(&name))
    }
}

fn choice<T: Copy>(values: &[T], name: fn(T) -> &'static str) -> ValueKind {
    ValueKind::Choice(values.iter().copied().map(name).collect())
}

fn order_keys() -> Vec<Key> {
    vec![
        Key::new(Group::Order, "sets", "N|max", ValueKind::Text, |settings, value| {
            settings.sets = Some(value.sets()?);
            Ok(())
        })
        .or_none()
        .with_help(
            "How many sets to make, or `max` for the most that fit on one table; watch then plans each \
                 drawing as a kit [default: 1]",
        ),
        Key::new(Group::Order, "repeat", "N", ValueKind::WholeNumber(1), |settings, value| {
            settings.repeat = Some(value.count_up_to(Item::MOST_PARTS)?);
            Ok(())
        })
        .with_help("How many tables are laid like this layout [default: as the file records, or 1]"),
        Key::new(Group::Order, "layout-cost", "TABLES", ValueKind::Number(LAYOUT_COSTS), |settings, value| {
            settings.search.layout_cost = value.number()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.search.layout_cost.to_string()))
        .with_help(
            "What one more distinct layout is worth, in tables; 0 plans for the fewest tables alone [default: 0.1]",
        ),
        Key::new(Group::Order, "mix-layups", "BOOL", ValueKind::Switch, |settings, value| {
            settings.search.mix_layups = value.switch()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.search.mix_layups.to_string()))
        .with_help("Let parts with different layups share a table; each skips the plies that are not its own"),
    ]
}

fn output_keys() -> Vec<Key> {
    let key = |name, placeholder, takes, set| Key::new(Group::Output, name, placeholder, takes, set);
    vec![
        key("out", "DIR", ValueKind::Folder, |settings, value| {
            settings.out = Some(value.path());
            Ok(())
        })
        .with_help("Folder for the layouts [default: beside the drawing; for watch, DIR/layouts]"),
        key("quantity", "N", ValueKind::WholeNumber(1), |settings, value| {
            settings.quantity = Some(value.count()?);
            Ok(())
        })
        .or_none()
        .shown_as(|settings| Some(settings.quantity?.to_string()))
        .with_help("Size of the order: reports the tables it takes, and writes a part-filled last one"),
        key("dxf-version", "VERSION", choice(DxfVersion::ALL, DxfVersion::name), |settings, value| {
            settings.dxf.version = value.choice()?;
            Ok(())
        })
        .with_help("Version of the layout DXF [default: r12]"),
        key("flatten", "BOOL", ValueKind::Switch, |settings, value| {
            settings.dxf.flatten = value.switch()?;
            Ok(())
        })
        .with_help("Write arcs as straight segments"),
        key("pdf", "BOOL", ValueKind::Switch, |settings, value| {
            settings.pdf = value.switch()?;
            Ok(())
        })
        .with_help("Also write the job pack: one PDF with what to lay, each table's sheet and its plies"),
    ]
}

fn table_keys() -> Vec<Key> {
    let length = |name, range, set| Key::new(Group::Table, name, "MM", ValueKind::Number(range), set);
    vec![
        length("table-diameter", 1.0..=LARGEST_MM, |settings, value| {
            settings.table_diameter_mm = Some(value.number()?);
            Ok(())
        })
        .shown_as(|settings| Some(settings.table().ok()?.diameter_mm().to_string()))
        .with_help("Diameter of the table [default: 2640]"),
        // It comes before the two that it sets, so that they override it.
        length("clearance", 0.0..=LARGEST_MM / 2.0, |settings, value| {
            let clearance = value.number()?;
            settings.spacing_mm = Some(2.0 * clearance);
            settings.edge_margin_mm = Some(clearance);
            Ok(())
        })
        .with_help("Room around each part: sets the spacing to twice this and the edge margin to this [default: 22]"),
        length("spacing", 0.0..=LARGEST_MM, |settings, value| {
            settings.spacing_mm = Some(value.number()?);
            Ok(())
        })
        .shown_as(|settings| Some(settings.table().ok()?.spacing_mm().to_string()))
        .with_help("Least distance between parts; overrides --clearance"),
        length("edge-margin", 0.0..=LARGEST_MM, |settings, value| {
            settings.edge_margin_mm = Some(value.number()?);
            Ok(())
        })
        .shown_as(|settings| Some(settings.table().ok()?.edge_margin_mm().to_string()))
        .with_help("Least distance to the table's edge; overrides --clearance"),
        Key::new(Group::Table, "rotation", "ROTATION", choice(Rotation::ALL, Rotation::name), |settings, value| {
            settings.rotation = Some(value.choice()?);
            Ok(())
        })
        .shown_as(|settings| Some(settings.rotation.unwrap_or_default().to_string()))
        .with_help("Whether parts may be turned by 180° [default: 180]"),
        Key::new(Group::Table, "keep-out", "DRAWING", ValueKind::Files, |settings, value| {
            settings.keep_out_files = value.paths();
            Ok(())
        })
        .or_none()
        .listed_as(Settings::keep_out_names)
        .with_help(
            "A drawing of clamps and damaged spots, with its origin at the table's centre: parts keep the edge margin \
             from each outline in it. May be repeated, and adds to those of the settings file",
        ),
    ]
}

fn tape_keys() -> Vec<Key> {
    let key = |name, placeholder, takes, set| Key::new(Group::Tape, name, placeholder, takes, set);
    vec![
        key("layup", "ANGLES", ValueKind::Text, |settings, value| {
            settings.layup = Some(value.syntax()?);
            Ok(())
        })
        .or_none()
        .shown_as(|settings| settings.layup.as_ref().map(ToString::to_string))
        .with_help(
            "Ply angles, as 0,45,-45,90 or [0/±45/90]2s, where 45@pad covers only the zone `pad`: adds the courses \
             and the tape they take; `none` switches them off",
        ),
        key("tape-width", "MM", ValueKind::Number(NARROWEST_MM..=LARGEST_MM), |settings, value| {
            settings.tape.width_mm = value.number()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.tape.width_mm.to_string()))
        .with_help("Width of a track [default: 22]"),
        key("tape-step", "MM", ValueKind::Number(SHORTEST_STEP_MM..=LARGEST_MM), |settings, value| {
            settings.tape.step_mm = value.number()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.tape.step_mm.to_string()))
        .with_help("Tape starts and stops at multiples of this [default: 11]"),
        key("tape-weight", "G/M2", ValueKind::Number(WEIGHTS_GSM), |settings, value| {
            settings.tape.weight_gsm = Some(value.number()?);
            Ok(())
        })
        .or_none()
        .shown_as(|settings| settings.tape.weight_gsm.map(|weight| weight.to_string()))
        .with_help("Weight of the tape in g/m²: adds the mass"),
        key("zone-coverage", "PERCENT", ValueKind::Number(COVERAGES_PERCENT), |settings, value| {
            settings.tape.zone_coverage_percent = value.number()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.tape.zone_coverage_percent.to_string()))
        .with_help("A partial ply lays a cell only if this share of it is in the zone [default: 0, for any share]"),
        key("tape-min-course", "MM", ValueKind::Number(0.0..=LARGEST_MM), |settings, value| {
            settings.tape.min_course_mm = value.number()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.tape.min_course_mm.to_string()))
        .with_help("Lengthen a course that is shorter than this [default: 0]"),
        key("tape-min-gap", "MM", ValueKind::Number(0.0..=LARGEST_MM), |settings, value| {
            settings.tape.min_gap_mm = value.number()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.tape.min_gap_mm.to_string()))
        .with_help("Lay over a gap between two courses of one part that is shorter than this [default: 0]"),
    ]
}

fn search_keys() -> Vec<Key> {
    let key = |name, placeholder, takes, set| Key::new(Group::Search, name, placeholder, takes, set);
    let efforts = [Effort::ALL, &[Effort::Unlimited]].concat();
    vec![
        key("effort", "EFFORT", choice(&efforts, Effort::name), |settings, value| {
            settings.search.effort = value.choice()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.search.effort.to_string()))
        .with_help(
            "How long to search: under 0.1 s, 1 s or 20 s on two cores, or until --time-limit or Ctrl-C [default: \
             standard]",
        ),
        key("strategy", "NAME", choice(Strategy::ALL, Strategy::name), |settings, value| {
            settings.search.strategy = value.choice()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.search.strategy.to_string()))
        .with_help("How to search [default: auto]"),
        key("time-limit", "SECONDS", ValueKind::Number(TIME_LIMITS_S), |settings, value| {
            settings.search.time_limit = Some(Duration::from_secs_f64(value.number()?));
            Ok(())
        })
        .or_none()
        .with_help("End the search after this long, with the best layout so far"),
        key("seed", "N", ValueKind::WholeNumber(0), |settings, value| {
            settings.search.seed = value.whole_number()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.search.seed.to_string()))
        .with_help("Another seed gives another layout [default: 0]"),
        key("threads", "N", ValueKind::WholeNumber(1), |settings, value| {
            settings.search.threads = Some(value.count()?);
            Ok(())
        })
        .with_help("Changes the time, never the layout [default: all cores]"),
    ]
}

fn import_keys() -> Vec<Key> {
    let key = |name, placeholder, takes, set| Key::new(Group::Import, name, placeholder, takes, set);
    vec![
        key("units", "UNITS", choice(Unit::ALL, Unit::name), |settings, value| {
            settings.import.units = Some(value.choice()?);
            Ok(())
        })
        .shown_as(|settings| Some(settings.import.units?.name().into()))
        .with_help("Unit of the drawing's coordinates, whatever the file says"),
        key("scale", "F", ValueKind::Number(SCALES), |settings, value| {
            settings.import.scale = value.number()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.import.scale.to_string()))
        .with_help("Scale the drawing by this factor [default: 1]"),
        key("layer", "NAME", ValueKind::Names, |settings, value| {
            settings.import.layers = value.names();
            Ok(())
        })
        .listed_as(|settings| settings.import.layers.clone())
        .with_help("Read only this layer, whatever its name or linetype; may be repeated, and * stands for any text"),
        key("ignore-layer", "NAME", ValueKind::Names, |settings, value| {
            settings.import.ignored_layers = value.names();
            Ok(())
        })
        .listed_as(|settings| settings.import.ignored_layers.clone())
        .with_help("Leave this layer out; may be repeated, and * stands for any text"),
        key("size", "NAME", ValueKind::Text, |settings, value| {
            settings.import.size = Some(value.text());
            Ok(())
        })
        .shown_as(|settings| settings.import.size.clone())
        .with_help("Which size of a graded pattern to take [default: its sample size]"),
        key("fibre-angle", "DEG|drawn", ValueKind::Number(FIBRE_ANGLES_DEG), |settings, value| {
            let is_drawn = value.is_the_word();
            settings.import.fibre_angle_deg = if is_drawn { None } else { Some(value.number()?) };
            settings.import.follow_fibre_marks = is_drawn;
            Ok(())
        })
        .or_word("drawn")
        .with_alias("fiber-angle")
        .or_none()
        .shown_as(|settings| match settings.import.fibre_angle_deg {
            Some(angle) => Some(angle.to_string()),
            None => settings.import.follow_fibre_marks.then(|| "drawn".into()),
        })
        .with_help(
            "The 0° fibre direction, counter-clockwise from the drawing's x axis, or `drawn` to follow its \
             rosette or grain arrow [default: a pattern's grain line, or 0]",
        ),
        key("strict", "BOOL", ValueKind::Switch, |settings, value| {
            settings.strict = value.switch()?;
            Ok(())
        })
        .with_help("Refuse a drawing, an order or a tape plan that has a doubt"),
        key("part", "N|NAME|all", ValueKind::Text, |settings, value| {
            settings.part = Some(value.part()?);
            Ok(())
        })
        .shown_as(|settings| settings.part.as_ref().map(PartChoice::as_typed))
        .with_help(
            "Which of several outlines to nest: its number, counting from the largest, or its name in a pattern",
        ),
        key("gap", "MM", ValueKind::Number(GAPS_MM), |settings, value| {
            settings.import.gap_mm = value.number()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.import.gap_mm.to_string()))
        .with_help("Close gaps up to this wide [default: 0.1]"),
        key("tolerance", "MM", ValueKind::Number(TOLERANCES_MM), |settings, value| {
            settings.import.tolerance_mm = value.number()?;
            Ok(())
        })
        .shown_as(|settings| Some(settings.import.tolerance_mm.to_string()))
        .with_help("How far an approximation may stray from a curve [default: 0.05]"),
    ]
}

fn price_keys() -> Vec<Key> {
    vec![
        Key::new(Group::Price, "rates", "FILE", ValueKind::File, |settings, value| {
            settings.rates_file = Some(value.path());
            Ok(())
        })
        .or_none()
        .with_help("The shop's rates of time and cost: a quote needs them, and reports then show the machine's time"),
    ]
}
