//! The DXF group pass, entities, hatches, blocks and patterns.
#![no_main]

mod drawing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drawing::check(bytes));
