//! A column of headings, rows and paragraphs. It is written as if it had no end, and then flows onto pages.

use svg::Node;
use svg::node::element::{Group, Title};

use super::draw::{INK, MARGIN, MUTED, PAGE, RULE, lines, rectangle, short};
use super::flow::{BOTTOM, Block, Flow};
use super::pages::Pages;
use super::text::{BOLD_WIDTH, MONOSPACE, text, wrap};
use crate::geometry::Point;
use crate::model::printable::printable;
use crate::{Preform, Zone};

/// That of a panel beside a picture.
pub(super) const WIDTH: f64 = 86.0;
/// The size of ordinary text, and the distance between two of its lines.
pub(super) const SIZE: f64 = 2.8;
pub(super) const LINE_HEIGHT: f64 = 1.32 * SIZE;
/// No text of a panel is smaller. It is a little over 6 pt.
pub(super) const SMALL_SIZE: f64 = 2.2;
pub(super) const LABEL_WIDTH: f64 = 21.0;

/// How many lines each may take before its middle is left out. A title has room for the longest file name.
const LINES_OF_A_TITLE: usize = 12;
const LINES_OF_A_ROW: usize = 10;

const MOST_ZONES: usize = 10;

/// The room above the lines to sign on, and that of their labels.
const HEIGHT_TO_SIGN: f64 = 7.0;
const HEIGHT_OF_BLANK_LABELS: f64 = 3.0;

pub(super) struct Panel {
    pub width: f64,
    /// Those before `block`.
    blocks: Vec<Block>,
    block: Block,
    /// The top of the next line.
    pub y: f64,
    /// Each gets a line for the name and one for the date, at the foot of the first page, however long the text is.
    pub signers: &'static [&'static str],
}

impl Panel {
    pub fn new() -> Self {
        Self::of_width(WIDTH)
    }

    pub fn of_width(width: f64) -> Self {
        Self { width, blocks: Vec::new(), block: Block::default(), y: 0.0, signers: &[] }
    }

    /// To the block that was started last.
    pub fn add(&mut self, node: impl Into<Box<dyn Node>>) {
        self.block.nodes.push(node.into());
    }

    /// A column may end here. Headings, rows and paragraphs each start a block by themselves.
    pub fn start_block(&mut self) {
        if self.block.nodes.is_empty() {
            return;
        }
        let ended = std::mem::replace(&mut self.block, Block { top: self.y, ..Block::default() });
        self.blocks.push(Block { bottom: self.y, ..ended });
    }

    /// The name of the file. Its whole path shows when it is hovered over.
    pub fn title(&mut self, kind: &str, path: &str) {
        const LARGE: f64 = 5.0;
        const FOR_LONG_NAME: f64 = 3.4;
        const MOST_LARGE_LINES: usize = 2;
        self.paragraph(kind, MUTED, 2);
        let mut title = Group::new().set("font-weight", "bold").add(Title::new(printable(path)));
        let lines_at = |size: f64| wrap(file_name(path), BOLD_WIDTH * size, self.width, LINES_OF_A_TITLE);
        let size = if lines_at(LARGE).len() <= MOST_LARGE_LINES { LARGE } else { FOR_LONG_NAME };
        for line in lines_at(size) {
            title.append(text(&line, Point::new(0.0, self.y + size), size));
            self.y += 1.2 * size;
        }
        self.add(title);
        self.y += 2.0;
    }

    pub fn banner(&mut self, verdict: &str, colour: &str) {
        self.coloured_bar(verdict, colour, "#fff");
        self.y += 2.0;
    }

    pub fn coloured_bar(&mut self, words: &str, ground: &str, ink: &str) {
        self.add(rectangle(Point::new(0.0, self.y), Point::new(self.width, 7.5)).set("rx", 1).set("fill", ground));
        self.add(text(words, Point::new(3.0, self.y + 5.0), 3.4).set("fill", ink).set("font-weight", "bold"));
        self.y += 7.5;
    }

    /// What is added before the next block starts belongs to the heading, and is repeated with it.
    pub fn heading(&mut self, heading: &str) {
        self.start_block();
        self.block.is_heading = true;
        self.y += 2.0;
        self.add(text(heading, Point::new(0.0, self.y + SIZE), SIZE).set("font-weight", "bold"));
        self.y += LINE_HEIGHT + 0.3;
        self.rule(0.2);
        self.y += 0.4;
    }

    pub fn rule(&mut self, thickness: f64) {
        self.add(lines(&[&[Point::new(0.0, self.y), Point::new(self.width, self.y)]], RULE, thickness));
    }

    pub fn paragraph(&mut self, content: &str, colour: &str, most_lines: usize) {
        self.indented(content, 0.0, colour, most_lines);
    }

    pub fn indented(&mut self, content: &str, indent: f64, colour: &str, most_lines: usize) {
        self.start_block();
        self.lines(content, indent, colour, most_lines);
    }

    /// As [`Self::indented`], within the block.
    pub fn lines(&mut self, content: &str, indent: f64, colour: &str, most_lines: usize) {
        for line in wrap(content, SIZE, self.width - indent, most_lines) {
            self.add(text(line.trim_end(), Point::new(indent, self.y + SIZE), SIZE).set("fill", colour));
            self.y += LINE_HEIGHT;
        }
    }

    pub fn label(&mut self, label: &str) {
        self.add(text(label, Point::new(0.0, self.y + SIZE), SIZE).set("fill", MUTED));
    }

    pub fn row(&mut self, label: &str, value: &str) {
        self.start_block();
        self.label(label);
        self.lines(value, LABEL_WIDTH, INK, LINES_OF_A_ROW);
    }

    /// A row that lists the part's zones, if it has any.
    pub fn zones(&mut self, part: &Preform) {
        let described = |zone: &Zone| format!("{} ({:.0} mm²)", zone.name(), zone.area_mm2());
        let mut zones: Vec<String> = part.zones().iter().take(MOST_ZONES).map(described).collect();
        if part.zones().len() > MOST_ZONES {
            zones.push(format!("and {} more", part.zones().len() - MOST_ZONES));
        }
        if !zones.is_empty() {
            self.row("Zones", &zones.join(", "));
        }
    }

    /// Two right-aligned values.
    pub fn columns(&mut self, label: &str, values: [&str; 2], colour: &str) {
        self.start_block();
        self.label(label);
        for (value, right) in values.into_iter().zip([0.66 * WIDTH, WIDTH]) {
            self.add(text(value, Point::new(right, self.y + SIZE), SIZE).set("text-anchor", "end").set("fill", colour));
        }
        self.y += LINE_HEIGHT;
    }

    /// On one line, so that it can be searched for and copied.
    pub fn checksum(&mut self, label: &str, sha256: &str) {
        self.start_block();
        self.label(label);
        self.y += LINE_HEIGHT;
        self.add(text(sha256, Point::new(0.0, self.y + SMALL_SIZE), SMALL_SIZE).set("font-family", MONOSPACE));
        self.y += LINE_HEIGHT - 0.6;
    }

    /// The first page has `picture` on its left, and the panel on its right.
    pub fn into_pages(mut self, title: &str, picture: Group) -> Pages {
        self.start_block();
        let foot = if self.signers.is_empty() { 0.0 } else { HEIGHT_TO_SIGN + HEIGHT_OF_BLANK_LABELS };
        let lines_to_sign = self.lines_to_sign();
        let mut pages = Flow::new(self.width, title, foot).into_pages(self.blocks);
        pages[0] = picture.add(std::mem::take(&mut pages[0])).add(lines_to_sign);
        Pages::new(title, pages)
    }

    fn lines_to_sign(&self) -> Group {
        const PITCH: f64 = 95.5;
        let shift = format!("translate({} {})", short(PAGE.x - MARGIN - self.width), BOTTOM - HEIGHT_OF_BLANK_LABELS);
        let mut group = Group::new().set("transform", shift);
        for (index, signer) in self.signers.iter().enumerate() {
            let left = PITCH * index as f64;
            add_blank(&mut group, signer, left, left + 54.0);
            add_blank(&mut group, "Date", left + 58.0, left + WIDTH);
        }
        group
    }
}

/// A line to write on.
fn add_blank(group: &mut Group, label: &str, left: f64, right: f64) {
    group.append(lines(&[&[Point::new(left, 0.0), Point::new(right, 0.0)]], MUTED, 0.2));
    group.append(text(label, Point::new(left, HEIGHT_OF_BLANK_LABELS), 2.4).set("fill", MUTED));
}

pub(super) fn file_name(path: &str) -> &str {
    path.rsplit(std::path::is_separator).next().unwrap_or(path)
}
