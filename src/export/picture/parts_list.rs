//! The list of the kinds of part on a table, each with a thumbnail.

use svg::Node;
use svg::node::element::{Group, Title};

use super::draw::{self, INK, MUTED, View};
use super::kinds::{self, is_of_an_order, letter};
use super::panel::{self, LINE_HEIGHT, Panel, SIZE, SMALL_SIZE};
use super::sheet::CHECKSUM_DIGITS;
use super::table::part_path;
use super::text::{text, width, wrap};
use super::zones::ZonePalette;
use crate::export::plan_report::ItemOrigin;
use crate::geometry::{Bounds, Point};
use crate::model::names::on_one_line;
use crate::{Field, Layout, Preform, printable};

/// Room for the letter, and for the thumbnail after it.
const LETTER_WIDTH: f64 = 4.6;
const THUMBNAIL: Point = Point::new(10.2, 6.6);
const TEXT_LEFT: f64 = LETTER_WIDTH + THUMBNAIL.x + 1.8;

const SMALL_LINE_HEIGHT: f64 = 2.9;

/// How many lines each may take before its middle is left out.
const LINES_OF_A_NAME: usize = 6;
const LINES_OF_DETAILS: usize = 3;
const LINES_OF_FIELDS: usize = 16;

/// What the list says of one kind.
pub(super) struct ListedKind<'a> {
    pub name: &'a str,
    /// How many there are, in the form that the list's legend explains.
    pub tally: String,
    pub origin: Option<&'a ItemOrigin<'a>>,
}

/// `kinds` has one for each of the layout's. `legend` stands over their tallies.
pub(super) fn parts_list(panel: &mut Panel, layout: &Layout, kinds: &[ListedKind<'_>], legend: &str) {
    panel.heading("Parts list");
    let legend = text(legend, Point::new(panel::WIDTH, panel.y - 1.8), 2.4);
    panel.add(legend.set("text-anchor", "end").set("fill", MUTED));
    for (kind, listed) in kinds.iter().enumerate() {
        panel.start_block();
        panel.y += 0.6;
        let thumbnail_bottom = panel.y + THUMBNAIL.y;
        thumbnail(panel, layout, kind, listed.origin);
        describe(panel, layout, kind, listed);
        panel.y = panel.y.max(thumbnail_bottom) + 0.2;
    }
}

/// With the item's letter before it.
fn thumbnail(panel: &mut Panel, layout: &Layout, kind: usize, origin: Option<&ItemOrigin<'_>>) {
    let part = &layout.kinds()[kind].preform;
    let corner = Point::new(LETTER_WIDTH, panel.y);
    let area = Bounds { min: corner, max: corner + THUMBNAIL };
    let view = View::of_part(part, area);
    let fill_id = format!("listed{kind}");
    panel.add(kinds::fill(layout, kind, &fill_id, 1.0));
    let shape = part_path(part, &view).set("fill", format!("url(#{fill_id})"));
    panel.add(shape.set("stroke", INK).set("stroke-width", 0.15));
    if !part.zones().is_empty() {
        panel.add(ZonePalette::new([&**part]).draw(part, &view, |point| point, 0.08));
    }
    if is_of_an_order(layout) {
        let letter = text(&letter(layout.kinds()[kind].item), Point::new(0.0, area.centre().y + 1.0), SIZE);
        panel.add(letter.set("font-weight", "bold"));
    }
    if let Some(doubt) = origin.and_then(|origin| first_doubt_on(part, origin)) {
        let at = view.point(doubt);
        panel.add(draw::doubt_mark(if area.grown(1.0).contains(at) { at } else { area.centre() }, 0.9));
    }
}

/// The name and the count, and under them the details and the fields.
fn describe(panel: &mut Panel, layout: &Layout, kind: usize, listed: &ListedKind<'_>) {
    let &ListedKind { name, ref tally, origin } = listed;
    let room = panel::WIDTH - TEXT_LEFT;
    panel.add(text(tally, Point::new(panel::WIDTH, panel.y + SIZE), SIZE).set("text-anchor", "end"));
    let mut name_lines = Group::new().add(Title::new(printable(name)));
    for line in wrap(name, SIZE, room - width(tally, SIZE), LINES_OF_A_NAME) {
        name_lines.append(text(line.trim_end(), Point::new(TEXT_LEFT, panel.y + SIZE), SIZE));
        panel.y += LINE_HEIGHT;
    }
    panel.add(name_lines);

    let kind = &layout.kinds()[kind];
    small_lines(panel, &details(kind.item, &kind.preform, origin), MUTED, LINES_OF_DETAILS);
    if let Some(origin) = origin.filter(|origin| !origin.fields.is_empty()) {
        small_lines(panel, &fields_in_words(origin.fields), INK, LINES_OF_FIELDS);
    }
}

fn small_lines(panel: &mut Panel, content: &str, colour: &str, most_lines: usize) {
    for line in wrap(content, SMALL_SIZE, panel::WIDTH - TEXT_LEFT, most_lines) {
        panel.add(text(line.trim_end(), Point::new(TEXT_LEFT, panel.y + SMALL_SIZE), SMALL_SIZE).set("fill", colour));
        panel.y += SMALL_LINE_HEIGHT;
    }
}

/// On one line, even where a cell has several.
pub(super) fn fields_in_words(fields: &[Field]) -> String {
    let in_words = |field: &Field| format!("{}: {}", field.heading, on_one_line(&field.text));
    fields.iter().map(in_words).collect::<Vec<String>>().join("; ")
}

fn details(item_index: usize, part: &Preform, origin: Option<&ItemOrigin<'_>>) -> String {
    let size = format!("item {}, {:.1} x {:.1} mm", item_index + 1, part.width_mm(), part.height_mm());
    origin.map_or(size.clone(), |origin| format!("{size}, {}", source_in_words(origin)))
}

/// Such as `mirrored, fibre at 30°, sole.dxf (c70f6daa)`.
pub(super) fn source_in_words(origin: &ItemOrigin<'_>) -> String {
    let mut words = Vec::new();
    if origin.is_mirrored {
        words.push("mirrored".into());
    }
    if let Some(angle) = origin.info().map(|info| info.fibre_angle_deg).filter(|&angle| angle != 0.0) {
        words.push(format!("fibre at {}°", draw::short(angle)));
    }
    // The last folder may be all that tells two revisions apart.
    let start = origin.name.rmatch_indices(['/', '\\']).nth(1).map_or(0, |(separator, _)| separator + 1);
    words.push(format!("{} ({})", &origin.name[start..], &origin.drawing.sha256()[..CHECKSUM_DIGITS]));
    words.join(", ")
}

/// In the part's coordinates. A doubt that has no place is put in the middle.
fn first_doubt_on(part: &Preform, origin: &ItemOrigin<'_>) -> Option<Point> {
    let position = origin.drawing.position_of(origin.part_number)?;
    let doubt = origin.notices().find(|notice| notice.is_doubt())?;
    let Point { x, y } = doubt.at_mm.map_or(part.size() / 2.0, |at| position.on_part(at));
    Some(Point::new(x, if origin.is_mirrored { part.height_mm() - y } else { y }))
}
