//! Dispatching compute shaders (GL 4.6 chapter 19).

use tilegl_raster::{Groups, MAX_WORK_GROUPS};

use crate::gl::base::prelude::*;
use crate::gl::context::Context;

const _: () = assert!(MAX_WORK_GROUPS == tilegl_glsl::limits::WORK_GROUP_COUNT[0]);

impl Context {
    #[doc(alias = "glDispatchCompute")]
    pub fn dispatch_compute(&mut self, x: u32, y: u32, z: u32) -> GlResult {
        let most = x.max(y).max(z);
        require!(most <= MAX_WORK_GROUPS, GL_INVALID_VALUE, "{most} work groups are more than {MAX_WORK_GROUPS}");
        self.draw().dispatch(Groups::Given([x, y, z]))
    }

    #[doc(alias = "glDispatchComputeIndirect")]
    pub fn dispatch_compute_indirect(&mut self, offset: isize) -> GlResult {
        let offset = non_negative("indirect", offset)?;
        require!(offset.is_multiple_of(4), GL_INVALID_VALUE, "indirect is {offset}, and must be a multiple of 4");
        let buffer = self.bound_buffer(GL_DISPATCH_INDIRECT_BUFFER)?;
        buffer.borrow().require_usable()?;
        let memory = buffer.borrow().memory().clone();
        let fits = offset + size_of::<[u32; 3]>() <= memory.len();
        require!(fits, GL_INVALID_OPERATION, "the command runs past the end of the buffer");
        self.draw().dispatch(Groups::Stored(memory, offset))
    }
}
