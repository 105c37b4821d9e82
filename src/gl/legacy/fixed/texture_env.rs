//! Texture environments (GL 4.6 §16.1).

use std::hash::Hash;

use super::color;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;

const MODES: &[u32] = &[GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD, GL_COMBINE, GL_COMBINE4_NV];

/// Alpha allows all but the last two.
const FUNCTIONS: &[u32] = &[
    GL_REPLACE,
    GL_MODULATE,
    GL_ADD,
    GL_ADD_SIGNED,
    GL_INTERPOLATE,
    GL_SUBTRACT,
    GL_MODULATE_ADD_ATI,
    GL_MODULATE_SIGNED_ADD_ATI,
    GL_MODULATE_SUBTRACT_ATI,
    GL_DOT3_RGB,
    GL_DOT3_RGBA,
];

const OPERANDS: &[u32] = &[GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR];
const RGB: usize = 0;
const ALPHA: usize = 1;

const INITIAL: TextureEnv = {
    let sources = [GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT, GL_ZERO];
    let alpha = Combiner {
        function: GL_MODULATE,
        sources,
        operands: [GL_SRC_ALPHA, GL_SRC_ALPHA, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA],
        scale: 1,
    };
    let colors = Combiner { operands: [GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_COLOR], ..alpha };
    TextureEnv { mode: GL_MODULATE, color: [0.0; 4], combiners: [colors, alpha], lod_bias: 0.0 }
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Combiner {
    pub function: u32,
    pub sources: [u32; 4],
    pub operands: [u32; 4],
    pub scale: u8,
}

#[derive(Clone)]
pub struct TextureEnv {
    pub mode: u32,
    pub color: [f32; 4],
    /// For the colours, then for alpha.
    pub combiners: [Combiner; 2],
    pub lod_bias: f32,
}

/// Every image unit has one, also those that fixed function does not use. They are stored as far as any was set.
#[derive(Clone, Default)]
pub struct Environments(Vec<TextureEnv>);

impl Environments {
    pub fn get(&self, unit: usize) -> &TextureEnv {
        self.0.get(unit).unwrap_or(&INITIAL)
    }

    fn get_mut(&mut self, unit: usize) -> &mut TextureEnv {
        self.0.resize(self.0.len().max(unit + 1), INITIAL);
        &mut self.0[unit]
    }
}

/// A parameter, with its combiner and its argument where it has them.
enum Parameter {
    Mode,
    Color,
    Function(usize),
    Scale(usize),
    Source(usize, usize),
    Operand(usize, usize),
    CoordReplace,
    LodBias,
}

fn parameter(target: u32, pname: u32) -> GlResult<Parameter> {
    let after = |first: u32| (pname - first) as usize;
    Ok(match (one_of("target", target, &[GL_TEXTURE_ENV, GL_POINT_SPRITE, GL_TEXTURE_FILTER_CONTROL])?, pname) {
        (GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE) => Parameter::Mode,
        (GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR) => Parameter::Color,
        (GL_TEXTURE_ENV, GL_COMBINE_RGB) => Parameter::Function(RGB),
        (GL_TEXTURE_ENV, GL_COMBINE_ALPHA) => Parameter::Function(ALPHA),
        (GL_TEXTURE_ENV, GL_RGB_SCALE) => Parameter::Scale(RGB),
        (GL_TEXTURE_ENV, GL_ALPHA_SCALE) => Parameter::Scale(ALPHA),
        (GL_TEXTURE_ENV, GL_SRC0_RGB..=GL_SOURCE3_RGB_NV) => Parameter::Source(RGB, after(GL_SRC0_RGB)),
        (GL_TEXTURE_ENV, GL_SRC0_ALPHA..=GL_SOURCE3_ALPHA_NV) => Parameter::Source(ALPHA, after(GL_SRC0_ALPHA)),
        (GL_TEXTURE_ENV, GL_OPERAND0_RGB..=GL_OPERAND3_RGB_NV) => Parameter::Operand(RGB, after(GL_OPERAND0_RGB)),
        (GL_TEXTURE_ENV, GL_OPERAND0_ALPHA..=GL_OPERAND3_ALPHA_NV) => {
            Parameter::Operand(ALPHA, after(GL_OPERAND0_ALPHA))
        }
        (GL_POINT_SPRITE, GL_COORD_REPLACE) => Parameter::CoordReplace,
        (GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS) => Parameter::LodBias,
        _ => return Err(GlError::bad_enum("pname", pname)),
    })
}

impl Context {
    #[doc(alias = "glTexEnv{f,i}{,v}")]
    pub fn texture_env<T: Number>(&mut self, target: u32, pname: u32, values: In<T>) -> GlResult {
        let first = values.first()?;
        let (parameter, value) = (parameter(target, self.api.known("pname", pname)?)?, first.to_enum());
        if matches!(parameter, Parameter::Mode | Parameter::Function(_)) {
            self.api.known("param", value)?;
        }
        let env = self.legacy.fixed.reshape().units.environments.get_mut(self.state.textures.active());
        let allowed = |all: &'static [u32], combiner: usize| one_of("param", value, &all[..all.len() - 2 * combiner]);
        match parameter {
            // EXT_texture has a value of its own for it.
            Parameter::Mode if value == GL_REPLACE_EXT => env.mode = GL_REPLACE,
            Parameter::Mode => env.mode = one_of("param", value, MODES)?,
            Parameter::Color => env.color = color(values)?,
            Parameter::Function(RGB) if matches!(value, GL_DOT3_RGB_EXT | GL_DOT3_RGBA_EXT) => {
                env.combiners[RGB].function = value
            }
            Parameter::Function(combiner) => env.combiners[combiner].function = allowed(FUNCTIONS, combiner)?,
            Parameter::Operand(combiner, index) => {
                env.combiners[combiner].operands[index] = allowed(OPERANDS, combiner)?
            }
            Parameter::Source(combiner, index) => {
                if value.wrapping_sub(GL_TEXTURE0) as usize >= limits::TEXTURE_COORDS {
                    one_of("param", value, &[GL_TEXTURE, GL_CONSTANT, GL_PRIMARY_COLOR, GL_PREVIOUS, GL_ZERO, GL_ONE])?;
                }
                env.combiners[combiner].sources[index] = value;
            }
            Parameter::Scale(combiner) => {
                require!([1.0, 2.0, 4.0].contains(&first.to_f32()), GL_INVALID_VALUE, "a scale must be 1, 2 or 4");
                env.combiners[combiner].scale = first.to_f32() as u8;
            }
            Parameter::CoordReplace => {
                require!(value <= 1, GL_INVALID_VALUE, "GL_COORD_REPLACE must be GL_TRUE or GL_FALSE");
                self.legacy.fixed.reshape().units.coord_replace[self.state.coordinate_unit()?] = value == 1;
            }
            Parameter::LodBias => env.lod_bias = first.to_f32(),
        }
        Ok(())
    }

    #[doc(alias = "glGetTexEnv{f,i}v")]
    pub fn get_texture_env<T: Number>(&mut self, target: u32, pname: u32, out: Out<T>) -> GlResult {
        let env = self.legacy.fixed.units.environments.get(self.state.textures.active());
        let values: Values = match parameter(target, self.api.known("pname", pname)?)? {
            Parameter::Mode => env.mode.into(),
            Parameter::Color => self.state.queried_color(env.color),
            Parameter::Function(combiner) => env.combiners[combiner].function.into(),
            Parameter::Scale(combiner) => env.combiners[combiner].scale.into(),
            Parameter::Source(combiner, index) => env.combiners[combiner].sources[index].into(),
            Parameter::Operand(combiner, index) => env.combiners[combiner].operands[index].into(),
            Parameter::CoordReplace => self.legacy.fixed.units.coord_replace[self.state.coordinate_unit()?].into(),
            Parameter::LodBias => env.lod_bias.into(),
        };
        values.write(out);
        Ok(())
    }
}
