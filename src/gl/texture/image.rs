//! `glTexImage` and `glTexSubImage` (GL 4.6 §8.5 and §8.6).

use smallvec::SmallVec;

use super::level::Region;
use super::{Description, ImageTarget, Level, Target, Texture};
use crate::gl::Command;
use crate::gl::format::InternalFormat;
use crate::gl::pixel::{Unpacked, checked_size};
use crate::gl::prelude::*;

/// One image of the texture that is bound to a target.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub image: ImageTarget,
    pub level: usize,
}

impl Place {
    pub fn new(target: u32, level: i32, dimensions: Option<usize>, allows_proxy: bool) -> GlResult<Place> {
        let image = ImageTarget::with_texels(target, dimensions, allows_proxy)?;
        Ok(Place { image, level: image.target.checked_level(level)? })
    }
}

pub(super) fn is_proxy(target: u32) -> bool {
    ImageTarget::whole(target).is_ok_and(|image| image.is_proxy)
}

impl Context {
    #[doc(alias = "glTexImage{1,2,3}D")]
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
        data: Address,
    ) -> GlResult {
        let place = Place::new(target, level, Some(sides.len()), true)?;
        let format = self.client_format(format, ty)?;
        let internal = self
            .internal_format(internal)
            .filter(|internal| internal.base != GL_STENCIL_INDEX)
            .ok_or_else(|| error!(GL_INVALID_VALUE, "internalformat cannot be {}", Named(internal)))?;
        let description = self.describe(place, internal, sides, border)?;
        format.require_match(internal)?;
        if !self.admits_image(place, description)? {
            return Ok(());
        }
        let pixels = self.unpack(format, description.size, sides.len(), data)?;
        self.define_image(place, description, |c, level| {
            c.store_texels(level, description.whole(), pixels);
        })
    }

    /// A proxy is not recorded (GL 4.6 §21.4.1).
    #[doc(alias = "record:glTexImage{1,2,3}D")]
    #[expect(clippy::too_many_arguments, reason = "the command has them")]
    pub fn record_tex_image(
        &mut self,
        target: u32,
        level: i32,
        internal: u32,
        sides: &[i32],
        border: i32,
        format: u32,
        ty: u32,
        data: Address,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glTexImage");
        let kept = SmallVec::<[i32; 3]>::from_slice(sides);
        let run = move |c: &mut Context, data| c.tex_image(target, level, internal, &kept, border, format, ty, data);
        if is_proxy(target) {
            return run(self, data);
        }
        self.record_pixels(&COMMAND, self.client_format(format, ty), sides, data, run)
    }

    /// `region` is the offsets, then the sizes.
    #[doc(alias = "glTexSubImage{1,2,3}D")]
    pub fn tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        region: &[i32],
        format: u32,
        ty: u32,
        data: Address,
    ) -> GlResult {
        let (offsets, sides) = region.split_at(region.len() / 2);
        let place = Place::new(target, level, Some(sides.len()), false)?;
        let (size, format) = (checked_size(sides)?, self.client_format(format, ty)?);
        self.update_image(place, |c, level| {
            let region = level.description.region(offsets, size)?;
            format.require_match(level.description.format)?;
            let pixels = c.unpack(format, size, sides.len(), data)?;
            c.store_texels(level, region, pixels);
            Ok(())
        })
    }

    #[doc(alias = "record:glTexSubImage{1,2,3}D")]
    pub fn record_tex_sub_image(
        &mut self,
        target: u32,
        level: i32,
        region: &[i32],
        format: u32,
        ty: u32,
        data: Address,
    ) -> GlResult {
        static COMMAND: Command = Command::listed("glTexSubImage");
        let kept = SmallVec::<[i32; 6]>::from_slice(region);
        let run = move |c: &mut Context, data| c.tex_sub_image(target, level, &kept, format, ty, data);
        self.record_pixels(&COMMAND, self.client_format(format, ty), &region[region.len() / 2..], data, run)
    }

    pub(super) fn describe(
        &self,
        place: Place,
        format: &'static InternalFormat,
        sides: &[i32],
        border: i32,
    ) -> GlResult<Description> {
        let target = place.image.target;
        let widest = i32::from(self.is_compatibility() && target != Target::Rectangle);
        require!((0..=widest).contains(&border), GL_INVALID_VALUE, "border cannot be {border}");
        let description =
            Description { border: border as u32, ..Description::new(target, format, checked_size(sides)?) };
        description.check().map(|()| description)
    }

    /// Checks the limits. For a proxy it notes the outcome instead, and answers that there is no more to do.
    pub(super) fn admits_image(&mut self, place: Place, description: Description) -> GlResult<bool> {
        let fits = description.check_limits(place.level);
        if place.image.is_proxy {
            self.textures.set_proxy(description.target, place.level, fits.ok().map(|()| description));
            return Ok(false);
        }
        self.bound_texture(description.target).borrow().require_mutable()?;
        fits.map(|()| true)
    }

    pub(super) fn define_image(
        &mut self,
        place: Place,
        description: Description,
        fill: impl FnOnce(&mut Context, &mut Level),
    ) -> GlResult {
        let texture = self.bound_texture(description.target);
        let texture = &mut texture.borrow_mut();
        let level = texture.define_level(place.level, place.image.face, description, &mut self.renderer)?;
        fill(self, level);
        self.follow_with_mipmaps(texture, place)
    }

    pub(super) fn update_image(
        &mut self,
        place: Place,
        update: impl FnOnce(&mut Context, &mut Level) -> GlResult,
    ) -> GlResult {
        let texture = self.bound_texture(place.image.target);
        let texture = &mut texture.borrow_mut();
        update(self, texture.existing_level(place.level, place.image.face)?)?;
        self.follow_with_mipmaps(texture, place)
    }

    /// `GL_GENERATE_MIPMAP`.
    fn follow_with_mipmaps(&mut self, texture: &mut Texture, place: Place) -> GlResult {
        let follows = texture.parameters.generate_mipmap && place.level == texture.level_range()[0];
        if follows {
            texture.generate_mipmaps(&mut self.renderer, place.image.face..place.image.face + 1)
        } else {
            Ok(())
        }
    }

    fn store_texels(&mut self, level: &mut Level, region: Region, pixels: Option<Unpacked>) {
        let Some(mut pixels) = pixels else { return };
        if level.description.target == Target::OneArray {
            pixels.plain.layer_stride = pixels.plain.row_stride;
        }
        for &aspect in pixels.format.aspects() {
            if let Some(plane) = level.plane(aspect, region.first_layer) {
                self.store_pixels(&pixels, aspect, &plane, region.rect, region.layers);
            }
        }
        level.compress(&mut self.renderer, region);
    }
}
