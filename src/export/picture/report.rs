//! The report that QA files.

use super::draw::{self, GOOD, INK, MUTED, PART, View, arrow, lines};
use super::panel::{Panel, SIZE};
use super::sheet;
use super::table::part_path;
use super::text::{centred, text};
use crate::Preform;
use crate::export::Report;
use crate::geometry::{Bounds, Point};

const MOST_MARKS: usize = 20;

impl Report<'_> {
    /// A self-contained A4 page.
    pub fn to_svg(&self) -> String {
        let fibre = match self.drawing.info_of(self.part_number).map_or(0.0, |info| info.fibre_angle_deg) {
            0.0 => "0° is the drawing's x axis".into(),
            angle => format!("0° is at {}° in the drawing", draw::short(angle)),
        };
        sheet::sheet(&format!("Layout of {}", self.input), self.nesting.layout(), &fibre, panel(self)).to_string()
    }
}

fn panel(report: &Report<'_>) -> Panel {
    let (layout, drawing, notices) = (report.nesting.layout(), report.drawing, report.notices());
    let mut panel = Panel::new();
    panel.title("Preform layout report", report.input);
    panel.banner(sheet::VERDICT, GOOD);
    panel.doubts(&notices);
    figures(&mut panel, report);
    sheet::checks(&mut panel, layout);
    if let Some(tape) = report.tape {
        sheet::tape(&mut panel, tape, report.order_tape);
    }

    let parts = drawing.part_count();
    panel.heading(&if parts > 1 {
        format!("Part {} of {parts} in the drawing", report.part_number)
    } else {
        "Part".into()
    });
    let mut marks = Vec::new();
    if let Some((info, position)) = drawing.info_of(report.part_number).zip(drawing.position_of(report.part_number)) {
        if let Some(name) = &info.name {
            panel.row("Piece", &info.size.as_ref().map_or(name.clone(), |size| format!("{name}, size {size}")));
        }
        let own = drawing.notices().iter().filter(|notice| notice.concerns(report.part_number));
        marks.extend(own.filter_map(|notice| notice.at_mm).map(|at| position.on_part(at)).take(MOST_MARKS));
    }
    dimensioned_part(&mut panel, layout.preform(), &marks);

    panel.heading("Source");
    panel.row("File", report.input);
    panel.row("Unit", &drawing.unit().to_string());
    panel.checksum(drawing.sha256());
    settings(&mut panel, report);
    panel.notes(&notices);
    panel
}

fn figures(panel: &mut Panel, report: &Report<'_>) {
    let (layout, bound) = (report.nesting.layout(), (report.nesting.upper_bound().to_string(), "upper bound".into()));
    sheet::figures(panel, [sheet::count_figure(layout), bound, sheet::utilisation_figure(layout)]);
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
    let import = &report.drawing.options;
    sheet::settings(panel, report.nesting.layout().table(), report.nesting.options());
    panel.row("Import", &format!("gap {} mm, tolerance {} mm", import.gap_mm, import.tolerance_mm));
    if !import.layers.is_empty() {
        panel.row("Layers", &import.layers.join(", "));
    }
    if !import.ignored_layers.is_empty() {
        panel.row("Ignored", &import.ignored_layers.join(", "));
    }
    panel.row("Program", sheet::PROGRAM);
}
