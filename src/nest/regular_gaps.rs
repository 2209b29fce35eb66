//! Finds the gaps in a regular layout by continuing it.
//!
//! A part that is deleted from a lattice leaves a gap with no room to spare. The search cannot find that, since its
//! polygons err on the safe side. But the part's place is one step from each of its neighbours, and the other parts show
//! what those steps are.

use std::collections::{BTreeMap, HashSet, VecDeque};

use super::site::Site;
use crate::geometry::{Bounds, BoundsIndex, Point};
use crate::model::check::PlacedOutline;
use crate::{Layout, Placement, Preform};

/// So many parts are asked for the steps to their neighbours. A lattice has only a dozen different ones.
const PARTS_ASKED: usize = 200;

/// A step is regular if one in so many of those parts has it, and at least a few do. In an irregular layout, the same
/// step does not occur that often.
const ONE_PART_IN: usize = 8;
const LEAST_OCCURRENCES: usize = 3;

/// A layout with room to spare has been spread out, so neighbours may be further apart than the rule asks. They are
/// looked for within so many spacings, and a little further for a table whose spacing is 0.
const NEIGHBOUR_SPACINGS: f64 = 2.0;
const NEIGHBOUR_EXTRA_MM: f64 = 1.0;

/// Places and steps that differ by less are the same.
const SAME_MM: f64 = 0.01;

/// Room for more parts than this is no gap, and is left to the search.
const MOST_PARTS_ADDED: usize = 500;

/// The parts of one kind in a layout, and the steps that occur again and again between them.
pub(super) struct Regularity<'a> {
    preform: &'a Preform,
    parts: Vec<Placement>,
    steps: Vec<Step>,
}

/// From a part to a neighbour.
#[derive(Clone, Copy)]
struct Step {
    is_from_turned: bool,
    is_to_turned: bool,
    shift: Point,
}

/// What steps that count as the same have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RoundedStep {
    is_from_turned: bool,
    is_to_turned: bool,
    shift: [i64; 2],
}

impl<'a> Regularity<'a> {
    /// `None` if the parts of that item lie irregularly, or if there are none.
    pub fn of(layout: &'a Layout, item: usize) -> Option<Self> {
        let kind = layout.kinds().iter().position(|kind| kind.item == item)?;
        let preform = &*layout.kinds()[kind].preform;
        let parts: Vec<Placement> = layout.placements().iter().filter(|part| part.kind == kind).copied().collect();
        let steps = frequent_steps(preform, &parts, layout.table().spacing_mm());
        (!steps.is_empty()).then_some(Self { preform, parts, steps })
    }

    /// Up to `most` further parts that continue the layout, and keep every rule on `site`. Their kind is 0.
    pub fn continued(&self, site: &Site, most: usize) -> Vec<Placement> {
        // Most steps end on a part that is there, which is far quicker to see than to measure.
        let origins = BoundsIndex::new(self.parts.iter().map(|part| Bounds::of([part.offset_mm])));
        let is_taken = |part: &Placement| {
            let mut near = origins.near(part.offset_mm, site.table.spacing_mm().max(SAME_MM) / 2.0);
            near.any(|other| self.parts[other].turned == part.turned)
        };
        let mut tried = HashSet::new();
        let mut to_step_from: VecDeque<Placement> = self.parts.iter().copied().collect();
        let mut added = Vec::new();
        while let Some(from) = to_step_from.pop_front() {
            for step in self.steps.iter().filter(|step| step.is_from_turned == from.turned) {
                if added.len() == most.min(MOST_PARTS_ADDED) {
                    return added;
                }
                let part = Placement::new((from.offset_mm + step.shift).as_written(), step.is_to_turned);
                let is_new = !is_taken(&part) && tried.insert((part.turned, cell_of(part.offset_mm)));
                if is_new && site.has_room_for(self.preform, &part, &added) {
                    added.push(part);
                    to_step_from.push_back(part);
                }
            }
        }
        added
    }
}

fn frequent_steps(preform: &Preform, parts: &[Placement], spacing: f64) -> Vec<Step> {
    let bounds = |part: &Placement| PlacedOutline::of(preform, part.pose()).bounds;
    let index = BoundsIndex::new(parts.iter().map(bounds));
    let mut alike: BTreeMap<RoundedStep, Vec<Step>> = BTreeMap::new();
    let asked = parts.iter().step_by(parts.len().div_ceil(PARTS_ASKED).max(1));
    for from in asked.clone() {
        let reach = bounds(from).grown(NEIGHBOUR_SPACINGS * spacing + NEIGHBOUR_EXTRA_MM);
        for to in index.meeting(reach).map(|neighbour| &parts[neighbour]).filter(|&to| to != from) {
            let step =
                Step { is_from_turned: from.turned, is_to_turned: to.turned, shift: to.offset_mm - from.offset_mm };
            let rounded =
                RoundedStep { is_from_turned: from.turned, is_to_turned: to.turned, shift: cell_of(step.shift) };
            alike.entry(rounded).or_default().push(step);
        }
    }
    let often = LEAST_OCCURRENCES.max(asked.len() / ONE_PART_IN);
    alike.into_values().filter(|steps| steps.len() >= often).map(|steps| steps[0]).collect()
}

fn cell_of(point: Point) -> [i64; 2] {
    [point.x, point.y].map(|coordinate| (coordinate / SAME_MM).round() as i64)
}
