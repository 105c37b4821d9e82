//! Instructions to bytes, with labels and a pool of constants.

use rustc_hash::FxHashMap;

use super::opcodes::{ADD_IMMEDIATE, ADD_PAGES, ADD_X, B, MOV_X, MOVK_HIGH, MOVN, MOVZ, Opcode, SUB_IMMEDIATE};
use crate::target::pool::Pool;

pub struct Assembler {
    code: Vec<u32>,
    pub pool: Pool,
    labels: FxHashMap<u32, usize>,
    /// Each with its place in the code, and its label.
    jumps: Vec<(Opcode, usize, u32)>,
}

pub fn encode(opcode: Opcode, [d, n, m]: [u8; 3], immediate: i32) -> Option<u32> {
    Some(opcode.bits | u32::from(d) | u32::from(n) << 5 | u32::from(m) << opcode.third | (opcode.field)(immediate)?)
}

impl Assembler {
    pub fn new(data: &[u32]) -> Assembler {
        Assembler { code: Vec::new(), pool: Pool::new(data), labels: FxHashMap::default(), jumps: Vec::new() }
    }

    /// About what it takes in memory. It only grows.
    pub fn footprint(&self) -> usize {
        2 * size_of_val(&self.code[..]) + self.pool.footprint() + 32 * (self.labels.len() + self.jumps.len())
    }

    /// Registers that the instruction lacks are zero.
    pub fn op(&mut self, opcode: Opcode, d: u8, n: u8, m: u8) {
        self.with(opcode, [d, n, m], 0);
    }

    pub fn with(&mut self, opcode: Opcode, registers: [u8; 3], immediate: i32) {
        assert!(self.try_with(opcode, registers, immediate), "an immediate does not fit");
    }

    /// Emits nothing, and returns false, if the immediate does not fit.
    pub fn try_with(&mut self, opcode: Opcode, registers: [u8; 3], immediate: i32) -> bool {
        encode(opcode, registers, immediate).map(|word| self.code.push(word)).is_some()
    }

    /// Sign-extended.
    pub fn constant(&mut self, register: u8, value: i32) {
        let (first, low) = if value < 0 { (MOVN, !value) } else { (MOVZ, value) };
        self.with(first, [register, 0, 0], low & 0xffff);
        if low > 0xffff {
            self.with(MOVK_HIGH, [register, 0, 0], value >> 16 & 0xffff);
        }
    }

    pub fn copy(&mut self, to: u8, from: u8) {
        if to != from {
            self.op(MOV_X, to, 0, from);
        }
    }

    /// `spare` may be `result`, but not `base`.
    pub fn add_constant(&mut self, result: u8, base: u8, amount: i32, spare: u8) {
        if self.try_with(ADD_IMMEDIATE, [result, base, 0], amount)
            || self.try_with(SUB_IMMEDIATE, [result, base, 0], amount.wrapping_neg())
        {
        } else if self.try_with(ADD_PAGES, [result, base, 0], amount & !0xfff) {
            self.with(ADD_IMMEDIATE, [result, result, 0], amount & 0xfff);
        } else {
            self.constant(spare, amount);
            self.op(ADD_X, result, base, spare);
        }
    }

    pub fn position(&self) -> usize {
        self.code.len()
    }

    pub fn bind(&mut self, label: u32) {
        self.labels.insert(label, self.code.len());
    }

    /// `register` is the one that the branch tests, or zero.
    pub fn branch(&mut self, opcode: Opcode, register: u8, label: u32) {
        self.jumps.push((opcode, self.code.len(), label));
        self.op(opcode, register, 0, 0);
    }

    pub fn jump(&mut self, label: u32) {
        self.branch(B, 0, label);
    }

    /// Branches over what `skipped` emits.
    pub fn skip(&mut self, opcode: Opcode, register: u8, skipped: impl FnOnce(&mut Assembler)) {
        let start = self.position();
        self.op(opcode, register, 0, 0);
        skipped(self);
        self.patch(opcode, start, 4 * (self.position() - start) as i32).expect("it is short");
    }

    /// Fills in the immediate of an instruction that was emitted with zero.
    pub fn patch(&mut self, opcode: Opcode, position: usize, immediate: i32) -> Option<()> {
        (opcode.field)(immediate).map(|bits| self.code[position] |= bits)
    }

    pub fn pool_start(&self) -> usize {
        (4 * self.code.len()).next_multiple_of(64)
    }

    /// `None` if a branch cannot reach its label.
    pub fn finish(mut self) -> Option<Vec<u8>> {
        for (opcode, position, label) in std::mem::take(&mut self.jumps) {
            self.patch(opcode, position, i32::try_from(4 * (self.labels[&label] as i64 - position as i64)).ok()?)?;
        }
        self.code.resize(self.pool_start() / 4, 0);
        Some(self.code.iter().chain(self.pool.words()).flat_map(|word| word.to_le_bytes()).collect())
    }
}
