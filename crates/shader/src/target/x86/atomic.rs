//! Instructions that other threads see as one step.

use super::Emitter;
use super::encode::{RAX, RCX, Rm};
use crate::ir::{Inst, Op, Value};

const LOCK: u8 = 0xf0;
const RDX: u8 = 2;

impl Emitter<'_> {
    pub(super) fn atomic(&mut self, value: Value, inst: Inst) {
        let [address, operand, new] = inst.args;
        match inst.op {
            // lock or dword [rsp], 0, which is quicker than mfence
            Op::Fence => self.asm.bytes(&[LOCK, 0x83, 0x0c, 0x24, 0]),
            Op::CompareSwap => {
                self.move_general(RCX, address);
                self.move_general(RAX, operand);
                // It needs a third register: push rdx; lock cmpxchg [rcx], edx; pop rdx; mov eax, eax
                self.asm.bytes(&[0x50 | RDX]);
                self.move_general(RDX, new);
                self.asm.bytes(&[LOCK]);
                self.asm.legacy(false, &[0x0f, 0xb1], RDX, Rm::at(RCX, 0), &[]);
                self.asm.bytes(&[0x58 | RDX, 0x89, 0xc0]);
                self.finish_general(value, RAX);
            }
            op => {
                self.move_general(RCX, operand);
                let word = self.address(address, 0);
                // xadd or xchg
                self.asm.bytes(&[LOCK]);
                self.asm.legacy(false, if op == Op::FetchAdd { &[0x0f, 0xc1] } else { &[0x87] }, RCX, word, &[]);
                self.finish_general(value, RCX);
            }
        }
    }
}
