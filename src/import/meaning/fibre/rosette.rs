//! Whether several rays are a rosette, and which of them is its 0° arm.

use super::angles::{ARM_TOLERANCE_DEG, are_parallel, degrees_between, off_step, pointed};
use super::captions::Caption;
use super::marks::FibreMark;
use super::ray::{Ray, TOUCH_MM};
use super::surroundings::Surroundings;
use crate::geometry::{Edge, Point};
use crate::import::meaning::arrows::are_at_ply_angle;

/// A line without a head that is shorter than this share of its mark's longest is a barb, a tick or a letter.
pub(super) const SHORTEST_ARM_SHARE: f64 = 0.4;

/// An arm that is this many times as long as the others is probably the 0° one.
const LEADING_ARM_RATIO: f64 = 1.15;

/// Whether the arm runs at the angle that its caption gives, counted from `zero` with this sign.
fn fits_caption(arm: &Ray, zero: &Ray, sign: f64) -> bool {
    let fits = |angle: f64| off_step(degrees_between(zero, arm) - sign * angle, 180.0) < ARM_TOLERANCE_DEG;
    !are_parallel(arm, zero) && arm.caption.and_then(|caption| caption.angle_deg).is_some_and(fits)
}

fn has_zero_caption(ray: &&Ray) -> bool {
    ray.caption.is_some_and(|caption| caption.is_zero() || caption.names_the_direction())
}

pub(super) fn is_rosette(group: &[Ray], surroundings: &Surroundings<'_>) -> bool {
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

pub(super) fn rosette(arms: &[Ray]) -> Option<FibreMark> {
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
