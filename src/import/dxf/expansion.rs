//! What the blocks amount to once every copy is made.

use std::ops::Range;

use super::content::Content;
use super::document::Document;
use super::shape::Shape;
use crate::Error;
use crate::import::limits::{self, DEPTH, Expansion, Sizes};
use crate::model::names::quoted;

#[derive(Clone, Copy)]
enum Measure {
    Unvisited,
    /// It is being measured, so to meet it again is a cycle.
    Open,
    Done(Expansion),
}

/// Checks the limits before anything is expanded, visiting each block once.
#[derive(Default)]
pub(super) struct Tally {
    total: Expansion,
    /// By name.
    measured: Vec<Measure>,
}

impl Tally {
    pub fn add(&mut self, document: &Document, range: Range<usize>, sizes: &Sizes) -> Result<(), Error> {
        self.measured.resize(document.names.len(), Measure::Unvisited);
        self.total.add(measure(document, range, &mut self.measured, sizes, 0)?, sizes)
    }
}

fn measure(
    document: &Document,
    range: Range<usize>,
    measured: &mut [Measure],
    sizes: &Sizes,
    depth: usize,
) -> Result<Expansion, Error> {
    DEPTH.check(depth)?;
    let mut total = Expansion::default();
    for (number, entity) in range.clone().zip(&document.entities[range]) {
        let Content::Insert(insert) = &entity.content else {
            total.add(Expansion::of_entity(entity.content.shapes().iter().map(Shape::vertex_count).sum()), sizes)?;
            continue;
        };
        let name = &document.names[entity.block];
        let content = match (measured[entity.block], &name.block) {
            (Measure::Done(content), _) => content,
            (Measure::Open, _) => return Err(limits::cycle(&format!("the block {}", quoted(&name.text)))),
            (Measure::Unvisited, None) => Expansion::default(),
            (Measure::Unvisited, Some(block)) => {
                measured[entity.block] = Measure::Open;
                measure(document, block.entities.clone(), measured, sizes, depth + 1)?
            }
        };
        measured[entity.block] = Measure::Done(content);
        total.add(content.referenced(insert.copies()), sizes)?;
        let clip_corners = document.clips.get(&number).map_or(0, Vec::len);
        total.add(Expansion { vertices: clip_corners, ..Expansion::default() }, sizes)?;
    }
    Ok(total)
}
