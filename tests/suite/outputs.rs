//! The DXF and the pictures, read back by other parsers.

use dxf::entities::EntityType;
use preform_nest::{
    DxfOptions, DxfVersion, Layout, Report, Strategy, Verification, comparison_svg, inspection_svg, write_dxf,
};

use crate::support::*;

pub fn written(layout: &Layout, version: DxfVersion, flatten: bool) -> Vec<u8> {
    let (mut options, mut bytes) = (DxfOptions::default(), Vec::new());
    (options.version, options.flatten) = (version, flatten);
    write_dxf(layout, &options, &mut bytes).unwrap();
    bytes
}

/// The x, y and bulge of each vertex of each polyline on `layer`.
fn polylines(bytes: &[u8], layer: &str) -> Vec<Vec<[f64; 3]>> {
    let drawing = dxf::Drawing::load(&mut &*bytes).unwrap();
    let vertices = |entity: &dxf::entities::Entity| match &entity.specific {
        EntityType::Polyline(line) if line.is_closed() => {
            line.vertices().map(|v| [v.location.x, v.location.y, v.bulge]).collect()
        }
        EntityType::LwPolyline(line) if line.is_closed() => line.vertices.iter().map(|v| [v.x, v.y, v.bulge]).collect(),
        other => panic!("{other:?}"),
    };
    drawing.entities().filter(|entity| entity.common.layer == layer).map(vertices).collect()
}

fn signed_area(ring: &[[f64; 3]]) -> f64 {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>() / 2.0
}

#[test]
fn both_versions_hold_the_drawn_arcs_at_the_placements() {
    let nesting = nested(&load("bracket.dxf").parts()[0], Strategy::Lattice);
    let layout = nesting.layout();
    for &version in DxfVersion::ALL {
        let bytes = written(layout, version, false);
        let outlines = polylines(&bytes, "OUTLINE");
        assert_eq!((outlines.len(), polylines(&bytes, "HOLE").len()), (layout.count(), 2 * layout.count()));
        for (outline, placement) in outlines.iter().zip(layout.placements()) {
            assert_eq!(outline.len(), 8);
            for (vertex, edge) in outline.iter().zip(layout.preform().outline().edges()) {
                let at = placement.apply(edge.start);
                assert!((vertex[0] - at.x).hypot(vertex[1] - at.y) < 1e-6 && (vertex[2] - edge.bulge).abs() < 1e-11);
            }
        }
        let text = String::from_utf8(bytes).unwrap();
        assert_eq!(
            [text.contains("$INSUNITS"), text.contains("AcDb"), text.contains("LWPOLYLINE")],
            [version == DxfVersion::R2000; 3]
        );
    }
}

#[test]
fn r2000_handles_are_unique_below_the_seed_and_all_owners_exist() {
    let text = String::from_utf8(written(
        nested(&load("bracket.dxf").parts()[0], Strategy::Box).layout(),
        DxfVersion::R2000,
        false,
    ))
    .unwrap();
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let handles = |codes: &[&str]| {
        lines
            .chunks(2)
            .filter(|pair| codes.contains(&pair[0]))
            .map(|pair| u64::from_str_radix(pair[1], 16).unwrap())
            .collect::<Vec<_>>()
    };
    let mut own = handles(&["5", "105"]);
    let seed = own.remove(0);
    own.sort_unstable();
    assert!(own.windows(2).all(|pair| pair[0] < pair[1]) && own[own.len() - 1] < seed);
    assert!(handles(&["330", "340", "350", "390"]).iter().all(|handle| *handle == 0 || own.contains(handle)));
}

#[test]
fn flattening_keeps_the_directions_and_the_spacing() {
    let nesting = nested(&load("drawings/bulges.dxf").parts()[0], Strategy::Lattice);
    let bytes = written(nesting.layout(), DxfVersion::R12, true);
    let (outlines, holes) = (polylines(&bytes, "OUTLINE"), polylines(&bytes, "HOLE"));
    assert!(outlines.iter().chain(&holes).flatten().all(|vertex| vertex[2] == 0.0));
    assert!(outlines.iter().all(|ring| signed_area(ring) > 0.0) && holes.iter().all(|ring| signed_area(ring) < 0.0));
    assert!((signed_area(&outlines[0]) + signed_area(&holes[0]) - 21_100.95).abs() < 10.0);
    let result = Verification::of_bytes(&bytes, &Default::default()).unwrap();
    assert!(result.is_legal() && result.min_gap_mm.unwrap() >= 44.0, "{result:?}");
}

fn texts(svg: &str, tag: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    assert!(!document.descendants().any(|node| node.has_tag_name("script")));
    document
        .descendants()
        .filter(|node| node.has_tag_name(tag))
        .map(|node| node.text().unwrap_or_default().trim().to_string())
        .collect()
}

#[test]
fn the_report_states_the_facts() {
    let drawing = load("drawings/small_gaps.dxf");
    let nesting = nested(&drawing.parts()[0], Strategy::Box);
    let svg = Report::new("small_gaps.dxf", &drawing, &nesting).to_svg();
    let all = texts(&svg, "text").join(" ");
    let gap = format!("{:.2} mm", nesting.layout().min_gap_mm().unwrap());
    for fact in [
        "LEGAL",
        drawing.sha256(),
        "420.00 mm",
        "closed 7 gaps",
        "box, effort quick, seed 0",
        &gap,
        env!("CARGO_PKG_VERSION"),
    ] {
        assert!(all.contains(fact), "{fact} in {all}");
    }
    assert_eq!(
        texts(&svg, "title").iter().filter(|title| title.starts_with("Part ")).count(),
        nesting.layout().count()
    );
}

#[test]
fn odd_names_stay_text_in_every_picture() {
    let name = format!("<script>&\"'\u{1}\u{202e}\u{ffff}翼{}.dxf", "W".repeat(300));
    let drawing = load("bracket.dxf");
    let nesting = nested(&drawing.parts()[0], Strategy::Box);
    let pictures = [
        Report::new(&name, &drawing, &nesting).to_svg(),
        inspection_svg(&name, Ok(&drawing)),
        comparison_svg(&name, &[nesting]),
    ];
    for svg in pictures {
        assert!(texts(&svg, "title")[0].contains("<script>&\"'\\u{1}\\u{202e}\\u{ffff}翼"));
        assert!(texts(&svg, "text").iter().all(|line| line.matches('W').count() < 60));
    }
}

#[test]
fn a_report_of_two_thousand_parts_stays_small() {
    let drawing = read(svg(r#"<path d="M0 0H5V4H0Z"/>"#)).unwrap();
    let nesting = nested(&drawing.parts()[0], Strategy::Box);
    assert!(nesting.layout().count() > 2000 && Report::new("a", &drawing, &nesting).to_svg().len() < 1_000_000);
}

#[test]
fn a_denser_table_that_saves_no_table_adds_no_layout() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    let nest = |flags: &str| sandbox.run(&format!("nest a.dxf --dry-run --json {flags}")).json();
    let quick = nest("--effort quick")["count"].as_u64().unwrap();
    let standard = nest("")["count"].as_u64().unwrap();
    assert!(standard > quick, "the test needs a part that gains from effort");

    let order = &nest(&format!("--quantity {}", 2 * quick))["order"];
    assert_eq!([&order["parts_per_table"], &order["full_tables"], &order["remainder"]], [quick, 2, 0]);
    let order = &nest(&format!("--quantity {}", 2 * quick - 2))["order"];
    assert_eq!([&order["parts_per_table"], &order["full_tables"]], [standard, 1]);

    let plan = sandbox.run(&format!("plan a.dxf --dry-run --json --sets {}", 2 * quick)).json();
    assert_eq!(plan["layouts"].as_array().unwrap().len(), 1);
    assert_eq!(plan["tables"], 2);
}
