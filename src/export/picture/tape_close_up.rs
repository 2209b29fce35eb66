//! One part under its courses, which shows what overhang means.

use svg::node::element::{Group, Use};

use super::draw::{self, INK, MUTED, View, lines, short};
use super::panel::{self, Panel};
use super::tape::{colour_of, courses_path};
use crate::geometry::{Bounds, Point};
use crate::tape::CellRun;
use crate::{Layout, Ply, TapePlan};

/// Shows the largest kind, in the full ply that takes the most tape for it. Of equals, it takes the first. A part with
/// only partial plies is not shown.
pub(super) fn close_up(panel: &mut Panel, layout: &Layout, plan: &TapePlan) {
    let area_of = |part: usize| layout.preform_of(&layout.placements()[part]).area_mm2();
    let part = (0..layout.count()).rev().max_by(|&a, &b| area_of(a).total_cmp(&area_of(b))).unwrap_or(0);
    let is_full = |ply: &Ply| ply.member(layout.placements()[part].kind).is_some_and(|member| member.zone.is_none());
    let full_plies = plan.distinct.iter().enumerate().filter(|(_, ply)| is_full(ply));
    let Some((ply_index, ply)) = full_plies.rev().max_by_key(|(_, ply)| ply.cells_by_part[part]) else { return };
    let runs: Vec<&CellRun> = ply.runs.iter().filter(|run| run.part as usize == part).collect();
    let borders: Vec<[Point; 5]> = runs.iter().map(|run| border(ply, run)).collect();

    panel.heading(&format!("Part {} in the ply at {}°", part + 1, short(ply.angle_deg())));
    panel.start_block();
    let bounds = Bounds::of(borders.iter().flatten().copied());
    let top = panel.y + 2.0;
    let height = (panel::WIDTH * bounds.size().y / bounds.size().x).clamp(12.0, 66.0);
    let area = Bounds { min: Point::new(0.5, top), max: Point::new(panel::WIDTH - 0.5, top + height) };
    let view = View::fitting(bounds, area);
    let tape = courses_path(ply, runs.iter().copied(), colour_of(ply_index), 1.0);
    panel.add(Group::new().set("transform", view.transform()).add(tape));
    let on_page: Vec<[Point; 5]> = borders.iter().map(|border| border.map(|corner| view.point(corner))).collect();
    let on_page: Vec<&[Point]> = on_page.iter().map(|border| border.as_slice()).collect();
    panel.add(lines(&on_page, MUTED, (ply.grid.track_width * view.scale / 25.0).min(0.15)));

    // Half white, so that the tape beside it looks darker.
    let placement = &layout.placements()[part];
    let outline = Use::new()
        .set("xlink:href", format!("#kind{}", placement.kind))
        .set("transform", draw::placed(placement))
        .set("fill", "#fff")
        .set("fill-opacity", 0.5)
        .set("stroke", INK)
        .set("stroke-width", short(0.35 / view.scale));
    panel.add(Group::new().set("transform", view.transform()).add(outline));
    panel.y = area.max.y + 1.5;

    let length_mm = ply.cells_by_part[part] as f64 * ply.grid.step;
    let overhang_percent = 100.0 * (length_mm * ply.grid.track_width / area_of(part) - 1.0);
    let caption = format!("{:.2} m. The darker tape is overhang: {overhang_percent:.0} %.", length_mm / 1000.0);
    panel.lines(&caption, 0.0, MUTED, 2);
}

/// The corners of a course on the table, with the first again at the end.
fn border(ply: &Ply, run: &CellRun) -> [Point; 5] {
    let in_grid = Bounds::of([ply.grid.corner(run.track, run.start), ply.grid.corner(run.track + 1, run.end)]);
    let corners = in_grid.corners().map(|corner| ply.on_table(corner));
    std::array::from_fn(|index| corners[index % corners.len()])
}
