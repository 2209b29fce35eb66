//! Parts that are sound, but may not be what was meant.

use crate::import::curves::Locator;
use crate::import::format::quoted;
use crate::import::join::Ring;
use crate::import::layer_names::is_for_holes;
use crate::import::layers::Layer;
use crate::model::Remedy;
use crate::{Notice, NoticeKind};

/// A rim thinner than the first is probably a stroke that was converted to a path. One under the second,
/// around a single opening, is probably the allowance between a cut line and a sew line or net edge.
const THIN_RIMS_MM: [f64; 2] = [3.0, 32.0];

pub(super) fn about(outline: &Ring, holes: &[&Ring], layers: &[Layer], locator: Locator) -> Vec<Notice> {
    let mut doubts = Vec::new();
    if let Some(fork) = holes.iter().copied().chain([outline]).filter_map(|ring| ring.fork).next_back() {
        let cause = format!(
            "lines divide a figure into several areas at {}; its outer boundary is taken as the contour",
            locator.point(fork)
        );
        let remedy = Remedy::new("Put the lines that are no edge on a layer of their own, or leave their layer out.")
            .by(&["ignore-layer"])
            .with_flags("Put the lines that are no edge on a layer of their own, or leave it out with --ignore-layer.");
        doubts.push(Notice::doubt(NoticeKind::OuterBoundary, cause, remedy).at(fork));
    }
    let Some(&opening) = holes.iter().max_by(|a, b| a.area.total_cmp(&b.area)) else { return doubts };
    let at = opening.tree.contour().start();
    let [outer, inner] = [outline, opening].map(|ring| &layers[ring.layer()]);
    let are_apart = outer.name != inner.name;
    // Two layers that are both asked for, or one that is named for holes, say that the ring is meant.
    let is_meant = are_apart && ((outer.is_asked_for && inner.is_asked_for) || is_for_holes(&inner.name));
    let net_area = outline.area - holes.iter().map(|hole| hole.area).sum::<f64>();
    let rim = net_area / outline.tree.contour().length();
    let is_hairline = net_area < 0.15 * outline.area && rim < THIN_RIMS_MM[0];
    if are_apart && !is_meant && (opening.area > 0.4 * outline.area || are_parallel(outline, opening)) {
        let (outer, inner) = (quoted(&outer.name), quoted(&inner.name));
        let cause = format!("the part is the ring between near-parallel contours on layers {outer} and {inner}");
        let remedy = Remedy::new("To lay one of them whole, leave the other layer out. To lay the ring, choose both.").by(&["ignore-layer", "layer"]).with_flags("To lay one of them whole, leave the other out with --ignore-layer, and to lay the ring, name both with --layer."
        );
        doubts.push(Notice::doubt(NoticeKind::Ring, cause, remedy).at(at));
    } else if is_hairline
        || (!is_meant && opening.area > 0.6 * outline.area && rim < THIN_RIMS_MM[1] && are_parallel(outline, opening))
    {
        let cause = "a part is only a thin rim around its hole";
        let remedy = "If both edges of a line were exported, or a sew line, remove one; if the rim is meant, put its hole on a layer named HOLES.";

        doubts.push(if is_meant {
            Notice::note(NoticeKind::ThinRim, cause)
        } else {
            Notice::doubt(NoticeKind::ThinRim, cause, remedy).at(at)
        });
    }
    doubts
}

/// Whether the inner ring fills much of the outer, at an even distance.
fn are_parallel(outer: &Ring, inner: &Ring) -> bool {
    const SAMPLES: usize = 64;
    if inner.area < 0.15 * outer.area {
        return false;
    }
    let (step, mut ahead, mut distances) = (outer.tree.contour().length() / SAMPLES as f64, 0.0, Vec::new());
    for edge in outer.edges() {
        while ahead < edge.length() {
            distances.push(inner.tree.distance_to(edge.point_at(ahead / edge.length())));
            ahead += step;
        }
        ahead -= edge.length();
    }
    distances.sort_by(f64::total_cmp);
    let median = distances.get(distances.len() / 2).copied().unwrap_or(0.0);
    // Corners are further from an offset than sides are.
    let even = distances.iter().filter(|&&distance| (0.85 * median..1.2 * median).contains(&distance)).count();
    4 * even >= 3 * distances.len()
}
