//! `glTexParameter` (GL 4.6 §8.10).

use tilegl_raster::sample::{Filter, Swizzle, Wrap};

use super::{Target, Texture};
use crate::gl::prelude::*;
use crate::gl::sampler::{Border, SamplerState};
use crate::gl::table::{from_gl, name_in};

const SWIZZLES: &[(u32, Swizzle)] = &[
    (GL_RED, Swizzle::Channel(0)),
    (GL_GREEN, Swizzle::Channel(1)),
    (GL_BLUE, Swizzle::Channel(2)),
    (GL_ALPHA, Swizzle::Channel(3)),
    (GL_ZERO, Swizzle::Zero),
    (GL_ONE, Swizzle::One),
];

#[derive(Clone, Copy, PartialEq)]
pub struct Parameters {
    pub sampler: SamplerState,
    pub base_level: usize,
    pub max_level: usize,
    pub swizzle: [Swizzle; 4],
    pub depth_mode: u32,
    pub generate_mipmap: bool,
    pub priority: f32,
}

impl Parameters {
    pub fn new(target: Target, is_compatibility: bool) -> Parameters {
        let mut sampler = SamplerState::default();
        if target == Target::Rectangle {
            (sampler.wrap, sampler.minify) = ([Wrap::Edge; 3], (Filter::Linear, None));
        } else if target.is_multisample() {
            (sampler.magnify, sampler.minify) = (Filter::Nearest, (Filter::Nearest, None));
        }
        Parameters {
            sampler,
            base_level: 0,
            max_level: 1000,
            swizzle: Swizzle::IDENTITY,
            depth_mode: if is_compatibility { GL_LUMINANCE } else { GL_RED },
            generate_mipmap: false,
            priority: 1.0,
        }
    }
}

/// A rectangle has no levels to filter between, and does not repeat.
pub fn suits_rectangle(sampler: &SamplerState) -> bool {
    sampler.minify.1.is_none() && !sampler.wrap[..2].iter().copied().any(repeats)
}

fn repeats(wrap: Wrap) -> bool {
    matches!(wrap, Wrap::Repeat | Wrap::Mirror)
}

fn target_with_parameters(name: u32) -> GlResult<Target> {
    Some(Target::from_gl(name)?)
        .filter(|&target| target != Target::Buffer)
        .ok_or_else(|| GlError::bad_enum("target", name))
}

impl Context {
    #[doc(alias = "glTexParameter{i,f}{,v}")]
    pub fn tex_parameter<T: Number>(&mut self, target: u32, pname: u32, values: In<T>) -> GlResult {
        self.set_tex_parameter(target, pname, values, Border::Normalized)
    }

    #[doc(alias = "glTexParameterI{i,ui}v")]
    pub fn tex_parameter_integer<T: Number>(&mut self, target: u32, pname: u32, values: In<T>) -> GlResult {
        self.set_tex_parameter(target, pname, values, Border::Integer)
    }

    #[doc(alias = "glGetTexParameter{i,f}v")]
    pub fn get_tex_parameter<T: Number>(&mut self, target: u32, pname: u32, out: Out<T>) -> GlResult {
        self.write_tex_parameter(target, pname, Border::Normalized, out)
    }

    #[doc(alias = "glGetTexParameterI{i,ui}v")]
    pub fn get_tex_parameter_integer<T: Number>(&mut self, target: u32, pname: u32, out: Out<T>) -> GlResult {
        self.write_tex_parameter(target, pname, Border::Integer, out)
    }

    fn set_tex_parameter<T: Number>(&mut self, target: u32, pname: u32, values: In<T>, border: Border) -> GlResult {
        let (target, value, is_compatibility) =
            (target_with_parameters(target)?, values.first()?, self.is_compatibility());
        let texture = self.bound_texture(target);
        let Texture { parameters, immutable_levels, .. } = &mut *texture.borrow_mut();
        // ARB_texture_storage clamps the levels as they are set.
        let last = immutable_levels.map(|count| count - 1);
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
            GL_DEPTH_TEXTURE_MODE if is_compatibility => {
                parameters.depth_mode =
                    one_of("the mode", value.to_enum(), &[GL_LUMINANCE, GL_INTENSITY, GL_ALPHA, GL_RED])?;
            }
            GL_GENERATE_MIPMAP if is_compatibility => parameters.generate_mipmap = value.to_f64() != 0.0,
            GL_TEXTURE_PRIORITY if is_compatibility => parameters.priority = value.to_normalized().clamp(0.0, 1.0),
            _ => {
                require!(!target.is_multisample(), GL_INVALID_ENUM, "a multisample texture has no {}", Named(pname));
                let mut sampler = parameters.sampler;
                sampler.set(pname, values, border, is_compatibility)?;
                let suits = target != Target::Rectangle || (suits_rectangle(&sampler) && !repeats(sampler.wrap[2]));
                require!(suits, GL_INVALID_ENUM, "a rectangle texture cannot use {}", Named(value.to_enum()));
                parameters.sampler = sampler;
            }
        }
        Ok(())
    }

    fn write_tex_parameter<T: Number>(&mut self, target: u32, pname: u32, border: Border, out: Out<T>) -> GlResult {
        let texture = self.bound_texture(target_with_parameters(target)?);
        let (texture, is_compatibility) = (texture.borrow(), self.is_compatibility());
        let parameters = &texture.parameters;
        let swizzle = parameters.swizzle.map(|swizzle| name_in(SWIZZLES, swizzle));
        let values: Values = match pname {
            GL_TEXTURE_BASE_LEVEL => parameters.base_level.into(),
            GL_TEXTURE_MAX_LEVEL => parameters.max_level.into(),
            GL_TEXTURE_SWIZZLE_R..=GL_TEXTURE_SWIZZLE_A => swizzle[(pname - GL_TEXTURE_SWIZZLE_R) as usize].into(),
            GL_TEXTURE_SWIZZLE_RGBA => swizzle.into(),
            GL_TEXTURE_IMMUTABLE_FORMAT => texture.immutable_levels.is_some().into(),
            GL_TEXTURE_IMMUTABLE_LEVELS => texture.immutable_levels.unwrap_or(0).into(),
            GL_DEPTH_TEXTURE_MODE if is_compatibility => parameters.depth_mode.into(),
            GL_GENERATE_MIPMAP if is_compatibility => parameters.generate_mipmap.into(),
            GL_TEXTURE_PRIORITY if is_compatibility => Values::normalized([parameters.priority]),
            GL_TEXTURE_RESIDENT if is_compatibility => true.into(),
            GL_TEXTURE_BORDER_COLOR if border == Border::Normalized => self.queried_color(parameters.sampler.border()),
            _ => return parameters.sampler.get(pname, border, out),
        };
        values.write(out);
        Ok(())
    }
}
