//! Copies a function into a routine, with a host answering its requests.

use tilegl_system::room;

use super::handle::{Bool, Handle, Int};
use super::{Builder, Label};
use crate::ir::{Effect, Function, Inst, MAX_ANSWERS, Op, Value};

pub trait Host<'b> {
    /// Builds the code for the function's request of this index. Words that the request does not define are ignored.
    fn answer(&mut self, request: usize, operands: &[Int<'b>]) -> [Int<'b>; MAX_ANSWERS];

    /// Built at the top of every loop, which it may leave.
    fn begin_trip(&mut self, repeat: Label);
}

/// One copy of a function, made in pieces that end where it suspends.
pub struct Inliner<'b, 'f> {
    b: &'b Builder,
    function: &'f Function,
    data_start: u32,
    /// The copy of each instruction so far.
    copies: Vec<Value>,
    /// By request.
    answers: Vec<[Value; MAX_ANSWERS]>,
}

impl<'b, 'f> Inliner<'b, 'f> {
    pub fn new(b: &'b Builder, function: &'f Function) -> Self {
        room::require(function.bytes());
        let data_start = if function.data.is_empty() { 0 } else { b.intern_data(&function.data) };
        Inliner {
            b,
            function,
            data_start,
            copies: Vec::with_capacity(function.insts.len()),
            answers: vec![[Value::NONE; MAX_ANSWERS]; function.requests.len()],
        }
    }

    /// Copies up to the next request that suspends, and says whether there was one.
    pub fn run(&mut self, host: &mut dyn Host<'b>) -> bool {
        while let Some(&inst) = self.function.insts.get(self.copies.len()) {
            if inst.op == Op::Request && self.function.requests[inst.imm as usize].effect == Effect::Suspends {
                self.copies.push(Value::NONE);
                return true;
            }
            let copy = self.copy(inst, host);
            self.copies.push(copy.unwrap_or(Value::NONE));
        }
        false
    }

    fn copy(&mut self, original: Inst, host: &mut dyn Host<'b>) -> Option<Value> {
        let b = self.b;
        let inst = original.map_args(|arg| self.copies[arg.index()]);
        let [first, second, _] = inst.args;
        match inst.op {
            Op::If => b.begin_if(Bool::wrap(b, first)),
            Op::Else => b.begin_else(),
            Op::End => b.end(),
            Op::Break => b.break_out(Label(first)),
            Op::Set => b.set(first, second),
            Op::Request => {
                let operands = self.function.requests[inst.imm as usize].operands.iter();
                let operands: Vec<Int> = operands.map(|arg| Int::wrap(b, self.copies[arg.index()])).collect();
                self.answers[inst.imm as usize] = host.answer(inst.imm as usize, &operands).map(|word| word.value);
            }
            Op::Loop => {
                let label = b.begin_loop();
                host.begin_trip(label);
                return Some(label.0);
            }
            Op::Block => return Some(b.begin_block().0),
            Op::Declare => return Some(b.declare(first)),
            Op::Get => return Some(b.get(first)),
            Op::Answer => return Some(self.answers[self.function[original.args[0]].imm as usize][inst.imm as usize]),
            Op::LaneConst | Op::DataAddress => return Some(b.emit(Inst { imm: inst.imm + self.data_start, ..inst })),
            _ => return Some(b.emit(inst)),
        }
        None
    }
}
