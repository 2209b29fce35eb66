//! What the greedy methods place: a single part or a rigid group, and the offsets at which two of them touch.

use super::criterion::sorted_hull;
use crate::geometry::{Point, no_fit, polygon, simplify};
use crate::nest::field::DistanceField;
use crate::nest::regions::Regions;
use crate::nest::spot::Spot;

/// Positions tried along a boundary for each length of a part's size; corners are tried exactly.
const SAMPLES_PER_SIZE: f64 = 30.0;

/// The criteria only compare positions, so a rough hull will do.
const HULL_CORNERS: usize = 24;
const HULL_TOLERANCE_MM: f64 = 0.5;

/// Positions in order along a boundary, with straight legal stretches between them.
pub(super) type Path = Vec<Point>;

/// Parts that move as one.
#[derive(Clone)]
pub(super) struct Unit {
    pub members: Vec<Spot>,
    /// Around the members and their clearance, sorted by x and then y.
    pub hull: Vec<Point>,
}

impl Unit {
    pub fn single(regions: &Regions) -> Self {
        let shape = &regions.shape;
        let grown = no_fit::grown(std::slice::from_ref(&shape.hull), shape.spacing / 2.0, HULL_TOLERANCE_MM);
        let hull = simplify::rightwards(grown.first().unwrap_or(&shape.hull), HULL_CORNERS);
        Self { members: vec![Spot::default()], hull: sorted_hull(&hull) }
    }

    pub fn turned(&self) -> Self {
        let members = self.members.iter().map(|member| Spot::new(-member.at, !member.turned)).collect();
        Self { members, hull: self.hull.iter().rev().map(|&corner| -corner).collect() }
    }

    pub fn members_at(&self, at: Point) -> impl Iterator<Item = Spot> + '_ {
        self.members.iter().map(move |member| member.moved_by(at))
    }

    pub fn collides(&self, other: &Self, offset: Point, regions: &Regions) -> bool {
        other.members_at(offset).any(|moving| self.members.iter().any(|&fixed| regions.collide(fixed, moving)))
    }

    /// The offsets at which `other` touches this unit without overlapping it.
    pub fn touching_offsets(&self, other: &Self, regions: &Regions) -> Vec<Path> {
        let mut paths = Vec::new();
        for fixed in &self.members {
            for moving in &other.members {
                for ring in just_outside(regions.between(fixed.turned, moving.turned), regions) {
                    let path: Path =
                        ring.iter().map(|&point| point.negated_if(fixed.turned) + fixed.at - moving.at).collect();
                    add_legal_stretches(&path, &|offset| !self.collides(other, offset, regions), &mut paths);
                }
            }
        }
        paths
    }
}

/// Closed paths around the region of `field`, within its slack.
fn just_outside(field: &DistanceField, regions: &Regions) -> Vec<Path> {
    /// About the slack, so that no corner is rounded off by more.
    const TOLERANCE_MM: f64 = 0.01;
    let step = f64::from(regions.size) / SAMPLES_PER_SIZE;
    let samples_along = |(from, to): (Point, Point)| {
        let steps = (from.distance(to) / step).ceil();
        (0..steps as u32).map(move |index| from.lerp(to, f64::from(index) / steps))
    };
    let sampled =
        |ring: &Vec<Point>| polygon::sides(ring).flat_map(samples_along).chain(ring.first().copied()).collect();
    no_fit::grown(&field.rings, f64::from(regions.slack) / 2.0, TOLERANCE_MM).iter().map(sampled).collect()
}

/// Adds the legal stretches of `path` to `paths`, each extended to the corner where it ends.
pub(super) fn add_legal_stretches(path: &[Point], is_legal: &dyn Fn(Point) -> bool, paths: &mut Vec<Path>) {
    let mut stretch = Vec::new();
    for (index, &point) in path.iter().enumerate() {
        if is_legal(point) {
            if stretch.is_empty() && index > 0 {
                stretch.push(last_legal_point(point, path[index - 1], is_legal));
            }
            stretch.push(point);
        } else if let Some(&last) = stretch.last() {
            stretch.push(last_legal_point(last, point, is_legal));
            paths.push(std::mem::take(&mut stretch));
        }
    }
    if !stretch.is_empty() {
        paths.push(stretch);
    }
}

/// By bisection.
fn last_legal_point(mut legal: Point, mut illegal: Point, is_legal: &dyn Fn(Point) -> bool) -> Point {
    /// From a step of about a centimetre to a few micrometres.
    const HALVINGS: usize = 12;
    for _ in 0..HALVINGS {
        let middle = legal.lerp(illegal, 0.5);
        if is_legal(middle) {
            legal = middle;
        } else {
            illegal = middle;
        }
    }
    legal
}
