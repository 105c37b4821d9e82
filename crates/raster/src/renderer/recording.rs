//! The open pass, as its renderer sees it: the chunk that is being filled, and what the pass uses and holds.

use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_device::{Access, Charge, Held, Image, Mode, Resource, Usage, Uses};

use super::recent::RecentStates;
use crate::chunk::{CHUNK_WEIGHT, Chunk, Draws, Part};
use crate::pass::{Pass, Stock};
use crate::pipeline::{DrawState, Inputs};
use crate::state::{Constants, Description, DrawCall, Elements, FRAGMENT, Feedback, Storage};
use crate::{Fill, Framebuffer};

/// The budget hears of recorded bytes in steps of this many, or with each chunk.
const CHARGE_STEP: usize = 64 << 10;
/// With less than this, tiles would have too little to do on each visit.
const EARLY_WEIGHT: usize = 4 * CHUNK_WEIGHT;

pub struct Recording {
    pass: Arc<Pass>,
    draws: Draws,
    /// What its fragments and its feedback use, and the storage of all its shaders.
    uses: Uses,
    /// What the geometry stage of its closed chunks may still read.
    geometry: Uses,
    /// The last state that `uses` has heard of.
    state: Option<Arc<DrawState>>,
    has_feedback: bool,
    /// The storage of its shaders that write any, and the resources in that.
    stores: Vec<Arc<Storage>>,
    stored: Uses,
    /// A shader before the rasterizer writes, which only the job may do.
    holds_geometry: bool,
    /// Of its closed chunks.
    weight: usize,
    bytes: usize,
    charge: Charge,
    is_charge_due: bool,
    has_new_chunk: bool,
    recent: RecentStates,
}

impl Recording {
    pub fn new(framebuffer: &Arc<Framebuffer>, stock: &Arc<Stock>) -> Recording {
        let mut uses = Uses::default();
        for target in framebuffer.targets() {
            target.image.will_be_drawn();
            uses.add(&target.image, Mode::Write);
        }
        Recording {
            pass: Arc::new(Pass::new(framebuffer.clone(), stock.clone())),
            draws: Draws::default(),
            bytes: uses.take_new_bytes().min(stock.limit / 4),
            uses,
            geometry: Uses::default(),
            state: None,
            has_feedback: false,
            stores: Vec::new(),
            stored: Uses::default(),
            holds_geometry: false,
            weight: 0,
            charge: stock.recorded.charge(0),
            is_charge_due: true,
            has_new_chunk: false,
            recent: RecentStates::default(),
        }
    }

    #[inline]
    pub fn draws_to(&self, framebuffer: &Arc<Framebuffer>) -> bool {
        Arc::ptr_eq(&self.pass.framebuffer, framebuffer) || self.pass.framebuffer == *framebuffer
    }

    fn all_uses(&self) -> [&Uses; 3] {
        [&self.uses, &self.geometry, &self.draws.uses]
    }

    #[inline]
    pub fn conflicts_with(&self, usage: &Usage, mode: Mode) -> bool {
        // Geometry only reads.
        let candidates = if mode == Mode::Read { 1 } else { 3 };
        self.all_uses()[..candidates].iter().any(|uses| uses.conflicts_with(usage, mode))
    }

    pub fn conflicts_with_any(&self, others: &Uses) -> bool {
        self.all_uses().iter().any(|uses| uses.conflicts_with_any(others))
    }

    pub fn is_needed_only_for_geometry(&self, usage: &Usage) -> bool {
        !self.uses.conflicts_with(usage, Mode::Write) && self.conflicts_with(usage, Mode::Write)
    }

    pub fn has_stores(&self) -> bool {
        !self.stores.is_empty()
    }

    /// Feedback is stored between the geometry stage and the tiles, and shaders store in the order of tiles. So within a
    /// pass, nothing may read what another draw captures into or stores to.
    #[inline]
    pub fn must_end_before(&self, state: &DrawState, inputs: &Inputs, call: &DrawCall) -> bool {
        let is_only_read =
            |usage: &Usage| self.conflicts_with(usage, Mode::Write) && !self.conflicts_with(usage, Mode::Read);
        let overwrites = |feedback: &Feedback| feedback.memories().any(|it| is_only_read(it.usage()));
        let indices = if let Elements::Indexed(indices) = &call.elements { Some(&indices.memory) } else { None };
        let read = || state.memories(..).chain(&inputs.memories).chain(indices);
        state.description.feedback.as_deref().is_some_and(overwrites)
            || ((self.has_feedback || self.has_stores())
                && read().any(|it| self.conflicts_with(it.usage(), Mode::Read)))
            || (self.has_stores() && state.images(..).any(|it| self.stored.conflicts_with(it.usage(), Mode::Read)))
            || (state.has_storage && self.clashes_with_storage(state))
    }

    /// Fragments may go on using what shaders have stored to, since GL orders that only at a barrier.
    fn clashes_with_storage(&self, state: &DrawState) -> bool {
        let clashes = |&(usage, mode): &(&Usage, Mode)| self.conflicts_with(usage, mode);
        let mut of_fragments = state.storage(FRAGMENT..).flat_map(|storage| storage.usages()).filter(clashes);
        state.storage(..FRAGMENT).flat_map(|storage| storage.usages()).any(|it| clashes(&it))
            || of_fragments.any(|(usage, _)| !self.stored.conflicts_with(usage, Mode::Read))
    }

    pub fn fill(&mut self, fill: Fill) {
        self.close_chunk();
        self.bytes += self.pass.push_fill(fill);
    }

    /// Returns the images that the pass samples for the first time, if they may be compact.
    #[inline]
    pub fn draw(
        &mut self,
        state: &Arc<DrawState>,
        inputs: &Arc<Inputs>,
        constants: &Constants,
        part: (Part, usize),
    ) -> SmallVec<[Arc<Image>; 1]> {
        let is_known = self.state.as_ref().is_some_and(|known| Arc::ptr_eq(known, state));
        let compact = if is_known { SmallVec::new() } else { self.note_state(state) };
        // Patches may have to be split again once it is known how much they make, which needs a chunk of their own.
        let has_patches = state.pipeline.tessellation.is_some();
        if has_patches {
            self.close_chunk();
        }
        self.bytes += self.draws.push(state, inputs, constants, part);
        if has_patches || self.draws.weight >= CHUNK_WEIGHT {
            self.close_chunk();
        }
        compact
    }

    fn note_state(&mut self, state: &Arc<DrawState>) -> SmallVec<[Arc<Image>; 1]> {
        let (description, mut compact) = (&state.description, SmallVec::new());
        let is_first = self.state.is_none();
        for image in state.images(..) {
            self.bytes += image.take_new_bytes();
            // After a texture barrier, the first draw of a pass may sample one of its targets.
            if (self.uses.add(image, Mode::Read) || is_first) && image.can_be_compact() {
                compact.push(image.clone());
            }
        }
        for memory in state.memories(FRAGMENT..) {
            self.bytes += memory.take_new_bytes();
            self.uses.add(memory, Mode::Read);
        }
        for memory in description.feedback.iter().flat_map(|feedback| feedback.memories()) {
            self.bytes += memory.take_new_bytes();
            self.uses.add(memory, Mode::Write);
            self.has_feedback = true;
        }
        if state.has_storage {
            self.note_storage(state);
        }
        description.counters().for_each(|counter| _ = self.uses.add(counter, Mode::Write));
        self.bytes += size_of::<DrawState>();
        self.state.replace(state.clone()).into_iter().for_each(|before| self.recent.keep(before));
        compact
    }

    fn note_storage(&mut self, state: &DrawState) {
        if !self.holds_geometry && state.storage(..FRAGMENT).any(|storage| storage.is_written()) {
            self.holds_geometry = true;
            self.pass.hold_geometry();
        }
        for storage in state.storage(..) {
            self.bytes += storage.list(&mut self.uses, Mode::Write);
            if storage.is_written() && !self.stores.last().is_some_and(|last| Arc::ptr_eq(last, storage)) {
                storage.list(&mut self.stored, Mode::Write);
                storage.written_images().for_each(|image| image.will_be_drawn());
                self.stores.push(storage.clone());
            }
        }
    }

    fn close_chunk(&mut self) {
        if !self.draws.segments.is_empty() {
            let chunk = Chunk::new(&mut self.draws);
            self.geometry.add_all(&chunk.uses);
            (self.weight, self.is_charge_due) = (self.weight.saturating_add(chunk.weight), true);
            self.has_new_chunk = true;
            self.pass.push_chunk(chunk);
        }
    }

    /// Tells the budget what was recorded and returns that, unless it has hardly changed.
    #[inline]
    pub fn update_charge(&mut self) -> Option<usize> {
        (std::mem::take(&mut self.is_charge_due) || self.bytes >= self.charge.bytes() + CHARGE_STEP).then(|| {
            self.charge.set(self.bytes);
            self.bytes
        })
    }

    /// Runs the geometry stage of every draw so far, if that needs no wait and fits the budget. Returns whether it did.
    pub fn settle_geometry(&mut self) -> bool {
        self.close_chunk();
        let is_settled = !self.holds_geometry
            && Held::try_new(&self.geometry).is_some_and(|held| self.pass.run_geometry(&held.access()));
        if is_settled {
            self.geometry = Uses::default();
        }
        is_settled
    }

    /// Whether to start drawing it while the program records more. It answers once for each chunk.
    #[inline]
    pub fn could_start_early(&mut self) -> bool {
        let is_due = std::mem::take(&mut self.has_new_chunk) && self.weight >= EARLY_WEIGHT;
        is_due && !self.has_stores() && self.pass.workers_keep_up()
    }

    /// A state that it has drawn with and that has this description.
    pub fn state_like(&self, description: &Description) -> Option<&Arc<DrawState>> {
        self.recent.find(description)
    }

    /// Whether it is too little to be worth another thread. Finding out may run its geometry stage.
    pub fn is_small(&mut self) -> bool {
        self.weight + self.draws.weight < CHUNK_WEIGHT && self.settle_geometry() && self.pass.has_few_pixels()
    }

    pub fn into_job(mut self) -> (Uses, impl FnOnce(&Access) + Send + 'static) {
        self.close_chunk();
        let Recording { pass, mut uses, geometry, mut charge, bytes, stores, .. } = self;
        uses.add_all(&geometry);
        charge.set(bytes);
        (uses, move |access: &Access| {
            stores.iter().for_each(|storage| storage.open(access));
            pass.run(access);
            drop(charge);
        })
    }
}
