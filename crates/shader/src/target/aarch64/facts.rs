//! What is known about a value, where that lets one Arm instruction give the IR's result.

use crate::ir::{Op, Value};
use crate::lower::Program;

/// How many definitions back it looks.
const DEPTH: u32 = 5;

pub struct Facts<'p> {
    program: &'p Program,
    /// By value: nothing uses it but to clamp it into a byte, where all that is not positive comes to the same.
    becomes_byte: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Range {
    low: f32,
    high: f32,
    may_be_nan: bool,
}

const ANY: Range = Range { low: f32::NEG_INFINITY, high: f32::INFINITY, may_be_nan: true };

impl<'p> Facts<'p> {
    pub fn new(program: &'p Program) -> Facts<'p> {
        let mut becomes_byte = vec![true; program.insts.len()];
        for &user in program.order.iter().rev() {
            let op = program[user].op;
            let clamps = op == Op::NarrowHalves || (op == Op::NarrowWords && becomes_byte[user.index()]);
            for arg in program[user].args() {
                let is_wide = program[*arg].op != Op::NarrowWords;
                becomes_byte[arg.index()] &= clamps && is_wide == (op == Op::NarrowWords);
            }
        }
        Facts { program, becomes_byte }
    }

    /// The bits that are clear in every lane.
    pub fn zero_bits(&self, value: Value) -> u32 {
        self.zero_bits_within(value, DEPTH)
    }

    fn zero_bits_within(&self, value: Value, depth: u32) -> u32 {
        let inst = self.program[value];
        let of = |index: usize| depth.checked_sub(1).map_or(0, |depth| self.zero_bits_within(inst.args[index], depth));
        let count =
            || Some(self.program[inst.args[1]]).filter(|count| count.op == Op::Const).map(|count| count.imm.min(31));
        match inst.op {
            Op::Const => !inst.imm,
            Op::LaneConst => !self.program.data[inst.imm as usize..][..8].iter().fold(0, |any, word| any | word),
            Op::SetLanes | Op::RankLanes => !7,
            Op::And => of(0) | of(1),
            Op::Or => of(0) & of(1),
            Op::Shl => {
                count().map_or(0, |count| if self.program[inst.args[1]].imm > 31 { 0 } else { !(!of(0) << count) })
            }
            Op::ShrU => {
                count().map_or(0, |count| if self.program[inst.args[1]].imm > 31 { 0 } else { !(!of(0) >> count) })
            }
            Op::PickBytes => u32::from_le_bytes(inst.imm.to_le_bytes().map(|pick| if pick < 4 { 0 } else { 0xff })),
            _ => 0,
        }
    }

    /// Whether it cannot be a signalling NaN, which arithmetic never gives.
    pub fn never_signals(&self, value: Value) -> bool {
        let op = self.program[value].op;
        matches!(
            op,
            Op::FAdd | Op::FSub | Op::FMul | Op::FDiv | Op::Fma | Op::Fnma | Op::FSqrt | Op::FRound | Op::HalfToF
        ) || !self.range(value, DEPTH).may_be_nan
    }

    /// Whether a conversion to an integer meets nothing too large, and no NaN that matters.
    pub fn converts_as_arm_does(&self, conversion: Value) -> bool {
        let range = self.range(self.program[conversion].args[0], DEPTH);
        range.high < 2e9 && (!range.may_be_nan || self.becomes_byte[conversion.index()])
    }

    fn range(&self, value: Value, depth: u32) -> Range {
        let inst = self.program[value];
        let of = |index: usize| depth.checked_sub(1).map_or(ANY, |depth| self.range(inst.args[index], depth));
        match inst.op {
            Op::Const if !f32::from_bits(inst.imm).is_nan() => {
                Range { low: f32::from_bits(inst.imm), high: f32::from_bits(inst.imm), may_be_nan: false }
            }
            Op::IToF => Range { low: i32::MIN as f32, high: i32::MAX as f32, may_be_nan: false },
            Op::FMin => {
                let [a, b] = [0, 1].map(of);
                Range { low: a.low.min(b.low), high: if a.may_be_nan { b.high } else { a.high.min(b.high) }, ..b }
            }
            Op::FMax => {
                let [a, b] = [0, 1].map(of);
                Range { low: if a.may_be_nan { b.low } else { a.low.max(b.low) }, high: a.high.max(b.high), ..b }
            }
            Op::FMul => match [0, 1].map(of) {
                [a, b] if b.low == b.high && b.low > 0.0 && b.low.is_finite() && !b.may_be_nan => {
                    Range { low: a.low * b.low, high: a.high * b.low, ..a }
                }
                _ => ANY,
            },
            _ => ANY,
        }
    }
}
