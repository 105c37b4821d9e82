//! Statements. Braces leave no trace: their contents join the list around them.

use rustc_hash::FxHashSet;

use super::Parser;
use super::function::Definition;
use super::scope::Symbol;
use crate::error::{Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::tree::{BlockId, Case, ExprId, ExprKind, Loop, Statement, Storage, Switch, VariableId};
use crate::types::{Base, Type};

/// How many times a loop is guessed to run, for the cost of what is around it.
const ASSUMED_TRIPS: u32 = 6;

/// An open loop or switch.
#[derive(Default)]
pub struct Breakable {
    is_loop: bool,
    breaks: u32,
    has_continue: bool,
}

impl<'s> Parser<'s> {
    pub(super) fn definition(&mut self) -> &mut Definition {
        self.definition.as_mut().expect("statements are inside functions")
    }

    pub(super) fn statement(&mut self, out: &mut Vec<Statement>) -> Result<()> {
        let returns = self.definition().returns;
        self.nested(|parser| match parser.peek() {
            "{" => parser.scoped(|parser| parser.braces(out)),
            "if" => parser.selection(out),
            "for" | "while" => parser.scoped(|parser| parser.leading_loop(out)),
            "do" => parser.trailing_loop(out),
            "switch" => parser.switch(out),
            "break" | "continue" | "return" | "discard" => parser.jump().map(|jump| out.push(jump)),
            "demote" if parser.language.has(feature::DEMOTE) => parser.jump().map(|jump| out.push(jump)),
            "goto" if parser.language.is_translated() => parser.leave(out),
            _ if parser.language.is_translated() && parser.token(1).text == ":" => parser.numbered_block(out),
            _ => parser.simple_statement(out),
        })?;
        let definition = self.definition();
        if definition.branching == 0 && definition.returns > returns {
            self.body.early_return.get_or_insert(out.len().saturating_sub(1));
        }
        Ok(())
    }

    pub(super) fn braces(&mut self, out: &mut Vec<Statement>) -> Result<()> {
        self.expect("{")?;
        while !self.eat("}") {
            self.statement(out)?;
        }
        Ok(())
    }

    fn simple_statement(&mut self, out: &mut Vec<Statement>) -> Result<()> {
        if self.eat(";") {
            return Ok(());
        }
        if self.at_declaration() {
            return self.declaration(out);
        }
        out.push(Statement::Expr(self.expression()?));
        self.expect(";")
    }

    pub(super) fn add_block(&mut self, statements: Vec<Statement>) -> BlockId {
        self.unit.blocks.push(statements);
        BlockId(self.unit.blocks.len() - 1)
    }

    pub(super) fn branch<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.definition().branching += 1;
        let parsed = parse(self)?;
        self.definition().branching -= 1;
        Ok(parsed)
    }

    fn substatement(&mut self) -> Result<BlockId> {
        let mut statements = Vec::new();
        self.branch(|parser| parser.scoped(|parser| parser.statement(&mut statements)))?;
        Ok(self.add_block(statements))
    }

    fn boolean(&mut self) -> Result<ExprId> {
        let condition = self.expression()?;
        self.check_readable(condition)?;
        ensure!(
            self,
            self.unit[condition].ty == Type::BOOL,
            "a condition must be a bool, not {}",
            self.unit[condition].ty
        );
        Ok(condition)
    }

    fn bracketed_boolean(&mut self) -> Result<ExprId> {
        self.expect("(")?;
        let condition = self.boolean()?;
        self.expect(")").map(|()| condition)
    }

    fn selection(&mut self, out: &mut Vec<Statement>) -> Result<()> {
        self.advance();
        let condition = self.bracketed_boolean()?;
        let then = self.substatement()?;
        let otherwise = if self.eat("else") { self.substatement()? } else { self.add_block(Vec::new()) };
        out.push(Statement::If(condition, then, otherwise));
        Ok(())
    }

    fn breakable<T>(&mut self, is_loop: bool, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, Breakable)> {
        self.definition().breakables.push(Breakable { is_loop, ..Breakable::default() });
        let parsed = self.branch(parse)?;
        Ok((parsed, self.definition().breakables.pop().unwrap_or_default()))
    }

    /// A condition that declares a variable becomes an assignment, with the declaration before the loop.
    fn loop_condition(&mut self, out: &mut Vec<Statement>) -> Result<ExprId> {
        if !self.at_declaration() {
            return self.boolean();
        }
        let (qualifiers, ty) = (self.qualifiers()?, self.type_specifier()?);
        let name = self.identifier()?;
        ensure!(self, ty == Type::BOOL && self.peek() == "=", "a condition must declare a bool with an initializer");
        let mut declared = Vec::new();
        self.declare_variable(&qualifiers, ty, name, &mut declared)?;
        let Some(Symbol::Variable(id)) = self.lookup(name) else { fail!(self, "`{name}` cannot be a condition") };
        self.hoist_declarations(&mut declared, out)?;
        if let Some(Statement::Expr(assignment)) = declared.pop() { Ok(assignment) } else { self.variable_expr(id) }
    }

    /// Moves declarations to `out`, and leaves their initializers behind as assignments.
    fn hoist_declarations(&mut self, statements: &mut Vec<Statement>, out: &mut Vec<Statement>) -> Result<()> {
        for statement in std::mem::take(statements) {
            let Statement::Declare(id, initializer) = statement else {
                statements.push(statement);
                continue;
            };
            out.push(Statement::Declare(id, None));
            if let Some(value) = initializer {
                let target = self.variable_expr(id)?;
                statements.push(self.initial_assignment(id, target, value)?);
            }
        }
        Ok(())
    }

    fn leading_loop(&mut self, out: &mut Vec<Statement>) -> Result<()> {
        let is_for = self.advance() == "for";
        self.expect("(")?;
        if is_for {
            self.simple_statement(out)?;
        }
        let cost_before = self.body.cost;
        let ((condition, step, counter, body), jumps) = self.breakable(true, |parser| {
            let condition = if is_for && parser.peek() == ";" { None } else { Some(parser.loop_condition(out)?) };
            if is_for {
                parser.expect(";")?;
            }
            let step = if is_for && parser.peek() != ")" { Some(parser.expression()?) } else { None };
            parser.expect(")")?;
            let counter = step.and_then(|step| parser.stepped_variable(step)).map(|id| (id, parser.unit[id].writes));
            let mut body = Vec::new();
            if parser.peek() == "{" {
                parser.nested(|parser| parser.braces(&mut body))
            } else {
                parser.statement(&mut body)
            }?;
            let counter = counter.filter(|&(id, writes)| parser.unit[id].writes == writes).map(|(id, _)| id);
            Ok((condition, step, counter, parser.add_block(body)))
        })?;
        let cost = self.body.cost - cost_before;
        self.body.cost = cost_before.saturating_add(cost.saturating_mul(ASSUMED_TRIPS));
        let (has_break, has_continue) = (jumps.breaks > 0, jumps.has_continue);
        out.push(Statement::Loop(Box::new(Loop {
            condition,
            tests_first: true,
            body,
            step,
            has_break,
            has_continue,
            counter,
            cost,
        })));
        Ok(())
    }

    fn stepped_variable(&self, step: ExprId) -> Option<VariableId> {
        let ExprKind::Assign { target, .. } = self.unit[step].kind else { return None };
        let ExprKind::Variable(id) = self.unit[target].kind else { return None };
        (self.unit[id].storage == Storage::Local && self.unit[id].ty.as_numeric()?.words() == 1).then_some(id)
    }

    fn trailing_loop(&mut self, out: &mut Vec<Statement>) -> Result<()> {
        self.advance();
        let (body, jumps) = self.breakable(true, Self::substatement)?;
        self.expect("while")?;
        let condition = Some(self.bracketed_boolean()?);
        let (has_break, has_continue) = (jumps.breaks > 0, jumps.has_continue);
        let repeat =
            Loop { condition, tests_first: false, body, step: None, has_break, has_continue, counter: None, cost: 0 };
        out.push(Statement::Loop(Box::new(repeat)));
        self.expect(";")
    }

    fn switch(&mut self, out: &mut Vec<Statement>) -> Result<()> {
        self.advance();
        self.require(feature::INTEGERS, "`switch`")?;
        self.expect("(")?;
        let selector = self.expression()?;
        self.check_readable(selector)?;
        let ty = self.unit[selector].ty.clone();
        ensure!(self, ty.is_integer_scalar(), "`switch` takes an integer, not {ty}");
        self.expect(")")?;
        self.expect("{")?;
        let (cases, jumps) = self.breakable(false, |parser| parser.scoped(|parser| parser.cases(&ty, out)))?;
        let final_breaks = cases.iter().filter(|case| !case.falls_through).count() as u32;
        out.push(Statement::Switch(Box::new(Switch { selector, cases, has_break: jumps.breaks > final_breaks })));
        Ok(())
    }

    fn cases(&mut self, selector: &Type, out: &mut Vec<Statement>) -> Result<Vec<Case>> {
        let (mut cases, mut seen) = (Vec::new(), FxHashSet::default());
        while !self.eat("}") {
            let mut labels = Vec::new();
            while matches!(self.peek(), "case" | "default") {
                let label = if self.advance() == "case" { Some(self.case_value(selector)?) } else { None };
                ensure!(self, seen.insert(label), "this `switch` already has that label");
                labels.push(label);
                self.expect(":")?;
            }
            if labels.is_empty() {
                return Err(self.unexpected("`case` or `default`"));
            }
            ensure!(self, self.peek() != "}", "the last label of a `switch` needs a statement");
            let mut body = Vec::new();
            while !matches!(self.peek(), "case" | "default" | "}") {
                self.statement(&mut body)?;
            }
            let falls_through = body.pop_if(|last| matches!(last, Statement::Break)).is_none();
            self.hoist_declarations(&mut body, out)?;
            cases.push(Case { labels, body: self.add_block(body), falls_through });
        }
        Ok(cases)
    }

    fn case_value(&mut self, selector: &Type) -> Result<u32> {
        let label = self.expression()?;
        let ty = &self.unit[label].ty;
        let suits = ty == selector || (ty.is_integer_scalar() && self.converts(Base::Int, Base::Uint));
        match self.constant(label) {
            Some(&[value]) if suits => Ok(value),
            _ => fail!(self, "a `case` label must be a constant {selector}"),
        }
    }

    fn jump(&mut self) -> Result<Statement> {
        let word = self.advance();
        let mut around = self.definition().breakables.iter_mut().rev();
        let statement = match word {
            "break" => around.next().map(|target| target.breaks += 1).map(|()| Statement::Break),
            "continue" => {
                around.find(|it| it.is_loop).map(|target| target.has_continue = true).map(|()| Statement::Continue)
            }
            "discard" => (self.language.stage == Stage::Fragment).then_some(Statement::Discard),
            "demote" => (self.language.stage == Stage::Fragment).then_some(Statement::Demote),
            _ => Some(Statement::Return(self.returned_value()?)),
        };
        let Some(statement) = statement else { fail!(self, "`{word}` cannot be used here") };
        self.expect(";").map(|()| statement)
    }

    fn returned_value(&mut self) -> Result<Option<ExprId>> {
        let definition = self.definition();
        definition.returns += 1;
        let id = definition.id;
        let wanted = self.unit[id].signature.result.clone();
        if self.peek() == ";" {
            ensure!(self, wanted == Type::Void, "`return` needs a value of type {wanted}");
            return Ok(None);
        }
        let value = self.expression()?;
        let given = &self.unit[value].ty;
        ensure!(self, wanted != Type::Void, "a void function cannot return a value");
        ensure!(
            self,
            given.is(&wanted) || self.language.has(feature::CONVERTED_RESULTS),
            "the function returns {wanted}, not {given}"
        );
        self.convert(value, &wanted, "the returned value").map(Some)
    }
}
