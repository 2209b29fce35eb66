//! Count and time with areas to keep out of, and the time that it takes to fill a few gaps.
//!
//! `cargo bench --bench obstacles -- [EFFORT]...` defaults to `quick` and `standard`, on `fixtures/zoo`.

use std::f64::consts::TAU;
use std::path::PathBuf;
use std::time::Instant;

use fastrand::Rng;
use preform_nest::job::{Input, Job, Settings};
use preform_nest::{
    Drawing, DxfOptions, Effort, ImportOptions, KeepOut, Layout, NestOptions, Point, Preform, Table, Verification,
    VerifyOptions, nest, write_dxf,
};

const AREAS: [usize; 3] = [0, 3, 20];
const GAPS: usize = 5;

fn zoo() -> Vec<Preform> {
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir("fixtures/zoo").expect("the shapes").flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let read = |path| Some(Drawing::from_file(path, &ImportOptions::default()).ok()?.parts()[0].clone());
    paths.into_iter().filter_map(read).collect()
}

/// Octagons of 20 to 120 mm, anywhere on the table.
fn random_areas(count: usize) -> KeepOut {
    let mut rng = Rng::with_seed(0);
    let direction = |turns: f64| Point::new((TAU * turns).cos(), (TAU * turns).sin());
    let area = |_| {
        let centre = direction(rng.f64()) * (1300.0 * rng.f64().sqrt());
        let radius = 10.0 + 50.0 * rng.f64();
        (0..8).map(|corner| centre + direction(f64::from(corner) / 8.0) * radius).collect()
    };
    KeepOut::from_polygons(&(0..count).map(area).collect::<Vec<_>>()).expect("simple polygons")
}

fn nested(part: &Preform, table: &Table, effort: Effort, keep_out: &KeepOut) -> Layout {
    let mut options = NestOptions::default();
    options.effort = effort;
    options.keep_out = keep_out.clone();
    nest(part, table, &options).expect("the shape nests").layout().clone()
}

fn dxf_of(layout: &Layout) -> Vec<u8> {
    let mut dxf = Vec::new();
    write_dxf(layout, &DxfOptions::default(), &mut dxf).expect("memory takes it");
    dxf
}

/// How many parts are left if those that are too near an area are simply deleted.
fn count_after_deleting(free: &Layout, keep_out: &KeepOut) -> usize {
    let mut options = VerifyOptions::default();
    options.keep_out = keep_out.clone();
    let faults = Verification::of_bytes(&dxf_of(free), &options).expect("a layout").violations;
    let mut at_fault: Vec<usize> = faults.into_iter().flat_map(|fault| fault.parts).collect();
    at_fault.sort_unstable();
    at_fault.dedup();
    free.count() - at_fault.len()
}

#[derive(Clone, Copy, Default)]
struct Total {
    parts: usize,
    after_deleting: usize,
    seconds: f64,
    slowest: f64,
}

fn around_areas(zoo: &[Preform], effort: Effort) {
    let mut totals = [Total::default(); AREAS.len()];
    // Alternating, so that a noisy machine slows all alike.
    for part in zoo {
        let mut free = None;
        for (total, keep_out) in totals.iter_mut().zip(AREAS.map(random_areas)) {
            let started = Instant::now();
            let layout = nested(part, &Table::default(), effort, &keep_out);
            let seconds = started.elapsed().as_secs_f64();
            total.parts += layout.count();
            total.after_deleting += count_after_deleting(free.get_or_insert(layout), &keep_out);
            total.seconds += seconds;
            total.slowest = total.slowest.max(seconds);
        }
    }
    for (areas, Total { parts, after_deleting, seconds, slowest }) in AREAS.into_iter().zip(totals) {
        let ratio = seconds / totals[0].seconds;
        println!(
            "{effort:>9} {areas:3} areas: {parts:4} parts, {after_deleting:4} by deleting; \
             {ratio:.2} of the time, slowest {slowest:.3} s"
        );
    }
}

/// The parts that come back into [`GAPS`] gaps, and the seconds from the DXF's bytes to the new layout.
fn refill(full: &Layout, effort: Effort) -> (usize, f64) {
    let mut placements = full.placements().to_vec();
    Rng::with_seed(0).shuffle(&mut placements);
    let edited = Layout::check(full.preform(), full.table(), placements.split_off(GAPS)).expect("a legal layout");
    let input = Input::new("edited.dxf", dxf_of(&edited));
    let mut settings = Settings::default();
    settings.search.effort = effort;
    let started = Instant::now();
    let outcome = Job::new(&settings).fill(&input).expect("a legal layout");
    (outcome.rework().expect("a fill").added(), started.elapsed().as_secs_f64())
}

fn fills(name: &str, layouts: &[Layout], effort: Effort) {
    let results: Vec<(usize, f64)> = layouts.iter().map(|full| refill(full, effort)).collect();
    let added: usize = results.iter().map(|(added, _)| added).sum();
    let slowest = results.iter().map(|(_, seconds)| *seconds).fold(0.0, f64::max);
    let most = layouts.iter().map(Layout::count).max().unwrap_or(0);
    let gaps = GAPS * layouts.len();
    println!("{effort:>9} fill, {name} of up to {most} parts: {added} parts in {gaps} gaps, slowest {slowest:.3} s");
}

fn main() {
    let mut efforts: Vec<Effort> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    if efforts.is_empty() {
        efforts = vec![Effort::Quick, Effort::Standard];
    }
    let zoo = zoo();
    let full_tables = |table: &Table, effort: Effort| -> Vec<Layout> {
        zoo.iter().map(|part| nested(part, table, effort, &KeepOut::default())).collect()
    };
    let usual = full_tables(&Table::default(), Effort::Standard);
    let large = full_tables(&Table::new(8000.0, 44.0, 22.0).expect("a table"), Effort::Quick);
    for effort in efforts {
        around_areas(&zoo, effort);
        fills("usual tables", &usual, effort);
        fills("large tables", &large, effort);
    }
}
