//! Draws the parts of a part-filled mixed table together around its centre.

use super::bound;
use super::mixed::{MixedLayout, MixedNester};
use super::search::{Problem, RoundSize, Search};
use super::spot::Spot;
use crate::geometry::{Circle, enclosing};

impl MixedNester<'_> {
    /// The same parts in a small circle around the table's centre.
    pub fn gathered(&mut self, layout: &MixedLayout) -> MixedLayout {
        let spots = self.fit_in_smaller_circle(layout).unwrap_or_else(|| layout.spots.clone());
        MixedLayout { spots: self.centred(spots) }
    }

    /// `None` if the parts need about the whole table.
    fn fit_in_smaller_circle(&mut self, layout: &MixedLayout) -> Option<Vec<Spot>> {
        /// The shares of the circle that the parts are to cover, in turn: from what a short search can just reach
        /// to what any shapes can.
        const FILLS: [f64; 6] = [0.78, 0.74, 0.69, 0.62, 0.53, 0.42];
        /// The circle must leave the widest part some play.
        const PLAY_FACTOR: f64 = 1.02;
        /// A circle that is smaller by less than this share of the radius is not worth a search.
        const LEAST_SHRINKING: f64 = 0.01;
        /// This step gains no table, so each try gets a few milliseconds, but enough for a few relaxations.
        const WORK: u64 = 1_000_000;
        const LEAST_WORK_PER_PART: u64 = 4000;

        let area: f64 = layout.kinds().map(|kind| f64::from(self.kinds.area(kind))).sum();
        let usable_radius = self.kinds.of(0).shape.usable_radius;
        let grown_radius = usable_radius + self.site.table.spacing_mm() / 2.0;
        let widest = layout.kinds().map(|kind| self.kinds.of(kind).shape.radius).fold(0.0, f64::max);
        let counts = layout.counts(self.kind_count());
        let load = self.load_of(&counts);
        let work = WORK.max(LEAST_WORK_PER_PART * layout.spots.len() as u64);
        self.find_lattices_for(&counts);
        for fill in FILLS {
            let share_of_radius = (area / fill / bound::capacity(&self.site.table)).sqrt();
            let inset = (grown_radius * (1.0 - share_of_radius)).min(usable_radius - PLAY_FACTOR * widest);
            if inset < LEAST_SHRINKING * grown_radius {
                break;
            }
            let problem = Problem { inset: inset as f32, ..Problem::new(&self.kinds, self.control, &load) };
            let mut search = Search::new(problem, load.total_worth(), self.seed);
            search.run(&self.pools, RoundSize::for_mixed_table(work), work);
            if search.has_placed_all() {
                return Some(search.best);
            }
        }
        None
    }

    /// With their enclosing circle around the table's centre, if that circle is clearly smaller than the table and no
    /// obstacle is in the way.
    fn centred(&self, spots: Vec<Spot>) -> Vec<Spot> {
        const CLEARLY_MM: f64 = 0.01;
        let mut corners = Vec::new();
        for spot in &spots {
            corners.extend(
                self.kinds.of(spot.kind).shape.hull.iter().map(|corner| spot.at + corner.negated_if(spot.turned)),
            );
        }
        let circle = Circle::around(&enclosing::convex_hull(&corners));
        if circle.radius >= self.kinds.of(0).shape.usable_radius - CLEARLY_MM {
            return spots;
        }
        let moved: Vec<Spot> = spots.iter().map(|spot| spot.moved_by(-circle.centre)).collect();
        if moved.iter().all(|&spot| self.is_clear_of_obstacles(spot)) { moved } else { spots }
    }
}
