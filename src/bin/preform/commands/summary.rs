//! What `nest`, `plan`, `export` and `fill` print for a person.

use std::path::Path;

use preform_nest::job::{Format, LaidTable, Outcome, Settings};
use preform_nest::{KeepOut, Layout, Order, Plan, Ply, Preform, TapePlan};

use crate::console::{self, row};
use crate::describe::{self, counted};

/// `stem` is that of the files, if any were written.
pub fn of_part(outcome: &Outcome, stem: Option<&Path>, settings: &Settings) {
    let (Some(nesting), [origin]) = (outcome.nesting(), outcome.origins()) else { return };
    let layout = nesting.layout();
    let which = if origin.drawing.part_count() > 1 { format!(", part {}", origin.part_number) } else { String::new() };
    console::say(&format!(
        "{}{which}: {} (upper bound {}), utilisation {:.1} %",
        outcome.input(),
        counted(layout.count(), "part"),
        nesting.upper_bound(),
        100.0 * layout.utilisation()
    ));
    console::doubt_rows("the drawing has", &outcome.notices());
    if let Some(info) = origin.drawing.part_infos().iter().find(|info| info.number == origin.part_number) {
        if let Some(piece) = describe::piece(info) {
            row("piece", &piece);
        }
        if info.fibre_angle_deg != 0.0 {
            row("fibre", &format!("at {}° in the drawing", info.fibre_angle_deg));
        }
    }
    row("part", &describe::part(layout.preform()));
    zone_rows(layout.preform());
    row("unit", &origin.drawing.unit().to_string());
    table_rows(layout);
    settings_row(settings);
    row("smallest", &describe::smallest_gaps(layout.min_gap_mm(), layout.min_edge_mm()));
    if let Some(order) = outcome.order() {
        order_row(order);
    }
    if let Some(tape) = outcome.tables()[0].tape_plan() {
        tape_rows(&tape);
    }
    if let Some(usage) = outcome.order().and(outcome.tape_use()) {
        row("", &format!("order: {}", describe::tape(usage)));
    }
    rule_rows(outcome, settings);
    if let Some(of_table) = outcome.tables()[0].machine_time() {
        let of_order = outcome.order().and(outcome.machine_time()).map(|time| format!("; order: {time}"));
        row("machine", &format!("table: {of_table}{}", of_order.unwrap_or_default()));
    }
    if let Some(stem) = stem {
        file_rows(outcome, stem);
    }
}

fn file_rows(outcome: &Outcome, stem: &Path) {
    for (index, file) in outcome.files().iter().rev().enumerate() {
        row(if index == 0 { "wrote" } else { "" }, &file.path(stem).display().to_string());
    }
}

/// `stem` is that of the files, if any were written.
pub fn of_rework(outcome: &Outcome, stem: Option<&Path>, settings: &Settings) {
    let (Some(rework), [table]) = (outcome.rework(), outcome.tables()) else { return };
    let layout = table.layout();
    let added = if rework.search.is_some() { format!(" ({} added)", rework.added()) } else { String::new() };
    let percent = 100.0 * layout.utilisation();
    let parts = counted(layout.count(), "part");
    console::say(&format!("{}: {parts}{added}, legal, utilisation {percent:.1} %", outcome.input()));
    console::doubt_rows("the layout or a drawing has", &outcome.notices());
    row("lay", &counted(table.repeat(), "time"));
    for item in &rework.items {
        let Some(name) = &item.name else { continue };
        let mut words = format!("{name}: {}", item.kept + item.added);
        if item.added > 0 {
            words += &format!(", {} of them added", item.added);
        }
        if item.left_over > 0 {
            words += &format!("; {} left over", item.left_over);
        }
        row(&format!("item {}", item.item + 1), &words);
    }
    table_rows(layout);
    settings_row(settings);
    row("smallest", &describe::smallest_gaps(layout.min_gap_mm(), layout.min_edge_mm()));
    if let Some(tape) = table.tape_plan() {
        tape_rows(&tape);
    }
    if let Some(time) = table.machine_time() {
        row("machine", &format!("table: {time}"));
    }
    if let Some(stem) = stem {
        file_rows(outcome, stem);
    }
}

pub fn table_rows(layout: &Layout) {
    let table = layout.table();
    let [diameter, spacing, margin] = [table.diameter_mm(), table.spacing_mm(), table.edge_margin_mm()];
    row("table", &format!("{diameter} mm, spacing {spacing} mm, edge margin {margin} mm"));
    keep_out_row(layout.keep_out(), layout.min_keep_out_mm());
}

/// `nearest_mm` is the smallest distance from a part to one of the areas.
pub fn keep_out_row(keep_out: &KeepOut, nearest_mm: Option<f64>) {
    if let Some(nearest_mm) = nearest_mm {
        let areas = counted(keep_out.outlines().len(), "area");
        row("keep out", &format!("{areas}, {nearest_mm:.2} mm from the nearest part"));
    }
}

pub fn settings_row(settings: &Settings) {
    if let Some(file) = &settings.file {
        row("settings", &file.display().to_string());
    }
}

pub fn zone_rows(part: &Preform) {
    for zone in part.zones() {
        row("zone", &format!("{}: {:.0} mm²", zone.name(), zone.area_mm2()));
    }
}

fn order_row(order: Order) {
    let parts = counted(order.quantity(), "part");
    let tables = counted(order.tables(), "table");
    let last = if order.remainder() > 0 { format!(", the last with {}", order.remainder()) } else { String::new() };
    row("order", &format!("{parts}: {tables} of up to {}{last}", order.parts_per_table()));
}

fn tape_rows(tape: &TapePlan) {
    /// As many as fit on a line.
    const MOST_ANGLES: usize = 8;
    let plies = tape.plies().len();
    row("layup", &format!("{}: {plies} {}", tape.layup(), if plies == 1 { "ply" } else { "plies" }));
    let shown = tape.distinct_plies().iter().take(MOST_ANGLES);
    let mut lengths: Vec<String> = shown.map(|ply| format!("{:.1} m at {ply}", ply.length_m())).collect();
    if tape.distinct_plies().len() > MOST_ANGLES {
        lengths.push("and more, which --json lists".into());
    }
    let mean_length = tape.usage().length_m / tape.part_lengths_m().len() as f64;
    row("tape", &format!("table: {}", describe::tape(tape.usage())));
    row("", &format!("each ply: {}", lengths.join(", ")));
    row("", &format!("each part: {mean_length:.2} m on average"));
}

/// For all tables together.
fn rule_rows(outcome: &Outcome, settings: &Settings) {
    let Some(usage) = outcome.tape_use() else { return };
    for (index, effect) in usage.effects_of_rules(&settings.tape).iter().enumerate() {
        row(if index == 0 { "rules" } else { "" }, effect);
    }
}

/// For a table with mixed layups: its angles, and the numbers of the plies that each item takes part in.
fn ply_rows(number: usize, plan: &Plan, layout: &Layout, tape: &TapePlan) {
    row("plies", &format!("table {number}: {}", tape.layup()));
    for (kind, item) in layout.kinds().iter().map(|kind| &plan.items()[kind.item]).enumerate() {
        let own_ply = |(number, ply): (usize, &Ply)| {
            let member = ply.members().iter().find(|member| member.kind == kind)?;
            Some(member.zone.as_ref().map_or(number.to_string(), |zone| format!("{number} in {zone}")))
        };
        let own: Vec<String> = (1..).zip(tape.plies()).filter_map(own_ply).collect();
        row("", &format!("  {}: {}", item.name, own.join(", ")));
    }
}

/// `stem` is that of the files, if any were written.
pub fn of_plan(outcome: &Outcome, stem: Option<&Path>, settings: &Settings) {
    let Some(plan) = outcome.plan() else { return };
    let parts = plan.sets() * plan.items().iter().map(|item| item.quantity).sum::<usize>();
    let extras = match plan.made().iter().sum::<usize>() - parts {
        0 => String::new(),
        extras => format!(" and {}", counted(extras, "extra")),
    };
    let sets = if settings.sets.is_some() { format!("{}, ", counted(plan.sets(), "set")) } else { String::new() };
    console::say(&format!(
        "{}: {sets}{}{extras} of {} on {} (lower bound {})",
        outcome.input(),
        counted(parts, "part"),
        counted(plan.items().len(), "kind"),
        counted(plan.tables(), "table"),
        plan.lower_bound()
    ));
    console::print(&format!("  {:>5} {:>7} {:>6} {:>12}  holds", "table", "lay", "parts", "utilisation"));
    for (index, table) in outcome.tables().iter().enumerate() {
        let layout = table.layout();
        let times = format!("{} x", table.repeat());
        let percent = 100.0 * layout.utilisation();
        let layup = match plan.layup_of(index) {
            Some(layup) => format!("; layup {layup}"),
            None if table.tape_use().is_some() => "; mixed layups".into(),
            None => String::new(),
        };
        let contents = contents(plan, layout);
        console::say(&format!(
            "  {:>5} {times:>7} {:>6} {percent:>10.1} %  {contents}{layup}",
            index + 1,
            layout.count()
        ));
    }
    extra_rows(plan);
    if let Some(usage) = outcome.tape_use() {
        row("tape", &format!("order: {}", describe::tape(usage)));
    }
    for (index, table) in outcome.tables().iter().enumerate() {
        if let Some(usage) = table.tape_use() {
            row("", &format!("table {}: {}", index + 1, describe::tape(usage)));
        }
    }
    rule_rows(outcome, settings);
    plan_time_rows(outcome);
    for (index, table) in outcome.tables().iter().enumerate().filter(|&(index, _)| plan.layup_of(index).is_none()) {
        if let Some(tape) = table.tape_plan() {
            ply_rows(index + 1, plan, table.layout(), &tape);
        }
    }
    let layouts = || outcome.tables().iter().map(LaidTable::layout);
    keep_out_row(
        outcome.tables()[0].layout().keep_out(),
        layouts().filter_map(Layout::min_keep_out_mm).reduce(f64::min),
    );
    console::doubt_rows("the order or its drawings have", &outcome.notices());
    settings_row(settings);
    if let Some(stem) = stem {
        plan_file_rows(outcome, stem);
    }
}

/// For each item that may have extras, whether it got any or not.
fn extra_rows(plan: &Plan) {
    let with_extras = plan.items().iter().zip(plan.made()).filter_map(|(item, made)| Some((item, item.up_to?, made)));
    for (index, (item, up_to, made)) in with_extras.enumerate() {
        let ordered = item.quantity * plan.sets();
        let most = up_to.saturating_mul(plan.sets());
        let words = format!("{}: {} beyond the {ordered} ordered, of up to {most} in all", item.name, made - ordered);
        row(if index == 0 { "extras" } else { "" }, &words);
    }
}

fn plan_time_rows(outcome: &Outcome) {
    let mut times: Vec<String> = outcome.machine_time().iter().map(|time| format!("order: {time}")).collect();
    for (index, table) in outcome.tables().iter().enumerate() {
        times.extend(table.machine_time().map(|time| format!("table {}: {time}", index + 1)));
    }
    for (index, time) in times.iter().enumerate() {
        row(if index == 0 { "machine" } else { "" }, time);
    }
}

fn plan_file_rows(outcome: &Outcome, stem: &Path) {
    for (index, file) in outcome.files().iter().enumerate() {
        let path = file.path(stem);
        match file.table {
            None => row(if index == 0 { "wrote" } else { "" }, &path.display().to_string()),
            Some(table) if file.format == Format::Dxf => {
                let has_tape = outcome.tables()[table].tape_use().is_some();
                let others = if has_tape { ".svg, .json, .tape.csv and .tape.svg" } else { ".svg and .json" };
                row("", &format!("{}, {others}", path.display()));
            }
            Some(_) => {}
        }
    }
}

/// Such as `12 left, 12 right`.
fn contents(plan: &Plan, layout: &Layout) -> String {
    /// In bytes, and about what is left of a terminal's line.
    const ROOM: usize = 48;
    let mut named: Vec<String> = Vec::new();
    for (kind, count) in layout.kinds().iter().zip(layout.counts()) {
        if named.iter().map(String::len).sum::<usize>() > ROOM {
            named.push(format!("and {}", counted(layout.kinds().len() - named.len(), "more kind")));
            break;
        }
        named.push(format!("{count} {}", plan.items()[kind.item].name));
    }
    named.join(", ")
}
