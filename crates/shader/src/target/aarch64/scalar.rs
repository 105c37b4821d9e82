//! Operations on general registers.

use super::opcodes::*;
use super::{ARGUMENTS, Emitter, FAR, FRAME, POOL, SPARE, WORK};
use crate::ir::{Inst, Op, Value};

impl Emitter<'_> {
    pub(super) fn scalar(&mut self, value: Value, inst: Inst) {
        let (result, a, imm) = (self.general_result(value), inst.args[0], inst.imm as i32);
        match inst.op {
            Op::Argument => self.access(LDR_X, result, ARGUMENTS, 8 * imm),
            Op::DataAddress => self.asm.add_constant(result, POOL, 4 * imm, FAR),
            Op::ScratchAddress => self.asm.add_constant(result, FRAME, imm, FAR),
            Op::MaskToBits => {
                let [low, high] = self.halves(a, 1);
                self.asm.op(UZP1_8H, WORK[0], low, high);
                self.load_words(WORK[1], [0x2_0001, 0x8_0004, 0x20_0010, 0x80_0040]);
                self.asm.op(AND, WORK[0], WORK[0], WORK[1]);
                self.asm.op(ADDV_8H, WORK[0], WORK[0], 0);
                self.asm.op(FMOV_TO_GENERAL, result, WORK[0], 0);
            }
            Op::FirstLane => {
                let [low, _] = self.halves(a, 1);
                self.asm.op(FMOV_TO_GENERAL, result, low, 0);
            }
            _ => {
                let first = self.general(a, SPARE[0]);
                self.scalar_of(result, first, inst);
            }
        }
        self.finish_general(value, result);
    }

    /// With the first operand in a register.
    fn scalar_of(&mut self, result: u8, first: u8, Inst { op, args: [_, b, _], imm, .. }: Inst) {
        let (imm, constant) = (imm as i32, op.operands().get(1).and_then(|_| self.scalar_constant(b)));
        match (op, constant) {
            (Op::Read8, _) => self.access(LDRB, result, first, imm),
            (Op::Read16, _) => self.access(LDRH, result, first, imm),
            (Op::Read32 | Op::LoadScalar, _) => self.access(LDR_W, result, first, imm),
            (Op::Read64, _) => self.access(LDR_X, result, first, imm),
            (Op::SShl, _) => self.asm.with(LSL, [result, first, 0], imm),
            (Op::SShr, _) => self.asm.with(LSR, [result, first, 0], imm),
            (Op::TrailingZeros, _) => {
                self.asm.op(RBIT, result, first, 0);
                self.asm.op(CLZ, result, result, 0);
            }
            (Op::CountOnes, _) => {
                self.asm.op(FMOV_TO_VECTOR, WORK[0], first, 0);
                [CNT, ADDV_8B].into_iter().for_each(|opcode| self.asm.op(opcode, WORK[0], WORK[0], 0));
                self.asm.op(FMOV_TO_GENERAL, result, WORK[0], 0);
            }
            (Op::SAdd, Some(amount)) => self.asm.add_constant(result, first, amount, FAR),
            (Op::SAnd, Some(bits)) if (AND_IMMEDIATE.field)(bits).is_some() => {
                self.asm.with(AND_IMMEDIATE, [result, first, 0], bits)
            }
            _ => {
                let opcode = match op {
                    Op::SAdd | Op::SAddShifted => ADD_X,
                    Op::SSub => SUB_X,
                    Op::SMul => MUL_X,
                    Op::SAnd => AND_X,
                    Op::SOr => ORR_X,
                    _ => unreachable!("no code for {op:?}"),
                };
                let second = self.general(b, SPARE[1]);
                self.asm.with(opcode, [result, first, second], if op == Op::SAddShifted { imm } else { 0 });
            }
        }
    }

    pub(super) fn compare_scalars(&mut self, Inst { args: [a, b, _], .. }: Inst) {
        let first = self.general(a, SPARE[0]);
        if !self.scalar_constant(b).is_some_and(|constant| self.asm.try_with(CMP_IMMEDIATE, [0, first, 0], constant)) {
            let second = self.general(b, SPARE[1]);
            self.asm.op(CMP_X, 0, first, second);
        }
    }

    /// The loop of exclusive accesses runs on every processor. Its operands are fetched anew for each try.
    pub(super) fn atomic(&mut self, value: Value, Inst { op, args: [address, operand, new], .. }: Inst) {
        let (start, [_, old, _]) = (self.asm.position(), SPARE);
        let (address, operand) = (self.general(address, SPARE[0]), self.general(operand, SPARE[2]));
        let new = if op == Op::CompareSwap { self.general(new, FAR) } else { operand };
        self.asm.op(LDAXR, old, address, 0);
        let store = |asm: &mut super::Assembler, word: u8, status: u8| {
            asm.op(STLXR, word, address, status);
            asm.with(CBNZ, [status, 0, 0], -4 * (asm.position() - start) as i32);
        };
        match op {
            Op::CompareSwap => {
                self.asm.op(CMP_W, 0, old, operand);
                self.asm.skip(B_NE, 0, |asm| store(asm, new, SPARE[2]));
            }
            Op::FetchAdd => {
                self.asm.op(ADD_X, SPARE[2], old, operand);
                store(&mut self.asm, SPARE[2], FAR);
            }
            _ => store(&mut self.asm, new, FAR),
        }
        self.finish_general(value, old);
    }
}
