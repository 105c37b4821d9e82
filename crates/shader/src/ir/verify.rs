//! Checks types, nesting and visibility, so that passes can index freely.

use std::fmt;

use super::{Function, Inst, Kind, MAX_ANSWERS, Op, Type, Value};

#[derive(Debug, PartialEq, Eq)]
pub struct VerifyError {
    pub index: usize,
    pub inst: Inst,
    pub problem: &'static str,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "`%{} = {}`: {}", self.index, self.inst, self.problem)
    }
}

struct Verifier<'f> {
    function: &'f Function,
    /// The instructions that opened the regions around the current one.
    open: Vec<usize>,
    visible: Vec<bool>,
}

impl Function {
    pub fn verify(&self) -> Result<(), VerifyError> {
        let mut verifier = Verifier { function: self, open: Vec::new(), visible: Vec::new() };
        let error = |index: usize, problem| VerifyError { index, inst: self.insts[index], problem };
        for (index, inst) in self.insts.iter().enumerate() {
            verifier.check(inst).map_err(|problem| error(index, problem))?;
        }
        verifier.open.pop().map_or(Ok(()), |index| Err(error(index, "the region has no End")))
    }
}

fn require(holds: bool, problem: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(problem) }
}

impl Verifier<'_> {
    fn check(&mut self, inst: &Inst) -> Result<(), &'static str> {
        require(inst.op.kind() != Kind::Flow, "only lowering may use this operation")?;
        for (&arg, &ty) in inst.args().iter().zip(inst.op.operands()) {
            self.check_operand(arg, ty)?;
        }
        let def = |position: usize| &self.function.insts[inst.args[position].index()];
        match inst.op {
            Op::Get => require(def(0).op == Op::Declare, "not a variable")?,
            Op::Set => require(def(0).op == Op::Declare && def(0).ty == def(1).ty, "not a variable of that type")?,
            Op::ArrayGet | Op::ArraySet => require(def(0).op == Op::DeclareArray, "not an array")?,
            Op::DeclareArray => require(inst.imm > 0, "the array is empty")?,
            Op::Answer => {
                require(def(0).op == Op::Request, "not a request")?;
                require(inst.imm < self.function.requests[def(0).imm as usize].answers, "the answer is shorter")?;
            }
            Op::Break => require(matches!(def(0).op, Op::Loop | Op::Block), "not a loop or block")?,
            Op::Request => {
                let request = self.function.requests.get(inst.imm as usize).ok_or("no such request")?;
                request.operands.iter().try_for_each(|&operand| self.check_operand(operand, Type::Word))?;
                require(request.answers as usize <= MAX_ANSWERS, "the answer is too long")?;
            }
            Op::Else | Op::End => {
                let start = self.open.pop().ok_or("no region is open")?;
                require(inst.op == Op::End || self.function.insts[start].op == Op::If, "no If is open")?;
                for (visible, inner) in self.visible[start..].iter_mut().zip(&self.function.insts[start..]) {
                    *visible = inner.op.kind() == Kind::Constant;
                }
            }
            _ => {}
        }
        if matches!(inst.op, Op::If | Op::Else | Op::Loop | Op::Block) {
            self.open.push(self.visible.len());
        }
        self.visible.push(true);
        Ok(())
    }

    fn check_operand(&self, arg: Value, ty: Type) -> Result<(), &'static str> {
        require(self.visible.get(arg.index()) == Some(&true), "an operand is not visible here")?;
        let def = &self.function.insts[arg.index()];
        require(ty == Type::Void || (def.ty == ty && def.op != Op::Declare), "an operand has the wrong type")
    }
}
