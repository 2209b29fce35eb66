//! Moves that need parts of several kinds.

use super::arrangement::{Arrangement, Part};
use super::mover::Mover;
use super::moves::remove_nearest;
use super::refill;
use crate::nest::load::Worth;

impl Mover<'_> {
    pub fn trade(&mut self, parts: &mut Arrangement, chosen: usize, target: Worth) {
        const MOST_TRADED: usize = 4;
        /// How often the new parts go where the old ones were, and not wherever there is the most room.
        const IN_PLACE_SHARE: f32 = 0.4;
        let centre = parts.positions[chosen];
        let mut freed_area = 0.0;
        for _ in 0..self.rng.usize(1..=MOST_TRADED).min(parts.len()) {
            freed_area += self.relaxer.problem.kinds.area(remove_nearest(parts, centre).oriented.kind);
        }
        let is_in_place = self.rng.f32() < IN_PLACE_SHARE;
        for kind in refill::missing_parts(&self.relaxer.problem, parts, target, &mut self.rng) {
            if is_in_place {
                self.add_near(parts, kind, centre, f32::sqrt(freed_area) / 2.0);
            } else {
                self.add_in_emptiest_spot(parts, kind);
            }
        }
    }

    pub fn swap(&mut self, parts: &mut Arrangement, chosen: usize) {
        /// How often the two just take each other's place, which is quick and suits parts of a like shape.
        const DIRECT_SHARE: f32 = 0.4;
        /// Otherwise, each finds its best place within this share of its size from the other's.
        const REACH: f32 = 0.15;
        let Some(partner) = self.partner_of(parts, chosen) else { return };
        if self.rng.f32() < DIRECT_SHARE {
            return parts.positions.swap(chosen, partner);
        }
        // The higher index goes first, so that the lower one stays valid.
        let first = parts.remove(chosen.max(partner));
        let second = parts.remove(chosen.min(partner));
        for (moved, to) in [(second, first.at), (first, second.at)] {
            let kind = moved.oriented.kind;
            self.add_near(parts, kind, to, REACH * self.relaxer.problem.kinds.of(kind).size);
        }
    }

    /// Of some random parts of other kinds, the most alike in area.
    fn partner_of(&mut self, parts: &Arrangement, chosen: usize) -> Option<usize> {
        /// Up to so many are looked at, and more for each kind, since there are then closer likenesses to find.
        const TRIED: usize = 5;
        const TRIED_PER_KIND: f32 = 0.4;
        let kinds = self.relaxer.problem.kinds;
        let own_kind = parts.kind_of(chosen);
        let difference = |part: usize| (kinds.area(parts.kind_of(part)) / kinds.area(own_kind)).ln().abs();
        let tries = self.rng.usize(2..=TRIED + (TRIED_PER_KIND * kinds.regions.len() as f32) as usize);
        let others = (0..tries).map(|_| self.rng.usize(..parts.len())).filter(|&part| parts.kind_of(part) != own_kind);
        others.min_by(|&a, &b| difference(a).total_cmp(&difference(b)))
    }

    pub fn displace(&mut self, parts: &mut Arrangement, chosen: usize) {
        /// More small parts than this seldom find their places again.
        const MOST_DISPLACED: usize = 8;
        /// The displaced parts need free only this share of its area, since there are gaps between them too.
        const ROOM_NEEDED: f32 = 0.7;
        /// As shares of the chosen part's size: how far it looks for its place, and how far the others do.
        const OWN_REACH: f32 = 0.4;
        const REACH_OF_DISPLACED: f32 = 0.6;
        let kinds = self.relaxer.problem.kinds;
        let Part { at: from, oriented } = parts.remove(chosen);
        let to = if parts.len() > 0 { parts.positions[self.rng.usize(..parts.len())] } else { from };
        let mut displaced = Vec::new();
        let mut room = 0.0;
        while parts.len() > 0 && displaced.len() < MOST_DISPLACED && room < ROOM_NEEDED * kinds.area(oriented.kind) {
            let kind = remove_nearest(parts, to).oriented.kind;
            room += kinds.area(kind);
            displaced.push(kind);
        }
        let size = kinds.of(oriented.kind).size;
        self.add_near(parts, oriented.kind, to, OWN_REACH * size);
        for kind in displaced {
            self.add_near(parts, kind, from, REACH_OF_DISPLACED * size);
        }
    }
}
