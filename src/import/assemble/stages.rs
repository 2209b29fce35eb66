//! The stages of assembly, in order.

use super::fault::Fault;
use super::parts::Assembly;
use crate::Error;
use crate::geometry::{Contour, Edge};
use crate::import::ImportOptions;
use crate::import::curves::{Curves, Stroke};
use crate::import::join::Figures;
use crate::import::join::Ring;
use crate::model::sketch::Sketch;

pub(in crate::import) fn assemble(curves: Curves, options: &ImportOptions) -> Result<Assembly, Error> {
    let Curves { strokes, labels, left_out, notes, locator, .. } = curves;
    let mut figures = Figures { left_out, notes, gap: options.gap_mm, ..Figures::default() };
    let outcome = figures.join(strokes).map_err(Fault::from).and_then(|()| figures.sort_out(&labels, locator));
    match outcome {
        Ok(parents) => Ok(figures.into_parts(&parents, options.tolerance_mm)),
        Err(Fault { mut error, at }) => {
            let read =
                figures.rings.iter().flat_map(Ring::pieces).chain(figures.loose).map(|piece| piece.edge).collect();
            error.sketch = Some(Box::new(Sketch { read, left_out: figures.left_out, faults: at }));
            Err(error)
        }
    }
}

/// The closed contours among `strokes`, and the edges that are in none. Contours may overlap.
pub(crate) fn contours(strokes: Vec<Stroke>, gap: f64) -> Result<(Vec<Contour>, Vec<Edge>), Error> {
    let mut figures = Figures { gap, ..Figures::default() };
    figures.join(strokes)?;
    let contours = figures.rings.iter().map(|ring| ring.tree.contour().clone()).collect();
    Ok((contours, figures.loose.iter().map(|piece| piece.edge).collect()))
}
