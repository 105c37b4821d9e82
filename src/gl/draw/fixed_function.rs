//! All that a draw asks of `legacy`.

use std::sync::Arc;

use tilegl_glsl::state_var::StateVar;
use tilegl_interface::{CaptureLayout, Shader};

use crate::gl::base::prelude::*;
use crate::gl::objects::cell::Watch;
use crate::gl::objects::stage::{Stage, Stages};
use crate::gl::state::State;

pub trait FixedPipeline {
    /// Fills the first and last stage from the enabled assembly programs, where no shader has.
    fn add_assembly_stages(&self, state: &State, stages: &mut Stages, watch: &mut Watch) -> GlResult;

    fn fragment_stage(&mut self, state: &State, watch: &mut Watch) -> Stage;

    /// It writes just what is reported, or else what `next`, the stage after it, reads.
    fn vertex_stage(&mut self, state: &State, next: &Shader) -> Stage;

    /// Writes the values of the state that stage `index` reads.
    fn load_state(&self, state: &State, index: usize, vars: &[StateVar], words: &mut [[u32; 4]], watch: &mut Watch);

    fn two_sided_lighting(&self, state: &State) -> bool;

    /// In eye space, or else in clip space.
    fn clip_planes(&self, state: &State, eye_space: bool) -> [[f32; 4]; limits::CLIP_PLANES];

    /// It is added to that of the texture or sampler, also for shaders.
    fn lod_bias(&self, unit: usize) -> f32;

    /// A bit for each unit whose coordinates a point sprite replaces.
    fn coord_replace(&self) -> u8;

    /// What a draw must capture in place of being rasterized, if anything.
    fn reported_layout(&self) -> Option<&'static Arc<CaptureLayout>>;

    /// The draw in hand is the point of `glRasterPos`.
    fn is_placing(&self) -> bool;

    /// Takes what such a draw captured, in primitives of `corners` vertices.
    fn report(&mut self, state: &State, words: &[f32], corners: usize, two_sided: bool);
}
