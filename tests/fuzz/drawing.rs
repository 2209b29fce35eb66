//! What must hold for any bytes that are given as a drawing.

use preform_nest::{Drawing, ImportOptions, inspection_json, inspection_svg};

pub fn check(bytes: &[u8]) {
    let mut options = ImportOptions::default();
    options.skip_faulty_parts = bytes.len() % 2 == 1;
    let outcome = Drawing::from_bytes(bytes, &options);
    inspection_svg("fuzz", outcome.as_ref());
    let Ok(drawing) = outcome else { return };
    inspection_json("fuzz", &drawing);
    for part in drawing.parts() {
        assert!(part.area_mm2() > 0.0 && part.area_mm2() <= 1.001 * part.width_mm() * part.height_mm(), "{part:?}");
    }
}
