//! What every stage speaks of: parts, tables and their areas to keep out of, layouts, layups, errors and notices.
//!
//! Each type checks itself when it is made, so later stages need not. A [`Table`] has sound sizes, a [`Preform`] has
//! simple contours, and a [`Layout`] has passed the exact measurements in `check`, by the rules in `legality`.

pub(crate) mod check;
pub(crate) mod checksum;
pub(crate) mod error;
pub(crate) mod keep_out;
pub(crate) mod label;
mod layout;
pub(crate) mod layup;
mod legality;
pub(crate) mod named;
pub(crate) mod names;
mod notice;
mod order;
mod polygons;
pub(crate) mod preform;
pub(crate) mod printable;
mod remedy;
pub(crate) mod sketch;
pub(crate) mod table;
pub(crate) mod zone;

pub use error::{Error, ErrorKind, RowError};
pub use keep_out::KeepOut;
pub(crate) use layout::counts_by_kind;
pub use layout::{Kind, Layout, Placement};
pub use layup::Layup;
pub use notice::{Notice, NoticeKind, Severity};
pub(crate) use order::LikeTables;
pub use order::Order;
pub use preform::Preform;
pub use printable::printable;
pub(crate) use remedy::Remedy;
pub use table::{Rotation, Table};
pub use zone::Zone;
