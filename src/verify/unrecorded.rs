//! The shape that the parts should have, in a file that records none.

use super::findings::Findings;
use super::parts::Part;
use super::reference::{Facing, Reference, SIZE_TOLERANCE_MM, in_words, measures};
use super::violation::ViolationKind;
use crate::layout_dxf::settings_line::Fingerprint;
use crate::{Point, Preform};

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
pub(super) fn commonest(parts: &[Part], recorded: Option<Fingerprint>, findings: &mut Findings) -> Option<Reference> {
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

fn report_all_changed(parts: &[Part], recorded: Fingerprint, findings: &mut Findings) {
    let recorded = in_words(Point::new(recorded.width, recorded.height), recorded.holes as usize);
    for part in parts {
        let found = measures(&part.shape());
        let message = format!("{part} is turned, mirrored or changed: it is {found}, and the file records {recorded}");
        findings.fault_of_part(ViolationKind::Shape, part, message);
    }
}
