//! A list in columns across the whole page, with boxes to tick at its right.

use crate::export::picture::draw::{INK, MUTED, rectangle};
use crate::export::picture::flow::PAGE_WIDTH;
use crate::export::picture::panel::{LINE_HEIGHT, Panel, SIZE, SMALL_SIZE};
use crate::export::picture::text::{BOLD_WIDTH, MONOSPACE, centred, text, wrap};
use crate::geometry::Point;

/// Large enough for a pen held in a glove.
const BOX_SIDE: f64 = 3.8;
const BOX_PITCH: f64 = 4.8;

/// A cell's middle is left out past this.
const MOST_LINES: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Look {
    Plain,
    Bold,
    /// At the column's right edge.
    Number,
    Checksum,
}

pub(super) struct Column {
    title: &'static str,
    left: f64,
    right: f64,
    look: Look,
}

impl Column {
    pub const fn new(title: &'static str, left: f64, right: f64, look: Look) -> Self {
        Self { title, left, right, look }
    }

    fn write(&self, panel: &mut Panel, line: &str, top: f64, colour: &str) {
        let x = if self.look == Look::Number { self.right } else { self.left };
        let line = text(line.trim_end(), Point::new(x, top + SIZE), SIZE).set("fill", colour);
        panel.add(match self.look {
            Look::Number => line.set("text-anchor", "end"),
            Look::Bold if colour == INK => line.set("font-weight", "bold"),
            Look::Checksum if colour == INK => line.set("font-family", MONOSPACE),
            _ => line,
        });
    }
}

/// Returns the top of the columns' titles.
pub(super) fn heading(panel: &mut Panel, heading: &str, columns: &[Column]) -> f64 {
    panel.heading(heading);
    let top = panel.y + 0.4;
    for column in columns {
        column.write(panel, column.title, top, MUTED);
    }
    panel.y = top + LINE_HEIGHT + 0.4;
    top
}

/// Returns the top of its first line.
pub(super) fn row<const N: usize>(panel: &mut Panel, columns: &[Column; N], cells: [&str; N]) -> f64 {
    panel.start_block();
    panel.rule(0.1);
    let top = panel.y + 0.8;
    let mut most_lines = 1;
    for (column, cell) in columns.iter().zip(cells).filter(|(_, cell)| !cell.is_empty()) {
        let size = if column.look == Look::Bold { BOLD_WIDTH * SIZE } else { SIZE };
        let lines = wrap(cell, size, column.right - column.left, MOST_LINES);
        for (index, line) in lines.iter().enumerate() {
            column.write(panel, line, top + index as f64 * LINE_HEIGHT, INK);
        }
        most_lines = most_lines.max(lines.len());
    }
    panel.y = top + most_lines as f64 * LINE_HEIGHT + 0.8;
    top
}

/// A box for each time that a table is laid, from `left` to the edge of the page.
#[derive(Clone, Copy)]
pub(super) struct Boxes {
    pub left: f64,
}

impl Boxes {
    pub fn most(self) -> usize {
        ((PAGE_WIDTH - self.left) / BOX_PITCH) as usize
    }

    fn corner(self, index: usize, top: f64) -> Point {
        Point::new(self.left + index as f64 * BOX_PITCH, top)
    }

    pub fn draw(self, panel: &mut Panel, count: usize, top: f64) {
        for index in 0..count.min(self.most()) {
            let square = rectangle(self.corner(index, top), Point::new(BOX_SIDE, BOX_SIDE));
            panel.add(square.set("fill", "none").set("stroke", INK).set("stroke-width", 0.2));
        }
    }

    /// From 1, over the boxes.
    pub fn number(self, panel: &mut Panel, count: usize, top: f64) {
        for index in 0..count.min(self.most()) {
            let middle = self.corner(index, top) + Point::new(BOX_SIDE, BOX_SIDE) / 2.0;
            panel.add(centred(&(index + 1).to_string(), middle, SMALL_SIZE).set("fill", MUTED));
        }
    }
}
