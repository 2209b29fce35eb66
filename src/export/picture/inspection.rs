//! The page that shows how a drawing was read.

use svg::Node;
use svg::node::element::{Group, Text};

use super::draw::{self, ALERT, FIBRE, GOOD, INK, MARGIN, MUTED, PAGE, PART, View, arrow, flipped, ring, stroked};
use super::panel::Panel;
use super::text::{centred, shortened};
use super::zones::ZonePalette;
use crate::geometry::{Bounds, Contour, Edge, Point};
use crate::model::label::LabelSpot;
use crate::model::sketch::{DrawnPosition, Sketch};
use crate::{Drawing, Error, PartInfo, Preform, Zone};

const DRAWING_AREA: Bounds =
    Bounds { min: Point::new(MARGIN + 4.0, MARGIN + 4.0), max: Point::new(MARGIN + 180.0, PAGE.y - MARGIN - 4.0) };

/// How many parts, and how many layers, the panel has room for.
const MOST_LISTED: usize = 20;

/// More numbers, or more marks of doubts, would cover the drawing.
const MOST_MARKS: usize = 500;

/// What was left out is shown within this many times the size of what was read. Something far away must not shrink
/// the part to a dot.
const SURROUNDINGS_RATIO: f64 = 3.0;

/// The arrow for the fibre is as long as the mark beside it, within these lengths on the page.
const SHORTEST_ARROW: f64 = 12.0;
const LONGEST_ARROW: f64 = 35.0;
const ARROWHEAD: f64 = 2.4;

/// It stands this far to the right of the mark's 0° line. A rosette's other arms lie to the left.
const BESIDE_MARK: f64 = 5.5;

const DASHES: &str = "1.2 0.8";

const KEY: &str = "Solid lines were read, dashed ones left out. A tinted area is a zone. A red ring marks a \
                   fault, and a ring with ? a doubt. A blue arrow shows the 0° fibre as it will be laid, beside the \
                   drawing's own mark if it has one.";

/// A picture of what was read from the drawing named `input` and what was left out. For a refused
/// drawing it gives the reason and marks the fault.
pub fn inspection_svg(input: &str, outcome: Result<&Drawing, &Error>) -> String {
    let picture = match outcome {
        Ok(drawing) => picture(&drawing.found.sketch, &drawn_parts(drawing)),
        Err(error) => picture(error.sketch.as_deref().unwrap_or(&Sketch::default()), &[]),
    };
    panel(input, outcome).into_pages(&format!("Inspection of {input}"), Group::new().add(picture)).into_svg()
}

struct DrawnPart<'a> {
    preform: &'a Preform,
    position: DrawnPosition,
    info: &'a PartInfo,
}

fn drawn_parts(drawing: &Drawing) -> Vec<DrawnPart<'_>> {
    let found = &drawing.found;
    let part = |index: usize| DrawnPart {
        preform: &found.parts[index],
        position: found.positions[index],
        info: &found.infos[index],
    };
    (0..found.parts.len()).map(part).collect()
}

impl DrawnPart<'_> {
    fn edges(&self) -> impl Iterator<Item = Edge> {
        let own_edges = self.preform.contours().flat_map(Contour::edges);
        own_edges.map(|edge| edge.mapped(|point| self.position.in_picture(point)))
    }

    /// `part_count` is that of the drawing.
    fn draw(&self, picture: &mut Group, view: &View, palette: &ZonePalette, part_count: usize) {
        picture.append(stroked(view.path_data(self.edges()), INK, 0.3).set("fill", PART).set("fill-rule", "evenodd"));
        if !self.preform.zones().is_empty() {
            picture.append(palette.draw(self.preform, view, |point| self.position.in_picture(point), 0.3));
        }
        for zone in self.preform.zones().iter().take(MOST_MARKS / part_count) {
            picture.append(self.zone_label(zone, view).set("fill", palette.colour_of(zone)));
        }
        let has_number = (2..=MOST_MARKS).contains(&part_count);
        let has_arrow = self.position.mark.is_none() && self.info.fibre_angle_deg != 0.0 && part_count <= MOST_MARKS;
        if !has_number && !has_arrow {
            return;
        }
        let label = view.point(self.position.in_picture(LabelSpot::of(self.preform).at));
        if has_number {
            picture.append(centred(&self.info.number.to_string(), label, 5.0).set("font-weight", "bold"));
        }
        if has_arrow {
            let along = flipped(self.position.fibre);
            let middle = if has_number { label + along.left() * 4.0 } else { label };
            picture.append(arrow(middle - along * 5.0, middle + along * 5.0, ARROWHEAD, FIBRE));
        }
    }

    /// Over the top of its largest figure, where it hides least and differs from that of a zone around it.
    fn zone_label(&self, zone: &Zone, view: &View) -> Text {
        let largest = zone.contours().iter().max_by(|a, b| a.signed_area().total_cmp(&b.signed_area()));
        let corners = largest.into_iter().flat_map(Contour::edges).map(|edge| self.position.in_picture(edge.start));
        let bounds = Bounds::of(corners.map(|corner| view.point(corner)));
        centred(&shortened(zone.name(), 3.2, 40.0), Point::new(bounds.centre().x, bounds.min.y - 2.0), 3.2)
            .set("font-weight", "bold")
            .set("stroke", "#fff")
            .set("stroke-width", 0.7)
            .set("stroke-linejoin", "round")
            .set("paint-order", "stroke")
    }
}

/// The mark's 0° line, and beside it the direction that is used.
fn fibre_beside_mark(position: &DrawnPosition, mark: Edge, view: &View) -> Group {
    let [start, end] = [mark.start, mark.end].map(|point| view.point(point + position.shift));
    let along = flipped(position.fibre);
    let aside = flipped(-mark.chord().unit().left());
    let shaft = along * start.distance(end).clamp(SHORTEST_ARROW, LONGEST_ARROW);
    let beside = start + aside * BESIDE_MARK;
    // At the edge of the drawing, the arrow ends at the mark instead of beginning there.
    let tail = if DRAWING_AREA.grown(BESIDE_MARK).contains(beside + shaft) { beside } else { beside - shaft };
    let tip = tail + shaft;
    let caption = centred("0°", tip + along * ARROWHEAD, 3.0).set("fill", FIBRE).set("font-weight", "bold");
    let zero_line = draw::lines(&[&[start, end]], INK, 0.5).set("stroke-dasharray", DASHES);
    Group::new().add(zero_line).add(arrow(tail, tip, ARROWHEAD, FIBRE)).add(caption)
}

fn picture(sketch: &Sketch, parts: &[DrawnPart<'_>]) -> Group {
    let read_edges = parts.iter().flat_map(DrawnPart::edges).chain(sketch.read.iter().copied());
    let read = Bounds::around(read_edges.map(|edge| edge.bounds()));
    let surroundings = read.grown(SURROUNDINGS_RATIO * read.longer_side());
    let is_near = |edge: &Edge| read.is_empty() || surroundings.encloses(edge.bounds());
    let left_out: Vec<Edge> = sketch.left_out.iter().copied().filter(is_near).collect();
    let mut marks: Vec<(&DrawnPosition, Edge)> =
        parts.iter().filter_map(|part| Some((&part.position, part.position.mark?))).take(MOST_MARKS).collect();
    // One mark may bear on all parts.
    marks.dedup_by_key(|(position, mark)| (mark.start + position.shift, position.fibre));
    let zones: Vec<Edge> = sketch.zones.iter().copied().filter(is_near).collect();
    let view = View::fitting(read.union(Bounds::around(left_out.iter().chain(&zones).map(Edge::bounds))), DRAWING_AREA);

    let mut picture = Group::new();
    if !zones.is_empty() {
        // The parts cover these, so only what was cut off shows.
        picture.append(stroked(view.path_data(zones), MUTED, 0.25).set("stroke-dasharray", DASHES));
    }
    let palette = ZonePalette::new(parts.iter().map(|part| part.preform));
    for part in parts {
        part.draw(&mut picture, &view, &palette, parts.len());
    }
    picture.append(stroked(view.path_data(left_out), MUTED, 0.25).set("stroke-dasharray", DASHES));
    picture.append(stroked(view.path_data(sketch.read.iter().copied()), INK, 0.3));
    for (position, mark) in marks {
        picture.append(fibre_beside_mark(position, mark, &view));
    }
    for fault in sketch.faults.iter().map(|&fault| view.point(fault)) {
        picture.append(ring(fault, 3.5, ALERT, 0.7));
        picture.append(ring(fault, 0.3, ALERT, 0.6));
    }
    for &doubt in sketch.doubts.iter().take(MOST_MARKS) {
        picture.append(draw::doubt_mark(view.point(doubt), 3.5));
    }
    picture
}

fn panel(input: &str, outcome: Result<&Drawing, &Error>) -> Panel {
    let mut panel = Panel::new();
    panel.title("Drawing inspection", input);
    match outcome {
        Ok(drawing) => describe(&mut panel, drawing),
        Err(error) => {
            panel.banner("REFUSED", ALERT);
            panel.paragraph(&error.to_string(), INK, 30);
        }
    }
    panel.heading("Key");
    panel.paragraph(KEY, MUTED, 6);
    panel
}

fn describe(panel: &mut Panel, drawing: &Drawing) {
    let count = drawing.parts().len();
    panel.banner(&format!("READ: {count} {}", if count == 1 { "part" } else { "parts" }), GOOD);
    panel.doubts(drawing.notices());
    panel.row("Unit", &drawing.unit().to_string());
    if let Some(size) = drawing.size() {
        panel.row("Size", &format!("{size}, of {}", drawing.sizes().join(", ")));
    }
    for (part, info) in drawing.parts().iter().zip(drawing.part_infos()).take(MOST_LISTED) {
        let name = info.name.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
        let about = format!("{name}{:.2} x {:.2} mm, holes: {}", part.width_mm(), part.height_mm(), part.holes().len());
        panel.row(&format!("Part {}", info.number), &about);
        panel.zones(part);
    }
    if count > MOST_LISTED {
        panel.row("", &format!("and {} more", count - MOST_LISTED));
    }
    if drawing.layers().iter().any(|layer| !layer.name.is_empty()) {
        panel.heading("Layers");
        for layer in drawing.layers().iter().take(MOST_LISTED) {
            let name = if layer.name.is_empty() { "(none)" } else { &layer.name };
            panel.paragraph(&format!("{name}: {layer}"), INK, 4);
        }
    }
    panel.notes(drawing.notices());
}
