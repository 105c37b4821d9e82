//! What happens to a fragment's colour (GL 4.6 §17.3 and §17.4), and the values that a clear leaves.

use std::ops::Range;

use tilegl_raster::state::{Blend, BlendEquation, BlendFactor, Compare};

use super::State;
use super::group::Changes;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

gl_enum! {
    pub enum Clamp { Always = GL_TRUE, Never = GL_FALSE, FixedOnly = GL_FIXED_ONLY }
}

impl Clamp {
    pub fn applies(self, is_fixed_point: impl FnOnce() -> bool) -> bool {
        self == Clamp::Always || (self == Clamp::FixedOnly && is_fixed_point())
    }
}

/// The truth table of a logic op, which is the low bits of its enum.
#[derive(Clone, Copy, PartialEq)]
pub struct LogicOp(u8);

impl LogicOp {
    pub fn from_gl(name: u32) -> GlResult<LogicOp> {
        if (GL_CLEAR..=GL_SET).contains(&name) {
            Ok(LogicOp((name - GL_CLEAR) as u8))
        } else {
            Err(GlError::bad_enum("opcode", name))
        }
    }

    pub fn table(self) -> u8 {
        self.0
    }
}

group! {
    pub struct ColorState marks COLOR {
        blends: [Blend; limits::DRAW_BUFFERS] = Default::default(),
        blend_color / set_blend_color: [f32; 4] = [0.0; 4],
        masks: [[bool; 4]; limits::DRAW_BUFFERS] = [[true; 4]; _],
        logic_op / set_logic_op: LogicOp = LogicOp((GL_COPY - GL_CLEAR) as u8),
        alpha_compare / set_alpha_compare: Compare = Compare::Always,
        alpha_reference / set_alpha_reference: f32 = 0.0,
        index_mask / set_index_mask: u32 = u32::MAX,
    }
}

impl ColorState {
    /// Each pair is for colour, then alpha.
    pub fn set_factors(&mut self, buffers: Range<usize>, source: [BlendFactor; 2], destination: [BlendFactor; 2]) {
        for blend in &mut self.blends[buffers] {
            self.changes.assign(Changes::COLOR, blend, Blend { source, destination, ..*blend });
        }
    }

    pub fn set_equations(&mut self, buffers: Range<usize>, equation: [BlendEquation; 2]) {
        for blend in &mut self.blends[buffers] {
            self.changes.assign(Changes::COLOR, &mut blend.equation, equation);
        }
    }

    pub fn set_masks(&mut self, buffers: Range<usize>, mask: [bool; 4]) {
        self.changes.fill(Changes::COLOR, &mut self.masks[buffers], mask);
    }
}

group! {
    pub struct ClearValues marks NONE {
        /// Not clamped.
        color / set_color: [f32; 4] = [0.0; 4],
        index / set_index: f32 = 0.0,
        /// Outside [0, 1] only through NV_depth_buffer_float.
        depth / set_depth: f64 = 1.0,
        stencil / set_stencil: i32 = 0,
    }
}

group! {
    pub struct Clamps marks CLAMPS {
        vertex / set_vertex: Clamp = Clamp::Never,
        fragment / set_fragment: Clamp = Clamp::Never,
        read / set_read: Clamp = Clamp::FixedOnly,
    }
}

impl Clamps {
    pub fn new(api: &Api) -> Clamps {
        let unclamped = Clamps::default();
        if api.has(Feature::ColorClamping) {
            Clamps { vertex: Clamp::Always, fragment: Clamp::FixedOnly, ..unclamped }
        } else {
            unclamped
        }
    }
}

impl State {
    pub fn clamps_vertex_color(&self) -> bool {
        self.clamps.vertex().applies(|| self.draws_only_fixed_point())
    }

    pub fn clamps_fragment_color(&self) -> bool {
        self.clamps.fragment().applies(|| self.draws_only_fixed_point())
    }

    /// A colour that fragments use, as they and queries see it.
    pub fn fragment_constant<const N: usize>(&self, color: [f32; N]) -> [f32; N] {
        if self.clamps_fragment_color() { color.map(saturate) } else { color }
    }

    pub fn queried_color<const N: usize>(&self, color: [f32; N]) -> Values {
        Values::normalized(self.fragment_constant(color))
    }
}
