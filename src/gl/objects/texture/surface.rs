//! Textures that hold a pbuffer's picture (EGL 1.5 §3.6).

use std::sync::Arc;

use tilegl_raster::{Blit, Image, ImageView, Renderer};

use super::Texture;
use super::description::Description;
use super::level::Level;
use super::target::Target;
use crate::gl::api::format::{Aspect, InternalFormat};
use crate::gl::base::prelude::*;

/// A level that a texture has on loan, as it would have an EGL image.
pub struct SurfaceTexture {
    name: u32,
    level: Level,
}

getters!(SurfaceTexture { name: u32 });

impl SurfaceTexture {
    /// False once the texture is deleted or specified again.
    pub fn is_in_use(&mut self) -> bool {
        self.level.share_slice(0).is_none()
    }
}

impl Texture {
    pub fn copy_surface(
        &mut self,
        renderer: &mut Renderer,
        image: &Arc<Image>,
        format: &'static InternalFormat,
        has_mipmaps: bool,
    ) -> GlResult<SurfaceTexture> {
        let size = [image.extent().width, image.extent().height, 1];
        let mut level = Level::new(Description::new(Target::Two, format, size))?;
        let source = ImageView { image: image.clone(), first_layer: 0, format: image.format() };
        if let Some(target) = level.plane(Aspect::Color, 0).filter(|_| !size.contains(&0)) {
            renderer.blit(Blit::new(&source.linear(), image.rect(), &target.linear(), image.rect()));
        }
        self.adopt(level.share_slice(0).expect("a new level has no sibling"))?;
        if has_mipmaps && self.parameters.generate_mipmap {
            self.generate_mipmaps(renderer, 0..1)?;
        }
        Ok(SurfaceTexture { name: self.name, level })
    }

    pub fn release_surface(&mut self, surface: &SurfaceTexture) {
        if self.level(0, 0).is_some_and(|level| Arc::ptr_eq(&level.image, &surface.level.image)) {
            self.levels.clear();
            self.view.borrow_mut().clear();
        }
    }
}
