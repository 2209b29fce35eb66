//! How long the job pack of twenty distinct tables takes to write, and how large it is.

use std::time::Instant;

use preform_nest::job::{Drawings, Input, Job, Outcome, Overrides};

const TABLES: usize = 20;

/// Each row fills one table, and has sixteen plies at four angles. One of them differs, so no two rows share a table.
fn outcome(drawing: &str, scale: &str) -> Outcome {
    let settings =
        Overrides::parse([("effort", "quick"), ("scale", scale), ("pdf", "true")]).expect("settings").settings();
    let job = Job::new(&settings);
    let drawing = Input::from_file(format!("fixtures/{drawing}")).expect("the shape is there").renamed("part.dxf");
    let full_table = job.nest(&drawing).expect("the shape fits").tables()[0].layout().count();
    let row = |angle: usize| format!("part.dxf,{full_table},[{angle}/45/-45/90]2s,Customer {angle}\n");
    let order = format!("drawing,quantity,layup,Customer\n{}", (0..TABLES).map(row).collect::<String>());
    job.plan(&Input::new("order.csv", order), Drawings::among(vec![drawing])).expect("a plan")
}

fn main() {
    for (drawing, scale) in
        [("bracket.dxf", "1"), ("zoo/inlay.dxf", "0.5"), ("bracket.dxf", "0.1"), ("bracket.dxf", "0.035")]
    {
        let outcome = outcome(drawing, scale);
        let file = outcome.pack_file().expect("it was asked for");
        let mut pdf = Vec::new();
        let mut seconds: Vec<f64> = Vec::new();
        for _ in 0..5 {
            pdf.clear();
            let started = Instant::now();
            outcome.write(&file, &mut pdf).expect("the pack is written");
            seconds.push(started.elapsed().as_secs_f64());
        }
        seconds.sort_by(f64::total_cmp);
        let tables = outcome.tables().len();
        let parts = outcome.tables()[0].layout().count();
        let megabytes = pdf.len() as f64 / 1e6;
        println!("{drawing:14}{tables:3} tables of {parts:5} parts: median {:.2} s, {megabytes:.1} MB", seconds[2]);
    }
}
