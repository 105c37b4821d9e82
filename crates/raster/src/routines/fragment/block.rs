//! An entry in a list of blocks: one vector of pixels, the primitive that covers them, and where they are in the targets.
//!
//! | Bytes | Field |
//! |---|---|
//! | 0, 1 | The byte at which the primitive's planes start |
//! | 2; 3 | x; y in the tile |
//! | 4 | Zero, or the length of a row of wholly covered blocks that starts here |
//! | 6, 7 | A bit for each covered pixel. With several samples, the sample's index if the entry stands for just one |
//! | From 8 | With several samples, such bits for each |
//!
//! Eight lanes take half of a block.

use std::mem::offset_of;

use tilegl_device::TILE_SIZE;
use tilegl_device::compact::{self, Mark};
use tilegl_shader::ir::MAX_LANES;
use tilegl_shader::{Bool, Builder, Float, Handle, Int, Scalar, Var};

use super::inputs::{Fragments, sample_offset};
use super::planes::{Plane, Primitive};
use super::{Demand, Plan, Tile};
use crate::{Format, Image};

const ROW_LENGTH: usize = 4;
const SAMPLE_INDEX: usize = 6;

/// The 64-bit words of an entry.
pub const fn entry_words(samples: usize) -> usize {
    1 + (samples + 2) / 4
}

/// `planes` is in words.
pub const fn entry_header(planes: u64, [x, y]: [u64; 2], row_length: u64) -> u64 {
    4 * planes + (x << 16) + (y << 24) + (row_length << 32)
}

/// One sample of each pixel in a vector.
#[derive(Clone, Copy)]
pub struct Sample<'b> {
    pub index: Scalar<'b>,
    /// From the pixel's centre, if it is not there.
    pub offset: Option<[Float<'b>; 2]>,
    pub covered: Bool<'b>,
}

/// A bit for each pixel that has any of these samples.
pub fn any_covered<'b>(samples: &[Sample<'b>]) -> Scalar<'b> {
    samples.iter().fold(samples[0].covered.builder().scalar(0), |any, sample| any | sample.covered.bits())
}

/// Each lane's x or y, from the first pixel of its vector.
fn within_block(b: &Builder, axis: usize) -> Float<'_> {
    b.per_lane(|lane| ([lane % 4, lane / 4][axis] as f32).to_bits()).as_float()
}

pub struct Block<'a, 'b> {
    pub b: &'b Builder,
    pub plan: Plan<'a>,
    pub primitive: Primitive<'a, 'b>,
    pub samples_passed: Var<'b, Scalar<'b>>,
    tile: Scalar<'b>,
    entry: Scalar<'b>,
    /// In a row, the blocks before this one, and each lane's x in the tile.
    along: Option<(Scalar<'b>, Float<'b>)>,
}

/// What a routine that goes through a list of blocks has for all of them.
pub struct Walk<'a, 'b> {
    b: &'b Builder,
    plan: Plan<'a>,
    demand: &'a Demand<Plane>,
    tile: Scalar<'b>,
    planes: Scalar<'b>,
    samples_passed: Var<'b, Scalar<'b>>,
}

impl<'a, 'b: 'a> Walk<'a, 'b> {
    pub fn new(b: &'b Builder, plan: Plan<'a>, demand: &'a Demand<Plane>, [tile, planes]: [Scalar<'b>; 2]) -> Self {
        Walk { b, plan, demand, tile, planes, samples_passed: b.var(tile.load_u32(offset_of!(Tile, samples_passed))) }
    }

    pub fn entry_bytes(&self) -> i32 {
        8 * entry_words(self.plan.key.target.samples as usize) as i32
    }

    pub fn block(&self, entry: Scalar<'b>) -> Block<'a, 'b> {
        let &Walk { b, plan, demand, tile, planes, samples_passed } = self;
        let own = planes + entry.read_u16(0);
        let read = Box::new(move |plane| own.read_int(demand.place(plane) * 4 * MAX_LANES));
        Block { b, plan, primitive: Primitive { b, plan, read }, samples_passed, tile, entry, along: None }
    }

    /// Builds `single` for an entry that is one block, and `row` for one that is a row.
    pub fn by_kind(&self, entry: Scalar<'b>, single: impl FnOnce(), row: impl FnOnce()) {
        let takes_rows = self.plan.key.takes_rows(self.plan.shader);
        self.b.either(if takes_rows { entry.read_u8(ROW_LENGTH).eq(0) } else { self.b.bool(true) }, single, row);
    }

    pub fn along_row(&self, entry: Scalar<'b>, body: impl FnOnce(Block<'a, 'b>)) {
        let columns = self.b.var(self.block(entry).first_pixel(0) + within_block(self.b, 0));
        self.b.count(self.b.scalar(0), entry.read_u8(ROW_LENGTH), 1, |blocks| {
            let before = columns.get();
            body(Block { along: Some((blocks, before)), ..self.block(entry) });
            columns.set(before + 4.0);
        });
    }

    pub fn finish(self) {
        if self.plan.key.target.counts_samples {
            self.tile.store_u32(offset_of!(Tile, samples_passed), self.samples_passed.get());
        }
    }
}

impl<'a, 'b> Block<'a, 'b> {
    pub fn position(&self, axis: usize) -> Scalar<'b> {
        self.entry.read_u8(2 + axis)
    }

    /// [`Block::position`] as a float.
    fn first_pixel(&self, axis: usize) -> Float<'b> {
        let numbers: Vec<u32> = (0..TILE_SIZE).map(|number| (number as f32).to_bits()).collect();
        (self.b.table(&numbers) + (self.position(axis) << 2)).read_float(0)
    }

    pub fn is_in_row(&self) -> bool {
        self.along.is_some()
    }

    /// Where the bits of the first sample are in an entry.
    fn masks(&self) -> usize {
        if self.plan.key.target.samples == 1 { SAMPLE_INDEX } else { 8 }
    }

    /// `field` is in [`Tile::targets`], and `bytes` are those of a block and of its lower half.
    fn locate(&self, target: usize, field: usize, [block, half]: [i32; 2]) -> Scalar<'b> {
        let [start, pitch] =
            [0, 8].map(|at| self.tile.read_address(offset_of!(Tile, targets) + 32 * target + field + at));
        let [x, y] = [0, 1].map(|axis| self.position(axis));
        let half = if self.plan.lanes == MAX_LANES { self.b.scalar(0) } else { (y & 2) * (half / 2) };
        let first = start + (y >> 2) * pitch + x * (block / 4) + half;
        self.along.map_or(first, |(blocks, _)| first + blocks * block)
    }

    /// The first word of one sample of these pixels in a target.
    pub fn address(&self, target: usize, format: Format, sample: Scalar<'b>) -> Scalar<'b> {
        let bytes = i32::from(format.bytes);
        self.locate(target, 0, [16 * bytes * self.plan.key.target.samples as i32, 8 * bytes.min(4)])
            + sample * (16 * bytes)
    }

    /// The address of their mark, if the target has marks. Sixteen lanes keep both of a block's the same.
    pub fn mark(&self, target: usize, format: Format) -> Option<Scalar<'b>> {
        let bytes = [compact::BLOCK_BYTES, size_of::<Mark>()].map(|bytes| bytes as i32);
        Image::has_marks(format, self.plan.key.target.samples).then(|| self.locate(target, 16, bytes))
    }

    fn sample_with(&self, index: Scalar<'b>, covered: Bool<'b>) -> Sample<'b> {
        let key = self.plan.key;
        Sample {
            index,
            offset: key.is_multisample().then(|| sample_offset(key.target.samples, index.splat())),
            covered,
        }
    }

    pub fn sample(&self, index: Scalar<'b>) -> Sample<'b> {
        self.sample_with(index, (self.entry + (index << 1)).read_u16(self.masks()).to_mask())
    }

    /// With the bits of `entry`, or wholly covered.
    pub fn every_sample(&self, entry: Option<Scalar<'b>>) -> Vec<Sample<'b>> {
        let covered =
            |index| entry.map_or(self.b.bool(true), |entry| entry.read_u16(self.masks() + 2 * index).to_mask());
        let indices = 0..self.plan.key.target.samples as usize;
        indices.map(|index| self.sample_with(self.b.scalar(index as i32), covered(index))).collect()
    }

    /// Of an entry that [`Block::copy_to`] wrote for one sample.
    pub fn only_sample(&self) -> Sample<'b> {
        self.sample_with(self.entry.read_u16(SAMPLE_INDEX), self.entry.read_u16(self.masks()).to_mask())
    }

    /// Writes an entry for the same pixels with these samples, or with none for the same row.
    pub fn copy_to(&self, entry: Scalar<'b>, samples: &[Sample<'b>]) {
        entry.store_u32(0, self.entry.read_u32(0));
        match samples {
            [] => return entry.store_u32(ROW_LENGTH, self.entry.read_u8(ROW_LENGTH)),
            [only] if self.masks() == SAMPLE_INDEX => return entry.store_u32(ROW_LENGTH, only.covered.bits() << 16),
            [first, ..] => entry.store_u32(ROW_LENGTH, first.index << 16),
        }
        self.store_masks(entry, samples);
    }

    /// It spoils the two bytes after them.
    pub fn store_masks(&self, entry: Scalar<'b>, samples: &[Sample<'b>]) {
        for (place, sample) in samples.iter().enumerate() {
            entry.store_u32(self.masks() + 2 * place, sample.covered.bits());
        }
    }

    /// With `order`, each lane has the pixel of the lane that it names.
    pub fn fragments(&self, order: Option<Int<'b>>, samples: &[Sample<'b>]) -> Fragments<'_, 'b> {
        let ordered = |places: Float<'b>| order.map_or(places, |order| places.as_int().permute(order).as_float());
        let in_tile = [0, 1].map(|axis| match self.along {
            Some((_, columns)) if axis == 0 => ordered(columns),
            _ => ordered(within_block(self.b, axis)) + self.first_pixel(axis),
        });
        let in_order = |&sample: &Sample<'b>| match order {
            Some(order) => Sample { covered: ((sample.covered.bits().splat() >> order) & 1).ne(0), ..sample },
            None => sample,
        };
        let tile = |axis: usize| self.tile.read_int(offset_of!(Tile, origin) + 4 * axis).to_float();
        let origin = |axis| self.primitive.float(Plane::Origin { axis });
        Fragments {
            primitive: &self.primitive,
            pixel: [0, 1].map(|axis| in_tile[axis] + tile(axis)),
            // Only the last step rounds, so the result is the same however the pixels came to be in this vector.
            centre: [0, 1].map(|axis| in_tile[axis] - origin(axis)),
            samples: samples.iter().map(in_order).collect(),
            w: None,
        }
    }
}
