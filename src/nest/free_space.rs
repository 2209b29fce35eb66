//! The positions that the `obstacles` leave a part, made quick to ask.
//!
//! There is one field for each way that the part faces. So however many obstacles there are, the search asks once for
//! each part, and a part that lies on an obstacle is pushed towards the nearest place that is free.

use fastrand::Rng;
use rayon::prelude::*;

use super::field::DistanceField;
use super::regions::INNER_FIT_GRID_MARGIN;
use super::shape::Detail;
use super::spot::Spot;
use crate::geometry::no_fit::Region;
use crate::geometry::{Circle, Point, polygon};

/// So many places are tried along a stretch of the boundary that is as long as a part's size. Every corner is tried too.
const PLACES_PER_SIZE: f64 = 8.0;

/// Where the boundary turns by more than this, a part touches two things at once. Rounded corners turn less.
const CORNER_TURN_RAD: f64 = 0.3;

/// That of one kind of part.
pub(super) struct FreeSpace {
    /// For the part as drawn and, if it may turn, turned. Each is negative where the part may not lie.
    fields: Vec<DistanceField>,
    /// Along the boundaries, from the lowest up. There is at least one.
    pub places: Vec<Spot>,
    /// Around all free positions.
    pub circle: Circle,
    /// About how many parts the free space would hold if they packed without waste.
    pub room_in_parts: f64,
    /// Of all boundaries together.
    pub sides: usize,
}

impl FreeSpace {
    /// `regions` are for the part as drawn and perhaps turned, and none is empty. `size` is the part's.
    pub fn new(regions: Vec<Region>, size: f64, detail: Detail) -> Self {
        let mut places = Vec::new();
        for (region, is_turned) in regions.iter().zip([false, true]) {
            places.extend(region.iter().flat_map(|ring| places_along(ring, size)).map(|at| Spot::new(at, is_turned)));
        }
        places.sort_by(|a, b| a.at.y.total_cmp(&b.at.y));
        let corners: Vec<Point> = regions.iter().flatten().flatten().copied().collect();
        let room_in_parts = regions.iter().map(|region| room_in_parts(region, size)).fold(0.0, f64::max);
        // A field takes the positions that are forbidden, which lie on the other side of each ring.
        let field = |mut region: Region| {
            region.iter_mut().for_each(|ring| ring.reverse());
            DistanceField::new(region, INNER_FIT_GRID_MARGIN * size, detail.grid).without_rings()
        };
        let fields = regions.into_par_iter().map(field).collect();
        Self { fields, places, circle: Circle::around(&corners), room_in_parts, sides: corners.len() }
    }

    #[inline(always)]
    pub fn field(&self, is_turned: bool) -> &DistanceField {
        &self.fields[usize::from(is_turned).min(self.fields.len() - 1)]
    }

    /// A free place on the boundary, or with `is_inner` one on the way from there to another.
    pub fn random_place(&self, is_inner: bool, rng: &mut Rng) -> Spot {
        let [place, other] = [(); 2].map(|()| self.places[rng.usize(..self.places.len())]);
        if is_inner { Spot { at: place.at.lerp(other.at, rng.f64() / 2.0), ..place } } else { place }
    }
}

/// The ring's corners, and points between them at even steps. A ring that is too small for either gives its start.
fn places_along(ring: &[Point], size: f64) -> Vec<Point> {
    let step = size / PLACES_PER_SIZE;
    let mut places = vec![ring[0]];
    let mut to_next_place = step;
    for corner @ [start, end, _] in polygon::corners(ring) {
        let length = start.distance(end);
        while to_next_place < length {
            places.push(start.lerp(end, to_next_place / length));
            to_next_place += step;
        }
        to_next_place -= length;
        if polygon::turn_at(corner) > CORNER_TURN_RAD {
            places.push(end);
        }
    }
    places
}

/// By Oler's inequality for squares: parts fill the region's area, half of them stick out along its boundary, and each
/// separate piece holds one more.
fn room_in_parts(region: &Region, size: f64) -> f64 {
    let of_ring = |ring: &Vec<Point>| {
        let area = polygon::signed_area(ring);
        area / (size * size) + polygon::perimeter(ring) / (2.0 * size) + area.signum()
    };
    region.iter().map(of_ring).sum()
}
