//! Nests carbon-fibre preforms on a round table: copies of one part, or a whole order.
//!
//! Start with the [`job`] module. It does all that the `preform` command does, from named bytes and settings to
//! an outcome with its files. Lengths are millimetres, with y up. With `default-features = false` the crate builds
//! without the command and its dependencies.
//!
//! The steps of a job are public too, for a program that has shapes of its own or needs only one step. A
//! [`Drawing`] yields a [`Preform`]. [`nest()`] finds a [`Layout`] of it on a [`Table`], and [`plan()`] finds the
//! layouts for several. A [`TapePlan`] adds what the machine lays, and [`write_dxf`] and [`Report`] make the files.
//!
//! ```
//! use preform_nest::{Drawing, DxfOptions, Effort, ImportOptions, NestOptions, Report, Table, nest, write_dxf};
//!
//! let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="400mm" height="400mm" viewBox="0 0 400 400">
//!     <path d="M0 0H300V120H120V300H0Z"/>
//! </svg>"#;
//! let drawing = Drawing::from_bytes(svg.as_bytes(), &ImportOptions::default())?;
//!
//! let mut options = NestOptions::default();
//! options.effort = Effort::Quick;
//! let nesting = nest(drawing.part(None)?, &Table::default(), &options)?;
//! assert!(nesting.layout().count() >= 50);
//! assert!(nesting.layout().min_gap_mm() >= Some(44.0));
//!
//! let mut dxf = Vec::new();
//! write_dxf(nesting.layout(), &DxfOptions::default(), &mut dxf)?;
//! let report = Report::new("angle.svg", &drawing, &nesting).to_svg();
//! # assert!(dxf.ends_with(b"EOF\r\n") && report.contains("LEGAL"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// Keeps the example of the library's manual page compiling.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;

mod export;
mod geometry;
mod import;
pub mod job;
mod layout_dxf;
mod model;
mod nest;
mod plan;
pub mod price;
mod rework;
mod tape;
mod verify;

pub use export::{
    ErrorReport, JSON_SCHEMA, PlanReport, Report, RowReport, comparison_svg, inspection_json, inspection_svg,
    json_schemas, notices_json, write_tape_csv,
};
pub use geometry::{Contour, Edge, Point};
pub use import::{Drawing, DrawingUnit, Field, ImportOptions, LayerUse, OrderRow, OrderSheet, PartInfo, Unit};
pub use layout_dxf::{DxfOptions, DxfVersion, write_dxf};
pub use model::{
    Error, ErrorKind, KeepOut, Kind, Layout, Layup, Notice, NoticeKind, Order, Placement, Preform, Rotation, RowError,
    Severity, Table, Zone, printable,
};
pub use nest::{Effort, NestOptions, Nesting, Observer, Strategy, nest, nest_observed};
pub use plan::{Item, Plan, PlannedTable, Sets, plan, plan_observed};
pub use rework::{Rework, ReworkedItem};
pub use tape::{Course, Ply, PlyMember, Tape, TapePlan, TapeUse};
pub use verify::{Verification, VerifyOptions, Violation, ViolationKind};
