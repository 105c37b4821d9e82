//! Arrays with a dynamic index. Each element is a whole vector in the routine's private memory.

use super::Lowering;
use crate::ir::{Inst, MAX_LANES, Op, Type, Value};

/// Longer arrays are zeroed with a loop.
const UNROLLED: u32 = 32;

impl Lowering<'_> {
    fn element_bytes(&self) -> u32 {
        self.lanes as u32 * 4
    }

    fn word(&mut self, bits: u32) -> Value {
        self.code.graph.constant(Op::Const, bits)
    }

    pub(super) fn declare_array(&mut self, name: Value) {
        let zero = self.word(0);
        if let Some(elements) = self.shape.elements.get(&name) {
            return elements.iter().for_each(|&element| self.variables[element] = zero);
        }
        let (start, len, step) = (self.scratch_bytes as u32, self.insts[name.index()].imm, self.element_bytes());
        self.arrays.insert(name, start);
        self.scratch_bytes += len as usize * step as usize;
        let base = self.code.op(Op::ScratchAddress, &[], start);
        if len <= UNROLLED {
            return (0..len).for_each(|element| _ = self.code.op(Op::Store32, &[base, zero], element * step));
        }
        let (end, step) = (
            self.code.op(Op::ScratchAddress, &[], start + len * step),
            self.code.graph.constant(Op::ScalarConst, step),
        );
        let (cursor, top) = (self.code.phi(Type::Scalar, true), self.code.label());
        self.code.assign(cursor, base);
        self.code.open_loop();
        self.code.bind(top);
        self.code.op(Op::Store32, &[cursor, zero], 0);
        let next = self.code.op(Op::SAdd, &[cursor, step], 0);
        self.code.assign(cursor, next);
        self.code.op(Op::JumpLt, &[next, end], top.0);
        self.code.close_loop();
    }

    pub(super) fn access_array(&mut self, original: Inst, lowered: Inst) -> Value {
        let (name, index) = (original.args[0], original.args[1]);
        let [last, size] = [self.insts[name.index()].imm - 1, self.element_bytes()].map(|bits| self.word(bits));
        let element = self.code.op(Op::UMin, &[lowered.args[1], last], 0);
        let offset = self.code.op(Op::IMul, &[element, size], 0);
        let base = self.code.op(Op::ScratchAddress, &[], self.arrays[&name]);
        let (load, store, mut args, displacement) = if let Some(offset) = self.code.graph.constant_bits(offset) {
            (Op::Load32, Op::Store32, vec![base], offset)
        } else if self.shape.varying[index.index()] {
            let lanes = self.lane_offsets();
            (Op::LoadGather, Op::Scatter, vec![base, self.code.op(Op::IAdd, &[offset, lanes], 0)], 0)
        } else {
            let offset = self.code.op(Op::FirstLane, &[offset], 0);
            (Op::Load32, Op::Store32, vec![self.code.op(Op::SAdd, &[base, offset], 0)], 0)
        };
        let old = self.code.op(load, &args, displacement);
        if original.op == Op::ArraySet {
            args.push(self.merge(lowered.args[2], old));
            self.code.op(store, &args, displacement);
        }
        old
    }

    fn lane_offsets(&mut self) -> Value {
        let offsets: [u32; MAX_LANES] = std::array::from_fn(|lane| lane as u32 * 4);
        if !self.data.ends_with(&offsets) {
            self.data.extend(offsets);
        }
        self.code.op(Op::LaneConst, &[], (self.data.len() - MAX_LANES) as u32)
    }
}
