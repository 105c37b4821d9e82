//! One component of any base type, so that an operation is written once for all of them.

use tilegl_shader::{Bool, Builder, Double, Float, Handle, Int};

use super::long::Long;
use crate::types::Base;

#[derive(Clone, Copy)]
pub struct Num<'b> {
    pub base: Base,
    /// A boolean is true when this is not zero.
    pub low: Int<'b>,
    /// Only a type of 64 bits uses this.
    pub high: Int<'b>,
}

impl<'b> From<Float<'b>> for Num<'b> {
    fn from(value: Float<'b>) -> Self {
        Num::word(Base::Float, value.as_int())
    }
}

impl<'b> From<Double<'b>> for Num<'b> {
    fn from(Double { low, high }: Double<'b>) -> Self {
        Num { base: Base::Double, low, high }
    }
}

impl<'b> From<Bool<'b>> for Num<'b> {
    fn from(value: Bool<'b>) -> Self {
        Num::word(Base::Bool, value.to_int())
    }
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident $on_int:ident $on_uint:ident),*) => {
        $(impl std::ops::$operator for Num<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                match self.base {
                    Base::Float => self.float().$method(other.float()).into(),
                    Base::Double => self.double().$method(other.double()).into(),
                    Base::Int => self.with(self.low.$on_int(other.low)),
                    Base::Int64 | Base::Uint64 => Num::of_long(self.base, self.long().$method(other.long())),
                    Base::Uint | Base::Bool => self.with(self.low.$on_uint(other.low)),
                }
            }
        })*
    };
}
arithmetic!(Add add add add, Sub sub sub sub, Mul mul mul mul, Div div div_signed div_unsigned);

macro_rules! extremes {
    ($($method:ident $on_uint:ident $keeps_less:literal),*) => {
        $(pub fn $method(self, other: Self) -> Self {
            match self.base {
                Base::Float => self.float().$method(other.float()).into(),
                Base::Double => self.double().$method(other.double()).into(),
                Base::Int => self.with(self.low.$method(other.low)),
                Base::Int64 | Base::Uint64 => Num::select(self.lt(other) ^ $keeps_less, other, self),
                Base::Uint | Base::Bool => self.with(self.low.$on_uint(other.low)),
            }
        })*
    };
}

macro_rules! comparisons {
    ($($method:ident $on_uint:ident),*) => {
        $(pub fn $method(self, other: Self) -> Bool<'b> {
            match self.base {
                Base::Float => self.float().$method(other.float()),
                Base::Double => self.double().$method(other.double()),
                Base::Int => self.low.$method(other.low),
                Base::Int64 | Base::Uint64 => self.long().$method(other.long()),
                Base::Uint | Base::Bool => self.low.$on_uint(other.low),
            }
        })*
    };
}

macro_rules! real_functions {
    ($($method:ident),*) => {
        $(pub fn $method(self) -> Self {
            if self.base == Base::Double { self.double().$method().into() } else { self.float().$method().into() }
        })*
    };
}

impl std::ops::Neg for Num<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        match self.base {
            Base::Float => (-self.float()).into(),
            Base::Double => (-self.double()).into(),
            Base::Int64 | Base::Uint64 => self.literal(0) - self,
            _ => self.with(-self.low),
        }
    }
}

impl<'b> Num<'b> {
    extremes!(min umin true, max umax false);
    comparisons!(lt ult, le ule);
    real_functions!(floor, ceil, trunc, round_even, sqrt);

    pub fn word(base: Base, word: Int<'b>) -> Self {
        Num { base, low: word, high: word }
    }

    /// The same type with other bits.
    pub fn with(self, word: Int<'b>) -> Self {
        Num::word(self.base, word)
    }

    pub fn builder(self) -> &'b Builder {
        self.low.builder()
    }

    /// A constant of the same type.
    pub fn literal(self, value: i32) -> Self {
        match self.base {
            Base::Float => self.builder().float(value as f32).into(),
            Base::Double => self.builder().double(value.into()).into(),
            Base::Int64 | Base::Uint64 => Num::of_long(self.base, Long::from_word(self.builder().int(value), true)),
            _ => self.with(self.builder().int(value)),
        }
    }

    pub fn float(self) -> Float<'b> {
        self.low.as_float()
    }

    pub fn double(self) -> Double<'b> {
        Double { low: self.low, high: self.high }
    }

    pub fn long(self) -> Long<'b> {
        Long { low: self.low, high: self.high, is_signed: self.base == Base::Int64 }
    }

    pub fn of_long(base: Base, Long { low, high, .. }: Long<'b>) -> Self {
        Num { base, low, high }
    }

    /// Combines each of an integer's words with the other's.
    pub fn bitwise(self, other: Self, combine: fn(Int<'b>, Int<'b>) -> Int<'b>) -> Self {
        let low = combine(self.low, other.low);
        Num { low, high: if self.base.is_long() { combine(self.high, other.high) } else { low }, ..self }
    }

    pub fn truth(self) -> Bool<'b> {
        self.low.ne(0)
    }

    pub fn select(condition: Bool<'b>, if_true: Self, if_false: Self) -> Self {
        match if_true.base {
            base @ (Base::Double | Base::Int64 | Base::Uint64) => {
                Num { base, ..Double::select(condition, if_true.double(), if_false.double()).into() }
            }
            Base::Bool => condition.select_bool(if_true.truth(), if_false.truth()).into(),
            _ => if_true.with(condition.select(if_true.low, if_false.low)),
        }
    }

    pub fn equals(self, other: Self) -> Bool<'b> {
        match self.base {
            Base::Float => self.float().eq(other.float()),
            Base::Double => self.double().eq(other.double()),
            Base::Bool => !(self.truth() ^ other.truth()),
            Base::Int | Base::Uint => self.low.eq(other.low),
            Base::Int64 | Base::Uint64 => self.low.eq(other.low) & self.high.eq(other.high),
        }
    }

    pub fn abs(self) -> Self {
        match self.base {
            Base::Float => self.float().abs().into(),
            Base::Double => self.double().abs().into(),
            Base::Int64 => Num::of_long(self.base, self.long().magnitude()),
            _ => self.with(self.low.abs()),
        }
    }

    pub fn inverse_sqrt(self) -> Self {
        if self.base == Base::Float { self.float().inverse_sqrt().into() } else { self.literal(1) / self.sqrt() }
    }

    /// `self * factor + addend`, rounded once.
    pub fn fma(self, factor: Self, addend: Self) -> Self {
        match self.base {
            Base::Double => self.double().fma(factor.double(), addend.double()).into(),
            _ => self.float().fma(factor.float(), addend.float()).into(),
        }
    }

    /// `minuend - self * factor`, rounded once.
    pub fn fnma(self, factor: Self, minuend: Self) -> Self {
        match self.base {
            Base::Double => (-self).fma(factor, minuend),
            _ => self.float().fnma(factor.float(), minuend.float()).into(),
        }
    }

    /// The sum of products, in the order of [`Float::dot`].
    pub fn dot(mut pairs: impl Iterator<Item = (Self, Self)>) -> Self {
        let (a, b) = pairs.next().expect("a vector has a component");
        pairs.fold(a * b, |sum, (a, b)| a.fma(b, sum))
    }

    pub fn convert(self, to: Base) -> Self {
        match (self.base, to) {
            (from, to) if from == to => self,
            (_, Base::Bool) => (!self.equals(self.literal(0))).into(),
            (Base::Bool, _) => {
                let model = Num::word(to, self.low);
                Num::select(self.truth(), model.literal(1), model.literal(0))
            }
            (Base::Int64 | Base::Uint64, Base::Float) => self.long().to_float().into(),
            (Base::Int64 | Base::Uint64, Base::Double) => self.long().to_double().into(),
            (from, Base::Int64 | Base::Uint64) => Num::of_long(
                to,
                match from {
                    Base::Int | Base::Uint => Long::from_word(self.low, from == Base::Int),
                    Base::Float | Base::Double => Long::from_double(self.convert(Base::Double).double()),
                    _ => self.long(),
                },
            ),
            (Base::Int, Base::Float) => self.low.to_float().into(),
            (Base::Uint, Base::Float) => self.low.unsigned_to_float().into(),
            (_, Base::Float) => self.double().to_float().into(),
            (Base::Int, Base::Double) => Double::from_int(self.low).into(),
            (Base::Uint, Base::Double) => Double::from_uint(self.low).into(),
            (_, Base::Double) => Double::from_float(self.float()).into(),
            (Base::Float, Base::Int) => Num::word(to, self.float().to_int()),
            (Base::Float, _) => Num::word(to, self.float().to_uint()),
            (Base::Double, _) => Num::word(to, self.double().to_int()),
            _ => Num::word(to, self.low),
        }
    }
}
