//! The holes of which some ply leaves no cell bare.

use super::footprint::{Footprint, Opening};
use super::ply::Ply;
use super::runs::in_track;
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

    /// `footprint` is that at the ply's angle.
    pub fn note(&mut self, ply: &Ply, footprint: &Footprint) {
        let mut later_openings = footprint.openings.as_slice();
        for (part, placement) in self.layout.placements().iter().enumerate() {
            let own = later_openings.iter().take_while(|opening| opening.cells.part as usize == part).count();
            let openings;
            (openings, later_openings) = later_openings.split_at(own);
            let Some(member) = ply.member(placement.kind) else { continue };
            // A hole without a whole cell is closed by a full ply, but a zone may be nowhere near it.
            let mut is_closed = vec![member.zone.is_none(); self.is_closed[part].len()];
            // A hole with whole cells has one opening or more, and is closed only if every one of them is laid over.
            for opening in openings {
                is_closed[opening.hole] = true;
            }
            for opening in openings {
                is_closed[opening.hole] = is_closed[opening.hole] && is_laid_over(opening, ply);
            }
            for hole in (0..is_closed.len()).filter(|&hole| is_closed[hole]) {
                self.close(part, hole, ply.angle_deg());
            }
        }
    }

    fn close(&mut self, part: usize, hole: usize, angle_deg: f64) {
        if std::mem::replace(&mut self.is_closed[part][hole], true) {
            return;
        }
        let bounds = self.layout.preform_of(&self.layout.placements()[part]).holes()[hole].bounds();
        if self.largest.as_ref().is_none_or(|largest| bounds.area() > largest.bounds.area()) {
            self.largest = Some(ClosedHole { bounds, part, angle_deg });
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

/// Whether one course covers the whole opening. That happens only where the machine's rules add tape.
fn is_laid_over(Opening { cells, .. }: &Opening, ply: &Ply) -> bool {
    let track = in_track(&ply.runs, cells.track);
    let from_before = &track[..track.partition_point(|run| run.start <= cells.start)];
    from_before.iter().rev().find(|run| run.part == cells.part).is_some_and(|run| run.end >= cells.end)
}
