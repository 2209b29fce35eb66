//! The report for one table of a plan.

use svg::node::element::Title;

use super::draw::{self, GOOD, INK, MUTED, View};
use super::kinds::{self, letter};
use super::panel::{self, Panel, SIZE};
use super::sheet;
use super::table::part_path;
use super::text::{shortened, text};
use crate::export::plan_report::PlanReport;
use crate::geometry::{Bounds, Point};
use crate::{Layout, printable};

/// With more kinds than these, the parts list has one line for each, and then two columns.
const MOST_IN_FULL: usize = 16;
const MOST_IN_ONE_COLUMN: usize = 44;

impl PlanReport<'_> {
    /// A self-contained A4 page for one table; `None` if the plan has no such table.
    pub fn table_svg(&self, table: usize) -> Option<String> {
        let (plan, planned) = (self.plan, self.plan.layouts().get(table)?);
        let (layout, mut panel) = (planned.layout(), Panel::new());
        let notices = self.notices_on(table);
        let times = if planned.repeat() == 1 { "once".into() } else { format!("{} times", planned.repeat()) };
        let which = format!("table {} of {}, lay {times}", table + 1, plan.layouts().len());
        panel.title(&format!("Preform layout report: {which}"), self.input);
        panel.banner(sheet::VERDICT, GOOD);
        panel.doubts(&notices);
        let repeat = (format!("{} ×", planned.repeat()), format!("table {} of {}", table + 1, plan.layouts().len()));
        sheet::figures(&mut panel, [sheet::count_figure(layout), repeat, sheet::utilisation_figure(layout)]);
        let sets = if plan.sets() > 1 { format!(" for {} sets", plan.sets()) } else { String::new() };
        panel.row(
            "Order",
            &format!("tables to lay{sets}, repeats included: {} (lower bound {})", plan.tables(), plan.lower_bound()),
        );
        sheet::checks(&mut panel, layout);
        match (self.tapes.get(&table), plan.layup_of(table)) {
            (Some(tape), _) => sheet::tape(&mut panel, tape, self.tape_use()),
            (None, Some(layup)) => panel.row("Layup", &layup.to_string()),
            (None, None) => {}
        }
        self.parts_list(&mut panel, layout);
        sheet::settings(&mut panel, plan.table(), plan.options());
        panel.row("Program", sheet::PROGRAM);
        panel.notes(&notices);
        Some(sheet::sheet(&format!("Layout of {}, {which}", self.input), layout, "0° of every part", panel).to_string())
    }

    fn parts_list(&self, panel: &mut Panel, layout: &Layout) {
        panel.heading("Parts list");
        panel.add(
            text("here / ordered", Point::new(panel::WIDTH, panel.y - 1.8), 2.4)
                .set("text-anchor", "end")
                .set("fill", MUTED),
        );
        let is_short = layout.kinds().len() > MOST_IN_FULL;
        let columns = if layout.kinds().len() > MOST_IN_ONE_COLUMN { 2 } else { 1 };
        let height = if is_short { 3.7 } else { 7.6 };
        let (rows, width) = (layout.kinds().len().div_ceil(columns), (panel::WIDTH + 4.0) / columns as f64 - 4.0);
        for (kind, count) in layout.counts().into_iter().enumerate() {
            let corner =
                Point::new((kind / rows) as f64 * (width + 4.0), panel.y + 0.6 + (kind % rows) as f64 * height);
            self.entry(
                panel,
                layout,
                (kind, count),
                Bounds { min: corner, max: corner + Point::new(width, height - 0.8) },
                is_short,
            );
        }
        panel.y += rows as f64 * height + 0.6;
    }

    fn entry(&self, panel: &mut Panel, layout: &Layout, (kind, count): (usize, usize), area: Bounds, is_short: bool) {
        let index = layout.kinds()[kind].item;
        let (item, origin, part) = (&self.plan.items()[index], self.origins.get(&index), &layout.kinds()[kind].preform);
        let left = area.min + Point::new(4.6, 0.0);
        let thumbnail = Bounds { min: left, max: Point::new(left.x + 1.5 * area.size().y, area.max.y) };
        let (view, id) = (View::fitting(Bounds::of([Point::ORIGIN, part.size()]), thumbnail), format!("listed{kind}"));
        panel.add(kinds::fill(layout, kind, &id, 1.0));
        panel.add(
            part_path(part, &view).set("fill", format!("url(#{id})")).set("stroke", INK).set("stroke-width", 0.15),
        );

        let (baseline, x) = (area.min.y + SIZE, thumbnail.max.x + 1.8);
        panel.add(
            text(&letter(index), Point::new(area.min.x, area.centre().y + 1.0), SIZE.min(area.size().y))
                .set("font-weight", "bold"),
        );
        let tally = format!("{count} / {}", item.quantity * self.plan.sets());
        let size = if is_short { 2.3 } else { SIZE };
        let name = shortened(&item.name, size, area.max.x - x - 0.5 * size * tally.len() as f64);
        panel.add(text(&name, Point::new(x, baseline), size).add(Title::new(printable(&item.name))));
        panel.add(text(&tally, Point::new(area.max.x, baseline), size).set("text-anchor", "end"));
        let mut about = format!("item {}, {:.1} x {:.1} mm", index + 1, part.width_mm(), part.height_mm());
        if let Some(origin) = origin {
            let file = origin.name.rsplit(['/', '\\']).next().unwrap_or_default();
            about = format!(
                "{about}{}, {file} ({})",
                if origin.is_mirrored { ", mirrored" } else { "" },
                &origin.drawing.sha256()[..8]
            );
            let position = origin.drawing.position_of(origin.part_number);
            if let (Some(position), Some(doubt)) = (position, origin.notices().find(|notice| notice.is_doubt())) {
                let Point { x, y } = doubt.at_mm.map_or(part.size() / 2.0, |at| position.on_part(at));
                let at = view.point(Point::new(x, if origin.is_mirrored { part.height_mm() - y } else { y }));
                panel.add(draw::doubt_mark(
                    if thumbnail.grown(1.0).contains(at) { at } else { thumbnail.centre() },
                    0.9,
                ));
            }
        }
        if !is_short {
            panel.add(
                text(&shortened(&about, 2.2, area.max.x - x), Point::new(x, baseline + 3.1), 2.2).set("fill", MUTED),
            );
        }
    }
}
