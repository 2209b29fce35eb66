use svg::Node;
use svg::node::element::Group;

use super::draw::{self, ALERT, GOOD, INK, MARGIN, MUTED, PAGE, PART, View, arrow, flipped, ring, stroked};
use super::panel::{self, Panel};
use super::text::centred;
use crate::geometry::{Bounds, Contour, Edge, Point};
use crate::model::label::LabelSpot;
use crate::model::sketch::{DrawnPosition, Sketch};
use crate::{Drawing, Error, Preform};

const DRAWING_AREA: Bounds =
    Bounds { min: Point::new(MARGIN + 4.0, MARGIN + 4.0), max: Point::new(MARGIN + 180.0, PAGE.y - MARGIN - 4.0) };
const MOST_LISTED: usize = 20;
const MOST_NUMBERED: usize = 500;

/// A picture of what was read from the drawing named `input` and what was left out. For a refused
/// drawing it gives the reason and marks the fault.
pub fn inspection_svg(input: &str, outcome: Result<&Drawing, &Error>) -> String {
    let nothing = Sketch::default();
    let (sketch, parts): (&Sketch, Vec<_>) = match outcome {
        Ok(Drawing { found, .. }) => {
            (&found.sketch, found.parts.iter().zip(&found.positions).zip(&found.infos).collect())
        }
        Err(error) => (error.sketch.as_deref().unwrap_or(&nothing), Vec::new()),
    };
    let part_bounds =
        parts.iter().flat_map(|&((part, position), _)| as_drawn(part, position)).map(|edge| edge.bounds());
    let read = Bounds::around(part_bounds.chain(sketch.read.iter().map(Edge::bounds)));
    // Something left out far away must not shrink the part to a dot.
    let is_near = |edge: &Edge| read.is_empty() || read.grown(3.0 * read.longer_side()).encloses(edge.bounds());
    let left_out: Vec<Edge> = sketch.left_out.iter().copied().filter(is_near).collect();
    let view = View::fitting(read.union(Bounds::around(left_out.iter().map(Edge::bounds))), DRAWING_AREA);

    let mut picture = Group::new();
    for &((part, position), info) in &parts {
        picture.append(
            stroked(view.path_data(as_drawn(part, position)), INK, 0.3).set("fill", PART).set("fill-rule", "evenodd"),
        );
        let (is_numbered, is_turned) = ((2..=MOST_NUMBERED).contains(&parts.len()), info.fibre_angle_deg != 0.0);
        if is_numbered || (is_turned && parts.len() == 1) {
            let (label, along) = (view.point(position.in_picture(LabelSpot::of(part).at)), flipped(position.fibre));
            if is_numbered {
                picture.append(centred(&info.number.to_string(), label, 5.0).set("font-weight", "bold"));
            }
            if is_turned {
                let middle = label + along.left() * if is_numbered { 4.0 } else { 0.0 };
                picture.append(arrow(middle - along * 5.0, middle + along * 5.0, 1.8, false, INK));
            }
        }
    }
    picture.append(stroked(view.path_data(left_out), MUTED, 0.25).set("stroke-dasharray", "1.2 0.8"));
    picture.append(stroked(view.path_data(sketch.read.iter().copied()), INK, 0.3));
    for fault in sketch.faults.iter().map(|&fault| view.point(fault)) {
        picture.append(ring(fault, 3.5, ALERT, 0.7));
        picture.append(ring(fault, 0.3, ALERT, 0.6));
    }
    for &doubt in sketch.doubts.iter().take(MOST_NUMBERED) {
        picture.append(draw::doubt_mark(view.point(doubt), 3.5));
    }
    let panel = panel(input, outcome).placed(Point::new(PAGE.x - MARGIN - panel::WIDTH, MARGIN), PAGE.y - 2.0 * MARGIN);
    draw::page(&format!("Inspection of {input}")).add(picture).add(panel).to_string()
}

fn as_drawn<'p>(part: &'p Preform, position: &'p DrawnPosition) -> impl Iterator<Item = Edge> + 'p {
    part.contours().flat_map(Contour::edges).map(|edge| edge.mapped(|point| position.in_picture(point)))
}

fn panel(input: &str, outcome: Result<&Drawing, &Error>) -> Panel {
    let mut panel = Panel::new();
    panel.title("Drawing inspection", input);
    match outcome {
        Ok(drawing) => {
            let count = drawing.parts().len();
            panel.banner(&format!("READ: {count} {}", if count == 1 { "part" } else { "parts" }), GOOD);
            panel.doubts(drawing.notices());
            panel.row("Unit", &drawing.unit().to_string());
            if let Some(size) = drawing.size() {
                panel.row("Size", &format!("{size}, of {}", drawing.sizes().join(", ")));
            }
            for (part, info) in drawing.parts().iter().zip(drawing.part_infos()).take(MOST_LISTED) {
                let name = info.name.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
                let about =
                    format!("{name}{:.2} x {:.2} mm, holes: {}", part.width_mm(), part.height_mm(), part.holes().len());
                panel.row(&format!("Part {}", info.number), &about);
            }
            if count > MOST_LISTED {
                panel.row("", &format!("and {} more", count - MOST_LISTED));
            }
            if drawing.layers().iter().any(|layer| !layer.name.is_empty()) {
                panel.heading("Layers");
                for layer in drawing.layers().iter().take(MOST_LISTED) {
                    let name = if layer.name.is_empty() { "(none)" } else { &layer.name };
                    panel.paragraph(&format!("{name}: {layer}"), 0.0, INK, 4);
                }
            }
            panel.notes(drawing.notices());
        }
        Err(error) => {
            panel.banner("REFUSED", ALERT);
            panel.paragraph(&error.to_string(), 0.0, INK, 30);
        }
    }
    panel.heading("Key");
    panel.paragraph("Solid lines were read, dashed ones left out. A red ring marks a fault, and a ring with ? a doubt. An arrow shows a fibre direction that is not the x axis.", 0.0, MUTED, 4);
    panel
}
