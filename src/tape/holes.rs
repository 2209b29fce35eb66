//! The holes of which some ply leaves no cell bare.

use crate::geometry::Bounds;
use crate::{Layout, Notice, NoticeKind};

pub(super) struct ClosedHoles<'a> {
    layout: &'a Layout,
    /// For each part, and each of its holes.
    is_closed: Vec<Vec<bool>>,
    largest: Option<ClosedHole>,
}

struct ClosedHole {
    /// In the part's own coordinates.
    bounds: Bounds,
    part: usize,
    /// Of the first ply that closes it.
    angle_deg: f64,
}

impl<'a> ClosedHoles<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let holes = layout.placements().iter().map(|placement| layout.preform_of(placement).holes().len());
        Self { layout, is_closed: holes.map(|count| vec![false; count]).collect(), largest: None }
    }

    /// `is_open` says for each hole of `part` whether the ply at this angle leaves a cell of it bare.
    pub fn note(&mut self, part: usize, is_open: &[bool], angle_deg: f64) {
        let holes = self.layout.preform_of(&self.layout.placements()[part]).holes();
        for (index, hole) in holes.iter().enumerate() {
            if is_open[index] || self.is_closed[part][index] {
                continue;
            }
            self.is_closed[part][index] = true;
            let bounds = hole.bounds();
            if self.largest.as_ref().is_none_or(|largest| bounds.area() > largest.bounds.area()) {
                self.largest = Some(ClosedHole { bounds, part, angle_deg });
            }
        }
    }

    /// It counts the holes on the whole table, since each of them must be cut.
    pub fn notice(&self) -> Option<Notice> {
        let ClosedHole { bounds, part, angle_deg } = *self.largest.as_ref()?;
        let which = match self.is_closed.iter().flatten().filter(|&&is_closed| is_closed).count() {
            1 => "a hole completely,".into(),
            count => format!("{count} holes completely, the largest"),
        };
        let size = bounds.size();
        let cause = format!(
            "tape closes {which} of {:.1} x {:.1} mm, as in part {} in the ply at {angle_deg}°",
            size.x,
            size.y,
            part + 1
        );
        let at = self.layout.placements()[part].apply(bounds.centre());
        Some(Notice::note(NoticeKind::HoleClosed, cause).with_remedy("Such a hole must be cut afterwards.").at(at))
    }
}
