//! The tile stage: one thread replays everything that touches a tile, in order, while the tile is in its cache.

mod coverage;
mod depth_bound;

use std::ops::Range;
use std::sync::atomic::Ordering;

use coverage::{MOST_WORDS, cover};
use fearless_simd::{Level, Simd, dispatch};
use tilegl_shader::Scratch;

use crate::bins::Entry;
use crate::chunk::Chunk;
use crate::image::TILE_SIZE;
use crate::invoke::Invoker;
use crate::record::{Edge, Record};
use crate::routines::fragment::{Run, Tile};
use crate::state::sample_positions;
use crate::{Attachment, Fill, Framebuffer, Rect};

/// Blocks wait in a list of this many words, which stays in the first-level cache.
const LIST_WORDS: usize = 4096 + MOST_WORDS;
/// A primitive whose box has this many pixels is worth measuring the tile's depth for.
const WORTH_MEASURING: usize = 1024;

#[derive(Clone)]
pub enum Step<'a> {
    Fill(&'a Fill),
    /// A chunk, and the tile's entries in its bins.
    Draw(&'a Chunk, Range<u32>),
}

#[derive(Default)]
pub struct Workspace {
    scratch: Scratch,
    runs: Vec<Run>,
    blocks: Vec<u16>,
}

struct Painter<'a> {
    framebuffer: &'a Framebuffer,
    space: &'a mut Workspace,
    /// The first pixel and the layer.
    place: [u32; 3],
    tile: Tile,
    /// The words of `space.blocks` that are waiting.
    waiting: usize,
    /// The images may still think that a clear is all that the tile holds.
    may_be_uniform: bool,
    /// No depth in the tile is farther.
    farthest: f32,
    /// Nothing was drawn since `farthest` was measured.
    farthest_is_tight: bool,
}

impl Workspace {
    pub fn run(&mut self, level: Level, framebuffer: &Framebuffer, place @ [x, y, layer]: [u32; 3], steps: &[Step]) {
        self.blocks.resize(LIST_WORDS, 0);
        self.runs.clear();
        let mut tile = Tile { origin: [x, y], ..Tile::default() };
        for (addresses, target) in
            tile.targets.iter_mut().zip(framebuffer.colors.iter().chain([&framebuffer.depth, &framebuffer.stencil]))
        {
            if let Some(target) = target {
                *addresses = [
                    target.image.memory().address() + target.image.block_offset(x, y, target.first_layer + layer),
                    target.image.row_pitch(),
                ];
            }
        }
        let mut painter = Painter {
            framebuffer,
            space: self,
            place,
            tile,
            waiting: 0,
            may_be_uniform: true,
            farthest: f32::INFINITY,
            farthest_is_tight: false,
        };
        for step in steps {
            match (step, framebuffer.extent.samples) {
                (Step::Fill(fill), _) => painter.fill(fill),
                (Step::Draw(chunk, entries), 1) => {
                    dispatch!(level, simd => painter.draw::<_, 1>(simd, chunk, entries.clone()))
                }
                (Step::Draw(chunk, entries), 4) => {
                    dispatch!(level, simd => painter.draw::<_, 4>(simd, chunk, entries.clone()))
                }
                (Step::Draw(chunk, entries), _) => {
                    dispatch!(level, simd => painter.draw::<_, 8>(simd, chunk, entries.clone()))
                }
            }
        }
    }
}

impl Painter<'_> {
    fn rect(&self) -> Rect {
        let [left, bottom, _] = self.place.map(|side| side as i32);
        Rect { left, bottom, right: left + TILE_SIZE as i32, top: bottom + TILE_SIZE as i32 }
            .intersect(self.framebuffer.rect())
    }

    fn fill(&mut self, fill: &Fill) {
        let target = self.framebuffer.target(fill.attachment).expect("a fill has a target");
        target.image.fill(fill.rect.intersect(self.rect()), target.first_layer + self.place[2], fill.texel, fill.mask);
        self.may_be_uniform = true;
        if fill.attachment == Attachment::Depth {
            (self.farthest, self.farthest_is_tight) = (f32::INFINITY, false);
        }
    }

    #[inline(always)]
    fn draw<S: Simd, const SAMPLES: usize>(&mut self, simd: S, chunk: &Chunk, entries: Range<u32>) {
        let (mut segment, mut samples, mut skips_hidden) = (u32::MAX, [[0; 2]; SAMPLES], false);
        for entry in chunk.output.bins.replay(entries, self.place) {
            if entry.segment != segment {
                self.shade(chunk, segment);
                segment = entry.segment;
                skips_hidden = self.start_segment(chunk, segment, &mut samples);
            } else if self.waiting > LIST_WORDS - MOST_WORDS {
                self.shade(chunk, segment);
            }
            let record = &chunk.output.records[entry.record as usize];
            let is_triangle = record.flags & (Record::LINE | Record::POINT | Record::SMOOTH) == 0;
            if skips_hidden && is_triangle && self.is_hidden(simd, chunk, entry, record) {
                continue;
            }
            let out = self.space.blocks[self.waiting..].first_chunk_mut().expect("the list has room");
            let words = if is_triangle {
                cover(simd, triangle_edges(record), &samples, entry.span, out)
            } else {
                cover(
                    simd,
                    bytemuck::cast::<_, [Edge; 4]>(chunk.output.records[entry.record as usize + 1]),
                    &samples,
                    entry.span,
                    out,
                )
            };
            self.waiting += words;
            // Pushing and taking back avoids a branch that tiny triangles would mispredict.
            let (note, runs) =
                (chunk.output.notes.get(entry.record as usize).copied().unwrap_or_default(), &mut self.space.runs);
            runs.push(Run { record: std::ptr::from_ref(record) as usize, end: 2 * self.waiting, note });
            runs.truncate(runs.len() - usize::from(words == 0));
        }
        self.shade(chunk, segment);
    }

    /// Places the samples of the first pixel, and says whether hidden triangles may be skipped.
    fn start_segment(&mut self, chunk: &Chunk, segment: u32, samples: &mut [[i32; 2]]) -> bool {
        let state = &chunk.segments[segment as usize].state;
        let positions = sample_positions(if state.description.raster.multisample { samples.len() as u32 } else { 1 });
        for (sample, position) in samples.iter_mut().zip(positions.iter().cycle()) {
            *sample = [0, 1].map(|axis| self.place[axis] as i32 * 256 + i32::from(position[axis]) * 16);
        }
        let skips_hidden = state.pipeline.raster.as_ref().is_some_and(|raster| raster.hidden_is_skipped);
        if !skips_hidden && state.description.output.depth.is_some_and(|test| test.write) {
            (self.farthest, self.farthest_is_tight) = (f32::INFINITY, false);
        }
        skips_hidden
    }

    #[inline(always)]
    fn is_hidden<S: Simd>(&mut self, simd: S, chunk: &Chunk, entry: Entry, record: &Record) -> bool {
        if depth_bound::nearest_corner(record) > self.farthest {
            return true;
        }
        let [left, bottom, right, top] = entry.span;
        if usize::from(right - left + 1) * usize::from(top - bottom + 1) < WORTH_MEASURING {
            return false;
        }
        let nearest = depth_bound::nearest_in(record, self.place, entry.span);
        if nearest <= self.farthest && (self.waiting > 0 || !self.farthest_is_tight) {
            self.shade(chunk, entry.segment);
            self.farthest =
                depth_bound::farthest(simd, self.framebuffer.depth.as_ref().expect("depth is tested"), self.place);
            self.farthest_is_tight = true;
        }
        nearest > self.farthest
    }

    /// Runs the fragment routine over the waiting blocks.
    fn shade(&mut self, chunk: &Chunk, segment: u32) {
        if self.waiting == 0 {
            return;
        }
        if std::mem::take(&mut self.may_be_uniform) {
            self.framebuffer
                .targets()
                .for_each(|target| target.image.forget_contents(self.rect(), target.first_layer + self.place[2]));
        }
        let (vertices, segment) =
            (&chunk.output.vertices[chunk.output.vertex_starts[segment as usize]..], &chunk.segments[segment as usize]);
        let (Workspace { scratch, runs, blocks }, state) = (&mut *self.space, &segment.state);
        let raster = state.pipeline.raster.as_ref().expect("only a draw that is rasterized has entries");
        Invoker { segment, constants: &chunk.constants, scratch }.shade_fragments(
            raster,
            &mut self.tile,
            runs,
            blocks,
            vertices,
        );
        if let Some(counter) = &state.description.samples_passed {
            counter.fetch_add(self.tile.samples_passed.into(), Ordering::Relaxed);
        }
        runs.clear();
        (self.waiting, self.farthest_is_tight) = (0, false);
    }
}

#[inline(always)]
fn triangle_edges(record: &Record) -> [Edge; 3] {
    // Adding 1.5 × 2^44 leaves the sub-pixels in the low bits, with none of the checks that a cast makes.
    let grid = |value: f32| (f64::from(value) + (3u64 << 43) as f64).to_bits() as i32;
    let corner = |index: usize| [grid(record.corners[index][0]), grid(record.corners[index][1])];
    let clockwise = usize::from(record.flags & Record::CLOCKWISE != 0);
    let (a, b, c) = (corner(0), corner(1 + clockwise), corner(2 - clockwise));
    [Edge::through(a, b), Edge::through(b, c), Edge::through(c, a)]
}
