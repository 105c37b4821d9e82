//! Regions, variables and arrays.

use std::marker::PhantomData;

use rustc_hash::FxHashMap;

use super::graph::Scope;
use super::handle::{Bool, Handle, Int, Operand, Scalar};
use super::{Builder, State};
use crate::ir::{Inst, Op, Value};

/// A loop or block that [`Builder::break_out`] can leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub(super) Value);

/// The open regions, and what each variable is known to hold, so that reading it back costs nothing and constants fold.
#[derive(Default)]
pub(super) struct Regions {
    open: Vec<Region>,
    /// A variable's value, and the instruction from which it has been known.
    contents: FxHashMap<Value, (Value, Value)>,
}

struct Region {
    scope: Scope,
    /// The start of the innermost loop. What was known before it may change on the way round.
    loop_start: Value,
    /// Variables whose contents were learned in here, and are forgotten at the end.
    touched: Vec<Value>,
}

impl Regions {
    pub fn scope(&self) -> Scope {
        self.open.last().map_or(Scope::ROOT, |region| region.scope)
    }

    fn loop_start(&self) -> Value {
        self.open.last().map_or(Value(0), |region| region.loop_start)
    }

    fn learn(&mut self, var: Value, value: Value, since: Value) {
        self.contents.insert(var, (value, since));
        if let Some(region) = self.open.last_mut() {
            region.touched.push(var);
        }
    }

    fn recall(&self, var: Value) -> Option<Value> {
        self.contents.get(&var).filter(|&&(_, since)| since >= self.loop_start()).map(|&(value, _)| value)
    }
}

impl Builder {
    fn open(&self, op: Op, args: &[Value]) -> Label {
        let State { graph, regions, .. } = &mut *self.0.borrow_mut();
        let start = graph.push(Inst::new(op, args, 0));
        let loop_start = if op == Op::Loop { start } else { regions.loop_start() };
        regions.open.push(Region { scope: graph.open_scope(), loop_start, touched: Vec::new() });
        Label(start)
    }

    fn close(&self) {
        let State { graph, regions, .. } = &mut *self.0.borrow_mut();
        let region = regions.open.pop().expect("a region is open");
        graph.close_scope(region.scope);
        for var in region.touched {
            regions.contents.remove(&var);
        }
    }

    pub fn begin_if(&self, condition: Bool) {
        self.open(Op::If, &[condition.value]);
    }

    pub fn begin_else(&self) {
        self.close();
        self.open(Op::Else, &[]);
    }

    pub fn begin_loop(&self) -> Label {
        self.open(Op::Loop, &[])
    }

    /// A region to break out of: `continue`, `return` and `switch` are built on it.
    pub fn begin_block(&self) -> Label {
        self.open(Op::Block, &[])
    }

    pub fn end(&self) {
        self.close();
        self.emit(Inst::new(Op::End, &[], 0));
    }

    pub fn break_out(&self, label: Label) {
        self.emit(Inst::new(Op::Break, &[label.0], 0));
    }

    pub fn break_if(&self, condition: Bool, label: Label) {
        self.when(condition, || self.break_out(label));
    }

    /// Builds `then` in an `If`, or without one, or not at all, if the condition is a constant.
    pub fn when(&self, condition: Bool, then: impl FnOnce()) {
        match condition.constant() {
            Some(true) => then(),
            Some(false) => {}
            None => {
                self.begin_if(condition);
                then();
                self.end();
            }
        }
    }

    /// The same for code that seldom runs, and is kept out of the way of the rest.
    pub fn rarely(&self, condition: Bool, then: impl FnOnce()) {
        let start = self.open(Op::If, &[condition.value]).0;
        self.0.borrow_mut().graph.insts[start.index()].imm = 1;
        then();
        self.end();
    }

    pub fn either(&self, condition: Bool, then: impl FnOnce(), otherwise: impl FnOnce()) {
        match condition.constant() {
            Some(true) => then(),
            Some(false) => otherwise(),
            None => {
                self.begin_if(condition);
                then();
                self.begin_else();
                otherwise();
                self.end();
            }
        }
    }

    pub fn repeat(&self, body: impl FnOnce(Label)) {
        body(self.begin_loop());
        self.end();
    }

    pub fn block(&self, body: impl FnOnce(Label)) {
        body(self.begin_block());
        self.end();
    }

    /// Runs `body` for `start`, `start + step` and so on below `end`, and at least once.
    pub fn count<'b>(&'b self, start: Scalar<'b>, end: Scalar<'b>, step: i32, body: impl FnOnce(Scalar<'b>)) {
        if let (Some(first), Some(end)) = (self.constant_bits(start.value), self.constant_bits(end.value))
            && first as i32 + step >= end as i32
        {
            return body(start);
        }
        let counter = self.var(start);
        self.repeat(|done| {
            let current = counter.get();
            body(current);
            counter.set(current + step);
            self.break_if((current + step).ge(end), done);
        });
    }

    /// The lanes that reach this point.
    pub fn active(&self) -> Bool<'_> {
        self.op(Op::Active, &[], 0)
    }

    /// A variable that lives until the current region ends. Declare it as deep as it can be: that saves masking.
    pub fn var<'b, H: Handle<'b>>(&'b self, initial: H) -> Var<'b, H> {
        Var { b: self, name: self.declare(initial.value()), handle: PhantomData }
    }

    /// `len` words in each lane, all zero, that live until the current region ends.
    pub fn array(&self, len: u32) -> Array<'_> {
        Array { b: self, name: self.emit(Inst::new(Op::DeclareArray, &[], len)) }
    }

    pub(super) fn declare(&self, initial: Value) -> Value {
        let State { graph, regions, .. } = &mut *self.0.borrow_mut();
        let name = graph.push(Inst::new(Op::Declare, &[initial], 0).typed(graph[initial].ty));
        regions.learn(name, initial, name);
        name
    }

    pub(super) fn get(&self, name: Value) -> Value {
        let State { graph, regions, .. } = &mut *self.0.borrow_mut();
        regions.recall(name).unwrap_or_else(|| {
            let value = graph.push(Inst::new(Op::Get, &[name], 0).typed(graph[name].ty));
            regions.learn(name, value, value);
            value
        })
    }

    pub(super) fn set(&self, name: Value, value: Value) {
        let State { graph, regions, .. } = &mut *self.0.borrow_mut();
        let since = graph.push(Inst::new(Op::Set, &[name, value], 0));
        regions.learn(name, value, since);
    }
}

#[derive(Clone, Copy)]
pub struct Var<'b, H> {
    b: &'b Builder,
    name: Value,
    handle: PhantomData<H>,
}

impl<'b, H: Handle<'b>> Var<'b, H> {
    pub fn get(self) -> H {
        H::wrap(self.b, self.b.get(self.name))
    }

    pub fn set(self, value: impl Operand<'b, H>) {
        self.b.set(self.name, value.build(self.b).value());
    }
}

/// Words with a dynamic index. An array whose indices all turn out constant costs no more than variables.
#[derive(Clone, Copy)]
pub struct Array<'b> {
    b: &'b Builder,
    name: Value,
}

impl<'b> Array<'b> {
    pub fn get(self, index: Int<'b>) -> Int<'b> {
        self.b.op(Op::ArrayGet, &[self.name, index.value], 0)
    }

    pub fn set(self, index: Int<'b>, value: Int<'b>) {
        self.b.emit(Inst::new(Op::ArraySet, &[self.name, index.value, value.value], 0));
    }
}
