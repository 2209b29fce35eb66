//! `preform quote`, and that production honours it.

use preform_nest::job::{Drawings, Input, Job, Key, Overrides, Quantities, ValueKind};
use preform_nest::price::Rates;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::support::*;

/// With the bracket as `a.dxf`, and a `preform.toml` that gives rates and a layup.
fn shop() -> Sandbox {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("rates.toml", EXAMPLE_RATES);
    sandbox.write("preform.toml", "rates = 'rates.toml'\nlayup = '0/90'\neffort = 'quick'");
    sandbox
}

fn sha256(text: impl AsRef<[u8]>) -> String {
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn number(value: &Value) -> u64 {
    value.as_u64().unwrap_or_else(|| panic!("{value}"))
}

/// What the planner makes small, in tenths of a table.
fn tenths(tables: &Value, layouts: u64) -> u64 {
    10 * number(tables) + layouts
}

#[test]
fn the_terminal_lists_each_quantity_and_the_room_that_is_left() {
    let sandbox = shop();
    let full = number(&sandbox.run("nest a.dxf --dry-run --json").json()["count"]);
    let command = format!("quote a.dxf --quantities {},{full}", 2 * full - 3);
    let quote = sandbox.run(&format!("{command} --json")).json();
    let shown = sandbox.run(&command).expect(0, "prices in EUR").stdout;
    let lines: Vec<String> = shown.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let figures = |price: &Value| {
        let hours = price["machine_seconds"].as_f64().unwrap() / 3600.0;
        format!("{} {} {hours:.2} {} {}", price["quantity"], price["tables"], price["unit_price"], price["total_price"])
            .replace('"', "")
    };
    assert_eq!(lines[2], "quantity tables hours unit price total");
    let remark = format!("3 more would fit on the same tables, {} in all", 2 * full);
    assert_eq!(lines[3], format!("{} {remark}", figures(&quote["quotes"][0])));
    assert_eq!(lines[4], figures(&quote["quotes"][1]));
    assert_eq!(sandbox.files(""), ["a.dxf", "preform.toml", "rates.toml"]);
}

#[test]
fn a_part_is_made_as_it_was_quoted_and_no_worse_with_more_effort() {
    let sandbox = shop();
    let full = number(&sandbox.run("nest a.dxf --dry-run --json").json()["count"]);
    let quantities = [1, full, full + 1, 3 * full, 1000].map(|quantity| quantity.to_string());
    let quote = sandbox.run(&format!("quote a.dxf --json --quantities {}", quantities.join(","))).json();
    for price in quote["quotes"].as_array().unwrap() {
        let nest = |effort: &str| {
            sandbox
                .run(&format!("nest a.dxf --dry-run --json --effort {effort} --quantity {}", price["quantity"]))
                .json()
        };
        let layouts = |order: &Value| number(&order["full_tables"]).min(1) + number(&order["remainder"]).min(1);
        let same = nest("quick");
        let order = &same["order"];
        let made =
            json!([order["tables"], layouts(order), same["tape"]["order"]["length_m"], order["machine_seconds"]]);
        assert_eq!(made, json!([price["tables"], price["layouts"], price["tape_m"], price["machine_seconds"]]));

        let order = &nest("standard")["order"];
        assert!(
            tenths(&order["tables"], layouts(order)) <= tenths(&price["tables"], number(&price["layouts"])),
            "{order}"
        );
    }
}

#[test]
fn an_order_is_made_as_it_was_quoted_and_no_worse_with_more_effort() {
    let sandbox = shop();
    sandbox.write("b.json", r#"{"outline": [[0, 0], [700, 0], [0, 500]]}"#);
    sandbox.write("one.csv", "drawing,quantity\na.dxf,43");
    sandbox.write("two.csv", "drawing,quantity\na.dxf,9\nb.json,7");
    sandbox.write("layups.csv", "drawing,quantity,layup\na.dxf,12,0/45\nb.json,3,0/90");
    for order in ["one.csv", "two.csv", "layups.csv", "layups.csv --mix-layups"] {
        let quote = sandbox.run(&format!("quote {order} --json --quantities 1,4")).json();
        for price in quote["quotes"].as_array().unwrap() {
            let plan = |effort: &str| {
                sandbox
                    .run(&format!("plan {order} --dry-run --json --effort {effort} --sets {}", price["quantity"]))
                    .json()
            };
            let layouts = |plan: &Value| plan["layouts"].as_array().unwrap().len() as u64;
            let same = plan("quick");
            let made = json!([same["tables"], layouts(&same), same["tape"]["length_m"], same["machine_seconds"]]);
            assert_eq!(made, json!([price["tables"], price["layouts"], price["tape_m"], price["machine_seconds"]]));

            let more = plan("standard");
            assert!(
                tenths(&more["tables"], layouts(&more)) <= tenths(&price["tables"], number(&price["layouts"])),
                "{order}"
            );
        }
    }
}

#[test]
fn a_kit_is_counted_in_sets_unless_one_part_is_chosen() {
    let sandbox = shop();
    sandbox.copy("drawings/three_parts.dxf", "kit.dxf");
    let counts = |arguments: &str| {
        let quote = sandbox.run(&format!("quote {arguments} --json")).json();
        let items = quote["quotes"][0]["items"].as_array().unwrap();
        json!([quote["quantities_are"], items.iter().map(|item| &item["quantity"]).collect::<Vec<_>>()])
    };
    assert_eq!(counts("kit.dxf --sets 4"), json!(["sets", [4, 4, 4]]));
    assert_eq!(counts("kit.dxf --part 2 --quantity 4"), json!(["parts", [4]]));
    assert_eq!(counts("a.dxf --part all"), json!(["parts", [1]]));
    sandbox.run("quote kit.dxf").expect(0, "for sets of 3 parts of 3 kinds").expect(0, "kit 3, 1 in a set");

    // One kind, so the tables are known to hold 8 sets of 5 and three parts more.
    sandbox.write("o.csv", "drawing,quantity\na.dxf,5");
    assert_eq!(sandbox.run("nest a.dxf --dry-run --json").json()["count"].as_u64().unwrap() / 5, 8);
    assert_eq!(sandbox.run("quote o.csv --json").json()["quotes"][0]["same_tables_hold"], 8);
    sandbox.run("quote o.csv").expect(0, "7 more sets would fit").expect(0, "a, 5 in a set; 415 x 320 mm; layup 0/90");
}

#[test]
fn the_basis_names_the_files_and_its_settings_give_the_same_quote_again() {
    let sandbox = shop();
    let flags = "--clearance 30 --layer CUT --part 1 --fibre-angle 30 --seed 4 --tape-min-gap 20 --layup [22/5]s";
    let quote = sandbox.run(&format!("quote a.dxf --quantities 60 --json {flags}")).json();
    let basis = &quote["basis"];
    let settings = basis["settings"].as_str().unwrap();
    assert_eq!(basis["input_sha256"], sha256(std::fs::read(fixture("bracket.dxf")).unwrap()));
    assert_eq!([&basis["rates_sha256"], &basis["settings_sha256"]], [&sha256(EXAMPLE_RATES), &sha256(settings)]);

    sandbox.write("quoted.toml", settings);
    let again = sandbox.run("quote a.dxf --quantities 60 --json --config quoted.toml --rates rates.toml --threads 1");
    assert_eq!(again.json(), quote);
}

#[test]
fn the_basis_has_what_an_orders_drawing_takes_from_its_own_folder() {
    let sandbox = Sandbox::with_brackets(&["parts/a.dxf", "b.dxf"]);
    sandbox.write("rates.toml", EXAMPLE_RATES);
    sandbox.write("o.csv", "drawing,quantity,layup\nparts\\a.dxf,1\nb.dxf,1,90");
    sandbox.write("parts/preform.toml", "layup = '0/45'\nscale = 2\nfibre-angle = 90\nlayer = 'CUT'");
    let quote = sandbox.run("quote o.csv --rates rates.toml --effort quick --json").json();
    let basis = &quote["basis"];
    assert_eq!(basis["input_sha256"], sha256(sandbox.read("o.csv")));
    assert_eq!(basis["items"][0]["source"]["sha256"], sha256(std::fs::read(fixture("bracket.dxf")).unwrap()));

    // A named file applies in place of the drawing's own, so it must say all that that one said.
    sandbox.write("quoted.toml", basis["settings"].as_str().unwrap());
    assert_eq!(sandbox.run("quote o.csv --rates rates.toml --config quoted.toml --json").json(), quote);
    let made = sandbox.run("plan o.csv --config quoted.toml --dry-run --json").json();
    assert_eq!([&made["items"][0]["part"]["width_mm"], &made["items"][1]["part"]["width_mm"]], [640, 415]);
    assert_eq!(made["tape"]["length_m"], quote["quotes"][0]["tape_m"]);
}

#[test]
fn a_drawings_section_lies_over_the_rest_of_its_file_and_under_flags_and_cells() {
    let sandbox = Sandbox::with_brackets(&["parts/a.dxf", "b.dxf"]);
    sandbox.copy("stored/quoted-settings-1.toml", "quoted.toml");
    sandbox.write("o.csv", "drawing,quantity,fibre_angle\nparts/a.dxf,1\nparts/a.dxf,1,0\nb.dxf,1");
    let widths = |flags: &str| {
        let plan = sandbox.run(&format!("plan o.csv --config quoted.toml --dry-run --json {flags}")).json();
        json!([0, 1, 2].map(|item| &plan["items"][item]["part"]["width_mm"]))
    };
    assert_eq!(widths(""), json!([640, 830, 415]));
    assert_eq!(widths("--scale 1"), json!([320, 415, 415]));

    sandbox.write("o.csv", "drawing,quantity\nb.dxf,1");
    sandbox.run("plan o.csv --config quoted.toml --dry-run").expect(0, "settings for \"parts/a.dxf\" are not used");
    for (lines, words) in [
        ("[drawing.'b.dxf']\nspacing = 3", "line 2: \"spacing\" is no setting of a single drawing"),
        ("[drawing.b.dxf]\nscale = 2", "line 1: \"dxf\" is no setting of a single drawing. Put the drawing's name in"),
        ("[drawing]\nscale = 2", "Put the drawing's name in quotes"),
        ("[drawing.'b.dxf']\nscale = 'big'", "line 2: "),
    ] {
        sandbox.write("quoted.toml", lines);
        sandbox.run("plan o.csv --config quoted.toml --dry-run").expect(2, words);
    }
}

#[test]
fn every_setting_that_can_change_a_price_is_recorded() {
    let no_bearing = [
        "sets",
        "quantity",
        "out",
        "dxf-version",
        "flatten",
        "pdf",
        "time-limit",
        "threads",
        "strict",
        "rates",
        "repeat",
    ];
    let clamps = fixture("clamps.dxf").display().to_string();
    let plate = Input::new("a", svg(r#"<g id="CUT"><rect width="400" height="300"/></g>"#));
    let record = |pairs: &[(&str, &str)]| {
        let usual = Overrides::parse([("strategy", "box")]).unwrap();
        let mut settings = Overrides::parse(pairs.iter().copied()).unwrap().over(&usual).settings();
        settings.rates = Rates::from_toml(b"currency = 'EUR'").ok();
        let quote = Job::new(&settings).quote(&plate, Drawings::among(vec![]), &Quantities::default());
        let json: Value =
            serde_json::from_str(&quote.unwrap_or_else(|error| panic!("{pairs:?}: {error}")).to_json()).unwrap();
        json["basis"]["settings"].as_str().unwrap().to_owned()
    };
    // A size needs a pattern.
    for key in Key::all().iter().filter(|key| key.name != "size") {
        let value = match (&key.takes, key.name) {
            (_, "layer") => "CUT",
            (_, "table-diameter") => "2000",
            (_, "units") => "mm",
            (_, "effort") => "quick",
            (_, "strategy") => "circle",
            (_, "scale") => "2",
            (_, "keep-out") => &clamps,
            (ValueKind::Switch, _) => "true",
            (ValueKind::Choice(names), _) => names.iter().find(|name| **name != "180").unwrap(),
            _ => "1",
        };
        let recorded = record(&[(key.name, value)]);
        assert_eq!(recorded == record(&[]), no_bearing.contains(&key.name), "{}", key.name);
        Overrides::from_toml(recorded.as_bytes()).unwrap();
    }
}

#[test]
fn a_doubt_is_shown_once_with_the_price() {
    let sandbox = shop();
    sandbox.write(
        "a.svg",
        svg(r#"<rect width="400" height="300"/><path d="M50 50H120V120H50V55" fill="none" stroke="black"/>"#),
    );
    sandbox.write("o.csv", "drawing,quantity\na.svg,2");
    sandbox.run("quote a.svg").expect(0, "DOUBT: a.svg: ").expect(0, "CHECK     the drawing has 1 doubt");
    sandbox.run("quote a.svg --strict").expect(1, "--strict=false");
    let notices = sandbox.run("quote o.csv --json --quantities 1,50").json()["notices"].as_array().unwrap().clone();
    let doubts: Vec<&Value> = notices.iter().filter(|notice| notice["severity"] == "doubt").collect();
    assert!(doubts.len() == 1 && doubts[0]["cause"].as_str().unwrap().starts_with("a.svg: "), "{doubts:?}");

    // A single part is in nobody's way, so this doubt comes with the second quantity.
    let crowded = sandbox.run("quote a.dxf --spacing 1 --quantities 1,40,41 --json").json();
    let overlaps: Vec<&Value> =
        crowded["notices"].as_array().unwrap().iter().filter(|notice| notice["code"] == "tape_overlap").collect();
    assert!(overlaps.len() == 1 && overlaps[0]["cause"].as_str().unwrap().starts_with("quantity 40: "), "{overlaps:?}");
}

#[test]
fn the_picture_is_the_laid_part_and_replaces_no_input() {
    let sandbox = shop();
    sandbox.run("quote a.dxf --svg quoted.svg").expect(0, "wrote     quoted.svg");
    sandbox.run("inspect a.dxf --layup 0/90 --svg laid.svg").expect(0, "");
    assert_eq!(sandbox.read("quoted.svg"), sandbox.read("laid.svg"));

    sandbox.write("o.csv", "drawing,quantity,name,layup\na.dxf,1,first,0\na.dxf,1,<second>,45");
    sandbox.run("quote o.csv --svg item.svg --item 2").expect(0, "");
    let picture = sandbox.read("item.svg");
    assert!(picture.contains("item 2 of 2") && picture.contains("&lt;second&gt;") && picture.contains("45°"));
    sandbox.run("quote o.csv --svg item.svg --item 3").expect(2, "Choose an item from 1 to 2.");
    for input in ["o.csv", "a.dxf", "rates.toml", "preform.toml"] {
        sandbox.run(&format!("quote o.csv --svg {input}")).expect(1, "would overwrite an input");
    }
}
