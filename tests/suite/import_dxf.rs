//! DXF features beyond the fixture drawings.

use std::f64::consts::PI;
use std::fs;

use preform_nest::{Drawing, ErrorKind, ImportOptions, Unit};

use crate::support::*;

const PLATE: [(f64, f64); 4] = [(0., 0.), (200., 0.), (200., 100.), (0., 100.)];

fn blocks(content: &str) -> String {
    format!("0 SECTION 2 BLOCKS {content} 0 ENDSEC")
}

fn on_layers(bytes: &[u8], layers: &[&str]) -> Result<Drawing, preform_nest::Error> {
    let mut options = ImportOptions::default();
    options.layers = layers.iter().map(ToString::to_string).collect();
    Drawing::from_bytes(bytes, &options)
}

#[test]
fn an_arrayed_insert_turns_as_a_whole() {
    let hole = blocks(&format!("0 BLOCK 2 H 10 5 20 5 {} 0 ENDBLK", circle(5., 5., 2.)));
    let array = "0 INSERT 2 h 10 100 20 20 41 2 42 2 50 90 70 3 71 2 44 25 45 40";
    let drawing = assert_part(read(dxf_with(&hole, &(polyline(&PLATE) + array))), [200., 100., 20_000. - 96. * PI], 6);
    let first = drawing.parts()[0].holes()[0].edges()[0].start;
    assert!((first.x - 60.).abs() < 1e-6 && (first.y - 16.).abs() < 1e-6, "{first:?}");
}

#[test]
fn a_stretched_block_turns_arcs_into_ellipses() {
    let half_disc = blocks("0 BLOCK 2 D 0 LWPOLYLINE 70 1 10 -10 20 0 10 10 20 0 42 1 0 ENDBLK");
    let drawing = assert_part(read(dxf_with(&half_disc, "0 INSERT 2 D 41 -10 42 4")), [200., 40., 2000. * PI], 0);
    assert!(drawing.parts()[0].centroid_mm().y < 20.0);
}

#[test]
fn a_block_takes_layer_and_line_type_from_its_insert() {
    let tables = "0 SECTION 2 TABLES 0 LTYPE 2 Strich 49 5 49 -2 0 LAYER 2 Cold 70 1 0 ENDSEC ";
    let block = blocks("0 BLOCK 2 B 0 CIRCLE 8 0 6 ByBlock 10 0 20 0 40 5 0 ENDBLK");
    let inserts = "0 INSERT 2 B 8 Cold 10 20 20 20 0 INSERT 2 B 6 Strich 10 50 20 20 0 INSERT 2 B 10 80 20 20";
    assert_part(
        read(dxf_with(&(tables.to_string() + &block), &(polyline(&PLATE) + inserts))),
        [200., 100., 20_000. - 25. * PI],
        1,
    );
}

#[test]
fn layers_are_picked_in_any_case_and_code_page() {
    let text = dxf(&(polyline(&PLATE).replace("70 1", "8 Au#enkontur 70 1") + &circle(50., 50., 10.)));
    let ansi: Vec<u8> = text.bytes().map(|byte| if byte == b'#' { 0xdf } else { byte }).collect();
    for bytes in [ansi, text.replace('#', "ß").into_bytes(), text.replace('#', "\\U+00DF").into_bytes()] {
        assert_part(on_layers(&bytes, &["AUßENKONTUR"]), [200., 100., 20_000.], 0);
        assert_part(on_layers(&bytes, &["außenkontur", "0"]), [200., 100., 20_000. - 100. * PI], 1);
        assert_refused(on_layers(&bytes, &["cut"]), ErrorKind::NoSuchLayer, "Außenkontur");
    }
}

#[test]
fn the_unit_can_be_overridden_and_scaled() {
    let inches = dxf_with("0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC", &polyline(&PLATE));
    assert_warns(&assert_part(read(&inches), [5080., 2540., 5080. * 2540.], 0), "implausible");
    let mut options = ImportOptions::default();
    (options.units, options.scale) = (Some(Unit::Centimetre), 0.5);
    let drawing = assert_part(Drawing::from_bytes(inches.as_bytes(), &options), [1000., 500., 500_000.], 0);
    assert!(drawing.warnings().is_empty() && drawing.unit().source().contains("--units"));
    assert_warns(&read(dxf(&polyline(&PLATE))).unwrap(), "assumed");
}

#[test]
fn a_tilted_plane_is_read_true_to_size() {
    let tilted = polyline(&PLATE) + "38 70 210 0 220 -0.6 230 0.8";
    assert_warns(&assert_part(read(dxf(&tilted)), [200., 100., 20_000.], 0), "tilted");
}

#[test]
fn closed_splines_by_fit_points_or_by_one_period() {
    let ring = |code: u8| {
        (0..24)
            .map(|i| f64::from(i) * PI / 12.)
            .map(|t| format!("{code} {} {} {} ", 100. * t.cos(), code + 10, 100. * t.sin()))
            .collect::<String>()
    };
    assert_part(read(dxf(&format!("0 SPLINE 70 1 71 3 {}", ring(11)))), [200., 200., 10_000. * PI], 0);
    // A uniform cubic shrinks a circle of control points by (2 + cos step) / 3.
    let radius = 100. * (2. + (PI / 12.).cos()) / 3.;
    let knots: String = (0..=24).map(|knot| format!("40 {knot} ")).collect();
    assert_part(
        read(dxf(&format!("0 SPLINE 70 3 71 3 {knots} {}", ring(10)))),
        [2. * radius, 2. * radius, PI * radius * radius],
        0,
    );
}

#[test]
fn a_hatch_gives_an_outline_but_no_false_holes() {
    let half_ellipse = "0 HATCH 91 1 92 1 93 2 72 1 10 -100 20 0 11 100 21 0 72 3 10 0 20 0 11 100 21 0 40 0.5 50 0 51 180 73 0 75 0 98 1 10 5 20 5";
    let drawing = assert_part(read(dxf(half_ellipse)), [200., 50., 2500. * PI], 0);
    assert!(drawing.parts()[0].centroid_mm().y > 25.0, "a clockwise edge runs below the axis");
    let patch = "0 HATCH 91 1 92 2 72 0 73 1 93 3 10 0 20 0 10 50 20 0 10 20 20 30 75 0";
    assert_warns(&assert_part(read(dxf(&(polyline(&PLATE) + patch))), [200., 100., 20_000.], 0), "hatch");
}

#[test]
fn the_frame_of_a_spline_fitted_polyline_is_skipped() {
    let vertex = |(x, y): (f64, f64), flags: u8| format!(" 0 VERTEX 10 {x} 20 {y} 70 {flags}");
    let polyline = format!(
        "0 POLYLINE 70 5 {} {} 0 SEQEND",
        vertex((900., 900.), 16),
        PLATE.map(|point| vertex(point, 8)).concat()
    );
    assert_part(read(dxf(&polyline)), [200., 100., 20_000.], 0);
}

#[test]
fn binary_r12_is_read() {
    let mut drawing = dxf::Drawing::load_file(fixture("drawings/polyline_r12.dxf")).unwrap();
    drawing.header.version = dxf::enums::AcadVersion::R12;
    let mut bytes = Vec::new();
    drawing.save_binary(&mut bytes).unwrap();
    assert_part(read(bytes), [360., 170., 30_266.24], 2);
}

#[test]
fn damaged_entities_are_refused_with_their_line() {
    let with = |entity: &str| read(dxf(&(polyline(&PLATE) + entity)));
    assert_refused(with("0 CIRCLE 10 50 20 nan 40 5"), ErrorKind::Malformed, "line 30");
    assert_refused(with("0 CIRCLE 10 50 20 50"), ErrorKind::Malformed, "lacks group 40");
    assert_refused(with("0 LWPOLYLINE 90 6 70 1 10 1 20 1 10 5 20 1 10 5 20 5"), ErrorKind::Malformed, "vertices");
    assert_refused(with("0 LINE 10 1e300 20 0 11 0 21 0"), ErrorKind::Malformed, "coordinate");
    assert_part(with("0 CIRCLE 67 1 10 50 20 nan 40 5"), [200., 100., 20_000.], 0);
}

#[test]
fn what_cannot_be_read_is_named() {
    assert_refused(read(dxf("0 REGION 70 1")), ErrorKind::UnsupportedGeometry, "REGION");
    assert_warns(
        &read(dxf(&(polyline(&PLATE) + "0 3DSOLID 0 INSERT 2 Xref"))).unwrap(),
        "3DSOLID, the missing or external block \"Xref\"",
    );
    assert_refused(read(dxf("0 TEXT 10 0 20 0 1 hello")), ErrorKind::NoOutline, "1 text");
    assert_refused(read("%PDF-1.7"), ErrorKind::UnsupportedFormat, "PDF");
    assert_refused(read(fs::read(fixture("../Cargo.toml")).unwrap()), ErrorKind::UnsupportedFormat, "neither");
}

#[test]
fn a_stray_line_does_not_take_a_part_out_of_its_plane() {
    let upright = polyline(&PLATE) + "210 0 220 -1 230 0 0 LINE 10 300 20 0 30 0 11 300 21 50 31 20";
    assert_warns(&assert_part(read(dxf(&upright)), [200., 100., 20_000.], 0), "mostly in XZ");
}

#[test]
fn an_empty_block_is_not_missing() {
    let with_flags = |flags: u8| {
        read(dxf_with(&blocks(&format!("0 BLOCK 2 E 70 {flags} 0 ENDBLK")), &(polyline(&PLATE) + "0 INSERT 2 E")))
            .unwrap()
    };
    assert_doubts(&with_flags(0), &[]);
    assert_warns(&with_flags(4), "external block");
}

#[test]
fn an_arc_is_whole_only_if_it_runs_a_whole_turn() {
    for (angles, holes) in
        [("0 51 360", 1), ("360 51 0", 1), ("90 51 450", 1), ("359.9999 51 0", 0), ("359.999 51 0.001", 0)]
    {
        let drawing = read(dxf(&format!("{} 0 ARC 10 50 20 50 40 10 50 {angles}", polyline(&PLATE)))).unwrap();
        assert_eq!(drawing.parts()[0].holes().len(), holes, "{angles}");
    }
}

#[test]
fn a_hatchs_style_says_which_islands_count() {
    let square = |from: u8, to: u8| {
        format!("92 2 72 0 73 1 93 4 10 {from} 20 {from} 10 {to} 20 {from} 10 {to} 20 {to} 10 {from} 20 {to} ")
    };
    let hatch = |style: u8| {
        read(dxf(&format!("0 HATCH 91 3 {}{}{} 75 {style}", square(0, 100), square(20, 80), square(40, 60))))
    };
    assert_eq!(hatch(0).unwrap().parts().len(), 2);
    assert_part(hatch(1), [100., 100., 6400.], 1);
    assert_part(hatch(2), [100., 100., 10_000.], 0);
}
