//! A layout DXF as it is, with every fault marked. It need not be legal, so each part is drawn as the file has it.

use std::collections::HashSet;

use svg::Node;
use svg::node::element::{Group, Title};

use super::draw::{ALERT, GOOD, INK, MARGIN, MUTED, PAGE, PART, TURNED, View, rectangle, ring, short, stroked};
use super::panel::{Panel, SIZE};
use super::sheet::{self, Figure, TABLE_AREA};
use super::table::{MOST_NUMBERED, number_size};
use super::text::{centred, text};
use super::{keep_out, legend};
use crate::geometry::{Bounds, Point};
use crate::model::label::LabelSpot;
use crate::verify::Part;
use crate::{Verification, printable};

/// Darker than the other parts, so that it stands out in grey too.
const AT_FAULT: &str = "#ee8f86";

/// The picture shows this many table radii at most. A part that was dragged further away would shrink it to nothing.
const FURTHEST_SHOWN_IN_RADII: f64 = 2.5;

/// The first page has room for about so many. Mending them mostly mends the others too.
const MOST_LISTED: usize = 12;
const LINES_OF_A_FAULT: usize = 5;

/// More rings would hide the table. The parts at fault are still coloured.
const MOST_MARKED: usize = 150;

/// Finding a place for the number of a part of unknown shape takes a search of its own.
const MOST_PLACED_SINGLY: usize = 300;

impl Verification {
    /// A self-contained A4 page of the layout named `input`, with each fault numbered and marked.
    pub fn to_svg(&self, input: &str) -> String {
        let view = self.view();
        let page_mm = 1.0 / view.scale;
        let margin = ring(Point::ORIGIN, self.table.usable_radius(), MUTED, 0.15 * page_mm);
        let table = Group::new()
            .set("transform", view.transform())
            .add(keep_out::areas(&self.keep_out, &self.table, 0.2 * page_mm))
            .add(self.parts(page_mm))
            .add(self.other_lines(page_mm))
            .add(margin.set("stroke-dasharray", short(page_mm)))
            .add(ring(Point::ORIGIN, self.table.radius(), INK, 0.35 * page_mm));
        let beside_table = Point::new(TABLE_AREA.max.x + 3.0, 0.0);
        let picture = Group::new()
            .add(table)
            .add(self.numbers(&view))
            .add(self.marks(&view))
            // What lies far off the table must not run under the text.
            .add(rectangle(beside_table, PAGE - beside_table).set("fill", "#fff"))
            .add(self.key())
            .add(legend::scale_bar(view.scale, TABLE_AREA.max.x));
        self.panel(input).into_pages(&format!("Check of {input}"), picture).into_svg()
    }

    fn view(&self) -> View {
        let table = Bounds::of([Point::ORIGIN]).grown(self.table.radius());
        let furthest = Bounds::of([Point::ORIGIN]).grown(FURTHEST_SHOWN_IN_RADII * self.table.radius());
        let shown = self.contents.parts.iter().map(|part| part.bounds).filter(|&bounds| furthest.encloses(bounds));
        View::fitting(shown.fold(table, Bounds::union), TABLE_AREA)
    }

    /// They are a little transparent, so that one shows through another.
    fn parts(&self, page_mm: f64) -> Group {
        let at_fault: HashSet<usize> = self.violations.iter().flat_map(|fault| &fault.parts).copied().collect();
        let line_width = (3.0 / (self.count as f64).sqrt()).min(0.25) * page_mm;
        let mut group = Group::new().set("fill-opacity", 0.8).set("fill-rule", "evenodd");
        for part in &self.contents.parts {
            let contours = [&part.outline].into_iter().chain(&part.holes).map(|packed| packed.contour());
            let data = View::UNSCALED.path_data(contours.flat_map(|contour| contour.edges().to_vec()));
            let path = if at_fault.contains(&part.number) {
                stroked(data, ALERT, 2.0 * line_width).set("fill", AT_FAULT)
            } else {
                stroked(data, INK, line_width).set("fill", if part.is_turned() { TURNED } else { PART })
            };
            let Point { x, y } = part.origin();
            let about = format!("Part {}: x {x:.2} mm, y {y:.2} mm", part.number);
            group.append(path.set("class", "part").add(Title::new(about)));
        }
        group
    }

    fn other_lines(&self, page_mm: f64) -> impl Node {
        let closed = self.contents.other_contours.iter().flat_map(|packed| packed.contour().edges().to_vec());
        let open = self.contents.open_lines.iter().flatten().copied();
        stroked(View::UNSCALED.path_data(closed.chain(open)), MUTED, 0.3 * page_mm)
    }

    fn numbers(&self, view: &View) -> Group {
        let mut group = Group::new().set("class", "over").set("stroke", "#fff").set("paint-order", "stroke");
        if self.count > MOST_NUMBERED {
            return group;
        }
        let items = &self.contents.record.items;
        let spots: Vec<LabelSpot> = items.iter().map(|item| LabelSpot::of(&item.shape)).collect();
        let mut placed_singly = 0;
        for part in &self.contents.parts {
            let spot = match part.identity {
                Some(identity) => spots[identity.item_index],
                None => own_spot(part, &mut placed_singly),
            };
            let pitch = (part.bounds.area().sqrt() + self.table.spacing_mm()) * view.scale;
            let size = number_size(spot.room * view.scale, pitch, self.count.to_string().len());
            let at = view.point(part.origin() + spot.at.negated_if(part.is_turned()));
            let number = centred(&part.number.to_string(), at, size).set("stroke-width", short(size / 6.0));
            group.append(if part.is_turned() { number.set("text-decoration", "underline") } else { number });
        }
        group
    }

    /// A ring at each fault, with its number in the list.
    fn marks(&self, view: &View) -> Group {
        let mut group = Group::new();
        for (number, fault) in (1..).zip(&self.violations).take(MOST_MARKED) {
            let Some(at) = fault.at_mm.map(|at| view.point(at)) else { continue };
            let mark = Group::new().add(ring(at, 2.6, "#fff", 1.1)).add(ring(at, 2.6, ALERT, 0.6));
            let mark = mark.add(badge(number, at + Point::new(3.2, -3.2)));
            group.append(mark.add(Title::new(printable(&fault.message))));
        }
        group
    }

    fn key(&self) -> Group {
        let mut entries = vec![(AT_FAULT, "At fault"), (PART, "0° (as drawn)"), (TURNED, "180° (underlined)")];
        if !self.keep_out.is_empty() {
            entries.insert(0, (keep_out::FILL, "Keep out"));
        }
        let mut group = Group::new();
        for (from_bottom, (fill, label)) in entries.into_iter().rev().enumerate() {
            let corner =
                Point::new(MARGIN, PAGE.y - MARGIN - legend::SWATCH.y - legend::ROW_PITCH * from_bottom as f64);
            let swatch = rectangle(corner, legend::SWATCH).set("fill", fill);
            group.append(swatch.set("stroke", INK).set("stroke-width", 0.2));
            group.append(text(label, corner + legend::TO_LABEL, SIZE));
        }
        group
    }

    fn panel(&self, input: &str) -> Panel {
        let mut panel = Panel::new();
        panel.title("Check of a layout", input);
        match self.violations.len() {
            0 => panel.banner(sheet::VERDICT, GOOD),
            1 => panel.banner("NOT LEGAL: 1 fault. Do not lay it.", ALERT),
            faults => panel.banner(&format!("NOT LEGAL: {faults} faults. Do not lay it."), ALERT),
        }
        panel.doubts(&self.notices);
        let millimetres = |length: Option<f64>| length.map_or("–".into(), |length| format!("{length:.1}"));
        let count = Figure::new(self.count.to_string(), if self.count == 1 { "part" } else { "parts" });
        let gap = Figure::new(millimetres(self.min_gap_mm), "mm between");
        sheet::figures(&mut panel, [count, gap, Figure::new(millimetres(Some(self.min_edge_mm)), "mm to the edge")]);
        self.list_faults(&mut panel);
        panel.heading("Settings");
        panel.row("Rules", &self.rules);
        sheet::keep_out_row(&mut panel, &self.keep_out);
        panel.row("Program", sheet::PROGRAM);
        panel.notes(&self.notices);
        panel
    }

    fn list_faults(&self, panel: &mut Panel) {
        const INDENT: f64 = 5.5;
        if self.is_legal() {
            return;
        }
        panel.heading("Faults");
        for (number, fault) in (1..).zip(&self.violations).take(MOST_LISTED) {
            panel.start_block();
            panel.y += 0.8;
            panel.add(badge(number, Point::new(2.0, panel.y + 1.9)));
            panel.lines(&fault.message, INDENT, INK, LINES_OF_A_FAULT);
        }
        if self.violations.len() > MOST_LISTED {
            let rest = format!("and {} more; hover over a ring to read it", self.violations.len() - MOST_LISTED);
            panel.indented(&rest, INDENT, MUTED, 1);
        }
    }
}

/// From the lower left of the part's bounds. `placed_singly` counts the searches.
fn own_spot(part: &Part, placed_singly: &mut usize) -> LabelSpot {
    *placed_singly += 1;
    let searched = (*placed_singly <= MOST_PLACED_SINGLY).then(|| LabelSpot::of(&part.shape()));
    // An outline that encloses nothing has no centroid to begin at.
    searched.filter(|spot| spot.at.is_finite()).unwrap_or(LabelSpot { at: part.bounds.size() / 2.0, room: 0.0 })
}

fn badge(number: usize, at: Point) -> Group {
    let size = if number < 100 { 2.5 } else { 1.8 };
    let digits = centred(&number.to_string(), at, size).set("fill", "#fff").set("font-weight", "bold");
    Group::new().add(ring(at, 2.0, "#fff", 0.3).set("fill", ALERT)).add(digits)
}
