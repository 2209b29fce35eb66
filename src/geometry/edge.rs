//! One line or arc, and exact measurements between two of them.

use super::{Bounds, Circle, Point};

/// Below this bulge an arc's centre is too far away to compute with, and the arc is a line to
/// within half a micrometre per metre.
const STRAIGHT_BULGE: f64 = 1e-6;

/// Below this bulge the formula for a circular segment's area cancels badly, and a parabola's is the more exact.
const PARABOLIC_BULGE: f64 = 1e-3;

/// The centroid of a parabolic segment lies two fifths of the way from its chord to its apex.
const PARABOLA_CENTROID: f64 = 0.4;

/// The area of a figure, positive if its boundary runs counter-clockwise, and the centre of that area.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mass {
    pub signed_area: f64,
    pub centroid: Point,
}

/// A corner of a polyline, as DXF stores it.
#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub at: Point,
    /// Of the edge that leaves it.
    pub bulge: f64,
}

/// A straight line or a circular arc of at most half a turn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// Where the edge begins.
    pub start: Point,
    /// Where the edge ends.
    pub end: Point,
    /// As in DXF: the tangent of a quarter of the arc's angle, positive counter-clockwise, 0 for a line.
    pub bulge: f64,
}

impl Edge {
    pub(crate) fn line(start: Point, end: Point) -> Self {
        Self { start, end, bulge: 0.0 }
    }

    /// Most methods need `bulge` within ±1; [`Self::halves`] gets a longer arc there.
    pub(crate) fn arc(start: Point, end: Point, bulge: f64) -> Self {
        let straight = bulge.abs() < STRAIGHT_BULGE || start == end;
        Self { start, end, bulge: if straight { 0.0 } else { bulge } }
    }

    pub(crate) fn is_line(&self) -> bool {
        self.bulge == 0.0
    }

    pub(crate) fn chord(&self) -> Point {
        self.end - self.start
    }

    pub(crate) fn reversed(&self) -> Self {
        Self::arc(self.end, self.start, -self.bulge)
    }

    /// The image under a move, a turn or a uniform scaling; not under a mirror.
    pub(crate) fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        Self { start: map(self.start), end: map(self.end), bulge: self.bulge }
    }

    /// The image under a mirror.
    pub(crate) fn mirrored(&self, map: impl Fn(Point) -> Point) -> Self {
        Self::arc(map(self.start), map(self.end), -self.bulge)
    }

    /// The signed angle of the arc.
    pub(crate) fn sweep(&self) -> f64 {
        4.0 * self.bulge.atan()
    }

    /// How far the edge strays from its chord.
    pub(crate) fn sagitta(&self) -> f64 {
        self.bulge.abs() * self.chord().length() / 2.0
    }

    /// The circle that the arc lies on. It is meaningless for a line.
    pub(crate) fn circle(&self) -> Circle {
        let bulge = self.bulge;
        let chord = self.chord();
        let centre = self.start + chord * 0.5 + chord.left() * ((1.0 - bulge * bulge) / (4.0 * bulge));
        let radius = chord.length() * (1.0 + bulge * bulge) / (4.0 * bulge.abs());
        Circle { centre, radius }
    }

    pub(crate) fn length(&self) -> f64 {
        if self.is_line() { self.chord().length() } else { self.circle().radius * self.sweep().abs() }
    }

    pub(crate) fn midpoint(&self) -> Point {
        self.start + self.chord() * 0.5 - self.chord().left() * (self.bulge / 2.0)
    }

    pub(crate) fn halves(&self) -> [Self; 2] {
        // The tangent of half an angle, from the tangent of the whole.
        let bulge = self.bulge / (1.0 + self.bulge.hypot(1.0));
        [Self::arc(self.start, self.midpoint(), bulge), Self::arc(self.midpoint(), self.end, bulge)]
    }

    /// The point at the given fraction of the length.
    pub(crate) fn point_at(&self, fraction: f64) -> Point {
        if self.is_line() {
            return self.start.lerp(self.end, fraction);
        }
        // The chord is turned and shortened until it ends at the point. That needs no centre, which is far away
        // and inexact for a flat arc.
        let half_sweep = self.sweep() / 2.0;
        let turn = Point::from_angle(half_sweep * (fraction - 1.0));
        let shortening = (half_sweep * fraction).sin() / half_sweep.sin();
        self.start + self.chord().rotated(turn) * shortening
    }

    /// The fraction of the length at which `point`, which lies on the edge, is reached.
    pub(crate) fn fraction_at(&self, point: Point) -> f64 {
        let from_start = self.start.distance(point);
        let fraction = if self.is_line() {
            from_start / self.chord().length()
        } else {
            let to_end = self.end.distance(point);
            let half_sweep = self.sweep().abs() / 2.0;
            // In the triangle start, point, end, the angle at the end is half the arc from the start.
            let angle_at_end = (from_start * half_sweep.sin()).atan2(to_end + from_start * half_sweep.cos());
            angle_at_end / half_sweep
        };
        if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) }
    }

    /// The piece between two points on the edge.
    pub(crate) fn between(&self, start: Point, end: Point) -> Self {
        let share = self.fraction_at(end) - self.fraction_at(start);
        Self::arc(start, end, (self.bulge.atan() * share).tan())
    }

    /// The directions of travel at the start and at the end, not of unit length.
    pub(crate) fn tangents(&self) -> [Point; 2] {
        // This vector makes half the sweep with the x axis, as the tangents do with the chord.
        let turn = Point::new(1.0 - self.bulge * self.bulge, 2.0 * self.bulge);
        [self.chord().unrotated(turn), self.chord().rotated(turn)]
    }

    /// Whether `point` lies between the normals at the two ends.
    fn spans(&self, point: Point) -> bool {
        let [leaving, arriving] = self.tangents();
        (point - self.start).dot(leaving) >= 0.0 && (point - self.end).dot(arriving) <= 0.0
    }

    /// The point of the edge that reaches furthest along the unit vector `direction`.
    pub(crate) fn extreme(&self, direction: Point) -> Point {
        if !self.is_line() {
            let Circle { centre, radius } = self.circle();
            let apex = centre + direction * radius;
            if self.spans(apex) {
                return apex;
            }
        }
        if self.chord().dot(direction) > 0.0 { self.end } else { self.start }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        if self.is_line() {
            return Bounds::of([self.start, self.end]);
        }
        let axes = [Point::new(1.0, 0.0), Point::new(0.0, 1.0), Point::new(-1.0, 0.0), Point::new(0.0, -1.0)];
        Bounds::of(axes.map(|axis| self.extreme(axis)))
    }

    pub(crate) fn nearest_to(&self, point: Point) -> Point {
        if self.is_line() {
            let chord = self.chord();
            let fraction = (point - self.start).dot(chord) / chord.length_squared().max(f64::MIN_POSITIVE);
            return self.start + chord * fraction.clamp(0.0, 1.0);
        }
        let Circle { centre, radius } = self.circle();
        if self.spans(point) && point != centre {
            centre + (point - centre).unit() * radius
        } else if point.distance(self.start) < point.distance(self.end) {
            self.start
        } else {
            self.end
        }
    }

    pub(crate) fn distance_to(&self, point: Point) -> f64 {
        self.nearest_to(point).distance(point)
    }

    pub(crate) fn furthest_from(&self, point: Point) -> Point {
        let end = if point.distance(self.start) > point.distance(self.end) { self.start } else { self.end };
        if self.is_line() {
            return end;
        }
        let apex = self.extreme((self.circle().centre - point).unit());
        if apex.distance(point) > end.distance(point) { apex } else { end }
    }

    /// Where the two edges cross. Edges that run along each other have no such point.
    pub(crate) fn crossings(&self, other: &Self) -> [Option<Point>; 2] {
        let on_whole_curves = match (self.is_line(), other.is_line()) {
            (true, true) => return [self.line_crossing(other), None],
            (true, false) => other.circle().crossings_of_line(self.start, self.chord().unit()),
            (false, true) => self.circle().crossings_of_line(other.start, other.chord().unit()),
            (false, false) => self.circle().crossings(other.circle()),
        };
        let Some(points) = on_whole_curves else { return [None, None] };
        points.map(|point| (self.spans(point) && other.spans(point)).then_some(point))
    }

    /// Two lines cross if each has its ends on opposite sides of the other.
    fn line_crossing(&self, other: &Self) -> Option<Point> {
        let start_side = other.side_of(self.start);
        let end_side = other.side_of(self.end);
        let straddles_other = start_side * end_side < 0.0;
        let is_straddled = self.side_of(other.start) * self.side_of(other.end) < 0.0;
        if !(straddles_other && is_straddled) {
            return None;
        }
        let point = self.start.lerp(self.end, start_side / (start_side - end_side));
        // Rounding can give collinear edges opposite signs although they lie far apart.
        other.spans(point).then_some(point)
    }

    /// Positive if `point` is on the left of the chord, and in proportion to its distance from it.
    fn side_of(&self, point: Point) -> f64 {
        self.chord().cross(point - self.start)
    }

    /// The nearest pair of points, the first on this edge and the second on the other. Unless the edges cross, one
    /// of the two is an end, or both lie on a common normal.
    pub(crate) fn closest_points(&self, other: &Self) -> [Point; 2] {
        if let Some(point) = self.crossings(other).into_iter().flatten().next() {
            return [point, point];
        }
        let mut closest = [self.start, other.start];
        let mut least_squared = f64::INFINITY;
        let mut offer = |mine: Point, theirs: Point| {
            let squared = (mine - theirs).length_squared();
            if squared < least_squared {
                closest = [mine, theirs];
                least_squared = squared;
            }
        };
        for mine in [self.start, self.end].into_iter().chain(self.points_facing(other)) {
            offer(mine, other.nearest_to(mine));
        }
        for theirs in [other.start, other.end].into_iter().chain(other.points_facing(self)) {
            offer(self.nearest_to(theirs), theirs);
        }
        closest
    }

    /// The points of an arc whose normal can also be a normal of `other`.
    fn points_facing(&self, other: &Self) -> impl Iterator<Item = Point> {
        let points = (!self.is_line()).then(|| {
            let normal =
                if other.is_line() { other.chord().left() } else { other.circle().centre - self.circle().centre };
            [self.extreme(normal.unit()), self.extreme(-normal.unit())]
        });
        points.into_iter().flatten()
    }

    /// The figure between the edge and its chord.
    pub(crate) fn cap(&self) -> Mass {
        let chord_middle = self.start.lerp(self.end, 0.5);
        let chord = self.chord().length();
        if self.bulge.abs() < PARABOLIC_BULGE {
            let signed_area = self.bulge * chord * chord / 3.0;
            return Mass { signed_area, centroid: chord_middle.lerp(self.midpoint(), PARABOLA_CENTROID) };
        }
        let Circle { centre, radius } = self.circle();
        let signed_area = radius * radius * (self.sweep() - self.sweep().sin()) / 2.0;
        let outwards = (self.midpoint() - chord_middle).unit();
        let centre_to_centroid = chord.powi(3) / (12.0 * signed_area.abs());
        Mass { signed_area, centroid: centre + outwards * centre_to_centroid }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_edge(rng: &mut fastrand::Rng) -> Edge {
        let mut point = || Point::new(rng.f64() * 100.0, rng.f64() * 100.0);
        let (start, end) = (point(), point());
        Edge::arc(start, end, [0.0, 1.0, 1e-5, rng.f64() * 2.0 - 1.0, rng.f64() - 1.0][rng.usize(..5)])
    }

    fn samples(edge: &Edge) -> Vec<Point> {
        (0..=300).map(|i| edge.point_at(f64::from(i) / 300.0)).collect()
    }

    #[test]
    fn exact_distances_agree_with_dense_sampling() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..400 {
            let (a, b) = (random_edge(&mut rng), random_edge(&mut rng));
            let on_b = samples(&b);
            let sampled = samples(&a).iter().flat_map(|p| on_b.iter().map(|q| p.distance(*q))).fold(f64::MAX, f64::min);
            let [p, q] = a.closest_points(&b);
            assert!(p.distance(q) <= sampled + 1e-6 && p.distance(q) > sampled - 0.6, "{a:?} {b:?}");
            assert!(a.distance_to(p) < 1e-6 && b.distance_to(q) < 1e-6);

            let furthest = on_b.iter().map(|q| q.distance(a.start)).fold(0.0, f64::max);
            assert!((b.furthest_from(a.start).distance(a.start) - furthest).abs() < 0.01);
            assert!(b.bounds().matches(Bounds::of(on_b), 0.01));
        }
    }

    #[test]
    fn a_piece_of_an_edge_stays_on_it() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..200 {
            let edge = random_edge(&mut rng);
            let piece = edge.between(edge.point_at(0.2), edge.point_at(0.9));
            assert!(piece.midpoint().distance(edge.point_at(0.55)) < 1e-6);
        }
    }
}
