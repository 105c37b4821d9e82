//! Loads, stores and gathers.
//!
//! Gathers go lane by lane through general registers. The gather instructions are microcoded on AMD's processors, and on
//! Intel's once they have the fix for gather data sampling.

use super::Emitter;
use super::encode::{Opcode, RAX, RCX, RSI, Rm, VectorInst};
use super::operand::{VMOVUPS_LOAD, VMOVUPS_STORE};
use super::vector::VMOVD_LOAD;
use crate::ir::{Inst, Op, Value};

pub const VMOVD_STORE: Opcode = Opcode::new(1, 1, 0x7e).touching(4);
const VPINSRD: Opcode = Opcode::new(1, 3, 0x22);
const INSERT_ROW: Opcode = Opcode::new(1, 3, 0x18).touching(16);
const EXTRACT_ROW: Opcode = Opcode::new(1, 3, 0x19).touching(16);

impl Emitter<'_> {
    pub(super) fn load(&mut self, result: u8, inst: Inst) {
        let opcode = match inst.op {
            Op::Load8 => Opcode::new(1, 2, 0x31).touching(self.width / 4),
            Op::Load16 => Opcode::new(1, 2, 0x33).touching(self.width / 2),
            _ => VMOVUPS_LOAD,
        };
        let address = self.address(inst.args[0], inst.imm);
        self.emit(opcode, result, 0, address);
    }

    /// Puts a vector in memory, and returns its offset from `rsi`.
    fn stage(&mut self, value: Value, slot: u32) -> u32 {
        if let Some(Rm::Memory { displacement, .. }) = self.home(value) {
            return displacement as u32;
        }
        let (register, offset) = (self.vector_register(value, 0), self.slot_offset(slot));
        self.emit(VMOVUPS_STORE, register, 0, Rm::at(RSI, offset));
        offset
    }

    /// The memory at `base` plus one lane of staged offsets.
    fn lane_address(&mut self, base: u8, offsets: u32, lane: u32, displacement: u32) -> Rm {
        self.asm.legacy(false, &[0x8b], RCX, Rm::at(RSI, offsets + 4 * lane), &[]);
        Rm::Memory { base, index: Some(RCX), displacement: displacement as i32 }
    }

    fn with_row(&mut self, opcode: Opcode, reg: u8, source: u8, rm: Rm, row: u32) {
        self.asm.vector(VectorInst { immediate: Some(row as u8), ..self.inst(opcode, reg, source, rm) });
    }

    pub(super) fn gather(&mut self, value: Value, inst: Inst) {
        let offsets = self.stage(inst.args[1], 0);
        let (base, rows) = (self.general(inst.args[0], RAX), self.program.lanes as u32 / 4);
        for row in 0..rows {
            let register = u8::from(row > 0);
            let mut part = Rm::Register(register);
            if inst.op == Op::GatherRows {
                part = self.lane_address(base, offsets, 4 * row + inst.imm, 0);
                if row == 0 {
                    self.emit_narrow(VMOVUPS_LOAD, 0, 0, part, None);
                }
            } else {
                for lane in 0..4 {
                    let address = self.lane_address(base, offsets, 4 * row + lane, inst.imm);
                    match lane {
                        0 => self.emit_narrow(VMOVD_LOAD, register, 0, address, None),
                        _ => self.emit_narrow(VPINSRD, register, register, address, Some(lane as u8)),
                    }
                }
            }
            if row > 0 {
                self.with_row(INSERT_ROW, if row + 1 == rows { self.result(value, 0) } else { 0 }, 0, part, row);
            }
        }
        self.finish_vector(value, self.result(value, 0));
    }

    pub(super) fn store(&mut self, inst: Inst) {
        let [base, value, _] = inst.args;
        match inst.op {
            Op::Scatter => return self.scatter(inst),
            Op::ScatterRows => return self.scatter_rows(inst),
            Op::StoreScalar => {
                let (register, address) = (self.general(value, RCX), self.address(base, inst.imm));
                return self.asm.legacy(false, &[0x89], register, address, &[]);
            }
            _ => {}
        }
        let (register, base) = (self.vector_register(value, 0), self.general(base, RAX));
        let address = Rm::at(base, inst.imm);
        match inst.op {
            Op::Store32 => self.emit(VMOVUPS_STORE, register, 0, address),
            Op::Store8 if self.is_avx512() => self.emit(Opcode::new(2, 2, 0x31).touching(16), register, 0, address),
            Op::Store16 if self.is_avx512() => self.emit(Opcode::new(2, 2, 0x33).touching(32), register, 0, address),
            op => {
                // vpackusdw of the two rows
                self.with_row(EXTRACT_ROW, register, 0, Rm::Register(1), 1);
                self.emit_narrow(Opcode::new(1, 2, 0x2b), 1, register, Rm::Register(1), None);
                if op == Op::Store16 {
                    return self.emit_narrow(VMOVUPS_STORE, 1, 0, address, None);
                }
                // vpackuswb, then vmovq
                self.emit_narrow(Opcode::new(1, 1, 0x67), 1, 1, Rm::Register(1), None);
                self.emit_narrow(Opcode::new(1, 1, 0xd6), 1, 0, address, None);
            }
        }
    }

    fn scatter_rows(&mut self, inst: Inst) {
        let offsets = self.stage(inst.args[1], 0);
        let (rows, base) = (self.vector_register(inst.args[2], 0), self.general(inst.args[0], RAX));
        for row in 0..self.program.lanes as u32 / 4 {
            let address = self.lane_address(base, offsets, 4 * row + inst.imm, 0);
            match row {
                0 => self.emit_narrow(VMOVUPS_STORE.touching(16), rows, 0, address, None),
                _ => self.with_row(EXTRACT_ROW, rows, 0, address, row),
            }
        }
    }

    fn scatter(&mut self, inst: Inst) {
        let (offsets, values) = (self.stage(inst.args[1], 0), self.stage(inst.args[2], 1));
        let base = self.general(inst.args[0], RAX);
        for lane in 0..self.program.lanes as u32 {
            self.emit_narrow(VMOVD_LOAD, 0, 0, Rm::at(RSI, values + 4 * lane), None);
            let address = self.lane_address(base, offsets, lane, inst.imm);
            self.emit_narrow(VMOVD_STORE, 0, 0, address, None);
        }
    }
}
