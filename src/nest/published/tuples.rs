//! Parts are paired, pairs are paired, and the quadruples are nested over more than the table.

use rayon::prelude::*;

use super::criterion::{Criterion, sorted_hull};
use super::greedy::{GreedyNester, Placed};
use super::unit::Unit;
use crate::geometry::Circle;
use crate::geometry::{Bounds, Point};
use crate::nest::control::Control;
use crate::nest::lattice::slide;
use crate::nest::regions::Regions;
use crate::nest::spot::Spot;

/// For the table's position. It is found only once for each quadruple, and over a wide range.
const SHIFT_SPLITS: usize = 4000;

pub(in crate::nest) fn tuples(regions: &Regions, criterion: Criterion, control: &Control<'_>) -> Vec<Spot> {
    let single = Unit::single(regions);
    let alike = joined(regions, &single, &single, criterion);
    let mut pairs_of_pairs = vec![[alike.clone(), alike.clone()]];
    if regions.shape.may_turn {
        let mixed = joined(regions, &single, &single.turned(), criterion);
        pairs_of_pairs.extend([[alike.clone(), alike.turned()], [mixed.clone(), mixed]]);
    }
    let nest =
        |[first, second]: &[Unit; 2]| nested_on_table(regions, joined(regions, first, second, criterion), control);
    let layouts: Vec<Vec<Spot>> = pairs_of_pairs.par_iter().map(nest).collect();
    // Of equal ones, the first wins.
    layouts.into_iter().rev().max_by_key(Vec::len).unwrap_or_default()
}

/// The best union of two units, centred on its enclosing circle.
fn joined(regions: &Regions, fixed: &Unit, moving: &Unit, criterion: Criterion) -> Unit {
    const FIXED: usize = 0;
    const MOVING: usize = 1;
    let units = [fixed.clone(), moving.clone()];
    let mut nester = GreedyNester::new(regions, &units, criterion, &|placed| placed.unit == MOVING);
    nester.place(Placed { unit: FIXED, at: Point::ORIGIN });
    let Some(Placed { at, .. }) = nester.best_position() else { return fixed.clone() };
    let corners: Vec<Point> = fixed.hull.iter().copied().chain(moving.hull.iter().map(|&corner| corner + at)).collect();
    let centre = Circle::around(&corners).centre;
    Unit {
        members: fixed.members_at(-centre).chain(moving.members_at(at - centre)).collect(),
        hull: sorted_hull(&corners).into_iter().map(|corner| corner - centre).collect(),
    }
}

/// Nests the quadruple over a disc that is wider by its own radius, and moves the table about within that.
fn nested_on_table(regions: &Regions, quadruple: Unit, control: &Control<'_>) -> Vec<Spot> {
    let own_radius = Circle::around(&quadruple.hull).radius;
    let disc_radius = regions.shape.usable_radius + own_radius;
    let spots = GreedyNester::new(regions, &[quadruple], Criterion::Hull, &|placed| placed.at.length() <= disc_radius)
        .fill(Placed { unit: 0, at: Point::ORIGIN }, control);
    let room = |spot: Spot| regions.room(spot);
    let best = slide::best_shift(&spots, Bounds::of([Point::ORIGIN]).grown(own_radius), &room, SHIFT_SPLITS);
    slide::on_table(&spots, best.shift, &room)
}
