//! Geometry entities, parsed by the `dxf` crate. It is given a validated binary copy of just the
//! groups that matter, because on raw files it refuses too much and drops data without a word.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use dxf::entities::{EntityType, Polyline};

use super::codes::{self, FIRST_POINT, SECOND_POINT};
use super::content::{Content, Insert};
use super::pairs::{Pair, Record, find_integer};
use super::shape::Shape;
use super::space::{Transform, Vector};
use super::spline::{Spline, SplineData};
use crate::Error;
use crate::geometry::{Point, Vertex};
use crate::import::format::{BINARY_SIGNATURE, malformed};

/// Bits of the flags.
const CLOSED: i32 = 1;
const PERIODIC_SPLINE: i32 = 2;
const POLYLINE_IN_SPACE: i32 = 8;
const SPLINE_FRAME_VERTEX: i32 = 16;

/// The group in which a LWPOLYLINE announces how many vertices it has.
const VERTEX_COUNT: i16 = 90;

/// The codes of groups that hold 16-bit integers. All others that are copied hold doubles.
const SHORT_CODES: RangeInclusive<i16> = 60..=79;

/// The crate sets up a whole drawing for each batch, which a batch of this size makes up for. It still bounds memory.
const BATCH_BYTES: usize = 100_000;

const FIRST_Y: i16 = FIRST_POINT + codes::Y;
const SECOND_Y: i16 = SECOND_POINT + codes::Y;

/// The codes of the groups that are copied for one kind of entity.
#[derive(Default)]
struct Groups {
    required: &'static [i16],
    optional: &'static [i16],
}

/// `None` for a kind that the crate is not given. The DXF reference says what each code means for each kind.
fn groups(kind: &str) -> Option<Groups> {
    Some(match kind {
        "LINE" => Groups { required: &[10, 20, 11, 21], optional: &[30, 31] },
        "CIRCLE" => Groups { required: &[10, 20, 40], optional: &[30, 210, 220, 230] },
        "ARC" => Groups { required: &[10, 20, 40, 50, 51], optional: &[30, 210, 220, 230] },
        "ELLIPSE" => Groups { required: &[10, 20, 11, 21, 40], optional: &[30, 31, 41, 42, 210, 220, 230] },
        "LWPOLYLINE" => Groups { required: &[], optional: &[10, 20, 38, 42, 70, 210, 220, 230] },
        "POLYLINE" => Groups { required: &[], optional: &[30, 70, 210, 220, 230] },
        "VERTEX" => Groups { required: &[10, 20], optional: &[30, 42, 70] },
        "SPLINE" => {
            Groups { required: &[], optional: &[10, 20, 30, 11, 21, 31, 12, 22, 32, 13, 23, 33, 40, 41, 70, 71] }
        }
        "INSERT" => Groups { required: &[], optional: &[10, 20, 30, 41, 42, 43, 44, 45, 50, 70, 71, 210, 220, 230] },
        _ => return None,
    })
}

pub(super) fn is_parsed_in_batches(kind: &str) -> bool {
    groups(kind).is_some()
}

/// Entities waiting for the crate.
#[derive(Default)]
pub(super) struct Batch {
    bytes: Vec<u8>,
    is_in_polyline: bool,
}

impl Batch {
    pub fn is_full(&self) -> bool {
        self.bytes.len() > BATCH_BYTES
    }

    /// Adds an entity, or a VERTEX to the last POLYLINE. A faulty record adds nothing.
    pub fn add(&mut self, record: &Record<'_>) -> Result<(), Error> {
        if record.kind != "VERTEX" {
            self.end_polyline();
        }
        let length = self.bytes.len();
        self.copy(record).inspect_err(|_| self.bytes.truncate(length))?;
        self.is_in_polyline |= record.kind == "POLYLINE";
        Ok(())
    }

    fn copy(&mut self, record: &Record<'_>) -> Result<(), Error> {
        let Groups { required, optional } = groups(&record.kind).unwrap_or_default();
        require_complete(record, required)?;
        put_text(&mut self.bytes, codes::KIND, &record.kind);
        let is_copied = |pair: &&Pair<'_>| required.contains(&pair.code) || optional.contains(&pair.code);
        let mut pairs = record.pairs.iter().filter(is_copied).peekable();
        let mut has_vertex = false;
        while let Some(pair) = pairs.next() {
            has_vertex |= pair.code == FIRST_POINT;
            // The crate would look for the vertex that these belong to.
            if record.kind == "LWPOLYLINE" && matches!(pair.code, FIRST_Y | codes::BULGE) && !has_vertex {
                continue;
            }
            self.put_number(pair.code, pair.number()?);
            // The crate needs all three coordinates of a spline's points.
            if record.kind == "SPLINE" && matches!(pair.code, FIRST_Y | SECOND_Y) {
                let z_code = pair.code - codes::Y + codes::Z;
                if pairs.peek().is_none_or(|next| next.code != z_code) {
                    self.put_number(z_code, 0.0);
                }
            }
        }
        Ok(())
    }

    fn put_number(&mut self, code: i16, value: f64) {
        self.bytes.extend(code.to_le_bytes());
        if SHORT_CODES.contains(&code) {
            self.bytes.extend((value as i16).to_le_bytes());
        } else {
            self.bytes.extend(value.to_le_bytes());
        }
    }

    fn end_polyline(&mut self) {
        if std::mem::take(&mut self.is_in_polyline) {
            put_text(&mut self.bytes, codes::KIND, "SEQEND");
        }
    }

    /// The content of each entity added since the last call, in order.
    pub fn parse(&mut self) -> Result<Vec<Content>, Error> {
        self.end_polyline();
        let mut file = BINARY_SIGNATURE.to_vec();
        put_text(&mut file, codes::KIND, "SECTION");
        put_text(&mut file, codes::NAME, "ENTITIES");
        file.append(&mut self.bytes);
        put_text(&mut file, codes::KIND, "ENDSEC");
        put_text(&mut file, codes::KIND, "EOF");
        let drawing = dxf::Drawing::load(&mut file.as_slice())
            .map_err(|error| malformed(format!("an entity is damaged: {error}")))?;
        let content = |entity: &dxf::entities::Entity| convert(&entity.specific, entity.common.elevation);
        Ok(drawing.entities().map(|entity| content(entity).unwrap_or_else(Content::broken)).collect())
    }
}

fn put_text(bytes: &mut Vec<u8>, code: i16, text: &str) {
    bytes.extend(code.to_le_bytes().into_iter().chain(text.bytes()).chain([0]));
}

fn require_complete(record: &Record<'_>, required: &[i16]) -> Result<(), Error> {
    let count = |code: i16| record.pairs.iter().filter(|pair| pair.code == code).count();
    let lacks = |what: String| Err(malformed(format!("a {} is incomplete: it lacks {what}", record.kind)));
    if let Some(code) = required.iter().find(|&&code| count(code) == 0) {
        return lacks(format!("group {code}"));
    }
    if count(FIRST_POINT) != count(FIRST_Y) || count(SECOND_POINT) != count(SECOND_Y) {
        return lacks("one coordinate of a point".into());
    }
    // Some programs count the closing vertex, which they do not write.
    let closing_vertices = find_integer(&record.pairs, codes::FLAGS) & CLOSED;
    let promised = find_integer(&record.pairs, VERTEX_COUNT).saturating_sub(closing_vertices);
    if record.kind == "LWPOLYLINE" && (count(FIRST_POINT) as i64) < i64::from(promised) {
        return lacks("vertices that it announces".into());
    }
    Ok(())
}

fn convert(entity: &EntityType, elevation: f64) -> Result<Content, Error> {
    let plane = |normal: &dxf::Vector| Transform::of_entity(normal.into(), 0.0);
    let vectors = |points: &[dxf::Point]| points.iter().map(Vector::from).collect();
    Ok(Content::Curve(match entity {
        EntityType::Line(line) => Shape::Path(vec![(&line.p1).into(), (&line.p2).into()]),
        EntityType::Circle(circle) => {
            Shape::arc(&plane(&circle.normal), (&circle.center).into(), circle.radius, 0.0, 360.0)
        }
        EntityType::Arc(arc) => {
            Shape::arc(&plane(&arc.normal), (&arc.center).into(), arc.radius, arc.start_angle, arc.end_angle)
        }
        EntityType::Ellipse(ellipse) => {
            let major = Vector::from(&ellipse.major_axis);
            let minor = Vector::from(&ellipse.normal).unit().cross(major) * ellipse.minor_axis_ratio;
            let start = ellipse.start_parameter;
            let end = if ellipse.end_parameter == start { start + TAU } else { ellipse.end_parameter };
            Shape::ellipse((&ellipse.center).into(), [major, minor], start, end)
        }
        EntityType::LwPolyline(polyline) => Shape::polyline(
            Transform::of_entity((&polyline.extrusion_direction).into(), elevation),
            polyline
                .vertices
                .iter()
                .map(|vertex| Vertex { at: Point::new(vertex.x, vertex.y), bulge: vertex.bulge })
                .collect(),
            polyline.flags & CLOSED != 0,
        ),
        EntityType::Polyline(polyline) => old_polyline(polyline),
        EntityType::Spline(spline) => Shape::Spline(Spline::new(SplineData {
            degree: spline.degree_of_curve,
            is_closed: spline.flags & (CLOSED | PERIODIC_SPLINE) != 0,
            knots: spline.knot_values.clone(),
            weights: spline.weight_values.clone(),
            control_points: vectors(&spline.control_points),
            fit_points: vectors(&spline.fit_points),
            end_tangents: [(&spline.start_tangent).into(), (&spline.end_tangent).into()],
        })?),
        EntityType::Insert(insert) => return Ok(Content::Insert(Box::new(placed_block(insert)))),
        _ => return Err(malformed("an entity is damaged".into())),
    }))
}

fn old_polyline(polyline: &Polyline) -> Shape {
    let vertices = polyline.vertices().filter(|vertex| vertex.flags & SPLINE_FRAME_VERTEX == 0);
    let is_closed = polyline.flags & CLOSED != 0;
    if polyline.flags & POLYLINE_IN_SPACE != 0 {
        return Shape::path(vertices.map(|vertex| (&vertex.location).into()).collect(), is_closed);
    }
    let corners =
        vertices.map(|vertex| Vertex { at: Vector::from(&vertex.location).xy(), bulge: vertex.bulge }).collect();
    Shape::polyline(Transform::of_entity((&polyline.normal).into(), polyline.location.z), corners, is_closed)
}

fn placed_block(insert: &dxf::entities::Insert) -> Insert {
    let plane = Transform::of_entity((&insert.extrusion_direction).into(), 0.0);
    let along = Point::from_angle(insert.rotation.to_radians());
    let [x, y] = [along, along.left()].map(|axis| plane.direction(Vector::flat(axis)));
    Insert {
        transform: Transform {
            x_axis: x * insert.x_scale_factor,
            y_axis: y * insert.y_scale_factor,
            z_axis: plane.z_axis * insert.z_scale_factor,
            origin: plane.point((&insert.location).into()),
        },
        columns: insert.column_count.max(1) as usize,
        rows: insert.row_count.max(1) as usize,
        column_step: x * insert.column_spacing,
        row_step: y * insert.row_spacing,
    }
}
