//! The tile stage: one thread replays everything that touches a tile, in order, while the tile is in its cache.

mod canvas;
mod coverage;
mod depth_bound;
mod lookahead;
mod painter;

use std::ops::Range;

pub use canvas::Canvas;
use fearless_simd::dispatch;
use lookahead::Lookahead;
use painter::Painter;
use tilegl_device::prefetch;
use tilegl_shader::ir::MAX_LANES;
use tilegl_shader::{Scratch, Vector};

use crate::Fill;
use crate::bins::Entry;
use crate::chunk::Chunk;
use crate::routines::fragment::{Listed, Tile};

/// With more primitives than this in a tile, nearly every block has an edge, and would not stay compact.
const FEW_PRIMITIVES: usize = 12;

#[derive(Clone)]
pub enum Step<'a> {
    Fill(&'a Fill),
    /// A chunk, and the tile's entries in its bins.
    Draw(&'a Chunk, Range<u32>),
}

#[derive(Default)]
pub struct Workspace {
    scratch: Scratch,
    merged: Vec<Entry>,
    listed: Listed,
    planes: Vec<Vector>,
    blocks: Vec<u64>,
    queue: Vec<Vector>,
    survivors: Vec<u64>,
}

impl Workspace {
    /// A place is a tile's first pixel and its layer. `next` is the one that this thread will most likely draw next.
    pub fn run(&mut self, canvas: &Canvas, place @ [x, y, _]: [u32; 3], next: Option<[u32; 3]>, steps: &[Step]) {
        let Canvas { framebuffer, level, lanes, .. } = *canvas;
        let Some(regions) = canvas.take(place) else { return };
        let mut tile = Tile { origin: [x, y], ..Tile::default() };
        for (addresses, region) in tile.targets.iter_mut().zip(regions.by_attachment()) {
            if let Some(region) = region {
                let (image, layer) = (region.image(), region.layer());
                let [start, marks] = [image.block_offset(x, y, layer), image.marks_offset(x, y, layer).unwrap_or(0)];
                *addresses = [image.address() + start, image.row_pitch(), image.address() + marks, image.marks_pitch()];
            }
        }
        let entries = |step: &Step| if let Step::Draw(_, entries) = step { entries.len() } else { 0 };
        let is_plain = framebuffer.extent.samples > 1 && steps.iter().map(entries).sum::<usize>() <= FEW_PRIMITIVES;
        let mut merged = std::mem::take(&mut self.merged);
        let mut painter =
            Painter::new(framebuffer, regions, self, place, tile, Lookahead::new(framebuffer, next, is_plain));
        for (index, step) in steps.iter().enumerate() {
            if let Some(Step::Draw(chunk, entries)) = steps.get(index + 1) {
                let first = chunk.output.bins.listed(entries.clone()).iter().take(2 * MAX_LANES);
                first.for_each(|entry| prefetch(&chunk.output.records[..], entry.record as usize));
            }
            let (chunk, entries) = match step {
                Step::Draw(chunk, entries) => (chunk, chunk.output.bins.replay(entries.clone(), place, &mut merged)),
                Step::Fill(fill) => {
                    dispatch!(level, _simd => painter.fill(fill, is_plain));
                    continue;
                }
            };
            match (framebuffer.extent.samples, lanes) {
                (1, 16) => dispatch!(level, simd => painter.draw::<_, 1, false>(simd, chunk, entries)),
                (2, 16) => dispatch!(level, simd => painter.draw::<_, 2, false>(simd, chunk, entries)),
                (4, 16) => dispatch!(level, simd => painter.draw::<_, 4, false>(simd, chunk, entries)),
                (_, 16) => dispatch!(level, simd => painter.draw::<_, 8, false>(simd, chunk, entries)),
                (1, _) => dispatch!(level, simd => painter.draw::<_, 1, true>(simd, chunk, entries)),
                (2, _) => dispatch!(level, simd => painter.draw::<_, 2, true>(simd, chunk, entries)),
                (4, _) => dispatch!(level, simd => painter.draw::<_, 4, true>(simd, chunk, entries)),
                (_, _) => dispatch!(level, simd => painter.draw::<_, 8, true>(simd, chunk, entries)),
            }
        }
        painter.finish();
        self.merged = merged;
    }
}
