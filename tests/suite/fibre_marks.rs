//! Rosettes and grain arrows: one that is turned is a doubt, and `--fibre-angle drawn` follows it.

use preform_nest::{Drawing, Error, ErrorKind, NoticeKind, inspection_svg};

use crate::support::*;

const HUB: (f64, f64) = (100., 50.);

fn follow(entities: &str) -> Result<Drawing, Error> {
    read_with(dxf(entities), |options| options.follow_fibre_marks = true)
}

fn angles(drawing: &Drawing) -> Vec<f64> {
    drawing.part_infos().iter().map(|info| info.fibre_angle_deg).collect()
}

fn grain(from: (f64, f64), degrees: f64) -> String {
    on_layer("GRAIN", &arrow(from, towards(from, degrees, 40.)))
}

/// `arm` draws one arm, from the hub to its tip.
fn rosette(layer: &str, turn: f64, arm: fn((f64, f64), (f64, f64)) -> String) -> String {
    let captioned = |angle: f64| {
        on_layer(layer, &arm(HUB, towards(HUB, turn + angle, 30.)))
            + &text(layer, towards(HUB, turn + angle, 35.), 4., &angle.to_string())
    };
    [0., 45., 90.].map(captioned).concat()
}

fn in_one_stroke(tail: (f64, f64), tip: (f64, f64)) -> String {
    let back = (tail.1 - tip.1).atan2(tail.0 - tip.0).to_degrees();
    polyline(&[tail, tip, towards(tip, back - 20., 5.), tip, towards(tip, back + 20., 5.)]).replacen("70 1", "70 0", 1)
}

fn plain_line(from: (f64, f64), to: (f64, f64)) -> String {
    lines(&[from, to])
}

#[test]
fn every_kind_of_mark_is_a_doubt_when_turned_and_is_followed_when_asked() {
    let kinds: [fn(f64) -> String; 14] = [
        |turn| rosette("0", turn, in_one_stroke),
        |turn| in_one_stroke(HUB, towards(HUB, turn, 40.)),
        |turn| plain_line(HUB, towards(HUB, turn, 40.)) + &text("0", towards(HUB, turn + 10., 30.), 4., "Grain"),
        |turn| grain(HUB, turn) + &on_layer("GRAIN", &polyline(&rectangle(55., 5., 90., 90.))),
        |turn| rosette("ROSETTE", turn, arrow),
        |turn| rosette("0", turn, arrow),
        |turn| rosette("0", turn, plain_line),
        |turn| rosette("NOTES", turn, |(x, y), tip| lines(&[(2. * x - tip.0, 2. * y - tip.1), tip])),
        |turn| grain(HUB, turn),
        |turn| on_layer("Faserrichtung", &plain_line(HUB, towards(HUB, turn, 40.))),
        |turn| on_layer("FIBRE", &arrow(HUB, towards(HUB, turn, 40.))),
        |turn| arrow(HUB, towards(HUB, turn, 40.)),
        |turn| {
            arrow((300., 50.), towards((300., 50.), turn, 40.))
                + &text("0", towards((300., 50.), turn, 45.), 4., "0%%d")
        },
        |turn| {
            let (x, y) = towards(HUB, turn, 40.);
            format!(" 0 LEADER 8 GRAIN 10 {x} 20 {y} 10 100 20 50 ")
        },
    ];
    for (kind, mark) in kinds.iter().enumerate() {
        assert_doubts(&assert_part(plate_with(&mark(0.)), WHOLE, 0), &[]);
        assert_doubts(&assert_part(plate_with(&mark(180.)), WHOLE, 0), &[]);
        for turn in [2., 30., -45., 90.] {
            let drawing = assert_part(plate_with(&mark(turn)), WHOLE, 0);
            assert!(drawing.require_no_doubt(Some(1)).is_err(), "kind {kind} at {turn}");
            assert_doubts(&drawing, &[NoticeKind::FibreMark]);
            assert_warns(&drawing, &format!("--fibre-angle {turn} or"));

            let followed = follow(&(polyline(&PLATE) + &mark(turn))).unwrap();
            assert_doubts(&followed, &[]);
            assert_eq!(angles(&followed), [turn], "kind {kind}");
        }
    }
    assert_part(follow(&(polyline(&PLATE) + &grain(HUB, 90.))), [100., 200., 20_000.], 0);
}

#[test]
fn leaders_and_dimensions_are_no_marks() {
    let tip = towards(HUB, 30., 40.);
    let others = [
        arrow(HUB, tip) + &text("0", (72., 48.), 4., "TOOL SIDE"),
        arrow(HUB, (150., 100.)) + &text("0", (92., 48.), 4., "45°"),
        arrow(HUB, (150., 100.)) + &arrow(HUB, (50., 100.)),
        arrow(HUB, tip) + &arrow(HUB, towards(HUB, 120., 40.)) + &text("0", (101., 44.), 4., "CARBON FIBRE"),
        arrow(HUB, tip) + &arrow(tip, HUB) + &text("0", (115., 62.), 4., "40"),
        on_layer("BEND_DIRECTION", &plain_line(HUB, tip)),
        arrow((300., 0.), (300., 60.)),
        arrow(HUB, tip) + &text("0", towards(HUB, 30., 45.), 4., "FWD"),
        plain_line(HUB, (150., 100.)) + &text("0", (92., 48.), 4., "0°"),
    ];
    for (number, other) in others.iter().enumerate() {
        let drawing = plate_with(other).unwrap();
        assert!(drawing.require_no_doubt(None).is_ok(), "{number}: {:?}", drawing.warnings());
        assert_refused(follow(&(polyline(&PLATE) + other)), ErrorKind::NoFibreDirection, "no rosette or grain arrow");
    }
}

#[test]
fn an_ambiguous_mark_is_not_followed() {
    let bare = |turn: f64| [0., 90.].map(|angle| arrow(HUB, towards(HUB, turn + angle, 30.))).concat();
    let cases = [
        (bare(30.), "does not show clearly where 0° is, and may mean 30°"),
        (on_layer("GRAIN", &plain_line((10., 10.), (190., 10.))) + &rosette("ROSETTE", 30., arrow), "marks disagree"),
        (bare(90.), "may mean 90°"),
        (grain((20., 20.), 0.) + &grain(HUB, 20.), "marks disagree"),
        (grain(HUB, 0.) + &text("GRAIN", (145., 50.), 4., "45°"), "may mean -45°"),
        (grain(HUB, 0.) + &text("GRAIN", (145., 50.), 4., "PLY 2 +45°"), "may mean -45°"),
    ];
    for (marks, words) in cases {
        let drawing = plate_with(&marks).unwrap();
        assert_doubts(&drawing, &[NoticeKind::FibreMark]);
        assert_warns(&drawing, words);
        assert_refused(follow(&(polyline(&PLATE) + &marks)), ErrorKind::NoFibreDirection, words);
    }
    assert_doubts(&plate_with(&bare(0.)).unwrap(), &[]);
}

#[test]
fn each_part_follows_its_own_mark() {
    let parts = polyline(&PLATE) + &polyline(&rectangle(250., 0., 150., 100.)) + &grain((300., 20.), 60.);
    let both = parts.clone() + &grain(HUB, 0.);
    assert_eq!(angles(&follow(&both).unwrap()), [0., 60.]);
    let drawing = read(dxf(&both)).unwrap();
    assert_eq!([1, 2].map(|part| drawing.require_no_doubt(Some(part)).is_ok()), [true, false]);
    assert_warns(&drawing, "to let each part follow its own mark");

    let beside = follow(&(parts.clone() + &grain((0., -80.), 15.))).unwrap();
    assert_eq!(angles(&beside), [15., 60.]);
    assert_doubts(&beside, &[]);
    let borrowed = follow(&parts).unwrap();
    assert_eq!([1, 2].map(|part| borrowed.require_no_doubt(Some(part)).is_ok()), [false, true]);
}

#[test]
fn a_mark_counts_beside_the_chosen_layers_but_not_on_an_ignored_or_hidden_one() {
    let entities = on_layer("CUT", &polyline(&PLATE)) + &rosette("ROSETTE", 30., arrow);
    let chosen = |text: String| read_with(text, |options| options.layers = vec!["CUT".into()]).unwrap();
    assert_doubts(&chosen(dxf(&entities)), &[NoticeKind::FibreMark]);
    assert_doubts(&chosen(dxf_with("0 SECTION 2 TABLES 0 LAYER 2 ROSETTE 62 -7 0 ENDSEC", &entities)), &[]);
    assert_doubts(&read_with(dxf(&entities), |options| options.ignored_layers = vec!["ROSETTE".into()]).unwrap(), &[]);
}

#[test]
fn an_svgs_mark_counts_as_it_looks() {
    let drawing = svg(r#"<g id="cut"><rect width="200" height="100"/></g>
        <g id="marks" stroke="red" fill="none"><path d="M50 80L90 40M50 80L10 40"/>
        <text x="92" y="38" font-size="6">0°</text><text x="2" y="38" font-size="6">90°</text></g>"#);
    for layers in [vec![], vec!["cut".to_owned()]] {
        let followed = read_with(&drawing, |options| (options.follow_fibre_marks, options.layers) = (true, layers));
        assert_eq!(angles(&followed.unwrap()), [45.]);
    }
}

#[test]
fn the_circle_of_a_rosette_without_arrowheads_is_no_hole() {
    let drawing = assert_part(plate_with(&(rosette("0", 0., plain_line) + &circle(100., 50., 8.))), WHOLE, 0);
    assert_doubts(&drawing, &[NoticeKind::UncertainFigure]);
    let from_rim = rosette("0", 0., |(x, y), tip| arrow((x + (tip.0 - x) / 5., y + (tip.1 - y) / 5.), tip));
    assert_part(plate_with(&(from_rim + &circle(100., 50., 6.))), WHOLE, 0);
}

#[test]
fn a_mirrored_rosette_gets_a_note() {
    let arm = |angle: f64| {
        arrow(HUB, towards(HUB, -angle, 30.)) + &text("0", towards(HUB, -angle, 35.), 4., &angle.to_string())
    };
    assert_warns(&plate_with(&(arm(0.) + &arm(45.))).unwrap(), "counts clockwise");
}

#[test]
fn the_picture_shows_the_direction_in_use_beside_the_mark() {
    let picture = |entities: &str| inspection_svg("a", plate_with(entities).as_ref());
    assert!(picture(&grain(HUB, 30.)).contains(">\n0°\n<"));
    assert!(!picture("").contains(">\n0°\n<"));
}

#[test]
fn the_command_takes_drawn_or_an_angle_from_flags_and_files() {
    let sandbox = Sandbox::new();
    sandbox.write("a.dxf", dxf(&(polyline(&PLATE) + &grain(HUB, 30.))));
    sandbox.write("plain.dxf", dxf(&polyline(&PLATE)));
    let angle = |flags: &str| {
        sandbox.run(&format!("inspect a.dxf --strict --json {flags}")).expect(0, "").json()["parts"][0]["fibre_angle_deg"].clone()
    };
    sandbox.run("nest a.dxf --strict --dry-run").expect(1, "--fibre-angle 30 or --fibre-angle drawn");
    assert_eq!([angle("--fibre-angle drawn"), angle("--fibre-angle 0")], [30, 0]);
    sandbox.run("inspect a.dxf --fibre-angle 0").expect(0, "runs at 30°, but the given fibre angle of 0° is used");
    sandbox.run("inspect a.dxf --fibre-angle drawing").expect(2, "or `drawn`");

    sandbox.write("preform.toml", "fibre-angle = 'Drawn'");
    assert_eq!([angle(""), angle("--fibre-angle -10")], [30, -10]);
    assert_eq!(sandbox.run("inspect plain.dxf --json").expect(1, "").json()["error"]["code"], "no_fibre_direction");
    sandbox.run("inspect plain.dxf --fibre-angle none").expect(0, "1 part");
}

#[test]
fn an_orders_row_has_its_own_fibre_angle() {
    let sandbox = Sandbox::new();
    sandbox.write("a.dxf", dxf(&(polyline(&PLATE) + &grain(HUB, 90.))));
    sandbox.write("order.csv", "drawing;quantity;Fibre angle (°)\na.dxf;1;Drawn\na.dxf;1;0°\na.dxf;1;22,5\n");
    let plan = sandbox.run("plan order.csv --effort quick --dry-run --strict --json").expect(0, "").json();
    let angles: Vec<_> = plan["items"]
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item["part"]["fibre_angle_deg"].as_f64().unwrap())
        .collect();
    assert_eq!(angles, [90., 0., 22.5]);
    sandbox.write("order.csv", "drawing,quantity,fibre_angle\na.dxf,1,along\n");
    sandbox.run("plan order.csv --dry-run").expect(1, "the fibre angle \"along\" cannot be read");
}

#[test]
fn an_arrow_on_the_part_does_not_overrule_a_rosette_beside_it() {
    let beside = polyline(&rectangle(300., 0., 200., 100.)) + &rosette("ROSETTE", 0., arrow);
    for on_part in [arrow((400., 20.), (440., 60.)), grain((400., 20.), 45.)] {
        assert_refused(follow(&(beside.clone() + &on_part)), ErrorKind::NoFibreDirection, "marks disagree");
    }
}

#[test]
fn a_leader_that_passes_a_caption_does_not_take_it() {
    let leader = arrow((102., -60.), (101., 100.));
    let marked = polyline(&PLATE) + &rosette("ROSETTE", 90., plain_line) + &on_layer("NOTES", &leader);
    assert_eq!(angles(&follow(&marked).unwrap()), [90.]);
}

#[test]
fn an_svg_marker_is_an_arrowhead() {
    let drawing = svg(r##"<rect width="200" height="100"/>
        <path d="M50 80L90 40" stroke="red" style="marker-end:url(#head)"/>"##);
    assert_eq!(angles(&read_with(drawing, |options| options.follow_fibre_marks = true).unwrap()), [45.]);
}

#[test]
fn a_parts_own_layer_may_be_named_fibre() {
    let cross = lines(&[(35., 50.), (65., 50.)]) + &lines(&[(50., 35.), (50., 65.)]);
    let part = on_layer("FIBRE", &(polyline(&PLATE) + &circle(50., 50., 10.) + &cross));
    assert_doubts(&assert_part(read(dxf(&part)), PIERCED, 1), &[]);
}
