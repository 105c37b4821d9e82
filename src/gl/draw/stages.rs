//! The shaders of a draw: those of its programs, and what stands in for the ones that they lack.

use std::sync::Arc;

use once_cell::sync::Lazy;
use tilegl_interface::{FragmentLayout, Layout, Shader};
use tilegl_raster::state::{FRAGMENT, Topology, VERTEX};
use tilegl_shader::Builder;

use super::Draw;
use super::fixed_function::FixedPipeline;
use super::mode::check_stages;
use super::snapshot::Watches;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::Watch;
use crate::gl::objects::stage::{Stage, Stages};
use crate::gl::state::State;

/// A vertex and a fragment shader that do nothing, for a core context that has none.
pub static EMPTY_SHADERS: Lazy<[Arc<Shader>; 2]> = Lazy::new(|| {
    [Layout::Vertex, Layout::Fragment(FragmentLayout::default())]
        .map(|layout| Arc::new(Shader::new(Builder::new().finish(), layout)))
});

pub fn empty_stage(shader: &Arc<Shader>) -> Stage {
    Stage::new(shader.clone(), Arc::default())
}

pub fn supplied_stages(state: &State, legacy: &dyn FixedPipeline, watch: &mut Watch) -> GlResult<Stages> {
    watch.clear();
    let mut stages = state.programs.stages(watch)?;
    legacy.add_assembly_stages(state, &mut stages, watch).map(|()| stages)
}

impl Draw<'_> {
    /// The stages of the programs with those that they lack, whether the vertex stage is fixed function's, and whether any is.
    pub(super) fn complete_stages(&mut self, topology: Topology) -> GlResult<(Stages, [bool; 2])> {
        let Watches { stages: watch, fixed_textures, .. } = &mut self.drawing.watches;
        let mut stages = supplied_stages(self.state, self.legacy, watch)?;
        if self.legacy.is_placing() {
            // The raster position goes through the vertex stage alone.
            stages[VERTEX + 1..FRAGMENT].fill(None);
        }
        check_stages(self.state.api, topology, &stages)?;
        let is_fixed =
            [VERTEX, FRAGMENT].map(|index| stages[index].is_none() && self.state.api.has(Feature::FixedFunction));
        fixed_textures.clear();
        let [vertex, later @ ..] = &mut stages;
        later[FRAGMENT - 1].get_or_insert_with(|| {
            if is_fixed[1] {
                self.legacy.fragment_stage(self.state, fixed_textures)
            } else {
                empty_stage(&EMPTY_SHADERS[1])
            }
        });
        let next = &later.iter().flatten().next().expect("there is a fragment stage").shader;
        vertex.get_or_insert_with(|| {
            if is_fixed[0] { self.legacy.vertex_stage(self.state, next) } else { empty_stage(&EMPTY_SHADERS[0]) }
        });
        Ok((stages, [is_fixed[0], is_fixed.contains(&true)]))
    }
}
