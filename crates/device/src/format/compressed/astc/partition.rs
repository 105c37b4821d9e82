//! Which partition each texel of a block is in (Khronos Data Format §23.21).

/// Each partition has a ramp that wraps around, and a texel belongs to the one that is highest there.
pub struct Pattern {
    /// For each, its slopes along x and y, and its start.
    ramps: [[u32; 3]; 4],
    count: usize,
}

fn scramble(mut seed: u32) -> u32 {
    seed ^= seed >> 15;
    seed = seed.wrapping_mul(0xeede_0891);
    seed ^= seed >> 5;
    seed = seed.wrapping_add(seed << 16);
    seed ^= seed >> 7;
    seed ^= seed >> 3;
    seed ^= seed << 6;
    seed ^ seed >> 17
}

impl Pattern {
    pub fn new(seed: u32, count: usize, texels: usize) -> Pattern {
        let random = scramble(seed + 1024 * (count as u32 - 1));
        let (by_seed, by_count) = (if seed & 2 != 0 { 4 } else { 5 }, if count == 3 { 6 } else { 5 });
        let shifts = if seed & 1 != 0 { [by_seed, by_count] } else { [by_count, by_seed] };
        let stretch = if texels < 31 { 2 } else { 1 };
        let ramps = std::array::from_fn(|index| {
            let slope = |axis: usize| ((random >> (8 * index + 4 * axis) & 15).pow(2) >> shifts[axis]) * stretch;
            [slope(0), slope(1), random >> (14 - 4 * index) & 63]
        });
        Pattern { ramps, count }
    }

    /// A tie goes to the first.
    pub fn at(&self, x: usize, y: usize) -> usize {
        let height = |&index: &usize| {
            let [across, up, start] = self.ramps[index];
            (across * x as u32 + up * y as u32 + start) & 63
        };
        (0..self.count).rev().max_by_key(height).unwrap_or(0)
    }
}
