//! Straight-line code under construction, with pure work hoisted out of the loops that it does not depend on.

use super::Program;
use crate::build::graph::{Graph, Scope};
use crate::ir::{Inst, Kind, Op, Type, Value};

/// The code of one open loop, or of the function itself.
struct Level {
    order: Vec<Value>,
    scopes: Vec<Scope>,
}

pub struct Code {
    pub graph: Graph,
    levels: Vec<Level>,
    /// By value: how many loops are around its definition.
    depths: Vec<usize>,
}

impl Code {
    pub fn new() -> Code {
        Code {
            graph: Graph::default(),
            levels: vec![Level { order: Vec::new(), scopes: vec![Scope::ROOT] }],
            depths: Vec::new(),
        }
    }

    fn innermost(&mut self) -> &mut Level {
        self.levels.last_mut().expect("the function's own level stays")
    }

    fn place(&mut self, value: Value, depth: usize) -> Value {
        self.depths.resize(self.graph.insts.len(), 0);
        self.depths[value.index()] = depth;
        self.levels[depth].order.push(value);
        value
    }

    pub fn emit(&mut self, inst: Inst) -> Value {
        let current = self.levels.len() - 1;
        if !inst.op.kind().is_pure() {
            let value = self.graph.push(inst);
            return self.place(value, current);
        }
        self.graph.simplify(inst).unwrap_or_else(|inst| {
            let depth_of = |arg: &Value| self.depths.get(arg.index()).copied().unwrap_or(0);
            let depth = inst.args().iter().map(depth_of).max().unwrap_or(0).min(current);
            let value = self.graph.remember(inst, *self.levels[depth].scopes.last().expect("a level has a scope"));
            self.place(value, depth)
        })
    }

    pub fn op(&mut self, op: Op, args: &[Value], imm: u32) -> Value {
        self.emit(Inst::new(op, args, imm))
    }

    pub fn open_scope(&mut self) {
        let scope = self.graph.open_scope();
        self.innermost().scopes.push(scope);
    }

    pub fn close_scope(&mut self) {
        let scope = self.innermost().scopes.pop().expect("a scope is open");
        self.graph.close_scope(scope);
    }

    pub fn open_loop(&mut self) {
        self.levels.push(Level { order: Vec::new(), scopes: Vec::new() });
        self.open_scope();
    }

    pub fn close_loop(&mut self) {
        self.close_scope();
        let body = self.levels.pop().expect("a loop is open").order;
        self.innermost().order.extend(body);
    }

    /// A value for `Move` to assign. It changes on each trip round the innermost loop, or the next one if `in_next_loop`.
    pub fn phi(&mut self, ty: Type, in_next_loop: bool) -> Value {
        let phi = self.graph.push(Inst::new(Op::Phi, &[], 0).typed(ty));
        self.depths.resize(self.graph.insts.len(), 0);
        self.depths[phi.index()] = self.levels.len() - 1 + usize::from(in_next_loop);
        phi
    }

    pub fn assign(&mut self, phi: Value, source: Value) {
        self.op(Op::Move, &[phi, source], 0);
    }

    pub fn label(&mut self) -> Value {
        self.graph.push(Inst::new(Op::Label, &[], 0))
    }

    pub fn bind(&mut self, label: Value) {
        self.innermost().order.push(label);
    }

    pub fn jump(&mut self, label: Value) {
        self.op(Op::Jump, &[], label.0);
    }

    /// Jumps if any lane of `mask` is set or, with `any` false, if none is.
    pub fn branch(&mut self, mask: Value, any: bool, label: Value) {
        let mut test = self.graph[mask];
        if !matches!(test.op, Op::SEq | Op::SNe | Op::SLt | Op::SGe) {
            let args = [self.op(Op::MaskToBits, &[mask], 0), self.graph.constant(Op::ScalarConst, 0)];
            test = Inst::new(Op::SNe, &args, 0);
        }
        let op = match (test.op, any) {
            (Op::SEq, true) | (Op::SNe, false) => Op::JumpEq,
            (Op::SNe, true) | (Op::SEq, false) => Op::JumpNe,
            (Op::SLt, true) | (Op::SGe, false) => Op::JumpLt,
            _ => Op::JumpGe,
        };
        self.op(op, test.args(), label.0);
    }

    /// Drops whatever no store or jump depends on.
    pub fn finish(mut self, data: Vec<u32>, scratch_bytes: usize, has_arrays: bool, lanes: usize) -> Program {
        let (mut order, insts) = (std::mem::take(&mut self.innermost().order), self.graph.insts);
        let mut moves: Vec<(Value, Value)> = order
            .iter()
            .filter(|value| insts[value.index()].op == Op::Move)
            .map(|&value| (insts[value.index()].args[0], value))
            .collect();
        moves.sort_unstable();
        let has_effect =
            |inst: &Inst| matches!(inst.op.kind(), Kind::Store | Kind::Flow) && !matches!(inst.op, Op::Move | Op::Copy);
        let mut pending: Vec<Value> = order.iter().copied().filter(|value| has_effect(&insts[value.index()])).collect();
        let mut live = vec![false; insts.len()];
        while let Some(value) = pending.pop() {
            if std::mem::replace(&mut live[value.index()], true) {
                continue;
            }
            pending.extend(insts[value.index()].args());
            if insts[value.index()].op == Op::Phi {
                let assignments = &moves[moves.partition_point(|&(phi, _)| phi < value)..];
                pending.extend(
                    assignments.iter().take_while(|&&(phi, _)| phi == value).map(|&(_, assignment)| assignment),
                );
            }
        }
        order.retain(|value| live[value.index()]);
        // Constants come first, since every place can see them.
        let constants = (0..insts.len()).filter(|&index| live[index] && insts[index].op.kind() == Kind::Constant);
        order.splice(0..0, constants.map(|index| Value(index as u32)));
        Program { insts, order, data, scratch_bytes, has_arrays, lanes }
    }
}
