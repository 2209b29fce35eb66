//! DXF group codes that mean the same in every record that has them. A code that is special to one kind of record is
//! named where that is read.

/// Begins a record, and gives its kind.
pub(super) const KIND: i16 = 0;
pub(super) const TEXT: i16 = 1;
pub(super) const NAME: i16 = 2;
pub(super) const HANDLE: i16 = 5;
pub(super) const LINE_TYPE: i16 = 6;
pub(super) const LAYER: i16 = 8;

/// The x of a record's first and second point.
pub(super) const FIRST_POINT: i16 = 10;
pub(super) const SECOND_POINT: i16 = 11;

/// What is added to the code of an x to get that of its y, and of its z.
pub(super) const Y: i16 = 10;
pub(super) const Z: i16 = 20;

/// Of the edge that leaves a polyline's vertex.
pub(super) const BULGE: i16 = 42;
pub(super) const IS_INVISIBLE: i16 = 60;
pub(super) const IS_IN_PAPER_SPACE: i16 = 67;
pub(super) const FLAGS: i16 = 70;

/// The x of the normal of an entity's plane.
pub(super) const EXTRUSION: i16 = 210;

/// The handle of the object that this one belongs to.
pub(super) const OWNER: i16 = 330;
