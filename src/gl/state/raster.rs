//! How primitives are assembled, rasterized and sampled (GL 4.6 §10.1, §13.5 and chapter 14).

use tilegl_raster::state::{MAX_POINT_SIZE, PolygonMode};

use super::State;
use super::group::Changes;
use crate::gl::base::prelude::*;

gl_enum! {
    pub enum Origin { LowerLeft = GL_LOWER_LEFT, UpperLeft = GL_UPPER_LEFT }
    pub enum Faces { Front = GL_FRONT, Back = GL_BACK, Both = GL_FRONT_AND_BACK }
    pub enum Winding { Clockwise = GL_CW, CounterClockwise = GL_CCW }
    pub enum ShadeModel { Flat = GL_FLAT, Smooth = GL_SMOOTH }
    pub enum Provoking { First = GL_FIRST_VERTEX_CONVENTION, Last = GL_LAST_VERTEX_CONVENTION }
}

group! {
    pub struct PointState marks RASTER {
        size / set_size: f32 = 1.0,
        min / set_min: f32 = 0.0,
        max / set_max: f32 = MAX_POINT_SIZE,
        fade_threshold / set_fade_threshold: f32 = 1.0,
        attenuation / set_attenuation: [f32; 3] = [1.0, 0.0, 0.0],
        origin / set_origin: Origin = Origin::UpperLeft,
    }
}

group! {
    pub struct LineState marks RASTER {
        width / set_width: f32 = 1.0,
        stipple_repeat / set_stipple_repeat: u32 = 1,
        stipple_pattern / set_stipple_pattern: u16 = u16::MAX,
    }
}

group! {
    pub struct PolygonState marks RASTER {
        cull_face / set_cull_face: Faces = Faces::Back,
        front_face / set_front_face: Winding = Winding::CounterClockwise,
        /// Front, then back.
        modes / set_modes: [PolygonMode; 2] = [PolygonMode::Fill; 2],
        offset_factor / set_offset_factor: f32 = 0.0,
        offset_units / set_offset_units: f32 = 0.0,
        offset_clamp / set_offset_clamp: f32 = 0.0,
    }
}

impl PolygonState {
    /// The least and the most that an offset may be.
    pub fn offset_range(&self) -> [f32; 2] {
        let clamp = self.offset_clamp;
        [if clamp < 0.0 { clamp } else { f32::NEG_INFINITY }, if clamp > 0.0 { clamp } else { f32::INFINITY }]
    }
}

group! {
    pub struct RasterState marks RASTER {
        /// From the bottom row up, with bit `x` for column `x`.
        polygon_stipple / set_polygon_stipple: [u32; 32] = [u32::MAX; 32],
        shade_model / set_shade_model: ShadeModel = ShadeModel::Smooth,
        provoking_vertex / set_provoking_vertex: Provoking = Provoking::Last,
    }
}

group! {
    pub struct MultisampleState marks MULTISAMPLE {
        coverage / set_coverage: f32 = 1.0,
        invert / set_invert: bool = false,
        mask / set_mask: u32 = u32::MAX,
        min_shading / set_min_shading: f32 = 0.0,
    }
}

group! {
    pub struct Patches marks PATCHES {
        vertices / set_vertices: u8 = 3,
        /// Four outer, then two inner.
        levels / set_levels: [f32; 6] = [1.0; 6],
    }
}

group! {
    pub struct Restart marks NONE {
        index / set_index: u32 = 0,
    }
}

impl State {
    /// The samples that the coverage value and the sample mask let through.
    pub fn allowed_samples(&self, samples: u32) -> u32 {
        let MultisampleState { coverage, invert, mask, .. } = self.multisample;
        let covered = (1 << (coverage * samples as f32 + 0.5) as u32) - 1;
        let if_enabled = |capability, bits| if self.enabled.has(capability) { bits } else { u32::MAX };
        if_enabled(GL_SAMPLE_COVERAGE, if invert { !covered } else { covered }) & if_enabled(GL_SAMPLE_MASK, mask)
    }

    /// For a draw whose indices have so many bytes.
    pub fn restart_index_for(&self, width: usize) -> Option<u32> {
        let is_fixed = self.enabled.has(GL_PRIMITIVE_RESTART_FIXED_INDEX);
        if is_fixed { Some(u32::MAX >> (32 - 8 * width)) } else { self.restart_index() }
    }

    pub fn restart_index(&self) -> Option<u32> {
        self.enabled.has(GL_PRIMITIVE_RESTART).then_some(self.restart.index)
    }
}
