//! One image of a texture or a renderbuffer.

use std::sync::Arc;

use tilegl_raster::{Format, Image, Renderer};

use super::description::Description;
use super::target::Target;
use crate::gl::api::format::Aspect;
use crate::gl::base::prelude::*;
use crate::gl::base::table::zeroed;

getters!(Level { description: Description });

#[derive(Clone)]
pub struct Level {
    pub(super) description: Description,
    /// The faces of a cube map that have one description share it.
    pub(super) image: Arc<Image>,
    /// Beside depth.
    stencil: Option<Arc<Image>>,
    /// Of `image`. It is a cube map's face, or the slice that an EGL image was made from.
    pub(super) first_layer: u32,
    /// The slices that EGL images were made from. Each image and its siblings hold one of these.
    shared_slices: Vec<Arc<u32>>,
    /// It is one slice of another object's storage. In a texture it is then the only level.
    pub(super) is_borrowed: bool,
    /// The texels as they were given, if they are compressed.
    pub(super) blocks: Vec<u8>,
}

impl Level {
    pub fn new(description: Description) -> GlResult<Level> {
        let allocate =
            |format| Image::new(format, description.extent()).map(Arc::new).ok_or_else(GlError::out_of_memory);
        let stencil = (description.format.base == GL_DEPTH_STENCIL).then(|| allocate(Format::STENCIL8)).transpose()?;
        let blocks = zeroed(description.compressed_len(description.size))?;
        let image = allocate(description.format.stored)?;
        Ok(Level { description, image, stencil, first_layer: 0, shared_slices: Vec::new(), is_borrowed: false, blocks })
    }

    pub fn on_face(self, face: usize) -> Level {
        Level { first_layer: face as u32, ..self }
    }

    /// One slice as a 2D level on the same storage, unless that slice has a sibling already.
    pub fn share_slice(&mut self, slice: u32) -> Option<Level> {
        let (token, [width, height, _]) = (Arc::new(self.first_layer + slice), self.description.size);
        if self.shared_slices.iter().any(|known| *known == token && Arc::strong_count(known) > 1) {
            return None;
        }
        self.shared_slices.retain(|known| *known != token);
        self.shared_slices.push(token.clone());
        Some(Level {
            description: Description { target: Target::Two, size: [width, height, 1], ..self.description },
            image: self.image.clone(),
            stencil: self.stencil.clone(),
            first_layer: *token,
            shared_slices: vec![token],
            is_borrowed: true,
            blocks: Vec::new(),
        })
    }

    /// Whether another object may have the same storage.
    pub fn is_shared(&self) -> bool {
        !self.shared_slices.is_empty()
    }

    pub fn is_idle(&self, renderer: &Renderer) -> bool {
        [&self.image].into_iter().chain(&self.stencil).all(|image| !renderer.is_using(image.memory()))
    }

    /// From `layer` on, if the format has the aspect. The sRGB curve is in its format.
    pub fn plane(&self, aspect: Aspect, layer: u32) -> Option<tilegl_raster::Target> {
        let image = self.stencil.as_ref().filter(|_| aspect == Aspect::Stencil).unwrap_or(&self.image);
        self.description.format.has(aspect).then(|| tilegl_raster::Target {
            image: image.clone(),
            first_layer: self.first_layer + layer,
            format: image.format(),
        })
    }
}
