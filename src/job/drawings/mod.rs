//! Where the drawings of an order are: in a `folder`, or `enclosed` with it.

mod enclosed;
mod folder;
mod source;

pub use source::Drawings;
