//! The routine of a copy. It reads, filters, converts and writes one strip: a row of blocks, or four plain rows.

use std::mem::offset_of;

use smallvec::{SmallVec, smallvec};
use tilegl_device::compact::{BLOCK_BYTES, Mark, SPREAD};
use tilegl_shader::ir::Function;
use tilegl_shader::{Builder, Float, Int, Scalar, Width};

use crate::Format;
use crate::format::{Encoding, Rounding, TexelCode};

type Words<'b> = SmallVec<[Int<'b>; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    /// Plain rows, whose texels are whole words.
    Rows,
    /// Blocks with so many samples, which are averaged.
    Blocks(u32),
    /// The first texel of each pixel's [`Taps`].
    Nearest,
    Linear,
    /// The same as `Linear`, where a block's taps are the columns of two whole blocks.
    Halved,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TransferKey {
    pub reading: Reading,
    /// Otherwise it writes blocks.
    pub writes_rows: bool,
    pub from: Format,
    pub to: Format,
    pub rounding: Rounding,
}

/// What all blocks of a strip have in common. Each table is by pixel of a block.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Strip {
    /// Where the pixel's plain row starts, or the two rows of the image that it is filtered from.
    pub rows: [[u32; 16]; 2],
    pub weights: [f32; 16],
    /// In the first block. A block keeps the pixels whose column is not below `width`.
    pub columns: [u32; 16],
    pub width: u32,
}

/// The columns that those of one block are filtered from.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Taps {
    pub offsets: [[u32; 4]; 2],
    pub weights: [f32; 4],
}

/// One vector of one block.
struct Part<'b> {
    b: &'b Builder,
    key: TransferKey,
    strip: Scalar<'b>,
    block: Scalar<'b>,
    /// Its first pixel in the block.
    first: usize,
}

/// Its arguments are the source, the target, the number of blocks, the [`Strip`], and the source's marks or the [`Taps`].
pub fn build(key: TransferKey, lanes: usize) -> Function {
    let b = Builder::new();
    let [source, target, count, strip, extra] = std::array::from_fn(|index| b.argument(index));
    b.count(b.scalar(0), count, 1, |block| {
        for first in (0..16).step_by(lanes) {
            let part = Part { b: &b, key, strip, block, first };
            let words = match key.reading {
                Reading::Rows => part.convert(part.read_rows(source)),
                Reading::Blocks(1) => part.convert(part.read_block(source, 1, 0)),
                Reading::Blocks(samples) => part.encode(part.resolve(source, samples as usize, extra)),
                _ => part.scale(source, extra + block * size_of::<Taps>() as i32),
            };
            if key.writes_rows { part.write_rows(target, &words) } else { part.write_block(target, &words) }
        }
    });
    b.finish()
}

fn unit(format: Format) -> Width {
    match format.bytes {
        1 => Width::Byte,
        2 => Width::Half,
        _ => Width::Word,
    }
}

/// Exact for equal values, so that a flat colour stays as it is.
fn mix<'b>(from: [Int<'b>; 4], to: [Int<'b>; 4], weight: Float<'b>) -> [Int<'b>; 4] {
    std::array::from_fn(|index| {
        let (first, second) = (from[index].as_float(), to[index].as_float());
        from[index].eq(to[index]).select(first, second.fma(weight, first * (1.0 - weight))).as_int()
    })
}

impl<'b> Part<'b> {
    fn table(&self, offset: usize) -> Int<'b> {
        self.strip.read_lanes(offset + 4 * self.first)
    }

    fn rows(&self, which: usize) -> Int<'b> {
        self.table(offset_of!(Strip, rows) + 64 * which)
    }

    fn convert(&self, words: Words<'b>) -> Words<'b> {
        if self.key.from == self.key.to { words } else { self.encode(self.decode(&words)) }
    }

    fn decode(&self, words: &[Int<'b>]) -> [Int<'b>; 4] {
        self.key.from.unpack(self.b, words)
    }

    fn encode(&self, color: [Int<'b>; 4]) -> Words<'b> {
        let color = match (self.key.from.encoding, self.key.to.encoding) {
            (Encoding::Sint, Encoding::Uint) => color.map(|value| value.max(0)),
            (Encoding::Uint, Encoding::Sint) => color.map(|value| value.umin(i32::MAX)),
            _ => color,
        };
        self.key.to.pack_rounded(self.b, color, self.key.rounding)
    }

    fn read_rows(&self, source: Scalar<'b>) -> Words<'b> {
        let start = source + self.block * (4 * i32::from(self.key.from.bytes));
        let four = |offset: i32| (start + offset).gather_rows(self.rows(0), 0);
        match self.key.from.words() {
            1 => smallvec![four(0)],
            2 => [[0, 2, 0, 2], [1, 3, 1, 3]].map(|lanes| four(0).shuffle(four(16), lanes))[..].into(),
            3 => Int::transpose([four(0), four(12), four(24), four(32).shuffle(four(32), [1, 2, 3, 3])])[..3].into(),
            _ => Int::transpose([0, 16, 32, 48].map(four)).into(),
        }
    }

    fn write_rows(&self, target: Scalar<'b>, words: &[Int<'b>]) {
        let start = target + self.block * (4 * i32::from(self.key.to.bytes));
        let fours: Words = match *words {
            [first, second] => smallvec![first.interleave_low(second), first.interleave_high(second)],
            [red, green, blue] => {
                let [a, b, c, d] = Int::transpose([red, green, blue, blue]);
                let join = |before: Int<'b>, after| before.shuffle(after, [2, 2, 0, 0]);
                smallvec![
                    a.shuffle(join(a, b), [0, 1, 0, 2]),
                    b.shuffle(c, [1, 2, 0, 1]),
                    join(c, d).shuffle(d, [0, 2, 1, 2])
                ]
            }
            [red, green, blue, alpha] => Int::transpose([red, green, blue, alpha]).into(),
            _ => words.into(),
        };
        fours.into_iter().zip(0..).for_each(|(four, index)| (start + 16 * index).scatter_rows(self.rows(0), 0, four));
    }

    fn read_block(&self, source: Scalar<'b>, samples: usize, sample: usize) -> Words<'b> {
        let (format, sample_bytes) = (self.key.from, 16 * usize::from(self.key.from.bytes));
        let start = source + self.block * (samples * sample_bytes) as i32;
        let offset = sample * sample_bytes + self.first * unit(format) as usize;
        (0..format.words()).map(|word| start.load(unit(format), offset + 64 * word)).collect()
    }

    fn write_block(&self, target: Scalar<'b>, words: &[Int<'b>]) {
        let (start, unit) = (target + self.block * (16 * i32::from(self.key.to.bytes)), unit(self.key.to));
        let column = self.table(offset_of!(Strip, columns)) + (self.block << 2).splat();
        let is_written = column.ult(self.strip.read_int(offset_of!(Strip, width)));
        for (index, &word) in words.iter().enumerate() {
            let offset = 64 * index + self.first * unit as usize;
            start.store(unit, offset, is_written.select(word, start.load(unit, offset)));
        }
    }

    fn resolve(&self, source: Scalar<'b>, samples: usize, marks: Scalar<'b>) -> [Int<'b>; 4] {
        let (b, first) = (self.b, self.read_block(source, samples, 0));
        let is_spread = if crate::Image::has_marks(self.key.from, samples as u32) {
            let mark = |half: usize| (marks + self.block * BLOCK_BYTES as i32).read_int(half * size_of::<Mark>());
            (b.lane_index() + self.first as i32).gt(7).select(mark(1), mark(0)).eq(SPREAD)
        } else {
            b.bool(true)
        };
        let own = self.decode(&first);
        let mean = own.map(|value| b.var(value));
        b.when(is_spread.any(), || {
            let sample = |sample: usize| {
                let words = self.read_block(source, samples, sample).into_iter().zip(&first);
                self.decode(&words.map(|(word, &first)| is_spread.select(word, first)).collect::<Words>())
            };
            let mut colors: Vec<[Int; 4]> = std::iter::once(own).chain((1..samples).map(sample)).collect();
            while colors.len() > 1 {
                colors = colors.chunks(2).map(|pair| mix(pair[0], pair[1], b.float(0.5))).collect();
            }
            mean.iter().zip(colors[0]).for_each(|(mean, value)| mean.set(value));
        });
        mean.map(|value| value.get())
    }

    fn scale(&self, source: Scalar<'b>, taps: Scalar<'b>) -> Words<'b> {
        let by_column = |offset: usize| (taps + offset as i32).gather_rows(self.b.per_lane(|_| 0), 0);
        let texel = |column: usize, row: usize| -> Words<'b> {
            let offsets = |column: usize| by_column(offset_of!(Taps, offsets) + 16 * column) + self.rows(row);
            let word = |word: usize| match (self.key.reading, column as u32) {
                (Reading::Halved, odd) => {
                    let [left, right] = [0, 2].map(|at| (source + 64 * word as i32).gather_rows(offsets(0) & !15, at));
                    left.shuffle(right, [odd, odd + 2, odd, odd + 2])
                }
                _ => source.gather(offsets(column), 64 * word),
            };
            (0..self.key.from.words()).map(word).collect()
        };
        if self.key.reading == Reading::Nearest {
            let unused = 32 - 8 * unit(self.key.from) as u32;
            return self.convert(texel(0, 0).into_iter().map(|word| word & (u32::MAX >> unused)).collect());
        }
        let across = by_column(offset_of!(Taps, weights)).as_float();
        let [lower, upper] = [0, 1].map(|row| mix(self.decode(&texel(0, row)), self.decode(&texel(1, row)), across));
        self.encode(mix(lower, upper, self.table(offset_of!(Strip, weights)).as_float()))
    }
}
