//! From inputs and settings to an outcome. This is the library's front door: the command, the drop folder and the
//! server only find the inputs, run a [`Job`] and deliver what it gives.
//!
//! # Nesting one part
//!
//! An [`Input`] is named bytes, and [`Settings`] is a plain struct. The [`Outcome`] has the tables to lay, and
//! renders each of its files on demand.
//!
//! ```
//! use preform_nest::job::{Input, Job, Overrides};
//!
//! let settings = Overrides::parse([("effort", "quick"), ("quantity", "100"), ("layup", "[0/90]s")])?.settings();
//! let outcome = Job::new(&settings).nest(&Input::from_file("fixtures/bracket.dxf")?)?;
//! assert_eq!(outcome.tables_to_lay(), 3);
//!
//! # let scratch = tempfile::tempdir()?;
//! # let folder = scratch.path();
//! for file in outcome.files() {
//!     outcome.write(&file, std::fs::File::create(file.path(folder.join("bracket")))?)?;
//! }
//! assert!(folder.join("bracket.last.layout.dxf").is_file());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Planning an order
//!
//! The rows of an order name [`Drawings`], which may lie in a folder or come as further inputs. The order may be
//! CSV, a workbook, or a ZIP that has its drawings with it. A drawing that is given in place of an order is planned as
//! a kit.
//!
//! ```
//! use preform_nest::Effort;
//! use preform_nest::job::{Drawings, Input, Job, Settings};
//!
//! let order = Input::new("order.csv", "drawing,quantity,mirror\nsole.json,20,no\nsole.json,20,yes\n");
//! let sole = Input::new("sole.json", r#"{"outline": [[0, 0], [400, 0], [0, 250]]}"#);
//! let mut settings = Settings::default();
//! settings.search.effort = Effort::Quick;
//!
//! let outcome = Job::new(&settings).plan(&order, Drawings::among(vec![sole]))?;
//! assert_eq!(outcome.items()[1].name, "sole mirrored");
//! assert_eq!(outcome.tables()[0].layout().counts(), [20, 20]);
//! # Ok::<(), preform_nest::Error>(())
//! ```
//!
//! # Quoting
//!
//! With a shop's [`Rates`](crate::price::Rates), a job prices several [`Quantities`] of a part, a kit or an order.
//!
//! ```
//! use preform_nest::job::{Drawings, Input, Job, Overrides, Quantities};
//! use preform_nest::price::Rates;
//!
//! let mut settings = Overrides::parse([("effort", "quick"), ("layup", "[0/90]s")])?.settings();
//! settings.rates = Some(Rates::from_file("examples/rates.toml")?);
//! let bracket = Input::from_file("fixtures/bracket.dxf")?;
//!
//! let quote = Job::new(&settings).quote(&bracket, Drawings::among(vec![]), &Quantities::new([10, 100])?)?;
//! let [few, many] = quote.prices() else { unreachable!() };
//! assert_eq!((few.tables, many.tables), (1, 3));
//! assert!(many.unit_price < few.unit_price);
//! # Ok::<(), preform_nest::Error>(())
//! ```
//!
//! # Going on from a layout
//!
//! A layout DXF is an input like any other. It records its rules, its layups and its tape, so a job needs no settings
//! to make its files again, or to fill the room that it leaves.
//!
//! ```
//! use preform_nest::job::{Drawings, Format, Input, Job, Overrides};
//!
//! let settings = Overrides::parse([("effort", "quick"), ("quantity", "10"), ("layup", "0/90")])?.settings();
//! let first = Job::new(&settings).nest(&Input::from_file("fixtures/bracket.dxf")?)?;
//! let mut dxf = Vec::new();
//! first.write(&first.file(0, Format::Dxf).ok_or("no DXF")?, &mut dxf)?;
//! let layout = Input::new("bracket.layout.dxf", dxf);
//!
//! let settings = Overrides::parse([("effort", "quick")])?.settings();
//! assert_eq!(Job::new(&settings).export(&layout)?.tape_use(), first.tape_use());
//!
//! let rush = Input::new("rush.csv", "drawing,quantity\nsole.json,5\n");
//! let sole = Input::new("sole.json", r#"{"outline": [[0, 0], [400, 0], [0, 250]]}"#);
//! let filled = Job::new(&settings).fill_with(&layout, &rush, Drawings::among(vec![sole]))?;
//! assert_eq!(filled.tables()[0].layout().counts(), [10, 5]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Settings as the command finds them
//!
//! A [`Configuration`] lays your own [`Overrides`] over the nearest `preform.toml`.
//!
//! ```
//! use std::path::Path;
//!
//! use preform_nest::job::{Configuration, Drawings, Input, Job, Overrides};
//!
//! let order = Path::new("fixtures/order.csv");
//! let configuration = Configuration::new(Overrides::parse([("effort", "quick")])?, None);
//! let settings = configuration.settings_for(Some(order))?;
//! let drawings = Drawings::configured(&configuration, Some(order));
//! let outcome = Job::new(&settings).plan(&Input::from_file(order)?, drawings)?;
//! assert_eq!(outcome.items().len(), 4);
//! # Ok::<(), preform_nest::Error>(())
//! ```
//!
//! # Inspecting, comparing and verifying
//!
//! ```
//! use preform_nest::job::{Format, Input, Job, Overrides};
//!
//! let settings = Overrides::parse([("effort", "quick"), ("part", "all"), ("table-diameter", "900")])?.settings();
//! let job = Job::new(&settings);
//! let inspection = job.inspect(&Input::from_file("fixtures/drawings/three_parts.dxf")?);
//! assert!(inspection.to_svg().contains("READ: 3 parts"));
//!
//! for number in inspection.chosen_parts()? {
//!     let outcome = job.nest_part(&inspection, number)?;
//!     let mut dxf = Vec::new();
//!     outcome.write(&outcome.file(0, Format::Dxf).ok_or("no DXF")?, &mut dxf)?;
//!     assert!(job.verify(dxf.as_slice())?.is_legal());
//! }
//!
//! let comparison = job.compare(&job.inspect(&Input::from_file("fixtures/bracket.dxf")?))?;
//! assert_eq!(comparison.trials().len(), preform_nest::Strategy::ALL.len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod archive;
mod cache;
mod comparison;
mod deadline;
mod division;
mod drawings;
mod files;
mod input;
mod inspection;
mod items;
mod laid_part;
mod ordering;
mod outcome;
#[cfg(feature = "pdf")]
mod pack;
mod paths;
mod quantities;
mod quote;
mod quoter;
mod quoting;
mod reworking;
mod run;
mod settings;
mod tables;
mod writing;
mod zones;

pub use cache::Cache;
pub use comparison::{Comparison, Trial};
pub use drawings::Drawings;
pub use files::{Format, OutputFile};
pub use input::Input;
pub use inspection::Inspection;
pub use items::Origin;
pub use laid_part::LaidPart;
pub use outcome::Outcome;
pub use paths::{folded_name, is_device_name, literal_path};
pub use quantities::Quantities;
pub use quote::Quote;
pub use run::Job;
pub use settings::{Configuration, Group, Key, Overrides, PartChoice, Settings, ValueKind};
pub use tables::LaidTable;
