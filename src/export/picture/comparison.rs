use svg::Node;

use super::draw::{self, MARGIN, MUTED, PAGE, View};
use super::table::TablePainter;
use super::text::{centred, text, wrap};
use crate::Nesting;
use crate::geometry::{Bounds, Point};

/// Nestings of one part on one table, side by side.
pub fn comparison_svg(input: &str, nestings: &[Nesting]) -> String {
    const CAPTION: f64 = 14.0;
    let title = format!("Strategies for {input}");
    let heading = wrap(&title, 5.5, PAGE.x - 2.0 * MARGIN, 1).concat();
    let mut page =
        draw::page(&title).add(text(&heading, Point::new(MARGIN, MARGIN + 5.0), 5.0).set("font-weight", "bold"));
    let columns = (2.0 * nestings.len() as f64).sqrt().ceil().max(1.0) as usize;
    let cell = Point::new(
        (PAGE.x - 2.0 * MARGIN) / columns as f64,
        (PAGE.y - 3.0 * MARGIN) / nestings.len().div_ceil(columns) as f64,
    );
    let best = nestings.iter().map(|nesting| nesting.layout().count()).max();
    let mut shared: Option<TablePainter> = None;
    for (index, nesting) in nestings.iter().enumerate() {
        let layout = nesting.layout();
        let corner =
            Point::new(MARGIN + cell.x * (index % columns) as f64, 2.0 * MARGIN + cell.y * (index / columns) as f64);
        let area = Bounds { min: corner, max: corner + cell - Point::new(0.0, CAPTION) }.grown(-1.5);
        let view = View::fitting(Bounds::of([Point::ORIGIN]).grown(layout.table().radius()), area);
        page.append(
            shared.get_or_insert_with(|| TablePainter::new(layout, view.scale, false)).table(layout, &view, false),
        );
        let under = view.point(Point::new(0.0, -layout.table().radius())) + Point::new(0.0, 4.5);
        let weight = if Some(layout.count()) == best { "bold" } else { "normal" };
        page.append(
            centred(&format!("{}: {}", nesting.options().strategy, layout.count()), under, 4.0)
                .set("font-weight", weight),
        );
        let share = format!("{:.1} % of the table", 100.0 * layout.utilisation());
        page.append(centred(&share, under + Point::new(0.0, 4.8), 3.0).set("fill", MUTED));
    }
    if let Some(painter) = shared {
        page.append(painter.definitions);
    }
    page.to_string()
}
