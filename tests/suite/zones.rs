//! Zones: in a layup, in each kind of drawing, and in kits and orders.

use std::f64::consts::PI;

use preform_nest::job::{Cache, Input, Job, Overrides};
use preform_nest::{Drawing, ErrorKind, Layup, NoticeKind, Preform};
use serde_json::json;

use crate::support::*;

/// Each zone's name, and its area to a square millimetre.
fn zones(part: &Preform) -> Vec<(&str, f64)> {
    part.zones().iter().map(|zone| (zone.name(), zone.area_mm2().round())).collect()
}

/// The least and the greatest x and y of the first zone.
fn extent(part: &Preform) -> [f64; 4] {
    let corners = part.zones()[0].contours().iter().flat_map(|ring| ring.edges()).map(|edge| edge.start);
    let grow = |[left, bottom, right, top]: [f64; 4], at: preform_nest::Point| {
        [left.min(at.x), bottom.min(at.y), right.max(at.x), top.max(at.y)]
    };
    corners.fold([f64::MAX, f64::MAX, f64::MIN, f64::MIN], grow).map(|value| (value * 1e6).round() / 1e6)
}

fn patch(layer: &str, x: f64, y: f64, width: f64, height: f64) -> String {
    on_layer(layer, &polyline(&rectangle(x, y, width, height)))
}

fn with_zones(text: impl AsRef<[u8]>, names: &[&str]) -> Result<Drawing, preform_nest::Error> {
    read_with(text, |options| options.zones = names.iter().map(|&name| name.into()).collect())
}

#[test]
fn a_layup_confines_plies_to_zones() {
    let plies = |text: &str| {
        let layup: Layup = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
        let plies = layup.angles_deg().iter().zip(layup.zones());
        plies.map(|(angle, zone)| format!("{angle}{}", zone.unwrap_or(""))).collect::<Vec<_>>().join(" ")
    };
    for (text, expected) in [
        ("0,45@pad,90", "0 45pad 90"),
        ("[0/90]@pad", "0pad 90pad"),
        ("[0/±45@Pad_2]s", "0 45Pad_2 -45Pad_2 -45Pad_2 45Pad_2 0"),
        ("45_2 @ a-1 [0/90]s@b 90", "45a-1 45a-1 0b 90b 90b 0b 90"),
        ("[0/45°@a\\]s", "0 45a 0"),
        ("45@z1,75", "45z1 75"),
        ("0/45@z1,90", "0 45z1 90"),
        ("0@\"left pad\"/90@“a/b”/0@'Öse (1)'", "0left pad 90a/b 0Öse (1)"),
    ] {
        assert_eq!(plies(text), expected);
    }
    for (text, words) in [
        ("0,45@", "the name of a zone"),
        ("@pad", "an angle should be here"),
        ("[0@a/90]@b", "only one zone"),
        ("0@a@b", "only one zone"),
        ("0@a₂", "a count goes before the zone"),
        ("0@\"a", "not closed"),
        ("0@left pad", "needs quotes"),
    ] {
        assert_refused(text.parse::<Layup>(), ErrorKind::InvalidSetting, words);
    }
    let [full, pad, other] = ["45", "45@pad", "45@logo"].map(|text| text.parse::<Layup>().unwrap());
    assert!(full != pad && pad != other && pad == "45@ZONE_Pad".parse().unwrap());
}

#[test]
fn a_zone_is_even_odd_and_cut_back_to_the_material() {
    let hole = circle(100., 50., 10.);
    let over_edge_and_hole = patch("ZONE_pad", 80., -30., 150., 100.) + &patch("zone~PAD", 150., 20., 10., 10.);
    let crossing = patch("Zone-x", 0., 0., 30., 30.) + &patch("Zone-x", 20., 20., 30., 30.);
    let in_the_hole = on_layer("ZONE_none", &hole);
    let drawing = assert_part(plate_with(&(hole + &over_edge_and_hole + &crossing + &in_the_hole)), PIERCED, 1);
    let part = &drawing.parts()[0];
    assert!((part.zone("Pad").unwrap().area_mm2() - (120. * 70. - 100. - 100. * PI)).abs() < 0.5);
    assert_eq!(zones(part)[1..], [("x", 1600.)]);
    assert_doubts(&drawing, &[]);
}

#[test]
fn a_plain_layer_is_a_zone_only_if_it_is_named_and_a_zone_layer_always() {
    let file = dxf(&(on_layer("CUT", &polyline(&PLATE))
        + &patch("Pad", 10., 10., 20., 20.)
        + &patch("ZONE_a", 50., 10., 10., 10.)));
    assert_eq!(zones(&assert_part(read(&file), [200., 100., 19_600.], 1).parts()[0]), [("a", 100.)]);
    assert_eq!(zones(&assert_part(with_zones(&file, &["PAD"]), WHOLE, 0).parts()[0]), [("a", 100.), ("Pad", 400.)]);
    for layers in ["CUT", "*_a"].map(|second| vec!["CUT".to_string(), second.to_string()]) {
        assert_eq!(
            zones(&assert_part(read_with(&file, |options| options.layers = layers), WHOLE, 0).parts()[0]),
            [("a", 100.)]
        );
    }
    let ignored = read_with(&file, |options| options.ignored_layers = vec!["zone*".into()]).unwrap();
    assert_eq!(zones(&ignored.parts()[0]), []);
    assert_refused(read(dxf(&patch("ZONE_a", 0., 0., 50., 50.))), ErrorKind::NoOutline, "is read as a zone");
    let mistyped = dxf(&(polyline(&PLATE) + &patch("pad", 150., 10., 90., 20.)));
    assert_refused(with_zones(mistyped, &["pda"]), ErrorKind::UnknownZone, "layers are \"0\", \"pad\"");
}

#[test]
fn a_zone_may_be_drawn_as_untidily_as_a_part() {
    let square = rectangle(20., 20., 40., 40.);
    let dashed = lines(&square).replace("LINE ", "LINE 6 DASHED ");
    let with_gap = lines(&[(20., 20.), (60., 20.), (60., 60.), (20., 60.), (20., 20.05)]);
    let twice = polyline(&square) + &lines(&square) + &polyline(&square);
    let with_arrow = polyline(&square) + &arrow((25., 25.), (55., 55.));
    for figure in [dashed, with_gap, twice, with_arrow] {
        let caption = text("ZONE_a", (50., 50.), 5., "45°");
        let drawing = assert_part(plate_with(&(on_layer("ZONE_a", &figure) + &caption)), WHOLE, 0);
        assert_eq!(zones(&drawing.parts()[0]), [("a", 1600.)]);
        assert_doubts(&drawing, &[]);
        assert_warns(&drawing, "convert them to outlines");
    }
    let open = lines(&[(100., 100.), (100., 60.), (150., 60.), (150., 100.)]);
    let drawing = plate_with(&on_layer("ZONE_a", &(polyline(&square) + &open))).unwrap();
    assert_doubts(&drawing, &[NoticeKind::OpenFigure]);
    assert_warns(&drawing, "a figure of the zone \"a\": it is open, with a gap of 50.00 mm");
}

#[test]
fn a_scribble_in_a_zone_is_refused_before_it_takes_all_memory() {
    let star: Vec<(f64, f64)> =
        (0..6001).map(|corner| towards((100., 50.), f64::from(corner) * 3000. * 360. / 6001., 45.)).collect();
    let polygon = json!({"outline": PLATE, "zones": {"a": [star]}});
    assert_refused(read(polygon.to_string()), ErrorKind::LimitExceeded, "lie over each other");
}

#[test]
fn zones_are_read_from_svg_groups_and_json() {
    let plate = r#"<rect width="200" height="100" fill="none" stroke="black"/>"#;
    let nested = r#"<g id="ZONE_x5F_logo"><g id="letters"><rect x="10" y="10" width="30" height="20"/></g></g>"#;
    let within_notes = r#"<g id="Notes"><g id="pad"><rect width="100%" height="100%" fill="red"/></g></g>"#;
    let drawing = assert_part(with_zones(svg(&format!("{plate}{nested}{within_notes}")), &["pad"]), WHOLE, 0);
    assert_eq!(zones(&drawing.parts()[0]), [("logo", 600.), ("pad", 20_000.)]);
    assert_eq!(extent(&drawing.parts()[0]), [10., 70., 40., 90.]);

    let polygon = |zones: serde_json::Value| {
        read(json!({"outline": rectangle(50., 50., 200., 100.), "zones": zones}).to_string())
    };
    let drawing = assert_part(polygon(json!({"pad": [rectangle(0., 0., 70., 80.)]})), WHOLE, 0);
    assert_eq!(extent(&drawing.parts()[0]), [0., 0., 20., 30.]);
    assert_refused(polygon(json!([1])), ErrorKind::Malformed, "`zones` is not like");
    assert_refused(polygon(json!({"pad": [[]]})), ErrorKind::Malformed, "fewer than three corners");
    assert_refused(polygon(json!({"pad": PLATE})), ErrorKind::Malformed, "`zones[\"pad\"][0][0]` is not a point");
}

#[test]
fn a_zone_follows_its_part_through_a_scale_a_turn_and_a_mirror() {
    let file = dxf(&(polyline(&rectangle(500., 700., 200., 100.)) + &patch("ZONE_a", 510., 720., 30., 10.)));
    let drawing = read_with(&file, |options| (options.scale, options.fibre_angle_deg) = (2.0, Some(90.0))).unwrap();
    let part = &drawing.parts()[0];
    assert_eq!(extent(part), [40., 320., 60., 380.]);
    assert_eq!((extent(&part.mirrored()), zones(&part.mirrored())), ([40., 20., 60., 80.], vec![("a", 1200.)]));
}

#[test]
fn a_pattern_piece_has_the_zones_of_its_own_block_and_they_unfold_with_it() {
    let block = |name: &str, content: String| {
        let title = text("1", (5., 5.), 3., &format!("Piece Name: {name}"));
        format!("0\nBLOCK\n8\n1\n2\n{name}\n70\n0\n10\n0\n20\n0\n{title}{content}0\nENDBLK\n")
    };
    let fold = on_layer("6", &lines(&[(0., 0.), (300., 0.)]));
    let half = block("A", patch("1", 0., 0., 300., 100.) + &fold + &patch("ZONE_a", 20., 20., 10., 10.));
    let stacked = block("B", patch("1", 0., 0., 200., 100.));
    let inserts = ["A", "B"].map(|name| format!("0\nINSERT\n8\n1\n2\n{name}\n10\n0\n20\n0\n")).concat();
    let drawing = read(dxf_with(&format!("0\nSECTION\n2\nBLOCKS\n{half}{stacked}0\nENDSEC\n"), &inserts)).unwrap();
    assert_eq!([zones(&drawing.parts()[0]), zones(&drawing.parts()[1])], [vec![("a", 200.)], vec![]]);
}

fn kit() -> String {
    let parts = polyline(&PLATE) + &polyline(&rectangle(300., 0., 150., 100.));
    dxf(&(on_layer("CUT", &parts) + &patch("pad", 150., 20., 90., 40.)))
}

#[test]
fn a_part_of_a_kit_skips_the_plies_of_a_zone_that_it_lacks() {
    let sandbox = Sandbox::new();
    sandbox.write("kit.dxf", kit());
    sandbox.write("preform.toml", "effort = 'quick'\nlayup = [0, '45@pad', 90]\n");
    let plan = sandbox.run("plan kit.dxf --json --strict").expect(0, "zone_skipped").json();
    let plies = &plan["layouts"][0]["tape"]["plies"];
    assert_eq!(
        (&plies[1]["items"], &plies[1]["zones"], &plies[2]["items"]),
        (&json!([0]), &json!(["pad"]), &json!([0, 1]))
    );
    assert_eq!(plan["items"][0]["part"]["zones"], json!([{"name": "pad", "area_mm2": 2000}]));

    let without = sandbox.run("nest kit.dxf --part 2 --json").expect(0, "its plies are skipped").json();
    assert_eq!(without["tape"]["plies"].as_array().unwrap().len(), 2);
    sandbox.run("nest kit.dxf --part 2 --layup 45@pad").expect(1, "would get no tape");
    sandbox.run("nest kit.dxf --part 1 --layup 45@pad").expect(0, "only partial plies");
    let mistyped = sandbox.run("plan kit.dxf --json --layup 0@pad/0@logo").expect(1, "").json();
    assert!(mistyped["error"]["cause"].as_str().unwrap().ends_with("there is only \"pad\""));
    assert_eq!(mistyped["error"]["code"], "unknown_zone");
}

#[test]
fn an_order_refuses_a_zone_that_no_drawing_has_and_doubts_one_that_a_row_lacks() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("kit.dxf", kit());
    let plan = |rows: &str, flags: &str| {
        sandbox.write("o.csv", format!("drawing,quantity,part,layup\n{rows}"));
        sandbox.run(&format!("plan o.csv --effort quick --dry-run --json --strict {flags}"))
    };
    // In the second row, the layer `pad` would cross the outline if it were no zone.
    plan("kit.dxf,1,1,0/45@pad\nkit.dxf,1,1,0/90\n", "").expect(0, "");
    plan("kit.dxf,1,1,\na.dxf,1,,\n", "--layup 0/45@pad").expect(0, "zone_skipped");
    plan("kit.dxf,1,1,0/45@pad\na.dxf,1,,0/45@pad\n", "").expect(1, "its plies are skipped");
    sandbox.write("beside.dxf", dxf(&(polyline(&PLATE) + &patch("ZONE_pad", 300., 0., 50., 50.))));
    plan("kit.dxf,1,1,\nbeside.dxf,1,,\n", "--layup 0/45@pad").expect(1, "mend its zone");
    sandbox.run("nest beside.dxf --layup 0/45@pad").expect(1, "cover no part's material). Move them");
    assert_eq!(plan("a.dxf,1,,\n", "--layup 0/45@pad").expect(1, "").json()["error"]["code"], "unknown_zone");
    let error = plan("a.dxf,1,,0\na.dxf,1,,0/45@pad\n", "").expect(1, "").json()["error"].clone();
    assert_eq!((&error["rows"][0]["row"], &error["rows"][0]["code"]), (&3.into(), &"unknown_zone".into()));
}

#[test]
fn a_cached_search_serves_another_layup_only_if_that_reads_the_drawing_alike() {
    let drawing = dxf(&(polyline(&PLATE) + &patch("pad", 20., 20., 30., 30.) + &patch("ZONE_a", 90., 20., 30., 30.)));
    let (input, cache) = (Input::new("a.dxf", drawing), Cache::default());
    let nest = |layup: &str| {
        let settings = Overrides::parse([("strategy", "box"), ("layup", layup)]).unwrap().settings();
        let outcome = Job::new(&settings).with_cache(&cache).nest(&input);
        outcome.map(|outcome| (outcome.is_from_cache(), outcome.items()[0].preform.holes().len()))
    };
    let answers = ["0", "0/45@a", "0/45@pad", "90@PAD/0@a"].map(|layup| nest(layup).unwrap());
    assert_eq!(answers, [(false, 1), (true, 1), (false, 0), (true, 0)]);
    assert_refused(nest("0@pad/0@b"), ErrorKind::UnknownZone, "there is only \"a\", \"pad\"");
}

#[test]
fn inspect_lists_and_draws_zones_and_with_a_layup_the_laid_part() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.svg", std::fs::read_to_string(fixture("cover.svg")).unwrap().replace("ZONE_pad", "ZONE_&lt;b&gt;"));
    sandbox.write("preform.toml", "layup = '0/90'");
    sandbox.run("inspect a.svg --svg read.svg").expect(0, "logo: 174141 mm²");
    let reading = sandbox.read("read.svg");
    assert!(reading.contains("READ: 1 part") && reading.contains("Zone &lt;b&gt;") && !reading.contains("<b>"));

    sandbox.run("inspect a.svg --layup 45@<b>/0/90@logo --svg laid.svg").expect(0, "");
    let laid = sandbox.read("laid.svg");
    let document = roxmltree::Document::parse(&laid).unwrap();
    let shaded = document.descendants().filter_map(|node| node.attribute("transform").zip(node.attribute("fill")));
    let plies: Vec<_> = shaded.filter(|(turn, fill)| turn.starts_with("rotate") && fill.starts_with('#')).collect();
    assert_eq!(plies[1..], [("rotate(0)", "#1c1f24"), ("rotate(-90)", "#969ea8")]);
    assert!(laid.contains("&lt;b&gt;, under a full ply"));

    sandbox.run("inspect a.svg --layup 0/90@loog --svg laid.svg").expect(1, "\"logo\"");
    assert!(sandbox.read("laid.svg").contains("Drawing inspection"));
}

#[test]
fn an_svg_zone_is_what_shows_of_it_also_where_its_layer_is_one_shape() {
    let plate = r#"<rect width="200" height="100" fill="none" stroke="black"/>"#;
    let icon = r#"<g id="ZONE_icon"><path d="M10 10h24v24H10z" fill="none"/><path d="M15 15h10v10H15z"/></g>"#;
    let one_shape = r#"<rect id="ZONE_x5F_pad_1_" x="100" y="20" width="30" height="20"/>"#;
    let drawing = assert_part(read(svg(&format!("{plate}{icon}{one_shape}"))), WHOLE, 0);
    assert_eq!(zones(&drawing.parts()[0]), [("icon", 100.), ("pad", 600.)]);
}

#[test]
fn a_fill_in_a_zone_counts_unless_the_zone_is_there_already() {
    let solid = |x: f64, y: f64| {
        let (right, top) = (x + 10., y + 10.);
        format!(" 0 SOLID 8 ZONE_a 10 {x} 20 {y} 11 {right} 21 {y} 12 {x} 22 {top} 13 {right} 23 {top} ")
    };
    let ring = patch("ZONE_a", 10., 10., 80., 80.) + &patch("ZONE_a", 30., 30., 40., 40.);
    let [on_ring, in_opening, beside] = [solid(15., 15.), solid(45., 45.), solid(150., 45.)];
    let drawing = assert_part(plate_with(&[ring, on_ring, in_opening, beside].concat()), WHOLE, 0);
    assert_eq!(zones(&drawing.parts()[0]), [("a", 4800. + 200.)]);
}

#[test]
fn a_block_on_a_zone_layer_is_a_zone_unless_its_lines_have_a_layer_of_their_own() {
    let with_block_on = |layer: &str| {
        let block =
            format!("0 SECTION 2 BLOCKS 0 BLOCK 2 B 10 0 20 0 {} 0 ENDBLK 0 ENDSEC", patch(layer, 0., 0., 20., 20.));
        read(dxf_with(&block, &(on_layer("CUT", &polyline(&PLATE)) + " 0 INSERT 8 ZONE_a 2 B 10 50 20 50 ")))
    };
    assert_eq!(zones(&assert_part(with_block_on("0"), WHOLE, 0).parts()[0]), [("a", 400.)]);
    assert_doubts(&assert_part(with_block_on("Layer1"), [200., 100., 19_600.], 1), &[NoticeKind::ReadAnyway]);
}

#[test]
fn inspect_with_a_layup_has_the_doubts_and_notes_of_the_tape() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.json", json!({"outline": PLATE, "zones": {"stripe": [rectangle(0., 45., 200., 10.)]}}).to_string());
    let inspect = "inspect a.json --layup 90/0@stripe --zone-coverage 50";
    sandbox.run(&format!("{inspect} --svg laid.svg")).expect(0, "gets no tape");
    assert!(sandbox.read("laid.svg").contains("no tape in zone stripe"));
    assert_eq!(sandbox.run(&format!("{inspect} --json")).json()["notices"][0]["code"], "zone_not_laid");
    sandbox.run(&format!("{inspect} --strict")).expect(1, "gets no tape");
    sandbox.write("kit.dxf", kit());
    sandbox.run("inspect kit.dxf --part 2 --layup 0/45@pad").expect(0, "its plies are skipped");
}
