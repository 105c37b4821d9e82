//! Operations on integers, and moves between lanes.

use super::double::Double;
use super::handle::{Bool, Float, Handle, Int, Operand, Scalar, binary_methods};
use crate::ir::{Kind, Op};

const SIGN: u32 = 1 << 31;

impl std::ops::Neg for Int<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.b.int(0).binary(Op::ISub, self)
    }
}

impl std::ops::Not for Int<'_> {
    type Output = Self;

    fn not(self) -> Self {
        self.binary(Op::Xor, -1)
    }
}

impl<'b> Int<'b> {
    binary_methods!(Bool<'b>: eq IEq, gt IGt);
    binary_methods!(Self: min IMin, max IMax, umin UMin, umax UMax, shr_signed ShrS);
    binary_methods!(Self: add16 Add16, sub16 Sub16, mul16 Mul16, mul_high16 MulHigh16, mul_round16 MulRound16);
    binary_methods!(Self: add_saturating8 AddSat8, dot_bytes DotBytes, permute Permute);
    binary_methods!(Self: interleave_low InterleaveLow, interleave_high InterleaveHigh);

    pub fn ne(self, other: impl Operand<'b, Self>) -> Bool<'b> {
        !self.eq(other)
    }

    pub fn lt(self, other: impl Operand<'b, Self>) -> Bool<'b> {
        other.build(self.b).gt(self)
    }

    pub fn le(self, other: impl Operand<'b, Self>) -> Bool<'b> {
        !self.gt(other)
    }

    pub fn ge(self, other: impl Operand<'b, Self>) -> Bool<'b> {
        !self.lt(other)
    }

    /// Unsigned `<=`.
    pub fn ule(self, other: impl Operand<'b, Self>) -> Bool<'b> {
        self.umin(other).eq(self)
    }

    /// Unsigned `<`.
    pub fn ult(self, other: impl Operand<'b, Self>) -> Bool<'b> {
        !self.umax(other).eq(self)
    }

    pub fn constant(self) -> Option<u32> {
        self.b.constant_bits(self.value)
    }

    /// Two parts that add up to it, the second of them whatever constant it is known to hold.
    pub fn split_constant(self) -> (Self, u32) {
        let def = self.b.definition(self.value);
        match (def.op == Op::IAdd).then(|| self.b.constant_bits(def.args[1])).flatten() {
            Some(constant) => {
                let (rest, more) = Int::wrap(self.b, def.args[0]).split_constant();
                (rest, constant.wrapping_add(more))
            }
            None => (self, 0),
        }
    }

    /// Whether its definition shows that it is a multiple of `power`, a power of two.
    pub fn is_multiple_of(self, power: u32) -> bool {
        let def = self.b.definition(self.value);
        let operand = |index: usize| Int::wrap(self.b, def.args[index]);
        match def.op {
            Op::Const => def.imm.is_multiple_of(power),
            Op::Shl => operand(1).constant().is_some_and(|count| count >= power.trailing_zeros()),
            Op::IMul => operand(1).constant().is_some_and(|factor| factor.is_multiple_of(power)),
            _ => false,
        }
    }

    /// The most that it can be, if its definition shows that it is not negative.
    pub(super) fn upper_bound(self) -> Option<i32> {
        let def = self.b.definition(self.value);
        let most = match def.op {
            Op::And => self.b.constant_bits(def.args[1])?,
            Op::ShrU => u32::MAX.checked_shr(self.b.constant_bits(def.args[1])?)?,
            Op::PickBytes => u32::from_le_bytes(def.imm.to_le_bytes().map(|pick| if pick < 4 { u8::MAX } else { 0 })),
            _ => return None,
        };
        most.try_into().ok()
    }

    /// Whether it is computed, in a few steps, from something that differs between lanes.
    pub fn is_known_to_vary(self) -> bool {
        let mut pending = vec![self.value];
        (0..32)
            .map_while(|_| {
                let def = self.b.definition(pending.pop()?);
                pending.extend(def.args().iter().filter(|_| def.op.kind() == Kind::Lane));
                Some(def.op.kind())
            })
            .any(|kind| kind == Kind::Across)
    }

    /// A condition that costs nothing when the function runs. It may be false even though the lanes are all the same.
    pub fn is_uniform(self) -> Bool<'b> {
        if self.constant().is_some() { self.b.bool(true) } else { self.unary(Op::IsUniform, 0) }
    }

    /// The same bits.
    pub fn as_float(self) -> Float<'b> {
        Float::wrap(self.b, self.value)
    }

    pub fn to_float(self) -> Float<'b> {
        self.unary(Op::IToF, 0)
    }

    pub fn unsigned_to_float(self) -> Float<'b> {
        (self >> 16).to_float().fma(65536.0, (self & 0xffff).to_float())
    }

    /// From a 16-bit float in the low half.
    pub fn half_to_float(self) -> Float<'b> {
        self.unary(Op::HalfToF, 0)
    }

    /// From a float with five exponent bits, `mantissa` more and no sign.
    pub fn small_float_to_float(self, mantissa: u32) -> Float<'b> {
        let rebiased = (self << (23 - mantissa)) + (112u32 << 23);
        let smallest_normal = f32::from_bits(113 << 23);
        let denormal = (rebiased + (1u32 << 23)).as_float() - smallest_normal;
        let normal = self.lt(31u32 << mantissa).select(rebiased, rebiased | (255u32 << 23));
        self.lt(1u32 << mantissa).select(denormal, normal.as_float())
    }

    pub fn abs(self) -> Self {
        self.max(-self)
    }

    pub fn clamp(self, low: impl Operand<'b, Self>, high: impl Operand<'b, Self>) -> Self {
        self.max(low).min(high)
    }

    /// `count` bits from `offset`, zero-extended.
    pub fn field(self, offset: u32, count: u32) -> Self {
        if offset + count == 32 { self >> offset } else { (self >> offset) & ((1u32 << count) - 1) }
    }

    pub fn signed_field(self, offset: u32, count: u32) -> Self {
        (self << (32 - offset - count)).shr_signed(32 - count)
    }

    /// Towards zero. Division by zero gives some value and no fault.
    pub fn div_signed(self, divisor: Self) -> Self {
        match divisor.constant() {
            Some(power @ ..SIGN) if power.is_power_of_two() => {
                (self + (self.shr_signed(31) & (power - 1))).shr_signed(power.trailing_zeros())
            }
            _ => (Double::from_int(self) / Double::from_int(divisor)).to_int(),
        }
    }

    pub fn div_unsigned(self, divisor: Self) -> Self {
        match divisor.constant() {
            Some(power) if power.is_power_of_two() => self >> power.trailing_zeros(),
            _ => (Double::from_uint(self) / Double::from_uint(divisor)).to_int(),
        }
    }

    /// Each entry picks a byte of `self`, or zero.
    pub fn pick_bytes(self, bytes: [Option<u8>; 4]) -> Self {
        self.unary(Op::PickBytes, u32::from_le_bytes(bytes.map(|byte| byte.unwrap_or(0x80))))
    }

    /// In each row of four lanes: two lanes of `self`, then two of `other`.
    pub fn shuffle(self, other: Self, lanes: [u32; 4]) -> Self {
        self.b.op(Op::Shuffle, &[self.value, other.value], lanes[0] | lanes[1] << 2 | lanes[2] << 4 | lanes[3] << 6)
    }

    /// In each row of four lanes, lane `i` of word `j` becomes lane `j` of word `i`.
    pub fn transpose([a, b, c, d]: [Self; 4]) -> [Self; 4] {
        let (low, high) = ([a.interleave_low(b), c.interleave_low(d)], [a.interleave_high(b), c.interleave_high(d)]);
        [(low, [0, 1, 0, 1]), (low, [2, 3, 2, 3]), (high, [0, 1, 0, 1]), (high, [2, 3, 2, 3])]
            .map(|([first, second], lanes)| first.shuffle(second, lanes))
    }

    /// Four signed words, each clamped to a byte, in one word.
    pub fn pack_bytes([a, b, c, d]: [Self; 4]) -> Self {
        if let [Some(a), Some(b), Some(c), Some(e)] = [a, b, c, d].map(Int::constant) {
            return d.b.uint(u32::from_le_bytes([a, b, c, e].map(|word| (word as i32).clamp(0, 255) as u8)));
        }
        a.binary::<Self>(Op::NarrowWords, b).binary(Op::NarrowHalves, c.binary::<Self>(Op::NarrowWords, d))
    }

    /// The bits of each row's four lanes together. With `are_pixels`, the function then needs whole quads.
    pub fn or_across_row(self, are_pixels: bool) -> Self {
        [[1, 0, 3, 2], [2, 3, 0, 1]].into_iter().fold(self, |bits, lanes| {
            bits | if are_pixels { bits.as_float().quad_pick(lanes).as_int() } else { bits.shuffle(bits, lanes) }
        })
    }

    pub fn first_lane(self) -> Scalar<'b> {
        self.unary(Op::FirstLane, 0)
    }

    /// The word in one lane, which must exist.
    pub fn pick_lane(self, lane: Scalar<'b>) -> Scalar<'b> {
        self.b.op(Op::PickLane, &[self.value, lane.value], 0)
    }
}
