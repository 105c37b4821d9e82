//! Operations that give words or masks. A mask is all ones or zero in each lane.

use super::opcodes::*;
use super::operand::{HALVES, Halves, pair};
use super::{Emitter, POOL, SPARE, WORK};
use crate::ir::{Inst, Op, Value};
use crate::target::allocate::Home;

/// For operations that are one instruction for each half, with whether it takes the operands the other way round.
fn simple(op: Op, imm: u32) -> Option<(Opcode, bool)> {
    let opcode = match op {
        Op::FAdd => FADD,
        Op::FSub => FSUB,
        Op::FMul => FMUL,
        Op::FDiv => FDIV,
        Op::FSqrt => FSQRT,
        Op::FRound => [FRINTN, FRINTM, FRINTP, FRINTZ][imm as usize],
        Op::IToF => SCVTF,
        Op::FEq | Op::FNe => FCMEQ,
        Op::FLt => FCMGT,
        Op::FLe => FCMGE,
        Op::DAdd => FADD_2D,
        Op::DSub => FSUB_2D,
        Op::DMul => FMUL_2D,
        Op::DDiv => FDIV_2D,
        Op::DSqrt => FSQRT_2D,
        Op::DRound => [FRINTN_2D, FRINTM_2D, FRINTP_2D, FRINTZ_2D][imm as usize],
        Op::DEq => FCMEQ_2D,
        Op::DLt => FCMGT_2D,
        Op::DLe => FCMGE_2D,
        Op::IAdd => ADD,
        Op::ISub => SUB,
        Op::IMul => MUL,
        Op::And | Op::MaskAnd => AND,
        Op::Or | Op::MaskOr => ORR,
        Op::Xor | Op::MaskXor => EOR,
        Op::MaskAndNot => BIC,
        Op::IMin => SMIN,
        Op::IMax => SMAX,
        Op::UMin => UMIN,
        Op::UMax => UMAX,
        Op::IEq => CMEQ,
        Op::IGt => CMGT,
        Op::Add16 => ADD_8H,
        Op::Sub16 => SUB_8H,
        Op::Mul16 => MUL_8H,
        Op::AddSat8 => UQADD_16B,
        Op::PairFirst | Op::InterleaveLow => ZIP1,
        Op::PairSecond | Op::InterleaveHigh => ZIP2,
        Op::PairLow => UZP1,
        Op::PairHigh => UZP2,
        _ => return None,
    };
    Some((opcode, matches!(op, Op::FLt | Op::FLe | Op::DLt | Op::DLe | Op::MaskAndNot)))
}

impl Emitter<'_> {
    pub(super) fn each_half(&mut self, opcode: Opcode, result: Halves, a: Halves, b: Halves) {
        HALVES.into_iter().for_each(|half| self.asm.op(opcode, result[half], a[half], b[half]));
    }

    pub(super) fn vector(&mut self, value: Value, inst: Inst) {
        let result @ [low, _] = self.result(value);
        let halves = match inst.op {
            Op::Const | Op::MaskConst | Op::LaneConst | Op::ReadSplat | Op::LoadSplat | Op::ReadLanes | Op::Load32 => {
                self.load_source(value, result)
            }
            Op::ReadTable => self.read_table(inst),
            Op::Splat => {
                let source = self.general(inst.args[0], SPARE[0]);
                self.asm.op(DUP, low, source, 0);
                [low; 2]
            }
            Op::SEq | Op::SNe | Op::SLt | Op::SGe => {
                self.compare_scalars(inst);
                let index = [Op::SEq, Op::SNe, Op::SLt].iter().position(|&op| op == inst.op).unwrap_or(3);
                self.asm.op([CSETM_EQ, CSETM_NE, CSETM_LT, CSETM_GE][index], SPARE[0], 0, 0);
                self.asm.op(DUP, low, SPARE[0], 0);
                [low; 2]
            }
            _ => {
                self.compute(value, result, inst);
                result
            }
        };
        self.finish(value, halves);
    }

    fn compute(&mut self, value: Value, result: Halves, inst @ Inst { op, args: [a, b, _], imm, .. }: Inst) {
        match op {
            Op::Load8 | Op::Load16 => self.load_narrow(result, inst),
            Op::Gather | Op::LoadGather => self.gather(result, inst),
            Op::GatherRows | Op::LoadRows => self.move_rows(false, result, inst),
            Op::SetLanes | Op::RankLanes => self.lanes_of_bits(result, inst),
            Op::Fma | Op::Fnma | Op::DFma => self.fused(result, inst),
            Op::Select => self.select(result, inst),
            Op::Shl | Op::ShrU | Op::ShrS => self.shift(result, inst),
            Op::DotBytes => self.dot_bytes(result, a, b),
            Op::BitsToMask => {
                let (bits, lanes) = (self.general(a, SPARE[0]), self.asm.pool.constant(&[1, 2, 4, 8, 16, 32, 64, 128]));
                self.asm.op(DUP, WORK[0], bits, 0);
                self.move_pair(false, result, (POOL, lanes as i32));
                self.each_half(CMTST, result, result, [WORK[0]; 2]);
            }
            Op::FMul => {
                let (first, factor, by_lane) = self.factors(a, b);
                self.each_half(if by_lane { FMUL_BY_LANE } else { FMUL }, result, first, factor);
            }
            Op::Xor | Op::MaskXor if self.constant_of(b) == Some(u32::MAX) => {
                let source = self.halves(a, 1);
                self.each_half(NOT, result, source, [0; 2]);
            }
            _ if op.operands().len() == 1 => {
                let source = self.halves(a, 1);
                self.unary(value, result, source, inst);
            }
            _ => {
                let operands = [self.halves(a, 1), self.halves(b, 2)];
                match op {
                    Op::FMin | Op::FMax => self.extreme(result, operands, inst),
                    Op::Shuffle => self.shuffle(result, operands[0], operands[1], imm),
                    _ => self.binary(result, operands, inst),
                }
            }
        }
    }

    fn unary(&mut self, value: Value, result: Halves, source: Halves, Inst { op, imm, .. }: Inst) {
        match op {
            Op::PickBytes => self.pick_bytes(result, source, [0, 1, 2, 3].map(|lane| imm + lane * 0x0404_0404)),
            Op::QuadPick => self.shuffle(result, source, source, imm),
            Op::FToI | Op::FToINearest => {
                let opcode = if op == Op::FToI { FCVTZS } else { FCVTNS };
                if self.facts.converts_as_arm_does(value) {
                    return self.each_half(opcode, result, source, [0; 2]);
                }
                // The instruction saturates, and gives zero for NaN.
                let [limit, lowest] = pair(2);
                self.load_word(limit, 2f32.powi(31).to_bits());
                self.load_word(lowest, 1 << 31);
                self.each_half(FCMGT, WORK, [limit; 2], source);
                self.each_half(opcode, result, source, [0; 2]);
                self.each_half(BIF, result, [lowest; 2], WORK);
            }
            Op::HalfToF => {
                self.asm.op(UZP1_8H, WORK[0], source[0], source[1]);
                self.asm.op(FCVTL2, result[1], WORK[0], 0);
                self.asm.op(FCVTL, result[0], WORK[0], 0);
            }
            Op::FToHalf => {
                self.each_half(FCVTN, WORK, source, [0; 2]);
                if imm == 3 {
                    // One step back, where the nearest is further from zero.
                    self.each_half(FCVTL, pair(2), WORK, [0; 2]);
                    self.each_half(FACGT, pair(2), pair(2), source);
                }
                self.each_half(UXTL, result, WORK, [0; 2]);
                if imm == 3 {
                    self.each_half(ADD, result, result, pair(2));
                }
            }
            _ => self.binary(result, [source, [0; 2]], Inst { op, imm, ..self.program[value] }),
        }
    }

    fn binary(&mut self, result: Halves, [a, b]: [Halves; 2], Inst { op, args, imm, .. }: Inst) {
        let has_no_sign = |value: &Value| self.facts.zero_bits(*value) & 0x8000_8000 == 0x8000_8000;
        match op {
            Op::NarrowWords | Op::NarrowHalves => self.narrow(result, a, b, op),
            // The instruction differs only in that it saturates the square of the lowest number.
            Op::MulRound16 if args[..2].iter().any(has_no_sign) => self.each_half(SQRDMULH_8H, result, a, b),
            Op::MulRound16 | Op::MulHigh16 => {
                for half in HALVES {
                    let products = if op == Op::MulHigh16 { [UMULL, UMULL2] } else { [SMULL, SMULL2] };
                    (0..2).for_each(|part| self.asm.op(products[part], WORK[part], a[half], b[half]));
                    if op == Op::MulHigh16 {
                        self.asm.op(UZP2_8H, result[half], WORK[0], WORK[1]);
                    } else {
                        (0..2).for_each(|part| self.asm.op([RSHRN15, RSHRN15_2][part], result[half], WORK[part], 0));
                    }
                }
            }
            _ => {
                let (opcode, is_swapped) = simple(op, imm).unwrap_or_else(|| unreachable!("no code for {op:?}"));
                if is_swapped {
                    self.each_half(opcode, result, b, a)
                } else {
                    self.each_half(opcode, result, a, b)
                }
                if op == Op::FNe {
                    self.each_half(NOT, result, result, [0; 2]);
                }
            }
        }
    }

    /// Arm's own minimum and maximum order the zeros and treat NaNs apart, so they serve only beside a constant.
    fn extreme(&mut self, result: Halves, [a, b]: [Halves; 2], Inst { op, args: [first, second, _], .. }: Inst) {
        let (is_min, zero) = (op == Op::FMin, if op == Op::FMin { 0 } else { 1 << 31 });
        let is_plain = |constant: Value, other: Value, wrong_zero: u32| {
            let is_number = |bits: u32| bits != wrong_zero && !f32::from_bits(bits).is_nan();
            self.constant_of(constant).is_some_and(is_number) && self.facts.never_signals(other)
        };
        if is_plain(second, first, zero) {
            return self.each_half(if is_min { FMINNM } else { FMAXNM }, result, a, b);
        } else if is_plain(first, second, zero ^ 1 << 31) {
            return self.each_half(if is_min { FMIN } else { FMAX }, result, a, b);
        }
        let mask = if [a, b].iter().any(|operand| operand[0] == result[0]) { WORK } else { result };
        if is_min {
            self.each_half(FCMGT, mask, b, a)
        } else {
            self.each_half(FCMGT, mask, a, b)
        }
        self.choose(result, [mask, a, b]);
    }

    /// The instruction overwrites one of its operands, and has a form for each.
    fn choose(&mut self, result: Halves, [mask, if_true, if_false]: [Halves; 3]) {
        for half in HALVES {
            let [result, mask, if_true, if_false] = [result, mask, if_true, if_false].map(|halves| halves[half]);
            if result == if_false {
                self.asm.op(BIT, result, if_true, mask);
            } else if result == if_true {
                self.asm.op(BIF, result, if_false, mask);
            } else {
                self.move_vector(result, mask);
                self.asm.op(BSL, result, if_true, if_false);
            }
        }
    }

    fn select(&mut self, result: Halves, Inst { args: [condition, if_true, if_false], .. }: Inst) {
        let mask = self.halves(condition, 0);
        for (zero, other, opcode) in [(if_false, if_true, AND), (if_true, if_false, BIC)] {
            if self.constant_of(zero) == Some(0) {
                let other = self.halves(other, 1);
                return self.each_half(opcode, result, other, mask);
            }
        }
        let operands = [mask, self.halves(if_true, 1), self.halves(if_false, 2)];
        self.choose(result, operands);
    }

    /// The factors of a product, in the pairs 1 and 2 at worst. A word in memory comes last, and only into a first lane.
    fn factors(&mut self, a: Value, b: Value) -> (Halves, Halves, bool) {
        let is_word =
            |value: Value| self.homes[value.index()] == Home::Source && self.program[value].op == Op::ReadSplat;
        let (a, b, by_lane) = if is_word(a) { (b, a, true) } else { (a, b, is_word(b)) };
        let first = self.halves(a, 1);
        if !by_lane {
            return (first, self.halves(b, 2), false);
        }
        let ((base, displacement), [register, _]) =
            (self.address(self.program[b].args[0], self.program[b].imm), pair(2));
        self.access(LDR_S, register, base, displacement);
        (first, [register; 2], true)
    }

    fn fused(&mut self, result: Halves, Inst { op, args: [a, b, c], .. }: Inst) {
        let (a, b, by_lane) =
            if op == Op::DFma { (self.halves(a, 1), self.halves(b, 2), false) } else { self.factors(a, b) };
        let opcode = match op {
            Op::DFma => FMLA_2D,
            Op::Fma => [FMLA, FMLA_BY_LANE][usize::from(by_lane)],
            _ => [FMLS, FMLS_BY_LANE][usize::from(by_lane)],
        };
        let sum = if [a, b].iter().any(|factor| factor[0] == result[0]) { WORK } else { result };
        let addend = self.halves_at(c, sum);
        HALVES.into_iter().for_each(|half| self.move_vector(sum[half], addend[half]));
        self.each_half(opcode, sum, a, b);
        HALVES.into_iter().for_each(|half| self.move_vector(result[half], sum[half]));
    }

    fn shift(&mut self, result: Halves, Inst { op, args: [a, count, _], .. }: Inst) {
        let source = self.halves(a, 1);
        if let Some(count) = self.constant_of(count) {
            let (opcode, count) = match (op, count) {
                (_, 0) => (SHL, 0),
                (Op::Shl, ..32) => (SHL, count),
                (Op::ShrS, _) => (SSHR, count.min(32)),
                _ => (USHR, count.min(32)),
            };
            return HALVES
                .into_iter()
                .for_each(|half| self.asm.with(opcode, [result[half], source[half], 0], count as i32));
        }
        // The instruction reads a signed byte, and shifts right by a negative count.
        let mut counts = self.halves(count, 2);
        if self.facts.zero_bits(count) | 127 != u32::MAX {
            self.load_word(WORK[0], 32);
            self.each_half(UMIN, WORK, counts, [WORK[0]; 2]);
            counts = WORK;
        }
        if op != Op::Shl {
            self.each_half(NEG, WORK, counts, [0; 2]);
            counts = WORK;
        }
        self.each_half(if op == Op::ShrS { SSHL } else { USHL }, result, source, counts);
    }

    /// The even and the odd bytes are widened and multiplied apart.
    fn dot_bytes(&mut self, result: Halves, a: Value, b: Value) {
        let (bytes, [even, odd], weights) = (self.halves(a, 1), WORK, pair(2));
        if let Some(constant) = self.constant_of(b) {
            let widened = |shift: u32| {
                [0, 16].iter().fold(0, |word, at| word | u32::from((constant >> (at + shift)) as i8 as u16) << at)
            };
            let factors = [0, 8].map(widened);
            if let Some(unused) = factors.iter().position(|&factor| factor == 0) {
                self.load_word(weights[0], factors[1 - unused]);
                if unused == 1 {
                    self.load_word(weights[1], 0);
                    self.each_half(TRN1_16B, result, bytes, [weights[1]; 2]);
                } else {
                    self.each_half(USHR8_8H, result, bytes, [0; 2]);
                }
                return self.each_half(MUL_8H, result, result, [weights[0]; 2]);
            }
        }
        // The lower register of pair 0 is free until the very last instruction.
        let (signed, [spare, _]) = (self.halves(b, 2), pair(0));
        for half in HALVES {
            self.load_word(spare, 0);
            self.asm.op(TRN1_16B, even, bytes[half], spare);
            self.asm.op(SHL8_8H, spare, signed[half], 0);
            self.asm.op(SSHR8_8H, spare, spare, 0);
            self.asm.op(MUL_8H, even, even, spare);
            self.asm.op(USHR8_8H, odd, bytes[half], 0);
            self.asm.op(SSHR8_8H, spare, signed[half], 0);
            self.asm.op(MUL_8H, odd, odd, spare);
            self.asm.op(SQADD_8H, result[half], even, odd);
        }
    }
}
