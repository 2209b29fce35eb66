//! What the reports of a nesting and of a plan have in common.

use super::draw::{self, ALERT, INK, MARGIN, MUTED, PAGE, PART, View, ZONE, arrow, lines, rectangle, ring};
use super::kinds::is_of_an_order;
use super::panel::{self, Panel, SIZE};
use super::table::{TablePainter, hatch};
use super::text::{centred, text};
use crate::geometry::{Bounds, Point};
use crate::tape::TapeTotals;
use crate::{Layout, NestOptions, Table, TapeUse};
use svg::node::element::Group;
use svg::{Document, Node};

const TABLE_AREA: Bounds =
    Bounds { min: Point::new(MARGIN + 1.0, MARGIN + 3.0), max: Point::new(MARGIN + 185.0, MARGIN + 187.0) };

/// The table on the left, and `panel` on the right. `fibre` says where the 0° direction comes from.
pub(super) fn sheet(title: &str, layout: &Layout, fibre: &str, mut panel: Panel) -> Document {
    let view = View::fitting(Bounds::of([Point::ORIGIN]).grown(layout.table().radius()), TABLE_AREA);
    let painter = TablePainter::new(layout, view.scale, true);
    let table = painter.table(layout, &view, true);
    sign_off(&mut panel);
    draw::page(title)
        .add(painter.definitions.add(hatch("turned-key", 1.2)))
        .add(table)
        .add(tightest_marks(layout, &view))
        .add(key(layout))
        .add(fibre_mark(fibre))
        .add(scale_bar(view.scale))
        .add(panel.placed(Point::new(PAGE.x - MARGIN - panel::WIDTH, MARGIN - 1.0), PAGE.y - 2.0 * MARGIN + 2.0))
}

pub(super) const VERDICT: &str = "LEGAL: spacing and edge margin hold";

/// Three numbers, each over its label.
pub(super) fn figures(panel: &mut Panel, figures: [(String, String); 3]) {
    for ((value, label), x) in figures.into_iter().zip([0.0, 34.0, 62.0]) {
        panel.add(text(&value, Point::new(x, panel.y + 6.0), 6.0).set("font-weight", "bold"));
        panel.add(text(&label, Point::new(x, panel.y + 10.0), SIZE).set("fill", MUTED));
    }
    panel.y += 11.5;
}

pub(super) fn count_figure(layout: &Layout) -> (String, String) {
    let turned = layout.placements().iter().filter(|placement| placement.turned).count();
    (layout.count().to_string(), format!("{} ({turned} turned)", if layout.count() == 1 { "part" } else { "parts" }))
}

pub(super) fn utilisation_figure(layout: &Layout) -> (String, String) {
    (format!("{:.1} %", 100.0 * layout.utilisation()), "utilisation".into())
}

pub(super) fn checks(panel: &mut Panel, layout: &Layout) {
    let (table, gap, millimetres) = (layout.table(), layout.tightest_gap(), |length: f64| format!("{length:.2} mm"));
    panel.heading("Check");
    panel.columns("", ["Required", "Measured"], MUTED);
    let between =
        gap.map_or("Spacing".into(), |gap| format!("Spacing (A, parts {} and {})", gap.parts[0] + 1, gap.parts[1] + 1));
    panel.columns(
        &between,
        [&millimetres(table.spacing_mm()), &gap.map_or("one part".into(), |gap| millimetres(gap.width))],
        INK,
    );
    panel.columns("Edge margin (B)", [&millimetres(table.edge_margin_mm()), &millimetres(layout.min_edge_mm())], INK);
}

pub(super) fn settings(panel: &mut Panel, table: &Table, search: &NestOptions) {
    panel.heading("Settings");
    let (diameter, spacing, margin) = (table.diameter_mm(), table.spacing_mm(), table.edge_margin_mm());
    panel.row(
        "Table",
        &format!(
            "diameter {diameter} mm, spacing {spacing} mm, edge margin {margin} mm, rotation {}",
            table.rotation()
        ),
    );
    let limit = search.time_limit.map(|limit| format!(", time limit {} s", limit.as_secs_f64())).unwrap_or_default();
    panel.row("Search", &format!("{}, effort {}, seed {}{limit}", search.strategy, search.effort, search.seed));
}

/// `order` is the tape for all tables.
pub(super) fn tape(panel: &mut Panel, plan: &TapeTotals, order: Option<TapeUse>) {
    let (tape, usage, lengths) = (plan.tape, plan.usage, &plan.part_lengths_m);
    let amount = |usage: TapeUse| {
        let mass = usage.mass_kg.map(|mass| format!(", {mass:.3} kg")).unwrap_or_default();
        format!("{:.1} m{mass}, {:.1} % over the net area", usage.length_m, 100.0 * usage.overhang())
    };
    let weight = tape.weight_gsm.map(|weight| format!(", {weight} g/m²")).unwrap_or_default();
    panel.heading(&format!("Tape: {} mm wide, in steps of {} mm{weight}", tape.width_mm, tape.step_mm));
    let plies = if plan.plies.len() == 1 { "1 ply".into() } else { format!("{} plies", plan.plies.len()) };
    panel.row("Layup", &format!("{} ({plies}; courses: {})", plan.layup, usage.courses));
    let (least, most) = lengths.iter().fold((f64::MAX, 0.0_f64), |(least, most), &own| (least.min(own), most.max(own)));
    let range = if least < most { format!(" on average ({least:.2} to {most:.2} m)") } else { String::new() };
    panel.row("Per part", &format!("{:.2} m{range}", usage.length_m / lengths.len() as f64));
    panel.row("This table", &amount(usage));
    if let Some(order) = order {
        panel.row("Whole order", &amount(order));
    }
}

pub(super) const PROGRAM: &str = concat!("preform ", env!("CARGO_PKG_VERSION"));

fn sign_off(panel: &mut Panel) {
    panel.y = (panel.y + 8.0).max(PAGE.y - 2.0 * MARGIN - 2.0);
    for (label, from, to) in [("Checked by", 0.0, 54.0), ("Date", 58.0, panel::WIDTH)] {
        panel.add(lines(&[&[Point::new(from, panel.y), Point::new(to, panel.y)]], MUTED, 0.2));
        panel.add(text(label, Point::new(from, panel.y + 3.0), 2.4).set("fill", MUTED));
    }
    panel.y += 4.0;
}

/// Rings where the two measured minima are, each with its letter, and their values in the free corner.
fn tightest_marks(layout: &Layout, view: &View) -> Group {
    let outermost = layout.outermost_point();
    let gap = layout.tightest_gap().map(|gap| ("A", gap.points, format!("Tightest gap {:.2} mm", gap.width)));
    let to_edge = (
        "B",
        [outermost, outermost.unit() * layout.table().radius()],
        format!("Nearest to edge {:.2} mm", layout.min_edge_mm()),
    );
    let badge = |letter: &str, at: Point| {
        let letter = centred(letter, at, 2.6).set("fill", "#fff").set("font-weight", "bold");
        Group::new().add(ring(at, 1.9, "#fff", 0.3).set("fill", ALERT)).add(letter)
    };
    let mut group = Group::new().set("class", "over");
    for (row, (letter, ends, caption)) in gap.into_iter().chain([to_edge]).enumerate() {
        let [from, to] = ends.map(|end| view.point(end));
        let (middle, radius) = (from.lerp(to, 0.5), (from.distance(to) / 2.0 + 0.8).clamp(2.2, 5.0));
        // The edge's letter goes off the table, and the gap's along the gap, where they hide least.
        let away = if letter == "B" { middle - view.origin } else { (to - from).left() };
        group.append(lines(&[&[from, to]], ALERT, 0.45));
        group.append(ring(middle, radius, ALERT, 0.4));
        group.append(badge(letter, middle + away.unit() * (radius + 1.8)));
        let corner = Point::new(TABLE_AREA.max.x - 38.0, MARGIN + 1.0 + 4.8 * row as f64);
        group.append(badge(letter, corner));
        group.append(text(&caption, corner + Point::new(3.0, 1.0), SIZE));
    }
    group
}

fn key(layout: &Layout) -> Group {
    let mut group = Group::new();
    let mut entries = [
        (PART, INK, "0° (as drawn)"),
        ("url(#turned-key)", INK, "180° (underlined)"),
        (ZONE, "none", "Clearance zone"),
    ];
    if is_of_an_order(layout) {
        entries[0] = ("none", "none", "Item c, part 7");
        entries[1] = ("none", "none", "Turned by 180°");
    }
    let row = |index: usize| Point::new(MARGIN, PAGE.y - MARGIN - 17.0 + 4.6 * index as f64);
    for (index, (fill, stroke, _)) in entries.into_iter().enumerate() {
        group.append(
            rectangle(row(index), Point::new(6.0, 3.2))
                .set("fill", fill)
                .set("stroke", stroke)
                .set("stroke-width", 0.2),
        );
    }
    group.append(
        lines(&[&[row(3) + Point::new(0.0, 1.6), row(3) + Point::new(6.0, 1.6)]], MUTED, 0.25)
            .set("stroke-dasharray", 0.86),
    );
    if is_of_an_order(layout) {
        group.append(centred("c7", row(0) + Point::new(3.0, 1.6), SIZE));
        group.append(centred("c7", row(1) + Point::new(3.0, 1.6), SIZE).set("text-decoration", "underline"));
    }
    for (index, label) in entries.map(|entry| entry.2).into_iter().chain(["Edge margin"]).enumerate() {
        group.append(text(label, row(index) + Point::new(7.5, 2.6), SIZE));
    }
    group
}

fn fibre_mark(origin: &str) -> Group {
    let corner = Point::new(MARGIN, MARGIN + 2.0);
    Group::new()
        .add(text("Fibre direction", corner, SIZE).set("font-weight", "bold"))
        .add(arrow(corner + Point::new(0.3, 3.5), corner + Point::new(22.0, 3.5), 2.0, true, INK))
        .add(text(origin, corner + Point::new(0.0, 8.5), 2.4).set("fill", MUTED))
}

fn scale_bar(scale: f64) -> Group {
    let longest = 36.0 / scale;
    let decade = 10_f64.powf(longest.log10().floor());
    let length = [5.0, 2.0].map(|step| step * decade).into_iter().find(|&length| length <= longest).unwrap_or(decade);
    let right = Point::new(TABLE_AREA.max.x, PAGE.y - MARGIN);
    let (left, tick) = (right - Point::new(length * scale, 0.0), Point::new(0.0, -1.6));
    let label = centred(&format!("{} mm", draw::short(length)), left.lerp(right, 0.5) + Point::new(0.0, -3.0), SIZE);
    Group::new().add(lines(&[&[left + tick, left, right, right + tick]], INK, 0.35)).add(label)
}
