//! The distances that a layout must keep: between parts, to the edge, and to the areas to keep out of.

use super::check::{self, Gap, PlacedOutline, ROUNDING_MM};
use super::keep_out::Area;
use super::preform::TOUCH_MM;
use crate::geometry::Point;
use crate::{Error, ErrorKind, KeepOut, Table};

/// Writing a layout rounds it once more, and `verify` must still accept it then.
const WRITING_MM: f64 = 1e-5;

/// The tightest places of a legal layout.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measures {
    pub tightest_gap: Option<Gap>,
    pub tightest_gap_to_area: Option<Gap>,
    pub outermost_point: Point,
}

pub(super) struct Rules<'a> {
    pub table: &'a Table,
    pub keep_out: &'a KeepOut,
    /// Where arcs stand in for splines, a part's drawn curve may lie this far outside them.
    pub deviation: f64,
    /// So many of the parts, from the first on, come from an earlier layout.
    pub settled: usize,
}

/// One rule's distance.
#[derive(Clone, Copy)]
struct Least {
    /// Wherever a new part is concerned.
    for_new: f64,
    for_settled: f64,
}

impl Least {
    /// For outlines that must not touch, even if the `rule` is zero.
    fn between_outlines(rule: f64, deviations: f64) -> Self {
        Self { for_new: rule.max(TOUCH_MM) + deviations, for_settled: (rule - ROUNDING_MM + WRITING_MM).max(TOUCH_MM) }
    }
}

impl Rules<'_> {
    /// Refuses parts that break a rule.
    pub fn measure(&self, parts: &[PlacedOutline<'_>]) -> Result<Measures, Error> {
        Ok(Measures {
            outermost_point: self.measure_to_edge(parts)?,
            tightest_gap: self.measure_between_parts(parts)?,
            tightest_gap_to_area: self.measure_to_areas(parts)?,
        })
    }

    fn least_for(&self, part: usize, least: Least) -> f64 {
        if part < self.settled { least.for_settled } else { least.for_new }
    }

    fn measure_to_edge(&self, parts: &[PlacedOutline<'_>]) -> Result<Point, Error> {
        let margin = self.table.edge_margin_mm();
        let least = Least { for_new: margin + self.deviation, for_settled: margin - ROUNDING_MM + WRITING_MM };
        let outermost_points: Vec<Point> = parts.iter().map(PlacedOutline::outermost_point).collect();
        for (part, point) in outermost_points.iter().enumerate() {
            let to_edge = self.table.radius() - point.length();
            if to_edge < self.least_for(part, least) {
                return Err(illegal(format!("part {} is {to_edge:.4} mm from the edge", part + 1)));
            }
        }
        let outermost = outermost_points.into_iter().max_by(|a, b| a.length().total_cmp(&b.length()));
        outermost.ok_or_else(|| illegal("no part is placed".into()))
    }

    fn measure_between_parts(&self, parts: &[PlacedOutline<'_>]) -> Result<Option<Gap>, Error> {
        let least = Least::between_outlines(self.table.spacing_mm(), 2.0 * self.deviation);
        let tightest = check::tightest_gap(parts, least.for_new);
        // A gap names the later part second, and settled parts come first.
        let is_fault = |gap: &Gap| gap.width < self.least_for(gap.parts[1], least);
        match first_fault(tightest, least, is_fault, || check::gaps_below(parts, least.for_new)) {
            Some(Gap { parts: [first, second], width, .. }) => {
                Err(illegal(format!("parts {} and {} are {width:.4} mm apart", first + 1, second + 1)))
            }
            None => Ok(tightest),
        }
    }

    fn measure_to_areas(&self, parts: &[PlacedOutline<'_>]) -> Result<Option<Gap>, Error> {
        let least = Least::between_outlines(self.table.edge_margin_mm(), self.deviation + self.keep_out.deviation());
        let areas: Vec<PlacedOutline<'_>> = self.keep_out.areas().iter().map(Area::placed).collect();
        let tightest = check::tightest_gap_to_areas(parts, &areas, least.for_new);
        let is_fault = |gap: &Gap| gap.width < self.least_for(gap.parts[0], least);
        match first_fault(tightest, least, is_fault, || check::gaps_to_areas_below(parts, &areas, least.for_new)) {
            Some(Gap { parts: [part, _], width, .. }) => {
                Err(illegal(format!("part {} is {width:.4} mm from an area to keep out of", part + 1)))
            }
            None => Ok(tightest),
        }
    }
}

/// The `tightest` gap decides, unless it is a narrow one that only settled parts may have. Then all `narrow_gaps` are
/// looked at.
fn first_fault(
    tightest: Option<Gap>,
    least: Least,
    is_fault: impl Fn(&Gap) -> bool,
    narrow_gaps: impl FnOnce() -> Vec<Gap>,
) -> Option<Gap> {
    let tightest = tightest.filter(|gap| gap.width < least.for_new)?;
    if is_fault(&tightest) { Some(tightest) } else { narrow_gaps().into_iter().find(is_fault) }
}

pub(super) fn illegal(cause: String) -> Error {
    Error::new(ErrorKind::IllegalLayout, cause, "These placements cannot be used.")
}
