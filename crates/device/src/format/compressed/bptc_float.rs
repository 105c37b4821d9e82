//! BPTC blocks of half floats (ARB_texture_compression_bptc).

use std::array::from_fn;

use Value::*;

use super::bptc::{Bits, mix};
use super::bptc_partitions::Partition;
use super::{far_apart, sign_extended};

/// A channel of one of the four ends.
#[derive(Clone, Copy)]
#[rustfmt::skip]
enum Value { R0, G0, B0, R1, G1, B1, R2, G2, B2, R3, G3, B3 }

struct Mode {
    number: i32,
    subsets: usize,
    /// Of each channel of an end.
    bits: u32,
    /// If the other ends are differences from the first, the bits of their channels.
    deltas: Option<[u32; 3]>,
    /// In the block's order: a value, the first of its bits that comes next, and the last.
    fields: &'static [(Value, u32, u32)],
}

#[rustfmt::skip]
const MODES: [Mode; 14] = [
    Mode { number: 0, subsets: 2, bits: 10, deltas: Some([5, 5, 5]), fields: &[
        (G2, 4, 4), (B2, 4, 4), (B3, 4, 4), (R0, 0, 9), (G0, 0, 9), (B0, 0, 9), (R1, 0, 4), (G3, 4, 4),
        (G2, 0, 3), (G1, 0, 4), (B3, 0, 0), (G3, 0, 3), (B1, 0, 4), (B3, 1, 1), (B2, 0, 3), (R2, 0, 4),
        (B3, 2, 2), (R3, 0, 4), (B3, 3, 3),
    ] },
    Mode { number: 1, subsets: 2, bits: 7, deltas: Some([6, 6, 6]), fields: &[
        (G2, 5, 5), (G3, 4, 4), (G3, 5, 5), (R0, 0, 6), (B3, 0, 0), (B3, 1, 1), (B2, 4, 4), (G0, 0, 6),
        (B2, 5, 5), (B3, 2, 2), (G2, 4, 4), (B0, 0, 6), (B3, 3, 3), (B3, 5, 5), (B3, 4, 4), (R1, 0, 5),
        (G2, 0, 3), (G1, 0, 5), (G3, 0, 3), (B1, 0, 5), (B2, 0, 3), (R2, 0, 5), (R3, 0, 5),
    ] },
    Mode { number: 2, subsets: 2, bits: 11, deltas: Some([5, 4, 4]), fields: &[
        (R0, 0, 9), (G0, 0, 9), (B0, 0, 9), (R1, 0, 4), (R0, 10, 10), (G2, 0, 3), (G1, 0, 3), (G0, 10, 10),
        (B3, 0, 0), (G3, 0, 3), (B1, 0, 3), (B0, 10, 10), (B3, 1, 1), (B2, 0, 3), (R2, 0, 4), (B3, 2, 2),
        (R3, 0, 4), (B3, 3, 3),
    ] },
    Mode { number: 6, subsets: 2, bits: 11, deltas: Some([4, 5, 4]), fields: &[
        (R0, 0, 9), (G0, 0, 9), (B0, 0, 9), (R1, 0, 3), (R0, 10, 10), (G3, 4, 4), (G2, 0, 3), (G1, 0, 4),
        (G0, 10, 10), (G3, 0, 3), (B1, 0, 3), (B0, 10, 10), (B3, 1, 1), (B2, 0, 3), (R2, 0, 3), (B3, 0, 0),
        (B3, 2, 2), (R3, 0, 3), (G2, 4, 4), (B3, 3, 3),
    ] },
    Mode { number: 10, subsets: 2, bits: 11, deltas: Some([4, 4, 5]), fields: &[
        (R0, 0, 9), (G0, 0, 9), (B0, 0, 9), (R1, 0, 3), (R0, 10, 10), (B2, 4, 4), (G2, 0, 3), (G1, 0, 3),
        (G0, 10, 10), (B3, 0, 0), (G3, 0, 3), (B1, 0, 4), (B0, 10, 10), (B2, 0, 3), (R2, 0, 3), (B3, 1, 1),
        (B3, 2, 2), (R3, 0, 3), (B3, 4, 4), (B3, 3, 3),
    ] },
    Mode { number: 14, subsets: 2, bits: 9, deltas: Some([5, 5, 5]), fields: &[
        (R0, 0, 8), (B2, 4, 4), (G0, 0, 8), (G2, 4, 4), (B0, 0, 8), (B3, 4, 4), (R1, 0, 4), (G3, 4, 4),
        (G2, 0, 3), (G1, 0, 4), (B3, 0, 0), (G3, 0, 3), (B1, 0, 4), (B3, 1, 1), (B2, 0, 3), (R2, 0, 4),
        (B3, 2, 2), (R3, 0, 4), (B3, 3, 3),
    ] },
    Mode { number: 18, subsets: 2, bits: 8, deltas: Some([6, 5, 5]), fields: &[
        (R0, 0, 7), (G3, 4, 4), (B2, 4, 4), (G0, 0, 7), (B3, 2, 2), (G2, 4, 4), (B0, 0, 7), (B3, 3, 3),
        (B3, 4, 4), (R1, 0, 5), (G2, 0, 3), (G1, 0, 4), (B3, 0, 0), (G3, 0, 3), (B1, 0, 4), (B3, 1, 1),
        (B2, 0, 3), (R2, 0, 5), (R3, 0, 5),
    ] },
    Mode { number: 22, subsets: 2, bits: 8, deltas: Some([5, 6, 5]), fields: &[
        (R0, 0, 7), (B3, 0, 0), (B2, 4, 4), (G0, 0, 7), (G2, 5, 5), (G2, 4, 4), (B0, 0, 7), (G3, 5, 5),
        (B3, 4, 4), (R1, 0, 4), (G3, 4, 4), (G2, 0, 3), (G1, 0, 5), (G3, 0, 3), (B1, 0, 4), (B3, 1, 1),
        (B2, 0, 3), (R2, 0, 4), (B3, 2, 2), (R3, 0, 4), (B3, 3, 3),
    ] },
    Mode { number: 26, subsets: 2, bits: 8, deltas: Some([5, 5, 6]), fields: &[
        (R0, 0, 7), (B3, 1, 1), (B2, 4, 4), (G0, 0, 7), (B2, 5, 5), (G2, 4, 4), (B0, 0, 7), (B3, 5, 5),
        (B3, 4, 4), (R1, 0, 4), (G3, 4, 4), (G2, 0, 3), (G1, 0, 4), (B3, 0, 0), (G3, 0, 3), (B1, 0, 5),
        (B2, 0, 3), (R2, 0, 4), (B3, 2, 2), (R3, 0, 4), (B3, 3, 3),
    ] },
    Mode { number: 30, subsets: 2, bits: 6, deltas: None, fields: &[
        (R0, 0, 5), (G3, 4, 4), (B3, 0, 0), (B3, 1, 1), (B2, 4, 4), (G0, 0, 5), (G2, 5, 5), (B2, 5, 5),
        (B3, 2, 2), (G2, 4, 4), (B0, 0, 5), (G3, 5, 5), (B3, 3, 3), (B3, 5, 5), (B3, 4, 4), (R1, 0, 5),
        (G2, 0, 3), (G1, 0, 5), (G3, 0, 3), (B1, 0, 5), (B2, 0, 3), (R2, 0, 5), (R3, 0, 5),
    ] },
    Mode { number: 3, subsets: 1, bits: 10, deltas: None, fields: &[
        (R0, 0, 9), (G0, 0, 9), (B0, 0, 9), (R1, 0, 9), (G1, 0, 9), (B1, 0, 9),
    ] },
    Mode { number: 7, subsets: 1, bits: 11, deltas: Some([9, 9, 9]), fields: &[
        (R0, 0, 9), (G0, 0, 9), (B0, 0, 9), (R1, 0, 8), (R0, 10, 10), (G1, 0, 8), (G0, 10, 10), (B1, 0, 8),
        (B0, 10, 10),
    ] },
    Mode { number: 11, subsets: 1, bits: 12, deltas: Some([8, 8, 8]), fields: &[
        (R0, 0, 9), (G0, 0, 9), (B0, 0, 9), (R1, 0, 7), (R0, 11, 10), (G1, 0, 7), (G0, 11, 10), (B1, 0, 7),
        (B0, 11, 10),
    ] },
    Mode { number: 15, subsets: 1, bits: 16, deltas: Some([4, 4, 4]), fields: &[
        (R0, 0, 9), (G0, 0, 9), (B0, 0, 9), (R1, 0, 3), (R0, 15, 10), (G1, 0, 3), (G0, 15, 10), (B1, 0, 3),
        (B0, 15, 10),
    ] },
];

const LARGEST_HALF: i32 = 0x7bff;

/// An end of so many bits, stretched to sixteen.
fn unquantized(value: i32, bits: u32, signed: bool) -> i32 {
    let (size, sign) = (value.abs(), u32::from(signed));
    value.signum()
        * match () {
            _ if bits - sign >= 15 => size,
            _ if size >= (1 << (bits - sign)) - 1 => 0xffff >> sign,
            _ => ((size << 15) + 0x4000) >> (bits - 1),
        }
}

pub fn decode(block: u128, signed: bool) -> [[u16; 4]; 16] {
    let mut bits = Bits(block);
    let number = bits.take(if block & 2 == 0 { 2 } else { 5 });
    let Some(mode) = MODES.iter().find(|mode| mode.number == number) else { return [[0; 4]; 16] };
    let mut values = [0; 12];
    for &(value, first, last) in mode.fields {
        let count = first.abs_diff(last) + 1;
        let field = bits.take(count) as u32;
        let field = if first > last { field.reverse_bits() >> (32 - count) } else { field };
        values[value as usize] |= (field << first.min(last)) as i32;
    }
    let ends: [i32; 12] = from_fn(|index| {
        let delta = mode.deltas.filter(|_| index >= 3).map(|deltas| sign_extended(values[index], deltas[index % 3]));
        let value = delta.map_or(values[index], |delta| (values[index % 3] + delta) & ((1 << mode.bits) - 1));
        unquantized(if signed { sign_extended(value, mode.bits) } else { value }, mode.bits, signed)
    });
    let (partition, index_bits) = match mode.subsets {
        1 => (Partition::WHOLE, 4),
        subsets => (Partition { subsets, number: bits.take(5) as usize }, 3),
    };
    let weights = bits.weights(index_bits, partition);
    from_fn(|texel| {
        let ends = &ends[6 * partition.subset(texel)..];
        let half = |channel: usize| {
            let value = mix([ends[channel], ends[channel + 3]], weights[texel]);
            ((value.abs() * 31) >> (6 - u32::from(signed))) as u16 | u16::from(value < 0) << 15
        };
        [half(0), half(1), half(2), 0]
    })
}

/// In mode 3: one line, with ends of ten bits.
pub fn encode(block: &[[u16; 4]; 16], signed: bool) -> u128 {
    let stretched = |half: u16| match (i32::from(half & 0x7fff).min(LARGEST_HALF), half >> 15 == 1, signed) {
        (size, is_negative, true) => size * 32 / if is_negative { -31 } else { 31 },
        (_, true, false) => 0,
        (size, false, false) => size * 64 / 31,
    };
    let texels: [[i32; 3]; 16] = block.map(|texel| from_fn(|channel| stretched(texel[channel])));
    let mut ends = far_apart(texels.into_iter()).map(|end| end.map(|value| value / 64));
    let (mut bits, is_swapped) = Bits::of_indices(texels, ends.map(|end| end.map(|it| unquantized(it, 10, signed))));
    ends.rotate_left(is_swapped.into());
    ends.as_flattened().iter().rev().for_each(|&value| bits.prepend(value, 10));
    bits.prepend(3, 5);
    bits.0
}
