//! A layout DXF as an input: what it records, what `verify` says of an edit, and `export`.

use serde_json::{Value, json};

use crate::cad::Cad;
use crate::support::*;

const TAPE: &str =
    "--tape-width 30 --tape-step 7 --tape-weight 180 --zone-coverage 40 --tape-min-course 60 --tape-min-gap 20";

/// With `a.layout.dxf`, a table of twelve brackets that has room to spare. Also returns its JSON.
pub fn twelve_brackets(flags: &str) -> (Sandbox, Value) {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    let result = sandbox.run(&format!("nest a.dxf --effort quick --quantity 12 --json {flags}")).json();
    (sandbox, result)
}

pub fn notice_codes(result: &Value) -> Vec<&str> {
    result["notices"].as_array().unwrap().iter().map(|notice| notice["code"].as_str().unwrap()).collect()
}

#[track_caller]
pub fn assert_same_places(found: &[Value], expected: &[Value]) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        let differs = |key: &str| (found[key].as_f64().unwrap() - expected[key].as_f64().unwrap()).abs() > 1e-3;
        assert!(!["x_mm", "y_mm", "rotation_deg"].into_iter().any(differs), "{found} for {expected}");
    }
}

pub fn placements(result: &Value) -> &[Value] {
    result["placements"].as_array().unwrap()
}

#[test]
fn an_untouched_layout_gives_the_same_tape_and_the_same_record_again() {
    for kind_of_dxf in ["", "--dxf-version r2000", "--flatten"] {
        let sandbox = Sandbox::new();
        sandbox.copy("cover.svg", "a.svg");
        let layup = "--layup 0,45@logo,90@pad,-45";
        let first = sandbox.run(&format!("nest a.svg --effort quick {layup} {TAPE} {kind_of_dxf} --json")).json();
        let again = sandbox.run("export a.layout.dxf --json").json();
        assert_eq!(again["count"], first["count"]);
        if kind_of_dxf == "--flatten" {
            // The file has only the straight segments, which may miss a cell that the arcs touch.
            let [again, first] = [&again, &first].map(|result| result["tape"]["length_m"].as_f64().unwrap());
            assert!((0.0..0.03).contains(&(first - again)), "{again} m for {first} m");
        } else {
            assert_same_places(placements(&again), placements(&first));
            assert_eq!(again["tape"], first["tape"]);
            assert!(sandbox.read("a.exported.layout.tape.csv") == sandbox.read("a.layout.tape.csv"));
            assert!(sandbox.read("a.exported.layout.dxf") == sandbox.read("a.layout.dxf"));
        }
        assert_eq!(sandbox.run("verify a.exported.layout.dxf --json").json()["warnings"], json!([]));
        sandbox.run("export a.exported.layout.dxf").expect(0, "");
        let record =
            |name: &str| sandbox.read(name).lines().filter(|line| line.starts_with("PREFORM")).collect::<String>();
        assert!(record("a.exported.exported.layout.dxf") == record("a.layout.dxf"), "{kind_of_dxf}");
    }
}

#[test]
fn every_benchmark_shape_survives_the_way_through_its_dxf() {
    let sandbox = Sandbox::new();
    for shape in fixtures_in("zoo").into_iter().chain([fixture("cover.svg")]) {
        let name = shape.file_name().unwrap().display().to_string();
        sandbox.write(&name, std::fs::read(&shape).unwrap());
        let first = sandbox.run(&format!("nest {name} --effort quick --strategy lattice --json")).json();
        let layout = first["outputs"]["dxf"].as_str().unwrap();
        let again = sandbox.run(&format!("export {layout} --dry-run --json")).expect(0, "").json();
        assert_same_places(placements(&again), placements(&first));
    }
}

#[test]
fn a_table_of_an_order_keeps_its_names_layups_and_repeat() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.copy("zoo/square.dxf", "b.dxf");
    let name = "<b>Größe | 50% $41 ^J \\P 𝄞 =1";
    sandbox.write("o.csv", format!("drawing,quantity,name,layup\na.dxf,60,{name},0/90\nb.dxf,60,plate,0/45/90"));
    let plan = sandbox.run("plan o.csv --effort quick --mix-layups --json").json();
    for table in plan["layouts"].as_array().unwrap() {
        let dxf = table["outputs"]["dxf"].as_str().unwrap();
        assert_eq!(sandbox.run(&format!("verify {dxf} --json")).json()["repeat"], table["repeat"]);
        let again = sandbox.run(&format!("export {dxf} --json")).json();
        assert_eq!([&again["repeat"], &again["tape"]["plies"]], [&table["repeat"], &table["tape"]["plies"]]);
        for item in again["items"].as_array().unwrap() {
            let ordered = &plan["items"][item["item"].as_u64().unwrap() as usize];
            assert_eq!([&item["name"], &item["layup"]], [&ordered["name"], &ordered["layup"]]);
        }
        assert!(!sandbox.read(again["outputs"]["svg"].as_str().unwrap()).contains("<b>"));
    }
    assert_eq!(plan["items"][0]["name"], name);
}

#[test]
fn deleted_moved_and_copied_parts_are_exported_as_they_now_lie() {
    let (sandbox, first) = twelve_brackets("--layup 0,60");
    let edited = Cad::open(&sandbox, "a.layout.dxf").copy(1, [0., 420.]).delete([5, 6]).shift(2, [0., 30.]);
    edited.reversed().save(&sandbox, "edited.dxf");
    let stored = sandbox.read("edited.dxf");
    let again = sandbox.run("export edited.dxf --json").expect(0, "").json();

    let mut expected = placements(&first).to_vec();
    let raised = |part: &Value, by: f64| {
        let mut part = part.clone();
        part["y_mm"] = json!(part["y_mm"].as_f64().unwrap() + by);
        part
    };
    expected[1] = raised(&expected[1], 30.);
    expected.push(raised(&expected[0], 420.));
    expected.drain(4..6);
    assert_same_places(placements(&again), &expected);
    assert_eq!(again["tape"]["part_lengths_m"][4], first["tape"]["part_lengths_m"][6]);
    assert_eq!(again["outputs"]["dxf"], "edited.exported.layout.dxf");
    assert_eq!(sandbox.run("verify edited.exported.layout.dxf --json").json()["warnings"], json!([]));
    assert!(sandbox.read("edited.dxf") == stored);
}

#[test]
fn a_copied_part_without_a_label_is_known_by_its_shape() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.copy("zoo/circle.dxf", "b.dxf");
    sandbox.write("o.csv", "drawing,quantity\na.dxf,1\nb.dxf,1");
    let table = &sandbox.run("plan o.csv --effort quick --json").json()["layouts"][0];
    let disc = 1 + placements(table).iter().position(|part| part["item"] == 1).unwrap();
    Cad::open(&sandbox, "o.table1.layout.dxf").copy(disc, [0., 700.]).save(&sandbox, "edited.dxf");
    let again = sandbox.run("export edited.dxf --json").expect(0, "").json();
    assert_eq!([&again["items"][0]["count"], &again["items"][1]["count"]], [1, 2]);
}

#[test]
fn an_illegal_layout_is_drawn_with_its_faults_and_neither_exported_nor_filled() {
    let (sandbox, first) = twelve_brackets("");
    Cad::open(&sandbox, "a.layout.dxf").delete([2]).shift(7, [0., 2000.]).reversed().save(&sandbox, "edited.dxf");
    let result = sandbox.run("verify edited.dxf --svg faults.svg --json").expect(1, "").json();
    // The message gives the position that the part's origin now has.
    let at = |axis: &str| placements(&first)[6][axis].as_f64().unwrap();
    let message = result["violations"][0]["message"].as_str().unwrap();
    assert!(message.contains(&format!("at ({:.0}, {:.0})", at("x_mm"), at("y_mm") + 2000.)), "{message}");
    let picture = sandbox.read("faults.svg");
    assert!(picture.contains("NOT LEGAL") && picture.contains("over the edge"));
    roxmltree::Document::parse(&picture).unwrap();

    let before = sandbox.files("");
    for command in ["export", "fill"] {
        let refusal = sandbox.run(&format!("{command} edited.dxf --json")).expect(1, "").json();
        assert_eq!(refusal["error"]["code"], "illegal_layout");
    }
    assert_eq!(sandbox.files(""), before);
    sandbox.run("verify edited.dxf --svg edited.dxf").expect(1, "input");
}

#[test]
fn a_part_has_the_number_and_the_position_that_its_report_gives_it() {
    let (sandbox, first) = twelve_brackets("");
    Cad::open(&sandbox, "a.layout.dxf").delete([1, 2]).reversed().save(&sandbox, "edited.dxf");
    let result = sandbox.run("verify edited.dxf --spacing 200 --json").expect(1, "").json();
    for fault in result["violations"].as_array().unwrap() {
        for number in fault["parts"].as_array().unwrap() {
            let part = &placements(&first)[number.as_u64().unwrap() as usize - 1];
            let [x, y] = ["x_mm", "y_mm"].map(|axis| part[axis].as_f64().unwrap().round() + 0.);
            assert!(fault["message"].as_str().unwrap().contains(&format!("part {number} at ({x}, {y})")), "{fault}");
        }
    }
}

#[test]
fn a_record_that_was_changed_by_hand_is_a_doubt_and_a_lost_one_a_fault() {
    let (sandbox, _) = twelve_brackets("--layup 0,60");
    let written = sandbox.read("a.layout.dxf");
    for (from, to) in
        [("SPACING=44", "SPACING=20"), ("REPEAT=1", "REPEAT=9"), ("LAYUP=0,60", "LAYUP=0,30"), ("WIDTH=22", "WIDTH=23")]
    {
        assert!(written.contains(from));
        sandbox.write("edited.dxf", written.replace(from, to));
        assert_eq!(notice_codes(&sandbox.run("verify edited.dxf --json").json()), ["changed_record"], "{to}");
        assert!(notice_codes(&sandbox.run("export edited.dxf --json").json()).contains(&"changed_record"));
        sandbox.run("export edited.dxf --strict").expect(1, "changed by hand");
    }
    // Taking the checksum away must not hide the change.
    let check = written.lines().find(|line| line.contains("CHECK=")).unwrap().trim_end();
    let without = check.split(" CHECK=").next().unwrap().replace("SPACING=44", "SPACING=20");
    sandbox.write("edited.dxf", written.replace(check, &without));
    assert_eq!(notice_codes(&sandbox.run("verify edited.dxf --json").json()), ["changed_record"]);

    Cad::open(&sandbox, "a.layout.dxf").erase_layer("RECORD").save(&sandbox, "edited.dxf");
    assert_eq!(sandbox.run("verify edited.dxf --json").expect(1, "").json()["violations"][0]["code"], "record");
}

#[test]
fn a_width_and_another_unit_are_warned_of() {
    let (sandbox, _) = twelve_brackets("");
    Cad::open(&sandbox, "a.layout.dxf").widen(3, 5.).save(&sandbox, "wide.dxf");
    sandbox.run("verify wide.dxf").expect(0, "width");

    sandbox.run("export a.layout.dxf --dxf-version r2000").expect(0, "");
    let written = sandbox.read("a.exported.layout.dxf");
    let millimetres = "$INSUNITS\r\n 70\r\n4";
    assert!(written.contains(millimetres));
    sandbox.write("inches.dxf", written.replace(millimetres, "$INSUNITS\r\n 70\r\n1"));
    sandbox.run("verify inches.dxf").expect(0, "unit");
}

#[test]
fn flags_overrule_the_record_and_a_nearby_settings_file_does_not() {
    let (sandbox, first) = twelve_brackets("--layup 0,60 --tape-width 30");
    sandbox.write("preform.toml", "layup = '90'\ntape-width = 10\nspacing = 300\nrepeat = 4");
    let again = sandbox.run("export a.layout.dxf --json").expect(0, "").json();
    assert_eq!(
        [&again["tape"]["plies"], &again["table"], &again["repeat"]],
        [&first["tape"]["plies"], &first["table"], &json!(1)]
    );

    let changed = sandbox.run("export a.layout.dxf --layup 45 --repeat 3 --json").json();
    assert_eq!([&changed["items"][0]["layup"], &changed["items"][0]["made"]], [&json!("45"), &json!(36)]);
    let report = sandbox.read("a.exported.layout.svg");
    assert!(report.contains("All 3 tables") && !report.contains("Whole order"));
    assert_eq!(changed["tape"]["order"]["courses"], 3 * changed["tape"]["courses"].as_u64().unwrap());
    assert_eq!(sandbox.run("verify a.exported.layout.dxf --json").json()["repeat"], 3);
    sandbox.run("export a.layout.dxf --spacing 300").expect(1, "not legal");

    sandbox.run("export a.layout.dxf --layup none").expect(0, "");
    assert!(!sandbox.path("a.exported.layout.tape.csv").exists(), "the earlier tape plan must not stay");
}

#[test]
fn layouts_of_formats_1_and_2_are_exported_and_filled_and_flags_supply_the_rest() {
    let sandbox = Sandbox::new();
    for name in ["bracket-1.r12", "bracket-1.r2000", "bracket-2.r12", "bracket-2.r2000", "order-2.r12"] {
        sandbox.copy(&format!("stored/{name}.layout.dxf"), "old.dxf");
        let checked = sandbox.run("verify old.dxf --svg old.svg --json").expect(0, "").json();
        assert_eq!(checked["repeat"], Value::Null);
        let plain = sandbox.run("export old.dxf --json").expect(0, "").json();
        assert!(plain["count"] == checked["count"] && plain.get("tape").is_none(), "{name}");
        assert!(notice_codes(&plain).contains(&"not_recorded"));

        let whole = sandbox.run("export old.dxf --layup 0,90 --repeat 2 --json").json();
        assert!(whole["tape"]["length_m"].as_f64().unwrap() > 0. && !notice_codes(&whole).contains(&"not_recorded"));
        let renewed = sandbox.run("verify old.exported.layout.dxf --json").expect(0, "").json();
        assert_eq!([&renewed["warnings"], &renewed["repeat"]], [&json!([]), &json!(2)]);

        sandbox.write("tab.dxf", dxf(&polyline(&rectangle(0., 0., 40., 30.))));
        assert_eq!(sandbox.run("fill old.dxf tab.dxf --effort quick --quantity 2 --json").json()["added"], 2, "{name}");
    }
}

#[test]
fn stored_layouts_of_format_3_still_open_whole() {
    let sandbox = Sandbox::new();
    for name in ["order-3.r12", "order-3.r2000"] {
        sandbox.copy(&format!("stored/{name}.layout.dxf"), "old.dxf");
        let checked = sandbox.run("verify old.dxf --json").expect(0, "").json();
        assert_eq!([&checked["warnings"], &checked["repeat"]], [&json!([]), &json!(2)]);
        let again = sandbox.run("export old.dxf --json").expect(0, "").json();
        let of_items = |key: &str| json!([again["items"][0][key], again["items"][1][key]]);
        assert_eq!(of_items("name"), json!(["Deckel groß", "tab"]));
        assert_eq!(of_items("layup"), json!(["0,45@logo,90@pad", "0,90"]));
        assert_eq!(of_items("count"), json!([1, 3]));
        assert_eq!(placements(&again).iter().filter(|part| part["extra"] == true).count(), 2);
        assert_eq!([&again["tape"]["width_mm"], &again["tape"]["length_m"]], [30., 46.464]);
        assert_eq!(again["keep_out"]["areas"], 2);
    }
}

#[test]
fn a_drawing_is_no_layout_and_standard_input_is_one() {
    let (sandbox, _) = twelve_brackets("");
    sandbox.run("export a.dxf").expect(1, "a.dxf");
    sandbox.run("export missing.dxf").expect(1, "missing.dxf");
    let input = std::fs::File::open(sandbox.path("a.layout.dxf")).unwrap();
    finish(sandbox.command("export - --out new").stdin(input)).expect(0, "12 parts");
    assert!(sandbox.path("new/stdin.exported.layout.dxf").exists());
}

#[test]
fn a_layout_that_has_lost_its_rules_is_a_doubt_and_keeps_what_is_left() {
    let (sandbox, _) = twelve_brackets("--layup 0,60 --clearance 40");
    Cad::open(&sandbox, "a.layout.dxf").erase_layer("SETTINGS").save(&sandbox, "edited.dxf");
    sandbox.run("fill edited.dxf --strict").expect(1, "SETTINGS was deleted");
    assert_eq!(sandbox.run("export edited.dxf --json").json()["items"][0]["layup"], "0,60");

    Cad::open(&sandbox, "edited.dxf").erase_layer("RECORD").erase_layer("SHAPE").save(&sandbox, "bare.dxf");
    sandbox.run("export bare.dxf --strict").expect(1, "has lost its record");
    sandbox.run("export bare.dxf --strict --clearance 40").expect(0, "spacing 80 mm");
}

#[test]
fn a_symmetric_part_whose_zone_may_have_turned_is_a_doubt_once() {
    let sandbox = Sandbox::new();
    let pad = on_layer("ZONE_pad", &polyline(&rectangle(0., 0., 100., 200.)));
    sandbox.write("a.dxf", dxf(&(polyline(&rectangle(0., 0., 400., 200.)[..4]) + &pad)));
    sandbox.run("nest a.dxf --effort quick --quantity 4 --layup 0,90@pad").expect(0, "");
    sandbox.run("export a.layout.dxf --strict").expect(0, "");
    Cad::open(&sandbox, "a.layout.dxf").restart(2).save(&sandbox, "edited.dxf");
    sandbox.run("export edited.dxf --strict").expect(1, "part 2 at").expect(1, "taken as turned");
    assert_eq!(sandbox.run("export edited.dxf --json").json()["placements"][1]["rotation_deg"], 180);
    sandbox.run("export edited.exported.layout.dxf --strict").expect(0, "");
}

#[test]
fn a_label_that_is_left_behind_among_items_of_one_shape_is_a_doubt() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("o.csv", "drawing,quantity,name,layup\na.dxf,2,thin,0\na.dxf,2,thick,0/90");
    sandbox.run("plan o.csv --effort quick --mix-layups").expect(0, "1 table");
    Cad::open(&sandbox, "o.table1.layout.dxf").delete([1]).save(&sandbox, "edited.dxf");
    sandbox.run("export edited.dxf --strict").expect(1, "has the same shape");
}

#[test]
fn a_refusal_names_the_areas_that_verify_would_not_know() {
    let (sandbox, _) = twelve_brackets("");
    sandbox.write("hub.dxf", dxf(&circle(0., 0., 400.)));
    sandbox.write("preform.toml", "keep-out = 'hub.dxf'");
    sandbox.run("export a.layout.dxf").expect(1, "the areas of \"hub.dxf\"");
}

#[test]
fn a_hole_that_reaches_out_of_an_unrecorded_part_is_not_exported() {
    let sandbox = Sandbox::new();
    let outline = on_layer("OUTLINE", &polyline(&rectangle(0., 0., 400., 200.)[..4]));
    let hole = on_layer("HOLE", &polyline(&[(50., 50.), (50., 150.), (-300., 100.)]));
    sandbox.write("bare.dxf", dxf(&(outline + &hole)));
    sandbox.run("export bare.dxf").expect(1, "reaches out of its outline");
}
