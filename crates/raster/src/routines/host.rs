//! The requests that every stage answers in the same way: uniforms, textures, storage, votes and the budget for loops.

use tilegl_interface::{GROUP_SIZE, Host, Inliner, Layout, Memory, Request, Scope, Space, System};
use tilegl_shader::ir::Op;
use tilegl_shader::{Bool, Builder, Int, Label, Scalar, Span, Var};

use super::image::StorageImage;
use super::loop_budget::LoopBudget;
use super::{argument, storage};
use crate::sample;
use crate::state::{BoundShader, Descriptor, is_small_block, small_block_bytes};

/// Answers the requests that are particular to one stage. It gives `None` for those that have no answer, and must
/// [`refuse`] any that it does not handle.
pub type Answer<'a, 'b> = dyn FnMut(Request<Int<'b>>) -> Option<Int<'b>> + 'a;

/// Stops the command with an error. A made-up answer would draw something else.
pub fn refuse<V: Copy>(request: Request<V>) -> ! {
    panic!("the stage does not handle {:?}", request.map(drop))
}

/// One run of a shader.
pub struct Invocation<'s, 'b> {
    b: &'b Builder,
    stage: &'s BoundShader,
    inliner: Inliner<'b, 's>,
    budget: Option<LoopBudget<'b>>,
    /// The lanes that may store, if the shader writes buffers or images.
    live: Option<Var<'b, Bool<'b>>>,
    pub place: sample::Place,
    /// The work group's memory.
    pub shared: Option<Span<'b>>,
}

struct StageHost<'a, 'b> {
    b: &'b Builder,
    stage: &'a BoundShader,
    place: sample::Place,
    budget: Option<LoopBudget<'b>>,
    live: Option<Var<'b, Bool<'b>>>,
    shared: Option<Span<'b>>,
    answer: &'a mut Answer<'a, 'b>,
}

impl<'s, 'b> Invocation<'s, 'b> {
    /// `live` builds the lanes that are real invocations, if that matters.
    pub fn new(b: &'b Builder, stage: &'s BoundShader, live: impl FnOnce() -> Bool<'b>) -> Self {
        let budget = stage.shader.function.uses(Op::Loop).then(|| LoopBudget::new(b));
        let (live, inliner) =
            (stage.shader.effects().writes_memory().then(|| b.var(live())), Inliner::new(b, &stage.shader));
        Invocation { b, stage, budget, live, inliner, place: sample::Place::default(), shared: None }
    }

    /// The lanes from `count` on only pad the vector.
    pub fn of_first(b: &'b Builder, stage: &'s BoundShader, count: Scalar<'b>) -> Self {
        Invocation::new(b, stage, || b.lane_index().lt(count.splat()))
    }

    /// Builds all of it, for a stage that has no barriers.
    pub fn run(&mut self, answer: &mut Answer<'_, 'b>) {
        self.run_with_barriers(answer, || refuse(Request::<()>::Barrier));
    }

    /// Builds all of it, with `wait` for each barrier.
    pub fn run_with_barriers(&mut self, answer: &mut Answer<'_, 'b>, wait: impl Fn()) {
        let Invocation { b, stage, budget, live, place, shared, .. } = *self;
        let mut host = StageHost { b, stage, place, budget, live, shared, answer: &mut |request| answer(request) };
        while self.inliner.run(&mut host) {
            wait();
        }
        budget.into_iter().for_each(LoopBudget::settle);
    }
}

impl<'b> StageHost<'_, 'b> {
    fn table(&self, entry: usize) -> Scalar<'b> {
        self.b.argument(argument::TABLE).read_address(entry * size_of::<usize>())
    }

    /// Of one of the shader's buffers, or past those of one of its images.
    fn descriptor(&self, index: usize) -> Scalar<'b> {
        self.table(self.stage.blocks.len() + self.stage.textures.len()) + (index * size_of::<Descriptor>()) as i32
    }

    fn live(&self) -> Bool<'b> {
        self.live.map_or(self.b.bool(true), Var::get)
    }

    /// The groups that vote must not depend on the back end or on how work is cut up. So they are quads of pixels, fours of
    /// a work group, and single vertices.
    fn any_invocation(&self, value: Int<'b>) -> Int<'b> {
        match self.stage.shader.layout {
            Layout::Fragment(_) => self.b.active().select(value, 0).or_across_row(true),
            Layout::Compute(_) => self.b.active().select(value, 0).or_across_row(false),
            _ => value,
        }
    }

    fn uniform(&self, space: Space, offset: Int<'b>) -> Int<'b> {
        let shader = &self.stage.shader;
        let (start, size) = match space {
            Space::Default => (self.b.argument(argument::DEFAULT_SPACE), shader.default_size),
            Space::State => (self.b.argument(argument::STATE_SPACE), shader.state_size),
            Space::Block(block) => {
                let (before, size) = (&shader.block_sizes[..block as usize], shader.block_sizes[block as usize]);
                let small = || self.b.argument(argument::SMALL_BLOCKS) + small_block_bytes(before) as i32;
                let large = || self.table(before.iter().filter(|&&size| !is_small_block(size)).count());
                (if is_small_block(size) { small() } else { large() }, size)
            }
        };
        let Some(last) = size.checked_sub(4) else { return self.b.int(0) };
        // The words of one element share its clamped offset, and so the loads that fetch them.
        match offset.split_constant() {
            (element, word) if word <= last && element.constant().is_none() => {
                // Rows are counted from the end, so that the clamp lets the last word be reached.
                let row = size.checked_sub((size - word).next_multiple_of(16));
                if let Some(row) = row.filter(|_| element.is_multiple_of(16) && element.is_known_to_vary()) {
                    return (start + row as i32).gather4(element.umin(size - 16 - row))[(word - row) as usize / 4];
                }
                start.gather(element.umin(last - word), word as usize)
            }
            _ => start.gather(offset.umin(last), 0),
        }
    }
}

impl<'b> Host<'b> for StageHost<'_, 'b> {
    fn answer(&mut self, request: Request<Int<'b>>) -> [Int<'b>; 4] {
        let shader = &self.stage.shader;
        match request {
            Request::Uniform { space, offset } => [self.uniform(space, offset); 4],
            Request::Texture(request) => {
                let index = request.sampler as usize;
                let (key, descriptor) = (self.stage.textures[index].key(), self.table(self.stage.blocks.len() + index));
                sample::build(self.b, &key, shader.samplers[index], descriptor, *request, self.place)
            }
            Request::Memory { memory: Memory::Buffer(buffer), offset, op } => {
                storage::access(storage::span(self.descriptor(buffer as usize)), offset, op, self.live())
            }
            Request::Memory { memory: Memory::Shared, offset, op } => {
                storage::access(self.shared.unwrap_or_else(|| refuse(request)), offset, op, self.live())
            }
            Request::BufferSize(buffer) => [storage::span(self.descriptor(buffer as usize)).size; 4],
            Request::Image(request) => {
                let index = request.image as usize;
                let Some(key) = self.stage.storage.as_ref().and_then(|storage| storage.keys()[index]) else {
                    return [self.b.int(0); 4];
                };
                let (descriptor, shape) = (self.descriptor(shader.buffers.len() + index), shader.images[index].shape);
                StorageImage { key, shape, descriptor, place: self.place }.answer(*request, self.live())
            }
            Request::MemoryBarrier(scope) => {
                // A work group runs on one thread.
                if scope == Scope::Device && self.live.is_some() {
                    self.b.fence();
                }
                [self.b.int(0); 4]
            }
            Request::System(System::GroupInvocation) if !matches!(shader.layout, Layout::Fragment(_)) => {
                let size = if matches!(shader.layout, Layout::Compute(_)) { GROUP_SIZE } else { 1 };
                [self.b.lane_index() & (size - 1); 4]
            }
            Request::AnyInvocation(value) => [self.any_invocation(value); 4],
            request => {
                if let (Request::Discard, Some(live)) = (&request, self.live) {
                    live.set(false);
                }
                let (subject, (words, _)) = (request.map(drop), request.signature());
                match (self.answer)(request) {
                    Some(word) if words == 1 => [word; 4],
                    None if words == 0 => [self.b.int(0); 4],
                    _ => refuse(subject),
                }
            }
        }
    }

    fn begin_trip(&mut self, repeat: Label) {
        self.budget.expect("a shader with a loop has a budget").spend(repeat);
    }
}
