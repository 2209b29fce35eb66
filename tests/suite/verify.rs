//! Layouts are edited and saved by another DXF library, as CAD would.

use dxf::entities::{Entity, EntityType};
use preform_nest::{DxfVersion, Rotation, Strategy, Table, Verification, VerifyOptions, ViolationKind, nest};

use crate::outputs::written;
use crate::support::*;

const STORED: &str = "stored/bracket-1.r2000.layout.dxf";

fn verified(bytes: &[u8]) -> Verification {
    Verification::of_bytes(bytes, &VerifyOptions::default()).unwrap()
}

/// The stored layout with `edit` applied to the contours that `is_edited` picks by their position in the file.
fn edited(is_edited: impl Fn(usize) -> bool, edit: impl Fn(f64, f64) -> (f64, f64)) -> Vec<u8> {
    let mut drawing = dxf::Drawing::load_file(fixture(STORED)).unwrap();
    let (origin, right, up) = (edit(0., 0.), edit(1., 0.), edit(0., 1.));
    let handedness = (right.0 - origin.0) * (up.1 - origin.1) - (right.1 - origin.1) * (up.0 - origin.0);
    let polylines = drawing.entities_mut().filter_map(|entity: &mut Entity| match &mut entity.specific {
        EntityType::LwPolyline(polyline) => Some(polyline),
        _ => None,
    });
    for vertex in
        polylines.enumerate().filter(|(index, _)| is_edited(*index)).flat_map(|(_, polyline)| &mut polyline.vertices)
    {
        (vertex.x, vertex.y) = edit(vertex.x, vertex.y);
        vertex.bulge *= handedness.signum();
    }
    let mut bytes = Vec::new();
    drawing.save(&mut bytes).unwrap();
    bytes
}

fn first_part(contour: usize) -> bool {
    contour < 3
}

#[track_caller]
fn assert_fault(bytes: &[u8], kind: ViolationKind, words: &str) {
    let result = verified(bytes);
    assert!(
        result.violations.iter().any(|v| v.kind == kind && v.parts.contains(&1) && v.message.contains(words)),
        "{:#?}",
        result.violations
    );
}

#[test]
fn our_layouts_pass_by_the_rules_that_they_record() {
    let table = Table::new(2574., 66., 33.).unwrap();
    for path in fixtures_in("drawings").iter().step_by(3).chain(&fixtures_in("shapes")) {
        let Ok(drawing) = read(std::fs::read(path).unwrap()) else { continue };
        let Ok(nesting) = nest(&drawing.parts()[0], &table, &quick(Strategy::Auto)) else { continue };
        for &version in DxfVersion::ALL {
            let result = verified(&written(nesting.layout(), version, false));
            assert!(result.is_legal() && result.warnings.is_empty(), "{path:?}: {result:?}");
            assert_eq!((result.count, result.table), (nesting.layout().count(), table));
        }
    }
}

#[test]
fn stored_layouts_of_format_1_still_open() {
    for name in [STORED, "stored/bracket-1.r12.layout.dxf"] {
        let result = Verification::of_file(fixture(name), &VerifyOptions::default()).unwrap();
        assert_eq!((result.is_legal(), result.count), (true, 4));
        assert!(result.warnings[0].starts_with("format 1 records only"), "{result:?}");
        assert_eq!(result.table, Table::new(1400., 30., 15.).unwrap().with_rotation(Rotation::None));
    }
}

#[test]
fn stored_layouts_of_format_2_still_open() {
    for name in ["stored/bracket-2.r12.layout.dxf", "stored/bracket-2.r2000.layout.dxf"] {
        let result = Verification::of_file(fixture(name), &VerifyOptions::default()).unwrap();
        assert_eq!((result.is_legal(), result.count, result.warnings.len()), (true, 4, 0));
        assert_eq!(result.table, Table::new(1400., 30., 15.).unwrap().with_rotation(Rotation::None));
    }
}

#[test]
fn saving_again_changes_nothing() {
    assert!(verified(&edited(|_| true, |x, y| ((x * 1e3).round() / 1e3, (y * 1e3).round() / 1e3))).is_legal());
}

#[test]
fn a_part_moved_one_millimetre_too_close_is_named() {
    let moved = edited(|contour| contour / 3 == 1, |x, y| (x + 1.0, y));
    let violations = verified(&moved).violations;
    assert_eq!(
        (violations.len(), violations[0].kind, violations[0].parts.as_slice()),
        (1, ViolationKind::Spacing, &[2, 3][..])
    );
    let sandbox = Sandbox::new();
    sandbox.write("moved.dxf", moved);
    sandbox.run("verify moved.dxf").expect(1, "29.003 mm apart");
    let result = sandbox.run("verify moved.dxf --json --spacing 28").expect(0, "").json();
    assert_eq!(
        (&result["table_source"]["spacing_mm"], &result["table_source"]["diameter_mm"]),
        (&"given".into(), &"file".into())
    );
}

#[test]
fn a_part_over_the_margin_is_named() {
    assert_fault(&edited(first_part, |x, y| (x, y + 400.0)), ViolationKind::EdgeMargin, "over the edge");
}

#[test]
fn a_turned_or_mirrored_part_is_named() {
    assert_fault(&edited(first_part, |x, y| (354.0 - y, x + 400.0)), ViolationKind::Orientation, "90°");
    assert_fault(&edited(first_part, |x, y| (-x, y)), ViolationKind::Orientation, "mirrored");
    assert_fault(&edited(first_part, |x, y| (20.0 - x, 750.0 - y)), ViolationKind::Orientation, "180°");
}

#[test]
fn mirroring_every_part_is_found_too() {
    assert_fault(&edited(|_| true, |x, y| (-x, y)), ViolationKind::Shape, "mirrored");
}

#[test]
fn a_moved_hole_or_a_scaled_part_is_named() {
    assert_fault(&edited(|contour| contour == 1, |x, y| (x + 0.5, y)), ViolationKind::Shape, "holes");
    assert_fault(&edited(first_part, |x, y| (0.999 * x, 0.999 * y)), ViolationKind::Shape, "not the same shape");
}

#[test]
fn a_drawing_is_no_layout() {
    Sandbox::with_brackets(&["a.dxf"]).run("verify a.dxf").expect(1, "layer OUTLINE");
}

fn stored_with(from: &str, to: &str) -> Verification {
    verified(std::fs::read_to_string(fixture(STORED)).unwrap().replacen(from, to, 1).as_bytes())
}

#[test]
fn a_part_on_another_layer_is_a_fault() {
    let result = stored_with("OUTLINE\r\n100\r\nAcDbPolyline", "0\r\n100\r\nAcDbPolyline");
    assert!(result.violations.iter().any(|violation| violation.message.contains("on layer \"0\"")), "{result:?}");
}

#[test]
fn lost_rules_are_warned_of_and_lost_numbers_change_no_others() {
    let result = stored_with("PREFORM-LAYOUT", "");
    assert!(result.warnings[0].contains("defaults apply") && result.table.spacing_mm() == 44.0);
    let text = std::fs::read_to_string(fixture(STORED))
        .unwrap()
        .replacen("\r\n  1\r\n1\r\n", "\r\n  1\r\n\r\n", 1)
        .replacen("\r\n  1\r\n2\r\n", "\r\n  1\r\n9\r\n", 1);
    let mut options = VerifyOptions::default();
    options.spacing_mm = Some(31.0);
    let pairs: Vec<_> =
        Verification::of_bytes(text.as_bytes(), &options).unwrap().violations.into_iter().map(|v| v.parts).collect();
    assert!(pairs.contains(&vec![9, 3]) && pairs.contains(&vec![1, 3]), "{pairs:?}");
}

#[test]
fn a_layout_can_come_from_standard_input() {
    let layout = std::fs::File::open(fixture("stored/bracket-2.r12.layout.dxf")).unwrap();
    finish(Sandbox::new().command("verify -").stdin(layout)).expect(0, "legal");
}
