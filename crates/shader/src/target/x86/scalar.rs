//! Operations on general registers.

use super::Emitter;
use super::encode::{RAX, RCX, RDI, RSI, Rm};
use super::memory::VMOVD_STORE;
use crate::ir::{Inst, Op, Value};

const LEA: u8 = 0x8d;
const MOV: u8 = 0x8b;
/// The digits that tell the plain arithmetic instructions apart.
const ADD: u8 = 0;
const OR: u8 = 1;
const AND: u8 = 4;
const SUB: u8 = 5;
const CMP: u8 = 7;

impl Emitter<'_> {
    pub(super) fn scalar(&mut self, value: Value, inst: Inst) {
        let (mut result, [a, b, _]) = (self.result(value, RAX), inst.args);
        match inst.op {
            Op::Argument => self.asm.legacy(true, &[MOV], result, Rm::at(RDI, inst.imm * 8), &[]),
            Op::DataAddress => self.asm.legacy(true, &[LEA], result, Rm::Pool(inst.imm * 4), &[]),
            Op::ScratchAddress => self.asm.legacy(true, &[LEA], result, Rm::at(RSI, inst.imm), &[]),
            Op::Read8 | Op::Read16 | Op::Read32 | Op::Read64 | Op::LoadScalar => {
                let address = self.address(a, inst.imm);
                let opcode: &[u8] = match inst.op {
                    Op::Read8 => &[0x0f, 0xb6],
                    Op::Read16 => &[0x0f, 0xb7],
                    _ => &[MOV],
                };
                self.asm.legacy(inst.op == Op::Read64, opcode, result, address, &[]);
            }
            Op::SShl | Op::SShr => {
                self.move_general(result, a);
                self.asm.legacy(
                    true,
                    &[0xc1],
                    if inst.op == Op::SShl { 4 } else { 5 },
                    Rm::Register(result),
                    &[inst.imm as u8],
                );
            }
            Op::TrailingZeros | Op::CountOnes => {
                let source = Rm::Register(self.general(a, RAX));
                self.asm.legacy(
                    true,
                    &[0xf3, 0x0f, if inst.op == Op::CountOnes { 0xb8 } else { 0xbc }],
                    result,
                    source,
                    &[],
                );
            }
            Op::MaskToBits => self.mask_to_bits(result, a),
            Op::FirstLane => {
                let source = self.vector_register(a, 0);
                self.emit_narrow(VMOVD_STORE, source, 0, Rm::Register(result), None);
            }
            Op::SAddShifted => {
                let (base, index) = (self.general(a, RAX), self.general(b, RCX));
                self.asm.add_shifted(result, base, index, inst.imm as u8);
            }
            op => {
                if op == Op::SAdd
                    && let (Ok(Rm::Register(base)), Some((index, displacement))) =
                        (self.general_operand(a), self.addend(b))
                {
                    self.asm.legacy(true, &[LEA], result, Rm::Memory { base, index, displacement }, &[]);
                } else {
                    let (a, b) =
                        if op.commutes() && self.home(b) == Some(Rm::Register(result)) { (b, a) } else { (a, b) };
                    if self.home(b) == Some(Rm::Register(result)) {
                        result = RAX;
                    }
                    self.move_general(result, a);
                    match op {
                        Op::SAdd => self.combine(ADD, result, b),
                        Op::SSub => self.combine(SUB, result, b),
                        Op::SAnd => self.combine(AND, result, b),
                        Op::SOr => self.combine(OR, result, b),
                        _ => {
                            let factor = Rm::Register(self.general(b, RCX));
                            self.asm.legacy(true, &[0x0f, 0xaf], result, factor, &[]);
                        }
                    }
                }
            }
        }
        self.finish_general(value, result);
    }

    /// A scalar as the index or the displacement of an address, if it can be either.
    fn addend(&self, value: Value) -> Option<(Option<u8>, i32)> {
        match self.general_operand(value) {
            Ok(Rm::Register(index)) => Some((Some(index), 0)),
            Ok(_) => None,
            Err(constant) => Some((None, constant as i32)),
        }
    }

    fn combine(&mut self, digit: u8, register: u8, operand: Value) {
        match self.general_operand(operand) {
            Ok(place) => self.asm.legacy(true, &[digit << 3 | 3], register, place, &[]),
            Err(constant) => self.asm.legacy(true, &[0x81], digit, Rm::Register(register), &constant.to_le_bytes()),
        }
    }

    /// Sets the flags, and returns the condition code that holds when the comparison does.
    pub(super) fn compare_scalars(&mut self, inst: Inst) -> u8 {
        let register = self.general(inst.args[0], RAX);
        match self.general_operand(inst.args[1]) {
            // test
            Err(0) => self.asm.legacy(true, &[0x85], register, Rm::Register(register), &[]),
            _ => self.combine(CMP, register, inst.args[1]),
        }
        match inst.op {
            Op::SEq | Op::JumpEq => 0x4,
            Op::SNe | Op::JumpNe => 0x5,
            Op::SLt | Op::JumpLt => 0xc,
            _ => 0xd,
        }
    }
}
