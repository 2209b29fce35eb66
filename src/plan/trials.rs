//! Plans some of an order with mixed layups on trial, and says what the tables cost with their plies.

use std::collections::BTreeMap;

use super::context::{OrderLine, PlanContext, area_of};
use super::group::plan_group;
use super::outcome::PlannedTable;
use super::pattern::cost_of;
use crate::model::layup::supersequence::shortest_containing;
use crate::{Effort, Error, NestOptions};

/// What one more ply on one table is worth, in tables. It assumes that turning the table and running over it takes
/// well under a minute, and changing the table about ten. It errs on the low side, so that a saved table usually wins.
const PLY_COST: f64 = 0.05;

/// It is not known how many trials there will be, so one of the whole order stands for this share of what remains.
const PROGRESS_PER_TRIAL: f64 = 0.25;

/// Tables for some of the order.
#[derive(Clone)]
pub(super) struct Trial {
    pub layouts: Vec<PlannedTable>,
    /// In tables, with their layouts and plies.
    pub cost: f64,
}

impl Trial {
    pub fn tables(&self) -> usize {
        self.layouts.iter().map(PlannedTable::repeat).sum()
    }
}

pub(super) struct Trials<'a> {
    /// Of the next trial.
    pub effort: Effort,
    context: PlanContext<'a>,
    /// Of the plies that each item gets, by its number.
    angles_by_item: BTreeMap<usize, Vec<f64>>,
    /// Of all items together.
    fill: f64,
    /// The share of the whole plan's progress that is left for further trials.
    progress_left: f64,
}

impl<'a> Trials<'a> {
    /// All trials together move the progress on by less than `share`.
    pub fn new(context: PlanContext<'a>, lines: &[&OrderLine<'a>], share: f64) -> Self {
        let angles_of = |line: &&OrderLine<'a>| {
            let plies = line.item.layup.iter().flat_map(|layup| layup.plies_on(&line.item.preform));
            (line.number, plies.map(|ply| ply.angle_deg).collect())
        };
        let angles_by_item = lines.iter().map(angles_of).collect();
        let trials = Self { effort: context.options.effort, context, angles_by_item, fill: 0.0, progress_left: share };
        Self { fill: trials.fill_of(lines), ..trials }
    }

    pub fn should_stop(&self) -> bool {
        self.context.control.should_stop()
    }

    /// How many whole tables the parts would cover, with their clearance.
    pub fn fill_of(&self, lines: &[&OrderLine<'_>]) -> f64 {
        area_of(lines) / self.context.site.capacity
    }

    /// Those of a table that holds these items.
    pub fn angles_for(&self, items: impl Iterator<Item = usize>) -> Vec<f64> {
        let own: Vec<&[f64]> = items.map(|item| self.angles_by_item[&item].as_slice()).collect();
        shortest_containing(&own)
    }

    /// Of one layout that is laid `repeat` times.
    pub fn cost_of_layout(&self, repeat: usize, plies: usize) -> f64 {
        cost_of(repeat, 1, self.context.options.layout_cost) + PLY_COST * repeat as f64 * plies as f64
    }

    pub fn assess(&self, layouts: Vec<PlannedTable>) -> Trial {
        let cost = |table: &PlannedTable| {
            let plies = self.angles_for(table.layout.kinds().iter().map(|kind| kind.item)).len();
            self.cost_of_layout(table.repeat, plies)
        };
        Trial { cost: layouts.iter().map(cost).sum(), layouts }
    }

    /// Any of `lines` may share a table with any other.
    pub fn plan(&mut self, lines: &[&OrderLine<'a>]) -> Result<Trial, Error> {
        let share = self.progress_left * PROGRESS_PER_TRIAL * self.fill_of(lines) / self.fill;
        let options = NestOptions { effort: self.effort, ..self.context.options.clone() };
        let layouts = plan_group(&mut PlanContext { options: &options, ..self.context }, lines, share)?;
        self.context.share_planned += share;
        self.progress_left -= share;
        Ok(self.assess(layouts))
    }
}
