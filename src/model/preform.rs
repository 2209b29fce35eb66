//! The part, as every stage after the import sees it.

use super::polygons::{self, Checked};
use super::zone::{Zone, zone_key};
use crate::Error;
use crate::geometry::{Contour, Edge, EdgeTree, Mass, Point, Pose};

/// Contours closer than this touch.
pub(crate) const TOUCH_MM: f64 = 1e-6;

/// The default for how far a polygon may stray from the curves it stands for.
pub(crate) const DEFAULT_TOLERANCE_MM: f64 = 0.05;

/// A curve that was exported as a polygon is symmetric only to within its own flattening, which is taken to be at
/// most this many tolerances.
const SYMMETRY_TOLERANCES: f64 = 3.0;

/// One part: an outline, its holes and its zones, in millimetres, y up, with the origin at the lower left of
/// the bounding box.
#[derive(Clone, Debug)]
pub struct Preform {
    outline: EdgeTree,
    holes: Vec<Contour>,
    zones: Vec<Zone>,
    size: Point,
    area: f64,
    centroid: Point,
    /// How far polygons derived from the contours may stray from them.
    pub(crate) tolerance: f64,
    /// How far the outline may stray from the drawing, where arcs stand in for splines or ellipses.
    pub(crate) deviation: f64,
}

impl Preform {
    /// A part without holes, from its corners in either direction.
    ///
    /// # Errors
    /// [`crate::ErrorKind::NoOutline`] unless the corners are finite and enclose an area;
    /// [`crate::ErrorKind::CrossingContours`] if the polygon crosses itself.
    pub fn from_polygon(corners: &[Point]) -> Result<Self, Error> {
        Self::from_polygon_with_holes(corners, &[])
    }

    /// A part from the corners of its outline and of each hole, in either direction.
    ///
    /// # Errors
    /// As [`Self::from_polygon`] for each, and [`crate::ErrorKind::CrossingContours`] unless the holes are inside
    /// the outline and apart.
    pub fn from_polygon_with_holes(outline: &[Point], holes: &[Vec<Point>]) -> Result<Self, Error> {
        let Checked { outline, holes } = polygons::check(outline, holes)?;
        Ok(Self::new(outline, holes, DEFAULT_TOLERANCE_MM, 0.0))
    }

    /// The contours must be simple and apart, and the holes inside the outline.
    pub(crate) fn new(outline: Contour, holes: Vec<Contour>, tolerance: f64, deviation: f64) -> Self {
        let bounds = outline.bounds();
        let normalise =
            |contour: Contour, is_outline: bool| contour.mapped(|point| point - bounds.min).canonical(is_outline);
        let outline = normalise(outline, true);
        let mut holes: Vec<Contour> = holes.into_iter().map(|hole| normalise(hole, false)).collect();
        holes.sort_by_key(|hole| hole.start().sort_key());
        let mut area = 0.0;
        let mut moment = Point::ORIGIN;
        for Mass { signed_area, centroid } in holes.iter().chain([&outline]).map(Contour::mass) {
            area += signed_area;
            moment = moment + centroid * signed_area;
        }
        let outline = EdgeTree::new(outline);
        let centroid = moment / area;
        Self { outline, holes, zones: Vec::new(), size: bounds.size(), area, centroid, tolerance, deviation }
    }

    /// The zones must lie on its material, in its own coordinates.
    pub(crate) fn with_zones(self, zones: Vec<Zone>) -> Self {
        Self { zones, ..self }
    }

    /// The outline, counter-clockwise.
    pub fn outline(&self) -> &Contour {
        self.outline.contour()
    }

    /// The holes, each clockwise.
    pub fn holes(&self) -> &[Contour] {
        &self.holes
    }

    /// The areas that partial plies can cover, in the order of their names.
    pub fn zones(&self) -> &[Zone] {
        &self.zones
    }

    /// The zone that a layup calls by this name, in any letter case.
    pub fn zone(&self, name: &str) -> Option<&Zone> {
        let key = zone_key(name);
        self.zones.iter().find(|zone| zone.has_key(&key))
    }

    /// The width of the bounding box.
    pub fn width_mm(&self) -> f64 {
        self.size.x
    }

    /// The height of the bounding box.
    pub fn height_mm(&self) -> f64 {
        self.size.y
    }

    /// The area, net of holes.
    pub fn area_mm2(&self) -> f64 {
        self.area
    }

    /// The centroid, net of holes.
    pub fn centroid_mm(&self) -> Point {
        self.centroid
    }

    /// The image under a map that keeps distances, with its origin at its own lower left again.
    pub(crate) fn transformed(&self, map: fn(Point) -> Point) -> Self {
        let is_mirror = map(Point::new(1.0, 0.0)).cross(map(Point::new(0.0, 1.0))) < 0.0;
        let edge = |edge: &Edge| if is_mirror { edge.mirrored(map) } else { edge.mapped(map) };
        let contour = |contour: &Contour| Contour::new(contour.edges().iter().map(edge).collect());
        let outline = contour(self.outline());
        let corner = outline.bounds().min;
        let zone_contour = |drawn: &Contour| {
            let is_outline = drawn.signed_area() > 0.0;
            contour(drawn).mapped(|point| point - corner).canonical(is_outline)
        };
        let zones = self.zones.iter().map(|zone| zone.mapped(zone_contour)).collect();
        Self::new(outline, self.holes.iter().map(contour).collect(), self.tolerance, self.deviation).with_zones(zones)
    }

    /// The mirror image about the fibre direction: the left part to a right one.
    #[must_use]
    pub fn mirrored(&self) -> Self {
        self.transformed(|point| Point::new(point.x, -point.y))
    }

    pub(crate) fn size(&self) -> Point {
        self.size
    }

    pub(crate) fn outline_tree(&self) -> &EdgeTree {
        &self.outline
    }

    /// The outline, then the holes.
    pub(crate) fn contours(&self) -> impl Iterator<Item = &Contour> {
        std::iter::once(self.outline()).chain(&self.holes)
    }

    /// Whether a half turn leaves the outline as it is, so that turning cannot gain a part.
    pub(crate) fn has_symmetric_outline(&self) -> bool {
        let half_turn = Pose { offset: self.size, turned: true };
        let tolerance = SYMMETRY_TOLERANCES * self.tolerance.min(DEFAULT_TOLERANCE_MM);
        self.outline.coincides(&self.outline, half_turn, tolerance)
    }
}
