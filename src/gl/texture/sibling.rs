//! EGL images, through which textures and renderbuffers of any contexts share texels (EGL 1.5 §3.9, OES_EGL_image).

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use tilegl_raster::{Blit, Renderer};
use tilegl_system::lock;

use super::{Level, Target, Texture};
use crate::gl::Shared;
use crate::gl::prelude::*;

/// A display's images, by handle.
pub type EglImages = Arc<Mutex<BTreeMap<usize, Level>>>;

/// What an image is made from.
#[derive(Clone, Copy)]
pub enum ImageSource {
    Texture { target: Target, face: usize, level: usize, slice: u32 },
    Renderbuffer,
}

#[derive(Clone, Copy)]
pub enum SourceError {
    Unsuitable,
    NoSuchLevel,
    AlreadySibling,
}

impl Shared {
    /// The image that the object called `name` holds, on the same storage.
    pub fn lend_image(&self, name: u32, source: ImageSource) -> Result<Level, SourceError> {
        let ImageSource::Texture { target, face, level, slice } = source else {
            let renderbuffer = self.renderbuffers.get(name).ok_or(SourceError::Unsuitable)?;
            return renderbuffer.borrow_mut().storage.as_mut().ok_or(SourceError::Unsuitable)?.lend(0);
        };
        let texture = self.textures.get(name).filter(|texture| texture.borrow().target == target);
        texture.ok_or(SourceError::Unsuitable)?.borrow_mut().lend(level, face, slice)
    }
}

impl Level {
    fn lend(&mut self, slice: u32) -> Result<Level, SourceError> {
        if self.description.samples > 0 || self.description.is_empty() || slice >= self.description.size[2] {
            return Err(SourceError::Unsuitable);
        }
        self.share_slice(slice).ok_or(SourceError::AlreadySibling)
    }
}

impl Texture {
    fn lend(&mut self, level: usize, face: usize, slice: u32) -> Result<Level, SourceError> {
        let is_lone_level = level == 0
            && self.whole_level(0).is_some()
            && self.levels.iter().skip(self.target.faces()).all(Option::is_none);
        if !is_lone_level && self.complete_levels(self.parameters.sampler.minify.1.is_some()).is_none() {
            return Err(SourceError::Unsuitable);
        }
        let image = self.existing_level(level, face).map_err(|_| SourceError::NoSuchLevel)?.lend(slice)?;
        self.note_attachment();
        Ok(image)
    }

    pub(super) fn borrowed_level(&self) -> Option<&Level> {
        self.level(0, 0).filter(|level| level.is_borrowed)
    }

    /// Before `level` is specified again, whatever would change with it gets texels of its own. A texture that was made
    /// from an image stops sharing it whichever level that is.
    pub(super) fn leave_siblings(&mut self, level: usize, renderer: &mut Renderer) -> GlResult {
        if self.borrowed_level().is_some() {
            self.copy_if_shared(0, renderer)?;
        }
        self.copy_if_shared(level, renderer)
    }

    fn copy_if_shared(&mut self, level: usize, renderer: &mut Renderer) -> GlResult {
        let faces = 0..self.target.faces();
        let Some(shared) = faces.clone().find_map(|face| self.level(level, face).filter(|it| it.is_shared())) else {
            return Ok(());
        };
        let (description, copy) = (shared.description, Level::new(shared.description)?);
        for face in faces {
            let Some(old) = self.level(level, face).filter(|old| old.description == description) else { continue };
            let (mut new, whole) = (copy.clone().on_face(face), description.whole());
            new.blocks.copy_from_slice(&old.blocks);
            for &aspect in description.format.aspects() {
                for (from, to) in (0..whole.layers).filter_map(|it| old.plane(aspect, it).zip(new.plane(aspect, it))) {
                    renderer.blit(Blit::new(&from.linear(), whole.rect, &to.linear(), whole.rect));
                }
            }
            self.set_level(level, face, new);
        }
        Ok(())
    }
}

impl Context {
    pub fn egl_image(&self, handle: Address) -> GlResult<Level> {
        let image = lock(&self.egl_images).get(&handle.0).cloned();
        let image = image.ok_or_else(|| error!(GL_INVALID_VALUE, "image is not an EGL image of this display"))?;
        let format = image.description.format;
        require!(image.description.border == 0, GL_INVALID_OPERATION, "the image has a border");
        require!(format.compression.is_none(), GL_INVALID_OPERATION, "the image is compressed");
        let is_known = self.internal_format(format.name).is_some();
        require!(is_known, GL_INVALID_OPERATION, "this profile lacks {}", Named(format.name));
        Ok(image)
    }

    #[doc(alias = "glEGLImageTargetTexture2DOES")]
    pub fn egl_image_texture(&mut self, target: u32, handle: Address) -> GlResult {
        one_of("target", target, &[GL_TEXTURE_2D])?;
        let (image, texture) = (self.egl_image(handle)?, self.bound_texture(Target::Two));
        let is_stencil = image.description.format.base == GL_STENCIL_INDEX;
        require!(!is_stencil, GL_INVALID_OPERATION, "a texture cannot hold stencil alone");
        let texture = &mut *texture.borrow_mut();
        texture.require_mutable()?;
        texture.levels = vec![Some(image)];
        texture.view.get_mut().clear();
        texture.note_attachment();
        Ok(())
    }
}
