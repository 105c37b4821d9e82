//! The geometry stage: from a chunk's draws to binned primitives.

mod amplify;
mod assemble;
mod capture;
mod clip;
mod outline;
mod primitives;
mod tessellate;
mod vertices;

pub use assemble::{Assembly, Primitives};
pub use capture::Marks;
use primitives::{Rasterizer, SetupSpace};
use tilegl_shader::Scratch;

use crate::bins::{Binner, Grid};
use crate::chunk::{Chunk, Source, Words};
use crate::invoke::Invoker;
use crate::pipeline::DrawState;
use crate::state::{STREAMS, Topology};

/// What one thread needs for any chunk.
#[derive(Default)]
pub struct Workspace {
    scratch: Scratch,
    binner: Binner,
    stages: Stages,
    setup: SetupSpace,
}

#[derive(Default)]
struct Stages {
    /// The latest primitives are in stream 0. Only a geometry shader fills the others.
    streams: [Primitives; STREAMS],
    spare: Primitives,
    /// Vertices on their way to a later shader.
    between: [Words; 2],
    vertex: vertices::VertexShading,
    tessellation: tessellate::Tessellator,
    geometry: amplify::Amplifier,
}

impl DrawState {
    pub(crate) fn assembly(&self, topology: Topology) -> Assembly {
        let first_provokes = self.description.raster.first_vertex_provokes;
        Assembly {
            topology,
            first_provokes,
            keeps_adjacency: self.pipeline.geometry.is_some(),
            needs_tags: self.pipeline.needs_tags,
        }
    }
}

impl Workspace {
    pub fn run(&mut self, chunk: &mut Chunk, lanes: usize) {
        let Chunk { segments, constants, is_done, output } = chunk;
        if std::mem::replace(is_done, true) {
            return;
        }
        let grid = Grid::new(segments[0].state.description.framebuffer.extent);
        self.binner.start(grid);
        for (segment, index) in segments.iter().zip(0..) {
            let mut invoker = Invoker { segment, constants, scratch: &mut self.scratch };
            let start = output.vertices.len();
            output.vertex_starts.push(start);
            self.stages.run(&mut invoker, &mut output.vertices, lanes);
            capture::record_streams(&segment.state, &self.stages.streams, start, output);
            if let Some(raster) = &segment.state.pipeline.raster {
                let (state, binner) = (&*segment.state, &mut self.binner);
                let mut rasterizer = Rasterizer {
                    invoker,
                    state,
                    raster,
                    output,
                    binner,
                    grid,
                    segment: index,
                    start,
                    lanes,
                    stipple: 0.0,
                };
                rasterizer.run(&mut self.stages.streams[0], &mut self.setup);
            }
        }
        self.binner.finish(&mut output.bins);
    }
}

impl Stages {
    /// Appends the last stage's vertices to `kept`. The streams' corners count from the first of those.
    fn run(&mut self, invoker: &mut Invoker, kept: &mut Words, lanes: usize) {
        let Stages { streams, spare, between: [shaded, evaluated], .. } = self;
        let (segment, pipeline) = (invoker.segment, &*invoker.segment.state.pipeline);
        streams.iter_mut().for_each(|stream| stream.reset(pipeline.corners));
        shaded.truncate(0);
        evaluated.truncate(0);
        match &segment.source {
            Source::Elements(topology, elements) => {
                segment.state.assembly(*topology).assemble(
                    elements,
                    segment.primitives.clone(),
                    &mut spare.corners,
                    &mut streams[0],
                );
            }
            Source::Assembled(all) => {
                streams[0].size = all.size;
                streams[0]
                    .corners
                    .extend(&all.corners[segment.primitives.start * all.size..segment.primitives.end * all.size]);
                streams[0].tags.extend(&all.tags[segment.primitives.clone()]);
            }
        }
        if pipeline.tessellation.is_none() && pipeline.geometry.is_none() {
            return self.vertex.run(invoker, &mut streams[0], kept);
        }
        self.vertex.run(invoker, &mut streams[0], shaded);
        if let Some(stage) = &pipeline.tessellation {
            std::mem::swap(spare, &mut streams[0]);
            let out = if pipeline.geometry.is_some() { &mut *evaluated } else { &mut *kept };
            self.tessellation.run(invoker, stage, lanes, (shaded, spare), (out, &mut streams[0]));
            std::mem::swap(shaded, evaluated);
        }
        if let Some(stage) = &pipeline.geometry {
            std::mem::swap(spare, &mut streams[0]);
            streams[0].reset(pipeline.corners);
            self.geometry.run(invoker, stage, lanes, (shaded, spare), (kept, streams));
        }
    }
}
