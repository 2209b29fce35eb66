//! Whether each part has a shape that the file records, at 0° or 180°.

use rayon::prelude::*;

use super::findings::Findings;
use super::parts::Part;
use super::reference::{Difference, Facing, Reference, SIZE_TOLERANCE_MM, measures};
use super::violation::ViolationKind;
use crate::layout_dxf::settings_line::Fingerprint;
use crate::{Preform, Rotation};

/// How many different shapes are considered for the reference, in a file that records none.
const MOST_CANDIDATES: usize = 8;

/// A shape that may be the reference, and how many parts have it.
struct Candidate {
    reference: Reference,
    as_drawn: usize,
    turned: usize,
}

/// For a file without shape lines: the commonest shape among those that its fingerprint describes, or
/// among all if it has none. If there is none such, every part is at fault.
pub(super) fn commonest(
    parts: &[Part<'_>],
    recorded: Option<Fingerprint>,
    findings: &mut Findings,
) -> Option<Reference> {
    let is_recorded =
        |shape: &Preform| recorded.is_none_or(|recorded| recorded.matches(&Fingerprint::of(shape), SIZE_TOLERANCE_MM));
    let mut candidates: Vec<Candidate> = Vec::new();
    for shape in parts.iter().map(Part::shape) {
        let is_known = candidates.iter_mut().any(|candidate| candidate.count_if_same(&shape));
        if !is_known && candidates.len() < MOST_CANDIDATES {
            let reference = Reference::new(shape);
            if is_recorded(&reference.drawn) || is_recorded(reference.turned()) {
                candidates.push(Candidate { reference, as_drawn: 1, turned: 0 });
            }
        }
    }
    // Of equals, the first in the file.
    let Some(best) = candidates.into_iter().rev().max_by_key(|candidate| candidate.as_drawn + candidate.turned) else {
        report_all_changed(parts, recorded.unwrap_or_default(), findings);
        return None;
    };
    // The fingerprint says which way round is 0°. Where it fits both ways, most parts do.
    let fits_as_drawn = is_recorded(&best.reference.drawn);
    let fits_turned = is_recorded(best.reference.turned());
    let is_turned = if fits_as_drawn == fits_turned { best.turned > best.as_drawn } else { fits_turned };
    Some(if is_turned { Reference::new(best.reference.turned().clone()) } else { best.reference })
}

impl Candidate {
    fn count_if_same(&mut self, shape: &Preform) -> bool {
        match self.reference.facing_of(shape) {
            Some(Facing::AsDrawn) => self.as_drawn += 1,
            Some(Facing::Turned) => self.turned += 1,
            None => return false,
        }
        true
    }
}

fn report_all_changed(parts: &[Part<'_>], recorded: Fingerprint, findings: &mut Findings) {
    let recorded = format!("{:.2} x {:.2} mm with {} holes", recorded.width, recorded.height, recorded.holes);
    for part in parts {
        let found = measures(&part.shape());
        let message = format!("{part} is turned, mirrored or changed: it is {found}, and the file records {recorded}");
        findings.fault_of_part(ViolationKind::Shape, part.number, message);
    }
}

/// There must be a reference.
pub(super) fn check(parts: &[Part<'_>], references: &[Reference], rotation: Rotation, findings: &mut Findings) {
    let verdicts: Vec<Result<usize, Difference>> =
        parts.par_iter().map(|part| identify(part, references, rotation)).collect();
    let mut counts = vec![0; references.len()];
    for (part, verdict) in parts.iter().zip(verdicts) {
        match verdict {
            Ok(reference) => counts[reference] += 1,
            Err(Difference { kind, description }) => {
                findings.fault_of_part(kind, part.number, format!("{part} {description}"))
            }
        }
    }
    // A part at fault is missing from the counts, and has been reported already.
    if counts.iter().sum::<usize>() < parts.len() {
        return;
    }
    for (reference, found) in references.iter().zip(counts) {
        if let Some(written) = reference.count.filter(|&written| written != found) {
            let of = if references.len() > 1 { format!(" of item {}", reference.item) } else { String::new() };
            findings.warn(format!("the number of parts{of} is {found}, but was {written} when the layout was written"));
        }
    }
}

/// Which of the references the part is. One that is marked as an item must be that item.
fn identify(part: &Part<'_>, references: &[Reference], rotation: Rotation) -> Result<usize, Difference> {
    let shape = part.shape();
    let is_marked = |reference: &Reference| part.items.contains(&reference.item);
    let has_mark = references.iter().any(is_marked);
    let is_eligible = |reference: &Reference| !has_mark || is_marked(reference);
    let mut fits_only_turned = false;
    for (index, reference) in references.iter().enumerate().filter(|(_, reference)| is_eligible(reference)) {
        match reference.facing_of(&shape) {
            Some(Facing::Turned) if rotation == Rotation::None => fits_only_turned = true,
            Some(_) => return Ok(index),
            None => {}
        }
    }
    if fits_only_turned {
        return Err(Difference::in_orientation("is turned by 180°, which this table forbids"));
    }
    let area = shape.outline().signed_area();
    let area_difference = |reference: &&Reference| (reference.drawn.outline().signed_area() - area).abs() as u64;
    let eligible = references.iter().filter(|reference| is_eligible(reference));
    let nearest = eligible.min_by_key(area_difference).unwrap_or(&references[0]);
    let mut difference = nearest.difference(&shape);
    if references.len() > 1 {
        difference.description += &format!(", for item {}", nearest.item);
    }
    Err(difference)
}
