//! Lights and the lighting model (GL 4.6 §12.2.2).

use super::material::ColorMaterial;
use super::matrix::Vector;
use super::{bounded, color};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::legacy::Reading;

pub const MAX_EXPONENT: f32 = 128.0;
pub const NO_CUTOFF: f32 = 180.0;
const BLACK: Vector = [0.0, 0.0, 0.0, 1.0];

#[derive(Clone)]
pub struct Light {
    /// Ambient, diffuse and specular.
    pub colors: [Vector; 3],
    /// This and the direction are in eye space.
    pub position: Vector,
    pub direction: [f32; 3],
    pub exponent: f32,
    pub cutoff: f32,
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
}

#[derive(Clone)]
pub struct Lighting {
    pub(super) lights: [Light; limits::LIGHTS],
    pub(super) ambient: Vector,
    pub(super) local_viewer: bool,
    two_sided: bool,
    pub(super) color_control: u32,
    pub(super) color_material: ColorMaterial,
    /// For each side. They matter only to colour-index lighting.
    pub(super) color_indexes: [[f32; 3]; 2],
}

impl Default for Lighting {
    fn default() -> Lighting {
        let light = |index| Light {
            colors: if index == 0 { [BLACK, [1.0; 4], [1.0; 4]] } else { [BLACK; 3] },
            position: [0.0, 0.0, 1.0, 0.0],
            direction: [0.0, 0.0, -1.0],
            exponent: 0.0,
            cutoff: NO_CUTOFF,
            attenuation: [1.0, 0.0, 0.0],
        };
        Lighting {
            lights: std::array::from_fn(light),
            ambient: [0.2, 0.2, 0.2, 1.0],
            local_viewer: false,
            two_sided: false,
            color_control: GL_SINGLE_COLOR,
            color_material: ColorMaterial { face: GL_FRONT_AND_BACK, mode: GL_AMBIENT_AND_DIFFUSE },
            color_indexes: [[0.0, 1.0, 1.0]; 2],
        }
    }
}

fn light_index(light: u32) -> GlResult<usize> {
    let index = light.wrapping_sub(GL_LIGHT0) as usize;
    if index < limits::LIGHTS { Ok(index) } else { Err(GlError::bad_enum("light", light)) }
}

impl Reading<'_> {
    pub fn two_sided_lighting(&self) -> bool {
        self.legacy.fixed.lighting.two_sided && self.state.enabled.has(GL_LIGHTING)
    }
}

impl Context {
    #[doc(alias = "glLight{f,i}{,v}")]
    pub fn light<T: Number>(&mut self, light: u32, pname: u32, values: In<T>) -> GlResult {
        let fixed = self.legacy.fixed.reshape();
        let light = &mut fixed.lighting.lights[light_index(light)?];
        let model_view = &fixed.matrices.model_view().matrix;
        match pname {
            GL_AMBIENT..=GL_SPECULAR => light.colors[(pname - GL_AMBIENT) as usize] = color(values)?,
            GL_POSITION => light.position = model_view.transform(values.array()?.map(T::to_f32)),
            GL_SPOT_DIRECTION => {
                let [x, y, z] = values.array()?.map(T::to_f32);
                let [x, y, z, _] = model_view.transform([x, y, z, 0.0]);
                light.direction = [x, y, z];
            }
            GL_SPOT_EXPONENT => light.exponent = bounded(pname, values, 0.0..=MAX_EXPONENT)?,
            GL_SPOT_CUTOFF if values.first()?.to_f32() == NO_CUTOFF => light.cutoff = NO_CUTOFF,
            GL_SPOT_CUTOFF => light.cutoff = bounded(pname, values, 0.0..=90.0)?,
            GL_CONSTANT_ATTENUATION..=GL_QUADRATIC_ATTENUATION => {
                light.attenuation[(pname - GL_CONSTANT_ATTENUATION) as usize] =
                    bounded(pname, values, 0.0..=f32::INFINITY)?;
            }
            _ => return Err(GlError::bad_enum("pname", pname)),
        }
        Ok(())
    }

    #[doc(alias = "glGetLight{f,i}v")]
    pub fn get_light<T: Number>(&mut self, light: u32, pname: u32, out: Out<T>) -> GlResult {
        let light = &self.legacy.fixed.lighting.lights[light_index(light)?];
        let values: Values = match pname {
            GL_AMBIENT..=GL_SPECULAR => Values::normalized(light.colors[(pname - GL_AMBIENT) as usize]),
            GL_POSITION => light.position.into(),
            GL_SPOT_DIRECTION => light.direction.into(),
            GL_SPOT_EXPONENT => light.exponent.into(),
            GL_SPOT_CUTOFF => light.cutoff.into(),
            GL_CONSTANT_ATTENUATION..=GL_QUADRATIC_ATTENUATION => {
                light.attenuation[(pname - GL_CONSTANT_ATTENUATION) as usize].into()
            }
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        values.write(out);
        Ok(())
    }

    #[doc(alias = "glLightModel{f,i}{,v}")]
    pub fn light_model<T: Number>(&mut self, pname: u32, values: In<T>) -> GlResult {
        let (lighting, first) = (&mut self.legacy.fixed.reshape().lighting, values.first()?);
        match self.api.known("pname", pname)? {
            GL_LIGHT_MODEL_AMBIENT => lighting.ambient = color(values)?,
            GL_LIGHT_MODEL_LOCAL_VIEWER => lighting.local_viewer = first.to_f32() != 0.0,
            GL_LIGHT_MODEL_TWO_SIDE => lighting.two_sided = first.to_f32() != 0.0,
            GL_LIGHT_MODEL_COLOR_CONTROL => {
                lighting.color_control =
                    one_of("param", first.to_enum(), &[GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR])?;
            }
            _ => return Err(GlError::bad_enum("pname", pname)),
        }
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_LIGHT_MODEL_AMBIENT, |c| Values::normalized(c.legacy.fixed.lighting.ambient)),
    Row::new(GL_LIGHT_MODEL_LOCAL_VIEWER, |c| c.legacy.fixed.lighting.local_viewer.into()),
    Row::new(GL_LIGHT_MODEL_TWO_SIDE, |c| c.legacy.fixed.lighting.two_sided.into()),
    Row::new(GL_LIGHT_MODEL_COLOR_CONTROL, |c| c.legacy.fixed.lighting.color_control.into()),
    Row::new(GL_COLOR_MATERIAL_FACE, |c| c.legacy.fixed.lighting.color_material.face.into()),
    Row::new(GL_COLOR_MATERIAL_PARAMETER, |c| c.legacy.fixed.lighting.color_material.mode.into()),
    Row::new(GL_MAX_SHININESS_NV, |_| MAX_EXPONENT.into()),
    Row::new(GL_MAX_SPOT_EXPONENT_NV, |_| MAX_EXPONENT.into()),
    Row::new(GL_MAX_LIGHTS, |_| limits::LIGHTS.into()),
];
