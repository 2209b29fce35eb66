//! The PDF as a whole: its pages with their numbers, and its bookmarks. It has no date, so a job always gives the same
//! bytes.

use std::io::{self, Write};

use krilla::Document;
use krilla::destination::XyzDestination;
use krilla::geom::{Point, Transform};
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;

use super::painter::Painter;
use super::style::Style;
use crate::export::Pages;
use crate::export::picture::{PAGE, PAGE_CLASS, PROGRAM, page_number};
use crate::printable;

const POINTS_PER_MM: f32 = 72.0 / 25.4;

/// Pages with a bookmark. They are kept as text, which takes a fraction of the memory.
pub(crate) struct Chapter {
    bookmark: String,
    svg: String,
    pub page_count: usize,
}

impl Chapter {
    pub fn new(bookmark: String, pages: Pages) -> Self {
        Self { bookmark, page_count: pages.count(), svg: pages.into_unnumbered_svg() }
    }
}

/// `sink` is flushed before each chapter, so that it can end a job that is no longer wanted.
pub(crate) fn write_pdf(title: &str, chapters: Vec<Chapter>, mut sink: impl Write) -> io::Result<()> {
    let page_count = chapters.iter().map(|chapter| chapter.page_count).sum();
    let mut book = Book { document: Document::new(), pages_done: 0, page_count };
    let mut bookmarks = Outline::new();
    for Chapter { bookmark, svg, .. } in chapters {
        sink.flush()?;
        let start = XyzDestination::new(book.pages_done, Point::from_xy(0.0, 0.0));
        bookmarks.push_child(OutlineNode::new(bookmark, start));
        book.add_pages(&svg)?;
    }
    let mut document = book.document;
    document.set_outline(bookmarks);
    document.set_metadata(Metadata::new().title(printable(title)).creator(PROGRAM.into()).language("en".into()));
    sink.write_all(&document.finish().map_err(|error| io::Error::other(format!("the PDF cannot be made: {error:?}")))?)
}

struct Book {
    document: Document,
    pages_done: usize,
    page_count: usize,
}

impl Book {
    fn add_pages(&mut self, svg: &str) -> io::Result<()> {
        let picture = roxmltree::Document::parse(svg).map_err(io::Error::other)?;
        let mut painter = Painter::new(&picture);
        let style = Style::default().of_child(picture.root_element());
        let size =
            PageSettings::from_wh(PAGE.x as f32 * POINTS_PER_MM, PAGE.y as f32 * POINTS_PER_MM).unwrap_or_default();
        for content in picture.root_element().children().filter(|node| node.attribute("class") == Some(PAGE_CLASS)) {
            self.pages_done += 1;
            let number = page_number(self.pages_done, self.page_count).to_string();
            let number = roxmltree::Document::parse(&number).map_err(io::Error::other)?;

            let mut page = self.document.start_page_with(size.clone());
            let mut surface = page.surface();
            surface.push_transform(&Transform::from_scale(POINTS_PER_MM, POINTS_PER_MM));
            painter.paint_children(&mut surface, content, style);
            Painter::new(&number).paint_children(&mut surface, number.root(), style);
            surface.pop();
        }
        Ok(())
    }
}
