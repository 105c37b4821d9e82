//! Texture objects (GL 4.6 chapter 8).

pub mod alias;
pub mod description;
pub mod image;
pub mod level;
pub mod mipmap;
pub mod parameter;
pub mod raw;
pub mod sibling;
pub mod storage;
pub mod surface;
pub mod target;
pub mod texels;
pub mod view;
pub mod view_cache;

use alias::Origin;
use description::Description;
use level::Level;
use parameter::Parameters;
use storage::MAX_BUFFER_TEXELS;
use target::Target;
use view_cache::ViewCache;

use super::buffer::BufferRange;
use super::cell::Tracked;
use crate::gl::api::Api;
use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;

pub struct Texture {
    name: u32,
    target: Target,
    parameters: Parameters,
    /// Each face of level 0, then of level 1, and so on, as far as any was specified.
    levels: Vec<Option<Level>>,
    /// How many `glTexStorage` made.
    immutable_levels: Option<usize>,
    origin: Origin,
    texels: BufferRange,
    buffer_format: Option<&'static InternalFormat>,
    view: Tracked<ViewCache>,
}

getters!(Texture { name: u32, target: Target, parameters: Parameters });

impl Texture {
    pub fn new(api: &Api, name: u32, target: Target) -> Texture {
        Texture {
            name,
            target,
            parameters: Parameters::new(api, target),
            levels: Vec::new(),
            immutable_levels: None,
            origin: Origin::default(),
            texels: BufferRange::default(),
            buffer_format: None,
            view: Tracked::default(),
        }
    }

    pub fn level(&self, level: usize, face: usize) -> Option<&Level> {
        self.levels.get(level * self.target.faces() + face)?.as_ref()
    }

    fn existing_level(&mut self, level: usize, face: usize) -> GlResult<&mut Level> {
        let slot = self.levels.get_mut(level * self.target.faces() + face).and_then(Option::as_mut);
        slot.ok_or_else(|| error!(GL_INVALID_OPERATION, "level {level} of the texture has no image"))
    }

    fn set_level(&mut self, level: usize, face: usize, image: Level) -> &mut Level {
        let index = level * self.target.faces() + face;
        if self.levels.len() <= index {
            self.levels.resize(index + 1, None);
        }
        self.view.borrow_mut().clear();
        self.levels[index].insert(image.on_face(face))
    }

    /// Gives a level new storage, so that pending draws keep the old, unless nothing would notice the old being reused.
    fn define_level(
        &mut self,
        level: usize,
        face: usize,
        description: Description,
        renderer: &mut tilegl_raster::Renderer,
    ) -> GlResult<&mut Level> {
        self.leave_siblings(level, renderer)?;
        let alike = |face| self.level(level, face).filter(|known| known.description == description);
        let other_face = (0..self.target.faces()).filter(|&other| other != face).find_map(alike);
        let reusable = other_face.or_else(|| alike(face).filter(|known| known.is_idle(renderer)));
        let image = reusable.cloned().map_or_else(|| Level::new(description), Ok)?;
        Ok(self.set_level(level, face, image))
    }

    /// Whether its storage has a size and format that never change, or that only another object decides.
    pub fn has_fixed_storage(&self) -> bool {
        self.immutable_levels.is_some() || !self.target.has_own_images()
    }

    /// OpenGL ES draws to a level past the base only if the levels agree.
    pub fn has_levels_to_draw(&self, level: usize) -> bool {
        self.immutable_levels.is_some() || level <= self.level_range()[0] || self.complete_levels(true).is_some()
    }

    pub fn require_mutable(&self) -> GlResult {
        require!(self.immutable_levels.is_none(), GL_INVALID_OPERATION, "the texture's storage is immutable");
        Ok(())
    }

    /// Immutable storage has only the levels that it was given.
    pub fn attachable_level(&self, level: i32) -> GlResult<usize> {
        below("level", self.target.checked_level(level)? as u32, self.immutable_levels.unwrap_or(usize::MAX))
    }

    /// The base level and the last that may be used (GL 4.6 §8.14.3).
    fn level_range(&self) -> [usize; 2] {
        let [base, max] = [self.parameters.base_level, self.parameters.max_level];
        match self.immutable_levels {
            Some(count) => [base.min(count - 1), max.max(base).min(count - 1)],
            None => [base, max.min(self.target.level_count() - 1)],
        }
    }

    /// The first face of a level, if all its faces agree.
    pub fn whole_level(&self, level: usize) -> Option<&Level> {
        let first = self.level(level, 0)?;
        let agrees = |face| self.level(level, face).is_some_and(|other| other.description == first.description);
        (1..self.target.faces()).all(agrees).then_some(first)
    }

    pub fn description(&self, level: usize, face: usize) -> Option<Description> {
        if let Some((buffer, format)) = self.texels.buffer.as_ref().zip(self.buffer_format) {
            let texels =
                (self.texels.within(&buffer.borrow()).len() / usize::from(format.stored.bytes)).min(MAX_BUFFER_TEXELS);
            return Some(Description::new(self.target, format, [texels as u32, 1, 1]));
        }
        self.level(level, face).map(|level| level.description)
    }

    /// Invalidation is only a hint, so it checks the region and keeps the texels.
    pub fn invalidate(&self, level: i32, region: &[i32]) -> GlResult {
        let (target, size) = (self.target, checked_size(&region[3..])?);
        let description = self.level(target.checked_level(level)?, 0).map(|level| level.description);
        let (mut limit, border) = description.map_or(([0; 3], 0), |known| (known.size, known.border));
        limit[2] *= target.faces() as u32;
        for axis in 0..3 {
            let start = i64::from(region[axis]) + i64::from(target.frame(border, axis));
            let inside = start >= 0 && start + i64::from(size[axis]) <= limit[axis].into();
            require!(inside, GL_INVALID_VALUE, "the region is not inside the image");
        }
        Ok(())
    }
}
