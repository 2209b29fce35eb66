//! SVG features beyond the fixture drawings.

use std::f64::consts::PI;

use preform_nest::{Drawing, ErrorKind, ImportOptions, NoticeKind, Unit};

use crate::support::*;

const PLATE: &str = r#"<rect width="200" height="100" fill="none" stroke="red"/>"#;
const WHOLE: [f64; 3] = [200., 100., 20_000.];

#[test]
fn arcs_stay_exact_arcs_through_use_and_transforms() {
    let content =
        r##"<defs><circle id="c" r="10"/></defs><g transform="rotate(33) scale(-3 3)"><use href="#c" x="40"/></g>"##;
    let drawing = read(svg(content)).unwrap();
    let edges = drawing.parts()[0].outline().edges();
    assert!(edges.len() == 2 && edges.iter().all(|edge| (edge.bulge - 1.0).abs() < 1e-9), "{edges:?}");
    assert!((drawing.parts()[0].width_mm() - 60.0).abs() < 1e-4);
}

#[test]
fn nonzero_covers_a_hole_wound_like_its_outline() {
    let path = |attributes: &str| read(svg(&format!(r#"<path {attributes} d="M0 0H200V100H0Z M10 10H30V30H10Z"/>"#)));
    assert_warns(&assert_part(path(""), WHOLE, 0), "nonzero");
    assert_part(path(r#"fill-rule="evenodd""#), [200., 100., 19_600.], 1);
    assert_part(path(r#"stroke="red""#), [200., 100., 19_600.], 1);
}

#[test]
fn loose_arcs_with_the_default_fill_get_no_chords() {
    let content = r#"<g stroke="red"><path d="M0 0A50 50 0 0 0 100 0"/><path d="M100 0V80H0V0"/></g>"#;
    assert_part(read(svg(content)), [100., 80., 8000. - 1250. * PI], 0);
}

#[test]
fn what_does_not_show_is_left_out() {
    let content = r##"<style>circle { display: none } .a > rect { opacity: 0 }</style><circle cx="20" cy="20" r="5"/>
        <g class="a"><rect x="40" y="40" width="9" height="9"/></g><rect x="-9" y="-9" width="300" height="300" fill="none"/>
        <marker id="m"><path d="M0 0H9V9Z"/></marker><line x1="9" y1="70" x2="60" y2="70" stroke="red" marker-end="url(#m)"/>
        <image href="/no/such/file.svg" width="50" height="50"/><clipPath id="c"><rect width="199.8" height="300"/></clipPath>"##;
    assert_part(read(svg(&format!(r#"{content}<g clip-path="url(#c)">{PLATE}</g>"#))), WHOLE, 0);
    assert_part(read(svg(r#"<rect width="200" height="100" fill="none"/>"#)), WHOLE, 0);
}

#[test]
fn a_plate_that_fills_the_page_is_no_background() {
    let plate = r#"<rect width="100%" height="100%" fill="gray"/><circle cx="50" cy="50" r="10" fill="white"/>"#;
    assert_part(read(svg(plate)), [500., 500., 250_000. - 100. * PI], 1);
    assert_part(read(svg(&format!(r#"<rect width="100%" height="100%" fill="navy"/>{PLATE}"#))), WHOLE, 0);
}

#[test]
fn inkscape_layers_are_picked_by_label() {
    let layer = |label: &str, content: &str| {
        format!(r#"<g xmlns:i="http://www.inkscape.org/namespaces/inkscape" i:label="{label}">{content}</g>"#)
    };
    let text = svg(&(layer("Schnitt &amp; Maß", PLATE) + &layer("notes", r#"<circle cx="300" cy="300" r="50"/>"#)));
    let mut options = ImportOptions::default();
    options.layers = vec!["SCHNITT & MAß".into()];
    assert_part(Drawing::from_bytes(text.as_bytes(), &options), WHOLE, 0);
    let latin1: Vec<u8> =
        format!(r#"<?xml version="1.0" encoding="ISO-8859-1"?>{text}"#).chars().map(|c| c as u8).collect();
    assert_part(Drawing::from_bytes(&latin1, &options), WHOLE, 0);
}

#[test]
fn the_page_sets_the_unit_unless_it_is_given() {
    let page = |attributes: &str| format!("<svg {attributes}>{PLATE}</svg>");
    assert_part(read(page(r#"width="10cm" height="90cm" viewBox="0 0 50 50""#)), [400., 200., 80_000.], 0);
    assert_part(
        read(page(r#"width="10cm" height="5cm" viewBox="0 0 50 50" preserveAspectRatio="none""#)),
        [400., 100., 40_000.],
        0,
    );
    assert_part(read(r#"<svg width="300mm" height="300mm"><rect width="200mm" height="10cm"/></svg>"#), WHOLE, 0);
    let mut options = ImportOptions::default();
    options.units = Some(Unit::Millimetre);
    assert_part(Drawing::from_bytes(page(r#"width="3in" viewBox="0 0 7 7""#).as_bytes(), &options), WHOLE, 0);
}

#[test]
fn bad_data_is_refused_and_not_cut_short() {
    for (content, words) in [
        ("\n<path d='M0 0H200V100 L x 0 100Z'/>", "line 2"),
        ("<polygon points='0,0 200,0 200,100 0'/>", "incomplete"),
        ("<rect width='12,5' height='40'/>", "width"),
        ("<rect width='12' height='40' transform='scale(2,5,1)'/>", "transform"),
        ("<rect width='12' height='40'></g>", "XML"),
    ] {
        assert_refused(read(svg(content)), ErrorKind::Malformed, words);
    }
    assert_refused(read(svg("<use href='other.svg#part'/>")), ErrorKind::UnsupportedGeometry, "other.svg");
}

#[test]
fn a_stroked_page_is_a_plate_unless_it_holds_a_part_with_holes() {
    let page = r#"<rect width="500" height="500" fill="white" stroke="black"/><circle cx="50" cy="50" r="10"/>"#;
    assert_warns(&assert_part(read(svg(page)), [500., 500., 250_000. - 100. * PI], 1), "page's size");
    let part = r#"<rect x="9" y="9" width="200" height="100"/>"#;
    assert_part(read(svg(&format!("{page}{part}"))), [200., 100., 20_000. - 100. * PI], 1);
}

#[test]
fn a_white_background_may_run_far_over_the_page() {
    assert_part(
        read(svg(&format!(r#"<rect x="-50" y="-50" width="600" height="600" fill="white"/>{PLATE}"#))),
        WHOLE,
        0,
    );
}

#[test]
fn modern_css_is_honoured_or_refused() {
    let styled = |style: &str| {
        read(svg(&format!(r#"<rect width="200" height="100" fill="none" stroke="red" style="{style}"/>"#)))
    };
    assert_part(styled("transform: translate(5px, 5px) rotate(90deg)"), [100., 200., 20_000.], 0);
    assert_refused(styled("rx: 20px"), ErrorKind::UnsupportedGeometry, "rx: 20px");
    assert_refused(styled("clip-path: circle(5px)"), ErrorKind::UnsupportedGeometry, "circle");
    assert_refused(styled("transform-box: fill-box"), ErrorKind::UnsupportedGeometry, "fill-box");
    for stroke in ["#000 icc-color(a, 0)", "var(--cut)", "light-dark(rgb(0, 0, 0), #fff)"] {
        let content = format!(
            r#"<rect width="200" height="100" style="fill:none;stroke:{stroke}"/><circle cx="50" cy="50" r="10"/>"#
        );
        assert_part(read(svg(&content)), [200., 100., 20_000. - 100. * PI], 1);
    }
}

#[test]
fn the_root_may_carry_a_transform_a_style_or_illustrators_layer_name() {
    let page = |attributes: &str| read(format!(r#"<svg viewBox="0 0 300 300" {attributes}>{PLATE}</svg>"#));
    assert_part(page(r#"style="width:300mm; height:300mm" transform="rotate(90)""#), [100., 200., 20_000.], 0);
    assert_warns(&page(r#"data-name="Layer 1""#).unwrap(), "72 dpi");
}

#[test]
fn a_stroke_that_became_two_contours_is_warned_of() {
    assert_warns(&read(svg(r#"<path fill-rule="evenodd" d="M0 0H200V100H0ZM1 1H199V99H1Z"/>"#)).unwrap(), "thin rim");
}

#[test]
fn a_filled_shape_is_cut_to_its_clip_paths() {
    let clipped = |clip: &str, content: &str| {
        read(svg(&format!(r#"<clipPath id="c">{clip}</clipPath><g clip-path="url(#c)">{content}</g>"#)))
    };
    let disc = r#"<circle cx="100" cy="100" r="50"/>"#;
    assert_doubts(&assert_part(clipped(disc, r#"<rect width="200" height="100"/>"#), [100., 50., 1250. * PI], 0), &[]);
    assert_part(clipped(disc, r#"<rect width="100%" height="100%"/>"#), [100., 100., 2500. * PI], 0);
    let cross = r#"<rect x="40" y="0" width="20" height="100"/><rect x="0" y="40" width="100" height="20"/>"#;
    assert_part(clipped(cross, r#"<rect x="-9" y="-9" width="200" height="200"/>"#), [100., 100., 3600.], 0);
    let moved = r#"<g transform="scale(2)" style="clip-path: url('#d')"><rect width="400" height="25"/></g>"#;
    let nested = format!(
        r#"<clipPath id="d" transform="translate(10)"><rect x="-10" y="-5" width="50" height="99"/></clipPath>{moved}"#
    );
    assert_part(clipped(r#"<rect x="20" y="-5" width="300" height="300"/>"#, &nested), [80., 50., 4000.], 0);
}

#[test]
fn a_clip_hides_lines_and_what_it_cuts_or_cannot_do_is_a_doubt() {
    let with = |effect: &str| {
        read(svg(&format!(
            r#"{PLATE}{effect}<circle cx="50" cy="50" r="10" fill="none" stroke="red" clip-path="url(#c)"/>"#
        )))
    };
    assert_doubts(&assert_part(with(r#"<clipPath id="c"><rect width="20" height="20"/></clipPath>"#), WHOLE, 0), &[]);
    assert_doubts(
        &assert_part(with(r#"<clipPath id="c"><rect width="50" height="99"/></clipPath>"#), WHOLE, 0),
        &[NoticeKind::Clipped],
    );
    for effect in [
        r#"<mask id="m"/>"#,
        r#"<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width="1" height="1"/></clipPath>"#,
    ] {
        assert_doubts(&assert_part(with(effect), [200., 100., 20_000. - 100. * PI], 1), &[NoticeKind::Clipped]);
    }
}

#[test]
fn no_unknown_css_hides_what_follows_it() {
    let sheets = [
        "circle { -x-y: a(b;c); font-family: 'a;}b', 微软; DISPLAY: None }",
        "@import url(a;b); @font-face { src: url(x) } /* } */ circle { color: oklch(1 0 0 / 5%); display: none !important }",
        "@media screen { circle { display: none } } @media print { rect { display: none } }",
    ];
    for sheet in sheets {
        assert_part(read(svg(&format!(r#"<style>{sheet}</style>{PLATE}<circle cx="50" cy="50" r="10"/>"#))), WHOLE, 0);
    }
}

#[test]
fn css_sizes_a_rectangle_or_is_refused() {
    let styled = |sheet: &str, style: &str| {
        read(svg(&format!(
            r#"<style>svg{{width:calc(1px)}} {sheet}</style><rect id="a" width="9" height="9" style="{style}"/>"#
        )))
    };
    assert_part(styled("#a { width: 200px } rect { width: 50px; height: 7px }", "height: 100px"), WHOLE, 0);
    assert_refused(styled("", "width: calc(1px + 2px)"), ErrorKind::Malformed, "width");
}
