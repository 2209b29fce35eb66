use serde_json::{Value, json};

use crate::support::*;

fn table(sandbox: &Sandbox, arguments: &str) -> Value {
    let table = &sandbox.run(&format!("nest {arguments} --strategy box --dry-run --json")).json()["table"];
    json!([table["diameter_mm"], table["spacing_mm"], table["edge_margin_mm"]])
}

#[test]
fn the_nearest_file_applies_and_flags_override_it() {
    let sandbox = Sandbox::with_brackets(&["a.dxf", "machine/jobs/a.dxf"]);
    sandbox.write("preform.toml", "table-diameter = 2000\nspacing = 10");
    sandbox.write("machine/preform.toml", "[table]\ntable_diameter = 2_574\nclearance = 33.0");
    assert_eq!(table(&sandbox, "a.dxf"), json!([2000, 10, 22]));
    assert_eq!(table(&sandbox, "machine/jobs/a.dxf"), json!([2574, 66, 33]));
    assert_eq!(table(&sandbox, "machine/jobs/../../a.dxf --clearance 7"), json!([2000, 14, 7]));
    assert_eq!(table(&sandbox, "a.dxf --config machine/preform.toml --edge-margin 5"), json!([2574, 66, 5]));
}

#[test]
fn a_stored_file_with_every_key_applies_however_notepad_saved_it() {
    let text = std::fs::read_to_string(fixture("stored/preform-1.toml")).unwrap();
    let windows = text.replace('\n', "\r\n");
    for bytes in [text.into_bytes(), format!("\u{feff}{windows}").into_bytes(), utf16(&windows)] {
        let sandbox = Sandbox::with_brackets(&["shop/a.dxf"]);
        sandbox.write("shop/preform.toml", bytes);
        let result = sandbox.run("nest shop/a.dxf --json").json();
        let found = json!([
            result["table"]["spacing_mm"],
            result["seed"],
            result["count"],
            result["part"]["width_mm"],
            result["source"]["gap_mm"]
        ]);
        assert_eq!(found, json!([70, 7, 3, 830, 0.2]));
        let dxf = sandbox.read("shop/results/a.layout.dxf");
        assert!(dxf.contains("LWPOLYLINE") && dxf.matches("\r\n 42\r\n").count() < 3);
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    for (line, words) in [
        ("diameter = 2574", "line 3: unknown key `diameter`"),
        ("spacing = -4", "line 3: `spacing` cannot be \"-4\""),
        ("gap = nan", "line 3: `gap` cannot be"),
        ("effort = \"hard\"", "quick, standard, thorough"),
        ("spacing = 4,5", "line 3"),
        (r#"out = "D:\temp\new""#, "single quotes"),
        ("edge-margin = 3", "line 3: `edge-margin` is set twice"),
    ] {
        sandbox.write("preform.toml", format!("# machine 2\nedge_margin = 1\n{line}\n"));
        sandbox.run("nest a.dxf").expect(2, words).expect(2, "preform.toml");
    }
    sandbox.run("nest a.dxf --config none.toml").expect(2, "none.toml: cannot read");
}

#[test]
fn a_flag_can_switch_off_what_the_file_sets() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("preform.toml", "strategy = 'box'\nlayup = [22, 5]\nquantity = 3\nfiber-angle = 90");
    let facts = |flags: &str| {
        let result = sandbox.run(&format!("nest a.dxf --dry-run --json {flags}")).json();
        json!([result["tape"]["layup"], result["order"]["quantity"], result["part"]["width_mm"]])
    };
    assert_eq!(facts(""), json!(["22/5", 3, 320]));
    assert_eq!(facts("--layup none --quantity none --unset fibre-angle"), json!([null, null, 415]));

    sandbox.write("o.csv", "drawing,quantity,layup\na.dxf,1,\na.dxf,1,none\n");
    let plan = sandbox.run("plan o.csv --dry-run --json").json();
    assert_eq!([&plan["items"][0]["layup"], &plan["items"][1]["layup"]], [&json!("22/5"), &Value::Null]);
    assert_eq!(plan["notices"][0]["code"], "unused_setting");

    sandbox.write("preform.toml", "fibre-angle = 1\nfiber_angle = 2");
    sandbox.run("nest a.dxf").expect(2, "line 2: `fiber_angle` is set twice");
}
