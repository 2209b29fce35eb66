//! A column of headings, rows and paragraphs that shrinks to fit the page.

use svg::Node;
use svg::node::element::{Group, Title};

use super::draw::{DOUBT, INK, MARGIN, MUTED, PAGE, RULE, lines, rectangle, short};
use super::text::{BOLD_WIDTH, text, wrap};
use crate::geometry::Point;
use crate::model::printable::printable;
use crate::{Notice, NoticeKind, Preform, Zone};

pub(super) const WIDTH: f64 = 86.0;
/// The size of ordinary text, and the distance between two of its lines.
pub(super) const SIZE: f64 = 2.8;
const LINE_HEIGHT: f64 = 1.36 * SIZE;
pub(super) const LABEL_WIDTH: f64 = 21.0;
const BULLET_WIDTH: f64 = 2.5;

/// How many lines each may take before its middle is left out.
const LINES_OF_A_TITLE: usize = 2;
const LINES_OF_A_ROW: usize = 4;
const LINES_OF_A_DOUBT: usize = 8;
const LINES_OF_A_NOTE: usize = 12;

/// More would shrink the panel until it cannot be read.
const MOST_DOUBTS: usize = 4;
const MOST_NOTES: usize = 24;

/// As many as the lines of a row hold.
const MOST_ZONES: usize = 5;

pub(super) struct Panel {
    group: Group,
    /// The top of the next line.
    pub y: f64,
}

impl Panel {
    pub fn new() -> Self {
        Self { group: Group::new(), y: 0.0 }
    }

    pub fn add(&mut self, node: impl Into<Box<dyn Node>>) {
        self.group.append(node);
    }

    /// The name of the file, in full when hovered over.
    pub fn title(&mut self, kind: &str, path: &str) {
        const TITLE_SIZE: f64 = 5.0;
        self.paragraph(kind, MUTED, 1);
        let mut title = Group::new().set("font-weight", "bold").add(Title::new(printable(path)));
        let file_name = path.rsplit(std::path::is_separator).next().unwrap_or(path);
        for line in wrap(file_name, BOLD_WIDTH * TITLE_SIZE, WIDTH, LINES_OF_A_TITLE) {
            title.append(text(&line, Point::new(0.0, self.y + TITLE_SIZE), TITLE_SIZE));
            self.y += 1.2 * TITLE_SIZE;
        }
        self.add(title);
        self.y += 2.0;
    }

    pub fn banner(&mut self, verdict: &str, colour: &str) {
        self.add(rectangle(Point::new(0.0, self.y), Point::new(WIDTH, 8.0)).set("rx", 1).set("fill", colour));
        self.add(text(verdict, Point::new(3.0, self.y + 5.25), 3.4).set("fill", "#fff").set("font-weight", "bold"));
        self.y += 10.0;
    }

    pub fn heading(&mut self, heading: &str) {
        self.y += 2.2;
        self.add(text(heading, Point::new(0.0, self.y + SIZE), SIZE).set("font-weight", "bold"));
        self.y += LINE_HEIGHT + 0.3;
        self.add(lines(&[&[Point::new(0.0, self.y), Point::new(WIDTH, self.y)]], RULE, 0.2));
        self.y += 0.5;
    }

    pub fn paragraph(&mut self, content: &str, colour: &str, most_lines: usize) {
        self.indented(content, 0.0, colour, most_lines);
    }

    pub fn indented(&mut self, content: &str, indent: f64, colour: &str, most_lines: usize) {
        for line in wrap(content, SIZE, WIDTH - indent, most_lines) {
            self.add(text(line.trim_end(), Point::new(indent, self.y + SIZE), SIZE).set("fill", colour));
            self.y += LINE_HEIGHT;
        }
    }

    pub fn label(&mut self, label: &str) {
        self.add(text(label, Point::new(0.0, self.y + SIZE), SIZE).set("fill", MUTED));
    }

    pub fn row(&mut self, label: &str, value: &str) {
        self.label(label);
        self.indented(value, LABEL_WIDTH, INK, LINES_OF_A_ROW);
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
        self.label(label);
        for (value, right) in values.into_iter().zip([0.66 * WIDTH, WIDTH]) {
            self.add(text(value, Point::new(right, self.y + SIZE), SIZE).set("text-anchor", "end").set("fill", colour));
        }
        self.y += LINE_HEIGHT;
    }

    /// On one line, so that it can be searched for and copied.
    pub fn checksum(&mut self, sha256: &str) {
        self.label("SHA-256");
        self.y += LINE_HEIGHT;
        self.add(
            text(sha256, Point::new(0.0, self.y + 2.2), 2.2)
                .set("font-family", "'DejaVu Sans Mono', Consolas, monospace"),
        );
        self.y += LINE_HEIGHT;
    }

    /// Goes right under the verdict.
    pub fn doubts(&mut self, notices: &[Notice]) {
        let doubts: Vec<&Notice> = notices.iter().filter(|notice| notice.is_doubt()).collect();
        if doubts.is_empty() {
            return;
        }
        self.y -= 1.2;
        let count = if doubts.len() == 1 { "1 doubt".into() } else { format!("{} doubts", doubts.len()) };
        let call = match doubts[0].kind {
            NoticeKind::TapeOverlap | NoticeKind::ZoneNotLaid => "Check the tape",
            NoticeKind::ChangedRecord | NoticeKind::UncertainItem => "But check the layout",
            NoticeKind::KeepOut => "But check the areas to keep out of",
            _ => "But check the drawing",
        };
        self.add(rectangle(Point::new(0.0, self.y), Point::new(WIDTH, 8.0)).set("rx", 1).set("fill", DOUBT));
        self.add(text(&format!("{call}: {count}"), Point::new(3.0, self.y + 5.25), 3.4).set("font-weight", "bold"));
        self.y += 9.0;
        for doubt in doubts.iter().take(MOST_DOUBTS) {
            self.add(text("?", Point::new(0.0, self.y + SIZE), SIZE).set("font-weight", "bold"));
            self.indented(&doubt.message, BULLET_WIDTH, INK, LINES_OF_A_DOUBT);
        }
        if doubts.len() > MOST_DOUBTS {
            let rest = format!("and {} more, which `preform inspect` lists", doubts.len() - MOST_DOUBTS);
            self.indented(&rest, BULLET_WIDTH, MUTED, 1);
        }
        self.y += 1.5;
    }

    pub fn notes(&mut self, notices: &[Notice]) {
        let notes: Vec<&Notice> = notices.iter().filter(|notice| !notice.is_doubt()).collect();
        self.heading(&format!("Notes ({})", notes.len()));
        if notes.is_empty() {
            self.paragraph("None.", INK, 1);
        }
        for note in notes.iter().take(MOST_NOTES) {
            self.label("•");
            self.indented(&note.message, BULLET_WIDTH, INK, LINES_OF_A_NOTE);
        }
        if notes.len() > MOST_NOTES {
            self.indented(&format!("and {} more", notes.len() - MOST_NOTES), BULLET_WIDTH, MUTED, 1);
        }
    }

    /// Beside the picture of a table.
    pub fn placed_on_right(self) -> Group {
        self.placed(Point::new(PAGE.x - MARGIN - WIDTH, MARGIN - 1.0), PAGE.y - 2.0 * MARGIN + 2.0)
    }

    pub fn placed(self, corner: Point, height: f64) -> Group {
        let scale = (height / self.y).min(1.0);
        self.group.set("transform", format!("translate({} {}) scale({})", corner.x, corner.y, short(scale)))
    }
}
