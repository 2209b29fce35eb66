//! The zone coverage, the shortest course and the shortest gap, against slow versions that look at single cells.

use std::collections::{BTreeMap, BTreeSet};

use preform_nest::{
    ErrorKind, Layout, NoticeKind, Placement, Ply, Point, Preform, Strategy, Table, Tape, TapePlan, nest,
};
use serde_json::json;

use crate::support::*;

/// The steps that each part has in one track.
type Track = BTreeMap<usize, BTreeSet<i32>>;

fn plan(layout: &Layout, layup: &str, tape: &Tape) -> TapePlan {
    TapePlan::new(layout, &layup.parse().unwrap(), tape).unwrap()
}

fn tracks(ply: &Ply, tape: &Tape) -> BTreeMap<usize, Track> {
    let mut tracks: BTreeMap<usize, Track> = BTreeMap::new();
    for course in ply.courses() {
        let [start, end] = [course.start_mm, course.end_mm].map(|along| (along / tape.step_mm).round() as i32);
        let steps = tracks.entry(course.track).or_default().entry(course.part).or_default();
        assert!(!steps.contains(&(start - 1)), "a course is broken");
        assert!((start..end).all(|step| steps.insert(step)), "a cell is laid twice");
    }
    tracks
}

/// A star with a hole, and a zone that is another star. The zone also has a patch with many sides to a cell.
fn random_part(random: &mut fastrand::Rng) -> Preform {
    let mut star = |centre: (f64, f64), corners: usize, least: f64, most: f64| -> Vec<(f64, f64)> {
        let corner =
            |index| towards(centre, 360.0 * index as f64 / corners as f64, least + (most - least) * random.f64());
        (0..corners).map(corner).collect()
    };
    let outline = star((0.0, 0.0), 11, 60.0, 150.0);
    let hole = star((0.0, 0.0), 5, 20.0, 45.0);
    let zone = star((40.0, 10.0), 9, 35.0, 110.0);
    let patch = star((-50.0, 30.0), 120, 28.0, 31.0);
    read(json!({"outline": outline, "holes": [hole], "zones": {"z": [zone, patch]}}).to_string()).unwrap().parts()[0]
        .clone()
}

fn nested_with_spacing(part: &Preform, spacing: f64) -> Layout {
    nest(part, &Table::new(880.0, spacing, 22.0).unwrap(), &quick(Strategy::Box)).unwrap().layout().clone()
}

/// Each as its first step and the first beyond it.
fn courses(steps: &BTreeSet<i32>) -> Vec<(i32, i32)> {
    let starts = steps.iter().filter(|&step| !steps.contains(&(step - 1)));
    starts.map(|&start| (start, (start..).find(|step| !steps.contains(step)).unwrap())).collect()
}

fn close_gaps(track: &mut Track, tape: &Tape) {
    for steps in track.values_mut() {
        for pair in courses(steps).windows(2) {
            if f64::from(pair[1].0 - pair[0].1) * tape.step_mm < tape.min_gap_mm {
                steps.extend(pair[0].1..pair[1].0);
            }
        }
    }
}

/// Every way to give a track's short courses exactly the steps that they lack; `None` if those are too many to try.
fn all_ways(plain: &Track, tape: &Tape) -> Option<Vec<Track>> {
    let mut closed = plain.clone();
    close_gaps(&mut closed, tape);
    let shortest = (0..).find(|&steps| f64::from(steps) * tape.step_mm >= tape.min_course_mm).unwrap();
    let mut ways = vec![closed.clone()];
    for (part, steps) in &closed {
        for (start, end) in courses(steps).into_iter().filter(|(start, end)| end - start < shortest) {
            let grown = |way: &Track, from: i32| {
                let mut way = way.clone();
                way.get_mut(part).unwrap().extend(from..from + shortest);
                way
            };
            ways = ways.iter().flat_map(|way| (end - shortest..=start).map(move |from| grown(way, from))).collect();
            if ways.len() > 1000 {
                return None;
            }
        }
    }
    ways.iter_mut().for_each(|way| close_gaps(way, tape));
    Some(ways)
}

/// Whether a part's tape lies on the tape or the material of another.
fn has_clash(laid: &Track, material: &Track) -> bool {
    let meets_other = |part: &usize, steps: &BTreeSet<i32>| {
        laid.iter().chain(material).any(|(other, theirs)| other != part && !steps.is_disjoint(theirs))
    };
    laid.iter().any(|(part, steps)| meets_other(part, steps))
}

#[test]
fn the_rules_give_one_of_the_ways_that_a_slow_version_finds_and_avoid_other_parts_if_any_does() {
    let mut random = fastrand::Rng::with_seed(22);
    let (mut avoided, mut doubts) = (0, 0);
    for case in 0..120 {
        let part = random_part(&mut random);
        let layout = nested_with_spacing(&part, [2.0, 15.0, 30.0][case % 3]);
        let mut plain = Tape::default();
        (plain.width_mm, plain.step_mm) = [(22.0, 11.0), (11.0, 17.5)][case % 2];
        let mut tape = plain;
        tape.min_course_mm = [0.0, 33.0, 50.0, 70.0, 100.0][random.usize(..5)];
        tape.min_gap_mm = [0.0, 22.0, 40.0, 90.0][random.usize(..4)];
        let angle = 15 * random.i32(-6..=6);
        let layup = if random.bool() { format!("{angle}@z") } else { angle.to_string() };

        let tracks_of = |plan: &TapePlan| tracks(plan.plies().next().unwrap(), &tape);
        let material = tracks_of(&plan(&layout, &angle.to_string(), &plain));
        let without_rules = plan(&layout, &layup, &plain);
        let with_rules = plan(&layout, &layup, &tape);
        let (needed, laid) = (tracks_of(&without_rules), tracks_of(&with_rules));
        assert!(needed.keys().eq(laid.keys()), "case {case}");
        for (number, track) in &laid {
            let Some(ways) = all_ways(&needed[number], &tape) else { continue };
            assert!(ways.contains(track), "case {case}, track {number}: {track:?}");
            let clashes = ways.iter().filter(|way| has_clash(way, &material[number])).count();
            assert_eq!(has_clash(track, &material[number]), clashes == ways.len(), "case {case}, track {number}");
            avoided += usize::from(0 < clashes && clashes < ways.len());
        }

        let usage = with_rules.usage();
        let added = usage.length_m - without_rules.usage().length_m;
        assert!((usage.min_course_added_m + usage.min_gap_added_m - added).abs() < 1e-9, "case {case}");
        assert!(tape.min_course_mm > 0.0 || usage.min_course_added_m == 0.0, "case {case}");
        assert!(tape.min_gap_mm > 0.0 || usage.min_gap_added_m == 0.0, "case {case}");

        let doubt = with_rules.notices().iter().find(|notice| notice.kind == NoticeKind::TapeOverlap);
        assert_eq!(
            doubt.is_some(),
            laid.iter().any(|(number, track)| has_clash(track, &material[number])),
            "case {case}"
        );
        if let Some(doubt) = doubt {
            doubts += 1;
            let advised = doubt.remedy.split(' ').find_map(|word| word.parse().ok()).unwrap();
            let apart = plan(&nested_with_spacing(&part, advised), &layup, &tape);
            assert!(apart.require_no_doubt().is_ok(), "case {case} at a spacing of {advised}");
        }
    }
    assert!(avoided > 50 && doubts > 5, "the cases are too easy: {avoided} avoided, {doubts} doubts");
}

/// The signed area of what is left of a polygon once it is cut at each side of the box.
fn area_within(polygon: &[Point], [left, bottom, right, top]: [f64; 4]) -> f64 {
    let insides: [&dyn Fn(Point) -> f64; 4] =
        [&|at| at.x - left, &|at| right - at.x, &|at| at.y - bottom, &|at| top - at.y];
    let sides =
        |corners: &[Point]| corners.iter().copied().zip(corners.iter().copied().cycle().skip(1)).collect::<Vec<_>>();
    let mut corners = polygon.to_vec();
    for inside in insides {
        let cut = |(a, b): (Point, Point)| {
            let crossing = (inside(a) < 0.0) != (inside(b) < 0.0);
            let at = crossing.then(|| a + (b - a) * (inside(a) / (inside(a) - inside(b))));
            (inside(a) >= 0.0).then_some(a).into_iter().chain(at)
        };
        corners = sides(&corners).into_iter().flat_map(cut).collect();
    }
    sides(&corners).iter().map(|(a, b)| a.x * b.y - a.y * b.x).sum::<f64>() / 2.0
}

#[test]
fn a_partial_ply_lays_the_cells_that_a_slow_version_finds_covered() {
    let mut random = fastrand::Rng::with_seed(23);
    for case in 0..60 {
        let part = random_part(&mut random);
        let placement = Placement::new(Point::new(99.0 * random.f64(), 99.0 * random.f64()), random.bool());
        let layout = Layout::check(&part, &Table::default(), vec![placement]).unwrap();
        let mut tape = Tape::default();
        tape.step_mm = [11.0, 7.3, 30.0][case % 3];
        let angle = f64::from(random.i32(-180..180));
        let any_share = plan(&layout, &format!("{angle}@z"), &tape).usage();
        tape.zone_coverage_percent = [0.0, 10.0, 50.0, 85.0, 100.0][case % 5];
        let plan = plan(&layout, &format!("{angle}@z"), &tape);
        let laid = tracks(plan.plies().next().unwrap(), &tape);

        let (sin, cos) = angle.to_radians().sin_cos();
        let in_ply = |on_part: Point| {
            let Point { x, y } = placement.apply(on_part);
            Point::new(x * cos + y * sin, y * cos - x * sin)
        };
        let rings = part.zones()[0].contours().iter().map(|ring| ring.edges().iter().map(|edge| in_ply(edge.start)));
        let rings: Vec<Vec<Point>> = rings.map(Iterator::collect).collect();
        for (track, step) in (30..=90).flat_map(|track| (-90..90).map(move |step| (track, step))) {
            let (x, y) = (f64::from(step) * tape.step_mm, 22.0 * (track as f64 - 61.0));
            let area: f64 = rings.iter().map(|ring| area_within(ring, [x, y, x + tape.step_mm, y + 22.0])).sum();
            let percent = 100.0 * area / (22.0 * tape.step_mm);
            let is_laid = laid.get(&track).is_some_and(|track| track[&1].contains(&step));
            let is_covered = percent > 1e-7 && percent > tape.zone_coverage_percent - 1e-5;
            assert_eq!(is_laid, is_covered, "case {case}: track {track}, step {step} has {percent} %");
        }
        let usage = plan.usage();
        assert!((usage.length_m + usage.zone_coverage_saved_m - any_share.length_m).abs() < 1e-9, "case {case}");
        assert!((usage.net_area_m2 - part.zones()[0].area_mm2() / 1e6).abs() < 1e-12, "case {case}");
    }
}

/// Plates of 110 x 22 mm on the grid, at these x, each with a zone on its last step.
fn plates_at(xs: &[f64]) -> Layout {
    let plate = json!({"outline": rectangle(0., 0., 110., 22.), "zones": {"tip": [rectangle(99., -5., 50., 50.)]}});
    let placements = xs.iter().map(|&x| Placement::new(Point::new(x, 0.0), false)).collect();
    Layout::check(&read(plate.to_string()).unwrap().parts()[0], &Table::default(), placements).unwrap()
}

fn with_min_course(length: f64) -> Tape {
    let mut tape = Tape::default();
    tape.min_course_mm = length;
    tape
}

fn spans(plan: &TapePlan) -> Vec<(f64, f64)> {
    plan.plies().flat_map(Ply::courses).map(|course| (course.start_mm, course.end_mm)).collect()
}

#[test]
fn a_short_course_grows_evenly_unless_another_part_or_the_edge_is_near() {
    assert_eq!(spans(&plan(&plates_at(&[0.0]), "0@tip", &with_min_course(50.0))), [(77.0, 132.0)]);
    let pair = plan(&plates_at(&[0.0, 154.0]), "0@tip", &with_min_course(50.0));
    assert_eq!(spans(&pair), [(55.0, 110.0), (231.0, 286.0)]);
    assert_eq!((pair.usage().min_course_added_m, pair.usage().min_gap_added_m), (0.088, 0.0));
    assert_eq!(spans(&plan(&plates_at(&[1177.0]), "0@tip", &with_min_course(99.0))), [(1210.0, 1309.0)]);
}

#[test]
fn tape_on_a_part_that_has_none_there_is_a_doubt() {
    // Two patches lie on the arms of a U, and the gap between them runs over the next part's leg.
    let corners = [(0., 0.), (330., 0.), (330., 220.), (286., 220.), (286., 44.), (44., 44.), (44., 220.), (0., 220.)];
    let arms = json!({"outline": corners, "zones": {"z": [rectangle(-5., 198., 340., 22.)]}});
    let part = read(arms.to_string()).unwrap().parts()[0].clone();
    let placements = vec![Placement::new(Point::new(0.0, 0.0), false), Placement::new(Point::new(462.0, 330.0), true)];
    let layout = Layout::check(&part, &Table::default(), placements).unwrap();
    let mut tape = Tape::default();
    tape.min_gap_mm = 242.0;
    assert!(plan(&layout, "0@z", &tape).require_no_doubt().is_ok());
    tape.min_gap_mm = 243.0;
    let refusal = plan(&layout, "0@z", &tape).require_no_doubt();
    assert_refused(refusal.clone(), ErrorKind::Doubtful, "the tape of part 2 lies on part 1 at (292, 121)");
    assert_refused(refusal, ErrorKind::Doubtful, "--spacing 133.9");
}

#[test]
fn a_gap_that_is_laid_over_may_close_a_hole() {
    let plate = json!({"outline": rectangle(0., 0., 110., 66.), "holes": [rectangle(44., 22., 22., 22.)]});
    let placements = vec![Placement::new(Point::new(0.0, 0.0), false)];
    let layout = Layout::check(&read(plate.to_string()).unwrap().parts()[0], &Table::default(), placements).unwrap();
    let mut tape = Tape::default();
    tape.min_gap_mm = 22.0;
    assert!(plan(&layout, "0", &tape).notices().is_empty());
    tape.min_gap_mm = 22.5;
    let closed = plan(&layout, "0,0", &tape);
    assert_eq!((closed.notices()[0].kind, closed.usage().min_gap_added_m), (NoticeKind::HoleClosed, 0.044));
}

#[test]
fn a_zone_that_fills_no_cell_enough_is_a_doubt() {
    let mut tape = Tape::default();
    tape.zone_coverage_percent = 60.0;
    assert_eq!(spans(&plan(&plates_at(&[0.0]), "0@tip", &tape)), [(99.0, 110.0)]);
    let astride = plan(&plates_at(&[5.5]), "0,0@tip", &tape);
    assert_refused(astride.require_no_doubt(), ErrorKind::Doubtful, "the zone \"tip\" of the part gets no tape");
}

#[test]
fn the_reports_say_what_each_rule_has_added_and_each_has_a_range() {
    let sandbox = Sandbox::new();
    sandbox.copy("cover.svg", "a.svg");
    let nest = "nest a.svg --effort quick --layup 0/45@logo";
    let plain = sandbox.run(&format!("{nest} --json --quantity 8")).json()["tape"]["order"].clone();
    let rules = "--zone-coverage 40 --tape-min-course 70 --tape-min-gap 50";
    let ruled = sandbox.run(&format!("{nest} {rules} --json --quantity 8")).json()["tape"]["order"].clone();
    let [saved, courses, gaps, length] = ["zone_coverage_saved_m", "min_course_added_m", "min_gap_added_m", "length_m"]
        .map(|key| ruled[key].as_f64().unwrap());
    assert!(saved > 0.0 && courses > 0.0 && gaps > 0.0, "{ruled}");
    assert!((plain["length_m"].as_f64().unwrap() - saved + courses + gaps - length).abs() < 1e-5);
    for words in
        ["a zone coverage of 40 % saves", "lengthening courses to 70 mm adds", "laying over gaps under 50 mm adds"]
    {
        assert!(sandbox.read("a.layout.svg").contains(words) && sandbox.read("a.layout.tape.svg").contains(words));
    }
    sandbox.run(&format!("{nest} {rules} --quantity 8")).expect(0, &format!("gaps under 50 mm adds {gaps:.2} m"));

    sandbox.run(&format!("{nest} --zone-coverage 101")).expect(2, "from 0 to 100");
    sandbox.run(&format!("{nest} --tape-min-gap -1")).expect(2, "from 0 to");
    sandbox.run(&format!("{nest} --tape-min-course 3000")).expect(2, "from 0 to 2640");
}
