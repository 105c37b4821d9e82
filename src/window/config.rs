//! What a surface is made of.

use tilegl_raster::Format;
use tilegl_raster::format::{Channel, Encoding};

pub const BGRA8: Format = Format::RGBA8.with_red_and_blue_swapped();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    pub color: Format,
    pub double_buffered: bool,
    pub depth_bits: u8,
    pub stencil_bits: u8,
    /// 1 without multisampling.
    pub samples: u32,
    pub accumulation: bool,
}

impl Config {
    /// The config that suits most programs.
    pub fn common(color: Format) -> Config {
        Config { color, double_buffered: true, depth_bits: 24, stencil_bits: 8, samples: 1, accumulation: false }
    }

    /// `self` with every choice of samples, depth and stencil, the most useful first.
    pub fn variations(self) -> impl Iterator<Item = Config> + Clone {
        let samples: &[u32] = if self.has_byte_channels() { &[1, 4, 8] } else { &[1] };
        samples.iter().flat_map(move |&samples| {
            [(24, 8), (24, 0), (0, 0), (16, 0), (32, 0)].map(|(depth_bits, stencil_bits)| Config {
                depth_bits,
                stencil_bits,
                samples,
                ..self
            })
        })
    }

    /// Only such colours can be multisampled or sRGB.
    pub fn has_byte_channels(self) -> bool {
        self.color.channels[0].bits == 8
    }

    pub fn without_alpha(mut self) -> Config {
        self.color.channels[3] = Channel::default();
        self
    }

    /// With at least the depth, stencil and accumulation of `other`.
    pub fn with_buffers_of(self, other: Config) -> Config {
        Config {
            depth_bits: self.depth_bits.max(other.depth_bits),
            stencil_bits: self.stencil_bits.max(other.stencil_bits),
            accumulation: (self.accumulation || other.accumulation) && self.samples == 1,
            ..self
        }
    }

    pub fn with_srgb(mut self) -> Config {
        self.color.encoding = Encoding::Srgb;
        self
    }

    pub fn holds_floats(self) -> bool {
        self.color.encoding == Encoding::Float
    }

    pub fn is_srgb(self) -> bool {
        self.color.encoding == Encoding::Srgb
    }

    /// Of red, green, blue or alpha.
    pub fn bits(self, channel: usize) -> i32 {
        self.color.channels[channel].bits.into()
    }

    pub fn color_bits(self) -> i32 {
        (0..4).map(|channel| self.bits(channel)).sum()
    }

    /// As the window systems count: zero without multisampling.
    pub fn sample_count(self) -> i32 {
        if self.samples > 1 { self.samples as i32 } else { 0 }
    }

    pub fn depth_format(self) -> Option<Format> {
        match self.depth_bits {
            0 => None,
            1..=16 => Some(Format::DEPTH16),
            17..=24 => Some(Format::DEPTH24),
            _ => Some(Format::DEPTH32),
        }
    }

    /// Whether a context made for one may draw to a surface made for the other.
    pub fn is_compatible(self, other: Config) -> bool {
        (0..3).all(|channel| self.bits(channel) == other.bits(channel))
    }
}
