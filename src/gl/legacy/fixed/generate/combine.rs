//! The texture functions (GL 4.6 tables 16.2 to 16.6).

use std::array::from_fn;

use tilegl_shader::{Builder, Float};

use super::Vec4;
use super::key::UnitKey;
use crate::gl::base::prelude::*;
use crate::gl::legacy::fixed::texture_env::Combiner;

const ALPHA: usize = 3;

/// The colours that one unit can combine.
pub struct Inputs<'a, 'b> {
    pub b: &'b Builder,
    pub primary: Vec4<'b>,
    pub previous: Vec4<'b>,
    pub constant: Vec4<'b>,
    /// For each unit that is enabled.
    pub texels: &'a [Option<Vec4<'b>>],
    pub clamp: bool,
}

impl<'b> Inputs<'_, 'b> {
    /// A unit that names a disabled one's texture does nothing (ARB_texture_env_crossbar).
    pub fn apply(&self, key: &UnitKey) -> Vec4<'b> {
        let result = match key.combiners {
            Some(combiners) => self.combined(key, combiners),
            None => self.source(key.unit, GL_TEXTURE).map(|texel| from_fn(|channel| self.classic(key, texel, channel))),
        };
        result.map_or(self.previous, |color| self.clamped(color))
    }

    fn clamped(&self, color: Vec4<'b>) -> Vec4<'b> {
        if self.clamp { color.map(Float::saturate) } else { color }
    }

    fn source(&self, unit: u8, source: u32) -> Option<Vec4<'b>> {
        match source {
            GL_PRIMARY_COLOR => Some(self.primary),
            GL_PREVIOUS => Some(self.previous),
            GL_CONSTANT => Some(self.constant),
            GL_ZERO | GL_ONE => Some([self.b.float(source as f32); 4]),
            GL_TEXTURE => self.source(unit, GL_TEXTURE0 + u32::from(unit)),
            _ => self.texels[(source - GL_TEXTURE0) as usize].map(|texel| self.clamped(texel)),
        }
    }

    fn classic(&self, key: &UnitKey, texel: Vec4<'b>, channel: usize) -> Float<'b> {
        let (previous, value, format) = (self.previous[channel], texel[channel], key.base_format);
        let has_alpha = matches!(format, GL_ALPHA | GL_LUMINANCE_ALPHA | GL_INTENSITY | GL_RGBA);
        let has_channel = if channel == ALPHA { has_alpha } else { format != GL_ALPHA };
        match key.mode {
            _ if !has_channel => previous,
            GL_REPLACE => value,
            GL_DECAL if channel == ALPHA => previous,
            GL_DECAL if has_alpha => previous.lerp(value, texel[ALPHA]),
            GL_DECAL => value,
            GL_BLEND if channel != ALPHA || format == GL_INTENSITY => previous.lerp(self.constant[channel], value),
            GL_ADD if channel != ALPHA || format == GL_INTENSITY => previous + value,
            _ => previous * value,
        }
    }

    fn combined(&self, key: &UnitKey, [colors, alpha]: [Combiner; 2]) -> Option<Vec4<'b>> {
        let [red, green, blue] = [0, 1, 2].map(|channel| self.combine(key, colors, channel));
        let alpha = if matches!(colors.function, GL_DOT3_RGBA | GL_DOT3_RGBA_EXT) {
            red
        } else {
            self.combine(key, alpha, ALPHA)
        };
        Some([red?, green?, blue?, alpha?])
    }

    fn combine(&self, key: &UnitKey, combiner: Combiner, channel: usize) -> Option<Float<'b>> {
        let operand = |index: usize, channel: usize| {
            let color = self.source(key.unit, combiner.sources[index])?;
            Some(match combiner.operands[index] {
                GL_SRC_COLOR => color[channel],
                GL_ONE_MINUS_SRC_COLOR => 1.0 - color[channel],
                GL_SRC_ALPHA => color[ALPHA],
                _ => 1.0 - color[ALPHA],
            })
        };
        let argument = |index: usize| operand(index, channel);
        let signed =
            |index: usize| Some([operand(index, 0)?, operand(index, 1)?, operand(index, 2)?].map(|value| value - 0.5));
        let products = || Some(argument(0)?.fma(argument(1)?, argument(2)? * argument(3)?));
        let value = match combiner.function {
            GL_ADD_SIGNED if key.mode == GL_COMBINE4_NV => products()? - 0.5,
            _ if key.mode == GL_COMBINE4_NV => products()?,
            GL_MODULATE_ADD_ATI => argument(0)?.fma(argument(2)?, argument(1)?),
            GL_MODULATE_SIGNED_ADD_ATI => argument(0)?.fma(argument(2)?, argument(1)?) - 0.5,
            GL_MODULATE_SUBTRACT_ATI => argument(0)? * argument(2)? - argument(1)?,
            GL_REPLACE => argument(0)?,
            GL_MODULATE => argument(0)? * argument(1)?,
            GL_ADD => argument(0)? + argument(1)?,
            GL_ADD_SIGNED => argument(0)? + argument(1)? - 0.5,
            GL_SUBTRACT => argument(0)? - argument(1)?,
            GL_INTERPOLATE => argument(1)?.lerp(argument(0)?, argument(2)?),
            _ => Float::dot(&signed(0)?, &signed(1)?) * 4.0,
        };
        // EXT_texture_env_dot3 ignores the scale.
        let is_scaled = !matches!(combiner.function, GL_DOT3_RGB_EXT | GL_DOT3_RGBA_EXT);
        Some(if is_scaled { value * f32::from(combiner.scale) } else { value })
    }
}
