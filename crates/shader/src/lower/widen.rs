//! Spreads each value over several registers, its parts, and interleaves their instructions.
//!
//! A shader is mostly one long chain of dependent operations, longer than the processor can look ahead. With the parts
//! side by side it has others to work on while each one waits.
//!
//! Masks, and words that are read, loaded and stored whole, span all the parts. Every other operation repeats in each part.

use super::Program;
use crate::ir::{Inst, Kind, Op, Type, Value};

/// A scalar has a bit for each lane of this many.
pub const MAX_PARTS: usize = 4;

struct Widening<'p> {
    narrow: &'p Program,
    parts: usize,
    insts: Vec<Inst>,
    order: Vec<Value>,
    /// By value, its copies for the parts after the first, if they differ.
    copies: Vec<Option<Value>>,
}

/// The program must have no arrays.
pub fn widen(narrow: Program, parts: usize) -> Program {
    assert!(parts <= MAX_PARTS && !narrow.has_arrays);
    narrow.require_room_for_pass();
    let (insts, copies) = (narrow.insts.clone(), vec![None; narrow.insts.len()]);
    let mut widening = Widening { narrow: &narrow, parts, insts, order: Vec::new(), copies };
    narrow.order.iter().for_each(|&value| widening.instruction(value));
    let Widening { insts, order, .. } = widening;
    Program { insts, order, ..narrow }
}

impl Widening<'_> {
    fn part(&self, value: Value, part: usize) -> Value {
        self.copies[value.index()].filter(|_| part > 0).map_or(value, |second| Value(second.0 + part as u32 - 1))
    }

    fn emit(&mut self, op: Op, args: &[Value], imm: u32) -> Value {
        self.insts.push(Inst::new(op, args, imm));
        self.order.push(Value(self.insts.len() as u32 - 1));
        Value(self.insts.len() as u32 - 1)
    }

    fn make_copies(&mut self, value: Value) {
        if self.copies[value.index()].is_none() {
            self.copies[value.index()] = Some(Value(self.insts.len() as u32));
            self.insts.extend(std::iter::repeat_n(self.narrow[value], self.parts - 1));
        }
    }

    fn instruction(&mut self, value: Value) {
        let (inst, lanes) = (self.narrow[value], self.narrow.lanes as u32);
        if inst.op == Op::Move && self.narrow[inst.args[0]].ty != Type::Scalar {
            self.make_copies(inst.args[0]);
        }
        if inst.op == Op::MaskToBits {
            return self.join_bits(value);
        }
        let spans_parts = matches!(inst.op, Op::ReadLanes | Op::Load32 | Op::Store32 | Op::BitsToMask);
        debug_assert!(spans_parts || inst.op == Op::StoreScalar || inst.op.kind() != Kind::Store);
        self.order.push(value);
        if inst.ty == Type::Scalar || !(spans_parts || inst.args().iter().any(|arg| self.copies[arg.index()].is_some()))
        {
            return;
        }
        self.make_copies(value);
        for part in 1..self.parts {
            let (mut copy, first_lane) = (inst.map_args(|arg| self.part(arg, part)), part as u32 * lanes);
            match inst.op {
                Op::ReadLanes | Op::Load32 | Op::Store32 => copy.imm += 4 * first_lane,
                Op::BitsToMask => copy.args[0] = self.emit(Op::SShr, inst.args(), first_lane),
                _ => {}
            }
            let place = self.part(value, part);
            self.insts[place.index()] = copy;
            self.order.push(place);
        }
    }

    fn join_bits(&mut self, value: Value) {
        let mask = self.narrow[value].args[0];
        let mut bits = self.emit(Op::MaskToBits, &[mask], 0);
        for part in 1..self.parts {
            let own = self.emit(Op::MaskToBits, &[self.part(mask, part)], 0);
            let placed = self.emit(Op::SShl, &[own], (part * self.narrow.lanes) as u32);
            bits = self.emit(Op::SOr, &[bits, placed], 0);
        }
        // The last step takes the place of the original, which is what its users name.
        self.insts[value.index()] = self.insts[bits.index()];
        *self.order.last_mut().expect("a step was just emitted") = value;
    }
}
