//! Operations that move bytes or lanes about.

use super::opcodes::*;
use super::operand::{HALVES, Halves, pair};
use super::{Emitter, FAR, POOL, SPARE, WORK};
use crate::ir::{Inst, Op, Value};

/// The bytes of a lane, as indices for `tbl`.
fn bytes_of(lane: u32) -> u32 {
    0x0302_0100 + lane * 0x0404_0404
}

impl Emitter<'_> {
    pub(super) fn pick_bytes(&mut self, result: Halves, source: Halves, control: [u32; 4]) {
        self.load_words(WORK[1], control);
        self.each_half(TBL, result, source, [WORK[1]; 2]);
    }

    pub(super) fn shuffle(&mut self, result: Halves, a: Halves, b: Halves, picks: u32) {
        let lanes = [0, 2, 4, 6].map(|shift| picks >> shift & 3);
        let opcode = match lanes {
            [0, 1, 0, 1] => ZIP1_2D,
            [2, 3, 2, 3] => ZIP2_2D,
            [0, 2, 0, 2] => UZP1,
            [1, 3, 1, 3] => UZP2,
            [0, 0, 2, 2] if a == b => TRN1,
            [1, 1, 3, 3] if a == b => TRN2,
            _ if a == b => return self.pick_bytes(result, a, lanes.map(bytes_of)),
            _ => {
                let [first, second, third, fourth] = lanes.map(bytes_of);
                for half in HALVES {
                    self.load_words(WORK[0], [first, second, 0, 0]);
                    self.load_words(WORK[1], [u32::MAX, u32::MAX, third, fourth]);
                    self.asm.op(TBL, WORK[0], a[half], WORK[0]);
                    self.asm.op(TBX, WORK[0], b[half], WORK[1]);
                    self.move_vector(result[half], WORK[0]);
                }
                return;
            }
        };
        self.each_half(opcode, result, a, b);
    }

    pub(super) fn narrow(&mut self, result: Halves, a: Halves, b: Halves, op: Op) {
        let [lower, upper] = if op == Op::NarrowWords { [SQXTN, SQXTN2] } else { [SQXTUN, SQXTUN2] };
        for half in HALVES {
            let target = if result[half] == b[half] { WORK[0] } else { result[half] };
            self.asm.op(lower, target, a[half], 0);
            self.asm.op(upper, target, b[half], 0);
            self.move_vector(result[half], target);
        }
        if op == Op::NarrowHalves {
            self.pick_bytes(result, result, [0, 1, 2, 3].map(|lane| 0x0c08_0400 + lane * 0x0101_0101));
        }
    }

    /// Turns indices of words, modulo `count`, into those of their bytes in [`WORK`]. It uses the pairs 1 and 2.
    fn byte_indices(&mut self, indices: Value, count: u32) {
        let (mut words, [constant, _]) = (self.halves(indices, 1), pair(2));
        let is_in_range = self.facts.zero_bits(indices) | (count - 1) == u32::MAX;
        for (opcode, word) in
            [(AND, count - 1), (MUL, 0x0404_0404), (ADD, bytes_of(0))].into_iter().skip(is_in_range.into())
        {
            self.load_word(constant, word);
            self.each_half(opcode, WORK, words, [constant; 2]);
            words = WORK;
        }
    }

    /// `prepared` is the indices of the last instruction, if that was one of these.
    pub(super) fn permute(&mut self, value: Value, Inst { args: [a, indices, _], .. }: Inst, prepared: Option<Value>) {
        if let Some(lane) = self.constant_of(indices) {
            let (source, [low, _]) = (self.halves(a, 1), self.result(value));
            self.asm.with(DUP_LANE, [low, source[lane as usize / 4 % 2], 0], lane as i32 & 3);
            return self.finish(value, [low; 2]);
        } else if prepared != Some(indices) {
            self.byte_indices(indices, 8);
        }
        let source = self.halves(a, 1);
        if source[0] == source[1] {
            return self.finish(value, source);
        }
        let result = Some(self.result(value)).filter(|&result| result != source).unwrap_or(pair(0));
        self.each_half(TBL_TWO, result, [source[0]; 2], WORK);
        self.finish(value, result);
        self.permutation = Some(indices);
    }

    pub(super) fn read_table(&mut self, inst: Inst) -> Halves {
        self.byte_indices(inst.args[1], 16);
        let (base, displacement) = self.address(inst.args[0], inst.imm);
        (0..2).for_each(|index| {
            self.move_pair(false, pair(index), (base, displacement.wrapping_add(32 * i32::from(index))))
        });
        self.each_half(TBL_FOUR, WORK, [0; 2], WORK);
        WORK
    }

    pub(super) fn lanes_of_bits(&mut self, result: Halves, inst: Inst) {
        let (bits, table) = (self.general(inst.args[0], SPARE[0]), self.asm.pool.lanes_of_bits(inst.op));
        self.asm.with(AND_IMMEDIATE, [SPARE[0], bits, 0], 0xff);
        self.asm.add_constant(FAR, POOL, table as i32, FAR);
        self.asm.op(LDR_D_INDEXED, WORK[0], FAR, SPARE[0]);
        self.widen(result, true);
    }
}
