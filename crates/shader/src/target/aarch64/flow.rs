//! The way into a routine and out of it, branches, and turns among the vectors of a group.

use super::opcodes::*;
use super::operand::pair;
use super::{Emitter, FAR, FRAME, POOL, SLOTS, SLOTS_BELOW, SPARE};
use crate::ir::{Inst, Op, Type, Value, frame};
use crate::target::allocate::Home;
use crate::target::native::{BEGIN_TURN, LEAVE, NEXT_FRAME};

const STACK: u8 = 31;

impl Emitter<'_> {
    /// The pairs of registers that the caller keeps and the code uses, each with its store and its load.
    fn kept_for_caller(&self) -> Vec<([Opcode; 2], u8)> {
        let mut used = [0u32; 2];
        for (home, inst) in self.homes.iter().zip(&self.program.insts) {
            if let Home::Register(register) = home {
                used[usize::from(inst.ty == Type::Scalar)] |= 1 << register;
            }
        }
        let vectors = (4..8).filter(|pair| used[0] >> pair & 1 != 0).map(|pair| ([STP_D, LDP_D], 2 * pair));
        let scalars = (19..29).step_by(2).filter(|first| used[1] >> first & 3 != 0);
        vectors.chain(scalars.map(|first| ([STP_X, LDP_X], first))).collect()
    }

    fn move_kept(&mut self, kept: &[([Opcode; 2], u8)], direction: usize) {
        for (&(opcodes, first), place) in kept.iter().zip(0..) {
            self.asm.with(opcodes[direction], [first, STACK, first + 1], 16 * place);
        }
    }

    pub(super) fn prologue(&mut self) {
        let kept = self.kept_for_caller();
        self.asm.with(SUB_IMMEDIATE, [STACK, STACK, 0], 16 * kept.len() as i32);
        self.move_kept(&kept, 0);
        self.pool_position = self.asm.position();
        self.asm.op(ADR, POOL, 0, 0);
        if self.is_long {
            [MOVZ, MOVK_HIGH].into_iter().for_each(|opcode| self.asm.op(opcode, FAR, 0, 0));
            self.asm.op(ADD_X, POOL, POOL, FAR);
        }
        self.asm.bind(BEGIN_TURN);
        self.asm.add_constant(SLOTS, FRAME, self.program.scratch_bytes as i32 + SLOTS_BELOW, FAR);
        if !self.saved.is_empty() {
            // A fresh frame falls through.
            self.access(LDR_X, SPARE[0], FRAME, frame::STATE as i32);
            self.asm.skip(CBZ, SPARE[0], |asm| {
                for (state, label) in [(frame::ENDED, NEXT_FRAME), (frame::ABSENT, LEAVE)] {
                    asm.with(CMP_IMMEDIATE, [0, SPARE[0], 0], state as i32);
                    asm.skip(B_NE, 0, |asm| asm.jump(label));
                }
                asm.op(BR, 0, SPARE[0], 0);
            });
        }
    }

    /// Completes the prologue, once the length of the code is known.
    pub(super) fn find_pool(&mut self) -> Option<()> {
        let (position, distance) = (self.pool_position, (self.asm.pool_start() - 4 * self.pool_position) as i32);
        if !self.is_long {
            return self.asm.patch(ADR, position, distance);
        }
        self.asm.patch(MOVZ, position + 1, distance & 0xffff)?;
        self.asm.patch(MOVK_HIGH, position + 2, distance >> 16)
    }

    pub(super) fn epilogue(&mut self) {
        if !self.saved.is_empty() {
            self.asm.constant(SPARE[0], frame::ENDED as i32);
            self.access(STR_X, SPARE[0], FRAME, frame::STATE as i32);
            self.asm.bind(NEXT_FRAME);
            self.asm.add_constant(FRAME, FRAME, self.frame_bytes as i32, FAR);
            self.asm.jump(BEGIN_TURN);
            self.asm.bind(LEAVE);
        }
        let kept = self.kept_for_caller();
        self.move_kept(&kept, 1);
        self.asm.with(ADD_IMMEDIATE, [STACK, STACK, 0], 16 * kept.len() as i32);
        self.asm.op(RET, 0, 0, 0);
    }

    pub(super) fn suspend(&mut self, value: Value) {
        self.move_saved(value, true);
        // It goes on after these three instructions.
        self.asm.with(ADR, [SPARE[0], 0, 0], 12);
        self.asm.with(STR_X, [SPARE[0], FRAME, 0], frame::STATE as i32);
        self.asm.jump(NEXT_FRAME);
        self.move_saved(value, false);
    }

    fn move_saved(&mut self, suspension: Value, to_frame: bool) {
        for (&value, slot) in self.saved[&suspension].iter().zip(self.first_saved..) {
            let Home::Register(register) = self.homes[value.index()] else { continue };
            match self.program[value].ty {
                Type::Scalar => self.access_slot(if to_frame { STR_X } else { LDR_X }, register, slot),
                _ => self.move_pair(to_frame, pair(register), Emitter::slot(slot)),
            }
        }
    }

    pub(super) fn compare_and_branch(&mut self, inst: Inst, holds: bool, label: u32) {
        let is_opposite = matches!(inst.op, Op::JumpNe | Op::JumpGe) == holds;
        let (choices, register) = match inst.op {
            Op::JumpEq | Op::JumpNe if self.scalar_constant(inst.args[1]) == Some(0) => {
                ([CBZ, CBNZ], self.general(inst.args[0], SPARE[0]))
            }
            op => {
                self.compare_scalars(inst);
                (if matches!(op, Op::JumpEq | Op::JumpNe) { [B_EQ, B_NE] } else { [B_LT, B_GE] }, 0)
            }
        };
        if self.is_long {
            self.asm.skip(choices[usize::from(!is_opposite)], register, |asm| asm.jump(label));
        } else {
            self.asm.branch(choices[usize::from(is_opposite)], register, label);
        }
    }
}
