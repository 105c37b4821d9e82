//! One context's renderer: it records draws and clears into a pass, and decides when that becomes a job.

mod cut;
mod order;
mod recent;
mod recording;
mod report;
mod statistics;

use std::sync::Arc;

use cut::Cuts;
use recording::Recording;
pub use report::Report;
use tilegl_device::Queue;
use tilegl_shader::Backend;

use crate::pass::Stock;
use crate::pipeline::link::Linker;
use crate::pipeline::{DrawState, Inputs};
use crate::state::*;
use crate::{Fill, Framebuffer};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub backend: Backend,
    /// With the calling thread.
    pub threads: usize,
    /// The loop iterations that one invocation of a shader may take before its draw's loops are cut short.
    pub loop_budget: i32,
}

impl Options {
    pub const DEFAULT_LOOP_BUDGET: i32 = 1 << 24;
}

/// What a shader did that GL leaves undefined, and that its program should hear of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mishap {
    /// It used up its loop budget.
    Runaway = 1,
    /// Only some of a work group reached a barrier.
    DivergentBarrier = 2,
}

pub struct Renderer {
    pub(crate) options: Options,
    pub(crate) queue: Queue,
    pub(crate) stock: Arc<Stock>,
    pub(crate) linker: Linker,
    /// The pass that has not been submitted yet.
    open: Option<Recording>,
    /// How many have been.
    pub(crate) passes: u64,
    last_inputs: Option<Arc<Inputs>>,
}

impl Renderer {
    pub fn new(options: Options) -> Renderer {
        Renderer {
            options,
            queue: Queue::new(options.threads),
            stock: Arc::new(Stock::new(options)),
            linker: Linker::new(options.backend),
            open: None,
            passes: 0,
            last_inputs: None,
        }
    }

    /// Finds or generates the code for a description.
    pub fn prepare(&mut self, mut description: Description) -> Arc<DrawState> {
        let extent = description.framebuffer.extent;
        description.parameters.layers = extent.layers;
        let known = self.open.as_ref().and_then(|open| open.state_like(&description));
        if let Some(known) = known.filter(|known| self.is_current(known)) {
            return known.clone();
        }
        for target in description.framebuffer.targets() {
            let own = target.image.extent();
            assert!(own.width >= extent.width && own.height >= extent.height && own.samples == extent.samples);
            assert!(
                own.layers >= target.first_layer + extent.layers && target.format.bytes == target.image.format().bytes
            );
        }
        let mut lacks_copy = false;
        description.stages.iter_mut().flatten().for_each(|stage| lacks_copy |= !self.speed_up_all(stage));
        Arc::new(DrawState::new(description, &mut self.linker, lacks_copy.then_some(self.passes)))
    }

    /// Returns false if one of its textures may get a fast copy later.
    pub(crate) fn speed_up_all(&mut self, BoundShader { shader, textures, .. }: &mut BoundShader) -> bool {
        let mut has_all = true;
        textures.iter_mut().zip(&shader.samplers).for_each(|(view, sampler)| has_all &= self.speed_up(view, sampler));
        has_all
    }

    /// Whether a state may be drawn with again. If not, prepare its description anew.
    ///
    /// It may not once a texture has changed under the fast copy that it reads, or once such a copy may be due.
    #[inline]
    pub fn is_current(&self, state: &DrawState) -> bool {
        state.lacks_copy_in.is_none_or(|pass| pass == self.passes) && !state.copies.iter().any(|copy| copy.is_stale())
    }

    /// `arrays` has an entry for each attribute that the state reads, in order. `None` takes the current value.
    pub fn prepare_inputs(&mut self, state: &DrawState, arrays: &[Option<(VertexFormat, VertexArray)>]) -> Arc<Inputs> {
        let inputs = Arc::new(Inputs::new(state, arrays, self.last_inputs.as_deref(), &mut self.linker));
        self.last_inputs.insert(inputs).clone()
    }

    pub fn fill(&mut self, framebuffer: &Arc<Framebuffer>, fill: Fill) {
        let rect = fill.rect.intersect(framebuffer.rect());
        if framebuffer.target(fill.attachment).is_some() && !rect.is_empty() {
            // A clear is remembered, which would hide the stores of the draws around it.
            self.order_stores();
            self.recording(framebuffer).fill(Fill { rect, ..fill });
            self.keep_within_budget();
        }
    }

    pub fn draw(&mut self, state: &Arc<DrawState>, inputs: &Arc<Inputs>, constants: &Constants, call: DrawCall) {
        state.check(inputs, constants, &call);
        if self.open.as_ref().is_some_and(|open| open.must_end_before(state, inputs, &call)) {
            self.flush();
        }
        if state.description.statistics.is_some() {
            self.count_submitted(&state.description, &call);
        }
        for part in Cuts::new(self, state, call) {
            let open = self.recording(&state.description.framebuffer);
            let compact = open.draw(state, inputs, constants, part);
            compact.into_iter().for_each(|image| self.spread_before_pass(image));
            self.keep_within_budget();
        }
        if self.open.as_mut().is_some_and(Recording::could_start_early) {
            self.start_early();
        }
    }

    #[inline]
    fn recording(&mut self, framebuffer: &Arc<Framebuffer>) -> &mut Recording {
        if self.open.as_ref().is_some_and(|open| !open.draws_to(framebuffer)) {
            self.flush();
        }
        self.open.get_or_insert_with(|| Recording::new(framebuffer, &self.stock))
    }

    /// Helps with earlier jobs while the budget is spent, and submits the open pass if that is what spends it.
    #[inline]
    fn keep_within_budget(&mut self) {
        let Some(recorded) = self.open.as_mut().and_then(Recording::update_charge) else { return };
        if !self.wait_for_room() || recorded > self.stock.limit / 2 {
            self.flush();
        }
    }

    /// Returns whether ending the submitted jobs was enough.
    pub(crate) fn wait_for_room(&self) -> bool {
        while self.stock.is_spent() {
            if !self.queue.wait_for_oldest() {
                return false;
            }
        }
        true
    }

    /// One that has happened since it was last taken.
    #[inline]
    pub fn take_mishap(&self) -> Option<Mishap> {
        self.stock.take_mishap()
    }

    /// Whether a job has ended early since the last call, for lack of memory or by a fault of ours.
    #[inline]
    pub fn take_failure(&self) -> bool {
        self.queue.take_failure()
    }

    /// Finishes everything, and gives up all that is kept only for speed.
    pub fn free_spare_memory(&mut self) {
        self.finish();
        self.stock.free_spares();
        self.linker.forget();
        self.last_inputs = None;
    }
}

impl Drop for Renderer {
    /// Its jobs would go on without it, but then nothing would bound their number.
    fn drop(&mut self) {
        self.queue.finish();
    }
}
