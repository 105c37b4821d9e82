//! A pbuffer as a texture (EGL 1.5 §3.6). The texture gets a copy, since drawing to a bound pbuffer is undefined anyway.

use std::sync::Weak;

use super::enums::*;
use super::surface::EglSurface;
use super::{Display, EglResult, name_of};
use crate::gl::SurfaceTexture;
use crate::host::current::{self, ContextCell};
use crate::window::refusal::{refusal, require};
use crate::window::thread::{self, Door};

/// The texture that a pbuffer was last bound to, and the context that did so.
pub struct Binding(SurfaceTexture, Weak<ContextCell>);

impl EglSurface {
    pub(super) fn is_bound_to_texture(&self) -> bool {
        self.binding.lock().as_mut().is_some_and(|binding| binding.0.is_in_use())
    }
}

impl Display {
    fn bindable(&self, handle: usize, buffer: i32) -> EglResult<EglSurface> {
        let surface = self.surface(handle)?;
        require!(buffer == EGL_BACK_BUFFER, EGL_BAD_PARAMETER, "{} is not EGL_BACK_BUFFER", name_of(buffer));
        require!(surface.is_pbuffer(), EGL_BAD_SURFACE, "only a pbuffer can be a texture");
        let has_format = surface.given(EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE) != EGL_NO_TEXTURE;
        require!(has_format, EGL_BAD_MATCH, "the pbuffer was made with no EGL_TEXTURE_FORMAT");
        Ok(surface)
    }

    pub fn bind_texture(&self, handle: usize, buffer: i32) -> EglResult {
        let surface = self.bindable(handle, buffer)?;
        require!(!surface.is_bound_to_texture(), EGL_BAD_ACCESS, "the pbuffer is bound to a texture already");
        let Ok(context) = self.context(thread::handles(Door::Egl).context) else { return Ok(()) };
        let has_alpha = surface.given(EGL_TEXTURE_FORMAT, 0) == EGL_TEXTURE_RGBA;
        let (image, has_mipmaps) = (surface.canvas().color(), surface.given(EGL_MIPMAP_TEXTURE, 0) != 0);
        let bound = current::with(|context| context.bind_surface_texture(&image, has_alpha, has_mipmaps));
        let failed = || refusal!(EGL_BAD_ALLOC, "the texture's storage is immutable, or memory is short");
        let texture = bound.and_then(Result::ok).ok_or_else(failed)?;
        *surface.binding.lock() = Some(Binding(texture, std::sync::Arc::downgrade(&context.cell)));
        Ok(())
    }

    pub fn release_texture(&self, handle: usize, buffer: i32) -> EglResult {
        let binding = self.bindable(handle, buffer)?.binding.lock().take();
        let Some(Binding(texture, binder)) = binding else { return Ok(()) };
        // If that context is gone or busy, the current one may share the texture.
        let release = |context: &mut crate::gl::Context| context.release_surface_texture(&texture);
        binder.upgrade().and_then(|cell| current::visit(&cell, release).ok()).or_else(|| current::with(release));
        Ok(())
    }
}
