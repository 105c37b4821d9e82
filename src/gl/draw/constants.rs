//! The words that change most between draws: uniforms, tracked state, small blocks, and attributes that have no array.

use std::rc::Rc;

use tilegl_raster::state::{Constants, is_small_block, small_block_bytes};
use tilegl_raster::{Inputs, Renderer};

use super::snapshot::Snapshot;
use super::{Draw, Drawing};
use crate::gl::base::prelude::*;
use crate::gl::objects::stage::{Stage, Stages};
use crate::gl::state::State;
use crate::gl::state::buffers::ShaderTarget;
use crate::gl::state::group::Changes;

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

/// Brings a stage's small blocks up to date in `words`, and returns whether any has changed. What a bound range lacks of its
/// block reads as zeros.
pub fn copy_blocks_of(stage: &Stage, state: &State, renderer: &mut Renderer, words: &mut [u32]) -> GlResult<bool> {
    let mut changed = false;
    let mut rest: &mut [u8] = bytemuck::cast_slice_mut(words);
    for (&binding, &size) in
        stage.blocks.iter().zip(&stage.shader.block_sizes).filter(|&(_, &size)| is_small_block(size))
    {
        let (bound, copy) =
            (state.buffers.range(ShaderTarget::Uniform, binding as usize), rest.split_off_mut(..size as usize));
        let (buffer, copy) = (bound.buffer.as_ref().map(|buffer| buffer.borrow()), copy.expect("it was laid out"));
        buffer.iter().try_for_each(|buffer| buffer.require_usable())?;
        let stored = buffer.as_ref().map(|buffer| (buffer.read(renderer), bound.within(buffer)));
        let bytes = stored.as_ref().map_or(&[][..], |(stored, range)| &stored[range.clone()]);
        let (present, missing) = copy.split_at_mut(bytes.len().min(size as usize));
        if *present != bytes[..present.len()] || missing.iter().any(|&byte| byte != 0) {
            present.copy_from_slice(&bytes[..present.len()]);
            missing.fill(0);
            changed = true;
        }
    }
    Ok(changed)
}

impl Draw<'_> {
    /// A mapping or another context can write a buffer at any time, so they are compared for every draw. Returns whether
    /// any has changed.
    fn copy_small_blocks(&mut self) -> GlResult<bool> {
        let Drawing { snapshot: Some(Snapshot { stages, .. }), constants, .. } = &mut self.drawing else {
            return Ok(false);
        };
        let mut changed = false;
        for (stage, [.., start]) in stages.iter().zip(constants.spaces) {
            let Some(stage) = stage.as_ref().filter(|stage| !stage.blocks.is_empty()) else { continue };
            changed |= copy_blocks_of(stage, self.state, self.renderer, &mut constants.words[start as usize..])?;
        }
        Ok(changed)
    }

    pub fn update_constants(&mut self, inputs: &Inputs) -> GlResult {
        let Drawing { changes, watches, .. } = &self.drawing;
        let has_uniforms = changes.contains(Changes::UNIFORMS) || watches.uniforms.is_stale();
        let has_state = changes.contains(Changes::FIXED_VALUES) || watches.state_vars.is_stale();
        let mut changed = (has_uniforms || has_state) && self.fill_constants(has_uniforms, has_state);
        let constants = &mut self.drawing.constants;
        let (start, locations) = (constants.current as usize, inputs.current_locations());
        changed |= constants.words.len() != start + 8 * locations.len();
        constants.words.resize(start + 8 * locations.len(), 0);
        for (words, &location) in constants.words[start..].as_chunks_mut().0.iter_mut().zip(locations) {
            changed |= std::mem::replace(words, self.state.current[usize::from(location)].words) != *words;
        }
        let copied = if self.snapshot().has_blocks { self.copy_small_blocks() } else { Ok(false) };
        self.drawing.constants.version += u64::from(changed || !matches!(copied, Ok(false)));
        copied.map(drop)
    }

    /// Fills in the uniforms, the state or both, and says whether there was any.
    fn fill_constants(&mut self, has_uniforms: bool, has_state: bool) -> bool {
        let Drawing { snapshot: Some(Snapshot { stages, .. }), changes, watches, constants, .. } = &mut self.drawing
        else {
            return false;
        };
        *changes -= Changes::UNIFORMS | Changes::FIXED_VALUES;
        if has_uniforms {
            self.state.programs.apply_subroutines();
            watches.uniforms.clear();
        }
        if has_state {
            watches.state_vars.clear();
        }
        let mut changed = has_uniforms;
        for (index, stage) in stages.iter().enumerate() {
            let (Some(stage), [default, state, _]) = (stage, constants.spaces[index].map(|start| start as usize))
            else {
                continue;
            };
            if let Some(uniforms) = stage.uniforms.as_ref().filter(|_| has_uniforms && owner(stages, index) == index) {
                let uniforms = watches.uniforms.read(uniforms);
                constants.words[default..default + uniforms.len()].copy_from_slice(&uniforms);
            }
            if has_state && !stage.state.is_empty() {
                let words = constants.words[state..].as_chunks_mut().0;
                self.legacy.load_state(self.state, index, &stage.state, words, &mut watches.state_vars);
                changed = true;
            }
        }
        self.state.programs.advance_clock();
        changed
    }
}
