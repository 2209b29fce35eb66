//! Spacing and edge margin, measured on the contours as they are in the file.

use rayon::prelude::*;

use super::findings::Findings;
use super::parts::{Part, require_modest};
use super::violation::ViolationKind;
use crate::geometry::{Bounds, BoundsIndex, EdgeTree, Point, Pose};
use crate::model::check::{PlacedOutline, ROUNDING_MM, widening_limits};
use crate::model::preform::TOUCH_MM;
use crate::{Error, Table};

/// Once a part is too close to this many others, the rest of them are not named.
const MOST_FAULTS_PER_PART: usize = 12;

/// Returns the smallest distance to the edge.
pub(super) fn check_edge(parts: &[Part<'_>], table: &Table, findings: &mut Findings) -> f64 {
    let margin = table.edge_margin_mm();
    let mut smallest = f64::MAX;
    for part in parts {
        let contour = part.outline.contour();
        let reach = contour.edges().iter().map(|edge| edge.furthest_from(Point::ORIGIN).length()).fold(0.0, f64::max);
        let to_edge = table.radius() - reach;
        smallest = smallest.min(to_edge);
        if to_edge < margin - ROUNDING_MM {
            let side = if to_edge < 0.0 { "over" } else { "from" };
            let message = format!("{part} is {:.3} mm {side} the edge; the margin is {margin} mm", to_edge.abs());
            findings.too_close(ViolationKind::EdgeMargin, vec![part.number], to_edge, message);
        }
    }
    smallest
}

/// Between two parts, given by their positions in the file.
struct Gap {
    first: usize,
    second: usize,
    width: f64,
}

/// Returns the smallest gap, if there are two parts.
pub(super) fn check_spacing(parts: &[Part<'_>], table: &Table, findings: &mut Findings) -> Result<Option<f64>, Error> {
    if parts.len() < 2 {
        return Ok(None);
    }
    let spacing = table.spacing_mm();
    let least_legal = (spacing - ROUNDING_MM).max(TOUCH_MM);
    let index = BoundsIndex::new(parts.iter().map(|part| part.bounds));
    for limit in widening_limits(spacing, Bounds::around(parts.iter().map(|part| part.bounds))) {
        require_modest(&index, parts.iter().map(|part| part.bounds.grown(limit)))?;
        let measure = |first: usize| gaps_of(first, parts, &index, least_legal, limit);
        let gaps: Vec<Gap> = (0..parts.len()).into_par_iter().flat_map_iter(measure).collect();
        for &Gap { first, second, width } in gaps.iter().filter(|gap| gap.width < least_legal) {
            let [first, second] = [&parts[first], &parts[second]];
            let how = if width < TOUCH_MM { "touch or overlap".into() } else { format!("are {width:.3} mm apart") };
            let message = format!("{first} and {second} {how}; the spacing is {spacing} mm");
            findings.too_close(ViolationKind::Spacing, vec![first.number, second.number], width, message);
        }
        if let Some(tightest) = gaps.iter().map(|gap| gap.width).min_by(f64::total_cmp) {
            return Ok(Some(tightest));
        }
    }
    Ok(None)
}

/// The gaps to later parts that are illegal. If there is none, the narrowest that is below `limit`.
fn gaps_of(first: usize, parts: &[Part<'_>], index: &BoundsIndex, least_legal: f64, mut limit: f64) -> Vec<Gap> {
    let mut later: Vec<usize> =
        index.meeting(parts[first].bounds.grown(limit)).filter(|&other| other > first).collect();
    later.sort_unstable();
    let own_tree = EdgeTree::new(parts[first].outline.contour());
    let own = PlacedOutline::new(&own_tree, parts[first].bounds, Pose::default());
    let mut gaps: Vec<Gap> = Vec::new();
    for second in later {
        let other_tree = EdgeTree::new(parts[second].outline.contour());
        let other = PlacedOutline::new(&other_tree, parts[second].bounds, Pose::default());
        let Some([on_own, on_other]) = own.nearest_points(&other, limit) else { continue };
        let width = on_own.distance(on_other);
        // A legal gap is kept only until a narrower one turns up.
        gaps.pop_if(|gap| gap.width >= least_legal);
        gaps.push(Gap { first, second, width });
        limit = width.max(least_legal);
        if gaps.len() > MOST_FAULTS_PER_PART {
            break;
        }
    }
    gaps
}
