//! The built-in functions that work on bits.

use tilegl_shader::{Handle, Int};

use crate::eval::{Num, Tensor};
use crate::types::Base;

/// Where a real type keeps its exponent, within its highest word.
struct Exponent {
    shift: u32,
    bias: i32,
}

impl Exponent {
    fn of(x: Num) -> Exponent {
        if x.base == Base::Double { Exponent { shift: 20, bias: 1023 } } else { Exponent { shift: 23, bias: 127 } }
    }
}

fn with_top<'b>(x: Num<'b>, top: Int<'b>) -> Num<'b> {
    if x.base == Base::Double { Num { high: top, ..x } } else { x.with(top) }
}

/// `power` must be the exponent of a normal number.
fn times_power_of_two<'b>(x: Num<'b>, power: Int<'b>) -> Num<'b> {
    let Exponent { shift, bias } = Exponent::of(x);
    x * with_top(x.literal(0), (power + bias) << shift)
}

pub fn frexp(x: Num) -> [Num; 2] {
    const DENORMAL_BOOST: i32 = 64;
    let Exponent { shift, bias } = Exponent::of(x);
    let mask = (2 * bias + 1) << shift;
    let boost = (x.high & mask).eq(0).select(x.builder().int(DENORMAL_BOOST), 0);
    let normal = times_power_of_two(x, boost);
    let exponent = ((normal.high & mask) >> shift) - (bias - 1) - boost;
    let fraction = with_top(normal, (normal.high & !mask) | ((bias - 1) << shift));
    let is_zero = x.equals(x.literal(0));
    [Num::select(is_zero, x, fraction), Num::word(Base::Int, (!is_zero).select(exponent, 0))]
}

/// Three steps reach from the smallest number to the largest. Denormal floats are flushed, as GLSL allows.
pub fn ldexp<'b>(x: Num<'b>, power: Int<'b>) -> Num<'b> {
    let reach = Exponent::of(x).bias - 1;
    let last = power.clamp(-reach, reach);
    let middle = (power - last).clamp(-reach, reach);
    let first = (power - last - middle).clamp(-reach, reach);
    let scaled = [first, middle, last].into_iter().fold(x, times_power_of_two);
    if x.base == Base::Double {
        return scaled;
    }
    scaled.with(scaled.float().abs().lt(f32::MIN_POSITIVE).select(scaled.float().sign_bit(), scaled.low))
}

fn largest(bits: u32, signed: bool) -> f32 {
    ((1u32 << (bits - u32::from(signed))) - 1) as f32
}

pub fn pack_normalized<'b>(vector: &Tensor<'b>, signed: bool) -> Vec<Num<'b>> {
    let bits = 32 / vector.rows as u32;
    let packed = vector.items.iter().zip(0u32..).fold(vector.items[0].builder().int(0), |word, (item, index)| {
        let scaled = item.float().clamp(if signed { -1.0 } else { 0.0 }, 1.0) * largest(bits, signed);
        word | (scaled.to_nearest_int().field(0, bits) << (index * bits))
    });
    vec![Num::word(Base::Uint, packed)]
}

pub fn unpack_normalized<'b>(packed: &Tensor<'b>, bits: u32, signed: bool) -> Vec<Num<'b>> {
    let word = packed.items[0].low;
    let field = |offset| if signed { word.signed_field(offset, bits) } else { word.field(offset, bits) };
    (0..32 / bits).map(|index| (field(index * bits).to_float() / largest(bits, signed)).max(-1.0).into()).collect()
}

pub fn pack_halves<'b>(arguments: &[Tensor<'b>]) -> Vec<Num<'b>> {
    let [low, high] = [0, 1].map(|index| arguments[0].items[index].float().to_half());
    vec![Num::word(Base::Uint, low | (high << 16))]
}

pub fn unpack_halves<'b>(arguments: &[Tensor<'b>]) -> Vec<Num<'b>> {
    let word = arguments[0].items[0].low;
    vec![word.half_to_float().into(), (word >> 16).half_to_float().into()]
}

/// The high word of the 64-bit product.
pub fn high_product<'b>(x: Num<'b>, y: Num<'b>) -> Num<'b> {
    let (a, b) = (x.low, y.low);
    let unsigned = crate::eval::high_product(a, b);
    x.with(if x.base == Base::Int { unsigned - (a.shr_signed(31) & b) - (b.shr_signed(31) & a) } else { unsigned })
}

pub fn extract<'b>(x: Num<'b>, offset: Int<'b>, bits: Int<'b>) -> Num<'b> {
    let spare = x.builder().int(32) - bits;
    let raised = x.low << (spare - offset);
    x.with(if x.base == Base::Int { bits.ne(0).select(raised.shr_signed(spare), 0) } else { raised >> spare })
}

pub fn insert<'b>(arguments: &[Num<'b>]) -> Num<'b> {
    let [base, field, offset, bits] = [0, 1, 2, 3].map(|index| arguments[index].low);
    let mask = !(base.builder().int(-1) << bits) << offset;
    arguments[0].with((base & !mask) | ((field << offset) & mask))
}

pub fn reverse(word: Int) -> Int {
    let swaps = [(1, 0x5555_5555), (2, 0x3333_3333), (4, 0x0f0f_0f0f)];
    let within_bytes = swaps.into_iter().fold(word, |word, (by, mask)| ((word >> by) & mask) | ((word & mask) << by));
    within_bytes.pick_bytes([3, 2, 1, 0].map(Some))
}

pub fn count(word: Int) -> Int {
    let pairs = word - ((word >> 1) & 0x5555_5555);
    let nibbles = (pairs & 0x3333_3333) + ((pairs >> 2) & 0x3333_3333);
    (((nibbles + (nibbles >> 4)) & 0x0f0f_0f0f) * 0x0101_0101) >> 24
}

/// The position of the highest bit that differs from the sign, or -1.
pub fn highest(x: Num) -> Num {
    let word = if x.base == Base::Int { x.low ^ x.low.shr_signed(31) } else { x.low };
    // With no two neighbouring bits set, the conversion cannot round up to the next power.
    let exponent = ((word & !(word >> 1)).to_float().as_int() >> 23) - 127;
    Num::word(Base::Int, word.lt(0).select(word.builder().int(31), exponent.max(-1)))
}
