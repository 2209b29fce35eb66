//! Cuts a panel's text into columns and pages. Nothing is ever made smaller to fit.

use svg::Node;
use svg::node::element::Group;

use super::draw::{MARGIN, MUTED, PAGE, short};
use super::panel::SIZE;
use super::text::{shortened, text};
use crate::geometry::Point;

pub(super) const PAGE_WIDTH: f64 = PAGE.x - 2.0 * MARGIN;
const TOP: f64 = MARGIN - 1.0;
pub(super) const BOTTOM: f64 = PAGE.y - MARGIN;

/// A further page says first what it continues.
const TOP_OF_FURTHER_PAGE: f64 = TOP + 6.0;

/// For the line that says that the text goes on.
const CONTINUATION_HEIGHT: f64 = 4.0;

/// What stays together. It is drawn between `top` and `bottom` of one endless column.
#[derive(Clone, Default)]
pub(super) struct Block {
    pub nodes: Vec<Box<dyn Node>>,
    pub top: f64,
    pub bottom: f64,
    /// A heading stays with the block after it, and is repeated if its section goes on in another column.
    pub is_heading: bool,
}

impl Block {
    fn height(&self) -> f64 {
        self.bottom - self.top
    }
}

/// Columns of one width. The first page has only its rightmost, and each further page as many as fit.
pub(super) struct Flow<'a> {
    width: f64,
    /// What the further pages say that they continue.
    title: &'a str,
    pages: Vec<Group>,
    /// On the last page: which column is being filled, where its next block goes, and where it ends.
    column: usize,
    y: f64,
    end: f64,
}

impl<'a> Flow<'a> {
    /// `foot` is kept free at the bottom of the first page.
    pub fn new(width: f64, title: &'a str, foot: f64) -> Self {
        let mut flow = Self { width, title, pages: vec![Group::new()], column: 0, y: TOP, end: BOTTOM - foot };
        flow.column = flow.columns_per_page() - 1;
        flow
    }

    fn columns_per_page(&self) -> usize {
        (PAGE_WIDTH / self.width) as usize
    }

    fn left(&self) -> f64 {
        let steps = (self.columns_per_page() - 1).max(1);
        MARGIN + (PAGE_WIDTH - self.width) * self.column as f64 / steps as f64
    }

    pub fn into_pages(mut self, blocks: Vec<Block>) -> Vec<Group> {
        let last_bottom = blocks.last().map_or(0.0, |block| block.bottom);
        let mut heading: Option<Block> = None;
        let mut blocks = blocks.into_iter().peekable();
        while let Some(block) = blocks.next() {
            let kept_with = blocks.peek().filter(|_| block.is_heading).map_or(0.0, Block::height);
            let does_rest_fit = self.y + last_bottom - block.top <= self.end;
            if !does_rest_fit && self.y + block.height() + kept_with + CONTINUATION_HEIGHT > self.end {
                self.next_column();
                if let Some(heading) = heading.clone().filter(|_| !block.is_heading) {
                    self.place(heading);
                }
            }
            if block.is_heading {
                heading = Some(block.clone());
            }
            self.place(block);
        }
        self.pages
    }

    fn add(&mut self, node: impl Into<Box<dyn Node>>) {
        if let Some(page) = self.pages.last_mut() {
            page.append(node);
        }
    }

    fn place(&mut self, block: Block) {
        let shift = format!("translate({} {})", short(self.left()), short(self.y - block.top));
        self.y += block.height();
        self.add(block.nodes.into_iter().fold(Group::new().set("transform", shift), Group::add));
    }

    fn next_column(&mut self) {
        if self.column + 1 == self.columns_per_page() {
            let end = Point::new(self.left() + self.width, self.end - 0.8);
            self.add(text("Continued on the next page", end, SIZE).set("text-anchor", "end").set("fill", MUTED));
            self.pages.push(Group::new());
            let continued = shortened(&format!("{} (continued)", self.title), SIZE, PAGE_WIDTH);
            self.add(text(&continued, Point::new(MARGIN, TOP + SIZE), SIZE).set("fill", MUTED));
        }
        self.column = (self.column + 1) % self.columns_per_page();
        self.y = TOP_OF_FURTHER_PAGE;
        self.end = BOTTOM;
    }
}
