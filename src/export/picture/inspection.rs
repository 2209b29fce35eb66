use svg::Node;
use svg::node::element::Group;

use super::draw::{self, ALERT, GOOD, INK, MARGIN, MUTED, PAGE, PART, View, flipped, ring, stroked};
use super::panel::{self, Panel};
use super::table::part_path;
use super::text::centred;
use crate::geometry::{Bounds, Edge, Point};
use crate::model::label::roomiest_point;
use crate::model::sketch::Sketch;
use crate::{Drawing, Error};

const DRAWING_AREA: Bounds =
    Bounds { min: Point::new(MARGIN + 4.0, MARGIN + 4.0), max: Point::new(MARGIN + 180.0, PAGE.y - MARGIN - 4.0) };
const MOST_LISTED: usize = 12;
const MOST_NUMBERED: usize = 500;

/// A picture of what was read from the drawing named `input` and what was left out. For a refused
/// drawing it gives the reason and marks the fault.
pub fn inspection_svg(input: &str, outcome: Result<&Drawing, &Error>) -> String {
    let nothing = Sketch::default();
    let sketch = outcome.map_or_else(|error| error.sketch.as_deref().unwrap_or(&nothing), |drawing| &drawing.sketch);
    let parts: Vec<_> = outcome
        .map(|drawing| drawing.parts().iter().zip(drawing.origins.iter().copied()).collect())
        .unwrap_or_default();
    let part_bounds = parts.iter().map(|&(part, origin)| Bounds::of([origin, origin + part.size()]));
    let read = Bounds::around(part_bounds.chain(sketch.read.iter().map(Edge::bounds)));
    // Something left out far away must not shrink the part to a dot.
    let is_near = |edge: &Edge| read.is_empty() || read.grown(3.0 * read.longer_side()).encloses(edge.bounds());
    let left_out: Vec<Edge> = sketch.left_out.iter().copied().filter(is_near).collect();
    let view = View::fitting(read.union(Bounds::around(left_out.iter().map(Edge::bounds))), DRAWING_AREA);

    let mut picture = Group::new();
    for (index, &(part, origin)) in parts.iter().enumerate() {
        let view = View { origin: view.origin + flipped(origin) * view.scale, ..view };
        picture.append(part_path(part, &view).set("fill", PART).set("stroke", INK).set("stroke-width", 0.3));
        if (2..=MOST_NUMBERED).contains(&parts.len()) {
            picture.append(
                centred(&(index + 1).to_string(), view.point(roomiest_point(part).0), 5.0).set("font-weight", "bold"),
            );
        }
    }
    picture.append(stroked(view.path_data(left_out), MUTED, 0.25).set("stroke-dasharray", "1.2 0.8"));
    picture.append(stroked(view.path_data(sketch.read.iter().copied()), INK, 0.3));
    for fault in sketch.faults.iter().map(|&fault| view.point(fault)) {
        picture.append(ring(fault, 3.5, ALERT, 0.7));
        picture.append(ring(fault, 0.3, ALERT, 0.6));
    }
    let panel = panel(input, outcome).placed(Point::new(PAGE.x - MARGIN - panel::WIDTH, MARGIN), PAGE.y - 2.0 * MARGIN);
    draw::page(&format!("Inspection of {input}")).add(picture).add(panel).to_string()
}

fn panel(input: &str, outcome: Result<&Drawing, &Error>) -> Panel {
    let mut panel = Panel::new();
    panel.title("Drawing inspection", input);
    match outcome {
        Ok(drawing) => {
            let count = drawing.parts().len();
            panel.banner(&format!("READ: {count} {}", if count == 1 { "part" } else { "parts" }), GOOD);
            panel.row("Unit", &drawing.unit().to_string());
            for (index, part) in drawing.parts().iter().take(MOST_LISTED).enumerate() {
                let about =
                    format!("{:.2} x {:.2} mm, holes: {}", part.width_mm(), part.height_mm(), part.holes().len());
                panel.row(&format!("Part {}", index + 1), &about);
            }
            if count > MOST_LISTED {
                panel.row("", &format!("and {} more", count - MOST_LISTED));
            }
            panel.warnings(drawing.warnings());
        }
        Err(error) => {
            panel.banner("REFUSED", ALERT);
            panel.paragraph(&error.to_string(), 0.0, INK, 30);
        }
    }
    panel.heading("Key");
    panel.paragraph("Solid lines were read, dashed ones left out. A ring marks a fault.", 0.0, MUTED, 3);
    panel
}
