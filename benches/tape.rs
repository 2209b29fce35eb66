//! What a layup adds to a quote (the plan and its JSON), and to a run that writes the files.

use std::time::Instant;

use preform_nest::{Drawing, Effort, ImportOptions, NestOptions, Report, Table, Tape, TapePlan, nest, write_tape_csv};

/// The fastest of nine runs.
fn milliseconds<T>(work: impl Fn() -> T) -> f64 {
    let once = |_| {
        let started = Instant::now();
        std::hint::black_box(work());
        1e3 * started.elapsed().as_secs_f64()
    };
    (0..9).map(once).fold(f64::MAX, f64::min)
}

fn main() {
    for (name, scale) in [("bracket", 0.42), ("bracket", 0.035), ("zoo/inlay", 0.5), ("zoo/inlay", 0.04)] {
        let (mut import, mut search) = (ImportOptions::default(), NestOptions::default());
        (import.scale, search.effort) = (scale, Effort::Quick);
        let drawing = Drawing::from_file(format!("fixtures/{name}.dxf"), &import).expect("the shape is read");
        let nesting = nest(&drawing.parts()[0], &Table::default(), &search).expect("the shape fits");
        for layup in ["[0/±45/90]2s", "0,±10,±20,±30,±45,±60,±70,±80,90"] {
            let angles = layup.parse().expect("a layup");
            let plan = || TapePlan::new(nesting.layout(), &angles, &Tape::default()).expect("a tape plan");
            let report = || Report::new(name, &drawing, &nesting);
            let quote =
                milliseconds(|| report().with_tape(&plan(), None).to_json()) - milliseconds(|| report().to_json());
            let done = plan();
            let files =
                milliseconds(|| (write_tape_csv(&done, Vec::new()), report().with_tape(&done, None).tape_svg()));
            println!(
                "{name:10}{:6} parts  {layup:34} quote {quote:6.1} ms, files {files:6.1} ms more",
                nesting.layout().count()
            );
        }
    }
}
