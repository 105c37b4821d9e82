//! EGL images, through which textures and renderbuffers of any contexts share texels (EGL 1.5 §3.9, OES_EGL_image).

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use tilegl_raster::{Blit, Renderer};

use super::Texture;
use super::level::Level;
use super::target::Target;
use crate::gl::base::prelude::*;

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

impl Level {
    pub fn lend(&mut self, slice: u32) -> Result<Level, SourceError> {
        if self.description.samples > 0 || self.description.is_empty() || slice >= self.description.size[2] {
            return Err(SourceError::Unsuitable);
        }
        self.share_slice(slice).ok_or(SourceError::AlreadySibling)
    }
}

impl Texture {
    pub fn lend(&mut self, level: usize, face: usize, slice: u32) -> Result<Level, SourceError> {
        let is_lone_level = level == 0
            && self.whole_level(0).is_some()
            && self.levels.iter().skip(self.target.faces()).all(Option::is_none);
        if !is_lone_level && !self.has_its_levels() {
            return Err(SourceError::Unsuitable);
        }
        self.existing_level(level, face).map_err(|_| SourceError::NoSuchLevel)?.lend(slice)
    }

    pub fn borrowed_level(&self) -> Option<&Level> {
        self.level(0, 0).filter(|level| level.is_borrowed)
    }

    /// Before `level` is specified again, whatever would change with it gets texels of its own. A texture that was made
    /// from an image stops sharing it whichever level that is.
    pub fn leave_siblings(&mut self, level: usize, renderer: &mut Renderer) -> GlResult {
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
            if let Some(blocks) = old.with_blocks(renderer, |blocks| In::from(blocks).copy(blocks.len())) {
                new.set_blocks(renderer, whole, &blocks?);
            }
            for &aspect in description.format.aspects() {
                for (from, to) in (0..whole.layers).filter_map(|it| old.plane(aspect, it).zip(new.plane(aspect, it))) {
                    renderer.blit(Blit::new(&from.linear(), whole.rect, &to.linear(), whole.rect));
                }
            }
            self.set_level(level, face, new);
        }
        Ok(())
    }

    /// Its one level becomes the image.
    pub fn adopt(&mut self, image: Level) -> GlResult {
        self.require_mutable()?;
        self.levels = vec![Some(image)];
        self.view.borrow_mut().clear();
        Ok(())
    }

    /// The same, as immutable storage.
    pub fn adopt_for_good(&mut self, image: Level) -> GlResult {
        require!(self.name != 0, GL_INVALID_OPERATION, "a default texture cannot be made immutable");
        let is_flat = matches!(self.target, Target::Two | Target::External);
        require!(is_flat, GL_INVALID_OPERATION, "a 2D image cannot be a {}", Named(self.target.name()));
        self.adopt(image)?;
        (self.immutable_levels, self.origin.levels) = (Some(1), 1);
        Ok(())
    }
}
