//! The states that a pass has drawn with. Programs switch among a few, and finding one costs less than making it again.

use std::hash::{BuildHasher, Hasher};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use crate::pipeline::DrawState;
use crate::state::Description;

const PLACES: usize = 128;

/// Each state has two places that it may be in.
#[derive(Default)]
pub struct RecentStates(Vec<[Option<Arc<DrawState>>; 2]>);

/// It goes by what changes most often.
fn place(description: &Description) -> usize {
    let mut hasher = FxBuildHasher.build_hasher();
    for stage in description.stages.iter().flatten() {
        hasher.write_usize(Arc::as_ptr(&stage.shader).addr());
        stage.textures.iter().for_each(|view| hasher.write_usize(Arc::as_ptr(view.plain()).addr()));
        stage.blocks.iter().for_each(|(memory, offset)| hasher.write_usize(memory.address() + offset));
    }
    hasher.write_u8(u8::from(description.output.blends[0].is_some()));
    hasher.finish() as usize % PLACES
}

impl RecentStates {
    pub fn keep(&mut self, state: Arc<DrawState>) {
        self.0.resize(PLACES, [None, None]);
        let known = &mut self.0[place(&state.description)];
        if !known.iter().flatten().any(|known| Arc::ptr_eq(known, &state)) {
            known[1] = known[0].replace(state);
        }
    }

    pub fn find(&self, description: &Description) -> Option<&Arc<DrawState>> {
        self.0.get(place(description))?.iter().flatten().find(|known| known.description.is_like(description))
    }
}
