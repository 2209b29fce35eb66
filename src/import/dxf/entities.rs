//! Geometry entities, parsed by the `dxf` crate. It is given a validated binary copy of just the
//! groups that matter, because on raw files it refuses too much and drops data without a word.

use std::f64::consts::TAU;

use dxf::entities::{EntityType, Polyline};

use super::content::{Content, Insert};
use super::pairs::{Pair, Record, find_integer};
use super::shape::Shape;
use super::space::{Frame, Vector};
use super::spline::{Spline, SplineData};
use crate::Error;
use crate::geometry::Point;
use crate::import::format::{BINARY_SIGNATURE, malformed};

const CLOSED: i32 = 1;
const PERIODIC_SPLINE: i32 = 2;
const POLYLINE_IN_SPACE: i32 = 8;
const SPLINE_FRAME_VERTEX: i32 = 16;

/// The groups that an entity must have and those that it may have, if the crate parses it.
fn groups(kind: &str) -> Option<(&'static [i16], &'static [i16])> {
    Some(match kind {
        "LINE" => (&[10, 20, 11, 21], &[30, 31]),
        "CIRCLE" => (&[10, 20, 40], &[30, 210, 220, 230]),
        "ARC" => (&[10, 20, 40, 50, 51], &[30, 210, 220, 230]),
        "ELLIPSE" => (&[10, 20, 11, 21, 40], &[30, 31, 41, 42, 210, 220, 230]),
        "LWPOLYLINE" => (&[], &[10, 20, 38, 42, 70, 210, 220, 230]),
        "POLYLINE" => (&[], &[30, 70, 210, 220, 230]),
        "VERTEX" => (&[10, 20], &[30, 42, 70]),
        "SPLINE" => (&[], &[10, 20, 30, 11, 21, 31, 12, 22, 32, 13, 23, 33, 40, 41, 70, 71]),
        "INSERT" => (&[], &[10, 20, 30, 41, 42, 43, 44, 45, 50, 70, 71, 210, 220, 230]),
        _ => return None,
    })
}

pub(super) fn is_parsed_here(kind: &str) -> bool {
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
        self.bytes.len() > 100_000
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
        let (required, optional) = groups(&record.kind).unwrap_or_default();
        require_complete(record, required)?;
        put_text(&mut self.bytes, 0, &record.kind);
        let mut pairs =
            record.pairs.iter().filter(|p| required.contains(&p.code) || optional.contains(&p.code)).peekable();
        let mut has_vertex = false;
        while let Some(pair) = pairs.next() {
            has_vertex |= pair.code == 10;
            if record.kind == "LWPOLYLINE" && matches!(pair.code, 20 | 42) && !has_vertex {
                continue;
            }
            self.put_number(pair.code, pair.number()?);
            let lacks_z = |next: Option<&&Pair<'_>>| next.is_none_or(|next| next.code != pair.code + 10);
            if record.kind == "SPLINE" && matches!(pair.code, 20 | 21) && lacks_z(pairs.peek()) {
                self.put_number(pair.code + 10, 0.0);
            }
        }
        Ok(())
    }

    fn put_number(&mut self, code: i16, value: f64) {
        self.bytes.extend(code.to_le_bytes());
        match code {
            60..=79 => self.bytes.extend((value as i16).to_le_bytes()),
            _ => self.bytes.extend(value.to_le_bytes()),
        }
    }

    fn end_polyline(&mut self) {
        if std::mem::take(&mut self.is_in_polyline) {
            put_text(&mut self.bytes, 0, "SEQEND");
        }
    }

    /// The content of each entity added since the last call, in order.
    pub fn parse(&mut self) -> Result<Vec<Content>, Error> {
        self.end_polyline();
        let mut file = BINARY_SIGNATURE.to_vec();
        put_text(&mut file, 0, "SECTION");
        put_text(&mut file, 2, "ENTITIES");
        file.append(&mut self.bytes);
        put_text(&mut file, 0, "ENDSEC");
        put_text(&mut file, 0, "EOF");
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
    if count(10) != count(20) || count(11) != count(21) {
        return lacks("one coordinate of a point".into());
    }
    // Some programs count the closing vertex, which they do not write.
    let promised = find_integer(&record.pairs, 90).saturating_sub(find_integer(&record.pairs, 70) & CLOSED);
    if record.kind == "LWPOLYLINE" && (count(10) as i64) < i64::from(promised) {
        return lacks("vertices that it announces".into());
    }
    Ok(())
}

fn convert(entity: &EntityType, elevation: f64) -> Result<Content, Error> {
    let plane = |normal: &dxf::Vector| Frame::of_entity(normal.into(), 0.0);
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
            let (start, end) = (ellipse.start_parameter, ellipse.end_parameter);
            Shape::ellipse(
                (&ellipse.center).into(),
                [major, minor],
                start,
                if end == start { start + TAU } else { end },
            )
        }
        EntityType::LwPolyline(polyline) => Shape::polyline(
            Frame::of_entity((&polyline.extrusion_direction).into(), elevation),
            polyline.vertices.iter().map(|vertex| (Point::new(vertex.x, vertex.y), vertex.bulge)).collect(),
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
    let corners = vertices.map(|vertex| (Vector::from(&vertex.location).xy(), vertex.bulge)).collect();
    Shape::polyline(Frame::of_entity((&polyline.normal).into(), polyline.location.z), corners, is_closed)
}

fn placed_block(insert: &dxf::entities::Insert) -> Insert {
    let plane = Frame::of_entity((&insert.extrusion_direction).into(), 0.0);
    let along = Point::from_angle(insert.rotation.to_radians());
    let [x, y] = [along, along.left()].map(|axis| plane.direction(Vector::flat(axis)));
    Insert {
        frame: Frame {
            axes: [x * insert.x_scale_factor, y * insert.y_scale_factor, plane.axes[2] * insert.z_scale_factor],
            origin: plane.point((&insert.location).into()),
        },
        counts: [insert.column_count, insert.row_count].map(|count| count.max(1) as usize),
        steps: [x * insert.column_spacing, y * insert.row_spacing],
    }
}
