//! Count and time for each shape and effort.
//!
//! `cargo bench --bench nest -- [EFFORT]... [FOLDER]...` defaults to every effort on `fixtures/zoo`,
//! followed by the thread and scale measurements.

use std::f64::consts::TAU;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

use preform_nest::{Drawing, Effort, ImportOptions, NestOptions, Point, Preform, Table, nest};

fn timed(part: &Preform, effort: Effort, threads: Option<usize>) -> (usize, f64) {
    let mut options = NestOptions::default();
    (options.effort, options.threads) = (effort, threads.and_then(NonZeroUsize::new));
    let started = Instant::now();
    let count = nest(part, &Table::default(), &options).expect("the shape nests").layout().count();
    (count, started.elapsed().as_secs_f64())
}

fn shapes(folder: &Path) -> Vec<(String, Preform)> {
    let mut paths: Vec<PathBuf> =
        folder.read_dir().expect("a folder of drawings").flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let read = |path: PathBuf| {
        let part = Drawing::from_file(&path, &ImportOptions::default()).ok()?.parts()[0].clone();
        Some((path.file_stem()?.to_string_lossy().into(), part))
    };
    paths.into_iter().filter_map(read).collect()
}

fn table(shapes: &[(String, Preform)], efforts: &[Effort]) {
    let row = |name: &str, cells: &[(usize, f64)]| {
        println!(
            "{name:16}{}",
            cells.iter().map(|(count, seconds)| format!("{count:8} {seconds:7.3} s")).collect::<String>()
        );
    };
    println!("{:16}{}", "", efforts.iter().map(|effort| format!("{effort:>18}")).collect::<String>());
    let mut totals = vec![(0, 0.0_f64); efforts.len()];
    for (name, part) in shapes {
        let cells: Vec<(usize, f64)> = efforts.iter().map(|&effort| timed(part, effort, None)).collect();
        totals.iter_mut().zip(&cells).for_each(|(total, cell)| *total = (total.0 + cell.0, total.1.max(cell.1)));
        row(name, &cells);
    }
    row("total, slowest", &totals);
}

fn wavy(corners: u32, radius: f64) -> Preform {
    let corner = |angle: f64| Point::new(angle.cos(), 0.7 * angle.sin()) * (radius * (1.0 + 0.2 * (3.0 * angle).sin()));
    let corners: Vec<Point> = (0..corners).map(|i| corner(TAU * f64::from(i) / f64::from(corners))).collect();
    Preform::from_polygon(&corners).expect("a simple polygon")
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let efforts: Vec<Effort> = arguments.iter().filter_map(|argument| argument.parse().ok()).collect();
    let efforts = if efforts.is_empty() { Effort::ALL } else { &efforts };
    let folders: Vec<&String> = arguments.iter().filter(|argument| argument.parse::<Effort>().is_err()).collect();
    folders.iter().for_each(|folder| table(&shapes(Path::new(folder)), efforts));
    if !folders.is_empty() {
        return;
    }
    let zoo = shapes(Path::new("fixtures/zoo"));
    table(&zoo, efforts);

    // Alternating, so that a noisy machine slows both alike.
    let pairs = zoo.iter().map(|(_, part)| [1, 2].map(|threads| timed(part, Effort::Standard, Some(threads)).1));
    let [one, two] = pairs.fold([0.0; 2], |sums, pair| [sums[0] + pair[0], sums[1] + pair[1]]);
    println!("\ntwo threads are {:.2} times as fast as one\n", one / two);
    table(
        &[("10,000 vertices".into(), wavy(10_000, 150.0)), ("small part".into(), wavy(12, 4.5))],
        &[Effort::Standard],
    );
}
