//! Different layups on one table.

use std::collections::BTreeSet;

use preform_nest::{Item, Plan, Point, Preform, Sets, Strategy, Table, Tape, TapePlan, plan};
use serde_json::json;

use crate::support::*;

fn item(width: f64, height: f64, quantity: usize, layup: &str) -> Item {
    let corners = rectangle(0., 0., width, height).map(|(x, y)| Point::new(x, y));
    let mut item = Item::new(layup, Preform::from_polygon(&corners).unwrap(), quantity);
    item.layup = layup.parse().ok();
    item
}

fn planned(items: &[Item], mix_layups: bool) -> Plan {
    let mut options = quick(Strategy::Auto);
    options.mix_layups = mix_layups;
    let plan = plan(items, Sets::default(), &Table::new(1320.0, 44.0, 22.0).unwrap(), &options).unwrap();
    let mut made = vec![0; items.len()];
    for table in plan.layouts() {
        for (kind, count) in table.layout().kinds().iter().zip(table.layout().counts()) {
            made[kind.item] += count * table.repeat();
        }
    }
    assert!(made.iter().eq(items.iter().map(|item| &item.quantity)), "{made:?}");
    plan
}

/// The items on each layout.
fn contents(plan: &Plan) -> BTreeSet<Vec<usize>> {
    plan.layouts().iter().map(|table| table.layout().kinds().iter().map(|kind| kind.item).collect()).collect()
}

#[test]
fn like_layups_share_a_table_before_unlike_ones() {
    let layups = ["[0/90]2s", "[±45]2s", "[0/90]s", "[±45]s/45"];
    let items = layups.map(|layup| item(200., 150., 7, layup));
    assert_eq!(planned(&items, false).tables(), 4);
    assert_eq!(contents(&planned(&items, true)), [vec![0, 2], vec![1, 3]].into());
}

#[test]
fn full_tables_keep_one_layup_and_the_rests_are_mixed() {
    let items = [item(200., 150., 70, "[0/90]4s"), item(200., 150., 48, "[±45]4s")];
    let [apart, mixed] = [false, true].map(|mix_layups| planned(&items, mix_layups));
    assert_eq!(mixed.tables(), apart.tables() - 1);
    let with_both = mixed.layouts().iter().filter(|table| table.layout().kinds().len() == 2);
    assert_eq!(with_both.map(|table| table.repeat()).sum::<usize>(), 1);
}

#[test]
fn small_parts_fill_the_gaps_between_large_ones_of_another_layup() {
    let items = [item(800., 800., 4, "0/90"), item(90., 90., 40, "0/45/90")];
    assert_eq!([false, true].map(|mix_layups| planned(&items, mix_layups).tables()), [5, 4]);
}

#[test]
fn mixing_never_takes_more_tables_and_each_part_gets_its_own_plies_in_order() {
    let mut random = fastrand::Rng::with_seed(22);
    for case in 0..5 {
        let mut random_item = |_| {
            let plies: Vec<&str> =
                (0..random.usize(1..9)).map(|_| ["0", "45", "-45", "90"][random.usize(..4)]).collect();
            item(150. + 250. * random.f64(), 150. + 150. * random.f64(), random.usize(1..9), &plies.join("/"))
        };
        let items: Vec<Item> = (0..3 + case).map(&mut random_item).collect();
        let mixed = planned(&items, true);
        assert!((mixed.lower_bound()..=planned(&items, false).tables()).contains(&mixed.tables()), "case {case}");
        for (index, table) in mixed.layouts().iter().enumerate() {
            let layups = mixed.layups_of(index).unwrap();
            let tape = TapePlan::mixed(table.layout(), &layups, &Tape::default()).unwrap();
            assert_eq!(mixed.layup_of(index).is_some(), layups.iter().all(|layup| *layup == layups[0]));
            for (number, placement) in (1..).zip(table.layout().placements()) {
                let own = tape.plies().filter(|ply| ply.courses().any(|course| course.part == number));
                let angles: Vec<f64> = own.map(|ply| ply.angle_deg()).collect();
                assert_eq!(angles, layups[placement.kind].angles_deg(), "case {case}");
            }
        }
    }
}

#[test]
fn a_part_without_a_layup_stays_apart() {
    let items = [item(200., 150., 2, "0"), item(200., 150., 2, "none"), item(200., 150., 2, "90")];
    assert_eq!(contents(&planned(&items, true)), [vec![0, 2], vec![1]].into());
}

#[test]
fn the_plan_and_the_report_say_which_items_take_part_in_each_ply() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.copy("cover.svg", "b.svg");
    sandbox.write("o.csv", "drawing,quantity,layup\na.dxf,3,0/45/90\nb.svg,1,0/90/45@logo\n");
    sandbox.run("plan o.csv --effort quick --sets max").expect(2, "--mix-layups");
    let most = sandbox.run("plan o.csv --effort quick --sets max --mix-layups --json").expect(0, "").json();
    assert!(most["sets"].as_u64() >= Some(3) && most["tables"] == 1, "{}", most["sets"]);

    sandbox.run("plan o.csv --effort quick --mix-layups").expect(0, "b: 1, 3, 4 in logo");
    let tape = sandbox.json("o.table1.layout.json")["tape"].clone();
    let of_each_ply =
        |key: &str| json!(tape["plies"].as_array().unwrap().iter().map(|ply| &ply[key]).collect::<Vec<_>>());
    assert_eq!(tape["layup"], "0/45/90/45");
    assert_eq!(of_each_ply("items"), json!([[0, 1], [0], [0, 1], [1]]));
    assert_eq!(of_each_ply("zones"), json!([[null, null], [null], [null, null], ["logo"]]));
    assert!(sandbox.read("o.table1.layout.svg").contains("Plies, from the table upwards"));
}

#[test]
fn no_fill_of_a_report_has_lines() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("o.csv", format!("drawing,quantity\n{}", "a.dxf,1\n".repeat(12)));
    sandbox.run("plan o.csv --effort quick").expect(0, "");
    sandbox.run("nest a.dxf --effort quick").expect(0, "");
    for report in ["o.table1.layout.svg", "a.layout.svg"].map(|name| sandbox.read(name)) {
        let document = roxmltree::Document::parse(&report).unwrap();
        let patterns: Vec<_> = document.descendants().filter(|node| node.has_tag_name("pattern")).collect();
        let mut paths =
            patterns.iter().flat_map(|pattern| pattern.descendants()).filter(|node| node.has_tag_name("path"));
        assert!(patterns.len() >= 2 && paths.all(|path| path.attribute("stroke") == Some("none")));
    }
}
