//! Finds the cells of a ply's grid that hold material of one part, or of one of its zones.
//!
//! A ply is one layer of tape, and here x runs along its fibre. The grid's rows are the tracks, each one tape wide.
//! Its columns are the steps at which tape can be cut. Covered cells in a row make a course: one length of tape.
//!
//! A cell holds material if a contour passes through it, or if its lower side is inside the part. The contours
//! are cut into monotone chains, which rise or fall steadily in x and in y. So a chain's extent within a track
//! follows from two look-ups, however many edges it has. `tests/suite/tape.rs` checks the result.

use std::ops::Range;

use super::grid::Grid;
use crate::geometry::{Circle, Contour, Edge, Point};

/// Material that reaches no deeper than this into a cell only touches it, and needs no tape there.
const GRAZE_MM: f64 = 1e-6;

/// A line, or an arc within one quadrant of its circle, from its lower end to its higher one.
struct MonotoneEdge {
    low: Point,
    high: Point,
    /// The circle of an arc.
    circle: Option<Circle>,
}

impl MonotoneEdge {
    /// `y` must be at or above the low end and below the high end, so the edge is not horizontal.
    fn x_at(&self, y: f64) -> f64 {
        let Self { low, high, circle } = *self;
        let x = match circle {
            Some(Circle { centre, radius }) => {
                let above_centre = y - centre.y;
                let half_chord = ((radius - above_centre) * (radius + above_centre)).max(0.0).sqrt();
                let is_right_of_centre = low.x + high.x >= 2.0 * centre.x;
                if is_right_of_centre { centre.x + half_chord } else { centre.x - half_chord }
            }
            None => low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y),
        };
        // Rounding must not take it beyond the ends.
        x.max(low.x.min(high.x)).min(low.x.max(high.x))
    }
}

struct Chain {
    /// From the lowest upwards; never empty.
    edges: Vec<MonotoneEdge>,
    /// The hole that it bounds; `None` on the outline.
    hole: Option<usize>,
}

impl Chain {
    fn bottom(&self) -> Point {
        self.edges[0].low
    }

    fn top(&self) -> Point {
        self.edges[self.edges.len() - 1].high
    }

    /// The x of the chain at the height `y`. If it does not reach that height, the x of its nearer end.
    fn x_at(&self, y: f64) -> f64 {
        if y <= self.bottom().y {
            return self.bottom().x;
        }
        if y >= self.top().y {
            return self.top().x;
        }
        let edge = self.edges.partition_point(|edge| edge.high.y <= y);
        self.edges[edge].x_at(y)
    }
}

/// The quadrant that an edge heads into. A chain ends where this changes.
#[derive(Clone, Copy, PartialEq)]
struct Heading {
    rises: bool,
    goes_right: bool,
}

/// Appends the chains of `contour`, in the coordinates of a ply along `fibre`.
fn add_chains(contour: &Contour, hole: Option<usize>, fibre: Point, chains: &mut Vec<Chain>) {
    let edges = contour.edges();
    let first_chain = chains.len();
    let mut last_heading = None;
    for (edge, next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
        // Ending exactly where the next edge starts leaves no gap for a track's side to slip through.
        // With a bulge of zero, the arc is a line.
        let edge = Edge::arc(edge.start.unrotated(fibre), next.start.unrotated(fibre), edge.bulge);
        let circle = (!edge.is_line()).then(|| edge.circle());
        for &[from, to] in turning_points(&edge).array_windows() {
            let heading = Heading { rises: to.y >= from.y, goes_right: to.x >= from.x };
            let monotone = if heading.rises {
                MonotoneEdge { low: from, high: to, circle }
            } else {
                MonotoneEdge { low: to, high: from, circle }
            };
            match chains.last_mut() {
                Some(chain) if last_heading == Some(heading) => chain.edges.push(monotone),
                _ => chains.push(Chain { edges: vec![monotone], hole }),
            }
            last_heading = Some(heading);
        }
    }
    for chain in &mut chains[first_chain..] {
        let was_gathered_from_top = chain.edges[0].low.y > chain.edges[chain.edges.len() - 1].low.y;
        if was_gathered_from_top {
            chain.edges.reverse();
        }
    }
}

/// The edge's ends, and between them the points where it turns back in x or in y.
fn turning_points(edge: &Edge) -> Vec<Point> {
    const AXES: [Point; 4] = [Point::new(1.0, 0.0), Point::new(0.0, 1.0), Point::new(-1.0, 0.0), Point::new(0.0, -1.0)];
    let mut points = vec![edge.start];
    if !edge.is_line() {
        // Where the arc does not turn back, its extreme is exactly one of its ends.
        let extremes = AXES.map(|direction| edge.extreme(direction));
        points.extend(extremes.into_iter().filter(|&point| point != edge.start && point != edge.end));
        // An `Edge` is at most half a turn, so the distance from the start grows all the way.
        points.sort_by(|a, b| a.distance(edge.start).total_cmp(&b.distance(edge.start)));
    }
    points.push(edge.end);
    points
}

/// A part's contours as monotone chains. They are turned so that the fibre runs along x, but not moved, so one
/// silhouette serves every part of this kind and facing.
pub(super) struct Silhouette {
    chains: Vec<Chain>,
    lowest_y: f64,
    highest_y: f64,
}

/// One thing for each way that a part may lie.
pub(super) struct Facings<T> {
    as_drawn: T,
    turned: T,
}

impl<T> Facings<T> {
    /// `along` makes the thing for a part whose own coordinates have the fibre in this direction.
    pub fn new(fibre: Point, along: impl Fn(Point) -> T) -> Self {
        Self { as_drawn: along(fibre), turned: along(-fibre) }
    }

    pub fn of(&self, is_turned: bool) -> &T {
        if is_turned { &self.turned } else { &self.as_drawn }
    }
}

/// Where a contour crosses the floor of a track, which is its lower side.
struct Crossing {
    x: f64,
    /// The hole that the contour bounds; `None` for the outline.
    hole: Option<usize>,
}

/// What one track meets of a part.
#[derive(Default)]
struct TrackContent {
    /// Steps that hold material. They may overlap each other.
    covered: Vec<Range<i32>>,
    crossings: Vec<Crossing>,
}

/// A course on one part. It becomes a `CellRun` once it is known which part of the table that is.
pub(super) struct CoveredCourse {
    pub track: i32,
    pub steps: Range<i32>,
}

/// Cells between two courses that lie wholly in a hole.
pub(super) struct BareInHole {
    pub hole: usize,
    pub track: i32,
    pub steps: Range<i32>,
}

/// The cells of one part. It is filled again for each part, to spare allocations.
#[derive(Default)]
pub(super) struct Cover {
    pub courses: Vec<CoveredCourse>,
    pub bare_in_holes: Vec<BareInHole>,
    /// Working space, from the part's lowest track upwards. Each is empty between uses.
    track_contents: Vec<TrackContent>,
}

impl Silhouette {
    /// The area within `outlines` and outside `holes`, where the fibre runs along the unit vector `fibre`.
    pub fn new(outlines: &[Contour], holes: &[Contour], fibre: Point) -> Self {
        let mut chains = Vec::new();
        for outline in outlines {
            add_chains(outline, None, fibre, &mut chains);
        }
        for (index, hole) in holes.iter().enumerate() {
            add_chains(hole, Some(index), fibre, &mut chains);
        }

        Self {
            lowest_y: chains.iter().map(|chain| chain.bottom().y).fold(f64::MAX, f64::min),
            highest_y: chains.iter().map(|chain| chain.top().y).fold(f64::MIN, f64::max),
            chains,
        }
    }

    /// About how often a chain enters a track, which measures the work of [`Self::find_cells`].
    pub fn track_entries(&self, grid: &Grid) -> f64 {
        self.chains.iter().map(|chain| 1.0 + (chain.top().y - chain.bottom().y) / grid.track_width).sum()
    }

    /// The tracks that the part meets when moved by `offset`. They may lie outside the grid.
    fn tracks(&self, offset: Point, grid: &Grid) -> Range<i32> {
        let first = grid.track_at(self.lowest_y + offset.y + GRAZE_MM);
        let last = grid.track_at(self.highest_y + offset.y - GRAZE_MM).max(first);
        first..last + 1
    }

    /// Fills `cover` with the cells of the part, moved by `offset`.
    pub fn find_cells(&self, offset: Point, grid: &Grid, cover: &mut Cover) {
        let tracks = self.tracks(offset, grid);
        if cover.track_contents.len() < tracks.len() {
            cover.track_contents.resize_with(tracks.len(), TrackContent::default);
        }
        let placed = PartOnGrid { grid, offset };
        for chain in &self.chains {
            placed.trace(chain, &tracks, &mut cover.track_contents);
        }
        cover.courses.clear();
        cover.bare_in_holes.clear();
        for (track, content) in tracks.zip(&mut cover.track_contents) {
            placed.fill_interior(content);
            placed.merge_into_courses(track, content, &mut cover.courses, &mut cover.bare_in_holes);
        }
    }
}

/// The grid, and the offset by which the part is moved onto it. Its methods take the part's own coordinates.
struct PartOnGrid<'a> {
    grid: &'a Grid,
    offset: Point,
}

impl PartOnGrid<'_> {
    /// The steps that the part's stretch between two x values reaches into. It is empty if that only grazes.
    fn steps_between(&self, a: f64, b: f64) -> Range<i32> {
        let first = self.grid.step_at(a.min(b) + GRAZE_MM + self.offset.x);
        let last = self.grid.step_at(a.max(b) - GRAZE_MM + self.offset.x);
        first..last + 1
    }

    /// Notes the cells that `chain` passes through, and where it enters each track from below.
    fn trace(&self, chain: &Chain, tracks: &Range<i32>, contents: &mut [TrackContent]) {
        let bottom = chain.bottom().y;
        let top = chain.top().y;
        let first = self.grid.track_at(bottom + self.offset.y).max(tracks.start);
        let last = self.grid.track_at(top + self.offset.y).min(tracks.end - 1);
        for track in first..=last {
            // The track is narrowed on both sides, so that material which only touches it does not count.
            let floor = self.grid.corner(track, 0).y - self.offset.y + GRAZE_MM;
            let ceiling = floor + self.grid.track_width - 2.0 * GRAZE_MM;
            if top <= floor || bottom >= ceiling {
                continue;
            }
            let content = &mut contents[(track - tracks.start) as usize];
            let entry = chain.x_at(floor);
            content.covered.push(self.steps_between(entry, chain.x_at(ceiling)));
            // A chain crosses the floor if bottom ≤ floor < top. With one end included and the other not, two
            // chains that meet exactly on the floor count once if the contour crosses there, and otherwise
            // twice or not at all. The even-odd rule depends on that.
            if bottom <= floor {
                content.crossings.push(Crossing { x: entry, hole: chain.hole });
            }
        }
    }

    /// By the even-odd rule, the track's floor is in material from each odd crossing to the next. This also
    /// sorts the crossings from the left.
    fn fill_interior(&self, content: &mut TrackContent) {
        content.crossings.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
        let (pairs, unpaired) = content.crossings.as_chunks();
        debug_assert!(unpaired.is_empty(), "a closed contour crosses a line an even number of times");
        for [enters, leaves] in pairs {
            content.covered.push(self.steps_between(enters.x, leaves.x));
        }
    }

    /// Joins the covered steps that touch into courses, and empties `content`. It notes the bare cells between two
    /// courses that lie in a hole.
    fn merge_into_courses(
        &self,
        track: i32,
        content: &mut TrackContent,
        courses: &mut Vec<CoveredCourse>,
        bare_in_holes: &mut Vec<BareInHole>,
    ) {
        content.covered.sort_unstable_by_key(|steps| steps.start);
        for steps in content.covered.drain(..).filter(|steps| !steps.is_empty()) {
            if let Some(previous) = courses.last_mut().filter(|course| course.track == track) {
                if steps.start <= previous.steps.end {
                    previous.steps.end = previous.steps.end.max(steps.end);
                    continue;
                }
                let bare_x = self.grid.corner(track, previous.steps.end).x + self.grid.step / 2.0 - self.offset.x;
                // The last contour to the left of the bare cell is the one by which the floor left the material.
                let crossed = content.crossings.partition_point(|crossing| crossing.x < bare_x);
                if let Some(hole) = content.crossings[..crossed].last().and_then(|crossing| crossing.hole) {
                    bare_in_holes.push(BareInHole { hole, track, steps: previous.steps.end..steps.start });
                }
            }
            courses.push(CoveredCourse { track, steps });
        }
        content.crossings.clear();
    }
}
