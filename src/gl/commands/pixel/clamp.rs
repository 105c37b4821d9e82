//! `glClampColor`.

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;

impl Context {
    #[doc(alias = "glClampColor")]
    pub fn clamp_color(&mut self, target: u32, clamp: u32) -> GlResult {
        let (clamp, clamps) = (self.api.parse("clamp", clamp)?, &mut self.state.clamps);
        match (target, self.api.has(Feature::ColorClamping)) {
            (GL_CLAMP_VERTEX_COLOR, true) => clamps.set_vertex(clamp),
            (GL_CLAMP_FRAGMENT_COLOR, true) => clamps.set_fragment(clamp),
            (GL_CLAMP_READ_COLOR, _) => clamps.set_read(clamp),
            _ => return Err(GlError::bad_enum("target", target)),
        }
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_CLAMP_VERTEX_COLOR, |c| c.state.clamps.vertex().into()).needs(Feature::ColorClamping),
    Row::new(GL_CLAMP_FRAGMENT_COLOR, |c| c.state.clamps.fragment().into()).needs(Feature::ColorClamping),
    Row::new(GL_CLAMP_READ_COLOR, |c| c.state.clamps.read().into()).needs(Feature::Desktop),
];
