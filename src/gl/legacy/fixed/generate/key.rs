//! The state that shapes the generated code. State that does not matter is left out, so that it makes no new code.

use std::hash::Hash;

use smallvec::SmallVec;
use tilegl_interface::{Dimensions, Slot, slot};

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::legacy::Reading;
use crate::gl::legacy::arrays::POINT_SIZE;
use crate::gl::legacy::fixed::lighting::NO_CUTOFF;
use crate::gl::legacy::fixed::matrix::Matrix;
use crate::gl::legacy::fixed::texture_env::Combiner;
use crate::gl::objects::cell::Watch;
use crate::gl::objects::texture::target::Target;
use crate::gl::objects::texture::view::FixedTexture;

/// In falling order of priority.
const FIXED_TARGETS: [(Target, Dimensions); 5] = [
    (Target::Cube, Dimensions::Cube),
    (Target::Three, Dimensions::Three),
    (Target::Rectangle, Dimensions::Rectangle),
    (Target::Two, Dimensions::Two),
    (Target::One, Dimensions::One),
];

#[derive(PartialEq, Eq, Hash)]
pub struct VertexKey {
    pub lighting: Option<LightingKey>,
    /// `GL_NORMALIZE`, `GL_RESCALE_NORMAL` or `GL_NONE`.
    pub normal_scaling: u32,
    pub coordinates: SmallVec<[CoordinateKey; 2]>,
    pub fog: Option<FogSource>,
    pub clip_vertex: bool,
    pub point_attenuation: bool,
    pub point_size_array: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum FogSource {
    Coordinate,
    /// The fragment stage takes the magnitude, which stays right when a polygon passes behind the eye.
    SignedDepth,
    Depth,
    /// From the eye itself, and not from its plane.
    Radial,
}

#[derive(PartialEq, Eq, Hash)]
pub struct LightingKey {
    pub lights: SmallVec<[LightKey; limits::LIGHTS]>,
    pub two_sided: bool,
    pub local_viewer: bool,
    pub separate_specular: bool,
    /// A bit for each material property that is the vertex's colour.
    pub tracked: u16,
    /// A bit for each that is a vertex attribute of its own.
    pub varying: u16,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LightKey {
    pub index: u8,
    pub positional: bool,
    pub attenuated: bool,
    pub spot: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub struct CoordinateKey {
    pub unit: u8,
    /// `GL_NONE` for a coordinate that is not generated.
    pub modes: [u32; 4],
    pub transformed: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub struct FragmentKey {
    pub units: SmallVec<[UnitKey; 2]>,
    pub color_sum: bool,
    /// The mode, and whether to take the distance's magnitude.
    pub fog: Option<(u32, bool)>,
    pub clamp: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub struct UnitKey {
    pub unit: u8,
    pub dimensions: Dimensions,
    pub shadow: bool,
    pub base_format: u32,
    pub mode: u32,
    /// Present in the modes that combine.
    pub combiners: Option<[Combiner; 2]>,
}

impl Reading<'_> {
    fn lighting_key(&self) -> LightingKey {
        let lighting = &self.legacy.fixed.lighting;
        let enabled =
            (0..).zip(&lighting.lights).filter(|(index, _)| self.state.enabled.has(GL_LIGHT0 + u32::from(*index)));
        let lights = enabled.map(|(index, light)| {
            let positional = light.position[3] != 0.0;
            let attenuated = positional && light.attenuation != [1.0, 0.0, 0.0];
            LightKey { index, positional, attenuated, spot: light.cutoff != NO_CUTOFF }
        });
        LightingKey {
            lights: lights.collect(),
            two_sided: self.two_sided_lighting(),
            local_viewer: lighting.local_viewer,
            separate_specular: lighting.color_control == GL_SEPARATE_SPECULAR_COLOR,
            tracked: self.tracked_materials(),
            varying: self.legacy.fixed.varying_materials,
        }
    }

    fn coordinate_key(&self, unit: usize) -> CoordinateKey {
        let generators = &self.legacy.fixed.units.generators[unit].0;
        let mode = |index: usize| {
            if self.state.enabled.unit_has(unit, GL_TEXTURE_GEN_S + index as u32) {
                generators[index].mode
            } else {
                GL_NONE
            }
        };
        let transformed = self.legacy.fixed.matrices.texture(unit).matrix != Matrix::IDENTITY;
        CoordinateKey { unit: unit as u8, modes: std::array::from_fn(mode), transformed }
    }

    pub fn vertex_key(&self, slots: impl Iterator<Item = Slot>, feeds_fixed_function: bool) -> VertexKey {
        let read = slots.filter(|&slot| slot < slot::GENERIC).fold(0u128, |set, slot| set | 1 << slot);
        let reads = |first: Slot, count: u32| read >> first & ((1 << count) - 1) != 0;
        let units = (0..limits::TEXTURE_COORDS).filter(|&unit| reads(slot::TEX_COORD + 4 * unit as u32, 4));
        let fog = match self.legacy.fixed.fog.source {
            GL_FOG_COORD => FogSource::Coordinate,
            _ if self.legacy.fixed.fog.distance == GL_EYE_RADIAL_NV => FogSource::Radial,
            _ if feeds_fixed_function || self.legacy.fixed.fog.distance == GL_EYE_PLANE => FogSource::SignedDepth,
            _ => FogSource::Depth,
        };
        let clips = (0..limits::CLIP_PLANES as u32).any(|plane| self.state.enabled.has(GL_CLIP_PLANE0 + plane));
        VertexKey {
            lighting: (self.state.enabled.has(GL_LIGHTING) && reads(slot::COLOR, 16)).then(|| self.lighting_key()),
            normal_scaling: [GL_NORMALIZE, GL_RESCALE_NORMAL]
                .into_iter()
                .find(|&cap| self.state.enabled.has(cap))
                .unwrap_or(GL_NONE),
            coordinates: units.map(|unit| self.coordinate_key(unit)).collect(),
            fog: reads(slot::FOG_COORD, 1).then_some(fog),
            clip_vertex: clips || reads(slot::CLIP_VERTEX, 4),
            point_attenuation: self.state.point.attenuation() != [1.0, 0.0, 0.0],
            point_size_array: self.state.api.has(Feature::Es1)
                && self.state.arrays.bound().borrow().is_enabled(POINT_SIZE),
        }
    }

    pub fn fragment_key(&self, watch: &mut Watch) -> FragmentKey {
        let unit_key = |unit: usize| {
            let (texture, env) = (self.fixed_texture(unit, watch)?, self.legacy.fixed.units.environments.get(unit));
            Some(UnitKey {
                unit: unit as u8,
                dimensions: texture.dimensions,
                shadow: texture.shadow,
                base_format: texture.base_format,
                mode: env.mode,
                combiners: matches!(env.mode, GL_COMBINE | GL_COMBINE4_NV).then_some(env.combiners),
            })
        };
        let fog = &self.legacy.fixed.fog;
        let separate_specular = self.state.enabled.has(GL_LIGHTING)
            && self.legacy.fixed.lighting.color_control == GL_SEPARATE_SPECULAR_COLOR;
        FragmentKey {
            units: (0..limits::TEXTURE_COORDS)
                .filter(|&unit| self.state.enabled.unit_has_any(unit))
                .filter_map(unit_key)
                .collect(),
            color_sum: separate_specular || self.state.enabled.has(GL_COLOR_SUM),
            fog: self
                .state
                .enabled
                .has(GL_FOG)
                .then_some((fog.mode, fog.source == GL_FRAGMENT_DEPTH && fog.distance != GL_EYE_PLANE)),
            clamp: self.state.clamps_fragment_color(),
        }
    }

    /// The enabled target of the highest priority, if its texture is complete.
    pub fn fixed_texture(&self, unit: usize, watch: &mut Watch) -> Option<FixedTexture> {
        let &(target, dimensions) = FIXED_TARGETS.iter().find(|row| self.state.enabled.unit_has(unit, row.0.name()))?;
        let sampling = self.state.unit_sampling(unit, self.legacy.fixed.units.lod_bias(unit), watch);
        watch.read(self.state.textures.texture(unit, target)).as_fixed(sampling, dimensions)
    }
}
