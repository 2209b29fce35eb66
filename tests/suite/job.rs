//! The library's front door.

use std::sync::atomic::{AtomicUsize, Ordering};

use preform_nest::job::{Cache, Drawings, Format, Input, Job, Key, Overrides, Settings, ValueKind};
use preform_nest::{ErrorKind, NoticeKind, Observer};

use crate::support::*;

const PLATE: &str = r#"{"outline": [[0,0],[400,0],[400,250],[0,250]]}"#;

fn settings(pairs: &[(&str, &str)]) -> Settings {
    let quick = Overrides::parse([("effort", "quick")]).unwrap();
    Overrides::parse(pairs.iter().copied()).unwrap().over(&quick).settings()
}

#[test]
fn a_job_gives_the_files_of_the_command() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("o.csv", "drawing,quantity,mirror\na.dxf,50,no\na.dxf,9,yes\n");
    let input = |name: &str| Input::from_file(sandbox.path(name)).unwrap().renamed(name);
    sandbox.run("nest a.dxf --effort quick --layup 0,45 --quantity 50 -o out").expect(0, "");
    sandbox.run("plan o.csv --effort quick --layup 0,45 -o out").expect(0, "");

    let nested = Job::new(&settings(&[("layup", "0,45"), ("quantity", "50")])).nest(&input("a.dxf")).unwrap();
    let planned =
        Job::new(&settings(&[("layup", "0,45")])).plan(&input("o.csv"), Drawings::in_folder(sandbox.path(""))).unwrap();
    assert_eq!((nested.items()[0].quantity, nested.tables_to_lay(), planned.items().len()), (50, 2, 2));
    let mut files = 0;
    for (outcome, stem) in [(nested, "a"), (planned, "o")] {
        let stem = std::path::Path::new("out").join(stem);
        let outcome = outcome.to_be_saved_as(&stem);
        for file in outcome.files() {
            let mut content = Vec::new();
            outcome.write(&file, &mut content).unwrap();
            assert!(content == sandbox.read(file.path(&stem).to_str().unwrap()).as_bytes(), "{file:?}");
            files += 1;
        }
    }
    assert_eq!(files, sandbox.files("out").len());
}

#[test]
fn every_key_changes_the_settings_and_can_be_unset() {
    for key in Key::all() {
        let value = match &key.takes {
            ValueKind::Switch => "true",
            ValueKind::Choice(names) => names[names.len() - 1],
            _ => "7",
        };
        let set = Overrides::parse([(key.name, value)]).unwrap();
        assert_ne!(set.settings(), Settings::default(), "{}", key.name);
        assert_eq!(Overrides::parse([("unset", key.name)]).unwrap().over(&set).settings(), Settings::default());
        if key.takes_none {
            assert_eq!(Overrides::parse([(key.name, "None")]).unwrap().over(&set).settings(), Settings::default());
        }
    }
    assert_refused(Overrides::parse([("seed", "1"), ("unset", "seed")]), ErrorKind::InvalidSetting, "set twice");
    assert_refused(Overrides::parse([("unset", "colour")]), ErrorKind::InvalidSetting, "unknown key `colour`");
}

#[test]
fn a_cache_serves_another_name_quantity_and_layup() {
    let cache = Cache::default();
    let nest = |name: &str, pairs: &[(&str, &str)]| {
        Job::new(&settings(pairs)).with_cache(&cache).nest(&Input::new(name, PLATE)).unwrap()
    };
    assert!(!nest("a", &[]).is_from_cache() && !nest("a", &[("spacing", "50")]).is_from_cache());
    let again = nest("b", &[("quantity", "3"), ("layup", "0")]);
    assert!(again.is_from_cache() && again.file(0, Format::TapeCsv).is_some());
    assert_eq!((again.input(), again.items()[0].name.as_str(), again.tables()[0].layout().count()), ("b", "b", 3));
}

/// Lets the search end at once, and abandons the job once it has been asked so many times.
struct AbandonAfter {
    questions: usize,
    asked: AtomicUsize,
}

impl Observer for AbandonAfter {
    fn should_stop(&self) -> bool {
        true
    }

    fn should_abandon(&self) -> bool {
        self.asked.fetch_add(1, Ordering::Relaxed) >= self.questions
    }
}

#[test]
fn a_job_can_be_abandoned_while_it_reads_and_while_it_lays_tape() {
    let order = Input::new("o.csv", "drawing,quantity,layup\na,1,0/15/30\na,1,45/60/75\n");
    let plan = |questions: usize| {
        let observer = AbandonAfter { questions, asked: AtomicUsize::new(0) };
        Job::new(&settings(&[])).observed_by(&observer).plan(&order, Drawings::among(vec![Input::new("a", PLATE)]))
    };
    // It is asked before each of the two rows, after the search, and before each of the six plies.
    assert_refused(plan(1), ErrorKind::LimitExceeded, "reading its drawings");
    assert_refused(plan(2), ErrorKind::LimitExceeded, "searching");
    assert_refused(plan(8), ErrorKind::LimitExceeded, "laying its tape");
    assert_eq!(plan(9).unwrap().tables().len(), 2);

    let observer = AbandonAfter { questions: 0, asked: AtomicUsize::new(0) };
    let nested = Job::new(&settings(&[])).observed_by(&observer).nest(&Input::new("a", PLATE));
    assert_refused(nested, ErrorKind::LimitExceeded, "searching");
}

#[test]
fn a_job_that_goes_on_from_anothers_inspection_keeps_to_its_own_settings() {
    let inspect = |name: &str| Job::new(&settings(&[])).inspect(&Input::from_file(fixture(name)).unwrap());
    let kit = inspect("drawings/three_parts.dxf");
    let chosen = Job::new(&settings(&[("part", "2")])).plan_kit(&kit).unwrap();
    assert_eq!(chosen.origins().iter().map(|origin| origin.part_number).collect::<Vec<_>>(), [2]);
    let scaled = Job::new(&settings(&[("scale", "0.5")])).nest_part(&kit, 1);
    assert_refused(scaled, ErrorKind::InvalidSetting, "other import settings");

    let rings = on_layer("A", &circle(0.0, 0.0, 200.0)) + &on_layer("B", &circle(0.0, 0.0, 190.0));
    let doubtful = Job::new(&settings(&[])).inspect(&Input::new("rings.dxf", dxf(&rings)));
    assert!(Job::new(&settings(&[])).nest_part(&doubtful, 1).is_ok());
    assert_refused(Job::new(&settings(&[("strict", "true")])).nest_part(&doubtful, 1), ErrorKind::Doubtful, "");
}

#[test]
fn sets_are_not_dropped_silently_from_a_nest() {
    let outcome = Job::new(&settings(&[("sets", "3")])).nest(&Input::new("a", PLATE)).unwrap();
    assert_eq!(outcome.notices().iter().map(|notice| notice.kind).collect::<Vec<_>>(), [NoticeKind::UnusedSetting]);
}

#[test]
fn a_refused_order_has_the_error_of_each_row() {
    let order = Input::new("o.csv", "drawing,quantity\na,many\na,1\nb,1\n");
    let error = Job::new(&settings(&[])).plan(&order, Drawings::among(vec![Input::new("a", PLATE)])).unwrap_err();
    let rows: Vec<_> = error.rows().iter().map(|row| (row.row, row.error.kind())).collect();
    assert_eq!(rows, [(2, ErrorKind::InvalidOrder), (4, ErrorKind::Unreadable)]);
    assert_eq!(error.rows()[0].error.remedy(), "Give the number of parts in digits.");
}

#[test]
fn an_order_is_refused_once_its_drawings_are_too_large() {
    let order = Input::new("o.csv", "drawing,quantity\na,1\nb,1\n");
    let plan = |most_edges: usize| {
        let drawings = Drawings::among(vec![Input::new("a", PLATE), Input::new("b", PLATE)]);
        Job::new(&settings(&[])).with_edge_limit(most_edges).plan(&order, drawings)
    };
    assert_refused(plan(3), ErrorKind::LimitExceeded, "limit of 3 lines");
    assert!(plan(8).is_ok());
}

#[test]
fn an_enclosed_drawing_must_agree_with_its_row_in_the_folders_that_both_name() {
    let plan = |row: &str, sent: &[&str]| {
        let drawings = Drawings::among(sent.iter().map(|&name| Input::new(name, PLATE)).collect());
        Job::new(&settings(&[])).plan(&Input::new("o.csv", format!("drawing,quantity\n{row},1")), drawings)
    };
    for sent in ["plate.dxf", "REVB\\Plate.dxf", "job/revB/plate.dxf", "./revB/plate.dxf"] {
        assert_eq!(plan("revB/plate.dxf", &[sent]).unwrap().notices(), [], "{sent}");
    }
    assert!(plan("Bügel.dxf", &["Bu\u{308}gel.dxf"]).is_ok());
    for sent in ["revA/plate.dxf", "prevB/plate.dxf", "template.dxf"] {
        assert_refused(plan("revB/plate.dxf", &[sent]), ErrorKind::InvalidOrder, "no such file");
    }
    let notices = plan("revB/plate.dxf", &["revA/plate.dxf", "revB/plate.dxf"]).unwrap().notices();
    assert_eq!(notices[0].cause, "files that no row asks for are not read: \"revA/plate.dxf\"");
}

#[test]
fn what_is_neither_an_order_nor_a_drawing_gets_the_error_of_what_was_meant() {
    let plan =
        |name: &str, text: &str| Job::new(&settings(&[])).plan(&Input::new(name, text), Drawings::among(Vec::new()));
    assert_refused(plan("-", "2026 rush\ndrawing,quantity,qty\na,1,2"), ErrorKind::InvalidOrder, "twice");
    assert_refused(plan("-", "file,count\na,1"), ErrorKind::InvalidOrder, "no header");
    assert_refused(plan("o.csv", "2026\nfile,count\na,1"), ErrorKind::InvalidOrder, "no header");
    assert_refused(plan("a.dxf", "file,count\na,1"), ErrorKind::UnsupportedFormat, "neither DXF nor SVG");
    assert_refused(plan("-", "%PDF-1.7"), ErrorKind::UnsupportedFormat, "a PDF");
    assert_eq!(plan("a.txt", PLATE).unwrap().items().len(), 1);
}

#[test]
fn an_unlimited_search_ends_without_a_warning_but_must_have_an_end() {
    let nest = |pairs: &[(&str, &str)]| Job::new(&settings(pairs)).nest(&Input::new("a", PLATE));
    let kinds = |effort: &str| {
        let outcome = nest(&[("effort", effort), ("time-limit", "0")]).unwrap();
        assert!(outcome.nesting().unwrap().stopped_early());
        outcome.notices().iter().map(|notice| notice.kind).collect::<Vec<_>>()
    };
    assert_eq!((kinds("unlimited"), kinds("thorough")), (vec![], vec![NoticeKind::StoppedEarly]));
    assert_refused(nest(&[("effort", "unlimited")]), ErrorKind::InvalidSetting, "time limit");
}

#[test]
fn a_plan_of_many_kinds_is_whole_and_legal_without_any_time() {
    let triangle = |number: usize| {
        Input::new(number.to_string(), format!(r#"{{"outline": [[0,0],[{},0],[40,260]]}}"#, 200 + 9 * number))
    };
    let rows: String = (0..20).map(|number| format!("{number},{}\n", if number < 3 { 150 } else { 9 })).collect();
    let order = Input::new("o.csv", format!("drawing,quantity\n{rows}"));
    let settings = settings(&[("time-limit", "0")]);
    let outcome = Job::new(&settings).plan(&order, Drawings::among((0..20).map(triangle).collect())).unwrap();
    let made: usize = outcome.tables().iter().map(|table| table.repeat() * table.layout().count()).sum();
    assert_eq!(made, 3 * 150 + 17 * 9);
    assert!(outcome.tables().iter().all(|table| table.layout().min_gap_mm().is_none_or(|gap| gap >= 44.0)));
}
