//! What became of a layout that was read back.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::Arc;

use crate::{Layup, NestOptions, Preform};

/// The facts of exporting a layout again, or of filling it. The layout itself is the only table of its
/// [`Outcome`](crate::job::Outcome).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rework {
    /// The format of the DXF that was read; 0 if it has lost its settings line.
    pub format: u32,
    /// The SHA-256 of that file, in hexadecimal.
    pub sha256: String,
    /// Those that the file records, and then those that a fill was given, unless they are the same as one of
    /// those in name, shape and layup.
    pub items: Vec<ReworkedItem>,
    /// The options of the search; `None` for an export, which has none.
    pub search: Option<NestOptions>,
    /// Whether the time limit or the observer cut the search short, so that it may not repeat.
    pub stopped_early: bool,
}

/// One kind of part that is on the table, or was meant for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReworkedItem {
    /// From 0, as in [`Kind::item`](crate::Kind::item). An item of a plan keeps the number that it had there.
    pub item: usize,
    /// `None` for the only part of a layout that is of no order.
    pub name: Option<String>,
    /// Its shape.
    pub preform: Arc<Preform>,
    /// Its plies.
    pub layup: Option<Layup>,
    /// How many of its parts the file had.
    pub kept: usize,
    /// How many were added to the table.
    pub added: usize,
    /// How many a fill was to make, on all tables that are laid like this; `None` for as many as fit.
    pub quantity: Option<usize>,
    /// How many of that quantity are not made.
    pub left_over: usize,
    /// Its position among [`Outcome::items`](crate::job::Outcome::items), if a fill was given it.
    pub given: Option<usize>,
}

impl Rework {
    /// The parts that the file had. They are the first of the layout's.
    pub fn kept(&self) -> usize {
        self.items.iter().map(|item| item.kept).sum()
    }

    /// The parts that were added to the table.
    pub fn added(&self) -> usize {
        self.items.iter().map(|item| item.added).sum()
    }

    /// The parts that were asked for, and are not made.
    pub fn left_over(&self) -> usize {
        self.items.iter().map(|item| item.left_over).sum()
    }

    /// The stem for its files. `layout` is the name of the layout DXF without its extension, so `part.layout` gives
    /// `part.exported` or `part.filled`. The files then never take the place of their input.
    pub fn file_stem(&self, layout: &OsStr) -> OsString {
        let layout = Path::new(layout);
        let has_ending = layout.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("layout"));
        let mut stem = if has_ending { layout.with_extension("") } else { layout.into() }.into_os_string();
        stem.push(if self.search.is_some() { ".filled" } else { ".exported" });
        stem
    }

    /// The one that is this [`Kind::item`](crate::Kind::item).
    pub fn item(&self, item: usize) -> Option<&ReworkedItem> {
        self.items.iter().find(|known| known.item == item)
    }
}
