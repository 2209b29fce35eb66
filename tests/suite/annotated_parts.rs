//! Random annotation around random parts: the part is read right, or there is a doubt or a refusal.

use std::f64::consts::PI;

use fastrand::Rng;
use preform_nest::Drawing;

use crate::support::*;

type At = (f64, f64);

/// Each feature on the part has a square of this size to itself.
const CELL: f64 = 100.;

/// How a designer uses layers.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Habit {
    /// The part on CUT, and all else on layers that are named for it.
    Tidy,
    /// Likewise, but the part on layer 0.
    NamedAnnotation,
    Numbered,
    OneLayer,
    /// Any of these, from one figure to the next.
    Sloppy,
}

/// A drawing as it grows, with the right values.
struct Designer {
    rng: Rng,
    habit: Habit,
    part_layer: &'static str,
    size: At,
    area: f64,
    holes: usize,
    fibre_angle: f64,
    /// Whether something in it is a doubt however tidy the designer is.
    may_be_doubtful: bool,
    entities: Vec<String>,
}

impl Designer {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let habit =
            rng.choice([Habit::Tidy, Habit::NamedAnnotation, Habit::Numbered, Habit::OneLayer, Habit::Sloppy]).unwrap();
        let part_layer = match habit {
            Habit::Tidy => "CUT",
            Habit::Sloppy => rng.choice(["CUT", "0", "Layer1"]).unwrap(),
            _ => "0",
        };
        let any_size = (f64::from(rng.u32(420..700)), f64::from(rng.u32(297..450)));
        let size = rng.choice([(420., 297.), (594., 420.), any_size, any_size]).unwrap();
        Self {
            rng,
            habit,
            part_layer,
            size,
            area: 0.,
            holes: 0,
            fibre_angle: 0.,
            may_be_doubtful: false,
            entities: Vec::new(),
        }
    }

    fn between(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * self.rng.f64()
    }

    fn layer(&mut self, name: &'static str) -> &'static str {
        match self.habit {
            Habit::Tidy | Habit::NamedAnnotation => name,
            Habit::Numbered => self.rng.choice(["20", "21", "22"]).unwrap(),
            Habit::OneLayer => "0",
            Habit::Sloppy => self.rng.choice([name, self.part_layer, "0", "20"]).unwrap(),
        }
    }

    fn draw(&mut self, layer: &str, entities: &str) {
        self.entities.push(on_layer(layer, entities));
    }

    /// As one polyline, or as loose lines.
    fn closed(&mut self, corners: &[At]) -> String {
        if self.rng.bool() { polyline(corners) } else { lines(&[corners, &corners[..1]].concat()) }
    }

    fn cut_out(&mut self, entities: &str, area: f64) {
        self.draw(self.part_layer, entities);
        self.area -= area;
        self.holes += 1;
    }

    fn outline(&mut self) {
        let (width, height) = self.size;
        let chamfer = if self.rng.bool() { 0. } else { self.between(10., 60.) };
        let mut corners =
            vec![(0., 0.), (width, 0.), (width, height - chamfer), (width - chamfer, height), (0., height)];
        corners.dedup();
        let outline = self.closed(&corners);
        self.draw(self.part_layer, &outline);
        self.area = width * height - chamfer * chamfer / 2.;
    }

    fn bore(&mut self, (x, y): At) {
        let radius = self.between(3., 40.);
        self.cut_out(&circle(x, y, radius), PI * radius * radius);
    }

    fn bore_with_centre_cross(&mut self, (x, y): At) {
        self.bore((x, y));
        let layer = self.layer("CENTER");
        // It may stick out over the part's edge.
        self.draw(layer, &(lines(&[(x - 45., y), (x + 45., y)]) + &lines(&[(x, (y - 120.).min(-15.)), (x, y + 45.)])));
    }

    fn bore_with_leader(&mut self, (x, y): At) {
        self.cut_out(&circle(x, y, 10.), 100. * PI);
        let slant = self.between(-120., -60.);
        let tail = towards((x, y), slant, y + 80.);
        let tip = towards((x, y), slant, 10.);
        let leader = if self.rng.bool() { arrow(tail, tip) } else { lines(&[tail, tip]) };
        let layer = self.layer("NOTES");
        self.draw(layer, &(leader + &text(layer, (tail.0 + 2., tail.1), 4., "REAM")));
    }

    fn window(&mut self, (x, y): At) {
        let size = (self.between(20., 80.), self.between(20., 80.));
        let window = self.closed(&rectangle(x - size.0 / 2., y - size.1 / 2., size.0, size.1)[..4]);
        self.cut_out(&window, size.0 * size.1);
    }

    fn window_with_drilled_corners(&mut self, (x, y): At) {
        let corners = &rectangle(x - 30., y - 20., 60., 40.)[..4];
        let window = self.closed(corners);
        self.cut_out(&window, 2400. + 27. * PI);
        let layer = if self.habit == Habit::OneLayer { "0" } else { "DRILL" };
        self.draw(layer, &corners.iter().map(|&(x, y)| circle(x, y, 3.)).collect::<String>());
        self.may_be_doubtful = true;
    }

    fn hole_with_pilot(&mut self, (x, y): At) {
        // On one layer, it is the very drawing of a countersink.
        if self.habit != Habit::OneLayer {
            self.cut_out(&circle(x, y, 12.), 144. * PI);
            self.draw("PILOT", &circle(x, y, 5.));
            self.may_be_doubtful = true;
        }
    }

    fn countersunk_hole(&mut self, (x, y): At) {
        self.cut_out(&circle(x, y, 3.3), 3.3 * 3.3 * PI);
        let layer = self.layer("CSK");
        self.draw(layer, &circle(x, y, 6.3));
    }

    fn bolt_pattern(&mut self, centre: At) {
        let count = self.rng.u32(3..7);
        let centres: Vec<At> = (0..count).map(|hole| towards(centre, f64::from(360 * hole / count), 35.)).collect();
        for &(x, y) in &centres {
            self.cut_out(&circle(x, y, 4.), 16. * PI);
        }
        let aid = if self.rng.bool() { circle(centre.0, centre.1, 35.) } else { self.closed(&centres) };
        let layer = self.layer("CONSTRUCTION");
        self.draw(layer, &aid);
    }

    fn scored_figure(&mut self, (x, y): At) {
        let figure = self.closed(&rectangle(x - 20., y - 20., 40., 40.)[..4]);
        self.draw("SCORE", &figure);
    }

    fn boxed_label(&mut self, (x, y): At) {
        let frame = self.closed(&rectangle(x - 35., y - 10., 70., 20.)[..4]);
        let layer = self.layer("TEXT");
        self.draw(layer, &(frame + &text(layer, (x - 31., y - 4.), 9., "PLY-014")));
    }

    fn fibre_mark(&mut self, hub: At) {
        let turn = if self.rng.bool() { 0. } else { self.between(2., 178.).round() };
        let layer = self.layer("ROSETTE");
        let has_heads = self.rng.bool();
        let mut mark = if self.rng.bool() { circle(hub.0, hub.1, 8.) } else { String::new() };
        for angle in [0., 45., 90.] {
            let tip = towards(hub, turn + angle, 35.);
            mark += &if has_heads { arrow(hub, tip) } else { lines(&[hub, tip]) };
            mark += &text(layer, towards(hub, turn + angle, 39.), 4., &angle.to_string());
        }
        self.draw(layer, &mark);
        self.fibre_angle = turn;
        self.may_be_doubtful |= turn != 0.;
    }

    /// A box of 90 x 36 mm with three fields.
    fn ruled_box(&mut self, layer: &str, (x, y): At) {
        let mut entities = self.closed(&rectangle(x, y, 90., 36.)[..4]);
        entities += &(lines(&[(x, y + 12.), (x + 90., y + 12.)]) + &lines(&[(x, y + 24.), (x + 90., y + 24.)]));
        entities += &[2., 14., 26.].map(|up| text(layer, (x + 3., y + up), 6., "CF UD 150")).concat();
        self.draw(layer, &entities);
    }

    fn corner_label(&mut self) {
        let inset = self.rng.choice([0., 8., 12.]).unwrap();
        let layer = self.layer("LABEL");
        self.ruled_box(layer, (inset, inset));
    }

    fn frame(&mut self) {
        let (width, height) = self.rng.choice([(1189., 841.), (1000., 800.)]).unwrap();
        let border = self.closed(&rectangle(-150., -200., width, height)[..4]);
        let layer = self.layer("TITLE");
        let border_layer = if self.rng.bool() { layer } else { "0" };
        self.draw(border_layer, &border);
        self.ruled_box(layer, (width - 240., -200.));
    }

    fn dimension(&mut self) {
        let (y, width) = (-self.between(15., 40.), self.size.0);
        let start = if self.rng.bool() { 0. } else { -1. };
        let head: fn(f64, f64, f64) -> String = match self.rng.u8(..4) {
            0 => |x, y, _| circle(x, y, 1.),
            1 => |x, y, _| lines(&[(x - 1.5, y - 1.5), (x + 1.5, y + 1.5)]),
            2 => |x, y, back| polyline(&[(x, y), (x + back, y + 1.), (x + back, y - 1.)]),
            _ => |x, y, back| lines(&[(x + back, y + 1.), (x, y), (x + back, y - 1.)]),
        };
        let end = |x: f64, back: f64| lines(&[(x, start), (x, y - 2.)]) + &head(x, y, back);
        let layer = self.layer("DIM");
        let number = text(layer, (width / 2., y + 1.), 4., &width.to_string());
        self.draw(layer, &(end(0., 5.) + &end(width, -5.) + &lines(&[(0., y), (width, y)]) + &number));
    }

    fn finish(mut self) -> (String, Self) {
        self.outline();
        let features = [
            Self::bore,
            Self::window,
            Self::bore_with_centre_cross,
            Self::bore_with_leader,
            Self::window_with_drilled_corners,
            Self::hole_with_pilot,
            Self::countersunk_hole,
            Self::bolt_pattern,
            Self::scored_figure,
            Self::boxed_label,
        ];
        let mut cells: Vec<At> =
            (0..6).map(|cell| (60. + CELL * f64::from(cell % 3), 110. + CELL * f64::from(cell / 3))).collect();
        self.rng.shuffle(&mut cells);
        for &cell in &cells[1..self.rng.usize(1..5)] {
            self.rng.choice(features).unwrap()(&mut self, cell);
        }
        if self.rng.u8(..3) == 0 {
            self.fibre_mark(cells[0]);
        }
        for around in [Self::corner_label, Self::frame, Self::dimension] {
            if self.rng.u8(..3) == 0 {
                around(&mut self);
            }
        }
        self.rng.shuffle(&mut self.entities);
        (dxf(&self.entities.concat()), self)
    }

    fn is_read_right(&self, drawing: &Drawing) -> bool {
        let [part] = drawing.parts() else { return false };
        (part.area_mm2() - self.area).abs() < 1.
            && part.holes().len() == self.holes
            && drawing.part_infos()[0].fibre_angle_deg == self.fibre_angle
    }
}

/// `PREFORM_DRAWINGS` raises the number, for a longer search.
#[test]
fn a_part_is_read_right_or_there_is_a_doubt_or_a_refusal() {
    let count = std::env::var("PREFORM_DRAWINGS").map_or(2000, |text| text.parse().unwrap());
    let mut read_right = 0;
    let mut faults = Vec::new();
    for seed in 0..count {
        let (text, designer) = Designer::new(seed).finish();
        let drawing = read(&text).ok();
        let is_right = drawing.as_ref().is_some_and(|drawing| designer.is_read_right(drawing));
        let is_silent = drawing.is_some_and(|drawing| drawing.require_no_doubt(None).is_ok());
        let must_be_plain = designer.habit == Habit::Tidy && !designer.may_be_doubtful;
        if (is_silent && !is_right) || (must_be_plain && !is_silent) {
            let path = format!("{}/annotated-{seed}.dxf", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(&path, &text).unwrap();
            let Designer { area, holes, fibre_angle, .. } = designer;
            faults.push(format!("{path} has {area:.0} mm², {holes} holes and its fibre at {fibre_angle}°"));
        }
        let followed = read_with(&text, |options| options.follow_fibre_marks = designer.fibre_angle != 0.);
        read_right += u64::from(followed.is_ok_and(|drawing| designer.is_read_right(&drawing)));
    }
    assert!(faults.is_empty(), "{faults:#?}");
    // To doubt or refuse everything would be no way to pass.
    assert!(4 * read_right > 3 * count, "{read_right} of {count}");
}
