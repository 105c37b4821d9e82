//! The geometry stage: from a chunk's draws to binned primitives.
//!
//! Tessellation, geometry shaders, outlines and clipping can each make far more than they take. So the stage works in small
//! steps, and can stop after any of them and go on later.

mod amplify;
mod assemble;
mod capture;
mod clip;
mod outline;
mod output;
mod primitives;
mod stages;
mod tessellate;
mod vertices;

pub use assemble::Primitives;
pub use capture::{Marks, store_feedback};
pub use output::{Batch, Output, Words, capacity_of};
use primitives::{Rasterizer, SetupSpace};
use stages::Stages;
use tilegl_device::Access;
use tilegl_shader::Scratch;

use crate::bins::{Binner, Grid};
use crate::chunk::Chunk;
use crate::invoke::Invoker;

/// What one thread needs for any chunk, and where it has got to in this one.
#[derive(Default)]
pub struct Workspace {
    scratch: Scratch,
    binner: Binner,
    stages: Stages,
    setup: SetupSpace,
    segment: usize,
    /// The words of the last batch's vertices, before clipping added to them.
    batch_words: usize,
    /// The counter of line stipple.
    stipple: f32,
}

/// Decides how much a chunk's output may grow.
pub struct Allowance<'a> {
    /// Up to this many bytes there is no need to ask.
    pub bytes: usize,
    /// Takes the bytes that are in use and those that are held, and returns how many may be in use before the next call.
    pub extend: &'a mut dyn FnMut(usize, usize) -> Option<usize>,
}

impl Allowance<'_> {
    #[inline]
    fn covers(&mut self, output: &Output, binner: &Binner) -> bool {
        let used = output.bytes_used() + binner.bytes_used();
        let extended = |own: &mut Self| (own.extend)(used, output.bytes_held() + binner.bytes_used());
        used <= self.bytes || extended(self).map(|bytes| self.bytes = bytes).is_some()
    }
}

impl Workspace {
    pub fn start(&mut self, chunk: &Chunk) {
        self.binner.start(Grid::new(chunk.segments[0].state.description.framebuffer.extent));
        self.start_segment(chunk, 0);
    }

    fn start_segment(&mut self, chunk: &Chunk, segment: usize) {
        (self.segment, self.stipple) = (segment, 0.0);
        chunk.segments.get(segment).inspect(|segment| self.stages.start(segment));
    }

    /// Goes on until the chunk is done, or returns false when the allowance is spent.
    pub fn run(&mut self, chunk: &mut Chunk, access: &Access, lanes: usize, allowance: &mut Allowance) -> bool {
        while let Some(segment) = chunk.segments.get(self.segment) {
            let (state, output) = (&*segment.state, &mut chunk.output);
            let mut invoker = Invoker { segment, constants: &chunk.constants, scratch: &mut self.scratch };
            if !self.setup.has_primitives_left() {
                if !self.stages.has_more() {
                    self.start_segment(chunk, self.segment + 1);
                    continue;
                } else if !allowance.covers(output, &self.binner) {
                    return false;
                }
                let start = output.vertices.len();
                self.stages.next_batch(&mut invoker, access, &mut output.vertices, lanes);
                self.batch_words = output.vertices.len() - start;
                capture::record_streams(state, &self.stages.streams, start, output);
                let captured_ends = output.captured.each_ref().map(|words| words.len() as u32);
                output.batches.push(Batch { segment: self.segment as u32, vertex_start: start as u32, captured_ends });
            }
            let Some(raster) = &state.pipeline.raster else { continue };
            let mut rasterizer = Rasterizer {
                invoker,
                state,
                raster,
                binner: &mut self.binner,
                grid: Grid::new(state.description.framebuffer.extent),
                batch: output.batches.len() as u32 - 1,
                start: output.batches[output.batches.len() - 1].vertex_start as usize,
                output,
                lanes,
                stipple: self.stipple,
            };
            rasterizer.run(&mut self.stages.streams[0], &mut self.setup, allowance);
            self.stipple = rasterizer.stipple;
            if self.setup.has_primitives_left() {
                return false;
            }
        }
        true
    }

    /// Makes the output so far ready to be drawn.
    pub fn sort(&mut self, output: &mut Output) {
        self.binner.finish(&mut output.bins);
    }

    /// Empties the output of a stopped chunk once it is drawn, but for the vertices that are still needed.
    pub fn forget_drawn(&mut self, chunk: &mut Chunk) {
        let (last, output) = (chunk.output.batches.last().copied(), &mut chunk.output);
        output.clear_primitives();
        match last.filter(|_| self.setup.has_primitives_left()) {
            Some(batch) => {
                output
                    .vertices
                    .copy_within(batch.vertex_start as usize..batch.vertex_start as usize + self.batch_words, 0);
                output.vertices.truncate(self.batch_words);
                output.batches.push(Batch { vertex_start: 0, captured_ends: [0; _], ..batch });
            }
            None => output.vertices.truncate(0),
        }
        self.binner.start(Grid::new(chunk.segments[0].state.description.framebuffer.extent));
    }

    /// In a chunk that tessellates. It is at least one.
    pub fn patches_done(&self) -> usize {
        self.stages.patches_done().max(1)
    }

    /// What the primitives that it has not sorted yet take.
    pub fn bytes_used(&self) -> usize {
        self.binner.bytes_used()
    }

    /// Its larger lists.
    pub fn bytes_held(&self) -> usize {
        self.binner.bytes_held() + self.stages.bytes_held() + self.setup.bytes_held()
    }
}
