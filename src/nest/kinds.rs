//! The kinds of part on one table, and the no-fit fields between them. One kind alone is the simplest case.

use std::hint::select_unpredictable;
use std::sync::OnceLock;

use super::field::{DistanceField, Grid, Xy, negated_if, to_point};
use super::regions::{NO_FIT_GRID_MARGIN, Regions, no_fit_field, reach_of};
use super::spot::OrientedKind;
use crate::geometry::Bounds;

pub(super) struct Kinds {
    /// By kind.
    pub regions: Vec<Regions>,
    /// For each two kinds, by `pair_index`: facing alike, and opposite. They grow with the square of the kinds,
    /// so each is built when two such parts first meet.
    between: Vec<[OnceLock<DistanceField>; 2]>,
    /// How far each kind reaches from its reference point along each axis, with half the spacing.
    extents: Vec<Xy>,
    /// The side of a square as large as an average part with its clearance.
    pub size: f32,
    /// As [`Regions::slack`], which is the same for all.
    pub slack: f32,
}

/// The field that decides whether two parts are too close.
pub(super) struct PairField<'a> {
    pub field: &'a DistanceField,
    /// Whether it takes the offset from the second part to the first.
    pub is_reversed: bool,
}

/// The position of two different kinds in a triangular table.
fn pair_index(lower: usize, higher: usize) -> usize {
    higher * (higher - 1) / 2 + lower
}

impl Kinds {
    pub fn one(regions: Regions) -> Self {
        let extent = regions.reach.map(|reach| reach / 2.0);
        Self {
            between: Vec::new(),
            extents: vec![extent],
            size: regions.size,
            slack: regions.slack,
            regions: vec![regions],
        }
    }

    /// The regions must have been made in one shared frame, of this `size`.
    pub fn several(regions: Vec<Regions>, size: f64) -> Self {
        /// A no-fit polygon's rounded corners reach a little beyond the spacing: by 2 % and 1 mm at most, of which
        /// each part takes half.
        const SHARE_OF_SPACING: f64 = 0.51;
        const EXTRA_MM: f64 = 0.5;
        let extent = |own: &Regions| {
            reach_of(Bounds::of(own.polygon.iter().copied()).grown(SHARE_OF_SPACING * own.shape.spacing + EXTRA_MM))
        };
        let extents: Vec<Xy> = regions.iter().map(extent).collect();
        let pairs = regions.len() * regions.len().saturating_sub(1) / 2;
        Self {
            between: (0..pairs).map(|_| Default::default()).collect(),
            extents,
            size: size as f32,
            slack: regions.first().map_or(0.0, |first| first.slack),
            regions,
        }
    }

    pub fn is_mixed(&self) -> bool {
        self.regions.len() > 1
    }

    #[inline(always)]
    pub fn of(&self, kind: u16) -> &Regions {
        &self.regions[usize::from(kind)]
    }

    #[inline(always)]
    pub fn extent(&self, kind: u16) -> Xy {
        self.extents[usize::from(kind)]
    }

    /// With its clearance.
    pub fn area(&self, kind: u16) -> f32 {
        self.of(kind).size.powi(2)
    }

    #[inline(always)]
    pub fn pair(&self, first: OrientedKind, second: OrientedKind) -> PairField<'_> {
        if first.kind == second.kind {
            return PairField {
                field: self.of(first.kind).between(first.turned, second.turned),
                is_reversed: first.turned,
            };
        }
        // A field takes the offset from the lower kind, as drawn. Swapping the two negates it, and so does turning
        // both.
        let is_swapped = first.kind > second.kind;
        let (lower, higher) = select_unpredictable(is_swapped, (second, first), (first, second));
        let is_opposite = first.turned != second.turned;
        let slot = &self.between[pair_index(lower.kind.into(), higher.kind.into())][usize::from(is_opposite)];
        let field = slot.get_or_init(|| self.build(lower.kind, higher.kind, is_opposite).without_rings());
        PairField { field, is_reversed: lower.turned != is_swapped }
    }

    /// The signed distance between two parts `offset` apart, to within a cell or so.
    #[inline(always)]
    pub fn rough_gap(&self, first: OrientedKind, second: OrientedKind, offset: Xy) -> f32 {
        let PairField { field, is_reversed } = self.pair(first, second);
        field.rough_distance(negated_if(offset, is_reversed))
    }

    #[cold]
    fn build(&self, lower: u16, higher: u16, is_opposite: bool) -> DistanceField {
        /// Enough for a rectangle.
        const GRID_OF_BOX: Grid = Grid::smallest(100.0);
        let margin = NO_FIT_GRID_MARGIN * f64::from(self.size);
        let first = self.of(lower);
        no_fit_field(&first.shape, &first.polygon, &self.of(higher).polygon, is_opposite, margin).unwrap_or_else(|| {
            // Rounding lost the region. A box around both parts forbids all that it would.
            let corner = to_point([0, 1].map(|axis| self.extent(lower)[axis] + self.extent(higher)[axis]));
            DistanceField::new(vec![Bounds::of([-corner, corner]).corners().into()], margin, GRID_OF_BOX)
        })
    }
}
