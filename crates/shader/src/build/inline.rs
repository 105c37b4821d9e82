//! Copies a shader into a routine, with a host answering its requests.

use rustc_hash::FxHashMap;

use super::handle::{Bool, Handle, Int};
use super::{Builder, Label};
use crate::ir::{Function, Inst, Op, Value};
use crate::stage::Request;

pub trait Host<'b> {
    /// Builds the code for one request. Words that the request does not define are ignored.
    fn answer(&mut self, request: Request<Int<'b>>) -> [Int<'b>; 4];

    /// Built at the top of every loop, which ends when this holds.
    fn loop_must_stop(&mut self) -> Bool<'b>;
}

/// One copy of a function, made in pieces that end at its barriers.
pub struct Inliner<'b, 'f> {
    b: &'b Builder,
    function: &'f Function,
    data_start: u32,
    /// The copy of each instruction so far.
    copies: Vec<Value>,
    answers: FxHashMap<Value, [Int<'b>; 4]>,
}

impl<'b, 'f> Inliner<'b, 'f> {
    pub fn new(b: &'b Builder, function: &'f Function) -> Self {
        let data_start = if function.data.is_empty() { 0 } else { b.intern_data(&function.data) };
        Inliner {
            b,
            function,
            data_start,
            copies: Vec::with_capacity(function.insts.len()),
            answers: FxHashMap::default(),
        }
    }

    /// Copies up to the next barrier, and says whether there was one.
    pub fn run(&mut self, host: &mut dyn Host<'b>) -> bool {
        while let Some(&inst) = self.function.insts.get(self.copies.len()) {
            if inst.op == Op::Request && matches!(self.function.requests[inst.imm as usize], Request::Barrier) {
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
                let request =
                    self.function.requests[inst.imm as usize].map(|arg| Int::wrap(b, self.copies[arg.index()]));
                self.answers.insert(Value(self.copies.len() as u32), host.answer(request));
            }
            Op::Loop => {
                let label = b.begin_loop();
                b.break_if(host.loop_must_stop(), label);
                return Some(label.0);
            }
            Op::Block => return Some(b.begin_block().0),
            Op::Declare => return Some(b.declare(first)),
            Op::Get => return Some(b.get(first)),
            Op::Answer => return Some(self.answers[&original.args[0]][inst.imm as usize].value),
            Op::LaneConst | Op::DataAddress => return Some(b.emit(Inst { imm: inst.imm + self.data_start, ..inst })),
            _ => return Some(b.emit(inst)),
        }
        None
    }
}
