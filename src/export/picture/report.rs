//! The report that QA files.

use super::draw::{self, GOOD, INK, MUTED, PART, View, double_arrow, lines};
use super::pages::Pages;
use super::panel::{Panel, SIZE, file_name};
use super::sheet::{self, Figure};
use super::table::part_path;
use super::text::{centred, text};
use super::zones::ZonePalette;
use crate::export::Report;
use crate::geometry::{Bounds, Point};
use crate::{Order, Preform};

/// More marks of doubts would cover the small picture of the part.
const MOST_MARKS: usize = 20;

impl Report<'_> {
    /// A self-contained A4 page, with further ones below it if the text needs them.
    pub fn to_svg(&self) -> String {
        self.pages().into_svg()
    }

    pub(crate) fn pages(&self) -> Pages {
        let fibre = match self.drawing.info_of(self.part_number).map_or(0.0, |info| info.fibre_angle_deg) {
            0.0 => "0° is the drawing's x axis".into(),
            angle => format!("0° is at {}° in the drawing", draw::short(angle)),
        };
        sheet::sheet(&format!("Layout of {}", self.input), self.nesting.layout(), &fibre, panel(self))
    }
}

fn panel(report: &Report<'_>) -> Panel {
    let layout = report.nesting.layout();
    let drawing = report.drawing;
    let notices = report.notices();
    let mut panel = Panel::new();
    let place = report.order.map(|order| PlaceInOrder::of(order, layout.count()));
    let instruction = place.as_ref().map(|place| format!(": {}, lay {}", place.which, sheet::times(place.repeat)));
    panel.title(&format!("Preform layout report{}", instruction.unwrap_or_default()), report.input);
    panel.banner(sheet::VERDICT, GOOD);
    panel.doubts(&notices);
    figures(&mut panel, report, place);
    sheet::machine_time(&mut panel, report.machine_time, report.order_machine_time);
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
        let own = drawing.notices_about(report.part_number);
        marks.extend(own.filter_map(|notice| notice.at_mm).map(|at| position.on_part(at)).take(MOST_MARKS));
    }
    // With an order, the repeat has taken the upper bound's place among the figures.
    let upper_bound = report.order.map(|_| report.nesting.upper_bound());
    dimensioned_part(&mut panel, layout.preform(), &marks, upper_bound);
    if file_name(report.input) != report.input {
        panel.row("File", report.input);
    }
    panel.row("Unit", &drawing.unit().to_string());
    panel.checksum("SHA-256 of the drawing", drawing.sha256());
    settings(&mut panel, report);
    panel.notes(&notices);
    panel
}

/// A table's place in an order of one part.
struct PlaceInOrder {
    which: String,
    repeat: usize,
}

impl PlaceInOrder {
    /// `count` is that of the table's parts.
    fn of(order: Order, count: usize) -> Self {
        let has_full_tables = order.full_tables() > 0;
        let is_full = has_full_tables && count == order.parts_per_table();
        let layouts = usize::from(has_full_tables) + usize::from(order.remainder() > 0);
        let number = if is_full { 1 } else { layouts };
        Self { which: format!("table {number} of {layouts}"), repeat: if is_full { order.full_tables() } else { 1 } }
    }
}

fn figures(panel: &mut Panel, report: &Report<'_>, place: Option<PlaceInOrder>) {
    let layout = report.nesting.layout();
    let middle = match place {
        Some(PlaceInOrder { which, repeat }) => Figure::new(format!("{repeat} ×"), which),
        None => Figure::new(report.nesting.upper_bound().to_string(), "upper bound"),
    };
    sheet::figures(panel, [Figure::count(layout), middle, Figure::utilisation(layout)]);
    if let Some(order) = report.order {
        let full = (order.full_tables() > 0).then(|| format!("{} of {}", order.full_tables(), order.parts_per_table()));
        let last = (order.remainder() > 0).then(|| format!("1 of {}", order.remainder()));
        let tables = full.into_iter().chain(last).collect::<Vec<String>>().join(" and ");
        panel.row("Order", &format!("{} parts; tables: {tables}", order.quantity()));
    }
}

/// `doubts` are places in the part's coordinates.
fn dimensioned_part(panel: &mut Panel, part: &Preform, doubts: &[Point], upper_bound: Option<usize>) {
    panel.start_block();
    let area = Bounds { min: Point::new(7.0, panel.y + 2.0), max: Point::new(54.0, panel.y + 22.0) };
    let view = View::of_part(part, area);
    let [lower_left, lower_right, _, upper_left] =
        Bounds::of([Point::ORIGIN, part.size()]).corners().map(|corner| view.point(corner));
    panel.add(part_path(part, &view).set("fill", PART).set("stroke", INK).set("stroke-width", 0.2));
    if !part.zones().is_empty() {
        panel.add(ZonePalette::new([part]).draw(part, &view, |point| point, 0.15));
    }
    dimension(panel, [lower_left, lower_right], Point::new(0.0, 1.0), part.width_mm());
    dimension(panel, [lower_left, upper_left], Point::new(-1.0, 0.0), part.height_mm());
    for at in doubts.iter().map(|&at| view.point(at)).filter(|&at| area.grown(2.0).contains(at)) {
        panel.add(draw::doubt_mark(at, 1.5));
    }
    fact(panel, "Net area", &format!("{:.0} mm²", part.area_mm2()), panel.y + 4.5);
    fact(panel, "Holes", &part.holes().len().to_string(), panel.y + 13.0);
    if let Some(bound) = upper_bound {
        fact(panel, "Upper bound", &format!("{bound} on a table"), panel.y + 21.5);
    }
    panel.y += 28.6;
    panel.zones(part);
}

/// A dimension line beside two corners, on the side that `away` points to.
fn dimension(panel: &mut Panel, [from, to]: [Point; 2], away: Point, length_mm: f64) {
    let extension_line = |corner: Point| [corner + away * 0.6, corner + away * 3.2];
    panel.add(lines(&[&extension_line(from), &extension_line(to)], MUTED, 0.15));
    let head_length = (from.distance(to) / 3.0).min(1.1);
    panel.add(double_arrow(from + away * 2.4, to + away * 2.4, head_length, MUTED));
    let at = from.lerp(to, 0.5) + away * 4.9;
    let turn = format!("rotate({} {} {})", 90.0 * away.x, draw::short(at.x), draw::short(at.y));
    panel.add(centred(&format!("{length_mm:.2} mm"), at, 2.5).set("transform", turn));
}

/// A value under its label, beside the part.
fn fact(panel: &mut Panel, label: &str, value: &str, y: f64) {
    panel.add(text(label, Point::new(62.0, y), SIZE).set("fill", MUTED));
    panel.add(text(value, Point::new(62.0, y + 3.8), SIZE));
}

fn settings(panel: &mut Panel, report: &Report<'_>) {
    let import = &report.drawing.options;
    sheet::settings(panel, report.nesting.layout(), Some(report.nesting.options()));
    panel.row("Import", &format!("gap {} mm, tolerance {} mm", import.gap_mm, import.tolerance_mm));
    if !import.layers.is_empty() {
        panel.row("Layers", &import.layers.join(", "));
    }
    if !import.ignored_layers.is_empty() {
        panel.row("Ignored", &import.ignored_layers.join(", "));
    }
    panel.row("Program", sheet::PROGRAM);
}
