//! Integers of 64 bits, each held as a low and a high word.

use tilegl_shader::{Bool, Double, Float, Handle, Int};

const WORD: f64 = (1u64 << 32) as f64;

#[derive(Clone, Copy)]
pub struct Long<'b> {
    pub low: Int<'b>,
    pub high: Int<'b>,
    pub is_signed: bool,
}

/// The high word of the unsigned product.
pub fn high_product<'b>(a: Int<'b>, b: Int<'b>) -> Int<'b> {
    let (a_low, a_high, b_low, b_high) = (a & 0xffff, a >> 16, b & 0xffff, b >> 16);
    let first = a_high * b_low + ((a_low * b_low) >> 16);
    let second = a_low * b_high + (first & 0xffff);
    a_high * b_high + (first >> 16) + (second >> 16)
}

impl std::ops::Add for Long<'_> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let low = self.low + other.low;
        Long { low, high: self.high + other.high + low.ult(self.low).to_int(), ..self }
    }
}

impl std::ops::Sub for Long<'_> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Long { low: self.low - other.low, high: self.high - other.high - self.low.ult(other.low).to_int(), ..self }
    }
}

impl std::ops::Mul for Long<'_> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let high = high_product(self.low, other.low) + self.low * other.high + self.high * other.low;
        Long { low: self.low * other.low, high, ..self }
    }
}

/// Towards zero. Division by zero gives some value.
impl std::ops::Div for Long<'_> {
    type Output = Self;
    fn div(self, divisor: Self) -> Self {
        let quotient = self.magnitude().unsigned_quotient(divisor.magnitude());
        Long { is_signed: self.is_signed, ..quotient.negated_where(self.fill()).negated_where(divisor.fill()) }
    }
}

impl<'b> Long<'b> {
    /// Extends a word by its own sign.
    pub fn from_word(word: Int<'b>, is_signed: bool) -> Self {
        Long { low: word, high: Long { low: word, high: word, is_signed }.fill(), is_signed }
    }

    /// Towards zero and modulo 2^64, so it serves signed and unsigned results alike.
    pub fn from_double(value: Double<'b>) -> Self {
        let (b, whole) = (value.low.builder(), value.trunc());
        let high = (whole * b.double(1.0 / WORD)).floor();
        Long { low: high.fma(b.double(-WORD), whole).to_int(), high: high.to_int(), is_signed: false }
    }

    pub fn to_double(self) -> Double<'b> {
        let high = if self.is_signed { Double::from_int(self.high) } else { Double::from_uint(self.high) };
        high.fma(self.low.builder().double(WORD), Double::from_uint(self.low))
    }

    /// The bits that a double has no room for are gathered into one, so that it is rounded only once.
    pub fn to_float(self) -> Float<'b> {
        let gathered = (self.low | ((self.low & 0x7ff) + 0x7ff)) & !0x7ff;
        let fits = ((self.high ^ self.fill()) >> 21).eq(0);
        Long { low: fits.select(self.low, gathered), ..self }.to_double().to_float()
    }

    /// The word that would come after the high one.
    fn fill(self) -> Int<'b> {
        if self.is_signed { self.high.shr_signed(31) } else { self.high.builder().int(0) }
    }

    /// `mask` has all its bits set, or none.
    fn negated_where(self, mask: Int<'b>) -> Self {
        Long { low: self.low ^ mask, high: self.high ^ mask, ..self } - Long { low: mask, high: mask, ..self }
    }

    pub fn magnitude(self) -> Self {
        Long { is_signed: false, ..self.negated_where(self.fill()) }
    }

    /// Two guesses in doubles, which both err downwards, leave it short by one at most.
    fn unsigned_quotient(self, divisor: Self) -> Self {
        let scale = self.low.builder().double(1.0 - 1.0 / (1u64 << 50) as f64) / divisor.to_double();
        let improve = |quotient: Self| quotient + Long::from_double((self - quotient * divisor).to_double() * scale);
        let near = improve(Long::from_double(self.to_double() * scale));
        near + Long::from_word(divisor.le(self - near * divisor).to_int(), false)
    }

    pub fn lt(self, other: Self) -> Bool<'b> {
        let is_lower = if self.is_signed { self.high.lt(other.high) } else { self.high.ult(other.high) };
        is_lower | (self.high.eq(other.high) & self.low.ult(other.low))
    }

    pub fn le(self, other: Self) -> Bool<'b> {
        !other.lt(self)
    }

    /// The count is taken modulo 64.
    pub fn shift_left(self, count: Int<'b>) -> Self {
        let (within, is_short) = (count & 31, (count & 32).eq(0));
        let (low, high) = (self.low << within, (self.high << within) | (self.low >> 1 >> (within ^ 31)));
        Long { low: is_short.select(low, 0), high: is_short.select(high, low), ..self }
    }

    pub fn shift_right(self, count: Int<'b>) -> Self {
        let (within, is_short) = (count & 31, (count & 32).eq(0));
        let low = (self.low >> within) | (self.high << 1 << (within ^ 31));
        let high = if self.is_signed { self.high.shr_signed(within) } else { self.high >> within };
        Long { low: is_short.select(low, high), high: is_short.select(high, self.fill()), ..self }
    }
}
