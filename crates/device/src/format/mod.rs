//! How a texel is stored.

mod codec;
mod compressed;
mod convert;
pub mod srgb;

pub use compressed::Compression;
pub use convert::{Converter, Edit};

/// Red, green, blue and alpha: the bits of floats, or integers if the format's are.
pub type Color = [u32; 4];

/// The bits of one channel, counted from the texel's first byte. A channel never crosses a 32-bit word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Channel {
    pub offset: u8,
    /// Zero if the format lacks the channel. Colours then read as zero, and alpha as one.
    pub bits: u8,
}

impl Channel {
    pub fn word(self) -> usize {
        usize::from(self.offset / 32)
    }

    pub fn shift(self) -> u32 {
        u32::from(self.offset % 32)
    }

    /// The largest unsigned value.
    pub fn max(self) -> u32 {
        u32::MAX >> (32 - self.bits)
    }

    pub fn signed_max(self) -> i32 {
        (self.max() >> 1) as i32
    }

    /// The mantissa bits of a float with five exponent bits and no sign.
    pub fn mantissa(self) -> u32 {
        u32::from(self.bits) - 5
    }

    /// The largest finite value of such a float.
    pub fn largest_small_float(self) -> f32 {
        (65536 - (32768 >> self.mantissa())) as f32
    }
}

/// The largest value that `Encoding::SharedExponent` holds.
pub const SHARED_EXPONENT_MAX: f32 = 65408.0;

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

/// How a value becomes a float of fewer than 32 bits. GL leaves that open (GL 4.6 §2.1 and §2.3.4), and programs depend on
/// what llvmpipe does: VTK's ambient occlusion is striped if the eye positions that it stores can round away from the eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    /// Towards zero.
    Drawn,
    /// For uploads and clears: halves towards zero, and smaller floats to the nearest.
    Given,
    /// To the nearest.
    ReadBack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    /// 1, 2, 4, 8, 12 or 16 in an image. The caller's memory also has 3 and 6.
    pub bytes: u8,
    pub encoding: Encoding,
    /// Red, green, blue and alpha. Depth and stencil are red, each in an image of its own.
    /// Channels may name the same bits, as luminance does. The first of them is then the one that is written.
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

    /// The same bits with no sRGB curve.
    pub fn linear(self) -> Format {
        if self.encoding == Encoding::Srgb { Format { encoding: Encoding::Unorm, ..self } } else { self }
    }

    /// With luminance or intensity in red alone.
    pub fn without_copies(self) -> Format {
        let mut channels = [Channel::default(); 4];
        self.stored_channels().for_each(|(index, channel)| channels[index] = channel);
        Format { channels, ..self }
    }

    /// Whether each channel is one byte of a single word, from 0 to 1.
    pub fn is_unorm8(self) -> bool {
        let is_byte = |channel: &Channel| channel.bits == 0 || (channel.bits == 8 && channel.offset.is_multiple_of(8));
        self.encoding == Encoding::Unorm && self.bytes <= 4 && self.channels.iter().all(is_byte)
    }

    pub fn is_srgb_word(self) -> bool {
        self.encoding == Encoding::Srgb && self.bytes == 4
    }

    /// What the channels that the format lacks read as.
    pub fn defaults(self) -> Color {
        [0, 0, 0, if self.is_integer() { 1 } else { 1f32.to_bits() }]
    }

    /// The first channel that names the same bits as channel `index`, if the format has it.
    pub fn owner(self, index: usize) -> Option<usize> {
        self.channels.iter().position(|&channel| channel.bits > 0 && channel == self.channels[index])
    }

    /// The channels that have bits of their own, with their indices.
    pub fn stored_channels(self) -> impl Iterator<Item = (usize, Channel)> {
        self.channels.into_iter().enumerate().filter(move |&(index, _)| self.owner(index) == Some(index))
    }

    /// The bits of a texel that writing `channels` changes. All ones when that is every channel that the format has.
    pub fn channel_mask(self, channels: [bool; 4]) -> [u32; 4] {
        if self.stored_channels().all(|(index, _)| channels[index]) {
            return [u32::MAX; 4];
        }
        let mut mask = [0; 4];
        for (_, channel) in self.stored_channels().filter(|&(index, _)| channels[index]) {
            mask[channel.word()] |= channel.max() << channel.shift();
        }
        mask
    }

    /// The bits that no channel has in a texel of one word. They are stored as ones, so that they read as opaque.
    pub fn padding(self) -> u32 {
        if self.bytes != 4 || self.encoding == Encoding::SharedExponent {
            return 0;
        }
        self.stored_channels().fold(u32::MAX, |rest, (_, channel)| rest & !(channel.max() << channel.shift()))
    }
}
