//! Finds the marks that show a drawing's fibre direction: rosettes, grain arrows and grain lines.
//!
//! `gather` finds each `ray` that may belong to one, wherever it lies, with the `captions` beside it. `marks` groups
//! the rays, and reads each group as a `rosette` or as `lone` arrows. `surroundings` tells a mark, which floats freely,
//! from a leader or a dimension. What a mark means for a part is decided later, in `import::fibre`.

mod angles;
mod captions;
mod gather;
mod lone;
mod marks;
mod ray;
mod rosette;
mod shafts;
mod surroundings;
mod words;

pub(in crate::import) use marks::FibreMark;
pub(super) use marks::find;
