//! EAC blocks: one channel, as a base and steps from it (GL 4.6 appendix D).

use std::array::from_fn;

use super::{closest, distance};

/// The steps down. Each step up is one smaller.
#[rustfmt::skip]
const STEPS: [[i32; 4]; 16] = [
    [3, 6, 9, 15], [3, 7, 10, 13], [2, 5, 8, 13], [2, 4, 6, 13], [3, 6, 8, 12], [3, 7, 9, 11], [4, 7, 8, 11], [3, 5, 8, 11],
    [2, 6, 8, 10], [2, 5, 8, 10], [2, 4, 8, 10], [2, 5, 7, 10], [3, 4, 7, 10], [1, 2, 3, 10], [4, 6, 8, 9], [3, 5, 7, 9],
];
/// The rows that the encoder tries: one with a step of zero, the widest, and the most even.
const TRIED_ROWS: [u64; 3] = [13, 0, 15];

/// Alpha has values of eight bits, and the others of sixteen.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Alpha,
    Unsigned,
    Signed,
}

/// Texels are stored column by column, from the top bit.
fn index_shift(texel: usize) -> usize {
    45 - 3 * (texel % 4 * 4 + texel / 4)
}

impl Kind {
    pub fn wide(signed: bool) -> Kind {
        if signed { Kind::Signed } else { Kind::Unsigned }
    }

    fn palette(self, block: u64) -> [i32; 8] {
        let [base, second, ..] = block.to_be_bytes();
        let (multiplier, steps) = (i32::from(second >> 4), STEPS[usize::from(second & 15)]);
        from_fn(|index| {
            let step = if index < 4 { -steps[index] } else { steps[index - 4] - 1 };
            let wide_step = step * (8 * multiplier).max(1);
            match self {
                Kind::Alpha => (i32::from(base) + step * multiplier).clamp(0, 255),
                Kind::Unsigned => {
                    let value = (8 * i32::from(base) + 4 + wide_step).clamp(0, 2047);
                    value << 5 | value >> 6
                }
                Kind::Signed => {
                    let value = (8 * i32::from(base as i8).max(-127) + wide_step).clamp(-1023, 1023);
                    value.signum() * (value.abs() << 5 | value.abs() >> 5)
                }
            }
        })
    }

    pub fn decode(self, block: u64) -> [i32; 16] {
        let palette = self.palette(block);
        from_fn(|texel| palette[(block >> index_shift(texel) & 7) as usize])
    }

    pub fn encode(self, values: [i32; 16]) -> u64 {
        let coarse = values.map(|value| if self == Kind::Alpha { value } else { value >> 8 });
        let (low, high) = (coarse.into_iter().fold(i32::MAX, i32::min), coarse.into_iter().fold(i32::MIN, i32::max));
        let multiplier = ((high - low + 16) / 17).clamp(1, 15) as u64;
        let header = |row: u64| u64::from(((low + high + 1) >> 1) as u8) << 56 | multiplier << 52 | row << 48;
        let with_indices = |header: u64| {
            let palette = self.palette(header);
            let index = |texel: usize| closest(palette.iter().map(|&step| distance([step], [values[texel]]))) as u64;
            (0..16).fold(header, |block, texel| block | index(texel) << index_shift(texel))
        };
        let blocks = TRIED_ROWS.map(|row| with_indices(header(row)));
        blocks[closest(blocks.iter().map(|&block| distance(self.decode(block), values)))]
    }
}
