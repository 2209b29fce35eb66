//! The rates file, and the machine's time in reports.

use preform_nest::ErrorKind;
use preform_nest::price::Rates;
use serde_json::Value;

use crate::support::*;

const TIMES: &str = "[seconds]\nper_table = 600\nper_ply = 45\nper_course = 0.2\nper_metre = 0.5";

/// By those rates, for the table that has this `tape` in its JSON.
fn seconds_of(tape: &Value) -> f64 {
    let plies = tape["plies"].as_array().unwrap().len() as f64;
    600.0 + 45.0 * plies + 0.2 * tape["courses"].as_f64().unwrap() + 0.5 * tape["length_m"].as_f64().unwrap()
}

#[track_caller]
fn assert_seconds(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= 0.501, "{found}, and not {expected}");
}

#[test]
fn a_stored_file_gives_the_same_price_however_it_was_saved_or_spelled() {
    let text = std::fs::read_to_string(fixture("stored/rates-1.toml")).unwrap();
    let windows = text.replace('\n', "\r\n");
    let respelled =
        text.replace("per_", "Per-").replace("metre", "meter").replace("EUR", "eur").replace("[cost]", "[Cost]");
    let in_quotes = text.replace("0.2\n", "\"0.20\"\n").replace("= 90", "= 9e1").replace("= 300", "= +3_00");
    let sandbox = Sandbox::new();
    // One ply of two courses, each 110 mm long.
    sandbox.write("a.json", r#"{"outline": [[0, 0], [100, 0], [100, 40], [0, 40]]}"#);
    let with_bom = format!("\u{feff}{windows}");
    for bytes in [text.into_bytes(), with_bom.into_bytes(), utf16(&windows), respelled.into(), in_quotes.into()] {
        sandbox.write("rates.toml", bytes);
        let quote = sandbox.run("quote a.json --rates rates.toml --layup 0 --strategy box --json").json();
        let price = &quote["quotes"][0];
        // 300 + 20 + 2 × 0.25 + 0.22 = 320.72 s, and (60 + 8.018 + 0.044 + 1.5) × 1.125 = 78.25725.
        assert_eq!([&price["tape_m"], &price["machine_seconds"]], [0.22, 321.0]);
        assert_eq!([&quote["currency"], &price["cost"]["machine"], &price["total_price"]], ["EUR", "8.018", "78.258"]);
    }
}

#[test]
fn a_fault_is_named_with_its_line_and_its_remedy() {
    for (lines, words) in [
        ("[cost]\nper_huor = 1", "line 3: unknown key \"per_huor\" under [cost]. The keys there are: per_order,"),
        ("[seconds]\nper_hour = 1", "line 3: unknown key \"per_hour\" under [seconds]. It belongs under [cost]."),
        ("[cost]\nmarkup_percent = 5", "It belongs at the top of the file."),
        ("per_metre = 1", "It belongs under [seconds] or under [cost]."),
        ("[costs]\nper_part = 1", "line 2: unknown section \"costs\""),
        ("[cost]\nper_metre = -0.35", "line 3: `per_metre` under [cost] cannot be \"-0.35\""),
        ("[cost]\nper_part = '0,4'", "with a decimal point"),
        ("[cost]\nper_part = 0,4 # packing", "line 3: \"per_part = 0,4\" cannot be read. Write a rate as in"),
        ("markup_percent = 25%", "with a decimal point and without a unit"),
        ("[seconds]\nper_table = 00:10:00", "cannot be \"00:10:00\". Give a number"),
        ("[seconds]\nper_metre = 1\nper_metre = 2", "line 4: \"per_metre = 2\" is the second of that name"),
        ("[cost]\nper_part = '4 EUR'", "without a unit"),
        ("[cost]\nper_part = ''", "cannot be \"\""),
        ("[cost]\nper_part = nan", "cannot be \"nan\""),
        ("[cost]\nper_part = 1e400", "cannot be"),
        ("[cost]\nper_part = [1, 2]", "takes a single value"),
        ("[cost]\nper_metre = 1\nper-meter = 2", "line 4: `per_metre` under [cost] is set twice"),
        ("[seconds]\nper_ply = 1e7", "from 0 to 1000000"),
        ("markup_percent = '25%'", "`markup_percent` at the top of the file cannot be"),
        ("currency = '€'", "line 2: `currency` cannot be \"€\". Give its code"),
        ("currency = 'EUE'", "line 2: the currency EUE is not known"),
        ("currency = 'EUR'\ndecimals = 5", "from 0 to 4"),
        ("", "has no rates"),
    ] {
        let outcome = Rates::from_toml(format!("# ours\n{lines}\n").as_bytes());
        assert_eq!(outcome.as_ref().err().map(|error| error.settings()), Some(&["rates"][..]), "{lines}");
        assert_refused(outcome, ErrorKind::InvalidSetting, words);
    }
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.run("nest a.dxf --rates lost.toml").expect(2, "lost.toml: cannot read the rates file");
    sandbox.run("quote a.dxf").expect(2, "--rates");
    sandbox.write("times.toml", TIMES);
    sandbox.run("quote a.dxf --rates times.toml --layup 0").expect(2, "the rates name no currency");
    assert_eq!(sandbox.files(""), ["a.dxf", "times.toml"]);
}

#[test]
fn a_likely_slip_that_lowers_every_price_gets_a_note() {
    let notes = |lines: &str| -> Vec<String> {
        let rates = Rates::from_toml(format!("currency = 'EUR'\n{lines}").as_bytes()).unwrap();
        rates.notices().iter().map(|notice| notice.cause.clone()).collect()
    };
    for (lines, cause) in [
        ("seconds.per_table = 1", "the rates have no cost, so every price is 0"),
        ("seconds.per_ply = 1\ncost.per_part = 1", "the machine's time is free, since there is no `per_hour`"),
        ("cost.per_hour = 140", "`per_hour` has no effect, since the machine takes no time"),
        ("cost.per_order = 1.200", "`per_order` under [cost] is 1.200, which is read as 1.2"),
        ("cost.per_order = 20.000", "`per_order` under [cost] is 20.000, which is read as 20"),
        ("markup_percent = 0.25\ncost.per_part = 1", "the markup is only 0.25 %"),
    ] {
        assert_eq!(notes(lines), [cause]);
    }
    assert!(notes("[cost]\nper_metre = 0.350\nper_part = 1.125\nper_order = 80.00\nper_layout = 1.5e0").is_empty());
    assert!(Rates::from_toml(EXAMPLE_RATES.as_bytes()).unwrap().notices().is_empty());

    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("rates.toml", "currency = 'EUR'\nseconds.per_table = 1");
    let run = sandbox.run("quote a.dxf --rates rates.toml --strategy box --json");
    assert!(!run.expect(0, "warning: rates.toml: the rates have no cost").stdout.contains("no cost"));
}

#[test]
fn the_reports_of_nest_show_the_time_of_each_table_and_of_the_order() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("times.toml", TIMES);
    let flags = "--effort quick --layup 0,90,0 --quantity 100";
    sandbox.run(&format!("nest a.dxf {flags} --rates times.toml")).expect(0, "machine   table: ");
    let main = sandbox.json("a.layout.json");
    let last = sandbox.json("a.last.layout.json");
    assert_seconds(&main["machine_seconds"], seconds_of(&main["tape"]));
    assert_seconds(&last["machine_seconds"], seconds_of(&last["tape"]));
    assert_seconds(&main["order"]["machine_seconds"], 2.0 * seconds_of(&main["tape"]) + seconds_of(&last["tape"]));
    let seconds = main["machine_seconds"].as_u64().unwrap();
    let in_words = format!("{} min {} s for this table", seconds / 60, seconds % 60);
    assert!(sandbox.read("a.layout.svg").contains(&in_words), "{in_words}");

    let with_rates = sandbox.read("a.layout.dxf");
    sandbox.run(&format!("nest a.dxf {flags}")).expect(0, "");
    assert_eq!(sandbox.read("a.layout.dxf"), with_rates);
    assert!(!sandbox.read("a.layout.json").contains("machine") && !sandbox.read("a.layout.svg").contains("Machine"));
}

#[test]
fn a_plan_gives_no_total_time_that_leaves_out_a_table() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("times.toml", TIMES);
    sandbox.write("o.csv", "drawing,quantity,layup\na.dxf,90,0/45\na.dxf,1,\n");
    let plan =
        |flags: &str| sandbox.run(&format!("plan o.csv --effort quick --rates times.toml --json {flags}")).json();
    let whole = plan("--layup 90");
    let mut total = 0.0;
    for table in whole["layouts"].as_array().unwrap() {
        assert_seconds(&table["machine_seconds"], seconds_of(&table["tape"]));
        total += table["repeat"].as_f64().unwrap() * seconds_of(&table["tape"]);
    }
    assert_seconds(&whole["machine_seconds"], total);
    assert!(sandbox.read("o.table1.layout.svg").contains(" for the whole order"));

    let partly = plan("");
    assert!(partly["machine_seconds"].is_null() && partly["layouts"][0]["machine_seconds"].is_number());
    assert!(partly["notices"].as_array().unwrap().iter().any(|notice| notice["code"] == "no_machine_time"));
    sandbox.write("times.toml", "seconds.per_table = 600");
    assert_eq!(plan("")["machine_seconds"], 4 * 600);
}

#[test]
fn each_machine_of_the_drop_folder_has_rates_of_its_own_and_broken_ones_fail_no_drawing() {
    let sandbox = Sandbox::with_brackets(&["drop/a.dxf", "drop/fast/a.dxf", "drop/untimed/a.dxf", "drop/broken/a.dxf"]);
    sandbox.write("slow.toml", "seconds.per_table = 900");
    sandbox.write("drop/preform.toml", "rates = '../slow.toml'");
    sandbox.write("drop/untimed/preform.toml", "rates = 'none'");
    for (folder, rates) in [("fast", "seconds.per_table = 300"), ("broken", "seconds.per_tabel = 1")] {
        sandbox.write(&format!("drop/{folder}/preform.toml"), "[price]\nrates = 'own.toml'");
        sandbox.write(&format!("drop/{folder}/own.toml"), rates);
    }
    sandbox.run("watch drop --once --settle 0 --strategy box").expect(1, "per_tabel");
    let seconds =
        |folder: &str| sandbox.json(&format!("drop/layouts/{folder}a.layout.json"))["machine_seconds"].as_u64();
    assert_eq!([seconds(""), seconds("fast/"), seconds("untimed/")], [Some(900), Some(300), None]);
    assert!(sandbox.read("drop/layouts/fast/a.layout.svg").contains("5 min 0 s for this table"));
    assert!(sandbox.path("drop/broken/a.dxf").is_file());
}
