//! What `eglBindTexImage` and `eglReleaseTexImage` do in a context.

use std::sync::Arc;

use tilegl_raster::Image;
use tilegl_raster::format::Encoding;

use crate::gl::api::format::InternalFormat;
use crate::gl::api::{Api, Profile};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::texture::surface::SurfaceTexture;
use crate::gl::objects::texture::target::Target;

impl Context {
    /// The image has 8-bit channels.
    pub fn bind_surface_texture(
        &mut self,
        image: &Arc<Image>,
        has_alpha: bool,
        has_mipmaps: bool,
    ) -> GlResult<SurfaceTexture> {
        self.complete_drawing();
        let names =
            if image.format().encoding == Encoding::Srgb { [GL_SRGB8, GL_SRGB8_ALPHA8] } else { [GL_RGB8, GL_RGBA8] };
        let name = names[usize::from(has_alpha)];
        // OpenGL ES 1 has no names for them.
        let format = InternalFormat::parse(self.api, name, |_| true)
            .or_else(|_| InternalFormat::parse(Api::of(Profile::Core), name, |_| true))?;
        self.state.bound_texture(Target::Two).borrow_mut().copy_surface(&mut self.renderer, image, format, has_mipmaps)
    }

    pub fn release_surface_texture(&mut self, surface: &SurfaceTexture) {
        self.flush_vertices();
        let texture = self.shared.textures.get(surface.name());
        texture.unwrap_or_else(|| self.state.bound_texture(Target::Two)).borrow_mut().release_surface(surface);
    }
}
