//! An outcome's job pack: one PDF with a cover, and then each table's sheet and its plies.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::items::Origin;
use super::outcome::{Outcome, View};
use crate::export::{Binding, Chapter, Cover, CoverItem, CoverRework, CoverTable, can_print, checklist, write_pdf};
use crate::model::names::quoted_list;
use crate::{Item, Notice, NoticeKind, ReworkedItem};

impl Outcome {
    /// Lists the pack among its files.
    pub(super) fn with_pack(mut self) -> Self {
        let note = self.unprintable_text();
        self.items.notices.extend(note);
        Self { has_pack: true, ..self }
    }

    pub(super) fn write_pack(&self, mut sink: impl Write) -> io::Result<()> {
        let mut chapters = Vec::new();
        let mut listed = Vec::new();
        for (index, table) in self.tables.iter().enumerate() {
            sink.flush()?;
            let number = index + 1;
            let pages_before = chapters.iter().map(|chapter: &Chapter| chapter.page_count).sum();
            let file = self.machine_file(index)?;
            let sheet = self.sheet(index, Binding::InPack).ok_or(io::ErrorKind::NotFound)?;
            chapters.push(Chapter::new(format!("Table {number}"), sheet.of_machine_file(&file)));
            if let Some(tape) = table.tape_plan() {
                let which = format!("table {number} of {}", self.tables.len());
                let plies = checklist(&self.input, &which, table.layout(), table.repeat(), &tape);
                chapters.push(Chapter::new(format!("Plies of table {number}"), plies.of_machine_file(&file)));
            }
            listed.push(CoverTable {
                file,
                layout: table.layout(),
                repeat: table.repeat(),
                tape: table.tape_use(),
                machine_time: table.machine_time(),
                pages_before,
            });
        }
        chapters.insert(0, Chapter::new("What to lay".into(), self.cover(listed).pages()));
        write_pdf(&format!("Job pack for {}", self.input), chapters, sink)
    }

    fn cover<'a>(&'a self, tables: Vec<CoverTable<'a>>) -> Cover<'a> {
        let of_drawing = self.origins().first().map_or("", |origin| origin.drawing.sha256());
        let of_layout = self.rework().map(|rework| rework.sha256.as_str());
        let order = self.items.order.as_ref();
        let tape = self.tables.iter().find_map(|table| Some(table.tape_totals()?.tape));
        Cover {
            input: &self.input,
            input_sha256: of_layout.or(order.map(|file| file.sha256.as_str())).unwrap_or(of_drawing),
            rework: self.rework().map(|rework| CoverRework { order, left_over: rework.left_over() }),
            tables,
            items: self.cover_items(),
            tape: tape.zip(self.tape_use()),
            machine_time: self.machine_time(),
            notices: self.notices(),
        }
    }

    fn cover_items<'a>(&'a self) -> Vec<CoverItem<'a>> {
        let origin = |given: usize| self.origins().get(given).map(Origin::for_report);
        let of_order = |(index, item): (usize, &'a Item)| CoverItem {
            item: index,
            name: &item.name,
            ordered: match self.plan() {
                Some(plan) => Some(item.quantity * plan.sets()),
                None => self.order().map(|order| order.quantity()),
            },
            layup: item.layup.as_ref(),
            origin: origin(index),
        };
        // A fill's quantity is only of the parts that it adds.
        let of_layout = |item: &'a ReworkedItem| CoverItem {
            item: item.item,
            name: item.name.as_deref().unwrap_or("Part"),
            ordered: item.quantity.map(|more| more + item.kept * self.tables_to_lay()),
            layup: item.layup.as_ref(),
            origin: item.given.and_then(origin),
        };
        match &self.view {
            View::Nest(_) | View::Plan(_) => self.items().iter().enumerate().map(of_order).collect(),
            View::Rework(rework) => rework.items.iter().map(of_layout).collect(),
        }
    }

    /// A note if the font lacks letters of the users' own text.
    fn unprintable_text(&self) -> Option<Notice> {
        const MOST_NAMED: usize = 5;
        let mut texts = vec![self.input.clone()];
        for CoverItem { name, layup, origin, .. } in self.cover_items() {
            texts.push(name.into());
            texts.extend(layup.map(ToString::to_string));
            texts.extend(origin.iter().map(|origin| origin.name.into()));
            let fields = origin.iter().flat_map(|origin| origin.fields);
            texts.extend(fields.flat_map(|field| [field.heading.clone(), field.text.clone()]));
        }
        let unprintable: BTreeSet<String> = texts.into_iter().filter(|text| !can_print(text)).collect();
        if unprintable.is_empty() {
            return None;
        }
        let examples = quoted_list(unprintable.iter().take(MOST_NAMED));
        let cause = format!("the PDF shows an empty box for each letter that it cannot print, as in {examples}");
        let remedy = "Use Latin, Greek or Cyrillic letters, or print the SVG sheets from a browser.";
        Some(Notice::note(NoticeKind::Unprintable, cause).with_remedy(remedy))
    }
}
