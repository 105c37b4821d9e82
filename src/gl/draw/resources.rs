//! The textures and uniform blocks that shaders read.

use std::sync::Arc;

use once_cell::sync::Lazy;
use tilegl_interface::Sampler;
use tilegl_raster::state::{BoundShader, STAGES, is_small_block};
use tilegl_raster::{Memory, TextureView};

use super::Draw;
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::allocate;
use crate::gl::objects::cell::Watch;
use crate::gl::objects::stage::{Stage, Stages};
use crate::gl::objects::texture::target::Target;

static INCOMPLETE: Lazy<Arc<TextureView>> = Lazy::new(|| Arc::new(TextureView::incomplete()));

impl Draw<'_> {
    pub fn bind(&mut self, stage: &Stage, watch: &mut Watch) -> GlResult<BoundShader> {
        let textures = stage
            .units
            .iter()
            .zip(&stage.shader.samplers)
            .map(|(&unit, &sampler)| self.texture_view(unit, sampler, watch))
            .collect();
        let blocks = stage
            .blocks
            .iter()
            .zip(&stage.shader.block_sizes)
            .filter(|&(_, &size)| !is_small_block(size))
            .map(|(&binding, &size)| self.uniform_block(binding, size as usize, watch));
        Ok(BoundShader { shader: stage.shader.clone(), textures, blocks: blocks.collect::<GlResult<_>>()? })
    }

    /// What the bound range lacks of the block reads as zeros.
    fn uniform_block(&mut self, binding: u32, size: usize, watch: &mut Watch) -> GlResult<(Arc<Memory>, usize)> {
        let bound = self.state.buffers.uniform(binding as usize);
        let Some(buffer) = bound.buffer.as_ref().map(|buffer| watch.read(buffer)) else {
            return Ok((allocate(size)?, 0));
        };
        buffer.require_usable()?;
        let range = bound.within(&buffer);
        if range.len() >= size {
            return Ok((buffer.memory().clone(), range.start));
        }
        let mut padded = Memory::new(size).ok_or_else(GlError::out_of_memory)?;
        padded.bytes_mut()[..range.len()].copy_from_slice(&buffer.read(self.renderer)[range]);
        Ok((padded.freeze(), 0))
    }

    pub fn bind_stages(&mut self, stages: &Stages) -> GlResult<[Option<BoundShader>; STAGES]> {
        let (mut bound, mut watch) =
            (<[Option<BoundShader>; STAGES]>::default(), std::mem::take(&mut self.drawing.watches.resources));
        watch.clear();
        for (bound, stage) in bound.iter_mut().zip(stages) {
            *bound = stage.as_ref().map(|stage| self.bind(stage, &mut watch)).transpose()?;
        }
        self.drawing.watches.resources = watch;
        Ok(bound)
    }

    fn texture_view(&self, unit: u32, sampler: Sampler, watch: &mut Watch) -> Arc<TextureView> {
        let texture = watch.read(self.state.textures.texture(unit as usize, Target::of_sampler(sampler)));
        let sampling = self.state.unit_sampling(unit as usize, self.legacy.lod_bias(unit as usize), watch);
        let ignores_depth_mode = || sampler.shadow && self.state.programs.reads_scalar_shadow(unit);
        texture.sampled_view(sampling, ignores_depth_mode, watch).unwrap_or_else(|| INCOMPLETE.clone())
    }
}
