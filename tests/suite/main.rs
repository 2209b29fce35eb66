//! Tests from outside: through the public API and the real binary. One crate, so that it links once.

mod advice;
mod annotated_parts;
mod archives;
mod batch;
mod cad;
mod command;
mod exporting;
mod extras;
mod fibre_marks;
mod files;
mod filling;
mod import_dxf;
mod import_fixtures;
mod import_joining;
mod import_limits;
mod import_polygon;
mod import_svg;
mod job;
mod job_pack;
mod keep_out;
mod material;
mod meaning;
mod mixed_layups;
mod nesting;
mod office_orders;
mod orders;
mod outputs;
mod patterns;
mod planning;
mod prices;
mod quotes;
mod rates;
mod released_api;
mod released_command;
mod replacing;
#[cfg(feature = "serve")]
mod serve;
#[cfg(feature = "serve")]
mod serve_layouts;
#[cfg(feature = "serve")]
mod serve_quotes;
#[cfg(feature = "serve")]
mod server;
mod settings;
mod sheets;
mod support;
mod tape;
mod tape_rules;
mod verify;
mod verify_edits;
mod watch;
mod workbooks;
mod zones;
