//! Takes the shader's results back to their blocks, in order, through the tests that had to wait and into the targets.

use tilegl_interface::slot::fragment::{DEPTH, SAMPLE_MASK, STENCIL};
use tilegl_shader::ir::Function;
use tilegl_shader::{Builder, Int, Scalar, Var};

use super::block::{Block, Sample, Walk, any_covered};
use super::planes::Plane;
use super::queue::{Output, Packing, Place, Queue, word_offset};
use super::{Demand, Plan};
use crate::routines::own_arguments;

/// One of the shader's results for the pixels of a block, if it has that one.
pub type Results<'a, 'b> = &'a dyn Fn(Output) -> Option<Int<'b>>;

pub fn build(plan @ Plan { key, shader, .. }: Plan, queue: &Queue, demand: &Demand<Plane>) -> Function {
    let b = Builder::new();
    let [tile, planes, entries, end, words] = own_arguments(&b);
    let (walk, next, queued) = (Walk::new(&b, plan, demand, [tile, planes]), b.var(entries), b.var(b.scalar(0)));
    let take_entry = || {
        let entry = next.get();
        next.set(entry + walk.entry_bytes());
        entry
    };
    b.repeat(|done| {
        let entry = take_entry();
        let single = || {
            let block = walk.block(entry);
            let samples = if key.shades_each_sample(shader) {
                vec![block.only_sample()]
            } else {
                block.every_sample(Some(entry))
            };
            merge(&block, samples, queue, words, queued);
        };
        let row = || {
            queued.set(queue.row_start(queued.get()));
            walk.along_row(entry, |block| {
                let samples = block.every_sample(key.may_reject(shader).then(take_entry));
                let is_drawn = if key.may_reject(shader) { any_covered(&samples).ne(0) } else { b.bool(true) };
                b.when(is_drawn, || merge(&block, samples, queue, words, queued));
            });
        };
        walk.by_kind(entry, single, row);
        b.break_if(next.get().ge(end), done);
    });
    walk.finish();
    b.finish()
}

fn merge<'b>(
    block: &Block<'_, 'b>,
    samples: Vec<Sample<'b>>,
    queue: &Queue,
    words: Scalar<'b>,
    queued: Var<'b, Scalar<'b>>,
) {
    let (seats, first) = (queue.seats(block, &samples), queued.get());
    let result = |wanted: Output| {
        queue.outputs.iter().find(|&&(output, _)| output == wanted).map(|&(_, place)| match place {
            Place::Constant(bits) => block.b.uint(bits),
            Place::Word(word) if queue.packing == Packing::Shared => words.read_int(word_offset(word)),
            Place::Word(word) => {
                let packed = (words + (first << 2)).read_lanes(word_offset(word));
                seats.rank.map_or(packed, |rank| packed.permute(rank))
            }
        })
    };
    write(block, samples, &result);
    queued.set(first + seats.count);
}

/// The tests that had to wait for the shader, and the writes.
pub fn write<'b>(block: &Block<'_, 'b>, mut samples: Vec<Sample<'b>>, result: Results<'_, 'b>) {
    let Plan { key, shader, .. } = block.plan;
    if !key.tests_first(shader) {
        block.spread_depth();
        samples.iter_mut().for_each(|sample| test_late(block, sample, result));
    } else if key.may_drop(shader) {
        samples.iter_mut().for_each(|sample| drop_samples(block, sample, result));
    }
    key.written_targets(shader).for_each(|(target, format, _)| block.write_color(target, format, result, &samples));
}

fn drop_samples<'b>(block: &Block<'_, 'b>, sample: &mut Sample<'b>, result: Results<'_, 'b>) {
    let (key, index) = (block.plan.key, sample.index.splat());
    if let Some(kept) = result(Output::Kept) {
        sample.covered = sample.covered & kept.gt(0);
    }
    if let Some(alpha) = result(Output::Alpha) {
        sample.covered = sample.covered & (alpha.as_float() * key.target.samples as f32).gt(index.to_float() + 0.5);
    }
    if let Some(mask) = result(Output::Slot(SAMPLE_MASK)).filter(|_| key.is_multisample()) {
        sample.covered = sample.covered & ((mask >> index) & 1).ne(0);
    }
}

fn test_late<'b>(block: &Block<'_, 'b>, sample: &mut Sample<'b>, result: Results<'_, 'b>) {
    drop_samples(block, sample, result);
    let interpolated = || block.fragments(None, &[]).depth(sample.offset);
    let depth = || result(Output::Slot(DEPTH)).map_or_else(interpolated, Int::as_float);
    sample.covered = block.test_and_update(sample, &depth, result(Output::Slot(STENCIL)));
}
