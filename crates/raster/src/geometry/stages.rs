//! Takes a segment through its shaders, a batch of primitives at a time.

use std::ops::Range;

use tilegl_device::Access;

use super::amplify::Amplifier;
use super::assemble::Assembly;
use super::tessellate::Tessellator;
use super::vertices::VertexShading;
use super::{Primitives, Words};
use crate::chunk::{LARGEST_CHUNK, Segment};
use crate::invoke::Invoker;
use crate::state::{STREAMS, Statistic};

/// A stage that amplifies ends its batch once that has this many words of vertices and corners.
pub const BATCH_WORDS: usize = 32 << 10;

/// Primitives on their way to a later shader.
#[derive(Default)]
pub struct Between {
    pub vertices: Words,
    pub primitives: Primitives,
}

#[derive(Default)]
pub struct Stages {
    /// The last batch. Only a geometry shader fills more than stream 0.
    pub streams: [Primitives; STREAMS],
    /// The segment's primitives that have not been assembled.
    left: Range<usize>,
    window: Vec<u32>,
    shaded: Between,
    evaluated: Between,
    vertex: VertexShading,
    tessellation: Tessellator,
    geometry: Amplifier,
}

impl Stages {
    pub fn start(&mut self, segment: &Segment) {
        self.left = segment.part.primitives.clone();
    }

    pub fn has_more(&self) -> bool {
        !self.left.is_empty() || self.tessellation.has_more() || self.geometry.has_more()
    }

    /// Appends the last stage's vertices to `kept`. The streams' corners count from the first of those.
    pub fn next_batch(&mut self, invoker: &mut Invoker, access: &Access, kept: &mut Words, lanes: usize) {
        let pipeline = &*invoker.segment.state.pipeline;
        self.streams.iter_mut().for_each(|stream| stream.reset(pipeline.corners));
        if !self.tessellation.has_more() && !self.geometry.has_more() {
            self.shade_vertices(invoker, access, kept);
        }
        let Stages { streams, shaded, evaluated, tessellation, geometry, .. } = self;
        let description = &invoker.segment.state.description;
        match (&pipeline.tessellation, &pipeline.geometry) {
            (None, None) => {}
            (None, Some(stage)) => geometry.run(invoker, stage, lanes, shaded, (kept, streams)),
            (Some(stage), None) => tessellation.run(invoker, stage, lanes, shaded, (kept, &mut streams[0])),
            (Some(earlier), Some(stage)) => {
                if !geometry.has_more() {
                    evaluated.vertices.truncate(0);
                    tessellation.run(
                        invoker,
                        earlier,
                        lanes,
                        shaded,
                        (&mut evaluated.vertices, &mut evaluated.primitives),
                    );
                    geometry.start(&mut evaluated.primitives);
                }
                geometry.run(invoker, stage, lanes, evaluated, (kept, streams));
            }
        }
        if description.statistics.is_some() {
            let emitted = streams.iter().map(Primitives::count).filter(|_| pipeline.geometry.is_some());
            description.count(Statistic::GeometryPrimitives, emitted.sum());
            for statistic in [Statistic::ClippingInputs, Statistic::ClippingOutputs] {
                description.count(statistic, if description.raster.discard { 0 } else { streams[0].count() });
            }
        }
    }

    /// Assembles and shades the next primitives, and hands them to the stage after.
    fn shade_vertices(&mut self, invoker: &mut Invoker, access: &Access, kept: &mut Words) {
        let Segment { state, part, .. } = invoker.segment;
        let is_long = part.source.is_divisible() && self.left.len() * state.weight > 2 * LARGEST_CHUNK;
        let end = if is_long { self.left.start + LARGEST_CHUNK.div_ceil(state.weight) } else { self.left.end };
        let range = std::mem::replace(&mut self.left.start, end)..end;
        let assembly = Assembly {
            topology: part.source.topology,
            first_provokes: state.description.raster.first_vertex_provokes,
            keeps_adjacency: state.pipeline.geometry.is_some(),
            needs_tags: state.pipeline.needs_tags,
        };
        let Between { vertices, primitives } = &mut self.shaded;
        if state.pipeline.tessellation.is_none() && state.pipeline.geometry.is_none() {
            assembly.assemble(&part.source, access, range, &mut self.window, &mut self.streams[0]);
            return self.vertex.run(invoker, &mut self.streams[0], kept);
        }
        assembly.assemble(&part.source, access, range, &mut self.window, primitives);
        vertices.truncate(0);
        self.vertex.run(invoker, primitives, vertices);
        match state.pipeline.tessellation {
            Some(_) => {
                state.description.count(Statistic::Patches, primitives.count());
                self.tessellation.start(primitives);
            }
            None => self.geometry.start(primitives),
        }
    }

    pub fn patches_done(&self) -> usize {
        self.tessellation.patches_done()
    }

    pub fn bytes_held(&self) -> usize {
        let between = [&self.shaded, &self.evaluated].map(|it| it.vertices.bytes_held() + it.primitives.bytes_held());
        self.streams.iter().map(Primitives::bytes_held).chain(between).sum::<usize>() + self.geometry.bytes_held()
    }
}
