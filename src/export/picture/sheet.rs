//! What the reports of a nesting and of a plan have in common.

use svg::node::element::Group;

use super::draw::{INK, MARGIN, MUTED, View};
use super::legend;
use super::pages::Pages;
use super::panel::{Panel, SIZE};
use super::table::{Detail, TablePainter};
use super::text::text;
use crate::geometry::{Bounds, Point};
use crate::price::MachineTime;
use crate::tape::TapeTotals;
use crate::{KeepOut, Layout, NestOptions, Tape, TapeUse};

pub(super) const VERDICT: &str = "LEGAL: spacing and edge margin hold";
pub(in crate::export) const PROGRAM: &str = concat!("preform ", env!("CARGO_PKG_VERSION"));

/// Enough to tell two revisions of a drawing apart.
pub(super) const CHECKSUM_DIGITS: usize = 8;

pub(super) const TABLE_AREA: Bounds =
    Bounds { min: Point::new(MARGIN + 1.0, MARGIN + 3.0), max: Point::new(MARGIN + 185.0, MARGIN + 187.0) };

/// The table on the left, and `panel` on the right. `fibre` says where the 0° direction comes from.
pub(super) fn sheet(title: &str, layout: &Layout, fibre: &str, mut panel: Panel) -> Pages {
    let view = View::of_table(layout.table(), TABLE_AREA);
    let painter = TablePainter::new(layout, view.scale, Detail::Numbered);
    let table = painter.table(layout, &view);
    let picture = Group::new()
        .add(painter.definitions.add(legend::turned_fill()))
        .add(table)
        .add(legend::tightest_places(layout, &view, TABLE_AREA.max.x))
        .add(legend::key(layout))
        .add(legend::fibre_direction(fibre))
        .add(legend::scale_bar(view.scale, TABLE_AREA.max.x));
    panel.signers = &["Checked by"];
    panel.into_pages(title, picture)
}

/// How often a table is laid, in words.
pub(super) fn times(repeat: usize) -> String {
    if repeat == 1 { "once".into() } else { format!("{repeat} times") }
}

/// A large number over its label.
pub(super) struct Figure {
    value: String,
    label: String,
}

impl Figure {
    pub fn new(value: String, label: impl Into<String>) -> Self {
        Self { value, label: label.into() }
    }

    pub fn count(layout: &Layout) -> Self {
        let turned = layout.placements().iter().filter(|placement| placement.turned).count();
        let noun = if layout.count() == 1 { "part" } else { "parts" };
        Self::new(layout.count().to_string(), format!("{noun} ({turned} turned)"))
    }

    pub fn utilisation(layout: &Layout) -> Self {
        Self::new(format!("{:.1} %", 100.0 * layout.utilisation()), "utilisation")
    }
}

pub(super) fn figures(panel: &mut Panel, figures: [Figure; 3]) {
    figures_at(panel, figures.into_iter().zip([0.0, 34.0, 62.0]));
}

/// Each with its left edge.
pub(super) fn figures_at(panel: &mut Panel, figures: impl Iterator<Item = (Figure, f64)>) {
    panel.start_block();
    for (Figure { value, label }, x) in figures {
        panel.add(text(&value, Point::new(x, panel.y + 6.0), 6.0).set("font-weight", "bold"));
        panel.add(text(&label, Point::new(x, panel.y + 10.0), SIZE).set("fill", MUTED));
    }
    panel.y += 11.5;
}

pub(super) fn checks(panel: &mut Panel, layout: &Layout) {
    let table = layout.table();
    let millimetres = |length: f64| format!("{length:.2} mm");
    panel.heading("Check");
    panel.columns("", ["Required", "Measured"], MUTED);
    let spacing = millimetres(table.spacing_mm());
    match layout.tightest_gap() {
        Some(gap) => {
            let label = format!("Spacing (A, parts {} and {})", gap.parts[0] + 1, gap.parts[1] + 1);
            panel.columns(&label, [&spacing, &millimetres(gap.width)], INK);
        }
        None => panel.columns("Spacing", [&spacing, "one part"], INK),
    }
    panel.columns("Edge margin (B)", [&millimetres(table.edge_margin_mm()), &millimetres(layout.min_edge_mm())], INK);
    if let Some(gap) = layout.tightest_gap_to_area() {
        let label = format!("Keep out (C, part {})", gap.parts[0] + 1);
        panel.columns(&label, [&millimetres(table.edge_margin_mm()), &millimetres(gap.width)], INK);
    }
}

/// `search` is `None` where no search was run.
pub(super) fn settings(panel: &mut Panel, layout: &Layout, search: Option<&NestOptions>) {
    let table = layout.table();
    panel.heading("Settings");
    let rules = format!(
        "diameter {} mm, spacing {} mm, edge margin {} mm, rotation {}",
        table.diameter_mm(),
        table.spacing_mm(),
        table.edge_margin_mm(),
        table.rotation()
    );
    panel.row("Table", &rules);
    keep_out_row(panel, layout.keep_out());
    let Some(search) = search else { return };
    let limit = search.time_limit.map(|limit| format!(", time limit {} s", limit.as_secs_f64())).unwrap_or_default();
    panel.row("Search", &format!("{}, effort {}, seed {}{limit}", search.strategy, search.effort, search.seed));
}

pub(super) fn keep_out_row(panel: &mut Panel, keep_out: &KeepOut) {
    let mut words = match keep_out.outlines().len() {
        0 => return,
        1 => "1 area".into(),
        count => format!("{count} areas"),
    };
    for source in keep_out.sources() {
        words += &format!(", {} ({})", source.name, &source.sha256[..CHECKSUM_DIGITS]);
    }
    panel.row("Keep out", &words);
}

/// A row for each time that is known.
pub(super) fn machine_time(panel: &mut Panel, of_table: Option<MachineTime>, of_order: Option<MachineTime>) {
    let Some(of_table) = of_table else { return };
    panel.row("Machine time", &format!("{of_table} for this table"));
    if let Some(of_order) = of_order {
        panel.row("", &format!("{of_order} for the whole order"));
    }
}

/// `order` is the tape for all tables.
pub(super) fn tape(panel: &mut Panel, totals: &TapeTotals, order: Option<TapeUse>) {
    let TapeTotals { tape, usage, part_lengths_m, .. } = totals;
    panel.heading(&format!("Tape: {}", kind_of_tape(tape)));
    let plies = if totals.plies.len() == 1 { "1 ply".into() } else { format!("{} plies", totals.plies.len()) };
    panel.row("Layup", &format!("{} ({plies}; courses: {})", totals.layup, usage.courses));
    let least = part_lengths_m.iter().copied().fold(f64::MAX, f64::min);
    let most = part_lengths_m.iter().copied().fold(0.0, f64::max);
    let range = if least < most { format!(" on average ({least:.2} to {most:.2} m)") } else { String::new() };
    panel.row("Per part", &format!("{:.2} m{range}", usage.length_m / part_lengths_m.len() as f64));
    panel.row("This table", &tape_amount(*usage));
    for (index, effect) in usage.effects_of_rules(tape).iter().enumerate() {
        panel.row(if index == 0 { "Its rules" } else { "" }, effect);
    }
    if let Some(order) = order {
        panel.row("Whole order", &tape_amount(order));
    }
}

pub(super) fn kind_of_tape(tape: &Tape) -> String {
    let weight = tape.weight_gsm.map(|weight| format!(", {weight} g/m²")).unwrap_or_default();
    format!("{} mm wide, in steps of {} mm{weight}", tape.width_mm, tape.step_mm)
}

pub(super) fn tape_amount(usage: TapeUse) -> String {
    let mass = usage.mass_kg.map(|mass| format!(", {mass:.3} kg")).unwrap_or_default();
    format!("{:.1} m{mass}, {:.1} % over the net area", usage.length_m, 100.0 * usage.overhang())
}
