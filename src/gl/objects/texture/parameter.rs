//! The parameters of a texture (GL 4.6 §8.10).

use tilegl_raster::sample::{Filter, Swizzle, Wrap};

use super::Texture;
use super::target::Target;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::{from_gl, name_in};
use crate::gl::objects::sampler::{Border, SamplerState};

const SWIZZLES: &[(u32, Swizzle)] = &[
    (GL_RED, Swizzle::Channel(0)),
    (GL_GREEN, Swizzle::Channel(1)),
    (GL_BLUE, Swizzle::Channel(2)),
    (GL_ALPHA, Swizzle::Channel(3)),
    (GL_ZERO, Swizzle::Zero),
    (GL_ONE, Swizzle::One),
];

gl_enum! {
    /// The channels that a depth goes to.
    pub enum DepthMode { Luminance = GL_LUMINANCE, Intensity = GL_INTENSITY, Alpha = GL_ALPHA, Red = GL_RED }
    /// What shaders read of a texture that has both.
    pub enum SampledAspect { Depth = GL_DEPTH_COMPONENT, Stencil = GL_STENCIL_INDEX }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Parameters {
    pub(super) sampler: SamplerState,
    pub(super) base_level: usize,
    pub(super) max_level: usize,
    pub(super) swizzle: [Swizzle; 4],
    pub(super) depth_mode: DepthMode,
    pub(super) aspect: SampledAspect,
    pub(super) generate_mipmap: bool,
    pub(super) priority: f32,
    /// Sized depths can be filtered without a comparison, which OpenGL ES forbids.
    pub(super) filters_depth: bool,
}

impl Parameters {
    pub fn new(api: &Api, target: Target) -> Parameters {
        let mut sampler = SamplerState::default();
        if matches!(target, Target::Rectangle | Target::External) {
            (sampler.wrap, sampler.minify) = ([Wrap::Edge; 3], (Filter::Linear, None));
        } else if target.is_multisample() {
            (sampler.magnify, sampler.minify) = (Filter::Nearest, (Filter::Nearest, None));
            sampler.wrap = [Wrap::Edge; 3];
        }
        Parameters {
            sampler,
            base_level: 0,
            max_level: 1000,
            swizzle: Swizzle::IDENTITY,
            depth_mode: if api.has(Feature::LegacyFormats) { DepthMode::Luminance } else { DepthMode::Red },
            aspect: SampledAspect::Depth,
            generate_mipmap: false,
            priority: 1.0,
            filters_depth: api.has(Feature::Desktop),
        }
    }
}

impl Target {
    /// Rectangles and external images have no levels to filter between, and few ways to wrap along so many axes.
    pub(super) fn suits(self, sampler: &SamplerState, axes: usize) -> bool {
        let wraps: &[Wrap] = match self {
            Target::Rectangle => &[Wrap::Edge, Wrap::Border, Wrap::HalfBorder],
            Target::External => &[Wrap::Edge],
            _ => return true,
        };
        sampler.minify.1.is_none() && sampler.wrap[..axes].iter().all(|wrap| wraps.contains(wrap))
    }
}

impl Texture {
    pub fn set_parameter<T: Number>(&mut self, api: &Api, pname: u32, values: In<T>, border: Border) -> GlResult {
        api.admit_texture_parameter(pname)?;
        let (target, value) = (self.target, values.first()?);
        let Texture { parameters, immutable_levels, .. } = self;
        // ARB_texture_storage clamps the levels as they are set.
        let last = immutable_levels.filter(|_| api.has(Feature::Desktop)).map(|count| count - 1);
        let swizzle = |value: T| from_gl(SWIZZLES, "a swizzle", value.to_enum());
        match pname {
            GL_TEXTURE_BASE_LEVEL => {
                let level = non_negative("the level", value.to_i32())?;
                require!(level == 0 || target.has_mipmaps(), GL_INVALID_OPERATION, "this target has only level 0");
                parameters.base_level = last.map_or(level, |last| level.min(last));
            }
            GL_TEXTURE_MAX_LEVEL => {
                let level = non_negative("the level", value.to_i32())?;
                parameters.max_level = last.map_or(level, |last| level.max(parameters.base_level).min(last));
            }
            GL_TEXTURE_SWIZZLE_R..=GL_TEXTURE_SWIZZLE_A => {
                parameters.swizzle[(pname - GL_TEXTURE_SWIZZLE_R) as usize] = swizzle(value)?;
            }
            GL_TEXTURE_SWIZZLE_RGBA => {
                let [red, green, blue, alpha] = values.array()?.map(swizzle);
                parameters.swizzle = [red?, green?, blue?, alpha?];
            }
            GL_DEPTH_TEXTURE_MODE => {
                parameters.depth_mode = api.parse("the mode", value.to_enum())?;
            }
            GL_DEPTH_STENCIL_TEXTURE_MODE => parameters.aspect = api.parse("the mode", value.to_enum())?,
            GL_GENERATE_MIPMAP => parameters.generate_mipmap = value.to_f64() != 0.0,
            GL_TEXTURE_PRIORITY => parameters.priority = value.to_normalized().clamp(0.0, 1.0),
            _ => {
                require!(!target.is_multisample(), GL_INVALID_ENUM, "a multisample texture has no {}", Named(pname));
                let mut sampler = parameters.sampler;
                sampler.set(pname, values, border, api)?;
                let suits = target.suits(&sampler, 3);
                require!(suits, GL_INVALID_ENUM, "a {} cannot use {}", Named(target.name()), Named(value.to_enum()));
                parameters.sampler = sampler;
            }
        }
        Ok(())
    }

    pub fn get_parameter<T: Number>(&self, api: &Api, pname: u32, border: Border, out: Out<T>) -> GlResult {
        api.admit_texture_parameter(pname)?;
        let parameters = &self.parameters;
        let swizzle = parameters.swizzle.map(|swizzle| name_in(SWIZZLES, swizzle));
        let values: Values = match pname {
            GL_TEXTURE_BASE_LEVEL => parameters.base_level.into(),
            GL_TEXTURE_MAX_LEVEL => parameters.max_level.into(),
            GL_TEXTURE_SWIZZLE_R..=GL_TEXTURE_SWIZZLE_A => swizzle[(pname - GL_TEXTURE_SWIZZLE_R) as usize].into(),
            GL_TEXTURE_SWIZZLE_RGBA => swizzle.into(),
            GL_TEXTURE_IMMUTABLE_FORMAT => self.immutable_levels.is_some().into(),
            GL_TEXTURE_IMMUTABLE_LEVELS => self.origin.levels.into(),
            GL_TEXTURE_VIEW_MIN_LEVEL => self.origin.first_level.into(),
            GL_TEXTURE_VIEW_NUM_LEVELS => self.immutable_levels.unwrap_or(0).into(),
            GL_TEXTURE_VIEW_MIN_LAYER => self.origin.first_layer.into(),
            GL_TEXTURE_VIEW_NUM_LAYERS => self.immutable_layers().into(),
            GL_REQUIRED_TEXTURE_IMAGE_UNITS_OES if self.target == Target::External => 1.into(),
            GL_TEXTURE_TARGET => self.target.name().into(),
            GL_DEPTH_STENCIL_TEXTURE_MODE => parameters.aspect.into(),
            GL_IMAGE_FORMAT_COMPATIBILITY_TYPE if api.has(Feature::ShaderImages) => {
                GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE.into()
            }
            GL_DEPTH_TEXTURE_MODE => parameters.depth_mode.into(),
            GL_GENERATE_MIPMAP => parameters.generate_mipmap.into(),
            GL_TEXTURE_PRIORITY => Values::normalized([parameters.priority]),
            GL_TEXTURE_RESIDENT => true.into(),
            _ => return parameters.sampler.get(api, pname, border, out),
        };
        values.write(out);
        Ok(())
    }

    pub fn border_color(&self) -> [f32; 4] {
        self.parameters.sampler.border()
    }

    pub fn set_priority(&mut self, priority: f32) {
        self.parameters.priority = priority.clamp(0.0, 1.0);
    }

    pub fn restore_parameters(&mut self, parameters: Parameters) {
        self.parameters = parameters;
    }
}
