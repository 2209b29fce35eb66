//! Exact questions about a contour, answered in logarithmic time.
//!
//! The contour is halved again and again into runs of edges. Each run is wrapped in a capsule: all points within
//! some distance of the line from its start to its end. A question descends only into the capsules that could
//! change its answer. A smooth outline fits capsules far more tightly than boxes, at any angle.

use super::{Contour, Edge, Point};

/// Distances closer to the best so far than this are not looked at, which ends the descent
/// along parallel edges early.
const TIE_MM: f64 = 1e-8;

/// An arc that strays less from its chord is taken for that chord when a ray is cast.
const FLAT_MM: f64 = 1e-9;

/// The fractions of an edge at which [`EdgeTree::follows`] looks. The middle is first, since it fails most often.
const FOLLOWING_SAMPLES: [f64; 5] = [0.5, 0.0, 0.25, 0.75, 1.0];

/// The run that is the whole contour.
const ROOT: usize = 0;

/// A limit that no distance is below, which ends a search.
const STOP: f64 = -1.0;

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

/// Where two contours come closest. Each pair lists the first contour first.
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
    first_edge: usize,
    edge_count: usize,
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

    /// The first half follows its parent. A run of n edges takes 2n - 1 places, which gives the place of the second.
    fn children(&self, run: usize) -> [usize; 2] {
        [run + 1, run + 2 * (self.runs[run].edge_count / 2)]
    }

    fn only_edge(&self, run: usize) -> Option<&Edge> {
        (self.runs[run].edge_count == 1).then(|| &self.contour.edges()[self.runs[run].first_edge])
    }

    /// Whether the contour passes within `reach` of `point`.
    pub fn passes_near(&self, point: Point, reach: f64) -> bool {
        self.run_passes_near(ROOT, point, reach)
    }

    fn run_passes_near(&self, run: usize, point: Point, reach: f64) -> bool {
        if let Some(edge) = self.only_edge(run) {
            return edge.distance_to(point) <= reach;
        }
        self.runs[run].chord.distance_to(point) <= reach + self.runs[run].radius
            && self.children(run).into_iter().any(|child| self.run_passes_near(child, point, reach))
    }

    pub fn distance_to(&self, point: Point) -> f64 {
        self.run_distance(ROOT, point, point.distance(self.contour.start()))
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
        FOLLOWING_SAMPLES.into_iter().all(|fraction| self.passes_near(edge.point_at(fraction), tolerance))
    }

    /// Whether `other`, moved by `pose`, is this contour to within `tolerance`.
    pub fn coincides(&self, other: &Self, pose: Pose, tolerance: f64) -> bool {
        let mine = self.contour.edges();
        let theirs = other.contour.edges();
        let is_same_edge = |(my_edge, their_edge): (&Edge, &Edge)| {
            my_edge.start.distance(pose.apply(their_edge.start)) <= tolerance
                && my_edge.midpoint().distance(pose.apply(their_edge.midpoint())) <= tolerance
        };
        if mine.len() == theirs.len() && mine.iter().zip(theirs).all(is_same_edge) {
            return true;
        }
        // The same curve may be divided into other edges, or begin elsewhere.
        theirs.iter().all(|edge| self.follows(&edge.mapped(|point| pose.apply(point)), tolerance))
            && mine.iter().all(|edge| other.follows(&edge.mapped(|point| pose.undo(point)), tolerance))
    }

    /// A point is inside if a ray from it crosses the contour an odd number of times.
    pub fn contains(&self, point: Point) -> bool {
        self.ray_parity(ROOT, point)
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
        self.seek_furthest(ROOT, point, &mut best);
        best
    }

    fn seek_furthest(&self, run: usize, point: Point, best: &mut Point) {
        let Run { chord, radius, .. } = self.runs[run];
        let found = self.only_edge(run).unwrap_or(&chord).furthest_from(point);
        if found.distance(point) > best.distance(point) {
            *best = found;
        }
        if self.runs[run].edge_count > 1 && found.distance(point) + radius > best.distance(point) {
            for child in self.children(run) {
                self.seek_furthest(child, point, best);
            }
        }
    }

    /// Where `other`, moved by `pose`, comes closest to this contour, if that is closer than `limit`.
    pub fn closest(&self, other: &Self, pose: Pose, limit: f64) -> Option<Contact> {
        let mut closest = None;
        let found = |contact: Contact| {
            closest = Some(contact);
            contact.distance - TIE_MM
        };
        PairSearch { mine: self, theirs: other, pose, limit, found }.visit([ROOT, ROOT]);
        closest
    }

    /// Up to `most` places where the contour comes within `touch` of itself. Neighbouring edges may do so within
    /// `joint` of the vertex they share.
    pub fn self_contacts(&self, touch: f64, joint: f64, most: usize) -> Vec<Contact> {
        let mut contacts = Vec::new();
        let found = |contact: Contact| {
            contacts.extend(self.away_from_joints(contact, joint));
            if contacts.len() < most { touch } else { STOP }
        };
        let mut search = PairSearch { mine: self, theirs: self, pose: Pose::default(), limit: touch, found };
        // Any two edges part company in exactly one run, one in each of its halves.
        for run in (0..self.runs.len()).filter(|&run| self.runs[run].edge_count > 1) {
            search.visit(self.children(run));
        }
        contacts
    }

    /// Neighbouring edges always touch at their joint. Their contact counts only if they also cross elsewhere.
    fn away_from_joints(&self, contact: Contact, joint: f64) -> Option<Contact> {
        let edges = self.contour.edges();
        let [earlier, later] = contact.edges;
        let joints = [
            (later == earlier + 1).then_some(edges[later].start),
            (earlier == 0 && later + 1 == edges.len()).then_some(edges[earlier].start),
        ];
        if joints == [None, None] {
            return Some(contact);
        }
        let is_away = |point: &Point| joints.iter().flatten().all(|at| at.distance(*point) > joint);
        let crossing = edges[earlier].crossings(&edges[later]).into_iter().flatten().find(is_away)?;
        Some(Contact { points: [crossing; 2], ..contact })
    }
}

/// A descent through two trees at once, to the pairs of edges that are closer than `limit`.
struct PairSearch<'a, Found> {
    mine: &'a EdgeTree,
    theirs: &'a EdgeTree,
    /// Moves `theirs`.
    pose: Pose,
    limit: f64,
    /// Is told of each such pair, and answers with the limit from then on.
    found: Found,
}

impl<Found: FnMut(Contact) -> f64> PairSearch<'_, Found> {
    fn visit(&mut self, [my_run, their_run]: [usize; 2]) {
        let mine = &self.mine.runs[my_run];
        let theirs = &self.theirs.runs[their_run];
        if let (Some(my_edge), Some(their_edge)) = (self.mine.only_edge(my_run), self.theirs.only_edge(their_run)) {
            let points = my_edge.closest_points(&their_edge.mapped(|point| self.pose.apply(point)));
            let distance = points[0].distance(points[1]);
            if distance < self.limit {
                self.limit = (self.found)(Contact { distance, points, edges: [mine.first_edge, theirs.first_edge] });
            }
            return;
        }
        // Halving the thicker capsule tightens the bound most.
        let halves_mine = theirs.edge_count == 1 || (mine.edge_count > 1 && mine.radius >= theirs.radius);
        let pairs = if halves_mine {
            self.mine.children(my_run).map(|half| [half, their_run])
        } else {
            self.theirs.children(their_run).map(|half| [my_run, half])
        };
        let gaps = pairs.map(|pair| self.capsule_gap(pair));
        // The closer pair goes first, since what it finds may rule out the other.
        let closer_first = if gaps[1] < gaps[0] { [1, 0] } else { [0, 1] };
        for index in closer_first {
            if gaps[index].max(0.0) < self.limit {
                self.visit(pairs[index]);
            }
        }
    }

    /// The two runs are at least this far apart.
    fn capsule_gap(&self, [my_run, their_run]: [usize; 2]) -> f64 {
        let mine = &self.mine.runs[my_run];
        let theirs = &self.theirs.runs[their_run];
        let [on_mine, on_theirs] = mine.chord.closest_points(&theirs.chord.mapped(|point| self.pose.apply(point)));
        on_mine.distance(on_theirs) - mine.radius - theirs.radius
    }
}

/// Adds the run of `edges`, and then those of its halves.
fn add_runs(edges: &[Edge], first_edge: usize, runs: &mut Vec<Run>) {
    let (Some(head), Some(tail)) = (edges.first(), edges.last()) else { return };
    let chord = Edge::line(head.start, tail.end);
    let stray = |edge: &Edge| {
        // A line's end is measured as the next edge's start.
        let at_start = chord.distance_to(edge.start);
        if edge.is_line() { at_start } else { at_start.max(chord.distance_to(edge.end)) + edge.sagitta() }
    };
    let radius = edges.iter().map(stray).fold(0.0, f64::max);
    runs.push(Run { chord, radius, first_edge, edge_count: edges.len() });
    if edges.len() > 1 {
        let (before, after) = edges.split_at(edges.len() / 2);
        add_runs(before, first_edge, runs);
        add_runs(after, first_edge + before.len(), runs);
    }
}

/// Whether `edge` crosses the ray from `point` to the right an odd number of times.
fn edge_ray_parity(edge: &Edge, point: Point) -> bool {
    if edge.sagitta() > FLAT_MM && Edge::line(edge.start, edge.end).distance_to(point) <= edge.sagitta() {
        let [first, second] = edge.halves();
        return edge_ray_parity(&first, point) ^ edge_ray_parity(&second, point);
    }
    let ends_above = edge.end.y > point.y;
    let passes_the_height = (edge.start.y > point.y) != ends_above;
    let point_is_on_its_left = edge.chord().cross(point - edge.start) > 0.0;
    passes_the_height && point_is_on_its_left == ends_above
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
