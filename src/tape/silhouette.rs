//! A part as one ply sees it, and the cells that hold its material.
//!
//! A cell holds material if a contour passes through it, or if its lower side is inside the part. The contours
//! are cut into chains that rise or fall steadily in x and in y, so that a chain's extent within a track follows
//! from two look-ups, however many edges it has.

use std::ops::Range;

use super::machine::Grid;
use crate::Preform;
use crate::geometry::{Edge, Point};

/// Material that reaches no deeper into a cell only touches it.
const GRAZE_MM: f64 = 1e-6;

/// A line, or an arc within one quadrant of its circle.
struct Piece {
    low: Point,
    high: Point,
    circle: Option<(Point, f64)>,
}

impl Piece {
    fn x_at(&self, y: f64) -> f64 {
        let (low, high) = (self.low, self.high);
        let x = match self.circle {
            Some((centre, radius)) => {
                let half_chord = ((radius - (y - centre.y)) * (radius + (y - centre.y))).max(0.0).sqrt();
                centre.x + half_chord.copysign(low.x + high.x - 2.0 * centre.x)
            }
            None => low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y),
        };
        x.max(low.x.min(high.x)).min(low.x.max(high.x))
    }
}

struct Chain {
    /// Upwards; never empty.
    pieces: Vec<Piece>,
    hole: Option<usize>,
}

impl Chain {
    fn ends(&self) -> [Point; 2] {
        [self.pieces[0].low, self.pieces[self.pieces.len() - 1].high]
    }

    /// At the nearer end, if the chain does not reach `y`.
    fn x_at(&self, y: f64) -> f64 {
        match self.ends() {
            [low, _] if y <= low.y => low.x,
            [_, high] if y >= high.y => high.x,
            _ => self.pieces[self.pieces.partition_point(|piece| piece.high.y <= y)].x_at(y),
        }
    }
}

pub(super) struct Silhouette {
    chains: Vec<Chain>,
    holes: usize,
    heights: Range<f64>,
}

/// What one track meets of a part.
#[derive(Default)]
struct Band {
    runs: Vec<Range<i32>>,
    /// Where contours cross the track's lower side, and the hole that each bounds.
    crossings: Vec<(f64, Option<usize>)>,
}

/// The cells of one part. It is used again and again, to spare allocations.
#[derive(Default)]
pub(super) struct Cover {
    /// Each course's track and steps.
    pub courses: Vec<(i32, Range<i32>)>,
    /// Whether each hole keeps a bare cell.
    pub is_open: Vec<bool>,
    bands: Vec<Band>,
}

impl Silhouette {
    /// The part where the fibre runs along the unit vector `fibre`.
    pub fn new(part: &Preform, fibre: Point) -> Self {
        let mut chains: Vec<Chain> = Vec::new();
        for (index, contour) in [part.outline()].into_iter().chain(part.holes()).enumerate() {
            let hole = index.checked_sub(1);
            let (edges, mut heading) = (contour.edges(), None);
            for (edge, next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
                let edge = Edge::arc(edge.start.unrotated(fibre), next.start.unrotated(fibre), edge.bulge);
                let circle = (!edge.is_line()).then(|| edge.circle());
                for pair in turning_points(&edge).windows(2) {
                    let (rises, advances) = (pair[1].y >= pair[0].y, pair[1].x >= pair[0].x);
                    let [low, high] = if rises { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                    match chains.last_mut().filter(|_| heading == Some((rises, advances))) {
                        Some(chain) => chain.pieces.push(Piece { low, high, circle }),
                        None => chains.push(Chain { pieces: vec![Piece { low, high, circle }], hole }),
                    }
                    heading = Some((rises, advances));
                }
            }
        }
        let mut heights = f64::MAX..f64::MIN;
        for chain in &mut chains {
            // A falling chain was gathered from its top.
            if chain.pieces[0].low.y > chain.pieces[chain.pieces.len() - 1].low.y {
                chain.pieces.reverse();
            }
            let [low, high] = chain.ends();
            heights = heights.start.min(low.y)..heights.end.max(high.y);
        }
        Self { chains, holes: part.holes().len(), heights }
    }

    /// A measure of the work in [`Self::cover`].
    pub fn look_ups(&self, grid: &Grid) -> f64 {
        self.chains.iter().map(Chain::ends).map(|[low, high]| 1.0 + (high.y - low.y) / grid.width).sum()
    }

    /// The tracks that the part meets when moved by `offset`. They may lie outside the grid.
    pub fn tracks(&self, offset: Point, grid: &Grid) -> Range<i32> {
        let first = grid.track_at(self.heights.start + offset.y + GRAZE_MM);
        first..first.max(grid.track_at(self.heights.end + offset.y - GRAZE_MM)) + 1
    }

    pub fn cover(&self, offset: Point, grid: &Grid, cover: &mut Cover) {
        let tracks = self.tracks(offset, grid);
        let steps = |from: f64, to: f64| {
            let step_at = |x: f64| ((x + offset.x) / grid.step).floor() as i32;
            step_at(from.min(to) + GRAZE_MM)..step_at(from.max(to) - GRAZE_MM) + 1
        };
        cover.bands.resize_with(cover.bands.len().max(tracks.len()), Band::default);
        for chain in &self.chains {
            let [low, high] = chain.ends();
            let last = grid.track_at(high.y + offset.y).min(tracks.end - 1);
            for track in grid.track_at(low.y + offset.y).max(tracks.start)..=last {
                let floor = grid.corner(track, 0).y - offset.y + GRAZE_MM;
                let ceiling = floor + grid.width - 2.0 * GRAZE_MM;
                if high.y <= floor || low.y >= ceiling {
                    continue;
                }
                let (band, entry) = (&mut cover.bands[(track - tracks.start) as usize], chain.x_at(floor));
                band.runs.push(steps(entry, chain.x_at(ceiling)));
                if low.y <= floor {
                    band.crossings.push((entry, chain.hole));
                }
            }
        }
        cover.courses.clear();
        cover.is_open.clear();
        cover.is_open.resize(self.holes, false);
        for (track, band) in tracks.zip(&mut cover.bands) {
            band.crossings.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            band.runs.extend(band.crossings.chunks_exact(2).map(|inside| steps(inside[0].0, inside[1].0)));
            band.runs.sort_unstable_by_key(|run| run.start);
            for run in band.runs.drain(..).filter(|run| !run.is_empty()) {
                match cover.courses.last_mut().filter(|(last, _)| *last == track) {
                    Some((_, course)) if run.start <= course.end => course.end = course.end.max(run.end),
                    Some((_, course)) => {
                        let bare = (f64::from(course.end) + 0.5) * grid.step - offset.x;
                        let before = &band.crossings[..band.crossings.partition_point(|(x, _)| *x < bare)];
                        if let Some(&(_, Some(hole))) = before.last() {
                            cover.is_open[hole] = true;
                        }
                        cover.courses.push((track, run));
                    }
                    None => cover.courses.push((track, run)),
                }
            }
            band.crossings.clear();
        }
    }
}

/// The edge's ends, and between them the points where it turns back in x or in y.
fn turning_points(edge: &Edge) -> Vec<Point> {
    let mut points = vec![edge.start];
    if !edge.is_line() {
        let extremes = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(x, y)| edge.extreme(Point::new(x, y)));
        points.extend(extremes.into_iter().filter(|&point| point != edge.start && point != edge.end));
        // On at most half a turn, the distance from the start grows all the way.
        points.sort_by(|a, b| a.distance(edge.start).total_cmp(&b.distance(edge.start)));
    }
    points.push(edge.end);
    points
}
