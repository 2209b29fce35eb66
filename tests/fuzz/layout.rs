//! The layout reader, and `verify` behind it.
#![no_main]

use preform_nest::{Verification, VerifyOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(result) = Verification::of_bytes(bytes, &VerifyOptions::default()) {
        assert!(!result.is_legal() || result.min_edge_mm >= result.table.edge_margin_mm() - 0.002);
        result.to_json("fuzz");
    }
});
