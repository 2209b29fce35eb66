//! What each figure is taken for: annotation is left out, and what only looks like it stays.

use std::f64::consts::PI;

use preform_nest::{Drawing, ErrorKind, NoticeKind, Unit};

use crate::support::*;

#[test]
fn the_manuals_ply_reads_without_a_doubt() {
    let drawing = load("../docs/ply.svg");
    assert_doubts(&drawing, &[]);
    let gave: Vec<_> =
        drawing.layers().iter().map(|layer| (layer.name.as_str(), layer.outlines, layer.holes)).collect();
    assert!(
        gave.contains(&("CUT", 1, 0)) && gave.contains(&("HOLES", 0, 2)) && gave.contains(&("SEW", 0, 0)),
        "{gave:?}"
    );
    assert!((drawing.part(None).unwrap().width_mm() - 420.).abs() < 1e-3);
}

#[test]
fn the_user_overrides_a_layers_name_and_linetype() {
    let tables = "0 SECTION 2 TABLES 0 LAYER 2 Vents 6 DASHED 0 ENDSEC";
    let content =
        polyline(&PLATE) + &on_layer("Marking", &circle(50., 50., 10.)) + &on_layer("Vents", &circle(150., 50., 10.));
    let text = dxf_with(tables, &(content + "0 CIRCLE 6 CENTER 10 100 20 50 40 5"));
    let drawing = assert_part(read(&text), WHOLE, 0);
    let with_dashed_circle = [200., 100., 20_000. - 125. * PI];
    assert_warns(&drawing, "(\"Marking\"), which --layer would read");
    assert_part(read_with(&text, |options| options.layers = vec!["0".into(), "mark*".into()]), with_dashed_circle, 2);
    let all_but = |options: &mut preform_nest::ImportOptions| {
        (options.layers, options.ignored_layers) = (vec!["*".into()], vec!["*ing".into()])
    };
    assert_part(read_with(&text, all_but), with_dashed_circle, 2);
    let drawing = assert_part(read_with(&text, |options| options.ignored_layers = vec!["typo".into()]), WHOLE, 0);
    assert_warns(&drawing, "no layer \"typo\"");
}

#[test]
fn a_chosen_layer_gives_its_broken_figures_but_not_its_centre_lines() {
    let dashed = |entities: String| entities.replace("LINE ", "LINE 6 DASHED ").replace("CIRCLE ", "CIRCLE 6 DASHED ");
    let chosen = |entities: String| read_with(dxf(&entities), |options| options.layers = vec!["0".into()]);
    let axes = dashed(lines(&[(0., 0.), (200., 100.)]) + &lines(&[(-10., 50.), (210., 50.)]));
    assert_doubts(&assert_part(chosen(lines(&PLATE) + &dashed(circle(50., 60., 10.)) + &axes), PIERCED, 1), &[]);
    let dashed_edge = chosen(lines(&PLATE[..4]) + &dashed(lines(&PLATE[3..])));
    assert_doubts(&assert_part(dashed_edge, WHOLE, 0), &[NoticeKind::ReadAnyway]);
    let dashed_outline = chosen(dashed(polyline(&PLATE)) + &circle(50., 50., 8.) + &circle(150., 50., 6.));
    assert_doubts(&assert_part(dashed_outline, PIERCED, 2), &[]);

    let pitch_circle = dashed(circle(80., 50., 30.));
    assert_doubts(&assert_part(chosen(polyline(&PLATE) + &circle(50., 50., 10.) + &pitch_circle), PIERCED, 1), &[]);
    let stock = dashed(polyline(&rectangle(-20., -20., 240., 140.)));
    assert_doubts(&assert_part(chosen(polyline(&PLATE) + &stock), WHOLE, 0), &[NoticeKind::UncertainFigure]);
}

#[test]
fn a_scored_figure_is_no_hole() {
    for layer in ["SCORE", "Score lines", "Crease", "kiss_cut", "Ritzen", "NOCUT", "Ink", "SEAM LINE"] {
        let scored = on_layer(&layer.replace(' ', "~"), &circle(50., 50., 10.));
        assert_doubts(&assert_part(plate_with(&scored), WHOLE, 0), &[]);
    }
}

#[test]
fn an_outline_on_a_layer_of_annotation_keeps_its_holes_but_never_replaces_an_open_one() {
    let outline = on_layer("ENGRAVE", &polyline(&PLATE));
    let drawing = assert_part(
        read(dxf(&(outline + &circle(50., 50., 10.) + &circle(150., 50., 10.)))),
        [200., 100., 20_000. - 200. * PI],
        2,
    );
    assert_doubts(&drawing, &[NoticeKind::ReadAnyway]);

    let open = lines(&[(3., 0.), (200., 0.), (200., 100.), (0., 100.), (0., 0.)]);
    let stock = polyline(&rectangle(-20., -20., 240., 140.)).replace("70 1", "6 DASHED 70 1");
    for rival in [on_layer("TEXT", &polyline(&rectangle(20., 20., 120., 50.))), stock] {
        assert_refused(read(dxf(&(open.clone() + &rival))), ErrorKind::OpenOutline, "3.00 mm");
    }
}

#[test]
fn a_name_that_says_both_is_a_doubt() {
    let drawing = assert_part(plate_with(&on_layer("CUT_TEXT", &circle(50., 50., 10.))), WHOLE, 0);
    assert_doubts(&drawing, &[NoticeKind::UncertainFigure]);
}

#[test]
fn a_title_block_on_its_own_layer_still_shows_the_frame() {
    let sheet =
        polyline(&rectangle(-50., -80., 420., 297.)) + &on_layer("TITLE", &polyline(&rectangle(270., -80., 100., 30.)));
    assert_part(plate_with(&(sheet + " 0 TEXT 8 TITLE 10 280 20 -70 1 A7")), WHOLE, 0);
}

#[test]
fn exploded_dimensions_are_known_by_any_arrowhead() {
    let heads: [fn(f64, f64) -> String; 5] = [
        |tip, _| lines(&[(tip - 1.5, -21.5), (tip + 1.5, -18.5)]),
        |tip, back| format!(" 0 SOLID 10 {tip} 20 -20 11 {back} 21 -19 12 {back} 22 -21 13 {back} 23 -21 "),
        |tip, back| polyline(&[(tip, -20.), (back, -19.), (back, -21.)]),
        |tip, back| lines(&[(tip, -20.), (back, -19.), (back, -21.), (tip, -20.)]),
        |tip, back| lines(&[(back, -19.), (tip, -20.), (back, -21.)]),
    ];
    for head in heads {
        let extension = lines(&[(0., 0.), (0., -22.)]) + &lines(&[(200., 0.), (200., -22.)]);
        let dimension = extension + &lines(&[(0., -20.), (200., -20.)]) + &head(0., 6.) + &head(200., 194.);
        assert_doubts(&assert_part(read(dxf(&(lines(&PLATE) + &dimension))), WHOLE, 0), &[]);
    }
}

#[test]
fn what_an_arrow_points_at_stays() {
    let across = lines(&[(0., 80.), (200., 80.)])
        + &polyline(&[(0., 80.), (6., 81.), (6., 79.)])
        + &polyline(&[(200., 80.), (194., 81.), (194., 79.)]);
    let radius = lines(&[(50., 50.), (60., 50.)]) + &polyline(&[(60., 50.), (57., 50.5), (57., 49.5)]);
    assert_part(read(dxf(&(lines(&PLATE) + &circle(50., 50., 10.) + &across + &radius))), PIERCED, 1);
    let wedge_with_axis = polyline(&[(50., 50.), (110., 60.), (110., 40.)]) + &lines(&[(50., 50.), (120., 50.)]);
    assert_part(plate_with(&wedge_with_axis), [200., 100., 19_400.], 1);
}

#[test]
fn a_rosette_on_the_parts_own_layer_is_no_hole() {
    let arrows = lines(&[(50., 50.), (90., 50.)])
        + &polyline(&[(90., 47.), (100., 50.), (90., 53.)])
        + &lines(&[(50., 50.), (50., 80.)])
        + &polyline(&[(47., 80.), (50., 90.), (53., 80.)]);
    assert_doubts(&assert_part(plate_with(&arrows), WHOLE, 0), &[]);
    assert_doubts(
        &assert_part(plate_with(&(arrows + &circle(50., 50., 10.))), WHOLE, 0),
        &[NoticeKind::UncertainFigure],
    );
}

#[test]
fn a_box_is_a_labels_only_if_it_fits_the_text() {
    let labelled = |height: f64| {
        plate_with(&format!(
            "{} 0 TEXT 10 24 20 26 40 {height} 1 PLY-014",
            polyline(&rectangle(20., 20., 70., 20.)[..4])
        ))
    };
    assert_doubts(&assert_part(labelled(9.), WHOLE, 0), &[NoticeKind::UncertainFigure]);
    assert_doubts(&assert_part(labelled(2.5), [200., 100., 18_600.], 1), &[]);
}

#[test]
fn loops_in_a_row_of_open_letters_are_no_holes() {
    let zero = |x: f64| lines(&rectangle(x, 40., 6., 12.));
    let seven = lines(&[(60., 52.), (66., 52.), (62., 40.)]);
    assert_doubts(
        &assert_part(plate_with(&(zero(50.) + &seven + &zero(70.))), WHOLE, 0),
        &[NoticeKind::UncertainFigure],
    );
    let tick = lines(&[(63., 52.), (63., 40.)]);
    assert_part(plate_with(&(zero(50.) + &tick + &zero(70.))), [200., 100., 20_000. - 144.], 2);
}

#[test]
fn construction_lines_go_through_hole_centres() {
    let centres = [(130., 50.), (100., 80.), (70., 50.), (100., 20.)];
    let holes: String = centres.iter().map(|&(x, y)| circle(x, y, 5.)).collect();
    let diagonal = lines(&[centres[0], centres[2]]);
    for aid in
        [circle(100., 50., 30.), lines(&[centres[0], centres[1], centres[2], centres[3], centres[0]]) + &diagonal]
    {
        assert_doubts(&assert_part(plate_with(&(holes.clone() + &on_layer("7", &aid))), PIERCED, 4), &[]);
        assert_doubts(&assert_part(plate_with(&(holes.clone() + &aid)), PIERCED, 4), &[NoticeKind::UncertainFigure]);
    }
}

#[test]
fn concentric_circles_are_a_countersink_only_in_a_part() {
    let sunk = circle(50., 50., 10.) + &circle(50., 50., 15.);
    let washer_in_a_hole = plate_with(&(sunk.clone() + &circle(50., 50., 13.)));
    assert_doubts(&washer_in_a_hole.unwrap(), &[NoticeKind::UncertainFigure]);
    assert_doubts(&assert_part(plate_with(&sunk), PIERCED, 1), &[]);
    assert_part(read(dxf(&(circle(50., 50., 100.) + &sunk))), [200., 200., 9900. * PI], 1);
    assert_part(read(dxf(&(circle(0., 0., 10.) + &circle(0., 0., 15.)))), [30., 30., 125. * PI], 1);
}

#[test]
fn a_bounding_box_on_the_parts_own_layer_is_left_out_with_a_doubt() {
    let drawing = assert_part(
        plate_with(&lines(&[(0., 0.), (200., 0.), (200., 100.), (0., 40.), (0., 0.)])),
        [200., 100., 14_000.],
        0,
    );
    assert_doubts(&drawing, &[NoticeKind::UncertainFigure]);
}

#[test]
fn untrimmed_corners_are_trimmed_in_any_order() {
    let mut rng = fastrand::Rng::with_seed(4);
    let corners = [(0., 0.), (200., 0.), (200., 40.), (60., 40.), (60., 100.), (0., 100.), (0., 0.)];
    for _ in 0..100 {
        let mut sides = Vec::new();
        for pair in corners.windows(2) {
            let [(a, b), (c, d)]: [(f64, f64); 2] = [pair[0], pair[1]];
            let [back, on] =
                [0; 2].map(|_| if rng.bool() { 0. } else { (0.5 + 4. * rng.f64()) / (c - a).hypot(d - b) });
            sides.push(lines(&[(a - back * (c - a), b - back * (d - b)), (c + on * (c - a), d + on * (d - b))]));
        }
        rng.shuffle(&mut sides);
        assert_doubts(
            &assert_part(read(dxf(&(sides.concat() + &circle(30., 30., 10.)))), [200., 100., 11_600. - 100. * PI], 1),
            &[],
        );
    }
}

#[test]
fn crossed_lines_close_around_a_complete_figure_are_not_guessed_at() {
    let margin = [
        [(-15., -10.), (215., -10.)],
        [(-15., 110.), (215., 110.)],
        [(-10., -15.), (-10., 115.)],
        [(210., -15.), (210., 115.)],
    ];
    assert_refused(plate_with(&margin.map(|line| lines(&line)).concat()), ErrorKind::OpenOutline, "open");
}

#[test]
fn a_ring_between_layers_is_a_doubt_until_a_flag_settles_it() {
    let text =
        dxf(&(on_layer("EEOP", &polyline(&PLATE)) + &on_layer("EOP", &polyline(&rectangle(25., 25., 150., 50.)))));
    let drawing = read(&text).unwrap();
    assert_doubts(&drawing, &[NoticeKind::Ring]);
    assert_refused(drawing.require_no_doubt(Some(1)), ErrorKind::Doubtful, "--ignore-layer");
    assert_doubts(&assert_part(read_with(&text, |options| options.ignored_layers = vec!["EOP".into()]), WHOLE, 0), &[]);
    assert_doubts(
        &assert_part(read_with(&text, |options| options.layers = vec!["*EOP".into()]), [200., 100., 12_500.], 1),
        &[],
    );
}

#[test]
fn each_doubt_has_its_kind() {
    let cases = [
        (polyline(&PLATE) + &polyline(&rectangle(2., 2., 196., 96.)), NoticeKind::ThinRim),
        (circle(0., 0., 2.), NoticeKind::ImplausibleSize),
        (lines(&PLATE) + &lines(&[(90., 0.), (90., 100.)]), NoticeKind::OuterBoundary),
        (polyline(&PLATE) + " 0 ARC 10 50 20 50 40 10 50 0 51 335", NoticeKind::OpenFigure),
        (polyline(&PLATE) + " 0 REGION", NoticeKind::UnreadableGeometry),
    ];
    for (entities, kind) in cases {
        assert_doubts(&read(dxf(&entities)).unwrap(), &[kind]);
    }
}

#[test]
fn few_ordinary_drawings_have_a_doubt() {
    let drawings: Vec<Drawing> =
        fixtures_in("drawings").iter().filter_map(|path| read(std::fs::read(path).unwrap()).ok()).collect();
    let doubtful = drawings.iter().filter(|drawing| drawing.require_no_doubt(None).is_err()).count();
    assert!(drawings.len() > 40 && 10 * doubtful < drawings.len(), "{doubtful} of {}", drawings.len());
}

#[test]
fn the_fibre_angle_turns_the_part_back_onto_x() {
    let wedge = dxf(&polyline(&[(0., 0.), (200., 0.), (0., 100.)]));
    let drawing =
        assert_part(read_with(&wedge, |options| options.fibre_angle_deg = Some(90.)), [100., 200., 10_000.], 0);
    let centroid = drawing.parts()[0].centroid_mm();
    assert!((centroid.x - 100. / 3.).abs() < 1e-9 && (centroid.y - 400. / 3.).abs() < 1e-9, "{centroid:?}");
    assert_refused(
        read_with(&wedge, |options| options.fibre_angle_deg = Some(f64::NAN)),
        ErrorKind::InvalidSetting,
        "fibre",
    );
}

#[test]
fn a_faulty_part_keeps_its_number_and_blocks_no_other() {
    let open = lines(&[(302., 0.), (700., 0.), (700., 300.), (300., 300.), (300., 0.)]) + &circle(500., 150., 120.);
    let crossed = polyline(&rectangle(0., 200., 50., 50.)) + &circle(50., 220., 5.);
    let text = dxf(&(polyline(&PLATE) + &circle(50., 50., 10.) + &open + &crossed));
    assert_refused(read(&text), ErrorKind::OpenOutline, "--part: part 2 is 200.0 x 100.0 mm");
    let drawing = read_with(&text, |options| options.skip_faulty_parts = true).unwrap();
    assert_eq!((drawing.part_count(), drawing.parts().len(), drawing.part(Some(2)).unwrap().holes().len()), (3, 1, 1));
    assert_refused(drawing.part(Some(1)), ErrorKind::OpenOutline, "2.00 mm");
    assert_refused(drawing.part(Some(3)), ErrorKind::CrossingContours, "cross");
    assert_refused(drawing.part(None), ErrorKind::SeveralParts, "3 outlines");

    let sandbox = Sandbox::new();
    sandbox.write("a.dxf", text);
    assert_eq!(
        sandbox.run("nest a.dxf --part 2 --strategy box --strict --json").expect(0, "").json()["part"]["holes"],
        1
    );
    sandbox.run("nest a.dxf --part all --strategy box").expect(1, "open");
}

#[test]
fn a_doubt_is_set_apart_everywhere_and_strict_refuses_it() {
    let sandbox = Sandbox::new();
    sandbox.copy("meaning/ply_net_and_extended.dxf", "drop/a.dxf");
    sandbox.run("nest drop/a.dxf --strategy box -o out").expect(0, "DOUBT: drop/a.dxf: the part is the ring");
    let notice = &sandbox.json("out/a.layout.json")["notices"][0];
    assert!(notice["code"] == "ring" && notice["severity"] == "doubt" && notice["at_mm"][1].is_number(), "{notice}");
    assert!(sandbox.read("out/a.layout.svg").contains("check the drawing"));
    sandbox.run("inspect drop/a.dxf").expect(0, "NET: 1 hole");

    sandbox.write("drop/preform.toml", "strict = true\nstrategy = 'box'\nignore-layer = ['A', 'B*']");
    sandbox.run("nest drop/a.dxf --dry-run --strict=false").expect(0, "DOUBT");
    sandbox.run("nest drop/a.dxf --dry-run --ignore-layer net").expect(0, "0 holes");
    assert_eq!(sandbox.run("nest drop/a.dxf --json").expect(1, "").json()["error"]["code"], "doubtful");
    sandbox.run("watch drop --once --settle 0").expect(1, "doubtful");
    assert_eq!(sandbox.files("drop/failed"), ["a.dxf", "a.dxf.error.svg", "a.dxf.error.txt"]);
    assert!(sandbox.read("drop/failed/a.dxf.error.svg").contains("check the drawing"));
}

#[test]
fn strict_heeds_only_the_doubts_of_the_chosen_part() {
    let other = polyline(&rectangle(300., 0., 100., 100.)) + " 0 ARC 10 350 20 50 40 10 50 0 51 335";
    let drawing = plate_with(&other).unwrap();
    drawing.require_no_doubt(Some(1)).unwrap();
    assert_refused(drawing.require_no_doubt(Some(2)), ErrorKind::Doubtful, "may be a hole");
}

#[test]
fn a_bore_with_two_reliefs_is_no_pitch_circle() {
    let bore = circle(100., 50., 30.) + &circle(130., 50., 2.) + &circle(70., 50., 2.);
    assert_refused(plate_with(&bore), ErrorKind::CrossingContours, "cross");
}

#[test]
fn a_large_triangle_on_a_lone_line_stays_a_hole() {
    let (triangle, line) = (polyline(&[(20., 50.), (60., 65.), (60., 35.)]), lines(&[(60., 50.), (190., 50.)]));
    assert_doubts(
        &assert_part(plate_with(&(triangle.clone() + &line)), [200., 100., 19_400.], 1),
        &[NoticeKind::ReadAnyway],
    );
    assert_doubts(&assert_part(plate_with(&(triangle + &on_layer("7", &line))), [200., 100., 19_400.], 1), &[]);
}

#[test]
fn a_figure_that_is_left_out_around_the_part_is_a_doubt() {
    let window = polyline(&rectangle(20., 20., 120., 60.));
    for outline in [polyline(&PLATE).replace("70 1", "6 DASHED 70 1"), on_layer("ENGRAVE", &polyline(&PLATE))] {
        assert_doubts(&read(dxf(&(outline + &window))).unwrap(), &[NoticeKind::UncertainFigure]);
    }
    assert_part(read(dxf(&(on_layer("HATCH_COVER", &polyline(&PLATE)) + &window))), [200., 100., 12_800.], 1);
    let ring = on_layer("IV_OUTER_PROFILE", &polyline(&PLATE))
        + &on_layer("IV_INTERIOR_PROFILES", &polyline(&rectangle(10., 10., 180., 80.)));
    assert_doubts(&read(dxf(&ring)).unwrap(), &[]);
}

#[test]
fn a_labels_box_does_not_displace_a_dashed_outline() {
    let outline = polyline(&[(0., 0.), (400., 0.), (400., 200.), (0., 300.)]).replace("70 1", "6 PHANTOM 70 1");
    let label = polyline(&rectangle(20., 20., 70., 20.)[..4]) + " 0 TEXT 10 24 20 26 40 9 1 PLY-014";
    assert_part(read(dxf(&(outline + &label))), [400., 300., 100_000.], 0);
}

#[test]
fn a_balloon_on_a_leader_is_no_hole() {
    let leader = lines(&[(150., 50.), (60., 50.)]) + " 0 SOLID 10 150 20 50 11 146 21 51 12 146 22 49 13 146 23 49 ";
    assert_part(plate_with(&(leader + &circle(50., 50., 10.) + " 0 TEXT 10 46 20 46 40 7 1 12")), WHOLE, 0);
}

#[test]
fn holes_too_fine_to_drill_put_the_unit_in_doubt() {
    let panel = |width: f64, radius: f64| {
        dxf(&(polyline(&rectangle(0., 0., width, 20.)) + &circle(2., 2., radius) + &circle(9., 2., radius)))
    };
    for radius in [0.04, 0.125] {
        assert_doubts(&read(panel(14., radius)).unwrap(), &[NoticeKind::ImplausibleSize]);
        for unit in [Unit::Inch, Unit::Millimetre] {
            assert_doubts(&read_with(panel(14., radius), |options| options.units = Some(unit)).unwrap(), &[]);
        }
    }
    assert_doubts(&read(panel(14., 0.5)).unwrap(), &[]);
    assert_doubts(&read(panel(200., 0.125)).unwrap(), &[]);
}

#[test]
fn a_sew_line_is_told_from_a_rim_by_what_lies_in_and_around_it() {
    let narrow = polyline(&rectangle(0., 0., 400., 56.)) + &polyline(&rectangle(12., 12., 376., 32.));
    assert_doubts(&read(dxf(&narrow)).unwrap(), &[NoticeKind::ThinRim]);
    let with_grain = narrow + &arrow((100., 28.), (280., 28.));
    assert_doubts(&assert_part(read(dxf(&with_grain)), [400., 56., 22_400.], 0), &[NoticeKind::UncertainFigure]);

    let strap = polyline(&rectangle(0., 0., 400., 35.)) + &polyline(&rectangle(15., 15., 370., 5.));
    let strap = read(dxf(&(strap + &on_layer("GRAIN", &lines(&[(120., 17.), (280., 17.)])))));
    assert_doubts(&assert_part(strap, [400., 35., 14_000.], 0), &[NoticeKind::UncertainFigure]);

    let opening = polyline(&rectangle(10., 10., 180., 80.));
    assert_doubts(&plate_with(&opening).unwrap(), &[NoticeKind::ThinRim]);
    let gasket = plate_with(&(opening + &circle(5., 5., 2.) + &circle(195., 95., 2.)));
    assert_doubts(&assert_part(gasket, [200., 100., 5600. - 8. * PI], 3), &[]);
}

#[test]
fn the_dots_of_a_dimension_are_neither_parts_nor_holes() {
    let dimension = |from: f64, y: f64, inset: f64| {
        let end = |x: f64| circle(x, y, 1.) + &lines(&[(x, from), (x, y - 2.)]);
        end(40.) + &end(160.) + &lines(&[(40. + inset, y), (95., y)]) + &lines(&[(105., y), (160. - inset, y)])
    };
    for inset in [0., 1., 3.] {
        assert_doubts(&assert_part(plate_with(&dimension(-1., -20., inset)), WHOLE, 0), &[]);
        assert_doubts(&assert_part(plate_with(&dimension(70., 30., inset)), WHOLE, 0), &[NoticeKind::UncertainFigure]);
    }
    let holes_with_centre_lines = plate_with(&dimension(32., 30., 0.));
    assert_doubts(&assert_part(holes_with_centre_lines, [200., 100., 20_000. - 2. * PI], 2), &[]);
}

#[test]
fn a_balloon_or_a_label_beside_the_part_is_no_silent_part() {
    let balloon = |y: f64| circle(50., y, 6.) + &lines(&[(56., y), (90., y)]) + &text("0", (48., y - 2.), 4., "1");
    for y in [50., -30.] {
        assert_doubts(&assert_part(plate_with(&balloon(y)), WHOLE, 0), &[NoticeKind::UncertainFigure]);
    }
    let label = polyline(&rectangle(100., -30., 30., 8.)[..4]) + &text("0", (101., -28.), 4., "PLY 12 A");
    assert_doubts(&plate_with(&label).unwrap(), &[NoticeKind::ReadAnyway]);
}

#[test]
fn a_hatch_on_a_layer_of_annotation_is_no_part() {
    let head = " 0 HATCH 8 ROSETTE 91 1 92 2 72 0 73 1 93 3 10 300 20 0 10 310 20 3 10 300 20 6 97 0 75 0 ";
    assert_part(plate_with(head), WHOLE, 0);
    assert_eq!(plate_with(&head.replace("ROSETTE", "0")).unwrap().parts().len(), 2);
}

#[test]
fn an_outline_that_is_doubled_within_the_gap_is_one() {
    let copy = polyline(&rectangle(0.08, 0.08, 199.84, 99.84));
    assert_doubts(&assert_part(plate_with(&(copy + &circle(50., 50., 10.))), PIERCED, 1), &[]);
}
