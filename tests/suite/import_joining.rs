//! Turning loose geometry into outlines and holes.

use std::f64::consts::PI;

use preform_nest::{Drawing, ErrorKind, ImportOptions};

use crate::support::*;

const PLATE: [(f64, f64); 5] = [(0., 0.), (200., 0.), (200., 100.), (0., 100.), (0., 0.)];
const WHOLE: [f64; 3] = [200., 100., 20_000.];
const PIERCED: [f64; 3] = [200., 100., 20_000. - 100. * PI];

#[test]
fn order_direction_duplicates_and_gaps_do_not_matter() {
    let mut rng = fastrand::Rng::with_seed(1);
    let corners = [(0., 0.), (90., 0.), (200., 0.), (200., 40.), (60., 40.), (60., 100.), (0., 100.), (0., 0.)];
    for _ in 0..300 {
        let mut segments = Vec::new();
        for pair in corners.windows(2) {
            for _ in 0..rng.u8(1..3) {
                let mut ends = [pair[0], pair[1]].map(|(x, y)| (x + 0.02 * rng.f64(), y + 0.02 * rng.f64()));
                rng.shuffle(&mut ends);
                segments.push(lines(&ends));
            }
        }
        rng.shuffle(&mut segments);
        assert_part(read(dxf(&segments.concat())), [200., 100., 11_600.], 0);
    }
}

#[test]
fn overlapping_lines_and_arcs_are_merged() {
    let overlaps = lines(&[(0., 0.), (130., 0.)]) + &lines(&[(70., 0.), (200., 0.)]) + &lines(&PLATE[1..]);
    let arcs = " 0 ARC 10 50 20 50 40 10 50 0 51 250 0 ARC 10 50 20 50 40 10 50 200 51 40";
    assert_warns(&assert_part(read(dxf(&(overlaps + arcs))), PIERCED, 1), "overlap");
}

#[test]
fn a_bend_line_that_a_hole_interrupts_leaves_the_hole() {
    let hole = " 0 ARC 10 50 20 50 40 10 50 90 51 270 0 ARC 10 50 20 50 40 10 50 270 51 90";
    let bend = lines(&[(50., 0.), (50., 40.)]) + &lines(&[(50., 60.), (50., 100.)]);
    assert_warns(&assert_part(read(dxf(&(lines(&PLATE) + hole + &bend))), PIERCED, 1), "bend line");
}

#[test]
fn a_cell_between_bend_lines_is_no_hole() {
    let mut grid = lines(&PLATE);
    for (x, y) in [(60., 30.), (140., 70.)] {
        grid +=
            &(lines(&[(x, 0.), (x, 30.), (x, 70.), (x, 100.)]) + &lines(&[(0., y), (60., y), (140., y), (200., y)]));
    }
    assert_part(read(dxf(&grid)), WHOLE, 0);
}

#[test]
fn a_cell_with_one_corner_on_the_outline_is_no_hole() {
    let outline =
        [(0., 0.), (100., 0.), (200., 0.), (200., 50.), (200., 100.), (140., 100.), (60., 100.), (0., 100.), (0., 50.)];
    let outline = lines(&outline) + &lines(&[(0., 50.), (0., 0.)]);
    let vee = lines(&[(60., 100.), (80., 50.), (100., 0.), (120., 50.), (140., 100.)]);
    let across = lines(&[(0., 50.), (80., 50.), (120., 50.), (200., 50.)]);
    assert_part(read(dxf(&(outline + &vee + &across))), WHOLE, 0);
}

#[test]
fn a_cell_with_one_corner_on_a_hole_is_no_hole() {
    let outline = lines(&[(0., 20.), (0., 0.), (80., 0.), (120., 0.), (200., 0.), (200., 20.), (200., 100.)]);
    let outline = outline + &lines(&[(200., 100.), (0., 100.), (0., 20.)]);
    let hole = lines(&[(80., 40.), (100., 40.), (120., 40.), (120., 80.), (80., 80.), (80., 40.)]);
    let vee = lines(&[(80., 0.), (90., 20.), (100., 40.), (110., 20.), (120., 0.)]);
    let across = lines(&[(0., 20.), (90., 20.), (110., 20.), (200., 20.)]);
    assert_part(read(dxf(&(outline + &hole + &vee + &across))), [200., 100., 18_400.], 1);
}

#[test]
fn bend_lines_through_the_corners_of_a_hole_leave_the_hole() {
    let diamond = lines(&[(70., 50.), (100., 20.), (130., 50.), (100., 80.), (70., 50.)]);
    let across = lines(&[(0., 50.), (70., 50.), (130., 50.), (200., 50.)]);
    let along = lines(&[(100., 0.), (100., 20.), (100., 80.), (100., 100.)]);
    assert_part(read(dxf(&(lines(&PLATE) + &diamond + &across + &along))), [200., 100., 18_200.], 1);
}

#[test]
fn a_keyhole_polyline_gives_its_hole() {
    let points = [
        (0., 0.),
        (200., 0.),
        (200., 100.),
        (0., 100.),
        (0., 0.),
        (20., 20.),
        (20., 40.),
        (40., 40.),
        (40., 20.),
        (20., 20.),
    ];
    assert_part(read(dxf(&polyline(&points))), [200., 100., 19_600.], 1);
}

#[test]
fn a_tiny_loop_or_a_retraced_spike_is_cut_off() {
    let tiny_loop = [(0., 0.), (200.02, 0.), (200., -0.02), (200., 100.), (0., 100.)];
    assert_warns(&assert_part(read(dxf(&polyline(&tiny_loop))), WHOLE, 0), "tiny loops");
    assert_part(read(dxf(&polyline(&[(0., 0.), (230., 0.), (200., 0.), (200., 100.), (0., 100.)]))), WHOLE, 0);
}

#[test]
fn a_gap_is_refused_with_its_place_until_it_is_allowed() {
    let open = dxf(&(lines(&[(0.5, 0.), (200., 0.), (200., 100.), (0., 100.), (0., 0.)]) + &circle(50., 50., 10.)));
    assert_refused(read(&open), ErrorKind::OpenOutline, "(0.50, 0.00)");
    let mut options = ImportOptions::default();
    options.gap_mm = 0.6;
    assert_part(Drawing::from_bytes(open.as_bytes(), &options), PIERCED, 1);
}

#[test]
fn holes_never_stand_in_for_an_open_outline() {
    let every_corner =
        [[(1., 0.), (199., 0.)], [(200., 1.), (200., 99.)], [(199., 100.), (1., 100.)], [(0., 99.), (0., 1.)]];
    let outlines =
        [lines(&PLATE[1..]), lines(&PLATE[..2]) + &lines(&PLATE[2..4]), every_corner.map(|side| lines(&side)).concat()];
    for outline in outlines {
        assert_refused(read(dxf(&(outline + &circle(50., 50., 10.)))), ErrorKind::OpenOutline, "open");
    }
}

#[test]
fn a_bend_line_does_not_close_half_of_an_open_outline() {
    let outline = lines(&[(200., 52.), (200., 100.), (0., 100.), (0., 0.), (200., 0.), (200., 50.)]);
    assert_refused(read(dxf(&(outline + &lines(&[(120., 0.), (120., 100.)])))), ErrorKind::OpenOutline, "2.00 mm");
}

#[test]
fn an_open_hole_is_refused_or_named_but_marks_are_not() {
    let with = |inner: &str| read(dxf(&(polyline(&PLATE) + inner)));
    assert_refused(with(" 0 ARC 10 50 20 50 40 10 50 0 51 358"), ErrorKind::OpenOutline, "0.35 mm");
    assert_warns(&assert_part(with(" 0 ARC 10 50 20 50 40 10 50 0 51 335"), WHOLE, 0), "may be a hole");
    let thread_symbol = circle(50., 50., 10.) + " 0 ARC 10 50 20 50 40 12 50 0 51 270";
    let bend_zone = lines(&[(120., 5.), (120., 95.)]) + &lines(&[(120.8, 5.), (120.8, 95.)]);
    assert_part(with(&(thread_symbol + &bend_zone)), PIERCED, 1);
}

#[test]
fn exploded_dimensions_are_strays() {
    let below =
        lines(&[(0., 0.), (0., -22.)]) + &lines(&[(200., 0.), (200., -22.)]) + &lines(&[(0., -20.), (200., -20.)]);
    let right =
        lines(&[(201., 0.), (222., 0.)]) + &lines(&[(201., 100.), (222., 100.)]) + &lines(&[(220., 0.), (220., 100.)]);
    assert_part(read(dxf(&(polyline(&PLATE) + &below + &right))), WHOLE, 0);
}

#[test]
fn crossing_contours_are_refused_with_the_place() {
    assert_refused(read(dxf(&(polyline(&PLATE) + &circle(196., 50., 5.)))), ErrorKind::CrossingContours, "(200.00, ");
    let bow_tie = lines(&[(0., 0.), (100., 100.), (100., 0.), (0., 100.), (0., 0.)]);
    assert_refused(read(dxf(&bow_tie)), ErrorKind::CrossingContours, "(50.00, 50.00)");
    let arc_through_side = " 0 LWPOLYLINE 70 1 10 0 20 0 42 -1 10 100 20 0 10 100 20 30 10 0 20 30";
    assert_refused(read(dxf(arc_through_side)), ErrorKind::CrossingContours, "crosses itself");
}

#[test]
fn a_cusp_keeps_its_tip() {
    let fillet = " 0 LWPOLYLINE 70 1 10 0 20 0 10 100 20 0 42 -0.41421356237309503 10 0 20 100";
    assert_part(read(dxf(fillet)), [100., 100., 10_000. - 2500. * PI], 0);
}

#[test]
fn a_rectangle_is_a_frame_only_with_a_title_block() {
    let plate = polyline(&PLATE) + &circle(50., 50., 10.) + " 0 TEXT 10 160 20 8 1 A7 ";
    assert_part(read(dxf(&(plate.clone() + &lines(&[(150., 0.), (150., 100.)])))), PIERCED, 1);
    let title_block = polyline(&[(150., 0.), (200., 0.), (200., 20.), (150., 20.)]);
    assert_warns(&assert_part(read(dxf(&(plate + &title_block))), [20., 20., 100. * PI], 0), "frame");
}

#[test]
fn a_frame_may_have_boxes_on_its_side() {
    let sheet = polyline(&[(0., 0.), (420., 0.), (420., 297.), (0., 297.)]);
    let frame = lines(&[(20., 5.), (415., 5.), (415., 292.), (20., 292.), (20., 5.)]);
    let side_box = lines(&[(20., 5.), (8., 5.), (8., 150.), (20., 150.)]);
    let title_block = lines(&[(230., 5.), (230., 60.), (415., 60.)]) + &lines(&[(230., 20.), (415., 20.)]);
    assert_part(
        read(dxf(&(sheet + &frame + &side_box + &title_block + &circle(150., 150., 10.)))),
        [20., 20., 100. * PI],
        0,
    );
}

#[test]
fn a_closed_polyline_without_area_is_no_part() {
    assert_part(read(dxf(&(polyline(&PLATE) + &polyline(&[(0., 150.), (36., 150.), (-252., 150.)])))), WHOLE, 0);
    let retraced = polyline(&[(0., 0.), (800., 0.), (0.2, 0.), (190., 0.015), (0., 0.015)]);
    assert_refused(read(dxf(&retraced)), ErrorKind::NoOutline, "speck");
}

#[test]
fn several_outlines_are_listed_and_never_guessed() {
    let drawing = read(dxf(&(polyline(&PLATE) + &circle(50., 50., 30.) + &circle(50., 50., 10.)))).unwrap();
    assert_refused(drawing.part(None), ErrorKind::SeveralParts, "part 2 is 20.0 x 20.0 mm");
    assert_refused(drawing.part(Some(3)), ErrorKind::NoSuchPart, "no part 3");
    assert_eq!(drawing.part(Some(1)).unwrap().holes().len(), 1);
}

#[test]
fn bend_lines_between_loose_holes_leave_the_holes() {
    let window = |y: f64| lines(&[(80., y), (120., y), (120., y + 10.), (80., y + 10.), (80., y)]);
    let bend = |x: f64| [[0., 20.], [30., 60.], [70., 100.]].map(|[from, to]| lines(&[(x, from), (x, to)])).concat();
    assert_part(
        read(dxf(&(lines(&PLATE) + &window(20.) + &window(60.) + &bend(95.) + &bend(105.)))),
        [200., 100., 19_200.],
        2,
    );
}

#[test]
fn a_line_on_another_layer_does_not_close_a_notch() {
    let notched = lines(&[
        (0., 0.),
        (200., 0.),
        (200., 100.),
        (150., 100.),
        (150., 30.),
        (50., 30.),
        (50., 100.),
        (0., 100.),
        (0., 0.),
    ]);
    let across = lines(&[(50., 100.), (150., 100.)]);
    assert_part(read(dxf(&(notched.clone() + &on_layer("AID", &across)))), [200., 100., 13_000.], 0);
    assert_warns(&assert_part(read(dxf(&(notched + &across))), WHOLE, 0), "outer boundary");
}

#[test]
fn an_outline_may_span_layers() {
    assert_part(read(dxf(&(on_layer("A", &lines(&PLATE[..3])) + &on_layer("B", &lines(&PLATE[2..]))))), WHOLE, 0);
}

#[test]
fn a_box_of_bend_lines_on_the_outline_is_no_hole() {
    let zone = lines(&[(90., 0.), (110., 0.), (110., 100.), (90., 100.), (90., 0.)]);
    assert_part(read(dxf(&(polyline(&PLATE) + &zone))), WHOLE, 0);
}

#[test]
fn short_segments_drawn_twice_with_noise_keep_their_hole() {
    let mut rng = fastrand::Rng::with_seed(2);
    let point = |i: u32| (f64::from(i) * PI / 200.).sin_cos();
    let mut hole = String::new();
    for i in (0..400).chain(0..400) {
        hole += &lines(
            &[point(i), point(i + 1)]
                .map(|(y, x)| (50. + 10. * x + 0.004 * rng.f64(), 50. + 10. * y + 0.004 * rng.f64())),
        );
    }
    assert_part(read(dxf(&(polyline(&PLATE) + &hole))), PIERCED, 1);
}

#[test]
fn bend_lines_that_end_on_contours_are_no_open_contour() {
    let slot = lines(&[(60., 47.), (140., 47.), (140., 53.), (60., 53.), (60., 47.)]);
    let bend = |y: f64| lines(&[(0., y), (60., y)]) + &lines(&[(140., y), (200., y)]);
    assert_part(
        read(dxf(&(lines(&PLATE) + &slot + &on_layer("BEND", &(bend(47.) + &bend(53.)))))),
        [200., 100., 19_520.],
        1,
    );
}

#[test]
fn lines_that_cross_a_closed_outline_do_not_open_it() {
    let cross = lines(&[(10., 30.), (110., 30.)]) + &lines(&[(60., -20.), (60., 80.)]);
    let leaders = lines(&[(20., 60.), (20., -35.)]) + &lines(&[(60., 60.), (60., -35.)]);
    let holes: String = [(45., 15.), (45., 45.), (75., 15.), (75., 45.)].map(|(x, y)| circle(x, y, 5.)).concat();
    for strays in [cross, leaders] {
        for outline in [polyline(&PLATE), lines(&PLATE)] {
            assert_doubts(&assert_part(read(dxf(&(outline + &holes + &strays))), PIERCED, 4), &[]);
        }
        assert_refused(read(dxf(&(lines(&PLATE[1..]) + &holes + &strays))), ErrorKind::OpenOutline, "gap");
    }
}

#[test]
fn loops_from_kerf_compensation_are_cut_off_without_a_doubt() {
    let notch = |first: &str, second: &str| {
        svg(&format!(r#"<path fill="none" stroke="red" d="M0 0H200V40{first}{second}H200V100H0Z"/>"#))
    };
    for size in [0.1, 0.2, 0.3] {
        let (left, above, below) = (180. - size, 40. - size, 60. + size);
        let overrun = notch(&format!("H{left}L180 {above}"), &format!("V{below}L{left} 60"));
        let returning =
            notch(&format!("H180C{left} 40 180 {above} 180 40"), &format!("V60C180 {below} {left} 60 180 60"));
        for drawing in [overrun, returning] {
            assert_doubts(&assert_part(read(drawing), [200., 100., 19_600.], 0), &[]);
        }
    }
    assert_refused(read(notch("H178L180 38", "V60")), ErrorKind::CrossingContours, "crosses itself");
}

#[test]
fn a_slot_that_is_drawn_twice_a_hair_apart_is_one_hole() {
    let slot = |x: f64, y: f64| {
        lines(&[(x, y - 4.), (x + 20., y - 4.)])
            + &lines(&[(x, y + 4.), (x + 20., y + 4.)])
            + &format!(" 0 ARC 10 {x} 20 {y} 40 4 50 90 51 270 0 ARC 10 {} 20 {y} 40 4 50 270 51 90 ", x + 20.)
    };
    let mut rng = fastrand::Rng::with_seed(20);
    for _ in 0..50 {
        let [dx, dy] = [0; 2].map(|_| 0.1 * (rng.f64() - 0.5));
        let tie = lines(&[(50., 46.), (50. + dx, 46. + dy)]);
        let drawing = plate_with(&(slot(50., 50.) + &slot(50. + dx, 50. + dy) + &tie));
        assert_doubts(&assert_part(drawing, [200., 100., 19_840. - 16. * std::f64::consts::PI], 1), &[]);
    }
}
