//! Expressions.

use smallvec::SmallVec;
use tilegl_interface::{Ask, Position, Request, System};
use tilegl_shader::Bool;

use super::place::{Cell, Place};
use super::{Emitter, assign, contents};
use crate::builtin::Intrinsic;
use crate::error::{Linking, Result, ensure};
use crate::eval::{BinaryOp, Operand, Operation, Words};
use crate::limits;
use crate::state_var::MatrixName;
use crate::tree::{Expr, ExprId, ExprKind, Storage, VariableId};
use crate::types::Type;

impl<'b, 'm> Emitter<'b, 'm> {
    pub(super) fn variable(&mut self, id: VariableId) -> &mut Option<Place<'b, 'm>> {
        &mut self.variables[self.frame.unit][id.0]
    }

    #[inline(never)]
    fn place_of(&mut self, id: VariableId) -> Result<Place<'b, 'm>> {
        let (variable, limit) = (&self.unit()[id], limits::VARIABLE_WORDS);
        ensure!(
            Linking,
            variable.storage != Storage::Local || variable.ty.words() <= limit,
            "the size of `{}` is past the limit of {limit} words",
            variable.name
        );
        Ok(self.variable(id).clone().expect("a variable is declared before its use"))
    }

    /// Where an expression's value is. One that is not part of a variable is computed.
    pub(super) fn place(&mut self, id: ExprId) -> Result<Place<'b, 'm>> {
        let Expr { kind, ty, .. } = &self.unit()[id];
        let base = match *kind {
            ExprKind::Constant(ref words) => return Ok(Place::new(Cell::Table(words), ty)),
            ExprKind::Variable(id) => return self.place_of(id),
            ExprKind::Member(base, _) | ExprKind::Index(base, _) | ExprKind::Swizzle(base, _) => base,
            _ => return Ok(Place::value(&self.value(id)?, ty)),
        };
        let mut place = self.nested(|emitter| emitter.place(base))?;
        match *kind {
            ExprKind::Member(_, index) => place.narrow_to_member(index),
            ExprKind::Index(_, index) => place.subscript(self.b, self.value(index)?[0]),
            ExprKind::Swizzle(_, ref picks) => place.swizzle(picks, ty),
            _ => {}
        }
        Ok(place)
    }

    /// Evaluates an expression for its effects alone.
    pub(super) fn perform(&mut self, id: ExprId) -> Result<()> {
        match self.unit()[id] {
            Expr { has_effects: false, .. } => Ok(()),
            Expr { kind: ExprKind::Member(..) | ExprKind::Index(..), .. } => self.place(id).map(drop),
            _ => self.value(id).map(drop),
        }
    }

    pub(super) fn truth(&mut self, id: ExprId) -> Result<Bool<'b>> {
        Ok(self.value(id)?[0].ne(0))
    }

    pub(super) fn value(&mut self, id: ExprId) -> Result<Words<'b>> {
        let Expr { kind, ty, .. } = &self.unit()[id];
        self.nested(|emitter| match kind {
            ExprKind::Constant(_)
            | ExprKind::Variable(_)
            | ExprKind::Member(..)
            | ExprKind::Index(..)
            | ExprKind::Swizzle(..) => emitter.read(id),
            ExprKind::Apply(operation, arguments) => emitter.apply(*operation, arguments, ty),
            ExprKind::Select(condition, if_true, if_false) => emitter.select(*condition, [*if_true, *if_false], ty),
            ExprKind::Sequence(first, second) => emitter.perform(*first).and_then(|()| emitter.value(*second)),
            ExprKind::Assign { target, op, value, gives_old_value } => {
                emitter.assignment(*target, *op, *value, *gives_old_value)
            }
            ExprKind::Call(function, arguments) => emitter.call(*function, arguments),
            ExprKind::CallIndirect(signature, arguments) => emitter.call_indirect(signature, arguments),
            ExprKind::CallBuiltin(evaluator, signature, arguments) => {
                emitter.call_builtin(*evaluator, signature, arguments)
            }
            ExprKind::Texture(function, arguments) => emitter.texture(function, arguments, ty),
            ExprKind::Intrinsic(intrinsic, arguments) => emitter.intrinsic(*intrinsic, arguments),
            ExprKind::Access(access, arguments) => emitter.access(*access, arguments, ty),
        })
    }

    fn read(&mut self, id: ExprId) -> Result<Words<'b>> {
        let place = self.place(id)?;
        self.load(&place)
    }

    fn apply(&mut self, operation: Operation, arguments: &[ExprId], ty: &Type) -> Result<Words<'b>> {
        let mut operands = SmallVec::<[Operand; 2]>::new();
        for &argument in arguments {
            operands.push(Operand { words: self.value(argument)?, ty: &self.unit()[argument].ty });
        }
        Ok(operation.apply(self.b, &operands, ty, self.module.layout.precise))
    }

    /// The new value of the target of `op=`.
    pub(super) fn combine(
        &self,
        op: BinaryOp,
        target: ExprId,
        old: Words<'b>,
        value: ExprId,
        words: Words<'b>,
    ) -> Words<'b> {
        let (unit, precise) = (self.unit(), self.module.layout.precise);
        let operands = [Operand { ty: &unit[target].ty, words: old }, Operand { ty: &unit[value].ty, words }];
        Operation::Binary(op).apply(self.b, &operands, &unit[target].ty, precise)
    }

    #[inline(never)]
    fn assignment(
        &mut self,
        target: ExprId,
        op: Option<BinaryOp>,
        value: ExprId,
        gives_old_value: bool,
    ) -> Result<Words<'b>> {
        let place = self.place(target)?;
        let words = self.value(value)?;
        let Some(op) = op else {
            self.store(&place, &words);
            return Ok(words);
        };
        let old = self.load(&place)?;
        let new = self.combine(op, target, old.clone(), value, words);
        self.store(&place, &new);
        Ok(if gives_old_value { old } else { new })
    }

    #[inline(never)]
    fn select(&mut self, condition: ExprId, [if_true, if_false]: [ExprId; 2], ty: &Type) -> Result<Words<'b>> {
        let condition = self.truth(condition)?;
        if let Some(known) = condition.constant() {
            return self.value(if known { if_true } else { if_false });
        }
        if [if_true, if_false].iter().map(|&id| &self.unit()[id]).all(|it| !it.has_effects && it.cost <= Expr::CHEAP) {
            let pairs = self.value(if_true)?.into_iter().zip(self.value(if_false)?);
            return Ok(pairs.map(|(first, second)| condition.select(first, second)).collect());
        }
        let result = self.carriers(ty.words());
        self.b.begin_if(condition);
        assign(&result, &self.value(if_true)?);
        self.b.begin_else();
        assign(&result, &self.value(if_false)?);
        self.b.end();
        Ok(contents(&result))
    }

    #[inline(never)]
    fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[ExprId]) -> Result<Words<'b>> {
        let first = arguments.first().map(|&argument| self.place(argument)).transpose()?;
        let second = arguments
            .get(1)
            .filter(|_| intrinsic != Intrinsic::Transform)
            .map_or(Ok(Words::new()), |&argument| self.value(argument))?;
        let at = match intrinsic {
            Intrinsic::InterpolateAtCentroid => Some(Position::Centroid),
            Intrinsic::InterpolateAtSample => Some(Position::Sample(second[0])),
            Intrinsic::InterpolateAtOffset => Some(Position::Offset([second[0], second[1]])),
            _ => None,
        };
        let words = first.map_or(Ok(Words::new()), |place| self.load_at(&place, at))?;
        let stream = words.first().and_then(|word| word.constant()).unwrap_or(0);
        self.b.request(match intrinsic {
            Intrinsic::EmitVertex => Request::EmitVertex { stream },
            Intrinsic::EndPrimitive => Request::EndPrimitive { stream },
            Intrinsic::Barrier => Request::Barrier,
            Intrinsic::MemoryBarrier(scope) => Request::MemoryBarrier(scope),
            Intrinsic::Group(function) => return Ok(function.build(self.b, &words, second.first().copied())),
            Intrinsic::Clock => return Ok(contents(&self.clock)),
            Intrinsic::IsHelper => {
                return Ok([self.b.system(System::HelperInvocation) | self.demoted.get().to_int()][..].into());
            }
            Intrinsic::Transform => {
                let vertex = [0, 1, 2, 3].map(|word| words[word].as_float());
                let position = self.state.transform(self.b, MatrixName::ModelViewProjection, vertex);
                return Ok(position.iter().map(|component| component.as_int()).collect());
            }
            _ => return Ok(words),
        });
        Ok(Words::new())
    }
}
