//! The IR: typed SSA over lanes, with structured control flow.
//!
//! A [`Function`] is a flat list of instructions, and a [`Value`] is the index of the one that defines it. A lane is one
//! vertex or one pixel. Four lanes are a row, and a row of pixels is a 2×2 quad.
//!
//! # Types
//! A `Word` is 32 bits in each lane, which an operation reads as a float or an integer. A `Mask` is one bit in each
//! lane. A `Scalar` is one 64-bit integer or address for all lanes. A double is two words.
//!
//! # Control flow
//! `If`, `Loop` and `Block` each open a region that `End` closes. A loop repeats until a `Break` leaves it, and a
//! `Break` may leave any loop or block around it. Each lane follows its own path. A value is visible only inside the
//! region that defines it, except that constants are visible everywhere. Variables (`Declare`, `Get`, `Set`) and arrays
//! carry data out of regions, and change only in the lanes that are active.
//!
//! Scalar variables and stores to memory take no notice of lanes. They are skipped with an `If` that no lane enters,
//! and code that must leave inactive lanes alone reads `Active`.
//!
//! # Memory
//! A `Read…` or `Gather…` promises that the memory does not change while the function runs, and that the address is
//! valid whenever its operands can be computed, in every lane. It may be merged, hoisted or repeated. A `Load…`,
//! `Store…`, `Scatter` or atomic keeps its place. [`crate::Span`] builds a shader's own checked accesses from those.
//!
//! # Groups
//! Several vectors can run one function as a group, on one thread. Each has a frame of private memory, and they take turns:
//! one runs until it reaches a `Suspend` or the end, and the next goes on from where it stopped.
//!
//! # Arithmetic
//! Every operation has one exact result, which `eval` defines: IEEE 754, round to nearest, with denormals. Nothing
//! fuses or reassociates. The one freedom is which payload survives when two different NaNs meet.
//!
//! # Requests
//! A function reaches whatever its host provides with a [`Request`]: some operands, some words of answer, and an
//! [`Effect`]. The IR does not know what one means. The host inlines the function into a routine, and answers each request
//! with ordinary instructions.

pub(crate) mod eval;
mod op;
mod request;
mod text;
mod verify;

pub use op::{Kind, Op};
pub(crate) use request::Subject;
pub use request::{Effect, MAX_ANSWERS, Request};
pub use text::ParseError;
pub use verify::VerifyError;

/// The most lanes that a register of any back end has.
pub const MAX_LANES: usize = 16;

/// The start of a routine's private memory. It has eight vectors, and all but the last are for passing uses.
pub(crate) mod frame {
    pub const TEMPORARIES: usize = 7;
    /// In a group: one of the three states below, or else the back end's own number for where to go on.
    pub const STATE: usize = 4 * super::MAX_LANES * TEMPORARIES;
    /// In a group: the vector's place in it.
    pub const INDEX: usize = STATE + 8;
    pub const HEADER_BYTES: usize = STATE + 4 * super::MAX_LANES;

    pub const FRESH: usize = 0;
    pub const ENDED: usize = 1;
    /// Of the frame after the last.
    pub const ABSENT: usize = 2;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Void,
    Word,
    Mask,
    Scalar,
}

/// The result of an instruction, and the name of a variable, array or region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub(crate) u32);

impl Value {
    pub(crate) const NONE: Value = Value(u32::MAX);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Inst {
    pub op: Op,
    pub ty: Type,
    pub(crate) args: [Value; 3],
    /// A constant's bits, a displacement, or whatever else the operation documents.
    pub imm: u32,
}

impl Inst {
    pub(crate) fn new(op: Op, operands: &[Value], imm: u32) -> Inst {
        let mut args = [Value::NONE; 3];
        args[..operands.len()].copy_from_slice(operands);
        Inst { op, ty: op.result(), args, imm }
    }

    pub(crate) fn typed(self, ty: Type) -> Inst {
        Inst { ty, ..self }
    }

    pub fn args(&self) -> &[Value] {
        &self.args[..self.op.operands().len()]
    }

    pub(crate) fn map_args(mut self, mut map: impl FnMut(Value) -> Value) -> Inst {
        for arg in &mut self.args[..self.op.operands().len()] {
            *arg = map(*arg);
        }
        self
    }
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub(crate) insts: Vec<Inst>,
    pub(crate) requests: Vec<Request>,
    pub(crate) subjects: Vec<Subject>,
    /// Constant tables, which `DataAddress` and `LaneConst` point into.
    pub(crate) data: Vec<u32>,
}

impl std::ops::Index<Value> for Function {
    type Output = Inst;

    fn index(&self, value: Value) -> &Inst {
        &self.insts[value.index()]
    }
}

impl Function {
    pub fn insts(&self) -> &[Inst] {
        &self.insts
    }

    pub fn requests(&self) -> &[Request] {
        &self.requests
    }

    /// About what it takes in memory.
    pub fn bytes(&self) -> usize {
        let operands: usize = self.requests.iter().map(|request| size_of_val(&*request.operands).max(32)).sum();
        size_of_val(&self.insts[..]) + size_of_val(&self.data[..]) + size_of_val(&self.requests[..]) + operands
    }

    pub fn uses(&self, op: Op) -> bool {
        self.insts.iter().any(|inst| inst.op == op)
    }
}
