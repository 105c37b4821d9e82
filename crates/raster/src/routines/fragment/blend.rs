//! Blending, logic ops and masks (GL 4.6 §17.3.6 to §17.4.2).

use std::mem::offset_of;

use smallvec::{SmallVec, smallvec};
use tilegl_shader::{Builder, Float, Handle, Int, Width};

use super::block::{Block, Sample};
use super::merge::Results;
use super::queue::Output;
use super::{advanced_blend, blend_bytes};
use crate::Format;
use crate::format::Encoding;
use crate::format::TexelCode;
use crate::routines::argument;
use crate::state::{Blend, BlendEquation, BlendFactor, OutputModes, Parameters};

type Color<'b> = [Float<'b>; 4];

type Words<'b> = SmallVec<[Int<'b>; 4]>;

#[derive(Clone, Copy)]
pub enum Blending {
    None,
    Bytes(Blend),
    Floats(Blend),
}

impl Blending {
    pub fn of(modes: &OutputModes, target: usize, format: Format) -> Blending {
        match modes.blends[target].filter(|_| !format.is_integer() && modes.logic_op.is_none()) {
            None => Blending::None,
            Some(blend) if blend == Blend::default() => Blending::None,
            Some(blend) if blend_bytes::suits(&blend, format) => Blending::Bytes(blend),
            Some(blend) => Blending::Floats(blend),
        }
    }

    /// A colour in the form that [`Block::write_color`] wants.
    pub fn source_words<'b>(self, b: &'b Builder, format: Format, color: [Int<'b>; 4]) -> Words<'b> {
        match self {
            Blending::None => format.pack(b, color),
            Blending::Bytes(_) => blend_bytes::with_alpha(format).pack(b, color),
            Blending::Floats(_) => color.map(|channel| in_range(format, channel.as_float()).as_int()).into(),
        }
    }
}

pub fn texel_width(format: Format) -> Width {
    match format.bytes {
        1 => Width::Byte,
        2 => Width::Half,
        _ => Width::Word,
    }
}

fn in_range(format: Format, channel: Float) -> Float {
    match format.encoding {
        Encoding::Unorm | Encoding::Srgb => channel.saturate(),
        Encoding::Snorm => channel.clamp(-1.0, 1.0),
        _ => channel,
    }
}

struct Operands<'b> {
    source: Color<'b>,
    second: Color<'b>,
    destination: Color<'b>,
    constant: Color<'b>,
}

impl<'b> Operands<'b> {
    /// `None` for zero, which must also wipe out an infinity or a NaN.
    fn factor(&self, factor: BlendFactor, channel: usize) -> Option<Float<'b>> {
        use BlendFactor::*;
        let value = match factor {
            Zero => return None,
            AlphaSaturate if channel < 3 => self.source[3].min(1.0 - self.destination[3]),
            One | AlphaSaturate => self.source[0].builder().float(1.0),
            Source | OneMinusSource => self.source[channel],
            SourceAlpha | OneMinusSourceAlpha => self.source[3],
            Destination | OneMinusDestination => self.destination[channel],
            DestinationAlpha | OneMinusDestinationAlpha => self.destination[3],
            Constant | OneMinusConstant => self.constant[channel],
            ConstantAlpha | OneMinusConstantAlpha => self.constant[3],
            Second | OneMinusSecond => self.second[channel],
            SecondAlpha | OneMinusSecondAlpha => self.second[3],
        };
        Some(if factor.is_complement() { 1.0 - value } else { value })
    }

    fn blend(&self, blend: &Blend, channel: usize) -> Float<'b> {
        let (source, destination, part) = (self.source[channel], self.destination[channel], channel / 3);
        let term =
            self.factor(blend.source[part], channel).map_or(source.builder().float(0.0), |factor| source * factor);
        match (blend.equation[part], self.factor(blend.destination[part], channel)) {
            (BlendEquation::Advanced(equation), _) => {
                advanced_blend::blend(equation, self.source, self.destination)[channel]
            }
            (BlendEquation::Min, _) => source.min(destination),
            (BlendEquation::Max, _) => source.max(destination),
            (BlendEquation::Add, Some(factor)) => destination.fma(factor, term),
            (BlendEquation::Subtract, Some(factor)) => destination.fnma(factor, term),
            (BlendEquation::ReverseSubtract, Some(factor)) => destination.fma(factor, -term),
            (BlendEquation::ReverseSubtract, None) => 0.0 - term,
            (_, None) => term,
        }
    }
}

fn logic_op<'b>(table: u8, source: Int<'b>, destination: Int<'b>) -> Int<'b> {
    let terms = [source & destination, source & !destination, !source & destination, !(source | destination)];
    terms
        .into_iter()
        .enumerate()
        .filter(|(bit, _)| table >> bit & 1 != 0)
        .fold(source.builder().int(0), |result, (_, term)| result | term)
}

impl<'b> Block<'_, 'b> {
    pub fn write_color(&self, target: usize, format: Format, result: Results<'_, 'b>, samples: &[Sample<'b>]) {
        let width = texel_width(format);
        let write = |sample: &Sample<'b>| {
            let address = self.address(target, format, sample.index);
            let stored: Words = (0..format.words()).map(|word| address.load(width, 64 * word)).collect();
            for (word, new) in self.combine(target, format, result, &stored).into_iter().enumerate() {
                address.store(width, 64 * word, sample.covered.select(new, stored[word]));
            }
        };
        let spread = || {
            self.spread(target, format);
            samples.iter().for_each(write);
        };
        let (b, modes) = (self.b, &self.plan.key.target.modes);
        let Some(mark) = self.mark(target, format).filter(|_| self.is_in_row()) else { return spread() };
        let replaces = matches!(Blending::of(modes, target, format), Blending::None)
            && modes.logic_op.is_none()
            && format.channel_mask(modes.masks[target]) == [u32::MAX; 4];
        let all = b.scalar((1 << self.plan.lanes) - 1);
        let whole = samples
            .iter()
            .filter(|sample| sample.covered.constant() != Some(true))
            .fold(all, |whole, sample| whole & sample.covered.bits());
        let is_spread = if replaces { b.scalar(0) } else { mark.load_u32(0) };
        let compactly = || {
            write(&Sample { covered: b.bool(true), ..samples[0] });
            self.set_mark(mark, [b.scalar(0); 2]);
        };
        b.either((whole | (is_spread << 16)).eq(all), compactly, spread);
    }

    /// The texel that takes the place of `stored`.
    fn combine(&self, target: usize, format: Format, result: Results<'_, 'b>, stored: &[Int<'b>]) -> Words<'b> {
        let (b, modes) = (self.b, &self.plan.key.target.modes);
        let source: Words = (0..4).map_while(|index| result(Output::Color { target, index })).collect();
        let blending = Blending::of(modes, target, format);
        let constant = [0, 4, 8, 12]
            .map(|channel| b.argument(argument::PARAMETERS).read_int(offset_of!(Parameters, blend_color) + channel));
        let constant = blending.source_words(b, format, constant);
        let mut words = match blending {
            Blending::None => source,
            Blending::Bytes(blend) => {
                let operands = [source[0], stored[0] | format.padding(), constant[0]];
                smallvec![blend_bytes::blend(&blend, operands) | format.padding()]
            }
            Blending::Floats(blend) => {
                let floats = |words: &[Int<'b>]| [0, 1, 2, 3].map(|channel| words[channel].as_float());
                let second = [0, 1, 2, 3].map(|channel| result(Output::SecondColor { channel }).unwrap_or(b.int(0)));
                let operands = Operands {
                    source: floats(&source),
                    second: floats(&blending.source_words(b, format, second)),
                    destination: floats(&format.unpack(b, stored)),
                    constant: floats(&constant),
                };
                format.pack(b, [0, 1, 2, 3].map(|channel| operands.blend(&blend, channel).as_int()))
            }
        };
        let logic = modes.logic_op.filter(|_| !matches!(format.encoding, Encoding::Float | Encoding::Srgb));
        let texel_bits = u32::MAX >> (32 - 8 * format.bytes.min(4));
        for ((new, &old), mask) in words.iter_mut().zip(stored).zip(format.channel_mask(modes.masks[target])) {
            if let Some(table) = logic {
                *new = (logic_op(table, *new, old) & texel_bits) | format.padding();
            }
            if mask != u32::MAX {
                *new = old ^ ((old ^ *new) & mask);
            }
        }
        words
    }
}
