//! An arena of instructions that folds and merges pure ones as they arrive.

use rustc_hash::FxHashMap;
use tilegl_system::room::Meter;

use super::fold::{Folded, fold};
use crate::ir::{Inst, Kind, Op, Value};

/// In the graph, and in the tables that its users keep beside it.
const BYTES_PER_INST: usize = 80;

/// A stretch of code whose values may be reused until it closes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Scope(u32);

impl Scope {
    pub const ROOT: Scope = Scope(0);
}

pub(crate) struct Graph {
    pub insts: Vec<Inst>,
    known: FxHashMap<Inst, (Value, Scope)>,
    open: Vec<bool>,
    meter: Meter,
}

impl Default for Graph {
    fn default() -> Graph {
        Graph { insts: Vec::new(), known: FxHashMap::default(), open: vec![true], meter: Meter::default() }
    }
}

impl std::ops::Index<Value> for Graph {
    type Output = Inst;

    fn index(&self, value: Value) -> &Inst {
        &self.insts[value.index()]
    }
}

impl Graph {
    pub fn open_scope(&mut self) -> Scope {
        self.open.push(true);
        Scope(self.open.len() as u32 - 1)
    }

    pub fn close_scope(&mut self, scope: Scope) {
        self.open[scope.0 as usize] = false;
    }

    pub fn push(&mut self, inst: Inst) -> Value {
        self.meter.add(BYTES_PER_INST);
        self.insts.push(inst);
        Value(self.insts.len() as u32 - 1)
    }

    pub fn constant(&mut self, op: Op, bits: u32) -> Value {
        self.intern(Inst::new(op, &[], bits), Scope::ROOT)
    }

    pub fn constant_bits(&self, value: Value) -> Option<u32> {
        (self[value].op.kind() == Kind::Constant).then_some(self[value].imm)
    }

    /// A value that already equals `inst`, or else the simplest instruction that computes it.
    pub fn simplify(&mut self, mut inst: Inst) -> Result<Value, Inst> {
        if inst.op.kind() == Kind::Constant {
            return Ok(self.constant(inst.op, inst.imm));
        }
        loop {
            match fold(self, inst) {
                Folded::Value(value) => return Ok(value),
                Folded::Inst(simpler) => inst = simpler,
                Folded::Unchanged => return self.find(&inst).ok_or(inst),
            }
        }
    }

    pub fn intern(&mut self, inst: Inst, scope: Scope) -> Value {
        self.find(&inst).unwrap_or_else(|| self.remember(inst, scope))
    }

    pub fn remember(&mut self, inst: Inst, scope: Scope) -> Value {
        let value = self.push(inst);
        self.known.insert(inst, (value, scope));
        value
    }

    fn find(&self, inst: &Inst) -> Option<Value> {
        self.known.get(inst).filter(|(_, scope)| self.open[scope.0 as usize]).map(|&(value, _)| value)
    }
}
