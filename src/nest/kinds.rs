//! The kinds of part on one table, and the fields between them. One kind alone is the simplest case.

use std::sync::OnceLock;

use super::field::{DistanceField, Xy};
use super::space::{Regions, facing};
use crate::geometry::{Bounds, Point};

/// A kind of part, as drawn or turned.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct OrientedKind {
    pub kind: u16,
    pub turned: bool,
}

pub(super) struct Kinds {
    pub spaces: Vec<Regions>,
    /// For each two kinds, facing alike and opposite. They grow with the square of the kinds, so each
    /// is built when two such parts first meet.
    between: Vec<[OnceLock<DistanceField>; 2]>,
    /// How far each kind reaches from its point along each axis, with half the spacing.
    extents: Vec<Xy>,
    /// The furthest of those.
    pub longest: Xy,
    /// The side of a square as large as an average part with its clearance.
    pub size: f32,
    pub slack: f32,
}

impl Kinds {
    pub fn one(space: Regions) -> Self {
        let (longest, size, slack) = (space.reach.map(|reach| reach / 2.0), space.size, space.slack);
        Self { spaces: vec![space], between: Vec::new(), extents: vec![longest], longest, size, slack }
    }

    /// The spaces must have been made in one shared, of this `size`.
    pub fn several(spaces: Vec<Regions>, size: f64) -> Self {
        let extent = |space: &Regions| {
            // Rounded corners reach a little beyond the spacing.
            let Bounds { min, max } =
                Bounds::of(space.polygon.iter().copied()).grown(0.51 * space.outline.spacing + 0.5);
            [max.x.max(-min.x) as f32, max.y.max(-min.y) as f32]
        };
        let extents: Vec<Xy> = spaces.iter().map(extent).collect();
        let longest = [0, 1].map(|axis| extents.iter().map(|extent| extent[axis]).fold(0.0, f32::max));
        let between = (0..spaces.len() * spaces.len().saturating_sub(1) / 2).map(|_| Default::default()).collect();
        let slack = spaces.first().map_or(0.0, |space| space.slack);
        Self { spaces, between, extents, longest, size: size as f32, slack }
    }

    pub fn is_mixed(&self) -> bool {
        self.spaces.len() > 1
    }

    #[inline(always)]
    pub fn space(&self, kind: u16) -> &Regions {
        &self.spaces[usize::from(kind)]
    }

    #[inline(always)]
    pub fn extent(&self, kind: u16) -> Xy {
        self.extents[usize::from(kind)]
    }

    /// With its clearance.
    pub fn area(&self, kind: u16) -> f32 {
        self.space(kind).size.powi(2)
    }

    /// The field that decides about two parts, and whether it takes the offset from the second to the first.
    #[inline(always)]
    pub fn pair(&self, first: OrientedKind, second: OrientedKind) -> (&DistanceField, bool) {
        let is_opposite = first.turned != second.turned;
        if first.kind == second.kind {
            let space = self.space(first.kind);
            return (if is_opposite { space.opposite() } else { &space.same }, first.turned);
        }
        let (low, high) = if first.kind < second.kind { (first, second) } else { (second, first) };
        let (a, b) = (usize::from(low.kind), usize::from(high.kind));
        let field =
            self.between[b * (b - 1) / 2 + a][usize::from(is_opposite)].get_or_init(|| self.build(a, b, is_opposite));
        (field, low.turned != (first.kind > second.kind))
    }

    /// The signed distance between two parts `offset` apart, to within a cell or so.
    #[inline(always)]
    pub fn rough_gap(&self, first: OrientedKind, second: OrientedKind, offset: Xy) -> f32 {
        let (field, is_reversed) = self.pair(first, second);
        field.rough_distance(facing(offset, is_reversed))
    }

    #[cold]
    fn build(&self, a: usize, b: usize, is_opposite: bool) -> DistanceField {
        let ([first, second], margin) = ([a, b].map(|kind| &self.spaces[kind]), 0.25 * f64::from(self.size));
        first.outline.no_fit(&first.polygon, &second.polygon, is_opposite, margin).unwrap_or_else(|| {
            // Rounding lost the region. A box around both parts forbids all that it would.
            let reach = [0, 1].map(|axis| f64::from(self.extents[a][axis] + self.extents[b][axis]));
            let corner = Point::new(reach[0], reach[1]);
            DistanceField::new(vec![Bounds::of([-corner, corner]).corners().into()], margin, 100.0)
        })
    }
}
