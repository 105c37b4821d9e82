//! Loads, stores and gathers.

use super::opcodes::*;
use super::operand::{HALVES, Halves};
use super::{Emitter, FAR, SPARE, WORK};
use crate::ir::{Inst, Op, Value};

impl Emitter<'_> {
    /// From the bytes or the halves in the first of [`WORK`].
    pub(super) fn widen(&mut self, [low, high]: Halves, has_bytes: bool) {
        if has_bytes {
            self.asm.op(UXTL_8H, WORK[0], WORK[0], 0);
        }
        self.asm.op(UXTL2, high, WORK[0], 0);
        self.asm.op(UXTL, low, WORK[0], 0);
    }

    pub(super) fn load_narrow(&mut self, result: Halves, inst: Inst) {
        let (base, displacement) = self.address(inst.args[0], inst.imm);
        self.access(if inst.op == Op::Load8 { LDR_D } else { LDR_Q }, WORK[0], base, displacement);
        self.widen(result, inst.op == Op::Load8);
    }

    /// A register with the whole address.
    fn displaced(&mut self, base: Value, displacement: u32) -> u8 {
        let base = self.general(base, SPARE[0]);
        if displacement == 0 {
            return base;
        }
        self.asm.add_constant(SPARE[0], base, displacement as i32, FAR);
        SPARE[0]
    }

    /// Puts `base` plus a lane's offset in [`FAR`].
    fn lane_address(&mut self, base: u8, offsets: u8, lane: i32) {
        self.asm.with(UMOV, [FAR, offsets, 0], lane);
        self.asm.op(ADD_X_WORD, FAR, base, FAR);
    }

    pub(super) fn gather(&mut self, result: Halves, inst: Inst) {
        let (offsets, base) = (self.halves(inst.args[1], 1), self.displaced(inst.args[0], inst.imm));
        for half in HALVES {
            let target = if offsets.contains(&result[half]) { WORK[0] } else { result[half] };
            self.asm.with(UMOV, [FAR, offsets[half], 0], 0);
            self.asm.op(LDR_S_INDEXED, target, base, FAR);
            for lane in 1..4 {
                self.lane_address(base, offsets[half], lane);
                self.asm.with(LD1_LANE, [target, FAR, 0], lane);
            }
            self.move_vector(result[half], target);
        }
    }

    /// Loads or stores each half whole, at the offset that one of its lanes has.
    pub(super) fn move_rows(&mut self, stores: bool, rows: Halves, Inst { args: [base, offsets, _], imm, .. }: Inst) {
        let known = Some(self.program[offsets]).filter(|offsets| offsets.op == Op::LaneConst);
        let known = known.map(|offsets| [0, 4].map(|row| self.program.data[(offsets.imm + row + imm) as usize] as i32));
        let (base, offsets) = match known.filter(|known| known.iter().all(|&offset| offset >= 0)) {
            Some(known) => {
                let base = self.general(base, SPARE[0]);
                return (0..2)
                    .for_each(|half| self.access(if stores { STR_Q } else { LDR_Q }, rows[half], base, known[half]));
            }
            None => {
                let offsets = self.halves(offsets, 1);
                (self.general(base, SPARE[0]), offsets)
            }
        };
        for half in if stores { [0, 1] } else { HALVES } {
            self.asm.with(UMOV, [FAR, offsets[half], 0], imm as i32);
            self.asm.op(if stores { STR_Q_INDEXED } else { LDR_Q_INDEXED }, rows[half], base, FAR);
        }
    }

    pub(super) fn store(&mut self, inst @ Inst { op, args: [base, b, c], imm, .. }: Inst) {
        match op {
            Op::Fence => self.asm.op(DMB, 0, 0, 0),
            Op::StoreScalar | Op::StoreScalar8 | Op::StoreScalar16 => {
                let (register, (base, displacement)) = (self.general(b, SPARE[1]), self.address(base, imm));
                let opcode = match op {
                    Op::StoreScalar8 => STRB,
                    Op::StoreScalar16 => STRH,
                    _ => STR_W,
                };
                self.access(opcode, register, base, displacement);
            }
            Op::ScatterRows => {
                let rows = self.halves(c, 2);
                self.move_rows(true, rows, inst);
            }
            Op::Scatter => {
                let (offsets, words, base) = (self.halves(b, 1), self.halves(c, 2), self.displaced(base, imm));
                for lane in 0..8 {
                    self.lane_address(base, offsets[lane as usize / 4], lane % 4);
                    self.asm.with(ST1_LANE, [words[lane as usize / 4], FAR, 0], lane % 4);
                }
            }
            Op::StoreMasked => {
                let (words, mask, base) = (self.halves(b, 1), self.halves(c, 2), self.displaced(base, imm));
                self.store_masked(base, words, mask);
            }
            Op::Store32 => {
                let (words, address) = (self.halves(b, 1), self.address(base, imm));
                self.move_pair(true, words, address);
            }
            _ => {
                let ([low, high], (base, displacement)) = (self.halves(b, 1), self.address(base, imm));
                self.asm.op(UZP1_8H, WORK[0], low, high);
                if op == Op::Store8 {
                    self.asm.op(XTN_8B, WORK[0], WORK[0], 0);
                }
                self.access(if op == Op::Store8 { STR_D } else { STR_Q }, WORK[0], base, displacement);
            }
        }
    }

    /// All at once if every lane is set, and else lane by lane.
    fn store_masked(&mut self, base: u8, words: Halves, mask: Halves) {
        let has_all = SPARE[1];
        self.asm.op(AND, WORK[0], mask[0], mask[1]);
        self.asm.op(UMINV, WORK[0], WORK[0], 0);
        self.asm.op(FMOV_TO_GENERAL, has_all, WORK[0], 0);
        self.asm.skip(CBZ, has_all, |asm| asm.op(STP_Q, words[0], base, words[1]));
        self.asm.skip(CBNZ, has_all, |asm| {
            for lane in 0..8 {
                asm.with(UMOV, [FAR, mask[lane as usize / 4], 0], lane % 4);
                asm.skip(CBZ, FAR, |asm| {
                    asm.with(ADD_IMMEDIATE, [FAR, base, 0], 4 * lane);
                    asm.with(ST1_LANE, [words[lane as usize / 4], FAR, 0], lane % 4);
                });
            }
        });
    }
}
