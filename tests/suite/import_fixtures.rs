//! The fixture drawings against their right values, and mutations of them.

use std::fs;

use preform_nest::{Preform, inspection_svg};
use serde_json::Value;

use crate::support::*;

fn all_drawings() -> Vec<std::path::PathBuf> {
    ["drawings", "meaning", "field", "formats"].map(fixtures_in).concat()
}

fn matches(part: &Preform, want: &Value) -> bool {
    let close = |found: f64, wanted: &Value, tolerance: f64| (found - wanted.as_f64().unwrap()).abs() <= tolerance;
    part.holes().len() == want["holes"]
        && close(part.area_mm2(), &want["area_mm2"], 0.001 * part.area_mm2())
        && close(part.width_mm(), &want["width_mm"], 0.05)
        && close(part.height_mm(), &want["height_mm"], 0.05)
        && close(part.centroid_mm().x, &want["centroid_mm"][0], 0.05)
        && close(part.centroid_mm().y, &want["centroid_mm"][1], 0.05)
}

#[test]
fn every_drawing_gives_its_right_values() {
    for path in all_drawings() {
        let expected: Value = serde_json::from_slice(&fs::read(path.with_file_name("expected.json")).unwrap()).unwrap();
        let want = &expected[path.file_name().unwrap().to_str().unwrap()];
        let value_of = |flag: &str| want["args"][1].as_str().filter(|_| want["args"][0] == flag);
        let outcome = read_with(fs::read(&path).unwrap(), |options| {
            options.layers.extend(value_of("--layer").map(String::from));
            options.units = value_of("--units").map(|unit| unit.parse().unwrap());
        });
        if want["doubt"] == true {
            assert!(outcome.unwrap().require_no_doubt(None).is_err(), "{path:?}");
            continue;
        }
        if let Some(words) = want["error_mentions_any"].as_array() {
            let message = outcome.unwrap_err().to_string().to_lowercase();
            assert!(words.iter().any(|word| message.contains(word.as_str().unwrap())), "{path:?}: {message}");
            continue;
        }
        let drawing = outcome.unwrap_or_else(|error| panic!("{path:?}: {error}"));
        let mut wanted = want["parts"].as_array().unwrap().clone();
        wanted.sort_by_key(|part| -part["area_mm2"].as_f64().unwrap() as i64);
        assert_eq!(drawing.parts().len(), wanted.len(), "{path:?}");
        assert!(drawing.parts().iter().zip(&wanted).all(|(part, want)| matches(part, want)), "{path:?}");
    }
}

/// A false doubt stops a drop folder under `--strict`, so every one that a fixture raises is listed here.
#[test]
fn the_clean_fixtures_raise_no_doubt() {
    let mut doubts = Vec::new();
    for path in [all_drawings(), fixtures_in("zoo"), fixtures_in("shapes"), vec![fixture("bracket.dxf")]].concat() {
        let Ok(drawing) = read(fs::read(&path).unwrap()) else { continue };
        let name = path.file_name().unwrap().to_str().unwrap();
        doubts.extend(
            drawing.notices().iter().filter(|notice| notice.is_doubt()).map(|doubt| format!("{name}: {}", doubt.kind)),
        );
    }
    let drawn_to_be_doubtful = [
        "bend_line.dxf: outer_boundary",
        "bend_line_over_notch.dxf: outer_boundary",
        "construction_between_holes.dxf: uncertain_figure",
        "ply_net_and_extended.dxf: ring",
        "bore_drilled_reliefs.dxf: read_anyway",
        "grain_along_y.dxf: fibre_mark",
        "guard_net_edge.dxf: thin_rim",
        "inches_declared_mm.dxf: implausible_size",
        "narrow_piece_sew_line.svg: uncertain_figure",
        "numbered_layers_piece_name.dxf: pattern",
        "opening_on_layer_hatch.dxf: read_anyway",
        "pattern_without_piece_name.dxf: assumed_unit",
        "pilot_in_hole.dxf: read_anyway",
        "rosette_turned.dxf: fibre_mark",
        "rosette_turned_block.dxf: fibre_mark",
        "rosette_turned_same_layer.dxf: fibre_mark",
        "window_drilled_corners.dxf: read_anyway",
    ];
    assert_eq!(doubts, drawn_to_be_doubtful);
}

#[test]
fn a_file_gives_the_same_part_however_it_was_saved() {
    for name in ["drawings/bulges.dxf", "drawings/line_soup.svg"] {
        let text = fs::read_to_string(fixture(name)).unwrap().replace("\r\n", "\n");
        let clean = load(name);
        let saved = [
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', "\r\r\n").into_bytes(),
            text.replace('\n', " \t\r\n").into_bytes(),
            format!("\u{feff}\r\n\r\n{text}\r\n\u{1a}").into_bytes(),
            utf16(&text),
            utf16(&text)[2..].to_vec(),
        ];
        for bytes in saved {
            let drawing = read(bytes).unwrap();
            assert_eq!(drawing.parts()[0].outline(), clean.parts()[0].outline());
            assert_eq!(drawing.parts()[0].holes(), clean.parts()[0].holes());
        }
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused_or_read_whole() {
    for name in ["bracket.dxf", "drawings/binary.dxf", "drawings/line_soup.svg", "drawings/compressed.svgz"] {
        let (bytes, area) = (fs::read(fixture(name)).unwrap(), load(name).parts()[0].area_mm2());
        for length in (3..bytes.len()).step_by(1 + bytes.len() / 1000) {
            match read(&bytes[..length]) {
                Ok(drawing) => assert_eq!(drawing.parts()[0].area_mm2(), area, "{name} at {length}"),
                Err(error) => assert_eq!(error.kind().code(), "truncated", "{name} at {length}: {error}"),
            }
        }
    }
}

fn mutate(bytes: &mut Vec<u8>, rng: &mut fastrand::Rng) {
    const VALUES: [&str; 12] = ["0", "-1", "1e308", "1e-300", "nan", "99999", "0.05", "1e10", "3", "", "-0", "65535"];
    // Entities come late in a DXF.
    let from = bytes.windows(8).rposition(|window| window == b"ENTITIES").filter(|_| rng.u8(..4) > 0).unwrap_or(0);
    let at = rng.usize(from..bytes.len().min(from + 2500));
    let end = (at + rng.usize(1..80)).min(bytes.len());
    let is_digit = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
    match rng.u8(..8) {
        0 => bytes[at] = rng.u8(..),
        1 => drop(bytes.drain(at..end.min(bytes.len() - 1))),
        2 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
        _ => {
            let start = at + bytes[at..].iter().position(is_digit).unwrap_or(0);
            let length = bytes[start..].iter().take_while(|byte| is_digit(byte)).count();
            bytes.splice(start..start + length, VALUES[rng.usize(..VALUES.len())].bytes());
        }
    }
}

/// `PREFORM_MUTATIONS` raises the number for each file, for a longer search.
#[test]
fn mutated_drawings_are_read_soundly_or_refused() {
    let rounds = std::env::var("PREFORM_MUTATIONS").map_or(100, |text| text.parse().unwrap());
    let (mut accepted, mut refused) = (0, 0);
    for path in all_drawings() {
        let original = fs::read(&path).unwrap();
        for seed in (0..rounds).filter(|_| !original.is_empty()) {
            let (mut bytes, mut rng) = (original.clone(), fastrand::Rng::with_seed(seed));
            (0..rng.u8(1..4)).for_each(|_| mutate(&mut bytes, &mut rng));
            let outcome =
                std::panic::catch_unwind(|| read(&bytes)).unwrap_or_else(|_| panic!("{path:?} with seed {seed}"));
            let picture = inspection_svg("mutant", outcome.as_ref());
            assert!(
                !picture.contains("NaN") || outcome.is_err(),
                "{path:?} with seed {seed}: {}",
                String::from_utf8_lossy(&bytes)
            );
            let Ok(drawing) = outcome else {
                refused += 1;
                continue;
            };
            accepted += 1;
            for part in drawing.parts() {
                assert!(
                    part.area_mm2() > 0.0 && part.area_mm2() <= 1.001 * part.width_mm() * part.height_mm(),
                    "{path:?} with seed {seed}"
                );
            }
        }
    }
    assert!(accepted > 500 && refused > 500, "{accepted} accepted, {refused} refused");
}
