//! The tape plan: the table at each angle, and one part close up.

use std::fmt::Write;

use svg::Node;
use svg::node::element::{Definitions, Group, Path, Use};

use super::draw::{self, INK, MARGIN, MUTED, PAGE, View, arrow, lines, ring, short};
use super::panel::{self, Panel};
use super::sheet;
use super::table::part_path;
use super::text::text;
use crate::export::{PlanReport, Report};
use crate::geometry::{Bounds, Point};
use crate::tape::CellRun;
use crate::{Layout, Notice, Ply, TapePlan, TapeUse};

const MOST_SHOWN: usize = 16;
const COLOURS: [&str; 6] = ["#7db4e0", "#efb765", "#93cb86", "#c7a6e0", "#ec9a91", "#72cbbf"];
const AREA: Bounds = Bounds { min: Point::new(MARGIN, MARGIN), max: Point::new(MARGIN + 186.0, PAGE.y - MARGIN) };

impl Report<'_> {
    /// A self-contained A4 page of the tape plan; `None` without [`Self::with_tape`].
    pub fn tape_svg(&self) -> Option<String> {
        let tape = self.tape_plan?;
        Some(page("Preform tape plan", self.input, self.nesting.layout(), tape, self.order_tape, tape.notices()))
    }
}

impl PlanReport<'_> {
    /// A self-contained A4 page of one table's tape plan; `None` without [`Self::with_tape`] for that table.
    pub fn tape_svg(&self, table: usize) -> Option<String> {
        let kind = format!("Preform tape plan: table {} of {}", table + 1, self.plan.layouts().len());
        let tape = self.tape_plans.get(&table)?;
        let notices: Vec<Notice> = tape.notices().iter().cloned().chain(self.missing_layups()).collect();
        Some(page(&kind, self.input, self.plan.layouts().get(table)?.layout(), tape, self.tape_use(), &notices))
    }
}

fn page(
    kind: &str,
    input: &str,
    layout: &Layout,
    plan: &TapePlan,
    order: Option<TapeUse>,
    notices: &[Notice],
) -> String {
    let shown = plan.distinct.len().min(MOST_SHOWN);
    let columns = (shown as f64).sqrt().ceil() as usize;
    let side = AREA.size().x / columns as f64;
    let top = AREA.centre().y - side * shown.div_ceil(columns) as f64 / 2.0;
    let mut page = draw::page(&format!("Tape plan of {input}")).add(outlines(layout));
    for index in 0..shown {
        let corner = Point::new(AREA.min.x + (index % columns) as f64 * side, top + (index / columns) as f64 * side);
        page.append(tile(layout, plan, index, Bounds { min: corner, max: corner + Point::new(side, side) }));
    }

    let (mut panel, usage) = (Panel::new(), plan.usage());
    panel.title(kind, input);
    panel.y += 1.2;
    panel.doubts(notices);
    let length = (format!("{:.0} m", usage.length_m), "of tape on this table".into());
    let overhang = (format!("{:.0} %", 100.0 * usage.overhang()), "over the net area".into());
    sheet::figures(&mut panel, [length, overhang, (usage.courses.to_string(), "courses".into())]);
    sheet::tape(&mut panel, &plan.totals, order);
    close_up(&mut panel, layout, plan);
    plies(&mut panel, plan);
    panel.notes(notices);
    panel.y += 1.5;
    panel.paragraph("A model of the machine's grid, and no machine program.", 0.0, MUTED, 2);
    page.add(panel.placed(Point::new(PAGE.x - MARGIN - panel::WIDTH, MARGIN - 1.0), PAGE.y - 2.0 * MARGIN + 2.0))
        .to_string()
}

/// Every part's contours once, for each tile to use.
fn outlines(layout: &Layout) -> Definitions {
    let (mut definitions, mut parts) = (Definitions::new(), Group::new().set("id", "parts"));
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

/// Each course as a stroke, for a group that [`View::transform`] places. `share` is of the track's width.
fn strokes<'a>(ply: &Ply, runs: impl Iterator<Item = &'a CellRun>, colour: &str, share: f64) -> Path {
    let mut data = String::new();
    for run in runs {
        let _ = write!(data, "M{} {}H{}", run.start, run.track, run.end);
    }
    let (grid, turn) = (&ply.grid, -ply.angle_deg() + 0.0);
    let to_table = format!(
        "rotate({turn}) translate(0 {}) scale({} {})",
        grid.reach() - grid.track_width / 2.0,
        grid.step,
        -grid.track_width
    );
    Path::new().set("d", data).set("stroke", colour).set("stroke-width", share).set("transform", to_table)
}

fn tile(layout: &Layout, plan: &TapePlan, index: usize, area: Bounds) -> Group {
    let (ply, radius, side) = (&plan.distinct[index], layout.table().radius(), area.size().x);
    let view = View::fitting(Bounds::of([Point::ORIGIN]).grown(radius), area.grown(-0.025 * side));
    let line = (side / 900.0).min(3.0 / (layout.count() as f64).sqrt()) / view.scale;
    let parts =
        Use::new().set("xlink:href", "#parts").set("fill", "none").set("stroke", INK).set("stroke-width", short(line));
    let table = Group::new()
        .set("transform", view.transform())
        .add(strokes(ply, ply.runs.iter(), COLOURS[index % COLOURS.len()], 0.82))
        .add(parts)
        .add(ring(Point::ORIGIN, radius, INK, 0.25 / view.scale));
    let size = (side / 22.0).clamp(2.4, 5.0);
    let (pivot, half) = (
        area.min + Point::new(1.4 * size, side - 1.6 * size),
        draw::flipped(ply.on_table(Point::new(1.1 * size, 0.0))),
    );
    let mut group = Group::new()
        .add(table)
        .add(
            text(&format!("{}°", short(ply.angle_deg())), area.min + Point::new(0.5, size), size)
                .set("font-weight", "bold"),
        )
        .add(
            text(&format!("{:.0} m", ply.length_m()), area.min + Point::new(0.5, 1.85 * size), 0.68 * size)
                .set("fill", MUTED),
        )
        .add(arrow(pivot - half, pivot + half, 0.4 * size, false, INK));
    let doubt = plan.notices().iter().find(|notice| notice.is_doubt() && plan.doubtful_ply == Some(index));
    if let Some(at) = doubt.and_then(|doubt| doubt.at_mm) {
        group.append(draw::doubt_mark(view.point(at), 2.0));
    }
    group
}

/// The largest kind, in the ply that takes the most tape for it.
fn close_up(panel: &mut Panel, layout: &Layout, plan: &TapePlan) {
    let preform = |part: usize| &layout.kinds()[layout.placements()[part].kind].preform;
    let part =
        (0..layout.count()).min_by(|&a, &b| preform(b).area_mm2().total_cmp(&preform(a).area_mm2())).unwrap_or(0);
    let index =
        (0..plan.distinct.len()).rev().max_by_key(|&index| plan.distinct[index].cells_by_part[part]).unwrap_or(0);
    let (ply, placement) = (&plan.distinct[index], &layout.placements()[part]);
    let runs: Vec<&CellRun> = ply.runs.iter().filter(|run| run.part as usize == part).collect();
    let corners = |run: &CellRun| {
        Bounds::of([ply.grid.corner(run.track, run.start), ply.grid.corner(run.track + 1, run.end)]).corners()
    };
    let courses: Vec<[Point; 4]> = runs.iter().map(|run| corners(run).map(|corner| ply.on_table(corner))).collect();

    panel.heading(&format!("Part {} in the ply at {}°", part + 1, short(ply.angle_deg())));
    let bounds = Bounds::of(courses.iter().flatten().copied());
    let height = (panel::WIDTH * bounds.size().y / bounds.size().x).clamp(12.0, 66.0);
    let area =
        Bounds { min: Point::new(0.5, panel.y + 2.0), max: Point::new(panel::WIDTH - 0.5, panel.y + 2.0 + height) };
    let view = View::fitting(bounds, area);
    let tape = strokes(ply, runs.iter().copied(), COLOURS[index % COLOURS.len()], 1.0);
    panel.add(Group::new().set("transform", view.transform()).add(tape));
    let borders: Vec<[Point; 5]> =
        courses.iter().map(|&[a, b, c, d]| [a, b, c, d, a].map(|corner| view.point(corner))).collect();
    let borders: Vec<&[Point]> = borders.iter().map(|border| &border[..]).collect();
    panel.add(lines(&borders, MUTED, (ply.grid.track_width * view.scale / 25.0).min(0.15)));
    let outline =
        Use::new().set("xlink:href", format!("#kind{}", placement.kind)).set("transform", draw::placed(placement));
    let outline = outline
        .set("fill", "#fff")
        .set("fill-opacity", 0.5)
        .set("stroke", INK)
        .set("stroke-width", short(0.35 / view.scale));
    panel.add(Group::new().set("transform", view.transform()).add(outline));
    panel.y = area.max.y + 1.5;
    let laid = ply.cells_by_part[part] as f64 * ply.grid.step;
    let over = 100.0 * (laid * ply.grid.track_width / preform(part).area_mm2() - 1.0);
    let caption = format!("{:.2} m. The darker tape is overhang: {over:.0} %.", laid / 1000.0);
    panel.paragraph(&caption, 0.0, MUTED, 2);
}

fn plies(panel: &mut Panel, plan: &TapePlan) {
    panel.heading("Each ply");
    panel.columns("", ["Courses", "Tape"], MUTED);
    for (index, ply) in plan.distinct.iter().enumerate().take(MOST_SHOWN) {
        let numbers: Vec<usize> =
            (1..).zip(&plan.stack).filter(|(_, own)| **own == index).map(|(number, _)| number).collect();
        let which = match numbers[..] {
            [only] => format!("ply {only}"),
            _ if numbers.len() <= 4 => {
                format!("plies {}", numbers.iter().map(usize::to_string).collect::<Vec<String>>().join(", "))
            }
            _ => format!("{} plies", numbers.len()),
        };
        panel.columns(
            &format!("{}°, {which}", short(ply.angle_deg())),
            [&ply.runs.len().to_string(), &format!("{:.1} m", ply.length_m())],
            INK,
        );
    }
    if plan.distinct.len() > MOST_SHOWN {
        panel.paragraph(
            &format!("and {} more angles, which the CSV lists", plan.distinct.len() - MOST_SHOWN),
            0.0,
            MUTED,
            1,
        );
    }
}
