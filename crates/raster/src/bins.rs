//! Which of a chunk's primitives each tile must draw.

use std::ops::Range;

use tilegl_device::TILE_SIZE;

use crate::geometry::capacity_of;
use crate::record::{Edge, Record, Route};
use crate::{Extent, Rect};

/// A primitive may always be listed in this many tiles.
const FEW_COPIES: usize = 4;
/// Once a chunk has this many entries, a larger primitive is listed just once, and every tile looks through those.
const MOST_ENTRIES: usize = 24 << 10;

/// The tiles of a framebuffer, numbered row by row and then layer by layer.
#[derive(Clone, Copy)]
pub struct Grid {
    across: u32,
    up: u32,
    layers: u32,
}

impl Grid {
    pub fn new(extent: Extent) -> Grid {
        Grid { across: extent.width.div_ceil(TILE_SIZE), up: extent.height.div_ceil(TILE_SIZE), layers: extent.layers }
    }

    pub fn count(self) -> usize {
        (self.across * self.up * self.layers) as usize
    }

    fn tile(self, column: u32, row: u32, layer: u32) -> u32 {
        (layer * self.up + row) * self.across + column
    }

    /// A tile's first pixel and its layer.
    pub fn place(self, tile: u32) -> [u32; 3] {
        [tile % self.across * TILE_SIZE, tile / self.across % self.up * TILE_SIZE, tile / (self.across * self.up)]
    }

    pub fn tiles_under(self, span: PixelSpan, layer: u32) -> impl Iterator<Item = u32> {
        let [left, bottom, right, top] = span.0.map(|pixel| u32::from(pixel) / TILE_SIZE);
        (bottom..top + 1).flat_map(move |row| self.tile(left, row, layer)..self.tile(right + 1, row, layer))
    }
}

/// Left, bottom, right and top, all of them inside. It is never empty.
#[derive(Clone, Copy)]
pub struct PixelSpan(pub [u16; 4]);

impl PixelSpan {
    /// `rect` must be inside the framebuffer.
    pub fn of(rect: Rect) -> Option<PixelSpan> {
        (!rect.is_empty())
            .then(|| PixelSpan([rect.left, rect.bottom, rect.right - 1, rect.top - 1].map(|side| side as u16)))
    }

    pub fn rect(self) -> Rect {
        let [left, bottom, right, top] = self.0.map(i32::from);
        Rect { left, bottom, right: right + 1, top: top + 1 }
    }

    /// The part in the tile with this first pixel, counted from there.
    #[inline]
    fn within(self, x: u32, y: u32) -> Option<[u8; 4]> {
        let [left, bottom, right, top] = std::array::from_fn(|side| i32::from(self.0[side]) - [x, y][side % 2] as i32);
        let last = TILE_SIZE as i32 - 1;
        (left.max(bottom) <= last && right.min(top) >= 0)
            .then(|| [left, bottom, right, top].map(|side| side.clamp(0, last) as u8))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub record: u32,
    pub batch: u32,
    /// As a [`PixelSpan`], from the tile's first pixel.
    pub span: [u8; 4],
}

struct Wide {
    record: u32,
    batch: u32,
    span: PixelSpan,
    layer: u32,
}

#[derive(Default)]
pub struct Bins {
    entries: Vec<Entry>,
    wide: Vec<Wide>,
    /// Each tile that has anything, with its entries.
    pub tiles: Vec<(u32, Range<u32>)>,
    /// The blocks in the boxes of all its primitives, as a measure of the tiles' work.
    pub blocks: usize,
}

impl Bins {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.wide.clear();
        self.tiles.clear();
        self.blocks = 0;
    }

    #[inline]
    pub fn bytes_used(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.wide[..])
    }

    /// With the step that each of its tiles takes when the round is sorted.
    pub fn bytes_held(&self) -> usize {
        let steps = self.tiles.len() * size_of::<crate::tile::Step>();
        capacity_of(&self.entries) + capacity_of(&self.wide) + capacity_of(&self.tiles) + steps
    }

    pub fn shrink_to_fit(&mut self) {
        self.entries.shrink_to_fit();
        self.wide.shrink_to_fit();
        self.tiles.shrink_to_fit();
    }

    pub fn listed(&self, range: Range<u32>) -> &[Entry] {
        &self.entries[range.start as usize..range.end as usize]
    }

    /// A tile's primitives, in the order in which they were drawn. It may use `merged` to hold them.
    pub fn replay<'a>(&'a self, range: Range<u32>, [x, y, layer]: [u32; 3], merged: &'a mut Vec<Entry>) -> &'a [Entry] {
        let mut listed = self.listed(range);
        merged.clear();
        for wide in self.wide.iter().filter(|wide| wide.layer == layer) {
            let Some(span) = wide.span.within(x, y) else { continue };
            let (before, after) = listed.split_at(listed.partition_point(|entry| entry.record < wide.record));
            merged.extend_from_slice(before);
            merged.push(Entry { record: wide.record, batch: wide.batch, span });
            listed = after;
        }
        if merged.is_empty() {
            return listed;
        }
        merged.extend_from_slice(listed);
        merged
    }
}

/// Sorts primitives into [`Bins`]. Its cost follows the tiles that they touch, not the size of the framebuffer.
#[derive(Default)]
pub struct Binner {
    unsorted: Vec<(u32, Entry)>,
    /// For each tile, zero if it is untouched, and else one more than its entries.
    counts: Vec<u32>,
    touched: Vec<u32>,
}

impl Binner {
    pub fn start(&mut self, grid: Grid) {
        self.unsorted.clear();
        self.touched.drain(..).for_each(|tile| self.counts[tile as usize] = 0);
        self.counts.resize(self.counts.len().max(grid.count()), 0);
    }

    #[inline]
    pub fn bytes_used(&self) -> usize {
        size_of_val(&self.unsorted[..])
    }

    pub fn bytes_held(&self) -> usize {
        capacity_of(&self.unsorted)
    }

    #[inline]
    fn count(&mut self, tile: u32, entries: u32) {
        let count = &mut self.counts[tile as usize];
        if *count == 0 {
            self.touched.push(tile);
            *count = 1;
        }
        *count += entries;
    }

    /// `numbers` are those of the record and its batch. `shape` is the record, and its edges if it has any.
    #[inline]
    pub fn add(
        &mut self,
        bins: &mut Bins,
        grid: Grid,
        numbers @ [record, batch]: [u32; 2],
        span: PixelSpan,
        shape: &[Record],
    ) {
        let [left, bottom, right, top] = span.0.map(u32::from);
        bins.blocks += (((right - left) / 4 + 2) * ((top - bottom) / 4 + 2)) as usize;
        if ((left ^ right) | (bottom ^ top)) >= TILE_SIZE {
            return self.add_across_tiles(bins, grid, numbers, span, shape);
        }
        let tile = grid.tile(left / TILE_SIZE, bottom / TILE_SIZE, Route(shape[0].flags).layer());
        self.count(tile, 1);
        self.unsorted.push((tile, Entry { record, batch, span: span.0.map(|side| side as u8 % TILE_SIZE as u8) }));
    }

    fn add_across_tiles(
        &mut self,
        bins: &mut Bins,
        grid: Grid,
        [record, batch]: [u32; 2],
        span: PixelSpan,
        shape: &[Record],
    ) {
        let ([left, bottom, right, top], layer) =
            (span.0.map(|pixel| u32::from(pixel) / TILE_SIZE), Route(shape[0].flags).layer());
        let copies = ((right - left + 1) * (top - bottom + 1)) as usize;
        if copies > FEW_COPIES && self.unsorted.len() + copies > MOST_ENTRIES {
            grid.tiles_under(span, layer).for_each(|tile| self.count(tile, 0));
            return bins.wide.push(Wide { record, batch, span, layer });
        }
        let edges = (copies > FEW_COPIES).then(|| Record::edges(shape));
        for row in bottom..top + 1 {
            for column in left..right + 1 {
                let is_outside = |edge: &Edge| {
                    let [x, y] = [column + u32::from(edge.a > 0), row + u32::from(edge.b > 0)];
                    edge.at((x * TILE_SIZE * 256) as i32, (y * TILE_SIZE * 256) as i32) < 0
                };
                if edges.as_ref().is_some_and(|edges| edges.iter().any(is_outside)) {
                    continue;
                }
                let (tile, part) = (grid.tile(column, row, layer), span.within(column * TILE_SIZE, row * TILE_SIZE));
                self.count(tile, 1);
                self.unsorted.push((tile, Entry { record, batch, span: part.expect("the tile is under the span") }));
            }
        }
    }

    pub fn finish(&mut self, bins: &mut Bins) {
        let mut end = 0;
        for &tile in &self.touched {
            let start = end;
            end += std::mem::replace(&mut self.counts[tile as usize], start) - 1;
            bins.tiles.push((tile, start..end));
        }
        bins.entries.resize(end as usize, Entry::default());
        for &(tile, entry) in &self.unsorted {
            let next = &mut self.counts[tile as usize];
            bins.entries[*next as usize] = entry;
            *next += 1;
        }
    }
}
