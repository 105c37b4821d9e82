//! Reading and writing through addresses. [`crate::ir`] says what a `read` promises and a `load` does not.

use super::Builder;
use super::handle::{Float, Int, Scalar};
use crate::ir::{Inst, MAX_LANES, Op, frame};

/// The bytes that each lane takes in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    Byte = 1,
    Half = 2,
    Word = 4,
}

impl Builder {
    pub fn argument(&self, index: usize) -> Scalar<'_> {
        self.op(Op::Argument, &[], index as u32)
    }

    /// The address of a word for each lane, to load and store. It holds what is too rarely needed to earn a register.
    pub fn cell(&self) -> Scalar<'_> {
        self.op(Op::DeclareCell, &[], 0)
    }

    /// Puts a vector where its lanes can be loaded one by one, until the next use of that place or of `pick_lane`.
    pub(super) fn stage<'b>(&'b self, place: usize, value: Int<'b>) -> Scalar<'b> {
        assert!(place < frame::TEMPORARIES);
        let address: Scalar = self.op(Op::ScratchAddress, &[], (4 * MAX_LANES * place) as u32);
        address.store(Width::Word, 0, value);
        address
    }

    pub fn fence(&self) {
        self.emit(Inst::new(Op::Fence, &[], 0));
    }

    /// A function that has one must be run with [`crate::Routine::run_group`].
    pub fn suspend(&self) {
        self.emit(Inst::new(Op::Suspend, &[], 0));
    }

    /// The place of this vector in its group, under [`crate::Routine::run_group`].
    pub fn vector_index(&self) -> Scalar<'_> {
        self.op::<Scalar>(Op::ScratchAddress, &[], 0).read_u32(frame::INDEX)
    }
}

impl<'b> Scalar<'b> {
    pub fn read_u8(self, offset: usize) -> Self {
        self.unary(Op::Read8, offset as u32)
    }

    pub fn read_u16(self, offset: usize) -> Self {
        self.unary(Op::Read16, offset as u32)
    }

    pub fn read_u32(self, offset: usize) -> Self {
        self.unary(Op::Read32, offset as u32)
    }

    pub fn read_address(self, offset: usize) -> Self {
        self.unary(Op::Read64, offset as u32)
    }

    /// One word, in every lane.
    pub fn read_int(self, offset: usize) -> Int<'b> {
        self.unary(Op::ReadSplat, offset as u32)
    }

    pub fn read_float(self, offset: usize) -> Float<'b> {
        self.unary(Op::ReadSplat, offset as u32)
    }

    /// A word for each lane.
    pub fn read_lanes(self, offset: usize) -> Int<'b> {
        self.unary(Op::ReadLanes, offset as u32)
    }

    /// The word at each lane's own byte offset.
    pub fn gather(self, offsets: Int<'b>, offset: usize) -> Int<'b> {
        self.b.op(Op::Gather, &[self.value, offsets.value], offset as u32)
    }

    /// Of the sixteen words at `offset`, the one that the low four bits of each lane's index pick.
    pub fn read_table(self, index: Int<'b>, offset: usize) -> Int<'b> {
        self.b.op(Op::ReadTable, &[self.value, index.value], offset as u32)
    }

    /// The same, from the words at `other` in the lanes whose index has its fifth bit.
    pub fn read_tables(self, other: Self, index: Int<'b>, offset: usize) -> Int<'b> {
        self.b.op(Op::ReadTables, &[self.value, other.value, index.value], offset as u32)
    }

    /// The four words at each lane's own byte offset, for about the price of one gather.
    pub fn gather4(self, offsets: Int<'b>) -> [Int<'b>; 4] {
        Int::transpose([0, 1, 2, 3].map(|lane| self.gather_rows(offsets, lane)))
    }

    /// The same offsets, with a hint to fetch what the next vectors will read if they move by under `reach` bytes.
    pub fn foresee(self, offsets: Int<'b>, reach: u32) -> Int<'b> {
        self.b.op(Op::Foresee, &[self.value, offsets.value], reach)
    }

    /// In each row, the four words at the byte offset that its lane `lane` has.
    pub fn gather_rows(self, offsets: Int<'b>, lane: u32) -> Int<'b> {
        self.b.op(Op::GatherRows, &[self.value, offsets.value], lane)
    }

    pub fn load(self, width: Width, offset: usize) -> Int<'b> {
        let op = match width {
            Width::Byte => Op::Load8,
            Width::Half => Op::Load16,
            Width::Word => Op::Load32,
        };
        self.unary(op, offset as u32)
    }

    pub fn load_gather(self, offsets: Int<'b>, offset: usize) -> Int<'b> {
        self.b.op(Op::LoadGather, &[self.value, offsets.value], offset as u32)
    }

    /// As [`Scalar::gather4`].
    pub fn load_gather4(self, offsets: Int<'b>) -> [Int<'b>; 4] {
        Int::transpose([0, 1, 2, 3].map(|lane| self.b.op(Op::LoadRows, &[self.value, offsets.value], lane)))
    }

    pub fn load_u32(self, offset: usize) -> Self {
        let (base, offset) = self.displaced(offset);
        base.unary(Op::LoadScalar, offset)
    }

    /// Writes every lane. Each must fit in `width`.
    pub fn store(self, width: Width, offset: usize, value: Int<'b>) {
        let op = match width {
            Width::Byte => Op::Store8,
            Width::Half => Op::Store16,
            Width::Word => Op::Store32,
        };
        self.b.emit(Inst::new(op, &[self.value, value.value], offset as u32));
    }

    /// Writes each lane's four words side by side, at its own byte offset.
    pub fn scatter4(self, offsets: Int<'b>, words: [Int<'b>; 4]) {
        for (rows, lane) in Int::transpose(words).into_iter().zip(0..) {
            self.scatter_rows(offsets, lane, rows);
        }
    }

    /// The opposite of [`Scalar::gather_rows`].
    pub fn scatter_rows(self, offsets: Int<'b>, lane: u32, rows: Int<'b>) {
        self.b.emit(Inst::new(Op::ScatterRows, &[self.value, offsets.value, rows.value], lane));
    }

    pub fn scatter(self, offsets: Int<'b>, offset: usize, value: Int<'b>) {
        self.b.emit(Inst::new(Op::Scatter, &[self.value, offsets.value, value.value], offset as u32));
    }

    pub fn store_u32(self, offset: usize, value: Self) {
        self.store_scalar(Width::Word, offset, value);
    }

    /// The low bytes of `value`.
    pub fn store_scalar(self, width: Width, offset: usize, value: Self) {
        let op = match width {
            Width::Byte => Op::StoreScalar8,
            Width::Half => Op::StoreScalar16,
            Width::Word => Op::StoreScalar,
        };
        let (base, offset) = self.displaced(offset);
        self.b.emit(Inst::new(op, &[base.value, value.value], offset));
    }

    /// The same address, with any constant that was added to it moved into the displacement.
    fn displaced(self, offset: usize) -> (Self, u32) {
        let def = self.b.definition(self.value);
        match (def.op == Op::SAdd).then(|| self.b.constant_bits(def.args[1])).flatten() {
            Some(constant) => (Scalar { value: def.args[0], ..self }, constant.wrapping_add(offset as u32)),
            None => (self, offset as u32),
        }
    }
}
