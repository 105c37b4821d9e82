//! What OpenGL ES 1.1 adds to fixed function. Most of its commands are desktop ones with numbers of another type.

use super::arrays::POINT_SIZE;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;

/// `GL_TEXTURE_GEN_STR_OES` stands for these.
const COORDINATES: [u32; 3] = [GL_S, GL_T, GL_R];

/// A mantissa from 0.5 to 1, and its power of two.
fn split(value: f32) -> (f64, i32) {
    let value = f64::from(value);
    if !value.is_normal() {
        return (0.0, 0);
    }
    let exponent = (value.to_bits() >> 52 & 0x7ff) as i32 - 1022;
    (f64::from_bits(value.to_bits() & !(0x7ff << 52) | 1022 << 52), exponent)
}

impl Context {
    /// Enums and booleans come back as they are.
    #[doc(alias = "glGetTexEnvxv")]
    pub fn get_fixed_texture_env(&mut self, target: u32, pname: u32, out: Out<Fixed>) -> GlResult {
        match pname {
            GL_TEXTURE_ENV_COLOR | GL_RGB_SCALE | GL_ALPHA_SCALE | GL_TEXTURE_LOD_BIAS => {
                self.get_texture_env(target, pname, out)
            }
            _ => self.get_texture_env(target, pname, out.cast::<i32>()),
        }
    }

    #[doc(alias = "glGetTexParameterxv")]
    pub fn get_fixed_tex_parameter(&mut self, target: u32, pname: u32, out: Out<Fixed>) -> GlResult {
        match pname {
            GL_TEXTURE_MAX_ANISOTROPY => self.get_tex_parameter(target, pname, out),
            _ => self.get_tex_parameter(target, pname, out.cast::<i32>()),
        }
    }

    /// The result has a bit for each element that is not finite.
    #[doc(alias = "glQueryMatrixxOES")]
    pub fn query_matrix(&mut self, mantissas: Out<Fixed>, exponents: Out<i32>) -> GlResult<u32> {
        let elements = self.top_matrix(GL_NONE)?;
        mantissas.write(elements.map(|element| Fixed::from_float(split(element).0)));
        exponents.write(elements.map(|element| split(element).1));
        Ok((0..).zip(elements).map(|(bit, element)| u32::from(!element.is_finite()) << bit).sum())
    }

    #[doc(alias = "glTexGen{f,i,x}{,v}OES")]
    pub fn cube_texture_gen<T: Number>(&mut self, coordinate: u32, pname: u32, values: In<T>) -> GlResult {
        one_of("coord", coordinate, &[GL_TEXTURE_GEN_STR_OES])?;
        one_of("pname", pname, &[GL_TEXTURE_GEN_MODE])?;
        one_of("param", values.first()?.to_enum(), &[GL_NORMAL_MAP, GL_REFLECTION_MAP])?;
        COORDINATES.into_iter().try_for_each(|coordinate| self.texture_gen(coordinate, pname, values))
    }

    #[doc(alias = "glGetTexGen{f,i}vOES")]
    pub fn get_cube_texture_gen<T: Number>(&mut self, coordinate: u32, pname: u32, out: Out<T>) -> GlResult {
        one_of("coord", coordinate, &[GL_TEXTURE_GEN_STR_OES])?;
        one_of("pname", pname, &[GL_TEXTURE_GEN_MODE])?;
        let mode = self.legacy.fixed.units.generators[self.state.coordinate_unit()?].first_mode();
        out.set(T::from_integer(if mode == GL_EYE_LINEAR { GL_REFLECTION_MAP } else { mode }.into()));
        Ok(())
    }

    #[doc(alias = "glGetTexGenxvOES")]
    pub fn get_fixed_texture_gen(&mut self, coordinate: u32, pname: u32, out: Out<Fixed>) -> GlResult {
        self.get_cube_texture_gen(coordinate, pname, out.cast::<i32>())
    }

    pub(super) fn enable_cube_texture_gen(&mut self, on: bool) -> GlResult {
        let unit = self.state.coordinate_unit()?;
        // The mode starts as a reflection map, where the desktop's is eye linear.
        if self.legacy.fixed.units.generators[unit].first_mode() == GL_EYE_LINEAR {
            self.cube_texture_gen(GL_TEXTURE_GEN_STR_OES, GL_TEXTURE_GEN_MODE, In::from(&[GL_REFLECTION_MAP][..]))?;
        }
        (GL_TEXTURE_GEN_S..=GL_TEXTURE_GEN_R).for_each(|name| self.state.enabled.set_on_unit(unit, name, on));
        Ok(())
    }

    fn matrix_bits(&self, mode: u32) -> GlResult<Values> {
        Ok(Values::masks(self.top_matrix(mode)?.map(f32::to_bits)))
    }
}

const ROWS: [Row; 6] = [
    Row::checked(GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES, |c| c.matrix_bits(GL_MODELVIEW)),
    Row::checked(GL_PROJECTION_MATRIX_FLOAT_AS_INT_BITS_OES, |c| c.matrix_bits(GL_PROJECTION)),
    Row::checked(GL_TEXTURE_MATRIX_FLOAT_AS_INT_BITS_OES, |c| c.matrix_bits(GL_TEXTURE)),
    Row::new(GL_POINT_SIZE_ARRAY_TYPE_OES, |c| c.legacy_attribute(POINT_SIZE).format().ty().into()),
    Row::new(GL_POINT_SIZE_ARRAY_STRIDE_OES, |c| c.legacy_attribute(POINT_SIZE).stride().into()),
    Row::new(GL_POINT_SIZE_ARRAY_BUFFER_BINDING_OES, |c| c.legacy_buffer(POINT_SIZE)),
];

pub fn rows() -> [Row; 6] {
    ROWS.map(|row| row.needs(Feature::Es1))
}
