//! The distances between parts, to the edge and to the areas to keep out of, measured on the contours as they are in the file.

use rayon::prelude::*;

use super::findings::{Findings, TightPlace};
use super::parts::{Part, require_modest};
use super::violation::ViolationKind;
use crate::geometry::{Bounds, BoundsIndex, EdgeTree, Point, Pose};
use crate::model::check::{PlacedOutline, ROUNDING_MM, widening_limits};
use crate::model::keep_out::Area;
use crate::model::preform::TOUCH_MM;
use crate::{Error, KeepOut, Table};

/// Once a part is too close to this many others, the rest of them are not named.
const MOST_FAULTS_PER_PART: usize = 12;

/// Returns the smallest distance to the edge.
pub(super) fn check_edge(parts: &[Part], table: &Table, findings: &mut Findings) -> f64 {
    let margin = table.edge_margin_mm();
    let mut smallest = f64::MAX;
    for part in parts {
        let contour = part.outline.contour();
        let of_each_edge = contour.edges().iter().map(|edge| edge.furthest_from(Point::ORIGIN));
        let outermost = of_each_edge.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default();
        let to_edge = table.radius() - outermost.length();
        smallest = smallest.min(to_edge);
        if to_edge < margin - ROUNDING_MM {
            let side = if to_edge < 0.0 { "over" } else { "from" };
            let message = format!("{part} is {:.3} mm {side} the edge; the margin is {margin} mm", to_edge.abs());
            let place = TightPlace { at: outermost, width_mm: to_edge };
            findings.too_close(ViolationKind::EdgeMargin, vec![part.number], place, message);
        }
    }
    smallest
}

/// Returns the smallest distance to one of the areas, if there are any.
pub(super) fn check_areas(parts: &[Part], keep_out: &KeepOut, table: &Table, findings: &mut Findings) -> Option<f64> {
    if keep_out.is_empty() {
        return None;
    }
    let margin = table.edge_margin_mm();
    let least_legal = (margin - ROUNDING_MM).max(TOUCH_MM);
    let areas = keep_out.areas();
    let index = BoundsIndex::new(areas.iter().map(Area::bounds));
    let nearest_place = |part: &Part, limit: f64| {
        let mut near = index.meeting(part.bounds.grown(limit)).peekable();
        near.peek()?;
        let tree = EdgeTree::new(part.outline.contour());
        let outline = PlacedOutline::new(&tree, part.bounds, Pose::default());
        let places = near.filter_map(|area| outline.nearest_points(&areas[area].placed(), limit));
        places.map(TightPlace::between).min_by(|a, b| a.width_mm.total_cmp(&b.width_mm))
    };
    let extent = Bounds::around(parts.iter().map(|part| part.bounds).chain(areas.iter().map(Area::bounds)));
    widening_limits(margin, extent).find_map(|limit| {
        let places: Vec<Option<TightPlace>> = parts.par_iter().map(|part| nearest_place(part, limit)).collect();
        for (part, &place) in parts.iter().zip(&places) {
            let Some(place @ TightPlace { width_mm, .. }) = place.filter(|place| place.width_mm < least_legal) else {
                continue;
            };
            let how = if width_mm < TOUCH_MM { "lies on".into() } else { format!("is {width_mm:.3} mm from") };
            let message = format!("{part} {how} an area to keep out of; the margin is {margin} mm");
            findings.too_close(ViolationKind::KeepOut, vec![part.number], place, message);
        }
        places.into_iter().flatten().map(|place| place.width_mm).reduce(f64::min)
    })
}

/// Between two parts, given by their positions in the file.
struct Gap {
    first: usize,
    second: usize,
    place: TightPlace,
}

/// Returns the smallest gap, if there are two parts.
pub(super) fn check_spacing(parts: &[Part], table: &Table, findings: &mut Findings) -> Result<Option<f64>, Error> {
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
        for &Gap { first, second, place } in gaps.iter().filter(|gap| gap.place.width_mm < least_legal) {
            let width = place.width_mm;
            let [first, second] = [&parts[first], &parts[second]];
            let how = if width < TOUCH_MM { "touch or overlap".into() } else { format!("are {width:.3} mm apart") };
            let message = format!("{first} and {second} {how}; the spacing is {spacing} mm");
            findings.too_close(ViolationKind::Spacing, vec![first.number, second.number], place, message);
        }
        if let Some(tightest) = gaps.iter().map(|gap| gap.place.width_mm).min_by(f64::total_cmp) {
            return Ok(Some(tightest));
        }
    }
    Ok(None)
}

/// The gaps to later parts that are illegal. If there is none, the narrowest that is below `limit`.
fn gaps_of(first: usize, parts: &[Part], index: &BoundsIndex, least_legal: f64, mut limit: f64) -> Vec<Gap> {
    let mut later: Vec<usize> =
        index.meeting(parts[first].bounds.grown(limit)).filter(|&other| other > first).collect();
    later.sort_unstable();
    let own_tree = EdgeTree::new(parts[first].outline.contour());
    let own = PlacedOutline::new(&own_tree, parts[first].bounds, Pose::default());
    let mut gaps: Vec<Gap> = Vec::new();
    for second in later {
        let other_tree = EdgeTree::new(parts[second].outline.contour());
        let other = PlacedOutline::new(&other_tree, parts[second].bounds, Pose::default());
        let Some(place) = own.nearest_points(&other, limit).map(TightPlace::between) else { continue };
        // A legal gap is kept only until a narrower one turns up.
        gaps.pop_if(|gap| gap.place.width_mm >= least_legal);
        gaps.push(Gap { first, second, place });
        limit = place.width_mm.max(least_legal);
        if gaps.len() > MOST_FAULTS_PER_PART {
            break;
        }
    }
    gaps
}
