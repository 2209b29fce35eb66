//! The text `NM`, which marks a line of a half piece that the other half does not have.

use super::convention::{BOUNDARY, CUT_OUT, INTERNAL_LINE, number_of};
use crate::geometry::{Bounds, BoundsIndex};
use crate::import::curves::{Label, Stroke};
use crate::import::layers::Layer;

/// Each is compared with every stroke of its piece.
const MOST_TEXTS: usize = 200;

/// The strokes of one cut-out meet to within this.
const JOINT_MM: f64 = 0.1;

/// For each stroke on the cut-outs' layer, in order, whether it stays single. It is empty if none is marked.
///
/// The text stands at the first point of its line, or a little below it.
pub(super) fn cut_outs(strokes: &[Stroke], labels: &[&Label], layers: &[Layer]) -> Vec<bool> {
    let is_cut_out = |stroke: &Stroke| number_of(&layers[stroke.layer]) == Some(CUT_OUT);
    let mut marked = Vec::new();
    for text in
        labels.iter().filter(|label| label.text.trim_matches([' ', '#']).eq_ignore_ascii_case("NM")).take(MOST_TEXTS)
    {
        // On a layer of texts, it may mean any line. On a layer of lines, it means one of those.
        let is_on_layer_of_lines =
            strokes.iter().any(|stroke| stroke.layer == text.layer && !is_boundary(stroke, layers));
        let candidates = (0..strokes.len()).filter(|&number| {
            if is_on_layer_of_lines {
                strokes[number].layer == text.layer
            } else {
                is_internal(&strokes[number], layers)
            }
        });
        let distance = |&number: &usize| strokes[number].ends()[0].distance(text.at);
        let nearest = candidates.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        marked.extend(nearest.filter(|&number| is_cut_out(&strokes[number])));
    }
    if marked.is_empty() {
        return Vec::new();
    }
    // A cut-out may be drawn as several strokes, of which only the first has the text.
    let ends = BoundsIndex::new(strokes.iter().flat_map(Stroke::ends).map(|end| Bounds::of([end])));
    let mut is_marked = vec![false; strokes.len()];
    while let Some(number) = marked.pop() {
        if is_cut_out(&strokes[number]) && !std::mem::replace(&mut is_marked[number], true) {
            let meeting_ends = strokes[number].ends().into_iter().flat_map(|end| ends.near(end, JOINT_MM));
            // The index has two ends for each stroke, in the order of the strokes.
            marked.extend(meeting_ends.map(|end| end / 2));
        }
    }
    strokes.iter().zip(is_marked).filter(|(stroke, _)| is_cut_out(stroke)).map(|(_, is_marked)| is_marked).collect()
}

fn is_boundary(stroke: &Stroke, layers: &[Layer]) -> bool {
    number_of(&layers[stroke.layer]) == Some(BOUNDARY)
}

fn is_internal(stroke: &Stroke, layers: &[Layer]) -> bool {
    matches!(number_of(&layers[stroke.layer]), Some(CUT_OUT | INTERNAL_LINE))
}
