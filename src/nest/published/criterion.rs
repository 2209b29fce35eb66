//! How compact an arrangement would be with one more unit in it.

use crate::geometry::Point;
use crate::geometry::{Circle, enclosing};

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
    /// Room to work in, kept to spare allocations.
    merged: Vec<Point>,
    chain: Vec<Point>,
}

/// The corners of the convex hull, sorted by x and then y.
pub(super) fn sorted_hull(points: &[Point]) -> Vec<Point> {
    let mut hull = enclosing::convex_hull(points);
    hull.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    hull
}

impl Extent {
    pub fn new(criterion: Criterion) -> Self {
        let circle = Circle { centre: Point::ORIGIN, radius: 0.0 };
        Self { criterion, corners: Vec::new(), circle, merged: Vec::new(), chain: Vec::new() }
    }

    pub fn add(&mut self, hull: &[Point], at: Point) {
        self.corners.extend(hull.iter().map(|&corner| corner + at));
        self.circle = Circle::around(&self.corners);

        self.corners = sorted_hull(&self.corners);
    }

    /// The value with the sorted `hull` added at `at`, or anything over `to_beat` if it is over that.
    pub fn value_with(&mut self, hull: &[Point], at: Point, to_beat: f64) -> f64 {
        match self.criterion {
            Criterion::Hull => self.area_with(hull, at),
            Criterion::Circle => self.radius_with(hull, at, to_beat),
        }
    }

    /// By Andrew's monotone chain, over two lists that are sorted already.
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
        /// A point that is no further outside a circle is on it but for rounding.
        const ROUNDING_MM: f64 = 1e-6;
        let added = || hull.iter().map(|&corner| corner + at);
        let Circle { centre, radius } = self.circle;
        let outermost = Furthest::among(added(), centre);
        if outermost.squared_distance <= radius * radius {
            return radius;
        }
        // The new circle has to hold that point and the ones that fix the old circle.
        let at_least = (outermost.squared_distance + radius * radius) / (2.0 * outermost.squared_distance.sqrt());
        if at_least > to_beat {
            return at_least;
        }
        // Grow a circle around a few points by the one that is furthest outside it.
        self.chain.clear();
        self.chain.push(outermost.point);
        loop {
            let circle = Circle::around(&self.chain);
            let outermost = Furthest::among(self.corners.iter().copied().chain(added()), circle.centre);
            if circle.radius > to_beat || outermost.squared_distance.sqrt() <= circle.radius + ROUNDING_MM {
                return circle.radius;
            }
            self.chain.push(outermost.point);
        }
    }
}

struct Furthest {
    point: Point,
    squared_distance: f64,
}

impl Furthest {
    fn among(points: impl Iterator<Item = Point>, from: Point) -> Self {
        points.fold(Self { point: from, squared_distance: 0.0 }, |furthest, point| {
            let squared_distance = (point - from).dot(point - from);
            if squared_distance > furthest.squared_distance { Self { point, squared_distance } } else { furthest }
        })
    }
}

/// What the lower or the upper half of the hull of the sorted `points` adds to its area.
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
