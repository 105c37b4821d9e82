//! Statements. Each says whether control can go on past it.

use tilegl_interface::{Ask, Request};
use tilegl_shader::{Bool, Label};

use super::Emitter;
use crate::error::Result;
use crate::limits;
use crate::tree::{BlockId, ExprId, Statement, Switch, VariableId};

impl<'b, 'm> Emitter<'b, 'm> {
    pub(super) fn statements(&mut self, statements: &'m [Statement]) -> Result<bool> {
        for statement in statements {
            self.advance_clock(statement);
            if !self.nested(|emitter| emitter.statement(statement))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn block(&mut self, id: BlockId) -> Result<bool> {
        self.statements(&self.unit()[id])
    }

    fn statement(&mut self, statement: &'m Statement) -> Result<bool> {
        match *statement {
            Statement::Expr(id) => self.perform(id).map(|()| true),
            Statement::Declare(id, initializer) => self.declare(id, initializer).map(|()| true),
            Statement::If(condition, then, otherwise) => {
                let condition = self.truth(condition)?;
                self.branch(condition, then, Some(otherwise))
            }
            Statement::Loop(ref repeat) => self.repeat(repeat),
            Statement::Switch(ref switch) => self.switch(switch).map(|()| true),
            Statement::Numbered(None, body) => self.block(body),
            Statement::Numbered(Some(number), body) => {
                self.frame.numbered.push((number, self.b.begin_block()));
                self.block(body)?;
                self.frame.numbered.pop();
                self.b.end();
                Ok(true)
            }
            Statement::Leave(number) => {
                Ok(self.jump(self.frame.numbered.iter().rfind(|it| it.0 == number).map(|it| it.1)))
            }
            Statement::Break => Ok(self.jump(self.frame.break_to)),
            Statement::Continue => Ok(self.jump(self.frame.continue_to)),
            Statement::Return(value) => self.set_result(value).map(|()| self.jump(self.frame.exit)),
            Statement::Discard => Ok(self.discard()),
            Statement::Demote => Ok(self.demote()),
        }
    }

    /// The clock counts an invocation's own work, since real time would make pictures differ from run to run.
    fn advance_clock(&self, statement: &Statement) {
        let [low, high] = self.clock[..] else { return };
        let cost = match *statement {
            Statement::Expr(id) | Statement::If(id, ..) | Statement::Declare(_, Some(id)) => {
                self.unit()[id].cost.max(1)
            }
            _ => 1,
        };
        low.set(low.get() + cost);
        high.set(high.get() + low.get().ult(cost).to_int());
    }

    #[inline(never)]
    fn demote(&self) -> bool {
        self.b.request(Request::Discard);
        self.demoted.set(true);
        true
    }

    fn jump(&self, target: Option<Label>) -> bool {
        self.b.break_out(target.expect("the parser noted every jump"));
        false
    }

    #[inline(never)]
    fn declare(&mut self, id: VariableId, initializer: Option<ExprId>) -> Result<()> {
        let variable = &self.unit()[id];
        // Only its length may be asked for, so it needs no place.
        if variable.ty.words() > limits::VARIABLE_WORDS {
            return Ok(());
        }
        let place = match initializer {
            Some(value) => self.place(value).and_then(|source| self.allocate_copy(variable, source)),
            None => self.allocate(variable, None),
        };
        *self.variable(id) = Some(place?);
        Ok(())
    }

    fn branch(&mut self, condition: Bool<'b>, then: BlockId, otherwise: Option<BlockId>) -> Result<bool> {
        let otherwise = otherwise.filter(|&id| !self.unit()[id].is_empty());
        if let Some(known) = condition.constant() {
            return if known { Some(then) } else { otherwise }.map_or(Ok(true), |taken| self.block(taken));
        }
        self.b.begin_if(condition);
        let mut goes_on = self.block(then)? || otherwise.is_none();
        if let Some(otherwise) = otherwise {
            self.b.begin_else();
            goes_on |= self.block(otherwise)?;
        }
        self.b.end();
        Ok(goes_on)
    }

    #[inline(never)]
    fn switch(&mut self, switch: &'m Switch) -> Result<()> {
        let (b, selector) = (self.b, self.value(switch.selector)?[0]);
        let values = switch.cases.iter().flat_map(|case| &case.labels).flatten();
        let is_default = values.fold(b.bool(true), |none, &value| none & selector.ne(value));
        let label = switch.has_break.then(|| b.begin_block());
        let outer = std::mem::replace(&mut self.frame.break_to, label);
        let mut enters = b.bool(false);
        for case in &switch.cases {
            enters = case
                .labels
                .iter()
                .fold(enters, |any, label| any | label.map_or(is_default, |value| selector.eq(value)));
            if !(self.branch(enters, case.body, None)? && case.falls_through) {
                enters = b.bool(false);
            }
        }
        self.frame.break_to = outer;
        label.inspect(|_| b.end());
        Ok(())
    }
}
