//! Sends each finished primitive to its viewport and layer, through set-up, and into the bins.

use std::ops::Range;

use smallvec::SmallVec;
use tilegl_interface::{Slot, slot};
use tilegl_shader::ir::MAX_LANES;

use super::Output;
use super::{Allowance, Primitives, capacity_of};
use crate::bins::{Binner, Grid, PixelSpan};
use crate::invoke::Invoker;
use crate::pipeline::DrawState;
use crate::pipeline::link::Raster;
use crate::record::{Note, Record, Route, Tag};
use crate::routines::setup::Batch;

#[derive(Default)]
pub struct SetupSpace {
    /// For each copy that a viewport mask has made.
    viewports: Vec<u32>,
    copies: Primitives,
    batches: Box<[Batch; 2]>,
    /// The primitives that a stop has left over.
    left: Range<usize>,
}

impl SetupSpace {
    pub fn has_primitives_left(&self) -> bool {
        !self.left.is_empty()
    }

    pub fn bytes_held(&self) -> usize {
        capacity_of(&self.viewports) + self.copies.bytes_held()
    }
}

/// Works on one batch. Vertices are counted from its first.
pub struct Rasterizer<'a> {
    pub invoker: Invoker<'a>,
    pub state: &'a DrawState,
    pub raster: &'a Raster,
    pub output: &'a mut Output,
    pub binner: &'a mut Binner,
    pub grid: Grid,
    pub batch: u32,
    /// The word at which the batch's vertices start.
    pub start: usize,
    pub lanes: usize,
    /// The counter of line stipple.
    pub stipple: f32,
}

fn set_bits(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

impl Rasterizer<'_> {
    pub(super) fn vertex(&self, index: u32) -> &[u32] {
        let stride = self.state.pipeline.layout.stride();
        &self.output.vertices[self.start + index as usize * stride..][..stride]
    }

    pub(super) fn read(&self, vertex: u32, slot: Slot) -> Option<f32> {
        self.state.pipeline.layout.word(slot).map(|word| f32::from_bits(self.vertex(vertex)[word]))
    }

    pub(super) fn provoking(&self, corners: &[u32]) -> u32 {
        corners[if self.state.description.raster.first_vertex_provokes { 0 } else { corners.len() - 1 }]
    }

    /// Starts on the primitives, or goes on with those that are left, until the allowance is spent.
    pub fn run(&mut self, primitives: &mut Primitives, space: &mut SetupSpace, allowance: &mut Allowance) {
        if !space.has_primitives_left() {
            space.viewports.clear();
            if let Some(mask) = self.state.pipeline.layout.word(slot::VIEWPORT_MASK) {
                self.copy_to_viewports(primitives, mask, space);
            }
            space.left = 0..primitives.pad();
            space.viewports.resize(space.viewports.len() + MAX_LANES, 0);
        }
        let ([batch, spare], count) = (&mut *space.batches, space.left.end);
        let is_finished = primitives.size == 3 || self.raster.has_finished_outlines;
        let is_plain = is_finished && !self.state.pipeline.needs_tags && self.state.windows.is_none();
        // Plain primitives make little each, and are too quick to look at the allowance every time.
        let mut may_have_grown = false;
        for first in space.left.clone().step_by(self.lanes) {
            if std::mem::replace(&mut may_have_grown, true) && !allowance.covers(self.output, self.binner) {
                return space.left.start = first;
            }
            let present = u32::MAX >> (32 - self.lanes.min(count - first));
            let viewports = &space.viewports[first.min(space.viewports.len() - MAX_LANES)..];
            self.set_up(&primitives.corners[primitives.size * first..], viewports, false, batch);
            if is_plain && batch.crossing & present == 0 {
                self.keep_all(batch, batch.accepted & present);
                may_have_grown = first % 512 == 0;
            } else if primitives.size < 3 {
                for lane in set_bits(present) {
                    let index = first + lane;
                    if primitives.tags[index].has(Tag::STARTS) {
                        self.stipple = 0.0;
                    }
                    if batch.accepted >> lane & 1 != 0 {
                        self.point_or_line(batch.get(lane), primitives.tags[index]);
                    } else if batch.crossing >> lane & 1 != 0 {
                        self.clipped_line(primitives.get(index), batch.routes[lane], primitives.tags[index], spare);
                    }
                }
            } else {
                for lane in set_bits((batch.accepted | batch.crossing) & present) {
                    let corners = primitives.get(first + lane);
                    let tag = self.with_edge_flags(corners, primitives.tags[first + lane]);
                    if batch.accepted >> lane & 1 != 0 {
                        self.triangle(batch, lane, tag);
                    } else {
                        self.clipped_triangle(corners, batch.routes[lane], tag, spare);
                    }
                }
            }
        }
        space.left = 0..0;
    }

    #[inline]
    fn set_up(&mut self, corners: &[u32], viewports: &[u32], clipped: bool, batch: &mut Batch) {
        self.invoker.set_up(
            &self.raster.setup,
            &self.output.vertices[self.start..],
            corners,
            viewports,
            clipped,
            batch,
        );
    }

    /// A viewport mask makes a copy of the primitive for each bit. Without one, set-up finds the route by itself.
    fn copy_to_viewports(&self, primitives: &mut Primitives, mask: usize, space: &mut SetupSpace) {
        let SetupSpace { viewports, copies, .. } = space;
        copies.reset(primitives.size);
        for (index, corners) in primitives.corners.chunks_exact(primitives.size).enumerate() {
            for viewport in set_bits(self.vertex(self.provoking(corners))[mask] & 0xffff) {
                viewports.push(viewport as u32);
                copies.push(corners, primitives.tags.get(index).copied().unwrap_or(Tag(0)));
            }
        }
        std::mem::swap(primitives, copies);
    }

    fn with_edge_flags(&self, corners: &[u32], tag: Tag) -> Tag {
        let hidden =
            |corner: &usize| tag.has(Tag::HAS_EDGE_FLAGS) && self.read(corners[*corner], slot::EDGE_FLAG) == Some(0.0);
        Tag((0..3).filter(hidden).fold(tag.0, |bits, corner| bits & !(1 << corner)))
    }

    /// The common case, with nothing to do for a primitive but bin it.
    #[inline]
    fn keep_all(&mut self, batch: &Batch, lanes: u32) {
        let Output { records, bins, .. } = &mut *self.output;
        for lane in set_bits(lanes) {
            let (record, span) = batch.get(lane);
            self.binner.add(bins, self.grid, [records.len() as u32, self.batch], span, std::slice::from_ref(record));
            records.push(*record);
        }
    }

    fn triangle(&mut self, batch: &Batch, lane: usize, tag: Tag) {
        let (record, span) = batch.get(lane);
        if !self.outlined_triangle(record, tag) && batch.has_pixels >> lane & 1 != 0 {
            self.keep(&[*record], span, Note { id: tag.id(), stipple: 0.0 });
        }
    }

    /// Bins a primitive's record, which may have its edges after it.
    pub(super) fn keep(&mut self, records: &[Record], span: PixelSpan, note: Note) {
        let Output { records: kept, notes, bins, .. } = &mut *self.output;
        let mut add = |span| self.binner.add(bins, self.grid, [kept.len() as u32, self.batch], span, records);
        match &self.state.windows {
            None => add(span),
            Some(windows) => {
                windows.iter().filter_map(|window| PixelSpan::of(window.intersect(span.rect()))).for_each(add)
            }
        }
        if self.state.pipeline.needs_tags {
            notes.resize(kept.len(), Note::default());
            notes.push(note);
        }
        kept.extend_from_slice(records);
    }

    fn clipped_line(&mut self, corners: &[u32], route: Route, tag: Tag, batch: &mut Batch) {
        let Some([from, to]) = self.clip_line(corners, route) else { return };
        let mut ends = [from; 2 * MAX_LANES + 2];
        ends[1] = to;
        self.set_up(&ends, &[route.viewport() as u32; MAX_LANES], true, batch);
        if batch.accepted & 1 != 0 {
            self.point_or_line(batch.get(0), tag);
        }
    }

    /// What is left of it is a fan of triangles, which go through the same set-up as their unclipped neighbours.
    fn clipped_triangle(&mut self, corners: &[u32], route: Route, tag: Tag, batch: &mut Batch) {
        let polygon = self.clip_triangle(corners, route, tag);
        let (mut fan, mut tags) = (SmallVec::<[u32; 128]>::new(), SmallVec::<[Tag; 32]>::new());
        for next in 2..polygon.len() {
            let (hub, a, b) = (polygon[0], polygon[next - 1], polygon[next]);
            let edges =
                u32::from(hub.1 && next == 2) | u32::from(a.1) << 1 | u32::from(b.1 && next + 1 == polygon.len()) << 2;
            fan.extend([hub.0, a.0, b.0]);
            tags.push(Tag::new(tag.id(), edges | if next == 2 { tag.0 & Tag::STARTS } else { 0 }));
        }
        fan.resize(fan.len() + 3 * MAX_LANES + 1, 0);
        for (index, &tag) in tags.iter().enumerate() {
            let lane = index % self.lanes;
            if lane == 0 {
                self.set_up(&fan[3 * index..], &[route.viewport() as u32; MAX_LANES], true, batch);
            }
            if batch.accepted >> lane & 1 != 0 {
                self.triangle(batch, lane, tag);
            }
        }
    }
}

impl Batch {
    #[inline]
    fn get(&self, lane: usize) -> (&Record, PixelSpan) {
        let lane = lane % MAX_LANES;
        (&self.records[lane], PixelSpan(bytemuck::cast([self.first[lane], self.last[lane]])))
    }
}
