//! The type rules of operators, and implicit conversions.

use smallvec::smallvec;

use super::Parser;
use crate::error::{Result, ensure, fail};
use crate::eval::{BinaryOp, Evaluator, Operation};
use crate::language::feature;
use crate::tree::{Expr, ExprId, ExprKind};
use crate::types::{Base, Numeric, Type};

/// The shape of the result of arithmetic.
fn combine_shapes(op: BinaryOp, left: Numeric, right: Numeric) -> Option<Numeric> {
    match (left.is_matrix(), right.is_matrix()) {
        _ if left.is_scalar() => Some(right),
        _ if right.is_scalar() => Some(left),
        (true, _) if op == BinaryOp::Multiply => {
            (left.columns == right.rows).then_some(Numeric { columns: right.columns, ..left })
        }
        (false, true) if op == BinaryOp::Multiply => {
            (left.rows == right.rows).then_some(Numeric { rows: right.columns, ..left })
        }
        _ => (left == right).then_some(left),
    }
}

impl Parser<'_> {
    pub(super) fn converts(&self, from: Base, to: Base) -> bool {
        match (from, to) {
            (Base::Int | Base::Uint, Base::Float) => self.language.has(feature::IMPLICIT_FLOATS),
            (Base::Int, Base::Uint) => self.language.has(feature::IMPLICIT_UINTS),
            (Base::Int | Base::Uint | Base::Int64 | Base::Uint64 | Base::Float, Base::Double) => true,
            (Base::Int, Base::Int64) | (Base::Int | Base::Uint | Base::Int64, Base::Uint64) => true,
            _ => from == to,
        }
    }

    pub(super) fn type_converts(&self, from: &Type, to: &Type) -> bool {
        match (from, to) {
            (Type::Numeric(from), Type::Numeric(to)) => {
                from.with_base(to.base) == *to && self.converts(from.base, to.base)
            }
            _ => from.is(to) && !from.is_unsized(),
        }
    }

    pub(super) fn convert(&mut self, value: ExprId, to: &Type, what: &str) -> Result<ExprId> {
        self.check_readable(value)?;
        let from = &self.unit[value].ty;
        ensure!(self, self.type_converts(from, to), "{what} is of type {from}, which does not convert to {to}");
        if from.is(to) { Ok(value) } else { self.apply(Operation::Construct, smallvec![value], to.clone()) }
    }

    /// Converts one of two numeric operands to the other's base type, if either way is allowed.
    fn unify(&mut self, left: ExprId, right: ExprId) -> Result<(ExprId, ExprId)> {
        Ok(match (self.unit[left].ty.as_numeric(), self.unit[right].ty.as_numeric()) {
            (Some(a), Some(b)) if self.converts(b.base, a.base) => {
                (left, self.convert(right, &b.with_base(a.base).into(), "the operand")?)
            }
            (Some(a), Some(b)) if self.converts(a.base, b.base) => {
                (self.convert(left, &a.with_base(b.base).into(), "the operand")?, right)
            }
            _ => (left, right),
        })
    }

    fn check_whole_value(&self, ty: &Type, what: &str) -> Result<()> {
        ensure!(self, ty.is_plain_value(), "{what} cannot take a value of type {ty}");
        let is_restricted = if self.language.is_es() { ty.contents().has_array() } else { ty.is_array() };
        if is_restricted { self.require(feature::ARRAY_VALUES, &format!("{what} on an array")) } else { Ok(()) }
    }

    /// The operands after conversion, and the type of the result.
    fn check_binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> Result<(ExprId, ExprId, Type)> {
        use BinaryOp::*;
        let is_shift = matches!(op, ShiftLeft | ShiftRight);
        let (left, right) = if is_shift { (left, right) } else { self.unify(left, right)? };
        let (a, b) = (&self.unit[left].ty, &self.unit[right].ty);
        if is_shift || matches!(op, Remainder | BitAnd | BitOr | BitXor) {
            let lack = || self.language.lack_of(feature::UNSIGNED);
            ensure!(self, self.language.has(feature::UNSIGNED), "the operator `{}` {}", op.text(), lack());
        }
        let result = match (op, a.as_numeric().zip(b.as_numeric())) {
            (Equal | NotEqual, _) => {
                self.check_whole_value(a, "a comparison")?;
                a.is(b).then_some(Type::BOOL)
            }
            (And | Or | Xor, _) => (*a == Type::BOOL && a == b).then_some(Type::BOOL),
            (ShiftLeft | ShiftRight, Some((x, y))) => {
                (x.base.is_integer() && y.base.is_integer() && (y.is_scalar() || x.rows == y.rows)).then(|| a.clone())
            }
            (_, Some((x, y))) if x.base == y.base && x.base != Base::Bool => match op {
                Less | Greater | LessEqual | GreaterEqual => (x.is_scalar() && y.is_scalar()).then_some(Type::BOOL),
                Remainder | BitAnd | BitOr | BitXor if !x.base.is_integer() => None,
                _ => combine_shapes(op, x, y).map(Type::from),
            },
            _ => None,
        };
        let Some(result) = result else { fail!(self, "the operator `{}` cannot take {a} and {b}", op.text()) };
        Ok((left, right, result))
    }

    pub(super) fn binary_operation(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> Result<ExprId> {
        let (left, right, ty) = self.check_binary(op, left, right)?;
        if matches!(op, BinaryOp::And | BinaryOp::Or)
            && (self.unit[right].has_effects || self.unit[right].cost > Expr::CHEAP)
        {
            let decided = self.push_constant([u32::from(op == BinaryOp::Or)], Type::BOOL)?;
            let (if_true, if_false) = if op == BinaryOp::Or { (decided, right) } else { (right, decided) };
            return self.push(ExprKind::Select(left, if_true, if_false), ty);
        }
        self.apply(Operation::Binary(op), smallvec![left, right], ty)
    }

    pub(super) fn unary_operation(&mut self, op: &str, operand: ExprId) -> Result<ExprId> {
        let ty = self.unit[operand].ty.clone();
        let evaluator = match (op, ty.as_numeric().map(|numeric| numeric.base)) {
            ("!", _) if ty == Type::BOOL => Evaluator::Each(|a| (!a[0].truth()).into()),
            ("~", Some(base)) if base.is_integer() && self.language.has(feature::UNSIGNED) => {
                Evaluator::Each(|a| a[0].bitwise(a[0], |word, _| !word))
            }
            ("-", Some(base)) if base != Base::Bool => Evaluator::Each(|a| -a[0]),
            ("+", Some(base)) if base != Base::Bool => Evaluator::Each(|a| a[0]),
            _ => fail!(self, "the operator `{op}` cannot take {ty}"),
        };
        self.apply(Operation::Builtin(evaluator), smallvec![operand], ty)
    }

    /// `++` or `--`.
    pub(super) fn step(&mut self, op: &str, target: ExprId, gives_old_value: bool) -> Result<ExprId> {
        let ty = &self.unit[target].ty;
        let Some(numeric) = ty.as_numeric().filter(|it| it.base != Base::Bool) else {
            fail!(self, "the operator `{op}` cannot take {ty}")
        };
        let one = self.push_constant([1], Type::INT)?;
        let one = self.apply(Operation::Construct, smallvec![one], Type::vector(numeric.base, 1))?;
        self.assign(target, BinaryOp::from_text(&op[1..]), one, gives_old_value)
    }

    pub(super) fn assign(
        &mut self,
        target: ExprId,
        op: Option<BinaryOp>,
        value: ExprId,
        gives_old_value: bool,
    ) -> Result<ExprId> {
        let ty = self.unit[target].ty.clone();
        self.mark_written(target)?;
        self.check_whole_value(&ty, "an assignment")?;
        let value = match op {
            None => self.convert(value, &ty, "the assigned value")?,
            Some(op) => {
                let (_, value, result) = self.check_binary(op, target, value)?;
                ensure!(self, result == ty, "`{}=` gives {result}, which cannot be assigned to {ty}", op.text());
                value
            }
        };
        self.push(ExprKind::Assign { target, op, value, gives_old_value }, ty)
    }

    pub(super) fn select(&mut self, condition: ExprId, if_true: ExprId, if_false: ExprId) -> Result<ExprId> {
        ensure!(self, self.unit[condition].ty == Type::BOOL, "the condition of `?:` must be a bool");
        let (if_true, if_false) = self.unify(if_true, if_false)?;
        let (ty, other) = (self.unit[if_true].ty.clone(), &self.unit[if_false].ty);
        ensure!(self, ty.is(other), "the operator `?:` cannot choose between {ty} and {other}");
        if ty != Type::Void {
            self.check_whole_value(&ty, "`?:`")?;
            self.check_size(ty.words())?;
        }
        match [condition, if_true, if_false].map(|id| self.constant(id)) {
            [Some(&[truth]), Some(_), Some(_)] => Ok(if truth != 0 { if_true } else { if_false }),
            _ => self.push(ExprKind::Select(condition, if_true, if_false), ty),
        }
    }

    pub(super) fn sequence(&mut self, left: ExprId, right: ExprId) -> Result<ExprId> {
        let ty = self.unit[right].ty.clone();
        ensure!(self, !ty.is_unsized() && ty.as_block().is_none(), "the operator `,` cannot give {ty}");

        self.sequences += 1;
        if self.language.has(feature::CONSTANT_SEQUENCES)
            && self.constant(left).is_some()
            && self.constant(right).is_some()
        {
            return Ok(right);
        }
        self.push(ExprKind::Sequence(left, right), ty)
    }
}
