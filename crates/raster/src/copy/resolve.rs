//! One value from the samples of a pixel.

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, u32x16};
use tilegl_device::compact::{Mark, SPREAD};
use tilegl_device::{Region, TILE_SIZE};

use super::Source;
use crate::format::{Color, Encoding};
use crate::{Format, Image, ImageView, Rect, Renderer, Rows};

const HALVES: u32 = 0x00ff_00ff;

/// Integers and fixed-point depths take their first sample.
pub(super) fn is_averaged(format: Format) -> bool {
    !format.is_integer() && !matches!(format.encoding, Encoding::FixedDepth(_))
}

/// Whether [`row_of_blocks`] resolves it.
fn is_resolved_by_block(format: Format) -> bool {
    format.bytes == 4 && (format.is_unorm8() || !is_averaged(format))
}

/// Whether generated code resolves it. That knows nothing of the slopes that a compact block of float depths has.
pub(super) fn is_resolved_in_floats(format: Format) -> bool {
    is_averaged(format) && !is_resolved_by_block(format) && format != Format::DEPTH32F
}

impl Renderer {
    /// Must come before a job that calls [`read`] or [`blocks`].
    pub(super) fn prepare_to_resolve(&mut self, source: &ImageView) {
        if !is_resolved_by_block(source.format) {
            self.spread(&source.image);
        }
    }
}

/// `Texels::read`, with the samples resolved.
pub(super) fn read(source: &Source, rows: Rows, out: &mut [u8]) {
    let (format, samples) = (source.format, source.texels.extent().samples);
    if samples == 1 || !(is_averaged(format) || is_resolved_by_block(format)) {
        return source.texels.read(rows, out);
    }
    let start =
        |y: i32| (if rows.flipped { rows.rect.top - 1 - y } else { y - rows.rect.bottom }) as usize * rows.stride;
    let len = rows.rect.width() * usize::from(format.bytes);
    if is_resolved_by_block(format) {
        let skipped = rows.rect.left as usize % 4;
        let mut means = vec![[0; 16]; (skipped + rows.rect.width()).div_ceil(4)];
        let mut row = vec![[0; 4]; means.len()];
        for band in rows.rect.bands(4) {
            row_of_blocks(source, [band.left as u32 & !3, band.bottom as u32, rows.layer], &mut means, false, 0);
            for y in band.bottom..band.top {
                row.iter_mut().zip(&means).for_each(|(four, block)| *four = block.as_chunks().0[y as usize % 4]);
                out[start(y)..][..len].copy_from_slice(&bytemuck::cast_slice(&row)[4 * skipped..][..len]);
            }
        }
        return;
    }
    let (mut texels, mut colors) = (vec![0; len], vec![[0; 4]; rows.rect.width()]);
    for row in rows.rect.bands(1) {
        let mut sums = vec![0f32; 4 * colors.len()];
        for sample in 0..samples {
            source.texels.read(Rows { rect: row, sample, ..rows }, &mut texels);
            format.decode_row(&texels, &mut colors);
            let values = colors.as_flattened().iter().map(|&bits| f32::from_bits(bits) / samples as f32);
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
        format.encode_row(bytemuck::cast_slice::<f32, Color>(&sums), &mut out[start(row.bottom)..]);
    }
}

/// Whether [`blocks`] can go from one format to the other.
pub(super) fn has_block_path(from: Format, to: Format) -> bool {
    let is_like = |from: Format| from.channels[..3] == to.channels[..3] && from.channels[3].bits >= to.channels[3].bits;
    let in_order =
        from.channels[0].offset.is_multiple_of(16) && from.channels[1].offset == 8 && from.channels[2].bits == 8;
    let are_bytes = [from, to].iter().all(|format| format.is_unorm8() && format.bytes == 4);
    (from == to && is_resolved_by_block(from))
        || (are_bytes && in_order && (is_like(from) || is_like(from.with_red_and_blue_swapped())))
}

/// Resolves or copies whole blocks to a target of one sample. `shift` leads from `rect` to the source, in whole blocks.
pub(super) fn blocks(source: &Source, (target, format): (&mut Region, Format), rect: Rect, shift: [i32; 2]) {
    let (swap, ones) = (source.format.channels[0] != format.channels[0], format.padding());
    target.forget_contents(rect);
    for y in (rect.bottom..rect.top).step_by(4) {
        let to = target.blocks_mut([rect.left as u32, y as u32], rect.blocks_across());
        let start = [(rect.left + shift[0]) as u32, (y + shift[1]) as u32, source.first_layer];
        row_of_blocks(source, start, bytemuck::cast_slice_mut(to), swap, ones);
    }
}

/// Resolves texels of four bytes, for the blocks from the one that holds a pixel.
fn row_of_blocks(source: &Source, [mut x, y, layer]: [u32; 3], mut out: &mut [[u32; 16]], swap: bool, ones: u32) {
    let (image, level) = (&source.texels, Level::new());
    while !out.is_empty() {
        let run;
        (run, out) = out.split_at_mut(out.len().min((TILE_SIZE - x % TILE_SIZE) as usize / 4));
        if let Some(texel) = image.uniform_texel(x, y, layer) {
            run.fill([if swap { texel & !HALVES | (texel & HALVES).rotate_left(16) } else { texel } | ones; 16]);
        } else {
            let from = image.blocks([x, y, layer], run.len());
            let (from, marks) = (bytemuck::cast_slice(from), image.marks([x, y, layer], run.len()).unwrap_or_default());
            dispatch!(level, simd => match image.extent().samples {
                2.. if !is_averaged(source.format) => first_samples(image, from, marks, run),
                1 => average::<_, 1>(simd, from, marks, run, swap, ones),
                2 => average::<_, 2>(simd, from, marks, run, swap, ones),
                4 => average::<_, 4>(simd, from, marks, run, swap, ones),
                _ => average::<_, 8>(simd, from, marks, run, swap, ones),
            });
        }
        x += 4 * run.len() as u32;
    }
}

#[inline(always)]
fn first_samples(image: &Image, from: &[[u32; 16]], marks: &[[Mark; 2]], to: &mut [[u32; 16]]) {
    for ((samples, marks), block) in from.chunks_exact(image.extent().samples as usize).zip(marks).zip(to) {
        *block = samples[0];
        for (half, &mark) in block.as_chunks_mut().0.iter_mut().zip(marks).filter(|(_, mark)| mark[0] != SPREAD) {
            *half = image.compact_sample(*half, mark, 0);
        }
    }
}

#[inline(always)]
fn average<S: Simd, const SAMPLES: usize>(
    simd: S,
    from: &[[u32; 16]],
    marks: &[[Mark; 2]],
    to: &mut [[u32; 16]],
    swap: bool,
    ones: u32,
) {
    for (index, (samples, block)) in from.as_chunks::<SAMPLES>().0.iter().zip(to).enumerate() {
        let is_spread = marks.get(index).map_or([false; 2], |marks| marks.map(|mark| mark[0] == SPREAD));
        let mut texels = u32x16::load_array(simd, samples[0]);
        if SAMPLES > 1 && is_spread != [false; 2] {
            let [mut even, mut odd] = [u32x16::splat(simd, SAMPLES as u32 / 2 * 0x1_0001); 2];
            for &sample in samples {
                even += u32x16::load_array(simd, sample) & HALVES;
                odd += u32x16::load_array(simd, sample) >> 8 & HALVES;
            }
            let mut means: [u32; 16] =
                (even >> SAMPLES.ilog2() & HALVES | odd << (8 - SAMPLES.ilog2()) & !HALVES).into();
            if let Some(half) = is_spread.iter().position(|is_spread| !is_spread) {
                means[8 * half..][..8].copy_from_slice(&samples[0][8 * half..][..8]);
            }
            texels = u32x16::load_array(simd, means);
        }
        let even = texels & HALVES;
        *block = (if swap { texels & !HALVES | even << 16 | even >> 16 } else { texels } | ones).into();
    }
}
