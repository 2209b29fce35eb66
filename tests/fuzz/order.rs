//! The readers of orders, as CSV and as workbooks.
#![no_main]

use preform_nest::OrderSheet;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(sheet) = OrderSheet::from_bytes(bytes) {
        assert!(sheet.rows.iter().all(|row| (row.quantity > 0 || row.up_to.is_some()) && !row.drawing.is_empty()));
        assert_eq!(sheet.require_sound().is_ok(), sheet.faults.is_empty());
    }
});
