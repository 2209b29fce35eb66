//! The layout reader with the file's record, and behind it `verify`, its picture and `export`.
#![no_main]

use std::time::{Duration, Instant};

use preform_nest::job::{Format, Input, Job, Settings};
use preform_nest::{Observer, Verification, VerifyOptions};

/// A record may ask for a great deal of tape, which is no fault of the reader.
struct GiveUpAt(Instant);

impl Observer for GiveUpAt {
    fn should_abandon(&self) -> bool {
        Instant::now() > self.0
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(result) = Verification::of_bytes(bytes, &VerifyOptions::default()) else { return };
    assert!(!result.is_legal() || result.min_edge_mm >= result.table.edge_margin_mm() - 0.002);
    result.to_json("fuzz");
    result.to_svg("fuzz");

    let observer = GiveUpAt(Instant::now() + Duration::from_secs(2));
    let settings = Settings::default();
    let Ok(outcome) = Job::new(&settings).observed_by(&observer).export(&Input::new("fuzz", bytes)) else { return };
    assert!(result.is_legal());
    outcome.to_json();
    let mut dxf = Vec::new();
    outcome.write(&outcome.file(0, Format::Dxf).unwrap(), &mut dxf).unwrap();
    let again = Verification::of_bytes(&dxf, &VerifyOptions::default()).unwrap();
    assert!(again.is_legal() && again.count == result.count, "{:?}", again.violations);
});
