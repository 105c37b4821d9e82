//! Loads, stores and gathers.

use super::Emitter;
use super::encode::{Opcode, RAX, RCX, RSI, Rm, VectorInst};
use super::operand::{VBROADCASTSS, VMOVUPS_LOAD, VMOVUPS_STORE};
use super::vector::{SHIFT_LEFT, VBLENDVPS, VMOVD_LOAD, VPERMD};
use crate::ir::{Inst, Op, Value};

pub const VMOVD_STORE: Opcode = Opcode::new(1, 1, 0x7e).touching(4);
const VPGATHERDD: Opcode = Opcode::new(1, 2, 0x90).touching(4);
const VPERMT2D: Opcode = Opcode::new(1, 2, 0x7e);
const VMASKMOVPS_STORE: Opcode = Opcode::new(1, 2, 0x2e);
const VPXOR: Opcode = Opcode::new(1, 1, 0xef);
const VPINSRD: Opcode = Opcode::new(1, 3, 0x22);
const INSERT_ROW: Opcode = Opcode::new(1, 3, 0x18).touching(16);
const EXTRACT_ROW: Opcode = Opcode::new(1, 3, 0x19).touching(16);

/// Where the first lane's offset is: among the program's data, or in private memory.
#[derive(Clone, Copy)]
enum Offsets {
    Known(usize),
    Staged(u32),
}

impl Emitter<'_> {
    pub(super) fn load(&mut self, result: u8, inst: Inst) {
        let opcode = match inst.op {
            Op::Load8 => Opcode::new(1, 2, 0x31).touching(self.width / 4),
            Op::Load16 => Opcode::new(1, 2, 0x33).touching(self.width / 2),
            Op::LoadSplat => VBROADCASTSS,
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
        let offset = self.slot_offset(slot);
        if self.staged[slot as usize].replace(value) != Some(value) {
            let register = self.vector_register(value, 0);
            self.emit(VMOVUPS_STORE, register, 0, Rm::at(RSI, offset));
        }
        offset
    }

    pub(super) fn read_table(&mut self, result: u8, inst: Inst) {
        let (indices, base) = (self.vector_register(inst.args[1], 2), self.general(inst.args[0], RAX));
        if self.is_avx512() {
            return self.emit(VPERMD, result, indices, Rm::at(base, inst.imm));
        }
        self.emit(VPERMD, 0, indices, Rm::at(base, inst.imm));
        self.emit(VPERMD, 1, indices, Rm::at(base, inst.imm + 32));
        self.shift(SHIFT_LEFT, 2, indices, 28);
        self.asm.vector(VectorInst { immediate: Some(2 << 4), ..self.inst(VBLENDVPS, result, 0, Rm::Register(1)) });
    }

    pub(super) fn read_tables(&mut self, result: u8, inst: Inst) {
        let indices = self.vector_register(inst.args[2], 2);
        let (table, first) = (if indices == result { 1 } else { result }, self.address(inst.args[0], inst.imm));
        self.emit(VMOVUPS_LOAD, table, 0, first);
        let second = self.address(inst.args[1], inst.imm);
        self.emit(VPERMT2D, table, indices, second);
        self.load_vector(result, (Rm::Register(table), false));
    }

    fn offsets(&mut self, value: Value) -> Offsets {
        let inst = self.program[value];
        if inst.op == Op::LaneConst { Offsets::Known(inst.imm as usize) } else { Offsets::Staged(self.stage(value, 0)) }
    }

    /// The memory at `base` plus one lane's offset.
    fn lane_address(&mut self, base: u8, offsets: Offsets, lane: u32, displacement: u32) -> Rm {
        match offsets {
            Offsets::Known(start) => {
                return Rm::at(base, self.program.data[start + lane as usize].wrapping_add(displacement));
            }
            Offsets::Staged(start) => self.asm.legacy(false, &[0x8b], RCX, Rm::at(RSI, start + 4 * lane), &[]),
        }
        Rm::Memory { base, index: Some(RCX), displacement: displacement as i32 }
    }

    fn with_row(&mut self, opcode: Opcode, reg: u8, source: u8, rm: Rm, row: u32) {
        self.asm.vector(VectorInst { immediate: Some(row as u8), ..self.inst(opcode, reg, source, rm) });
    }

    pub(super) fn gather(&mut self, value: Value, inst: Inst) {
        let takes_rows = matches!(inst.op, Op::GatherRows | Op::LoadRows);
        if self.gathers_whole && !takes_rows {
            return self.gather_whole(value, inst);
        }
        let offsets = self.offsets(inst.args[1]);
        let (base, rows) = (self.general(inst.args[0], RAX), self.program.lanes as u32 / 4);
        for row in 0..rows {
            let register = u8::from(row > 0);
            let mut part = Rm::Register(register);
            if takes_rows {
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

    /// Prefetches for a diagonal of the block that is a few steps on. That has every row, whichever way the texture is turned.
    pub(super) fn foresee(&mut self, value: Value, inst: Inst) {
        self.copy(value, inst.args[1]);
        let (start, lanes) = (self.stage(value, 0), self.program.lanes as u32);
        // mov ecx, last; sub ecx, first; lea eax, [rcx + reach]; cmp eax, 2 * reach
        self.asm.legacy(false, &[0x8b], RCX, Rm::at(RSI, start + 4 * (lanes - 1)), &[]);
        self.asm.legacy(false, &[0x2b], RCX, Rm::at(RSI, start), &[]);
        self.asm.legacy(false, &[0x8d], RAX, Rm::at(RCX, inst.imm), &[]);
        self.asm.legacy(false, &[0x81], 7, Rm::Register(RAX), &(2 * inst.imm).to_le_bytes());
        // sbb eax, eax; and ecx, eax; movsxd rcx, ecx
        self.asm.bytes(&[0x19, 0xc0, 0x21, 0xc1, 0x48, 0x63, 0xc9]);
        let base = self.general(inst.args[0], RAX);
        self.asm.add_shifted(RAX, base, RCX, if self.is_avx512() { 1 } else { 2 });
        for lane in (0..lanes).step_by(5) {
            let address = self.lane_address(RAX, Offsets::Staged(start), lane, 0);
            // prefetcht0
            self.asm.legacy(false, &[0x0f, 0x18], 1, address, &[]);
        }
    }

    /// The instruction's offsets are signed, so both they and the base move by half the range.
    fn gather_whole(&mut self, value: Value, inst: Inst) {
        const HALF_RANGE: u32 = 1 << 31;
        let (offsets, sign) =
            (self.vector_register(inst.args[1], 1), self.asm.constant(&[HALF_RANGE; 16][..self.program.lanes]));
        self.emit(VPXOR, 1, offsets, sign);
        let (base, result) = (self.general(inst.args[0], RAX), self.result(value, 0));
        self.asm.legacy(true, &[0x8d], RAX, Rm::at(base, HALF_RANGE - 1), &[]);
        self.emit(VPXOR, result, 1, Rm::Register(1));
        let address = Rm::Memory { base: RAX, index: Some(1), displacement: inst.imm as i32 + 1 };
        if self.is_avx512() {
            // kxnorw k7, k0, k0
            self.asm.vector(VectorInst { bytes: 32, ..self.inst(Opcode::new(0, 1, 0x46), 7, 0, Rm::Register(0)) });
            self.asm.vector(VectorInst { mask: 7, ..self.inst(VPGATHERDD, result, 0, address) });
        } else {
            // vpcmpeqd
            self.emit(Opcode::new(1, 1, 0x76), 2, 2, Rm::Register(2));
            self.emit(VPGATHERDD, result, 2, address);
        }
        self.finish_vector(value, result);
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
            Op::StoreScalar8 | Op::StoreScalar16 => {
                self.move_general(RCX, value);
                let address = self.address(base, inst.imm);
                self.asm.bytes(if inst.op == Op::StoreScalar16 { &[0x66] } else { &[] });
                return self.asm.legacy(false, &[0x88 | u8::from(inst.op == Op::StoreScalar16)], RCX, address, &[]);
            }
            Op::StoreMasked => return self.store_masked(inst),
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

    fn store_masked(&mut self, Inst { args: [base, value, lanes], imm, .. }: Inst) {
        let register = self.vector_register(value, 0);
        let mask = if self.is_avx512() { self.mask_register(lanes, 7) } else { self.vector_register(lanes, 1) };
        let address = self.address(base, imm);
        if self.is_avx512() {
            self.asm.vector(VectorInst { mask, ..self.inst(VMOVUPS_STORE, register, 0, address) });
        } else {
            self.emit(VMASKMOVPS_STORE, register, mask, address);
        }
    }

    fn scatter_rows(&mut self, inst: Inst) {
        let offsets = self.offsets(inst.args[1]);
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
        let (offsets, values) = (self.offsets(inst.args[1]), self.stage(inst.args[2], 1));
        let base = self.general(inst.args[0], RAX);
        for lane in 0..self.program.lanes as u32 {
            self.emit_narrow(VMOVD_LOAD, 0, 0, Rm::at(RSI, values + 4 * lane), None);
            let address = self.lane_address(base, offsets, lane, inst.imm);
            self.emit_narrow(VMOVD_STORE, 0, 0, address, None);
        }
    }
}
