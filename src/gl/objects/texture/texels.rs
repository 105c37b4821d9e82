//! Giving a texture images, and moving texels in and out of them.

use tilegl_raster::{Blit, Rect, Renderer};

use super::Texture;
use super::description::{Description, Place, Region};
use super::level::Level;
use super::target::Target;
use crate::gl::api::format::Aspect;
use crate::gl::api::format::client::{ClientFormat, Contents};
use crate::gl::base::prelude::*;
use crate::gl::objects::pixels::pack::Reading;
use crate::gl::objects::pixels::unpack::{PixelSource, Transfer, Unpacked};

/// What is read for a copy. It is found before the texture changes, since the texture may be what is read.
pub struct CopySource {
    pub readable: Rect,
    pub origin: [i32; 2],
    pub planes: Vec<(Aspect, tilegl_raster::ImageView)>,
}

/// What a region of an image is filled from.
pub enum Texels<'a> {
    Undefined,
    Pixels(Unpacked<'a>, &'a Transfer<'a>),
    Blocks(PixelSource<'a>),
    Copy(CopySource, &'a Transfer<'a>),
}

impl Level {
    fn copy_texels(&mut self, renderer: &mut Renderer, sources: &CopySource, transfer: &Transfer, region: Region) {
        let ([x, y], to, rows) = (sources.origin, region.rect, region.rect.top - region.rect.bottom);
        for (aspect, source) in &sources.planes {
            let edit = transfer(Contents::Color, *aspect, source.format);
            // Only the layers of a 1D array are more than one, and each takes a row.
            for layer in 0..region.layers {
                let Some(plane) = self.plane(*aspect, region.first_layer + layer) else { continue };
                let bottom = y.saturating_add_unsigned(layer);
                renderer.blit(Blit {
                    source,
                    target: &plane.linear(),
                    from: Rect {
                        left: x,
                        bottom,
                        right: x.saturating_add(to.right - to.left),
                        top: bottom.saturating_add(rows),
                    },
                    to,
                    readable: sources.readable,
                    writable: to,
                    linear: false,
                    averages: *aspect == Aspect::Color,
                    edit: edit.as_deref(),
                });
            }
        }
    }

    /// How to read a region, which the caller takes to be of `size`.
    pub fn reading(&self, region: Region, size: [u32; 3], format: ClientFormat) -> GlResult<Reading> {
        if format.contents != Contents::Stencil {
            format.require_match(self.description.format)?;
        }
        let sources =
            format.aspects().iter().map(|&aspect| Some((self.plane(aspect, region.first_layer)?, Vec::new())));
        Ok(Reading {
            format,
            sources: sources
                .collect::<Option<_>>()
                .ok_or_else(|| error!(GL_INVALID_OPERATION, "the image has no stencil"))?,
            origin: [region.rect.left, region.rect.bottom],
            size,
            dimensions: self.description.target.dimensions(),
            rows_are_layers: self.description.target == Target::OneArray,
            readable: self.image.rect(),
        })
    }

    fn fill(&mut self, renderer: &mut Renderer, region: Region, texels: Texels) {
        match texels {
            Texels::Undefined => return,
            Texels::Blocks(source) => return self.set_blocks(renderer, region, source.bytes()),
            Texels::Copy(source, transfer) => self.copy_texels(renderer, &source, transfer, region),
            Texels::Pixels(mut pixels, transfer) => {
                if self.description.target == Target::OneArray {
                    pixels.take_rows_as_layers();
                }
                for &aspect in pixels.aspects() {
                    if let Some(plane) = self.plane(aspect, region.first_layer) {
                        pixels.store(renderer, transfer, aspect, &plane, region.rect, region.layers);
                    }
                }
            }
        }
        self.compress(renderer, region);
    }
}

impl Texture {
    /// An image that must exist, on the texture's own storage.
    pub fn image(&self, place: Place) -> GlResult<Level> {
        let level = if place.has_all_faces {
            self.whole_level(place.level).map(|first| {
                let [width, height, _] = first.description.size;
                first.aliased(
                    Description { target: Target::CubeArray, size: [width, height, 6], ..first.description },
                    0,
                )
            })
        } else {
            self.level(place.level, place.image.face).cloned()
        };
        level.ok_or_else(|| error!(GL_INVALID_OPERATION, "level {} of the texture has no whole image", place.level))
    }

    pub fn existing(&self, place: Place) -> GlResult<Description> {
        self.image(place).map(|level| level.description)
    }

    pub fn define(
        &mut self,
        renderer: &mut Renderer,
        place: Place,
        description: Description,
        texels: Texels,
    ) -> GlResult {
        self.define_level(place.level, place.image.face, description, renderer)?.fill(
            renderer,
            description.whole(),
            texels,
        );
        self.follow_with_mipmaps(renderer, place)
    }

    pub fn update(&mut self, renderer: &mut Renderer, place: Place, region: Region, texels: Texels) -> GlResult {
        self.image(place)?.fill(renderer, region, texels);
        self.follow_with_mipmaps(renderer, place)
    }

    /// `GL_GENERATE_MIPMAP`.
    fn follow_with_mipmaps(&mut self, renderer: &mut Renderer, place: Place) -> GlResult {
        let follows = self.parameters.generate_mipmap && place.level == self.level_range()[0];
        if follows { self.generate_mipmaps(renderer, place.faces()) } else { Ok(()) }
    }
}
