//! The AArch64 compiler: NEON at eight lanes, with each vector in a pair of registers.
//!
//! A routine gets its arguments in `x0` and its private memory in `x1`. The pairs `v0` to `v5` take results and operands that
//! have no register. They, `v6`, `v7` and `x14` to `x17` are temporaries within one instruction's code.
//!
//! A result may share its pair with an operand that dies. A value that is the same in every lane fills only the lower
//! register of its pair, so each sequence writes the upper half first, and each half last.
//!
//! The pages are not mapped for branch protection, and the return address stays in its register. So neither needs code.

mod encode;
mod facts;
mod flow;
mod memory;
mod opcodes;
mod operand;
mod scalar;
mod shuffle;
#[cfg(test)]
mod tests;
mod vector;

use encode::Assembler;
use facts::Facts;
use rustc_hash::FxHashMap;

use super::allocate::{Allocation, Home, Machine, allocate};
use super::native::{Compiled, Select, frame_bytes, lay_out};
use crate::ir::{Inst, Kind, Op, Type, Value};
use crate::lower::Program;

const ARGUMENTS: u8 = 0;
const FRAME: u8 = 1;
const POOL: u8 = 2;
/// The middle of the first spill slots, since a pair of registers can be loaded only from near its base.
const SLOTS: u8 = 3;
const SLOTS_BELOW: i32 = 1024;
const SLOT_BYTES: u32 = 32;
const SPARE: [u8; 3] = [14, 15, 16];
/// For an address whose displacement does not fit.
const FAR: u8 = 17;
const WORK: [u8; 2] = [6, 7];

/// The pairs from `v8`, and `x4` to `x13` and `x19` to `x28`.
const MACHINE: Machine = Machine { registers: [0xfff0, 0, 0x1ff8_3ff0], has_memory_operands: false };

struct Emitter<'p> {
    program: &'p Program,
    facts: Facts<'p>,
    homes: &'p [Home],
    /// For each `Suspend`, the values that it keeps in the slots from `first_saved`.
    saved: &'p FxHashMap<Value, Vec<Value>>,
    first_saved: u32,
    frame_bytes: u32,
    /// The code is too long for a conditional branch to reach everywhere.
    is_long: bool,
    /// Of the instructions that find the pool.
    pool_position: usize,
    /// The indices of a `Permute` whose bytes are still in [`WORK`].
    permutation: Option<Value>,
    asm: Assembler,
}

pub fn compile(program: &Program) -> Compiled {
    program.require_room_for_pass();
    let Allocation { homes, spill_slots, saved } = &allocate(program, &MACHINE);
    let slots = spill_slots + saved.values().map(Vec::len).max().unwrap_or(0) as u32;
    let frame_bytes = frame_bytes(program.scratch_bytes as u32 + slots * SLOT_BYTES);
    let attempt = |is_long: bool| {
        let (facts, asm, first_saved) = (Facts::new(program), Assembler::new(&program.data), *spill_slots);
        let mut emitter = Emitter {
            program,
            facts,
            homes,
            saved,
            first_saved,
            frame_bytes,
            is_long,
            pool_position: 0,
            permutation: None,
            asm,
        };
        lay_out(program, homes, &mut emitter);
        emitter.find_pool()?;
        emitter.asm.finish()
    };
    let bytes = attempt(false).or_else(|| attempt(true)).unwrap_or_else(|| tilegl_system::room::give_up());
    Compiled { bytes, scratch_bytes: frame_bytes as usize }
}

impl Select for Emitter<'_> {
    fn enter(&mut self) {
        self.prologue();
    }

    fn leave(&mut self) {
        self.epilogue();
    }

    fn instruction(&mut self, value: Value) {
        let inst = self.program[value];
        if inst.ty != Type::Void && self.homes[value.index()] == Home::Source && inst.op.kind() != Kind::Store {
            return;
        }
        let permutation = self.permutation.take();
        match (inst.op, inst.op.kind()) {
            (Op::Move, _) => self.copy(inst.args[0], inst.args[1]),
            (Op::Copy, _) => self.copy(value, inst.args[0]),
            (Op::Foresee, _) => self.copy(value, inst.args[1]),
            (Op::Label, _) => self.asm.bind(value.0),
            (Op::Suspend, _) => self.suspend(value),
            (Op::FetchAdd | Op::Swap | Op::CompareSwap, _) => self.atomic(value, inst),
            (Op::Permute, _) => self.permute(value, inst, permutation),
            (_, Kind::Store) => self.store(inst),
            _ if inst.ty == Type::Scalar => self.scalar(value, inst),
            _ => self.vector(value, inst),
        }
    }

    fn branch(&mut self, test: Inst, holds: bool, label: u32) {
        self.compare_and_branch(test, holds, label);
    }

    fn jump(&mut self, label: Value) {
        self.asm.jump(label.0);
    }

    fn footprint(&self) -> usize {
        self.asm.footprint()
    }
}

impl Emitter<'_> {
    fn copy(&mut self, to: Value, from: Value) {
        if self.program[to].ty == Type::Scalar {
            let register = self.general(from, self.general_result(to));
            self.finish_general(to, register);
        } else {
            let halves = self.halves_at(from, self.result(to));
            self.finish(to, halves);
        }
    }
}
