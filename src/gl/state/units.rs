//! Texture units.

use std::rc::Rc;

use super::State;
use super::group::Changes;
use crate::gl::api::Api;
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::{Object, Tracked, Watch, is_same, unbind};
use crate::gl::objects::names::Names;
use crate::gl::objects::sampler::SamplerObject;
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::description::Description;
use crate::gl::objects::texture::parameter::Parameters;
use crate::gl::objects::texture::target::Target;
use crate::gl::objects::texture::view::UnitSampling;

#[derive(Clone, Default)]
pub struct Unit {
    /// `None` for the default texture.
    textures: [Option<Object<Texture>>; Target::COUNT],
    sampler: Option<Object<SamplerObject>>,
}

pub struct Units {
    /// As far as any was bound to.
    units: Vec<Unit>,
    defaults: [Object<Texture>; Target::COUNT],
    /// The levels that each proxy accepted.
    proxies: [Vec<Option<Description>>; Target::COUNT],
    active: usize,
    changes: Changes,
}

/// The bindings, and the parameters of the textures that were bound.
pub struct SavedTextures {
    active: usize,
    units: Vec<Unit>,
    parameters: Vec<(Object<Texture>, Parameters)>,
}

tracks_changes!(Units);

getters!(Units { active: usize });

impl Units {
    pub fn new(api: &Api) -> Units {
        Units {
            units: Vec::new(),
            defaults: Target::all().map(|target| Tracked::object(Texture::new(api, 0, target))),
            proxies: Default::default(),
            active: 0,
            changes: Changes::NONE,
        }
    }

    pub fn texture(&self, unit: usize, target: Target) -> &Object<Texture> {
        let named = self.units.get(unit).and_then(|unit| unit.textures[target as usize].as_ref());
        named.unwrap_or(&self.defaults[target as usize])
    }

    pub fn sampler(&self, unit: usize) -> Option<&Object<SamplerObject>> {
        self.units.get(unit)?.sampler.as_ref()
    }

    fn unit_mut(&mut self, unit: usize) -> &mut Unit {
        if self.units.len() <= unit {
            self.units.resize(unit + 1, Unit::default());
        }
        &mut self.units[unit]
    }

    pub fn bind_sampler(&mut self, unit: usize, sampler: Option<Object<SamplerObject>>) {
        let old = std::mem::replace(&mut self.unit_mut(unit).sampler, sampler);
        self.changes.mark_if(Changes::TEXTURES, !is_same(&old, &self.units[unit].sampler));
    }

    pub fn unbind_sampler(&mut self, sampler: &Object<SamplerObject>) {
        self.units
            .iter_mut()
            .for_each(|unit| self.changes.mark_if(Changes::TEXTURES, unbind(&mut unit.sampler, sampler)));
    }

    pub fn set_proxy(&mut self, target: Target, level: usize, accepted: Option<Description>) {
        let levels = &mut self.proxies[target as usize];
        levels.resize(target.level_count(), None);
        levels[level] = accepted;
    }

    pub fn set_active(&mut self, unit: usize) {
        self.active = unit;
    }

    /// On the active unit.
    pub fn bound(&self, target: Target) -> &Object<Texture> {
        self.texture(self.active, target)
    }

    pub fn bind(&mut self, unit: usize, target: Target, texture: Option<Object<Texture>>) {
        self.unit_mut(unit);
        self.changes.bind(Changes::TEXTURES, &mut self.units[unit].textures[target as usize], texture);
    }

    /// On its own target. `None` empties every target of the unit.
    pub fn bind_whole(&mut self, unit: usize, texture: Option<Object<Texture>>) {
        match texture.as_ref().map(|texture| texture.borrow().target()) {
            Some(target) => self.bind(unit, target, texture),
            None => Target::all().into_iter().for_each(|target| self.bind(unit, target, None)),
        }
    }

    pub fn release(&mut self, texture: &Object<Texture>) {
        let target = texture.borrow().target() as usize;
        for unit in &mut self.units {
            self.changes.mark_if(Changes::TEXTURES, unbind(&mut unit.textures[target], texture));
        }
    }

    pub fn proxy(&self, target: Target, level: usize) -> Option<Description> {
        *self.proxies[target as usize].get(level)?
    }

    pub fn save(&self) -> SavedTextures {
        let bound = self.units.iter().flat_map(|unit| unit.textures.iter().flatten()).chain(&self.defaults);
        let parameters = bound.map(|texture| (texture.clone(), texture.borrow().parameters())).collect();
        SavedTextures { active: self.active, units: self.units.clone(), parameters }
    }

    /// What has lost its name in the meantime stays unbound.
    pub fn restore(&mut self, saved: SavedTextures, textures: &Names<Texture>, samplers: &Names<SamplerObject>) {
        let SavedTextures { active, mut units, parameters } = saved;
        for (texture, parameters) in parameters {
            texture.borrow_mut().restore_parameters(parameters);
        }
        for unit in &mut units {
            for binding in &mut unit.textures {
                binding.take_if(|texture| !textures.holds(texture.borrow().name(), texture));
            }
            unit.sampler.take_if(|sampler| !samplers.holds(sampler.borrow().name(), sampler));
        }
        (self.active, self.units) = (active, units);
        self.changes |= Changes::TEXTURES;
    }
}

impl State {
    /// On the active unit.
    pub fn bound_texture(&self, target: Target) -> Object<Texture> {
        Rc::clone(self.textures.texture(self.textures.active(), target))
    }

    /// `lod_bias` is the unit's own.
    pub fn unit_sampling(&self, unit: usize, lod_bias: f32, watch: &mut Watch) -> UnitSampling {
        let sampler = self.textures.sampler(unit).map(|sampler| watch.read(sampler).state());
        UnitSampling { sampler, lod_bias, seamless: self.enabled.has(GL_TEXTURE_CUBE_MAP_SEAMLESS) }
    }

    /// The active texture unit, which must be one with texture coordinates.
    pub fn coordinate_unit(&self) -> GlResult<usize> {
        let unit = self.textures.active();
        require!(unit < limits::TEXTURE_COORDS, GL_INVALID_OPERATION, "texture unit {unit} has no texture coordinates");
        Ok(unit)
    }
}
