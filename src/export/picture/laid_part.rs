//! One part as it will look from above, for a shop to show its customer.

use std::collections::BTreeSet;

use svg::Node;
use svg::node::element::{Group, Path};

use super::draw::{INK, MARGIN, MUTED, PAGE, View, flipped, lines, placed, ring, short};
use super::legend;
use super::panel::{self, Panel, SIZE};
use super::sheen::{self, Light};
use super::table::part_path;
use super::text::{shortened, text};
use crate::geometry::{Bounds, Contour, Point};
use crate::{Layout, Ply, Preform, Tape, TapePlan};

const PART_AREA: Bounds =
    Bounds { min: Point::new(MARGIN + 2.0, MARGIN + 4.0), max: Point::new(MARGIN + 183.0, PAGE.y - MARGIN - 12.0) };

/// It stands out against both the dark tape and the pale overhang.
const OUTLINE: &str = "#f08c00";

/// The panel has room for so many plies.
const MOST_PLIES_LISTED: usize = 24;

/// `layout` has one part. `which` says which of the drawing's it is, if that has several.
pub(crate) fn laid_part_svg(input: &str, which: Option<&str>, layout: &Layout, tape: &TapePlan) -> String {
    let surface = Surface::of(tape);
    let extent = extent(layout, tape);
    let view = View::fitting(extent, PART_AREA);
    let picture = Group::new()
        .add(sheen::fibres(&surface.plies[0].grid))
        .add(picture(layout, tape, surface.light, extent, &view))
        .add(legend::scale_bar(view.scale, PART_AREA.max.x));
    let panel = panel(input, which, layout.preform(), tape, &surface);
    panel.into_pages(&format!("{input} as it is laid"), picture).into_svg()
}

/// Which plies show from above, and the light that they are seen in.
struct Surface<'a> {
    /// All of them, from the table upwards.
    plies: Vec<&'a Ply>,
    /// The position of the top full ply, which hides those under it.
    lowest_shown: usize,
    light: Light,
}

impl<'a> Surface<'a> {
    fn of(tape: &'a TapePlan) -> Self {
        let plies: Vec<&Ply> = tape.plies().collect();
        let lowest_shown = plies.iter().rposition(|ply| zone_of(ply).is_none()).unwrap_or(0);
        let light = Light::for_directions(&directions(&plies[lowest_shown..]));
        Self { plies, lowest_shown, light }
    }

    /// The zones of which no ply shows.
    fn hidden_zones(&self) -> Vec<&'a str> {
        let zones_of = |plies: &[&'a Ply]| -> BTreeSet<&'a str> { plies.iter().copied().filter_map(zone_of).collect() };
        let (hidden, shown) = self.plies.split_at(self.lowest_shown);
        zones_of(hidden).difference(&zones_of(shown)).copied().collect()
    }
}

fn zone_of(ply: &Ply) -> Option<&str> {
    ply.members()[0].zone.as_deref()
}

/// Each once. A fibre has no sense, so 90° and -90° look alike.
fn directions(plies: &[&Ply]) -> Vec<f64> {
    let mut directions = Vec::new();
    for direction in plies.iter().map(|ply| ply.angle_deg().rem_euclid(180.0)) {
        if !directions.contains(&direction) {
            directions.push(direction);
        }
    }
    directions
}

/// Of the part and all its tape, on the table.
fn extent(layout: &Layout, tape: &TapePlan) -> Bounds {
    let mut extent = Bounds::of([Point::ORIGIN, layout.preform().size()].map(|at| layout.placements()[0].apply(at)));
    for ply in tape.distinct_plies() {
        let corners = ply.runs.iter().flat_map(|run| run.bounds(&ply.grid).corners());
        extent = extent.union(Bounds::of(corners.map(|corner| ply.on_table(corner))));
    }
    extent
}

fn picture(layout: &Layout, tape: &TapePlan, light: Light, extent: Bounds, view: &View) -> Group {
    let page_mm = 1.0 / view.scale;
    let mut picture = Group::new().set("transform", view.transform());
    // A ply is hidden entirely by a later one that is like it.
    for (position, &index) in tape.stack.iter().enumerate() {
        if !tape.stack[position + 1..].contains(&index) {
            let ply = &tape.distinct[index];
            picture.append(sheen::laid_ply(ply, light, (0.12 * page_mm).min(ply.grid.track_width / 40.0)));
        }
    }
    let part = layout.preform();
    let placement = &layout.placements()[0];
    let around = Contour::polygon(&extent.grown(page_mm).corners());
    let own_edges = part.contours().flat_map(Contour::edges).map(|edge| edge.mapped(|point| placement.apply(point)));
    let beside_part = View::UNSCALED.path_data(around.edges().iter().copied().chain(own_edges));
    let veil =
        Path::new().set("d", beside_part).set("fill-rule", "evenodd").set("fill", "#fff").set("fill-opacity", 0.8);
    let outline = part_path(part, &View::UNSCALED).set("transform", placed(placement)).set("fill", "none");
    picture.add(veil).add(outline.set("stroke", OUTLINE).set("stroke-width", short(0.5 * page_mm)))
}

fn panel(input: &str, which: Option<&str>, part: &Preform, tape: &TapePlan, surface: &Surface<'_>) -> Panel {
    let plies = &surface.plies;
    let mut panel = Panel::new();
    let which = which.map(|which| format!(": {which}")).unwrap_or_default();
    panel.title(&format!("The preform from above{which}"), input);
    panel.row("Size", &format!("{:.1} x {:.1} mm", part.width_mm(), part.height_mm()));
    panel.row("Layup", &tape.layup().to_string());
    panel.row("Tape", &format!("{} mm wide, cut in steps of {} mm", tape.tape().width_mm, tape.tape().step_mm));

    if let Some(rules) = rules(tape.tape()) {
        panel.row("Rules", &rules);
    }

    panel.heading("Plies, from the top down");
    for (position, ply) in plies.iter().enumerate().rev().take(MOST_PLIES_LISTED) {
        list_ply(&mut panel, position + 1, ply, (position >= surface.lowest_shown).then_some(surface.light));
    }
    if plies.len() > MOST_PLIES_LISTED {
        panel.paragraph(&format!("and {} more", plies.len() - MOST_PLIES_LISTED), MUTED, 1);
    }
    let hidden = surface.hidden_zones();
    if !hidden.is_empty() {
        panel.y += 1.5;
        panel.row("Not visible", &format!("{}, under a full ply", hidden.join(", ")));
    }

    panel.heading("About this picture");
    panel.paragraph(
        "Carbon gleams according to its direction, and each shade here is one direction. The orange line is the \
         part's outline, and the pale tape overhangs it. The steps fall a little differently on each part, \
         depending on its place on the table.",
        MUTED,
        7,
    );
    panel
}

/// Those that are set, since they change how a zone comes out.
fn rules(tape: &Tape) -> Option<String> {
    let rules = [
        (tape.zone_coverage_percent, "zone coverage", "%"),
        (tape.min_course_mm, "shortest course", "mm"),
        (tape.min_gap_mm, "shortest gap", "mm"),
    ];
    let set = rules.into_iter().filter(|&(value, ..)| value > 0.0);
    let listed: Vec<String> = set.map(|(value, name, unit)| format!("{name} {value} {unit}")).collect();
    (!listed.is_empty()).then(|| listed.join(", "))
}

/// A swatch with the direction, the ply's number, its angle and what it covers. Only a ply that shows has a `light`.
fn list_ply(panel: &mut Panel, number: usize, ply: &Ply, light: Option<Light>) {
    const HEIGHT: f64 = 5.0;
    panel.start_block();
    let middle = Point::new(2.2, panel.y + HEIGHT / 2.0 + 0.3);
    let colour = if light.is_some() { INK } else { MUTED };
    let shade = light.map_or("#fff".into(), |light| light.shade(ply.angle_deg()));
    panel.add(ring(middle, 2.1, MUTED, 0.15).set("fill", shade));
    let along = flipped(ply.on_table(Point::new(1.0, 0.0)));
    for aside in [-0.8, 0.0, 0.8] {
        let [centre, half] = [middle + along.left() * aside, along * 1.5];
        panel.add(lines(&[&[centre - half, centre + half]], if light.is_some() { "#fff" } else { MUTED }, 0.2));
    }
    let covers = match zone_of(ply) {
        None => "whole part".into(),
        Some(zone) if ply.runs.is_empty() => format!("no tape in zone {zone}"),
        Some(zone) => format!("zone {zone}"),
    };
    let cells = [(7.0, format!("Ply {number}")), (21.0, format!("{}°", short(ply.angle_deg()))), (36.0, covers)];
    for (x, content) in cells {
        let content = shortened(&content, SIZE, panel::WIDTH - x);
        panel.add(text(&content, Point::new(x, middle.y + 1.0), SIZE).set("fill", colour));
    }
    panel.y += HEIGHT;
}
