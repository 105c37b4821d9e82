//! From structured IR to straight-line code with masks and jumps, which is all that a back end sees.
//!
//! A branch that all lanes take together stays a jump. Any other becomes masks, with a jump over it only when that can
//! save real work. Variables become SSA values, folding runs again, and loop-invariant work moves outwards.

mod array;
mod code;
mod control;
mod shape;
mod widen;

use std::fmt;

use code::Code;
use rustc_hash::FxHashMap;
use shape::{ACTIVE, Shape};
use tilegl_system::room;
use tilegl_system::threads::on_large_stack;
pub use widen::{MAX_PARTS, widen};

use crate::ir::{Function, Inst, Kind, MAX_LANES, Op, Type, Value, frame};

/// Room for one value, however wide. `PickLane` uses as much of the frame's temporaries.
const CELL_BYTES: usize = 4 * MAX_LANES * MAX_PARTS;

pub struct Program {
    pub insts: Vec<Inst>,
    /// The instructions that run, in order.
    pub order: Vec<Value>,
    pub data: Vec<u32>,
    /// What lowering takes of the routine's private memory.
    pub scratch_bytes: usize,
    /// Some of that is arrays, which are laid out for `lanes`.
    pub has_arrays: bool,
    pub lanes: usize,
}

impl Program {
    /// By position in `order`: whether it seldom runs. Each such stretch lies between a branch and that branch's target.
    pub fn rare(&self) -> Vec<bool> {
        let (mut end, mut previous) = (None, Value::NONE);
        let is_rare = |&value: &Value| {
            end = end.filter(|&end| end != value);
            if end.is_none() && self[value].op == Op::Label && self[value].imm != 0 {
                end = Some(Value(self[previous].imm));
            }
            previous = value;
            end.is_some()
        };
        self.order.iter().map(is_rare).collect()
    }

    /// Gives up unless there is room for a pass that keeps tables with an entry for each instruction.
    pub fn require_room_for_pass(&self) {
        require_room_for_pass(self.insts.len(), &self.data);
    }

    pub fn uses(&self, op: Op) -> bool {
        self.order.iter().any(|&value| self[value].op == op)
    }
}

impl std::ops::Index<Value> for Program {
    type Output = Inst;

    fn index(&self, value: Value) -> &Inst {
        &self.insts[value.index()]
    }
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.order.iter().try_for_each(|&value| writeln!(out, "%{} = {}", value.0, self[value]))
    }
}

struct Lowering<'a> {
    insts: &'a [Inst],
    shape: &'a Shape<'a>,
    code: Code,
    /// What each of the function's values became.
    lowered: Vec<Value>,
    /// What each variable holds here.
    variables: Vec<Value>,
    flow: control::Flow,
    data: Vec<u32>,
    /// Where each array in memory starts.
    arrays: FxHashMap<Value, u32>,
    scratch_bytes: usize,
    lanes: usize,
}

fn require_room_for_pass(insts: usize, data: &[u32]) {
    const BYTES_PER_INST: usize = 128;
    room::require(BYTES_PER_INST * insts + 4 * size_of_val(data));
}

/// `function` must have no requests left.
pub fn lower(function: &Function, lanes: usize) -> Program {
    // Lowering recurses once for each level of nesting, which the host's stack may be too small for.
    const SHALLOW: i32 = 64;
    const RISKY: i32 = 256;
    let depths = function.insts.iter().scan(0, |depth, inst| {
        *depth += i32::from(matches!(inst.op, Op::If | Op::Loop | Op::Block)) - i32::from(inst.op == Op::End);
        Some(*depth)
    });
    let (depth, lower) = (depths.max().unwrap_or(0), || lower_here(function, lanes));
    let without_thread = || if depth > RISKY { room::give_up() } else { lower() };
    (depth > SHALLOW).then(|| on_large_stack(lower)).flatten().unwrap_or_else(without_thread)
}

fn lower_here(function: &Function, lanes: usize) -> Program {
    require_room_for_pass(function.insts.len(), &function.data);
    let shape = Shape::new(function);
    let mut code = Code::new();
    let constant = |inst: &Inst| (inst.op.kind() == Kind::Constant).then(|| code.emit(*inst));
    let lowered = function.insts.iter().map(constant).map(|value| value.unwrap_or(Value::NONE)).collect();
    let mut lowering = Lowering {
        insts: &function.insts,
        shape: &shape,
        lowered,
        variables: vec![Value::NONE; shape.variable_count()],
        flow: control::Flow::default(),
        data: function.data.clone(),
        arrays: FxHashMap::default(),
        scratch_bytes: frame::HEADER_BYTES,
        lanes,
        code,
    };
    lowering.variables[ACTIVE] = lowering.mask(true);
    lowering.stretch(0, function.insts.len());
    require_room_for_pass(lowering.code.graph.insts.len(), &lowering.data);
    lowering.code.finish(lowering.data, lowering.scratch_bytes, !lowering.arrays.is_empty(), lanes)
}

impl Lowering<'_> {
    fn mask(&mut self, all: bool) -> Value {
        self.code.graph.constant(Op::MaskConst, u32::from(all).wrapping_neg())
    }

    fn active(&self) -> Value {
        self.variables[ACTIVE]
    }

    /// Lowers the instructions from `index` to `end`, for as long as any lane can reach them.
    fn stretch(&mut self, mut index: usize, end: usize) {
        while index < end && self.flow.is_reachable() && self.code.graph.constant_bits(self.active()) != Some(0) {
            index = match self.insts[index].op {
                Op::If => self.conditional(index),
                Op::Loop | Op::Block => self.breakable(index),
                _ => {
                    self.lowered[index] = self.instruction(index);
                    index
                }
            } + 1;
        }
    }

    fn instruction(&mut self, index: usize) -> Value {
        let original = self.insts[index];
        let inst = original.map_args(|arg| self.lowered[arg.index()]);
        match (inst.op, self.shape.variable[index]) {
            (Op::Get | Op::ArrayGet, Some(variable)) => return self.variables[variable],
            (_, Some(variable)) => {
                let value = *inst.args().last().expect("an assignment has a value");
                let masked = self.shape.varying[index];
                self.variables[variable] = if masked { self.merge(value, self.variables[variable]) } else { value };
            }
            (Op::Active, _) => return self.active(),
            (Op::IsUniform, _) => return self.mask(!self.shape.varying[original.args[0].index()]),
            (Op::Break, _) => self.break_out(index),
            (Op::DeclareArray, _) => self.declare_array(Value(index as u32)),
            (Op::DeclareCell, _) => {
                self.scratch_bytes += CELL_BYTES;
                return self.code.op(Op::ScratchAddress, &[], (self.scratch_bytes - CELL_BYTES) as u32);
            }
            (Op::ArrayGet | Op::ArraySet, _) => return self.access_array(original, inst),
            (Op::Gather | Op::LoadGather, _) if !self.shape.varying[original.args[1].index()] => {
                let offset = self.code.op(Op::FirstLane, &[inst.args[1]], 0);
                let address = self.code.op(Op::SAdd, &[inst.args[0], offset], 0);
                let op = if inst.op == Op::Gather { Op::ReadSplat } else { Op::LoadSplat };
                return self.code.op(op, &[address], inst.imm);
            }
            // Only a register of sixteen lanes can pick from two tables at once.
            (Op::ReadTables, _) if self.lanes < MAX_LANES => {
                let [first, second, index] = inst.args;
                let [low, high] = [first, second].map(|table| self.code.op(Op::ReadTable, &[table, index], inst.imm));
                let bit = self.code.graph.constant(Op::Const, 16);
                let masked = self.code.op(Op::And, &[index, bit], 0);
                let is_high = self.code.op(Op::IEq, &[masked, bit], 0);
                return self.code.op(Op::Select, &[is_high, high, low], 0);
            }
            (Op::PickLane, _) => {
                let start = self.code.op(Op::ScratchAddress, &[], 0);
                self.code.op(Op::Store32, &[start, inst.args[0]], 0);
                let offset = self.code.op(Op::SShl, &[inst.args[1]], 2);
                let address = self.code.op(Op::SAdd, &[start, offset], 0);
                return self.code.op(Op::LoadScalar, &[address], 0);
            }
            (Op::Request | Op::Answer, _) => panic!("a routine cannot have requests"),
            _ => return self.code.emit(inst),
        }
        Value::NONE
    }

    /// `new` in the active lanes, and `old` in the others.
    fn merge(&mut self, new: Value, old: Value) -> Value {
        let active = self.active();
        if self.code.graph[new].ty == Type::Word {
            return self.code.op(Op::Select, &[active, new, old], 0);
        }
        let parts = [self.code.op(Op::MaskAnd, &[active, new], 0), self.code.op(Op::MaskAndNot, &[active, old], 0)];
        self.code.op(Op::MaskOr, &parts, 0)
    }
}
