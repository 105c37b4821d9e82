//! S3TC and RGTC blocks (EXT_texture_compression_s3tc and ARB_texture_compression_rgtc).

use std::array::from_fn;

use super::{Block, Compression, closest, distance, far_apart, pack_indices};

impl Compression {
    pub(super) fn decode_s3tc(self, bytes: &[u8]) -> Block {
        let half = |index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]);
        let mut block = match self {
            Compression::Dxt1 | Compression::Dxt1Alpha => decode_colors(half(0), true),
            Compression::Dxt3 | Compression::Dxt5 => decode_colors(half(1), false),
            _ => [[0; 4]; 16],
        };
        for (index, texel) in block.iter_mut().enumerate().filter(|_| self == Compression::Dxt3) {
            texel[3] = (half(0) >> (4 * index) & 15) as u8 * 17;
        }
        for (index, (channel, signed)) in self.ramps().enumerate() {
            let ramp = ramp([half(index) as u8, (half(index) >> 8) as u8], signed);
            for (position, texel) in block.iter_mut().enumerate() {
                texel[channel] = ramp[(half(index) >> (16 + 3 * position) & 7) as usize] as u8;
            }
        }
        block
    }

    pub(super) fn encode_s3tc(self, block: &Block, out: &mut [u8]) {
        let halves = out.as_chunks_mut::<8>().0;
        if !matches!(self, Compression::Rgtc { .. }) {
            halves[self.block_bytes() / 8 - 1] = encode_colors(block, self == Compression::Dxt1Alpha).to_le_bytes();
        }
        if self == Compression::Dxt3 {
            halves[0] = pack_indices(block.map(|texel| (usize::from(texel[3]) + 8) / 17), 4).to_le_bytes();
        }
        for (half, (channel, signed)) in halves.iter_mut().zip(self.ramps()) {
            let values = block.map(|texel| widen(texel[channel], signed));
            let ends = [values.into_iter().fold(i32::MIN, i32::max), values.into_iter().fold(i32::MAX, i32::min)];
            let [first, second] = ends.map(|end| end as u8);
            let ramp = ramp([first, second], signed);
            let indices = values.map(|value| closest(ramp.iter().map(|&step| distance([step], [value]))));
            *half = (u64::from(first) | u64::from(second) << 8 | pack_indices(indices, 3) << 16).to_le_bytes();
        }
    }

    /// The channels that the first halves of a block hold as ramps, and whether they are signed.
    fn ramps(self) -> impl Iterator<Item = (usize, bool)> {
        let (channels, signed) = match self {
            Compression::Dxt5 => (3..4, false),
            Compression::Rgtc { channels, signed } => (0..usize::from(channels), signed),
            _ => (0..0, false),
        };
        channels.map(move |channel| (channel, signed))
    }
}

fn widen(byte: u8, signed: bool) -> i32 {
    if signed { i32::from(byte as i8) } else { byte.into() }
}

/// The nearest integer to the point `step` out of `steps` along the way.
fn between(from: i32, to: i32, step: i32, steps: i32) -> i32 {
    (2 * (from * (steps - step) + to * step) + steps).div_euclid(2 * steps)
}

fn ramp(ends: [u8; 2], signed: bool) -> [i32; 8] {
    let [first, second] = ends.map(|end| widen(end, signed));
    let [lowest, highest] = if signed { [-127, 127] } else { [0, 255] };
    let (steps, from, to) = (if first > second { 7 } else { 5 }, first.max(lowest), second.max(lowest));
    from_fn(|index| match (index as i32, steps) {
        (0, _) => from,
        (1, _) => to,
        (6, 5) => lowest,
        (7, 5) => highest,
        (index, _) => between(from, to, index - 1, steps),
    })
}

fn palette(ends: [u16; 2], may_have_three: bool) -> [[u8; 4]; 4] {
    let [from, to] = ends.map(|end| {
        let [red, green, blue] = [end >> 11, end >> 5 & 63, end & 31].map(i32::from);
        [red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2, 255]
    });
    let mix = |step, steps| from_fn(|channel| between(from[channel], to[channel], step, steps) as u8);
    if may_have_three && ends[0] <= ends[1] {
        [mix(0, 1), mix(1, 1), mix(1, 2), [0; 4]]
    } else {
        [mix(0, 1), mix(1, 1), mix(1, 3), mix(2, 3)]
    }
}

fn decode_colors(bits: u64, may_have_three: bool) -> Block {
    let palette = palette([bits as u16, (bits >> 16) as u16], may_have_three);
    from_fn(|index| palette[(bits >> (32 + 2 * index) & 3) as usize])
}

fn color(texel: [u8; 4]) -> [i32; 3] {
    from_fn(|channel| texel[channel].into())
}

/// The ends are two texels that lie far apart.
fn encode_colors(block: &Block, has_transparency: bool) -> u64 {
    let is_hole = |texel: &[u8; 4]| has_transparency && texel[3] < 128;
    let [a, b] = far_apart(block.iter().filter(|texel| !is_hole(texel)).map(|&texel| color(texel))).map(|texel| {
        let narrow = |channel: usize, max: u16| (texel[channel] as u16 * max + 127) / 255;
        narrow(0, 31) << 11 | narrow(1, 63) << 5 | narrow(2, 31)
    });
    let ends = if block.iter().any(is_hole) { [a.min(b), a.max(b)] } else { [a.max(b), a.min(b)] };
    let palette = palette(ends, true);
    let colors = &palette[..if ends[0] > ends[1] { 4 } else { 3 }];
    let indices = block.map(|texel| {
        if is_hole(&texel) { 3 } else { closest(colors.iter().map(|&own| distance(color(own), color(texel)))) }
    });
    u64::from(ends[0]) | u64::from(ends[1]) << 16 | pack_indices(indices, 2) << 32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dxt1_has_four_colours_or_three_and_a_hole() {
        let four = Compression::Dxt1Alpha.decode_s3tc(&[0x00, 0xf8, 0x1f, 0x00, 0b1110_0100, 0, 0, 0]);
        assert_eq!(four[..4], [[255, 0, 0, 255], [0, 0, 255, 255], [170, 0, 85, 255], [85, 0, 170, 255]]);
        let three = Compression::Dxt1Alpha.decode_s3tc(&[0x1f, 0x00, 0x00, 0xf8, 0b1110_0100, 0, 0, 0]);
        assert_eq!(three[2..4], [[128, 0, 128, 255], [0; 4]]);
    }

    #[test]
    fn a_block_of_two_values_survives_encoding() {
        let signed = Compression::Rgtc { channels: 2, signed: true };
        for (compression, pair) in [
            (Compression::Dxt1Alpha, [[0, 255, 0, 255], [0; 4]]),
            (Compression::Dxt3, [[255, 0, 0, 17], [0, 0, 255, 255]]),
            (Compression::Dxt5, [[255, 255, 0, 3], [0, 0, 0, 200]]),
            (signed, [[0x81, 5, 0, 0], [127, 0xf0, 0, 0]]),
        ] {
            let (block, mut bytes) = (from_fn(|index| pair[index % 3 % 2]), [0; 16]);
            compression.encode_s3tc(&block, &mut bytes);
            assert_eq!(compression.decode_s3tc(&bytes), block, "{compression:?}");
        }
    }
}
