//! The exact operations on floats.

use super::handle::{Bool, Float, Handle, Int, Operand, binary_methods};
use crate::ir::Op;

const SIGN: u32 = 1 << 31;

impl std::ops::Neg for Float<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.flip_sign(self.b.uint(SIGN))
    }
}

macro_rules! literal_on_the_left {
    ($($operator:ident $method:ident),*) => {
        $(impl<'b> std::ops::$operator<Float<'b>> for f32 {
            type Output = Float<'b>;

            fn $method(self, other: Float<'b>) -> Float<'b> {
                other.b.float(self).$method(other)
            }
        })*
    };
}
literal_on_the_left!(Add add, Sub sub, Mul mul, Div div);

impl<'b> Float<'b> {
    binary_methods!(Bool<'b>: eq FEq, ne FNe, lt FLt, le FLe);
    binary_methods!(Self:
        /// `other` when either is NaN.
        min FMin,
        /// `other` when either is NaN.
        max FMax
    );

    pub fn gt(self, other: impl Operand<'b, Self>) -> Bool<'b> {
        other.build(self.b).lt(self)
    }

    pub fn ge(self, other: impl Operand<'b, Self>) -> Bool<'b> {
        other.build(self.b).le(self)
    }

    pub fn constant(self) -> Option<f32> {
        self.b.constant_bits(self.value).map(f32::from_bits)
    }

    /// The same bits.
    pub fn as_int(self) -> Int<'b> {
        Int::wrap(self.b, self.value)
    }

    /// `self * factor + addend`, rounded once.
    pub fn fma(self, factor: impl Operand<'b, Self>, addend: impl Operand<'b, Self>) -> Self {
        self.b.op(Op::Fma, &[self.value, factor.build(self.b).value, addend.build(self.b).value], 0)
    }

    /// `minuend - self * factor`, rounded once.
    pub fn fnma(self, factor: impl Operand<'b, Self>, minuend: impl Operand<'b, Self>) -> Self {
        self.b.op(Op::Fnma, &[self.value, factor.build(self.b).value, minuend.build(self.b).value], 0)
    }

    /// A sum that becomes a fused multiply-add when just one side is a product.
    pub fn add_contracted(self, other: Self) -> Self {
        match (self.factors(), other.factors()) {
            (_, Some([a, b])) => a.fma(b, self),
            (Some([a, b]), None) => a.fma(b, other),
            (None, None) => self + other,
        }
    }

    /// A difference of two products is left alone, so that equal products cancel.
    pub fn sub_contracted(self, other: Self) -> Self {
        match (self.factors(), other.factors()) {
            (None, Some([a, b])) => a.fnma(b, self),
            (Some([a, b]), None) if other.constant().is_some() => a.fma(b, -other),
            _ => self - other,
        }
    }

    fn factors(self) -> Option<[Self; 2]> {
        let def = self.b.definition(self.value);
        (def.op == Op::FMul).then(|| [0, 1].map(|index| Float::wrap(self.b, def.args[index])))
    }

    /// The first product, then a fused multiply-add for each of the others.
    pub fn dot(a: &[Self], b: &[Self]) -> Self {
        a.iter().zip(b).skip(1).fold(a[0] * b[0], |sum, (&a, &b)| a.fma(b, sum))
    }

    /// `self + (to - self) * weight`.
    pub fn lerp(self, to: Self, weight: Self) -> Self {
        (to - self).fma(weight, self)
    }

    /// NaN gives `low`.
    pub fn clamp(self, low: impl Operand<'b, Self>, high: impl Operand<'b, Self>) -> Self {
        self.max(low).min(high)
    }

    pub fn saturate(self) -> Self {
        if self.is_saturated() { self } else { self.clamp(0.0, 1.0) }
    }

    /// Whether its definition shows that it is from 0 to 1.
    pub fn is_saturated(self) -> bool {
        self.upper_bound(4).is_some_and(|bound| bound <= 1.0)
    }

    /// The most that it can be, if `steps` levels of its definition show that it has no sign and is no NaN.
    fn upper_bound(self, steps: u32) -> Option<f32> {
        let (def, steps) = (self.b.definition(self.value), steps.checked_sub(1)?);
        let operand = |index: usize| Float::wrap(self.b, def.args[index]);
        let bound = |index| operand(index).upper_bound(steps);
        match def.op {
            Op::Const => self.constant().filter(|value| value.is_sign_positive() && !value.is_nan()),
            Op::FMax => bound(1).map(|_| f32::INFINITY),
            Op::FMin => Some(bound(0)?.min(bound(1)?)),
            Op::FMul => Some(bound(0)? * bound(1)?).filter(|product| product.is_finite()),
            Op::Select => Some(bound(1)?.max(bound(2)?)),
            Op::IToF => operand(0).as_int().upper_bound().map(|bound| bound as f32),
            _ => None,
        }
    }

    pub fn abs(self) -> Self {
        (self.as_int() & !SIGN).as_float()
    }

    pub fn sign_bit(self) -> Int<'b> {
        self.as_int() & SIGN
    }

    /// Negates the lanes where `sign_bit` has its top bit. Its other bits must be clear.
    pub fn flip_sign(self, sign_bit: Int<'b>) -> Self {
        (self.as_int() ^ sign_bit).as_float()
    }

    pub fn sqrt(self) -> Self {
        self.unary(Op::FSqrt, 0)
    }

    pub fn inverse_sqrt(self) -> Self {
        1.0 / self.sqrt()
    }

    pub fn round_even(self) -> Self {
        self.unary(Op::FRound, 0)
    }

    pub fn floor(self) -> Self {
        self.unary(Op::FRound, 1)
    }

    pub fn ceil(self) -> Self {
        self.unary(Op::FRound, 2)
    }

    pub fn trunc(self) -> Self {
        self.unary(Op::FRound, 3)
    }

    pub fn fract(self) -> Self {
        self - self.floor()
    }

    /// Towards zero. NaN and values out of range give `i32::MIN`.
    pub fn to_int(self) -> Int<'b> {
        self.unary(Op::FToI, 0)
    }

    pub fn to_nearest_int(self) -> Int<'b> {
        self.unary(Op::FToINearest, 0)
    }

    /// What is too large gives the largest word.
    pub fn to_uint(self) -> Int<'b> {
        const HALF_RANGE: f32 = 2_147_483_648.0;
        // A conversion that overflows gives the sign bit alone, which the shift spreads.
        let rest = (self - HALF_RANGE).to_int();
        self.lt(HALF_RANGE).select(self.to_int(), rest | rest.shr_signed(31) | SIGN)
    }

    /// The difference across each row of a 2×2 quad of pixels.
    pub fn ddx(self) -> Self {
        self.quad_pick([1, 1, 3, 3]) - self.quad_pick([0, 0, 2, 2])
    }

    /// The difference up each column of a 2×2 quad of pixels.
    pub fn ddy(self) -> Self {
        self.quad_pick([2, 3, 2, 3]) - self.quad_pick([0, 1, 0, 1])
    }

    /// The difference across the first row of a quad, for all four pixels.
    pub fn coarse_ddx(self) -> Self {
        self.quad_pick([1; 4]) - self.quad_pick([0; 4])
    }

    /// The difference up the first column of a quad, for all four pixels.
    pub fn coarse_ddy(self) -> Self {
        self.quad_pick([2; 4]) - self.quad_pick([0; 4])
    }

    pub(super) fn quad_pick(self, [a, b, c, d]: [u32; 4]) -> Self {
        self.unary(Op::QuadPick, a | b << 2 | c << 4 | d << 6)
    }

    /// The nearest 16-bit float, in the low half.
    pub fn to_half(self) -> Int<'b> {
        self.unary(Op::FToHalf, 0)
    }

    /// The same, rounded towards zero. Finite values stay finite.
    pub fn to_half_toward_zero(self) -> Int<'b> {
        self.unary(Op::FToHalf, 3)
    }
}
