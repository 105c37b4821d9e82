//! One value from the samples of a pixel.

use super::{bands, sized, width};
use crate::format::{Color, Encoding};
use crate::{Format, Rect, Rows, Target};

/// Integers and fixed-point depths take their first sample.
fn is_averaged(format: Format) -> bool {
    !format.is_integer() && !matches!(format.encoding, Encoding::FixedDepth(_))
}

/// `Image::read`, with the mean of the samples.
pub(super) fn read(source: &Target, rows: Rows, out: &mut [u8]) {
    let (format, samples) = (source.format, source.image.extent().samples);
    if samples == 1 || !is_averaged(format) {
        return source.image.read(rows, out);
    }
    let (mut texels, mut colors) = (Vec::new(), vec![[0; 4]; width(rows.rect)]);
    for row in bands(rows.rect, 1) {
        let index = if rows.flipped { rows.rect.top - row.top } else { row.bottom - rows.rect.bottom };
        let texels = sized(&mut texels, source, row);
        let out = &mut out[index as usize * rows.stride..][..texels.len()];
        if format.is_unorm8() {
            let mut sums = vec![samples as u16 / 2; texels.len()];
            for sample in 0..samples {
                source.image.read(Rows { rect: row, sample, ..rows }, texels);
                sums.iter_mut().zip(&*texels).for_each(|(sum, &byte)| *sum += u16::from(byte));
            }
            out.iter_mut().zip(sums).for_each(|(byte, sum)| *byte = (sum >> samples.ilog2()) as u8);
        } else {
            let mut sums = vec![0f32; 4 * colors.len()];
            for sample in 0..samples {
                source.image.read(Rows { rect: row, sample, ..rows }, texels);
                format.decode_row(texels, &mut colors);
                let values = colors.as_flattened().iter().map(|&bits| f32::from_bits(bits) / samples as f32);
                sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
            }
            format.encode_row(bytemuck::cast_slice::<f32, Color>(&sums), out);
        }
    }
}

/// Whether [`blocks`] can go from one format to the other.
pub(super) fn has_block_path(from: Format, to: Format) -> bool {
    let is_like = |from: Format| from.channels[..3] == to.channels[..3] && from.channels[3].bits >= to.channels[3].bits;
    let in_order =
        from.channels[0].offset.is_multiple_of(16) && from.channels[1].offset == 8 && from.channels[2].bits == 8;
    [from, to].iter().all(|format| format.is_unorm8() && format.bytes == 4)
        && in_order
        && (is_like(from) || is_like(from.with_red_and_blue_swapped()))
}

/// Resolves or copies whole blocks to a target of one sample. `shift` leads from `rect` to the source, in whole blocks.
pub(super) fn blocks(source: &Target, target: &Target, rect: Rect, shift: [i32; 2]) {
    let (swap, ones) = (source.format.channels[0] != target.format.channels[0], target.format.padding());
    target.image.forget_contents(rect, target.first_layer);
    for y in (rect.bottom..rect.top).step_by(4) {
        let count = width(rect).div_ceil(4);
        let from = source.image.block_offset((rect.left + shift[0]) as u32, (y + shift[1]) as u32, source.first_layer);
        let from = bytemuck::cast_slice(&source.image.memory().bytes()[from..][..count * source.image.block_bytes()]);
        let to = target.image.block_offset(rect.left as u32, y as u32, target.first_layer);
        target.image.memory().edit(to..to + count * 64, |to| {
            let to = bytemuck::cast_slice_mut(to);
            match source.image.extent().samples {
                1 => average::<1>(from, to, swap, ones),
                4 => average::<4>(from, to, swap, ones),
                _ => average::<8>(from, to, swap, ones),
            }
        });
    }
}

fn average<const SAMPLES: usize>(from: &[[u32; 16]], to: &mut [[u32; 16]], swap: bool, ones: u32) {
    const HALVES: u32 = 0x00ff_00ff;
    for (samples, block) in from.as_chunks::<SAMPLES>().0.iter().zip(to) {
        for (pixel, out) in block.iter_mut().enumerate() {
            let [even, odd] = [0, 8].map(|shift| {
                let sum: u32 = samples.iter().map(|sample| sample[pixel] >> shift & HALVES).sum();
                (sum + SAMPLES as u32 / 2 * 0x1_0001) >> SAMPLES.ilog2() & HALVES
            });
            *out = if swap { even.rotate_left(16) } else { even } | odd << 8 | ones;
        }
    }
}
