//! Textures whose storage is an EGL image (OES_EGL_image, OES_EGL_image_external and EXT_EGL_image_storage).

use tilegl_system::lock;

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::level::Level;
use crate::gl::objects::texture::target::Target;

impl Context {
    pub(in crate::gl) fn egl_image(&self, handle: Address) -> GlResult<Level> {
        let image = lock(&self.egl_images).get(&handle.0).cloned();
        let image = image.ok_or_else(|| error!(GL_INVALID_VALUE, "image is not an EGL image of this display"))?;
        let format = image.description().format;
        require!(image.description().border == 0, GL_INVALID_OPERATION, "the image has a border");
        require!(format.compression.is_none(), GL_INVALID_OPERATION, "the image is compressed");
        let own = format.in_terms_of(self.api).filter(|own| own.compression.is_none());
        Ok(image.renamed(own.ok_or_else(|| error!(GL_INVALID_OPERATION, "this API lacks {}", Named(format.name)))?))
    }

    #[doc(alias = "glEGLImageTargetTexture2DOES")]
    pub fn egl_image_texture(&mut self, target: u32, handle: Address) -> GlResult {
        let target = Target::from_gl(self.api, one_of("target", target, &[GL_TEXTURE_2D, GL_TEXTURE_EXTERNAL_OES])?)?;
        self.state.bound_texture(target).borrow_mut().adopt(self.egl_image(handle)?)
    }

    fn give_egl_storage(&self, texture: &Object<Texture>, handle: Address, attributes: In<i32>) -> GlResult {
        let is_empty = attributes.is_null() || attributes.first()? == 0;
        require!(is_empty, GL_INVALID_VALUE, "attrib_list must be empty");
        texture.borrow_mut().adopt_for_good(self.egl_image(handle)?)
    }

    #[doc(alias = "glEGLImageTargetTexStorageEXT")]
    pub fn egl_image_storage(&mut self, target: u32, handle: Address, attributes: In<i32>) -> GlResult {
        self.give_egl_storage(&self.state.bound_texture(Target::from_gl(self.api, target)?), handle, attributes)
    }

    #[doc(alias = "glEGLImageTargetTextureStorageEXT")]
    pub fn named_egl_image_storage(&mut self, name: u32, handle: Address, attributes: In<i32>) -> GlResult {
        self.give_egl_storage(&self.named_texture(name, |_| true)?.0, handle, attributes)
    }
}
