//! `glCopyTexImage` and `glCopyTexSubImage` (GL 4.6 §8.6).

use crate::gl::api::features::Feature;
use crate::gl::api::format::{Aspect, InternalFormat};
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::description::{Description, Place};
use crate::gl::objects::texture::texels::{CopySource, Texels};

impl Context {
    pub(in crate::gl) fn copy_into(
        &mut self,
        texture: &Object<Texture>,
        place: Place,
        (offsets, area): (&[i32], &[i32]),
    ) -> GlResult {
        let size = checked_size(&area[2..])?;
        self.state.readable_rect()?;
        let description = texture.borrow().existing(place)?;
        let (region, source) =
            (description.region(offsets, size, GL_INVALID_OPERATION)?, self.copy_source(description.format, area)?);
        texture.borrow_mut().update(&mut self.renderer, place, region, Texels::Copy(source, &self.legacy.transfer()))
    }

    /// `area` is x, y and the sizes.
    #[doc(alias = "glCopyTexImage{1,2}D")]
    pub fn copy_tex_image(&mut self, target: u32, level: i32, internal: u32, area: &[i32], border: i32) -> GlResult {
        let place = Place::new(self.api, target, level, Some(area.len() - 2), false)?;
        let format = InternalFormat::find(self.api, internal).filter(|format| !format.is_count());
        let format = format.ok_or_else(|| GlError::bad_enum("internalformat", internal))?;
        let description = Description::parse(self.api, place.image.target, format, &area[2..], border)?;
        self.state.readable_rect()?;
        let is_es = self.api.has(Feature::Es);
        let format = if is_es { format.for_copy_of(self.api, &self.state.read_format()?)? } else { format };
        let (description, sources) = (Description { format, ..description }, self.copy_source(format, area)?);
        self.admits_image(place, description)?;
        let (texture, transfer) = (self.state.bound_texture(description.target), self.legacy.transfer());
        texture.borrow_mut().define(&mut self.renderer, place, description, Texels::Copy(sources, &transfer))
    }

    /// `region` is the offsets, x, y and the sizes, of which there are at most two.
    #[doc(alias = "glCopyTexSubImage{1,2,3}D glCopyTexSubImage3DOES")]
    pub fn copy_tex_sub_image(&mut self, shape: Shape, target: u32, level: i32, region: &[i32]) -> GlResult {
        let place = Place::new(self.api, target, level, Some(shape.size), false)?;
        self.copy_into(&self.state.bound_texture(place.image.target), place, region.split_at(shape.size))
    }

    fn copy_source(&self, format: &InternalFormat, area: &[i32]) -> GlResult<CopySource> {
        let mut sources =
            CopySource { origin: [area[0], area[1]], readable: self.state.readable_rect()?, planes: Vec::new() };
        require!(format.takes_texels(), GL_INVALID_OPERATION, "{} takes only blocks", Named(format.name));
        if self.api.has(Feature::Es) {
            format.require_copyable_from(&self.state.read_format()?)?;
        }
        for &aspect in format.aspects() {
            let plane = self.state.required_read_source(aspect)?;
            let agrees = aspect != Aspect::Color || plane.format.is_integer() == format.is_integer();
            require!(agrees, GL_INVALID_OPERATION, "integer textures and integer buffers go only with each other");
            sources.planes.push((aspect, plane.linear()));
        }
        Ok(sources)
    }
}
