//! A straight line that may belong to a fibre mark, and the caption that belongs to it.

use super::captions::Caption;
use super::shafts::HEAD_REACH_SHARE;
use super::surroundings::{Surroundings, text_height};
use crate::geometry::{BoundsIndex, Edge, Point};

/// A caption stands within this many of its heights of its ray, and this share of the ray's length.
pub(super) const CAPTION_REACH_HEIGHTS: f64 = 3.0;
pub(super) const CAPTION_REACH_SHARE: f64 = 0.25;

/// A caption is more likely that of a line which ends there than of one that passes by, by this many of its heights.
const PASSING_PENALTY_HEIGHTS: f64 = 2.0;

/// A leader or a dimension line that passes by is less likely still to own it.
const PASSING_LEADER_PENALTY_HEIGHTS: f64 = 4.0;

/// A line that is shorter than this many heights of a caption is a barb rather than its arm.
const SHORTEST_ARM_IN_HEIGHTS: f64 = 3.0;

/// How many rays near one caption are looked at.
const MOST_NEAR_A_CAPTION: usize = 64;

/// Lines that are this close touch.
pub(super) const TOUCH_MM: f64 = 0.5;

/// A line continues another if the cosine between them is above this, which is 2°.
const IN_LINE_COSINE: f64 = 0.9994;

pub(super) struct Ray {
    /// From its tail to its tip. Without a head, it leads towards its caption if it has one.
    pub line: Edge,
    pub heads: usize,
    /// Those of its line and of its heads.
    pub strokes: Vec<usize>,
    pub layer: usize,
    /// Whether its layer or its block is named for fibre marks.
    pub is_named: bool,
    /// Whether it ends on another line, as a leader or a dimension does. It is not known of a named one.
    pub points_at_a_line: bool,
    pub caption: Option<Caption>,
}

impl Ray {
    pub fn direction(&self) -> Point {
        self.line.chord().unit()
    }

    pub fn is_bare(&self) -> bool {
        self.heads == 0 && self.caption.is_none()
    }

    /// The ends that have a head, or both if neither has.
    pub fn tips(&self) -> impl Iterator<Item = Point> {
        [self.line.end, self.line.start].into_iter().take(if self.heads == 1 { 1 } else { 2 })
    }

    /// Whether another line passes there, which is not the rest of its own.
    pub fn meets_a_line_at(&self, point: Point, reach: f64, surroundings: &Surroundings<'_>) -> bool {
        surroundings.edges_near(point, reach).any(|(stroke, edge)| {
            let continues_it = edge.is_line()
                && edge.chord().unit().dot(self.direction()).abs() > IN_LINE_COSINE
                && !surroundings.is_on_contour(edge);
            // Where no head is known, short lines at the end may be one.
            let may_be_head =
                self.heads == 0 && edge.furthest_from(point).distance(point) < HEAD_REACH_SHARE * self.line.length();
            !self.strokes.contains(&stroke) && !continues_it && !may_be_head
        })
    }

    /// The lower, the likelier that the caption is its own. `None` if it is too far away for that.
    fn misfit(&self, caption: &Caption) -> Option<f64> {
        let height = text_height(caption.height);
        let beside = self.line.distance_to(caption.at);
        if beside > CAPTION_REACH_HEIGHTS * height + CAPTION_REACH_SHARE * self.line.length() {
            return None;
        }
        let from_tip = self.tips().map(|tip| tip.distance(caption.at)).fold(f64::MAX, f64::min);
        let penalty = if self.points_at_a_line { PASSING_LEADER_PENALTY_HEIGHTS } else { PASSING_PENALTY_HEIGHTS };
        let passing = beside + penalty * height;
        let shortness = (SHORTEST_ARM_IN_HEIGHTS * height - self.line.length()).max(0.0);
        Some(from_tip.min(passing) + shortness)
    }
}

/// Each caption goes to the ray that it fits best. A ray keeps one with an angle if it can, and of those the best.
pub(super) fn attach(captions: &[Caption], rays: &mut [Ray]) {
    struct Offer {
        misfit: f64,
        ray: usize,
        caption: Caption,
    }
    if captions.is_empty() {
        return;
    }
    let index =
        BoundsIndex::new(rays.iter().map(|ray| ray.line.bounds().grown(CAPTION_REACH_SHARE * ray.line.length())));
    let mut offers = Vec::new();
    for &caption in captions {
        let near =
            index.near(caption.at, CAPTION_REACH_HEIGHTS * text_height(caption.height)).take(MOST_NEAR_A_CAPTION);
        let in_reach = near.filter_map(|ray| Some(Offer { misfit: rays[ray].misfit(&caption)?, ray, caption }));
        offers.extend(in_reach.min_by(|a, b| a.misfit.total_cmp(&b.misfit)));
    }
    let lacks_angle = |offer: &Offer| offer.caption.angle_deg.is_none();
    offers.sort_by(|a, b| lacks_angle(a).cmp(&lacks_angle(b)).then(a.misfit.total_cmp(&b.misfit)));
    for Offer { ray, caption, .. } in offers {
        let ray = &mut rays[ray];
        if ray.caption.is_some() {
            continue;
        }
        ray.caption = Some(caption);
        if ray.heads != 1 && ray.line.start.distance(caption.at) < ray.line.end.distance(caption.at) {
            ray.line = ray.line.reversed();
        }
    }
}
