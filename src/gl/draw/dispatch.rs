//! From state and objects to a job for a compute shader. It has one stage, so nothing is kept for the next.

use tilegl_raster::Groups;
use tilegl_raster::state::{VERTEX, small_block_bytes};

use super::Draw;
use super::constants::copy_blocks_of;
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::Watch;

impl Draw<'_> {
    pub fn dispatch(&mut self, groups: Groups) -> GlResult {
        let watch = &mut Watch::default();
        let stage = self.state.programs.compute_stage(watch)?;
        let bound = self.bind(&stage, watch)?;
        if self.state.queries.condition_fails() {
            return Ok(());
        }
        self.state.programs.apply_subroutines();
        let mut words = stage.uniforms.as_ref().map_or_else(Vec::new, |uniforms| uniforms.borrow().clone());
        let (state, blocks) = (words.len(), words.len() + 4 * stage.state.len());
        words.resize(blocks + small_block_bytes(&stage.shader.block_sizes) as usize / 4, 0);
        if !stage.state.is_empty() {
            self.legacy.load_state(self.state, VERTEX, &stage.state, words[state..blocks].as_chunks_mut().0, watch);
        }
        copy_blocks_of(&stage, self.state, self.renderer, &mut words[blocks..])?;
        self.renderer.dispatch(bound, words, [0, state as u32, blocks as u32], groups);
        Ok(())
    }
}
