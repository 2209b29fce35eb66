//! x
mod check;
mod error;
mod geometry;
mod layout;
mod named;
mod preform;
mod sketch;
mod table;

pub use error::{Error, ErrorKind};
pub use geometry::{Contour, Edge, Point};
pub use layout::{Layout, Placement};
pub use preform::Preform;
pub use table::{Rotation, Table};
