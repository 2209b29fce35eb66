//! From a layout DXF that has passed its check to the model. Each part takes its item's recorded shape, at the place
//! where it is drawn, and the result goes through the exact check like any other layout.

use std::sync::Arc;

use super::parts::Part;
use super::verification::Verification;
use crate::geometry::{Contour, Point};
use crate::import::zone_on_part;
use crate::layout_dxf::record::{RecordedItem, is_simple};
use crate::model::Remedy;
use crate::model::check::ROUNDING_MM;
use crate::{Error, ErrorKind, Kind, Layout, Layup, Placement, Preform};

/// How many faults a refusal names.
const MOST_NAMED: usize = 3;

/// A layout that was read back, with all that its file says of its items.
pub(crate) struct ReadBack {
    pub layout: Layout,
    /// Also those whose parts have all been deleted.
    pub items: Vec<ReadItem>,
    /// Whether the numbers had gaps, which are now closed.
    pub is_renumbered: bool,
}

#[derive(Clone)]
pub(crate) struct ReadItem {
    pub kind: Kind,
    pub layup: Option<Layup>,
}

impl Verification {
    /// The layout that the file holds. Its parts are in the order of their numbers.
    ///
    /// # Errors
    /// [`ErrorKind::IllegalLayout`] unless it [is legal](Self::is_legal).
    pub fn to_layout(&self) -> Result<Layout, Error> {
        self.read_back().map(|read| read.layout)
    }

    pub(crate) fn read_back(&self) -> Result<ReadBack, Error> {
        self.require_legal()?;
        let recorded = &self.contents.record.items;
        let mut parts: Vec<&Part> = self.contents.parts.iter().collect();
        parts.sort_by_key(|part| part.number);
        let mut parts_by_item: Vec<Vec<&Part>> = vec![Vec::new(); recorded.len()];
        for &part in &parts {
            parts_by_item[item_index_of(part)?].push(part);
        }
        let read_item = |(item, parts): (&RecordedItem, &Vec<&Part>)| self.read_item(item, parts.first().copied());
        let items: Vec<ReadItem> = recorded.iter().zip(&parts_by_item).map(read_item).collect::<Result<_, Error>>()?;

        let present: Vec<usize> = (0..items.len()).filter(|&index| !parts_by_item[index].is_empty()).collect();
        let mut placed = vec![0; items.len()];
        let mut placements = Vec::new();
        for part in &parts {
            let index = item_index_of(part)?;
            placed[index] += 1;
            placements.push(Placement {
                kind: present.partition_point(|&earlier| earlier < index),
                is_extra: recorded[index].ordered.is_some_and(|ordered| placed[index] > ordered),
                ..Placement::new(offset_of(part, &items[index].kind.preform), part.is_turned())
            });
        }
        let kinds = present.iter().map(|&index| items[index].kind.clone()).collect();
        let layout = Layout::check_after(placements.len(), kinds, &self.table, &self.keep_out, placements);
        let is_renumbered = !parts.iter().map(|part| part.number).eq(1..=parts.len());
        Ok(ReadBack { layout: layout.map_err(too_tight_once_restored)?, items, is_renumbered })
    }

    fn require_legal(&self) -> Result<(), Error> {
        if self.is_legal() {
            return Ok(());
        }
        let named: Vec<&str> = self.violations.iter().take(MOST_NAMED).map(|fault| fault.message.as_str()).collect();
        let mut cause = format!("the layout is not legal: {}", named.join(". Also: "));
        if self.violations.len() > MOST_NAMED {
            cause += &format!(". It has {} faults in all", self.violations.len());
        }
        let remedy = Remedy::new("Verify it to see each fault in a picture, and mend them in CAD.")
            .with_flags("`preform verify --svg FILE` draws each fault; mend them in CAD.");
        Err(Error::new(ErrorKind::IllegalLayout, cause, remedy))
    }

    /// `first_part` is one that is drawn as this item.
    fn read_item(&self, item: &RecordedItem, first_part: Option<&Part>) -> Result<ReadItem, Error> {
        // Format 2 records shapes to a micrometre, which may be more than two parts have to spare.
        let shape = match first_part.filter(|_| !self.contents.record.has_details()) {
            Some(part) if part.is_turned() => part.shape().transformed(|point| -point),
            Some(part) => part.shape(),
            None => item.shape.clone(),
        };
        let has_material = shape.area_mm2() > 0.0;
        if !has_material || !is_simple(shape.outline_tree()) {
            let cause = format!("the outline of item {} crosses itself, or encloses nothing", item.number);
            return Err(Error::new(ErrorKind::IllegalLayout, cause, "Nest the part's drawing again."));
        }
        if !has_its_holes_inside(&shape) {
            let cause = format!("a hole of item {} reaches out of its outline", item.number);
            return Err(Error::new(ErrorKind::IllegalLayout, cause, "Nest the part's drawing again."));
        }
        let zones = item.zones.iter().filter_map(|zone| zone_on_part(zone, &shape).transpose());
        let zones = zones.collect::<Result<_, Error>>()?;
        let kind = Kind { preform: Arc::new(shape.with_zones(zones)), item: item.number - 1, name: item.name.clone() };
        Ok(ReadItem { kind, layup: item.layup.clone() })
    }
}

/// Where the file records no shape, the parts are compared only with each other, and all may have the same damage.
fn has_its_holes_inside(shape: &Preform) -> bool {
    let outline = shape.outline_tree();
    let mut points = shape.holes().iter().flat_map(Contour::edges).flat_map(|edge| [edge.start, edge.midpoint()]);
    points.all(|point| outline.contains(point) || outline.passes_near(point, ROUNDING_MM))
}

/// In a legal layout each part has its identity, unless the file has lost its record of several kinds.
fn item_index_of(part: &Part) -> Result<usize, Error> {
    let unknown = || {
        let cause = format!("the file does not record which item {part} is");
        Error::new(ErrorKind::IllegalLayout, cause, "Go back to the file as it was written, or plan again.")
    };
    part.identity.map(|identity| identity.item_index).ok_or_else(unknown)
}

/// Where the origin of `shape` must go for it to lie on `part`.
fn offset_of(part: &Part, shape: &Preform) -> Point {
    /// The corners were counted otherwise if the two ways differ by more.
    const SAME_CORNERS_MM: f64 = 0.01;
    let mean_corner = |contour: &Contour| {
        contour.edges().iter().fold(Point::ORIGIN, |sum, edge| sum + edge.start) / contour.edges().len() as f64
    };
    let by_bounds = part.bounds.centre() - (shape.size() / 2.0).negated_if(part.is_turned());
    // The mean evens out the rounding of a CAD program, where an arc's bounds would enlarge it.
    let drawn = part.outline.contour();
    let by_corners = mean_corner(&drawn) - mean_corner(shape.outline()).negated_if(part.is_turned());
    let has_same_corners =
        drawn.edges().len() == shape.outline().edges().len() && by_corners.distance(by_bounds) < SAME_CORNERS_MM;
    let offset = if has_same_corners { by_corners } else { by_bounds };
    offset.as_written()
}

/// A drawn part may differ a little from its record, and may have used that to keep its distance.
fn too_tight_once_restored(error: Error) -> Error {
    let cause = format!("once the parts have exactly their recorded shapes and new numbers, {}", error.cause());
    let remedy = "Save the layout with six decimals or more, or move that part a little.";
    Error::new(ErrorKind::IllegalLayout, cause, remedy)
}
