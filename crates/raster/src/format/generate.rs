//! Texels to colours and back, in IR.

use smallvec::{SmallVec, smallvec};
use tilegl_shader::{Builder, Double, Float, Handle, Int};

use super::srgb::{DECODE, ENCODE, ENCODED_KNEE, LINEAR_KNEE, SLOPE};
use super::{Channel, Encoding, Format, Rounding, SHARED_EXPONENT_MAX};

pub trait TexelCode {
    /// The bits of floats, or integers. Bits above the texel's width are ignored.
    fn unpack<'b>(self, b: &'b Builder, words: &[Int<'b>]) -> [Int<'b>; 4];

    /// Clamps, rounds as [`Rounding::Drawn`] says, and leaves nothing above the texel's width.
    fn pack<'b>(self, b: &'b Builder, color: [Int<'b>; 4]) -> SmallVec<[Int<'b>; 4]>;

    fn pack_rounded<'b>(self, b: &'b Builder, color: [Int<'b>; 4], rounding: Rounding) -> SmallVec<[Int<'b>; 4]>;

    fn unpack_channel(self, index: usize, word: Int) -> Int;

    fn pack_channel(self, index: usize, word: Int) -> Int;
}

impl TexelCode for Format {
    fn unpack<'b>(self, b: &'b Builder, words: &[Int<'b>]) -> [Int<'b>; 4] {
        std::array::from_fn(|index| match self.channels[index] {
            Channel { bits: 0, .. } => b.uint(self.defaults()[index]),
            channel => self.unpack_channel(index, words[channel.word()]),
        })
    }

    fn pack<'b>(self, b: &'b Builder, color: [Int<'b>; 4]) -> SmallVec<[Int<'b>; 4]> {
        self.pack_rounded(b, color, Rounding::Drawn)
    }

    fn pack_rounded<'b>(self, b: &'b Builder, color: [Int<'b>; 4], rounding: Rounding) -> SmallVec<[Int<'b>; 4]> {
        if self.encoding == Encoding::SharedExponent {
            return smallvec![pack_shared_exponent(color)];
        }
        if self.is_unorm8() && self.bytes == 4 {
            let mut bytes = [b.int(255); 4];
            for (index, channel) in self.stored_channels() {
                // This order keeps a NaN, which becomes the lowest integer and then zero.
                let value = color[index].as_float();
                let limited = if value.is_saturated() { value } else { b.float(1.0).min(value) };
                bytes[channel.shift() as usize / 8] = (limited * 255.0).to_nearest_int();
            }
            return smallvec![Int::pack_bytes(bytes)];
        }
        let mut words: SmallVec<[Int; 4]> = smallvec![b.uint(self.padding()); self.words()];
        for (index, channel) in self.stored_channels() {
            let bits = match (self.encoding, channel.bits, rounding) {
                (Encoding::Float, 16, Rounding::ReadBack) => color[index].as_float().to_half(),
                (Encoding::Float, ..16, Rounding::Given | Rounding::ReadBack) => {
                    nearest_small_float(color[index].as_float(), channel)
                }
                _ => self.pack_channel(index, color[index]),
            };
            words[channel.word()] = words[channel.word()] | (bits << channel.shift());
        }
        words
    }

    fn unpack_channel(self, index: usize, word: Int) -> Int {
        let channel = self.channels[index];
        let (shift, bits) = (channel.shift(), u32::from(channel.bits));
        let unsigned = match (shift, bits) {
            (8 | 16, 8) => word.pick_bytes([Some(shift as u8 / 8), None, None, None]),
            _ => word.field(shift, bits),
        };
        let unorm = || unsigned.to_float() * (1.0 / channel.max() as f32);
        let value = match (self.encoding, bits) {
            (Encoding::Uint | Encoding::FixedDepth(_), _) | (Encoding::Float, 32) => return unsigned,
            (Encoding::Sint, _) => return word.signed_field(shift, bits),
            (Encoding::Srgb, _) if index < 3 => decode_srgb(unorm()),
            (Encoding::Unorm, 17..) => {
                (Double::from_uint(unsigned) / word.builder().double(channel.max().into())).to_float()
            }
            (Encoding::Unorm | Encoding::Srgb, _) => unorm(),
            (Encoding::Snorm, _) => {
                (word.signed_field(shift, bits).to_float() * (1.0 / channel.signed_max() as f32)).max(-1.0)
            }
            (Encoding::Float, 16) => (word >> shift).half_to_float(),
            (Encoding::Float, _) => unsigned.small_float_to_float(channel.mantissa()),
            (Encoding::SharedExponent, _) => unsigned.to_float() * power_of_two((word >> 27) - 24),
        };
        value.as_int()
    }

    fn pack_channel(self, index: usize, word: Int) -> Int {
        let (channel, value) = (self.channels[index], word.as_float());
        let (max, signed_max) = (channel.max(), channel.signed_max());
        match (self.encoding, channel.bits) {
            (Encoding::FixedDepth(_), _) => value.saturate().as_int(),
            (Encoding::Unorm, 17..) => {
                let double = |value: f64| word.builder().double(value);
                let nearest = (Double::from_float(value.saturate()) * double(max.into()) + double(0.5)).floor();
                nearest.to_int()
            }
            (_, 32) => word,
            (Encoding::Srgb, _) if index < 3 => (encode_srgb(value.saturate()) * 255.0).to_nearest_int(),
            (Encoding::Unorm | Encoding::Srgb, _) => (value.saturate() * max as f32).to_nearest_int(),
            (Encoding::Snorm, _) => {
                (value.eq(value).select(value.clamp(-1.0, 1.0), 0.0) * signed_max as f32).to_nearest_int() & max
            }
            (Encoding::Uint, _) => word.umin(max),
            (Encoding::Sint, _) => word.clamp(!signed_max, signed_max) & max,
            (_, 16) => value.to_half_toward_zero(),
            // A half has the same exponent, so only its sign and its last bits have to go.
            _ => {
                value.lt(0.0).select(word.builder().int(0), value.to_half_toward_zero() & 0x7fff)
                    >> (10 - channel.mantissa())
            }
        }
    }
}

fn decode_srgb(encoded: Float) -> Float {
    encoded.le(ENCODED_KNEE).select(encoded * (1.0 / SLOPE), encoded.polynomial(&DECODE).fma(encoded - 1.0, 1.0))
}

fn encode_srgb(linear: Float) -> Float {
    let root = linear.sqrt().sqrt();
    linear.lt(LINEAR_KNEE).select(linear * SLOPE, root.polynomial(&ENCODE).fma(root - 1.0, 1.0))
}

fn power_of_two(exponent: Int) -> Float {
    ((exponent + 127) << 23).as_float()
}

/// Negative numbers become zero, and finite ones stay finite (GL 4.6 §2.3.4.3).
fn nearest_small_float(value: Float, channel: Channel) -> Int {
    let (b, mantissa, finite) = (value.builder(), channel.mantissa(), value.clamp(0.0, channel.largest_small_float()));
    let exponent = ((finite.as_int() >> 23) - 127).max(-14);
    let bits = (finite * power_of_two(-exponent + mantissa)).to_nearest_int() + ((exponent + 14) << mantissa);
    value.ne(value).select(b.uint(63 << (mantissa - 1)), value.eq(f32::INFINITY).select(b.uint(31 << mantissa), bits))
}

fn pack_shared_exponent(color: [Int; 4]) -> Int {
    let [red, green, blue] = [0, 1, 2].map(|index| color[index].as_float().clamp(0.0, SHARED_EXPONENT_MAX));
    let exponent = (((red.max(green).max(blue).as_int() + (1 << 14)) >> 23) - 111).max(0);
    let [red, green, blue] = [red, green, blue].map(|value| (value * power_of_two(-exponent + 24) + 0.5).to_int());
    red | (green << 9) | (blue << 18) | (exponent << 27)
}
