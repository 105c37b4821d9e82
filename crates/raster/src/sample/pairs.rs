//! A second copy of a texture, laid out so that one load has all four texels of a bilinear filter.
//!
//! A cell is eight bytes: a texel and the one above it, byte by byte in turn. The next cell is the next column. Each level
//! has a frame of what its wrap modes give outside it, and all levels share one allocation, so a lane needs no scalar of
//! its own. Results have the same bits as without the copy.

use std::mem::offset_of;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tilegl_shader::{Bool, Int};

use super::texel::Form;
use super::view::Descriptor;
use super::{Lookup, Point, Words, Wrap};
use crate::{Image, Memory, Rect, Rows};

/// The bytes that all copies in the process may take.
const BUDGET: usize = 256 << 20;
static SPENT: AtomicUsize = AtomicUsize::new(0);

const CELL_BYTES: usize = 8;
/// The columns and rows of cells that a level has beyond its size. The first of each is at -1.
const FRAME: [u32; 2] = [3, 2];

#[derive(Debug)]
pub(super) struct Pairs {
    pub memory: Memory,
    pub tables: PairTables,
}

/// What generated code reads. Each table is by level.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct PairTables {
    pub size: [[u32; 16]; 2],
    pub float_size: [[f32; 16]; 2],
    /// The cells in a row.
    pitch: [u32; 16],
    /// The cell of texel (0, 0).
    origin: [u32; 16],
    address: u64,
    last_cell: u32,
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
        Wrap::Edge => Some(index.clamp(0, size as i32 - 1) as usize),
        _ => usize::try_from(index).ok().filter(|&index| index < size as usize),
    }
}

impl Pairs {
    /// `None` if the budget is spent.
    pub fn new(levels: &[Arc<Image>], wrap: [Wrap; 3], border: u32) -> Option<Pairs> {
        let count = |image: &Arc<Image>| cells(image).iter().product::<usize>();
        let len = levels.iter().map(count).sum::<usize>() * CELL_BYTES;
        let memory = (len <= BUDGET.saturating_sub(SPENT.load(Ordering::Relaxed))).then(|| Memory::new(len))??;
        SPENT.fetch_add(len, Ordering::Relaxed);
        let (address, last_cell) = (memory.address() as u64, (len / CELL_BYTES - 2) as u32);
        let (mut tables, mut start) = (PairTables { address, last_cell, ..PairTables::default() }, 0);
        for (level, image) in levels.iter().enumerate() {
            let range = start * CELL_BYTES..(start + count(image)) * CELL_BYTES;
            memory.edit(range, |out| fill(image, wrap, border, out));
            for (axis, size) in [image.extent().width, image.extent().height].into_iter().enumerate() {
                (tables.size[axis][level], tables.float_size[axis][level]) = (size, size as f32);
            }
            tables.pitch[level] = cells(image)[0] as u32;
            tables.origin[level] = start as u32 + tables.pitch[level] + 1;
            start += count(image);
        }
        Some(Pairs { memory, tables })
    }
}

fn fill(image: &Image, wrap: [Wrap; 3], border: u32, out: &mut [u8]) {
    let (extent, bytes, [columns, _]) = (image.extent(), usize::from(image.format().bytes), cells(image));
    let mut texels = vec![0; extent.width as usize * bytes];
    let mut read = |y: i32, row: &mut [[u8; 4]]| {
        let Some(y) = wrapped(wrap[1], y, extent.height) else { return row.fill(border.to_le_bytes()) };
        let rect = Rect { bottom: y as i32, top: y as i32 + 1, ..image.rect() };
        let rows = Rows { rect, layer: 0, sample: 0, stride: 0, flipped: false };
        if bytes == 4 {
            image.read(rows, row[1..].as_flattened_mut());
        } else {
            image.read(rows, &mut texels);
            let widened = texels.chunks_exact(bytes).map(|texel| [texel[0], texel[bytes - 1], 0, 0]);
            row[1..].iter_mut().zip(widened).for_each(|(word, texel)| *word = texel);
        }
        for column in [0, columns - 2, columns - 1] {
            row[column] =
                wrapped(wrap[0], column as i32 - 1, extent.width).map_or(border.to_le_bytes(), |x| row[x + 1]);
        }
    };
    let (mut lower, mut upper) = (vec![[0; 4]; columns], vec![[0; 4]; columns]);
    read(-1, &mut upper);
    for (y, out) in out.chunks_exact_mut(columns * CELL_BYTES).enumerate() {
        std::mem::swap(&mut lower, &mut upper);
        read(y as i32, &mut upper);
        // Bytes 0 and 2 come first, as in `Form::Packed`.
        for ((cell, &lower), &upper) in out.as_chunks_mut::<CELL_BYTES>().0.iter_mut().zip(&lower).zip(&upper) {
            let [lower, upper] = [lower, upper].map(u32::from_le_bytes);
            let (even, odd) =
                (lower & 0x00ff_00ff | upper << 8 & 0xff00_ff00, lower >> 8 & 0x00ff_00ff | upper & 0xff00_ff00);
            *cell = bytemuck::cast([even, odd]);
        }
    }
}

impl<'b> Lookup<'b> {
    pub(super) fn uses_pairs(&self) -> bool {
        let is_flat = self.axes() == 2 && !self.is_cube() && !self.sampler.arrayed;
        self.key.paired && is_flat && self.request.offset.is_none() && self.comparison().is_none()
    }

    /// The filtered texel, in `Form::Packed`. `level` must exist, in every lane.
    pub(super) fn filter_pairs(&self, level: Int<'b>, point: Point<'b>, linear: Bool<'b>) -> Words<'b> {
        let (view, tables) = (self.base_level().paired(self.descriptor, level), offset_of!(Descriptor, pairs));
        let spans = [0, 1].map(|axis| self.span(view, axis, point.coordinates[axis], linear, Form::Packed));
        // Further out than the frame there is only border, as there is in its last cells.
        let [column, row] = [0, 1].map(|axis| match self.key.modes.wrap[axis] {
            Wrap::Border => (spans[axis].start + 1).umin(view.size(axis) + 1) - 1,
            _ => spans[axis].start,
        });
        let [pitch, origin] = [offset_of!(PairTables, pitch), offset_of!(PairTables, origin)]
            .map(|table| self.descriptor.read_table(level, tables + table));
        let last = self.descriptor.read_int(tables + offset_of!(PairTables, last_cell));
        let cell = (row * pitch + (column + origin)).umin(last);
        let words =
            self.descriptor.read_address(tables + offset_of!(PairTables, address)).gather4(cell * CELL_BYTES as u32);
        let count = self.word_count(Form::Packed);
        let [left, right]: [Words; 2] = [0, 2].map(|first| {
            words[first..first + count].iter().map(|word| word.dot_bytes(Form::byte_weights(spans[1].weight))).collect()
        });
        Form::Packed.lerp(&left, &right, spans[0].weight)
    }
}
