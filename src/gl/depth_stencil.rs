//! The depth and stencil tests (GL 4.6 §17.3.3 and §17.3.4).

use std::ops::Range;

use tilegl_raster::state::{Compare, StencilOp};

use super::prelude::*;
use super::table::{from_gl, sides, to_gl};

pub const COMPARES: &[(u32, Compare)] = &[
    (GL_NEVER, Compare::Never),
    (GL_LESS, Compare::Less),
    (GL_EQUAL, Compare::Equal),
    (GL_LEQUAL, Compare::LessEqual),
    (GL_GREATER, Compare::Greater),
    (GL_NOTEQUAL, Compare::NotEqual),
    (GL_GEQUAL, Compare::GreaterEqual),
    (GL_ALWAYS, Compare::Always),
];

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

#[derive(Clone)]
pub struct DepthState {
    pub compare: Compare,
    pub write: bool,
    /// Outside [0, 1] only through NV_depth_buffer_float.
    pub clear: f64,
}

impl Default for DepthState {
    fn default() -> DepthState {
        DepthState { compare: Compare::Less, write: true, clear: 1.0 }
    }
}

#[derive(Clone, Copy)]
pub struct StencilFace {
    pub compare: Compare,
    reference: i32,
    pub value_mask: u32,
    pub write_mask: u32,
    /// When the stencil test fails, when the depth test does, and when both pass.
    pub ops: [StencilOp; 3],
}

impl StencilFace {
    pub fn reference(&self) -> u32 {
        self.reference.clamp(0, 255) as u32
    }
}

#[derive(Clone)]
pub struct StencilState {
    /// Front, back, and the back that EXT_stencil_two_side keeps apart.
    pub faces: [StencilFace; 3],
    /// EXT_stencil_two_side's active face: 0 or 2.
    active: usize,
    pub clear: i32,
}

impl Default for StencilState {
    fn default() -> StencilState {
        let face = StencilFace {
            compare: Compare::Always,
            reference: 0,
            value_mask: u32::MAX,
            write_mask: u32::MAX,
            ops: [StencilOp::Keep; 3],
        };
        StencilState { faces: [face; 3], active: 0, clear: 0 }
    }
}

impl StencilState {
    /// The faces that a command with no face argument sets.
    fn implied(&self) -> Range<usize> {
        if self.active == 0 { 0..2 } else { 2..3 }
    }

    fn queried(&self) -> &StencilFace {
        &self.faces[self.active]
    }

    fn set_func(&mut self, faces: Range<usize>, compare: u32, reference: i32, mask: u32) -> GlResult {
        let compare = from_gl(COMPARES, "func", compare)?;
        self.faces[faces]
            .iter_mut()
            .for_each(|face| *face = StencilFace { compare, reference, value_mask: mask, ..*face });
        Ok(())
    }

    fn set_ops(&mut self, faces: Range<usize>, names: &[u32]) -> GlResult {
        let ops =
            [from_gl(OPS, "sfail", names[0])?, from_gl(OPS, "dpfail", names[1])?, from_gl(OPS, "dppass", names[2])?];
        self.faces[faces].iter_mut().for_each(|face| face.ops = ops);
        Ok(())
    }

    fn set_mask(&mut self, faces: Range<usize>, mask: u32) {
        self.faces[faces].iter_mut().for_each(|face| face.write_mask = mask);
    }
}

impl Context {
    /// The front and back state that drawing uses.
    pub fn stencil_faces(&self) -> [StencilFace; 2] {
        [self.stencil.faces[0], self.stencil.faces[1 + usize::from(self.enabled.has(GL_STENCIL_TEST_TWO_SIDE_EXT))]]
    }

    #[doc(alias = "glDepthFunc")]
    pub fn depth_func(&mut self, compare: u32) -> GlResult {
        from_gl(COMPARES, "func", compare).map(|compare| self.depth.compare = compare)
    }

    #[doc(alias = "glDepthMask")]
    pub fn depth_mask(&mut self, write: bool) {
        self.depth.write = write;
    }

    #[doc(alias = "glClearDepth{,f}")]
    pub fn clear_depth(&mut self, depth: f64) {
        self.depth.clear = saturate(depth);
    }

    #[doc(alias = "glClearDepthdNV")]
    pub fn clear_depth_unclamped(&mut self, depth: f64) {
        self.depth.clear = depth;
    }

    /// NV_depth_buffer_float has this command only together with EXT_depth_bounds_test.
    #[doc(alias = "glDepthBoundsdNV")]
    pub fn depth_bounds(&mut self, _min: f64, _max: f64) -> GlResult {
        Err(error!(GL_INVALID_OPERATION, "there is no depth bounds test"))
    }

    #[doc(alias = "glClearStencil")]
    pub fn clear_stencil(&mut self, value: i32) {
        self.stencil.clear = value;
    }

    #[doc(alias = "glStencilFunc")]
    pub fn stencil_func(&mut self, compare: u32, reference: i32, mask: u32) -> GlResult {
        self.stencil.set_func(self.stencil.implied(), compare, reference, mask)
    }

    #[doc(alias = "glStencilFuncSeparate")]
    pub fn stencil_func_separate(&mut self, face: u32, compare: u32, reference: i32, mask: u32) -> GlResult {
        self.stencil.set_func(sides(face)?, compare, reference, mask)
    }

    #[doc(alias = "glStencilOp")]
    pub fn stencil_op(&mut self, ops: &[u32]) -> GlResult {
        self.stencil.set_ops(self.stencil.implied(), ops)
    }

    #[doc(alias = "glStencilOpSeparate")]
    pub fn stencil_op_separate(&mut self, face: u32, ops: &[u32]) -> GlResult {
        self.stencil.set_ops(sides(face)?, ops)
    }

    #[doc(alias = "glStencilMask")]
    pub fn stencil_mask(&mut self, mask: u32) {
        self.stencil.set_mask(self.stencil.implied(), mask);
    }

    #[doc(alias = "glStencilMaskSeparate")]
    pub fn stencil_mask_separate(&mut self, face: u32, mask: u32) -> GlResult {
        sides(face).map(|faces| self.stencil.set_mask(faces, mask))
    }

    #[doc(alias = "glActiveStencilFaceEXT")]
    pub fn active_stencil_face(&mut self, face: u32) -> GlResult {
        from_gl(&[(GL_FRONT, 0), (GL_BACK, 2)], "face", face).map(|active| self.stencil.active = active)
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_DEPTH_FUNC, |c| to_gl(COMPARES, c.depth.compare)),
    Row::new(GL_DEPTH_WRITEMASK, |c| c.depth.write.into()),
    Row::new(GL_DEPTH_CLEAR_VALUE, |c| Values::normalized([c.depth.clear])),
    Row::new(GL_STENCIL_CLEAR_VALUE, |c| c.stencil.clear.into()),
    Row::new(GL_STENCIL_FUNC, |c| to_gl(COMPARES, c.stencil.queried().compare)),
    Row::new(GL_STENCIL_REF, |c| c.stencil.queried().reference().into()),
    Row::new(GL_STENCIL_VALUE_MASK, |c| Values::mask(c.stencil.queried().value_mask)),
    Row::new(GL_STENCIL_WRITEMASK, |c| Values::mask(c.stencil.queried().write_mask)),
    Row::new(GL_STENCIL_FAIL, |c| to_gl(OPS, c.stencil.queried().ops[0])),
    Row::new(GL_STENCIL_PASS_DEPTH_FAIL, |c| to_gl(OPS, c.stencil.queried().ops[1])),
    Row::new(GL_STENCIL_PASS_DEPTH_PASS, |c| to_gl(OPS, c.stencil.queried().ops[2])),
    Row::new(GL_STENCIL_BACK_FUNC, |c| to_gl(COMPARES, c.stencil.faces[1].compare)),
    Row::new(GL_STENCIL_BACK_REF, |c| c.stencil.faces[1].reference().into()),
    Row::new(GL_STENCIL_BACK_VALUE_MASK, |c| Values::mask(c.stencil.faces[1].value_mask)),
    Row::new(GL_STENCIL_BACK_WRITEMASK, |c| Values::mask(c.stencil.faces[1].write_mask)),
    Row::new(GL_STENCIL_BACK_FAIL, |c| to_gl(OPS, c.stencil.faces[1].ops[0])),
    Row::new(GL_STENCIL_BACK_PASS_DEPTH_FAIL, |c| to_gl(OPS, c.stencil.faces[1].ops[1])),
    Row::new(GL_STENCIL_BACK_PASS_DEPTH_PASS, |c| to_gl(OPS, c.stencil.faces[1].ops[2])),
    Row::new(GL_ACTIVE_STENCIL_FACE_EXT, |c| if c.stencil.active == 0 { GL_FRONT } else { GL_BACK }.into())
        .compatibility(),
];
