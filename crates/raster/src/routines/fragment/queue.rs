//! The queue that carries pixels to the shader and its results back. Each of a lane's words has an array of its own.

use tilegl_interface::{Slot, System};
use tilegl_shader::ir::MAX_LANES;
use tilegl_shader::{Int, Routine, Scalar};

use super::block::{Block, Sample, any_covered};
use super::planes::Plane;

pub const MOST_LANES: usize = 1024;
/// One entry can add a gap and a row of blocks.
const OVERSHOOT: usize = 17 * MAX_LANES;
/// `admit` also stops once it has written this many entries.
pub const ENOUGH_SURVIVORS: usize = 1024;
pub const MOST_SURVIVORS: usize = ENOUGH_SURVIVORS + 17;
/// The lanes in each array. It is an odd number of cache lines, so the arrays start in different sets.
pub const WORD_STRIDE: usize = MOST_LANES + OVERSHOOT + Routine::MAX_LANES;
/// The words that are in use at once stay in the first-level cache.
const CACHED_WORDS: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Varying {
        slot: Slot,
        at_centroid: bool,
    },
    System(System),
    SmoothCoverage,
    /// 1 for a real fragment, and 0 for a pixel that only shares a quad or a block with one.
    Live,
    /// These two let the shader interpolate at a place of its own choice.
    Centre {
        axis: usize,
    },
    Plane(Plane),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Output {
    /// A word of a texel, or a channel if the target is blended in floats.
    Color {
        target: usize,
        index: usize,
    },
    SecondColor {
        channel: usize,
    },
    /// Not zero if the fragment was neither discarded nor failed the alpha test.
    Kept,
    /// For alpha to coverage.
    Alpha,
    /// Depth, stencil or the sample mask.
    Slot(Slot),
}

#[derive(Clone, Copy)]
pub enum Place {
    Constant(u32),
    Word(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    /// The shader has no inputs, so it runs once for all.
    Shared,
    Pixels,
    /// Whole 2×2 quads, for derivatives.
    Quads,
}

pub struct Queue {
    /// They have the first words.
    pub inputs: Vec<Input>,
    pub outputs: Vec<(Output, Place)>,
    pub packing: Packing,
    pub lanes: usize,
    /// The shader takes no longer on lanes with stale inputs.
    pub may_have_gaps: bool,
}

pub fn word_offset(word: usize) -> usize {
    4 * word * WORD_STRIDE
}

/// The lanes that a block takes in the queue.
pub struct Seats<'b> {
    pub count: Scalar<'b>,
    /// For each of those, its lane in the block, unless that is the same.
    pub order: Option<Int<'b>>,
    /// For each lane in the block, which of those it has.
    pub rank: Option<Int<'b>>,
}

/// The lanes of a block in each quad. Bit `i` of a set of quads stands for `QUADS[i]`.
const QUADS: [[u32; 4]; 4] = [[0, 1, 4, 5], [8, 9, 12, 13], [2, 3, 6, 7], [10, 11, 14, 15]];

/// For each set of quads, a vector of [`Seats::order`] and one of [`Seats::rank`].
fn quad_table() -> Vec<u32> {
    let mut table = vec![0; 16 * 2 * MAX_LANES];
    for (set, row) in table.chunks_exact_mut(2 * MAX_LANES).enumerate() {
        let lanes = (0..4).filter(|quad| set >> quad & 1 != 0).flat_map(|quad| QUADS[quad]);
        for (seat, lane) in lanes.enumerate() {
            (row[seat], row[MAX_LANES + lane as usize]) = (lane, seat as u32);
        }
    }
    table
}

impl Queue {
    pub fn words(&self) -> usize {
        self.inputs.len() + self.outputs.iter().filter(|(_, place)| matches!(place, Place::Word(_))).count()
    }

    /// `admit` stops once it has queued this many lanes.
    pub fn limit(&self) -> usize {
        (CACHED_WORDS / self.words().max(1)).clamp(MOST_LANES / 4, MOST_LANES)
    }

    /// Where a row of blocks starts. Vectors that are aligned are stored faster.
    pub fn row_start<'b>(&self, queued: Scalar<'b>) -> Scalar<'b> {
        if self.may_have_gaps { (queued + (self.lanes as i32 - 1)) & -(self.lanes as i32) } else { queued }
    }

    /// A block in a row is queued whole.
    pub fn seats<'b>(&self, block: &Block<'_, 'b>, samples: &[Sample<'b>]) -> Seats<'b> {
        let b = block.b;
        let bits = if block.is_in_row() { b.scalar((1 << self.lanes) - 1) } else { any_covered(samples) };
        let (count, moves) = match self.packing {
            Packing::Shared => (b.scalar(1), None),
            Packing::Pixels => (bits.count_ones(), (!block.is_in_row()).then(|| [bits.set_lanes(), bits.rank_lanes()])),
            Packing::Quads => {
                let pairs = bits | (bits >> 1);
                let corners = (pairs | (pairs >> 4)) & 0x0505;
                let row = b.table(&quad_table()) + (((corners | (corners >> 7)) & 15) << 7);
                (corners.count_ones() << 2, Some([0, 4 * MAX_LANES].map(|offset| row.read_lanes(offset))))
            }
        };
        Seats { count, order: moves.map(|[order, _]| order), rank: moves.map(|[_, rank]| rank) }
    }
}
