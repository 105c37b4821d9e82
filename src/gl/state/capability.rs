//! What `glEnable` switches.

use super::group::Changes;
use crate::gl::api::Api;
use crate::gl::api::capabilities::Capability;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

/// The capabilities that texture units have. Only units with texture coordinates can generate them.
pub const PER_UNIT: [u32; 9] = [
    GL_TEXTURE_CUBE_MAP,
    GL_TEXTURE_3D,
    GL_TEXTURE_RECTANGLE,
    GL_TEXTURE_2D,
    GL_TEXTURE_1D,
    GL_TEXTURE_GEN_S,
    GL_TEXTURE_GEN_T,
    GL_TEXTURE_GEN_R,
    GL_TEXTURE_GEN_Q,
];

#[derive(Clone)]
pub struct Capabilities {
    /// A bit for each enum, so that a draw tests one with a single load.
    bits: Box<[u64; GL_DEBUG_OUTPUT as usize / 64 + 1]>,
    /// A bit for each draw buffer.
    blend: u32,
    /// A bit for each viewport.
    scissor: u32,
    /// For each unit, a bit for each entry of [`PER_UNIT`].
    units: [u32; limits::TEXTURE_UNITS],
    changes: Changes,
}

fn with_bits(bits: u32, which: u32, on: bool) -> u32 {
    if on { bits | which } else { bits & !which }
}

/// The group that a capability belongs to.
fn group_of(capability: Capability) -> Changes {
    match (capability.name(), capability.group()) {
        (GL_FRAMEBUFFER_SRGB, _) => Changes::FRAMEBUFFER,
        (GL_TEXTURE_CUBE_MAP_SEAMLESS, _) => Changes::TEXTURES,
        (GL_VERTEX_PROGRAM_ARB | GL_FRAGMENT_PROGRAM_ARB, _) => Changes::PROGRAMS,
        (
            GL_PRIMITIVE_RESTART | GL_PRIMITIVE_RESTART_FIXED_INDEX | GL_DEBUG_OUTPUT | GL_DEBUG_OUTPUT_SYNCHRONOUS,
            _,
        )
        | (_, GL_EVAL_BIT) => Changes::NONE,
        (_, GL_COLOR_BUFFER_BIT) => Changes::COLOR,
        (_, GL_DEPTH_BUFFER_BIT) => Changes::DEPTH,
        (_, GL_STENCIL_BUFFER_BIT) => Changes::STENCIL,
        (_, GL_SCISSOR_BIT) => Changes::PLACES,
        (_, GL_MULTISAMPLE_BIT) => Changes::MULTISAMPLE,
        (_, GL_POLYGON_BIT | GL_LINE_BIT | GL_POINT_BIT) => Changes::RASTER,
        _ => Changes::RASTER | Changes::FIXED_CODE,
    }
}

/// A capability that each draw buffer, or each viewport, has.
#[derive(Clone, Copy)]
pub enum Indexed {
    Blend,
    Scissor,
}

impl Indexed {
    pub fn from_gl(name: u32) -> Option<Indexed> {
        match name {
            GL_BLEND => Some(Indexed::Blend),
            GL_SCISSOR_TEST => Some(Indexed::Scissor),
            _ => None,
        }
    }

    pub fn count(self) -> usize {
        match self {
            Indexed::Blend => limits::DRAW_BUFFERS,
            Indexed::Scissor => limits::VIEWPORTS,
        }
    }
}

tracks_changes!(Capabilities);

getters!(Capabilities { blend: u32, scissor: u32 });

impl Capabilities {
    /// For a capability that has no index or unit.
    #[inline]
    pub fn has(&self, capability: u32) -> bool {
        self.bits[capability as usize / 64] >> (capability % 64) & 1 != 0
    }

    /// For one of [`PER_UNIT`].
    pub fn unit_has(&self, unit: usize, capability: u32) -> bool {
        PER_UNIT.iter().position(|&known| known == capability).is_some_and(|bit| self.units[unit] >> bit & 1 != 0)
    }

    pub fn new(api: &Api, is_debug: bool) -> Capabilities {
        let mut enabled =
            Capabilities { bits: Box::new([0; _]), blend: 0, scissor: 0, units: [0; _], changes: Changes::NONE };
        let is_on = |name| match name {
            GL_DITHER | GL_MULTISAMPLE | GL_BLEND_ADVANCED_COHERENT_KHR => true,
            GL_DEBUG_OUTPUT => is_debug,
            GL_PROGRAM_POINT_SIZE | GL_TEXTURE_CUBE_MAP_SEAMLESS => api.has(Feature::Es2),
            GL_FRAMEBUFFER_SRGB => api.has(Feature::Es),
            _ => false,
        };
        Capability::all()
            .filter(|capability| is_on(capability.name()))
            .for_each(|capability| enabled.set(capability, true));
        enabled
    }

    pub fn unit_has_any(&self, unit: usize) -> bool {
        self.units[unit] != 0
    }

    pub fn has_indexed(&self, capability: Indexed, index: usize) -> bool {
        [self.blend, self.scissor][capability as usize] >> index & 1 != 0
    }

    pub fn set(&mut self, capability: Capability, on: bool) {
        let name = capability.name();
        if let Some(indexed) = Indexed::from_gl(name) {
            return self.set_indexed(indexed, (1 << indexed.count()) - 1, on);
        }
        let word = &mut self.bits[name as usize / 64];
        let bits = *word & !(1 << (name % 64)) | u64::from(on) << (name % 64);
        self.changes.assign(group_of(capability), word, bits);
    }

    /// `which` has a bit for each index.
    pub fn set_indexed(&mut self, capability: Indexed, which: u32, on: bool) {
        let (group, bits) = match capability {
            Indexed::Blend => (Changes::COLOR, &mut self.blend),
            Indexed::Scissor => (Changes::PLACES, &mut self.scissor),
        };
        let value = with_bits(*bits, which, on);
        self.changes.assign(group, bits, value);
    }

    /// For one of [`PER_UNIT`].
    pub fn set_on_unit(&mut self, unit: usize, capability: u32, on: bool) {
        let bit = PER_UNIT.iter().position(|&known| known == capability).map_or(0, |position| 1 << position);
        let bits = with_bits(self.units[unit], bit, on);
        self.changes.assign(Changes::FIXED_CODE, &mut self.units[unit], bits);
    }

    /// Takes from `saved` the capabilities of the attribute groups in `groups`.
    pub fn restore(&mut self, saved: &Capabilities, groups: u32) {
        let covers = |group| group != GL_NONE && groups & (group | GL_ENABLE_BIT) != 0;
        for capability in Capability::all().filter(|capability| covers(capability.group())) {
            match Indexed::from_gl(capability.name()) {
                Some(Indexed::Blend) => self.changes.assign(Changes::COLOR, &mut self.blend, saved.blend),
                Some(Indexed::Scissor) => self.changes.assign(Changes::SCISSORS, &mut self.scissor, saved.scissor),
                None => self.set(capability, saved.has(capability.name())),
            }
        }
        if covers(GL_TEXTURE_BIT) {
            self.changes.assign(Changes::FIXED_CODE, &mut self.units, saved.units);
        }
    }
}
