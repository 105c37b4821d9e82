//! The x86-64 compiler: AVX-512 at sixteen lanes, and AVX2 with FMA at eight.
//!
//! A routine gets its arguments in `rdi` and its private memory in `rsi`. `rax`, `rcx`, vector registers 0 to 2, `k0`
//! and `k7` are temporaries within one instruction's code. A result may share a register with an operand that dies, so
//! each sequence writes its result last.

mod atomic;
mod encode;
mod gather_race;
mod group;
mod mask;
mod memory;
mod operand;
mod scalar;
mod vector;

use encode::Assembler;
use rustc_hash::FxHashMap;

use super::allocate::{Allocation, Home, Machine, allocate};
use super::native::{Compiled, Select, frame_bytes, lay_out};
use crate::ir::{Inst, Kind, Op, Type, Value};
use crate::lower::Program;

/// rbx, rbp and r12 to r15.
const PUSH_SAVED: [u8; 10] = [0x53, 0x55, 0x41, 0x54, 0x41, 0x55, 0x41, 0x56, 0x41, 0x57];
const POP_SAVED: [u8; 10] = [0x41, 0x5f, 0x41, 0x5e, 0x41, 0x5d, 0x41, 0x5c, 0x5d, 0x5b];
const VZEROUPPER_AND_RETURN: [u8; 4] = [0xc5, 0xf8, 0x77, 0xc3];
/// The bit that negates a condition code.
const OPPOSITE: u8 = 1;
/// Slots before the spilled values, through which lanes reach general registers.
const STAGING_SLOTS: u32 = 2;

struct Emitter<'p> {
    program: &'p Program,
    homes: &'p [Home],
    /// For each `Suspend`, the values that it keeps in the slots from `first_saved`.
    saved: FxHashMap<Value, Vec<Value>>,
    first_saved: u32,
    asm: Assembler,
    /// The bytes in a vector.
    width: u8,
    /// Gathers use the instruction, and do not go lane by lane.
    gathers_whole: bool,
    /// What the staging slots hold, since the last label or move.
    staged: [Option<Value>; STAGING_SLOTS as usize],
    frame_bytes: u32,
}

pub fn compile(program: &Program) -> Compiled {
    let gathers = program.uses(Op::Gather) || program.uses(Op::LoadGather);
    compile_with(program, gathers && gather_race::instruction_wins(program.lanes))
}

fn compile_with(program: &Program, gathers_whole: bool) -> Compiled {
    program.require_room_for_pass();
    const GENERAL: u32 = 0xff2c;
    let registers = if program.lanes == 16 { [!0b111, 0b0111_1110, GENERAL] } else { [0xfff8, 0, GENERAL] };
    let Allocation { homes, spill_slots, saved } = allocate(program, &Machine { registers, has_memory_operands: true });
    let (first_saved, most_saved) = (STAGING_SLOTS + spill_slots, saved.values().map(Vec::len).max());
    let (asm, width) = (Assembler::new(&program.data), program.lanes as u8 * 4);
    let frame_bytes =
        frame_bytes(program.scratch_bytes as u32 + (first_saved + most_saved.unwrap_or(0) as u32) * u32::from(width));
    let mut emitter = Emitter {
        program,
        homes: &homes,
        saved,
        first_saved,
        asm,
        width,
        gathers_whole,
        staged: Default::default(),
        frame_bytes,
    };
    lay_out(program, &homes, &mut emitter);
    Compiled { scratch_bytes: frame_bytes as usize, bytes: emitter.asm.finish() }
}

impl Select for Emitter<'_> {
    fn enter(&mut self) {
        self.asm.bytes(&PUSH_SAVED);
        if !self.saved.is_empty() {
            self.begin_turn();
        }
    }

    fn leave(&mut self) {
        if !self.saved.is_empty() {
            self.end_turn(self.frame_bytes);
        }
        self.asm.bytes(&POP_SAVED);
        self.asm.bytes(&VZEROUPPER_AND_RETURN);
    }

    fn branch(&mut self, test: Inst, holds: bool, label: u32) {
        let condition = self.compare_scalars(test);
        self.asm.jump(Some(if holds { condition } else { condition ^ OPPOSITE }), label);
    }

    fn jump(&mut self, label: Value) {
        self.asm.jump(None, label.0);
    }

    fn footprint(&self) -> usize {
        self.asm.footprint()
    }

    fn instruction(&mut self, value: Value) {
        let inst = self.program[value];
        if inst.op.kind() == Kind::Flow {
            self.staged = Default::default();
        }
        match (inst.op, inst.op.kind()) {
            (Op::Move, _) => self.copy(inst.args[0], inst.args[1]),
            (Op::Copy, _) => self.copy(value, inst.args[0]),
            (Op::Label, _) => self.asm.bind(value.0),
            (Op::Suspend, _) => self.suspend(value),
            (Op::FetchAdd | Op::Swap | Op::CompareSwap | Op::Fence, _) => self.atomic(value, inst),
            _ if inst.ty != Type::Void && self.homes[value.index()] == Home::Source => {}
            (Op::Gather | Op::LoadGather | Op::GatherRows | Op::LoadRows, _) => self.gather(value, inst),
            (Op::Foresee, _) => self.foresee(value, inst),
            (_, Kind::Store) => self.store(inst),
            _ => match inst.ty {
                Type::Scalar => self.scalar(value, inst),
                Type::Mask => self.mask(value, inst),
                _ => self.word(value, inst),
            },
        }
    }
}

impl Emitter<'_> {
    fn is_avx512(&self) -> bool {
        self.width == 64
    }

    fn slot_offset(&self, slot: u32) -> u32 {
        self.program.scratch_bytes as u32 + slot * u32::from(self.width)
    }

    fn copy(&mut self, to: Value, from: Value) {
        match self.program[to].ty {
            Type::Scalar => {
                let register = self.general(from, self.result(to, encode::RAX));
                self.finish_general(to, register);
            }
            Type::Mask if self.is_avx512() => {
                let register = self.mask_register(from, self.result(to, 0));
                self.finish_mask(to, register);
            }
            _ => {
                let register = self.vector_register(from, self.result(to, 0));
                self.finish_vector(to, register);
            }
        }
    }
}
