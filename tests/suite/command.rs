//! `nest`, `inspect` and `compare` through the real binary.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn nest_writes_three_files_and_a_summary() {
    let sandbox = Sandbox::with_brackets(&["a.b.dxf"]);
    let run = sandbox.run("nest a.b.dxf --effort quick").expect(0, "415.00 x 320.00 mm, 2 holes");
    assert!(
        ["mm (from $INSUNITS)", "utilisation", "smallest", "a.b.layout.dxf"]
            .iter()
            .all(|fact| run.stdout.contains(fact))
            && run.stderr.is_empty()
    );
    assert_eq!(sandbox.files(""), ["a.b.dxf", "a.b.layout.dxf", "a.b.layout.json", "a.b.layout.svg"]);
    let first = sandbox.read("a.b.layout.dxf");
    let result = sandbox.run("nest a.b.dxf --effort quick --threads 1 --json").json();
    assert!(first == sandbox.read("a.b.layout.dxf") && result == sandbox.json("a.b.layout.json"));
    assert_eq!(result["placements"].as_array().unwrap().len(), result["count"]);
    sandbox.run("verify a.b.layout.dxf").expect(0, "legal");
}

fn assert_has_keys_of(now: &Value, stored: &Value) {
    assert_eq!(std::mem::discriminant(now), std::mem::discriminant(stored), "{now} for {stored}");
    match stored {
        Value::Object(keys) => keys.iter().for_each(|(key, value)| assert_has_keys_of(&now[key], value)),
        Value::Array(items) => items.iter().take(1).for_each(|item| assert_has_keys_of(&now[0], item)),
        _ => {}
    }
}

#[test]
fn json_keeps_every_key_of_schema_1() {
    let stored = serde_json::from_slice(&std::fs::read(fixture("stored/bracket-1.layout.json")).unwrap()).unwrap();
    assert_has_keys_of(
        &Sandbox::with_brackets(&["a.dxf"]).run("nest a.dxf --strategy box --quantity 4 --json").json(),
        &stored,
    );
}

#[test]
fn specific_flags_override_the_clearance() {
    let run = Sandbox::with_brackets(&["a.dxf"]).run(
        "nest a.dxf --strategy box --dry-run --json --table-diameter 2574 --spacing 50 --clearance 33 --rotation none",
    );
    assert_eq!(
        run.json()["table"],
        json!({"diameter_mm": 2574, "spacing_mm": 50, "edge_margin_mm": 33, "rotation": "none"})
    );
}

#[test]
fn a_quote_from_standard_input_touches_no_file() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("nest - --strategy box --dry-run --json --quantity 100");
    let result = finish(command.stdin(std::fs::File::open(fixture("zoo/square.dxf")).unwrap())).json();
    assert_eq!(
        result["order"],
        json!({"quantity": 100, "tables": 3, "full_tables": 2, "parts_per_table": 37, "remainder": 26})
    );
    assert!(sandbox.files("").is_empty() && result["outputs"] == json!({}));
}

#[test]
fn an_order_gets_a_last_table_with_exactly_the_remainder() {
    let sandbox = Sandbox::new();
    sandbox.copy("zoo/square.dxf", "a.dxf");
    sandbox.run("nest a.dxf --strategy box --quantity 41").expect(0, "2 tables");
    assert_eq!(sandbox.json("a.layout.json")["count"], 37);
    let last = sandbox.run("verify a.last.layout.dxf --json").expect(0, "").json();
    assert!(last["count"] == 4 && last["min_edge_mm"].as_f64().unwrap() > 750.0, "{last}");

    sandbox.run("nest a.dxf --strategy box --quantity 5").expect(0, "1 table");
    assert_eq!(sandbox.json("a.layout.json")["count"], 5);
    assert_eq!(sandbox.files(""), ["a.dxf", "a.layout.dxf", "a.layout.json", "a.layout.svg"]);
}

#[test]
fn several_parts_need_a_choice() {
    let sandbox = Sandbox::new();
    sandbox.copy("drawings/three_parts.dxf", "a.dxf");
    assert_eq!(sandbox.run("inspect a.dxf --json").json()["parts"].as_array().unwrap().len(), 3);
    assert_eq!(sandbox.run("nest a.dxf --json").expect(1, "--part").json()["error"]["code"], "several_parts");
    assert_eq!(sandbox.run("nest a.dxf --strategy box --part 2 --dry-run --json").json()["part"]["width_mm"], 182);
    assert_eq!(sandbox.run("nest a.dxf --strategy box --part all --json").lines().len(), 3);
    assert_eq!(sandbox.json("a.part3.layout.json")["part"]["width_mm"], 145.8);
}

#[test]
fn nonsense_is_wrong_usage() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    for flags in [
        "--spacing -1",
        "--clearance NaN",
        "--table-diameter inf",
        "--scale 0",
        "--tolerance 0",
        "--threads 0",
        "--quantity 0",
        "--part 0",
        "--time-limit -3",
        "--rotation 90",
    ] {
        sandbox.run(&format!("nest a.dxf {flags}")).expect(2, flags.split(' ').next().unwrap());
    }
    sandbox.run("nest a.dxf --edge-margin 1400").expect(2, "leaves no room");
    assert_eq!(sandbox.files(""), ["a.dxf"]);
}

#[test]
fn failures_name_the_file_and_leave_nothing_behind() {
    let sandbox = Sandbox::with_brackets(&["a.dxf", "blocked"]);
    sandbox.run("nest missing.dxf").expect(1, "missing.dxf: cannot read");
    sandbox.run("nest a.dxf --units in").expect(1, "10541.0 x 8128.0 mm does not fit on a 2640 mm table");
    sandbox.run("nest a.dxf --strategy box --out blocked/here").expect(1, "cannot write");
    std::fs::create_dir(sandbox.path("a.layout.dxf")).unwrap();
    sandbox.run("nest a.dxf --strategy box").expect(1, "cannot write a.layout.dxf");
    assert_eq!(sandbox.files(""), ["a.dxf", "blocked"]);
}

#[test]
fn an_input_is_never_overwritten() {
    let sandbox = Sandbox::with_brackets(&["a.dxf", "a.layout.dxf"]);
    sandbox.run("nest a.dxf ./a.layout.dxf --strategy box").expect(1, "would overwrite");
    sandbox.run("inspect a.dxf --svg ./a.dxf").expect(1, "would overwrite");
    assert!(sandbox.read("a.dxf") == sandbox.read("a.layout.dxf") && sandbox.read("a.dxf").contains("CUT"));
}

#[test]
fn inspect_draws_a_refused_drawing_too() {
    let sandbox = Sandbox::new();
    sandbox.copy("drawings/refuse_1.dxf", "a.dxf");
    sandbox.run("inspect a.dxf --svg a.svg").expect(1, "crosses itself at (122.22, 65.19)");
    assert!(sandbox.read("a.svg").contains("REFUSED") && sandbox.read("a.svg").contains("<circle"));
}

#[test]
fn compare_runs_every_strategy() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    let result = sandbox.run("compare a.dxf --effort quick --json --svg all.svg").json();
    let results = result["results"].as_array().unwrap();
    assert!(
        results.len() == 8
            && results.iter().all(|row| sandbox.read("all.svg").contains(&format!(
                "{}: {}",
                row["strategy"].as_str().unwrap(),
                row["count"]
            )))
    );
}

#[test]
fn completions_know_the_flags() {
    Sandbox::new().run("completions bash").expect(0, "--table-diameter");
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_best_layout_so_far() {
    use std::io::BufRead;
    use std::process::Stdio;

    // The first drawing is refused only after the handler is in place, which its line announces.
    let sandbox = Sandbox::with_brackets(&["b.dxf"]);
    sandbox.write("a.dxf", dxf(&circle(0., 0., 2000.)));
    sandbox.copy("zoo/square.dxf", "b.dxf");
    let mut child = sandbox
        .command("nest a.dxf b.dxf --effort thorough")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = std::io::BufReader::new(child.stderr.take().unwrap()).lines();
    // Twice at once, as `timeout` sends it.
    assert!(lines.any(|line| line.unwrap().contains("b.dxf")) && signal("INT", format!("{0} {0}", child.id())));
    child.wait().unwrap();
    assert_eq!(sandbox.json("b.layout.json")["stopped_early"], true);
    sandbox.run("verify b.layout.dxf").expect(0, "legal");
}
