//! The boxes around an arrangement's parts, to find quickly which parts are near a place.

use wide::f32x8;

use crate::nest::field::Xy;

const LANES: usize = 8;

/// The matches of so many blocks fit one `u64`.
const BLOCKS_PER_MASK: usize = 8;

/// Eight boxes, one in each lane. An unused lane has a box that meets nothing.
#[derive(Clone, Copy)]
struct Block {
    x: [f32; LANES],
    y: [f32; LANES],
    half_width: [f32; LANES],
    half_height: [f32; LANES],
}

impl Block {
    /// No comparison holds for an x that is not a number, and the greatest y keeps the order.
    const EMPTY: Self =
        Self { x: [f32::NAN; LANES], y: [f32::MAX; LANES], half_width: [0.0; LANES], half_height: [0.0; LANES] };
}

/// Boxes in rising order of their centres' y.
#[derive(Default)]
pub(super) struct Boxes {
    blocks: Vec<Block>,
    /// The greatest half height.
    tallest: f32,
}

impl Boxes {
    /// Each box is its centre and its half size.
    pub fn set(&mut self, boxes: impl ExactSizeIterator<Item = (Xy, Xy)>) {
        self.blocks.clear();
        self.blocks.resize(boxes.len().div_ceil(LANES), Block::EMPTY);
        self.tallest = 0.0;
        for (index, ([x, y], [half_width, half_height])) in boxes.enumerate() {
            let block = &mut self.blocks[index / LANES];
            let lane = index % LANES;
            block.x[lane] = x;
            block.y[lane] = y;
            block.half_width[lane] = half_width;
            block.half_height[lane] = half_height;
            self.tallest = if half_height > self.tallest { half_height } else { self.tallest };
        }
    }

    /// The index of a box before which none reaches up to `y`.
    #[inline(always)]
    pub fn first_reaching(&self, y: f32) -> usize {
        LANES * self.blocks.partition_point(|block| block.y[LANES - 1] < y - self.tallest)
    }

    /// Visits the index of each box from `first` on that meets the given one, for as long as `visit` returns true.
    /// Returns how many blocks it has looked at.
    #[inline(always)]
    pub fn visit_meeting(
        &self,
        first: usize,
        [x, y]: Xy,
        half_size: Xy,
        mut visit: impl FnMut(usize) -> bool,
    ) -> usize {
        let highest = y + half_size[1] + self.tallest;
        let mut looked_at = 0;
        let mut skipped_lanes = first % LANES;
        let starts = (first - skipped_lanes..).step_by(LANES * BLOCKS_PER_MASK);
        for (blocks, start) in self.blocks[first / LANES..].chunks(BLOCKS_PER_MASK).zip(starts) {
            // Gathering the matches first leaves one branch that is hard to predict, in place of one for each box.
            let mut matches = 0_u64;
            let mut count = 0;
            for block in blocks.iter().take_while(|block| block.y[0] < highest) {
                let meets = |centres: [f32; LANES], halves: [f32; LANES], centre: f32, half: f32| {
                    (f32x8::from_array(centres) - centre).abs().simd_lt(f32x8::from_array(halves) + half)
                };
                let lanes = meets(block.x, block.half_width, x, half_size[0])
                    & meets(block.y, block.half_height, y, half_size[1]);
                matches |= u64::from(lanes.to_bitmask()) << (LANES * count);
                count += 1;
            }
            looked_at += count;
            matches &= u64::MAX << std::mem::take(&mut skipped_lanes);
            while matches != 0 {
                if !visit(start + matches.trailing_zeros() as usize) {
                    return looked_at;
                }
                matches &= matches - 1;
            }
            if count < BLOCKS_PER_MASK {
                break;
            }
        }
        looked_at
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_trying_every_box_finds() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random_box = || ([1000.0 * rng.f32(), 1000.0 * rng.f32()], [80.0 * rng.f32(), 400.0 * rng.f32()]);
        for count in [1, 8, 9, 64, 200] {
            let mut all: Vec<(Xy, Xy)> = (0..count).map(|_| random_box()).collect();
            all.sort_by(|(a, _), (b, _)| a[1].total_cmp(&b[1]));
            let mut boxes = Boxes::default();
            boxes.set(all.iter().copied());
            for first in 0..=count {
                let (centre, half) = random_box();
                let meets = |&index: &usize| {
                    (0..2).all(|axis| (all[index].0[axis] - centre[axis]).abs() < all[index].1[axis] + half[axis])
                };
                let mut found = Vec::new();
                boxes.visit_meeting(first.max(boxes.first_reaching(centre[1] - half[1])), centre, half, |index| {
                    found.push(index);
                    true
                });
                assert_eq!(found, (first..count).filter(meets).collect::<Vec<_>>());
            }
        }
    }
}
