//! The box that a program promises its primitives lie in (ES 3.2 §13.2). Primitives are binned by their true places.

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;

impl Context {
    #[doc(alias = "glPrimitiveBoundingBox")]
    pub fn primitive_bounding_box(&mut self, corners: In<f32>) -> GlResult {
        self.state.hints.bounding_box = corners.array()?;
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[Row::new(GL_PRIMITIVE_BOUNDING_BOX, |c| c.state.hints.bounding_box.into())];
