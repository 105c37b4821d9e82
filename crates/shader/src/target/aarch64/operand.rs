//! Getting values into registers, and results back to their homes.

use super::opcodes::*;
use super::{ARGUMENTS, Emitter, FAR, FRAME, POOL, SLOT_BYTES, SLOTS, SLOTS_BELOW, SPARE};
use crate::ir::{Op, Value};
use crate::target::allocate::{Home, is_broadcast};

/// The registers of lanes 0 to 3 and of lanes 4 to 7.
pub type Halves = [u8; 2];
/// A base register and a displacement.
pub type Address = (u8, i32);

/// In the order in which they are written.
pub const HALVES: [usize; 2] = [1, 0];

pub fn pair(index: u8) -> Halves {
    [2 * index, 2 * index + 1]
}

impl Emitter<'_> {
    /// Whether it fills only the lower register of its pair.
    pub(super) fn is_single(&self, value: Value) -> bool {
        is_broadcast(self.program[value].op)
    }

    pub(super) fn constant_of(&self, value: Value) -> Option<u32> {
        matches!(self.program[value].op, Op::Const | Op::MaskConst).then(|| self.program[value].imm)
    }

    pub(super) fn scalar_constant(&self, value: Value) -> Option<i32> {
        (self.program[value].op == Op::ScalarConst).then(|| self.program[value].imm as i32)
    }

    pub(super) fn slot(slot: u32) -> Address {
        (SLOTS, (slot * SLOT_BYTES) as i32 - SLOTS_BELOW)
    }

    pub(super) fn access_slot(&mut self, opcode: Opcode, register: u8, slot: u32) {
        self.access(opcode, register, FRAME, self.program.scratch_bytes as i32 + (slot * SLOT_BYTES) as i32);
    }

    /// A load or a store of one register.
    pub(super) fn access(&mut self, opcode: Opcode, register: u8, base: u8, displacement: i32) {
        if !self.asm.try_with(opcode, [register, base, 0], displacement) {
            self.asm.add_constant(FAR, base, displacement, FAR);
            self.asm.op(opcode, register, FAR, 0);
        }
    }

    pub(super) fn move_pair(&mut self, stores: bool, [low, high]: Halves, (base, displacement): Address) {
        let [both, one] = if stores { [STP_Q, STR_Q] } else { [LDP_Q, LDR_Q] };
        if self.asm.try_with(both, [low, base, high], displacement) {
        } else if (one.field)(displacement).and((one.field)(displacement.wrapping_add(16))).is_some() {
            self.asm.with(one, [low, base, 0], displacement);
            self.asm.with(one, [high, base, 0], displacement + 16);
        } else {
            self.asm.add_constant(FAR, base, displacement, FAR);
            self.asm.op(both, low, FAR, high);
        }
    }

    /// The memory at a scalar plus a displacement. It may use the first of [`SPARE`].
    pub(super) fn address(&mut self, base: Value, displacement: u32) -> Address {
        (self.general(base, SPARE[0]), displacement as i32)
    }

    pub(super) fn load_words(&mut self, register: u8, words: [u32; 4]) {
        let offset = self.asm.pool.constant(&words);
        self.access(LDR_Q, register, POOL, offset as i32);
    }

    pub(super) fn load_word(&mut self, register: u8, word: u32) {
        match word.to_le_bytes() {
            bytes if bytes == [bytes[0]; 4] => self.asm.with(MOVI_BYTES, [register, 0, 0], bytes[0].into()),
            [byte, 0, 0, 0] => self.asm.with(MOVI, [register, 0, 0], byte.into()),
            [0, 0, 0, byte] => self.asm.with(MOVI_TOP, [register, 0, 0], byte.into()),
            _ => self.load_words(register, [word; 4]),
        }
    }

    /// Does a constant or a read into a pair, and returns the registers that hold it.
    pub(super) fn load_source(&mut self, value: Value, into @ [low, _]: Halves) -> Halves {
        let inst = self.program[value];
        match inst.op {
            Op::Const | Op::MaskConst => self.load_word(low, inst.imm),
            Op::LaneConst => self.move_pair(false, into, (POOL, 4 * inst.imm as i32)),
            Op::ReadSplat | Op::LoadSplat => {
                let (mut base, displacement) = self.address(inst.args[0], inst.imm);
                if displacement != 0 {
                    self.asm.add_constant(FAR, base, displacement, FAR);
                    base = FAR;
                }
                self.asm.op(LD1R, low, base, 0);
            }
            _ => {
                let address = self.address(inst.args[0], inst.imm);
                self.move_pair(false, into, address);
            }
        }
        if self.is_single(value) { [low; 2] } else { into }
    }

    /// The registers that hold a vector, which are `spare` if it has none of its own.
    pub(super) fn halves_at(&mut self, value: Value, spare: Halves) -> Halves {
        match self.homes[value.index()] {
            Home::Register(index) if self.is_single(value) => [2 * index; 2],
            Home::Register(index) => pair(index),
            Home::Spilled(slot) => {
                self.move_pair(false, spare, Emitter::slot(slot));
                spare
            }
            Home::Source => self.load_source(value, spare),
        }
    }

    pub(super) fn halves(&mut self, value: Value, spare_pair: u8) -> Halves {
        self.halves_at(value, pair(spare_pair))
    }

    /// The pair to compute `value` in.
    pub(super) fn result(&self, value: Value) -> Halves {
        pair(if let Home::Register(index) = self.homes[value.index()] { index } else { 0 })
    }

    pub(super) fn move_vector(&mut self, to: u8, from: u8) {
        if to != from {
            self.asm.op(ORR, to, from, from);
        }
    }

    pub(super) fn finish(&mut self, value: Value, halves: Halves) {
        match self.homes[value.index()] {
            Home::Register(index) if self.is_single(value) => self.move_vector(2 * index, halves[0]),
            Home::Register(index) => {
                HALVES.into_iter().for_each(|half| self.move_vector(pair(index)[half], halves[half]))
            }
            Home::Spilled(slot) => self.move_pair(true, halves, Emitter::slot(slot)),
            Home::Source => {}
        }
    }

    pub(super) fn general(&mut self, value: Value, spare: u8) -> u8 {
        let inst = self.program[value];
        match self.homes[value.index()] {
            Home::Register(register) => return register,
            Home::Spilled(slot) => self.access_slot(LDR_X, spare, slot),
            Home::Source if inst.op == Op::Argument => self.access(LDR_X, spare, ARGUMENTS, 8 * inst.imm as i32),
            Home::Source => self.asm.constant(spare, inst.imm as i32),
        }
        spare
    }

    pub(super) fn general_result(&self, value: Value) -> u8 {
        if let Home::Register(register) = self.homes[value.index()] { register } else { SPARE[0] }
    }

    pub(super) fn finish_general(&mut self, value: Value, register: u8) {
        match self.homes[value.index()] {
            Home::Register(home) => self.asm.copy(home, register),
            Home::Spilled(slot) => self.access_slot(STR_X, register, slot),
            Home::Source => {}
        }
    }
}
