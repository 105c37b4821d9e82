//! The colours of ETC2 blocks (GL 4.6 appendix D).

use std::array::from_fn;

use super::{Block, closest, distance, sign_extended, to_byte};

type Rgb = [i32; 3];

/// The small and the large step from a half's base colour.
const STEPS: [[i32; 2]; 8] = [[2, 8], [5, 17], [9, 29], [13, 42], [18, 60], [24, 80], [33, 106], [47, 183]];
/// The step of the T and H modes.
const DISTANCES: [i32; 8] = [3, 6, 11, 16, 23, 32, 41, 64];
/// It says that the block is differential, or with one bit of alpha that it is opaque.
const FLAG: u32 = 33;
const HOLE: usize = 2;

/// Runs of bits, each from its highest to its lowest, joined into one number.
fn field(block: u64, runs: &[(u32, u32)]) -> i32 {
    let join =
        |value: u64, &(high, low): &(u32, u32)| value << (high - low + 1) | block << (63 - high) >> (63 - high + low);
    runs.iter().fold(0, join) as i32
}

fn shifted(color: Rgb, step: i32) -> Rgb {
    color.map(|value| (value + step).clamp(0, 255))
}

/// Texels are stored column by column.
fn stored_place(texel: usize) -> usize {
    texel % 4 * 4 + texel / 4
}

/// The four colours of each half, or `None` for a planar block. A second base that overflows chooses another mode.
fn palettes(block: u64, is_differential: bool, has_holes: bool) -> Option<[[Rgb; 4]; 2]> {
    let get = |runs: &[(u32, u32)]| field(block, runs);
    let nibbles =
        |first: u32, stride: u32| [0, 1, 2].map(|it| 17 * get(&[(first - it * stride, first - it * stride - 3)]));
    let first = [63, 55, 47].map(|top| get(&[(top, top - 4)]));
    let second: Rgb = from_fn(|it| first[it] + sign_extended(get(&[(58 - 8 * it as u32, 56 - 8 * it as u32)]), 3));
    let bases = match second.iter().position(|value| !(0..32).contains(value)) {
        _ if !is_differential => [nibbles(63, 8), nibbles(59, 8)],
        None => [first, second].map(|base| base.map(|value| to_byte(value, 5))),
        Some(0) => {
            let lone = [get(&[(60, 59), (57, 56)]), get(&[(55, 52)]), get(&[(51, 48)])].map(|value| 17 * value);
            let (other, step) = (nibbles(47, 4), DISTANCES[get(&[(35, 34), (32, 32)]) as usize]);
            return Some([[lone, shifted(other, step), other, shifted(other, -step)]; 2]);
        }
        Some(1) => {
            let one = [get(&[(62, 59)]), get(&[(58, 56), (52, 52)]), get(&[(51, 51), (49, 47)])].map(|it| 17 * it);
            let other = nibbles(46, 4);
            let step = DISTANCES[2 * get(&[(34, 34), (32, 32)]) as usize + usize::from(one >= other)];
            return Some([[shifted(one, step), shifted(one, -step), shifted(other, step), shifted(other, -step)]; 2]);
        }
        Some(_) => return None,
    };
    Some([(bases[0], 39), (bases[1], 36)].map(|(base, top)| {
        let [small, large] = STEPS[get(&[(top, top - 2)]) as usize];
        [if has_holes { 0 } else { small }, large, -small, -large].map(|step| shifted(base, step))
    }))
}

fn planar(block: u64) -> Block {
    let color = |runs: [&[(u32, u32)]; 3]| -> Rgb { from_fn(|it| to_byte(field(block, runs[it]), [6, 7, 6][it])) };
    let origin = color([&[(62, 57)], &[(56, 56), (54, 49)], &[(48, 48), (44, 43), (41, 39)]]);
    let across = color([&[(38, 34), (32, 32)], &[(31, 25)], &[(24, 19)]]);
    let up = color([&[(18, 13)], &[(12, 6)], &[(5, 0)]]);
    from_fn(|texel| {
        let (x, y) = (texel as i32 % 4, texel as i32 / 4);
        opaque(shifted(from_fn(|it| (x * across[it] + y * up[it] + (4 - x - y) * origin[it] + 2) >> 2), 0))
    })
}

fn opaque([red, green, blue]: Rgb) -> [u8; 4] {
    [red as u8, green as u8, blue as u8, 255]
}

fn half_of(block: u64, texel: usize) -> usize {
    if block >> 32 & 1 == 1 { texel / 8 } else { texel % 4 / 2 }
}

pub fn decode(block: u64, has_alpha: bool) -> Block {
    let is_flagged = block >> FLAG & 1 == 1;
    let has_holes = has_alpha && !is_flagged;
    let Some(palettes) = palettes(block, is_flagged || has_alpha, has_holes) else { return planar(block) };
    from_fn(|texel| {
        let bits = block >> stored_place(texel);
        match (bits >> 15 & 2 | bits & 1) as usize {
            HOLE if has_holes => [0; 4],
            index => opaque(palettes[half_of(block, texel)][index]),
        }
    })
}

/// A differential block, with the best division into halves and one size of step for both.
pub fn encode(texels: &Block, has_alpha: bool) -> u64 {
    let is_hole = |texel: usize| has_alpha && texels[texel][3] < 128;
    let (colors, has_holes) = (texels.map(|texel| from_fn(|it| i32::from(texel[it]))), (0..16).any(is_hole));
    let attempt = |number: u64| {
        let row = number >> 1;
        let mut block = row << 37 | row << 34 | u64::from(!has_holes) << FLAG | (number & 1) << 32;
        for (channel, shift) in [56, 48, 40].into_iter().enumerate() {
            let [first, second] = [0, 1].map(|half| {
                let own = (0..16).filter(|&texel| half_of(block, texel) == half && !is_hole(texel));
                let mean = own.clone().map(|texel| texels[texel][channel] as usize).sum::<usize>() / own.count().max(1);
                (mean as i64 * 31 + 127) / 255
            });
            block |= ((first << 3 | (second - first).clamp(-4, 3) & 7) as u64) << shift;
        }
        let (palettes, mut error) = (palettes(block, true, has_holes).expect("no base overflows"), 0);
        for texel in 0..16 {
            let errors: [i64; 4] = from_fn(|index| match has_holes && index == HOLE {
                is_clear if is_clear != is_hole(texel) => i64::MAX,
                true => 0,
                false => distance(palettes[half_of(block, texel)][index], colors[texel]),
            });
            let index = closest(errors.into_iter());
            error += errors[index];
            block |= ((index as u64 & 2) << 15 | index as u64 & 1) << stored_place(texel);
        }
        (error, block)
    };
    (0..16).map(attempt).min().map_or(0, |(_, block)| block)
}
