//! Clears.

use std::sync::atomic::Ordering;

use super::{Image, Region, TILE_SIZE, UNKNOWN};
use crate::Rect;

impl Region<'_> {
    /// Sets the bits in `mask` of every sample in `rect`, which must lie in one tile. With `compactly`, a whole tile is left
    /// compact if it can be.
    #[inline(always)]
    pub fn fill(&mut self, rect: Rect, [texel, mask]: [[u32; 4]; 2], compactly: bool) {
        let (image, layer) = (self.image(), self.layer());
        let [left, bottom, right, top] = [rect.left, rect.bottom, rect.right, rect.top].map(|side| side as u32);
        if image.format.bytes <= 4 && image.uniform_texel(left, bottom, layer) == Some(texel[0]) {
            return;
        }
        let whole_texel = mask[..image.format.words()].iter().all(|&mask| mask == u32::MAX);
        let spans_tile =
            |start: u32, end: u32, size: u32| start.is_multiple_of(TILE_SIZE) && end == (start + TILE_SIZE).min(size);
        let is_whole =
            whole_texel && spans_tile(left, right, image.extent.width) && spans_tile(bottom, top, image.extent.height);
        let state = if is_whole && image.format.bytes <= 4 { u64::from(texel[0]) + 1 } else { UNKNOWN };
        image.tile(left, bottom, layer).store(state, Ordering::Relaxed);
        let is_compact = compactly && image.marks_start().is_some();
        if !is_whole {
            return self.fill_part(rect, texel, mask.map(|mask| if whole_texel { u32::MAX } else { mask }));
        }
        self.set_marks(rect, is_compact);
        let (pattern, rows) = (image.block_pattern(texel), self.rows_of_blocks(rect));
        if image.format.bytes < 4 {
            return rows.for_each(|row| repeat(row, &pattern[..16]));
        }
        // Column by column, the processor sees a stream in each row, and fetches for all of them at once.
        let mut lines: [&mut [[u8; 64]]; TILE_SIZE as usize / 4] = Default::default();
        for (lines, row) in lines.iter_mut().zip(rows) {
            *lines = row.as_chunks_mut().0;
        }
        let (rows, words) = (&mut lines[..(top - bottom).div_ceil(4) as usize], image.format.words());
        let samples = if is_compact { 1 } else { image.extent.samples as usize };
        for block in (0..rows[0].len()).step_by(image.block_bytes() / 64) {
            for (line, value) in pattern.as_chunks().0[..words].iter().cycle().take(samples * words).enumerate() {
                // A closure would not get the caller's vector instructions.
                for row in rows.iter_mut() {
                    row[block + line] = *value;
                }
            }
        }
    }

    fn fill_part(&mut self, rect: Rect, texel: [u32; 4], mask: [u32; 4]) {
        let image = self.image();
        let [left, bottom, right, top] = [rect.left, rect.bottom, rect.right, rect.top].map(|side| side as u32);
        self.spread(rect);
        // The padding of the last blocks is nobody's, and taking it in keeps them whole.
        let padded = |end: u32, size: u32| if end == size { end.next_multiple_of(4) } else { end };
        let (right_padded, top_padded) = (padded(right, image.extent.width), padded(top, image.extent.height));
        let pattern = image.block_pattern(texel);
        for y in (bottom / 4 * 4..top).step_by(4) {
            let whole_rows = mask == [u32::MAX; 4] && y >= bottom && y + 4 <= top_padded;
            let whole = if whole_rows { left.next_multiple_of(4)..right_padded / 4 * 4 } else { 0..0 };
            if !whole.is_empty() {
                let blocks = self.blocks_mut([whole.start, y], whole.len() / 4);
                repeat(blocks, &pattern[..16 * usize::from(image.format.bytes)]);
            }
            for x in (left / 4 * 4..right).step_by(4).filter(|x| !whole.contains(x)) {
                image.fill_part_of_block(self.blocks_mut([x, y], 1), [x, y], rect, [texel, mask]);
            }
        }
    }
}

impl Image {
    /// One sample of a block that holds `texel` everywhere.
    #[inline]
    fn block_pattern(&self, texel: [u32; 4]) -> [u8; 256] {
        let words = match self.format.bytes {
            1 => [(texel[0] & 0xff) * 0x0101_0101; 4],
            2 => [(texel[0] & 0xffff) * 0x1_0001; 4],
            _ => texel,
        };
        bytemuck::cast(words.map(|word| [word; 16]))
    }

    fn fill_part_of_block(&self, block: &mut [u8], [x, y]: [u32; 2], rect: Rect, [texel, mask]: [[u32; 4]; 2]) {
        for (index, stored) in block.chunks_exact_mut(usize::from(self.format.bytes).min(4)).enumerate() {
            let (x, y) = ((x as usize + index % 4) as i32, (y as usize + index / 4 % 4) as i32);
            if (rect.left..rect.right).contains(&x) && (rect.bottom..rect.top).contains(&y) {
                let [new, mask] = [texel, mask].map(|words| words[index / 16 % self.format.words()].to_le_bytes());
                for (byte, (new, mask)) in stored.iter_mut().zip(new.into_iter().zip(mask)) {
                    *byte = *byte & !mask | new & mask;
                }
            }
        }
    }
}

#[inline(always)]
fn repeat(bytes: &mut [u8], pattern: &[u8]) {
    match (<[u8; 16]>::try_from(pattern), <[u8; 64]>::try_from(pattern)) {
        (Ok(row), _) => bytes.as_chunks_mut().0.fill(row),
        (_, Ok(line)) => bytes.as_chunks_mut().0.fill(line),
        _ => bytes.chunks_exact_mut(pattern.len()).for_each(|chunk| chunk.copy_from_slice(pattern)),
    }
}
