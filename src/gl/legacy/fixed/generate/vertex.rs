//! The vertex stage: transformation, texture coordinates, fog and point size (GL 4.6 chapter 12).

use std::cell::{OnceCell, RefCell};

use tilegl_glsl::state_var::{MatrixName, StateList, StateVar};
use tilegl_interface::{Ask, Layout, attribute, slot};
use tilegl_shader::{Builder, Float};

use super::key::{CoordinateKey, FogSource, VertexKey};
use super::{Vec3, Vec4, inverse_length, normalize, output, stage, xyz, zip3};
use crate::gl::base::prelude::*;
use crate::gl::legacy::arrays::POINT_SIZE;
use crate::gl::objects::stage::Stage;

/// One vertex. Each quantity is worked out when it is first needed, and the state for it is listed then.
pub struct Vertex<'b> {
    pub b: &'b Builder,
    state: RefCell<StateList>,
    normal_scaling: u32,
    object: Vec4<'b>,
    eye: OnceCell<Vec4<'b>>,
    normal: OnceCell<Vec3<'b>>,
}

pub fn read_attribute(b: &Builder, location: u32) -> Vec4<'_> {
    [0, 1, 2, 3].map(|word| b.attribute(location, word).as_float())
}

impl<'b> Vertex<'b> {
    pub fn load(&self, var: StateVar) -> Vec4<'b> {
        self.state.borrow_mut().load(self.b, var)
    }

    fn transform(&self, matrix: MatrixName, vector: Vec4<'b>) -> Vec4<'b> {
        self.state.borrow_mut().transform(self.b, matrix, vector)
    }

    fn eye(&self) -> Vec4<'b> {
        *self.eye.get_or_init(|| self.transform(MatrixName::ModelView, self.object))
    }

    /// The position in eye space, as a point of three dimensions.
    pub fn eye_point(&self) -> Vec3<'b> {
        let w = self.eye()[3];
        let scale = w.eq(0.0).select(self.b.float(1.0), 1.0 / w);
        xyz(self.eye()).map(|value| value * scale)
    }

    pub fn normal(&self) -> Vec3<'b> {
        *self.normal.get_or_init(|| {
            let given = xyz(read_attribute(self.b, attribute::NORMAL));
            let column =
                |column| StateVar::Matrix { matrix: MatrixName::ModelView, inverse: true, transpose: false, column };
            let normal = [0, 1, 2].map(|index| Float::dot(&xyz(self.load(column(index))), &given));
            match self.normal_scaling {
                GL_NORMALIZE => normalize(normal),
                GL_RESCALE_NORMAL => {
                    let scale = self.load(StateVar::NormalScale)[0];
                    normal.map(|value| value * scale)
                }
                _ => normal,
            }
        })
    }

    fn reflection(&self) -> Vec3<'b> {
        let (incident, normal) = (normalize(xyz(self.eye())), self.normal());
        let twice = Float::dot(&normal, &incident) * 2.0;
        zip3(normal, incident, |normal, incident| normal.fnma(twice, incident))
    }

    fn texture_coordinates(&self, &CoordinateKey { unit, modes, transformed }: &CoordinateKey) -> Vec4<'b> {
        let coordinates = std::array::from_fn(|index| match modes[index] {
            GL_OBJECT_LINEAR => Float::dot(&self.load(StateVar::ObjectPlane(unit, index as u8)), &self.object),
            GL_EYE_LINEAR => Float::dot(&self.load(StateVar::EyePlane(unit, index as u8)), &self.eye()),
            GL_NORMAL_MAP => self.normal()[index],
            GL_REFLECTION_MAP => self.reflection()[index],
            GL_SPHERE_MAP => {
                let reflection @ [x, y, z] = self.reflection();
                reflection[index].fma(inverse_length([x, y, z + 1.0]) * 0.5, 0.5)
            }
            _ => self.b.attribute(attribute::TEX_COORD + u32::from(unit), index as u32).as_float(),
        });
        if transformed { self.transform(MatrixName::Texture(unit), coordinates) } else { coordinates }
    }

    fn point_size(&self, key: &VertexKey) -> Float<'b> {
        let [size, min, max, _] = self.load(StateVar::PointSize);
        let size = if key.point_size_array { self.b.attribute(POINT_SIZE as u32, 0).as_float() } else { size };
        if !key.point_attenuation {
            return size;
        }
        let eye = xyz(self.eye());
        let ([constant, linear, quadratic, _], square) =
            (self.load(StateVar::PointAttenuation), Float::dot(&eye, &eye));
        (size * quadratic.fma(square, linear.fma(square.sqrt(), constant)).inverse_sqrt()).clamp(min, max)
    }

    fn write_outputs(&self, key: &VertexKey) {
        let b = self.b;
        output(b, slot::POSITION, &self.transform(MatrixName::ModelViewProjection, self.object));
        match &key.lighting {
            Some(lighting) => self.write_lit_colors(lighting),
            None => {
                output(b, slot::COLOR, &read_attribute(b, attribute::COLOR));
                output(b, slot::SECONDARY_COLOR, &read_attribute(b, attribute::SECONDARY_COLOR));
            }
        }
        for set in &key.coordinates {
            output(b, slot::TEX_COORD + 4 * u32::from(set.unit), &self.texture_coordinates(set));
        }
        let fog = key.fog.map(|source| match source {
            FogSource::Coordinate => b.attribute(attribute::FOG_COORD, 0).as_float(),
            FogSource::SignedDepth => self.eye()[2],
            FogSource::Depth => self.eye()[2].abs(),
            FogSource::Radial => Float::dot(&xyz(self.eye()), &xyz(self.eye())).sqrt(),
        });
        output(b, slot::FOG_COORD, fog.as_slice());
        if key.clip_vertex {
            output(b, slot::CLIP_VERTEX, &self.eye());
        }
        if key.point_attenuation || key.point_size_array {
            output(b, slot::POINT_SIZE, &[self.point_size(key)]);
        }
    }
}

pub fn build(key: &VertexKey) -> Stage {
    let b = Builder::new();
    let (state, eye, normal) = Default::default();
    let object = read_attribute(&b, attribute::POSITION);
    let vertex = Vertex { b: &b, state, normal_scaling: key.normal_scaling, object, eye, normal };
    vertex.write_outputs(key);
    let state = vertex.state.into_inner();
    stage(b, Layout::Vertex, &state, |_| ())
}
