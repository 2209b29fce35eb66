//! Groups rays into marks, and reads the 0° direction of each.

use std::collections::BTreeMap;

use super::captions::Caption;
use super::rays::{self, Ray, TOUCH_MM};
use super::surroundings::{Surroundings, is_set_aside, is_shown};
use crate::geometry::{BoundsIndex, Edge, Point};
use crate::import::curves::Curves;
use crate::import::disjoint_sets::DisjointSets;
use crate::import::join::Ring;
use crate::import::layer_names::names_another_direction;
use crate::import::meaning::arrows::{Arrows, are_at_ply_angle};

/// The arms of a rosette may begin on a circle around its centre, up to this share of their length away.
const HUB_REACH_SHARE: f64 = 0.5;

/// How many rays near each are looked at.
const MOST_NEIGHBOURS: usize = 32;

/// A line without a head that is shorter than this share of its mark's longest is a barb, a tick or a letter.
const SHORTEST_ARM_SHARE: f64 = 0.4;

/// An arm that is this many times as long as the others is probably the 0° one.
const LEADING_ARM_RATIO: f64 = 1.15;

/// Arms that were drawn by eye are at their angle to within this.
const ARM_TOLERANCE_DEG: f64 = 2.0;

/// A line that is drawn along an axis is there to within this.
const EXACT_DEG: f64 = 0.2;

/// An arrow that nothing names is a mark only if it is this long, and its tail this far from other lines.
const SHORTEST_FLOATING_ARROW_MM: f64 = 20.0;
const FLOATING_CLEARANCE_MM: f64 = 3.0;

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
    let mut rays = rays::gather(&sets, &captions, &surroundings);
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

/// Counter-clockwise, from -180 to 180.
fn degrees_between(from: &Ray, to: &Ray) -> f64 {
    to.direction().unrotated(from.direction()).angle().to_degrees()
}

/// How far an angle is from the nearest multiple of `step`.
fn off_step(degrees: f64, step: f64) -> f64 {
    (degrees - step * (degrees / step).round()).abs()
}

fn are_parallel(one: &Ray, other: &Ray) -> bool {
    off_step(degrees_between(one, other), 180.0) < ARM_TOLERANCE_DEG
}

/// Whether the arm runs at the angle that its caption gives, counted from `zero` with this sign.
fn fits_caption(arm: &Ray, zero: &Ray, sign: f64) -> bool {
    let fits = |angle: f64| off_step(degrees_between(zero, arm) - sign * angle, 180.0) < ARM_TOLERANCE_DEG;
    !are_parallel(arm, zero) && arm.caption.and_then(|caption| caption.angle_deg).is_some_and(fits)
}

fn has_zero_caption(ray: &&Ray) -> bool {
    ray.caption.is_some_and(|caption| caption.is_zero() || caption.names_the_direction())
}

fn is_rosette(group: &[Ray], surroundings: &Surroundings<'_>) -> bool {
    if group.iter().all(|ray| are_parallel(ray, &group[0])) {
        return false;
    }
    let is_counted_from =
        |zero: &Ray| group.iter().any(|arm| fits_caption(arm, zero, 1.0) || fits_caption(arm, zero, -1.0));
    group[0].is_named || group.iter().filter(has_zero_caption).any(is_counted_from) || is_fan(group, surroundings)
}

/// Two arrows from one point, at a ply's angle to each other. Two leaders have a note there, or a line to one.
fn is_fan(group: &[Ray], surroundings: &Surroundings<'_>) -> bool {
    let arrows = || group.iter().filter(|ray| ray.heads == 1);
    let has_partner = |arrow: &&Ray| {
        arrows().any(|other| {
            are_at_ply_angle(other.direction(), arrow.direction())
                && arrow.line.start.distance(other.line.start) <= TOUCH_MM
        })
    };
    let Some(centre) = arrows().find(has_partner).map(|arrow| arrow.line.start) else { return false };
    let is_own = |stroke: usize| group.iter().any(|ray| ray.strokes.contains(&stroke));
    let is_clear_of_notes = || {
        surroundings.strokes_near(centre, TOUCH_MM).all(is_own)
            && surroundings.texts_near(centre).all(|label| Caption::of(label).is_some())
    };
    group.iter().any(|ray| has_zero_caption(&ray)) || is_clear_of_notes()
}

fn rosette(arms: &[Ray]) -> Option<FibreMark> {
    let captioned: Vec<&Ray> = arms.iter().filter(has_zero_caption).collect();
    let headed: Vec<&Ray> = arms.iter().filter(|arm| arm.heads > 0).collect();
    let shown = if captioned.is_empty() { headed } else { captioned };
    let is_clear = shown.first().is_some_and(|first| shown.iter().all(|arm| are_parallel(arm, first)));
    let zero = if is_clear { shown[0] } else { likeliest_zero(arms)? };
    let across = arms.iter().find(|arm| !are_parallel(arm, zero))?.line;
    let along_zero = (across.start - zero.line.start).cross(across.chord()) / zero.line.chord().cross(across.chord());
    let centre = zero.line.start + zero.line.chord() * along_zero;
    let counts_clockwise = |arm: &Ray| fits_caption(arm, zero, -1.0) && !fits_caption(arm, zero, 1.0);
    Some(FibreMark {
        is_clear,
        is_clockwise: is_clear && arms.iter().any(counts_clockwise),
        is_bare: arms.iter().all(Ray::is_bare),
        arms: arms.iter().flat_map(|arm| from_centre(arm.line, centre)).collect(),
        strokes: arms.iter().flat_map(|arm| arm.strokes.iter().copied()).collect(),
        ..FibreMark::along(pointed(zero), zero.layer)
    })
}

/// An arm may begin on a circle around the centre, or run through it.
fn from_centre(arm: Edge, centre: Point) -> impl Iterator<Item = Edge> {
    let halves = [arm.start, arm.end].into_iter().map(move |end| Edge::line(centre, end));
    halves.filter(move |half| half.length() > SHORTEST_ARM_SHARE * arm.length())
}

/// The longest arm, or else one that runs along x, or else the one from which the others count counter-clockwise.
fn likeliest_zero(arms: &[Ray]) -> Option<&Ray> {
    let (longest, others) = arms.split_first()?;
    let mut across = others.iter().filter(|arm| !are_parallel(arm, longest));
    if across.all(|arm| longest.line.length() > LEADING_ARM_RATIO * arm.line.length()) {
        return Some(longest);
    }
    let runs_along_x = |arm: &&Ray| pointed(arm).chord().angle().to_degrees().abs() < ARM_TOLERANCE_DEG;
    let counter_clockwise_of = |zero: &&Ray| arms.iter().filter(|arm| degrees_between(zero, arm) > 0.0).count();
    arms.iter().find(runs_along_x).or_else(|| arms.iter().max_by_key(counter_clockwise_of))
}

/// A line that has no direction of its own leads to the right, or upwards, so that a part is turned least.
fn pointed(ray: &Ray) -> Edge {
    let has_direction = ray.heads == 1 || ray.caption.is_some_and(|caption| caption.is_zero());
    let degrees = ray.direction().angle().to_degrees();
    let leads_back = !(-90.0 + EXACT_DEG..90.0 + EXACT_DEG).contains(&degrees);
    if leads_back && !has_direction { ray.line.reversed() } else { ray.line }
}

fn lone_mark(ray: &Ray, surroundings: &Surroundings<'_>) -> Option<FibreMark> {
    let caption = ray.caption.filter(|caption| caption.is_telling);
    let is_long = ray.line.length() >= SHORTEST_FLOATING_ARROW_MM;
    let is_own_line = ray.heads > 0 || (is_long && !ray.points_at_a_line);
    let is_stated = ray.is_named || (is_own_line && caption.is_some_and(|caption| caption.names_the_direction()));
    if !(is_stated || (is_long && floats_freely(ray, surroundings))) {
        return None;
    }
    let line = pointed(ray);
    // An arrow with the caption 45° may lie at that angle to 0°, or may show the ply's place in the layup.
    let angle = caption.and_then(|caption| caption.angle_deg).unwrap_or(0.0);
    let zero = line.chord().unrotated(Point::from_degrees(angle));
    let is_clear = angle == 0.0 || off_step(zero.angle().to_degrees(), 180.0) < EXACT_DEG;
    let mark = FibreMark::along(Edge::line(line.start, line.start + zero), ray.layer);
    Some(FibreMark { is_clear, is_stated, is_bare: ray.is_bare(), strokes: ray.strokes.clone(), ..mark })
}

/// Whether it is an arrow that points at nothing, and has neither the note of a leader nor the number of a dimension.
fn floats_freely(ray: &Ray, surroundings: &Surroundings<'_>) -> bool {
    if ray.heads == 0 || ray.points_at_a_line {
        return false;
    }
    let [tail, middle, tip] = [ray.line.start, ray.line.midpoint(), ray.line.end];
    if surroundings
        .texts_near(tip)
        .chain(surroundings.texts_near(middle))
        .any(|label| names_another_direction(&label.text))
    {
        return false;
    }
    if ray.heads == 2 {
        let is_number = |text: &str| {
            text.trim_start_matches(['Ø', 'ø', '⌀', 'R']).starts_with(|first: char| first.is_ascii_digit())
        };
        return !surroundings.texts_near(middle).any(|label| is_number(&label.text));
    }
    !ray.meets_a_line_at(tail, FLOATING_CLEARANCE_MM, surroundings) && surroundings.texts_near(tail).next().is_none()
}
