//! Tables and time for whole orders of the benchmark shapes.
//!
//! `cargo bench --bench plan -- smallest` finds the smallest table for each order instead, and `-- steps` counts
//! how often the plans for neighbouring numbers of sets disagree. `-- layups` shows what mixing layups gains.

use std::num::NonZeroUsize;
use std::time::Instant;

use preform_nest::{Drawing, Effort, ImportOptions, Item, NestOptions, Plan, Sets, Table, Tape, TapePlan, plan};

const ZOO: [&str; 11] = [
    "angle",
    "circle",
    "coyote",
    "dog-bone",
    "ellipse",
    "inlay",
    "letter-l",
    "no-1",
    "puzzle-piece",
    "square",
    "triangle",
];

fn item(name: &str, scale: f64, quantity: usize) -> Item {
    let mut options = ImportOptions::default();
    options.scale = scale;
    let drawing = Drawing::from_file(format!("fixtures/zoo/{name}.dxf"), &options).expect("the shape is read");
    Item::new(name, drawing.parts()[0].clone(), quantity)
}

fn order(lines: &[(&str, usize)]) -> Vec<Item> {
    lines.iter().map(|&(name, quantity)| item(name, 1.0, quantity)).collect()
}

fn timed(items: &[Item], sets: usize, diameter: f64, effort: Effort) -> (Plan, f64) {
    let mut options = NestOptions::default();
    options.effort = effort;
    let (table, started) = (Table::new(diameter, 44.0, 22.0).expect("a table"), Instant::now());
    let sets = Sets::Count(NonZeroUsize::new(sets).expect("a number of sets"));
    (plan(items, sets, &table, &options).expect("the order is planned"), started.elapsed().as_secs_f64())
}

fn row(name: &str, items: &[Item], sets: usize, diameter: f64, effort: Effort) {
    let (plan, seconds) = timed(items, sets, diameter, effort);
    let (tables, layouts, bound) = (plan.tables(), plan.layouts().len(), plan.lower_bound());
    println!("{name:28}{effort:>9}{diameter:6} mm{tables:6} tables{layouts:3} layouts, bound{bound:5}{seconds:7.2} s");
}

/// Seeded kits of two to four shapes at `quick`, each over ten steps of one set, somewhere in its first twelve tables.
fn steps() {
    const KITS: usize = 30;
    const STEPS: usize = 10;
    let mut rng = fastrand::Rng::with_seed(7);
    let mut options = NestOptions::default();
    options.effort = Effort::Quick;
    let mut disagreeing_kits = 0;
    let mut falling_steps = 0;
    for _ in 0..KITS {
        let kinds = rng.usize(2..=4);
        let names = rng.choose_multiple(ZOO, kinds);
        let kit: Vec<Item> = names.into_iter().map(|name| item(name, 1.0, rng.usize(1..=4))).collect();
        let tables = |sets: usize| timed(&kit, sets, 2640.0, Effort::Quick).0.tables();
        let most = plan(&kit, Sets::Max, &Table::default(), &options).expect("a set fits").sets();
        disagreeing_kits += usize::from([tables(most), tables(most + 1)] != [1, 2]);
        let first = rng.usize(most..12 * most);
        let in_turn: Vec<usize> = (first..=first + STEPS).map(tables).collect();
        falling_steps += in_turn.windows(2).filter(|pair| pair[1] < pair[0]).count();
    }
    println!("the most sets disagree with a number of sets for {disagreeing_kits} of {KITS} kits");
    println!("one set more takes fewer tables in {falling_steps} of {} steps", KITS * STEPS);
}

/// Seeded orders whose rows each have one of twelve layups, of three families.
fn layups() {
    let families = ["0/90", "±45", "0/±45/90"];
    let endings = ["s", "2s", "3s", "s/0"];
    for (rows, most_parts) in [(6, 30), (14, 30), (60, 5), (8, 200)] {
        let mut rng = fastrand::Rng::with_seed(22);
        let random_item = |_| {
            let mut item = item(ZOO[rng.usize(..ZOO.len())], 1.0, rng.usize(most_parts / 2..=most_parts));
            let layup = format!("[{}]{}", families[rng.usize(..families.len())], endings[rng.usize(..endings.len())]);
            item.layup = Some(layup.parse().expect("a layup"));
            item
        };
        let items: Vec<Item> = (0..rows).map(random_item).collect();
        for mix_layups in [false, true] {
            let mut options = NestOptions::default();
            options.mix_layups = mix_layups;
            let started = Instant::now();
            let plan = plan(&items, Sets::default(), &Table::default(), &options).expect("the order is planned");
            let seconds = started.elapsed().as_secs_f64();
            let mut plies = 0;
            for (index, table) in plan.layouts().iter().enumerate() {
                let layups = plan.layups_of(index).expect("every item has a layup");
                let tape = TapePlan::mixed(table.layout(), &layups, &Tape::default()).expect("a tape plan");
                plies += table.repeat() * tape.plies().len();
            }
            let (way, tables) = (if mix_layups { "mixed" } else { "apart" }, plan.tables());
            println!(
                "{rows:3} rows of up to {most_parts:3} parts, {way}{tables:4} tables{plies:5} plies{seconds:7.2} s"
            );
        }
    }
}

fn main() {
    if std::env::args().any(|argument| argument == "layups") {
        return layups();
    }
    if std::env::args().any(|argument| argument == "steps") {
        return steps();
    }
    let left = item("inlay", 1.0, 21);
    // With a diameter for each effort that a plain prototype reached.
    let orders = [
        ("insoles", vec![Item::new("right", left.preform.mirrored(), 21), left], [2652.0, 2611.0, 2591.0]),
        (
            "kit",
            order(&[("puzzle-piece", 10), ("dog-bone", 10), ("triangle", 10), ("angle", 20)]),
            [2636.0, 2606.0, 2543.0],
        ),
        ("large and small", order(&[("coyote", 14), ("ellipse", 80)]), [2627.0, 2607.0, 2592.0]),
        ("two kinds", order(&[("letter-l", 46), ("no-1", 48)]), [2679.0, 2616.0, 2594.0]),
        ("all eleven", order(&ZOO.map(|name| (name, 5))), [2758.0, 2736.0, 2685.0]),
    ];
    if std::env::args().any(|argument| argument == "smallest") {
        for (name, items, diameters) in &orders {
            let mut diameter = diameters[1];
            while timed(items, 1, diameter - 10.0, Effort::Standard).0.tables() == 1 {
                diameter -= 10.0;
            }
            println!("{name:28}{diameter} mm");
        }
        return;
    }
    for (name, items, diameters) in &orders {
        for (effort, &diameter) in [Effort::Quick, Effort::Standard, Effort::Thorough].into_iter().zip(diameters) {
            row(name, items, 1, diameter, effort);
        }
        row(&format!("{name}, 7 sets"), items, 7, 2640.0, Effort::Standard);
    }
    let hundred: Vec<Item> = (0..100).map(|i| item(ZOO[i % 11], 0.7 + 0.006 * i as f64, 5)).collect();
    row("100 kinds, five of each", &hundred, 1, 2640.0, Effort::Standard);
    for total in [1000, 100_000] {
        let items = order(&[("angle", total / 2), ("square", total / 5), ("inlay", 3 * total / 10)]);
        row(&format!("{total} parts of three kinds"), &items, 1, 2640.0, Effort::Standard);
    }
}
