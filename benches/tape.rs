//! What a layup adds to a quote (the plan and its JSON), and to a run that writes the files.

use std::time::Instant;

use preform_nest::{Drawing, Effort, ImportOptions, NestOptions, Report, Table, Tape, TapePlan, nest, write_tape_csv};

/// Each has 16 plies.
const FULL_PLIES: [&str; 2] = ["[0/±45/90]2s", "0,±10,±20,±30,±45,±60,±70,±80,90"];

/// Sixteen plies too, of which no two partial ones are alike.
const FOUR_ZONES: &str = "0/±45/90/[±45]@pad/[0/90]@rim/[±45]@band/90/∓45/0/[90/30]@logo";

/// The fastest of nine runs.
fn milliseconds<T>(work: impl Fn() -> T) -> f64 {
    let once = |_| {
        let started = Instant::now();
        std::hint::black_box(work());
        1e3 * started.elapsed().as_secs_f64()
    };
    (0..9).map(once).fold(f64::MAX, f64::min)
}

/// The cover has two zones, and gets two more.
fn cover_with_four_zones() -> Vec<u8> {
    let cover = std::fs::read_to_string("fixtures/cover.svg").expect("the cover is there");
    let more = r#"<g id="ZONE_band"><path d="M0 560Q500 760 1000 560V640Q500 840 0 640Z"/></g>
        <g id="ZONE_rim"><rect width="1000" height="760"/><ellipse cx="500" cy="380" rx="340" ry="290"/></g></svg>"#;
    cover.replace("</svg>", more).into_bytes()
}

fn measure(name: &str, bytes: &[u8], scale: f64, cases: &[(&str, &str, Tape)]) {
    let (mut import, mut search) = (ImportOptions::default(), NestOptions::default());
    (import.scale, search.effort) = (scale, Effort::Quick);
    let drawing = Drawing::from_bytes(bytes, &import).expect("the shape is read");
    let nesting = nest(&drawing.parts()[0], &Table::default(), &search).expect("the shape fits");
    for (label, layup, tape) in cases {
        let layup = layup.parse().expect("a layup");
        let plan = || TapePlan::new(nesting.layout(), &layup, tape).expect("a tape plan");
        let report = || Report::new(name, &drawing, &nesting);
        let quote = milliseconds(|| report().with_tape(&plan(), None).to_json()) - milliseconds(|| report().to_json());
        let done = plan();
        let files = milliseconds(|| (write_tape_csv(&done, Vec::new()), report().with_tape(&done, None).tape_svg()));
        let parts = nesting.layout().count();
        println!("{name:10}{parts:6} parts  {label:34} quote {quote:6.1} ms, files {files:6.1} ms more");
    }
}

fn main() {
    let plain = Tape::default();
    for (name, scale) in [("bracket", 0.42), ("bracket", 0.035), ("zoo/inlay", 0.5), ("zoo/inlay", 0.04)] {
        let bytes = std::fs::read(format!("fixtures/{name}.dxf")).expect("the shape is there");
        measure(name, &bytes, scale, &FULL_PLIES.map(|layup| (layup, layup, plain)));
    }

    let mut with_rules = plain;
    with_rules.zone_coverage_percent = 50.0;
    with_rules.min_course_mm = 60.0;
    with_rules.min_gap_mm = 30.0;
    let cases = [("four zones", FOUR_ZONES, plain), ("four zones, and all three rules", FOUR_ZONES, with_rules)];
    for scale in [1.0, 0.4, 0.2, 0.06] {
        measure("cover", &cover_with_four_zones(), scale, &cases);
    }
}
