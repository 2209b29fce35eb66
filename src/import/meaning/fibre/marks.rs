//! Groups rays, and makes a mark of each group or of each ray in it.

use std::collections::BTreeMap;

use super::angles::are_parallel;
use super::captions::Caption;
use super::gather::gather;
use super::lone::lone_mark;
use super::ray::{Ray, TOUCH_MM};
use super::rosette::{SHORTEST_ARM_SHARE, is_rosette, rosette};
use super::surroundings::{Surroundings, is_set_aside, is_shown};
use crate::geometry::{BoundsIndex, Edge, Point};
use crate::import::curves::Curves;
use crate::import::disjoint_sets::DisjointSets;
use crate::import::join::Ring;
use crate::import::meaning::arrows::Arrows;

/// The arms of a rosette may begin on a circle around its centre, up to this share of their length away.
const HUB_REACH_SHARE: f64 = 0.5;

/// How many rays near each are looked at.
const MOST_NEIGHBOURS: usize = 32;

/// A rosette, a grain arrow or a grain line.
#[derive(Clone)]
pub(in crate::import) struct FibreMark {
    /// Along 0°. If that is not clear, it is the best guess.
    pub line: Edge,
    pub is_clear: bool,
    /// Whether a name, a caption or its shape says that it is a mark. Otherwise it is only an arrow that points at
    /// nothing, and counts only on a part.
    pub is_stated: bool,
    /// Whether its captions count clockwise, as in a mirror image.
    pub is_clockwise: bool,
    /// Whether it has neither a head nor a caption, and so could be a stroke of a letter.
    pub is_bare: bool,
    pub layer: usize,
    /// Those of a rosette, from its centre outwards.
    pub arms: Vec<Edge>,
    pub strokes: Vec<usize>,
}

impl FibreMark {
    /// One that is stated and clear.
    pub fn along(line: Edge, layer: usize) -> Self {
        Self {
            line,
            is_clear: true,
            is_stated: true,
            is_clockwise: false,
            is_bare: false,
            layer,
            arms: Vec::new(),
            strokes: Vec::new(),
        }
    }

    pub fn is_rosette(&self) -> bool {
        !self.arms.is_empty()
    }
}

/// `read` has the arrows among the strokes that are read, unless there can be none. `rings` is what those
/// strokes enclose.
pub(in crate::import::meaning) fn find(
    curves: &Curves,
    read: Option<&Arrows<'_>>,
    rings: &[Ring],
    gap: f64,
) -> Vec<FibreMark> {
    let aside = curves.strokes.iter().any(is_set_aside).then(|| Arrows::among(curves, is_set_aside, gap));
    let sets: Vec<&Arrows<'_>> = read.into_iter().chain(&aside).collect();
    if sets.is_empty() {
        return Vec::new();
    }
    let captions: Vec<Caption> = curves.labels.iter().filter(|label| is_shown(label)).filter_map(Caption::of).collect();
    let surroundings = Surroundings::of(curves, rings);
    let mut rays = gather(&sets, &captions, &surroundings);
    rays.retain(|ray| !belongs_to_other_annotation(ray));

    let mut marks = Vec::new();
    for group in groups(rays) {
        if is_rosette(&group, &surroundings) {
            marks.extend(rosette(&group));
        } else {
            marks.extend(group.iter().filter_map(|ray| lone_mark(ray, &surroundings)));
        }
    }
    marks
}

/// Whether the ray is a leader or a dimension line, and nothing says otherwise. The arms of a rosette may end on its
/// circle, but have their captions at the tip, where a leader has its note at the tail.
fn belongs_to_other_annotation(ray: &Ray) -> bool {
    let is_at_tail = |at: Point| ray.heads == 1 && at.distance(ray.line.start) < at.distance(ray.line.midpoint());
    let has_caption = ray.caption.is_some_and(|caption| !is_at_tail(caption.at));
    let is_arrow_to_nothing = ray.heads > 0 && !ray.points_at_a_line;
    !ray.is_named && !has_caption && !is_arrow_to_nothing
}

/// Rays that touch, or lead away from one centre. The longest of each group comes first.
fn groups(mut rays: Vec<Ray>) -> Vec<Vec<Ray>> {
    rays.sort_by(|a, b| b.line.length().total_cmp(&a.line.length()));
    let behind = |ray: &Ray| Edge::line(ray.line.start, ray.line.start - ray.line.chord() * HUB_REACH_SHARE);
    let reach = |ray: &Ray| ray.line.bounds().union(behind(ray).bounds()).grown(TOUCH_MM);
    let touch = |one: Edge, other: Edge| {
        let [on_one, on_other] = one.closest_points(&other);
        on_one.distance(on_other) <= TOUCH_MM
    };
    let index = BoundsIndex::new(rays.iter().map(reach));
    let mut connected = DisjointSets::new(rays.len());
    for (number, ray) in rays.iter().enumerate() {
        for other in index.meeting(reach(ray)).take(MOST_NEIGHBOURS).filter(|&other| other < number) {
            let longer = &rays[other];
            let share_centre = !are_parallel(ray, longer) && touch(behind(ray), behind(longer));
            if ray.is_named == longer.is_named && (share_centre || touch(ray.line, longer.line)) {
                connected.join(number, other);
            }
        }
    }
    let mut groups: BTreeMap<usize, Vec<Ray>> = BTreeMap::new();
    for (number, ray) in rays.into_iter().enumerate() {
        let group = groups.entry(connected.find(number)).or_default();
        let is_arm = |longest: &Ray| ray.heads > 0 || ray.line.length() >= SHORTEST_ARM_SHARE * longest.line.length();
        if group.first().is_none_or(is_arm) && group.len() < MOST_NEIGHBOURS {
            group.push(ray);
        }
    }
    groups.into_values().collect()
}
