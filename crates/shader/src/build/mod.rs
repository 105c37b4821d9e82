//! Writing IR. Handles overload the operators, so generated code reads like the arithmetic that it does.

mod atomic;
mod control;
mod double;
mod float;
mod fold;
pub(crate) mod graph;
mod handle;
mod inline;
mod int;
mod math;
mod memory;
mod request;
mod span;

use std::cell::RefCell;

pub use atomic::Change;
use control::Regions;
pub use control::{Array, Label, Var};
pub use double::Double;
use graph::Graph;
pub use handle::{Bool, Float, Handle, Int, Operand, Scalar};
pub use inline::{Host, Inliner};
pub use memory::Width;
pub use request::Reply;
pub use span::Span;
use tilegl_system::room;

use crate::ir::{Function, Inst, MAX_LANES, Op, Request, Subject, Value};

/// Builds one [`Function`], folding constants and merging equal expressions as it goes.
#[derive(Default)]
pub struct Builder(RefCell<State>);

#[derive(Default)]
struct State {
    graph: Graph,
    regions: Regions,
    requests: Vec<Request>,
    subjects: Vec<Subject>,
    data: Vec<u32>,
}

impl Builder {
    pub fn new() -> Builder {
        Builder::default()
    }

    pub fn finish(self) -> Function {
        let State { graph, regions: _, requests, subjects, data } = self.0.into_inner();
        let function = Function { insts: graph.insts, requests, subjects, data };
        debug_assert_eq!(function.verify().map_err(|error| error.to_string()), Ok(()), "in\n{function}");
        function
    }

    /// How many instructions there are so far, for front ends that bound their output.
    pub fn size(&self) -> usize {
        self.0.borrow().graph.insts.len()
    }

    /// Any operation that is not part of the structure. The handles' methods are the usual way in.
    pub fn op<'b, H: Handle<'b>>(&'b self, op: Op, args: &[Value], imm: u32) -> H {
        H::wrap(self, self.emit(Inst::new(op, args, imm)))
    }

    pub fn float(&self, value: f32) -> Float<'_> {
        self.op(Op::Const, &[], value.to_bits())
    }

    pub fn int(&self, value: i32) -> Int<'_> {
        self.uint(value as u32)
    }

    pub fn uint(&self, value: u32) -> Int<'_> {
        self.op(Op::Const, &[], value)
    }

    pub fn bool(&self, value: bool) -> Bool<'_> {
        self.op(Op::MaskConst, &[], u32::from(value).wrapping_neg())
    }

    pub fn scalar(&self, value: i32) -> Scalar<'_> {
        self.op(Op::ScalarConst, &[], value as u32)
    }

    /// A constant that differs from lane to lane.
    pub fn per_lane(&self, word: impl FnMut(usize) -> u32) -> Int<'_> {
        let words: [u32; MAX_LANES] = std::array::from_fn(word);
        self.op(Op::LaneConst, &[], self.intern_data(&words))
    }

    pub fn lane_index(&self) -> Int<'_> {
        self.per_lane(|lane| lane as u32)
    }

    /// `table[index]`, where an index past the end stands for the last word.
    pub fn lookup<'b>(&'b self, table: &[u32], index: Int<'b>) -> Int<'b> {
        let index = index.umin(table.len() as u32 - 1);
        match index.constant() {
            Some(index) => self.uint(table[index as usize]),
            None if table.len() <= MAX_LANES => self.table(table).read_table(index, 0),
            None => self.table(table).gather(index << 2, 0),
        }
    }

    /// The address of a copy of `words`, padded to whole vectors.
    pub fn table(&self, words: &[u32]) -> Scalar<'_> {
        self.op(Op::DataAddress, &[], self.intern_data(words))
    }

    fn intern_data(&self, words: &[u32]) -> u32 {
        let data = &mut self.0.borrow_mut().data;
        let known = data.windows(words.len()).step_by(MAX_LANES).position(|window| window == words);
        known.map(|index| index * MAX_LANES).unwrap_or_else(|| {
            let start = data.len();
            room::require(2 * size_of::<u32>() * (start + words.len()));
            data.extend_from_slice(words);
            data.resize(data.len().next_multiple_of(MAX_LANES), 0);
            start
        }) as u32
    }

    fn emit(&self, inst: Inst) -> Value {
        let State { graph, regions, .. } = &mut *self.0.borrow_mut();
        if !inst.op.kind().is_pure() {
            return graph.push(inst);
        }
        graph.simplify(inst).unwrap_or_else(|inst| graph.remember(inst, regions.scope()))
    }

    fn definition(&self, value: Value) -> Inst {
        self.0.borrow().graph[value]
    }

    fn constant_bits(&self, value: Value) -> Option<u32> {
        self.0.borrow().graph.constant_bits(value)
    }
}
