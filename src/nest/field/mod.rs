//! Exact signed distance to a polygonal region, which is negative inside it. Near the boundary, where the search
//! asks, the cost does not depend on the number of vertices.
//!
//! The method is a grid over the Voronoi diagram of the region's sides. Each cell lists the few sides that can be
//! nearest to some point in it, in blocks of four `sides` that all cells share. `build` finds those lists by halving the grid, and
//! `distance` looks a point up in them. One such look-up is a probe, and it is the search's inner loop.

mod build;
mod distance;
mod sides;
mod xy;

pub(super) use build::Grid;
pub(super) use distance::{DistanceField, List};
pub(super) use sides::{FourProbes, LANES};
pub(super) use xy::{Xy, negated_if, to_point, to_xy};
