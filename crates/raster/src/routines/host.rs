//! The requests that every stage answers in the same way: uniforms, textures and the budget for loops.

use tilegl_interface::{Host, Inliner, Request, Space};
use tilegl_shader::ir::Op;
use tilegl_shader::{Builder, Int, Label, Scalar};

use super::argument;
use super::loop_budget::LoopBudget;
use crate::sample;
use crate::state::{BoundShader, is_small_block, small_block_bytes};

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
    pub place: sample::Place,
}

struct StageHost<'a, 'b> {
    b: &'b Builder,
    stage: &'a BoundShader,
    place: sample::Place,
    budget: Option<LoopBudget<'b>>,
    answer: &'a mut Answer<'a, 'b>,
}

impl<'s, 'b> Invocation<'s, 'b> {
    pub fn new(b: &'b Builder, stage: &'s BoundShader) -> Self {
        let budget = stage.shader.function.uses(Op::Loop).then(|| LoopBudget::new(b));
        Invocation { b, stage, budget, inliner: Inliner::new(b, &stage.shader), place: sample::Place::default() }
    }

    /// Builds all of it, for a stage that has no barriers.
    pub fn run(&mut self, answer: &mut Answer<'_, 'b>) {
        if self.run_phase(answer) {
            refuse(Request::<()>::Barrier);
        }
    }

    /// Builds it up to its next barrier, and says whether there was one.
    pub fn run_phase(&mut self, answer: &mut Answer<'_, 'b>) -> bool {
        let Invocation { b, stage, budget, place, .. } = *self;
        let at_barrier =
            self.inliner.run(&mut StageHost { b, stage, place, budget, answer: &mut |request| answer(request) });
        budget.into_iter().for_each(LoopBudget::settle);
        at_barrier
    }
}

impl<'b> StageHost<'_, 'b> {
    fn table(&self, entry: usize) -> Scalar<'b> {
        self.b.argument(argument::TABLE).read_address(entry * size_of::<usize>())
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
                let row = word & !15;
                if row + 16 <= size && element.is_multiple_of(16) && element.is_known_to_vary() {
                    return (start + row as i32).gather4(element.umin(size - 16 - row))[word as usize % 16 / 4];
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
            request => {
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
