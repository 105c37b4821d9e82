//! Texels to colours and back, on the CPU. `generate` does the same in IR, bit for bit.

use half::f16;

use super::{Channel, Color, Encoding, Format, Rounding, SHARED_EXPONENT_MAX, srgb};

impl Format {
    pub fn decode(self, words: [u32; 4]) -> Color {
        let mut color = [self.defaults()];
        self.decode_row(&bytemuck::cast::<_, [u8; 16]>(words)[..usize::from(self.bytes)], &mut color);
        color[0]
    }

    /// Clamps and rounds a colour that the program gave.
    pub fn encode(self, color: Color) -> [u32; 4] {
        let mut bytes = [0; 16];
        self.encode_rounded(&[color], &mut bytes[..usize::from(self.bytes)], Rounding::Given);
        bytemuck::cast(bytes)
    }

    /// A channel at a time, so that each inner loop has one encoding.
    pub fn decode_row(self, texels: &[u8], colors: &mut [Color]) {
        colors.fill(self.defaults());
        let size = usize::from(self.bytes);
        for (index, channel) in self.channels.into_iter().enumerate().filter(|(_, channel)| channel.bits > 0) {
            let mut lane = Decoder { texels, size, colors, index, channel };
            let (max, signed_max, unused) = (channel.max(), channel.signed_max(), 32 - channel.bits);
            let signed = |bits: u32| (bits << unused) as i32 >> unused;
            match (self.encoding, channel.bits) {
                (Encoding::Srgb, _) if index < 3 => lane.floats(|bits| srgb::decode(bits as u8)),
                (Encoding::Unorm, 17..) => lane.floats(|bits| (f64::from(bits) / f64::from(max)) as f32),
                (Encoding::Unorm | Encoding::Srgb, _) => lane.floats(|bits| bits as i32 as f32 * (1.0 / max as f32)),
                (Encoding::Snorm, _) => lane.floats(|bits| (signed(bits) as f32 * (1.0 / signed_max as f32)).max(-1.0)),
                (Encoding::Sint, _) => lane.words(|bits| signed(bits) as u32),
                (Encoding::Uint | Encoding::FixedDepth(_), _) | (Encoding::Float, 32) => lane.words(|bits| bits),
                (Encoding::Float, 16) => lane.floats(|bits| f16::from_bits(bits as u16).to_f32()),
                (Encoding::Float, _) => {
                    lane.floats(|bits| f16::from_bits((bits << (10 - channel.mantissa())) as u16).to_f32());
                }
                (Encoding::SharedExponent, _) => {
                    lane.channel = Channel { offset: 0, bits: 32 };
                    lane.floats(|word| (word >> channel.shift() & max) as f32 * power_of_two((word >> 27) as i32 - 24));
                }
            }
        }
    }

    /// As drawing them would.
    pub fn encode_row(self, colors: &[Color], texels: &mut [u8]) {
        self.encode_rounded(colors, texels, Rounding::Drawn);
    }

    pub(super) fn encode_rounded(self, colors: &[Color], texels: &mut [u8], rounding: Rounding) {
        let size = usize::from(self.bytes);
        let texels = &mut texels[..colors.len() * size];
        if self.encoding == Encoding::SharedExponent {
            let words = colors.iter().map(|&color| encode_shared_exponent(color).to_le_bytes());
            return texels.as_chunks_mut().0.iter_mut().zip(words).for_each(|(texel, word)| *texel = word);
        }
        match self.padding() {
            0 => texels.fill(0),
            padding => texels.as_chunks_mut().0.fill(padding.to_le_bytes()),
        }
        for (index, channel) in self.stored_channels() {
            let mut lane = Encoder { texels, size, colors, index, channel };
            let (max, signed_max) = (channel.max(), channel.signed_max());
            let wide = |value: f32, max: u32| (f64::from(value) * f64::from(max)).round() as i64 as u32;
            match (self.encoding, channel.bits) {
                (Encoding::Srgb, _) if index < 3 => lane.floats(|value| nearest(srgb::encode(saturate(value)) * 255.0)),
                (Encoding::Unorm, 17..) => lane.floats(|value| wide(saturate(value), max)),
                (Encoding::Unorm | Encoding::Srgb, _) => lane.floats(|value| nearest(saturate(value) * max as f32)),
                (Encoding::Snorm, 17..) => lane.floats(|value| wide(signed_unit(value), signed_max as u32)),
                (Encoding::Snorm, _) => lane.floats(|value| nearest(signed_unit(value) * signed_max as f32) & max),
                (Encoding::Uint, _) => lane.words(|value| value.min(max)),
                (Encoding::Sint, _) => lane.words(|value| (value as i32).clamp(!signed_max, signed_max) as u32 & max),
                (Encoding::FixedDepth(_), _) => lane.floats(|value| saturate(value).to_bits()),
                (_, 32) => lane.words(|value| value),
                (_, 16) if rounding == Rounding::ReadBack => lane.floats(|value| f16::from_f32(value).to_bits().into()),
                (_, 16) => lane.floats(half_toward_zero),
                _ if rounding == Rounding::Drawn => lane.floats(|value| {
                    if value < 0.0 { 0 } else { (half_toward_zero(value) & 0x7fff) >> (10 - channel.mantissa()) }
                }),
                _ => lane.floats(|value| encode_small_float(value, channel)),
            }
        }
    }
}

/// The smallest run of 1, 2 or 4 bytes that holds a channel: its start, its length and the channel's shift in it.
fn span(channel: Channel) -> (usize, usize, u32) {
    let (first, last) = (usize::from(channel.offset), usize::from(channel.offset) + usize::from(channel.bits) - 1);
    let len = [1, 2].into_iter().find(|len| first / (8 * len) == last / (8 * len)).unwrap_or(4);
    (first / (8 * len) * len, len, (first % (8 * len)) as u32)
}

struct Decoder<'a> {
    texels: &'a [u8],
    size: usize,
    colors: &'a mut [Color],
    index: usize,
    channel: Channel,
}

impl Decoder<'_> {
    fn floats(&mut self, decode: impl Fn(u32) -> f32) {
        self.words(|bits| decode(bits).to_bits());
    }

    fn words(&mut self, decode: impl Fn(u32) -> u32) {
        match span(self.channel) {
            (start, 1, shift) => self.run::<1>(start, shift, decode),
            (start, 2, shift) => self.run::<2>(start, shift, decode),
            (start, _, shift) => self.run::<4>(start, shift, decode),
        }
    }

    fn run<const LEN: usize>(&mut self, start: usize, shift: u32, decode: impl Fn(u32) -> u32) {
        let (index, max) = (self.index % 4, self.channel.max());
        for (texel, color) in self.texels.chunks_exact(self.size).zip(self.colors.iter_mut()) {
            let mut word = [0; 4];
            word[..LEN].copy_from_slice(&texel[start..start + LEN]);
            color[index] = decode(u32::from_le_bytes(word) >> shift & max);
        }
    }
}

struct Encoder<'a> {
    texels: &'a mut [u8],
    size: usize,
    colors: &'a [Color],
    index: usize,
    channel: Channel,
}

impl Encoder<'_> {
    fn floats(&mut self, encode: impl Fn(f32) -> u32) {
        self.words(|bits| encode(f32::from_bits(bits)));
    }

    fn words(&mut self, encode: impl Fn(u32) -> u32) {
        match span(self.channel) {
            (start, 1, shift) => self.run::<1>(start, shift, encode),
            (start, 2, shift) => self.run::<2>(start, shift, encode),
            (start, _, shift) => self.run::<4>(start, shift, encode),
        }
    }

    fn run<const LEN: usize>(&mut self, start: usize, shift: u32, encode: impl Fn(u32) -> u32) {
        let index = self.index % 4;
        for (texel, color) in self.texels.chunks_exact_mut(self.size).zip(self.colors) {
            let word = (encode(color[index]) << shift).to_le_bytes();
            texel[start..start + LEN].iter_mut().zip(word).for_each(|(byte, new)| *byte |= new);
        }
    }
}

/// NaN gives zero.
fn saturate(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

fn signed_unit(value: f32) -> f32 {
    if value.is_nan() { 0.0 } else { value.clamp(-1.0, 1.0) }
}

/// The nearest integer, for magnitudes below 2^22. The sum leaves it in the low bits.
fn nearest(value: f32) -> u32 {
    const ROUNDER: f32 = 12_582_912.0;
    (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits())
}

fn power_of_two(exponent: i32) -> f32 {
    f32::from_bits(((exponent + 127) as u32) << 23)
}

fn half_toward_zero(value: f32) -> u32 {
    let (size, sign) = (value.abs(), value.to_bits() >> 16 & 0x8000);
    sign | match size {
        _ if size < f16::MIN_POSITIVE.to_f32_const() => (size * power_of_two(24)) as u32,
        ..f32::INFINITY => ((size.to_bits() >> 13) - (112 << 10)).min(0x7bff),
        f32::INFINITY => 0x7c00,
        _ => 0x7e00,
    }
}

/// Negative numbers become zero, and finite ones stay finite (GL 4.6 §2.3.4.3).
fn encode_small_float(value: f32, channel: Channel) -> u32 {
    let mantissa = channel.mantissa();
    match value {
        f32::INFINITY => 31 << mantissa,
        _ if value.is_nan() => 63 << (mantissa - 1),
        _ => {
            let value = if value > 0.0 { value.min(channel.largest_small_float()) } else { 0.0 };
            let exponent = ((value.to_bits() >> 23) as i32 - 127).max(-14);
            nearest(value * power_of_two(mantissa as i32 - exponent)) + (((exponent + 14) as u32) << mantissa)
        }
    }
}

/// GL 4.6 §8.5.2.
fn encode_shared_exponent(color: Color) -> u32 {
    let clamp = |value: f32| if value > 0.0 { value.min(SHARED_EXPONENT_MAX) } else { 0.0 };
    let [red, green, blue, _] = color.map(f32::from_bits).map(clamp);
    // Adding half of the ninth bit carries into the exponent just when the mantissa would round up to 512.
    let exponent = (((red.max(green).max(blue).to_bits() + (1 << 14)) >> 23) as i32 - 111).max(0);
    let mantissa = |value: f32| (value * power_of_two(24 - exponent) + 0.5) as u32;
    mantissa(red) | mantissa(green) << 9 | mantissa(blue) << 18 | (exponent as u32) << 27
}
