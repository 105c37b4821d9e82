//! Asking the host.

use std::any::Any;
use std::sync::Arc;

use super::handle::Int;
use super::{Builder, State};
use crate::ir::{Effect, Inst, Op, Request, Value};

/// The answer to a request.
#[derive(Clone, Copy)]
pub struct Reply<'b> {
    b: &'b Builder,
    request: Value,
}

impl<'b> Reply<'b> {
    pub fn word(self, index: u32) -> Int<'b> {
        self.b.op(Op::Answer, &[self.request], index)
    }
}

impl Builder {
    /// Makes a request. `subject` tells the host what it is about.
    pub fn call_host(
        &self,
        subject: impl Any + Send + Sync,
        operands: &[Int],
        answers: u32,
        effect: Effect,
    ) -> Reply<'_> {
        let State { graph, requests, subjects, .. } = &mut *self.0.borrow_mut();
        let request = graph.push(Inst::new(Op::Request, &[], requests.len() as u32));
        requests.push(Request { operands: operands.iter().map(|operand| operand.value).collect(), answers, effect });
        subjects.push(Arc::new(subject));
        Reply { b: self, request }
    }
}
