//! Limits far above real use, which keep time and memory bounded. `docs/drawings.md` lists them.

use crate::{Error, ErrorKind};

#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub most: usize,
    what: &'static str,
}

pub(super) const FILE_BYTES: Limit = Limit { most: 64_000_000, what: "bytes, counted after unpacking" };
pub(super) const ENTITIES: Limit = Limit { most: 500_000, what: "entities, counting every copy of a block" };
pub(super) const VERTICES: Limit = Limit { most: 1_000_000, what: "vertices, counting every copy of a block" };
pub(super) const GROUPS_PER_ENTITY: Limit = Limit { most: 5_000_000, what: "values in one entity" };
pub(super) const DEPTH: Limit = Limit { most: 100, what: "levels of nested blocks or groups" };
pub(super) const CONTOUR_PAIRS: Limit = Limit { most: 2_000_000, what: "pairs of contours that lie over each other" };
pub(super) const LINE_PAIRS: Limit = Limit { most: 30_000_000, what: "pairs of loose lines that lie over each other" };
pub(super) const ZONE_CORNERS: Limit = Limit { most: 3_000_000, what: "corners in zones and the parts under them" };
pub(super) const ZONE_PAIRS: Limit =
    Limit { most: 2_000_000, what: "pairs of a zone's lines that lie over each other" };
pub(super) const STYLE_MATCHES: Limit = Limit { most: 20_000_000, what: "CSS selectors times elements" };
pub(super) const SPLINE_DEGREE: Limit = Limit { most: 25, what: "as the degree of a spline" };

/// The limits that differ between a drawing and a layout, which holds the part many times.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub bytes: Limit,
    pub entities: Limit,
    pub vertices: Limit,
}

pub(super) const DRAWING: Sizes = Sizes { bytes: FILE_BYTES, entities: ENTITIES, vertices: VERTICES };

/// Room for the largest layout that is ever written, flattened.
pub(super) const LAYOUT: Sizes = Sizes {
    bytes: Limit { most: 2_000_000_000, ..FILE_BYTES },
    entities: Limit { most: 12_000_000, ..ENTITIES },
    vertices: Limit { most: 40_000_000, ..VERTICES },
};

/// Beyond this, a double no longer resolves a micrometre with room to spare.
pub(super) const COORDINATE_MM: f64 = 1e11;

impl Limit {
    pub fn check(&self, count: usize) -> Result<(), Error> {
        if count > self.most { Err(self.exceeded()) } else { Ok(()) }
    }

    pub fn exceeded(&self) -> Error {
        let cause = format!("the drawing is over the limit of {} {}", self.most, self.what);
        Error::new(ErrorKind::LimitExceeded, cause, "Export the part's outline on its own.")
    }
}

/// What a block or group amounts to once every copy in it is made.
#[derive(Clone, Copy, Default)]
pub(super) struct Expansion {
    pub entities: usize,
    pub vertices: usize,
    pub depth: usize,
}

impl Expansion {
    pub fn of_entity(vertices: usize) -> Self {
        Self { entities: 1, vertices, depth: 0 }
    }

    /// `copies` references to this content.
    pub fn referenced(self, copies: usize) -> Self {
        let entities = (self.entities + 1).saturating_mul(copies);
        Self { entities, vertices: self.vertices.saturating_mul(copies), depth: self.depth + 1 }
    }

    pub fn add(&mut self, other: Self, sizes: &Sizes) -> Result<(), Error> {
        self.entities = self.entities.saturating_add(other.entities);
        self.vertices = self.vertices.saturating_add(other.vertices);
        self.depth = self.depth.max(other.depth);
        sizes.entities.check(self.entities).and(sizes.vertices.check(self.vertices)).and(DEPTH.check(self.depth))
    }
}

pub(super) fn cycle(what: &str) -> Error {
    let cause = format!("{what} contains itself, in a cycle without end");
    Error::new(ErrorKind::LimitExceeded, cause, "Remove the reference that points back, or explode it.")
}
