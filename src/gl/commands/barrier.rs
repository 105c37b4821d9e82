//! Ordering what shaders store and draws write (GL 4.6 §7.13.2 and §9.3.1).
//!
//! Jobs whose resources conflict keep their order anyway, so a barrier has only to end the open pass.

use crate::gl::base::prelude::*;
use crate::gl::context::Context;

const BY_REGION: u32 = GL_ATOMIC_COUNTER_BARRIER_BIT
    | GL_FRAMEBUFFER_BARRIER_BIT
    | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT
    | GL_SHADER_STORAGE_BARRIER_BIT
    | GL_TEXTURE_FETCH_BARRIER_BIT
    | GL_UNIFORM_BARRIER_BIT;
const EVERY_KIND: u32 = BY_REGION
    | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT
    | GL_ELEMENT_ARRAY_BARRIER_BIT
    | GL_COMMAND_BARRIER_BIT
    | GL_PIXEL_BUFFER_BARRIER_BIT
    | GL_TEXTURE_UPDATE_BARRIER_BIT
    | GL_BUFFER_UPDATE_BARRIER_BIT
    | GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT
    | GL_QUERY_BUFFER_BARRIER_BIT
    | GL_TRANSFORM_FEEDBACK_BARRIER_BIT;

impl Context {
    #[doc(alias = "glMemoryBarrier")]
    pub fn memory_barrier(&mut self, barriers: u32) -> GlResult {
        self.order_stores(barriers, EVERY_KIND)
    }

    #[doc(alias = "glMemoryBarrierByRegion")]
    pub fn memory_barrier_by_region(&mut self, barriers: u32) -> GlResult {
        self.order_stores(barriers, BY_REGION)
    }

    fn order_stores(&mut self, barriers: u32, known: u32) -> GlResult {
        let is_known = barriers == GL_ALL_BARRIER_BITS || barriers & !known == 0;
        require!(is_known, GL_INVALID_VALUE, "barriers has unknown bits: {barriers:#x}");
        self.renderer.order_stores();
        Ok(())
    }

    #[doc(alias = "glTextureBarrier{,NV}")]
    pub fn texture_barrier(&mut self) {
        self.renderer.flush();
    }
}
