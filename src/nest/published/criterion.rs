//! How compact an arrangement would be with one more unit in it.

use crate::geometry::enclosing::{self, Circle};
use crate::geometry::{Point, polygon};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::nest) enum Criterion {
    /// The area of the convex hull.
    Hull,
    /// The radius of the smallest enclosing circle.
    Circle,
}

/// The convex hull of everything placed so far.
pub(super) struct Extent {
    criterion: Criterion,
    /// Sorted by x, then y.
    corners: Vec<Point>,
    pub circle: Circle,
    /// The criterion's present value.
    pub value: f64,
    merged: Vec<Point>,
    chain: Vec<Point>,
}

pub(super) fn sorted_hull(points: &[Point]) -> Vec<Point> {
    let mut hull = enclosing::convex_hull(points);
    hull.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    hull
}

impl Extent {
    pub fn new(criterion: Criterion) -> Self {
        let circle = Circle { centre: Point::ORIGIN, radius: 0.0 };
        Self { criterion, corners: Vec::new(), circle, value: 0.0, merged: Vec::new(), chain: Vec::new() }
    }

    pub fn add(&mut self, hull: &[Point], at: Point) {
        self.corners.extend(hull.iter().map(|&corner| corner + at));
        self.circle = Circle::around(&self.corners);
        self.value = match self.criterion {
            Criterion::Hull => polygon::signed_area(&enclosing::convex_hull(&self.corners)),
            Criterion::Circle => self.circle.radius,
        };
        self.corners = sorted_hull(&self.corners);
    }

    /// The value with the sorted `hull` added at `at`, or anything over `to_beat` if it is over that.
    pub fn with(&mut self, hull: &[Point], at: Point, to_beat: f64) -> f64 {
        match self.criterion {
            Criterion::Hull => self.area_with(hull, at),
            Criterion::Circle => self.radius_with(hull, at, to_beat),
        }
    }

    /// A monotone chain over two lists that are sorted already.
    fn area_with(&mut self, hull: &[Point], at: Point) -> f64 {
        self.merged.clear();
        let mut mine = self.corners.iter().copied().peekable();
        for corner in hull.iter().map(|&corner| corner + at) {
            self.merged.extend(std::iter::from_fn(|| mine.next_if(|next| (next.x, next.y) < (corner.x, corner.y))));
            self.merged.push(corner);
        }
        self.merged.extend(mine);
        half_hull_area(self.merged.iter().copied(), &mut self.chain)
            + half_hull_area(self.merged.iter().rev().copied(), &mut self.chain)
    }

    fn radius_with(&mut self, hull: &[Point], at: Point, to_beat: f64) -> f64 {
        let furthest = |points: &mut dyn Iterator<Item = Point>, from: Point| {
            points.fold((0.0, from), |best, point| {
                if (point - from).dot(point - from) > best.0 { ((point - from).dot(point - from), point) } else { best }
            })
        };
        let Circle { centre, radius } = self.circle;
        let (squared, outermost) = furthest(&mut hull.iter().map(|&corner| corner + at), centre);
        // The new circle has to hold that point and the ones that fix the old circle.
        let at_least = (squared + radius * radius) / (2.0 * squared.sqrt());
        if squared <= radius * radius || at_least > to_beat {
            return if squared <= radius * radius { radius } else { at_least };
        }
        // Grow a circle around a few points by the one that is furthest outside it.
        self.chain.clear();
        self.chain.push(outermost);
        loop {
            let circle = Circle::around(&self.chain);
            let (squared, point) = furthest(
                &mut self.corners.iter().copied().chain(hull.iter().map(|&corner| corner + at)),
                circle.centre,
            );
            if circle.radius > to_beat || squared.sqrt() <= circle.radius + 1e-6 {
                return circle.radius;
            }
            self.chain.push(point);
        }
    }
}

fn half_hull_area(points: impl Iterator<Item = Point>, chain: &mut Vec<Point>) -> f64 {
    chain.clear();
    for point in points {
        while let [.., a, b] = chain[..]
            && (b - a).cross(point - a) <= 0.0
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain.windows(2).map(|side| side[0].cross(side[1])).sum::<f64>() / 2.0
}
