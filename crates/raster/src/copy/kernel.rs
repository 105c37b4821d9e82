//! Copies in generated code: which ones have it, and how a rectangle is fed to it strip by strip.

use std::sync::Arc;

use tilegl_device::Region;
use tilegl_shader::{Routine, Scratch};

use super::scale::Tap;
use super::{Plain, Source, resolve};
use crate::format::{Converter, Encoding, Rounding};
use crate::invoke::{Beside, transfer};
use crate::routines::transfer::{Reading, Strip, Taps, TransferKey};
use crate::{Format, ImageView, Rect, Renderer};

/// For fewer pixels, the conversions in Rust are done sooner than code is generated.
const WORTH_GENERATING: usize = 1 << 10;

#[derive(Clone)]
pub(super) struct Kernel {
    routine: Arc<Routine>,
    key: TransferKey,
    /// The bytes of a texel in plain rows. The routine's may be wider.
    plain_bytes: usize,
}

/// With texels of whole words.
fn widened(format: Format) -> Format {
    Format { bytes: format.bytes.next_multiple_of(4), ..format }
}

/// Whether Rust's loops are as quick, which they are when texels of one word only move.
fn only_moves_bytes(how: &Converter) -> bool {
    how.is_exact() && how.from.bytes <= 4
}

impl Renderer {
    fn kernel(&mut self, reading: Reading, writes_rows: bool, how: &Converter) -> Option<Kernel> {
        let is_wide_snorm = |format: Format| {
            format.encoding == Encoding::Snorm && format.channels.iter().any(|channel| channel.bits > 16)
        };
        if (*how).to_owned().is_none() || is_wide_snorm(how.from) || is_wide_snorm(how.to) {
            return None;
        }
        let (from, to) = (how.from, if how.is_copy() { how.from } else { how.to });
        let (from, to, plain) = match (reading, writes_rows) {
            (Reading::Rows, _) => (widened(from), to, from),
            (_, true) => (from, widened(to), to),
            _ => (from, to, to),
        };
        let key = TransferKey { reading, writes_rows, from, to, rounding: how.rounding() };
        Some(Kernel { routine: self.linker.transfer_routine(key), key, plain_bytes: plain.bytes.into() })
    }

    pub(super) fn upload_kernel(&mut self, target: &ImageView, pixels: usize, how: Converter) -> Option<Kernel> {
        let suits = pixels >= WORTH_GENERATING && target.image.extent().samples == 1 && !only_moves_bytes(&how);
        suits.then(|| self.kernel(Reading::Rows, false, &how.rounded(Rounding::Given)))?
    }

    /// For a copy that keeps each pixel's place in its block. Without one, the source is made ready for [`resolve`].
    pub(super) fn block_kernel(
        &mut self,
        source: &ImageView,
        pixels: usize,
        writes_rows: bool,
        how: Converter,
    ) -> Option<Kernel> {
        let suits = match source.image.extent().samples {
            1 => pixels >= WORTH_GENERATING && !only_moves_bytes(&how),
            _ => resolve::is_resolved_in_floats(source.format),
        };
        let kernel = suits.then(|| self.kernel(Reading::Blocks(source.image.extent().samples), writes_rows, &how));
        kernel.flatten().or_else(|| {
            self.prepare_to_resolve(source);
            None
        })
    }

    /// For a copy between images of one sample. `columns` starts at column `left` of the target.
    pub(super) fn scaling_kernel(
        &mut self,
        linear: bool,
        (left, columns): (i32, &[Tap]),
        how: Converter,
    ) -> Option<Kernel> {
        let start = columns[0].indices[0] - 2 * left;
        let is_half = |(x, tap): (i32, &Tap)| tap.indices == [start + 2 * x, start + 2 * x + 1];
        let is_halved = how.from.bytes >= 4 && start % 4 == 0 && (left..).zip(columns).all(is_half);
        match linear {
            false => self.kernel(Reading::Nearest, false, &how),
            true if how.from.is_unorm8() || how.from.is_integer() => None,
            true => self.kernel(if is_halved { Reading::Halved } else { Reading::Linear }, false, &how),
        }
    }
}

/// Has a routine write the pixels of `part`, which is at most four rows in one row of blocks.
fn strip_of(part: Rect) -> Strip {
    const NEVER: u32 = 1 << 30;
    let columns = std::array::from_fn(|pixel| match (part.bottom & !3) + pixel as i32 / 4 {
        y if (part.bottom..part.top).contains(&y) => (pixel as i32 % 4 - part.left % 4) as u32,
        _ => NEVER,
    });
    Strip { columns, width: part.width() as u32, ..Strip::default() }
}

/// Copies texels between two sizes, one of which is the other widened.
fn resize_texels(source: &[u8], out: &mut [u8], sizes: [usize; 2]) {
    fn each<const FROM: usize, const TO: usize>(source: &[u8], out: &mut [u8]) {
        for (texel, out) in source.as_chunks::<FROM>().0.iter().zip(out.as_chunks_mut::<TO>().0) {
            *out = std::array::from_fn(|byte| texel.get(byte).copied().unwrap_or(0));
        }
    }
    match sizes {
        [1, 4] => each::<1, 4>(source, out),
        [2, 4] => each::<2, 4>(source, out),
        [3, 4] => each::<3, 4>(source, out),
        [6, 8] => each::<6, 8>(source, out),
        [4, 1] => each::<4, 1>(source, out),
        [4, 2] => each::<4, 2>(source, out),
        [4, 3] => each::<4, 3>(source, out),
        [8, 6] => each::<8, 6>(source, out),
        _ => out.copy_from_slice(source),
    }
}

/// The plain rows of one strip: in the program's memory if they are whole blocks of whole words, and else aside.
struct PlainStrip {
    part: Rect,
    plain: Plain,
    /// The bytes of a texel for the program and for the routine.
    sizes: [usize; 2],
}

impl PlainStrip {
    fn is_direct(&self) -> bool {
        let Rect { left, right, .. } = self.part;
        let has_room = (self.part.width() * self.sizes[0]..1 << 30).contains(&self.plain.row_stride);
        (left | right) % 4 == 0 && self.part.height() == 4 && self.sizes[0] == self.sizes[1] && has_room
    }

    fn stride_aside(&self) -> usize {
        4 * self.part.blocks_across() * self.sizes[1]
    }

    fn strip(&self) -> Strip {
        let start = |row: usize| match self.is_direct() {
            true => self.plain.row_stride * if self.plain.flipped { 3 - row } else { row },
            false => self.stride_aside() * row,
        };
        Strip { rows: [std::array::from_fn(|pixel| start(pixel / 4) as u32); 2], ..strip_of(self.part) }
    }

    /// Where each row is in the program's memory, and aside.
    fn rows(&self) -> impl Iterator<Item = [std::ops::Range<usize>; 2]> {
        self.part.bands(1).map(|row| {
            let aside = row.bottom as usize % 4 * self.stride_aside() + row.left as usize % 4 * self.sizes[1];
            let starts = [self.plain.start(self.part, row), aside];
            [0, 1].map(|side| starts[side]..starts[side] + row.width() * self.sizes[side])
        })
    }
}

impl Kernel {
    /// `bytes` starts with `band`.
    pub fn upload(&self, region: &mut Region, band: Rect, plain: Plain, bytes: &[u8]) {
        let (mut scratch, mut aside) = (Scratch::default(), Vec::new());
        region.forget_contents(band);
        for part in band.bands(4) {
            let rows = PlainStrip { part, plain, sizes: [self.plain_bytes, self.key.from.bytes.into()] };
            let mut source = &bytes[plain.start(band, part)..];
            if !rows.is_direct() {
                aside.resize(4 * rows.stride_aside(), 0);
                rows.rows().for_each(|[given, own]| resize_texels(&source[given], &mut aside[own], rows.sizes));
                source = &aside;
            }
            self.write_strip(region, part, (source, Beside::Nothing), &rows.strip(), &mut scratch);
        }
    }

    /// `out` starts with `band`.
    pub fn download(&self, source: &Source, band: Rect, plain: Plain, out: &mut [u8]) {
        let (mut scratch, mut aside) = (Scratch::default(), Vec::new());
        for part in band.bands(4) {
            let rows = PlainStrip { part, plain, sizes: [self.plain_bytes, self.key.to.bytes.into()] };
            let (blocks, out) = (source.strip(part, [0; 2]), &mut out[plain.start(band, part)..]);
            let code = (&*self.routine, self.key);
            if rows.is_direct() {
                transfer(code, blocks, out, (part.blocks_across(), &rows.strip()), &mut scratch);
                continue;
            }
            aside.resize(4 * rows.stride_aside(), 0);
            transfer(code, blocks, &mut aside, (part.blocks_across(), &rows.strip()), &mut scratch);
            let sizes = [rows.sizes[1], rows.sizes[0]];
            rows.rows().for_each(|[given, own]| resize_texels(&aside[own], &mut out[given], sizes));
        }
    }

    /// `shift` leads from `band` to the source, in whole blocks.
    pub fn copy(&self, source: &Source, region: &mut Region, band: Rect, shift: [i32; 2]) {
        let mut scratch = Scratch::default();
        region.forget_contents(band);
        for part in band.bands(4) {
            self.write_strip(region, part, source.strip(part, shift), &strip_of(part), &mut scratch);
        }
    }

    /// Fills `band` from a layer of the source, with a tap for each of its columns and the one that `row` gives for a row.
    pub fn scale(
        &self,
        (source, layer): (&Source, u32),
        region: &mut Region,
        band: Rect,
        columns: &[Tap],
        row: impl Fn(i32) -> Tap,
    ) {
        let (image, mut scratch) = (&source.texels, Scratch::default());
        let unit = u32::from(source.format.bytes).min(4);
        let offset = |x: u32, y: u32| image.block_offset(x, y, 0) as u32 + (y % 4 * 4 + x % 4) * unit;
        let taps = (0..band.blocks_across() as i32).map(|block| {
            let tap = |x: i32| columns[(4 * block + x - band.left % 4).clamp(0, columns.len() as i32 - 1) as usize];
            let own = [0, 1, 2, 3].map(tap);
            let offsets = [0, 1].map(|side| own.map(|tap| offset(tap.indices[side] as u32, 0)));
            Taps { offsets, weights: own.map(|tap| tap.weight) }
        });
        let taps: Vec<Taps> = taps.collect();
        region.forget_contents(band);
        for part in band.bands(4) {
            let own = [0, 1, 2, 3].map(|y| row(((part.bottom & !3) + y).clamp(part.bottom, part.top - 1)));
            let rows = [0, 1].map(|side| std::array::from_fn(|pixel| offset(0, own[pixel / 4].indices[side] as u32)));
            let strip = Strip { rows, weights: std::array::from_fn(|pixel| own[pixel / 4].weight), ..strip_of(part) };
            let texels = image.layer_bytes(source.first_layer + layer);
            self.write_strip(region, part, (texels, Beside::Taps(&taps)), &strip, &mut scratch);
        }
    }

    fn write_strip(
        &self,
        region: &mut Region,
        part: Rect,
        source: (&[u8], Beside),
        strip: &Strip,
        scratch: &mut Scratch,
    ) {
        let target = region.blocks_mut([part.left as u32, part.bottom as u32], part.blocks_across());
        transfer((&self.routine, self.key), source, target, (part.blocks_across(), strip), scratch);
    }
}

impl Source<'_> {
    /// The blocks that `part` touches once it is shifted.
    fn strip(&self, part: Rect, [x, y]: [i32; 2]) -> (&[u8], Beside<'_>) {
        let (start, count) =
            ([(part.left + x) as u32, (part.bottom + y) as u32, self.first_layer], part.blocks_across());
        (self.texels.blocks(start, count), self.texels.marks(start, count).map_or(Beside::Nothing, Beside::Marks))
    }
}
