use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::report::stopped_early;
use crate::model::Remedy;
use crate::{Drawing, Notice, NoticeKind, PartInfo, Plan, TapePlan, TapeUse};

/// Where an item comes from.
#[derive(Clone, Debug)]
pub(super) struct Origin<'a> {
    pub name: &'a str,
    pub drawing: &'a Drawing,
    pub part_number: usize,
    pub is_mirrored: bool,
}

impl Origin<'_> {
    pub fn info(&self) -> Option<&PartInfo> {
        Some(&self.drawing.part_infos()[self.drawing.index_of(self.part_number)?])
    }

    pub fn notices(&self) -> impl Iterator<Item = &Notice> {
        self.drawing.notices().iter().filter(|notice| notice.concerns(self.part_number))
    }
}

/// A plan with its provenance, to be rendered as JSON, and table by table as JSON and as the SVG report.
/// Tables are counted from 0, as in [`Plan::layouts`].
#[derive(Clone, Debug)]
pub struct PlanReport<'a> {
    pub(super) input: &'a str,
    pub(super) plan: &'a Plan,
    /// By item.
    pub(super) origins: BTreeMap<usize, Origin<'a>>,
    own_notices: &'a [Notice],
    /// By table.
    pub(super) tapes: BTreeMap<usize, &'a TapePlan>,
    /// By table, or for the whole plan.
    pub(super) outputs: BTreeMap<Option<usize>, Vec<(String, String)>>,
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
            outputs: BTreeMap::new(),
        }
    }

    /// Says that `item` is the part of this number in `drawing`, which was read from the file `name`.
    #[must_use]
    pub fn with_origin(
        mut self,
        item: usize,
        name: &'a str,
        drawing: &'a Drawing,
        part_number: usize,
        is_mirrored: bool,
    ) -> Self {
        self.origins.insert(item, Origin { name, drawing, part_number, is_mirrored });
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
        self.tapes.extend((table < self.plan.layouts().len()).then_some((table, tape)));
        self
    }

    /// The tape for all tables that have a tape plan, each as often as it is laid.
    pub fn tape_use(&self) -> Option<TapeUse> {
        TapeUse::total(self.tapes.iter().map(|(&table, &tape)| (tape, self.plan.layouts()[table].repeat())))
    }

    /// Lists a file under `key` in the `outputs` of one table, or with `None` of the plan.
    #[must_use]
    pub fn with_output(mut self, table: Option<usize>, key: &str, path: &Path) -> Self {
        self.outputs.entry(table).or_default().push((key.into(), path.display().to_string()));
        self
    }

    /// Those of the order and of each item's drawing, once; one if the search was cut short; and those of the tape.
    pub fn notices(&self) -> Vec<Notice> {
        let mut notices = self.notices_of(0..self.plan.items().len());
        if self.plan.is_batched {
            let message = "over 128 kinds share a layup, so they were planned in batches, each of which may leave a table part-filled";
            notices.push(Notice::note(NoticeKind::Batched, message));
        }
        for (table, tape) in &self.tapes {
            // A note that stands on every table would bury the rest.
            for notice in tape.notices() {
                if notice.is_doubt() || notices.iter().all(|known| known.kind != notice.kind) {
                    notices.push(notice.about(&format!("table {}", table + 1)));
                }
            }
        }
        notices.extend(self.missing_layups());
        notices
    }

    /// Those that bear on one table, which the plan must have.
    pub(super) fn notices_on(&self, table: usize) -> Vec<Notice> {
        let mut notices = self.notices_of(self.plan.layouts()[table].layout().kinds().iter().map(|kind| kind.item));
        notices.extend(self.tapes.get(&table).into_iter().flat_map(|tape| tape.notices()).cloned());
        notices.extend(self.missing_layups());
        notices
    }

    pub(super) fn missing_layups(&self) -> Option<Notice> {
        let bare = (0..self.plan.layouts().len()).find(|table| !self.tapes.contains_key(table))?;
        let cause = format!("the order's tape leaves out the tables without a layup, such as table {}", bare + 1);
        let remedy = Remedy::new("Give a layup for the rows that have none.")
            .by(&["layup"])
            .with_flags("--layup gives them one.");
        (!self.tapes.is_empty()).then(|| Notice::note(NoticeKind::NoLayup, cause).with_remedy(remedy))
    }

    fn notices_of(&self, items: impl IntoIterator<Item = usize>) -> Vec<Notice> {
        // A note that many drawings have stands once, with their names.
        let (mut gathered, mut positions): (Vec<(&Notice, Vec<&str>)>, HashMap<_, usize>) = Default::default();
        for origin in items.into_iter().filter_map(|item| self.origins.get(&item)) {
            for notice in origin.notices() {
                let key = (&notice.message, notice.is_doubt().then_some((origin.name, notice.part)));
                let position = *positions.entry(key).or_insert(gathered.len());
                match gathered.get_mut(position) {
                    Some((_, names)) if names.contains(&origin.name) => {}
                    Some((_, names)) => names.push(origin.name),
                    None => gathered.push((notice, vec![origin.name])),
                }
            }
        }
        let mut notices = self.own_notices.to_vec();
        for (notice, names) in gathered {
            notices.push(match names[..] {
                [only] if only == self.input => notice.clone(),
                [_] | [_, _] => notice.about(&names.join(", ")),
                _ => notice.about(&format!("{} and {} more", names[0], names.len() - 1)),
            });
        }
        notices.extend(stopped_early(self.plan.stopped_early()));
        notices
    }
}
