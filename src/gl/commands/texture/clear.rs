//! `glClearTexImage` (GL 4.6 §8.21).

use crate::gl::api::format::client::ClientFormat;
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::objects::texture::description::Place;
use crate::gl::objects::texture::target::Target;

impl Context {
    #[doc(alias = "glClearTexImage")]
    pub fn clear_tex_image(&mut self, name: u32, level: i32, format: u32, ty: u32, data: In<u8>) -> GlResult {
        self.clear_tex_sub_image(name, level, &[], format, ty, data)
    }

    /// `area` is three offsets and three sizes, or empty for all of the level.
    #[doc(alias = "glClearTexSubImage")]
    pub fn clear_tex_sub_image(
        &mut self,
        name: u32,
        level: i32,
        area: &[i32],
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        let (texture, target) = self.named_texture(name, Target::has_own_images)?;
        let image = texture.borrow().image(Place::whole(target, level)?)?;
        let description = image.description();
        require!(!description.format.asks_for_compression(), GL_INVALID_OPERATION, "the image is compressed");
        let is_both = description.format.base == GL_DEPTH_STENCIL;
        require!(is_both || format != GL_DEPTH_STENCIL, GL_INVALID_OPERATION, "the image lacks depth or stencil");
        let format = ClientFormat::parse(self.api, format, ty)?;
        format.require_match(description.format)?;
        let is_whole = format.aspects() == description.format.aspects() && !format.is_bitmap;
        require!(is_whole, GL_INVALID_OPERATION, "the format must have just what the image has");
        let region = match area.split_at_checked(3) {
            Some((offsets, sides)) => description.any_region(offsets, checked_size(sides)?).ok(),
            None => Some(description.whole()),
        };
        let region = region.ok_or_else(|| error!(GL_INVALID_OPERATION, "the region is not inside the image"))?;
        image.clear(
            &mut self.renderer,
            region,
            format,
            (!data.is_null()).then(|| data.bytes(format.bytes())).transpose()?,
        );
        Ok(())
    }
}
