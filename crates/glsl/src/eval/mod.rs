//! Operators and constructors, as IR. Constant expressions come through here too, so they give the bits of run time.

mod long;
mod num;

pub use long::high_product;
pub use num::Num;
use smallvec::SmallVec;
use tilegl_shader::{Bool, Builder, Int};

use crate::types::{Base, Numeric, Type};

/// What an operation may allocate for each word of its operands.
pub const BYTES_PER_WORD: usize = 64;

pub type Words<'b> = SmallVec<[Int<'b>; 4]>;

pub struct Operand<'t, 'b> {
    pub ty: &'t Type,
    pub words: Words<'b>,
}

/// The components of a scalar, vector or matrix, column by column.
pub struct Tensor<'b> {
    pub rows: usize,
    pub items: Vec<Num<'b>>,
}

/// The code of a built-in function. It gives the result, and then any `out` parameters.
#[derive(Clone, Copy, Debug)]
pub enum Evaluator {
    /// For each component. A scalar argument goes with every one.
    Each(for<'b> fn(&[Num<'b>]) -> Num<'b>),
    EachPair(for<'b> fn(&[Num<'b>]) -> [Num<'b>; 2]),
    Whole(for<'b> fn(&[Tensor<'b>]) -> Vec<Num<'b>>),
}

/// A function of its operands' values alone.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Binary(BinaryOp),
    /// Conversions too.
    Construct,
    Builtin(Evaluator),
}

macro_rules! binary_operators {
    ($($name:ident $text:literal $precedence:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum BinaryOp { $($name,)* }

        impl BinaryOp {
            pub fn from_text(text: &str) -> Option<BinaryOp> {
                match text { $($text => Some(BinaryOp::$name),)* _ => None }
            }

            pub fn text(self) -> &'static str {
                match self { $(BinaryOp::$name => $text,)* }
            }

            /// Higher binds tighter.
            pub fn precedence(self) -> u8 {
                match self { $(BinaryOp::$name => $precedence,)* }
            }
        }
    };
}

binary_operators! {
    Or "||" 0, Xor "^^" 1, And "&&" 2, BitOr "|" 3, BitXor "^" 4, BitAnd "&" 5, Equal "==" 6, NotEqual "!=" 6,
    Less "<" 7, Greater ">" 7, LessEqual "<=" 7, GreaterEqual ">=" 7, ShiftLeft "<<" 8, ShiftRight ">>" 8,
    Add "+" 9, Subtract "-" 9, Multiply "*" 10, Divide "/" 10, Remainder "%" 10,
}

fn components<'b>(base: Base, words: &[Int<'b>]) -> impl Iterator<Item = Num<'b>> {
    words.chunks(base.words() as usize).map(move |words| Num { base, low: words[0], high: words[words.len() - 1] })
}

pub fn pack<'b>(items: impl IntoIterator<Item = Num<'b>>) -> Words<'b> {
    let mut words = Words::new();
    for item in items {
        words.push(item.low);
        if item.base.words() == 2 {
            words.push(item.high);
        }
    }
    words
}

/// An implicit conversion between types of the same shape.
pub fn convert<'b>(words: Words<'b>, from: &Type, to: &Type) -> Words<'b> {
    match (from, to) {
        (Type::Numeric(from), Type::Numeric(to)) if from != to => {
            pack(components(from.base, &words).map(|item| item.convert(to.base)))
        }
        _ => words,
    }
}

impl<'b> Operand<'_, 'b> {
    fn tensor(&self) -> Tensor<'b> {
        let numeric = self.ty.as_numeric().expect("the operand was checked to be numeric");
        Tensor { rows: numeric.rows.into(), items: components(numeric.base, &self.words).collect() }
    }
}

impl<'b> Tensor<'b> {
    pub fn columns(&self) -> usize {
        self.items.len() / self.rows
    }

    pub fn at(&self, column: usize, row: usize) -> Num<'b> {
        self.items[column * self.rows + row]
    }

    pub fn dot(&self, other: &Tensor<'b>) -> Num<'b> {
        Num::dot(self.items.iter().copied().zip(other.items.iter().copied()))
    }
}

fn each<'b, T>(tensors: &[Tensor<'b>], apply: impl Fn(&[Num<'b>]) -> T) -> Vec<T> {
    let count = tensors.iter().map(|tensor| tensor.items.len()).max().unwrap_or(0);
    let arguments = |index: usize| -> SmallVec<[Num; 4]> {
        tensors.iter().map(|tensor| *tensor.items.get(index).unwrap_or(&tensor.items[0])).collect()
    };
    (0..count).map(|index| apply(&arguments(index))).collect()
}

impl Evaluator {
    pub fn apply<'b>(self, operands: &[Operand<'_, 'b>]) -> Words<'b> {
        let tensors: Vec<_> = operands.iter().map(Operand::tensor).collect();
        match self {
            Evaluator::Each(apply) => pack(each(&tensors, apply)),
            Evaluator::EachPair(apply) => {
                let pairs = each(&tensors, apply);
                pack((0..2).flat_map(|half| pairs.iter().map(move |pair| pair[half])))
            }
            Evaluator::Whole(apply) => pack(apply(&tensors)),
        }
    }
}

impl Operation {
    /// `precise` keeps a product and a sum from fusing.
    pub fn apply<'b>(self, b: &'b Builder, operands: &[Operand<'_, 'b>], result: &Type, precise: bool) -> Words<'b> {
        match (self, result) {
            (Operation::Builtin(evaluator), _) => evaluator.apply(operands),
            (Operation::Construct, Type::Numeric(numeric)) => construct(operands, *numeric),
            (Operation::Construct, _) => operands.iter().flat_map(|operand| operand.words.iter().copied()).collect(),
            (Operation::Binary(op @ (BinaryOp::Equal | BinaryOp::NotEqual)), _) => {
                let same = equal(b, operands[0].ty, &operands[0].words, &operands[1].words);
                pack([(same ^ (op == BinaryOp::NotEqual)).into()])
            }
            (Operation::Binary(op), _) => {
                let tensors = [operands[0].tensor(), operands[1].tensor()];
                let is_linear = tensors.iter().all(|tensor| tensor.rows > 1) && tensors.iter().any(|t| t.columns() > 1);
                if op == BinaryOp::Multiply && is_linear {
                    pack(matrix_product(&tensors[0], &tensors[1]))
                } else {
                    pack(each(&tensors, |pair| binary(op, pair[0], pair[1], precise)))
                }
            }
        }
    }
}

fn equal<'b>(b: &'b Builder, ty: &Type, left: &[Int<'b>], right: &[Int<'b>]) -> Bool<'b> {
    let mut start = 0;
    let mut part = |all: Bool<'b>, ty: &Type| {
        let range = start..start + ty.words() as usize;
        start = range.end;
        all & equal(b, ty, &left[range.clone()], &right[range])
    };
    match ty {
        Type::Numeric(Numeric { base, .. }) => {
            components(*base, left).zip(components(*base, right)).fold(b.bool(true), |all, (x, y)| all & x.equals(y))
        }
        Type::Struct(fields) => fields.members.iter().fold(b.bool(true), |all, member| part(all, &member.ty)),
        Type::Array(element, len) => (0..*len).fold(b.bool(true), |all, _| part(all, element)),
        _ => b.bool(true),
    }
}

fn binary<'b>(op: BinaryOp, x: Num<'b>, y: Num<'b>, precise: bool) -> Num<'b> {
    let fuses = x.base == Base::Float && !precise;
    match op {
        BinaryOp::Add if fuses => x.float().add_contracted(y.float()).into(),
        BinaryOp::Subtract if fuses => x.float().sub_contracted(y.float()).into(),
        BinaryOp::Add => x + y,
        BinaryOp::Subtract => x - y,
        BinaryOp::Multiply => x * y,
        BinaryOp::Divide => quotient(x, y),
        BinaryOp::Remainder => match y.low.constant() {
            Some(power) if x.base == Base::Uint && power.is_power_of_two() => x.with(x.low & (power - 1)),
            _ => x - quotient(x, y) * y,
        },
        BinaryOp::ShiftLeft if x.base.is_long() => Num::of_long(x.base, x.long().shift_left(y.low)),
        BinaryOp::ShiftRight if x.base.is_long() => Num::of_long(x.base, x.long().shift_right(y.low)),
        BinaryOp::ShiftLeft => x.with(x.low << (y.low & 31)),
        BinaryOp::ShiftRight if x.base == Base::Int => x.with(x.low.shr_signed(y.low & 31)),
        BinaryOp::ShiftRight => x.with(x.low >> (y.low & 31)),
        BinaryOp::BitAnd => x.bitwise(y, |a, b| a & b),
        BinaryOp::BitOr => x.bitwise(y, |a, b| a | b),
        BinaryOp::BitXor => x.bitwise(y, |a, b| a ^ b),
        BinaryOp::Less => x.lt(y).into(),
        BinaryOp::Greater => y.lt(x).into(),
        BinaryOp::LessEqual => x.le(y).into(),
        BinaryOp::GreaterEqual => y.le(x).into(),
        BinaryOp::Equal => x.equals(y).into(),
        BinaryOp::NotEqual => (!x.equals(y)).into(),
        BinaryOp::And => (x.truth() & y.truth()).into(),
        BinaryOp::Or => (x.truth() | y.truth()).into(),
        BinaryOp::Xor => (x.truth() ^ y.truth()).into(),
    }
}

/// An integer is divided by a constant with a multiplication. The reciprocal errs upwards, by less than can reach the
/// next integer.
fn quotient<'b>(x: Num<'b>, y: Num<'b>) -> Num<'b> {
    const UPWARDS: f64 = 1.0 + 1.0 / (1u64 << 48) as f64;
    match y.low.constant() {
        Some(divisor @ 3..=0x7fff_ffff) if matches!(x.base, Base::Int | Base::Uint) && !divisor.is_power_of_two() => {
            (x.convert(Base::Double) * x.builder().double(UPWARDS / f64::from(divisor)).into()).convert(x.base)
        }
        _ => x / y,
    }
}

fn matrix_product<'b>(left: &Tensor<'b>, right: &Tensor<'b>) -> Vec<Num<'b>> {
    // A vector on the left is a row.
    let rows = left.items.len() / right.rows;
    let entry = |column, row| Num::dot((0..right.rows).map(|k| (left.items[k * rows + row], right.at(column, k))));
    (0..right.columns() * rows).map(|index| entry(index / rows, index % rows)).collect()
}

fn construct<'b>(operands: &[Operand<'_, 'b>], result: Numeric) -> Words<'b> {
    let (count, rows) = (result.components() as usize, usize::from(result.rows));
    let first = operands[0].tensor();
    let converted = |item: Num<'b>| item.convert(result.base);
    if operands.len() > 1 || !(first.items.len() == 1 || (result.is_matrix() && first.columns() > 1)) {
        return pack(operands.iter().flat_map(|operand| operand.tensor().items).take(count).map(converted));
    }
    let scalar = converted(first.items[0]);
    pack((0..count).map(|index| match (index / rows, index % rows) {
        (column, row) if first.rows == 1 && (column == row || !result.is_matrix()) => scalar,
        (column, row) if column < first.columns() && row < first.rows => converted(first.at(column, row)),
        (column, row) => scalar.literal((column == row).into()),
    }))
}
