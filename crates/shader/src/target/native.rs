//! What the compilers of machine code have in common: the order of the code, and the frame that it runs in.

use tilegl_system::room::Meter;

use crate::ir::{Inst, Value};
use crate::lower::Program;

/// Labels that no value has, for the turns of a group. The state of a suspended frame is the address at which it goes on.
pub const BEGIN_TURN: u32 = u32::MAX - 1;
pub const NEXT_FRAME: u32 = u32::MAX - 2;
pub const LEAVE: u32 = u32::MAX - 3;

pub struct Compiled {
    pub bytes: Vec<u8>,
    pub scratch_bytes: usize,
}

/// Instruction selection for one processor.
pub trait Select {
    /// What comes before the first instruction, and after the last.
    fn enter(&mut self);
    fn leave(&mut self);
    fn instruction(&mut self, value: Value);
    /// Goes to `label` where `branch` would fall through.
    fn branch_unless(&mut self, branch: Inst, label: Value);
    fn jump(&mut self, label: Value);
    /// About what the code takes in memory. It only grows.
    fn footprint(&self) -> usize;
}

/// With an odd number of cache lines in each, a group's frames do not compete for the same sets.
pub fn frame_bytes(used: u32) -> u32 {
    (used.div_ceil(64) | 1) * 64
}

/// A stretch that seldom runs goes after the end, so that the usual way past it takes no jump.
pub fn lay_out<S: Select>(program: &Program, out: &mut S) {
    let (order, rare, mut meter) = (&program.order, program.rare(), Meter::default());
    let mut emit = |out: &mut S, value: Value| {
        let before = out.footprint();
        out.instruction(value);
        meter.add(out.footprint() - before);
    };
    out.enter();
    for position in (0..order.len()).filter(|&position| !rare[position]) {
        if rare.get(position + 1) == Some(&true) {
            out.branch_unless(program[order[position]], order[position + 1]);
        } else {
            emit(out, order[position]);
        }
    }
    out.leave();
    for position in (0..order.len()).filter(|&position| rare[position]) {
        emit(out, order[position]);
        if !rare[position + 1] {
            out.jump(order[position + 1]);
        }
    }
}
