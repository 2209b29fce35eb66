//! Chooses at which end, or ends, each short course of a track grows.
//!
//! From left to right, each first moves as far left as the other parts allow. That leaves the most room for those after
//! it, so no tape lands on another part unless it must. From right to left, each then takes its best place between its
//! neighbours.

use std::ops::Range;

use super::limits::require_few_comparisons;
use super::rules::Rules;
use super::runs::{CellRun, join_closer_than, join_touching};
use crate::Error;

/// A course that grows by more steps than this tries only so many places, evenly spread.
const MOST_PLACES: usize = 256;

pub(super) struct Track<'a> {
    pub rules: &'a Rules,
    /// The material of all parts, whether they get tape in this ply or not.
    pub footprint: &'a [CellRun],
    pub on_table: Range<i32>,
}

/// What lies near one short course. Each list is sorted, and its runs do not overlap.
#[derive(Default)]
struct Neighbours {
    /// The other courses of its part.
    own: Vec<CellRun>,
    /// The tape and the material of other parts.
    others: Vec<CellRun>,
    /// The same, with the spacing at both ends.
    near_others: Vec<CellRun>,
}

/// What speaks against one place for a course, in cells. The fields compare in this order.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Drawbacks {
    on_other_parts: i32,
    past_table_edge: i32,
    added: i32,
    near_other_parts: i32,
    off_centre: i32,
}

/// What a course seeks among the places that keep off other parts.
#[derive(Clone, Copy)]
enum Aim {
    Leftmost,
    FewestDrawbacks,
}

/// A course that is too short.
struct ShortCourse {
    /// Among the track's courses.
    index: usize,
    /// The steps that it must cover, wherever it grows.
    needed: Range<i32>,
}

impl Track<'_> {
    /// `courses` are sorted, and may overlap afterwards. `comparisons` counts the work on the whole table.
    pub fn lengthen(&self, courses: &mut [CellRun], comparisons: &mut usize) -> Result<(), Error> {
        let length = self.rules.shortest_course;
        let too_short = courses.iter().enumerate().filter(|(_, course)| course.end - course.start < length);
        let short: Vec<ShortCourse> =
            too_short.map(|(index, run)| ShortCourse { index, needed: run.steps() }).collect();
        let first_pass = short.iter().map(|course| (course, Aim::Leftmost));
        let second_pass = short.iter().rev().map(|course| (course, Aim::FewestDrawbacks));
        let mut neighbours = Neighbours::default();
        for (ShortCourse { index, needed }, aim) in first_pass.chain(second_pass) {
            self.find_neighbours(courses, *index, needed, &mut neighbours);
            *comparisons +=
                courses.len() + self.starts(needed).count() * (neighbours.own.len() + neighbours.others.len());
            require_few_comparisons(*comparisons)?;
            let start = self.best_start(needed, &neighbours, aim);
            courses[*index] = CellRun { start, end: start + length, ..courses[*index] };
        }
        Ok(())
    }

    fn best_start(&self, needed: &Range<i32>, neighbours: &Neighbours, aim: Aim) -> i32 {
        let drawbacks = |&start: &i32| self.drawbacks(start..start + self.rules.shortest_course, needed, neighbours);
        // Of equals, both take the first.
        let best = match aim {
            Aim::Leftmost => self.starts(needed).min_by_key(|start| drawbacks(start).on_other_parts),
            Aim::FewestDrawbacks => self.starts(needed).min_by_key(drawbacks),
        };
        best.unwrap_or(needed.start)
    }

    /// Where a course that covers `needed` may start, from the left.
    fn starts(&self, needed: &Range<i32>) -> impl Iterator<Item = i32> {
        let leftwards = needed.end - self.rules.shortest_course..needed.start;
        let stride = leftwards.len().div_ceil(MOST_PLACES);
        leftwards.step_by(stride).chain([needed.start])
    }

    fn find_neighbours(&self, courses: &[CellRun], index: usize, needed: &Range<i32>, found: &mut Neighbours) {
        let Rules { shortest_course, shortest_gap, spacing, .. } = *self.rules;
        let reach = shortest_course + shortest_gap + spacing;
        let is_near = |run: &&CellRun| run.end > needed.end - reach && run.start < needed.start + reach;
        let part = courses[index].part;
        let other_courses = courses[..index].iter().chain(&courses[index + 1..]).filter(is_near);

        found.own.clear();
        found.own.extend(other_courses.clone().filter(|run| run.part == part));
        join_closer_than(shortest_gap, &mut found.own);

        // It does not matter whose they are, so they all count as one part's.
        let others = other_courses.chain(self.footprint.iter().filter(is_near)).filter(|run| run.part != part);
        found.others.clear();
        found.others.extend(others.map(|&run| CellRun { part: 0, ..run }));
        join_touching(&mut found.others);

        let with_spacing = |&run: &CellRun| CellRun { start: run.start - spacing, end: run.end + spacing, ..run };
        found.near_others.clear();
        found.near_others.extend(found.others.iter().map(with_spacing));
        join_touching(&mut found.near_others);
    }

    fn drawbacks(&self, place: Range<i32>, needed: &Range<i32>, neighbours: &Neighbours) -> Drawbacks {
        let off_centre = ((needed.start - place.start) - (place.end - needed.end)).abs();
        let mut drawbacks = Drawbacks { off_centre, ..Drawbacks::default() };
        let mut count = |new: Range<i32>| {
            let cells_on = |runs: &[CellRun]| runs.iter().map(|run| overlap(&new, &run.steps())).sum::<i32>();
            let cells = new.len() as i32;
            drawbacks.on_other_parts += cells_on(&neighbours.others);
            drawbacks.past_table_edge += cells - overlap(&new, &self.on_table);
            drawbacks.added += cells;
            drawbacks.near_other_parts += cells_on(&neighbours.near_others);
        };
        // Only the cells count that the part's other courses do not lay anyway.
        let laid = self.with_short_gaps(place, &neighbours.own);
        let mut from = laid.start;
        for own in neighbours.own.iter().filter(|own| own.end > laid.start && own.start < laid.end) {
            count(from..own.start);
            from = own.end;
        }
        count(from..laid.end);
        drawbacks
    }

    /// `place`, with the gaps to the part's `own` courses that would be too short.
    fn with_short_gaps(&self, place: Range<i32>, own: &[CellRun]) -> Range<i32> {
        let too_short = 0..self.rules.shortest_gap;
        let before = own.iter().find(|run| too_short.contains(&(place.start - run.end)));
        let after = own.iter().find(|run| too_short.contains(&(run.start - place.end)));
        before.map_or(place.start, |run| run.end)..after.map_or(place.end, |run| run.start)
    }
}

fn overlap(one: &Range<i32>, other: &Range<i32>) -> i32 {
    (one.end.min(other.end) - one.start.max(other.start)).max(0)
}
