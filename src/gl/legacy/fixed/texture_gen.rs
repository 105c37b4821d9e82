//! Generating texture coordinates (GL 4.6 §12.1.3).

use super::matrix::{Matrix, Vector};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;

/// Each coordinate allows as many of these as `MODE_COUNTS` says.
const MODES: [u32; 5] = [GL_OBJECT_LINEAR, GL_EYE_LINEAR, GL_REFLECTION_MAP, GL_NORMAL_MAP, GL_SPHERE_MAP];
const MODE_COUNTS: [usize; 4] = [5, 5, 4, 2];

#[derive(Clone, Copy)]
pub struct TextureGen {
    pub(super) mode: u32,
    pub(super) object_plane: Vector,
    pub(super) eye_plane: Vector,
}

#[derive(Clone)]
pub struct Generators(pub(super) [TextureGen; 4]);

impl Default for Generators {
    fn default() -> Generators {
        let [s, t, ..] = Matrix::IDENTITY.0;
        Generators([s, t, [0.0; 4], [0.0; 4]].map(|plane| TextureGen {
            mode: GL_EYE_LINEAR,
            object_plane: plane,
            eye_plane: plane,
        }))
    }
}

impl Generators {
    pub fn first_mode(&self) -> u32 {
        self.0[0].mode
    }
}

fn coordinate_index(coordinate: u32) -> GlResult<usize> {
    one_of("coord", coordinate, &[GL_S, GL_T, GL_R, GL_Q]).map(|coordinate| (coordinate - GL_S) as usize)
}

impl Context {
    #[doc(alias = "glTexGen{f,i,d}{,v}")]
    pub fn texture_gen<T: Number>(&mut self, coordinate: u32, pname: u32, values: In<T>) -> GlResult {
        let (unit, index) = (self.state.coordinate_unit()?, coordinate_index(coordinate)?);
        let mut generator = self.legacy.fixed.units.generators[unit].0[index];
        match pname {
            GL_TEXTURE_GEN_MODE => {
                generator.mode = one_of("param", values.first()?.to_enum(), &MODES[..MODE_COUNTS[index]])?
            }
            GL_OBJECT_PLANE => generator.object_plane = values.array()?.map(T::to_f32),
            GL_EYE_PLANE => generator.eye_plane = self.plane_in_eye_space(values.array()?.map(T::to_f32)),
            _ => return Err(GlError::bad_enum("pname", pname)),
        }
        self.legacy.fixed.reshape().units.generators[unit].0[index] = generator;
        Ok(())
    }

    #[doc(alias = "glGetTexGen{f,i,d}v")]
    pub fn get_texture_gen<T: Number>(&mut self, coordinate: u32, pname: u32, out: Out<T>) -> GlResult {
        let generator =
            &self.legacy.fixed.units.generators[self.state.coordinate_unit()?].0[coordinate_index(coordinate)?];
        let values: Values = match pname {
            GL_TEXTURE_GEN_MODE => generator.mode.into(),
            GL_OBJECT_PLANE => generator.object_plane.into(),
            GL_EYE_PLANE => generator.eye_plane.into(),
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        values.write(out);
        Ok(())
    }
}
