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
    /// By value, whether they do.
    differs: Vec<bool>,
}

fn spans_parts(op: Op) -> bool {
    matches!(op, Op::ReadLanes | Op::Load32 | Op::Store32 | Op::BitsToMask)
}

/// By value, whether it may differ between the parts. The counter of a loop, for one, seldom does.
fn find_differences(program: &Program) -> Vec<bool> {
    let mut flows = Vec::new();
    for &value in &program.order {
        match program[value] {
            Inst { op: Op::Move, args: [phi, source, _], .. } => flows.push((source, phi)),
            inst => flows.extend(inst.args().iter().map(|&arg| (arg, value))),
        }
    }
    flows.sort_unstable();
    let mut differs = vec![false; program.insts.len()];
    let mut pending = Vec::from_iter(program.order.iter().copied().filter(|&value| spans_parts(program[value].op)));
    while let Some(value) = pending.pop() {
        if program[value].ty != Type::Scalar && !std::mem::replace(&mut differs[value.index()], true) {
            let onward = flows[flows.partition_point(|&(from, _)| from < value)..].iter();
            pending.extend(onward.take_while(|&&(from, _)| from == value).map(|&(_, to)| to));
        }
    }
    differs
}

/// The program must have no arrays.
pub fn widen(narrow: Program, parts: usize) -> Program {
    assert!(parts <= MAX_PARTS && !narrow.has_arrays);
    narrow.require_room_for_pass();
    let (insts, copies) = (narrow.insts.clone(), vec![None; narrow.insts.len()]);
    let differs = find_differences(&narrow);
    let mut widening = Widening { narrow: &narrow, parts, insts, order: Vec::new(), copies, differs };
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
        if inst.op == Op::Move && self.differs[inst.args[0].index()] {
            self.make_copies(inst.args[0]);
        }
        if inst.op == Op::MaskToBits {
            return self.join_bits(value);
        }
        let spans_parts = spans_parts(inst.op);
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
        let first = self.emit(Op::MaskToBits, &[mask], 0);
        let mut bits = first;
        for part in 1..self.parts {
            let own =
                if self.differs[mask.index()] { self.emit(Op::MaskToBits, &[self.part(mask, part)], 0) } else { first };
            let placed = self.emit(Op::SShl, &[own], (part * self.narrow.lanes) as u32);
            bits = self.emit(Op::SOr, &[bits, placed], 0);
        }
        // The last step takes the place of the original, which is what its users name.
        self.insts[value.index()] = self.insts[bits.index()];
        *self.order.last_mut().expect("a step was just emitted") = value;
    }
}
