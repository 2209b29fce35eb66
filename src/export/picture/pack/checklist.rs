//! A table's plies in the order of laying, with a box to tick for each ply of each repeat.

use svg::node::element::Group;

use super::list::{self, Boxes, Column, Look};
use crate::export::picture::draw::{INK, MUTED};
use crate::export::picture::flow::PAGE_WIDTH;
use crate::export::picture::kinds::letters;
use crate::export::picture::pages::Pages;
use crate::export::picture::panel::Panel;
use crate::export::picture::sheet;
use crate::export::picture::tape::{outlines, tile};
use crate::geometry::{Bounds, Point};
use crate::{Layout, Ply, TapePlan};

const COLUMNS: [Column; 5] = [
    Column::new("Ply", 0.0, 10.0, Look::Plain),
    Column::new("Angle", 11.0, 30.0, Look::Bold),
    Column::new("Covers", 31.0, 115.0, Look::Plain),
    Column::new("Courses", 116.0, 133.0, Look::Number),
    Column::new("Tape", 134.0, 152.0, Look::Number),
];
const BOXES: Boxes = Boxes { left: 157.0 };

/// A row of pictures has between so many. Smaller ones would not show single courses.
const FEWEST_IN_A_ROW: usize = 4;
const MOST_IN_A_ROW: usize = 8;

/// Each has every course of its ply, so more would swell the file.
const MOST_SHOWN: usize = 3 * MOST_IN_A_ROW;

/// `which` is such as `table 1 of 3`.
pub(crate) fn checklist(input: &str, which: &str, layout: &Layout, repeat: usize, plan: &TapePlan) -> Pages {
    let mut panel = Panel::of_width(PAGE_WIDTH);
    panel.title(&format!("Plies of {which}, lay {}", sheet::times(repeat)), input);
    let tape = format!("{}; each table takes {}", sheet::kind_of_tape(plan.tape()), sheet::tape_amount(plan.usage()));
    panel.row("Tape", &tape);
    if repeat > BOXES.most() {
        let copies = format!(
            "There are boxes for {} tables, so print these plies {} times.",
            BOXES.most(),
            repeat.div_ceil(BOXES.most())
        );
        panel.paragraph(&copies, INK, 1);
    }

    let top = list::heading(&mut panel, "From the table upwards, with a column of boxes for each table", &COLUMNS);
    BOXES.number(&mut panel, repeat, top);
    for (number, ply) in (1_usize..).zip(plan.plies()) {
        let cells: [&str; 5] = [
            &number.to_string(),
            &format!("{}°", ply.angle_deg()),
            &covered(layout, ply),
            &ply.courses().len().to_string(),
            &format!("{:.1} m", ply.length_m()),
        ];
        let top = list::row(&mut panel, &COLUMNS, cells);
        BOXES.draw(&mut panel, repeat, top);
    }

    pictures(&mut panel, layout, plan);
    panel.signers = &["Laid by"];
    panel.into_pages(&format!("Plies of {input}, {which}"), Group::new().add(outlines(layout)))
}

/// Such as `all parts`, or `a, c; zone pad of b`.
fn covered(layout: &Layout, ply: &Ply) -> String {
    let mut zones: Vec<Option<&str>> = ply.members().iter().map(|member| member.zone.as_deref()).collect();
    zones.sort_unstable();
    zones.dedup();
    let in_words = |zone: Option<&str>| {
        let members = ply.members().iter().filter(|member| member.zone.as_deref() == zone);
        let kinds: Vec<usize> = members.map(|member| member.kind).collect();
        let whom =
            if kinds.len() == layout.kinds().len() { "all parts".into() } else { letters(layout, kinds.into_iter()) };
        zone.map_or(whom.clone(), |zone| format!("zone {zone} of {whom}"))
    };
    zones.into_iter().map(in_words).collect::<Vec<String>>().join("; ")
}

fn pictures(panel: &mut Panel, layout: &Layout, plan: &TapePlan) {
    let distinct = plan.distinct_plies().len();
    let in_a_row = distinct.clamp(FEWEST_IN_A_ROW, MOST_IN_A_ROW);
    let side = PAGE_WIDTH / in_a_row as f64;
    panel.heading("How each ply looks");
    for first in (0..distinct.min(MOST_SHOWN)).step_by(in_a_row) {
        panel.start_block();
        for (column, index) in (first..distinct).take(in_a_row).enumerate() {
            let corner = Point::new(column as f64 * side, panel.y + 1.0);
            let area = Bounds { min: corner, max: corner + Point::new(side, side) };
            panel.add(tile(layout, plan, index, area.grown(-1.0)));
        }
        panel.y += side + 1.0;
    }
    if distinct > MOST_SHOWN {
        panel.paragraph(&format!("and {} more, whose courses the CSV lists", distinct - MOST_SHOWN), MUTED, 1);
    }
}
