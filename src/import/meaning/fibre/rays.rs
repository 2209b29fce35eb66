//! The straight lines that may belong to a fibre mark: arrows, lines on a layer or in a block that is named for such
//! marks, and lines that end at an angle's caption.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::captions::Caption;
use super::surroundings::text_height;
use crate::geometry::{BoundsIndex, Edge, Point};
use crate::import::curves::{Curves, Stroke};
use crate::import::layer_names::{Purpose, is_for_fibre_marks, purpose};
use crate::import::meaning::arrows::Arrows;

/// A shorter line gives no direction to rely on.
const SHORTEST_RAY_MM: f64 = 5.0;

/// A drawing has a few marks for each part. Far more rays are a texture, such as the grain of wood.
const MOST_RAYS: usize = 20_000;

/// A caption stands within this many of its heights of its ray, and this share of the ray's length.
const CAPTION_REACH_HEIGHTS: f64 = 3.0;
const CAPTION_REACH_SHARE: f64 = 0.25;

/// The arms of a rosette are too close to tell apart within this share of their length from its centre.
const HUB_SHARE: f64 = 0.25;

/// How many ends, or rays, near one caption are looked at.
const MOST_NEAR_A_CAPTION: usize = 64;

pub(super) struct Ray {
    /// From its tail to its tip. Without a head, it leads towards its caption if it has one.
    pub line: Edge,
    pub heads: usize,
    /// Those of its line and of its heads.
    pub strokes: Vec<usize>,
    pub layer: usize,
    /// Whether its layer or its block is named for fibre marks.
    pub is_named: bool,
    pub caption: Option<Caption>,
}

impl Ray {
    pub fn direction(&self) -> Point {
        self.line.chord().unit()
    }

    fn without_head(line: Edge, number: usize, stroke: &Stroke, is_named: bool) -> Self {
        Self { line, heads: 0, strokes: vec![number], layer: stroke.layer, is_named, caption: None }
    }

    /// `None` if the caption is too far away to be its own.
    fn distance_to(&self, caption: &Caption) -> Option<f64> {
        let outer_stretch = Edge::line(self.line.point_at(HUB_SHARE), self.line.end);
        let distance = if self.heads == 1 { outer_stretch } else { self.line }.distance_to(caption.at);
        let reach = CAPTION_REACH_HEIGHTS * text_height(caption.height) + CAPTION_REACH_SHARE * self.line.length();
        (distance <= reach).then_some(distance)
    }
}

/// Each of `sets` has the arrows and the open ends of some of the drawing's strokes.
pub(super) fn gather(sets: &[&Arrows<'_>], captions: &[Caption], curves: &Curves) -> Vec<Ray> {
    let mut names = Names { curves, by_name: HashMap::new(), by_layer: vec![None; curves.layers.len()] };
    let mut rays = Vec::new();
    for arrows in sets {
        let mut own = of_arrows(arrows, &mut names);
        let mut used: BTreeSet<usize> = own.iter().flat_map(|ray| ray.strokes.iter().copied()).collect();
        own.extend(of_named_lines(arrows, &used, &mut names));
        if captions.iter().any(Caption::is_zero) {
            used.extend(own.iter().flat_map(|ray| &ray.strokes));
            own.extend(of_captioned_lines(arrows, &used, captions));
        }
        rays.extend(own.into_iter().filter(|ray| ray.line.length() >= SHORTEST_RAY_MM));
    }
    rays.truncate(MOST_RAYS);
    attach(captions, &mut rays);
    rays
}

/// Remembers what each name says, since a drawing has far more strokes than names.
struct Names<'c> {
    curves: &'c Curves,
    by_name: HashMap<&'c str, bool>,
    by_layer: Vec<Option<bool>>,
}

impl Names<'_> {
    fn are_for_marks(&mut self, stroke: &Stroke) -> bool {
        let curves = self.curves;
        let by_layer =
            *self.by_layer[stroke.layer].get_or_insert_with(|| is_for_fibre_marks(&curves.layers[stroke.layer].name));
        let block = stroke.insert.map(|insert| curves.inserts[insert].as_str());
        by_layer || block.is_some_and(|name| *self.by_name.entry(name).or_insert_with(|| is_for_fibre_marks(name)))
    }
}

/// One for each straight shaft, whether it has one head or two.
fn of_arrows(arrows: &Arrows<'_>, names: &mut Names<'_>) -> Vec<Ray> {
    let mut by_shaft: BTreeMap<usize, Ray> = BTreeMap::new();
    for arrow in &arrows.all {
        let shaft = &arrows.ends.strokes[arrow.shaft];
        if !shaft.is_straight() {
            continue;
        }
        let line = Edge::line(arrow.tail, arrow.head.tip);
        let first = || Ray { heads: 1, ..Ray::without_head(line, arrow.shaft, shaft, names.are_for_marks(shaft)) };
        let ray = by_shaft.entry(arrow.shaft).or_insert_with(first);
        ray.strokes.extend(&arrow.head.strokes);
        if ray.line.chord().dot(line.chord()) < 0.0 {
            ray.heads = 2;
            ray.line.start = arrow.head.tip;
        }
    }
    by_shaft.into_values().collect()
}

/// A layer such as FIBRE may hold the part too, so only one that is certainly annotation gives all its lines.
fn of_named_lines(arrows: &Arrows<'_>, used: &BTreeSet<usize>, names: &mut Names<'_>) -> Vec<Ray> {
    let ends = &arrows.ends;
    let mut rays = Vec::new();
    for (number, stroke) in ends.strokes.iter().enumerate() {
        if rays.len() > MOST_RAYS {
            break;
        }
        if !(ends.is_member)(stroke) || !names.are_for_marks(stroke) || used.contains(&number) {
            continue;
        }
        let is_annotation =
            || stroke.omission.is_some() && purpose(&names.curves.layers[stroke.layer].name) != Purpose::Geometry;
        let ends_freely = !stroke.is_closed() && stroke.ends().iter().any(|&end| ends.is_free(end, number));
        if !ends_freely && !is_annotation() {
            continue;
        }
        let [start, end] = stroke.ends();
        let lines = if stroke.is_straight() {
            vec![Edge::line(start, end)]
        } else {
            stroke.edges().filter(Edge::is_line).collect()
        };
        rays.extend(lines.into_iter().map(|line| Ray::without_head(line, number, stroke, true)));
    }
    rays
}

/// The arms of a rosette without arrowheads.
fn of_captioned_lines(arrows: &Arrows<'_>, used: &BTreeSet<usize>, captions: &[Caption]) -> Vec<Ray> {
    let ends = &arrows.ends;
    let mut by_end = BTreeMap::new();
    for caption in captions.iter().filter(|caption| caption.angle_deg.is_some()) {
        let reach = (CAPTION_REACH_HEIGHTS + 1.0) * text_height(caption.height);
        for end in ends.within(reach, caption.at).take(MOST_NEAR_A_CAPTION).filter(|end| !used.contains(&end.stroke)) {
            let stroke = &ends.strokes[end.stroke];
            let line = end.edge(ends.strokes).reversed();
            if line.is_line() && ends.is_free(line.end, end.stroke) {
                // Both ends of a single line are one ray.
                let key = (end.stroke, end.is_start && stroke.segments.len() > 1);
                by_end.insert(key, Ray::without_head(line, end.stroke, stroke, false));
            }
        }
    }
    by_end.into_values().collect()
}

/// Each caption goes to its nearest ray. A ray keeps the one that says most, and of those the nearest.
fn attach(captions: &[Caption], rays: &mut [Ray]) {
    if captions.is_empty() {
        return;
    }
    let index =
        BoundsIndex::new(rays.iter().map(|ray| ray.line.bounds().grown(CAPTION_REACH_SHARE * ray.line.length())));
    let mut pairs: Vec<(f64, usize, Caption)> = Vec::new();
    for caption in captions {
        let near =
            index.near(caption.at, CAPTION_REACH_HEIGHTS * text_height(caption.height)).take(MOST_NEAR_A_CAPTION);
        let in_reach = near.filter_map(|ray| Some((rays[ray].distance_to(caption)?, ray, *caption)));
        // The barbs of a head that was not recognised may be nearer than its shaft.
        let weighted = |&(distance, ray, _): &(f64, usize, Caption)| distance / rays[ray].line.length();
        pairs.extend(in_reach.min_by(|a, b| weighted(a).total_cmp(&weighted(b))));
    }
    pairs.sort_by(|a, b| b.2.angle_deg.is_some().cmp(&a.2.angle_deg.is_some()).then(a.0.total_cmp(&b.0)));
    for (_, number, caption) in pairs {
        let ray = &mut rays[number];
        if ray.caption.is_some() {
            continue;
        }
        ray.caption = Some(caption);
        if ray.heads != 1 && ray.line.start.distance(caption.at) < ray.line.end.distance(caption.at) {
            ray.line = ray.line.reversed();
        }
    }
}
