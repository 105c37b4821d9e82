//! Fog (GL 4.6 §16.4).

use super::{bounded, color};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;

#[derive(Clone)]
pub struct Fog {
    pub(super) mode: u32,
    pub source: u32,
    /// How NV_fog_distance measures from the eye.
    pub(super) distance: u32,
    pub(super) density: f32,
    pub(super) start: f32,
    pub(super) end: f32,
    pub(super) color: [f32; 4],
    index: f32,
}

impl Default for Fog {
    fn default() -> Fog {
        Fog {
            mode: GL_EXP,
            source: GL_FRAGMENT_DEPTH,
            distance: GL_EYE_PLANE_ABSOLUTE_NV,
            density: 1.0,
            start: 0.0,
            end: 1.0,
            color: [0.0; 4],
            index: 0.0,
        }
    }
}

impl Context {
    #[doc(alias = "glFog{f,i}{,v}")]
    pub fn fog<T: Number>(&mut self, pname: u32, values: In<T>) -> GlResult {
        let (fog, first) = (&mut self.legacy.fixed.reshape().fog, values.first()?);
        match self.api.known("pname", pname)? {
            GL_FOG_MODE => fog.mode = one_of("param", first.to_enum(), &[GL_LINEAR, GL_EXP, GL_EXP2])?,
            GL_FOG_COORD_SRC => fog.source = one_of("param", first.to_enum(), &[GL_FOG_COORD, GL_FRAGMENT_DEPTH])?,
            GL_FOG_DISTANCE_MODE_NV => {
                let modes = [GL_EYE_RADIAL_NV, GL_EYE_PLANE, GL_EYE_PLANE_ABSOLUTE_NV];
                fog.distance = one_of("param", first.to_enum(), &modes)?;
            }
            GL_FOG_DENSITY => fog.density = bounded(pname, values, 0.0..=f32::INFINITY)?,
            GL_FOG_START => fog.start = first.to_f32(),
            GL_FOG_END => fog.end = first.to_f32(),
            GL_FOG_INDEX => fog.index = first.to_f32(),
            GL_FOG_COLOR => fog.color = color(values)?,
            _ => return Err(GlError::bad_enum("pname", pname)),
        }
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_FOG_MODE, |c| c.legacy.fixed.fog.mode.into()),
    Row::new(GL_FOG_COORD_SRC, |c| c.legacy.fixed.fog.source.into()),
    Row::new(GL_FOG_DISTANCE_MODE_NV, |c| c.legacy.fixed.fog.distance.into()),
    Row::new(GL_FOG_DENSITY, |c| c.legacy.fixed.fog.density.into()),
    Row::new(GL_FOG_START, |c| c.legacy.fixed.fog.start.into()),
    Row::new(GL_FOG_END, |c| c.legacy.fixed.fog.end.into()),
    Row::new(GL_FOG_INDEX, |c| c.legacy.fixed.fog.index.into()),
    Row::new(GL_FOG_COLOR, |c| c.state.queried_color(c.legacy.fixed.fog.color)),
];
