//! BPTC blocks of 8-bit colours, and what they share with those of floats (ARB_texture_compression_bptc).

use std::array::from_fn;

use super::bptc_partitions::Partition;
use super::{Block, closest, distance, far_apart, pack_indices, to_byte};

/// The bits of each field.
struct Mode {
    subsets: usize,
    partition: u32,
    rotation: u32,
    selection: u32,
    color: u32,
    alpha: u32,
    /// How many ends share each extra low bit, or zero if there are none.
    sharing: usize,
    indices: [u32; 2],
}

#[rustfmt::skip]
const MODES: [Mode; 8] = [
    Mode { subsets: 3, partition: 4, rotation: 0, selection: 0, color: 4, alpha: 0, sharing: 1, indices: [3, 0] },
    Mode { subsets: 2, partition: 6, rotation: 0, selection: 0, color: 6, alpha: 0, sharing: 2, indices: [3, 0] },
    Mode { subsets: 3, partition: 6, rotation: 0, selection: 0, color: 5, alpha: 0, sharing: 0, indices: [2, 0] },
    Mode { subsets: 2, partition: 6, rotation: 0, selection: 0, color: 7, alpha: 0, sharing: 1, indices: [2, 0] },
    Mode { subsets: 1, partition: 0, rotation: 2, selection: 1, color: 5, alpha: 6, sharing: 0, indices: [2, 3] },
    Mode { subsets: 1, partition: 0, rotation: 2, selection: 0, color: 7, alpha: 8, sharing: 0, indices: [2, 2] },
    Mode { subsets: 1, partition: 0, rotation: 0, selection: 0, color: 7, alpha: 7, sharing: 1, indices: [4, 0] },
    Mode { subsets: 2, partition: 6, rotation: 0, selection: 0, color: 5, alpha: 5, sharing: 1, indices: [2, 0] },
];

/// What is left of a block, from its lowest bit.
pub struct Bits(pub u128);

impl Bits {
    pub fn take(&mut self, count: u32) -> i32 {
        let value = self.0 as i32 & ((1 << count) - 1);
        self.0 >>= count;
        value
    }

    /// Reads an index for each texel, and gives how far along that is, out of 64.
    pub fn weights(&mut self, bits: u32, partition: Partition) -> [i32; 16] {
        from_fn(|texel| weight(self.take(bits - u32::from(partition.is_anchor(texel))), bits))
    }

    /// Puts a field before the others.
    pub fn prepend(&mut self, value: i32, count: u32) {
        self.0 = self.0 << count | (value & ((1 << count) - 1)) as u128;
    }

    /// Starts a block of one subset with its indices of four bits. Says too whether the ends must change places for that.
    pub fn of_indices<const N: usize>(texels: [[i32; N]; 16], ends: [[i32; N]; 2]) -> (Bits, bool) {
        let line: [[i32; N]; 16] =
            from_fn(|index| from_fn(|channel| mix(ends.map(|end| end[channel]), weight(index as i32, 4))));
        let indices = pack_indices(texels.map(|texel| closest(line.iter().map(|&step| distance(step, texel)))), 4);
        let is_swapped = indices & 8 != 0;
        let indices = if is_swapped { !indices } else { indices };
        (Bits((indices >> 4 << 3 | indices & 7).into()), is_swapped)
    }
}

fn weight(index: i32, bits: u32) -> i32 {
    let last = (1 << bits) - 1;
    (64 * index + last / 2) / last
}

pub fn mix([from, to]: [i32; 2], weight: i32) -> i32 {
    (from * (64 - weight) + to * weight + 32) >> 6
}

pub fn decode(block: u128) -> Block {
    let number = block.trailing_zeros();
    let Some(mode) = MODES.get(number as usize) else { return [[0; 4]; 16] };
    let mut bits = Bits(block >> (number + 1));
    let partition = Partition { subsets: mode.subsets, number: bits.take(mode.partition) as usize };
    let (rotation, is_swapped) = (bits.take(mode.rotation) as usize, bits.take(mode.selection) == 1);
    let (widths, mut ends) = ([mode.color, mode.color, mode.color, mode.alpha], [[0; 4]; 6]);
    let ends = &mut ends[..2 * mode.subsets];
    for (channel, width) in widths.into_iter().enumerate() {
        ends.iter_mut().for_each(|end| end[channel] = bits.take(width));
    }
    let extra = u32::from(mode.sharing > 0);
    for sharers in ends.chunks_mut(mode.sharing.max(1)) {
        let low = bits.take(extra);
        for (value, &width) in sharers.as_flattened_mut().iter_mut().zip(widths.iter().cycle()) {
            *value = if width == 0 { 255 } else { to_byte(*value << extra | low, width + extra) };
        }
    }
    let first = bits.weights(mode.indices[0], partition);
    let second = if mode.indices[1] == 0 { first } else { bits.weights(mode.indices[1], partition) };
    let (colors, alphas) = if is_swapped { (second, first) } else { (first, second) };
    from_fn(|texel| {
        let [from, to] = ends.as_chunks().0[partition.subset(texel)];
        let weights = [colors[texel], colors[texel], colors[texel], alphas[texel]];
        let mut color: [u8; 4] = from_fn(|channel| mix([from[channel], to[channel]], weights[channel]) as u8);
        color.swap(3, (rotation + 3) % 4);
        color
    })
}

/// In mode 6: one line through colour and alpha.
pub fn encode(block: &Block) -> u128 {
    let texels = block.map(|texel| texel.map(i32::from));
    // An end's channels share their low bit. Alpha chooses it, so that opaque texels stay opaque.
    let mut ends = far_apart(texels.into_iter()).map(|end| end.map(|value| value & !1 | end[3] & 1));
    let (mut bits, is_swapped) = Bits::of_indices(texels, ends);
    ends.rotate_left(is_swapped.into());
    ends.iter().rev().for_each(|end| bits.prepend(end[3], 1));
    for channel in (0..4).rev() {
        ends.iter().rev().for_each(|end| bits.prepend(end[channel] >> 1, 7));
    }
    bits.prepend(1 << 6, 7);
    bits.0
}
