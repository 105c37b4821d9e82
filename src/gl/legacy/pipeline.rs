//! Fixed function's part in a draw.

use std::sync::Arc;

use tilegl_glsl::state_var::StateVar;
use tilegl_interface::{CaptureLayout, Shader};

use super::interface::Legacy;
use super::{Reading, Reporting};
use crate::gl::base::prelude::*;
use crate::gl::draw::fixed_function::FixedPipeline;
use crate::gl::objects::cell::Watch;
use crate::gl::objects::stage::{Stage, Stages};
use crate::gl::state::State;

impl FixedPipeline for Legacy {
    fn add_assembly_stages(&self, state: &State, stages: &mut Stages, watch: &mut Watch) -> GlResult {
        self.assembly.add_stages(&state.enabled, stages, watch)
    }

    fn fragment_stage(&mut self, state: &State, watch: &mut Watch) -> Stage {
        let key = Reading { state, legacy: self }.fragment_key(watch);
        self.stages.fragment(key)
    }

    fn vertex_stage(&mut self, state: &State, next: &Shader) -> Stage {
        let reading = Reading { state, legacy: self };
        let key = match self.reported_layout() {
            Some(layout) => reading.vertex_key(layout.words.iter().map(|word| word.slot), false),
            None => reading.vertex_key(next.slots_read(), self.stages.made(next)),
        };
        self.stages.vertex(key)
    }

    fn load_state(&self, state: &State, index: usize, vars: &[StateVar], words: &mut [[u32; 4]], watch: &mut Watch) {
        let reading = Reading { state, legacy: self };
        for (words, &var) in words.iter_mut().zip(vars) {
            *words = self
                .assembly
                .parameter(index, var, watch)
                .unwrap_or_else(|| reading.state_value(var))
                .map(f32::to_bits);
        }
    }

    fn two_sided_lighting(&self, state: &State) -> bool {
        Reading { state, legacy: self }.two_sided_lighting()
    }

    fn clip_planes(&self, state: &State, eye_space: bool) -> [[f32; 4]; limits::CLIP_PLANES] {
        Reading { state, legacy: self }.clip_planes(eye_space)
    }

    fn lod_bias(&self, unit: usize) -> f32 {
        self.fixed.units.lod_bias(unit)
    }

    fn coord_replace(&self) -> u8 {
        self.fixed.units.coord_replace.iter().rev().fold(0, |bits, &on| bits << 1 | u8::from(on))
    }

    fn reported_layout(&self) -> Option<&'static Arc<CaptureLayout>> {
        self.render_mode.layout()
    }

    fn is_placing(&self) -> bool {
        self.render_mode.placing
    }

    fn report(&mut self, state: &State, words: &[f32], corners: usize, two_sided: bool) {
        Reporting { state, legacy: self }.report_captured(words, corners, two_sided);
    }
}
