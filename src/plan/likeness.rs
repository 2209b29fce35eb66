//! Chooses which rests of different layups share tables.
//!
//! The rests are put in a chain, each beside the one whose layup is most like its own. The chain is then cut into
//! stretches, which are planned apart from each other. The cheapest cuts are a shortest path, in which a stretch has an
//! estimated cost until it has been planned.

use std::collections::BTreeMap;
use std::ops::Range;

use super::context::OrderLine;
use super::outcome::PlannedTable;
use super::trials::{Trial, Trials};
use crate::model::layup::supersequence::shortest_containing;
use crate::{Error, Layup};

/// Parts are expected to cover this share of a table with their clearance, until a plan shows otherwise.
pub(super) const LIKELY_FILL: f64 = 0.8;

/// How often the chain is cut. Each time a table is expected to hold this share of what it did before, so that a
/// stretch which has overflowed is not followed by one that is just as tight.
const MOST_ROUNDS: usize = 3;
const FILL_OF_NEXT_ROUND: f64 = 0.93;

/// Parts of one layup that do not fill a table.
pub(super) struct Rest<'a> {
    lines: Vec<OrderLine<'a>>,
    /// Those of a table that holds it alone.
    pub angles: Vec<f64>,
    fill: f64,
    /// That table, if it is known already.
    alone: Option<Trial>,
}

impl<'a> Rest<'a> {
    pub fn of_lines(lines: &[&OrderLine<'a>], trials: &Trials<'a>) -> Self {
        Self {
            lines: lines.iter().copied().cloned().collect(),
            angles: trials.angles_for(lines.iter().map(|line| line.number)),
            fill: trials.fill_of(lines),
            alone: None,
        }
    }

    /// The parts on `table`, which are some of `lines`.
    pub fn of_table(table: PlannedTable, lines: &[&OrderLine<'a>], trials: &Trials<'a>) -> Self {
        let on_table = lines_on(&table, lines);
        let rest = Self::of_lines(&on_table.iter().collect::<Vec<&OrderLine<'a>>>(), trials);
        Self { alone: Some(trials.assess(vec![table])), ..rest }
    }
}

/// Those of `lines` that lie on `table`, each with its count there.
fn lines_on<'a>(table: &PlannedTable, lines: &[&OrderLine<'a>]) -> Vec<OrderLine<'a>> {
    let mut on_table = Vec::new();
    for (kind, quantity) in table.layout.kinds().iter().zip(table.layout.counts()) {
        let line = lines.iter().find(|line| line.number == kind.item);
        on_table.extend(line.map(|&line| OrderLine { quantity, ..line.clone() }));
    }
    on_table
}

pub(super) struct Chain<'a> {
    rests: Vec<Rest<'a>>,
    /// By the stretch's first rest, and the first beyond it.
    planned: BTreeMap<(usize, usize), Trial>,
}

impl<'a> Chain<'a> {
    /// There must be a rest.
    pub fn new(mut left: Vec<Rest<'a>>) -> Self {
        let mut rests = vec![left.remove(0)];
        while let Some(last) = rests.last()
            && let Some(next) = (0..left.len()).min_by_key(|&other| plies_not_shared(&last.angles, &left[other].angles))
        {
            rests.push(left.remove(next));
        }
        let alone = |(index, rest): (usize, &mut Rest<'a>)| Some(((index, index + 1), rest.alone.take()?));
        let planned = rests.iter_mut().enumerate().filter_map(alone).collect();
        Self { rests, planned }
    }

    pub fn len(&self) -> usize {
        self.rests.len()
    }

    pub fn cheapest_tables(&mut self, trials: &mut Trials<'a>) -> Result<Vec<PlannedTable>, Error> {
        // All together come first, so that there is a plan whenever the time is up.
        let together = self.plan(0..self.len(), trials)?.clone();
        if together.tables() == 1 {
            return Ok(together.layouts);
        }
        let plies = self.plies_of_stretches(trials);
        let mut full = self.fill_of_full_table(&together, trials);
        for _ in 0..MOST_ROUNDS {
            let estimate = |stretch: &Range<usize>| {
                let plies = *plies[stretch.start].get(stretch.len() - 1)?;
                Some((self.fill_of(stretch) / full).ceil() * trials.cost_of_layout(1, plies))
            };
            for stretch in self.cheapest_stretches(estimate) {
                if !trials.should_stop() {
                    self.plan(stretch, trials)?;
                }
            }
            full *= FILL_OF_NEXT_ROUND;
        }
        let stretches = self.cheapest_stretches(|_| None);
        Ok(stretches.iter().flat_map(|stretch| self.planned[&(stretch.start, stretch.end)].layouts.clone()).collect())
    }

    pub fn tables_apart(&mut self, trials: &mut Trials<'a>) -> Result<Vec<PlannedTable>, Error> {
        let mut layouts = Vec::new();
        for rest in 0..self.len() {
            layouts.extend_from_slice(&self.plan(rest..rest + 1, trials)?.layouts);
        }
        Ok(layouts)
    }

    fn lines_of(&self, stretch: Range<usize>) -> Vec<&OrderLine<'a>> {
        let mut lines: Vec<&OrderLine<'a>> = self.rests[stretch].iter().flat_map(|rest| &rest.lines).collect();
        lines.sort_by_key(|line| line.number);
        lines
    }

    fn fill_of(&self, stretch: &Range<usize>) -> f64 {
        self.rests[stretch.clone()].iter().map(|rest| rest.fill).sum()
    }

    /// Plans a stretch, unless that has been done.
    fn plan(&mut self, stretch: Range<usize>, trials: &mut Trials<'a>) -> Result<&Trial, Error> {
        let key = (stretch.start, stretch.end);
        if !self.planned.contains_key(&key) {
            let trial = trials.plan(&self.lines_of(stretch))?;
            self.planned.insert(key, trial);
        }
        Ok(&self.planned[&key])
    }

    /// The fullest table of `together` can be done, and a table less could not.
    fn fill_of_full_table(&self, together: &Trial, trials: &Trials<'a>) -> f64 {
        let lines = self.lines_of(0..self.len());
        let fill =
            |table: &PlannedTable| trials.fill_of(&lines_on(table, &lines).iter().collect::<Vec<&OrderLine<'a>>>());
        let reached = together.layouts.iter().map(fill).fold(0.0, f64::max);
        let out_of_reach = trials.fill_of(&lines) / (together.tables() - 1) as f64;
        LIKELY_FILL.min(out_of_reach).max(reached)
    }

    /// About how many plies a table of each stretch has, by its first rest and then by its further ones. A stretch is
    /// left out if it has more plies than any layup may have.
    fn plies_of_stretches(&self, trials: &Trials<'a>) -> Vec<Vec<usize>> {
        let from = |first: usize| {
            let merged = self.rests[first..].iter().scan(Vec::new(), |angles, rest| {
                *angles = shortest_containing(&[angles, &rest.angles]);
                Some(angles.len())
            });
            merged.take_while(|&plies| plies <= Layup::MOST_PLIES && !trials.should_stop()).collect()
        };
        (0..self.len()).map(from).collect()
    }

    /// A stretch that is not planned yet costs its `estimate`, and is not taken if it has none.
    fn cheapest_stretches(&self, estimate: impl Fn(&Range<usize>) -> Option<f64>) -> Vec<Range<usize>> {
        // For the rests before each position: their least cost, and where their last stretch then starts.
        let mut least_cost = vec![f64::INFINITY; self.len() + 1];
        let mut last_start = vec![0; self.len() + 1];
        least_cost[0] = 0.0;
        for end in 1..=self.len() {
            for start in 0..end {
                let known = self.planned.get(&(start, end)).map(|trial| trial.cost);
                let Some(cost) = known.or_else(|| estimate(&(start..end))) else { continue };
                if least_cost[start] + cost < least_cost[end] {
                    least_cost[end] = least_cost[start] + cost;
                    last_start[end] = start;
                }
            }
        }
        let mut stretches = Vec::new();
        let mut end = self.len();
        while end > 0 {
            stretches.insert(0, last_start[end]..end);
            end = last_start[end];
        }
        stretches
    }
}

/// On a table of both, the plies that only one of them takes part in.
fn plies_not_shared(one: &[f64], other: &[f64]) -> usize {
    2 * shortest_containing(&[one, other]).len() - one.len() - other.len()
}
