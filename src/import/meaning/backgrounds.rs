//! An SVG's rectangle of the page's size, which is a background, or else a plate that the page was cropped to.

use super::suspicion::{Convention, Suspicion};
use super::verdict::Evidence;
use crate::Error;
use crate::import::curves::{Curves, Role};
use crate::import::join::{Figures, Ring, enclosers};
use crate::import::notes::Omission;

/// A figure that spans more than this share of the page's width or height is what the page was made for.
const SPANNING_SHARE: f64 = 0.5;

const BACKGROUND: Convention = Convention {
    omission: Omission::Backdrop,
    figure: "the rectangle of the page's size",
    taken_for: "the page's background",
    remedy: "If it is a background, delete it, and if it is the part, give it a stroke and no fill.",
    settings: &[],
};

/// Those with a fill and no stroke were held back from joining. They now become rings, under suspicion.
pub(super) fn add_coloured_pages(figures: &mut Figures, curves: &mut Curves) -> Vec<Suspicion> {
    let pages = curves.strokes.extract_if(.., |stroke| stroke.omission == Some(Omission::ColouredPage));
    let pages: Vec<Ring> = pages.map(|stroke| Ring::new(&stroke.segments, stroke.role)).collect();
    let first_page = figures.rings.len();
    figures.rings.extend(pages);
    let rings = &figures.rings;
    let drawn = &rings[..first_page];
    let largest = drawn.iter().max_by(|a, b| a.area.total_cmp(&b.area));
    let suspicion = |page: usize| {
        let Some(largest) = largest else { return Suspicion::new(&BACKGROUND, Evidence::Strong, rings, page) };
        let page_size = rings[page].bounds.size();
        let size = largest.bounds.size();
        let spans_page = size.x > SPANNING_SHARE * page_size.x || size.y > SPANNING_SHARE * page_size.y;
        let has_holes = drawn.iter().any(|hole| largest.surrounds(hole));
        let evidence = if spans_page || has_holes { Evidence::Strong } else { Evidence::Fair };
        Suspicion::new(&BACKGROUND, evidence, rings, page).witnessed_on(largest.layer()).at(rings[page].bounds.min)
    };
    (first_page..rings.len()).map(suspicion).collect()
}

/// With a stroke, it is the part, unless something in it has holes of its own.
pub(super) fn stroked_pages(figures: &Figures, _: &Curves) -> Result<Vec<Suspicion>, Error> {
    let rings = &figures.rings;
    let pages: Vec<usize> = (0..rings.len()).filter(|&ring| rings[ring].role == Role::Page).collect();
    if pages.is_empty() {
        return Ok(Vec::new());
    }
    let rings_around = enclosers(rings)?;
    let holds_part_with_hole = |&page: &usize| {
        rings.iter().zip(&rings_around).any(|(hole, around)| {
            let is_part = |&part: &usize| rings[part].area < rings[page].area && !covers_with_fill(&rings[part], hole);
            around.contains(&page) && around.iter().any(is_part)
        })
    };
    let suspicion = |page: usize| Suspicion::new(&BACKGROUND, Evidence::Strong, rings, page).at(rings[page].bounds.min);
    Ok(pages.into_iter().filter(holds_part_with_hole).map(suspicion).collect())
}

/// Whether the inner ring does not show, because the nonzero rule fills both its sides.
fn covers_with_fill(outer: &Ring, inner: &Ring) -> bool {
    matches!(outer.role, Role::NonzeroFill { .. }) && outer.role == inner.role && outer.winding == inner.winding
}
