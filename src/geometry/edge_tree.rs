//! Exact questions about a contour, answered in logarithmic time.

use super::{Contour, Edge, Point};

/// Distances closer to the best so far than this are not looked at, which ends the descent
/// along parallel edges early.
const TIE_MM: f64 = 1e-8;

/// A half turn about the origin or none, and then a move.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pose {
    pub offset: Point,
    pub turned: bool,
}

impl Pose {
    pub fn apply(self, point: Point) -> Point {
        point.negated_if(self.turned) + self.offset
    }

    pub fn undo(self, point: Point) -> Point {
        (point - self.offset).negated_if(self.turned)
    }
}

/// Where two contours come closest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Contact {
    pub distance: f64,
    pub points: [Point; 2],
    pub edges: [usize; 2],
}

/// A run of consecutive edges, which stays within `radius` of the line from its start to its end.
#[derive(Clone, Copy, Debug)]
struct Run {
    chord: Edge,
    radius: f64,
    first: usize,
    count: usize,
}

/// A contour halved again and again into runs, stored depth first.
#[derive(Clone, Debug)]
pub(crate) struct EdgeTree {
    contour: Contour,
    runs: Vec<Run>,
}

impl EdgeTree {
    /// The contour must have an edge.
    pub fn new(contour: Contour) -> Self {
        let mut runs = Vec::with_capacity(2 * contour.edges().len());
        add_runs(contour.edges(), 0, &mut runs);
        Self { contour, runs }
    }

    pub fn contour(&self) -> &Contour {
        &self.contour
    }

    fn children(&self, run: usize) -> [usize; 2] {
        [run + 1, run + 2 * (self.runs[run].count / 2)]
    }

    fn only_edge(&self, run: usize) -> Option<&Edge> {
        (self.runs[run].count == 1).then(|| &self.contour.edges()[self.runs[run].first])
    }

    /// Whether the contour passes within `reach` of `point`.
    pub fn passes_near(&self, point: Point, reach: f64) -> bool {
        self.run_passes_near(0, point, reach)
    }

    fn run_passes_near(&self, run: usize, point: Point, reach: f64) -> bool {
        if let Some(edge) = self.only_edge(run) {
            return edge.distance_to(point) <= reach;
        }
        self.runs[run].chord.distance_to(point) <= reach + self.runs[run].radius
            && self.children(run).into_iter().any(|child| self.run_passes_near(child, point, reach))
    }

    pub fn distance_to(&self, point: Point) -> f64 {
        self.run_distance(0, point, point.distance(self.contour.start()))
    }

    fn run_distance(&self, run: usize, point: Point, best: f64) -> f64 {
        match self.only_edge(run) {
            Some(edge) => best.min(edge.distance_to(point)),
            None if self.runs[run].chord.distance_to(point) - self.runs[run].radius >= best => best,
            None => self.children(run).into_iter().fold(best, |best, child| self.run_distance(child, point, best)),
        }
    }

    /// Whether `edge` runs along the contour, judged at five points.
    pub fn follows(&self, edge: &Edge, tolerance: f64) -> bool {
        [0.5, 0.0, 0.25, 0.75, 1.0].into_iter().all(|t| self.passes_near(edge.point_at(t), tolerance))
    }

    /// Whether `other`, moved by `pose`, is this contour to within `tolerance`.
    pub fn coincides(&self, other: &Self, pose: Pose, tolerance: f64) -> bool {
        let (mine, theirs) = (self.contour.edges(), other.contour.edges());
        let same_edge = |(a, b): (&Edge, &Edge)| {
            a.start.distance(pose.apply(b.start)) <= tolerance
                && a.midpoint().distance(pose.apply(b.midpoint())) <= tolerance
        };
        (mine.len() == theirs.len() && mine.iter().zip(theirs).all(same_edge))
            || (theirs.iter().all(|edge| self.follows(&edge.mapped(|p| pose.apply(p)), tolerance))
                && mine.iter().all(|edge| other.follows(&edge.mapped(|p| pose.undo(p)), tolerance)))
    }

    pub fn contains(&self, point: Point) -> bool {
        self.ray_parity(0, point)
    }

    /// A run that stays clear of the point crosses a ray from it as often as its chord does, modulo two.
    fn ray_parity(&self, run: usize, point: Point) -> bool {
        if let Some(edge) = self.only_edge(run) {
            return edge_ray_parity(edge, point);
        }
        let Run { chord, radius, .. } = self.runs[run];
        if chord.distance_to(point) > radius {
            return edge_ray_parity(&chord, point);
        }
        let [first, second] = self.children(run);
        self.ray_parity(first, point) ^ self.ray_parity(second, point)
    }

    /// The point of the contour that is furthest from `point`.
    pub fn furthest_from(&self, point: Point) -> Point {
        let mut best = self.contour.start();
        self.seek_furthest(0, point, &mut best);
        best
    }

    fn seek_furthest(&self, run: usize, point: Point, best: &mut Point) {
        let Run { chord, radius, .. } = self.runs[run];
        let found = self.only_edge(run).unwrap_or(&chord).furthest_from(point);
        if found.distance(point) > best.distance(point) {
            *best = found;
        }
        if self.runs[run].count > 1 && found.distance(point) + radius > best.distance(point) {
            for child in self.children(run) {
                self.seek_furthest(child, point, best);
            }
        }
    }

    /// Where `other`, moved by `pose`, comes closest to this contour, if that is closer than `limit`.
    pub fn closest(&self, other: &Self, pose: Pose, limit: f64) -> Option<Contact> {
        let mut best = None;
        self.visit_close_pairs(other, pose, [0, 0], &mut { limit }, &mut |contact| {
            best = Some(contact);
            contact.distance - TIE_MM
        });
        best
    }

    /// Calls `found` for edge pairs closer than `limit`, and takes its answer as the new limit.
    fn visit_close_pairs(
        &self,
        other: &Self,
        pose: Pose,
        pair: [usize; 2],
        limit: &mut f64,
        found: &mut impl FnMut(Contact) -> f64,
    ) {
        let (mine, theirs) = (&self.runs[pair[0]], &other.runs[pair[1]]);
        if let (Some(a), Some(b)) = (self.only_edge(pair[0]), other.only_edge(pair[1])) {
            let points = a.closest_points(&b.mapped(|point| pose.apply(point)));
            let distance = points[0].distance(points[1]);
            if distance < *limit {
                *limit = found(Contact { distance, points, edges: [mine.first, theirs.first] });
            }
            return;
        }
        let split_mine = theirs.count == 1 || (mine.count > 1 && mine.radius >= theirs.radius);
        let pairs = if split_mine {
            self.children(pair[0]).map(|child| [child, pair[1]])
        } else {
            other.children(pair[1]).map(|child| [pair[0], child])
        };
        let mut bounded = pairs.map(|pair| {
            let (a, b) = (&self.runs[pair[0]], &other.runs[pair[1]]);
            let [p, q] = a.chord.closest_points(&b.chord.mapped(|point| pose.apply(point)));
            (p.distance(q) - a.radius - b.radius, pair)
        });
        if bounded[1].0 < bounded[0].0 {
            bounded.swap(0, 1);
        }
        for (at_least, pair) in bounded {
            if at_least.max(0.0) < *limit {
                self.visit_close_pairs(other, pose, pair, limit, found);
            }
        }
    }

    /// Up to `most` places where the contour touches or crosses itself. Neighbouring edges may do so
    /// within `joint` of the vertex they share.
    pub fn self_contacts(&self, touch: f64, joint: f64, most: usize) -> Vec<Contact> {
        let edges = self.contour.edges();
        let mut contacts = Vec::new();
        let mut limit = touch;
        let mut found = |mut contact: Contact| {
            let [i, j] = contact.edges;
            let joints =
                [(j == i + 1).then_some(edges[j].start), (i == 0 && j + 1 == edges.len()).then_some(edges[i].start)];
            if joints == [None, None] {
                contacts.push(contact);
            } else {
                let is_apart = |point: &Point| joints.iter().flatten().all(|at| at.distance(*point) > joint);
                if let Some(point) = edges[i].crossings(&edges[j]).into_iter().flatten().find(is_apart) {
                    contact.points = [point; 2];
                    contacts.push(contact);
                }
            }
            if contacts.len() < most { touch } else { -1.0 }
        };
        for run in (0..self.runs.len()).filter(|&run| self.runs[run].count > 1) {
            self.visit_close_pairs(self, Pose::default(), self.children(run), &mut limit, &mut found);
        }
        contacts
    }
}

fn add_runs(edges: &[Edge], first: usize, runs: &mut Vec<Run>) {
    let (Some(head), Some(tail)) = (edges.first(), edges.last()) else { return };
    let chord = Edge::line(head.start, tail.end);
    let stray = |edge: &Edge| {
        let start = chord.distance_to(edge.start);
        if edge.is_line() { start } else { start.max(chord.distance_to(edge.end)) + edge.sagitta() }
    };
    runs.push(Run { chord, radius: edges.iter().map(stray).fold(0.0, f64::max), first, count: edges.len() });
    if edges.len() > 1 {
        let (before, after) = edges.split_at(edges.len() / 2);
        add_runs(before, first, runs);
        add_runs(after, first + before.len(), runs);
    }
}

/// Whether `edge` crosses the ray from `point` to the right an odd number of times.
fn edge_ray_parity(edge: &Edge, point: Point) -> bool {
    if edge.sagitta() > 1e-9 && Edge::line(edge.start, edge.end).distance_to(point) <= edge.sagitta() {
        let [first, second] = edge.halves();
        return edge_ray_parity(&first, point) ^ edge_ray_parity(&second, point);
    }
    let rising = edge.end.y > point.y;
    (edge.start.y > point.y) != rising && (edge.chord().cross(point - edge.start) > 0.0) == rising
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blob(rng: &mut fastrand::Rng) -> Contour {
        let count = rng.u32(5..40);
        let corner = |i| Point::from_angle(f64::from(i) * std::f64::consts::TAU / f64::from(count));
        let points: Vec<_> = (0..count).map(|i| corner(i) * (30.0 + 20.0 * rng.f64())).collect();
        Contour::new(
            Contour::polygon(&points).edges().iter().map(|e| Edge::arc(e.start, e.end, rng.f64() - 0.5)).collect(),
        )
    }

    #[test]
    fn the_tree_agrees_with_trying_every_edge() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..200 {
            let tree = EdgeTree::new(blob(&mut rng));
            let pose =
                Pose { offset: Point::from_angle(rng.f64() * 7.0) * (60.0 + 80.0 * rng.f64()), turned: rng.bool() };
            let (edges, moved) = (tree.contour().edges(), tree.contour().mapped(|p| pose.apply(p)));
            let pairs = edges.iter().flat_map(|a| moved.edges().iter().map(|b| a.closest_points(b)));
            let nearest = pairs.map(|[p, q]| p.distance(q)).fold(f64::MAX, f64::min);
            assert!((tree.closest(&tree, pose, f64::INFINITY).unwrap().distance - nearest).abs() < 1e-7);

            let furthest = edges.iter().map(|e| e.furthest_from(pose.offset).distance(pose.offset)).fold(0.0, f64::max);
            assert!((tree.furthest_from(pose.offset).distance(pose.offset) - furthest).abs() < 1e-9);
        }
    }

    #[test]
    fn a_two_arc_circle_contains_its_centre() {
        let (a, b) = (Point::new(-5.0, 0.0), Point::new(5.0, 0.0));
        let circle = EdgeTree::new(Contour::new(vec![Edge::arc(a, b, 1.0), Edge::arc(b, a, 1.0)]));
        assert!(circle.contains(Point::ORIGIN) && circle.contains(Point::new(3.5, -3.5)));
        assert!(!circle.contains(Point::new(3.6, 3.6)) && !circle.contains(Point::new(-6.0, 0.0)));
        assert!(circle.self_contacts(1e-6, 0.1, 1).is_empty());
    }
}
