//! The flags, exit codes and JSON keys that scripts rely on. Only ever add to this file.

use serde_json::Value;

use crate::support::*;

const TABLE: &str = "--table-diameter 2000 --clearance 10 --spacing 30 --edge-margin 15 --rotation none";
const SEARCH: &str = "--effort quick --strategy box --time-limit 600 --seed 1 --threads 1";
const IMPORT: &str = "--units mm --scale 1 --layer CUT --part 1 --gap 0.2 --tolerance 0.1";
const OUTPUT: &str = "--quantity 101 --dxf-version r2000 --flatten";
const COMMON: &str = "--json --config empty.toml";

const SOURCE_KEYS: &str = "sha256:s unit:s unit_source:s unit_assumed:b mm_per_unit:n layers:a gap_mm:n tolerance_mm:n";
const PART_KEYS: &str = "area_mm2:n width_mm:n height_mm:n holes:n centroid_mm:a";
const TABLE_KEYS: &str = "diameter_mm:n spacing_mm:n edge_margin_mm:n rotation:s";

/// Each key has its type's initial: string, number, boolean, array or object.
#[track_caller]
fn assert_keys(object: &Value, keys: &str) {
    for (key, kind) in keys.split_whitespace().map(|entry| entry.split_once(':').unwrap()) {
        let found = match object[key] {
            Value::String(_) => "s",
            Value::Number(_) => "n",
            Value::Bool(_) => "b",
            Value::Array(_) => "a",
            Value::Object(_) => "o",
            Value::Null => "missing",
        };
        assert_eq!(found, kind, "{key} in {object}");
    }
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    let plate = dxf("0 LWPOLYLINE 8 CUT 70 1 10 0 20 0 10 400 20 0 10 300 20 200 10 0 20 250");
    for name in ["a.dxf", "drop/a.dxf"] {
        sandbox.write(name, &plate);
    }
    sandbox.write("empty.toml", "");
    sandbox.write("drop/bad.dxf", "no drawing");
    sandbox
}

#[test]
fn nest_and_verify() {
    let sandbox = sandbox();
    let result =
        sandbox.run(&format!("nest a.dxf --out out {COMMON} {TABLE} {SEARCH} {IMPORT} {OUTPUT}")).expect(0, "").json();
    assert_keys(&result, "schema:n version:s input:s count:n upper_bound:n strategy:s effort:s seed:n stopped_early:b");
    assert_keys(&result, "part_number:n utilisation:n min_gap_mm:n min_edge_mm:n warnings:a");
    assert_keys(&result["source"], SOURCE_KEYS);
    assert_keys(&result["part"], PART_KEYS);
    assert_keys(&result["table"], TABLE_KEYS);
    assert_keys(&result["placements"][0], "x_mm:n y_mm:n rotation_deg:n");
    assert_keys(&result["order"], "quantity:n tables:n full_tables:n parts_per_table:n remainder:n");
    assert_keys(&result["outputs"], "dxf:s svg:s json:s last_dxf:s last_svg:s last_json:s");
    assert_eq!((&result["schema"], &result), (&1.into(), &sandbox.json("out/a.layout.json")));
    sandbox.run("nest a.dxf -o other --dry-run --part all --flatten=false --strategy box").expect(0, "");

    assert_eq!(sandbox.run(&format!("verify out/a.layout.dxf {COMMON} {TABLE}")).expect(0, "").json()["legal"], true);
    let result = sandbox.run("verify out/a.layout.dxf --json --spacing 100").expect(1, "").json();
    assert_keys(&result, "schema:n input:s legal:b count:n min_gap_mm:n min_edge_mm:n warnings:a");
    assert_keys(&result["table"], TABLE_KEYS);
    assert_keys(&result["table_source"], "diameter_mm:s spacing_mm:s edge_margin_mm:s rotation:s");
    assert_keys(&result["violations"][0], "code:s parts:a measured_mm:n message:s");
    assert_eq!(result["violations"][0]["code"], "spacing");
}

#[test]
fn inspect_and_compare() {
    let sandbox = sandbox();
    let result = sandbox.run(&format!("inspect a.dxf --svg read.svg {COMMON} {IMPORT}")).expect(0, "").json();
    assert_keys(&result, "schema:n input:s warnings:a");
    assert_keys(&result["source"], SOURCE_KEYS);
    assert_keys(&result["parts"][0], PART_KEYS);

    let result =
        sandbox.run(&format!("compare a.dxf --svg all.svg {COMMON} {TABLE} {SEARCH} {IMPORT}")).expect(0, "").json();
    assert_keys(&result, "schema:n input:s upper_bound:n warnings:a");
    assert_keys(&result["results"][0], "strategy:s count:n utilisation:n seconds:n stopped_early:b");
    assert!(sandbox.path("read.svg").is_file() && sandbox.path("all.svg").is_file());
}

#[test]
fn watch() {
    let own = "--out out --done good --failed bad --settle 0 --patience 0 --poll --once";
    let lines =
        sandbox().run(&format!("watch drop {own} {COMMON} {TABLE} {SEARCH} {IMPORT} {OUTPUT}")).expect(1, "").lines();
    let events = [
        ("started", ""),
        ("done", "counts:a layouts:a warnings:a moved_to:s"),
        ("failed", "error:o moved_to:s"),
        ("stopped", ""),
    ];
    for (event, keys) in events {
        let line = lines.iter().find(|line| line["event"] == event).expect(event);
        assert_keys(line, &format!("schema:n time:s input:s message:s {keys}"));
        if event == "failed" {
            assert_keys(&line["error"], "code:s message:s");
        }
    }
}

#[test]
fn exit_codes_and_errors() {
    let sandbox = sandbox();
    sandbox.write("nothing/notes.txt", "");
    sandbox.write("wrong.toml", "colour = 1");
    let failures = [
        ("nest missing.dxf", 1, "unreadable"),
        ("nest a.dxf --table-diameter 100", 1, "does_not_fit"),
        ("nest a.dxf --part 2", 1, "no_such_part"),
        ("nest a.dxf --part 0", 2, ""),
        ("nest a.dxf --layer other", 1, "no_such_layer"),
        ("nest a.dxf --strategy box --out a.dxf", 1, "write_failed"),
        ("nest nothing", 1, "no_drawings"),
        ("nest a.dxf --config wrong.toml", 2, "invalid_setting"),
        ("nest a.dxf --no-such-flag", 2, ""),
        ("inspect drop/bad.dxf", 1, "unsupported_format"),
        ("verify a.dxf", 1, "no_outline"),
    ];
    for (arguments, exit_code, code) in failures {
        let run = sandbox.run(&format!("{arguments} --json")).expect(exit_code, "error");
        if !code.is_empty() {
            assert_keys(&run.json(), "schema:n input:s error:o");
            assert_keys(&run.json()["error"], "code:s message:s");
            assert_eq!(run.json()["error"]["code"], code);
        }
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        sandbox.run(&format!("completions {shell}")).expect(0, "preform");
    }
    sandbox.run("-V").expect(0, "preform ");
    sandbox.run("-h").expect(0, "nest");
    sandbox.run("help nest").expect(0, "--effort");
    sandbox.run("--version").expect(0, "preform ");
    sandbox.run("--help").expect(0, "nest");
}

#[test]
fn values_that_scripts_match_on() {
    let sandbox = sandbox();
    let input = std::fs::File::open(sandbox.path("a.dxf")).unwrap();
    let single = finish(sandbox.command("nest - --table-diameter 600 --json").stdin(input)).expect(0, "").json();
    assert_eq!([single.get("order"), single.get("min_gap_mm")], [Some(&Value::Null); 2]);

    let result = sandbox.run("verify stdin.layout.dxf --json --edge-margin 200").expect(1, "").json();
    assert_eq!([&result["violations"][0]["code"], &result["table_source"]["edge_margin_mm"]], ["edge_margin", "given"]);
    assert_eq!(result["table_source"]["spacing_mm"], "file");

    let outline = |corners: &str| format!(" 0 LWPOLYLINE 8 OUTLINE 70 1 {corners}");
    let parts = [
        "10 0 20 0 10 90 20 0 10 0 20 50",
        "10 200 20 0 10 290 20 0 10 200 20 50",
        "10 400 20 0 10 490 20 0 10 490 20 50",
        "10 0 20 200 10 70 20 200 10 0 20 270",
    ];
    sandbox.write("odd.dxf", dxf(&(parts.map(outline).concat() + " 0 LINE 8 HOLE 10 0 20 0 11 5 21 5")));
    let result = sandbox.run("verify odd.dxf --json").expect(1, "").json();
    let codes: Vec<_> = result["violations"].as_array().unwrap().iter().map(|fault| &fault["code"]).collect();
    assert!(["orientation", "shape", "contour"].iter().all(|code| codes.contains(&&Value::from(*code))), "{codes:?}");
    assert_eq!(result["table_source"]["spacing_mm"], "default");

    std::fs::remove_file(sandbox.path("drop/bad.dxf")).unwrap();
    sandbox.run("watch drop --once --settle 0 --strategy box").expect(0, " done ");
}

#[test]
fn the_flags_and_keys_of_quote_stay() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("empty.toml", "");
    sandbox.copy("stored/rates-1.toml", "rates.toml");
    let own = "--rates rates.toml --layup 0 --quantities 1,2 --svg laid.svg --item 1";
    let quote = sandbox.run(&format!("quote a.dxf {own} {TABLE} {SEARCH} {IMPORT} {COMMON}")).expect(0, "").json();
    assert_keys(&quote, "schema:n input:s currency:s quantities_are:s quotes:a notices:a stopped_early:b version:s");
    let price = &quote["quotes"][1];
    assert_keys(price, "quantity:n tables:n layouts:n tape_m:n machine_seconds:n same_tables_hold:n");
    assert_keys(price, "items:a unit_price:s total_price:s");
    assert_keys(&price["cost"], "setup:s machine:s tape:s parts:s");
    assert_keys(&price["items"][0], "item:n name:s quantity:n unit_price:s total_price:s");
    assert_keys(&quote["basis"], "input_sha256:s settings_sha256:s rates_sha256:s settings:s");
    assert_keys(&quote["basis"]["items"][0], "item:n name:s drawing:s per_set:n mirrored:b layup:s part:o source:o");
}

#[test]
fn the_flags_and_keys_of_export_and_fill_stay() {
    let sandbox = sandbox();
    sandbox.write("clamps.dxf", dxf(&circle(-500., 420., 120.)));
    sandbox.write("o.csv", "drawing,quantity,up_to\na.dxf,2,3");
    let own = "--keep-out clamps.dxf --layup 0";
    let plan = sandbox.run(&format!("plan o.csv {own} {TABLE} {SEARCH} {COMMON}")).expect(0, "").json();
    assert_keys(&plan["items"][0], "made:n up_to:n");
    assert_keys(&plan["layouts"][0]["keep_out"], "areas:n min_distance_mm:n drawings:a");
    let checked = sandbox.run("verify o.table1.layout.dxf --svg faults.svg --keep-out clamps.dxf --json").json();
    assert_keys(&checked, "repeat:n keep_out:o");

    let flags = format!("{own} --repeat 1 --out new --dxf-version r2000 --flatten --strict {TABLE} {COMMON}");
    let exported = sandbox.run(&format!("export o.table1.layout.dxf {flags}")).expect(0, "").json();
    let filled = sandbox.run(&format!("fill o.table1.layout.dxf a.dxf --quantity 1 {flags} {SEARCH} {IMPORT}")).json();
    for result in [&exported, &filled] {
        assert_keys(result, "schema:n input:s version:s source:o table:o repeat:n count:n utilisation:n placements:a");
        assert_keys(
            result,
            "min_gap_mm:n min_edge_mm:n tape:o kept:n added:n left_over:n items:a notices:a warnings:a",
        );
        assert_keys(&result["source"], "sha256:s format:n");
        assert_keys(&result["outputs"], "dxf:s svg:s json:s tape_csv:s tape_svg:s");
        assert_keys(&result["items"][0], "item:n name:s count:n added:n made:n left_over:n layup:s part:o");
        assert_keys(&result["placements"][2], "item:n x_mm:n y_mm:n rotation_deg:n extra:b");
    }
    assert_keys(&filled, "strategy:s effort:s seed:n stopped_early:b");
    assert_keys(&filled["items"][0], "quantity:n drawing:s source:o");
    assert!(
        ["exported", "filled"].iter().all(|what| sandbox.path(&format!("new/o.table1.{what}.layout.dxf")).exists())
    );
}

#[test]
fn the_flags_and_keys_of_the_hand_over_stay() {
    let sandbox = sandbox();
    sandbox.write("o.csv", "drawing,quantity,Customer\na.dxf,2,Lee");
    let plan = sandbox.run("plan o.csv --effort quick --pdf --json").expect(0, "").json();
    assert_keys(&plan["items"][0], "fields:o");
    assert_eq!(plan["outputs"]["pdf"], "o.plan.pdf");
    let filled = sandbox.run("fill o.table1.layout.dxf o.csv --effort quick --pdf --json").expect(0, "").json();
    assert_keys(&filled["items"][0]["fields"], "Customer:s");
    assert_keys(&filled["outputs"], "pdf:s");

    sandbox.write("rates.toml", "currency = 'EUR'");
    let quote = sandbox.run("quote o.csv --effort quick --rates rates.toml --json").expect(0, "").json();
    assert_keys(&quote["basis"]["items"][0]["fields"], "Customer:s");
}
