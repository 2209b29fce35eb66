//! Finds the straight lines that may belong to a fibre mark: arrows, lines on a layer or in a block that is named for
//! such marks, and lines beside a caption.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::captions::Caption;
use super::ray::{CAPTION_REACH_HEIGHTS, CAPTION_REACH_SHARE, Ray, TOUCH_MM, attach};
use super::shafts::{self, Shaft};
use super::surroundings::{Surroundings, text_height};
use super::words::is_for_fibre_marks;
use crate::geometry::{Contour, Edge};
use crate::import::curves::{Curves, Stroke};
use crate::import::layer_names::{Purpose, purpose};
use crate::import::meaning::arrows::Arrows;

/// A shorter line gives no direction to rely on.
const SHORTEST_RAY_MM: f64 = 5.0;

/// A drawing has a few marks for each part. Far more rays are a texture, such as the grain of wood.
const MOST_RAYS: usize = 20_000;

/// Stands for the length of a ray that is not yet found.
const USUAL_ARM_MM: f64 = 50.0;

/// A closed figure on a layer for marks is a broad arrow if it has less than this share of the area of a square on its
/// longest edge. Otherwise it is a box around the mark.
const BROAD_ARROW_SHARE: f64 = 0.3;

/// A rosette has a few captions. Far more are the numbers of dimensions.
const MOST_CAPTIONS: usize = 2000;

/// Each of `sets` has the arrows and the open ends of some of the drawing's strokes.
pub(super) fn gather(sets: &[&Arrows<'_>], captions: &[Caption], surroundings: &Surroundings<'_>) -> Vec<Ray> {
    let captions = &captions[..captions.len().min(MOST_CAPTIONS)];
    let mut gatherer = Gatherer::new(surroundings);
    for arrows in sets {
        gatherer.add_arrows(arrows);
    }
    for arrows in sets {
        gatherer.add_strokes(arrows);
    }
    gatherer.add_captioned_lines(captions);
    let mut rays = gatherer.rays;
    for ray in rays.iter_mut().filter(|ray| !ray.is_named) {
        let points_at_a_line = ray.tips().any(|tip| ray.meets_a_line_at(tip, TOUCH_MM, surroundings));
        ray.points_at_a_line = points_at_a_line;
    }
    attach(captions, &mut rays);
    rays
}

/// What the name of a layer or a block says.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    Other,
    /// Such as FIBRE, which may hold contours too.
    Fibre,
    /// Such as ROSETTE.
    Marks,
}

struct Gatherer<'s, 'c> {
    surroundings: &'s Surroundings<'c>,
    rays: Vec<Ray>,
    /// The strokes that are in a ray already.
    used: BTreeSet<usize>,
    /// A drawing has far more strokes than names, so each name is read once.
    naming_by_layer: Vec<Option<Naming>>,
    is_named_by_block: HashMap<&'c str, bool>,
}

impl<'s, 'c> Gatherer<'s, 'c> {
    fn new(surroundings: &'s Surroundings<'c>) -> Self {
        let naming_by_layer = vec![None; surroundings.curves.layers.len()];
        Self {
            surroundings,
            rays: Vec::new(),
            used: BTreeSet::new(),
            naming_by_layer,
            is_named_by_block: HashMap::new(),
        }
    }

    fn curves(&self) -> &'c Curves {
        self.surroundings.curves
    }

    fn naming(&mut self, stroke: &Stroke) -> Naming {
        let curves = self.curves();
        let name = &curves.layers[stroke.layer].name;
        let by_layer = *self.naming_by_layer[stroke.layer].get_or_insert_with(|| {
            if !is_for_fibre_marks(name) || self.surroundings.layer_of_part() == Some(stroke.layer) {
                Naming::Other
            } else if purpose(name) == Purpose::Geometry {
                Naming::Fibre
            } else {
                Naming::Marks
            }
        });
        let block = stroke.insert.map(|insert| curves.inserts[insert].as_str());
        let mut is_named =
            |block: &'c str| *self.is_named_by_block.entry(block).or_insert_with(|| is_for_fibre_marks(block));
        if by_layer == Naming::Other && block.is_some_and(&mut is_named) { Naming::Fibre } else { by_layer }
    }

    fn add(&mut self, Shaft { line, heads }: Shaft, strokes: Vec<usize>) {
        let first = &self.curves().strokes[strokes[0]];
        if line.length() < SHORTEST_RAY_MM || self.rays.len() >= MOST_RAYS {
            return;
        }
        if heads == 0 && first.omission.is_none() && self.surroundings.is_on_contour(line) {
            return;
        }
        let is_named = self.naming(first) != Naming::Other;
        self.used.extend(&strokes);
        self.rays.push(Ray {
            line,
            heads,
            strokes,
            layer: first.layer,
            is_named,
            points_at_a_line: false,
            caption: None,
        });
    }

    /// One for each straight shaft, whether it has one head or two.
    fn add_arrows(&mut self, arrows: &Arrows<'_>) {
        let mut by_shaft: BTreeMap<usize, (Shaft, Vec<usize>)> = BTreeMap::new();
        for arrow in
            arrows.all.iter().filter(|arrow| !arrow.head.is_dot && arrows.ends.strokes[arrow.shaft].is_straight())
        {
            let line = Edge::line(arrow.tail, arrow.head.tip);
            let (shaft, strokes) =
                by_shaft.entry(arrow.shaft).or_insert_with(|| (Shaft { line, heads: 1 }, vec![arrow.shaft]));
            strokes.extend(&arrow.head.strokes);
            if shaft.line.chord().dot(line.chord()) < 0.0 {
                shaft.heads = 2;
                shaft.line.start = arrow.head.tip;
            }
        }
        for (shaft, strokes) in by_shaft.into_values() {
            self.add(shaft, strokes);
        }
    }

    /// Arrows in one stroke, and whatever is named for a mark.
    fn add_strokes(&mut self, arrows: &Arrows<'_>) {
        for (number, stroke) in
            self.curves().strokes.iter().enumerate().filter(|(_, stroke)| (arrows.ends.is_member)(stroke))
        {
            let naming = self.naming(stroke);
            let may_be_arrow = stroke.segments.len() > 2 || stroke.has_marker.contains(&true);
            if (naming == Naming::Other && !may_be_arrow) || self.used.contains(&number) {
                continue;
            }
            let ends_freely =
                || !stroke.is_closed() && stroke.ends().iter().any(|&end| arrows.ends.is_free(end, number));
            let is_mark = naming == Naming::Marks || (naming == Naming::Fibre && ends_freely());
            match shafts::of(stroke) {
                Some(shaft) if is_mark || (shaft.heads > 0 && !self.surroundings.is_on_contour(shaft.line)) => {
                    self.add(shaft, vec![number])
                }
                None if is_mark && !is_box(stroke) => {
                    for line in stroke.edges().filter(Edge::is_line) {
                        self.add(Shaft { line, heads: 0 }, vec![number]);
                    }
                }
                _ => {}
            }
        }
    }

    /// The other lines near a caption, whose heads are missing or of an unknown style. Where no caption stands for 0°,
    /// the numbers in the drawing are only dimensions.
    fn add_captioned_lines(&mut self, captions: &[Caption]) {
        if !captions.iter().any(|caption| caption.is_zero() || caption.names_the_direction()) {
            return;
        }
        let reach = |caption: &Caption| {
            CAPTION_REACH_HEIGHTS * text_height(caption.height) + CAPTION_REACH_SHARE * USUAL_ARM_MM
        };
        let near = captions.iter().flat_map(|caption| self.surroundings.strokes_near(caption.at, reach(caption)));
        let numbers: BTreeSet<usize> = near.filter(|number| !self.used.contains(number)).collect();
        for number in numbers {
            let stroke = &self.curves().strokes[number];
            match (shafts::of(stroke), &stroke.segments[..]) {
                (Some(shaft), _) => self.add(shaft, vec![number]),
                // Two arms in one stroke.
                (None, [first, second]) if !stroke.is_closed() => {
                    for line in [first.edge.reversed(), second.edge].into_iter().filter(Edge::is_line) {
                        self.add(Shaft { line, heads: 0 }, vec![number]);
                    }
                }
                _ => {}
            }
        }
    }
}

fn is_box(stroke: &Stroke) -> bool {
    let longest = stroke.edges().map(|edge| edge.length()).fold(0.0, f64::max);
    stroke.is_closed()
        && Contour::new(stroke.edges().collect()).signed_area().abs() > BROAD_ARROW_SHARE * longest * longest
}
