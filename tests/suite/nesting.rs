use std::f64::consts::TAU;
use std::num::NonZeroUsize;
use std::time::Duration;

use preform_nest::{Effort, ErrorKind, Layout, Placement, Point, Preform, Rotation, Strategy, Table, nest};

use crate::support::*;

fn polygon(corners: &[(f64, f64)]) -> Preform {
    Preform::from_polygon(&corners.iter().map(|&(x, y)| Point::new(x, y)).collect::<Vec<_>>()).unwrap()
}

fn rectangle(width: f64, height: f64) -> Preform {
    polygon(&[(0., 0.), (width, 0.), (width, height), (0., height)])
}

fn sides(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> + Clone {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

/// The distance between two polygons by trying every corner with every side; 0 if two sides cross.
fn slow_distance(first: &[Point], second: &[Point]) -> f64 {
    let to_side = |point: Point, (start, end): (Point, Point)| {
        let (side, from_start) = (end - start, point - start);
        let along = (from_start.x * side.x + from_start.y * side.y) / (side.x * side.x + side.y * side.y);
        let away = from_start - side * along.clamp(0.0, 1.0);
        away.x.hypot(away.y)
    };
    let is_left = |point: Point, (start, end): (Point, Point)| {
        (end.x - start.x) * (point.y - start.y) > (end.y - start.y) * (point.x - start.x)
    };
    let straddles = |(start, end): (Point, Point), side| is_left(start, side) != is_left(end, side);
    let mut distance = f64::MAX;
    for a in sides(first) {
        for b in sides(second) {
            if straddles(a, b) && straddles(b, a) {
                return 0.0;
            }
            distance = distance.min(to_side(a.0, b)).min(to_side(b.0, a));
        }
    }
    distance
}

/// Measures a layout of polygons with none of the library's geometry.
fn assert_legal(layout: &Layout) {
    let corners = |placement: &Placement| {
        layout.preform().outline().edges().iter().map(|edge| placement.apply(edge.start)).collect::<Vec<_>>()
    };
    let parts: Vec<Vec<Point>> = layout.placements().iter().map(corners).collect();
    let reach = parts.iter().flatten().map(|corner| corner.x.hypot(corner.y)).fold(0.0, f64::max);
    let to_edge = layout.table().diameter_mm() / 2.0 - reach;
    assert!(to_edge >= layout.table().edge_margin_mm() && (to_edge - layout.min_edge_mm()).abs() < 1e-6);

    let gaps = parts.iter().enumerate().flat_map(|(i, a)| parts[..i].iter().map(move |b| slow_distance(a, b)));
    if let Some(gap) = gaps.reduce(f64::min) {
        assert!(gap > 0.0 && gap >= layout.table().spacing_mm() && (gap - layout.min_gap_mm().unwrap()).abs() < 1e-6);
    }
}

#[test]
fn random_polygons_on_random_tables_give_legal_layouts() {
    for seed in 0..30 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (count, size, stretch) = (rng.u32(3..20), 150.0 + 400.0 * rng.f64(), 0.3 + rng.f64());
        let corner = |i| {
            let (angle, radius) =
                (TAU * (f64::from(i) + 0.4 * rng.f64()) / f64::from(count), size * (0.15 + rng.f64()));
            (radius * angle.cos(), stretch * radius * angle.sin())
        };
        let part = polygon(&(0..count).map(corner).collect::<Vec<_>>());
        let clearance = [0.0, 22.0, 33.0, 80.0 * rng.f64()][seed as usize % 4];
        let rotation = if seed % 3 == 0 { Rotation::None } else { Rotation::HalfTurn };
        let table = Table::new(2000.0 + 800.0 * rng.f64(), 2.0 * clearance, clearance).unwrap().with_rotation(rotation);
        let count = |strategy| {
            let nesting = nest(&part, &table, &quick(strategy)).unwrap();
            assert_legal(nesting.layout());
            assert!(nesting.layout().count() <= nesting.upper_bound());
            nesting.layout().count()
        };
        let counts: Vec<usize> = Strategy::ALL.iter().copied().map(count).collect();
        assert!(counts[1..4].iter().all(|&other| counts[0] >= other), "seed {seed}: {counts:?}");
    }
}

/// No clock is involved, so a count below these is a lost part.
#[test]
fn quick_counts_do_not_fall() {
    let floors = [
        ("square", 38),
        ("circle", 94),
        ("triangle", 49),
        ("ellipse", 185),
        ("letter-l", 95),
        ("no-1", 100),
        ("angle", 119),
        ("dog-bone", 37),
        ("puzzle-piece", 34),
        ("coyote", 23),
        ("inlay", 44),
    ];
    for (name, floor) in floors {
        let count = nested(&load(format!("zoo/{name}.dxf")).parts()[0], Strategy::Auto).layout().count();
        assert!(count >= floor, "{name}: {count} for {floor}");
    }
}

#[test]
fn published_methods_reach_their_published_totals() {
    let zoo: Vec<_> = fixtures_in("zoo").iter().map(load).collect();
    for (&strategy, published) in Strategy::ALL[2..].iter().zip([647, 437, 694, 669, 722, 732]) {
        let total: usize = zoo.iter().map(|drawing| nested(&drawing.parts()[0], strategy).layout().count()).sum();
        assert!(total >= published, "{strategy}: {total}");
    }
}

#[test]
fn collinear_and_repeated_corners_and_deep_pockets_suit_every_strategy() {
    let part = polygon(&[
        (0., 0.),
        (200., 0.),
        (200., 0.),
        (400., 0.),
        (400., 300.),
        (380., 300.),
        (380., 20.),
        (20., 20.),
        (20., 300.),
        (0., 300.),
        (0., 150.),
    ]);
    for &strategy in Strategy::ALL {
        let nesting = nested(&part, strategy);
        assert_legal(nesting.layout());
        assert!(nesting.layout().count() >= 14, "{strategy}");
    }
}

#[test]
fn deep_narrow_pockets_do_not_cost_a_part() {
    let corner = |angle: f64| (200.0 + 100.0 * (25.0 * angle).sin(), angle);
    let corners: Vec<_> =
        (0..3000).map(|i| corner(TAU * f64::from(i) / 3000.0)).map(|(r, t)| (r * t.cos(), 0.7 * r * t.sin())).collect();
    let count = |corners: &[(f64, f64)]| nested(&polygon(corners), Strategy::Auto).layout().count();
    let tips: Vec<_> = corners.iter().copied().filter(|(x, y)| x.hypot(y / 0.7) > 297.0).collect();
    assert!(count(&corners) >= count(&tips));
}

#[test]
fn spirals_interlock_where_they_could_not_slide_together() {
    let arm = |offset: f64| {
        (0..=130)
            .map(|i| f64::from(i) / 10.0)
            .map(move |t| ((45.0 + offset + 23.0 * t) * t.cos(), (45.0 + offset + 23.0 * t) * t.sin()))
    };
    let spiral = polygon(&arm(10.0).chain(arm(-10.0).rev()).collect::<Vec<_>>());
    let nesting = nested(&spiral, Strategy::Auto);
    assert!(nesting.layout().count() >= 20, "{}", nesting.layout().count());
}

#[test]
fn the_layout_depends_on_the_seed_and_not_on_threads() {
    let drawing = load("bracket.dxf");
    let placements = |threads: usize, seed: u64| {
        let mut options = quick(Strategy::Auto);
        (options.threads, options.seed) = (NonZeroUsize::new(threads), seed);
        nest(&drawing.parts()[0], &Table::default(), &options).unwrap().layout().placements().to_vec()
    };
    assert!(placements(1, 0) == placements(2, 0) && placements(1, 0) == placements(7, 0));
    assert!(placements(1, 0) != placements(1, 1));
}

#[test]
fn more_effort_gives_no_fewer_parts() {
    let drawing = load("shapes/sliver.svg");
    let mut options = quick(Strategy::Auto);
    options.effort = Effort::Standard;
    let standard = nest(&drawing.parts()[0], &Table::default(), &options).unwrap();
    assert!(standard.layout().count() >= nested(&drawing.parts()[0], Strategy::Auto).layout().count());
}

#[test]
fn an_expired_time_limit_still_gives_a_layout() {
    let mut options = quick(Strategy::Auto);
    (options.effort, options.time_limit) = (Effort::Thorough, Some(Duration::ZERO));
    let nesting = nest(&rectangle(300., 300.), &Table::default(), &options).unwrap();
    assert!(nesting.stopped_early() && nesting.layout().count() >= 37);
}

#[test]
fn spare_room_widens_the_gap_and_a_symmetric_part_is_not_turned() {
    let nesting = nested(&rectangle(1500., 900.), Strategy::Auto);
    // Two of these side by side span a diagonal of 2596 mm when they are 318.8 mm apart.
    assert!(
        nesting.layout().count() == 2 && nesting.layout().min_gap_mm().unwrap() > 318.0,
        "{:?}",
        nesting.layout().min_gap_mm()
    );
    // The ellipse has an odd number of corners, so it is symmetric only to the eye.
    for name in ["zoo/dog-bone.dxf", "zoo/ellipse.dxf"] {
        assert!(
            nested(&load(name).parts()[0], Strategy::Auto)
                .layout()
                .placements()
                .iter()
                .all(|placement| !placement.turned)
        );
    }
}

#[test]
fn parts_are_numbered_in_reading_order() {
    let nesting = nested(&rectangle(500., 300.), Strategy::Box);
    let places: Vec<_> =
        nesting.layout().placements().iter().map(|p| (-p.offset_mm.y.round() as i64, p.offset_mm.x as i64)).collect();
    assert!(places.len() > 10 && places.is_sorted(), "{places:?}");
}

#[test]
fn a_part_fits_exactly_as_far_as_the_margin() {
    let disc = |radius: f64| {
        nest(&read(dxf(&circle(0., 0., radius))).unwrap().parts()[0], &Table::default(), &quick(Strategy::Auto))
    };
    assert_eq!(disc(1297.99).unwrap().layout().count(), 1);
    assert_refused(disc(1298.01), ErrorKind::DoesNotFit, "--units");
}

#[test]
fn too_many_parts_are_refused_with_a_hint() {
    let table = Table::new(2640., 0., 0.).unwrap();
    assert_refused(nest(&rectangle(3., 2.), &table, &quick(Strategy::Auto)), ErrorKind::LimitExceeded, "--units");
}

#[test]
fn the_check_rejects_each_broken_rule() {
    let (part, table) = (rectangle(100., 100.), Table::default());
    let check = |table: &Table, x: f64, turned| {
        Layout::check(
            &part,
            table,
            vec![Placement::new(Point::new(0., 0.), false), Placement::new(Point::new(x, 0.), turned)],
        )
    };
    assert_eq!(check(&table, 144., false).unwrap().min_gap_mm(), Some(44.));
    assert_refused(check(&table, 143.999, false), ErrorKind::IllegalLayout, "43.9990 mm apart");
    assert_refused(check(&table, 1195., false), ErrorKind::IllegalLayout, "from the edge");
    assert_refused(check(&table, f64::NAN, false), ErrorKind::IllegalLayout, "finite");
    assert_refused(check(&table.with_rotation(Rotation::None), 400., true), ErrorKind::IllegalLayout, "turned");
    assert_refused(check(&Table::new(2640., 0., 0.).unwrap(), 99., false), ErrorKind::IllegalLayout, "apart");
}

#[test]
fn spacing_holds_for_the_true_curve_of_an_ellipse() {
    let drawing = read(svg(r#"<ellipse rx="400" ry="150"/>"#)).unwrap();
    let nesting = nested(&drawing.parts()[0], Strategy::Lattice);
    // Two equal ellipses are as far apart as their offset is from one of twice the size.
    let doubled: Vec<_> =
        (0..20_000).map(|i| TAU * f64::from(i) / 20_000.).map(|t| (800. * t.cos(), 300. * t.sin())).collect();
    let placements = nesting.layout().placements();
    let offsets =
        placements.iter().enumerate().flat_map(|(i, a)| placements[..i].iter().map(move |b| a.offset_mm - b.offset_mm));
    let gap = offsets
        .flat_map(|offset| doubled.iter().map(move |(x, y)| (offset.x - x).hypot(offset.y - y)))
        .fold(f64::MAX, f64::min);
    assert!((44.0..44.3).contains(&gap), "{gap}");
}

#[test]
fn the_bound_is_tight_for_strips_and_never_below_a_known_optimum() {
    let bound = |part: &Preform, spacing: f64| {
        let nesting = nest(part, &Table::new(2640.0, spacing, 0.0).unwrap(), &quick(Strategy::Box)).unwrap();
        (nesting.layout().count(), nesting.upper_bound())
    };
    // All strips cross the middle, within the chord's height of 1723.2 mm.
    assert_eq!(bound(&rectangle(2000.0, 2.0), 0.0), (861, 861));
    assert_eq!(bound(&rectangle(2000.0, 100.0), 44.0), (12, 12));
    assert_eq!(bound(&rectangle(2600.0, 200.0), 10.0), (2, 2));
    // The largest discs of which so many fit in a unit circle; these optima are proven.
    for (count, radius) in [(2, 0.5), (3, 0.464101), (4, 0.414213), (5, 0.370191), (7, 0.333333), (8, 0.302593)] {
        let disc = read(dxf(&circle(0.0, 0.0, 1320.0 * radius - 0.01))).unwrap();
        assert!(bound(&disc.parts()[0], 0.0).1 >= count, "{count} discs");
    }
    let mut random = fastrand::Rng::with_seed(16);
    for _ in 0..12 {
        let (length, height) = (900.0 + 1500.0 * random.f64(), 20.0 + 300.0 * random.f64());
        let wedge =
            polygon(&[(0.0, 0.0), (length, 0.0), (length * random.f64(), height), (0.0, height * random.f64())]);
        let table = Table::new(2640.0, [0.0, 44.0][random.usize(..2)], 0.0).unwrap();
        let nesting = nest(&wedge, &table, &quick(Strategy::Lattice)).unwrap();
        assert!(nesting.layout().count() <= nesting.upper_bound(), "{length} x {height}");
    }
}

#[test]
fn needles_nest_no_worse_than_rows_of_pairs() {
    for (length, height, least) in [(2000.0, 2.0, 1720), (900.0, 12.0, 732)] {
        let needle = polygon(&[(0.0, 0.0), (length, 0.0), (0.0, height)]);
        let nesting = nest(&needle, &Table::new(2640.0, 0.0, 0.0).unwrap(), &quick(Strategy::Auto)).unwrap();
        assert!((least..=nesting.upper_bound()).contains(&nesting.layout().count()), "{}", nesting.layout().count());
    }
}

#[test]
fn unlimited_effort_goes_on_past_thorough_until_it_is_stopped() {
    struct StopAfter(usize, std::sync::atomic::AtomicUsize);
    impl preform_nest::Observer for StopAfter {
        fn should_stop(&self) -> bool {
            self.1.load(std::sync::atomic::Ordering::Relaxed) > self.0
        }
        fn progress(&self, _: usize, _: f64) {
            self.1.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        }
    }
    let (part, table, mut options) = (rectangle(1200.0, 1200.0), Table::default(), quick(Strategy::Auto));
    let mut run = |effort: &str, most_reports: usize| {
        let observer = StopAfter(most_reports, 0.into());
        options.effort = effort.parse().unwrap();
        (preform_nest::nest_observed(&part, &table, &options, &observer).unwrap(), observer.1.into_inner())
    };
    let (thorough, reports) = run("thorough", usize::MAX);
    let (unlimited, _) = run("unlimited", reports + 2);
    assert!(!thorough.stopped_early() && unlimited.stopped_early());
    assert!(unlimited.layout().count() >= thorough.layout().count());
    assert_refused(nest(&part, &table, &options), ErrorKind::InvalidSetting, "time limit");
}
