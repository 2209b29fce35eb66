//! How laid carbon tape looks. It gleams where the light falls across its fibres, so its shade tells its direction.

use std::fmt::Write;

use svg::Node;
use svg::node::element::{Definitions, Group, LinearGradient, Path, Pattern, Stop};

use super::draw::{lines, rectangle, short};
use crate::Ply;
use crate::geometry::Point;
use crate::tape::grid::Grid;

/// Tape along the light, and across it. The dark end leaves room for the fibres to show.
const DARKEST: [f64; 3] = [28.0, 31.0, 36.0];
const BRIGHTEST: [f64; 3] = [150.0, 158.0, 168.0];

/// The streaks that stand for the fibres of one track.
const STREAKS: usize = 14;

/// Contrasts are compared in this many steps, so that rounding never decides between two equally good lights.
const CONTRAST_STEPS: f64 = 1e6;

/// Where the light comes from, in degrees. A person would turn the part until its pattern shows best, and so does this.
#[derive(Clone, Copy)]
pub(super) struct Light(f64);

impl Light {
    /// The one that gives the two closest of these directions the most different shades.
    pub fn for_directions(angles_deg: &[f64]) -> Self {
        let least_contrast = |light: &Self| {
            let mut gleams: Vec<f64> = angles_deg.iter().map(|&angle| light.gleam(angle)).collect();
            gleams.sort_by(f64::total_cmp);
            gleams.array_windows().map(|[darker, lighter]| lighter - darker).fold(1.0, f64::min)
        };
        // Of equally good lights, `max_by_key` takes the last. The last one tried lies along the first direction,
        // so that this direction looks dark, like carbon, if nothing is lost by it.
        let first = angles_deg.first().copied().unwrap_or(0.0);
        let turns = (0..90).rev().flat_map(|degrees| [f64::from(degrees), -f64::from(degrees)]);
        let lights = turns.map(|turn| Self(first + turn));
        lights.max_by_key(|light| (least_contrast(light) * CONTRAST_STEPS).round() as i64).unwrap_or(Self(first))
    }

    /// From 0 for tape along the light to 1 for tape across it.
    fn gleam(self, angle_deg: f64) -> f64 {
        (angle_deg - self.0).to_radians().sin().powi(2)
    }

    pub fn shade(self, angle_deg: f64) -> String {
        let channel =
            |index: usize| (DARKEST[index] + self.gleam(angle_deg) * (BRIGHTEST[index] - DARKEST[index])) as u8;
        format!("#{:02x}{:02x}{:02x}", channel(0), channel(1), channel(2))
    }
}

/// The fill `fibres`, which lies over a shade: a track's rounded back and its streaks, in a ply's own coordinates.
pub(super) fn fibres(grid: &Grid) -> Definitions {
    let mut back = LinearGradient::new().set("id", "back").set("x2", 0).set("y2", 1);
    for (offset, colour, opacity) in [
        (0.0, "#000", 0.3),
        (0.2, "#000", 0.0),
        (0.21, "#fff", 0.0),
        (0.45, "#fff", 0.09),
        (0.75, "#fff", 0.0),
        (0.76, "#000", 0.0),
        (1.0, "#000", 0.34),
    ] {
        back.append(Stop::new().set("offset", offset).set("stop-color", colour).set("stop-opacity", opacity));
    }
    let width = grid.track_width;
    let mut track = Pattern::new()
        .set("id", "fibres")
        .set("patternUnits", "userSpaceOnUse")
        .set("y", -grid.reach())
        .set("width", width)
        .set("height", width)
        .add(rectangle(Point::new(-width, 0.0), Point::new(3.0 * width, width)).set("fill", "url(#back)"));
    let mut random = fastrand::Rng::with_seed(0);
    for streak in 0..STREAKS {
        let y = width * (streak as f64 + 0.2 + 0.6 * random.f64()) / STREAKS as f64;
        let colour = if streak % 2 == 0 { "#fff" } else { "#000" };
        let line = lines(&[&[Point::new(-width, y), Point::new(2.0 * width, y)]], colour, width / 45.0);
        track.append(line.set("stroke-opacity", short(0.08 + 0.14 * random.f64())));
    }
    Definitions::new().add(back).add(track)
}

/// A ply's courses, for a group that `View::transform` places. `line_width` is in the table's millimetres.
pub(super) fn laid_ply(ply: &Ply, light: Light, line_width: f64) -> Group {
    let mut data = String::new();
    for bounds in ply.runs.iter().map(|run| run.bounds(&ply.grid)) {
        let [left, right, top, bottom] = [bounds.min.x, bounds.max.x, -bounds.max.y, -bounds.min.y].map(short);
        let _ = write!(data, "M{left} {top}H{right}V{bottom}H{left}Z");
    }
    let courses = |fill: &str| {
        Path::new()
            .set("d", data.as_str())
            .set("fill", fill)
            .set("transform", format!("rotate({})", -ply.angle_deg() + 0.0))
    };
    let cut_edges = courses("url(#fibres)").set("stroke", "#000").set("stroke-opacity", 0.35);
    Group::new().add(courses(&light.shade(ply.angle_deg()))).add(cut_edges.set("stroke-width", short(line_width)))
}
