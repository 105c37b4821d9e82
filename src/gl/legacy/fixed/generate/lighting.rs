//! The lighting equation (GL 4.6 §12.2.1).

use tilegl_glsl::state_var::{LightColor, MaterialColor, Side, StateVar};
use tilegl_interface::{attribute, slot};
use tilegl_shader::Float;

use super::key::{LightKey, LightingKey};
use super::vertex::{Vertex, read_attribute};
use super::{Vec3, Vec4, inverse_length, normalize, output, xyz, zip3};
use crate::gl::legacy::fixed::material::SHININESS;

const COLORS: [MaterialColor; 4] =
    [MaterialColor::Ambient, MaterialColor::Diffuse, MaterialColor::Specular, MaterialColor::Emission];

/// How one light reaches the vertex, whichever side it lights.
struct Incidence<'b> {
    key: LightKey,
    /// The unit vector towards the light.
    direction: Vec3<'b>,
    /// Attenuation times the spot's factor.
    strength: Float<'b>,
}

impl<'b> Vertex<'b> {
    /// `place` counts ambient, diffuse, specular, emission and shininess.
    fn material(&self, key: &LightingKey, place: usize, side: Side) -> Vec4<'b> {
        let index = 2 * place as u32 + side as u32;
        if key.tracked >> index & 1 != 0 {
            read_attribute(self.b, attribute::COLOR)
        } else if key.varying >> index & 1 != 0 {
            read_attribute(self.b, attribute::MATERIAL + index)
        } else {
            self.load(COLORS.get(place).map_or(StateVar::Shininess(side), |&color| StateVar::Material(side, color)))
        }
    }

    fn incidence(&self, key: LightKey) -> Incidence<'b> {
        let position = self.load(StateVar::LightPosition(key.index));
        let offset = match key.positional {
            true => zip3(xyz(position), self.eye_point(), |light, vertex| light / position[3] - vertex),
            false => xyz(position),
        };
        let (direction, mut strength) = (normalize(offset), self.b.float(1.0));
        if key.attenuated {
            let [constant, linear, quadratic, _] = self.load(StateVar::LightAttenuation(key.index));
            let distance = Float::dot(&offset, &offset) * inverse_length(offset);
            strength = 1.0 / quadratic.fma(distance, linear).fma(distance, constant);
        }
        if key.spot {
            let (axis, exponent) =
                (self.load(StateVar::SpotDirection(key.index)), self.load(StateVar::LightAttenuation(key.index))[3]);
            let cosine = -Float::dot(&direction, &normalize(xyz(axis)));
            strength = cosine.ge(axis[3]).select(strength * cosine.pow(exponent), 0.0);
        }
        Incidence { key, direction, strength }
    }

    /// The primary colour and the specular one.
    fn light_side(&self, key: &LightingKey, lights: &[Incidence<'b>], side: Side) -> (Vec4<'b>, Vec3<'b>) {
        let b = self.b;
        let normal = self.normal().map(|value| if side == Side::Back { -value } else { value });
        let [ambient, diffuse, specular, emission] = [0, 1, 2, 3].map(|place| self.material(key, place, side));
        let shininess = self.material(key, SHININESS, side)[0];
        let viewer = key.local_viewer.then(|| normalize(self.eye_point()).map(|value| -value));
        let mut ambient_light = xyz(self.load(StateVar::LightModelAmbient));
        let (mut diffuse_light, specular_light) = ([b.float(0.0); 3], [0; 3].map(|_| b.var(b.float(0.0))));
        for &Incidence { key: LightKey { index, positional, .. }, direction, strength } in lights {
            let color = |which: LightColor| xyz(self.load(StateVar::Light(index, which)));
            let facing = Float::dot(&normal, &direction);
            ambient_light = zip3(color(LightColor::Ambient), ambient_light, |light, sum| light.fma(strength, sum));
            diffuse_light = zip3(color(LightColor::Diffuse), diffuse_light, |light, sum| {
                light.fma(facing.max(0.0) * strength, sum)
            });
            // Most materials are matt, and then the whole draw skips the power.
            let highlight = color(LightColor::Specular);
            let [red, green, blue] = zip3(highlight, xyz(specular), |light, material| light * material);
            b.when(red.ne(0.0) | green.ne(0.0) | blue.ne(0.0), || {
                let half = match viewer {
                    None if !positional => xyz(self.load(StateVar::LightHalfVector(index))),
                    None => normalize([direction[0], direction[1], direction[2] + 1.0]),
                    Some(viewer) => normalize(zip3(direction, viewer, |light, viewer| light + viewer)),
                };
                let factor = facing.gt(0.0).select(Float::dot(&normal, &half).pow(shininess) * strength, 0.0);
                specular_light.iter().zip(highlight).for_each(|(sum, light)| sum.set(light.fma(factor, sum.get())));
            });
        }
        let [red, green, blue] = [0, 1, 2].map(|channel| {
            diffuse[channel]
                .fma(diffuse_light[channel], ambient[channel].fma(ambient_light[channel], emission[channel]))
        });
        ([red, green, blue, diffuse[3]], [0, 1, 2].map(|channel| specular[channel] * specular_light[channel].get()))
    }

    pub fn write_lit_colors(&self, key: &LightingKey) {
        let lights: Vec<Incidence> = key.lights.iter().map(|&light| self.incidence(light)).collect();
        let sides = [
            (Side::Front, slot::COLOR, slot::SECONDARY_COLOR),
            (Side::Back, slot::BACK_COLOR, slot::BACK_SECONDARY_COLOR),
        ];
        for &(side, primary_slot, secondary_slot) in &sides[..1 + usize::from(key.two_sided)] {
            let (mut primary, mut secondary) = self.light_side(key, &lights, side);
            if !key.separate_specular {
                (0..3).for_each(|channel| primary[channel] = primary[channel].add_contracted(secondary[channel]));
                secondary = [self.b.float(0.0); 3];
            }
            output(self.b, primary_slot, &primary);
            output(self.b, secondary_slot, &secondary);
        }
    }
}
