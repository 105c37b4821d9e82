//! Operations that give masks: mask registers on AVX-512, and vectors of all ones or zero on AVX2.

use super::Emitter;
use super::encode::{Opcode, RAX, RCX, Rm, VectorInst};
use super::operand::VMOVUPS_LOAD;
use crate::ir::{Inst, Op, Value, eval};

const KMOV_FROM_GENERAL: Opcode = Opcode::new(0, 1, 0x92);
const KMOV_TO_GENERAL: Opcode = Opcode::new(0, 1, 0x93);
const KNOT: Opcode = Opcode::new(0, 1, 0x44);
const VMOVMSKPS: Opcode = Opcode::new(0, 1, 0x50);

impl Emitter<'_> {
    pub(super) fn mask(&mut self, value: Value, inst: Inst) {
        let result = self.result(value, 0);
        match inst.op {
            Op::SEq | Op::SNe | Op::SLt | Op::SGe => {
                let condition = self.compare_scalars(inst);
                // setcc al; movzx eax, al; neg eax
                self.asm.bytes(&[0x0f, 0x90 | condition, 0xc0, 0x0f, 0xb6, 0xc0, 0xf7, 0xd8]);
                self.bits_to_mask(result, RAX);
            }
            Op::BitsToMask => {
                let bits = self.general(inst.args[0], RAX);
                self.bits_to_mask(result, bits);
            }
            Op::MaskXor if self.is_avx512() && self.program[inst.args[1]].op == Op::MaskConst => {
                let source = self.mask_register(inst.args[0], 0);
                self.emit_narrow(KNOT, result, 0, Rm::Register(source), None);
            }
            Op::MaskAnd | Op::MaskAndNot | Op::MaskOr | Op::MaskXor if self.is_avx512() => {
                let byte = match inst.op {
                    Op::MaskAnd => 0x41,
                    Op::MaskAndNot => 0x42,
                    Op::MaskOr => 0x45,
                    _ => 0x47,
                };
                let (a, b) = (self.mask_register(inst.args[0], 0), self.mask_register(inst.args[1], 7));
                self.asm
                    .vector(VectorInst { bytes: 32, ..self.inst(Opcode::new(0, 1, byte), result, a, Rm::Register(b)) });
            }
            _ => self.arithmetic(result, inst),
        }
        if self.is_avx512() { self.finish_mask(value, result) } else { self.finish_vector(value, result) }
    }

    fn bits_to_mask(&mut self, result: u8, bits: u8) {
        if self.is_avx512() {
            return self.emit_narrow(KMOV_FROM_GENERAL, result, 0, Rm::Register(bits), None);
        }
        let lane_bits = self.asm.constant(&[1, 2, 4, 8, 16, 32, 64, 128]);
        self.splat(result, bits);
        // vpand, then vpcmpeqd
        self.emit(Opcode::new(1, 1, 0xdb), result, result, lane_bits);
        self.emit(Opcode::new(1, 1, 0x76), result, result, lane_bits);
    }

    /// AVX-512 compresses or expands the lanes' indices. AVX2 looks the answer up.
    pub(super) fn lanes_of_bits(&mut self, result: u8, inst: Inst) {
        let (bits, packs) = (self.general(inst.args[0], RAX), inst.op == Op::SetLanes);
        if self.is_avx512() {
            let indices = self.asm.constant(&eval::set_lanes(0xffff));
            self.bits_to_mask(7, bits);
            self.emit(VMOVUPS_LOAD, 1, 0, indices);
            let (byte, reg, rm) = if packs { (0x8b, 1, result) } else { (0x89, result, 1) };
            let moved = self.inst(Opcode::new(1, 2, byte), reg, 0, Rm::Register(rm));
            return self.asm.vector(VectorInst { mask: 7, zeroing: true, ..moved });
        }
        let table = Rm::Pool(self.asm.pool.lanes_of_bits(inst.op));
        // movzx eax, the low byte; shl eax, 3; lea rcx, the table; vpmovzxbd
        self.asm.legacy(true, &[0x0f, 0xb6], RAX, Rm::Register(bits), &[]);
        self.asm.bytes(&[0xc1, 0xe0, 3]);
        self.asm.legacy(true, &[0x8d], RCX, table, &[]);
        self.emit(Opcode::new(1, 2, 0x31), result, 0, Rm::Memory { base: RCX, index: Some(RAX), displacement: 0 });
    }

    pub(super) fn mask_to_bits(&mut self, result: u8, mask: Value) {
        if self.is_avx512() {
            let mask = self.mask_register(mask, 0);
            self.emit_narrow(KMOV_TO_GENERAL, result, 0, Rm::Register(mask), None);
        } else {
            let mask = self.vector_register(mask, 0);
            self.emit(VMOVMSKPS, result, 0, Rm::Register(mask));
        }
    }
}
