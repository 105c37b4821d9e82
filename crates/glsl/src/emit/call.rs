//! Calls, all of which are inlined.

use super::place::{Cell, Place, SELECTABLE_WORDS};
use super::{Emitter, Frame, contents};
use crate::error::{Linking, Result, fail};
use crate::eval::{self, Evaluator, Operand, Words};
use crate::link::Callee;
use crate::tree::{Body, Direction, ExprId, ExprKind, FunctionId, Signature, Statement, Storage};

/// What a parameter starts as, and where it goes afterwards.
#[derive(Clone)]
pub struct Argument<'b, 'm> {
    source: Option<Place<'b, 'm>>,
    target: Option<Place<'b, 'm>>,
    /// The callee can work on the caller's own array, and nothing will show the difference.
    is_lent: bool,
}

impl<'b, 'm> Emitter<'b, 'm> {
    /// Evaluates arguments from left to right.
    fn arguments(&mut self, signature: &Signature, arguments: &[ExprId], lends: bool) -> Result<Vec<Argument<'b, 'm>>> {
        let evaluate = |(&argument, parameter): (&ExprId, &crate::tree::Parameter)| {
            let place = self.place(argument)?;
            let is_lent = matches!(place.cell, Cell::Array(_))
                && place.ty == parameter.ty
                && place.ty.words() > SELECTABLE_WORDS
                && self.is_private_to_call(argument, arguments);
            let source = match parameter.direction {
                _ if is_lent && lends => Some(place.clone()),
                Direction::Out => None,
                _ if place.never_changes() => Some(place.clone()),
                _ => Some(Place::value(&self.load(&place)?, &parameter.ty)),
            };
            Ok(Argument {
                source,
                target: (parameter.direction != Direction::In).then_some(place),
                is_lent: is_lent && lends,
            })
        };
        arguments.iter().zip(&signature.parameters).map(evaluate).collect()
    }

    /// Whether an argument is part of a local variable that no other argument is part of or could change.
    fn is_private_to_call(&self, argument: ExprId, all: &[ExprId]) -> bool {
        let unit = self.unit();
        let variable = |mut id: ExprId| loop {
            match unit[id].kind {
                ExprKind::Variable(variable) => return Some(variable),
                ExprKind::Member(base, _) | ExprKind::Index(base, _) | ExprKind::Swizzle(base, _) => id = base,
                _ => return None,
            }
        };
        variable(argument).is_some_and(|own| {
            let is_apart = |&other: &ExprId| !unit[other].has_effects && variable(other) != Some(own);
            unit[own].storage == Storage::Local && all.iter().filter(|&&other| other != argument).all(is_apart)
        })
    }

    #[inline(never)]
    pub(super) fn call(&mut self, id: FunctionId, arguments: &[ExprId]) -> Result<Words<'b>> {
        let Some(callee) = self.module.definitions[self.frame.unit][id.0] else {
            fail!(Linking, "`{}` is called but never defined", self.unit()[id].name)
        };
        let arguments = self.arguments(&self.unit()[id].signature, arguments, true)?;
        self.inline(callee, arguments)
    }

    #[inline(never)]
    pub(super) fn call_indirect(&mut self, signature: &Signature, arguments: &[ExprId]) -> Result<Words<'b>> {
        let selector = self.value(arguments[0])?[0];
        let cases = self.module.implementing(&self.unit()[arguments[0]].ty.to_string()).collect::<Vec<_>>();
        let cases =
            cases.into_iter().filter(|&(_, callee)| self.module.function(callee).signature == *signature).collect();
        let arguments = self.arguments(signature, &arguments[1..], true)?;
        self.dispatch(selector, cases, signature.result.words(), |emitter, callee| {
            emitter.inline(callee, arguments.clone())
        })
    }

    #[inline(never)]
    pub(super) fn call_builtin(
        &mut self,
        evaluator: Evaluator,
        signature: &Signature,
        arguments: &[ExprId],
    ) -> Result<Words<'b>> {
        let arguments = self.arguments(signature, arguments, false)?;
        let mut operands = Vec::new();
        for source in arguments.iter().filter_map(|argument| argument.source.as_ref()) {
            operands.push(Operand { ty: &source.ty, words: self.load(source)? });
        }
        let mut words = evaluator.apply(&operands).into_iter();
        let result = words.by_ref().take(signature.result.words() as usize).collect();
        for (argument, parameter) in arguments.iter().zip(&signature.parameters) {
            if let Some(target) = &argument.target {
                let value = words.by_ref().take(parameter.ty.words() as usize).collect();
                self.store(target, &eval::convert(value, &parameter.ty, &target.ty));
            }
        }
        Ok(result)
    }

    pub(super) fn inline(&mut self, callee: Callee, arguments: Vec<Argument<'b, 'm>>) -> Result<Words<'b>> {
        let function = self.module.function(callee);
        let body = function.body.as_ref().expect("a callee is a definition");
        let caller = std::mem::replace(&mut self.frame, Frame { unit: callee.unit, ..Frame::default() });
        let copies_out = self.bind_parameters(body, arguments)?;
        let result = self.body(body, function.signature.result.words())?;
        self.frame = caller;
        for (parameter, target) in copies_out {
            let words = self.load(&parameter)?;
            self.store(&target, &eval::convert(words, &parameter.ty, &target.ty));
        }
        Ok(result)
    }

    /// Returns each parameter that must be copied out, with where to. Its frame stays out of the recursion.
    #[inline(never)]
    fn bind_parameters(
        &mut self,
        body: &'m Body,
        arguments: Vec<Argument<'b, 'm>>,
    ) -> Result<Vec<(Place<'b, 'm>, Place<'b, 'm>)>> {
        let mut copies_out = Vec::new();
        for (&id, Argument { source, target, is_lent }) in body.parameters.iter().zip(arguments) {
            let variable = &self.unit()[id];
            if is_lent && (target.is_some() || variable.writes == 0) {
                *self.variable(id) = source;
                continue;
            }
            let place = match source {
                Some(source) => self.allocate_copy(variable, source),
                None => self.allocate(variable, None),
            }?;
            copies_out.extend(target.map(|target| (place.clone(), target)));
            *self.variable(id) = Some(place);
        }
        Ok(copies_out)
    }

    /// Only the statements from the first early `return` on need a block to leave.
    fn body(&mut self, body: &'m Body, result_words: u32) -> Result<Words<'b>> {
        let (statements, last_value) = match &body.statements[..] {
            [rest @ .., Statement::Return(value)] => (rest, *value),
            all => (all, None),
        };
        let (plain, leaving) = statements.split_at(body.early_return.unwrap_or(usize::MAX).min(statements.len()));
        let mut goes_on = self.statements(plain)?;
        if leaving.is_empty() {
            return last_value.filter(|_| goes_on).map_or(Ok(self.zeros(result_words)), |value| self.value(value));
        }
        self.frame.result = self.carriers(result_words);
        self.frame.exit = Some(self.b.begin_block());
        goes_on = goes_on && self.statements(leaving)?;
        self.set_result(last_value.filter(|_| goes_on))?;
        self.b.end();
        Ok(contents(&self.frame.result))
    }

    pub(super) fn set_result(&mut self, value: Option<ExprId>) -> Result<()> {
        if let Some(value) = value {
            let words = self.value(value)?;
            super::assign(&self.frame.result, &words);
        }
        Ok(())
    }
}
