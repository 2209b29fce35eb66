//! How much of each cell lies in a zone.
//!
//! By Green's theorem, the area within a cell is the integral of x dy around the zone, where x counts from the cell's
//! start and is held to its length, and dy counts only within its track. So each side is cut at the tracks, and each
//! stretch adds to the cells that it passes and to all those after them. Fonts are shaded in the same way.

use std::ops::Range;

use super::grid::Grid;
use super::silhouette::CoveredCourse;
use crate::Zone;
use crate::geometry::{Bounds, Contour, Point};

/// A cell with exactly the asked share is laid, whatever rounding does to it.
const ROUNDING: f64 = 1e-7;

/// A stretch that is no wider, in steps, is upright.
const UPRIGHT: f64 = 1e-9;

/// A zone's sides, turned so that the fibre runs along x, but not moved. Their x is in steps, and their y in tracks.
pub(super) struct ZoneSides(Vec<[Point; 2]>);

/// What lies of one side within one track. Consecutive sides within one cell are merged into one stretch.
struct Stretch {
    track: i32,
    left: f64,
    right: f64,
    rise: f64,
    /// Merged sides count as one upright line at their cell's start. This is the signed area between that line and
    /// the real sides, which corrects for it. It is 0 for a single side.
    area_aside: f64,
}

impl ZoneSides {
    pub fn new(zone: &Zone, fibre: Point, grid: &Grid) -> Self {
        let sides = zone.contours().iter().flat_map(Contour::edges);
        Self(sides.map(|side| [side.start, side.end].map(|point| in_cells(point.unrotated(fibre), grid))).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// What is left of `courses` without the cells that have less than `least_share` in the zone, moved by `offset`.
    /// The courses must be sorted.
    pub fn trim(&self, courses: &[CoveredCourse], offset: Point, grid: &Grid, least_share: f64) -> Vec<CoveredCourse> {
        let stretches = self.stretches(offset, grid);
        let mut kept: Vec<CoveredCourse> = Vec::new();
        for courses in courses.chunk_by(|a, b| a.track == b.track) {
            let track = courses[0].track;
            let span = courses[0].steps.start..courses[courses.len() - 1].steps.end;
            let first = stretches.partition_point(|stretch| stretch.track < track);
            let shares = shares(stretches[first..].iter().take_while(|stretch| stretch.track == track), &span);
            let is_covered = |step: &i32| shares[(step - span.start) as usize] >= least_share - ROUNDING;
            for step in courses.iter().flat_map(|course| course.steps.clone()).filter(is_covered) {
                match kept.last_mut() {
                    Some(last) if (last.track, last.steps.end) == (track, step) => last.steps.end += 1,
                    _ => kept.push(CoveredCourse { track, steps: step..step + 1 }),
                }
            }
        }
        kept
    }

    /// By track. An arc has hundreds of short sides, so it saves most of the work to add up those within one cell.
    fn stretches(&self, offset: Point, grid: &Grid) -> Vec<Stretch> {
        let shift = in_cells(offset + Point::new(0.0, grid.reach()), grid);
        let mut stretches = Vec::new();
        let mut sides = self.0.iter().map(|side| side.map(|point| point + shift)).peekable();
        while let Some([start, end]) = sides.next() {
            cut_at_tracks(start, end, &mut stretches);
            let corner = Point::new(end.x.floor(), end.y.floor());
            let cell = Bounds { min: corner, max: corner + Point::new(1.0, 1.0) };
            let mut merged =
                Stretch { track: corner.y as i32, left: corner.x, right: corner.x, rise: 0.0, area_aside: 0.0 };
            while let Some([start, end]) = sides.next_if(|&[start, end]| cell.contains(start) && cell.contains(end)) {
                merged.rise += end.y - start.y;
                merged.area_aside += (end.y - start.y) * ((start.x + end.x) / 2.0 - corner.x);
            }
            if merged.rise != 0.0 || merged.area_aside != 0.0 {
                stretches.push(merged);
            }
        }
        stretches.sort_by_key(|stretch| stretch.track);
        stretches
    }
}

fn in_cells(point: Point, grid: &Grid) -> Point {
    Point::new(point.x / grid.step, point.y / grid.track_width)
}

fn cut_at_tracks(start: Point, end: Point, stretches: &mut Vec<Stretch>) {
    let rise = end.y - start.y;
    if rise == 0.0 {
        return;
    }
    let x_at = |y: f64| start.x + (end.x - start.x) * ((y - start.y) / rise).clamp(0.0, 1.0);
    for track in start.y.min(end.y).floor() as i32..start.y.max(end.y).ceil() as i32 {
        let [from, to] = [start.y, end.y].map(|y| y.clamp(f64::from(track), f64::from(track + 1)));
        let [one, other] = [from, to].map(x_at);
        stretches.push(Stretch {
            track,
            left: one.min(other),
            right: one.max(other),
            rise: to - from,
            area_aside: 0.0,
        });
    }
}

/// The share of each of `steps` that the stretches of one track enclose.
fn shares<'a>(stretches: impl Iterator<Item = &'a Stretch>, steps: &Range<i32>) -> Vec<f64> {
    let mut shares = vec![0.0; steps.len()];
    // What each cell, and all those after it, get from the stretches that end before it.
    let mut onwards = vec![0.0; steps.len() + 1];
    for stretch in stretches {
        let [first, beyond] =
            [stretch.left.floor(), stretch.right.floor() + 1.0].map(|step| (step as i32).clamp(steps.start, steps.end));
        // The zone is on the left of its sides, so one that falls is where it begins.
        for step in first..beyond {
            shares[(step - steps.start) as usize] -= stretch.rise * stretch.share_after_it(step) - stretch.area_aside;
        }
        onwards[(beyond - steps.start) as usize] -= stretch.rise;
    }
    let mut from_earlier = 0.0;
    for (share, change) in shares.iter_mut().zip(onwards) {
        from_earlier += change;
        *share += from_earlier;
    }
    shares
}

impl Stretch {
    /// How much of the cell's length lies to the right of the stretch, on average.
    fn share_after_it(&self, step: i32) -> f64 {
        let [left, right] = [self.left, self.right].map(|x| x - f64::from(step));
        if right - left < UPRIGHT {
            return 1.0 - left.clamp(0.0, 1.0);
        }
        let integral_before = |x: f64| x.clamp(0.0, 1.0).powi(2) / 2.0 + (x - 1.0).max(0.0);
        1.0 - (integral_before(right) - integral_before(left)) / (right - left)
    }
}
