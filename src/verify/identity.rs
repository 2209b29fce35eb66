//! Which recorded item each part is. Its shape decides, so a part that was copied in CAD needs no label. A label only
//! tells items of one shape apart, and must not contradict the shape.

use rayon::prelude::*;

use super::findings::{Findings, MOST_LISTED};
use super::parts::{Identity, Part};
use super::reference::{Difference, Facing, Reference};
use super::violation::ViolationKind;
use crate::model::names::quoted;
use crate::{Notice, NoticeKind, Rotation};

/// Gives each part its identity, and reports those that can have none. There must be a reference.
pub(super) fn identify(parts: &mut [Part], references: &[Reference], rotation: Rotation, findings: &mut Findings) {
    let fits: Vec<Vec<Identity>> = parts.par_iter().map(|part| fitting(part, references)).collect();
    let mut counts = vec![0; references.len()];
    for (part, fits) in parts.iter_mut().zip(&fits) {
        part.identity = settled(part, fits, references);
        part.identity.inspect(|identity| counts[identity.item_index] += 1);
    }
    let mut guesses = 0;
    for (part, fits) in parts.iter_mut().zip(&fits).filter(|(part, fits)| part.identity.is_none() && !fits.is_empty()) {
        // It is most likely one that was moved without its label, and its item is then short of a part.
        let is_short = |fit: &&Identity| references[fit.item_index].count > Some(counts[fit.item_index]);
        let guess = *fits.iter().find(is_short).unwrap_or(&fits[0]);
        counts[guess.item_index] += 1;
        part.identity = Some(guess);
        guesses += 1;
        if guesses <= MOST_LISTED {
            findings.notices.push(doubt_on_guess(part, &references[guess.item_index], fits.len()));
        }
    }
    let mut is_complete = true;
    for part in parts.iter_mut() {
        if let Some(Difference { kind, description }) = fault_of(part, references, &counts, rotation, findings) {
            findings.fault_of_part(kind, part, format!("{part} {description}"));
            part.identity = None;
            is_complete = false;
        }
    }
    // A part at fault would be missing from the counts, and has been reported already.
    if is_complete {
        warn_of_other_counts(references, &counts, findings);
    }
}

/// Every item that has the part's shape.
fn fitting(part: &Part, references: &[Reference]) -> Vec<Identity> {
    let shape = part.shape();
    let start = part.outline.start() - part.bounds.min;
    let fit = |(item_index, reference): (usize, &Reference)| {
        Some(Identity { item_index, facing: reference.facing_by_start(&shape, start)? })
    };
    references.iter().enumerate().filter_map(fit).collect()
}

/// `None` if no item fits, or the part's label does not say which of several.
fn settled(part: &Part, fits: &[Identity], references: &[Reference]) -> Option<Identity> {
    let is_marked = |fit: &Identity| part.items.contains(&references[fit.item_index].item);
    match fits {
        &[only] => Some(only),
        _ => fits.iter().copied().find(is_marked),
    }
}

fn doubt_on_guess(part: &Part, taken: &Reference, items_that_fit: usize) -> Notice {
    let name = taken.name.as_deref().map(|name| format!(", {}", quoted(name))).unwrap_or_default();
    let cause = format!(
        "{part} has a shape that {items_that_fit} items share, and no label of any, so it is taken for item {}{name}",
        taken.item
    );
    let remedy = "If it is another, copy a text from the layer ITEM of that item onto it.";
    Notice::doubt(NoticeKind::UncertainItem, cause, remedy).at(part.bounds.centre())
}

/// `counts` are the parts of each item.
fn fault_of(
    part: &mut Part,
    references: &[Reference],
    counts: &[usize],
    rotation: Rotation,
    findings: &mut Findings,
) -> Option<Difference> {
    let marked: Vec<usize> =
        (0..references.len()).filter(|&index| part.items.contains(&references[index].item)).collect();
    let Some(identity) = part.identity else { return Some(difference_from_nearest(part, references, &marked)) };
    let own = &references[identity.item_index];
    if let Some(&label) = marked.first().filter(|_| !marked.contains(&identity.item_index)) {
        // A part that was deleted leaves its label behind, and another kind may have been copied into its place.
        let difference = difference_from_nearest(part, references, &[label]);
        let has_lost_a_part = references[label].count > Some(counts[label]);
        if !has_lost_a_part || difference.kind != ViolationKind::Shape {
            return Some(difference);
        }
        let label = references[label].item;
        findings.warn(format!("{part} is item {} by its shape, and lies on a label of item {label}", own.item));
    }
    if identity.facing == Facing::Turned && rotation == Rotation::None {
        if own.facing_of(&part.shape()) == Some(Facing::Turned) {
            return Some(Difference::in_orientation("is turned by 180°, which this table forbids"));
        }
        // A symmetric part is the same either way.
        part.identity = Some(Identity { facing: Facing::AsDrawn, ..identity });
    }
    None
}

/// From the item nearest in area: among those that it is `marked` as, or else among all.
fn difference_from_nearest(part: &Part, references: &[Reference], marked: &[usize]) -> Difference {
    let shape = part.shape();
    let area = shape.outline().signed_area();
    let area_difference = |reference: &&Reference| (reference.drawn.outline().signed_area() - area).abs() as u64;
    let eligible = (0..references.len()).filter(|index| marked.is_empty() || marked.contains(index));
    let nearest = eligible.map(|index| &references[index]).min_by_key(area_difference).unwrap_or(&references[0]);
    let mut difference = nearest.difference(&shape);
    if references.len() > 1 {
        difference.description += &format!(", for item {}", nearest.item);
    }
    if !marked.is_empty() && part.identity.is_some() {
        difference.description += "; if it is meant to be another item, delete the text on it on the layer ITEM";
    }
    difference
}

fn warn_of_other_counts(references: &[Reference], counts: &[usize], findings: &mut Findings) {
    for (reference, &found) in references.iter().zip(counts) {
        if let Some(written) = reference.count.filter(|&written| written != found) {
            let of = if references.len() > 1 { format!(" of item {}", reference.item) } else { String::new() };
            findings.warn(format!("the number of parts{of} is {found}, but was {written} when the layout was written"));
        }
    }
}
