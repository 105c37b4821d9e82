//! The integer expressions of `#if` and `#line`.

use super::lexer::{Kind, Token};
use crate::error::{Location, Result, ensure, fail};
use crate::eval::BinaryOp;
use crate::limits;
use crate::stack::Stack;

struct Evaluator<'t, 's> {
    rest: &'t [Token<'s>],
    at: Location,
    /// Whether an undefined name is an error, rather than zero.
    strict: bool,
    nesting: u32,
    stack: Stack,
}

/// The value of each expression in `tokens`.
pub fn evaluate(at: Location, tokens: &[Token], strict: bool, stack: Stack) -> Result<Vec<i64>> {
    let mut evaluator = Evaluator { rest: tokens, at, strict, nesting: 0, stack };
    let mut values = Vec::new();
    while !evaluator.rest.is_empty() {
        values.push(evaluator.binary(0, true)?);
    }
    Ok(values)
}

impl Evaluator<'_, '_> {
    /// `live` is false in an operand that short-circuiting skips.
    fn binary(&mut self, lowest: u8, live: bool) -> Result<i64> {
        let mut left = self.unary(live)?;
        while let Some(op) = self.rest.first().and_then(|token| BinaryOp::from_text(token.text))
            && op.precedence() >= lowest
        {
            self.rest = &self.rest[1..];
            let decided = (op == BinaryOp::And && left == 0) || (op == BinaryOp::Or && left != 0);
            let right = self.binary(op.precedence() + 1, live && !decided)?;
            left = self.apply(op, left, right, live)?;
        }
        Ok(left)
    }

    fn apply(&self, op: BinaryOp, left: i64, right: i64, live: bool) -> Result<i64> {
        Ok(match op {
            BinaryOp::Divide | BinaryOp::Remainder if right == 0 => {
                ensure!(self.at, !live, "division by zero in a directive");
                0
            }
            BinaryOp::Add => left.wrapping_add(right),
            BinaryOp::Subtract => left.wrapping_sub(right),
            BinaryOp::Multiply => left.wrapping_mul(right),
            BinaryOp::Divide => left.wrapping_div(right),
            BinaryOp::Remainder => left.wrapping_rem(right),
            BinaryOp::ShiftLeft => left.wrapping_shl(right as u32),
            BinaryOp::ShiftRight => left.wrapping_shr(right as u32),
            BinaryOp::BitAnd => left & right,
            BinaryOp::BitOr => left | right,
            BinaryOp::BitXor => left ^ right,
            BinaryOp::Less => (left < right).into(),
            BinaryOp::Greater => (left > right).into(),
            BinaryOp::LessEqual => (left <= right).into(),
            BinaryOp::GreaterEqual => (left >= right).into(),
            BinaryOp::Equal => (left == right).into(),
            BinaryOp::NotEqual => (left != right).into(),
            BinaryOp::And => (left != 0 && right != 0).into(),
            BinaryOp::Or => (left != 0 || right != 0).into(),
            BinaryOp::Xor => fail!(self.at, "`^^` cannot be used in a directive"),
        })
    }

    fn unary(&mut self, live: bool) -> Result<i64> {
        self.stack.check()?;
        self.nesting += 1;
        ensure!(self.at, self.nesting <= limits::NESTING, "nesting is past the limit of {}", limits::NESTING);
        let Some(token) = self.rest.split_off_first() else { fail!(self.at, "the expression is incomplete") };
        let value = match (token.kind, token.text) {
            (_, "+") => self.unary(live)?,
            (_, "-") => self.unary(live)?.wrapping_neg(),
            (_, "~") => !self.unary(live)?,
            (_, "!") => (self.unary(live)? == 0).into(),
            (_, "(") => {
                let value = self.binary(0, live)?;
                ensure!(self.at, self.rest.split_off_first().is_some_and(|token| token.text == ")"), "expected `)`");
                value
            }
            (Kind::Word, name) => {
                ensure!(token.at, !(self.strict && live), "`{name}` is not defined");
                0
            }
            (_, text) => match super::parse_integer(text.strip_suffix(['u', 'U']).unwrap_or(text)) {
                Some(value) => value as i64,
                None => fail!(token.at, "expected an integer, not `{text}`"),
            },
        };
        self.nesting -= 1;
        Ok(value)
    }
}
