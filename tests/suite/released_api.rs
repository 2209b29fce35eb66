//! A program written against the library as released. Only ever add to this file: if it needs a
//! change to compile or pass, so do the programs of our users.

use std::fmt::{Debug, Display};
use std::io;
use std::num::NonZeroUsize;
use std::path::Path;
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use preform_nest::*;

use crate::support::fixture;

fn is_shareable<T: Clone + Debug + Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
fn is_comparable<T: Clone + Debug + PartialEq + Send + Sync>() {}
fn is_value<T: Copy + Debug + PartialEq + Send + Sync>() {}
fn is_key<T: Copy + Debug + Eq + Send + Sync>() {}
fn is_error<T: std::error::Error + Send + Sync + 'static>() {}

fn assert_named<T>(all: &'static [T], name: fn(T) -> &'static str, released: &[(T, &str)])
where
    T: Copy + Debug + Eq + Display + FromStr<Err = Error>,
{
    for &(value, text) in released {
        assert!(all.contains(&value));
        assert_eq!((name(value), value.to_string().as_str()), (text, text));
        assert_eq!(text.to_uppercase().parse::<T>().unwrap(), value);
    }
    assert_eq!("?".parse::<T>().unwrap_err().kind(), ErrorKind::InvalidSetting);
}

#[test]
fn enums_keep_their_names_and_defaults() {
    assert_named(Rotation::ALL, Rotation::name, &[(Rotation::HalfTurn, "180"), (Rotation::None, "none")]);
    assert_named(DxfVersion::ALL, DxfVersion::name, &[(DxfVersion::R12, "r12"), (DxfVersion::R2000, "r2000")]);
    let efforts = [(Effort::Quick, "quick"), (Effort::Standard, "standard"), (Effort::Thorough, "thorough")];
    assert_named(Effort::ALL, Effort::name, &efforts);
    let strategies = [
        (Strategy::Auto, "auto"),
        (Strategy::Lattice, "lattice"),
        (Strategy::Box, "box"),
        (Strategy::Circle, "circle"),
        (Strategy::GreedyHull, "greedy-hull"),
        (Strategy::GreedyCircle, "greedy-circle"),
        (Strategy::TupleHull, "tuple-hull"),
        (Strategy::TupleCircle, "tuple-circle"),
    ];
    assert_named(Strategy::ALL, Strategy::name, &strategies);
    let units = [
        (Unit::Millimetre, "mm"),
        (Unit::Centimetre, "cm"),
        (Unit::Metre, "m"),
        (Unit::Inch, "in"),
        (Unit::Foot, "ft"),
        (Unit::Point, "pt"),
        (Unit::Pixel, "px"),
    ];
    assert_named(Unit::ALL, Unit::name, &units);
    assert_eq!((Rotation::HalfTurn, DxfVersion::R12, Effort::Standard, Strategy::Auto), Default::default());
}

#[test]
fn error_kinds_keep_their_codes_and_numbers() {
    let released = [
        (ErrorKind::Unreadable, "unreadable"),
        (ErrorKind::Empty, "empty"),
        (ErrorKind::Truncated, "truncated"),
        (ErrorKind::Malformed, "malformed"),
        (ErrorKind::UnsupportedFormat, "unsupported_format"),
        (ErrorKind::UnsupportedGeometry, "unsupported_geometry"),
        (ErrorKind::LimitExceeded, "limit_exceeded"),
        (ErrorKind::NoOutline, "no_outline"),
        (ErrorKind::OpenOutline, "open_outline"),
        (ErrorKind::CrossingContours, "crossing_contours"),
        (ErrorKind::NoSuchLayer, "no_such_layer"),
        (ErrorKind::NoSuchPart, "no_such_part"),
        (ErrorKind::SeveralParts, "several_parts"),
        (ErrorKind::InvalidSetting, "invalid_setting"),
        (ErrorKind::DoesNotFit, "does_not_fit"),
        (ErrorKind::IllegalLayout, "illegal_layout"),
    ];
    for (number, (kind, code)) in released.into_iter().enumerate() {
        assert_eq!((kind as usize, kind.code()), (number, code));
    }
    let violations = [
        ViolationKind::Spacing,
        ViolationKind::EdgeMargin,
        ViolationKind::Orientation,
        ViolationKind::Shape,
        ViolationKind::Contour,
    ];
    assert_eq!(violations.map(|kind| kind as usize), [0, 1, 2, 3, 4]);
}

/// The compiler checks this one.
const _: fn() = || {
    let _ = [is_shareable::<Drawing>, is_shareable::<Preform>, is_shareable::<Layout>, is_shareable::<Nesting>];
    let _ = [is_shareable::<Report<'static>>, is_shareable::<Verification>, is_shareable::<Error>, is_error::<Error>];
    let _ = [is_comparable::<Contour>, is_comparable::<DrawingUnit>, is_comparable::<Violation>];
    let _ = [
        is_comparable::<ImportOptions>,
        is_comparable::<NestOptions>,
        is_comparable::<DxfOptions>,
        is_comparable::<VerifyOptions>,
    ];
    let _ = [is_value::<Point>, is_value::<Edge>, is_value::<Placement>, is_value::<Table>];
    let _ = [is_key::<Order>, is_key::<ErrorKind>, is_key::<ViolationKind>];
};

#[test]
fn geometry_and_the_model() {
    let point: Point = -(Point::new(1.0, 2.0) + Point { x: 3.0, y: 4.0 } - Point::default()) * 3.0 / 2.0;
    assert_eq!((point.x, point.y), (-6.0, -9.0));

    let corners = [(0.0, 0.0), (300.0, 0.0), (300.0, 100.0), (0.0, 100.0)].map(|(x, y)| Point::new(x, y));
    let part: Preform = Preform::from_polygon(&corners).unwrap();
    assert_eq!([part.width_mm(), part.height_mm(), part.area_mm2()], [300.0_f64, 100.0, 30_000.0]);
    assert_eq!(part.centroid_mm(), Point::new(150.0, 50.0));
    let (outline, holes): (&Contour, &[Contour]) = (part.outline(), part.holes());
    let edges: &[Edge] = outline.edges();
    let Edge { start, end, bulge, .. } = edges[0];
    assert_eq!((start, end, bulge, holes.len()), (corners[0], corners[1], 0.0_f64, 0));

    assert_eq!(Table::default(), Table::new(2640.0, 44.0, 22.0).unwrap());
    let table: Table = Table::new(1000.0, 10.0, 5.0).unwrap();
    assert_eq!([table.diameter_mm(), table.spacing_mm(), table.edge_margin_mm()], [1000.0_f64, 10.0, 5.0]);
    assert_eq!(table.with_rotation(Rotation::None).rotation(), Rotation::None);

    let mut turned: Placement = Placement::new(Point::default(), false);
    (turned.offset_mm, turned.turned) = (Point::new(0.0, -20.0), true);
    assert_eq!((turned.apply(corners[2]), turned.rotation_deg()), (Point::new(-300.0, -120.0), 180_u16));
    let placements: Vec<Placement> = vec![Placement::new(Point::default(), false), turned];
    let layout: Layout = Layout::check(&part, &table, placements.clone()).unwrap();
    assert_eq!((layout.count(), layout.placements(), layout.table()), (2_usize, &placements[..], &table));
    assert_eq!((layout.preform().outline(), layout.min_gap_mm()), (outline, Some(20.0_f64)));
    assert!((layout.min_edge_mm() - 176.890).abs() < 1e-3 && (layout.utilisation() - 0.0764).abs() < 1e-4);

    let order: Order = Order::new(NonZeroUsize::new(7).unwrap(), &layout);
    let figures: [usize; 5] =
        [order.quantity(), order.parts_per_table(), order.tables(), order.full_tables(), order.remainder()];
    assert_eq!(figures, [7, 2, 4, 3, 1]);
}

#[test]
fn import() {
    let mut options = ImportOptions::default();
    assert_eq!((options.units, options.scale, options.gap_mm, options.tolerance_mm), (None, 1.0, 0.1, 0.05));
    (options.units, options.layers) = (Some(Unit::Centimetre), Vec::<String>::new());
    let valid: Result<(), Error> = options.validate();
    valid.unwrap();

    let bytes = std::fs::read(fixture("bracket.dxf")).unwrap();
    let drawings: [Result<Drawing, Error>; 3] = [
        Drawing::from_file(fixture("bracket.dxf"), &options),
        Drawing::from_reader(io::Cursor::new(&bytes), &options),
        Drawing::from_bytes(&bytes, &options),
    ];
    for drawing in drawings.map(Result::unwrap) {
        let (parts, warnings, sha256): (&[Preform], &[String], &str) =
            (drawing.parts(), drawing.warnings(), drawing.sha256());
        assert_eq!((parts.len(), sha256.len()), (1, 64));
        assert!(warnings.iter().any(|warning| warning.contains("implausible")));
        assert_eq!(drawing.part(Some(1_usize)).unwrap().width_mm().round(), 4150.0);
        let unit: &DrawingUnit = drawing.unit();
        assert_eq!((unit.name(), unit.millimetres(), unit.is_assumed()), ("cm", 10.0, false));
        assert_eq!(unit.to_string(), format!("cm ({})", unit.source()));
        let (json, picture): (String, String) = (inspection_json("a", &drawing), inspection_svg("a", Ok(&drawing)));
        assert!(json.starts_with('{') && picture.contains("<svg"));
    }
    const MOST_BYTES: usize = Drawing::MOST_BYTES;
    const { assert!(MOST_BYTES >= 64_000_000) };
    let error: Error = Drawing::from_bytes(b"", &options).unwrap_err();
    assert!(error.kind() == ErrorKind::Empty && inspection_svg("a", Err(&error)).contains("empty"));
}

struct Counter(AtomicUsize);

impl Observer for Counter {
    fn should_stop(&self) -> bool {
        false
    }

    fn progress(&self, count: usize, _done: f64) {
        self.0.fetch_max(count, Ordering::Relaxed);
    }
}

struct Idle;

impl Observer for Idle {}

#[test]
fn nesting_export_and_verification() {
    let drawing = Drawing::from_file(fixture("bracket.dxf"), &ImportOptions::default()).unwrap();
    let (part, table) = (drawing.part(None).unwrap(), Table::default());
    let mut options = NestOptions::default();
    (options.strategy, options.effort, options.seed) = (Strategy::Auto, Effort::Quick, 3_u64);
    (options.threads, options.time_limit) = (NonZeroUsize::new(1), Some(Duration::from_secs(3600)));
    let nesting: Nesting = nest(part, &table, &options).unwrap();
    let counter = Counter(AtomicUsize::new(0));
    for observer in [&counter as &dyn Observer, &Idle, &()] {
        assert_eq!(
            nest_observed(part, &table, &options, observer).unwrap().layout().placements(),
            nesting.layout().placements()
        );
    }
    assert!((1..=nesting.upper_bound()).contains(&counter.0.into_inner()));
    assert_eq!((nesting.options(), nesting.stopped_early()), (&options, false));
    let last: Nesting = nesting.reduced_to(2_usize).unwrap();

    let order = Order::new(NonZeroUsize::MIN, nesting.layout());
    let report: Report<'_> =
        Report::new("a", &drawing, &last).with_part_number(1).with_order(order).with_output("dxf", Path::new("b"));
    let (json, svg, warnings): (String, String, Vec<String>) = (report.to_json(), report.to_svg(), report.warnings());
    assert!(json.contains(r#""dxf":"b""#) && svg.contains("LEGAL") && warnings == drawing.warnings());
    assert!(comparison_svg("a", &[nesting, last.clone()]).contains("auto: 2"));

    let (mut format, mut dxf) = (DxfOptions::default(), Vec::new());
    (format.version, format.flatten) = (DxfVersion::R2000, true);
    let written: io::Result<()> = write_dxf(last.layout(), &format, &mut dxf);
    written.unwrap();

    let mut rules = VerifyOptions::default();
    let stored = Verification::of_file(fixture("stored/bracket-1.r12.layout.dxf"), &rules).unwrap();
    assert!(stored.is_legal() && stored.to_json("a").contains(r#""legal":true"#));
    (rules.diameter_mm, rules.spacing_mm, rules.edge_margin_mm) = (Some(2640.0), Some(500.0), Some(22.0));
    rules.rotation = Some(Rotation::HalfTurn);
    let Verification { count, table, rules, min_gap_mm, min_edge_mm, violations, warnings, .. } =
        Verification::of_bytes(&dxf, &rules).unwrap();
    let _: (usize, Table, &String, Option<f64>, f64, &Vec<String>) =
        (count, table, &rules, min_gap_mm, min_edge_mm, &warnings);
    let violations: Vec<Violation> = violations;
    let Violation { kind, parts, measured_mm, message, .. } = violations[0].clone();
    assert_eq!((count, kind, parts, measured_mm), (2, ViolationKind::Spacing, vec![1_usize, 2], min_gap_mm));
    assert!(String::as_str(&message).contains("500"));
}

#[test]
fn the_names_for_fibre_marks_stay() {
    let mut options = ImportOptions::default();
    options.follow_fibre_marks = true;
    let kind: ErrorKind = Drawing::from_file(fixture("bracket.dxf"), &options).unwrap_err().kind();
    assert_eq!((kind, kind.code()), (ErrorKind::NoFibreDirection, "no_fibre_direction"));
    assert_eq!(preform_nest::NoticeKind::FibreMark.name(), "fibre_mark");

    let key = preform_nest::job::Key::named("fibre-angle").unwrap();
    assert_eq!((&key.takes, key.takes_word), (&preform_nest::job::ValueKind::Number(-360.0..=360.0), Some("drawn")));
}

#[test]
fn the_names_for_laminates_stay() {
    let mut import = ImportOptions::default();
    import.zones = vec![String::from("logo")];
    let drawing = Drawing::from_file(fixture("cover.svg"), &import).unwrap();
    let zone: &Zone = drawing.parts()[0].zone("logo").unwrap();
    let _: (&[Zone], &str, &[Contour], f64) =
        (drawing.parts()[0].zones(), zone.name(), zone.contours(), zone.area_mm2());
    let _: usize = drawing.layers()[0].zone_figures;

    let mut item = Item::new("cover", drawing.parts()[0].clone(), 1);
    item.layup = "0/90@logo".parse().ok();
    let mut options = NestOptions::default();
    (options.effort, options.mix_layups) = (Effort::Quick, true);
    let plan = plan(&[item], Sets::default(), &Table::default(), &options).unwrap();
    let layups: Vec<Layup> = plan.layups_of(0).unwrap();
    assert!(layups[0].zones().eq([None, Some("logo")]));

    let mut tape = Tape::default();
    (tape.zone_coverage_percent, tape.min_course_mm, tape.min_gap_mm) = (50.0, 60.0, 30.0);
    let courses = TapePlan::mixed(plan.layouts()[0].layout(), &layups, &tape).unwrap();
    let top: &Ply = courses.plies().last().unwrap();
    let PlyMember { kind, zone, .. } = top.members()[0].clone();
    assert_eq!((kind, zone, top.to_string()), (0_usize, Some("logo".into()), "90° in logo".into()));
    let usage = courses.usage();
    let _: [f64; 3] = [usage.zone_coverage_saved_m, usage.min_course_added_m, usage.min_gap_added_m];
    let _: Vec<String> = usage.effects_of_rules(&tape);

    let settings = job::Overrides::parse([("layup", "90@logo")]).unwrap().settings();
    let job = job::Job::new(&settings);
    let laid: job::LaidPart =
        job.lay_part(&job.inspect(&job::Input::from_file(fixture("cover.svg")).unwrap())).unwrap();
    let _: [String; 2] = [laid.to_svg(), laid.to_json()];
    assert_eq!(laid.notices()[0].kind, NoticeKind::NoFullPly);
    let codes = [NoticeKind::NoFullPly, NoticeKind::ZoneSkipped, NoticeKind::ZoneNotLaid].map(NoticeKind::name);
    assert_eq!(
        (codes, ErrorKind::UnknownZone.code()),
        (["no_full_ply", "zone_skipped", "zone_not_laid"], "unknown_zone")
    );
}

#[test]
fn the_names_for_prices_stay() {
    use preform_nest::price::{Cost, ItemPrice, MachineTime, Money, Price, Rates};

    let mut settings = job::Overrides::parse([("strategy", "box"), ("layup", "0")]).unwrap().settings();
    settings.rates_file = Some(fixture("stored/rates-1.toml"));
    let rates: Rates = settings.read_rates().unwrap().unwrap();
    assert_eq!(rates, Rates::from_file(fixture("stored/rates-1.toml")).unwrap());
    let _: (Option<&str>, &str) = (rates.currency(), rates.sha256());
    settings.rates = Rates::from_toml(b"currency = 'EUR'").ok();

    let cache = job::Cache::default();
    let job = job::Job::new(&settings).with_cache(&cache);
    let input = job::Input::from_file(fixture("bracket.dxf")).unwrap();
    let quantities = job::Quantities::new([job::Quantities::MOST]).unwrap();
    assert!(!job.inspect(&input).is_kit());
    let _: job::Quote = job.quote_drawing(&job.inspect(&input), &quantities).unwrap();
    assert!(job.quote_from_cache(&input, &"1".parse().unwrap()).unwrap().unwrap().is_from_cache());
    assert!(job.quote_order(&input, job::Drawings::among(vec![]), &job::Quantities::default()).is_err());
    let quote = job.quote(&input, job::Drawings::among(vec![]), &quantities).unwrap();
    let _: ([&str; 2], bool, &[Item]) = ([quote.input(), quote.currency()], quote.counts_sets(), quote.items());
    let _: (&[job::Origin], &[Notice]) = (quote.origins(), quote.notices());
    let _: [String; 3] = [quote.to_json(), quote.to_json_with_cost(), quote.laid_part_svg(0).unwrap()];

    let price: &Price = &quote.prices()[0];
    let Cost { setup, machine, tape, parts, .. } = price.cost;
    let ItemPrice { name, quantity, unit_price, total_price, .. } = price.items[0].clone();
    let _: [Money; 8] = [setup, machine, tape, parts, unit_price, total_price, price.unit_price, price.total_price];
    let _: [usize; 4] = [quantity, price.quantity, price.tables, price.layouts];
    let _: (String, Option<usize>, Option<f64>) = (name, price.same_tables_hold, price.tape_m);
    let _: (i128, [f64; 2]) = (setup.in_smallest_units(), [price.machine_time.seconds(), price.machine_time.hours()]);
    let outcome = job.nest(&input).unwrap();
    let _: [Option<MachineTime>; 2] = [outcome.machine_time(), outcome.tables()[0].machine_time()];
    assert_eq!([ErrorKind::NoLayup.code(), NoticeKind::NoMachineTime.name()], ["no_layup", "no_machine_time"]);
    let _: fn(&Rates) -> &[Notice] = Rates::notices;
    assert_eq!(NoticeKind::OddRates.name(), "odd_rates");
}

#[test]
fn the_names_for_going_on_from_a_layout_stay() {
    let corners = vec![Point::new(700., -9.), Point::new(709., -9.), Point::new(709., 0.)];
    let drawn = KeepOut::from_bytes("clamps.dxf", &std::fs::read(fixture("clamps.dxf")).unwrap()).unwrap();
    let areas = KeepOut::from_polygons(&[corners]).unwrap().and(&drawn).unwrap();
    assert!(!areas.is_empty() && areas.outlines().len() < KeepOut::MOST_AREAS && areas.notices().is_empty());
    NestOptions::default().keep_out = areas.clone();
    let mut rules = VerifyOptions::default();
    rules.keep_out = KeepOut::default();
    rules.ignore_recorded_keep_out = false;

    let path = fixture("stored/order-3.r12.layout.dxf");
    let checked = Verification::of_file(&path, &rules).unwrap();
    let _: (Option<usize>, &KeepOut, Option<f64>) = (checked.repeat, &checked.keep_out, checked.min_keep_out_mm);
    let _: (String, Vec<Option<Point>>) =
        (checked.to_svg("a"), checked.violations.iter().map(|fault| fault.at_mm).collect());
    let layout: Layout = checked.to_layout().unwrap();
    let _: (&KeepOut, Option<f64>, bool) =
        (layout.keep_out(), layout.min_keep_out_mm(), layout.placements()[0].is_extra);
    assert_eq!(layout.extra_counts(), [0, 2]);

    let overrides = job::Overrides::parse([("effort", "quick"), ("repeat", "1")]).unwrap();
    let settings = overrides.yielding_to_layouts().settings();
    assert!(
        settings.keep_out_files.is_empty() && settings.repeat.is_some() && settings.read_keep_out().unwrap().is_empty()
    );
    let job = job::Job::new(&settings);
    let input = job::Input::of_layout("a", std::fs::File::open(path).unwrap()).unwrap();
    let _: job::Outcome = job.export(&input).unwrap();
    assert!(job.fill_with(&input, &input, job::Drawings::among(vec![])).is_err());
    let outcome = job.fill(&input).unwrap();
    let _: Option<&[Layup]> = outcome.tables()[0].layups();
    let rework: &Rework = outcome.rework().unwrap();
    let _: (u32, &str, &Option<NestOptions>, bool) =
        (rework.format, &rework.sha256, &rework.search, rework.stopped_early);
    let ReworkedItem { item, name, preform, layup, kept, added, quantity, left_over, given, .. } =
        rework.items[0].clone();
    let _: [usize; 7] = [item, kept, added, left_over, rework.kept(), rework.added(), rework.left_over()];
    let _: (Option<String>, Option<Layup>, [Option<usize>; 2]) = (name, layup, [quantity, given]);
    assert!(rework.item(1).is_some());

    let mut item = Item::new("a", preform, 1);
    item.up_to = Some(2);
    let _: fn(&Plan) -> Vec<usize> = Plan::made;
    let _: fn(&OrderRow) -> Option<usize> = |row| row.up_to;
    assert_eq!(ErrorKind::OtherLayup.code(), "other_layup");
    let _ = ViolationKind::KeepOut;
    let notices = [
        NoticeKind::KeepOut,
        NoticeKind::TapeOnKeepOut,
        NoticeKind::ChangedRecord,
        NoticeKind::UncertainItem,
        NoticeKind::NotRecorded,
        NoticeKind::LeftOver,
    ];
    let names = ["keep_out", "tape_on_keep_out", "changed_record", "uncertain_item", "not_recorded", "left_over"];
    assert_eq!(notices.map(NoticeKind::name), names);
}

#[test]
fn the_api_of_the_hand_over_stays() {
    let sheet = OrderSheet::from_bytes(&std::fs::read(fixture("stored/order-1.xlsx")).unwrap()).unwrap();
    let rows: Vec<(usize, bool)> = sheet.rows.iter().map(|row| (row.quantity, row.layup.is_some())).collect();
    assert_eq!(rows, [(30, true), (36, true), (36, true), (80, true)]);
    let _: Option<String> = sheet.sheet_name;
    let Field { heading, text, .. } = sheet.rows[0].fields[0].clone();
    assert_eq!([heading, text], ["Customer", "Werk Süd"]);

    let mut settings = job::Overrides::parse([("effort", "quick")]).unwrap().settings();
    settings.pdf = true;
    let job = job::Job::new(&settings).with_archive_limit(1000);
    let outcome = job.nest(&job::Input::from_file(fixture("bracket.dxf")).unwrap()).unwrap();
    let _: &[Field] = &outcome.origins()[0].fields;
    let pack: job::OutputFile = outcome.pack_file().unwrap();
    assert_eq!((pack.format, outcome.file_stem() + &pack.ending), (job::Format::Pdf, "bracket.layout.pdf".into()));
    let _: fn(&Rework, &std::ffi::OsStr) -> std::ffi::OsString = Rework::file_stem;
    let notices = [NoticeKind::UncertainSheet, NoticeKind::Unprintable];
    assert_eq!(notices.map(NoticeKind::name), ["uncertain_sheet", "unprintable"]);
}
