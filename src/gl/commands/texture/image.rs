//! `glTexImage` and `glTexSubImage` (GL 4.6 §8.5 and §8.6).

use tilegl_raster::Format;
use tilegl_raster::format::Edit;

use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::api::format::client::{ClientFormat, Contents};
use crate::gl::api::format::{Aspect, InternalFormat, is_fixed_point};
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::pixels::{chain, float_step};
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::description::{Description, Place};
use crate::gl::objects::texture::target::Target;
use crate::gl::objects::texture::texels::Texels;

pub fn is_proxy(target: u32) -> bool {
    Target::is_proxy_name(target)
}

/// OpenGL ES clamps depths on their way into a texture, even one of floats (ES 3.2 §8.5).
fn clamping_depth(
    api: &Api,
    transfer: impl Fn(Contents, Aspect, Format) -> Option<Box<Edit<'static>>>,
) -> impl Fn(Contents, Aspect, Format) -> Option<Box<Edit<'static>>> {
    let is_es = api.has(Feature::Es);
    move |contents, aspect, format| match is_es && aspect == Aspect::Depth && !is_fixed_point(format) {
        true => chain(vec![float_step(|depth| depth.map(saturate))]),
        false => transfer(contents, aspect, format),
    }
}

impl Context {
    pub(super) fn write_pixels(
        &mut self,
        texture: &Object<Texture>,
        place: Place,
        region: &[i32],
        [format, ty]: [u32; 2],
        data: In<u8>,
    ) -> GlResult {
        let (offsets, sides) = region.split_at(region.len() / 2);
        let (size, format) = (checked_size(sides)?, ClientFormat::parse(self.api, format, ty)?);
        let description = texture.borrow().existing(place)?;
        let region = description.region(offsets, size, GL_INVALID_OPERATION)?;
        format.require_storable(self.api, description.format)?;
        let (pixels, transfer) =
            (self.unpack(format, size, sides.len(), data)?, clamping_depth(self.api, self.legacy.transfer()));
        let texels = pixels.map_or(Texels::Undefined, |pixels| Texels::Pixels(pixels, &transfer));
        texture.borrow_mut().update(&mut self.renderer, place, region, texels)
    }

    #[doc(alias = "glTexImage{1,2,3}D glTexImage3DOES")]
    #[expect(clippy::too_many_arguments, reason = "the command has them")]
    pub fn tex_image(
        &mut self,
        target: u32,
        level: i32,
        internal: u32,
        sides: &[i32],
        border: i32,
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        let place = Place::new(self.api, target, level, Some(sides.len()), true)?;
        let format = ClientFormat::parse(self.api, format, ty)?;
        let internal = InternalFormat::find(self.api, internal)
            .filter(|format| format.takes_pixels(self.api) || self.api.has(Feature::Desktop))
            .ok_or_else(|| error!(GL_INVALID_VALUE, "internalformat cannot be {}", Named(internal)))?;
        let description = Description::parse(self.api, place.image.target, internal, sides, border)?;
        let description = Description { format: format.stored_as(self.api, internal)?, ..description };
        if !self.admits_image(place, description)? {
            return Ok(());
        }
        let pixels = self.unpack(format, description.size, sides.len(), data)?;
        let transfer = clamping_depth(self.api, self.legacy.transfer());
        let texels = pixels.map_or(Texels::Undefined, |pixels| Texels::Pixels(pixels, &transfer));
        self.state.textures.bound(description.target).borrow_mut().define(
            &mut self.renderer,
            place,
            description,
            texels,
        )
    }

    /// `region` is the offsets, then the sizes.
    #[doc(alias = "glTexSubImage{1,2,3}D glTexSubImage3DOES")]
    pub fn tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        region: &[i32],
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        let place = Place::new(self.api, target, level, Some(region.len() / 2), false)?;
        self.write_pixels(&self.state.bound_texture(place.image.target), place, region, [format, ty], data)
    }

    /// Checks the limits. For a proxy it notes the outcome instead, and answers that there is no more to do.
    pub(in crate::gl) fn admits_image(&mut self, place: Place, description: Description) -> GlResult<bool> {
        let fits = description.check_limits(place.level);
        if place.image.is_proxy {
            self.state.textures.set_proxy(description.target, place.level, fits.ok().map(|()| description));
            return Ok(false);
        }
        self.state.bound_texture(description.target).borrow().require_mutable()?;
        fits.map(|()| true)
    }
}
