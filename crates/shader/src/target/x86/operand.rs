//! Getting values into the form that an instruction needs, and results back to their homes.

use super::encode::{Opcode, RAX, RDI, RSI, Rm, VectorInst};
use super::{Emitter, STAGING_SLOTS};
use crate::ir::{Op, Value};
use crate::target::allocate::Home;

pub const VMOVUPS_LOAD: Opcode = Opcode::new(0, 1, 0x10);
pub const VMOVUPS_STORE: Opcode = Opcode::new(0, 1, 0x11);
pub const VBROADCASTSS: Opcode = Opcode::new(1, 2, 0x18).touching(4);
pub const KMOV_LOAD: Opcode = Opcode::new(0, 1, 0x90);
pub const KMOV_STORE: Opcode = Opcode::new(0, 1, 0x91);
const MOV_LOAD: u8 = 0x8b;

impl Emitter<'_> {
    /// An instruction on whole vectors.
    pub(super) fn inst(&self, opcode: Opcode, reg: u8, source: u8, rm: Rm) -> VectorInst {
        VectorInst {
            opcode,
            bytes: self.width,
            reg,
            source,
            rm,
            immediate: None,
            broadcast: false,
            mask: 0,
            zeroing: false,
        }
    }

    pub(super) fn emit(&mut self, opcode: Opcode, reg: u8, source: u8, rm: Rm) {
        self.asm.vector(self.inst(opcode, reg, source, rm));
    }

    /// An instruction on the low 128 bits, or on mask registers with the L bit clear.
    pub(super) fn emit_narrow(&mut self, opcode: Opcode, reg: u8, source: u8, rm: Rm, immediate: Option<u8>) {
        self.asm.vector(VectorInst { bytes: 16, immediate, ..self.inst(opcode, reg, source, rm) });
    }

    /// The register to compute `value` in.
    pub(super) fn result(&self, value: Value, temporary: u8) -> u8 {
        if let Home::Register(register) = self.homes[value.index()] { register } else { temporary }
    }

    /// Its register or its spill slot.
    pub(super) fn home(&self, value: Value) -> Option<Rm> {
        match self.homes[value.index()] {
            Home::Register(register) => Some(Rm::Register(register)),
            Home::Spilled(slot) => Some(Rm::at(RSI, self.slot_offset(STAGING_SLOTS + slot))),
            Home::Source => None,
        }
    }

    /// The memory at a scalar plus a displacement. It may use `rax`.
    pub(super) fn address(&mut self, base: Value, displacement: u32) -> Rm {
        Rm::at(self.general(base, RAX), displacement)
    }

    /// Where a constant or a read takes its vector from, and whether that is one word to broadcast.
    pub(super) fn source(&mut self, value: Value) -> (Rm, bool) {
        let inst = self.program[value];
        match inst.op {
            Op::LaneConst => (Rm::Pool(inst.imm * 4), false),
            Op::ReadSplat | Op::ReadLanes => (self.address(inst.args[0], inst.imm), inst.op == Op::ReadSplat),
            _ if self.is_avx512() => (self.asm.constant(&[inst.imm]), true),
            _ => (self.asm.constant(&[inst.imm; 8]), false),
        }
    }

    fn place(&mut self, value: Value) -> (Rm, bool) {
        self.home(value).map_or_else(|| self.source(value), |home| (home, false))
    }

    pub(super) fn load_vector(&mut self, register: u8, (place, broadcast): (Rm, bool)) {
        if place != Rm::Register(register) {
            self.emit(if broadcast { VBROADCASTSS } else { VMOVUPS_LOAD }, register, 0, place);
        }
    }

    pub(super) fn move_vector(&mut self, register: u8, value: Value) {
        let place = self.place(value);
        self.load_vector(register, place);
    }

    pub(super) fn vector_register(&mut self, value: Value, temporary: u8) -> u8 {
        let register = self.result(value, temporary);
        self.move_vector(register, value);
        register
    }

    /// The last operand of an instruction. Nothing may come between this and the instruction, because it may use `rax`.
    pub(super) fn vector_operand(&mut self, value: Value, can_broadcast: bool) -> (Rm, bool) {
        const TEMPORARY: u8 = 2;
        match self.place(value) {
            place @ (_, true) if !(can_broadcast && self.is_avx512()) => {
                self.load_vector(TEMPORARY, place);
                (Rm::Register(TEMPORARY), false)
            }
            place => place,
        }
    }

    pub(super) fn is_in_register(&self, value: Value) -> bool {
        matches!(self.homes[value.index()], Home::Register(_))
    }

    pub(super) fn finish_vector(&mut self, value: Value, register: u8) {
        match self.home(value) {
            Some(Rm::Register(home)) => self.load_vector(home, (Rm::Register(register), false)),
            slot => slot.into_iter().for_each(|slot| self.emit(VMOVUPS_STORE, register, 0, slot)),
        }
    }

    pub(super) fn mask_register(&mut self, value: Value, temporary: u8) -> u8 {
        match self.place(value).0 {
            Rm::Register(register) => return register,
            memory => self.emit_narrow(KMOV_LOAD, temporary, 0, memory, None),
        }
        temporary
    }

    pub(super) fn finish_mask(&mut self, value: Value, register: u8) {
        match self.home(value) {
            Some(Rm::Register(home)) if home == register => {}
            Some(Rm::Register(home)) => self.emit_narrow(KMOV_LOAD, home, 0, Rm::Register(register), None),
            slot => slot.into_iter().for_each(|slot| self.emit_narrow(KMOV_STORE, register, 0, slot, None)),
        }
    }

    /// A scalar as a register or memory, or else its constant value.
    pub(super) fn general_operand(&self, value: Value) -> Result<Rm, u32> {
        let inst = self.program[value];
        self.home(value).or((inst.op == Op::Argument).then(|| Rm::at(RDI, inst.imm * 8))).ok_or(inst.imm)
    }

    pub(super) fn move_general(&mut self, register: u8, value: Value) {
        match self.general_operand(value) {
            Ok(Rm::Register(home)) if home == register => {}
            Ok(place) => self.asm.legacy(true, &[MOV_LOAD], register, place, &[]),
            Err(constant) => self.asm.legacy(true, &[0xc7], 0, Rm::Register(register), &constant.to_le_bytes()),
        }
    }

    pub(super) fn general(&mut self, value: Value, temporary: u8) -> u8 {
        let register = self.result(value, temporary);
        self.move_general(register, value);
        register
    }

    pub(super) fn finish_general(&mut self, value: Value, register: u8) {
        if let Some(home) = self.home(value).filter(|&home| home != Rm::Register(register)) {
            self.asm.legacy(true, &[0x89], register, home, &[]);
        }
    }
}
