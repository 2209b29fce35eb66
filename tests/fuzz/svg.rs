//! The SVG stand-ins, CSS and clip paths.
#![no_main]

mod drawing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drawing::check(bytes));
