//! The cause, the remedy and the settings of errors and notices.

use preform_nest::job::{Input, Job, Key, Overrides};
use serde_json::{Value, json};

use crate::support::*;

#[track_caller]
fn assert_plain(cause: &str, remedy: &str, settings: &[&str], message: &str) {
    assert!(!cause.is_empty() && !cause.contains("--") && !remedy.contains("--"), "{cause} / {remedy}");
    assert!(settings.iter().all(|key| Key::named(key).is_some()), "{settings:?}");
    assert!(!message.contains(" --") || !settings.is_empty(), "no setting for: {message}");
}

#[test]
fn no_cause_or_remedy_of_any_fixture_names_a_flag() {
    let mut keys_seen = std::collections::BTreeSet::new();
    let variations = [
        ("strict", "false"),
        ("strict", "true"),
        ("layer", "nothing"),
        ("size", "nothing"),
        ("scale", "30"),
        ("gap", "0"),
    ];
    for path in ["drawings", "meaning", "formats"].map(fixtures_in).concat() {
        for variation in variations {
            let settings = Overrides::parse([variation, ("strategy", "box"), ("layup", "45"), ("clearance", "3")])
                .unwrap()
                .settings();
            match Job::new(&settings).nest(&Input::from_file(&path).unwrap()) {
                Ok(outcome) => {
                    for notice in outcome.notices() {
                        assert_plain(&notice.cause, &notice.remedy, &notice.settings, &notice.message);
                        assert!(!notice.is_doubt() || !notice.remedy.is_empty(), "{notice:?}");
                        keys_seen.extend(notice.settings);
                    }
                }
                Err(error) => {
                    assert_plain(error.cause(), error.remedy(), error.settings(), &error.to_string());
                    assert!(error.remedy().ends_with('.'), "{error}");
                    keys_seen.extend(error.settings());
                }
            }
        }
    }
    for key in ["gap", "ignore-layer", "layer", "part", "size", "spacing", "strict", "units"] {
        assert!(keys_seen.contains(key), "{key} is not among {keys_seen:?}");
    }
}

#[test]
fn the_json_has_them_beside_the_message() {
    let sandbox = Sandbox::new();
    sandbox.copy("drawings/three_parts.dxf", "kit.dxf");
    sandbox.copy("drawings/units_unitless.dxf", "bare.dxf");
    let fields = |object: &Value| json!([object["remedy"], object["settings"]]);
    let error = &sandbox.run("nest kit.dxf --json").json()["error"];
    assert_eq!(fields(error), json!(["Choose one of them, or plan them all as a kit.", ["part"]]));
    assert!(error["message"].as_str().unwrap().starts_with(error["cause"].as_str().unwrap()));

    let notice = &sandbox.run("inspect bare.dxf --json").json()["notices"][0];
    assert_eq!(fields(notice), json!(["Give the unit if that is wrong.", ["units"]]));
    assert_eq!(notice["message"], format!("{}; give --units if that is wrong", notice["cause"].as_str().unwrap()));

    sandbox.write("o.csv", "drawing,quantity\nkit.dxf,1\nbare.dxf,many\n");
    let error = &sandbox.run("plan o.csv --json").json()["error"];
    assert_eq!(
        [&error["settings"], &error["rows"][0]["settings"], &error["rows"][1]["settings"]],
        [&json!(["part"]), &json!(["part"]), &json!([])]
    );
    assert_eq!(error["rows"][1]["cause"], "the quantity \"many\" is not a whole number");
    assert!(!error["cause"].as_str().unwrap().contains("--") && error["message"].as_str().unwrap().contains("--part"));
}

#[test]
fn the_settings_that_are_named_are_those_that_would_help() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.copy("drawings/three_parts.dxf", "kit.dxf");
    sandbox.write("layup.csv", "drawing,quantity,layup\na.dxf,1,0/x\n");
    sandbox.write("kit.csv", "drawing,quantity\nkit.dxf,1\n");
    let error = |arguments: &str| sandbox.run(&format!("{arguments} --json")).json()["error"].clone();
    assert_eq!(error("nest a.dxf --ignore-layer *")["settings"], json!(["ignore-layer"]));
    assert_eq!(error("nest a.dxf --table-diameter 300")["settings"], json!(["units", "table-diameter"]));
    assert_eq!(error("plan layup.csv")["settings"], json!([]));
    assert!(error("plan kit.csv")["rows"][0]["remedy"].as_str().unwrap().ends_with("use the column `part`."));
}
