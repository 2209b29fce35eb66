//! The first page of the job pack: what to lay how often, the tape that it takes, the open doubts and the order.

use std::collections::BTreeMap;

use svg::node::element::Group;

use super::list::{self, Boxes, Column, Look};
use crate::export::ItemOrigin;
use crate::export::picture::draw::{DOUBT, GOOD, INK, MUTED, lines};
use crate::export::picture::flow::PAGE_WIDTH;
use crate::export::picture::kinds::{is_of_an_order, letter};
use crate::export::picture::pages::{MachineFile, Pages};
use crate::export::picture::panel::{LINE_HEIGHT, Panel, SIZE};
use crate::export::picture::parts_list::{fields_in_words, source_in_words};
use crate::export::picture::sheet::{self, Figure};
use crate::export::picture::text::text;
use crate::geometry::Point;
use crate::import::OrderFile;
use crate::price::MachineTime;
use crate::{Layout, Layup, Notice, Tape, TapeUse};

const TABLE_COLUMNS: [Column; 9] = [
    Column::new("Table", 0.0, 9.0, Look::Plain),
    Column::new("Lay", 11.0, 33.0, Look::Bold),
    Column::new("DXF file", 35.0, 112.0, Look::Plain),
    Column::new("Its SHA-256 begins", 114.0, 143.0, Look::Checksum),
    Column::new("Parts", 143.0, 154.0, Look::Number),
    Column::new("Tape", 155.0, 171.0, Look::Number),
    Column::new("Time", 172.0, 194.0, Look::Number),
    Column::new("Page", 195.0, 205.0, Look::Number),
    Column::new("Laid", BOXES.left, PAGE_WIDTH, Look::Plain),
];
const BOXES: Boxes = Boxes { left: 209.5 };

const ITEM_COLUMNS: [Column; 7] = [
    Column::new("Item", 0.0, 9.0, Look::Bold),
    Column::new("Name", 11.0, 64.0, Look::Plain),
    Column::new("Ordered", 64.0, 80.0, Look::Number),
    Column::new("Made", 80.0, 96.0, Look::Number),
    Column::new("Layup", 101.0, 147.0, Look::Plain),
    Column::new("Drawing", 149.0, 202.0, Look::Plain),
    Column::new("Fields", 204.0, PAGE_WIDTH, Look::Plain),
];

pub(crate) struct Cover<'a> {
    pub input: &'a str,
    pub input_sha256: &'a str,
    /// Only for an export or a fill.
    pub rework: Option<CoverRework<'a>>,
    /// There is at least one.
    pub tables: Vec<CoverTable<'a>>,
    pub items: Vec<CoverItem<'a>>,
    /// With its use for the whole job.
    pub tape: Option<(Tape, TapeUse)>,
    pub machine_time: Option<MachineTime>,
    pub notices: Vec<Notice>,
}

pub(crate) struct CoverRework<'a> {
    /// The one that a fill was given.
    pub order: Option<&'a OrderFile>,
    pub left_over: usize,
}

/// Its figures are those of laying it once.
pub(crate) struct CoverTable<'a> {
    pub file: MachineFile,
    pub layout: &'a Layout,
    pub repeat: usize,
    pub tape: Option<TapeUse>,
    pub machine_time: Option<MachineTime>,
    /// Of the pack, between the cover and this table's sheet.
    pub pages_before: usize,
}

pub(crate) struct CoverItem<'a> {
    /// From 0, as in [`Kind::item`](crate::Kind::item).
    pub item: usize,
    pub name: &'a str,
    pub ordered: Option<usize>,
    pub layup: Option<&'a Layup>,
    pub origin: Option<ItemOrigin<'a>>,
}

impl Cover<'_> {
    pub fn pages(&self) -> Pages {
        // The list names the page of each table, which depends on how long the cover itself is.
        let draft = self.pages_assuming(1);
        match draft.count() {
            1 => draft,
            own_pages => self.pages_assuming(own_pages),
        }
    }

    /// `own_pages` is how long the cover is taken to be.
    fn pages_assuming(&self, own_pages: usize) -> Pages {
        let mut panel = Panel::of_width(PAGE_WIDTH);
        panel.title("Preform job pack", self.input);
        panel.banner("LEGAL: spacing and edge margin hold on every table", GOOD);
        panel.doubts(&self.notices);
        if let Some(left_over) = self.rework.as_ref().map(|rework| rework.left_over).filter(|&parts| parts > 0) {
            panel.coloured_bar(&format!("Not all that was ordered fits. Parts left over: {left_over}"), DOUBT, INK);
            panel.y += 2.0;
        }
        self.figures(&mut panel);
        self.list_tables(&mut panel, own_pages);
        panel.further_doubts(&self.notices);
        self.list_items(&mut panel);
        sheet::settings(&mut panel, self.tables[0].layout, None);
        panel.row("Input", &format!("{}, with the SHA-256 {}", self.input, self.input_sha256));
        if let Some(rework) = &self.rework {
            if let Some(OrderFile { name, sha256 }) = rework.order {
                panel.row("Filled from", &format!("{name}, with the SHA-256 {sha256}"));
            }
            let limit = "Its DXF does not record the drawings, the fields or the doubts of the job that first made it. \
                         Keep that job's papers with these.";
            panel.row("The layout", limit);
        }
        panel.row("Program", sheet::PROGRAM);
        panel.routine_notes(&self.notices);
        panel.signers = &["Released by", "Laid by", "Checked by"];
        panel.into_pages(&format!("Job pack for {}", self.input), Group::new())
    }

    fn figures(&self, panel: &mut Panel) {
        const PITCH: f64 = 42.0;
        let tables: usize = self.tables.iter().map(|table| table.repeat).sum();
        let parts: usize = self.tables.iter().map(|table| table.repeat * table.layout.count()).sum();
        let doubts = self.notices.iter().filter(|notice| notice.is_doubt()).count();
        let counted = |count: usize, one: &str, several: &str| {
            Figure::new(count.to_string(), if count == 1 { one } else { several })
        };
        let mut figures = vec![
            counted(tables, "table to lay", "tables to lay"),
            counted(self.tables.len(), "DXF file", "DXF files"),
            counted(parts, "part", "parts"),
            counted(doubts, "open doubt", "open doubts"),
        ];
        figures.extend(self.tape.map(|(_, usage)| Figure::new(format!("{:.0} m", usage.length_m.ceil()), "of tape")));
        figures.extend(self.machine_time.map(|time| Figure::new(time.to_string(), "of machine time")));
        let lefts = (0..).map(|index| PITCH * f64::from(index));
        sheet::figures_at(panel, figures.into_iter().zip(lefts));

        panel.y += 1.0;
        let Some((tape, usage)) = self.tape else { return panel.row("Tape", "not planned, since there is no layup") };
        let lacking =
            if self.tables.iter().any(|table| table.tape.is_none()) { "; some tables have no layup" } else { "" };
        panel.row("Tape", &format!("{}: {}{lacking}", sheet::kind_of_tape(&tape), sheet::tape_amount(usage)));
    }

    fn list_tables(&self, panel: &mut Panel, own_pages: usize) {
        list::heading(panel, "What to lay (parts, tape and time are for laying a table once)", &TABLE_COLUMNS);
        for (number, table) in (1_usize..).zip(&self.tables) {
            let cells: [&str; 9] = [
                &number.to_string(),
                &sheet::times(table.repeat),
                &table.file.name,
                table.file.short_checksum(),
                &table.layout.count().to_string(),
                &table.tape.map_or("–".into(), |tape| format!("{:.1} m", tape.length_m)),
                &table.machine_time.map_or("–".into(), |time| time.to_string()),
                &(own_pages + table.pages_before + 1).to_string(),
                "",
            ];
            let top = list::row(panel, &TABLE_COLUMNS, cells);
            if table.repeat <= BOXES.most() {
                BOXES.draw(panel, table.repeat, top);
            } else {
                line_for_count(panel, table.repeat, top);
            }
        }
    }

    fn list_items(&self, panel: &mut Panel) {
        list::heading(panel, "What is made", &ITEM_COLUMNS);
        let made = self.made();
        for CoverItem { item, name, ordered, layup, origin } in &self.items {
            let cells: [&str; 7] = [
                &if is_of_an_order(self.tables[0].layout) { letter(*item) } else { String::new() },
                name,
                &ordered.map_or("–".into(), |ordered| ordered.to_string()),
                &made.get(item).unwrap_or(&0).to_string(),
                &layup.map_or("–".into(), Layup::to_string),
                &origin.as_ref().map(source_in_words).unwrap_or_default(),
                &origin.as_ref().map(|origin| fields_in_words(origin.fields)).unwrap_or_default(),
            ];
            list::row(panel, &ITEM_COLUMNS, cells);
        }
    }

    /// By item.
    fn made(&self) -> BTreeMap<usize, usize> {
        let mut made = BTreeMap::new();
        for table in &self.tables {
            for (kind, count) in table.layout.kinds().iter().zip(table.layout.counts()) {
                *made.entry(kind.item).or_default() += count * table.repeat;
            }
        }
        made
    }
}

/// In place of more boxes than there is room for.
fn line_for_count(panel: &mut Panel, repeat: usize, top: f64) {
    let start = Point::new(BOXES.left, top + LINE_HEIGHT);
    let end = start + Point::new(18.0, 0.0);
    panel.add(lines(&[&[start, end]], INK, 0.2));
    panel.add(text(&format!("of {repeat}"), Point::new(end.x + 1.5, top + SIZE), SIZE).set("fill", MUTED));
}
