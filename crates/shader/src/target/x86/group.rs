//! Turns among the vectors of a group. One call gives each a turn, with `rsi` moving from frame to frame.

use super::Emitter;
use super::encode::{RAX, RSI, Rm};
use super::operand::{KMOV_LOAD, KMOV_STORE, VMOVUPS_LOAD, VMOVUPS_STORE};
use crate::ir::{Type, Value, frame};
use crate::target::native::{BEGIN_TURN, LEAVE, NEXT_FRAME};

const EQUAL: u8 = 4;

fn state() -> Rm {
    Rm::at(RSI, frame::STATE as u32)
}

impl Emitter<'_> {
    /// A fresh frame falls through.
    pub(super) fn begin_turn(&mut self) {
        self.asm.bind(BEGIN_TURN);
        self.asm.legacy(true, &[0x8b], RAX, state(), &[]);
        // cmp rax, ABSENT; jbe past the next; jmp rax
        self.asm.bytes(&[0x48, 0x83, 0xf8, frame::ABSENT as u8, 0x76, 2, 0xff, 0xe0]);
        self.asm.jump(Some(EQUAL), LEAVE);
        // cmp al, ENDED
        self.asm.bytes(&[0x3c, frame::ENDED as u8]);
        self.asm.jump(Some(EQUAL), NEXT_FRAME);
    }

    /// It falls through after the last frame.
    pub(super) fn end_turn(&mut self, frame_bytes: u32) {
        self.asm.legacy(true, &[0xc7], 0, state(), &(frame::ENDED as u32).to_le_bytes());
        self.asm.bind(NEXT_FRAME);
        self.asm.legacy(true, &[0x8d], RSI, Rm::at(RSI, frame_bytes), &[]);
        self.asm.jump(None, BEGIN_TURN);
        self.asm.bind(LEAVE);
    }

    pub(super) fn suspend(&mut self, value: Value) {
        /// Of the store, whose displacement is long, and of the jump.
        const BYTES_TO_SKIP: u8 = 7 + 5;
        const { assert!(frame::STATE > i8::MAX as usize) };
        let saved = self.saved[&value].clone();
        self.move_saved(&saved, true);
        // lea rax, the code after the jump
        self.asm.bytes(&[0x48, 0x8d, 0x05, BYTES_TO_SKIP, 0, 0, 0]);
        self.asm.legacy(true, &[0x89], RAX, state(), &[]);
        self.asm.jump(None, NEXT_FRAME);
        self.move_saved(&saved, false);
    }

    fn move_saved(&mut self, values: &[Value], to_frame: bool) {
        for (&value, slot) in values.iter().zip(self.first_saved..) {
            let (register, place) = (self.result(value, 0), Rm::at(RSI, self.slot_offset(slot)));
            match self.program[value].ty {
                Type::Scalar => self.asm.legacy(true, &[if to_frame { 0x89 } else { 0x8b }], register, place, &[]),
                Type::Mask if self.is_avx512() => {
                    self.emit_narrow(if to_frame { KMOV_STORE } else { KMOV_LOAD }, register, 0, place, None);
                }
                _ => self.emit(if to_frame { VMOVUPS_STORE } else { VMOVUPS_LOAD }, register, 0, place),
            }
        }
    }
}
