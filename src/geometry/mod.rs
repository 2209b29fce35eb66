//! Plane geometry in millimetres, with y up. Knows nothing of drawings or tables.

mod bounds;
mod contour;
mod edge;
mod edge_tree;
pub(crate) mod enclosing;
pub(crate) mod no_fit;
mod point;
pub(crate) mod polygon;
pub(crate) mod simplify;

pub(crate) use bounds::{Bounds, BoundsIndex};
pub use contour::Contour;
pub(crate) use contour::Side;
pub use edge::Edge;
pub(crate) use edge_tree::{Contact, EdgeTree, Pose};
pub use point::Point;
