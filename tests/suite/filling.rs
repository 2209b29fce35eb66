//! `fill`: more parts around those that a layout has.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::cad::Cad;
use crate::exporting::{assert_same_places, notice_codes, placements, twelve_brackets};
use crate::support::*;

fn number(value: &Value) -> usize {
    value.as_u64().unwrap_or_else(|| panic!("{value}")) as usize
}

fn with_tab((sandbox, first): (Sandbox, Value)) -> (Sandbox, Value) {
    sandbox.write("tab.dxf", dxf(&polyline(&rectangle(0., 0., 200., 90.))));
    (sandbox, first)
}

/// Runs `fill`, and has `verify` check what it wrote.
#[track_caller]
fn fill(sandbox: &Sandbox, arguments: &str) -> Value {
    let result = sandbox.run(&format!("fill {arguments} --effort quick --json")).expect(0, "").json();
    let checked =
        sandbox.run(&format!("verify {} --json", result["outputs"]["dxf"].as_str().unwrap())).expect(0, "").json();
    assert_eq!([&checked["count"], &checked["warnings"]], [&result["count"], &json!([])]);
    result
}

#[test]
fn random_gaps_are_filled_again_and_no_part_moves() {
    let mut rng = Rng::with_seed(24);
    let sandbox = Sandbox::new();
    for shape in ["bracket.dxf", "zoo/coyote.dxf", "zoo/puzzle-piece.dxf", "zoo/triangle.dxf"] {
        sandbox.copy(shape, "a.dxf");
        let first = sandbox.run("nest a.dxf --effort quick --json").json();
        let gone = rng.choose_multiple(1..=number(&first["count"]), 4);
        Cad::open(&sandbox, "a.layout.dxf").delete(gone.clone()).save(&sandbox, "edited.dxf");
        let filled = fill(&sandbox, "edited.dxf");
        assert!(number(&filled["added"]) >= 4, "{shape}: {}", filled["added"]);
        let staying = (1..).zip(placements(&first)).filter(|(part, _)| !gone.contains(part));
        let staying: Vec<Value> = staying.map(|(_, placement)| placement.clone()).collect();
        assert_same_places(&placements(&filled)[..number(&filled["kept"])], &staying);
    }
}

#[test]
fn a_gap_in_a_grid_is_filled_though_it_has_no_room_to_spare() {
    let sandbox = Sandbox::new();
    sandbox.write("a.dxf", dxf(&polyline(&rectangle(0., 0., 150., 100.))));
    let first = sandbox.run("nest a.dxf --strategy box --json").json();
    let middle = number(&first["count"]) / 2;
    Cad::open(&sandbox, "a.layout.dxf").delete([middle, middle + 30]).save(&sandbox, "edited.dxf");
    let filled = fill(&sandbox, "edited.dxf");
    for gone in [middle, middle + 30] {
        let gone = &placements(&first)[gone - 1];
        let is_near =
            |part: &Value, axis: &str| (part[axis].as_f64().unwrap() - gone[axis].as_f64().unwrap()).abs() < 0.01;
        assert!(placements(&filled).iter().any(|part| is_near(part, "x_mm") && is_near(part, "y_mm")), "{gone}");
    }
}

#[test]
fn a_full_table_stays_as_it_is_and_says_so() {
    let sandbox = Sandbox::new();
    sandbox.copy("zoo/coyote.dxf", "a.dxf");
    sandbox.run("nest a.dxf --effort quick").expect(0, "");
    let filled = fill(&sandbox, "a.layout.dxf");
    assert!(filled["added"] == 0 && notice_codes(&filled).contains(&"left_over"));
}

#[test]
fn a_drawing_fills_the_room_with_the_layup_of_the_table() {
    let (sandbox, first) = with_tab(twelve_brackets("--layup 0,60"));
    let filled = fill(&sandbox, "a.layout.dxf tab.dxf");
    assert!(number(&filled["added"]) >= 80, "{}", filled["added"]);
    assert_eq!(
        [&filled["items"][0]["name"], &filled["items"][1]["name"], &filled["items"][1]["layup"]],
        ["a", "tab", "0,60"]
    );
    assert_eq!(
        filled["tape"]["part_lengths_m"].as_array().unwrap()[..12],
        first["tape"]["part_lengths_m"].as_array().unwrap()[..]
    );
    assert_eq!(fill(&sandbox, "a.layout.dxf tab.dxf")["placements"], filled["placements"], "a fill repeats");
    assert_eq!(fill(&sandbox, "a.layout.dxf tab.dxf --threads 1")["placements"], filled["placements"]);

    let few = fill(&sandbox, "a.layout.dxf tab.dxf --quantity 7");
    assert_eq!([&few["added"], &few["left_over"]], [7, 0]);
    sandbox.write("preform.toml", "quantity = 3");
    assert_eq!(fill(&sandbox, "a.layout.dxf tab.dxf")["added"], filled["added"], "that quantity is for nesting");
}

#[test]
fn every_strategy_fills_legally() {
    let (sandbox, _) = with_tab(twelve_brackets(""));
    for strategy in preform_nest::Strategy::ALL {
        let filled = fill(&sandbox, &format!("a.layout.dxf tab.dxf --strategy {strategy}"));
        assert!(number(&filled["added"]) >= 20, "{strategy}: {}", filled["added"]);
    }
}

#[test]
fn an_order_is_filled_up_to_its_quantities_and_the_rest_is_left_over() {
    let (sandbox, _) = with_tab(twelve_brackets(""));
    sandbox.write("small.csv", "drawing,quantity,up_to\na.dxf,2,\ntab.dxf,5,9");
    let filled = fill(&sandbox, "a.layout.dxf small.csv");
    assert_eq!([&filled["items"][0]["added"], &filled["items"][1]["added"], &filled["left_over"]], [2, 9, 0]);
    assert_eq!(placements(&filled).iter().filter(|part| part["extra"] == true).count(), 4);

    sandbox.write("large.csv", "drawing,quantity\ntab.dxf,500");
    let filled = fill(&sandbox, "a.layout.dxf large.csv");
    assert_eq!(number(&filled["added"]) + number(&filled["left_over"]), 500);
    sandbox.run("fill a.layout.dxf large.csv --effort quick").expect(0, &format!("{} left over", filled["left_over"]));
    sandbox.run("fill a.layout.dxf large.csv --quantity 3").expect(2, "quantities of its own");
    sandbox.write("broken.csv", "drawing,quantity\nmissing.dxf,5");
    sandbox.run("fill a.layout.dxf broken.csv").expect(1, "broken.csv: ").expect(1, "missing.dxf");
}

#[test]
fn a_layout_that_is_laid_several_times_never_makes_more_than_was_ordered() {
    let (sandbox, _) = with_tab(twelve_brackets(""));
    sandbox.write("o.csv", "drawing,quantity\ntab.dxf,10");
    let filled = fill(&sandbox, "a.layout.dxf o.csv --repeat 3");
    let item = &filled["items"][1];
    assert_eq!([&item["added"], &item["made"], &item["left_over"]], [3, 9, 1]);
}

#[test]
fn another_layup_shares_the_table_only_where_layups_may_mix() {
    let (sandbox, _) = with_tab(twelve_brackets("--layup 0,90"));
    let refusal = sandbox.run("fill a.layout.dxf tab.dxf --layup 0,45,90 --json").expect(1, "").json();
    assert_eq!(refusal["error"]["code"], "other_layup");
    let mixed = fill(&sandbox, "a.layout.dxf tab.dxf --layup 0,45,90 --mix-layups --quantity 4");
    assert_eq!([&mixed["items"][0]["layup"], &mixed["items"][1]["layup"]], ["0,90", "0,45,90"]);

    sandbox.write("o.csv", "drawing,quantity,layup\ntab.dxf,3,45\ntab.dxf,2,");
    let partly = fill(&sandbox, "a.layout.dxf o.csv");
    assert_eq!([&partly["added"], &partly["items"][1]["left_over"]], [2, 3]);
}

#[test]
fn a_fill_keeps_out_of_the_recorded_areas_and_of_new_ones() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("clamp.dxf", dxf(&circle(1100., 0., 150.)));
    sandbox.write("damage.dxf", dxf(&circle(-1000., 0., 150.)));
    sandbox.run("nest a.dxf --effort quick --quantity 1 --keep-out clamp.dxf").expect(0, "");
    let filled = fill(&sandbox, "a.layout.dxf --keep-out damage.dxf");
    assert!(number(&filled["added"]) > 25);
    for areas in ["clamp.dxf", "damage.dxf"] {
        sandbox.run(&format!("verify a.filled.layout.dxf --keep-out {areas}")).expect(0, "2 areas");
    }
}

#[test]
fn a_fill_never_takes_the_place_of_an_input() {
    let (sandbox, _) = twelve_brackets("");
    sandbox.copy("zoo/square.dxf", "a.filled.layout.dxf");
    let stored = sandbox.read("a.filled.layout.dxf");
    sandbox.run("fill a.layout.dxf a.filled.layout.dxf --effort quick").expect(1, "input");
    assert!(sandbox.read("a.filled.layout.dxf") == stored);
}

#[test]
fn more_of_a_part_that_the_table_has_is_no_new_item() {
    let sandbox = Sandbox::new();
    sandbox.copy("cover.svg", "a.svg");
    sandbox.run("nest a.svg --effort quick --quantity 1 --layup 0,90@pad").expect(0, "");
    let filled = fill(&sandbox, "a.layout.dxf a.svg --quantity 1");
    assert_eq!(filled["items"].as_array().unwrap().len(), 1);
    assert_eq!([&filled["items"][0]["count"], &filled["items"][0]["added"]], [2, 1]);
    let thicker = fill(&sandbox, "a.layout.dxf a.svg --quantity 1 --layup 0,90@pad,0 --mix-layups");
    assert_eq!(thicker["items"].as_array().unwrap().len(), 2);

    let (sandbox, _) = with_tab((sandbox, filled));
    sandbox.run("fill a.layout.dxf tab.dxf").expect(1, "lack a zone of the table's layup").expect(1, "--mix-layups");
}
