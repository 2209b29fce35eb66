//! The report that QA files.

use svg::Node;
use svg::node::element::Group;

use super::draw::{self, ALERT, GOOD, INK, MARGIN, MUTED, PAGE, PART, View, ZONE, arrow, lines, rectangle, ring};
use super::panel::{self, Panel, SIZE};
use super::table::{TablePainter, hatch, part_path};
use super::text::{centred, text};
use crate::export::Report;
use crate::geometry::{Bounds, Point};
use crate::{Layout, Preform};

const MOST_MARKS: usize = 20;

const TABLE_AREA: Bounds =
    Bounds { min: Point::new(MARGIN + 1.0, MARGIN + 3.0), max: Point::new(MARGIN + 185.0, MARGIN + 187.0) };

impl Report<'_> {
    /// A self-contained A4 page.
    pub fn to_svg(&self) -> String {
        report_svg(self)
    }
}

fn report_svg(report: &Report<'_>) -> String {
    let layout = report.nesting.layout();
    let view = View::fitting(Bounds::of([Point::ORIGIN]).grown(layout.table().radius()), TABLE_AREA);
    let painter = TablePainter::new(layout, view.scale, true);
    let table = painter.table(layout, &view, true);
    draw::page(&format!("Layout of {}", report.input))
        .add(painter.definitions.add(hatch("turned-key", 1.2)))
        .add(table)
        .add(tightest_marks(layout, &view))
        .add(key())
        .add(fibre_mark(report.part_info().map_or(0.0, |(info, _)| info.fibre_angle_deg)))
        .add(scale_bar(view.scale))
        .add(
            panel(report).placed(Point::new(PAGE.x - MARGIN - panel::WIDTH, MARGIN - 1.0), PAGE.y - 2.0 * MARGIN + 2.0),
        )
        .to_string()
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

fn key() -> Group {
    let mut group = Group::new();
    let entries = [
        (PART, INK, "0° (as drawn)"),
        ("url(#turned-key)", INK, "180° (underlined)"),
        (ZONE, "none", "Clearance zone"),
    ];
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
    for (index, label) in entries.map(|entry| entry.2).into_iter().chain(["Edge margin"]).enumerate() {
        group.append(text(label, row(index) + Point::new(7.5, 2.6), SIZE));
    }
    group
}

fn fibre_mark(angle_deg: f64) -> Group {
    let origin = match angle_deg == 0.0 {
        true => "0° is the drawing's x axis".into(),
        false => format!("0° is at {}° in the drawing", draw::short(angle_deg)),
    };
    let corner = Point::new(MARGIN, MARGIN + 2.0);
    Group::new()
        .add(text("Fibre direction", corner, SIZE).set("font-weight", "bold"))
        .add(arrow(corner + Point::new(0.3, 3.5), corner + Point::new(22.0, 3.5), 2.0, true, INK))
        .add(text(&origin, corner + Point::new(0.0, 8.5), 2.4).set("fill", MUTED))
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

fn panel(report: &Report<'_>) -> Panel {
    let (layout, drawing) = (report.nesting.layout(), report.drawing);
    let (table, mut panel) = (layout.table(), Panel::new());
    panel.title("Preform layout report", report.input);
    panel.banner("LEGAL: spacing and edge margin hold", GOOD);
    let notices = report.notices();
    panel.doubts(&notices);
    figures(&mut panel, report);

    let millimetres = |length: f64| format!("{length:.2} mm");
    let gap = layout.tightest_gap();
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

    let parts = drawing.part_count();
    panel.heading(&if parts > 1 {
        format!("Part {} of {parts} in the drawing", report.part_number)
    } else {
        "Part".into()
    });
    let mut marks = Vec::new();
    if let Some((info, stance)) = report.part_info() {
        if let Some(name) = &info.name {
            panel.row("Piece", &info.size.as_ref().map_or(name.clone(), |size| format!("{name}, size {size}")));
        }
        marks.extend(notices.iter().filter_map(|notice| notice.at_mm).map(|at| stance.on_part(at)).take(MOST_MARKS));
    }
    dimensioned_part(&mut panel, layout.preform(), &marks);

    panel.heading("Source");
    panel.row("File", report.input);
    panel.row("Unit", &drawing.unit().to_string());
    panel.checksum(drawing.sha256());
    settings(&mut panel, report);
    panel.notes(&notices);

    panel.y = (panel.y + 8.0).max(PAGE.y - 2.0 * MARGIN - 2.0);
    for (label, from, to) in [("Checked by", 0.0, 54.0), ("Date", 58.0, panel::WIDTH)] {
        panel.add(lines(&[&[Point::new(from, panel.y), Point::new(to, panel.y)]], MUTED, 0.2));
        panel.add(text(label, Point::new(from, panel.y + 3.0), 2.4).set("fill", MUTED));
    }
    panel.y += 4.0;
    panel
}

fn figures(panel: &mut Panel, report: &Report<'_>) {
    let layout = report.nesting.layout();
    let turned = layout.placements().iter().filter(|placement| placement.turned).count();
    let figures = [
        (
            layout.count().to_string(),
            format!("{} ({turned} turned)", if layout.count() == 1 { "part" } else { "parts" }),
        ),
        (report.nesting.upper_bound().to_string(), "upper bound".into()),
        (format!("{:.1} %", 100.0 * layout.utilisation()), "utilisation".into()),
    ];
    for ((value, label), x) in figures.into_iter().zip([0.0, 34.0, 62.0]) {
        panel.add(text(&value, Point::new(x, panel.y + 6.0), 6.0).set("font-weight", "bold"));
        panel.add(text(&label, Point::new(x, panel.y + 10.0), SIZE).set("fill", MUTED));
    }
    panel.y += 11.5;
    if let Some(order) = report.order {
        let full = (order.full_tables() > 0).then(|| format!("{} of {}", order.full_tables(), order.parts_per_table()));
        let last = (order.remainder() > 0).then(|| format!("1 of {}", order.remainder()));
        let tables = full.into_iter().chain(last).collect::<Vec<String>>().join(" and ");
        panel.row("Order", &format!("{} parts; tables: {tables}", order.quantity()));
    }
}

/// `doubts` are places in the part's coordinates.
fn dimensioned_part(panel: &mut Panel, part: &Preform, doubts: &[Point]) {
    let area = Bounds { min: Point::new(7.0, panel.y + 2.0), max: Point::new(54.0, panel.y + 26.0) };
    let view = View::fitting(Bounds::of([Point::ORIGIN, part.size()]), area);
    let [lower_left, lower_right, _, upper_left] =
        Bounds::of([Point::ORIGIN, part.size()]).corners().map(|corner| view.point(corner));
    panel.add(part_path(part, &view).set("fill", PART).set("stroke", INK).set("stroke-width", 0.2));
    for (from, to, away, length) in [
        (lower_left, lower_right, Point::new(0.0, 1.0), part.width_mm()),
        (lower_left, upper_left, Point::new(-1.0, 0.0), part.height_mm()),
    ] {
        panel.add(lines(&[&[from + away * 0.6, from + away * 3.2], &[to + away * 0.6, to + away * 3.2]], MUTED, 0.15));
        panel.add(arrow(from + away * 2.4, to + away * 2.4, (from.distance(to) / 3.0).min(1.1), true, MUTED));
        let at = from.lerp(to, 0.5) + away * 4.9;
        let turn = format!("rotate({} {} {})", 90.0 * away.x, draw::short(at.x), draw::short(at.y));
        panel.add(centred(&format!("{length:.2} mm"), at, 2.5).set("transform", turn));
    }
    for at in doubts.iter().map(|&at| view.point(at)).filter(|&at| area.grown(2.0).contains(at)) {
        panel.add(draw::doubt_mark(at, 1.5));
    }
    let facts = [("Net area", format!("{:.0} mm²", part.area_mm2())), ("Holes", part.holes().len().to_string())];
    for ((label, value), y) in facts.into_iter().zip([panel.y + 8.0, panel.y + 18.0]) {
        panel.add(text(label, Point::new(62.0, y), SIZE).set("fill", MUTED));
        panel.add(text(&value, Point::new(62.0, y + 3.8), SIZE));
    }
    panel.y += 32.0;
}

fn settings(panel: &mut Panel, report: &Report<'_>) {
    let (table, search, import) = (report.nesting.layout().table(), report.nesting.options(), &report.drawing.options);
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
    panel.row("Import", &format!("gap {} mm, tolerance {} mm", import.gap_mm, import.tolerance_mm));
    if !import.layers.is_empty() {
        panel.row("Layers", &import.layers.join(", "));
    }
    if !import.ignored_layers.is_empty() {
        panel.row("Ignored", &import.ignored_layers.join(", "));
    }
    panel.row("Program", concat!("preform ", env!("CARGO_PKG_VERSION")));
}
