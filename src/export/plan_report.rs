//! What is reported of a plan.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::outputs::Outputs;
use super::report::stopped_early;
use crate::model::Remedy;
use crate::plan::MOST_KINDS_MIXED;
use crate::price::MachineTime;
use crate::tape::TapeTotals;
use crate::{Drawing, Field, Notice, NoticeKind, PartInfo, Plan, TapePlan, TapeUse};

/// Where an item comes from.
#[derive(Clone, Debug)]
pub(crate) struct ItemOrigin<'a> {
    /// Of the drawing's file.
    pub name: &'a str,
    pub drawing: &'a Drawing,
    pub part_number: usize,
    pub is_mirrored: bool,
    pub fields: &'a [Field],
}

impl ItemOrigin<'_> {
    pub fn info(&self) -> Option<&PartInfo> {
        self.drawing.info_of(self.part_number)
    }

    pub fn notices(&self) -> impl Iterator<Item = &Notice> {
        self.drawing.notices_about(self.part_number)
    }
}

/// A plan with its provenance, to be rendered as JSON, and table by table as JSON and as the SVG report.
/// Tables are counted from 0, as in [`Plan::layouts`].
#[derive(Clone, Debug)]
pub struct PlanReport<'a> {
    pub(super) input: &'a str,
    pub(super) plan: &'a Plan,
    /// By item.
    pub(super) origins: BTreeMap<usize, ItemOrigin<'a>>,
    own_notices: &'a [Notice],
    /// By table.
    pub(super) tapes: BTreeMap<usize, &'a TapeTotals>,
    /// By table. Only the picture of the tape needs the courses.
    pub(super) tape_plans: BTreeMap<usize, &'a TapePlan>,
    /// By table.
    machine_times: Vec<Option<MachineTime>>,
    pub(super) order_machine_time: Option<MachineTime>,
    /// By table, or for the whole plan.
    pub(super) outputs: BTreeMap<Option<usize>, Outputs>,
}

impl<'a> PlanReport<'a> {
    /// `input` names the order, or the drawing of a kit.
    pub fn new(input: &'a str, plan: &'a Plan) -> Self {
        Self {
            input,
            plan,
            origins: BTreeMap::new(),
            own_notices: &[],
            tapes: BTreeMap::new(),
            tape_plans: BTreeMap::new(),
            machine_times: Vec::new(),
            order_machine_time: None,
            outputs: BTreeMap::new(),
        }
    }

    /// Says that `item` is the part of this number in `drawing`, which was read from the file `name`.
    #[must_use]
    pub fn with_origin(
        self,
        item: usize,
        name: &'a str,
        drawing: &'a Drawing,
        part_number: usize,
        is_mirrored: bool,
    ) -> Self {
        self.with_item_origin(item, ItemOrigin { name, drawing, part_number, is_mirrored, fields: &[] })
    }

    pub(crate) fn with_item_origin(mut self, item: usize, origin: ItemOrigin<'a>) -> Self {
        self.origins.insert(item, origin);
        self
    }

    /// Adds the notices of the order itself.
    #[must_use]
    pub fn with_notices(self, own_notices: &'a [Notice]) -> Self {
        Self { own_notices, ..self }
    }

    /// Adds the tape plan of one table. It is ignored if the plan has no such table.
    #[must_use]
    pub fn with_tape(mut self, table: usize, tape: &'a TapePlan) -> Self {
        self.tape_plans.insert(table, tape);
        self.with_tape_totals(table, &tape.totals)
    }

    pub(crate) fn with_tape_totals(mut self, table: usize, totals: &'a TapeTotals) -> Self {
        if table < self.plan.layouts().len() {
            self.tapes.insert(table, totals);
        }
        self
    }

    pub(crate) fn with_machine_times(self, by_table: Vec<Option<MachineTime>>, of_order: Option<MachineTime>) -> Self {
        Self { machine_times: by_table, order_machine_time: of_order, ..self }
    }

    pub(super) fn machine_time_of(&self, table: usize) -> Option<MachineTime> {
        *self.machine_times.get(table)?
    }

    /// The tape for all tables that have a tape plan, each as often as it is laid.
    pub fn tape_use(&self) -> Option<TapeUse> {
        TapeUse::sum(self.tapes.iter().map(|(&table, totals)| (totals.usage, self.plan.layouts()[table].repeat())))
    }

    /// Lists a file under `key` in the `outputs` of one table, or with `None` of the plan.
    #[must_use]
    pub fn with_output(mut self, table: Option<usize>, key: &str, path: &Path) -> Self {
        self.outputs.entry(table).or_default().insert(key, path);
        self
    }

    /// Those of the order and of each item's drawing, once; one if the search was cut short; and those of the tape.
    pub fn notices(&self) -> Vec<Notice> {
        let mut notices = self.notices_of(0..self.plan.items().len());
        if self.plan.is_batched {
            let cause = format!(
                "over {MOST_KINDS_MIXED} kinds may share a table, so they were planned in batches, \
                 each of which may leave a table part-filled"
            );
            notices.push(Notice::note(NoticeKind::Batched, cause));
        }
        for (table, totals) in &self.tapes {
            for notice in &totals.notices {
                // A note that stands on every table would bury the rest.
                let is_first_of_its_kind = notices.iter().all(|known| known.kind != notice.kind);
                if notice.is_doubt() || is_first_of_its_kind {
                    notices.push(notice.about(&format!("table {}", table + 1)));
                }
            }
        }
        notices.extend(self.missing_layups());
        notices
    }

    /// Those that bear on one table, which the plan must have.
    pub(super) fn notices_on(&self, table: usize) -> Vec<Notice> {
        let kinds = self.plan.layouts()[table].layout().kinds();
        let mut notices = self.notices_of(kinds.iter().map(|kind| kind.item));
        if let Some(totals) = self.tapes.get(&table) {
            notices.extend_from_slice(&totals.notices);
        }
        notices.extend(self.missing_layups());
        notices
    }

    /// A note if some tables have tape and others none.
    pub(super) fn missing_layups(&self) -> Option<Notice> {
        if self.tapes.is_empty() {
            return None;
        }
        let bare = (0..self.plan.layouts().len()).find(|table| !self.tapes.contains_key(table))?;
        let cause = format!("the order's tape leaves out the tables without a layup, such as table {}", bare + 1);
        let remedy = Remedy::new("Give a layup for the rows that have none.")
            .by(&["layup"])
            .with_flags("--layup gives them one.");
        Some(Notice::note(NoticeKind::NoLayup, cause).with_remedy(remedy))
    }

    /// Those of the order, of the drawings of these items, and of the search.
    fn notices_of(&self, items: impl Iterator<Item = usize>) -> Vec<Notice> {
        let mut notices = self.own_notices.to_vec();
        notices.extend(notices_of_drawings(items.filter_map(|item| self.origins.get(&item)), self.input));
        // All tables have the same areas.
        notices
            .extend(self.plan.layouts().iter().take(1).flat_map(|table| table.layout().keep_out().notices()).cloned());
        if self.plan.stopped_early() {
            notices.push(stopped_early());
        }
        notices
    }
}

/// Each says which drawings it is about, unless that is the job's `input` itself.
pub(super) fn notices_of_drawings<'a>(origins: impl Iterator<Item = &'a ItemOrigin<'a>>, input: &str) -> Vec<Notice> {
    let about_drawings = |SharedNotice { notice, drawings }: SharedNotice<'_>| match drawings[..] {
        [only] if only == input => notice.clone(),
        [_] | [_, _] => notice.about(&drawings.join(", ")),
        _ => notice.about(&format!("{} and {} more", drawings[0], drawings.len() - 1)),
    };
    shared_notices(origins).into_iter().map(about_drawings).collect()
}

/// A notice, and the names of the drawings that have it.
struct SharedNotice<'a> {
    notice: &'a Notice,
    drawings: Vec<&'a str>,
}

/// A note that many drawings have stands once. A doubt stands once for each drawing and part, since each must be
/// settled.
fn shared_notices<'a>(origins: impl Iterator<Item = &'a ItemOrigin<'a>>) -> Vec<SharedNotice<'a>> {
    let mut shared: Vec<SharedNotice<'a>> = Vec::new();
    let mut positions = HashMap::new();
    for origin in origins {
        for notice in origin.notices() {
            let subject_of_doubt = notice.is_doubt().then_some((origin.name, notice.part));
            let position = *positions.entry((&notice.message, subject_of_doubt)).or_insert(shared.len());
            if position == shared.len() {
                shared.push(SharedNotice { notice, drawings: Vec::new() });
            }
            let drawings = &mut shared[position].drawings;
            if !drawings.contains(&origin.name) {
                drawings.push(origin.name);
            }
        }
    }
    shared
}
