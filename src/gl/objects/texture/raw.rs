//! Clearing an image, and copying its bits with no conversion (GL 4.6 §8.21 and §18.3.2).

use tilegl_raster::format::{Converter, Rounding};
use tilegl_raster::{Attachment, Plain, Renderer};

use super::description::Region;
use super::level::Level;
use crate::gl::api::format::Aspect;
use crate::gl::api::format::client::ClientFormat;
use crate::gl::base::prelude::*;
use crate::gl::base::table::zeroed;

impl Level {
    /// No pixel stands for zeros.
    pub fn clear(&self, renderer: &mut Renderer, region: Region, format: ClientFormat, pixel: Option<&[u8]>) {
        for &aspect in format.aspects() {
            let Some(plane) = self.plane(aspect, region.first_layer).map(|plane| plane.linear()) else { continue };
            let mut texel = plane.format.encode([0; 4]);
            if let Some(pixel) = pixel {
                let how = Converter::new(format.codec(aspect), plane.format, None).rounded(Rounding::Given);
                how.convert(pixel, &mut bytemuck::bytes_of_mut(&mut texel)[..plane.format.bytes.into()]);
            }
            let attachment = match aspect {
                Aspect::Color => Attachment::Color(0),
                Aspect::Depth => Attachment::Depth,
                Aspect::Stencil => Attachment::Stencil,
            };
            renderer.fill_texels(&plane, attachment, (region.rect, region.layers), texel);
        }
    }

    /// Shows `take` each row of the compressed blocks in a region, layer after layer.
    pub fn each_row_of_blocks(&self, renderer: &mut Renderer, region: Region, mut take: impl FnMut(&[u8])) {
        let ([width, height, _], rect) = (self.description.size, region.rect);
        let len = |size: [u32; 3]| self.description.compressed_len(size);
        self.with_blocks(renderer, |blocks| {
            for layer in region.first_layer..region.first_layer + region.layers {
                for y in (rect.bottom as u32..rect.top as u32).step_by(self.description.format.block_size()[1] as usize)
                {
                    let row = &blocks[len([width, height, layer]) + len([width, y, 1])..];
                    take(&row[len([rect.left as u32, 1, 1])..len([rect.right as u32, 1, 1])]);
                }
            }
        });
    }

    /// The regions must have as many texels or blocks, and those must be of one size.
    pub fn copy_bits(&mut self, renderer: &mut Renderer, to: Region, (source, from): (&Level, Region)) -> GlResult {
        let [is_compressed, source_is_compressed] =
            [&*self, source].map(|it| it.description.format.compression.is_some());
        if from.rect.is_empty() || from.layers == 0 {
            return Ok(());
        } else if !is_compressed && !source_is_compressed {
            for &aspect in self.description.format.aspects() {
                if let Some((source, target)) =
                    source.plane(aspect, from.first_layer).zip(self.plane(aspect, to.first_layer))
                {
                    renderer.copy_texels((&source, from.rect), (&target, to.rect), from.layers);
                }
            }
            return Ok(());
        }
        let bytes = source.bits(renderer, from)?;
        match self.plane(Aspect::Color, to.first_layer).filter(|_| !is_compressed) {
            Some(plane) => {
                let how = Converter::new(plane.format, plane.format, None);
                renderer.upload(&plane, to.rect, to.layers, self.tight(to), &bytes, how);
            }
            None => self.set_blocks(renderer, to, &bytes),
        }
        Ok(())
    }

    /// How the texels or blocks of a region lie with no gaps.
    fn tight(&self, Region { rect, .. }: Region) -> Plain {
        let (row_stride, rows) = match self.description.format.compression {
            Some(compression) => (
                compression.bytes_of([rect.width() as u32, 1, 1]),
                rect.height().div_ceil(compression.block_size()[1] as usize),
            ),
            None => (rect.width() * usize::from(self.description.format.stored.bytes), rect.height()),
        };
        Plain { row_stride, layer_stride: row_stride * rows, flipped: false }
    }

    fn bits(&self, renderer: &mut Renderer, region: Region) -> GlResult<Vec<u8>> {
        let plain = self.tight(region);
        let mut bytes = zeroed(plain.layer_stride * region.layers as usize)?;
        if self.description.format.compression.is_some() {
            let mut rows = bytes.chunks_mut(plain.row_stride);
            self.each_row_of_blocks(renderer, region, |row| {
                rows.next().into_iter().for_each(|out| out.copy_from_slice(row))
            });
            return Ok(bytes);
        }
        let planes = (region.first_layer..).map_while(|layer| self.plane(Aspect::Color, layer));
        for (out, plane) in bytes.chunks_mut(plain.layer_stride).zip(planes) {
            renderer.download(&plane, region.rect, plain, out, Converter::new(plane.format, plane.format, None));
        }
        Ok(bytes)
    }
}
