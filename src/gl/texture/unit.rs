//! Texture units.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use tilegl_raster::TextureView;
use tilegl_raster::sample::{MAX_ANISOTROPY, MAX_LOD_BIAS};

use super::parameter::Parameters;
use super::storage::MAX_BUFFER_TEXELS;
use super::{Description, MAX_3D_SIZE, MAX_LAYERS, Target, Texture};
use crate::gl::names::{Object, unbind};
use crate::gl::prelude::*;
use crate::gl::sampler::SamplerObject;

#[derive(Clone, Default)]
pub(super) struct Unit {
    /// `None` for the default texture.
    pub textures: [Option<Object<Texture>>; Target::COUNT],
    pub sampler: Option<Object<SamplerObject>>,
}

pub struct Units {
    /// As far as any was bound to.
    pub(super) units: Vec<Unit>,
    defaults: [Object<Texture>; Target::COUNT],
    /// The levels that each proxy accepted.
    pub(super) proxies: [Vec<Option<Description>>; Target::COUNT],
    pub(super) incomplete: Arc<TextureView>,
}

impl Units {
    pub fn new(is_compatibility: bool) -> Units {
        Units {
            units: Vec::new(),
            defaults: Target::all().map(|target| Rc::new(RefCell::new(Texture::new(0, target, is_compatibility)))),
            proxies: Default::default(),
            incomplete: Arc::new(TextureView::incomplete()),
        }
    }

    pub(super) fn texture(&self, unit: usize, target: Target) -> &Object<Texture> {
        let named = self.units.get(unit).and_then(|unit| unit.textures[target as usize].as_ref());
        named.unwrap_or(&self.defaults[target as usize])
    }

    pub(super) fn sampler(&self, unit: usize) -> Option<&Object<SamplerObject>> {
        self.units.get(unit)?.sampler.as_ref()
    }

    pub(super) fn unit_mut(&mut self, unit: usize) -> &mut Unit {
        if self.units.len() <= unit {
            self.units.resize(unit + 1, Unit::default());
        }
        &mut self.units[unit]
    }

    pub fn bind_sampler(&mut self, unit: usize, sampler: Option<Object<SamplerObject>>) {
        self.unit_mut(unit).sampler = sampler;
    }

    pub fn unbind_sampler(&mut self, sampler: &Object<SamplerObject>) {
        self.units.iter_mut().for_each(|unit| unbind(&mut unit.sampler, sampler));
    }

    pub(super) fn set_proxy(&mut self, target: Target, level: usize, accepted: Option<Description>) {
        let levels = &mut self.proxies[target as usize];
        levels.resize(target.level_count(), None);
        levels[level] = accepted;
    }
}

/// The bindings, and the parameters of the textures that were bound.
pub struct SavedTextures {
    active: usize,
    units: Vec<Unit>,
    parameters: Vec<(Object<Texture>, Parameters)>,
}

impl Context {
    #[doc(alias = "glActiveTexture")]
    pub fn set_active_texture(&mut self, unit: u32) -> GlResult {
        let index = unit.wrapping_sub(GL_TEXTURE0) as usize;
        require!(index < limits::TEXTURE_UNITS, GL_INVALID_ENUM, "{unit:#x} is not a texture unit");
        self.active_texture = index;
        Ok(())
    }

    pub fn save_textures(&self) -> SavedTextures {
        let Units { units, defaults, .. } = &self.textures;
        let bound = units.iter().flat_map(|unit| unit.textures.iter().flatten()).chain(defaults);
        let parameters = bound.map(|texture| (texture.clone(), texture.borrow().parameters)).collect();
        SavedTextures { active: self.active_texture, units: units.clone(), parameters }
    }

    /// What was deleted in the meantime stays unbound.
    pub fn restore_textures(&mut self, SavedTextures { active, mut units, parameters }: SavedTextures) {
        for (texture, parameters) in parameters {
            texture.borrow_mut().parameters = parameters;
        }
        for unit in &mut units {
            for binding in &mut unit.textures {
                binding.take_if(|texture| !self.shared.textures.holds(texture.borrow().name, texture));
            }
            unit.sampler.take_if(|sampler| !self.shared.samplers.holds(sampler.borrow().name, sampler));
        }
        (self.active_texture, self.textures.units) = (active, units);
    }

    fn texture_binding(&self, target: Target) -> Values {
        self.bound_texture(target).borrow().name.into()
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_ACTIVE_TEXTURE, |c| (GL_TEXTURE0 + c.active_texture as u32).into()),
    Row::new(GL_TEXTURE_BINDING_1D, |c| c.texture_binding(Target::One)),
    Row::new(GL_TEXTURE_BINDING_2D, |c| c.texture_binding(Target::Two)),
    Row::new(GL_TEXTURE_BINDING_3D, |c| c.texture_binding(Target::Three)),
    Row::new(GL_TEXTURE_BINDING_CUBE_MAP, |c| c.texture_binding(Target::Cube)),
    Row::new(GL_TEXTURE_BINDING_RECTANGLE, |c| c.texture_binding(Target::Rectangle)),
    Row::new(GL_TEXTURE_BINDING_1D_ARRAY, |c| c.texture_binding(Target::OneArray)),
    Row::new(GL_TEXTURE_BINDING_2D_ARRAY, |c| c.texture_binding(Target::TwoArray)),
    Row::new(GL_TEXTURE_BINDING_CUBE_MAP_ARRAY, |c| c.texture_binding(Target::CubeArray)),
    Row::new(GL_TEXTURE_BINDING_BUFFER, |c| c.texture_binding(Target::Buffer)),
    Row::new(GL_TEXTURE_BINDING_2D_MULTISAMPLE, |c| c.texture_binding(Target::Multisample)),
    Row::new(GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY, |c| c.texture_binding(Target::MultisampleArray)),
    Row::new(GL_SAMPLER_BINDING, |c| {
        c.textures.sampler(c.active_texture).map_or(0, |bound| bound.borrow().name).into()
    }),
    Row::new(GL_TEXTURE_BUFFER_DATA_STORE_BINDING, |c| {
        crate::gl::buffer::name_of(&c.bound_texture(Target::Buffer).borrow().buffer).into()
    }),
    Row::new(GL_TEXTURE_BUFFER_FORMAT_ARB, |c| c.buffer_format_name(&c.bound_texture(Target::Buffer).borrow()).into()),
    Row::new(GL_MAX_TEXTURE_SIZE, |_| limits::MAX_SIZE.into()),
    Row::new(GL_MAX_CUBE_MAP_TEXTURE_SIZE, |_| limits::MAX_SIZE.into()),
    Row::new(GL_MAX_RECTANGLE_TEXTURE_SIZE, |_| limits::MAX_SIZE.into()),
    Row::new(GL_MAX_3D_TEXTURE_SIZE, |_| MAX_3D_SIZE.into()),
    Row::new(GL_MAX_ARRAY_TEXTURE_LAYERS, |_| MAX_LAYERS.into()),
    Row::new(GL_MAX_TEXTURE_BUFFER_SIZE, |_| MAX_BUFFER_TEXELS.into()),
    Row::new(GL_MAX_TEXTURE_LOD_BIAS, |_| MAX_LOD_BIAS.into()),
    Row::new(GL_MAX_TEXTURE_MAX_ANISOTROPY, |_| MAX_ANISOTROPY.into()),
    Row::new(GL_MAX_COLOR_TEXTURE_SAMPLES, |_| limits::SAMPLES.into()),
    Row::new(GL_MAX_DEPTH_TEXTURE_SAMPLES, |_| limits::SAMPLES.into()),
    Row::new(GL_MAX_INTEGER_SAMPLES, |_| limits::SAMPLES.into()),
];
