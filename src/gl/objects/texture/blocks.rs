//! The compressed blocks of a level, which its image holds decoded.

use tilegl_raster::format::{Block, Converter};
use tilegl_raster::{Plain, Rect, Renderer};

use super::description::Region;
use super::level::Level;
use crate::gl::api::format::Aspect;

impl Level {
    /// Takes new blocks for `region`, and decodes them into the image.
    pub fn set_blocks(&mut self, renderer: &mut Renderer, region: Region, bytes: &[u8]) {
        let mut rest = bytes;
        self.rewrite_blocks(renderer, region, |_, _, _, blocks| {
            let (row, later) = rest.split_at(blocks.len());
            blocks.copy_from_slice(row);
            rest = later;
        });
    }

    /// If the format is compressed, makes blocks from what was just written to `region`, and the image match them.
    pub fn compress(&mut self, renderer: &mut Renderer, region: Region) {
        let Some(compression) = self.description.format.compression else { return };
        self.rewrite_blocks(renderer, region, |renderer, plane, rect, blocks| {
            let (width, height) = ((rect.right - rect.left) as usize, (rect.top - rect.bottom) as usize);
            let mut texels = vec![[0; 4]; width * height];
            let how = Converter::new(plane.format.linear(), compression.block_format(), None);
            renderer.download(plane, rect, Plain::rows(4 * width), texels.as_flattened_mut(), how);
            for (index, out) in blocks.chunks_mut(compression.block_bytes()).enumerate() {
                let texel = |at: usize| texels[(at / 4).min(height - 1) * width + (4 * index + at % 4).min(width - 1)];
                compression.encode(&std::array::from_fn(texel), out);
            }
        });
    }

    /// Lets `rewrite` change each row of blocks, and decodes it.
    fn rewrite_blocks(
        &mut self,
        renderer: &mut Renderer,
        region: Region,
        mut rewrite: impl FnMut(&mut Renderer, &tilegl_raster::Target, Rect, &mut [u8]),
    ) {
        let (description, [width, height, _]) = (self.description, self.description.size);
        let Some(compression) = description.format.compression.filter(|_| !region.rect.is_empty()) else { return };
        let Rect { left, bottom, right, top } = region.rect;
        let count = (right as usize).div_ceil(4) - left as usize / 4;
        let mut texels = vec![[[0; 4]; 4]; 4 * count];
        for layer in region.first_layer..region.first_layer + region.layers {
            let Some(plane) = self.plane(Aspect::Color, layer) else { return };
            let how = Converter::new(compression.block_format(), plane.format.linear(), None);
            for y in (bottom..top).step_by(4) {
                let before = [[width, height, layer], [width, y as u32, 1], [left as u32, 1, 1]];
                let start: usize = before.into_iter().map(|size| description.compressed_len(size)).sum();
                let blocks = &mut self.blocks[start..start + count * compression.block_bytes()];
                let rect = Rect { left, right, bottom: y, top: top.min(y + 4) };
                rewrite(renderer, &plane, rect, blocks);
                for (index, bytes) in blocks.chunks(compression.block_bytes()).enumerate() {
                    let block: Block = compression.decode(bytes);
                    block.as_chunks().0.iter().enumerate().for_each(|(row, &four)| texels[row * count + index] = four);
                }
                renderer.upload(&plane, rect, 1, Plain::rows(16 * count), texels.as_flattened().as_flattened(), how);
            }
        }
    }
}
