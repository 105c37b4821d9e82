//! Integer sequences, in which a value may take a fraction of a bit, and their scaling (Khronos Data Format §23.12).

/// The values from zero to `(base << bits) - 1`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    /// 1, 3 or 5.
    base: u32,
    bits: u32,
}

/// The number of values in each range that a block can choose, in order.
const LEVELS: [u32; 21] = [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256];

/// How the bits of a group's trits or quints are dealt out after each value's plain bits.
const TRIT_PIECES: [u32; 5] = [2, 2, 1, 2, 1];
const QUINT_PIECES: [u32; 3] = [3, 2, 2];

fn trits(packed: u32) -> [u32; 5] {
    let (rest, fourth, fifth) = match (packed >> 2 & 7, packed >> 5 & 3) {
        (7, _) => (packed >> 5 << 2 | packed & 3, 2, 2),
        (_, 3) => (packed & 31, packed >> 7, 2),
        (_, fourth) => (packed & 31, fourth, packed >> 7),
    };
    let below_three = |pair: u32| pair.min(2);
    let [first, second, third] = match (rest & 3, rest >> 2 & 3) {
        (3, middle) => [below_three(middle), rest >> 4, 2],
        (low, 3) => [low, 2, 2],
        (low, middle) => [low, middle, rest >> 4],
    };
    [first, second, third, fourth, fifth]
}

fn quints(packed: u32) -> [u32; 5] {
    let (rest, third) = match (packed >> 1 & 3, packed >> 5) {
        (3, 0) => return [4, 4, if packed & 1 == 1 { 4 } else { packed >> 3 & 3 }, 0, 0],
        (3, top) => (packed & 0b11001 | (!top & 3) << 1, 4),
        (_, top) => (packed & 31, top),
    };
    if rest & 7 == 5 { [rest >> 3, 4, third, 0, 0] } else { [rest & 7, rest >> 3, third, 0, 0] }
}

/// `bits` bits, repeated to fill `width`.
fn repeated(value: u32, bits: u32, width: u32) -> u32 {
    let copies = width.div_ceil(bits);
    (0..copies).fold(0, |all, _| all << bits | value) >> (copies * bits - width)
}

impl Range {
    pub fn numbered(index: usize) -> Range {
        let bits = LEVELS[index].trailing_zeros();
        Range { base: LEVELS[index] >> bits, bits }
    }

    /// The finest for colours whose `count` values fit in so many bits. Coarser ones than 0 to 5 are illegal.
    pub fn finest(count: u32, room: u32) -> Option<Range> {
        (4..LEVELS.len()).rev().map(Range::numbered).find(|range| range.bits_of(count) <= room)
    }

    pub fn bits_of(self, count: u32) -> u32 {
        count * self.bits
            + match self.base {
                3 => (8 * count).div_ceil(5),
                5 => (7 * count).div_ceil(3),
                _ => 0,
            }
    }

    /// Fills `values` from the low end of `stream`. `scale` gets each one's trit or quint, and its plain bits.
    fn read(self, stream: u128, values: &mut [u8], scale: impl Fn(u32, u32) -> u32) {
        let mut stream = stream & ((1 << self.bits_of(values.len() as u32)) - 1);
        let mut take = |bits: u32| {
            let value = stream as u32 & ((1 << bits) - 1);
            stream >>= bits;
            value
        };
        let pieces = match self.base {
            3 => &TRIT_PIECES[..],
            5 => &QUINT_PIECES[..],
            _ => return values.iter_mut().for_each(|value| *value = scale(0, take(self.bits)) as u8),
        };
        for group in values.chunks_mut(pieces.len()) {
            let (mut plain, mut packed, mut filled) = ([0; 5], 0, 0);
            for (plain, &piece) in plain.iter_mut().zip(pieces) {
                *plain = take(self.bits);
                packed |= take(piece) << filled;
                filled += piece;
            }
            let digits = if self.base == 3 { trits(packed) } else { quints(packed) };
            for ((value, digit), plain) in group.iter_mut().zip(digits).zip(plain) {
                *value = scale(digit, plain) as u8;
            }
        }
    }

    /// Values from 0 to 255.
    pub fn read_colors(self, stream: u128, values: &mut [u8]) {
        self.read(stream, values, |digit, plain| {
            let high = plain >> 1;
            let (spread, step) = match (self.base, self.bits) {
                (1, bits) => return repeated(plain, bits, 8),
                (3, 1) => (0, 204),
                (3, 2) => (high * 0b1_0001_0110, 93),
                (3, 3) => (high << 7 | high << 2 | high, 44),
                (3, 4) => (high << 6 | high, 22),
                (3, 5) => (high << 5 | high >> 2, 11),
                (3, _) => (high << 4 | high >> 4, 5),
                (_, 1) => (0, 113),
                (_, 2) => (high * 0b1_0000_1100, 54),
                (_, 3) => (high << 7 | high << 1 | high >> 1, 26),
                (_, 4) => (high << 6 | high >> 1, 13),
                _ => (high << 5 | high >> 3, 6),
            };
            mirrored(digit * step + spread, plain, 9)
        });
    }

    /// Values from 0 to 64.
    pub fn read_weights(self, stream: u128, values: &mut [u8]) {
        self.read(stream, values, |digit, plain| {
            let high = plain >> 1;
            let weight = match (self.base, self.bits) {
                (1, bits) => repeated(plain, bits, 6),
                (base, 0) => return digit * 64 / (base - 1),
                (3, 1) => mirrored(digit * 50, plain, 7),
                (3, 2) => mirrored(digit * 23 + high * 0b100_0101, plain, 7),
                (3, _) => mirrored(digit * 11 + (high << 5 | high), plain, 7),
                (_, 1) => mirrored(digit * 28, plain, 7),
                _ => mirrored(digit * 13 + high * 0b100_0010, plain, 7),
            };
            weight + u32::from(weight > 32)
        });
    }
}

/// The lowest plain bit says whether a value of `width` bits counts down from the top. The result has one bit fewer.
fn mirrored(value: u32, plain: u32, width: u32) -> u32 {
    let flip = (plain & 1) * ((1 << width) - 1);
    flip & 1 << (width - 2) | (value ^ flip) >> 2
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_group_of_digits_can_be_written() {
        let all_trits: BTreeSet<_> = (0..256).map(trits).collect();
        let all_quints: BTreeSet<_> = (0..128).map(quints).collect();
        assert!(all_trits.len() == 243 && all_trits.iter().flatten().all(|&digit| digit < 3));
        assert!(all_quints.len() == 125 && all_quints.iter().flatten().all(|&digit| digit < 5));
    }

    #[test]
    fn every_range_scales_to_even_steps() {
        for (index, &levels) in LEVELS.iter().enumerate().skip(4) {
            let color = |stream| {
                let mut values = [0; 2];
                Range::numbered(index).read_colors(stream, &mut values);
                values[0]
            };
            let found: BTreeSet<u8> = (0..1 << 11).map(color).collect();
            assert_eq!(found.len() as u32, levels);
            for (step, value) in (0..).zip(found) {
                assert!(u32::from(value).abs_diff(step * 255 / (levels - 1)) <= 2, "{value} of {levels}");
            }
        }
    }
}
