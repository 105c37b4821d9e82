//! How many registers to spread each value over: enough to fill the time that the longest chain spends waiting.

use super::allocate::loop_ends;
use crate::ir::{Kind, Op, Type};
use crate::lower::{MAX_PARTS, Program};

/// Past this many instructions in all, the code no longer fits the cache of decoded instructions.
const MOST_INSTRUCTIONS: usize = 3000;
/// The trips that a shader's loop is taken to make.
const TRIPS: f32 = 8.0;

/// Rough cycles: until the result is there, and until the next such operation can start.
fn cost(op: Op, ty: Type) -> (f32, f32) {
    match (op, op.kind()) {
        (Op::Gather | Op::LoadGather, _) => (30.0, 20.0),
        (Op::GatherRows, _) => (60.0, 5.0),
        (Op::FDiv | Op::FSqrt | Op::DDiv | Op::DSqrt, _) => (14.0, 5.0),
        (Op::ReadSplat, _) | (_, Kind::Constant | Kind::Flow) => (0.0, 0.0),
        (Op::And | Op::Or | Op::Xor | Op::IAdd | Op::ISub | Op::Select | Op::FMin | Op::FMax, _) => (1.0, 0.5),
        _ if ty == Type::Scalar => (1.0, 0.25),
        _ => (3.5, 0.5),
    }
}

pub fn best_parts(program: &Program) -> usize {
    // Such code has a quicker way for lanes that are alike, and more lanes are less alike.
    if program.uses(Op::Permute) {
        return 1;
    }
    program.require_room_for_pass();
    let (ends, mut ready) = (loop_ends(program), vec![0f32; program.insts.len()]);
    let (mut loops, mut longest, mut work) = (Vec::new(), 0f32, 1.0);
    let rare = program.rare();
    for (position, &value) in program.order.iter().enumerate().filter(|&(position, _)| !rare[position]) {
        while loops.pop_if(|&mut end| end < position).is_some() {}
        loops.extend(ends[position]);
        let (inst, weight) = (program[value], TRIPS.powi(loops.len().min(4) as i32));
        let (latency, issue) = cost(inst.op, inst.ty);
        let done = inst.args().iter().fold(0f32, |latest, arg| latest.max(ready[arg.index()])) + latency * weight;
        ready[if inst.op == Op::Move { inst.args[0] } else { value }.index()] = done;
        (longest, work) = (longest.max(done), work + issue * weight);
    }
    let usual = rare.iter().filter(|&&is_rare| !is_rare).count();
    ((1.25 * longest / work).round() as usize).min(MOST_INSTRUCTIONS / usual.max(1)).clamp(1, MAX_PARTS)
}
