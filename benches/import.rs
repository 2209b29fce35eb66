//! Import time for outlines given as shuffled, partly reversed loose segments.

use std::f64::consts::TAU;
use std::time::Instant;

use preform_nest::{Drawing, ImportOptions};

fn segments(count: u32) -> Vec<[f64; 4]> {
    let corner = |i: u32| {
        let angle = TAU * f64::from(i % count) / f64::from(count);
        let radius = 600.0 + 80.0 * (9.0 * angle).sin();
        [radius * angle.cos(), radius * angle.sin()]
    };
    let mut rng = fastrand::Rng::with_seed(0);
    let segment = |i: u32| {
        let ([a, b], [c, d]) = (corner(i), corner(i + 1));
        if rng.bool() { [a, b, c, d] } else { [c, d, a, b] }
    };
    let mut segments: Vec<[f64; 4]> = (0..count).map(segment).collect();
    rng.shuffle(&mut segments);
    segments
}

fn dxf(segments: &[[f64; 4]]) -> String {
    let lines: String =
        segments.iter().map(|[a, b, c, d]| format!("0\nLINE\n8\n0\n10\n{a}\n20\n{b}\n11\n{c}\n21\n{d}\n")).collect();
    format!("0\nSECTION\n2\nENTITIES\n{lines}0\nENDSEC\n0\nEOF\n")
}

fn svg(segments: &[[f64; 4]]) -> String {
    let lines: String =
        segments.iter().map(|[a, b, c, d]| format!("<line x1='{a}' y1='{b}' x2='{c}' y2='{d}'/>\n")).collect();
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='10mm' height='10mm' viewBox='0 0 10 10' stroke='red'>{lines}</svg>"
    )
}

fn main() {
    for count in [10_000, 100_000] {
        let clean = segments(count);
        // Every segment stops short, and a spur leaves the outline.
        let mut messy: Vec<[f64; 4]> =
            clean.iter().map(|&[a, b, c, d]| [a, b, c + 0.06 * (a - c), d + 0.06 * (b - d)]).collect();
        messy.push([600.0, 0.0, 900.0, -200.0]);
        for (name, file) in [("DXF", dxf(&clean)), ("DXF with gaps", dxf(&messy)), ("SVG", svg(&clean))] {
            let started = Instant::now();
            let drawing = Drawing::from_bytes(file.as_bytes(), &ImportOptions::default()).expect("the outline is read");
            let (seconds, edges) = (started.elapsed().as_secs_f64(), drawing.parts()[0].outline().edges().len());
            println!("{name:14}{count:8} segments {seconds:7.3} s, {edges} edges in the outline");
        }
    }
}
