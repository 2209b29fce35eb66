//! The areas of a table that parts must keep out of, such as clamps and damaged spots.

use std::fmt;
use std::sync::Arc;

use super::Remedy;
use super::check::PlacedOutline;
use super::checksum;
use crate::geometry::{Bounds, BoundsIndex, Contour, Point, Pose};
use crate::{Error, ErrorKind, Notice, NoticeKind, Preform, Table};

/// Two outlines that are nowhere further apart are one area, drawn or recorded twice.
const SAME_AREA_MM: f64 = 0.01;

/// A circle stands for the table's edge if its diameter is within this share of the table's.
const EDGE_SHARE: f64 = 0.01;

/// Clamps, damaged spots and the like. Parts keep the edge margin from each of these areas. The default has none.
///
/// It belongs to the table, but a [`Table`] is `Copy`. So a search is given it in
/// [`NestOptions::keep_out`](crate::NestOptions::keep_out), and its [`Layout`](crate::Layout) keeps it.
///
/// ```
/// use preform_nest::{Effort, KeepOut, NestOptions, Point, Preform, Table, nest};
///
/// let corners = |list: [(f64, f64); 3]| list.map(|(x, y)| Point::new(x, y)).to_vec();
/// let mut options = NestOptions::default();
/// options.effort = Effort::Quick;
/// options.keep_out = KeepOut::from_polygons(&[corners([(-200.0, -100.0), (200.0, -100.0), (0.0, 300.0)])])?;
///
/// let part = Preform::from_polygon(&corners([(0.0, 0.0), (400.0, 0.0), (0.0, 250.0)]))?;
/// let nesting = nest(&part, &Table::default(), &options)?;
/// assert!(nesting.layout().min_keep_out_mm() >= Some(22.0));
/// # Ok::<(), preform_nest::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct KeepOut {
    areas: Arc<[Area]>,
    /// The drawings that they were read from.
    sources: Arc<[KeepOutSource]>,
    notices: Arc<[Notice]>,
    /// The drawings that were joined, if it is several. Whether one lies where it should is no evidence for another.
    pieces: Arc<[KeepOut]>,
}

/// A drawing of areas.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct KeepOutSource {
    /// Without its folder, since results go to customers.
    pub name: String,
    pub sha256: String,
}

/// One outline on the table.
#[derive(Clone, Debug)]
pub(crate) struct Area {
    pub shape: Arc<Preform>,
    /// Where the shape's origin lies on the table.
    pub corner: Point,
}

impl Area {
    /// `outline` must be simple. The drawn curve may lie up to `deviation` outside it.
    pub fn new(outline: Contour, tolerance: f64, deviation: f64) -> Self {
        let corner = outline.bounds().min;
        Self { shape: Arc::new(Preform::new(outline, Vec::new(), tolerance, deviation)), corner }
    }

    pub fn pose(&self) -> Pose {
        Pose { offset: self.corner, turned: false }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of([self.corner, self.corner + self.shape.size()])
    }

    /// On the table, counter-clockwise.
    pub fn outline(&self) -> Contour {
        self.shape.outline().mapped(|point| point + self.corner)
    }

    pub fn placed(&self) -> PlacedOutline<'_> {
        PlacedOutline::of(&self.shape, self.pose())
    }

    /// From the table's centre to the outline. It is negative if the centre lies in the area.
    fn distance_from_centre(&self) -> f64 {
        let tree = self.shape.outline_tree();
        let distance = tree.distance_to(-self.corner);
        if tree.contains(-self.corner) { -distance } else { distance }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        let relative = Pose { offset: other.corner - self.corner, turned: false };
        self.bounds().matches(other.bounds(), SAME_AREA_MM)
            && self.shape.outline_tree().coincides(other.shape.outline_tree(), relative, SAME_AREA_MM)
    }

    /// Whether it is a circle of the table's size, or of the size that the margin leaves.
    fn is_like_edge_of(&self, table: &Table) -> bool {
        let centre = self.shape.size() / 2.0;
        let is_round = |radius: f64| {
            let mut samples = self.shape.outline().edges().iter().flat_map(|edge| [edge.start, edge.midpoint()]);
            samples.all(|point| (point.distance(centre) / radius - 1.0).abs() <= EDGE_SHARE)
        };
        is_round(table.radius()) || is_round(table.usable_radius())
    }

    /// The table's edge or a frame, as people draw them to see where the areas go.
    fn surrounds(&self, table: &Table) -> bool {
        -self.distance_from_centre() >= (1.0 - EDGE_SHARE) * table.usable_radius()
    }
}

impl KeepOut {
    /// The most areas on one table.
    pub const MOST_AREAS: usize = 1000;

    /// From the corners of each area, in millimetres from the table's centre. Areas may overlap each other, and
    /// reach over the table's edge.
    ///
    /// # Errors
    /// As [`Preform::from_polygon`] for each, and [`ErrorKind::LimitExceeded`] past [`Self::MOST_AREAS`].
    pub fn from_polygons(polygons: &[Vec<Point>]) -> Result<Self, Error> {
        let area = |corners: &Vec<Point>| {
            let shape = Arc::new(Preform::from_polygon(corners)?);
            Ok(Area { shape, corner: Bounds::of(corners.iter().copied()).min })
        };
        Self::of_areas(polygons.iter().map(area).collect::<Result<_, Error>>()?)
    }

    pub(crate) fn of_areas(areas: Vec<Area>) -> Result<Self, Error> {
        require_few(&areas)?;
        Ok(Self { areas: without_repeats(areas).into(), ..Self::default() })
    }

    /// Says which drawing they were read from, and what was noticed in it.
    pub(crate) fn read_from(self, source: KeepOutSource, notices: &[Notice]) -> Self {
        let named = Self { sources: [source].into(), ..self };
        Self { notices: notices.iter().map(|notice| notice.about(&named.subject())).collect(), ..named }
    }

    /// For whoever has passed them on.
    pub(crate) fn without_notices(self) -> Self {
        Self { notices: Arc::default(), ..self }
    }

    /// The areas of both.
    ///
    /// # Errors
    /// [`ErrorKind::LimitExceeded`] past [`Self::MOST_AREAS`].
    pub fn and(&self, other: &Self) -> Result<Self, Error> {
        let areas = without_repeats(self.areas.iter().chain(&*other.areas).cloned().collect());
        require_few(&areas)?;
        let notices = self.notices.iter().chain(&*other.notices).cloned().collect();
        let sources = self.sources.iter().chain(&*other.sources).cloned().collect();
        let pieces = self.pieces().iter().chain(other.pieces()).filter(|piece| !piece.is_empty()).cloned().collect();
        Ok(Self { areas: areas.into(), sources, notices, pieces })
    }

    fn pieces(&self) -> &[Self] {
        if self.pieces.is_empty() { std::slice::from_ref(self) } else { &self.pieces }
    }

    /// Whether there is no area.
    pub fn is_empty(&self) -> bool {
        self.areas.is_empty()
    }

    /// The outline of each area, counter-clockwise, in millimetres from the table's centre.
    pub fn outlines(&self) -> impl ExactSizeIterator<Item = Contour> {
        self.areas.iter().map(Area::outline)
    }

    /// About how the areas were read, and about those that are left out.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    pub(crate) fn areas(&self) -> &[Area] {
        &self.areas
    }

    pub(crate) fn sources(&self) -> &[KeepOutSource] {
        &self.sources
    }

    /// The most that any outline strays from its drawing.
    pub(crate) fn deviation(&self) -> f64 {
        self.areas.iter().map(|area| area.shape.deviation).fold(0.0, f64::max)
    }

    /// The areas that matter on `table`. An outline around the whole table is its edge or a frame, and is left out.
    /// So are those that lie beside it.
    pub(crate) fn on(&self, table: &Table) -> Result<Self, Error> {
        let mut notices = self.notices.to_vec();
        for piece in self.pieces() {
            notices.extend(piece.judge_on(table)?);
        }
        let lies_on_table = |area: &&Area| !area.surrounds(table) && area.distance_from_centre() < table.radius();
        let areas = self.areas.iter().filter(lies_on_table).cloned().collect();
        Ok(Self { areas, sources: self.sources.clone(), notices: notices.into(), pieces: Arc::default() })
    }

    /// What there is to say of the outlines that do not lie on the table.
    fn judge_on(&self, table: &Table) -> Result<Option<Notice>, Error> {
        let mut around = 0;
        let mut beside = 0;
        for area in self.areas.iter() {
            if area.surrounds(table) {
                around += 1;
            } else if area.is_like_edge_of(table) {
                return Err(off_centre(area).about(&self.subject()));
            } else if area.distance_from_centre() >= table.radius() {
                beside += 1;
            }
        }
        let kept = self.areas.len() - around - beside;
        Ok(left_out(around, beside, kept).map(|notice| notice.about(&self.subject())))
    }

    fn subject(&self) -> String {
        let names: Vec<&str> = self.sources.iter().map(|source| source.name.as_str()).collect();
        if names.is_empty() { "the areas to keep out of".into() } else { names.join(" and ") }
    }

    /// Differs wherever the outlines do.
    fn digest(&self) -> String {
        let mut bytes = Vec::new();
        for outline in self.outlines() {
            bytes.extend(outline.edges().len().to_le_bytes());
            let numbers = outline.edges().iter().flat_map(|edge| [edge.start.x, edge.start.y, edge.bulge]);
            bytes.extend(numbers.flat_map(f64::to_le_bytes));
        }
        checksum::sha256(&bytes)
    }
}

fn require_few(areas: &[Area]) -> Result<(), Error> {
    if areas.len() <= KeepOut::MOST_AREAS {
        return Ok(());
    }
    let cause = format!("there are {} areas to keep out of, and the limit is {}", areas.len(), KeepOut::MOST_AREAS);
    Err(Error::new(ErrorKind::LimitExceeded, cause, "Draw one outline around areas that lie close."))
}

/// A figure and its hatch are two outlines of one area.
fn without_repeats(areas: Vec<Area>) -> Vec<Area> {
    let index = BoundsIndex::new(areas.iter().map(Area::bounds));
    let is_repeat = |number: usize, area: &Area| {
        index.meeting(area.bounds()).any(|other| other < number && areas[other].is_same_as(area))
    };
    areas.iter().enumerate().filter(|&(number, area)| !is_repeat(number, area)).map(|(_, area)| area.clone()).collect()
}

fn off_centre(edge: &Area) -> Error {
    let Point { x, y } = edge.bounds().centre();
    let cause = format!("the table's edge is drawn around ({x:.0}, {y:.0}), and its centre must be at the origin");
    let remedy = "Move the whole drawing so that the table's centre is at (0, 0).";
    Error::new(ErrorKind::InvalidSetting, cause, Remedy::new(remedy).by(&["keep-out"]))
}

/// A drawing that gives no area at all most likely has the wrong origin or unit. So may one with outlines beside the
/// table, unless the table's edge or a frame shows that it lies where it should.
fn left_out(around: usize, beside: usize, kept: usize) -> Option<Notice> {
    let outlines = |count: usize| if count == 1 { "1 outline".into() } else { format!("{count} outlines") };
    let mut reasons = Vec::new();
    if around > 0 {
        reasons.push(format!("{} around the whole table", outlines(around)));
    }
    if beside > 0 {
        reasons.push(format!("{} beside the table", outlines(beside)));
    }
    if reasons.is_empty() {
        return None;
    }
    let cause = format!("left out {}", reasons.join(" and "));
    if kept > 0 && around > 0 {
        return Some(Notice::note(NoticeKind::KeepOut, cause));
    }
    if kept > 0 {
        let remedy = "Check that the drawing's origin is the table's centre. If it is, draw the table's edge too.";
        return Some(Notice::doubt(NoticeKind::KeepOut, cause, Remedy::new(remedy).by(&["keep-out"])));
    }
    let remedy = Remedy::new("Check the drawing's unit, and that its origin is the table's centre.").by(&["keep-out"]);
    Some(Notice::doubt(NoticeKind::KeepOut, format!("{cause}, so no area lies on it"), remedy))
}

/// It names the outlines by a checksum, which is short however many corners they have.
impl fmt::Debug for KeepOut {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("KeepOut");
        fields.field("areas", &self.areas.len()).field("outlines", &self.digest());
        fields.field("sources", &self.sources).finish_non_exhaustive()
    }
}

/// The same outlines, in the same order.
impl PartialEq for KeepOut {
    fn eq(&self, other: &Self) -> bool {
        self.outlines().eq(other.outlines())
    }
}
