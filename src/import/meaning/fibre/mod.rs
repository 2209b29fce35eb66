//! Finds the marks that show a drawing's fibre direction: rosettes, grain arrows and grain lines.
//!
//! `rays` gathers the lines that may belong to one, wherever they lie, with the `captions` beside them. `shafts` finds
//! the line of an arrow that is drawn in one stroke. `marks` groups the rays and reads their 0° direction.
//! `surroundings` tells a mark, which floats freely, from a leader or a dimension.
//! What a mark means for a part is decided later, in `import::fibre`.

mod captions;
mod marks;
mod rays;
mod shafts;
mod surroundings;

pub(in crate::import) use marks::FibreMark;
pub(super) use marks::find;
