//! The tape plan: the table under each distinct ply, and one part close up.

use std::fmt::Write;

use svg::Node;
use svg::node::element::{Definitions, Group, Path, Use};

use super::draw::{self, INK, MARGIN, MUTED, PAGE, View, arrow, ring, short};
use super::keep_out;
use super::kinds::letters;
use super::pages::Pages;
use super::panel::{self, Panel, SIZE, SMALL_SIZE};
use super::sheet::{self, Figure};
use super::table::part_path;
use super::tape_close_up::close_up;
use super::text::{shortened, text};
use crate::export::{PlanReport, Report, ReworkReport};
use crate::geometry::{Bounds, Point};
use crate::tape::CellRun;
use crate::{Layout, Notice, Ply, TapePlan, TapeUse};

/// Four by four tiles. Smaller ones would not show single courses.
const MOST_SHOWN: usize = 16;

/// One row of the list has room for the numbers of this many plies.
const MOST_PLY_NUMBERS: usize = 4;

/// Courses are drawn this much narrower than their track, so that neighbours can be told apart.
const COURSE_WIDTH_SHARE: f64 = 0.82;
const COLOURS: [&str; 6] = ["#7db4e0", "#efb765", "#93cb86", "#c7a6e0", "#ec9a91", "#72cbbf"];
const AREA: Bounds = Bounds { min: Point::new(MARGIN, MARGIN), max: Point::new(MARGIN + 186.0, PAGE.y - MARGIN) };

impl Report<'_> {
    /// A self-contained A4 page of the tape plan; `None` without [`Self::with_tape`].
    pub fn tape_svg(&self) -> Option<String> {
        self.tape_pages().map(Pages::into_svg)
    }

    pub(crate) fn tape_pages(&self) -> Option<Pages> {
        let tape = self.tape_plan?;
        Some(pages("Preform tape plan", self.input, self.nesting.layout(), tape, self.order_tape, tape.notices()))
    }
}

impl PlanReport<'_> {
    /// A self-contained A4 page of one table's tape plan; `None` without [`Self::with_tape`] for that table.
    pub fn tape_svg(&self, table: usize) -> Option<String> {
        self.tape_pages(table).map(Pages::into_svg)
    }

    pub(crate) fn tape_pages(&self, table: usize) -> Option<Pages> {
        let kind = format!("Preform tape plan: table {} of {}", table + 1, self.plan.layouts().len());
        let tape = self.tape_plans.get(&table)?;
        let notices: Vec<Notice> = tape.notices().iter().cloned().chain(self.missing_layups()).collect();
        Some(pages(&kind, self.input, self.plan.layouts().get(table)?.layout(), tape, self.tape_use(), &notices))
    }
}

impl ReworkReport<'_> {
    pub fn tape_pages(&self, tape: &TapePlan) -> Pages {
        pages("Preform tape plan", self.input, self.layout, tape, None, tape.notices())
    }
}

fn pages(
    kind: &str,
    input: &str,
    layout: &Layout,
    plan: &TapePlan,
    order: Option<TapeUse>,
    notices: &[Notice],
) -> Pages {
    let shown = plan.distinct.len().min(MOST_SHOWN);
    let columns = (shown as f64).sqrt().ceil() as usize;
    let side = AREA.size().x / columns as f64;
    let top = AREA.centre().y - side * shown.div_ceil(columns) as f64 / 2.0;
    let mut picture = Group::new().add(outlines(layout));
    for index in 0..shown {
        let corner = Point::new(AREA.min.x + (index % columns) as f64 * side, top + (index / columns) as f64 * side);
        picture.append(tile(layout, plan, index, Bounds { min: corner, max: corner + Point::new(side, side) }));
    }

    let usage = plan.usage();
    let mut panel = Panel::new();
    panel.title(kind, input);
    panel.y += 1.2;
    panel.doubts(notices);
    let length = Figure::new(format!("{:.0} m", usage.length_m), "of tape on this table");
    let overhang = Figure::new(format!("{:.0} %", 100.0 * usage.overhang()), "over the net area");
    sheet::figures(&mut panel, [length, overhang, Figure::new(usage.courses.to_string(), "courses")]);
    sheet::tape(&mut panel, &plan.totals, order);
    close_up(&mut panel, layout, plan);
    list_plies(&mut panel, layout, plan);
    panel.notes(notices);
    panel.y += 1.5;
    panel.paragraph("A model of the machine's grid, and no machine program.", MUTED, 2);
    panel.into_pages(&format!("Tape plan of {input}"), picture)
}

/// Every part's contours once, for each tile to use.
pub(super) fn outlines(layout: &Layout) -> Definitions {
    let mut definitions = Definitions::new();
    let mut parts = Group::new().set("id", "parts");
    for (index, kind) in layout.kinds().iter().enumerate() {
        definitions.append(part_path(&kind.preform, &View::UNSCALED).set("id", format!("kind{index}")));
    }
    for placement in layout.placements() {
        parts.append(
            Use::new().set("xlink:href", format!("#kind{}", placement.kind)).set("transform", draw::placed(placement)),
        );
    }
    definitions.add(parts)
}

pub(super) fn colour_of(ply: usize) -> &'static str {
    COLOURS[ply % COLOURS.len()]
}

/// Each course as a stroke, for a group that [`View::transform`] places. `width_share` is of the track's width.
pub(super) fn courses_path<'a>(
    ply: &Ply,
    runs: impl Iterator<Item = &'a CellRun>,
    colour: &str,
    width_share: f64,
) -> Path {
    // In cells and tracks, since whole numbers keep the file small.
    let mut data = String::new();
    for run in runs {
        let _ = write!(data, "M{} {}H{}", run.start, run.track, run.end);
    }
    let grid = &ply.grid;
    let turn = -ply.angle_deg() + 0.0;
    let first_track = grid.reach() - grid.track_width / 2.0;
    let to_table = format!("rotate({turn}) translate(0 {first_track}) scale({} {})", grid.step, -grid.track_width);
    Path::new().set("d", data).set("stroke", colour).set("stroke-width", width_share).set("transform", to_table)
}

/// The table under one of the distinct plies, with its angle, its tape and an arrow along it.
pub(super) fn tile(layout: &Layout, plan: &TapePlan, index: usize, area: Bounds) -> Group {
    let ply = &plan.distinct[index];
    let side = area.size().x;
    let view = View::of_table(layout.table(), area.grown(-0.025 * side));
    let line_width = (side / 900.0).min(3.0 / (layout.count() as f64).sqrt()) / view.scale;
    let parts = Use::new().set("xlink:href", "#parts").set("fill", "none");
    let mut table = Group::new().set("transform", view.transform());
    if !layout.keep_out().is_empty() {
        table.append(keep_out::areas(layout.keep_out(), layout.table(), line_width));
    }
    let table = table
        .add(courses_path(ply, ply.runs.iter(), colour_of(index), COURSE_WIDTH_SHARE))
        .add(parts.set("stroke", INK).set("stroke-width", short(line_width)))
        .add(ring(Point::ORIGIN, layout.table().radius(), INK, 0.25 / view.scale));

    let size = (side / 22.0).clamp(2.4, 5.0);
    let small = (0.68 * size).max(SMALL_SIZE);
    let angle = text(&shortened(&ply.to_string(), size, 0.36 * side), area.min + Point::new(0.5, size), size);
    let length = text(&format!("{:.0} m", ply.length_m()), area.min + Point::new(0.5, 1.15 * size + small), small);
    let numbers = text(&ply_numbers(plan, index), Point::new(area.max.x - 0.5, area.max.y - 0.6 * size), small);
    let arrow_middle = area.min + Point::new(1.4 * size, side - 1.6 * size);
    let half_arrow = draw::flipped(ply.on_table(Point::new(1.1 * size, 0.0)));
    let mut group = Group::new()
        .add(table)
        .add(angle.set("font-weight", "bold"))
        .add(length.set("fill", MUTED))
        .add(numbers.set("fill", MUTED).set("text-anchor", "end"))
        .add(arrow(arrow_middle - half_arrow, arrow_middle + half_arrow, 0.4 * size, INK));
    if plan.doubtful_ply == Some(index)
        && let Some(at) = plan.notices().iter().find(|notice| notice.is_doubt()).and_then(|doubt| doubt.at_mm)
    {
        group.append(draw::doubt_mark(view.point(at), 2.0));
    }
    group
}

fn list_plies(panel: &mut Panel, layout: &Layout, plan: &TapePlan) {
    panel.heading("Each ply");
    panel.columns("", ["Courses", "Tape"], MUTED);
    for (index, ply) in plan.distinct.iter().enumerate().take(MOST_SHOWN) {
        let mut label = format!("{ply}, {}", ply_numbers(plan, index));
        if ply.members().len() < layout.kinds().len() {
            label += &format!(", for {}", letters(layout, ply.members().iter().map(|member| member.kind)));
        }
        let label = shortened(&label, SIZE, 0.6 * panel::WIDTH);
        panel.columns(&label, [&ply.runs.len().to_string(), &format!("{:.1} m", ply.length_m())], INK);
    }
    if plan.distinct.len() > MOST_SHOWN {
        let rest = format!("and {} more, which the CSV lists", plan.distinct.len() - MOST_SHOWN);
        panel.paragraph(&rest, MUTED, 1);
    }
}

/// Which of the table's plies are like one of the distinct ones, such as `plies 2, 7`.
fn ply_numbers(plan: &TapePlan, index: usize) -> String {
    let like_this = (1_usize..).zip(&plan.stack).filter(|&(_, &distinct)| distinct == index);
    let numbers: Vec<String> = like_this.map(|(number, _)| number.to_string()).collect();
    match numbers.len() {
        1 => format!("ply {}", numbers[0]),
        count if count <= MOST_PLY_NUMBERS => format!("plies {}", numbers.join(", ")),
        count => format!("{count} plies"),
    }
}
