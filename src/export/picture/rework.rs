//! The report for a layout that was exported again, or filled.

use svg::Node;
use svg::node::element::Group;

use super::draw::{self, GOOD, INK, View, stroked};
use super::pages::Pages;
use super::panel::Panel;
use super::parts_list::{ListedKind, parts_list};
use super::ply_chart::ply_chart;
use super::sheet::{self, Figure, TABLE_AREA};
use crate::export::rework_report::ReworkReport;
use crate::{Layup, ReworkedItem};

impl ReworkReport<'_> {
    pub fn pages(&self) -> Pages {
        let layout = self.layout;
        let notices = self.notices();
        let what = if self.rework.search.is_some() { "filled" } else { "exported again" };
        let instruction = format!("{what}, lay {}", sheet::times(self.repeat));

        let mut panel = Panel::new();
        panel.title(&format!("Preform layout report: {instruction}"), self.input);
        panel.banner(sheet::VERDICT, GOOD);
        panel.doubts(&notices);
        let repeat = Figure::new(format!("{} ×", self.repeat), "to lay");
        sheet::figures(&mut panel, [Figure::count(layout), repeat, Figure::utilisation(layout)]);
        self.added_row(&mut panel);
        sheet::machine_time(&mut panel, self.machine_time, None);
        if let Some(time) = self.repeated_machine_time() {
            panel.row("", &format!("{time} for all {} tables", self.repeat));
        }
        sheet::checks(&mut panel, layout);
        if let Some(tape) = self.tape {
            sheet::tape(&mut panel, tape, None);
        }
        if let Some(usage) = self.repeated_tape() {
            panel.row(&format!("All {} tables", self.repeat), &sheet::tape_amount(usage));
        }
        let items: Vec<&ReworkedItem> = layout.kinds().iter().filter_map(|kind| self.rework.item(kind.item)).collect();
        let legend = if self.rework.added() > 0 { "kept + added" } else { "here" };
        let with_extras = items.iter().zip(layout.extra_counts());
        let listed: Vec<ListedKind<'_>> = with_extras.map(|(item, extras)| self.listed(item, extras)).collect();
        parts_list(&mut panel, layout, &listed, legend);
        if let Some(tape) = self.tape {
            let layups: Vec<Option<&Layup>> = items.iter().map(|item| item.layup.as_ref()).collect();
            ply_chart(&mut panel, layout, &tape.plies, &layups);
        }
        panel.heading("Source");
        panel.row("Layout", &format!("{} (format {})", self.input, self.rework.format));
        panel.checksum("SHA-256 of that layout", &self.rework.sha256);
        sheet::settings(&mut panel, layout, self.rework.search.as_ref());
        panel.row("Program", sheet::PROGRAM);
        panel.notes(&notices);
        let title = format!("Layout of {}, {instruction}", self.input);
        sheet::sheet(&title, layout, "0° of every part", panel).add(self.added_outlines())
    }

    fn added_row(&self, panel: &mut Panel) {
        let first = self.rework.kept() + 1;
        let added = match self.rework.added() {
            0 if self.rework.search.is_none() => return,
            0 => "no part".into(),
            1 => format!("part {first}, with a bold outline"),
            _ => format!("parts {first} to {}, with bold outlines", self.layout.count()),
        };
        panel.row("Added", &added);
    }

    fn listed<'a>(&'a self, item: &'a ReworkedItem, extras: usize) -> ListedKind<'a> {
        let mut tally = item.kept.to_string();
        if self.rework.added() > 0 {
            tally += &format!(" + {}", item.added);
        }
        if extras > 0 {
            tally += &format!(" ({extras} extra)");
        }
        ListedKind { name: item.name.as_deref().unwrap_or("Part"), tally, origin: self.origin_of(item) }
    }

    fn added_outlines(&self) -> Group {
        let view = View::of_table(self.layout.table(), TABLE_AREA);
        let mut group = Group::new().set("class", "over").set("transform", view.transform());
        for placement in &self.layout.placements()[self.rework.kept()..] {
            let outline = self.layout.preform_of(placement).outline();
            // A small part would be all ink.
            let width = (0.7 / view.scale).min(outline.signed_area().sqrt() / 12.0);
            let path = stroked(View::UNSCALED.path_data(outline.edges().iter().copied()), INK, width);
            group.append(path.set("transform", draw::placed(placement)));
        }
        group
    }
}
