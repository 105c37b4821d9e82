//! Runs the geometry shader, and turns the strips that it emits into separate primitives.

use std::ops::Range;

use tilegl_shader::ir::MAX_LANES;

use super::Primitives;
use super::assemble::strip_triangle;
use crate::chunk::Words;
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
}

impl Amplifier {
    pub fn run(
        &mut self,
        invoker: &mut Invoker,
        stage: &Geometry,
        lanes: usize,
        (vertices, input): (&Words, &mut Primitives),
        (out, streams): (&mut Words, &mut [Primitives; STREAMS]),
    ) {
        let state = &invoker.segment.state;
        let (stride, first_provokes) = (state.pipeline.layout.stride(), state.description.raster.first_vertex_provokes);
        let (invocations, room) = (stage.shape.invocations as usize, stage.shape.max_vertices as usize);
        let (count, mut next) = (input.pad(), 0);
        for first in (0..count).step_by(lanes) {
            let places = MAX_LANES * invocations * room + 1;
            let memory = [
                self.emitted.reset(places * stride),
                self.marks.reset(places),
                self.counts.reset(MAX_LANES * invocations),
            ];
            invoker.shade_primitives(stage, vertices, input, first, memory);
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
