//! Random edits of a layout, saved as another program would. Those that break a rule must be rejected,
//! and those that keep all must be accepted.

use std::f64::consts::PI;

use dxf::entities::EntityType;
use fastrand::Rng;
use preform_nest::{
    DxfVersion, ErrorKind, Layout, Placement, Point, Table, Verification, VerifyOptions, ViolationKind,
};

use crate::outputs::written;
use crate::support::*;

/// Parts stand this far apart, so that each has 20 mm of room on every side.
const PITCH: f64 = 384.;

#[derive(Clone)]
struct Curve {
    layer: String,
    /// x, y and bulge.
    corners: Vec<[f64; 3]>,
    is_closed: bool,
    is_exploded: bool,
    /// z is this times y.
    slope: f64,
    extra: &'static str,
}

/// Nine square parts, each an outline and two holes, that a quarter turn or a mirror leaves with the same
/// extents and centroid.
#[derive(Clone)]
struct File {
    parts: Vec<Vec<Curve>>,
    texts: Vec<String>,
    decimals: usize,
    more: String,
}

impl File {
    fn new() -> Self {
        let part = polyline(&[(0., 0.), (300., 0.), (300., 300.), (0., 300.)])
            + &circle(60., 100., 20.)
            + &circle(240., 200., 20.);
        let drawing = read(dxf(&part)).unwrap();
        let place = |i: u8| {
            Placement::new(
                Point::new(f64::from(i % 3) * PITCH - PITCH - 150., f64::from(i / 3) * PITCH - PITCH - 150.),
                false,
            )
        };
        let layout = Layout::check(&drawing.parts()[0], &Table::default(), (0..9).map(place).collect()).unwrap();
        let (mut curves, mut texts) = (Vec::new(), Vec::new());
        for entity in dxf::Drawing::load(&mut written(&layout, DxfVersion::R2000, false).as_slice()).unwrap().entities()
        {
            match &entity.specific {
                EntityType::LwPolyline(polyline) => curves.push(Curve {
                    layer: entity.common.layer.clone(),
                    corners: polyline.vertices.iter().map(|vertex| [vertex.x, vertex.y, vertex.bulge]).collect(),
                    is_closed: true,
                    is_exploded: false,
                    slope: 0.,
                    extra: "",
                }),
                EntityType::Text(text) if text.value.starts_with("PREFORM") => texts.push(text.value.clone()),
                _ => {}
            }
        }
        Self { parts: curves.chunks(3).map(<[Curve]>::to_vec).collect(), texts, decimals: 9, more: String::new() }
    }

    fn verify(&self, rng: &mut Rng) -> Result<Verification, preform_nest::Error> {
        let mut entities: Vec<String> =
            self.parts.iter().flatten().flat_map(|curve| curve.entities(self.decimals)).collect();
        entities.extend(
            self.texts.iter().map(|text| format!(" 0 TEXT 8 SETTINGS 10 -1320 20 -1320 1 {} ", text.replace(' ', "~"))),
        );
        if rng.bool() {
            rng.shuffle(&mut entities);
        }
        let text = dxf(&format!("0 CIRCLE 8 TABLE 10 0 20 0 40 1320 {} {}", entities.concat(), self.more));
        Verification::of_bytes(text.as_bytes(), &VerifyOptions::default())
    }

    /// One part or all of them.
    fn some(&mut self, rng: &mut Rng) -> &mut [Vec<Curve>] {
        let one = rng.usize(..self.parts.len());
        if rng.bool() { &mut self.parts[one..=one] } else { &mut self.parts }
    }

    fn curve(&mut self, rng: &mut Rng) -> &mut Curve {
        let part = rng.usize(..self.parts.len());
        &mut self.parts[part][rng.usize(..3)]
    }
}

impl Curve {
    fn entities(&self, decimals: usize) -> Vec<String> {
        let Self { layer, extra, slope, .. } = self;
        let at = |code: u8, x: f64, y: f64| format!(" {code} {x:.decimals$} {} {y:.decimals$} ", code + 10);
        if !self.is_exploded && *slope == 0. {
            let corners: String =
                self.corners.iter().map(|&[x, y, bulge]| format!("{} 42 {bulge}", at(10, x, y))).collect();
            return vec![format!(" 0 LWPOLYLINE 8 {layer} {extra} 70 {} {corners} ", u8::from(self.is_closed))];
        }
        let sides = self
            .corners
            .iter()
            .zip(self.corners.iter().cycle().skip(1))
            .take(self.corners.len() - usize::from(!self.is_closed));
        let entity = |(&[a, b, bulge], &[c, d, _]): (&[f64; 3], &[f64; 3])| {
            if bulge == 0. {
                return format!(
                    " 0 LINE 8 {layer} {extra} {} 30 {} {} 31 {} ",
                    at(10, a, b),
                    slope * b,
                    at(11, c, d),
                    slope * d
                );
            }
            let aside = (1. - bulge * bulge) / (4. * bulge);
            let (x, y) = ((a + c) / 2. - (d - b) * aside, (b + d) / 2. + (c - a) * aside);
            let [from, to] = [(b - y).atan2(a - x), (d - y).atan2(c - x)].map(f64::to_degrees);
            let (from, to) = if bulge > 0. { (from, to) } else { (to, from) };
            format!(
                " 0 ARC 8 {layer} {extra} {} 30 {} 40 {:.decimals$} 50 {from} 51 {to} ",
                at(10, x, y),
                slope * y,
                (a - x).hypot(b - y)
            )
        };
        sides.map(entity).collect()
    }

    fn centre(&self) -> [f64; 2] {
        [0, 1].map(|axis| {
            let values = || self.corners.iter().map(|corner| corner[axis]);
            (values().fold(f64::MAX, f64::min) + values().fold(f64::MIN, f64::max)) / 2.
        })
    }

    fn map(&mut self, [cx, cy]: [f64; 2], [a, b, c, d]: [f64; 4], [dx, dy]: [f64; 2]) {
        for [x, y, bulge] in &mut self.corners {
            (*x, *y) = (cx + a * (*x - cx) + b * (*y - cy) + dx, cy + c * (*x - cx) + d * (*y - cy) + dy);
            *bulge *= (a * d - b * c).signum();
        }
    }
}

const SAME: [f64; 4] = [1., 0., 0., 1.];

fn transform(parts: &mut [Vec<Curve>], matrix: [f64; 4], shift: [f64; 2]) {
    for part in parts {
        let centre = part[0].centre();
        part.iter_mut().for_each(|curve| curve.map(centre, matrix, shift));
    }
}

fn turn(angle: f64) -> [f64; 4] {
    [angle.cos(), -angle.sin(), angle.sin(), angle.cos()]
}

/// From `least` to a hundred times that, with either sign.
fn amount(rng: &mut Rng, least: f64) -> f64 {
    least * 100_f64.powf(rng.f64()) * if rng.bool() { 1. } else { -1. }
}

type Edit = fn(&mut File, &mut Rng);

const HARMLESS: [Edit; 11] = [
    |file, _| file.texts = vec![file.texts.join(" ")],
    |file, rng| transform(file.some(rng), SAME, [0; 2].map(|_| 6. * rng.f64() - 3.)),
    |file, rng| transform(file.some(rng), turn(PI), [0.; 2]),
    |file, rng| file.some(rng).iter_mut().flatten().for_each(|curve| curve.is_exploded = true),
    |file, _| file.decimals = 3,
    |file, rng| drop(file.parts.remove(rng.usize(..file.parts.len()))),
    |file, rng| file.curve(rng).corners.rotate_left(1),
    |file, rng| file.curve(rng).extra = ["60 1", "6 DASHED", "62 3"][rng.usize(..3)],
    |file, rng| {
        let curve = file.curve(rng);
        curve.corners.reverse();
        curve.corners.iter_mut().for_each(|corner| corner[2] *= -1.);
    },
    |file, rng| {
        let corners = &mut file.some(rng)[0][0].corners;
        corners.insert(1, [0, 1, 2].map(|axis| (corners[0][axis] + corners[1][axis]) / 2.));
    },
    |file, _| file.more += " 0 LINE 8 NOTES 10 0 20 0 11 900 21 0 0 TEXT 8 NOTES 10 0 20 0 1 checked ",
];

const BREAKING: [(&str, Edit); 20] = [
    ("edited copy on another layer", |file, rng| {
        let mut twin = file.some(rng)[0][0].clone();
        (twin.layer, twin.corners[0][0]) = ("0".into(), twin.corners[0][0] + 9.);
        file.parts.push(vec![twin]);
    }),
    ("quarter turn", |file, rng| transform(file.some(rng), turn(PI / 2.), [0.; 2])),
    ("slight turn", |file, rng| transform(file.some(rng), turn(amount(rng, 2e-4)), [0.; 2])),
    ("mirror", |file, rng| transform(file.some(rng), [-1., 0., 0., 1.], [0.; 2])),
    ("scale", |file, rng| transform(file.some(rng), [1. + amount(rng, 2e-4), 0., 0., 1.], [0.; 2])),
    ("over the margin", |file, rng| transform(file.some(rng), SAME, [1700., 0.])),
    ("hole sizes", |file, rng| {
        let scale = 1. + amount(rng, 2e-3);
        file.some(rng)
            .iter_mut()
            .flat_map(|part| &mut part[1..])
            .for_each(|hole| hole.map(hole.centre(), [scale, 0., 0., scale], [0.; 2]));
    }),
    ("hole moved", |file, rng| {
        let shift = amount(rng, 0.03);
        file.some(rng).iter_mut().for_each(|part| part[1].map([0.; 2], SAME, [shift, 0.]));
    }),
    ("corner moved", |file, rng| {
        let shift = amount(rng, 0.04);
        for corner in file.some(rng).iter_mut().map(|part| &mut part[0].corners[2]) {
            (corner[0], corner[1]) = (corner[0] + shift, corner[1] + 0.4 * shift);
        }
    }),
    ("side bent", |file, rng| {
        let bulge = amount(rng, 2e-3);
        file.some(rng).iter_mut().for_each(|part| part[0].corners[0][2] = bulge);
    }),
    ("hole deleted", |file, rng| file.some(rng).iter_mut().for_each(|part| part.truncate(2))),
    ("curve doubled", |file, rng| {
        let twin = file.curve(rng).clone();
        file.parts.push(vec![twin]);
    }),
    ("part copied too near", |file, rng| {
        let mut twin = [file.some(rng)[0].clone()];
        transform(&mut twin, SAME, [[0., 0.], [343.99, 0.], [0., 100.]][rng.usize(..3)]);
        file.parts.extend(twin);
    }),
    ("wound twice", |file, rng| file.curve(rng).corners.extend_from_within(..)),
    ("opened", |file, rng| file.curve(rng).is_closed = false),
    ("wrong layer", |file, rng| {
        file.some(rng)[0]
            .iter_mut()
            .for_each(|curve| curve.layer = ["TABLE", "0", "NUMBER"][curve.corners.len() % 3].into())
    }),
    ("tilted", |file, rng| file.some(rng).iter_mut().flatten().for_each(|curve| curve.slope = 1e-3)),
    ("paper space", |file, rng| file.some(rng)[0].iter_mut().for_each(|curve| curve.extra = "67 1")),
    ("stray", |file, rng| {
        let kind = ["LINE 10 0 20 0 11 9 21 0", "SOLID 10 0 20 0 11 9 21 0 12 0 22 9", "REGION"][rng.usize(..3)];
        file.more += &format!(" 0 {kind} 8 {} ", ["OUTLINE", "HOLE"][rng.usize(..2)]);
    }),
    ("record lost", |file, _| file.texts = vec![file.texts[0].split("PREFORM-SHAPE").next().unwrap().into()]),
];

#[test]
fn an_edit_is_accepted_exactly_if_it_keeps_the_rules() {
    let fresh = File::new();
    for seed in 0..1500 {
        let (mut file, mut rng) = (fresh.clone(), Rng::with_seed(seed));
        for _ in 0..rng.u8(..6) {
            HARMLESS[rng.usize(..HARMLESS.len())](&mut file, &mut rng);
        }
        let result = file.verify(&mut rng).unwrap();
        assert!(result.is_legal() && result.count == file.parts.len(), "seed {seed}: {result:#?}");

        let (name, edit) = BREAKING[seed as usize % BREAKING.len()];
        edit(&mut file, &mut rng);
        assert!(!file.verify(&mut rng).unwrap().is_legal(), "seed {seed}: {name} was accepted");
    }
}

#[test]
fn a_fault_names_what_was_done_to_all_parts() {
    let cases: [(Edit, ViolationKind, &str); 5] = [
        (|file, _| transform(&mut file.parts, turn(PI / 2.), [0.; 2]), ViolationKind::Orientation, "turned by 90°"),
        (|file, _| transform(&mut file.parts, [1., 0., 0., -1.], [0.; 2]), ViolationKind::Orientation, "mirrored"),
        (|file, _| file.parts[0][0].layer = "TABLE".into(), ViolationKind::Contour, "not the table's edge"),
        (|file, _| file.parts.iter_mut().flatten().for_each(|curve| curve.slope = 0.5), ViolationKind::Plane, "tilted"),
        (|file, _| file.texts.push(file.texts[0].replace("=44", "=4")), ViolationKind::Record, "merged"),
    ];
    for (edit, kind, words) in cases {
        let (mut file, mut rng) = (File::new(), Rng::with_seed(0));
        edit(&mut file, &mut rng);
        let violations = file.verify(&mut rng).unwrap().violations;
        assert!(violations.iter().any(|fault| fault.kind == kind && fault.message.contains(words)), "{violations:?}");
    }
}

#[test]
fn a_deleted_part_is_warned_of_and_a_later_format_refused() {
    let (mut file, mut rng) = (File::new(), Rng::with_seed(0));
    file.parts.pop();
    assert!(file.verify(&mut rng).unwrap().warnings[0].contains("is 8, but was 9"));
    file.texts[0] = file.texts[0].replace("LAYOUT 3", "LAYOUT 4");
    assert_refused(file.verify(&mut rng), ErrorKind::UnsupportedFormat, "format 4");
}
