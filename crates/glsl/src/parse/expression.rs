//! The grammar of expressions, and adding nodes to the tree.

use tilegl_system::room;

use super::Parser;
use super::scope::Symbol;
use crate::error::{Result, ensure, fail};
use crate::eval::{BYTES_PER_WORD, BinaryOp, Operand, Operation};
use crate::language::feature;
use crate::limits;
use crate::preprocess::{Kind, parse_integer};
use crate::tree::{Arguments, Constant, Expr, ExprId, ExprKind};
use crate::types::{Base, Type};

const TEXTURE_COST: u32 = 40;
/// For a function whose body has not been seen.
const CALL_COST: u32 = 60;

impl<'s> Parser<'s> {
    pub(super) fn push(&mut self, kind: ExprKind, ty: Type) -> Result<ExprId> {
        let words = ty.as_numeric().map_or(4, |numeric| numeric.words());
        let (children, has_effects, cost): (&[ExprId], _, _) = match &kind {
            ExprKind::Constant(_) | ExprKind::Variable(_) => (&[], false, 0),
            ExprKind::Member(base, _) | ExprKind::Swizzle(base, _) => (&[*base], false, 0),
            ExprKind::Index(first, second) | ExprKind::Sequence(first, second) => (&[*first, *second], false, 1),
            ExprKind::Select(condition, first, second) => (&[*condition, *first, *second], false, words),
            ExprKind::Assign { target, value, .. } => (&[*target, *value], true, words),
            ExprKind::Apply(Operation::Builtin(_), arguments) => (arguments, false, 2 + 3 * words),
            ExprKind::Apply(_, arguments) => (arguments, false, words),
            ExprKind::Texture(_, arguments) => (arguments, false, TEXTURE_COST),
            ExprKind::Call(id, arguments) => {
                (arguments, true, self.unit[*id].body.as_ref().map_or(CALL_COST, |body| body.cost))
            }
            ExprKind::Access(access, arguments) => (arguments, access.writes(), TEXTURE_COST),
            ExprKind::CallIndirect(_, arguments) => (arguments, true, CALL_COST),
            ExprKind::CallBuiltin(_, _, arguments) | ExprKind::Intrinsic(_, arguments) => (arguments, true, 16),
        };
        let read = match kind {
            ExprKind::Apply(..) | ExprKind::Select(..) | ExprKind::Assign { op: Some(_), .. } => children,
            ExprKind::Index(..) | ExprKind::Sequence(..) => &children[1..],
            _ => &[],
        };
        read.iter().try_for_each(|&child| self.check_readable(child))?;
        self.body.cost = self.body.cost.saturating_add(cost);
        let (mut has_effects, mut cost, mut height) = (has_effects, cost, 0);
        for child in children.iter().map(|&child| &self.unit[child]) {
            has_effects |= child.has_effects;
            cost = cost.saturating_add(child.cost);
            height = height.max(child.height + 1);
        }
        let limit = limits::EXPRESSION_DEPTH;
        ensure!(self, height <= limit, "the expression's depth is past the limit of {limit} operations");
        self.meter.add(size_of::<Expr>());
        let memory = self.memory_of(&kind);
        self.unit.expressions.push(Expr { kind, ty, has_effects, memory, height, cost });
        Ok(ExprId(self.unit.expressions.len() - 1))
    }

    pub(super) fn constant(&self, id: ExprId) -> Option<&[u32]> {
        if let ExprKind::Constant(words) = &self.unit[id].kind { Some(words) } else { None }
    }

    pub(super) fn push_constant(&mut self, words: impl Into<Constant>, ty: Type) -> Result<ExprId> {
        self.push(ExprKind::Constant(words.into()), ty)
    }

    pub(super) fn spend_on_constants(&mut self, words: usize) -> Result<()> {
        self.folded_words += words;
        let limit = limits::CONSTANT_WORDS;
        ensure!(self, self.folded_words <= limit, "constant expressions are past the limit of {limit} words");
        room::check();
        room::require(words * BYTES_PER_WORD);
        Ok(())
    }

    /// Folds to a constant if every argument is one.
    pub(super) fn apply(&mut self, operation: Operation, arguments: Arguments, ty: Type) -> Result<ExprId> {
        let Some(size) = arguments.iter().map(|&id| Some(self.constant(id)?.len())).sum() else {
            return self.push(ExprKind::Apply(operation, arguments), ty);
        };
        self.spend_on_constants(size)?;
        let operand = |&id: &ExprId| Operand {
            ty: &self.unit[id].ty,
            words: self.constant(id).into_iter().flatten().map(|&word| self.folder.uint(word)).collect(),
        };
        let operands: Vec<_> = arguments.iter().map(operand).collect();
        let folded: Option<Constant> =
            operation.apply(&self.folder, &operands, &ty, false).iter().map(|word| word.constant()).collect();
        drop(operands);
        self.push(folded.map_or(ExprKind::Apply(operation, arguments), ExprKind::Constant), ty)
    }

    pub(super) fn expression(&mut self) -> Result<ExprId> {
        let mut left = self.assignment()?;
        while self.eat(",") {
            let right = self.assignment()?;
            left = self.sequence(left, right)?;
        }
        Ok(left)
    }

    pub(super) fn assignment(&mut self) -> Result<ExprId> {
        self.nested(|parser| {
            let target = parser.conditional()?;
            let op = match parser.peek() {
                "=" => None,
                text @ ("+=" | "-=" | "*=" | "/=" | "%=" | "<<=" | ">>=" | "&=" | "|=" | "^=") => {
                    BinaryOp::from_text(&text[..text.len() - 1])
                }
                _ => return Ok(target),
            };
            parser.advance();
            let value = parser.assignment()?;
            parser.assign(target, op, value, false)
        })
    }

    pub(super) fn conditional(&mut self) -> Result<ExprId> {
        let condition = self.binary(0)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let if_true = self.expression()?;
        self.expect(":")?;
        let if_false = self.assignment()?;
        self.select(condition, if_true, if_false)
    }

    fn binary(&mut self, lowest: u8) -> Result<ExprId> {
        let mut left = self.unary()?;
        while let Some(op) = BinaryOp::from_text(self.peek()).filter(|op| op.precedence() >= lowest) {
            self.advance();
            let right = self.binary(op.precedence() + 1)?;
            left = self.binary_operation(op, left, right)?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Result<ExprId> {
        if !matches!(self.peek(), "+" | "-" | "!" | "~" | "++" | "--") {
            let primary = self.primary()?;
            return self.postfix(primary);
        }
        let op = self.advance();
        let operand = self.nested(Self::unary)?;
        if op.len() == 2 { self.step(op, operand, false) } else { self.unary_operation(op, operand) }
    }

    fn postfix(&mut self, mut base: ExprId) -> Result<ExprId> {
        loop {
            base = match self.peek() {
                "[" => {
                    self.advance();
                    let index = self.expression()?;
                    self.expect("]")?;
                    self.subscript(base, index)?
                }
                "." => self.field(base)?,
                "++" | "--" => {
                    let op = self.advance();
                    self.step(op, base, true)?
                }
                "(" if matches!(self.unit[base].ty, Type::Subroutine(_)) => self.indirect_call(base)?,
                _ => return Ok(base),
            };
        }
    }

    fn primary(&mut self) -> Result<ExprId> {
        match (self.token(0).kind, self.peek()) {
            (Kind::Number, _) => self.number(),
            (_, "(") => {
                self.advance();
                let inner = self.expression()?;
                self.expect(")").map(|()| inner)
            }
            (_, word @ ("true" | "false")) => {
                self.advance();
                self.push_constant([u32::from(word == "true")], Type::BOOL)
            }
            (Kind::Word, _) => self.named(),
            _ => Err(self.unexpected("an expression")),
        }
    }

    fn named(&mut self) -> Result<ExprId> {
        if self.type_named(self.peek()).is_some() {
            let ty = self.type_specifier()?;
            let arguments = self.arguments()?;
            return self.construct(ty, arguments);
        }
        let name = self.identifier()?;
        let is_call = self.peek() == "(";
        match self.lookup(name) {
            Some(Symbol::Variable(id)) if !is_call || matches!(self.unit[id].ty, Type::Subroutine(_)) => {
                self.variable_value(id)
            }
            Some(Symbol::Member(id, member)) if !is_call => {
                let block = self.variable_expr(id)?;
                self.member(block, member)
            }
            Some(Symbol::Variable(_) | Symbol::Member(..)) if !self.language.has(feature::LOOSE_SCOPES) => {
                fail!(self, "`{name}` is not a function")
            }
            _ if is_call => self.call(name),
            Some(_) => fail!(self, "`{name}` is not a variable"),
            None => fail!(self, "`{name}` is not declared{}", self.variable_hint(name)),
        }
    }

    pub(super) fn arguments(&mut self) -> Result<Arguments> {
        self.expect("(")?;
        if self.peek() == "void" && self.token(1).text == ")" {
            self.advance();
        }
        let mut arguments = Arguments::new();
        while !self.eat(")") {
            if !arguments.is_empty() {
                self.expect(",")?;
            }
            arguments.push(self.assignment()?);
        }
        Ok(arguments)
    }

    fn number(&mut self) -> Result<ExprId> {
        let text = self.advance();
        if text.starts_with("0x") || text.starts_with("0X") || !text.contains(['.', 'e', 'E']) {
            return self.integer(text);
        }
        if let Some(Ok(value)) = text.strip_suffix("lf").or(text.strip_suffix("LF")).map(str::parse::<f64>) {
            self.require(feature::DOUBLES, "a double")?;
            return self.push_constant(
                [value.to_bits() as u32, (value.to_bits() >> 32) as u32],
                Type::vector(Base::Double, 1),
            );
        }
        let digits = text.strip_suffix(['f', 'F']).unwrap_or(text);
        if digits.len() < text.len() && !self.language.has(feature::FLOAT_SUFFIX) {
            // So many programs rely on this that it is only a warning on the desktop.
            ensure!(self, !self.language.is_es(), "a float cannot have a suffix in this version of ES");
            self.tokens[self.position - 1]
                .at
                .warn(&mut self.unit.warnings, format_args!("a suffix on a float needs #version 120"));
        }
        let Ok(value) = digits.parse::<f32>() else { fail!(self, "`{text}` is not a number") };
        self.push_constant([value.to_bits()], Type::FLOAT)
    }

    fn integer(&mut self, text: &str) -> Result<ExprId> {
        let long = [("ul", Base::Uint64), ("UL", Base::Uint64), ("l", Base::Int64), ("L", Base::Int64)];
        if let Some((digits, base)) =
            long.into_iter().find_map(|(suffix, base)| Some((text.strip_suffix(suffix)?, base)))
        {
            let Some(value) = parse_integer(digits) else { fail!(self, "`{text}` is not a number") };
            self.require(feature::LONGS, "an integer of 64 bits")?;
            return self.push_constant([value as u32, (value >> 32) as u32], Type::vector(base, 1));
        }
        let digits = text.strip_suffix(['u', 'U']).unwrap_or(text);
        let base = if digits.len() < text.len() { Base::Uint } else { Base::Int };
        if base == Base::Uint {
            self.require(feature::UNSIGNED, "an unsigned integer")?;
        }
        let Some(value) = parse_integer(digits) else { fail!(self, "`{text}` is not a number") };
        ensure!(self, value >> 32 == 0 || !self.language.has(feature::INTEGERS), "`{text}` does not fit in 32 bits");
        self.push_constant([value as u32], Type::vector(base, 1))
    }
}
