//! What the compilers of machine code have in common: the order of the code, and the frame that it runs in.

use rustc_hash::{FxHashMap, FxHashSet};
use tilegl_system::room::Meter;

use super::allocate::{Home, is_broadcast};
use crate::ir::{Inst, Op, Value};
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
    /// Goes to `label` if the comparison comes out as `holds`.
    fn branch(&mut self, test: Inst, holds: bool, label: u32);
    fn jump(&mut self, label: Value);
    /// About what the code takes in memory. It only grows.
    fn footprint(&self) -> usize;
}

/// With an odd number of cache lines in each, a group's frames do not compete for the same sets.
pub fn frame_bytes(used: u32) -> u32 {
    (used.div_ceil(64) | 1) * 64
}

#[derive(Clone, Copy)]
enum Step {
    Label(Value),
    Other(Value),
    Jump(Value),
    /// To the label, if the comparison comes out as the flag says.
    Branch(Inst, bool, Value),
    Leave,
}

/// A stretch that seldom runs goes after the end, so that the usual way past it takes no jump.
fn steps(program: &Program, homes: &[Home]) -> Vec<Step> {
    let (order, rare) = (&program.order, program.rare());
    let is_in_place =
        |to: Value, from: Value| homes[to.index()] == homes[from.index()] && !is_broadcast(program[from].op);
    let step = |value: Value| match program[value] {
        Inst { op: Op::Label, .. } => Some(Step::Label(value)),
        Inst { op: Op::Jump, imm, .. } => Some(Step::Jump(Value(imm))),
        inst if inst.op.jumps() => Some(Step::Branch(inst, true, Value(inst.imm))),
        Inst { op: Op::Move, args: [to, from, _], .. } if is_in_place(to, from) => None,
        Inst { op: Op::Copy, args: [from, ..], .. } if is_in_place(value, from) => None,
        _ => Some(Step::Other(value)),
    };
    let mut steps = Vec::with_capacity(order.len() + 1);
    for position in (0..order.len()).filter(|&position| !rare[position]) {
        match rare.get(position + 1) {
            Some(true) => steps.push(Step::Branch(program[order[position]], false, order[position + 1])),
            _ => steps.extend(step(order[position])),
        }
    }
    steps.push(Step::Leave);
    for position in (0..order.len()).filter(|&position| rare[position]) {
        steps.extend(step(order[position]));
        steps.extend((!rare[position + 1]).then(|| Step::Jump(order[position + 1])));
    }
    steps
}

/// Whether `label` is among the labels that `steps` begin with.
fn begins_with(steps: &[Step], label: Value) -> bool {
    steps
        .iter()
        .take(8)
        .map_while(|step| if let Step::Label(it) = step { Some(*it) } else { None })
        .any(|it| it == label)
}

/// Sends whatever goes to a jump straight to that jump's target, and drops the jumps that nothing reaches any more.
fn shorten_jumps(steps: &mut Vec<Step>) {
    let (mut targets, mut next) = (FxHashMap::default(), None);
    for step in steps.iter().rev() {
        match *step {
            Step::Label(label) => targets.extend(next.map(|target| (label, target))),
            Step::Jump(label) => next = Some(*targets.get(&label).unwrap_or(&label)),
            _ => next = None,
        }
    }
    let mut used = FxHashSet::default();
    for step in steps.iter_mut() {
        if let Step::Jump(label) | Step::Branch(.., label) = step {
            *label = *targets.get(label).unwrap_or(label);
            used.insert(*label);
        }
    }
    let mut is_reached = true;
    steps.retain(|step| match step {
        Step::Jump(_) => std::mem::take(&mut is_reached),
        Step::Label(label) if !is_reached && !used.contains(label) => false,
        _ => {
            is_reached = true;
            true
        }
    });
}

pub fn lay_out<S: Select>(program: &Program, homes: &[Home], out: &mut S) {
    let (mut steps, mut meter) = (steps(program, homes), Meter::default());
    shorten_jumps(&mut steps);
    out.enter();
    let mut rest = &steps[..];
    while let [step, after @ ..] = rest {
        let before = out.footprint();
        rest = after;
        match (*step, after) {
            (Step::Branch(test, holds, over), [Step::Jump(label), after @ ..]) if begins_with(after, over) => {
                out.branch(test, !holds, label.0);
                rest = after;
            }
            (Step::Branch(test, holds, label), _) => out.branch(test, holds, label.0),
            (Step::Jump(label), _) if begins_with(after, label) => {}
            (Step::Jump(label), _) => out.jump(label),
            (Step::Label(value) | Step::Other(value), _) => out.instruction(value),
            (Step::Leave, _) => out.leave(),
        }
        meter.add(out.footprint() - before);
    }
}
