//! Tests, shades and blends each block in one go. For a short shader, the queue would cost more than its empty lanes do.

use std::mem::offset_of;

use tilegl_shader::Builder;
use tilegl_shader::ir::{Function, Kind, Op};

use super::block::{Block, Sample, Walk, any_covered};
use super::inputs::Fragments;
use super::planes::Plane;
use super::queue::{Input, MOST_LANES, Output};
use super::{Demand, Plan, Tile, admit, fetch, merge, shade};
use crate::routines::own_arguments;
use crate::state::BoundShader;

/// The most operations that the shading of a vector may take.
const SHORT: usize = 48;

/// `shading` is the function that would run over the queue, which alone can give it quads, or a fragment for each sample.
pub fn suits(Plan { key, shader, .. }: Plan, shading: &Function) -> bool {
    let cost = |op: Op| match (op, op.kind()) {
        (Op::FDiv | Op::FSqrt, _) => 4,
        (Op::QuadPick | Op::ArrayGet | Op::ArraySet, _) | (_, Kind::Gather) => SHORT + 1,
        (_, Kind::Lane | Kind::Pair | Kind::Across | Kind::Load) => 1,
        _ => 0,
    };
    shader.samplers.is_empty()
        && !(shade::minds_stale_lanes(shader) || fetch::reads_targets(shader) || key.shades_each_sample(shader))
        && shading.insts().iter().map(|inst| cost(inst.op)).sum::<usize>() <= SHORT
}

/// It takes the place of `admit`, and stops as often.
pub fn build(plan: Plan, stage: &BoundShader, inputs: &[Input], demand: &Demand<Plane>) -> Function {
    let b = Builder::new();
    let [tile, planes, entries, end] = own_arguments(&b);
    let (walk, next, shaded) = (Walk::new(&b, plan, demand, [tile, planes]), b.var(entries), b.var(b.scalar(0)));
    let draw = |block, entry| {
        let block: &Block = &block;
        let mut rasterized = block.every_sample(entry);
        let samples = admit::test(block, &mut rasterized);
        let covered = any_covered(&samples);
        b.when(if plan.key.may_reject(plan.shader) { covered.ne(0) } else { b.bool(true) }, || {
            shaded.set(shaded.get() + covered.count_ones());
            shade_and_merge(block, stage, admit::fragments(block, None, &rasterized, inputs), samples);
        });
    };
    b.repeat(|done| {
        let entry = next.get();
        let row = || walk.along_row(entry, |block| draw(block, None));
        walk.by_kind(entry, || draw(walk.block(entry), Some(entry)), row);
        next.set(entry + walk.entry_bytes());
        b.break_if(shaded.get().ge(MOST_LANES as i32), done);
        b.break_if(next.get().ge(end), done);
    });
    tile.store_u32(offset_of!(Tile, bytes_read), next.get() - entries);
    tile.store_u32(offset_of!(Tile, queued), shaded.get());
    walk.finish();
    b.finish()
}

fn shade_and_merge<'b>(
    block: &Block<'_, 'b>,
    stage: &BoundShader,
    fragments: Fragments<'_, 'b>,
    passed: Vec<Sample<'b>>,
) {
    let results =
        shade::run(block.b, block.plan, stage, &|input| admit::value(block, &fragments, None, &passed, input));
    let result = |wanted: Output| results.iter().find(|&&(output, _)| output == wanted).map(|&(_, value)| value);
    merge::write(block, passed, &result);
}
