use super::{Bounds, Point};

/// Below this bulge an arc's centre is too far away to compute with, and the arc is a line to
/// within half a micrometre per metre.
const STRAIGHT_BULGE: f64 = 1e-6;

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

    /// Centre and radius; meaningless for a line.
    pub(crate) fn circle(&self) -> (Point, f64) {
        let (bulge, chord) = (self.bulge, self.chord());
        let centre = self.start + chord * 0.5 + chord.left() * ((1.0 - bulge * bulge) / (4.0 * bulge));
        (centre, chord.length() * (1.0 + bulge * bulge) / (4.0 * bulge.abs()))
    }

    pub(crate) fn length(&self) -> f64 {
        if self.is_line() { self.chord().length() } else { self.circle().1 * self.sweep().abs() }
    }

    pub(crate) fn midpoint(&self) -> Point {
        self.start + self.chord() * 0.5 - self.chord().left() * (self.bulge / 2.0)
    }

    pub(crate) fn halves(&self) -> [Self; 2] {
        let bulge = self.bulge / (1.0 + self.bulge.hypot(1.0));
        [Self::arc(self.start, self.midpoint(), bulge), Self::arc(self.midpoint(), self.end, bulge)]
    }

    /// The point at the fraction `t` of the length.
    pub(crate) fn point_at(&self, t: f64) -> Point {
        if self.is_line() {
            return self.start.lerp(self.end, t);
        }
        let half = self.sweep() / 2.0;
        self.start + self.chord().rotated(Point::from_angle(half * (t - 1.0))) * ((half * t).sin() / half.sin())
    }

    /// The fraction of the length at which `point`, which lies on the edge, is reached.
    pub(crate) fn fraction_at(&self, point: Point) -> f64 {
        let fraction = if self.is_line() {
            self.start.distance(point) / self.chord().length()
        } else {
            let (near, far) = (point - self.start, self.end - point);
            let sweep = self.sweep().abs() / 2.0;
            // In the triangle start, point, end, the angle at the end is half the arc from the start.
            (near.length() * sweep.sin()).atan2(far.length() + near.length() * sweep.cos()) / sweep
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
            let (centre, radius) = self.circle();
            if self.spans(centre + direction * radius) {
                return centre + direction * radius;
            }
        }
        if self.chord().dot(direction) > 0.0 { self.end } else { self.start }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        if self.is_line() {
            return Bounds::of([self.start, self.end]);
        }
        let axes = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)];
        Bounds::of(axes.map(|(x, y)| self.extreme(Point::new(x, y))))
    }

    pub(crate) fn nearest_to(&self, point: Point) -> Point {
        if self.is_line() {
            let chord = self.chord();
            let t = (point - self.start).dot(chord) / chord.dot(chord).max(f64::MIN_POSITIVE);
            return self.start + chord * t.clamp(0.0, 1.0);
        }
        let (centre, radius) = self.circle();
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
        let apex = self.extreme((self.circle().0 - point).unit());
        if apex.distance(point) > end.distance(point) { apex } else { end }
    }

    /// Where the two edges cross. Edges that run along each other have no such point.
    pub(crate) fn crossings(&self, other: &Self) -> [Option<Point>; 2] {
        let candidates = match (self.is_line(), other.is_line()) {
            (true, true) => return [self.line_crossing(other), None],
            (true, false) => line_meets_circle(self.start, self.chord().unit(), other.circle()),
            (false, true) => line_meets_circle(other.start, other.chord().unit(), self.circle()),
            (false, false) => circles_meet(self.circle(), other.circle()),
        };
        candidates.map(|point| point.filter(|&point| self.spans(point) && other.spans(point)))
    }

    fn line_crossing(&self, other: &Self) -> Option<Point> {
        let sides = |a: &Self, b: &Self| [b.start, b.end].map(|end| a.chord().cross(end - a.start));
        let ([a, b], [c, d]) = (sides(other, self), sides(self, other));
        let point = (a * b < 0.0 && c * d < 0.0).then(|| self.start.lerp(self.end, a / (a - b)));
        // Rounding can give collinear edges opposite signs although they lie far apart.
        point.filter(|&point| other.spans(point))
    }

    /// The nearest pair of points, the first on this edge and the second on the other.
    pub(crate) fn closest_points(&self, other: &Self) -> [Point; 2] {
        if let Some(point) = self.crossings(other).into_iter().flatten().next() {
            return [point, point];
        }
        let mut best = ([self.start, other.start], f64::INFINITY);
        let mut offer = |pair: [Point; 2]| {
            let squared = (pair[0] - pair[1]).dot(pair[0] - pair[1]);
            if squared < best.1 {
                best = (pair, squared);
            }
        };
        for point in [self.start, self.end].into_iter().chain(self.points_facing(other)) {
            offer([point, other.nearest_to(point)]);
        }
        for point in [other.start, other.end].into_iter().chain(other.points_facing(self)) {
            offer([self.nearest_to(point), point]);
        }
        best.0
    }

    /// The points of an arc whose normal can also be a normal of `other`.
    fn points_facing(&self, other: &Self) -> impl Iterator<Item = Point> {
        let points = (!self.is_line()).then(|| {
            let normal = if other.is_line() { other.chord().left() } else { other.circle().0 - self.circle().0 };
            [self.extreme(normal.unit()), self.extreme(-normal.unit())]
        });
        points.into_iter().flatten()
    }

    /// The signed area between the edge and its chord, and that area's centroid.
    pub(crate) fn cap(&self) -> (f64, Point) {
        let middle = self.start.lerp(self.end, 0.5);
        let chord = self.chord().length();
        if self.bulge.abs() < 1e-3 {
            // A parabola: the circular formula cancels badly here.
            return (self.bulge * chord * chord / 3.0, middle.lerp(self.midpoint(), 0.4));
        }
        let (centre, radius) = self.circle();
        let area = radius * radius * (self.sweep() - self.sweep().sin()) / 2.0;
        (area, centre + (self.midpoint() - middle).unit() * (chord.powi(3) / (12.0 * area.abs())))
    }
}

fn line_meets_circle(origin: Point, direction: Point, (centre, radius): (Point, f64)) -> [Option<Point>; 2] {
    let offset = direction.cross(centre - origin).abs();
    if offset > radius {
        return [None, None];
    }
    let along = direction.dot(centre - origin);
    let half_chord = ((radius - offset) * (radius + offset)).sqrt();
    [-half_chord, half_chord].map(|shift| Some(origin + direction * (along + shift)))
}

fn circles_meet(a: (Point, f64), b: (Point, f64)) -> [Option<Point>; 2] {
    let (small, large) = if a.1 < b.1 { (a, b) } else { (b, a) };
    let distance = small.0.distance(large.0);
    if distance < 1e-9 {
        return [None, None];
    }
    let axis = (large.0 - small.0) / distance;
    let along = ((distance - large.1) * (distance + large.1) + small.1 * small.1) / (2.0 * distance);
    line_meets_circle(small.0 + axis * along, axis.left(), small)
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
