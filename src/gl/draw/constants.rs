//! The words that change most between draws: uniforms, tracked state, small blocks, and attributes that have no array.

use std::rc::Rc;

use tilegl_raster::Inputs;
use tilegl_raster::state::{Constants, is_small_block, small_block_bytes};

use super::Drawing;
use crate::gl::prelude::*;
use crate::gl::stage::Stages;

/// The first stage that has the same uniforms as stage `index`, as those of one program do.
fn owner(stages: &Stages, index: usize) -> usize {
    let uniforms = |stage: usize| stages[stage].as_ref().and_then(|stage| stage.uniforms.as_ref());
    (0..index)
        .find(|&earlier| uniforms(earlier).zip(uniforms(index)).is_some_and(|(a, b)| Rc::ptr_eq(a, b)))
        .unwrap_or(index)
}

/// Gives each space its place, and empties the words.
pub fn lay_out(stages: &Stages, constants: &mut Constants) {
    let mut end = 0;
    let mut reserve = |words: usize| {
        end += words;
        (end - words) as u32
    };
    constants.spaces = Default::default();
    for (index, stage) in stages.iter().enumerate().filter_map(|(index, stage)| Some((index, stage.as_ref()?))) {
        let (owner, uniforms) = (owner(stages, index), stage.uniforms.as_ref().map_or(0, |words| words.borrow().len()));
        let default = if owner == index { reserve(uniforms) } else { constants.spaces[owner][0] };
        constants.spaces[index] = [
            default,
            reserve(4 * stage.state.len()),
            reserve(small_block_bytes(&stage.shader.block_sizes) as usize / 4),
        ];
    }
    constants.current = reserve(0);
    constants.words.resize(constants.current as usize, 0);
}

impl Context {
    /// Fills in the spaces that `changes` names.
    pub fn fill_constants(&self, stages: &Stages, changes: Changes, constants: &mut Constants) {
        self.apply_subroutines();
        for (index, stage) in stages.iter().enumerate() {
            let (Some(stage), [default, state, _]) = (stage, constants.spaces[index].map(|start| start as usize))
            else {
                continue;
            };
            if let Some(uniforms) =
                stage.uniforms.as_ref().filter(|_| changes.contains(Changes::UNIFORMS) && owner(stages, index) == index)
            {
                let uniforms = uniforms.borrow();
                constants.words[default..default + uniforms.len()].copy_from_slice(&uniforms);
            }
            if changes.contains(Changes::STATE_VARS) {
                for (words, &var) in constants.words[state..].as_chunks_mut().0.iter_mut().zip(&*stage.state) {
                    *words = self.program_parameter(index, var).map(f32::to_bits);
                }
            }
        }
    }

    /// A mapping or another context can write a buffer at any time, so they are compared for every draw. Returns whether
    /// any has changed. What a bound range lacks of its block reads as zeros.
    fn copy_small_blocks(&self, constants: &mut Constants) -> GlResult<bool> {
        let mut changed = false;
        for (stage, [.., start]) in self.snapshot().stages.iter().zip(constants.spaces) {
            let Some(stage) = stage.as_ref().filter(|stage| !stage.blocks.is_empty()) else { continue };
            let mut rest: &mut [u8] = bytemuck::cast_slice_mut(&mut constants.words[start as usize..]);
            for (&binding, &size) in
                stage.blocks.iter().zip(&stage.shader.block_sizes).filter(|&(_, &size)| is_small_block(size))
            {
                let (bound, copy) = (&self.buffers.uniform[binding as usize], rest.split_off_mut(..size as usize));
                let (buffer, copy) =
                    (bound.buffer.as_ref().map(|buffer| buffer.borrow()), copy.expect("it was laid out"));
                buffer.iter().try_for_each(|buffer| buffer.require_usable())?;
                let bytes = buffer.as_ref().map_or(&[][..], |buffer| &buffer.memory.bytes()[bound.within(buffer)]);
                let (present, missing) = copy.split_at_mut(bytes.len().min(size as usize));
                if *present != bytes[..present.len()] || missing.iter().any(|&byte| byte != 0) {
                    present.copy_from_slice(&bytes[..present.len()]);
                    missing.fill(0);
                    changed = true;
                }
            }
        }
        Ok(changed)
    }

    pub(super) fn lay_out_constants(&mut self) {
        if let Drawing { snapshot: Some(snapshot), constants, .. } = &mut self.drawing {
            lay_out(&snapshot.stages, constants);
        }
    }

    pub(super) fn update_constants(&mut self, inputs: &Inputs) -> GlResult {
        let mut constants = std::mem::take(&mut self.drawing.constants);
        let mut changed = self.changes.intersects(Changes::UNIFORMS | Changes::STATE_VARS);
        if changed {
            self.fill_constants(&self.snapshot().stages, self.changes, &mut constants);
            self.changes -= Changes::UNIFORMS | Changes::STATE_VARS;
        }
        let (start, locations) = (constants.current as usize, inputs.current_locations());
        changed |= constants.words.len() != start + 8 * locations.len();
        constants.words.resize(start + 8 * locations.len(), 0);
        for (words, &location) in constants.words[start..].as_chunks_mut().0.iter_mut().zip(locations) {
            changed |= std::mem::replace(words, self.current[usize::from(location)].words) != *words;
        }
        let copied = self.copy_small_blocks(&mut constants);
        constants.version += u64::from(changed || !matches!(copied, Ok(false)));
        self.drawing.constants = constants;
        copied.map(drop)
    }
}
