//! Tests the covered blocks, and queues the inputs of the pixels that must be shaded, until the queue is full.

use std::mem::offset_of;

use tilegl_interface::{Interpolation, Position, System};
use tilegl_shader::ir::Function;
use tilegl_shader::{Builder, Int, Scalar, Var, Width};

use super::block::{Block, Sample, Walk, any_covered};
use super::fetch::{self, Queued};
use super::inputs::{self, Fragments, interpolation};
use super::planes::Plane;
use super::queue::{ENOUGH_SURVIVORS, Input, Queue, word_offset};
use super::{Demand, Plan, Tile};
use crate::routines::{argument, own_arguments};
use crate::state::Parameters;

struct Admission<'a, 'b> {
    queue: Option<&'a Queue>,
    words: Scalar<'b>,
    queued: Var<'b, Scalar<'b>>,
    next_survivor: Var<'b, Scalar<'b>>,
    entry_bytes: i32,
}

pub fn build(plan: Plan, queue: Option<&Queue>, demand: &Demand<Plane>) -> Function {
    let b = Builder::new();
    let [tile, planes, entries, end, words, survivors] = own_arguments(&b);
    let walk = Walk::new(&b, plan, demand, [tile, planes]);
    let (entry_bytes, next) = (walk.entry_bytes(), b.var(entries));
    let admission =
        Admission { queue, words, queued: b.var(b.scalar(0)), next_survivor: b.var(survivors), entry_bytes };
    let pixels = queue
        .filter(|_| fetch::reads_targets(plan.shader))
        .map(|queue| Queued::new(&b, words + word_offset(queue.words()) as i32, plan.lanes));
    b.repeat(|done| {
        let entry = next.get();
        if let Some(pixels) = pixels {
            b.break_if(pixels.add(&walk.block(entry), entry), done);
        }
        walk.by_kind(entry, || admission.single(&walk.block(entry), entry), || admission.row(&walk, entry));
        next.set(entry + entry_bytes);
        b.break_if((entry + entry_bytes).ge(end), done);
        if let Some(queue) = queue {
            b.break_if(admission.queued.get().ge(queue.limit() as i32), done);
            b.break_if(admission.next_survivor.get().ge(survivors + ENOUGH_SURVIVORS as i32 * entry_bytes), done);
        }
    });
    tile.store_u32(offset_of!(Tile, bytes_read), next.get() - entries);
    tile.store_u32(offset_of!(Tile, bytes_surviving), admission.next_survivor.get() - survivors);
    tile.store_u32(offset_of!(Tile, queued), admission.queued.get());
    walk.finish();
    b.finish()
}

impl<'b> Admission<'_, 'b> {
    fn take_survivor(&self) -> Scalar<'b> {
        let survivor = self.next_survivor.get();
        self.next_survivor.set(survivor + self.entry_bytes);
        survivor
    }

    fn single(&self, block: &Block<'_, 'b>, entry: Scalar<'b>) {
        let Block { b, plan: Plan { key, shader, .. }, .. } = *block;
        let run = |mut rasterized: Vec<Sample<'b>>, may_be_empty: bool| {
            let samples = test(block, &mut rasterized);
            let Some(queue) = self.queue else { return };
            b.when(if may_be_empty { any_covered(&samples).ne(0) } else { b.bool(true) }, || {
                self.enqueue(queue, block, &rasterized, &samples);
                block.copy_to(self.take_survivor(), &samples);
            });
        };
        if key.shades_each_sample(shader) {
            b.count(b.scalar(0), b.scalar(key.target.samples as i32), 1, |index| run(vec![block.sample(index)], true));
        } else {
            run(block.every_sample(Some(entry)), key.may_reject(shader));
        }
    }

    /// If samples may be rejected, the row's entry is followed by one for each block, which has only its bits.
    fn row(&self, walk: &Walk<'_, 'b>, entry: Scalar<'b>) {
        if let Some(queue) = self.queue {
            self.queued.set(queue.row_start(self.queued.get()));
            walk.block(entry).copy_to(self.take_survivor(), &[]);
        }
        walk.along_row(entry, |block| {
            let mut rasterized = block.every_sample(None);
            let samples = test(&block, &mut rasterized);
            let Some(queue) = self.queue else { return };
            let mut is_drawn = block.b.bool(true);
            if block.plan.key.may_reject(block.plan.shader) {
                block.store_masks(self.take_survivor(), &samples);
                is_drawn = any_covered(&samples).ne(0);
            }
            block.b.when(is_drawn, || self.enqueue(queue, &block, &rasterized, &samples));
        });
    }

    fn enqueue(&self, queue: &Queue, block: &Block<'_, 'b>, rasterized: &[Sample<'b>], passed: &[Sample<'b>]) {
        let (seats, queued) = (queue.seats(block, passed), self.queued.get());
        let (packed, words) = (fragments(block, seats.order, rasterized, &queue.inputs), self.words + (queued << 2));
        for (word, &input) in queue.inputs.iter().enumerate() {
            let own = value(block, &packed, seats.order, passed, input);
            words.store(Width::Word, word_offset(word), own);
        }
        self.queued.set(queued + seats.count);
    }
}

/// Applies the sample mask, and returns what is then left by the tests that need not wait for the shader.
pub fn test<'b>(block: &Block<'_, 'b>, rasterized: &mut [Sample<'b>]) -> Vec<Sample<'b>> {
    let Block { b, plan: Plan { key, shader, .. }, .. } = *block;
    for sample in rasterized.iter_mut().filter(|_| key.target.limits_samples) {
        let allowed = b.argument(argument::PARAMETERS).read_int(offset_of!(Parameters, allowed_samples));
        sample.covered = sample.covered & ((allowed >> sample.index.splat()) & 1).ne(0);
    }
    let (fragments, mut samples) = (block.fragments(None, rasterized), rasterized.to_vec());
    samples.iter_mut().for_each(|sample| sample.covered = sample.covered & fragments.stipple());
    if key.tests_first(shader) {
        block.test_whole(&fragments, &mut samples, |samples| {
            for sample in samples {
                sample.covered = block.test_and_update(sample, &|| fragments.depth(sample.offset), None);
            }
        });
    } else if key.can_reject_early(shader) {
        block.spread_depth();
        for sample in &mut samples {
            sample.covered = sample.covered & block.passes_depth(sample, &|| fragments.depth(sample.offset));
        }
    }
    samples
}

/// The block's fragments in that `order`, ready to give `inputs`.
pub fn fragments<'a, 'b>(
    block: &'a Block<'_, 'b>,
    order: Option<Int<'b>>,
    rasterized: &[Sample<'b>],
    inputs: &[Input],
) -> Fragments<'a, 'b> {
    let mut fragments = block.fragments(order, rasterized);
    let needs_w = |input: &Input| {
        matches!(*input, Input::Varying { slot, .. }
            if interpolation(block.plan.shader, &block.plan.key.raster, slot) == Interpolation::Smooth)
    };
    if block.is_in_row() && inputs.iter().any(needs_w) {
        fragments.find_w_if_in_perspective();
    }
    fragments
}

/// `fragments` are the block's in that `order`, and `passed` is what the tests left of them.
pub fn value<'b>(
    block: &Block<'_, 'b>,
    fragments: &Fragments<'_, 'b>,
    order: Option<Int<'b>>,
    passed: &[Sample<'b>],
    input: Input,
) -> Int<'b> {
    match input {
        Input::Live => (any_covered(passed).splat() >> order.unwrap_or_else(|| block.b.lane_index())) & 1,
        Input::System(value) if fetch::is_fetched(value) => {
            let stored = block.fetch(value, passed[0].index);
            order.map_or(stored, |order| stored.permute(order))
        }
        Input::System(System::SampleMaskIn) if inputs::layout(block.plan.shader).post_depth_coverage => {
            block.fragments(order, passed).system(System::SampleMaskIn)
        }
        Input::Varying { slot, at_centroid } => fragments.input(slot, at_centroid.then_some(Position::Centroid)),
        Input::System(value) => fragments.system(value),
        Input::SmoothCoverage => fragments.smooth_coverage().as_int(),
        Input::Centre { axis } => fragments.centre[axis].as_int(),
        Input::Plane(plane) => fragments.primitive.word(plane),
    }
}
