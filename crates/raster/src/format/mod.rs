//! How a texel is stored.

/// The bits of one channel, counted from the texel's first byte. A channel never crosses a 32-bit word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Channel {
    pub offset: u8,
    /// Zero if the format lacks the channel. Colours then read as zero, and alpha as one.
    pub bits: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    Unorm,
    Snorm,
    /// 8-bit colours on the sRGB curve, with linear alpha.
    Srgb,
    Uint,
    Sint,
    /// 32 or 16 bits, or 11 or 10 with no sign.
    Float,
    /// Three 9-bit channels, and an exponent in the top five bits.
    SharedExponent,
    /// A fixed-point depth with this many bits, held as a 32-bit float in [0, 1].
    FixedDepth(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    /// 1, 2, 4, 8, 12 or 16.
    pub bytes: u8,
    pub encoding: Encoding,
    /// Red, green, blue and alpha. Depth and stencil are red, each in an image of its own.
    pub channels: [Channel; 4],
}

impl Format {
    pub const RGBA8: Format = Format::packed(Encoding::Unorm, [8; 4]);
    pub const DEPTH16: Format = Format::packed(Encoding::FixedDepth(16), [32, 0, 0, 0]);
    pub const DEPTH24: Format = Format::packed(Encoding::FixedDepth(24), [32, 0, 0, 0]);
    pub const DEPTH32: Format = Format::packed(Encoding::FixedDepth(32), [32, 0, 0, 0]);
    pub const DEPTH32F: Format = Format::packed(Encoding::Float, [32, 0, 0, 0]);
    pub const STENCIL8: Format = Format::packed(Encoding::Uint, [8, 0, 0, 0]);

    /// The channels side by side from bit 0, padded to a size that images can hold.
    pub const fn packed(encoding: Encoding, bits: [u8; 4]) -> Format {
        let mut channels = [Channel { offset: 0, bits: 0 }; 4];
        let (mut index, mut offset) = (0, 0);
        while index < 4 {
            if bits[index] > 0 {
                channels[index] = Channel { offset, bits: bits[index] };
                offset += bits[index];
            }
            index += 1;
        }
        let bytes = if offset <= 16 { offset.div_ceil(8) } else { offset.div_ceil(32) * 4 };
        Format { bytes, encoding, channels }
    }

    /// The order that X11 uses.
    pub const fn with_red_and_blue_swapped(self) -> Format {
        let [red, green, blue, alpha] = self.channels;
        Format { channels: [blue, green, red, alpha], ..self }
    }

    pub fn is_integer(self) -> bool {
        matches!(self.encoding, Encoding::Uint | Encoding::Sint)
    }

    /// The 32-bit words that a texel takes in generated code.
    pub fn words(self) -> usize {
        usize::from(self.bytes).div_ceil(4)
    }
}
