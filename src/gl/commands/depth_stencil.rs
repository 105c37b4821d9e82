//! The depth and stencil tests (GL 4.6 §17.3.3 and §17.3.4).

use tilegl_raster::state::StencilOp;

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::{from_gl, sides, to_gl};
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::sampler::COMPARES;

const OPS: &[(u32, StencilOp)] = &[
    (GL_KEEP, StencilOp::Keep),
    (GL_ZERO, StencilOp::Zero),
    (GL_REPLACE, StencilOp::Replace),
    (GL_INCR, StencilOp::Increment),
    (GL_DECR, StencilOp::Decrement),
    (GL_INVERT, StencilOp::Invert),
    (GL_INCR_WRAP, StencilOp::IncrementWrap),
    (GL_DECR_WRAP, StencilOp::DecrementWrap),
];

fn stencil_ops(names: &[u32]) -> GlResult<[StencilOp; 3]> {
    Ok([from_gl(OPS, "sfail", names[0])?, from_gl(OPS, "dpfail", names[1])?, from_gl(OPS, "dppass", names[2])?])
}

impl Context {
    #[doc(alias = "glDepthFunc")]
    pub fn depth_func(&mut self, compare: u32) -> GlResult {
        from_gl(COMPARES, "func", compare).map(|compare| self.state.depth.set_compare(compare))
    }

    #[doc(alias = "glDepthMask")]
    pub fn depth_mask(&mut self, write: bool) {
        self.state.depth.set_write(write);
    }

    #[doc(alias = "glClearDepth{,f}")]
    pub fn clear_depth(&mut self, depth: f64) {
        self.state.clears.set_depth(saturate(depth));
    }

    #[doc(alias = "glClearDepthdNV")]
    pub fn clear_depth_unclamped(&mut self, depth: f64) {
        self.state.clears.set_depth(depth);
    }

    /// NV_depth_buffer_float has this command only together with EXT_depth_bounds_test.
    #[doc(alias = "glDepthBoundsdNV")]
    pub fn depth_bounds(&mut self, _min: f64, _max: f64) -> GlResult {
        Err(error!(GL_INVALID_OPERATION, "there is no depth bounds test"))
    }

    #[doc(alias = "glClearStencil")]
    pub fn clear_stencil(&mut self, value: i32) {
        self.state.clears.set_stencil(value);
    }

    #[doc(alias = "glStencilFunc")]
    pub fn stencil_func(&mut self, compare: u32, reference: i32, mask: u32) -> GlResult {
        let faces = self.state.stencil.implied();
        from_gl(COMPARES, "func", compare).map(|compare| self.state.stencil.set_func(faces, compare, reference, mask))
    }

    #[doc(alias = "glStencilFuncSeparate")]
    pub fn stencil_func_separate(&mut self, face: u32, compare: u32, reference: i32, mask: u32) -> GlResult {
        let faces = sides(face)?;
        from_gl(COMPARES, "func", compare).map(|compare| self.state.stencil.set_func(faces, compare, reference, mask))
    }

    #[doc(alias = "glStencilFuncSeparateATI")]
    pub fn stencil_funcs(&mut self, front: u32, back: u32, reference: i32, mask: u32) -> GlResult {
        from_gl(COMPARES, "backfunc", back)?;
        self.stencil_func_separate(GL_FRONT, front, reference, mask)?;
        self.stencil_func_separate(GL_BACK, back, reference, mask)
    }

    #[doc(alias = "glStencilOp")]
    pub fn stencil_op(&mut self, ops: &[u32]) -> GlResult {
        let faces = self.state.stencil.implied();
        stencil_ops(ops).map(|ops| self.state.stencil.set_ops(faces, ops))
    }

    #[doc(alias = "glStencilOpSeparate")]
    pub fn stencil_op_separate(&mut self, face: u32, ops: &[u32]) -> GlResult {
        let faces = sides(face)?;
        stencil_ops(ops).map(|ops| self.state.stencil.set_ops(faces, ops))
    }

    #[doc(alias = "glStencilMask")]
    pub fn stencil_mask(&mut self, mask: u32) {
        self.state.stencil.set_mask(self.state.stencil.implied(), mask);
    }

    #[doc(alias = "glStencilMaskSeparate")]
    pub fn stencil_mask_separate(&mut self, face: u32, mask: u32) -> GlResult {
        sides(face).map(|faces| self.state.stencil.set_mask(faces, mask))
    }

    #[doc(alias = "glActiveStencilFaceEXT")]
    pub fn active_stencil_face(&mut self, face: u32) -> GlResult {
        from_gl(&[(GL_FRONT, false), (GL_BACK, true)], "face", face)
            .map(|is_back| self.state.stencil.set_back_active(is_back))
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_DEPTH_FUNC, |c| to_gl(COMPARES, c.state.depth.compare())),
    Row::new(GL_DEPTH_WRITEMASK, |c| c.state.depth.write().into()),
    Row::new(GL_DEPTH_CLEAR_VALUE, |c| Values::normalized([c.state.clears.depth()])),
    Row::new(GL_STENCIL_CLEAR_VALUE, |c| c.state.clears.stencil().into()),
    Row::new(GL_STENCIL_FUNC, |c| to_gl(COMPARES, c.state.stencil.queried().compare())),
    Row::new(GL_STENCIL_REF, |c| c.state.stencil.queried().reference().into()),
    Row::new(GL_STENCIL_VALUE_MASK, |c| Values::mask(c.state.stencil.queried().value_mask())),
    Row::new(GL_STENCIL_WRITEMASK, |c| Values::mask(c.state.stencil.queried().write_mask())),
    Row::new(GL_STENCIL_FAIL, |c| to_gl(OPS, c.state.stencil.queried().ops()[0])),
    Row::new(GL_STENCIL_PASS_DEPTH_FAIL, |c| to_gl(OPS, c.state.stencil.queried().ops()[1])),
    Row::new(GL_STENCIL_PASS_DEPTH_PASS, |c| to_gl(OPS, c.state.stencil.queried().ops()[2])),
    Row::new(GL_STENCIL_BACK_FUNC, |c| to_gl(COMPARES, c.state.stencil.faces()[1].compare())),
    Row::new(GL_STENCIL_BACK_REF, |c| c.state.stencil.faces()[1].reference().into()),
    Row::new(GL_STENCIL_BACK_VALUE_MASK, |c| Values::mask(c.state.stencil.faces()[1].value_mask())),
    Row::new(GL_STENCIL_BACK_WRITEMASK, |c| Values::mask(c.state.stencil.faces()[1].write_mask())),
    Row::new(GL_STENCIL_BACK_FAIL, |c| to_gl(OPS, c.state.stencil.faces()[1].ops()[0])),
    Row::new(GL_STENCIL_BACK_PASS_DEPTH_FAIL, |c| to_gl(OPS, c.state.stencil.faces()[1].ops()[1])),
    Row::new(GL_STENCIL_BACK_PASS_DEPTH_PASS, |c| to_gl(OPS, c.state.stencil.faces()[1].ops()[2])),
    Row::new(GL_ACTIVE_STENCIL_FACE_EXT, |c| if c.state.stencil.is_back_active() { GL_BACK } else { GL_FRONT }.into())
        .needs(Feature::FixedFunction),
];
