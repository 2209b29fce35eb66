//! Parts are paired, pairs are paired, and the quadruples are nested over more than the table.

use rayon::prelude::*;

use super::criterion::{Criterion, sorted_hull};
use super::greedy::{Nester, Unit};
use crate::geometry::enclosing::Circle;
use crate::geometry::{Bounds, Point};
use crate::nest::control::Control;
use crate::nest::lattice::slide;
use crate::nest::space::{Regions, Spot};

pub(in crate::nest) fn tuples(space: &Regions, criterion: Criterion, control: &Control<'_>) -> Vec<Spot> {
    let single = Unit::single(space);
    let alike = joined(space, &single, &single, criterion);
    let mut halves = vec![[alike.clone(), alike.clone()]];
    if space.outline.may_turn {
        let mixed = joined(space, &single, &single.turned(), criterion);
        halves.extend([[alike.clone(), alike.turned()], [mixed.clone(), mixed]]);
    }
    let nest = |[first, second]: &[Unit; 2]| on_table(space, joined(space, first, second, criterion), control);
    halves.par_iter().map(nest).collect::<Vec<Vec<Spot>>>().into_iter().rev().max_by_key(Vec::len).unwrap_or_default()
}

/// The best union of two units, centred on its enclosing circle.
fn joined(space: &Regions, fixed: &Unit, moving: &Unit, criterion: Criterion) -> Unit {
    let kinds = [fixed.clone(), moving.clone()];
    let mut nester = Nester::new(space, &kinds, criterion, &|kind, _| kind == 1);
    nester.place(0, Point::ORIGIN);
    let Some((_, at)) = nester.best() else { return fixed.clone() };
    let corners: Vec<Point> = fixed.hull.iter().copied().chain(moving.hull.iter().map(|&corner| corner + at)).collect();
    let centre = Circle::around(&corners).centre;
    let hull = sorted_hull(&corners).into_iter().map(|corner| corner - centre).collect();
    Unit { members: fixed.at(-centre).chain(moving.at(at - centre)).collect(), hull }
}

/// Nests the quadruple over a disc wider by its own radius, and moves the table about within that.
fn on_table(space: &Regions, quadruple: Unit, control: &Control<'_>) -> Vec<Spot> {
    let radius = Circle::around(&quadruple.hull).radius;
    let plane = space.outline.usable_radius + radius;
    let spots = Nester::new(space, &[quadruple], Criterion::Hull, &|_, at| at.length() <= plane).fill(control);
    let room = |spot: Spot| space.room(spot);
    slide::clipped(&spots, slide::best_shift(&spots, Bounds::of([Point::ORIGIN]).grown(radius), &room, 4000).0, &room)
}
