//! Doubles, each held as a low and a high word.
//!
//! An operation pairs the words up, works on the pairs, and splits the result. Folding removes a split that is paired
//! up again at once, so a chain of arithmetic stays in pairs.

use super::Builder;
use super::handle::{Bool, Float, Int};
use crate::ir::{Op, eval};

const SIGN: u32 = 1 << 31;
/// The high word of 2^52, whose low word counts in ones.
const UNIT_EXPONENT: u32 = 0x4330_0000;
/// The difference between the exponent biases of a double and a float.
const REBIAS: u32 = 1023 - 127;

#[derive(Clone, Copy)]
pub struct Double<'b> {
    pub low: Int<'b>,
    pub high: Int<'b>,
}

impl Builder {
    pub fn double(&self, value: f64) -> Double<'_> {
        Double { low: self.uint(value.to_bits() as u32), high: self.uint((value.to_bits() >> 32) as u32) }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $op:ident),*) => {
        $(impl std::ops::$operator for Double<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Double::apply(Op::$op, &[self, other], 0)
            }
        })*
    };
}
operators!(Add add DAdd, Sub sub DSub, Mul mul DMul, Div div DDiv);

impl std::ops::Neg for Double<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        Double { high: self.high.binary(Op::Xor, SIGN), ..self }
    }
}

impl<'b> Double<'b> {
    fn apply(op: Op, args: &[Self], imm: u32) -> Self {
        let b = args[0].low.b;
        if args.iter().all(|arg| arg.constant().is_some()) {
            let constants = std::array::from_fn(|index| args.get(index).and_then(|arg| arg.constant()).unwrap_or(0.0));
            return b.double(f64::from_bits(eval::double(op, imm, constants)));
        }
        let [first, second] = [Op::PairFirst, Op::PairSecond].map(|pair| {
            let pairs: Vec<_> = args.iter().map(|arg| arg.low.binary::<Int>(pair, arg.high).value).collect();
            b.op::<Int>(op, &pairs, imm)
        });
        Double { low: first.binary(Op::PairLow, second), high: first.binary(Op::PairHigh, second) }
    }

    pub fn constant(self) -> Option<f64> {
        Some(f64::from_bits(u64::from(self.high.constant()?) << 32 | u64::from(self.low.constant()?)))
    }

    pub fn select(condition: Bool<'b>, if_true: Self, if_false: Self) -> Self {
        Double { low: condition.select(if_true.low, if_false.low), high: condition.select(if_true.high, if_false.high) }
    }

    pub fn fma(self, factor: Self, addend: Self) -> Self {
        Double::apply(Op::DFma, &[self, factor, addend], 0)
    }

    pub fn sqrt(self) -> Self {
        Double::apply(Op::DSqrt, &[self], 0)
    }

    pub fn round_even(self) -> Self {
        Double::apply(Op::DRound, &[self], 0)
    }

    pub fn floor(self) -> Self {
        Double::apply(Op::DRound, &[self], 1)
    }

    pub fn ceil(self) -> Self {
        Double::apply(Op::DRound, &[self], 2)
    }

    pub fn trunc(self) -> Self {
        Double::apply(Op::DRound, &[self], 3)
    }

    pub fn abs(self) -> Self {
        Double { high: self.high & !SIGN, ..self }
    }

    pub fn eq(self, other: Self) -> Bool<'b> {
        Double::apply(Op::DEq, &[self, other], 0).low.lt(0)
    }

    pub fn lt(self, other: Self) -> Bool<'b> {
        Double::apply(Op::DLt, &[self, other], 0).low.lt(0)
    }

    pub fn le(self, other: Self) -> Bool<'b> {
        Double::apply(Op::DLe, &[self, other], 0).low.lt(0)
    }

    pub fn min(self, other: Self) -> Self {
        Double::select(self.lt(other), self, other)
    }

    pub fn max(self, other: Self) -> Self {
        Double::select(other.lt(self), self, other)
    }

    pub fn from_uint(value: Int<'b>) -> Self {
        let high = value.b.uint(UNIT_EXPONENT);
        Double { low: value, high } - Double { low: value.b.uint(0), high }
    }

    pub fn from_int(value: Int<'b>) -> Self {
        let high = value.b.uint(UNIT_EXPONENT);
        Double { low: value ^ SIGN, high } - Double { low: value.b.uint(SIGN), high }
    }

    /// Towards zero and modulo 2^32, so it serves signed and unsigned results alike.
    pub fn to_int(self) -> Int<'b> {
        (self.trunc() + self.low.b.double(1.5 * (1u64 << 52) as f64)).low
    }

    pub fn from_float(value: Float<'b>) -> Self {
        // A denormal is its own bits times 2^-149.
        let is_denormal = value.abs().lt(f32::MIN_POSITIVE);
        let magnitude = value.abs().as_int();
        let bits = is_denormal.select(magnitude.to_float().as_int(), magnitude);
        let bias = is_denormal.select(value.b.uint((REBIAS - 149) << 20), REBIAS << 20);
        let finite = magnitude.eq(0).select(magnitude, (bits >> 3) + bias);
        let high = bits.lt(255u32 << 23).select(finite, (bits >> 3) | (2047u32 << 20));
        Double { low: bits << 29, high: high | value.sign_bit() }
    }

    /// To the nearest float.
    pub fn to_float(self) -> Float<'b> {
        let (b, magnitude) = (self.low.b, self.abs());
        let truncated = ((magnitude.high - (REBIAS << 20)) << 3) | (self.low >> 29);
        let carry = ((self.low & 0x1fff_ffff) + (truncated & 1) + 0x0fff_ffff) >> 29;
        // The last place of 2^-97 is the smallest denormal float.
        let denormal = (magnitude + b.double(f64::from_bits((1023 - 97) << 52))).low;
        let finite = magnitude.high.lt((REBIAS + 1) << 20).select(denormal, truncated + carry);
        let special = self.eq(self).select(b.float(f32::INFINITY), f32::NAN);
        magnitude.high.lt((REBIAS + 255) << 20).select(finite.as_float(), special).flip_sign(self.high & SIGN)
    }
}
