//! The report for one table of a plan.

use super::draw::{GOOD, MUTED};
use super::pages::Pages;
use super::panel::Panel;
use super::parts_list::{ListedKind, parts_list};
use super::ply_chart::ply_chart;
use super::sheet::{self, Figure};
use crate::export::plan_report::PlanReport;
use crate::{Layout, Layup};

/// Whether a sheet must stand on its own. In the job pack, the notes that all tables share would give each a
/// further page.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Binding {
    Loose,
    InPack,
}

impl PlanReport<'_> {
    /// A self-contained A4 page for one table, with further ones below it if the text needs them; `None` if the plan
    /// has no such table.
    pub fn table_svg(&self, table: usize) -> Option<String> {
        self.pages(table, Binding::Loose).map(Pages::into_svg)
    }

    pub(crate) fn pages(&self, table: usize, binding: Binding) -> Option<Pages> {
        let plan = self.plan;
        let planned = plan.layouts().get(table)?;
        let layout = planned.layout();
        let mut notices = self.notices_on(table);
        if binding == Binding::InPack {
            let of_tape = self.tapes.get(&table).map_or(&[][..], |tape| &tape.notices);
            notices.retain(|notice| notice.is_doubt() || of_tape.contains(notice));
        }
        let which = format!("table {} of {}", table + 1, plan.layouts().len());
        let instruction = format!("{which}, lay {}", sheet::times(planned.repeat()));

        let mut panel = Panel::new();
        panel.title(&format!("Preform layout report: {instruction}"), self.input);
        panel.banner(sheet::VERDICT, GOOD);
        panel.doubts(&notices);
        let repeat = Figure::new(format!("{} ×", planned.repeat()), which);
        sheet::figures(&mut panel, [Figure::count(layout), repeat, Figure::utilisation(layout)]);
        let sets = if plan.sets() > 1 { format!(" for {} sets", plan.sets()) } else { String::new() };
        panel.row("Order", &format!("tables to lay{sets}: {} (lower bound {})", plan.tables(), plan.lower_bound()));
        sheet::machine_time(&mut panel, self.machine_time_of(table), self.order_machine_time);
        sheet::checks(&mut panel, layout);
        if let Some(tape) = self.tapes.get(&table) {
            sheet::tape(&mut panel, tape, self.tape_use());
        } else if let Some(layup) = plan.layup_of(table) {
            panel.row("Layup", &layup.to_string());
        }
        self.parts_list(&mut panel, layout);
        if let Some(tape) = self.tapes.get(&table) {
            let layups: Vec<Option<&Layup>> =
                layout.kinds().iter().map(|kind| plan.items()[kind.item].layup.as_ref()).collect();
            ply_chart(&mut panel, layout, &tape.plies, &layups);
        }
        sheet::settings(&mut panel, layout, Some(plan.options()));
        panel.row("Program", sheet::PROGRAM);
        panel.notes(&notices);
        if binding == Binding::InPack {
            panel.paragraph("The first pages have the notes on the whole order.", MUTED, 2);
        }
        let title = format!("Layout of {}, {instruction}", self.input);
        Some(sheet::sheet(&title, layout, "0° of every part", panel))
    }

    fn parts_list(&self, panel: &mut Panel, layout: &Layout) {
        let counts = layout.counts();
        let extras = layout.extra_counts();
        let mut listed = Vec::new();
        for (index, kind) in layout.kinds().iter().enumerate() {
            let item = &self.plan.items()[kind.item];
            let plus = if extras[index] > 0 { format!(" + {} extra", extras[index]) } else { String::new() };
            let tally = format!("{}{plus} / {}", counts[index] - extras[index], item.quantity * self.plan.sets());
            listed.push(ListedKind { name: &item.name, tally, origin: self.origins.get(&kind.item) });
        }
        parts_list(panel, layout, &listed, "here / ordered");
    }
}
