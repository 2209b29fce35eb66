//! Which items take part in which of a table's plies.

use super::draw::{INK, MUTED, RULE, lines, ring, short};
use super::kinds::letters;
use super::panel::{self, LABEL_WIDTH, Panel, SIZE, SMALL_SIZE};
use super::text::{centred, text, width};
use crate::geometry::Point;
use crate::tape::PlyTotals;
use crate::{Layout, Layup, PlyMember};

const HEADING: &str = "Plies, from the table upwards";

/// Further plies go into another block below.
const PLIES_PER_BLOCK: usize = 20;
const COLUMN_WIDTH: f64 = (panel::WIDTH - LABEL_WIDTH) / PLIES_PER_BLOCK as f64;
const ROW_HEIGHT: f64 = 3.2;

/// In all blocks together. More would fill page after page.
const MOST_ROWS: usize = 300;

/// The kinds that take part in the same plies in the same way.
struct Row<'a> {
    kinds: Vec<usize>,
    /// By ply; `None` for one that they skip.
    members: Vec<Option<&'a PlyMember>>,
}

impl Row<'_> {
    /// The letters of its items or, if those are too many, the first of them.
    fn label(&self, layout: &Layout) -> String {
        let all = letters(layout, self.kinds.iter().copied());
        if width(&all, SIZE) < LABEL_WIDTH {
            return all;
        }
        format!("{} and {} more", letters(layout, self.kinds.iter().copied().take(1)), self.kinds.len() - 1)
    }
}

/// `layups` has one for each kind. Adds nothing if every part has every ply in full.
pub(super) fn ply_chart(panel: &mut Panel, layout: &Layout, plies: &[PlyTotals], layups: &[Option<&Layup>]) {
    let rows = rows(layout, plies);
    let is_full = |member: &Option<&PlyMember>| member.is_some_and(|member| member.zone.is_none());
    if rows.iter().flat_map(|row| &row.members).all(is_full) {
        return;
    }
    let blocks = plies.len().div_ceil(PLIES_PER_BLOCK);
    if blocks * (rows.len() + 1) > MOST_ROWS {
        panel.heading(HEADING);
        panel.paragraph("They are too many to draw. The table's JSON lists the items of each.", INK, 2);
        return;
    }
    for first in (0..plies.len()).step_by(PLIES_PER_BLOCK) {
        let block = first..plies.len().min(first + PLIES_PER_BLOCK);
        panel.heading(HEADING);
        column_heads(panel, first, &plies[block.clone()]);
        for row in &rows {
            marks(panel, &row.label(layout), &row.members[block.clone()]);
        }
    }
    panel.y += 0.8;
    panel.paragraph("A dot is a full ply, and a ring a partial one.", MUTED, 1);
    for row in &rows {
        let Some(layup) = layups[row.kinds[0]] else { continue };
        let label = row.label(layout);
        let all_letters = letters(layout, row.kinds.iter().copied());
        panel
            .row(&label, &if label == all_letters { layup.to_string() } else { format!("{layup}, for {all_letters}") });
    }
}

fn rows<'a>(layout: &Layout, plies: &'a [PlyTotals]) -> Vec<Row<'a>> {
    let zone_of = |member: &Option<&'a PlyMember>| member.map(|member| &member.zone);
    let mut rows: Vec<Row<'a>> = Vec::new();
    for kind in 0..layout.kinds().len() {
        let members: Vec<Option<&PlyMember>> =
            plies.iter().map(|ply| ply.members.iter().find(|member| member.kind == kind)).collect();
        match rows.iter_mut().find(|row| row.members.iter().map(zone_of).eq(members.iter().map(zone_of))) {
            Some(row) => row.kinds.push(kind),
            None => rows.push(Row { kinds: vec![kind], members }),
        }
    }
    rows
}

fn column_middle(column: usize) -> f64 {
    LABEL_WIDTH + (column as f64 + 0.5) * COLUMN_WIDTH
}

/// Each ply's number, and under it its angle, which is turned to fit. `first` counts from 0.
fn column_heads(panel: &mut Panel, first: usize, plies: &[PlyTotals]) {
    let number_y = panel.y + 1.8;
    let angle_y = panel.y + 9.2;
    panel.add(text("Ply", Point::new(0.0, number_y + 0.9), 2.4).set("fill", MUTED));
    panel.add(text("Angle", Point::new(0.0, angle_y - 1.6), 2.4).set("fill", MUTED));
    for (column, ply) in plies.iter().enumerate() {
        let x = column_middle(column);
        let number = (first + column + 1).to_string();
        // Three digits are wider than a column.
        if number.len() < 3 || column % 2 == 0 {
            panel.add(centred(&number, Point::new(x, number_y), SMALL_SIZE).set("fill", MUTED));
        }
        let angle = text(&format!("{}°", (ply.angle_deg * 10.0).round() / 10.0), Point::ORIGIN, SMALL_SIZE);
        panel.add(angle.set("transform", format!("translate({} {}) rotate(-90)", short(x + 0.8), short(angle_y))));
    }
    panel.y = angle_y + 0.7;
}

fn marks(panel: &mut Panel, label: &str, members: &[Option<&PlyMember>]) {
    panel.start_block();
    let y = panel.y + ROW_HEIGHT / 2.0;
    let right = LABEL_WIDTH + members.len() as f64 * COLUMN_WIDTH;
    panel.add(lines(&[&[Point::new(0.0, panel.y), Point::new(right, panel.y)]], RULE, 0.12));
    panel.add(text(label, Point::new(0.0, y + 0.85), 2.5).set("font-weight", "bold"));
    for (column, member) in members.iter().enumerate() {
        let Some(member) = member else { continue };
        let mark = ring(Point::new(column_middle(column), y), 0.75, INK, 0.3);
        panel.add(if member.zone.is_none() { mark.set("fill", INK) } else { mark });
    }
    panel.y += ROW_HEIGHT;
}
