//! Areas to keep out of: reading them, nesting around them, and checking against them.

use fastrand::Rng;
use preform_nest::{
    ErrorKind, Item, KeepOut, Layout, NoticeKind, Placement, Point, Preform, Sets, Strategy, Table, nest, plan,
};
use serde_json::Value;

use crate::cad::Cad;
use crate::support::*;

/// Its centre and its radius.
type Disc = (Point, f64);

fn areas_of(entities: &str) -> KeepOut {
    KeepOut::from_bytes("clamps.dxf", dxf(entities).as_bytes()).unwrap()
}

fn discs(discs: &[Disc]) -> KeepOut {
    areas_of(&discs.iter().map(|(centre, radius)| circle(centre.x, centre.y, *radius)).collect::<String>())
}

fn polygon(corners: &[(f64, f64)]) -> Preform {
    Preform::from_polygon(&corners.iter().map(|&(x, y)| Point::new(x, y)).collect::<Vec<_>>()).unwrap()
}

fn wedge() -> Preform {
    polygon(&[(0., 0.), (400., 0.), (330., 240.), (0., 130.)])
}

/// From the nearest part, without any of the library's measuring. The parts must be convex polygons.
fn distance_from(layout: &Layout, (centre, radius): Disc) -> f64 {
    let mut least = f64::MAX;
    for placement in layout.placements() {
        let mut is_inside = true;
        for edge in layout.kinds()[placement.kind].preform.outline().edges() {
            let [start, end] = [edge.start, edge.end].map(|corner| placement.apply(corner));
            let (side, to_centre) = ([end.x - start.x, end.y - start.y], [centre.x - start.x, centre.y - start.y]);
            let along = (side[0] * to_centre[0] + side[1] * to_centre[1]) / (side[0] * side[0] + side[1] * side[1]);
            let along = along.clamp(0., 1.);
            least = least.min((to_centre[0] - along * side[0]).hypot(to_centre[1] - along * side[1]) - radius);
            is_inside &= side[0] * to_centre[1] - side[1] * to_centre[0] > 0.;
        }
        if is_inside {
            return -radius;
        }
    }
    least
}

fn random_discs(rng: &mut Rng, count: usize) -> Vec<Disc> {
    let disc = |_| {
        let (x, y) = towards((0., 0.), 360. * rng.f64(), 1300. * rng.f64().sqrt());
        (Point::new(x, y), 1. + 150. * rng.f64().powi(2))
    };
    (0..count).map(disc).collect()
}

fn clamps() -> String {
    dxf(&(circle(-500., 420., 180.) + &polyline(&rectangle(1150., -120., 250., 240.))))
}

fn shop() -> Sandbox {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("clamps.dxf", clamps());
    sandbox
}

#[test]
fn every_strategy_keeps_the_margin_from_every_area() {
    let mut rng = Rng::with_seed(24);
    for &strategy in Strategy::ALL {
        let areas = random_discs(&mut rng, 6);
        let mut options = quick(strategy);
        options.keep_out = discs(&areas);
        let nesting = nest(&wedge(), &Table::default(), &options).unwrap();
        let layout = nesting.layout();
        let least = areas.iter().map(|&area| distance_from(layout, area)).fold(f64::MAX, f64::min);
        assert!(least >= 22. && layout.count() >= 8, "{strategy}: {} parts, {least} mm", layout.count());
        assert!((layout.min_keep_out_mm().unwrap() - least).abs() < 1e-6, "{strategy}");
        assert!(layout.count() <= nesting.upper_bound());
    }
}

#[test]
fn every_table_of_a_plan_keeps_out_and_the_order_is_complete() {
    let mut rng = Rng::with_seed(7);
    for areas in [1, 20] {
        let areas = random_discs(&mut rng, areas);
        let mut options = quick(Strategy::Auto);
        options.keep_out = discs(&areas);
        let items =
            [Item::new("wedge", wedge(), 70), Item::new("tab", polygon(&rectangle(0., 0., 200., 90.)[..4]), 45)];
        let plan = plan(&items, Sets::Count(1.try_into().unwrap()), &Table::default(), &options).unwrap();
        assert_eq!(plan.made(), [70, 45]);
        assert!(plan.lower_bound() <= plan.tables());
        for table in plan.layouts() {
            assert!(areas.iter().all(|&area| distance_from(table.layout(), area) >= 22.));
        }
    }
}

#[test]
fn auto_packs_around_the_areas_and_beats_deleting_the_parts_that_touch_them() {
    let areas = random_discs(&mut Rng::with_seed(3), 12);
    let free = nested(&wedge(), Strategy::Auto);
    let is_clear = |placement: &&Placement| {
        let alone = Layout::check(&wedge(), &Table::default(), vec![**placement]).unwrap();
        areas.iter().all(|&area| distance_from(&alone, area) >= 22.)
    };
    let after_deleting = free.layout().placements().iter().filter(is_clear).count();
    let mut options = quick(Strategy::Auto);
    options.keep_out = discs(&areas);
    let around = nest(&wedge(), &Table::default(), &options).unwrap().layout().count();
    assert!(around >= after_deleting + 5, "{around} against {after_deleting}");
}

#[test]
fn the_bounds_shrink_with_the_room_and_overlapping_areas_count_once() {
    let bound_with = |areas: &[Disc]| {
        let mut options = quick(Strategy::Auto);
        options.keep_out = discs(areas);
        let nesting = nest(&wedge(), &Table::default(), &options).unwrap();
        assert!(nesting.layout().count() <= nesting.upper_bound());
        nesting.upper_bound()
    };
    let middle = (Point::new(0., 0.), 900.);
    let with_one = bound_with(&[middle]);
    // The area takes 46 % of the table.
    let free = nested(&wedge(), Strategy::Box).upper_bound() as f64;
    assert!((0.5..0.6).contains(&(with_one as f64 / free)), "{with_one} of {free}");
    assert_eq!(bound_with(&[middle, (Point::new(50., 0.), 800.)]), with_one);
}

#[test]
fn a_part_that_the_areas_leave_no_room_for_is_refused_for_that() {
    let mut options = quick(Strategy::Auto);
    options.keep_out = discs(&[(Point::new(0., 0.), 1150.)]);
    assert_refused(nest(&wedge(), &Table::default(), &options), ErrorKind::DoesNotFit, "leave no room");
}

#[test]
fn the_last_table_of_a_quantity_keeps_out_of_an_area_in_the_middle() {
    let sandbox = shop();
    sandbox.write("hub.dxf", dxf(&circle(0., 0., 200.)));
    for quantity in [1, 5] {
        let result =
            sandbox.run(&format!("nest a.dxf --effort quick --keep-out hub.dxf --quantity {quantity} --json")).json();
        assert_eq!(result["count"], quantity);
        sandbox.run("verify a.layout.dxf").expect(0, "keep out  1 area");
    }
}

#[test]
fn whatever_is_closed_is_an_area_and_the_table_itself_is_none() {
    let on_table = |entities: &str| {
        let mut options = quick(Strategy::Box);
        options.keep_out = areas_of(entities);
        nest(&wedge(), &Table::default(), &options).map(|nesting| nesting.layout().keep_out().clone())
    };
    let spot = circle(300., 0., 50.);
    let count = |entities: &str| on_table(&(spot.clone() + entities)).unwrap().outlines().len();
    assert_eq!(count(&on_layer("DIMENSIONS", &circle(-300., 0., 2.))), 2);
    assert_eq!(count(&lines(&rectangle(-900., 0., 100., 100.))), 2);
    assert_eq!(count(&circle(0., 0., 1320.)), 1, "the table's edge");
    assert_eq!(count(&polyline(&rectangle(-1500., -1500., 3000., 3000.))), 1, "a frame");
    assert_eq!(count(&circle(2000., 0., 50.)), 1, "beside the table");
    assert_eq!(count(&(lines(&[(-1400., 0.), (1400., 0.)]) + &lines(&[(0., -1400.), (0., 1400.)]))), 1, "centre lines");

    let has_doubt =
        |areas: KeepOut| areas.notices().iter().any(|notice| notice.is_doubt() && notice.kind == NoticeKind::KeepOut);
    assert!(!has_doubt(on_table(&spot).unwrap()));
    assert!(has_doubt(on_table(&circle(5000., 0., 50.)).unwrap()), "no area is on the table");
    let open_clamp = on_table(&lines(&[(1400., -80.), (1150., -80.), (1150., 80.), (1400., 80.)])).unwrap();
    assert_eq!(open_clamp.outlines().len(), 1);
    assert!(has_doubt(open_clamp));
    let drawn_from_a_corner = circle(1320., 1320., 1320.) + &circle(900., 900., 50.);
    assert_refused(on_table(&drawn_from_a_corner), ErrorKind::InvalidSetting, "origin");
}

#[test]
fn a_drawing_without_an_area_or_with_too_many_is_refused() {
    let of = |entities: &str| KeepOut::from_bytes("clamps.dxf", dxf(entities).as_bytes());
    assert_refused(of(&lines(&[(0., 0.), (9., 9.)])), ErrorKind::NoOutline, "no closed figure");
    let spots: String = (0..=KeepOut::MOST_AREAS).map(|spot| circle(spot as f64 * 5., 0., 2.)).collect();
    assert_refused(of(&spots), ErrorKind::LimitExceeded, "1000");
    shop().run("nest a.dxf --keep-out missing.dxf").expect(2, "missing.dxf");
}

#[test]
fn the_reports_and_the_dxf_have_the_areas_and_the_machine_has_no_contour_of_them() {
    let sandbox = shop();
    let result = sandbox.run("nest a.dxf --effort quick --keep-out clamps.dxf --layup 0 --json").json();
    assert_eq!(result["keep_out"]["areas"], 2);
    assert!(result["keep_out"]["min_distance_mm"].as_f64().unwrap() >= 22.);
    assert!(sandbox.read("a.layout.svg").contains("Keep out"));
    let drawing = dxf::Drawing::load_file(sandbox.path("a.layout.dxf")).unwrap();
    let is_text = |entity: &&dxf::entities::Entity| matches!(entity.specific, dxf::entities::EntityType::Text(_));
    let figures = drawing.entities().filter(|entity| !is_text(entity)).count() as u64;
    assert_eq!(figures, 3 * result["count"].as_u64().unwrap() + 1, "each part has three contours, and the table one");
}

fn codes(verification: &Value) -> Vec<&str> {
    verification["violations"].as_array().unwrap().iter().map(|fault| fault["code"].as_str().unwrap()).collect()
}

#[test]
fn verify_holds_a_layout_to_its_recorded_areas_and_to_given_ones() {
    let sandbox = shop();
    let result = sandbox.run("nest a.dxf --effort quick --keep-out clamps.dxf --quantity 1 --json").json();
    let at = |axis: &str| result["placements"][0][axis].as_f64().unwrap();
    let onto_the_spot = if result["placements"][0]["rotation_deg"] == 0 { [-560., 360.] } else { [-440., 480.] };
    let shift = [onto_the_spot[0] - at("x_mm"), onto_the_spot[1] - at("y_mm")];
    Cad::open(&sandbox, "a.layout.dxf").shift(1, shift).save(&sandbox, "moved.dxf");
    assert_eq!(codes(&sandbox.run("verify moved.dxf --json").expect(1, "").json()), ["keep_out"]);
    sandbox.run("export moved.dxf").expect(1, "keep out");
    sandbox.run("verify moved.dxf --keep-out none").expect(0, "legal");

    sandbox.run("nest a.dxf --effort quick").expect(0, "");
    assert!(codes(&sandbox.run("verify a.layout.dxf --keep-out clamps.dxf --json").json()).contains(&"keep_out"));
}

#[test]
fn a_settings_file_names_the_areas_from_its_own_folder_and_they_are_no_part() {
    let sandbox = Sandbox::with_brackets(&["shop/a.dxf", "drop/a.dxf"]);
    for folder in ["shop", "drop"] {
        sandbox.write(&format!("{folder}/clamps.dxf"), clamps());
        sandbox.write(&format!("{folder}/preform.toml"), "keep-out = 'clamps.dxf'\nstrategy = 'box'");
    }
    let results = sandbox.run("nest shop --json").expect(0, "").lines();
    assert!(results.len() == 1 && results[0]["keep_out"].is_object(), "{results:?}");
    assert!(sandbox.run("nest shop/a.dxf --keep-out none --json").json().get("keep_out").is_none());

    sandbox.run("watch drop --once --settle 0").expect(0, " done ");
    let files = sandbox.files("drop");
    assert!(
        files.contains(&"clamps.dxf".into()) && !files.iter().any(|name| name.contains("clamps.layout")),
        "{files:?}"
    );
    let layout = files.iter().find(|name| name.ends_with("a.layout.dxf")).unwrap();
    sandbox.run(&format!("verify drop/{layout}")).expect(0, "2 areas");
}

#[test]
fn compare_and_quote_keep_out_too() {
    let sandbox = shop();
    sandbox.write("rates.toml", "currency = 'EUR'\n[cost]\nper_order = 80");
    sandbox.write("hub.dxf", dxf(&circle(0., 0., 700.)));
    let holds = |flags: &str| {
        let quote = sandbox.run(&format!("quote a.dxf --rates rates.toml --effort quick --json {flags}")).json();
        quote["quotes"][0]["same_tables_hold"].as_u64().unwrap()
    };
    let count = sandbox.run("nest a.dxf --effort quick --keep-out hub.dxf --json").json()["count"].as_u64().unwrap();
    assert!(holds("--keep-out hub.dxf") == count && count < holds(""));
    let comparison = sandbox.run("compare a.dxf --effort quick --keep-out hub.dxf --json").json();
    assert!(comparison["results"].as_array().unwrap().iter().all(|result| result["count"].as_u64().unwrap() <= count));
}

#[test]
fn a_flag_adds_its_areas_to_those_of_the_settings_file() {
    let sandbox = shop();
    sandbox.write("preform.toml", "keep-out = ['clamps.dxf']\nstrategy = 'box'");
    sandbox.write("spot.dxf", dxf(&circle(300., -600., 40.)));
    sandbox.write("drop/dent.dxf", dxf(&circle(-300., -600., 40.)));
    let areas = |flags: &str| sandbox.run(&format!("nest a.dxf --json {flags}")).json()["keep_out"]["areas"].clone();
    assert_eq!(areas("--keep-out spot.dxf"), 3);
    assert_eq!(areas("--keep-out spot.dxf --keep-out drop/dent.dxf --keep-out clamps.dxf"), 4);

    sandbox.copy("bracket.dxf", "drop/a.dxf");
    sandbox.run("watch drop --once --settle 0 --keep-out spot.dxf --keep-out drop/dent.dxf").expect(0, " done ");
    sandbox.run("verify drop/layouts/a.layout.dxf").expect(0, "4 areas");
}

#[test]
fn an_area_that_may_be_lost_or_misplaced_is_read_or_doubted() {
    let sandbox = shop();
    let spot = circle(-600., 0., 50.);
    let nest_with = |name: &str, drawing: String| {
        sandbox.write(name, drawing);
        sandbox.run(&format!("nest a.dxf --strategy box --strict --dry-run --keep-out {name}"))
    };
    let beside_the_spot = |entities: &str| nest_with("k.dxf", dxf(&(spot.clone() + entities)));
    beside_the_spot("0 SOLID 10 400 20 0 11 600 21 0 12 400 22 99 13 600 23 99").expect(0, "2 areas");
    beside_the_spot(&on_layer("Defpoints", &circle(400., 0., 50.))).expect(0, "2 areas");
    beside_the_spot("0 ARC 10 500 20 350 40 150 50 0 51 180").expect(1, "as if a line closed it");
    beside_the_spot("0 LWPOLYLINE 43 300 10 400 20 0 10 600 20 0").expect(1, "has a width");
    beside_the_spot(&circle(2000., 1320., 50.)).expect(1, "beside the table");
    beside_the_spot(&(circle(2000., 1320., 50.) + &circle(0., 0., 1320.))).expect(0, "1 area");
    beside_the_spot(&text("RECORD", (0., 0.), 1., "PREFORM-RECORD AREA 1 1/1 SHAPE=0")).expect(1, "areas of its own");
    let unreadable = beside_the_spot("0 3DFACE 10 0 20 0").expect(1, "3DFACE");
    assert!(!unreadable.stderr.contains("ignore-layer"), "that flag is for the part");

    nest_with("k.dxf", dxf(&(circle(0., 0., 132.) + &circle(-60., 0., 5.)))).expect(1, "smaller scale");
    nest_with("k.dxf", dxf(&circle(0., 0., 50.))).expect(0, "1 area");
    let in_svg = |size: &str| {
        let page = format!(r#"xmlns="http://www.w3.org/2000/svg" {size} viewBox="-1320 -1320 2640 2640""#);
        nest_with("k.svg", format!(r#"<svg {page}><circle cx="-900" cy="-400" r="90"/></svg>"#))
    };
    in_svg("").expect(1, "a width and a height in mm");
    in_svg(r#"width="2640mm" height="2640mm""#).expect(0, "1 area");
}

#[test]
fn the_edge_in_one_drawing_does_not_vouch_for_another() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("clamps.dxf", dxf(&(circle(0., 0., 1320.) + &circle(-500., 420., 120.))));
    sandbox.write("damage.dxf", dxf(&(circle(300., 300., 50.) + &circle(2000., 1500., 50.))));
    let nest = "nest a.dxf --effort quick --dry-run --strict --keep-out clamps.dxf";
    sandbox.run(nest).expect(0, "");
    sandbox.run(&format!("{nest} --keep-out damage.dxf")).expect(1, "damage.dxf: left out 1 outline beside the table");
}
