//! Spacing and edge margin, measured on the contours as they are in the file.

use rayon::prelude::*;

use super::contours::{Findings, ROUNDING_MM};
use super::parts::{Part, require_modest};
use super::violation::{Violation, ViolationKind};
use crate::geometry::{Bounds, BoundsIndex, EdgeTree, Point, Pose};
use crate::model::check::PlacedOutline;
use crate::model::preform::TOUCH_MM;
use crate::{Error, Table};

/// Once a part is too close to this many others, the rest of them are not named.
const MOST_FAULTS_PER_PART: usize = 12;

/// Returns the smallest distance to the edge.
pub(super) fn check_edge(parts: &[Part<'_>], table: &Table, findings: &mut Findings) -> f64 {
    let reach = |part: &Part<'_>| {
        let contour = part.outline.contour();
        contour.edges().iter().map(|edge| edge.furthest_from(Point::ORIGIN).length()).fold(0.0, f64::max)
    };
    let (margin, mut min_edge) = (table.edge_margin_mm(), f64::MAX);
    for part in parts {
        let to_edge = table.radius() - reach(part);
        min_edge = min_edge.min(to_edge);
        if to_edge < margin - ROUNDING_MM {
            let side = if to_edge < 0.0 { "over" } else { "from" };
            let message = format!("{part} is {:.3} mm {side} the edge; the margin is {margin} mm", to_edge.abs());
            findings.violations.push(Violation::new(
                ViolationKind::EdgeMargin,
                vec![part.number],
                Some(to_edge),
                message,
            ));
        }
    }
    min_edge
}

/// Returns the smallest gap, if there are two parts.
pub(super) fn check_spacing(parts: &[Part<'_>], table: &Table, findings: &mut Findings) -> Result<Option<f64>, Error> {
    let (spacing, index) = (table.spacing_mm(), BoundsIndex::new(parts.iter().map(|part| part.bounds)));
    let least = (spacing - ROUNDING_MM).max(TOUCH_MM);
    let widest = 2.0 * Bounds::around(parts.iter().map(|part| part.bounds)).longer_side();
    let mut excess = 1.0;
    while parts.len() > 1 && excess <= 4.0 * widest + 1.0 {
        require_modest(&index, parts.iter().map(|part| part.bounds.grown(spacing + excess)))?;
        let measure = |first: usize| gaps_of(first, parts, &index, least, spacing + excess);
        let gaps: Vec<Vec<(usize, f64)>> = (0..parts.len()).into_par_iter().map(measure).collect();
        for (a, own) in parts.iter().zip(&gaps) {
            for &(second, width) in own.iter().filter(|gap| gap.1 < least) {
                let b = &parts[second];
                let how = if width < TOUCH_MM { "touch or overlap".into() } else { format!("are {width:.3} mm apart") };
                let message = format!("{a} and {b} {how}; the spacing is {spacing} mm");
                findings.violations.push(Violation::new(
                    ViolationKind::Spacing,
                    vec![a.number, b.number],
                    Some(width),
                    message,
                ));
            }
        }
        if let Some(tightest) = gaps.iter().flatten().map(|gap| gap.1).min_by(f64::total_cmp) {
            return Ok(Some(tightest));
        }
        excess *= 4.0;
    }
    Ok(None)
}

/// The later parts that are closer than `least`, and among those closer than `limit` the nearest.
fn gaps_of(first: usize, parts: &[Part<'_>], index: &BoundsIndex, least: f64, mut limit: f64) -> Vec<(usize, f64)> {
    let mut later: Vec<usize> =
        index.meeting(parts[first].bounds.grown(limit)).filter(|&other| other > first).collect();
    later.sort_unstable();
    let (own, mut gaps) = (EdgeTree::new(parts[first].outline.contour()), Vec::<(usize, f64)>::new());
    let placed = PlacedOutline::new(&own, parts[first].bounds, Pose::default());
    for second in later {
        let other = EdgeTree::new(parts[second].outline.contour());
        let Some([a, b]) =
            placed.nearest_points(&PlacedOutline::new(&other, parts[second].bounds, Pose::default()), limit)
        else {
            continue;
        };
        gaps.pop_if(|gap| gap.1 >= least);
        gaps.push((second, a.distance(b)));
        limit = a.distance(b).max(least);
        if gaps.len() > MOST_FAULTS_PER_PART {
            break;
        }
    }
    gaps
}
