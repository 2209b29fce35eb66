//! The plies of a table, and which kinds of part take part in each.

use crate::model::layup::PartPly;
use crate::model::layup::supersequence::{positions_in, shortest_containing};
use crate::{Error, Layout, Layup, Zone};

/// A kind of part that gets tape in a ply.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlyMember {
    /// Which of [`Layout::kinds`] it is.
    pub kind: usize,
    /// The name of the zone that is covered; `None` for the whole part.
    pub zone: Option<String>,
}

impl PlyMember {
    pub(crate) fn zone_in<'l>(&self, layout: &'l Layout) -> Option<&'l Zone> {
        layout.kinds()[self.kind].preform.zone(self.zone.as_deref()?)
    }

    /// Of what is covered of one part.
    pub(crate) fn area_mm2(&self, layout: &Layout) -> f64 {
        self.zone_in(layout).map_or(layout.kinds()[self.kind].preform.area_mm2(), Zone::area_mm2)
    }
}

/// What is to be laid in one ply of the table.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct PlyTask {
    pub angle_deg: f64,
    /// In the order of their kinds. There is at least one.
    pub members: Vec<PlyMember>,
}

pub(super) struct Stack {
    /// That of all parts or, where they differ, the table's angles.
    pub layup: Layup,
    /// Each once, in the order in which they first appear.
    pub distinct: Vec<PlyTask>,
    /// Which of those each ply is, from the table upwards.
    pub order: Vec<usize>,
}

impl Stack {
    /// `layups` has one for each kind. A ply that no part takes part in is left out, since it would only take time.
    pub fn new(layout: &Layout, layups: &[Layup]) -> Result<Self, Error> {
        let mut plies_by_kind: Vec<Vec<PartPly<'_>>> = Vec::new();
        for (kind, layup) in layout.kinds().iter().zip(layups) {
            layup.require_ply_on(&kind.preform)?;
            plies_by_kind.push(layup.plies_on(&kind.preform));
        }
        let is_one_layup = layups.iter().all(|layup| *layup == layups[0]);
        let layup = if is_one_layup { layups[0].clone() } else { merge(&mut plies_by_kind) };

        let without_members = |&angle_deg: &f64| PlyTask { angle_deg, members: Vec::new() };
        let mut tasks: Vec<PlyTask> = layup.angles_deg().iter().map(without_members).collect();
        for (kind, plies) in plies_by_kind.iter().enumerate() {
            for ply in plies {
                tasks[ply.position].members.push(PlyMember { kind, zone: ply.zone.map(|zone| zone.name().into()) });
            }
        }
        let mut stack = Self { layup, distinct: Vec::new(), order: Vec::new() };
        for task in tasks.into_iter().filter(|task| !task.members.is_empty()) {
            let known = stack.distinct.iter().position(|known| *known == task);
            stack.order.push(known.unwrap_or(stack.distinct.len()));
            if known.is_none() {
                stack.distinct.push(task);
            }
        }
        Ok(stack)
    }

    /// The positions in `distinct`, gathered by their angle.
    pub fn distinct_by_angle(&self) -> Vec<Vec<usize>> {
        let mut by_angle: Vec<Vec<usize>> = Vec::new();
        for (index, task) in self.distinct.iter().enumerate() {
            match by_angle.iter_mut().find(|known| self.distinct[known[0]].angle_deg == task.angle_deg) {
                Some(known) => known.push(index),
                None => by_angle.push(vec![index]),
            }
        }
        by_angle
    }

    /// How many plies are like the one at this position in `distinct`.
    pub fn times_laid(&self, distinct: usize) -> usize {
        self.order.iter().filter(|&&used| used == distinct).count()
    }
}

/// A shortest layup that contains each kind's angles. The position of each ply becomes its position in that.
fn merge(plies_by_kind: &mut [Vec<PartPly<'_>>]) -> Layup {
    let angles_of = |plies: &Vec<PartPly<'_>>| plies.iter().map(|ply| ply.angle_deg).collect();
    let angles_by_kind: Vec<Vec<f64>> = plies_by_kind.iter().map(angles_of).collect();
    let table = shortest_containing(&angles_by_kind.iter().map(Vec::as_slice).collect::<Vec<&[f64]>>());
    for (plies, angles) in plies_by_kind.iter_mut().zip(&angles_by_kind) {
        for (ply, position) in plies.iter_mut().zip(positions_in(&table, angles).into_iter().flatten()) {
            ply.position = position;
        }
    }
    Layup::of_angles(table)
}
