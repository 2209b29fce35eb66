//! A column of headings, rows and paragraphs that shrinks to fit the page.

use svg::Node;
use svg::node::element::{Group, Title};

use super::draw::{DOUBT, INK, MUTED, RULE, lines, rectangle, short};
use super::text::{text, wrap};
use crate::geometry::Point;
use crate::model::printable::printable;
use crate::{Notice, NoticeKind};

pub(super) const WIDTH: f64 = 86.0;
pub(super) const SIZE: f64 = 2.8;
const LEADING: f64 = 1.36;
const LABEL_WIDTH: f64 = 21.0;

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
        self.paragraph(kind, 0.0, MUTED, 1);
        let mut title = Group::new().set("font-weight", "bold").add(Title::new(printable(path)));
        for line in wrap(path.rsplit(std::path::is_separator).next().unwrap_or(path), 1.1 * TITLE_SIZE, WIDTH, 2) {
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
        self.y += LEADING * SIZE + 0.3;
        self.add(lines(&[&[Point::new(0.0, self.y), Point::new(WIDTH, self.y)]], RULE, 0.2));
        self.y += 0.5;
    }

    pub fn paragraph(&mut self, content: &str, indent: f64, colour: &str, most_lines: usize) {
        for line in wrap(content, SIZE, WIDTH - indent, most_lines) {
            self.add(text(line.trim_end(), Point::new(indent, self.y + SIZE), SIZE).set("fill", colour));
            self.y += LEADING * SIZE;
        }
    }

    pub fn label(&mut self, label: &str) {
        self.add(text(label, Point::new(0.0, self.y + SIZE), SIZE).set("fill", MUTED));
    }

    pub fn row(&mut self, label: &str, value: &str) {
        self.label(label);
        self.paragraph(value, LABEL_WIDTH, INK, 4);
    }

    /// Two right-aligned values.
    pub fn columns(&mut self, label: &str, values: [&str; 2], colour: &str) {
        self.label(label);
        for (value, right) in values.into_iter().zip([0.66 * WIDTH, WIDTH]) {
            self.add(text(value, Point::new(right, self.y + SIZE), SIZE).set("text-anchor", "end").set("fill", colour));
        }
        self.y += LEADING * SIZE;
    }

    /// On one line, so that it can be searched for and copied.
    pub fn checksum(&mut self, sha256: &str) {
        self.label("SHA-256");
        self.y += LEADING * SIZE;
        self.add(
            text(sha256, Point::new(0.0, self.y + 2.2), 2.2)
                .set("font-family", "'DejaVu Sans Mono', Consolas, monospace"),
        );
        self.y += LEADING * SIZE;
    }

    /// Goes right under the verdict.
    pub fn doubts(&mut self, notices: &[Notice]) {
        const MOST_SHOWN: usize = 4;
        let doubts: Vec<&Notice> = notices.iter().filter(|notice| notice.is_doubt()).collect();
        if doubts.is_empty() {
            return;
        }
        self.y -= 1.2;
        let count = if doubts.len() == 1 { "1 doubt".into() } else { format!("{} doubts", doubts.len()) };
        let call = if doubts[0].kind == NoticeKind::TapeOverlap { "Check the tape" } else { "But check the drawing" };
        self.add(rectangle(Point::new(0.0, self.y), Point::new(WIDTH, 8.0)).set("rx", 1).set("fill", DOUBT));
        self.add(text(&format!("{call}: {count}"), Point::new(3.0, self.y + 5.25), 3.4).set("font-weight", "bold"));
        self.y += 9.0;
        for doubt in doubts.iter().take(MOST_SHOWN) {
            self.add(text("?", Point::new(0.0, self.y + SIZE), SIZE).set("font-weight", "bold"));
            self.paragraph(&doubt.message, 2.5, INK, 8);
        }
        if doubts.len() > MOST_SHOWN {
            self.paragraph(
                &format!("and {} more, which `preform inspect` lists", doubts.len() - MOST_SHOWN),
                2.5,
                MUTED,
                1,
            );
        }
        self.y += 1.5;
    }

    pub fn notes(&mut self, notices: &[Notice]) {
        const MOST_SHOWN: usize = 24;
        let notes: Vec<&Notice> = notices.iter().filter(|notice| !notice.is_doubt()).collect();
        self.heading(&format!("Notes ({})", notes.len()));
        if notes.is_empty() {
            self.paragraph("None.", 0.0, INK, 1);
        }
        for note in notes.iter().take(MOST_SHOWN) {
            self.label("•");
            self.paragraph(&note.message, 2.5, INK, 12);
        }
        if notes.len() > MOST_SHOWN {
            self.paragraph(&format!("and {} more", notes.len() - MOST_SHOWN), 2.5, MUTED, 1);
        }
    }

    pub fn placed(self, corner: Point, height: f64) -> Group {
        let scale = (height / self.y).min(1.0);
        self.group.set("transform", format!("translate({} {}) scale({})", corner.x, corner.y, short(scale)))
    }
}
