//! `glCopyTexImage` and `glCopyTexSubImage` (GL 4.6 §8.6).

use tilegl_raster::{Blit, Rect, Target};

use super::Level;
use super::image::Place;
use super::level::Region;
use crate::gl::format::{Aspect, Contents, InternalFormat};
use crate::gl::pixel::checked_size;
use crate::gl::prelude::*;

/// What is read, found before the texture changes, since the texture may be what is read.
struct Sources {
    readable: Rect,
    planes: Vec<(Aspect, Target)>,
}

impl Context {
    /// `area` is x, y and the sizes.
    #[doc(alias = "glCopyTexImage{1,2}D")]
    pub fn copy_tex_image(&mut self, target: u32, level: i32, internal: u32, area: &[i32], border: i32) -> GlResult {
        let place = Place::new(target, level, Some(area.len() - 2), false)?;
        let format =
            self.internal_format(internal).filter(|format| !format.is_count() && format.base != GL_STENCIL_INDEX);
        let format = format.ok_or_else(|| GlError::bad_enum("internalformat", internal))?;
        let description = self.describe(place, format, &area[2..], border)?;
        let sources = self.copy_sources(format)?;
        self.admits_image(place, description)?;
        self.define_image(place, description, |c, level| {
            c.copy_texels(&sources, [area[0], area[1]], level, description.whole())
        })
    }

    /// `region` is the offsets, x, y and the sizes, of which there are at most two.
    #[doc(alias = "glCopyTexSubImage{1,2,3}D")]
    pub fn copy_tex_sub_image(&mut self, shape: Shape, target: u32, level: i32, region: &[i32]) -> GlResult {
        let (offsets, area) = region.split_at(shape.size);
        let (place, size) = (Place::new(target, level, Some(shape.size), false)?, checked_size(&area[2..])?);
        self.readable_rect()?;
        let description = self
            .bound_texture(place.image.target)
            .borrow_mut()
            .existing_level(place.level, place.image.face)?
            .description;
        let (region, sources) = (description.region(offsets, size)?, self.copy_sources(description.format)?);
        self.update_image(place, |c, level| {
            c.copy_texels(&sources, [area[0], area[1]], level, region);
            Ok(())
        })
    }

    fn copy_sources(&self, format: &InternalFormat) -> GlResult<Sources> {
        let mut sources = Sources { readable: self.readable_rect()?, planes: Vec::new() };
        for &aspect in format.aspects() {
            let plane = self.required_read_source(aspect)?;
            let agrees = aspect != Aspect::Color || plane.format.is_integer() == format.is_integer();
            require!(agrees, GL_INVALID_OPERATION, "integer textures and integer buffers go only with each other");
            sources.planes.push((aspect, plane.linear()));
        }
        Ok(sources)
    }

    fn copy_texels(&mut self, sources: &Sources, [x, y]: [i32; 2], level: &mut Level, region: Region) {
        let (to, rows) = (region.rect, region.rect.top - region.rect.bottom);
        for (aspect, source) in &sources.planes {
            let edit = self.pixels.incoming_edit(Contents::Color, *aspect, source.format);
            // Only the layers of a 1D array are more than one, and each takes a row.
            for layer in 0..region.layers {
                let Some(plane) = level.plane(*aspect, region.first_layer + layer) else { continue };
                let bottom = y.saturating_add_unsigned(layer);
                self.renderer.blit(Blit {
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
        level.compress(&mut self.renderer, region);
    }
}
