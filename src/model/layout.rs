//! Layouts. One can only be made by passing the exact check, so to hold one is to know that it is legal.

use std::f64::consts::PI;
use std::sync::Arc;

use crate::geometry::{Point, Pose};
use crate::model::check::{Gap, PlacedOutline};
use crate::model::legality::{Measures, Rules, illegal};
use crate::{Error, KeepOut, Preform, Rotation, Table};

/// Where one part lies: turned about its own origin if `turned`, then moved by `offset_mm`. The
/// table's centre is (0, 0).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// Where the part's origin lands.
    pub offset_mm: Point,
    /// Whether the part is turned by 180°.
    pub turned: bool,
    /// Which of [`Layout::kinds`] it is.
    pub kind: usize,
    /// Whether the part was not ordered, and only fills room that is left. See [`Item::up_to`](crate::Item::up_to).
    pub is_extra: bool,
}

impl Placement {
    /// A placement to put through [`Layout::check`].
    pub fn new(offset_mm: Point, turned: bool) -> Self {
        Self { offset_mm, turned, kind: 0, is_extra: false }
    }

    /// Where a point of the part lands on the table.
    pub fn apply(&self, point: Point) -> Point {
        self.pose().apply(point)
    }

    /// 0 or 180.
    pub fn rotation_deg(&self) -> u16 {
        if self.turned { 180 } else { 0 }
    }

    pub(crate) fn pose(&self) -> Pose {
        Pose { offset: self.offset_mm, turned: self.turned }
    }
}

/// One kind of part on a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Kind {
    /// Its shape.
    pub preform: Arc<Preform>,
    /// Its position among the items of an order, from 0.
    pub item: usize,
    /// The item's name; `None` outside an order.
    pub name: Option<String>,
}

impl Kind {
    /// Outside an order.
    pub(crate) fn only(preform: &Preform) -> Self {
        Self { preform: Arc::new(preform.clone()), item: 0, name: None }
    }
}

/// A legal arrangement of parts on a table. Only [`Layout::check`] makes one, and the exporters
/// take nothing else.
#[derive(Clone, Debug)]
pub struct Layout {
    kinds: Vec<Kind>,
    table: Table,
    keep_out: KeepOut,
    placements: Vec<Placement>,
    measures: Measures,
}

impl Layout {
    /// Measures the exact distances between the placed outlines, and from them to the edge.
    ///
    /// # Errors
    /// [`IllegalLayout`](crate::ErrorKind::IllegalLayout) if there is no placement, or one breaks a rule of the table.
    pub fn check(preform: &Preform, table: &Table, placements: Vec<Placement>) -> Result<Self, Error> {
        Self::check_kinds(vec![Kind::only(preform)], table, &KeepOut::default(), placements)
    }

    /// `keep_out` must be the areas [on](KeepOut::on) this table.
    pub(crate) fn check_kinds(
        kinds: Vec<Kind>,
        table: &Table,
        keep_out: &KeepOut,
        placements: Vec<Placement>,
    ) -> Result<Self, Error> {
        Self::check_after(0, kinds, table, keep_out, placements)
    }

    /// As [`Self::check_kinds`], where the first `settled` of the placements come from an earlier layout. Those may
    /// have been through a file and its rounding, and are held to what `verify` holds them to.
    pub(crate) fn check_after(
        settled: usize,
        kinds: Vec<Kind>,
        table: &Table,
        keep_out: &KeepOut,
        placements: Vec<Placement>,
    ) -> Result<Self, Error> {
        require_usable(&placements, kinds.len(), table)?;
        let deviation = kinds.iter().map(|kind| kind.preform.deviation).fold(0.0, f64::max);
        let place = |placement: &Placement| PlacedOutline::of(&kinds[placement.kind].preform, placement.pose());
        let parts: Vec<PlacedOutline<'_>> = placements.iter().map(place).collect();
        let measures = Rules { table, keep_out, deviation, settled }.measure(&parts)?;
        Ok(Self { kinds, table: *table, keep_out: keep_out.clone(), placements, measures })
    }

    /// The part; on a table of several kinds, the first.
    pub fn preform(&self) -> &Preform {
        &self.kinds[0].preform
    }

    /// The kinds of part on the table. There is at least one.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// How many parts there are of each of [`Self::kinds`].
    pub fn counts(&self) -> Vec<usize> {
        counts_by_kind(&self.placements, self.kinds.len())
    }

    /// How many of [`Self::counts`] are [extras](Placement::is_extra).
    pub fn extra_counts(&self) -> Vec<usize> {
        counts_by_kind(self.placements.iter().filter(|placement| placement.is_extra), self.kinds.len())
    }

    /// The table and its rules.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The areas of the table that the parts keep out of.
    pub fn keep_out(&self) -> &KeepOut {
        &self.keep_out
    }

    /// Where the parts lie. Part numbers count from 1 in this order.
    pub fn placements(&self) -> &[Placement] {
        &self.placements
    }

    /// The number of parts, at least 1.
    pub fn count(&self) -> usize {
        self.placements.len()
    }

    /// The share of the whole table that the parts cover, net of holes.
    pub fn utilisation(&self) -> f64 {
        let areas = self.kinds.iter().zip(self.counts()).map(|(kind, count)| count as f64 * kind.preform.area_mm2());
        areas.sum::<f64>() / (PI * self.table.radius().powi(2))
    }

    /// The smallest distance between two parts; `None` for a single part.
    pub fn min_gap_mm(&self) -> Option<f64> {
        self.tightest_gap().map(|gap| gap.width)
    }

    /// The smallest distance from a part to the edge.
    pub fn min_edge_mm(&self) -> f64 {
        self.table.radius() - self.outermost_point().length()
    }

    /// The smallest distance from a part to an area to keep out of; `None` if there is no such area.
    pub fn min_keep_out_mm(&self) -> Option<f64> {
        self.tightest_gap_to_area().map(|gap| gap.width)
    }

    /// No name bears on legality, so the layout needs no new check.
    pub(crate) fn name_nameless_kinds(&mut self, name: &str) {
        for kind in &mut self.kinds {
            kind.name.get_or_insert_with(|| name.into());
        }
    }

    /// How many parts are of the kind that has this [`Kind::item`].
    pub(crate) fn count_of_item(&self, item: usize) -> usize {
        self.placements.iter().filter(|placement| self.kinds[placement.kind].item == item).count()
    }

    pub(crate) fn preform_of(&self, placement: &Placement) -> &Preform {
        &self.kinds[placement.kind].preform
    }

    pub(crate) fn tightest_gap(&self) -> Option<Gap> {
        self.measures.tightest_gap
    }

    pub(crate) fn tightest_gap_to_area(&self) -> Option<Gap> {
        self.measures.tightest_gap_to_area
    }

    pub(crate) fn outermost_point(&self) -> Point {
        self.measures.outermost_point
    }
}

/// Refuses what is wrong with a placement by itself, before anything is measured.
fn require_usable(placements: &[Placement], kind_count: usize, table: &Table) -> Result<(), Error> {
    if let Some(part) = placements.iter().position(|placement| !placement.offset_mm.is_finite()) {
        return Err(illegal(format!("part {} has no finite position", part + 1)));
    }
    if let Some(part) = placements.iter().position(|placement| placement.kind >= kind_count) {
        return Err(illegal(format!("part {} is of no kind that the layout has", part + 1)));
    }
    if table.rotation() == Rotation::None
        && let Some(part) = placements.iter().position(|placement| placement.turned)
    {
        return Err(illegal(format!("part {} is turned, which this table forbids", part + 1)));
    }
    Ok(())
}

/// How many of `placements` are of each of this many `kinds`.
pub(crate) fn counts_by_kind<'a>(placements: impl IntoIterator<Item = &'a Placement>, kinds: usize) -> Vec<usize> {
    let mut counts = vec![0; kinds];
    for placement in placements {
        counts[placement.kind] += 1;
    }
    counts
}
