//! Texture objects and the units that they are bound to (GL 4.6 chapter 8).

mod compressed;
mod copy;
mod get;
mod image;
mod level;
mod mipmap;
mod parameter;
mod sibling;
mod storage;
mod target;
mod unit;
mod view;

use std::cell::RefCell;
use std::rc::Rc;

pub use level::{Description, Level, rounded_samples};
pub use sibling::{EglImages, ImageSource, SourceError};
pub use target::{ImageTarget, MAX_3D_SIZE, MAX_LAYERS, Target};
pub use unit::{QUERIES, SavedTextures, Units};
pub use view::FixedTexture;

use super::buffer::Buffer;
use super::format::InternalFormat;
use super::names::{Object, unbind};
use super::prelude::*;

pub struct Texture {
    pub name: u32,
    pub target: Target,
    parameters: parameter::Parameters,
    /// Each face of level 0, then of level 1, and so on, as far as any was specified.
    levels: Vec<Option<Level>>,
    /// How many `glTexStorage` made.
    immutable_levels: Option<usize>,
    buffer: Option<Object<Buffer>>,
    buffer_format: Option<&'static InternalFormat>,
    view: RefCell<view::ViewCache>,
}

impl Texture {
    fn new(name: u32, target: Target, is_compatibility: bool) -> Texture {
        Texture {
            name,
            target,
            parameters: parameter::Parameters::new(target, is_compatibility),
            levels: Vec::new(),
            immutable_levels: None,
            buffer: None,
            buffer_format: None,
            view: RefCell::default(),
        }
    }

    pub fn level(&self, level: usize, face: usize) -> Option<&Level> {
        self.levels.get(level * self.target.faces() + face)?.as_ref()
    }

    /// For changing its texels.
    fn existing_level(&mut self, level: usize, face: usize) -> GlResult<&mut Level> {
        self.view.get_mut().clear();
        let slot = self.levels.get_mut(level * self.target.faces() + face).and_then(Option::as_mut);
        slot.ok_or_else(|| error!(GL_INVALID_OPERATION, "level {level} of the texture has no image"))
    }

    fn set_level(&mut self, level: usize, face: usize, image: Level) -> &mut Level {
        let index = level * self.target.faces() + face;
        if self.levels.len() <= index {
            self.levels.resize(index + 1, None);
        }
        self.view.get_mut().clear();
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

    /// From now on draws may change its texels.
    pub fn note_attachment(&self) {
        self.view.borrow_mut().forbid_copies();
    }

    fn require_mutable(&self) -> GlResult {
        require!(self.immutable_levels.is_none(), GL_INVALID_OPERATION, "the texture's storage is immutable");
        Ok(())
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
}

impl Context {
    #[doc(alias = "glGenTextures{,EXT}")]
    pub fn gen_textures(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.shared.textures.generate(count, names)
    }

    #[doc(alias = "glIsTexture{,EXT}")]
    pub fn is_texture(&mut self, name: u32) -> bool {
        self.shared.textures.get(name).is_some()
    }

    #[doc(alias = "glDeleteTextures{,EXT}")]
    pub fn delete_textures(&mut self, count: i32, names: In<u32>) -> GlResult {
        for &name in names.get(non_negative("n", count)?)?.iter() {
            if let Some(texture) = self.shared.textures.remove(name) {
                let target = texture.borrow().target;
                self.textures.units.iter_mut().for_each(|unit| unbind(&mut unit.textures[target as usize], &texture));
                self.detach_texture(&texture);
            }
        }
        Ok(())
    }

    #[doc(alias = "glBindTexture")]
    pub fn bind_texture(&mut self, target: u32, name: u32) -> GlResult {
        let (target, names, is_compatibility) =
            (Target::from_gl(target)?, &self.shared.textures, self.is_compatibility());
        let mut texture = None;
        if name != 0 {
            require!(
                is_compatibility || names.is_reserved(name),
                GL_INVALID_OPERATION,
                "{name} is not a texture's name"
            );
            let named = names.get_or_create(name, || Texture::new(name, target, is_compatibility));
            let first = named.borrow().target;
            require!(first == target, GL_INVALID_OPERATION, "texture {name} is a {}", Named(first.name()));
            texture = Some(named);
        }
        self.textures.unit_mut(self.active_texture).textures[target as usize] = texture;
        Ok(())
    }

    /// On the active unit.
    fn bound_texture(&self, target: Target) -> Object<Texture> {
        Rc::clone(self.textures.texture(self.active_texture, target))
    }

    /// All textures are in the one memory that there is.
    #[doc(alias = "glAreTexturesResident{,EXT}")]
    pub fn are_textures_resident(&mut self, count: i32, names: In<u32>, _residences: Out<Boolean>) -> GlResult<bool> {
        for &name in names.get(non_negative("n", count)?)?.iter() {
            require!(self.is_texture(name), GL_INVALID_VALUE, "{name} is not a texture");
        }
        Ok(true)
    }

    #[doc(alias = "glPrioritizeTextures")]
    pub fn prioritize_textures(&mut self, count: i32, names: In<u32>, priorities: In<f32>) -> GlResult {
        let count = non_negative("n", count)?;
        for (&name, priority) in names.get(count)?.iter().zip(priorities.get(count)?.iter()) {
            if let Some(texture) = self.shared.textures.get(name) {
                texture.borrow_mut().parameters.priority = priority.clamp(0.0, 1.0);
            }
        }
        Ok(())
    }

    /// Invalidation is only a hint, so these two check their arguments and keep the texels.
    #[doc(alias = "glInvalidateTexImage")]
    pub fn invalidate_tex_image(&mut self, name: u32, level: i32) -> GlResult {
        self.invalidate_tex_sub_image(name, level, &[0; 6])
    }

    #[doc(alias = "glInvalidateTexSubImage")]
    pub fn invalidate_tex_sub_image(&mut self, name: u32, level: i32, region: &[i32]) -> GlResult {
        let texture =
            self.shared.textures.get(name).ok_or_else(|| error!(GL_INVALID_VALUE, "{name} is not a texture"))?;
        let texture = texture.borrow();
        let (target, size) = (texture.target, super::pixel::checked_size(&region[3..])?);
        let description = texture.level(target.checked_level(level)?, 0).map(|level| level.description);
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
