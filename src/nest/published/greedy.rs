//! One-by-one nesting of units: single parts, or rigid groups of them.

use super::criterion::{Criterion, Extent, sorted_hull};
use crate::geometry::{Bounds, Point, no_fit, polygon, simplify};
use crate::nest::control::Control;
use crate::nest::field::DistanceField;
use crate::nest::space::{Regions, Spot};

/// Positions tried along a boundary for each length of a part; corners are tried exactly.
const SAMPLES_PER_SIZE: f64 = 30.0;

/// The criteria look at a hull of no more corners than this.
const HULL_CORNERS: usize = 24;

/// Values closer than this share are a tie, which the position nearer the middle wins.
const TIE: f64 = 1e-7;

/// Parts that move as one.
#[derive(Clone)]
pub(super) struct Unit {
    pub members: Vec<Spot>,
    /// Around the members and their clearance, sorted.
    pub hull: Vec<Point>,
}

impl Unit {
    pub fn single(space: &Regions) -> Self {
        let grown = no_fit::grown(std::slice::from_ref(&space.outline.hull), space.outline.spacing / 2.0, 0.5);
        let hull = simplify::rightwards(grown.first().unwrap_or(&space.outline.hull), HULL_CORNERS);
        Self { members: vec![Spot::default()], hull: sorted_hull(&hull) }
    }

    pub fn turned(&self) -> Self {
        let members = self.members.iter().map(|member| Spot::new(-member.at, !member.turned)).collect();
        Self { members, hull: self.hull.iter().rev().map(|&corner| -corner).collect() }
    }

    pub fn at(&self, at: Point) -> impl Iterator<Item = Spot> + '_ {
        self.members.iter().map(move |member| Spot { at: member.at + at, ..*member })
    }

    fn collides(&self, other: &Self, offset: Point, space: &Regions) -> bool {
        other.at(offset).any(|moving| self.members.iter().any(|&fixed| space.collide(fixed, moving)))
    }

    /// The fit space: runs of offsets at which `other` touches this unit.
    fn contacts(&self, other: &Self, space: &Regions) -> Vec<Run> {
        let mut runs = Vec::new();
        for (fixed, moving) in
            self.members.iter().flat_map(|fixed| other.members.iter().map(move |moving| (fixed, moving)))
        {
            for ring in just_outside(space.pair([0.0; 2], [fixed.turned, moving.turned]).0, space) {
                let run: Run =
                    ring.iter().map(|&point| point.negated_if(fixed.turned) + fixed.at - moving.at).collect();
                trim(&run, &|offset| !self.collides(other, offset, space), &mut runs);
            }
        }
        runs
    }
}

/// Positions in order along a boundary, with straight legal stretches between them.
type Run = Vec<Point>;

fn just_outside(field: &DistanceField, space: &Regions) -> Vec<Run> {
    let step = f64::from(space.size) / SAMPLES_PER_SIZE;
    let sample = |ring: &Vec<Point>| {
        let along = |(from, to): (Point, Point)| {
            let steps = (from.distance(to) / step).ceil();
            (0..steps as u32).map(move |i| from.lerp(to, f64::from(i) / steps))
        };
        polygon::sides(ring).flat_map(along).chain(ring.first().copied()).collect()
    };
    no_fit::grown(&field.rings, f64::from(space.slack) / 2.0, 0.01).iter().map(sample).collect()
}

/// Adds the legal stretches of `run` to `runs`, each extended to the corner where it ends.
fn trim(run: &[Point], is_legal: &dyn Fn(Point) -> bool, runs: &mut Vec<Run>) {
    let corner = |mut legal: Point, mut illegal: Point| {
        for _ in 0..12 {
            let middle = legal.lerp(illegal, 0.5);
            *(if is_legal(middle) { &mut legal } else { &mut illegal }) = middle;
        }
        legal
    };
    let mut stretch = Vec::new();
    for (i, &point) in run.iter().enumerate() {
        if is_legal(point) {
            stretch.extend((stretch.is_empty() && i > 0).then(|| corner(point, run[i - 1])));
            stretch.push(point);
        } else if let Some(&last) = stretch.last() {
            stretch.push(corner(last, point));
            runs.push(std::mem::take(&mut stretch));
        }
    }
    runs.extend((!stretch.is_empty()).then_some(stretch));
}

/// A growing arrangement, and the positions that touch it for each kind of unit.
pub(super) struct Nester<'a> {
    space: &'a Regions,
    kinds: &'a [Unit],
    /// Whether a kind may stand at a position, other units aside.
    is_allowed: &'a dyn Fn(usize, Point) -> bool,
    /// By the kind placed, then the kind to place.
    contacts: Vec<Vec<Vec<Run>>>,
    open: Vec<Vec<Run>>,
    extent: Extent,
    pub placed: Vec<(usize, Point)>,
}

impl<'a> Nester<'a> {
    pub fn new(
        space: &'a Regions,
        kinds: &'a [Unit],
        criterion: Criterion,
        is_allowed: &'a dyn Fn(usize, Point) -> bool,
    ) -> Self {
        let contacts =
            kinds.iter().map(|fixed| kinds.iter().map(|moving| fixed.contacts(moving, space)).collect()).collect();
        Self {
            space,
            kinds,
            is_allowed,
            contacts,
            open: vec![Vec::new(); kinds.len()],
            extent: Extent::new(criterion),
            placed: Vec::new(),
        }
    }

    /// Takes the new unit's no-fit space out of the open positions, and adds its fit space to them.
    pub fn place(&mut self, kind: usize, at: Point) {
        let (space, kinds) = (self.space, self.kinds);
        let reach =
            2.0 * kinds.iter().flat_map(|unit| &unit.hull).map(|corner| corner.length()).fold(0.0, f64::max) + 1.0;
        let blocks = |(kind, at): (usize, Point), moving: usize, to: Point| {
            (to - at).dot(to - at) < reach * reach && kinds[kind].collides(&kinds[moving], to - at, space)
        };
        let near: Vec<(usize, Point)> =
            self.placed.iter().rev().copied().filter(|(_, other)| other.distance(at) < 2.0 * reach).collect();
        for (moving, open) in self.open.iter_mut().enumerate() {
            for run in std::mem::take(open) {
                if Bounds::of(run.iter().copied()).grown(reach).contains(at) {
                    trim(&run, &|to| !blocks((kind, at), moving, to), open);
                } else {
                    open.push(run);
                }
            }
            for run in &self.contacts[kind][moving] {
                let run: Run = run.iter().map(|&offset| at + offset).collect();
                trim(
                    &run,
                    &|to| (self.is_allowed)(moving, to) && !near.iter().any(|&other| blocks(other, moving, to)),
                    open,
                );
            }
        }
        self.extent.add(&kinds[kind].hull, at);
        self.placed.push((kind, at));
    }

    /// The open position that the criterion likes best.
    pub fn best(&mut self) -> Option<(usize, Point)> {
        let middle = self.extent.circle.centre;
        let mut best: Option<(f64, usize, Point)> = None;
        // Between its ends a long run only repeats its neighbours' samples.
        let stride = 1 + self.open.iter().flatten().map(Vec::len).sum::<usize>() * self.placed.len() / 100_000;
        for (kind, runs) in self.open.iter().enumerate() {
            for &at in runs.iter().flat_map(|run| run.iter().step_by(stride).chain(run.last())) {
                let to_beat = best.map_or(f64::MAX, |best| best.0 * (1.0 + TIE));
                let value = self.extent.with(&self.kinds[kind].hull, at, to_beat);
                if best.is_none_or(|best| {
                    value < best.0 * (1.0 - TIE) || (value <= to_beat && at.distance(middle) < best.2.distance(middle))
                }) {
                    best = Some((value, kind, at));
                }
            }
        }
        best.map(|(_, kind, at)| (kind, at))
    }

    /// Places the first kind in the middle, then units until none fits.
    pub fn fill(mut self, control: &Control<'_>) -> Vec<Spot> {
        self.place(0, Point::ORIGIN);
        while let Some((kind, at)) = self.best().filter(|_| !control.should_stop()) {
            self.place(kind, at);
        }
        self.placed.iter().flat_map(|&(kind, at)| self.kinds[kind].at(at)).collect()
    }
}

pub(in crate::nest) fn greedy(space: &Regions, criterion: Criterion, control: &Control<'_>) -> Vec<Spot> {
    let single = Unit::single(space);
    let kinds = if space.outline.may_turn { vec![single.clone(), single.turned()] } else { vec![single] };
    Nester::new(space, &kinds, criterion, &|kind, at| space.room(Spot::new(at, kind == 1)) >= 0.0).fill(control)
}
