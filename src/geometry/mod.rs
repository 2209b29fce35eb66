//! Plane geometry in millimetres, with y up. It knows nothing of drawings or tables.
//!
//! There are two kinds of shape. A [`Contour`] is exact: it is made of lines and arcs, each stored as two ends and
//! a bulge, as in DXF. [`EdgeTree`] measures distances between contours, and decides whether a layout is legal.
//! A polygon is a plain list of corners that covers a contour, and the search works on those: [`simplify`]
//! makes them small, [`no_fit`] adds and grows them, and [`enclosing`] wraps them. A zone is polygons too, which
//! [`overlap`] cuts back to its part.

mod bounds;
mod circle;
mod contour;
mod edge;
mod edge_tree;
pub(crate) mod enclosing;
pub(crate) mod no_fit;
pub(crate) mod overlap;
mod point;
pub(crate) mod polygon;
pub(crate) mod simplify;

pub(crate) use bounds::{Bounds, BoundsIndex};
pub(crate) use circle::Circle;
pub use contour::Contour;
pub(crate) use contour::Side;
pub use edge::Edge;
pub(crate) use edge::{Mass, Vertex};
pub(crate) use edge_tree::{Contact, EdgeTree, Pose};
pub use point::Point;
