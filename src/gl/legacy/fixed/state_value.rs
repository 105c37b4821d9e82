//! The value of each piece of state that a shader can read.

use std::array::from_fn;

use tilegl_glsl::state_var::{MaterialColor, StateVar};

use super::material::SHININESS;
use super::matrix::{Vector, unit_vector};
use super::trigonometry::sin_cos_degrees;
use crate::gl::legacy::Reading;

fn with_w([x, y, z]: [f32; 3], w: f32) -> Vector {
    [x, y, z, w]
}

fn scalar(value: f32) -> Vector {
    [value, 0.0, 0.0, 1.0]
}

impl Reading<'_> {
    /// A program's own parameters are not here, and read as zero.
    pub fn state_value(&self, var: StateVar) -> Vector {
        let fixed = &self.legacy.fixed;
        let light = |index: u8| &fixed.lighting.lights[usize::from(index)];
        let generator =
            |unit: u8, coordinate: u8| &fixed.units.generators[usize::from(unit)].0[usize::from(coordinate)];
        let point = &self.state.point;
        match var {
            StateVar::Matrix { matrix, inverse, transpose, column } => {
                fixed.matrices.column(matrix, inverse, transpose, column.into())
            }
            StateVar::DepthRange => {
                let [near, far] = self.state.viewports.depth_ranges()[0];
                [near, far, far - near, 1.0].map(|value| value as f32)
            }
            StateVar::NormalScale => {
                let [x, y, z, _] = fixed.matrices.model_view().inverse().row(2);
                let length = (x * x + y * y + z * z).sqrt();
                scalar(if length > 0.0 { 1.0 / length } else { 1.0 })
            }
            StateVar::ClipPlane(index) => fixed.transform.planes[usize::from(index)],
            StateVar::PointSize => [point.size(), point.min(), point.max(), point.fade_threshold()],
            StateVar::PointAttenuation => with_w(point.attenuation(), 1.0),
            StateVar::Material(side, color) => self.material_value(color as usize, side as usize),
            StateVar::Shininess(side) => self.material_value(SHININESS, side as usize),
            StateVar::Light(index, color) => light(index).colors[color as usize],
            StateVar::LightPosition(index) => light(index).position,
            StateVar::LightHalfVector(index) => {
                let [x, y, z] = unit_vector(from_fn(|axis| light(index).position[axis]));
                with_w(unit_vector([x, y, z + 1.0]), 1.0)
            }
            StateVar::SpotDirection(index) => {
                with_w(light(index).direction, sin_cos_degrees(light(index).cutoff.into()).1 as f32)
            }
            StateVar::SpotCutoff(index) => scalar(light(index).cutoff),
            StateVar::LightAttenuation(index) => with_w(light(index).attenuation, light(index).exponent),
            StateVar::LightProduct(index, side, color) => {
                let material = self.material_value(color as usize, side as usize);
                with_w(from_fn(|channel| light(index).colors[color as usize][channel] * material[channel]), material[3])
            }
            StateVar::LightModelAmbient => fixed.lighting.ambient,
            StateVar::SceneColor(side) => {
                let [emission, ambient, diffuse] =
                    [MaterialColor::Emission, MaterialColor::Ambient, MaterialColor::Diffuse]
                        .map(|color| self.material_value(color as usize, side as usize));
                with_w(
                    from_fn(|channel| emission[channel] + ambient[channel] * fixed.lighting.ambient[channel]),
                    diffuse[3],
                )
            }
            StateVar::TextureEnvColor(unit) => {
                self.state.fragment_constant(fixed.units.environments.get(unit.into()).color)
            }
            StateVar::EyePlane(unit, coordinate) => generator(unit, coordinate).eye_plane,
            StateVar::ObjectPlane(unit, coordinate) => generator(unit, coordinate).object_plane,
            StateVar::FogColor => self.state.fragment_constant(fixed.fog.color),
            StateVar::FogParameters => {
                let (fog, span) = (&fixed.fog, fixed.fog.end - fixed.fog.start);
                [fog.density, fog.start, fog.end, 1.0 / span]
            }
            StateVar::ProgramEnv(_) | StateVar::ProgramLocal(_) => [0.0; 4],
        }
    }
}
