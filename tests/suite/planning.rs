//! Plans through the library.

use std::num::NonZeroUsize;
use std::time::Duration;

use preform_nest::{
    DxfVersion, Effort, ErrorKind, Item, NestOptions, Plan, PlanReport, Point, Preform, Rotation, Sets, Strategy,
    Table, Verification, VerifyOptions, ViolationKind, nest, plan,
};

use crate::outputs::written;
use crate::support::*;

fn item(name: &str, quantity: usize) -> Item {
    let folder = if name.ends_with(".svg") { "shapes" } else { "zoo" };
    Item::new(name, load(format!("{folder}/{name}")).parts()[0].clone(), quantity)
}

fn rectangle(width: f64, height: f64, quantity: usize) -> Item {
    let corners = [(0., 0.), (width, 0.), (width, height), (0., height)].map(|(x, y)| Point::new(x, y));
    Item::new(format!("{width} x {height}"), Preform::from_polygon(&corners).unwrap(), quantity)
}

fn planned(items: &[Item], sets: usize) -> Plan {
    let plan =
        plan(items, Sets::Count(NonZeroUsize::new(sets).unwrap()), &Table::default(), &quick(Strategy::Auto)).unwrap();
    assert_complete(&plan);
    plan
}

/// Exactly the order is made, and every table passes `verify`.
#[track_caller]
fn assert_complete(plan: &Plan) {
    let mut made = vec![0; plan.items().len()];
    for table in plan.layouts() {
        for (kind, count) in table.layout().kinds().iter().zip(table.layout().counts()) {
            assert!(count > 0 && table.repeat() > 0);
            made[kind.item] += count * table.repeat();
        }
        let result =
            Verification::of_bytes(&written(table.layout(), DxfVersion::R2000, false), &VerifyOptions::default())
                .unwrap();
        assert!(result.is_legal() && result.warnings.is_empty(), "{result:?}");
    }
    assert_eq!(made, plan.items().iter().map(|item| item.quantity * plan.sets()).collect::<Vec<_>>());
    assert!((1..=plan.tables()).contains(&plan.lower_bound()));
}

fn zoo(quantity: usize) -> Vec<Item> {
    fixtures_in("zoo").iter().map(|path| item(path.file_name().unwrap().to_str().unwrap(), quantity)).collect()
}

#[test]
fn five_each_of_the_zoo_take_two_tables_and_the_last_is_gathered() {
    let plan = planned(&zoo(5), 1);
    assert_eq!((plan.tables(), plan.lower_bound()), (2, 1));
    assert!(plan.layouts()[1].layout().min_edge_mm() > 500.0, "{}", plan.layouts()[1].layout().min_edge_mm());
}

#[test]
fn random_orders_are_complete_legal_and_no_worse_than_nesting_apart() {
    let shapes: Vec<Item> = [
        "hook.svg",
        "comb.svg",
        "crescent.svg",
        "sliver.svg",
        "fits-one.svg",
        "fits-two.svg",
        "fits-four.svg",
        "keyhole.svg",
    ]
    .map(|name| item(name, 1))
    .into_iter()
    .chain(zoo(1))
    .collect();
    for seed in 0..14 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let spacing = [0., 10., 44., 90.][rng.usize(..4)];
        let table =
            Table::new(2640., spacing, 22.).unwrap().with_rotation(Rotation::ALL[usize::from(rng.u8(..4) == 0)]);
        let mut items = rng.choose_multiple(shapes.iter().cloned(), 2 + seed as usize % 3);
        items.iter_mut().for_each(|item| item.quantity = 1 + 2_f64.powf(7. * rng.f64()) as usize);
        let plan = plan(&items, Sets::default(), &table, &quick(Strategy::Auto)).unwrap();
        assert_complete(&plan);
        let apart = |item: &Item| {
            item.quantity.div_ceil(nest(&item.preform, &table, &quick(Strategy::Auto)).unwrap().layout().count())
        };
        assert!(plan.tables() <= items.iter().map(apart).sum(), "seed {seed}");
    }
}

#[test]
fn sets_that_fill_a_table_repeat_one_layout() {
    let plan = planned(&[item("coyote.dxf", 13), item("ellipse.dxf", 78)], 7);
    assert_eq!((plan.layouts().len(), plan.tables()), (1, 7));
}

#[test]
fn a_huge_order_has_few_layouts() {
    let plan = planned(&[item("angle.dxf", 50_000), item("square.dxf", 20_000), item("inlay.dxf", 30_000)], 1);
    assert!(
        plan.layouts().len() <= 6 && plan.tables() <= 50_000 / 119 + 20_000 / 38 + 30_000 / 44 + 3,
        "{}",
        plan.tables()
    );
}

#[test]
fn thousands_of_small_parts_share_a_table() {
    assert_eq!(planned(&[rectangle(20., 10., 600), rectangle(30., 15., 500)], 1).tables(), 1);
}

#[test]
fn more_kinds_than_a_table_mixes_are_planned_in_batches() {
    let items: Vec<Item> = (0..140).map(|i| rectangle(30. + f64::from(i), 20., 1)).collect();
    assert_eq!(planned(&items, 1).tables(), 2);
}

#[test]
fn layups_never_share_a_table() {
    let mut items = [item("angle.dxf", 2), item("square.dxf", 2), item("circle.dxf", 2)];
    for (item, layup) in items.iter_mut().zip(["[0/90]s", "0,45", "[0 / 90]S"]) {
        item.layup = Some(layup.parse().unwrap());
    }
    let plan = planned(&items, 1);
    let on_each: Vec<Vec<usize>> =
        plan.layouts().iter().map(|table| table.layout().kinds().iter().map(|kind| kind.item).collect()).collect();
    assert_eq!((on_each, plan.lower_bound()), (vec![vec![0, 2], vec![1]], 2));
    assert_refused(
        preform_nest::plan(&items, Sets::Max, &Table::default(), &quick(Strategy::Auto)),
        ErrorKind::InvalidSetting,
        "layups",
    );
}

#[test]
fn the_most_sets_are_complete_and_on_one_table() {
    let most = |items: &[Item]| plan(items, Sets::Max, &Table::default(), &quick(Strategy::Auto));
    for (items, least) in [(vec![item("square.dxf", 1), item("ellipse.dxf", 3)], 22), (vec![item("square.dxf", 3)], 12)]
    {
        let plan = most(&items).unwrap();
        assert_complete(&plan);
        assert!(plan.tables() == 1 && plan.sets() >= least, "{}", plan.sets());
    }
    assert_refused(most(&zoo(6)), ErrorKind::DoesNotFit, "one complete set");
}

fn planned_with(items: &[Item], change: impl FnOnce(&mut NestOptions)) -> Plan {
    let mut options = quick(Strategy::Auto);
    change(&mut options);
    let plan = plan(items, Sets::default(), &Table::default(), &options).unwrap();
    assert_complete(&plan);
    plan
}

fn cost(plan: &Plan) -> f64 {
    plan.tables() as f64 + plan.options().layout_cost * plan.layouts().len() as f64
}

/// Coyotes leave gaps that ellipses fill, while triangles are best among themselves.
fn order_with_good_and_bad_company() -> [Item; 4] {
    [item("coyote.dxf", 1501), item("ellipse.dxf", 2003), item("triangle.dxf", 1999), item("square.dxf", 997)]
}

#[test]
fn kinds_that_pack_well_together_share_tables_and_more_effort_never_costs_more() {
    let items = order_with_good_and_bad_company();
    let quick = planned_with(&items, |_| {});
    let standard = planned_with(&items, |options| options.effort = Effort::Standard);
    // Nested apart, at 23, 187, 49 and 38 to a table, they take 145.
    assert!(quick.tables() <= 138 && standard.tables() <= 136, "{} and {}", quick.tables(), standard.tables());
    assert!(cost(&standard) <= cost(&quick));
}

#[test]
fn the_layout_cost_trades_tables_for_layouts_but_never_beyond_nesting_apart() {
    let items = zoo(67);
    let free = planned_with(&items, |options| options.layout_cost = 0.0);
    let dear = planned_with(&items, |options| options.layout_cost = 1000.0);
    assert!(free.tables() <= dear.tables() && dear.layouts().len() < free.layouts().len());
    assert!(dear.layouts().len() <= 2, "{}", dear.layouts().len());
    // One layout for 67 tables would be cheaper still, but apart they take 19.
    assert!(dear.tables() <= 19, "{}", dear.tables());
    for layout_cost in [-0.1, f64::NAN, 1e4] {
        let mut options = quick(Strategy::Auto);
        options.layout_cost = layout_cost;
        assert_refused(plan(&items, Sets::default(), &Table::default(), &options), ErrorKind::InvalidSetting, "layout");
    }
}

#[test]
fn the_layout_cost_is_a_setting_of_plans() {
    let sandbox = Sandbox::new();
    sandbox.write("o.csv", "drawing,quantity\na.dxf,2\n");
    sandbox.copy("zoo/triangle.dxf", "a.dxf");
    let cost = |flags: &str| {
        sandbox.run(&format!("plan o.csv --effort quick --json --dry-run {flags}")).json()["layout_cost"].clone()
    };
    assert_eq!((cost(""), cost("--layout-cost 2.5")), (0.1.into(), 2.5.into()));
    sandbox.run("plan o.csv --layout-cost 5000").expect(2, "1000");
}

#[test]
fn the_most_sets_take_one_table_and_one_set_more_takes_two() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..6 {
        let kinds = rng.usize(2..=3);
        let mut kit = rng.choose_multiple(zoo(1), kinds);
        kit.iter_mut().for_each(|item| item.quantity = rng.usize(1..=4));
        let most = plan(&kit, Sets::Max, &Table::default(), &quick(Strategy::Auto)).unwrap().sets();
        assert_eq!([most, most + 1].map(|sets| planned(&kit, sets).tables()), [1, 2], "{most} sets");
    }
}

#[test]
fn a_set_more_does_not_take_a_table_less() {
    let kit = [item("coyote.dxf", 1), item("ellipse.dxf", 4), item("inlay.dxf", 1)];
    assert_eq!([119, 120].map(|sets| planned(&kit, sets).tables()), [10, 10]);
}

#[test]
fn threads_change_nothing() {
    let run = |threads: usize| {
        let mut options = quick(Strategy::Auto);
        options.threads = NonZeroUsize::new(threads);
        let plan = plan(&order_with_good_and_bad_company(), Sets::default(), &Table::default(), &options).unwrap();
        PlanReport::new("a", &plan).to_json()
    };
    assert!(run(1) == run(5));
}

#[test]
fn a_plan_that_is_stopped_at_once_is_still_complete() {
    let mut options = quick(Strategy::Auto);
    (options.effort, options.time_limit) = (Effort::Thorough, Some(Duration::ZERO));
    let plan = plan(&zoo(40), Sets::default(), &Table::default(), &options).unwrap();
    assert_complete(&plan);
    assert!(plan.stopped_early());
}

#[test]
fn verify_tells_a_left_part_from_a_right_one() {
    let left = item("inlay.dxf", 3);
    let plan = planned(&[Item::new("right", left.preform.mirrored(), 3), left], 1);
    let text = String::from_utf8(written(plan.layouts()[0].layout(), DxfVersion::R12, false)).unwrap();
    let result =
        Verification::of_bytes(text.replacen("\n1 right", "\n2 inlay", 1).as_bytes(), &VerifyOptions::default())
            .unwrap();
    assert!(
        matches!(&result.violations[..], [only] if only.kind == ViolationKind::Orientation && only.message.contains("mirrored, for item 2")),
        "{result:?}"
    );
}

#[test]
fn names_stay_text() {
    let mut items = [item("angle.dxf", 2), item("square.dxf", 2)];
    items[0].name = "<script>&\"\r\n0\r\nEOF %%d ^J \\P Größe 𝄞 PREFORM-LAYOUT 2 SPACING=0".repeat(9);
    let plan = planned(&items, 1);
    let dxf = written(plan.layouts()[0].layout(), DxfVersion::R12, false);
    assert!(dxf.is_ascii() && dxf.split(|&byte| byte == b'\n').all(|line| line.len() <= 255));
    let picture = PlanReport::new("a", &plan).table_svg(0).unwrap();
    let document = roxmltree::Document::parse(&picture).unwrap();
    assert!(
        !document.descendants().any(|node| node.has_tag_name("script")) && picture.contains("table 1 of 1, lay once")
    );
}

#[test]
fn what_cannot_be_planned_is_refused() {
    let refused = |items: &[Item]| plan(items, Sets::default(), &Table::default(), &quick(Strategy::Auto));
    assert_refused(refused(&[rectangle(9., 9., 1), rectangle(3000., 9., 1)]), ErrorKind::DoesNotFit, "3000 x 9");
    assert_refused(refused(&[rectangle(9., 9., 0)]), ErrorKind::InvalidSetting, "nothing");
    assert_refused(refused(&[rectangle(9., 9., usize::MAX)]), ErrorKind::LimitExceeded, "100000000");
    assert_refused(refused(&vec![rectangle(9., 9., 1); Item::MOST + 1]), ErrorKind::LimitExceeded, "2000");
}

#[test]
fn small_parts_go_into_the_gaps_that_large_ones_leave() {
    let square = |side: f64| {
        Preform::from_polygon(&[(0.0, 0.0), (side, 0.0), (side, side), (0.0, side)].map(|(x, y)| Point::new(x, y)))
            .unwrap()
    };
    let items = [Item::new("large", square(1750.0), 10), Item::new("small", square(300.0), 3)];
    let plan = plan(&items, Sets::default(), &Table::default(), &quick(Strategy::Auto)).unwrap();
    let parts: usize = plan.layouts().iter().map(|table| table.repeat() * table.layout().count()).sum();
    assert_eq!((plan.tables(), parts), (10, 13));
}

#[test]
fn thousands_of_tiny_parts_go_beside_a_few_large_ones() {
    for tiny in [2900, 4000] {
        assert_eq!(planned(&[rectangle(1700., 1700., 7), rectangle(15., 10., tiny)], 1).tables(), 7, "{tiny}");
    }
}

#[test]
fn no_layout_cost_gets_a_plan_that_the_defaults_plan_would_beat() {
    let items = zoo(45);
    let usual = planned(&items, 1);
    for layout_cost in [0.0, 1.0] {
        let of_usual = usual.tables() as f64 + layout_cost * usual.layouts().len() as f64;
        assert!(cost(&planned_with(&items, |options| options.layout_cost = layout_cost)) <= of_usual);
    }
}

#[test]
fn running_out_of_time_is_not_reported_as_no_room() {
    let sandbox = Sandbox::new();
    sandbox.write("o.csv", "drawing,quantity\na.dxf,20\nb.dxf,20\n");
    sandbox.copy("zoo/triangle.dxf", "a.dxf");
    sandbox.copy("zoo/inlay.dxf", "b.dxf");
    let error =
        &sandbox.run("plan o.csv --sets max --time-limit 0 --json").expect(1, "ran out of time").json()["error"];
    assert_eq!((&error["code"], &error["settings"][0]), (&"limit_exceeded".into(), &"time-limit".into()));
    sandbox.run("plan o.csv --sets max --effort quick --table-diameter 1200").expect(1, "no table was found");
}
