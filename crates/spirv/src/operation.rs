//! Instructions that are an expression of their operands.
//!
//! An integer instruction says itself whether it is signed, so its operands are converted to suit, and its result back.

use std::rc::Rc;

use spirv::Op;

use crate::module::Instruction;
use crate::translator::{Translator, Value};
use crate::types::{Scalar, Type};
use crate::{Result, ensure, refuse};

/// What the integer operands of a pattern are converted to, and the pattern, in which `$0` is the first operand.
pub type Pattern = (Option<Scalar>, &'static str);

pub const AS_GIVEN: Option<Scalar> = None;
pub const SIGNED: Option<Scalar> = Some(Scalar::Int);
pub const UNSIGNED: Option<Scalar> = Some(Scalar::Uint);

pub fn cast(value: &Value, to: Scalar) -> String {
    match value.ty.numeric() {
        Some((from, size)) if from != to => format!("{}({})", to.name(size), value.text),
        _ => value.text.clone(),
    }
}

fn pattern(op: Op, is_scalar: bool) -> Option<Pattern> {
    Some(match op {
        Op::LogicalAnd if is_scalar => (AS_GIVEN, "$0 && $1"),
        Op::LogicalOr if is_scalar => (AS_GIVEN, "$0 || $1"),
        Op::LogicalNot if is_scalar => (AS_GIVEN, "!$0"),
        Op::LogicalAnd => (AS_GIVEN, "mix($0, $1, $0)"),
        Op::LogicalOr => (AS_GIVEN, "mix($1, $0, $0)"),
        Op::LogicalNot => (AS_GIVEN, "not($0)"),
        Op::FNegate => (AS_GIVEN, "-$0"),
        Op::FAdd => (AS_GIVEN, "$0 + $1"),
        Op::FSub => (AS_GIVEN, "$0 - $1"),
        Op::FMul | Op::VectorTimesScalar | Op::MatrixTimesScalar => (AS_GIVEN, "$0 * $1"),
        Op::VectorTimesMatrix | Op::MatrixTimesVector | Op::MatrixTimesMatrix => (AS_GIVEN, "$0 * $1"),
        Op::FDiv => (AS_GIVEN, "$0 / $1"),
        Op::FRem => (AS_GIVEN, "$0 - $1 * trunc($0 / $1)"),
        Op::FMod => (AS_GIVEN, "mod($0, $1)"),
        Op::Dot => (AS_GIVEN, "dot($0, $1)"),
        Op::OuterProduct => (AS_GIVEN, "outerProduct($0, $1)"),
        Op::Transpose => (AS_GIVEN, "transpose($0)"),
        Op::FConvert | Op::ConvertFToU => (AS_GIVEN, "$0"),
        Op::Any => (AS_GIVEN, "any($0)"),
        Op::All => (AS_GIVEN, "all($0)"),
        Op::IsNan => (AS_GIVEN, "isnan($0)"),
        Op::IsInf => (AS_GIVEN, "isinf($0)"),
        Op::VectorExtractDynamic => (AS_GIVEN, "$0[$1]"),
        Op::DPdx => (AS_GIVEN, "dFdx($0)"),
        Op::DPdy => (AS_GIVEN, "dFdy($0)"),
        Op::Fwidth => (AS_GIVEN, "fwidth($0)"),
        Op::DPdxFine => (AS_GIVEN, "dFdxFine($0)"),
        Op::DPdyFine => (AS_GIVEN, "dFdyFine($0)"),
        Op::FwidthFine => (AS_GIVEN, "fwidthFine($0)"),
        Op::DPdxCoarse => (AS_GIVEN, "dFdxCoarse($0)"),
        Op::DPdyCoarse => (AS_GIVEN, "dFdyCoarse($0)"),
        Op::FwidthCoarse => (AS_GIVEN, "fwidthCoarse($0)"),
        Op::SubgroupAnyKHR => (AS_GIVEN, "anyInvocation($0)"),
        Op::SubgroupAllKHR => (AS_GIVEN, "allInvocations($0)"),
        Op::SubgroupAllEqualKHR => (AS_GIVEN, "allInvocationsEqual($0)"),
        Op::SNegate => (SIGNED, "-$0"),
        Op::IAdd => (SIGNED, "$0 + $1"),
        Op::ISub => (SIGNED, "$0 - $1"),
        Op::IMul => (SIGNED, "$0 * $1"),
        Op::SDiv => (SIGNED, "$0 / $1"),
        Op::SRem => (SIGNED, "$0 % $1"),
        Op::SMod => (SIGNED, "$0 % $1 + ($1 & min(sign($0 % $1) * sign($1), 0))"),
        Op::ShiftRightArithmetic => (SIGNED, "$0 >> $1"),
        Op::ConvertSToF | Op::SConvert => (SIGNED, "$0"),
        Op::BitFieldInsert => (SIGNED, "bitfieldInsert($0, $1, $2, $3)"),
        Op::BitFieldSExtract => (SIGNED, "bitfieldExtract($0, $1, $2)"),
        Op::UDiv => (UNSIGNED, "$0 / $1"),
        Op::UMod => (UNSIGNED, "$0 % $1"),
        Op::ShiftRightLogical => (UNSIGNED, "$0 >> $1"),
        Op::ShiftLeftLogical => (UNSIGNED, "$0 << $1"),
        Op::BitwiseAnd => (UNSIGNED, "$0 & $1"),
        Op::BitwiseOr => (UNSIGNED, "$0 | $1"),
        Op::BitwiseXor => (UNSIGNED, "$0 ^ $1"),
        Op::Not => (UNSIGNED, "~$0"),
        Op::ConvertUToF | Op::UConvert => (UNSIGNED, "$0"),
        Op::BitFieldUExtract => (UNSIGNED, "bitfieldExtract($0, int($1), int($2))"),
        Op::BitReverse => (UNSIGNED, "bitfieldReverse($0)"),
        Op::BitCount => (UNSIGNED, "bitCount($0)"),
        _ => return None,
    })
}

/// What a comparison converts its operands to, its operator, and whether the outcome is then negated.
fn comparison(op: Op) -> Option<(Option<Scalar>, &'static str, bool)> {
    Some(match op {
        Op::LogicalEqual | Op::FOrdEqual => (AS_GIVEN, "==", false),
        Op::LogicalNotEqual | Op::FUnordNotEqual => (AS_GIVEN, "!=", false),
        Op::FOrdNotEqual => (AS_GIVEN, "<>", false),
        Op::FUnordEqual => (AS_GIVEN, "<>", true),
        Op::IEqual => (SIGNED, "==", false),
        Op::INotEqual => (SIGNED, "!=", false),
        Op::SLessThan => (SIGNED, "<", false),
        Op::SLessThanEqual => (SIGNED, "<=", false),
        Op::SGreaterThan => (SIGNED, ">", false),
        Op::SGreaterThanEqual => (SIGNED, ">=", false),
        Op::ULessThan => (UNSIGNED, "<", false),
        Op::ULessThanEqual => (UNSIGNED, "<=", false),
        Op::UGreaterThan => (UNSIGNED, ">", false),
        Op::UGreaterThanEqual => (UNSIGNED, ">=", false),
        Op::FOrdLessThan => (AS_GIVEN, "<", false),
        Op::FOrdLessThanEqual => (AS_GIVEN, "<=", false),
        Op::FOrdGreaterThan => (AS_GIVEN, ">", false),
        Op::FOrdGreaterThanEqual => (AS_GIVEN, ">=", false),
        Op::FUnordLessThan => (AS_GIVEN, ">=", true),
        Op::FUnordLessThanEqual => (AS_GIVEN, ">", true),
        Op::FUnordGreaterThan => (AS_GIVEN, "<=", true),
        Op::FUnordGreaterThanEqual => (AS_GIVEN, "<", true),
        _ => return None,
    })
}

/// A pattern for it. `<>` is less or greater.
fn compare(operator: &str, is_scalar: bool) -> String {
    let function = match operator {
        "<>" => return format!("mix({1}, {0}, {0})", compare("<", is_scalar), compare(">", is_scalar)),
        _ if is_scalar => return format!("($0 {operator} $1)"),
        "==" => "equal",
        "!=" => "notEqual",
        "<" => "lessThan",
        "<=" => "lessThanEqual",
        ">" => "greaterThan",
        _ => "greaterThanEqual",
    };
    format!("{function}($0, $1)")
}

pub fn fill(ty: &Type, sign: Option<Scalar>, pattern: &str, operands: &[Value]) -> Result<String> {
    let mut text = pattern.to_owned();
    for (index, operand) in operands.iter().enumerate().take(4) {
        let wanted = sign.zip(operand.ty.numeric()).map(|(sign, (own, _))| sign.as_wide_as(own));
        text = text.replace(&format!("${index}"), &wanted.map_or(operand.text.clone(), |to| cast(operand, to)));
    }
    ensure!(!text.contains('$'), "an instruction has too few operands");
    Ok(format!("{ty}({text})"))
}

/// The same bits in another type, by way of unsigned integers.
fn bit_cast(value: &Value, to: &Type) -> Result<String> {
    let (Some(from), Some(to)) = (value.ty.numeric(), to.numeric()) else { refuse!("OpBitcast takes numbers") };
    let text = &if from.0.is_long() { cast(value, Scalar::Ulong) } else { value.text.clone() };
    let words = match (from, from.0.packing()) {
        _ if from == to => return Ok(value.text.clone()),
        ((Scalar::Double, _), _) if to.0.is_long() => format!("doubleBitsToUint64({text})"),
        ((own, _), _) if own.is_long() && to.0 == Scalar::Double => return Ok(format!("uint64BitsToDouble({text})")),
        ((own, _), _) if own.is_long() && to.0.is_long() => text.clone(),
        ((Scalar::Float, _), _) => format!("floatBitsToUint({text})"),
        ((_, 1), Some((_, unpack))) => format!("{unpack}({text})"),
        (_, Some((_, unpack))) => format!("uvec4({unpack}({text}.x), {unpack}({text}.y))"),
        _ => cast(value, Scalar::Uint),
    };
    let name = to.0.name(to.1);
    Ok(match (to, to.0.packing().filter(|_| from.0.packing().is_none())) {
        ((Scalar::Float, _), _) => format!("uintBitsToFloat({words})"),
        ((_, 1), Some((pack, _))) => format!("{name}({pack}({words}))"),
        (_, Some((pack, _))) => format!("{name}({pack}({words}.xy), {pack}({words}.zw))"),
        _ => format!("{name}({words})"),
    })
}

fn shuffle(ty: &Type, [first, second]: [Value; 2], picks: &[u32]) -> Result<String> {
    ensure!(picks.len() == ty.size() as usize, "OpVectorShuffle picks the wrong number of components");
    let pick = |&index: &u32| match index.checked_sub(first.ty.size()) {
        _ if index == u32::MAX => "0".to_owned(),
        Some(index) => format!("{}[{index}u]", second.text),
        None => format!("{}[{index}u]", first.text),
    };
    Ok(format!("{ty}({})", Vec::from_iter(picks.iter().map(pick)).join(", ")))
}

impl Translator<'_> {
    /// The instruction's operands are those after its result.
    pub fn operation(&mut self, ty: &Rc<Type>, Instruction { op, operands }: Instruction) -> Result<String> {
        let is_scalar = ty.size() == 1;
        if let Some((sign, pattern)) = pattern(op, is_scalar) {
            return fill(ty, sign, pattern, &self.all_values(operands)?);
        }
        if let Some((sign, operator, is_negated)) = comparison(op) {
            let negation = if !is_negated {
                ""
            } else if is_scalar {
                "!"
            } else {
                "not"
            };
            return fill(
                ty,
                sign,
                &format!("{negation}({})", compare(operator, is_scalar)),
                &self.all_values(operands)?,
            );
        }
        Ok(match (op, operands) {
            (Op::CompositeConstruct, _) => format!("{ty}({})", self.list(operands)?),
            (Op::CompositeExtract, [whole, indices @ ..]) => {
                let whole = self.value(*whole)?;
                whole.text + &self.path(&whole.ty, indices)?
            }
            (Op::VectorShuffle, [first, second, picks @ ..]) => {
                shuffle(ty, [self.value(*first)?, self.value(*second)?], picks)?
            }
            (Op::Select, &[condition, yes, no]) => match (self.value(condition)?, self.text(yes)?, self.text(no)?) {
                (condition, yes, no) if condition.ty.size() == 1 => format!("({} ? {yes} : {no})", condition.text),
                (condition, yes, no) => format!("mix({no}, {yes}, {})", condition.text),
            },
            (Op::Bitcast, &[value]) => bit_cast(&self.value(value)?, ty)?,
            (Op::ConvertFToS, &[value]) => {
                let signed = ty.numeric().map_or(Scalar::Int, |(own, _)| Scalar::Int.as_wide_as(own));
                format!("{ty}({})", cast(&self.value(value)?, signed))
            }
            (Op::QuantizeToF16, &[value]) => {
                let value = self.text(value)?;
                let half = |letter| format!("unpackHalf2x16(packHalf2x16(vec2({value}.{letter}))).x");
                format!("{ty}({})", Vec::from_iter("xyzw".chars().take(ty.size() as usize).map(half)).join(", "))
            }
            _ => refuse!("this Op{op:?} is not supported"),
        })
    }
}
