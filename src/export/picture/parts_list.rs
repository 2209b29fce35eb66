//! The list of the kinds of part on a table, each with a thumbnail.

use svg::node::element::Title;

use super::draw::{self, INK, MUTED, View};
use super::kinds::{self, is_of_an_order, letter};
use super::panel::{self, Panel, SIZE};
use super::sheet::CHECKSUM_DIGITS;
use super::table::part_path;
use super::text::{shortened, text};
use super::zones::ZonePalette;
use crate::export::plan_report::ItemOrigin;
use crate::geometry::{Bounds, Point};
use crate::{Layout, Preform, printable};

/// With more kinds than these, the parts list has one line for each, and then two columns.
const MOST_IN_FULL: usize = 16;
const MOST_IN_ONE_COLUMN: usize = 44;

const COLUMN_GAP: f64 = 4.0;

/// What the list says of one kind.
pub(super) struct ListedKind<'a> {
    pub name: &'a str,
    /// How many there are, in the form that the list's legend explains.
    pub tally: String,
    pub origin: Option<&'a ItemOrigin<'a>>,
}

/// One kind's place in the parts list.
struct ListEntry<'a> {
    kind: usize,
    listed: &'a ListedKind<'a>,
    area: Bounds,
    is_one_line: bool,
}

/// `kinds` has one for each of the layout's. `legend` stands over their tallies.
pub(super) fn parts_list(panel: &mut Panel, layout: &Layout, kinds: &[ListedKind<'_>], legend: &str) {
    panel.heading("Parts list");
    let legend = text(legend, Point::new(panel::WIDTH, panel.y - 1.8), 2.4);
    panel.add(legend.set("text-anchor", "end").set("fill", MUTED));
    let is_one_line = layout.kinds().len() > MOST_IN_FULL;
    let columns = if layout.kinds().len() > MOST_IN_ONE_COLUMN { 2 } else { 1 };
    let rows = layout.kinds().len().div_ceil(columns);
    let width = (panel::WIDTH + COLUMN_GAP) / columns as f64 - COLUMN_GAP;
    let height = if is_one_line { 3.7 } else { 7.6 };
    for (kind, listed) in kinds.iter().enumerate() {
        let column = (kind / rows) as f64;
        let row = (kind % rows) as f64;
        let corner = Point::new(column * (width + COLUMN_GAP), panel.y + 0.6 + row * height);
        let area = Bounds { min: corner, max: corner + Point::new(width, height - 0.8) };
        list_entry(panel, layout, &ListEntry { kind, listed, area, is_one_line });
    }
    panel.y += rows as f64 * height + 0.6;
}

/// From the left: the letter, a thumbnail, the name over the details, and the count.
fn list_entry(panel: &mut Panel, layout: &Layout, entry: &ListEntry<'_>) {
    let &ListEntry { kind, listed, area, is_one_line } = entry;
    let &ListedKind { name, ref tally, origin } = listed;
    let item_index = layout.kinds()[kind].item;
    let part = &layout.kinds()[kind].preform;

    let corner = area.min + Point::new(4.6, 0.0);
    let thumbnail = Bounds { min: corner, max: Point::new(corner.x + 1.5 * area.size().y, area.max.y) };
    let view = View::of_part(part, thumbnail);
    let fill_id = format!("listed{kind}");
    panel.add(kinds::fill(layout, kind, &fill_id, 1.0));
    let shape = part_path(part, &view).set("fill", format!("url(#{fill_id})"));
    panel.add(shape.set("stroke", INK).set("stroke-width", 0.15));
    if !part.zones().is_empty() {
        panel.add(ZonePalette::new([&**part]).draw(part, &view, |point| point, 0.08));
    }
    let letter = text(&letter(item_index), Point::new(area.min.x, area.centre().y + 1.0), SIZE.min(area.size().y));
    if is_of_an_order(layout) {
        panel.add(letter.set("font-weight", "bold"));
    }

    let left = thumbnail.max.x + 1.8;
    let baseline = area.min.y + SIZE;
    let size = if is_one_line { 2.3 } else { SIZE };
    let tally_width = 0.5 * size * tally.len() as f64;
    let shown_name = shortened(name, size, area.max.x - left - tally_width);
    panel.add(text(&shown_name, Point::new(left, baseline), size).add(Title::new(printable(name))));
    panel.add(text(tally, Point::new(area.max.x, baseline), size).set("text-anchor", "end"));

    if let Some(doubt) = origin.and_then(|origin| first_doubt_on(part, origin)) {
        let at = view.point(doubt);
        panel.add(draw::doubt_mark(if thumbnail.grown(1.0).contains(at) { at } else { thumbnail.centre() }, 0.9));
    }
    if !is_one_line {
        let details = shortened(&details(item_index, part, origin), 2.2, area.max.x - left);
        panel.add(text(&details, Point::new(left, baseline + 3.1), 2.2).set("fill", MUTED));
    }
}

fn details(item_index: usize, part: &Preform, origin: Option<&ItemOrigin<'_>>) -> String {
    let size = format!("item {}, {:.1} x {:.1} mm", item_index + 1, part.width_mm(), part.height_mm());
    let Some(origin) = origin else { return size };
    let mirrored = if origin.is_mirrored { ", mirrored" } else { "" };
    let file = origin.name.rsplit(['/', '\\']).next().unwrap_or_default();
    format!("{size}{mirrored}, {file} ({})", &origin.drawing.sha256()[..CHECKSUM_DIGITS])
}

/// In the part's coordinates. A doubt that has no place is put in the middle.
fn first_doubt_on(part: &Preform, origin: &ItemOrigin<'_>) -> Option<Point> {
    let position = origin.drawing.position_of(origin.part_number)?;
    let doubt = origin.notices().find(|notice| notice.is_doubt())?;
    let Point { x, y } = doubt.at_mm.map_or(part.size() / 2.0, |at| position.on_part(at));
    Some(Point::new(x, if origin.is_mirrored { part.height_mm() - y } else { y }))
}
