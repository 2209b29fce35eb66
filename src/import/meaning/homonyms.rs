//! Layers whose name has two meanings. CENTER holds centre lines, or the plate between TOP and BOTTOM. HATCH holds
//! hatching, or the opening for a hatch. Such a name says nothing, so what lies on the layer decides.

use super::layers::{Class, StrokesByClass};
use super::verdict::{Evidence, Testimony, Verdict};
use crate::import::curves::Curves;
use crate::import::join::{Figures, Ring, RingIndex};
use crate::import::layer_names::may_name_a_part;
use crate::import::notes::Omission;
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Error, Notice, NoticeKind};

/// A figure on which this many lines of its layer begin is hatched. A centre line ends on a figure twice at most.
const FEWEST_HATCH_LINES: usize = 5;

/// A hatch line ends on its boundary to within this.
const ON_BOUNDARY_MM: f64 = 0.1;

/// A layer with more closed figures than this is a pattern of them. Only the largest are looked at.
const MOST_FIGURES: usize = 32;

/// Each such layer is compared with the whole drawing, and no real one has more of them.
const MOST_LAYERS: usize = 16;

/// The classes that are read after all.
pub(super) fn classes_of_contours(
    curves: &mut Curves,
    classes: &StrokesByClass,
    plain: &Figures,
) -> Result<Vec<Class>, Error> {
    let as_homonym = |&class: &Class| {
        let layer = class.layer.filter(|_| class.reason == Omission::AnnotationLayer)?;
        may_name_a_part(&curves.layers[layer].name).then_some((class, layer))
    };
    let homonyms: Vec<(Class, usize)> = classes.keys().filter_map(as_homonym).take(MOST_LAYERS).collect();
    if homonyms.is_empty() {
        return Ok(Vec::new());
    }
    let gap = plain.gap;
    let plain = PlainRings::new(&plain.rings);
    let mut read = Vec::new();
    for (class, layer) in homonyms {
        let mut own = Figures::of_all(classes[&class].iter().map(|&number| &curves.strokes[number]), gap)?;
        own.drop_specks();
        own.rings.sort_by(|a, b| b.area.total_cmp(&a.area));
        let is_filled = |figure: &Ring| {
            own.rings.iter().any(|ring| ring.is_hatch() && ring.bounds.matches(figure.bounds, ON_BOUNDARY_MM))
        };
        let mut largest = own.rings.iter().take(MOST_FIGURES).filter(|ring| !is_filled(ring));
        let Some(figure) = largest.find(|ring| plain.have_room_for(ring) && !is_hatched(ring, layer, curves)) else {
            continue;
        };
        let has_holes = own.rings.iter().any(|ring| figure.surrounds(ring));
        let is_whole_part = has_holes && plain.count_around(figure) == 0;
        let has_lines = !own.loose.is_empty();
        let verdict = match (is_whole_part, has_lines) {
            (true, false) => Verdict::Read,
            (true, true) | (false, false) => Verdict::of(Evidence::Weak, Testimony::Nothing),
            (false, true) => Verdict::of(Evidence::Fair, Testimony::Nothing),
        };
        let notice = notice(verdict, figure, layer, curves);
        curves.notes.add(notice);
        if verdict.is_read() {
            read.push(class);
        }
    }
    Ok(read)
}

/// The rings that are read in any case.
struct PlainRings<'r> {
    rings: &'r [Ring],
    index: RingIndex<'r>,
    largest_area: f64,
}

impl<'r> PlainRings<'r> {
    fn new(rings: &'r [Ring]) -> Self {
        let largest_area = rings.iter().map(|ring| ring.area).fold(0.0, f64::max);
        Self { rings, index: RingIndex::new(rings), largest_area }
    }

    fn count_around(&self, figure: &Ring) -> usize {
        self.index.near(figure.start(), 0.0).filter(|ring| ring.covers(figure, 0.0)).count()
    }

    /// Whether the figure would be a sound part beside them, or a sound hole. One that lies alone or around them all
    /// is a matter for the reprieve.
    fn have_room_for(&self, figure: &Ring) -> bool {
        let near = || self.index.meeting(figure.bounds);
        if self.rings.is_empty() || near().any(|ring| ring.meets(figure)) {
            return false;
        }
        let mut inside = near().filter(|ring| figure.covers(ring, 0.0));
        match self.count_around(figure) {
            0 => inside.all(|ring| ring.area < self.largest_area),
            1 => inside.next().is_none(),
            _ => false,
        }
    }
}

fn is_hatched(figure: &Ring, layer: usize, curves: &Curves) -> bool {
    let lines = curves.strokes.iter().filter(|stroke| stroke.layer == layer && stroke.segments.len() == 1);
    let mut across = lines.map(|line| line.segments[0].edge).filter(|line| {
        figure.tree.passes_near(line.start, ON_BOUNDARY_MM) && !figure.tree.passes_near(line.midpoint(), ON_BOUNDARY_MM)
    });
    across.nth(FEWEST_HATCH_LINES - 1).is_some()
}

fn notice(verdict: Verdict, figure: &Ring, layer: usize, curves: &Curves) -> Notice {
    let name = quoted(&curves.layers[layer].name);
    if !verdict.is_doubt() {
        return Notice::note(NoticeKind::ReadAnyway, format!("layer {name} is read, because it holds a whole part"));
    }
    let at = figure.start();
    let figure = format!("the figure at {} on layer {name}", curves.locator.point(at));
    let (kind, cause) = if verdict.is_read() {
        (NoticeKind::ReadAnyway, format!("{figure} is read as a contour, although that name may mean annotation"))
    } else {
        (NoticeKind::UncertainFigure, format!("left out {figure}, although that name may mean a part or an opening"))
    };
    let remedy = Remedy::new("Choose the layers to read, or leave that one out.")
        .by(&["layer", "ignore-layer"])
        .with_flags(format!("Name the layers to read with --layer, or give --ignore-layer {name}."));
    Notice::doubt(kind, cause, remedy).at(at)
}
