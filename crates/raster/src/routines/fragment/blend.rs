//! Blending, logic ops and masks (GL 4.6 §17.3.6 to §17.4.2).

use std::mem::offset_of;

use smallvec::SmallVec;
use tilegl_shader::{Float, Handle, Int, Width};

use super::{Pixels, Sample};
use crate::Format;
use crate::format::Encoding;
use crate::routines::argument;
use crate::state::{Blend, BlendEquation, BlendFactor, Parameters};

type Color<'b> = [Float<'b>; 4];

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
        let is_complement =
            matches!(factor, OneMinusSource | OneMinusSourceAlpha | OneMinusDestination | OneMinusDestinationAlpha)
                || matches!(factor, OneMinusConstant | OneMinusConstantAlpha | OneMinusSecond | OneMinusSecondAlpha);
        Some(if is_complement { 1.0 - value } else { value })
    }

    fn blend(&self, blend: &Blend, channel: usize) -> Float<'b> {
        let (source, destination, part) = (self.source[channel], self.destination[channel], channel / 3);
        let term =
            self.factor(blend.source[part], channel).map_or(source.builder().float(0.0), |factor| source * factor);
        match (blend.equation[part], self.factor(blend.destination[part], channel)) {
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

impl<'b> Pixels<'_, 'b> {
    pub(super) fn write_color(
        &self,
        target: usize,
        format: Format,
        [source, second]: [Color<'b>; 2],
        sample: &Sample<'b>,
    ) {
        let (b, modes, address) = (self.b, &self.key.target.modes, self.address(target, format, sample.index));
        let (width, texel_bits) = match format.bytes {
            1 => (Width::Byte, 0xff),
            2 => (Width::Half, 0xffff),
            _ => (Width::Word, u32::MAX),
        };
        let stored: SmallVec<[Int; 4]> = (0..format.words()).map(|word| address.load(width, 64 * word)).collect();
        let mut color = source;
        if let Some(blend) = modes.blends[target].filter(|_| !format.is_integer() && modes.logic_op.is_none()) {
            let in_range = |color: Color<'b>| match format.encoding {
                Encoding::Unorm | Encoding::Srgb => color.map(Float::saturate),
                Encoding::Snorm => color.map(|channel| channel.clamp(-1.0, 1.0)),
                _ => color,
            };
            let constant = [0, 4, 8, 12].map(|channel| {
                b.argument(argument::PARAMETERS).read_float(offset_of!(Parameters, blend_color) + channel)
            });
            let constant = in_range(constant);
            let destination = format.unpack(b, &stored).map(Int::as_float);
            let operands = Operands { source: in_range(source), second: in_range(second), destination, constant };
            color = [0, 1, 2, 3].map(|channel| operands.blend(&blend, channel));
        }
        let logic = modes.logic_op.filter(|_| !matches!(format.encoding, Encoding::Float | Encoding::Srgb));
        let masks = format.channel_mask(modes.masks[target]);
        for (word, (mut new, old)) in format.pack(b, color.map(Float::as_int)).into_iter().zip(stored).enumerate() {
            if let Some(table) = logic {
                new = (logic_op(table, new, old) & texel_bits) | format.padding();
            }
            if masks[word] != u32::MAX {
                new = old ^ ((old ^ new) & masks[word]);
            }
            address.store(width, 64 * word, sample.covered.select(new, old));
        }
    }
}
