use preform_nest::{ErrorKind, NoticeKind, Point, Preform};

use crate::support::*;

const PLATE: &str = "[[0,0],[200,0],[200,100],[0,100]]";

fn with_holes(holes: &str) -> String {
    format!(r#"{{"outline": {PLATE}, "holes": {holes}}}"#)
}

#[test]
fn a_polygon_is_read_as_it_is_given() {
    let window = "[[[10,10],[10,30],[40,30],[40,10],[10,10]]]";
    assert_doubts(&assert_part(read(with_holes(window)), [200.0, 100.0, 19_400.0], 1), &[]);
    assert_part(read(format!("\u{feff}\r\n{}\r\n", with_holes("null"))), [200.0, 100.0, 20_000.0], 0);
    // In a drawing this could be a frame around a part.
    assert_part(read(with_holes("[[[5,5],[195,5],[195,95],[5,95]]]")), [200.0, 100.0, 2_900.0], 1);
    let misspelt = read(format!(r#"{{"outline": {PLATE}, "Holes": {window}}}"#)).unwrap();
    assert_doubts(&misspelt, &[NoticeKind::LeftOut]);
}

#[test]
fn a_bad_polygon_is_refused_with_the_place() {
    for (text, kind, words) in [
        (with_holes("[[[300,0],[320,0],[320,20]]]"), ErrorKind::CrossingContours, "hole 1 is not wholly inside"),
        (with_holes("[[[190,10],[220,10],[220,20]]]"), ErrorKind::CrossingContours, "hole 1 is not wholly inside"),
        (
            with_holes("[[[5,5],[90,5],[90,90]],[[70,10],[80,10],[80,20]]]"),
            ErrorKind::CrossingContours,
            "holes 1 and 2",
        ),
        (with_holes("[[]]"), ErrorKind::NoOutline, "hole 1"),
        (with_holes("[[5,5],[9,5],[9,9]]"), ErrorKind::Malformed, "`holes[0][0]`"),
        (r#"{"outline": [[0,0],[9,9],[9,0],[0,9]]}"#.into(), ErrorKind::CrossingContours, "(4.5, 4.5)"),
        (r#"{"outline": [[0,0],[9,"9"]]}"#.into(), ErrorKind::Malformed, "`outline[1]`"),
        (r#"{"outline": [[0,0],"#.into(), ErrorKind::Truncated, "JSON"),
        (r#"{"schema": 1}"#.into(), ErrorKind::UnsupportedFormat, "no `outline`"),
    ] {
        assert_refused(read(text), kind, words);
    }
}

#[test]
fn the_library_makes_a_part_with_holes() {
    let square =
        |from: f64, to: f64| [(from, from), (to, from), (to, to), (from, to)].map(|(x, y)| Point::new(x, y)).to_vec();
    let part = Preform::from_polygon_with_holes(&square(0.0, 10.0), &[square(1.0, 3.0), square(4.0, 5.0)]).unwrap();
    assert_eq!((part.area_mm2(), part.holes().len()), (95.0, 2));
}

#[test]
fn the_command_takes_a_polygon_but_a_folder_does_not() {
    let sandbox = Sandbox::new();
    sandbox.write("in/plate.json", with_holes("[]"));
    sandbox.run("nest in/plate.json --effort quick").expect(0, "plate.layout.dxf");
    sandbox.run("nest in").expect(1, "no DXF or SVG");
}

#[test]
fn nothing_that_would_shape_the_part_is_dropped_silently() {
    let outline = r#""outline": [[0,0],[400,0],[0,250]]"#;
    let twice = format!(r#"{{{outline}, "holes": [[[9,9],[50,9],[9,50]]], "holes": []}}"#);
    assert_refused(read(twice), ErrorKind::Malformed, "duplicate field `holes`");
    assert_doubts(&read(format!(r#"{{{outline}, "units": "in"}}"#)).unwrap(), &[preform_nest::NoticeKind::LeftOut]);
}
