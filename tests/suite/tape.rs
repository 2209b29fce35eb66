use std::collections::BTreeSet;

use preform_nest::{
    ErrorKind, Layout, Layup, NoticeKind, Placement, Point, Preform, Strategy, Table, Tape, TapePlan, write_tape_csv,
};

use crate::support::*;

fn angles(text: &str) -> Vec<f64> {
    text.parse::<Layup>().unwrap_or_else(|error| panic!("{text}: {error}")).angles_deg().to_vec()
}

fn rectangle(width: f64, height: f64) -> Preform {
    Preform::from_polygon(&[(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)].map(|(x, y)| Point::new(x, y)))
        .unwrap()
}

fn placed(part: &Preform, table: &Table, offsets: &[(f64, f64)]) -> Layout {
    Layout::check(part, table, offsets.iter().map(|&(x, y)| Placement::new(Point::new(x, y), false)).collect()).unwrap()
}

fn plan(layout: &Layout, layup: &str) -> TapePlan {
    TapePlan::new(layout, &layup.parse().unwrap(), &Tape::default()).unwrap()
}

fn kinds(plan: &TapePlan) -> Vec<NoticeKind> {
    plan.notices().iter().map(|notice| notice.kind).collect()
}

#[test]
fn layups_are_read_as_laminates_are_written() {
    let quasi = [0.0, 45.0, -45.0, 90.0];
    for text in [
        "0,45,-45,90",
        " 0, +45, −45, 90 ",
        "0 45 -45 90",
        "0;45;-45;90",
        "[0/±45/90]",
        "[0°/+/-45°/90°]T",
        "(0/+-45/90)",
    ] {
        assert_eq!(angles(text), quasi, "{text}");
    }
    let sixteen = [quasi, quasi, [90.0, -45.0, 45.0, 0.0], [90.0, -45.0, 45.0, 0.0]].concat();
    for text in ["[0/±45/90]2s", "[0/±45/90]₂ₛ", "[0/±45/90]_2S", "[(0/±45/90)2]s", "[0/±45/90] 2s"] {
        assert_eq!(angles(text), sixteen, "{text}");
    }
    assert_eq!([angles("0,5,10"), angles("0 5 10")], [[0.0, 5.0, 10.0]; 2]);
    assert_eq!(
        [angles("[0]2 45"), angles("0_2 45"), angles("0 0 2°")],
        [[0.0, 0.0, 45.0], [0.0, 0.0, 45.0], [0.0, 0.0, 2.0]]
    );
    assert_eq!(["45,0", "0,50", "15,75"].map(angles), [[45.0, 0.0], [0.0, 50.0], [15.0, 75.0]]);
    assert_eq!(angles("[0/90]s2"), [0.0, 90.0, 90.0, 0.0, 0.0, 90.0, 90.0, 0.0]);
    assert_eq!(angles("[0_2/∓22.5₂]"), [0.0, 0.0, -22.5, 22.5, -22.5, 22.5]);
    assert_eq!(angles("[0/45/9\u{305}0\u{305}]s"), [0.0, 45.0, 90.0, 45.0, 0.0]);
    assert_eq!(angles("[0/90\\]s"), [0.0, 90.0, 0.0]);
}

#[test]
fn a_bad_layup_points_at_the_character() {
    for (text, words) in [
        ("0,45,x", "character 6, `0,45,►x`"),
        ("", "character 1"),
        ("0,,90", "character 3"),
        ("[0/±45/90", "character 1, `►[0/±45/90`: this bracket is not closed"),
        ("0/90]s", "character 5"),
        ("[0/90]0s", "character 7"),
        ("[0/22,5/45]", "character 6, `[0/22►,5/45]`: this may be a decimal comma"),
        ("22,5", "decimal comma"),
        ("45,00", "decimal comma"),
        ("11,25", "decimal comma"),
        ("0,22,50", "character 5"),
        ("0, 22,5, 45", "character 6"),
        ("[0/90] 8", "character 8, `[0/90] ►8`: this may be a count"),
        ("[0 2/90 2]s", "this may be a count"),
        ("[0/90]s 2", "this may be a count"),
        ("[0/90]2 2", "this may be a count"),
        ("(0 90)₂ₛ  12", "this may be a count"),
        ("[0/90] s 5", "this may be a count"),
        ("0 ±45 2", "this may be a count"),
        ("0 – 45 – 90", "a dash or a minus"),
        ("[02/90]s", "45_2"),
        ("[0/452]s", "character 4"),
        ("[0\\/90]s", "only the last ply"),
        ("[0/90\\]", "needs brackets and an s"),
        ("[0/90]251", "the limit is 500 plies"),
        ("[[0/90]99999999999999999999999]s", "the limit is 500 plies"),
        ("[0]sssssssssssssssssssssssssssssssssssssssssss", "the limit is 500 plies"),
        (&"[".repeat(3000), "too deep"),
        ("nan", "an angle should be here"),
    ] {
        assert_refused(text.parse::<Layup>(), ErrorKind::InvalidSetting, words);
    }
}

#[test]
fn a_part_on_the_grid_takes_exactly_its_area() {
    let layout = placed(&rectangle(110.0, 44.0), &Table::default(), &[(-22.0, 22.0)]);
    let mut tape = Tape::default();
    tape.weight_gsm = Some(200.0);
    let plan = TapePlan::new(&layout, &"0,90".parse().unwrap(), &tape).unwrap();
    let mut csv = Vec::new();
    write_tape_csv(&plan, &mut csv).unwrap();
    let across: String = (57..=61).map(|track| format!("2,90,{track},22,66,1\r\n")).collect();
    assert_eq!(
        String::from_utf8(csv).unwrap(),
        format!("ply,angle_deg,track,start_mm,end_mm,part\r\n1,0,62,-22,88,1\r\n1,0,63,-22,88,1\r\n{across}")
    );
    let usage = plan.usage();
    assert_eq!((usage.length_m, usage.courses, plan.part_lengths_m()), (0.44, 7, &[0.44][..]));
    assert!(usage.overhang().abs() < 1e-12 && (usage.mass_kg.unwrap() - 0.001936).abs() < 1e-12);
    assert_eq!(kinds(&plan), []);
}

/// Every contour as a polygon within 0.002 mm of it.
fn polygons(part: &Preform, place: impl Fn(Point) -> Point) -> Vec<[Point; 2]> {
    let mut sides = Vec::new();
    for edge in [part.outline()].into_iter().chain(part.holes()).flat_map(|contour| contour.edges()) {
        let (a, b, bulge) = (edge.start, edge.end, edge.bulge);
        let mut points = vec![a];
        if bulge != 0.0 {
            let reach = (1.0 - bulge * bulge) / (4.0 * bulge);
            let (x, y) = ((a.x + b.x) / 2.0 - (b.y - a.y) * reach, (a.y + b.y) / 2.0 + (b.x - a.x) * reach);
            let (radius, from, sweep) = ((a.x - x).hypot(a.y - y), (a.y - y).atan2(a.x - x), 4.0 * bulge.atan());
            let steps = (sweep.abs() * (radius / 0.016).sqrt()).ceil();
            let angles = (1..steps as usize).map(|step| from + sweep * step as f64 / steps);
            points.extend(angles.map(|angle| Point::new(x + radius * angle.cos(), y + radius * angle.sin())));
        }
        points.push(b);
        sides.extend(points.windows(2).map(|side| [place(side[0]), place(side[1])]));
    }
    sides
}

/// Whether a side passes through the box, or else its corner is inside the part.
fn holds_material(sides: &[[Point; 2]], [left, bottom, right, top]: [f64; 4]) -> bool {
    let passes = |[a, b]: &[Point; 2]| {
        let sign = |x: f64, y: f64| (b.x - a.x) * (y - a.y) > (b.y - a.y) * (x - a.x);
        let signs = [sign(left, bottom), sign(right, bottom), sign(right, top), sign(left, top)];
        let is_near = a.x.max(b.x) > left && a.x.min(b.x) < right && a.y.max(b.y) > bottom && a.y.min(b.y) < top;
        is_near && signs.contains(&true) && signs.contains(&false)
    };
    let crosses =
        |[a, b]: &&[Point; 2]| (a.y > top) != (b.y > top) && a.x + (b.x - a.x) * (top - a.y) / (b.y - a.y) > left;
    sides.iter().any(passes) || sides.iter().filter(crosses).count() % 2 == 1
}

#[test]
fn courses_match_a_slow_rasteriser() {
    let mut random = fastrand::Rng::with_seed(14);
    let files = [fixtures_in("zoo"), fixtures_in("shapes"), vec![fixture("bracket.dxf"); 6]].concat();
    let mut parts: Vec<Preform> = files.iter().map(|file| load(file).parts()[0].clone()).collect();
    parts.retain(|part| part.width_mm().max(part.height_mm()) < 900.0);
    let washer = circle(0.0, 0.0, 150.0) + &circle(30.0, 10.0, 70.0) + &circle(-100.0, 0.0, 14.0);
    parts.extend(vec![read(dxf(&washer)).unwrap().parts()[0].clone(); 6]);
    assert!(parts.len() > 24);
    for (case, part) in parts.iter().cycle().take(4 * parts.len()).enumerate() {
        let diameter = [2640.0, 2574.0, 3001.5][case % 3];
        let mut tape = Tape::default();
        (tape.width_mm, tape.step_mm) = [(22.0, 11.0), (25.4, 7.3), (12.7, 30.0)][random.usize(..3)];
        let angle = if random.bool() {
            45.0 * f64::from(random.i32(-4..8))
        } else {
            (3600.0 * random.f64()).round() / 10.0 - 180.0
        };
        // Whole cells put sides exactly on the grid.
        let mut coordinate = || if case % 2 == 0 { 22.0 * f64::from(random.i32(-3..3)) } else { 99.0 * random.f64() };
        let placement = Placement::new(Point::new(coordinate(), coordinate()), random.bool());
        let layout =
            Layout::check(part, &Table::new(diameter + 4.0 * 22.0, 0.0, 0.0).unwrap(), vec![placement]).unwrap();
        let plan = TapePlan::new(&layout, &angle.to_string().parse().unwrap(), &tape).unwrap();

        let mut laid = BTreeSet::new();
        for course in plan.plies().next().unwrap().courses() {
            let [start, end] = [course.start_mm, course.end_mm].map(|along| (along / tape.step_mm).round() as i32);
            assert!(!laid.contains(&(course.track as i32, start - 1)), "case {case}: a course is broken");
            assert!((start..end).all(|step| laid.insert((course.track as i32, step))), "case {case}: laid twice");
        }
        let (sin, cos) = angle.to_radians().sin_cos();
        let sides = polygons(part, |point| {
            let Point { x, y } = placement.apply(point);
            Point::new(x * cos + y * sin, y * cos - x * sin)
        });
        let lowest = -(layout.table().diameter_mm() / tape.width_mm).floor() * tape.width_mm / 2.0;
        let span = |cell: &dyn Fn(Point) -> f64| {
            let cells = sides.iter().map(|side| cell(side[0]).floor() as i32);
            cells.clone().min().unwrap() - 1..=cells.max().unwrap() + 1
        };
        for track in span(&|point| (point.y - lowest) / tape.width_mm + 1.0) {
            for step in span(&|point| point.x / tape.step_mm) {
                let (x, y) = (f64::from(step) * tape.step_mm, lowest + f64::from(track - 1) * tape.width_mm);
                let holds =
                    |by: f64| holds_material(&sides, [x - by, y - by, x + tape.step_mm + by, y + tape.width_mm + by]);
                let is_right = if laid.remove(&(track, step)) { holds(0.005) } else { !holds(-0.005) };
                assert!(is_right, "case {case} at {angle}°: track {track}, step {step}");
            }
        }
        assert!(laid.is_empty(), "case {case}: tape far from the part");
    }
}

#[test]
fn a_shared_cell_is_a_doubt_and_the_advised_spacing_avoids_it() {
    let (part, table) = (rectangle(100.0, 22.0), Table::new(2640.0, 2.0, 22.0).unwrap());
    let shared = plan(&placed(&part, &table, &[(0.0, 0.0), (103.0, 0.0)]), "0");
    let [doubt] = shared.notices() else { panic!("{:?}", shared.notices()) };
    assert!(doubt.is_doubt() && doubt.message.contains("parts 1 and 2") && doubt.message.contains("--spacing 24.6"));
    assert_eq!(doubt.at_mm, Some(Point::new(104.5, 11.0)));
    assert_refused(shared.require_no_doubt(), ErrorKind::Doubtful, "shares a cell");
    // Cells that only touch are no fault.
    assert_eq!(kinds(&plan(&placed(&part, &table, &[(0.0, 0.0), (110.0, 0.0)]), "0")), []);

    let advised = Table::new(2640.0, 24.6, 30.0).unwrap();
    let nesting = preform_nest::nest(&load("zoo/triangle.dxf").parts()[0], &advised, &quick(Strategy::Auto)).unwrap();
    assert_eq!(kinds(&plan(nesting.layout(), "0,±15,±30,±45,±60,90")), []);
}

#[test]
fn tape_past_the_edge_and_closed_holes_are_notes() {
    let table = Table::new(2640.0, 0.0, 0.0).unwrap();
    let outer = plan(&placed(&rectangle(10.0, 10.0), &table, &[(920.0, 920.0)]), "0");
    assert_eq!(kinds(&outer), [NoticeKind::TapePastEdge]);
    assert!(outer.notices()[0].message.contains("by up to 10.1 mm"), "{:?}", outer.notices());

    // The slot holds whole cells only where the tape runs along it.
    let slotted = polyline(&[(0.0, 0.0), (200.0, 0.0), (200.0, 66.0), (0.0, 66.0)])
        + &polyline(&[(30.0, 21.0), (45.0, 21.0), (45.0, 45.0), (30.0, 45.0)]);
    let layout = placed(&read(dxf(&slotted)).unwrap().parts()[0], &table, &[(0.0, 0.0)]);
    assert_eq!(kinds(&plan(&layout, "0")), []);
    let closed = plan(&layout, "0,90");
    assert_eq!(kinds(&closed), [NoticeKind::HoleClosed]);
    assert!(!closed.notices()[0].is_doubt() && closed.notices()[0].message.contains("at 90°"));

    // The third part lies off the grid, so that its hole is closed in the other ply too.
    let three = placed(layout.preform(), &table, &[(0.0, 0.0), (0.0, 220.0), (0.0, -210.0)]);
    let causes = ["0", "0,90"].map(|layup| plan(&three, layup).notices()[0].cause.clone());
    assert!(causes[0].starts_with("tape closes a hole") && causes[1].starts_with("tape closes 3 holes"), "{causes:?}");
}

#[test]
fn a_part_that_no_track_reaches_is_refused() {
    let mut tape = Tape::default();
    tape.width_mm = 150.0;
    let layout = placed(&rectangle(10.0, 10.0), &Table::default(), &[(0.0, 1280.0)]);
    assert!(TapePlan::new(&layout, &"90".parse().unwrap(), &tape).is_ok());
    assert_refused(
        TapePlan::new(&layout, &"90,0".parse().unwrap(), &tape),
        ErrorKind::BeyondTracks,
        "--edge-margin 45",
    );
}

#[test]
fn nest_writes_the_tape_and_removes_it_with_the_layup() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("preform.toml", "effort = 'quick'\n[tape]\nlayup = [0, 45, -45.5]\ntape-weight = 160\n");
    let json = sandbox.run("nest a.dxf --quantity 100 --json").expect(0, "").json();
    let metres = |name: &str| {
        let length = |row: &str| {
            row.split(',').skip(3).take(2).map(|end| end.parse::<f64>().unwrap()).reduce(|start, end| end - start)
        };
        sandbox.read(name).lines().skip(1).filter_map(length).sum::<f64>() / 1000.0
    };
    let (full, last) = (metres("a.layout.tape.csv"), metres("a.last.layout.tape.csv"));
    let (tape, tables) = (&json["tape"], json["order"]["full_tables"].as_f64().unwrap());
    assert_eq!((&tape["length_m"], &tape["plies"][2]["angle_deg"]), (&full.into(), &(-45.5).into()));
    assert!((tape["order"]["length_m"].as_f64().unwrap() - tables * full - last).abs() < 1e-5);
    assert!((tape["mass_kg"].as_f64().unwrap() - full * 0.022 * 0.16).abs() < 1e-5);
    assert_eq!(json["outputs"]["tape_svg"], "a.layout.tape.svg");
    assert!(
        sandbox.read("a.layout.svg").contains("Whole order") && sandbox.read("a.layout.tape.svg").contains("-45.5°")
    );

    sandbox.run("nest . --dry-run").expect(0, "1 drawing: 1 nested");
    sandbox.run("nest a.dxf --spacing 1 --strict").expect(1, "shares a cell");
    sandbox.run("nest a.dxf --layup -45,x").expect(2, "character 5");
    sandbox.run("nest a.dxf --tape-width 0.1 --tape-step 0.01").expect(2, "the limit is 500000000");
    sandbox.write("preform.toml", "effort = 'quick'");
    assert!(sandbox.run("nest a.dxf --json").expect(0, "removed a.layout.tape.csv").json().get("tape").is_none());
    assert_eq!(sandbox.files(""), ["a.dxf", "a.layout.dxf", "a.layout.json", "a.layout.svg", "preform.toml"]);
}

#[test]
fn an_order_has_tape_for_each_layup() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("o.csv", "drawing,quantity,layup\na.dxf,3,[0/90]s\na.dxf,2,\"0,90,90,0\"\na.dxf,1,\n");
    let partial = sandbox.run("plan o.csv --effort quick --json --dry-run").json();
    assert!(partial["notices"].as_array().unwrap().iter().any(|notice| notice["code"] == "no_layup"));
    let json = sandbox.run("plan o.csv --effort quick --layup 45 --json").json();
    let length = |of: &serde_json::Value, key: &str| of.pointer(key).unwrap().as_f64().unwrap();
    let tables = json["layouts"].as_array().unwrap();
    assert_eq!(tables.iter().map(|table| table["tape"]["plies"].as_array().unwrap().len()).collect::<Vec<_>>(), [4, 1]);
    let by_table: f64 = tables.iter().map(|table| length(table, "/tape/length_m")).sum();
    let by_item: f64 = json["items"].as_array().unwrap().iter().map(|item| length(item, "/tape_length_m")).sum();
    assert!((by_table - by_item).abs() < 1e-5 && (by_table - length(&json, "/tape/length_m")).abs() < 1e-5);
    assert!(sandbox.path("o.table2.layout.tape.csv").is_file());
    sandbox.run("plan o.csv --effort quick").expect(0, "removed 2 further files");

    sandbox.write("o.csv", "drawing,quantity,layup,name\na.dxf,3,0,90\n");
    sandbox.run("plan o.csv").expect(1, "the layup seems to run on");
    sandbox.write("o.csv", "drawing,quantity,layup\na.dxf,3,[0/9o]s\n");
    sandbox.run("plan o.csv").expect(1, "row 2: the layup is not valid at character 5");
}

#[test]
fn the_drop_folder_publishes_the_tape() {
    let sandbox = Sandbox::new();
    for _ in 0..2 {
        sandbox.copy("bracket.dxf", "drop/a.dxf");
        sandbox.run("watch drop --once --settle 0 --effort quick --layup 0,90").expect(0, "");
    }
    assert_eq!(sandbox.read("drop/layouts/a.layout.tape.csv"), sandbox.read("drop/layouts/a.v2.layout.tape.csv"));
    assert_eq!(sandbox.files("drop/layouts").len(), 10);
}
