//! Draws whose vertices go back to the caller in place of being rasterized.

use std::sync::Arc;

use tilegl_device::{Mode, Uses};

use super::Renderer;
use super::cut::Cuts;
use crate::chunk::{Chunk, Draws};
use crate::pass::Pass;
use crate::pipeline::{DrawState, Inputs};
use crate::state::{Constants, DrawCall, FRAGMENT};

/// One such draw, which is carried out a piece at a time as its vertices are taken.
pub struct Report {
    state: Arc<DrawState>,
    inputs: Arc<Inputs>,
    constants: Constants,
    cuts: Cuts,
    pass: Arc<Pass>,
    uses: Uses,
}

impl Renderer {
    /// The state must capture, and have no feedback. The open pass goes on, unless it makes what this draw reads.
    pub fn report(
        &mut self,
        state: &Arc<DrawState>,
        inputs: &Arc<Inputs>,
        constants: &Constants,
        call: DrawCall,
    ) -> Report {
        state.check(inputs, constants, &call);
        state.images(..).filter(|image| image.can_be_compact()).for_each(|image| self.spread(image));
        let (pass, mut uses) = (Pass::new(state.description.framebuffer.clone(), self.stock.clone()), Uses::default());
        for storage in state.storage(..FRAGMENT).filter(|storage| storage.is_written()) {
            storage.list(&mut uses, Mode::Write);
            pass.hold_geometry();
        }
        Report {
            cuts: Cuts::new(self, state, call),
            pass: Arc::new(pass),
            state: state.clone(),
            inputs: inputs.clone(),
            constants: constants.clone(),
            uses,
        }
    }
}

impl Report {
    /// The captured words of the next whole primitives, for stream 0. `None` after the last.
    pub fn next_words(&mut self, renderer: &mut Renderer) -> Option<Vec<u32>> {
        if self.pass.is_empty() {
            let mut draws = Draws::default();
            for part in self.cuts.by_ref().take(2 * renderer.options.threads) {
                draws.push(&self.state, &self.inputs, &self.constants, part);
                self.uses.add_all(&draws.uses);
                self.pass.push_chunk(Chunk::new(&mut draws));
            }
        }
        let mut uses = Uses::default();
        uses.add_all(&self.uses);
        (!self.pass.is_empty()).then(|| {
            renderer.run(uses, |access| {
                self.state.storage(..FRAGMENT).for_each(|storage| storage.open(access));
                self.pass.take_captured(access)
            })
        })
    }
}
