//! Doubts where the contours cannot tell what a part is: two items may have one shape, and a symmetric outline does not
//! show which way its zones face. Either would change the tape, and neither shows in CAD.

use super::parts::Part;
use super::reference::Reference;
use crate::layout_dxf::read::Mark;
use crate::{Notice, NoticeKind};

/// `labels` are all those on the layer of the items, wherever they lie.
pub(super) fn doubts(parts: &[Part], references: &[Reference], labels: &[Mark]) -> Vec<Notice> {
    let mut doubts = Vec::new();
    for (index, reference) in references.iter().enumerate() {
        let is_own = |part: &&Part| part.identity.is_some_and(|identity| identity.item_index == index);
        let own: Vec<&Part> = parts.iter().filter(is_own).collect();
        doubts.extend(doubt_on_facing(&own, reference));
        let is_short = reference.count > Some(own.len());
        if is_short && labels.iter().filter(|label| label.number == reference.item).count() > own.len() {
            doubts.extend(doubt_on_stray_label(reference, references));
        }
    }
    doubts
}

/// Joining an exploded contour may give it another first corner, just as turning it does.
fn doubt_on_facing(parts: &[&Part], reference: &Reference) -> Option<Notice> {
    let turned: Vec<&&Part> = parts.iter().filter(|part| part.is_turned()).collect();
    let first = turned.first().filter(|_| reference.turned_count.is_some_and(|written| turned.len() > written))?;
    if !reference.is_symmetric() {
        return None;
    }
    let others = if turned.len() > 1 { format!(", as are {} more", turned.len() - 1) } else { String::new() };
    let cause = format!(
        "{first} looks the same both ways round, and is taken as turned by 180° with its zones, since its contour \
         begins at the opposite corner{others}"
    );
    let remedy = "If it was not meant to turn, turn it by 180° in CAD, and do not explode it.";
    Some(Notice::doubt(NoticeKind::UncertainItem, cause, remedy).at(first.bounds.centre()))
}

/// The label's part may have been deleted. Or it was moved onto the label of a deleted part of the same shape.
fn doubt_on_stray_label(reference: &Reference, references: &[Reference]) -> Option<Notice> {
    let is_twin = |other: &&Reference| other.item != reference.item && other.facing_of(&reference.drawn).is_some();
    let twin = references.iter().find(is_twin)?;
    let cause = format!(
        "a label of item {} lies on no part, and item {} has the same shape, so a part that was moved may be taken for \
         the wrong one",
        reference.item, twin.item
    );
    let remedy = "Move or delete each text on the layer ITEM together with its part.";
    Some(Notice::doubt(NoticeKind::UncertainItem, cause, remedy))
}
