//! The column `up_to`: parts beyond the ordered quantities.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::*;

fn shop() -> Sandbox {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("tab.dxf", dxf(&polyline(&rectangle(0., 0., 240., 160.))));
    sandbox.copy("zoo/coyote.dxf", "star.dxf");
    sandbox
}

fn plan(sandbox: &Sandbox, rows: &str, flags: &str) -> Value {
    sandbox.write("o.csv", format!("drawing,quantity,up_to,layup\n{rows}"));
    sandbox.run(&format!("plan o.csv --effort quick --json {flags}")).expect(0, "").json()
}

fn made(plan: &Value) -> Vec<u64> {
    plan["items"].as_array().unwrap().iter().map(|item| item["made"].as_u64().unwrap()).collect()
}

/// By item, from the placements and the repeats.
fn counted(plan: &Value, are_extra: bool) -> Vec<u64> {
    let mut counts = vec![0; made(plan).len()];
    for table in plan["layouts"].as_array().unwrap() {
        for part in table["placements"].as_array().unwrap().iter().filter(|part| (part["extra"] == true) == are_extra) {
            counts[part["item"].as_u64().unwrap() as usize] += table["repeat"].as_u64().unwrap();
        }
    }
    counts
}

#[test]
fn extras_change_no_table_and_stay_within_their_limits() {
    let mut rng = Rng::with_seed(24);
    let sandbox = shop();
    for _ in 0..4 {
        let quantities = [rng.u64(1..90), rng.u64(1..60), rng.u64(1..30)];
        let most = quantities.map(|quantity| quantity + rng.u64(..50));
        let rows = |most: [u64; 3]| {
            let row = |(row, name)| format!("{name},{},{},\n", quantities[row], most[row]);
            ["a.dxf", "tab.dxf", "star.dxf"].into_iter().enumerate().map(row).collect::<String>()
        };
        let plain = plan(&sandbox, &rows(quantities), "--dry-run");
        let with_extras = plan(&sandbox, &rows(most), "");
        let repeats = |plan: &Value| {
            plan["layouts"].as_array().unwrap().iter().map(|table| table["repeat"].clone()).collect::<Value>()
        };
        assert_eq!(repeats(&with_extras), repeats(&plain));
        assert_eq!(made(&plain), quantities);
        assert_eq!(counted(&with_extras, false), quantities);
        for item in 0..3 {
            assert_eq!(made(&with_extras)[item], quantities[item] + counted(&with_extras, true)[item]);
            assert!(made(&with_extras)[item] <= most[item]);
        }
        for table in with_extras["layouts"].as_array().unwrap() {
            sandbox.run(&format!("verify {}", table["outputs"]["dxf"].as_str().unwrap())).expect(0, "legal");
        }
    }
}

#[test]
fn the_last_table_of_one_part_becomes_as_full_as_the_others() {
    let sandbox = shop();
    let full = sandbox.run("nest a.dxf --effort quick --json").json()["count"].as_u64().unwrap();
    assert_eq!(made(&plan(&sandbox, &format!("a.dxf,{},999,", full + 9), "")), [2 * full]);
}

#[test]
fn ordered_parts_make_way_for_a_large_extra() {
    // Drawn together in the middle, the tabs leave a ring that is too narrow for a star.
    let made = made(&plan(&shop(), "tab.dxf,48,,\nstar.dxf,0,99,", ""));
    assert!(made[0] == 48 && made[1] >= 6, "{made:?}");
}

#[test]
fn the_first_row_gets_its_extras_first() {
    let sandbox = shop();
    let brackets_first = made(&plan(&sandbox, "a.dxf,1,999,\ntab.dxf,1,999,", ""));
    let tabs_first = made(&plan(&sandbox, "tab.dxf,1,999,\na.dxf,1,999,", ""));
    assert!(brackets_first[0] >= 38 && tabs_first[0] >= 70, "{brackets_first:?}, {tabs_first:?}");
}

#[test]
fn extras_keep_to_the_tables_of_their_layup_and_grow_with_the_sets() {
    let sandbox = shop();
    let rows = "a.dxf,2,3,0/90\ntab.dxf,0,4,0/45/90";
    assert_eq!(made(&plan(&sandbox, rows, "")), [3, 0]);
    assert_eq!(made(&plan(&sandbox, rows, "--mix-layups --sets 2")), [6, 8]);
}

#[test]
fn the_reports_tell_extras_from_ordered_parts_also_after_an_export() {
    let sandbox = shop();
    let result = plan(&sandbox, "a.dxf,2,5,\ntab.dxf,1,,", "");
    assert_eq!([&result["items"][0]["quantity"], &result["items"][0]["up_to"]], [2, 5]);
    sandbox.run("plan o.csv --effort quick").expect(0, "3 parts and 3 extras");
    assert!(sandbox.read("o.table1.layout.svg").contains("2 + 3 extra / 2"));
    let again = sandbox.run("export o.table1.layout.dxf --json").json();
    assert!(sandbox.read("o.table1.exported.layout.svg").contains("5 (3 extra)"));
    let marks = |table: &Value| {
        table["placements"].as_array().unwrap().iter().map(|part| part["extra"].clone()).collect::<Value>()
    };
    assert_eq!(marks(&again), marks(&result["layouts"][0]));
}

#[test]
fn a_quote_prices_only_what_was_ordered() {
    let sandbox = shop();
    sandbox.write("rates.toml", EXAMPLE_RATES);
    let quote = |order: &str| {
        sandbox.write("o.csv", order);
        sandbox.run("quote o.csv --rates rates.toml --layup 0 --effort quick --json").json()
    };
    let plain = quote("drawing,quantity\na.dxf,10\nstar.dxf,2");
    assert_eq!(quote("drawing,quantity,up_to\na.dxf,10,30\nstar.dxf,2,\ntab.dxf,0,500")["quotes"], plain["quotes"]);
    assert_eq!(quote("drawing,quantity,up_to\na.dxf,0,30")["error"]["cause"], json!("nothing is ordered"));
}

#[test]
fn a_bad_limit_is_refused_with_its_row() {
    let sandbox = shop();
    for (cell, cause) in [
        ("3", "less than the quantity"),
        ("+7", "so many more"),
        ("lots", "not a whole number"),
        ("-1", "not a whole number"),
    ] {
        sandbox.write("o.csv", format!("drawing,quantity,Up to\na.dxf,5,{cell}"));
        sandbox.run("plan o.csv").expect(1, cause).expect(1, "row 2");
    }
}
