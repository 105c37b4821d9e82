//! Runs the geometry shader, and turns the strips that it emits into separate primitives.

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
        let (invocations, room) = (stage.shape.invocations as usize, stage.shape.max_vertices as usize + 1);
        let (count, mut next) = (input.pad(), 0);
        for first in (0..count).step_by(lanes) {
            let places = MAX_LANES * invocations * room;
            let memory = [
                self.emitted.reset(places * stride),
                self.marks.reset(places),
                self.counts.reset(MAX_LANES * invocations),
            ];
            invoker.shade_primitives(stage, vertices, input, first, memory);
            for lane in 0..lanes.min(count - first) {
                let id = input.tags[first + lane].id();
                for invocation in 0..invocations {
                    let (start, emitted) =
                        ((lane * invocations + invocation) * room, self.counts[invocation * lanes + lane] as usize);
                    out.grow(emitted * stride).copy_from_slice(&self.emitted[start * stride..][..emitted * stride]);
                    let mut strip = next;
                    for &mark in &self.marks[start..start + emitted] {
                        strip = if mark & STARTS_STRIP != 0 { next } else { strip };
                        let (stream, tag) =
                            (&mut streams[mark as usize % STREAMS], Tag::new(id, Tag::STARTS | Tag::ALL_EDGES));
                        match (stream.size, next - strip) {
                            (1, _) => stream.push(&[next], tag),
                            (2, before @ 1..) => {
                                stream.push(&[next - 1, next], if before == 1 { tag } else { Tag::new(id, 0) })
                            }
                            (3, before @ 2..) => stream.push(&strip_triangle(strip, before - 2, first_provokes), tag),
                            _ => {}
                        }
                        next += 1;
                    }
                }
            }
        }
    }
}
