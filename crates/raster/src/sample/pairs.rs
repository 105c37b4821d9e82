//! A second copy of a texture, laid out so that one or two loads have all four texels of a bilinear filter.
//!
//! A cell is a texel and the one above it, and the next cell is the next column. A texel of eight bytes or more has a cell
//! to itself, and takes more loads. Each layer has a frame of what its wrap modes give outside it, and all levels share one
//! allocation. Results have the same bits as without the copy.

use std::convert::identity;
use std::mem::offset_of;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use bytemuck::Pod;
use smallvec::smallvec;
use tilegl_device::{Access, Freshness, Texels};
use tilegl_shader::{Bool, Int};
use tilegl_system::lock;
use tilegl_system::trace::{self, Kind};

use super::filter::Taps;
use super::level::LevelView;
use super::texel::{self, Form};
use super::view::Descriptor;
use super::wrap::Span;
use super::{Lookup, Point, Words, Wrap, cube};
use crate::{Format, Image, Memory, Rect, Rows};

/// The bytes that all copies in the process may take.
const BUDGET: usize = 256 << 20;
static SPENT: AtomicUsize = AtomicUsize::new(0);

/// A copy of this many bytes is made by all threads, each taking so many rows at once.
const WORTH_SHARING: usize = 1 << 20;
const BAND: usize = 64;

/// Lanes whose cells are further apart than this many bytes read at random, and say nothing of what comes next.
const COHERENT_REACH: u32 = 1 << 19;

/// The columns and rows of cells that a level has beyond its size. The first of each is at -1.
pub(super) const FRAME: [u32; 2] = [3, 3];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Cell {
    /// As stored.
    Plain,
    /// Eight bytes, from each texel in turn and ready to be weighed. Each lane can have a level of its own.
    Interleaved,
    /// One texel in `Form::Packed`, which saves decoding sRGB. Here too each lane can have its own level.
    Decoded,
}

impl Cell {
    fn bytes(self, format: Format) -> usize {
        match (self, usize::from(format.bytes)) {
            (Cell::Plain, bytes @ ..=4) => 2 * bytes,
            (Cell::Plain, bytes) => bytes,
            _ => 8,
        }
    }
}

#[derive(Debug)]
pub(super) struct Pairs {
    memory: Memory,
    pub tables: PairTables,
    pub recipe: Recipe,
    /// The address of each level. It is the same image for as long as the copy is fresh.
    levels: Vec<usize>,
    pub freshness: Arc<Freshness>,
}

/// All that a copy depends on but the texels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Recipe {
    pub cell: Cell,
    pub wrap: [Wrap; 3],
    /// The layers are the faces of cubes, and each has the edges of its neighbours for a frame.
    pub joins_faces: bool,
    pub border: [u32; 4],
}

/// What generated code reads.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct PairTables {
    /// By level, the cell of texel (0, 0).
    pub origin: [u32; 16],
    address: u64,
    last_cell: u32,
}

impl PairTables {
    /// For [`LevelView::cells`].
    pub fn cells(&self, level: usize, image: &Image) -> [u32; 3] {
        let [columns, rows] = cells(image).map(|count| count as u32);
        [self.origin[level], columns, columns * rows]
    }
}

impl Drop for Pairs {
    fn drop(&mut self) {
        SPENT.fetch_sub(self.memory.len(), Ordering::Relaxed);
    }
}

fn cells(image: &Image) -> [usize; 2] {
    [(image.extent().width + FRAME[0]) as usize, (image.extent().height + FRAME[1]) as usize]
}

/// `None` for the border.
fn wrapped(wrap: Wrap, index: i32, size: u32) -> Option<usize> {
    match wrap {
        Wrap::Repeat => Some(index.rem_euclid(size as i32) as usize),
        Wrap::Edge | Wrap::Mirror => Some(index.clamp(0, size as i32 - 1) as usize),
        _ => usize::try_from(index).ok().filter(|&index| index < size as usize),
    }
}

impl Pairs {
    /// `None` if the budget is spent.
    pub fn new((access, threads): (&Access, usize), levels: &[Arc<Image>], recipe: Recipe) -> Option<Pairs> {
        let count = |image: &Arc<Image>| cells(image).iter().product::<usize>() * image.extent().layers as usize;
        let cell_bytes = recipe.cell.bytes(levels[0].format());
        let len = levels.iter().map(count).sum::<usize>() * cell_bytes;
        let mut memory = (len <= BUDGET.saturating_sub(SPENT.load(Ordering::Relaxed))).then(|| Memory::new(len))??;
        SPENT.fetch_add(len, Ordering::Relaxed);
        let (address, last_cell) = (memory.address() as u64, (len / cell_bytes - 2) as u32);
        let (mut tables, mut start) = (PairTables { address, last_cell, ..PairTables::default() }, 0);
        let (mut rest, mut bands) = (memory.bytes_mut(), Vec::new());
        for (level, image) in levels.iter().enumerate() {
            let ([columns, rows], out) = (cells(image), rest.split_off_mut(..count(image) * cell_bytes));
            for (out, layer) in out.expect("it was counted").chunks_exact_mut(columns * rows * cell_bytes).zip(0..) {
                let pieces = out.chunks_mut(BAND * columns * cell_bytes).zip((0..).step_by(BAND));
                bands.extend(pieces.map(|(out, first_row)| (level, layer, first_row, out)));
            }
            tables.origin[level] = (start + columns + 1) as u32;
            start += count(image);
        }
        let (texels, is_large) =
            (Vec::from_iter(levels.iter().map(|image| access.texels(image))), len >= WORTH_SHARING);
        let bands = Mutex::new(bands.into_iter());
        access.together(if is_large { threads } else { 1 }, &|| {
            for (level, layer, first_row, out) in std::iter::from_fn(|| lock(&bands).next()) {
                let _span = trace::span("filtering copy", if is_large { Kind::Piece } else { Kind::Step }, 0);
                fill(&texels[level], (layer, first_row), recipe, out);
            }
        });
        drop(bands);
        let freshness = Arc::default();
        levels.iter().for_each(|image| image.watch(&freshness));
        Some(Pairs { memory, tables, recipe, levels: levels.iter().map(|image| image.address()).collect(), freshness })
    }

    pub fn is_of(&self, levels: &[Arc<Image>], recipe: Recipe) -> bool {
        let has_levels = levels.iter().map(|image| image.address()).eq(self.levels.iter().copied());
        has_levels && self.recipe == recipe && !self.freshness.is_stale()
    }
}

fn fill(
    image: &Texels,
    (layer, first_row): (u32, i32),
    Recipe { cell, wrap, joins_faces, border }: Recipe,
    out: &mut [u8],
) {
    let (extent, format, [columns, _]) = (image.extent(), image.format(), cells(image));
    let bytes = usize::from(format.bytes);
    let border = &bytemuck::bytes_of(&border)[..bytes];
    let read_rect = |[left, bottom, width]: [i32; 3], layer, out: &mut [u8]| {
        let rect = Rect { left, bottom, right: left + width, top: bottom + 1 };
        image.read(Rows { rect, layer, sample: 0, stride: 0, flipped: false }, out);
    };
    let read_joined = |y: i32, row: &mut [u8]| {
        let (size, is_inside) = (extent.width as i32, (0..extent.height as i32).contains(&y));
        if is_inside {
            read_rect([0, y, size], layer, &mut row[bytes..]);
        }
        for x in (-1..=size).step_by(if is_inside { size as usize + 1 } else { 1 }).filter(|_| y <= size) {
            let [column, line, face] = cube::fold_texel([x, y], layer % 6, size);
            read_rect([column, line, 1], layer - layer % 6 + face as u32, &mut row[(x + 1) as usize * bytes..]);
        }
    };
    let read = |y: i32, row: &mut [u8]| {
        if joins_faces {
            return read_joined(y, row);
        }
        let Some(y) = wrapped(wrap[1], y, extent.height) else {
            return row.chunks_exact_mut(bytes).for_each(|texel| texel.copy_from_slice(border));
        };
        read_rect([0, y as i32, extent.width as i32], layer, &mut row[bytes..]);
        for column in [0, columns - 2, columns - 1] {
            match wrapped(wrap[0], column as i32 - 1, extent.width) {
                Some(x) => row.copy_within((x + 1) * bytes..(x + 2) * bytes, column * bytes),
                None => row[column * bytes..][..bytes].copy_from_slice(border),
            }
        }
    };
    let (mut lower, mut upper) = (vec![0; columns * bytes], vec![0; columns * bytes]);
    let decode = (cell == Cell::Decoded).then(|| texel::srgb_packer(format));
    read(first_row - 1, &mut upper);
    for (y, out) in out.chunks_exact_mut(columns * cell.bytes(format)).enumerate() {
        std::mem::swap(&mut lower, &mut upper);
        read(first_row + y as i32, &mut upper);
        let rows = [&lower[..], &upper[..]];
        match (cell, bytes, &decode) {
            (_, _, Some(decode)) => join(rows, out, |[lower, _]| decode(lower)),
            (Cell::Plain, 1, _) => join::<1, _>(rows, out, identity),
            (Cell::Plain, 2, _) => join::<2, _>(rows, out, identity),
            (Cell::Plain, 4, _) => join::<4, _>(rows, out, identity),
            (Cell::Plain, ..) => out.copy_from_slice(&lower),
            (_, 1, _) => join(rows, out, |[[a], [b]]| [a, b, 0, 0, 0, 0, 0, 0]),
            (_, 2, _) => join(rows, out, |[[a0, a1], [b0, b1]]| [a0, b0, 0, 0, a1, b1, 0, 0]),
            // Bytes 0 and 2 come first, as in `Form::Packed`.
            _ => join(rows, out, |[lower, upper]| {
                let (lower, upper) = (u32::from_le_bytes(lower), u32::from_le_bytes(upper));
                [lower & 0x00ff_00ff | upper << 8 & 0xff00_ff00, lower >> 8 & 0x00ff_00ff | upper & 0xff00_ff00]
            }),
        }
    }
}

/// Makes a cell from each texel of one row and the same of another.
fn join<const BYTES: usize, C: Pod>([lower, upper]: [&[u8]; 2], out: &mut [u8], cell: impl Fn([[u8; BYTES]; 2]) -> C) {
    let pairs = lower.as_chunks().0.iter().zip(upper.as_chunks().0);
    for (out, (&lower, &upper)) in out.chunks_exact_mut(size_of::<C>()).zip(pairs) {
        out.copy_from_slice(bytemuck::bytes_of(&cell([lower, upper])));
    }
}

impl<'b> Lookup<'b> {
    pub(super) fn uses_pairs(&self) -> bool {
        let is_flat = self.axes() == 2 && !self.is_cube() && !self.sampler.arrayed;
        self.key.paired.is_some_and(|cell| cell != Cell::Plain)
            && is_flat
            && self.request.offset.is_none()
            && self.comparison().is_none()
    }

    pub(super) fn uses_plain_pairs(&self) -> bool {
        self.key.paired == Some(Cell::Plain) && self.request.offset.is_none()
    }

    /// Whether each lane can read a level of its own.
    pub(super) fn has_levels_by_lane(&self) -> bool {
        self.uses_pairs() || (self.uses_plain_pairs() && self.axes() == 2)
    }

    /// The stored texels around each point. Those that are border may be anything.
    pub(super) fn read_pairs(&self, level: LevelView<'b>, point: Point<'b>, spans: &[Span<'b>]) -> Taps<'b> {
        let (cells, [origin, pitch, layer_cells]) =
            (offset_of!(Descriptor, pairs) + offset_of!(PairTables, address), level.cells());
        let [column, row] =
            [0, 1].map(|axis| spans.get(axis).map_or(self.b.int(0), |span| span.start.clamp(-1, level.last(axis))));
        let layer = point.layer.into_iter().chain(point.face).reduce(|layer, face| layer + face);
        let layers = spans
            .get(2)
            .map_or(vec![layer.map_or(self.b.int(0), |layer| layer.umin(level.last(2)))], |span| span.indices.into());
        let (cells, bytes) = (self.descriptor.read_address(cells), u32::from(self.format.bytes));
        let read = |layer: Int<'b>| {
            let offset =
                (row * pitch + (column + origin) + layer * layer_cells) * Cell::Plain.bytes(self.format) as u32;
            let offset =
                if spans.len() == 2 && !self.key.one_row { cells.foresee(offset, COHERENT_REACH) } else { offset };
            let rows = [offset, if self.has_one_row() { offset } else { offset + pitch * bytes }];
            if bytes == 8 {
                return [0, 1, 2, 3].map(|tap| cells.gather4(rows[tap / 2])[tap % 2 * 2..][..2].into());
            } else if bytes > 8 {
                let texel = |tap: usize| (cells + (tap % 2) as i32 * bytes as i32).gather4(rows[tap / 2]);
                return [0, 1, 2, 3].map(|tap| texel(tap)[..self.format.words()].into());
            }
            let words = if bytes == 1 { [cells.gather(offset, 0); 4] } else { cells.gather4(offset) };
            // As with a gather from the image, a narrow texel may have others above it.
            [0, 2, 1, 3].map(|texel| smallvec![words[(texel * bytes / 4) as usize] >> (texel * bytes % 4 * 8)])
        };
        layers.into_iter().flat_map(read).take(1 << spans.len()).collect()
    }

    /// The filtered texel, in `Form::Packed`. `level` must exist, in every lane.
    pub(super) fn filter_pairs(&self, level: Int<'b>, point: Point<'b>, linear: Bool<'b>) -> Words<'b> {
        let (view, tables) = (self.base_level().paired(self.descriptor, level), offset_of!(Descriptor, pairs));
        let spans = [0, 1].map(|axis| self.span(view, axis, point.coordinates[axis], linear, Form::Packed));
        let [(column, swaps_columns), (row, swaps_rows)] = [0, 1].map(|axis| {
            let (start, size) = (spans[axis].start, view.size(axis));
            match self.key.modes.wrap[axis] {
                // Further out than the frame there is only border, as there is in its last cells.
                Wrap::Border => ((start + 1).umin(size + 1) - 1, self.b.bool(false)),
                Wrap::Mirror => (start.min(size + size - 2 - start).max(-1), start.gt(size - 1)),
                _ => (start, self.b.bool(false)),
            }
        });
        let [origin, pitch, _] = view.cells();
        let last = self.descriptor.read_int(tables + offset_of!(PairTables, last_cell));
        let cell = (row * pitch + (column + origin)).umin(last);
        let cells = self.descriptor.read_address(tables + offset_of!(PairTables, address));
        let offset = cells.foresee(cell << 3, COHERENT_REACH);
        let lerp = |[first, second]: [Words<'b>; 2], swaps: Bool<'b>, weight| {
            let either = |own: &Words<'b>, other: &Words<'b>| {
                own.iter().zip(other).map(|(&own, &other)| swaps.select(other, own)).collect()
            };
            Form::Packed.lerp(&either(&first, &second), &either(&second, &first), weight)
        };
        let columns = if self.key.paired == Some(Cell::Decoded) {
            let rows = [offset, (cell + pitch).umin(last) << 3].map(|offset| cells.gather4(offset));
            [0, 2].map(|first| lerp(rows.map(|words| words[first..first + 2].into()), swaps_rows, spans[1].weight))
        } else {
            let (words, weights) = (cells.gather4(offset), Form::byte_weights(spans[1].weight));
            let weights = swaps_rows.select(weights.pick_bytes([Some(1), Some(0), Some(3), Some(2)]), weights);
            let count = self.word_count(Form::Packed);
            [0, 2].map(|first| words[first..first + count].iter().map(|word| word.dot_bytes(weights)).collect())
        };
        lerp(columns, swaps_columns, spans[0].weight)
    }
}
