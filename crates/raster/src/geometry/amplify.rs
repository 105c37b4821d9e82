//! Runs the geometry shader, and turns the strips that it emits into separate primitives.

use std::ops::Range;

use tilegl_shader::ir::MAX_LANES;

use super::Primitives;
use super::Words;
use super::assemble::strip_triangle;
use super::stages::{BATCH_WORDS, Between};
use crate::invoke::Invoker;
use crate::pipeline::link::Geometry;
use crate::record::Tag;
use crate::routines::geometry_shader::STARTS_STRIP;
use crate::state::STREAMS;

#[derive(Default)]
pub struct Amplifier {
    emitted: Words,
    marks: Words,
    counts: Words,
    /// The input primitives that it has not shaded.
    left: Range<usize>,
}

impl Amplifier {
    pub fn start(&mut self, input: &mut Primitives) {
        self.left = 0..input.pad();
    }

    pub fn has_more(&self) -> bool {
        !self.left.is_empty()
    }

    pub fn bytes_held(&self) -> usize {
        self.emitted.bytes_held() + self.marks.bytes_held()
    }

    /// Makes one batch.
    pub fn run(
        &mut self,
        invoker: &mut Invoker,
        stage: &Geometry,
        lanes: usize,
        Between { vertices, primitives: input }: &Between,
        (out, streams): (&mut Words, &mut [Primitives; STREAMS]),
    ) {
        let state = &invoker.segment.state;
        let (stride, first_provokes) = (state.pipeline.layout.stride(), state.description.raster.first_vertex_provokes);
        let (invocations, room) = (stage.shape.invocations as usize, stage.shape.max_vertices as usize);
        let (count, mut next) = (self.left.end, 0);
        while !self.left.is_empty() && next as usize * (stride + 3) < BATCH_WORDS {
            let first = self.left.start;
            self.left.start += lanes;
            let places = MAX_LANES * invocations * room + 1;
            let memory = [
                self.emitted.reset(places * stride),
                self.marks.reset(places),
                self.counts.reset(MAX_LANES * invocations),
            ];
            invoker.shade_primitives(stage, vertices, input, first..count, memory);
            // Neighbours that emit all that they may are copied together.
            let mut run = 0..0;
            let mut keep = |run: Range<usize>| {
                out.grow(run.len() * stride).copy_from_slice(&self.emitted[run.start * stride..run.end * stride]);
            };
            for lane in 0..lanes.min(count - first) {
                for invocation in 0..invocations {
                    let start = (lane * invocations + invocation) * room;
                    if run.end != start {
                        keep(std::mem::replace(&mut run, start..start));
                    }
                    run.end += self.counts[invocation * lanes + lane] as usize;
                    split_strips(
                        &self.marks[start..run.end],
                        next,
                        input.tags[first + lane].id(),
                        first_provokes,
                        streams,
                    );
                    next += (run.end - start) as u32;
                }
            }
            keep(run);
        }
    }
}

/// `marks` are those of the vertices from `first` on.
#[inline]
fn split_strips(marks: &[u32], first: u32, id: u32, first_provokes: bool, streams: &mut [Primitives; STREAMS]) {
    let (tag, mut strip) = (Tag::new(id, Tag::STARTS | Tag::ALL_EDGES), first);
    if let (&[STARTS_STRIP, 0, 0], 3) = (marks, streams[0].size) {
        return streams[0].push(&[first, first + 1, first + 2], tag);
    }
    for (&mark, vertex) in marks.iter().zip(first..) {
        strip = if mark & STARTS_STRIP != 0 { vertex } else { strip };
        let stream = &mut streams[mark as usize % STREAMS];
        match (stream.size, vertex - strip) {
            (1, _) => stream.push(&[vertex], tag),
            (2, before @ 1..) => stream.push(&[vertex - 1, vertex], if before == 1 { tag } else { Tag::new(id, 0) }),
            (3, before @ 2..) => stream.push(&strip_triangle(strip, before - 2, first_provokes), tag),
            _ => {}
        }
    }
}
