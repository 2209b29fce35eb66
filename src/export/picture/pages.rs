//! The pages of one picture. As SVG they are one document, with each page below the one before.

use svg::Document;
use svg::Node;
use svg::node::element::{Group, Style, Text, Title};

use super::draw::{INK, MARGIN, MUTED, PAGE, RULE, lines, rectangle};
use super::panel::{SIZE, SMALL_SIZE};
use super::text::{BOLD_WIDTH, MONOSPACE, text, width, wrap};
use crate::geometry::Point;
use crate::printable;

/// The class of the group that holds a page.
pub(in crate::export) const PAGE_CLASS: &str = "page";

const STYLE: &str = "@page{size:A4 landscape;margin:0} .part:hover{opacity:.55} .over{pointer-events:none}";

/// It lies in the margin, but where office printers still print.
const FOOTER_BASELINE: f64 = PAGE.y - 5.2;

/// The DXF that a sheet is for.
pub(crate) struct MachineFile {
    pub name: String,
    pub sha256: String,
}

impl MachineFile {
    /// Few enough to compare by eye, and too many for two files to share by chance.
    const DIGITS_SHOWN: usize = 16;

    pub(super) fn short_checksum(&self) -> &str {
        &self.sha256[..Self::DIGITS_SHOWN]
    }
}

pub(crate) struct Pages {
    title: String,
    /// There is at least one.
    pages: Vec<Group>,
}

impl Pages {
    pub(super) fn new(title: &str, pages: Vec<Group>) -> Self {
        Self { title: title.into(), pages }
    }

    /// Draws over the first page.
    pub(super) fn add(mut self, node: impl Into<Box<dyn Node>>) -> Self {
        self.pages[0].append(node);
        self
    }

    /// Names the DXF at the foot of every page.
    pub fn of_machine_file(mut self, file: &MachineFile) -> Self {
        let at = |x: f64| Point::new(MARGIN + x, FOOTER_BASELINE);
        let checksum = text(file.short_checksum(), at(214.0), SIZE).set("font-family", MONOSPACE);
        let footer = Group::new()
            .add(text("DXF file", at(0.0), SIZE).set("fill", MUTED))
            .add(whole_name(&file.name, at(13.0), 170.0))
            .add(text("Its SHA-256 begins", at(187.0), SIZE).set("fill", MUTED))
            .add(checksum.add(Title::new(file.sha256.as_str())));
        for page in &mut self.pages {
            page.append(footer.clone());
        }
        self
    }

    pub fn count(&self) -> usize {
        self.pages.len()
    }

    /// With page numbers, if there are several pages.
    pub fn into_svg(mut self) -> String {
        let count = self.count();
        for (number, page) in (1..).zip(&mut self.pages).filter(|_| count > 1) {
            page.append(page_number(number, count));
        }
        self.into_unnumbered_svg()
    }

    pub fn into_unnumbered_svg(self) -> String {
        let size = Point::new(PAGE.x, PAGE.y * self.count() as f64);
        let mut document = Document::new()
            .set("xmlns:xlink", "http://www.w3.org/1999/xlink")
            .set("width", format!("{}mm", size.x))
            .set("height", format!("{}mm", size.y))
            .set("viewBox", (0, 0, size.x, size.y))
            .set("font-family", "Helvetica, Arial, 'Liberation Sans', sans-serif")
            .set("fill", INK)
            .add(Title::new(printable(&self.title)))
            .add(Style::new(STYLE))
            .add(rectangle(Point::ORIGIN, size).set("fill", "#fff"));
        for (index, mut page) in self.pages.into_iter().enumerate() {
            let top = PAGE.y * index as f64;
            if index > 0 {
                document.append(lines(&[&[Point::new(0.0, top), Point::new(PAGE.x, top)]], RULE, 0.2));
                page.assign("transform", format!("translate(0 {top})"));
            }
            document.append(page.set("class", PAGE_CLASS));
        }
        document.to_string()
    }
}

/// A name that is too long for `room` gets smaller letters, and a second line above the first.
fn whole_name(name: &str, at: Point, room: f64) -> Group {
    if width(name, BOLD_WIDTH * SIZE) <= room {
        return Group::new().add(text(name, at, SIZE).set("font-weight", "bold"));
    }
    let lines = wrap(name, SMALL_SIZE, room, 2);
    let mut group = Group::new();
    for (index, line) in lines.iter().enumerate() {
        let lines_below = (lines.len() - 1 - index) as f64;
        group.append(text(line, at - Point::new(0.0, 1.15 * SMALL_SIZE * lines_below), SMALL_SIZE));
    }
    group
}

pub(in crate::export) fn page_number(number: usize, count: usize) -> Text {
    let end = Point::new(PAGE.x - MARGIN, FOOTER_BASELINE);
    text(&format!("Page {number} of {count}"), end, SIZE).set("text-anchor", "end")
}
