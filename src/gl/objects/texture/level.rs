//! One image of a texture or a renderbuffer.

use std::sync::{Arc, OnceLock};

use tilegl_device::Mode;
use tilegl_raster::{Format, Image, ImageView, Renderer};

use super::description::{Description, Region};
use super::target::Target;
use crate::gl::api::format::{Aspect, InternalFormat};
use crate::gl::base::prelude::*;

getters!(Level { description: Description });

#[derive(Clone)]
pub struct Level {
    pub(super) description: Description,
    /// The faces of a cube map that have one description share it.
    pub(super) image: Arc<Image>,
    /// Beside depth.
    stencil: Option<Arc<Image>>,
    /// If the blocks can be taken as signed or unsigned: their decoding in the other way, once a view asks for it.
    other_sign: Option<Arc<OnceLock<Arc<Image>>>>,
    /// Of `image`: where a view starts, or the slice that an EGL image was made from.
    first_layer: u32,
    /// Of a cube map, counted from there.
    face: u32,
    /// The slices that EGL images were made from. Each image and its siblings hold one of these.
    shared_slices: Vec<Arc<u32>>,
    /// It is one slice of another object's storage. In a texture it is then the only level.
    pub(super) is_borrowed: bool,
}

impl Level {
    pub fn new(description: Description) -> GlResult<Level> {
        let allocate = |format| {
            Image::with_compression(format, description.extent(), description.format.compression)
                .map(Arc::new)
                .ok_or_else(GlError::out_of_memory)
        };
        let stencil = (description.format.base == GL_DEPTH_STENCIL).then(|| allocate(Format::STENCIL8)).transpose()?;
        let image = allocate(description.format.stored)?;
        Ok(Level {
            description,
            image,
            stencil,
            other_sign: description.format.compression.and_then(|it| it.signed()).map(|_| Arc::default()),
            first_layer: 0,
            face: 0,
            shared_slices: Vec::new(),
            is_borrowed: false,
        })
    }

    pub fn on_face(self, face: usize) -> Level {
        Level { face: face as u32, ..self }
    }

    /// The same storage from a layer on, as `description` has it.
    pub fn aliased(&self, description: Description, layer: u32) -> Level {
        Level { description, first_layer: self.first_layer + layer, face: 0, shared_slices: Vec::new(), ..self.clone() }
    }

    /// The same storage under the name that another API has for its format.
    pub fn renamed(self, format: &'static InternalFormat) -> Level {
        Level { description: Description { format, ..self.description }, ..self }
    }

    /// The image that has its texels, and the one that decodes the same blocks with the other sign.
    fn decodings(&self) -> (&Arc<Image>, Option<&Arc<Image>>) {
        match self.other_sign.as_ref().and_then(|other| other.get()) {
            Some(other) if other.compression() == self.description.format.compression => (other, Some(&self.image)),
            other => (&self.image, other),
        }
    }

    /// Gives a new view texels of its own, if it takes the blocks with another sign than its original does.
    pub fn decode_with_own_sign(&self, renderer: &mut Renderer) -> GlResult {
        let (format, extent) = (self.description.format, self.image.extent());
        let is_new =
            |other: &&Arc<OnceLock<_>>| other.get().is_none() && format.compression != self.image.compression();
        let Some(other) = self.other_sign.as_ref().filter(is_new) else { return Ok(()) };
        let image = Image::with_compression(format.stored, extent, format.compression);
        let image = Arc::new(image.ok_or_else(GlError::out_of_memory)?);
        renderer.copy_blocks(&self.image, other.get_or_init(|| image), self.image.rect(), 0..extent.layers);
        Ok(())
    }

    fn pass_blocks_on(&self, renderer: &mut Renderer, region: Region) {
        if let (own, Some(other)) = self.decodings() {
            let first = self.first_layer + self.face + region.first_layer;
            renderer.copy_blocks(own, other, region.rect, first..first + region.layers);
        }
    }

    /// One slice as a 2D level on the same storage, unless that slice has a sibling already.
    pub fn share_slice(&mut self, slice: u32) -> Option<Level> {
        let (token, [width, height, _]) = (Arc::new(self.first_layer + self.face + slice), self.description.size);
        if self.shared_slices.iter().any(|known| *known == token && Arc::strong_count(known) > 1) {
            return None;
        }
        self.shared_slices.retain(|known| *known != token);
        self.shared_slices.push(token.clone());
        Some(Level {
            description: Description { target: Target::Two, size: [width, height, 1], ..self.description },
            image: self.image.clone(),
            stencil: self.stencil.clone(),
            other_sign: self.other_sign.clone(),
            first_layer: *token,
            face: 0,
            shared_slices: vec![token],
            is_borrowed: true,
        })
    }

    /// Whether another object may have the same storage.
    pub fn is_shared(&self) -> bool {
        !self.shared_slices.is_empty()
    }

    pub fn is_idle(&self, renderer: &Renderer) -> bool {
        [&self.image].into_iter().chain(&self.stencil).all(|image| !renderer.is_busy(&**image, Mode::Write))
    }

    /// Takes new blocks for `region` of a compressed level.
    pub fn set_blocks(&mut self, renderer: &mut Renderer, region: Region, bytes: &[u8]) {
        if let Some(plane) = self.plane(Aspect::Color, region.first_layer) {
            renderer.upload_compressed(&plane, region.rect, region.layers, bytes);
            self.pass_blocks_on(renderer, region);
        }
    }

    /// If the format is compressed, makes blocks from what was just written to `region`.
    pub fn compress(&mut self, renderer: &mut Renderer, region: Region) {
        if let Some(plane) = self.plane(Aspect::Color, region.first_layer) {
            renderer.compress(&plane, region.rect, region.layers);
            self.pass_blocks_on(renderer, region);
        }
    }

    /// Lends all its blocks, if it is compressed.
    pub fn with_blocks<T>(&self, renderer: &mut Renderer, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        let plane = self.plane(Aspect::Color, 0).filter(|plane| plane.image.compression().is_some())?;
        Some(renderer.with_compressed(&plane, self.description.whole().layers, read))
    }

    /// From `layer` on, if the format has the aspect. The sRGB curve is in its format.
    pub fn plane(&self, aspect: Aspect, layer: u32) -> Option<ImageView> {
        let (image, format) = match &self.stencil {
            Some(stencil) if aspect == Aspect::Stencil => (stencil, Format::STENCIL8),
            _ => (self.decodings().0, self.description.format.stored),
        };
        let first_layer = self.first_layer + self.face + layer;
        self.description.format.has(aspect).then(|| ImageView { image: image.clone(), first_layer, format })
    }
}
