//! The page that compares strategies.

use svg::Node;
use svg::node::element::Group;

use super::draw::{MARGIN, MUTED, PAGE, View};
use super::pages::Pages;
use super::table::{Detail, TablePainter};
use super::text::{BOLD_WIDTH, centred, text, wrap};
use crate::Nesting;
use crate::geometry::{Bounds, Point};

const HEADING_SIZE: f64 = 5.0;
const CAPTION_HEIGHT: f64 = 14.0;

/// The page is wider than high, and each cell has a caption under its table.
const COLUMNS_PER_ROW: f64 = 2.0;

/// Nestings of one part on one table, side by side.
pub fn comparison_svg(input: &str, nestings: &[Nesting]) -> String {
    let title = format!("Strategies for {input}");
    let heading = wrap(&title, BOLD_WIDTH * HEADING_SIZE, PAGE.x - 2.0 * MARGIN, 1).concat();
    let heading = text(&heading, Point::new(MARGIN, MARGIN + HEADING_SIZE), HEADING_SIZE).set("font-weight", "bold");
    let mut page = Group::new().add(heading);

    let columns = (COLUMNS_PER_ROW * nestings.len() as f64).sqrt().ceil().max(1.0) as usize;
    let rows = nestings.len().div_ceil(columns);
    let cell = Point::new((PAGE.x - 2.0 * MARGIN) / columns as f64, (PAGE.y - 3.0 * MARGIN) / rows as f64);
    let best_count = nestings.iter().map(|nesting| nesting.layout().count()).max();
    let mut painter: Option<TablePainter> = None;
    for (index, nesting) in nestings.iter().enumerate() {
        let layout = nesting.layout();
        let column = (index % columns) as f64;
        let row = (index / columns) as f64;
        let corner = Point::new(MARGIN + cell.x * column, 2.0 * MARGIN + cell.y * row);
        let area = Bounds { min: corner, max: corner + cell - Point::new(0.0, CAPTION_HEIGHT) }.grown(-1.5);
        let view = View::of_table(layout.table(), area);
        let painter = painter.get_or_insert_with(|| TablePainter::new(layout, view.scale, Detail::Outlines));
        page.append(painter.table(layout, &view));

        let under_table = view.point(Point::new(0.0, -layout.table().radius())) + Point::new(0.0, 4.5);
        let result = format!("{}: {}", nesting.options().strategy, layout.count());
        let weight = if Some(layout.count()) == best_count { "bold" } else { "normal" };
        page.append(centred(&result, under_table, 4.0).set("font-weight", weight));
        let share = format!("{:.1} % of the table", 100.0 * layout.utilisation());
        page.append(centred(&share, under_table + Point::new(0.0, 4.8), 3.0).set("fill", MUTED));
    }
    if let Some(painter) = painter {
        page.append(painter.definitions);
    }
    Pages::new(&title, vec![page]).into_svg()
}
