//! The textures, buffers and images that shaders use.

use std::sync::Arc;

use once_cell::sync::Lazy;
use tilegl_interface::{BufferKind, Shader};
use tilegl_raster::state::{BoundBuffer, BoundShader, STAGES, Storage, is_small_block};
use tilegl_raster::{Memory, TextureView};

use super::Draw;
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::allocate;
use crate::gl::objects::cell::Watch;
use crate::gl::objects::stage::{Stage, Stages};
use crate::gl::objects::texture::target::Target;
use crate::gl::state::buffers::ShaderTarget;
use crate::gl::state::images::ImageUnit;

static INCOMPLETE: Lazy<Arc<TextureView>> = Lazy::new(|| Arc::new(TextureView::incomplete()));

impl Draw<'_> {
    pub fn bind(&mut self, stage: &Stage, watch: &mut Watch) -> GlResult<BoundShader> {
        let units = stage.units.iter().take(stage.shader.samplers.len()).enumerate();
        let textures = units.map(|(index, &unit)| self.texture_view(unit, &stage.shader, index, watch)).collect();
        let blocks = stage
            .blocks
            .iter()
            .zip(&stage.shader.block_sizes)
            .filter(|&(_, &size)| !is_small_block(size))
            .map(|(&binding, &size)| self.uniform_block(binding, size as usize, watch));
        let blocks = blocks.collect::<GlResult<_>>()?;
        Ok(BoundShader { shader: stage.shader.clone(), textures, blocks, storage: self.storage(stage, watch)? })
    }

    fn storage(&self, stage: &Stage, watch: &mut Watch) -> GlResult<Option<Arc<Storage>>> {
        if stage.buffers.is_empty() && stage.image_units.is_empty() {
            return Ok(None);
        }
        let buffers = stage.buffers.iter().zip(&stage.shader.buffers);
        let buffers =
            buffers.map(|(&binding, it)| self.shader_buffer(it.kind, binding, watch)).collect::<GlResult<_>>()?;
        let images = stage.image_units.iter().map(|&unit| {
            let ImageUnit { texture, choice, .. } = self.state.images.unit(unit as usize);
            watch.read(texture.as_ref()?).bound_image(*choice, watch)
        });
        Ok(Some(Arc::new(Storage::new(&stage.shader, buffers, images.collect()))))
    }

    fn shader_buffer(&self, kind: BufferKind, binding: u32, watch: &mut Watch) -> GlResult<Option<BoundBuffer>> {
        let target = if kind == BufferKind::Storage { ShaderTarget::Storage } else { ShaderTarget::Counters };
        let bound = self.state.buffers.range(target, binding as usize);
        let Some(buffer) = bound.buffer.as_ref().map(|buffer| watch.read(buffer)) else { return Ok(None) };
        buffer.require_usable().map(|()| Some((buffer.memory().clone(), bound.within(&buffer))))
    }

    /// What the bound range lacks of the block reads as zeros.
    fn uniform_block(&mut self, binding: u32, size: usize, watch: &mut Watch) -> GlResult<(Arc<Memory>, usize)> {
        let bound = self.state.buffers.range(ShaderTarget::Uniform, binding as usize);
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

    fn texture_view(&self, unit: u32, shader: &Shader, index: usize, watch: &mut Watch) -> Arc<TextureView> {
        let sampler = shader.samplers[index];
        let texture = watch.read(self.state.textures.texture(unit as usize, Target::of_sampler(sampler)));
        let sampling = self.state.unit_sampling(unit as usize, self.legacy.lod_bias(unit as usize), watch);
        let ignores_depth_mode = || sampler.shadow && self.state.programs.reads_scalar_shadow(unit);
        texture
            .sampled_view(sampling, ignores_depth_mode, || shader.fetches_from(index), watch)
            .unwrap_or_else(|| INCOMPLETE.clone())
    }
}
