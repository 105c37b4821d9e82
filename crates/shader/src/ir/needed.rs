//! Which of a shader's requests matter to what it does.

use super::{Function, Inst, Op, Value};
use crate::stage::Request;

impl Function {
    /// The requests that have an effect, and those whose answers reach an effect or a branch.
    pub fn needed_requests(&self) -> impl Iterator<Item = &Request<Value>> {
        let request = |inst: &Inst| (inst.op == Op::Request).then(|| &self.requests[inst.imm as usize]);
        let mut writes = vec![Vec::new(); self.insts.len()];
        let mut pending = Vec::new();
        for (index, inst) in self.insts.iter().enumerate() {
            match inst.op {
                Op::Set | Op::ArraySet => writes[inst.args[0].index()].push(index),
                Op::If => pending.push(index),
                _ => pending.extend(request(inst).filter(|request| request.has_effect()).map(|_| index)),
            }
        }
        let mut is_needed = vec![false; self.insts.len()];
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut is_needed[index], true) {
                let inst = &self.insts[index];
                pending.extend(inst.args().iter().map(|arg| arg.index()).chain(writes[index].iter().copied()));
                request(inst).map(|request| request.map(|operand| pending.push(operand.index())));
            }
        }
        self.insts.iter().zip(is_needed).filter_map(move |(inst, is_needed)| request(inst).filter(|_| is_needed))
    }
}

impl<V> Request<V> {
    fn has_effect(&self) -> bool {
        use Request::{Barrier, Discard, EmitVertex, EndPrimitive, Output};
        matches!(self, Output { .. } | Discard | EmitVertex { .. } | EndPrimitive { .. } | Barrier)
    }
}
