//! Draws one tile: gathers primitives into batches, lists the blocks that they cover, and has those shaded.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::Simd;
use tilegl_device::TILE_SIZE;
use tilegl_device::prefetch;
use tilegl_shader::Vector;
use tilegl_shader::ir::MAX_LANES;

use super::canvas::Regions;
use super::coverage::{Entries, MOST_WORDS, WAITING_WORDS, cover, cover_small};
use super::lookahead::Lookahead;
use super::{Workspace, depth_bound};
use crate::bins::Entry;
use crate::chunk::{Chunk, Segment};
use crate::geometry::Output;
use crate::invoke::Invoker;
use crate::record::{Edge, Record};
use crate::routines::fragment::{
    FragmentRoutines, MOST_SURVIVORS, Tile, TileEdge, WORD_STRIDE, entry_header, entry_words,
};
use crate::state::{FRAGMENT, Statistic, sample_positions};
use crate::{Attachment, Fill, Framebuffer, Rect};

/// Blocks are shaded once the planes have this many words, which then stay in the first-level cache.
const PLANE_WORDS: usize = 3072;
/// A primitive whose box has this many pixels each way is worth measuring the tile's depth for.
const WORTH_MEASURING: u8 = 32;

pub struct Painter<'a> {
    framebuffer: &'a Framebuffer,
    regions: Regions<'a>,
    space: &'a mut Workspace,
    /// The first pixel and the layer.
    place: [u32; 3],
    tile: Tile,
    lookahead: Lookahead<'a>,
    /// What the waiting blocks are drawn with. They may come from several chunks.
    brush: Option<Brush<'a>>,
    /// How much of the workspace is in use: the words of planes, and of blocks.
    planes: usize,
    waiting: usize,
    /// The images may still think that a clear is all that the tile holds.
    may_be_uniform: bool,
    /// No depth in the tile is farther.
    farthest: f32,
    /// Nothing was drawn since `farthest` was measured.
    farthest_is_tight: bool,
}

/// A segment, which also stands for the ones after it whose fragments are drawn in just the same way.
#[derive(Clone, Copy)]
struct Brush<'a> {
    chunk: &'a Chunk,
    segment: &'a Segment,
    routines: &'a FragmentRoutines,
    skips_hidden: bool,
    has_loops: bool,
}

impl<'a> Brush<'a> {
    fn new(chunk: &'a Chunk, segment: &'a Segment) -> Self {
        let raster = segment.state.pipeline.raster.as_ref().expect("only a draw that is rasterized has entries");
        Brush {
            chunk,
            segment,
            routines: &raster.fragment,
            skips_hidden: raster.hidden_is_skipped,
            has_loops: raster.has_loops,
        }
    }

    fn serves(&self, chunk: &Chunk, other: &Segment) -> bool {
        let has_same_words = |(space, read): (usize, &Range<usize>)| {
            let ours = &self.chunk.constants[self.segment.spaces[FRAGMENT][space] as usize..][read.clone()];
            ours.iter().eq(&chunk.constants[other.spaces[FRAGMENT][space] as usize..][read.clone()])
        };
        // A shader that runs out of loops cuts short all that is shaded with it.
        let budget = |segment: &Segment| segment.part.loop_budget.as_ref().map(Arc::as_ptr);
        std::ptr::eq(self.segment, other)
            || (Arc::ptr_eq(&self.segment.state, &other.state)
                && (!self.has_loops || budget(self.segment) == budget(other))
                && self.routines.constants_read.iter().enumerate().all(has_same_words))
    }
}

/// Why a batch of primitives ended.
#[derive(Clone, Copy, PartialEq)]
enum Stop {
    Full,
    /// The next one may be hidden, if the tile's depth is measured again.
    Measure,
    /// The next one needs another brush.
    Brush,
    End,
}

fn grow<T: Default + Clone>(list: &mut Vec<T>, len: usize) {
    if list.len() < len {
        list.resize(len, T::default());
    }
}

impl<'a> Painter<'a> {
    pub fn new(
        framebuffer: &'a Framebuffer,
        regions: Regions<'a>,
        space: &'a mut Workspace,
        place: [u32; 3],
        tile: Tile,
        lookahead: Lookahead<'a>,
    ) -> Self {
        grow(&mut space.blocks, MOST_WORDS);
        grow(&mut space.survivors, MOST_SURVIVORS * entry_words(8) + 1);
        Painter {
            framebuffer,
            regions,
            space,
            place,
            tile,
            lookahead,
            brush: None,
            planes: 0,
            waiting: 0,
            may_be_uniform: true,
            farthest: f32::INFINITY,
            farthest_is_tight: false,
        }
    }

    fn rect(&self) -> Rect {
        let [left, bottom, _] = self.place.map(|side| side as i32);
        Rect { left, bottom, right: left + TILE_SIZE as i32, top: bottom + TILE_SIZE as i32 }
            .intersect(self.framebuffer.rect())
    }

    #[inline(always)]
    pub fn fill(&mut self, fill: &Fill, compactly: bool) {
        self.finish();
        let rect = fill.rect.intersect(self.rect());
        self.regions.get(fill.attachment).expect("a fill has a target").fill(rect, [fill.texel, fill.mask], compactly);
        self.may_be_uniform = true;
        if fill.attachment == Attachment::Depth {
            (self.farthest, self.farthest_is_tight) = (f32::INFINITY, false);
        }
    }

    #[inline(always)]
    pub fn draw<S: Simd, const SAMPLES: usize, const HALVES: bool>(
        &mut self,
        simd: S,
        chunk: &'a Chunk,
        mut entries: &[Entry],
    ) {
        while let Some(first) = entries.first() {
            let brush =
                self.brush.unwrap_or_else(|| self.start(chunk, chunk.output.batches[first.batch as usize].segment));
            let (count, stop) = self.list(brush, chunk, &mut entries);
            self.cover_listed::<S, SAMPLES, HALVES>(simd, brush, chunk, count);
            if stop == Stop::Brush {
                self.finish();
            } else if stop == Stop::Measure || self.planes >= PLANE_WORDS {
                self.shade(brush);
                self.planes = 0;
            }
            if let (Stop::Measure, Some(depth)) = (stop, self.regions.get(Attachment::Depth)) {
                (self.farthest, self.farthest_is_tight) = (depth_bound::farthest(simd, depth, self.place), true);
            }
        }
    }

    /// Draws what is waiting, and puts the brush down.
    pub fn finish(&mut self) {
        self.brush.take().inspect(|&brush| self.shade(brush));
        self.planes = 0;
    }

    fn start(&mut self, chunk: &'a Chunk, segment: u32) -> Brush<'a> {
        let brush = *self.brush.insert(Brush::new(chunk, &chunk.segments[segment as usize]));
        if !brush.skips_hidden && brush.segment.state.description.output.depth.is_some_and(|test| test.write) {
            (self.farthest, self.farthest_is_tight) = (f32::INFINITY, false);
        }
        let queued_words = brush.routines.shading.as_ref().map_or(0, |shading| shading.words);
        grow::<Vector>(&mut self.space.queue, queued_words * WORD_STRIDE / MAX_LANES);
        grow::<Vector>(&mut self.space.planes, (PLANE_WORDS + brush.routines.plane_words) / MAX_LANES);
        brush
    }

    /// Takes the next batch from `entries`, less what is hidden, and returns its length.
    fn list(&mut self, brush: Brush, chunk: &Chunk, entries: &mut &[Entry]) -> (usize, Stop) {
        let (mut count, mut batch, mut vertex_start, mut rest) = (0, u32::MAX, 0, *entries);
        let has_bound = self.farthest < f32::INFINITY;
        let stop = loop {
            let Some((entry, after)) = rest.split_first() else { break Stop::End };
            if count >= MAX_LANES {
                break Stop::Full;
            } else if entry.batch != batch {
                let next = &chunk.output.batches[entry.batch as usize];
                if !brush.serves(chunk, &chunk.segments[next.segment as usize]) {
                    break Stop::Brush;
                }
                (batch, vertex_start) = (entry.batch, 4 * next.vertex_start);
            }
            // The records of the batch after next, and the vertices that those of the next one name.
            after.get(2 * MAX_LANES).inspect(|later| prefetch(&chunk.output.records[..], later.record as usize));
            if let Some(record) = after.get(MAX_LANES).and_then(|later| chunk.output.records.get(later.record as usize))
            {
                prefetch(&chunk.output.vertices[..], (vertex_start + record.vertices[0]) as usize / 4);
                prefetch(&chunk.output.vertices[..], (vertex_start + record.vertices[2]) as usize / 4);
            }
            let [left, bottom, right, top] = entry.span;
            let is_large = (right - left).min(top - bottom) >= WORTH_MEASURING - 1;
            let is_hidden = (is_large || has_bound) && brush.skips_hidden && {
                let record = &chunk.output.records[entry.record as usize];
                let nearest = match () {
                    _ if record.has_own_edges() => f32::NEG_INFINITY,
                    _ if depth_bound::nearest_corner(record) > self.farthest || !is_large => {
                        depth_bound::nearest_corner(record)
                    }
                    _ => depth_bound::nearest_in(record, self.place, entry.span),
                };
                let is_tight = self.farthest_is_tight && count + self.waiting == 0;
                if is_large && nearest <= self.farthest && !is_tight && !record.has_own_edges() {
                    break Stop::Measure;
                }
                nearest > self.farthest
            };
            let listed = &mut self.space.listed;
            (listed.records[count], listed.spans[count], listed.vertex_starts[count]) =
                (entry.record, entry.span, vertex_start);
            (count, rest) = (count + usize::from(!is_hidden), after);
        };
        *entries = rest;
        (count, stop)
    }

    #[inline(always)]
    fn cover_listed<S: Simd, const SAMPLES: usize, const HALVES: bool>(
        &mut self,
        simd: S,
        brush: Brush,
        chunk: &Chunk,
        count: usize,
    ) {
        if count == 0 {
            return;
        }
        self.prepare(brush, &chunk.output, count);
        let (state, mut lane) = (&brush.segment.state, 0);
        while lane < count {
            if self.waiting > WAITING_WORDS {
                self.shade(brush);
            }
            let Workspace { listed, blocks, .. } = &mut *self.space;
            let words = blocks.first_chunk_mut().expect("the list has its size");
            let mut out =
                Entries::<SAMPLES, HALVES> { words, len: self.waiting, takes_rows: brush.routines.takes_rows };
            while lane < count.min(MAX_LANES) && out.len <= WAITING_WORDS {
                let (span, record) = (listed.spans[lane], || &chunk.output.records[listed.records[lane] as usize..]);
                let start = entry_header((self.planes + lane) as u64, [0, 1].map(|axis| u64::from(span[axis] & 60)), 0);
                if listed.small.is_small[lane] != 0 {
                    cover_small(&listed.small, lane, start, &mut out);
                } else if record()[0].flags & Record::BOX != 0 {
                    cover(simd, [TileEdge::default()], span, start, &mut out);
                } else if record()[0].flags & Record::BAND != 0 {
                    cover::<_, 2, _, _>(simd, listed.edges_of(lane), span, start, &mut out);
                } else if record()[0].has_own_edges() {
                    let positions =
                        sample_positions(if state.description.raster.multisample { SAMPLES as u32 } else { 1 });
                    let corner = [0, 1].map(|axis| (self.place[axis] as i32 + i32::from(span[axis] & 60)) * 256);
                    let mut edges = [TileEdge::default(); 4];
                    for (in_tile, edge) in edges.iter_mut().zip(Record::edges(record())) {
                        *in_tile = tile_edge(edge, corner, positions);
                    }
                    cover(simd, edges, span, start, &mut out);
                } else {
                    cover::<_, 3, _, _>(simd, listed.edges_of(lane), span, start, &mut out);
                }
                lane += 1;
            }
            self.waiting = out.len;
        }
        self.planes += brush.routines.plane_words;
    }

    fn prepare(&mut self, Brush { chunk, segment, routines, .. }: Brush, output: &Output, count: usize) {
        let Workspace { scratch, listed, planes, .. } = &mut *self.space;
        for lane in count..MAX_LANES {
            (listed.records[lane], listed.spans[lane]) = (listed.records[0], listed.spans[0]);
            listed.vertex_starts[lane] = listed.vertex_starts[0];
        }
        let mut invoker = Invoker { segment, constants: &chunk.constants, scratch };
        invoker.prepare_primitives(
            routines,
            &self.tile,
            (listed, count),
            output,
            &mut planes[self.planes / MAX_LANES..],
        );
        self.lookahead.advance();
    }

    /// Draws the waiting blocks.
    fn shade(&mut self, Brush { chunk, segment, routines, .. }: Brush) {
        if self.waiting == 0 {
            return;
        }
        if std::mem::take(&mut self.may_be_uniform) {
            let rect = self.rect();
            self.regions.all().for_each(|region| region.forget_contents(rect));
        }
        let Workspace { scratch, planes, blocks, queue, survivors, .. } = &mut *self.space;
        let (mut invoker, mut blocks) =
            (Invoker { segment, constants: &chunk.constants, scratch }, &blocks[..self.waiting]);
        let mut shaded = 0;
        while !blocks.is_empty() {
            let between = || self.lookahead.advance();
            blocks =
                &blocks[invoker.draw_blocks(routines, &mut self.tile, (blocks, planes), (queue, survivors), between)..];
            shaded += self.tile.queued;
        }
        let (description, passed) = (&segment.state.description, std::mem::take(&mut self.tile.samples_passed));
        description.samples_passed.iter().for_each(|counter| counter.add(passed.into()));
        if let Some(counter) = description.statistic(Statistic::FragmentInvocations) {
            // A shader that nothing needs is not run. The pixels that pass stand for it.
            counter.add(shaded.max(passed.div_ceil(description.framebuffer.extent.samples)).into());
        }
        (self.waiting, self.farthest_is_tight) = (0, false);
    }
}

/// `corner` is that of the first block, in sub-pixels.
#[inline(always)]
fn tile_edge<const SAMPLES: usize>(edge: Edge, corner: [i32; 2], positions: &[[u8; 2]]) -> TileEdge<i32, SAMPLES> {
    let (mut starts, first) = ([0; SAMPLES], edge.at(corner[0], corner[1]));
    for (sample, start) in starts.iter_mut().enumerate() {
        let [x, y] = positions[sample.min(positions.len() - 1)];
        let value = first + 16 * i64::from(edge.a * i32::from(x) + edge.b * i32::from(y));
        *start = (value >> 8).clamp((-TileEdge::LIMIT).into(), TileEdge::LIMIT.into()) as i32;
    }
    TileEdge { slopes: [edge.a, edge.b], starts }
}
