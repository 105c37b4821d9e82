//! The forms that a texel takes while it is filtered.

use smallvec::smallvec;
use tilegl_shader::{Float, Int};

use super::{Comparison, Lookup, Reduction, Words};
use crate::format::TexelCode;
use crate::format::{Encoding, Format, srgb};

/// A byte of all ones, in `Form::Packed`.
const PACKED_ONE: f32 = 255.0 * 128.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// As stored, for texels that are never mixed.
    Stored,
    /// Bytes 0 and 2 in the halves of one word and bytes 1 and 3 in another, each times -128. The sign
    /// is there because a signed byte holds that weight and not its opposite. sRGB is decoded, to the same scale.
    Packed,
    /// A float for each stored channel.
    Floats(Reduction),
}

impl Reduction {
    /// `None` if the weights matter.
    pub(super) fn combine<'b>(self, first: Float<'b>, second: Float<'b>) -> Option<Float<'b>> {
        match self {
            Reduction::Mean => None,
            Reduction::Least => Some(first.min(second)),
            Reduction::Greatest => Some(first.max(second)),
        }
    }
}

impl Form {
    /// For `Packed`, 256ths in the low byte.
    pub fn weight(self, fraction: Float) -> Int {
        if self == Form::Packed { (fraction * 256.0).to_int() } else { fraction.as_int() }
    }

    /// From the second texel's weight in 128ths, to `w - 128` and `-w` in the bytes of each half.
    pub fn byte_weights(weight: Int) -> Int {
        (weight & 127).pick_bytes([Some(0), None, Some(0), None]).mul16(0xff01_ff01u32).add16(0x0080_0080)
    }

    pub fn lerp<'b>(self, from: &Words<'b>, to: &Words<'b>, weight: Int<'b>) -> Words<'b> {
        let lerp = |(&from, &to): (&Int<'b>, &Int<'b>)| match self {
            Form::Stored => from,
            Form::Packed => {
                from.add16(to.sub16(from).mul_round16(weight.pick_bytes([None, Some(0), None, Some(0)]) >> 1))
            }
            Form::Floats(reduction) => {
                let (from, to, weight) = (from.as_float(), to.as_float(), weight.as_float());
                reduction
                    .combine(from, to)
                    .map_or_else(|| from.lerp(to, weight), |both| weight.gt(0.0).select(both, from))
                    .as_int()
            }
        };
        from.iter().zip(to).map(lerp).collect()
    }
}

/// Turns an sRGB texel into `Form::Packed`, as [`Lookup::to_form`] does.
pub(super) fn srgb_packer(format: Format) -> impl Fn([u8; 4]) -> [i16; 4] {
    let mut halves = [[0; 256]; 4];
    for (index, channel) in format.stored_channels() {
        halves[usize::from(channel.offset / 8)] = std::array::from_fn(|byte| {
            let linear = if index < 3 { srgb::decode(byte as u8) } else { byte as f32 * (1.0 / 255.0) };
            (linear * -PACKED_ONE).round_ties_even() as i16
        });
    }
    move |texel| [0, 2, 1, 3].map(|byte| halves[byte][usize::from(texel[byte])])
}

impl<'b> Lookup<'b> {
    pub(super) fn comparison(&self) -> Option<(Comparison, Float<'b>)> {
        let (comparison, reference) = (self.key.modes.compare?, self.request.reference?.as_float());
        let is_fixed = matches!(self.format.encoding, Encoding::FixedDepth(_));
        Some((comparison, if is_fixed { reference.saturate() } else { reference }))
    }

    pub(super) fn form(&self, mixes: bool) -> Form {
        match () {
            _ if !mixes || self.format.is_integer() => Form::Stored,
            _ if self.key.modes.reduction != Reduction::Mean => Form::Floats(self.key.modes.reduction),
            _ if (self.format.is_unorm8() || self.format.is_srgb_word()) && self.comparison().is_none() => Form::Packed,
            _ => Form::Floats(Reduction::Mean),
        }
    }

    pub(super) fn word_count(&self, form: Form) -> usize {
        match form {
            Form::Stored => self.format.words(),
            Form::Packed => usize::from(self.format.bytes).min(2),
            Form::Floats(_) => self.format.stored_channels().count(),
        }
    }

    pub(super) fn to_form(&self, stored: Words<'b>, form: Form) -> Words<'b> {
        match form {
            Form::Stored => stored,
            Form::Packed if self.format.is_srgb_word() => {
                let (color, mut words) = (self.format.unpack(self.b, &stored), smallvec![self.b.int(0); 2]);
                for (index, channel) in self.format.stored_channels() {
                    let (byte, half) = (channel.offset / 8, (color[index].as_float() * -PACKED_ONE).to_nearest_int());
                    let word = &mut words[usize::from(byte % 2)];
                    *word = *word | if byte < 2 { half & 0xffff } else { half << 16 };
                }
                words
            }
            Form::Packed => {
                (0..self.word_count(form)).map(|odd| stored[0].dot_bytes(0x0080_0080u32 << (8 * odd))).collect()
            }
            Form::Floats(_) => {
                let color = self.to_color(&stored, Form::Stored);
                self.format.stored_channels().map(|(index, _)| color[index]).collect()
            }
        }
    }

    /// Mixes two stored texels into `Form::Packed`, by a weight in 128ths.
    pub(super) fn mix_bytes(&self, from: Int<'b>, to: Int<'b>, weight: Int<'b>) -> Words<'b> {
        let weigh = |texel: Int<'b>, which: u8, odd: usize| {
            let picks = std::array::from_fn(|byte| (byte % 2 == odd).then_some(which));
            texel.dot_bytes(Form::byte_weights(weight).pick_bytes(picks))
        };
        (0..self.word_count(Form::Packed)).map(|odd| weigh(from, 0, odd).add16(weigh(to, 1, odd))).collect()
    }

    /// Whether `axis` is the one that [`Lookup::mix_bytes`] filters along.
    pub(super) fn mixes_bytes(&self, form: Form, axis: usize) -> bool {
        form == Form::Packed && axis + 1 == self.axes() && !self.is_seamless() && !self.format.is_srgb_word()
    }

    pub(super) fn to_color(&self, words: &Words<'b>, form: Form) -> [Int<'b>; 4] {
        if form == Form::Stored {
            let mut color = self.format.unpack(self.b, words);
            if let Some((comparison, reference)) = self.comparison() {
                color[0] = compare(comparison, reference, color[0].as_float()).as_int();
            }
            return color;
        }
        std::array::from_fn(|index| match self.format.owner(index) {
            None => self.b.uint(self.format.defaults()[index]),
            Some(_) if form == Form::Packed => {
                let byte = u32::from(self.format.channels[index].offset / 8);
                let negated = words[byte as usize % 2];
                let (high, unit) = if byte < 2 { (negated << 16, 65536.0) } else { (negated.shr_signed(16), 1.0) };
                high.to_float().fnma(1.0 / PACKED_ONE / unit, 0.0).as_int()
            }
            Some(owner) => words[self.format.stored_channels().take_while(|&(index, _)| index < owner).count()],
        })
    }
}

fn compare<'b>(Comparison { less, equal, greater }: Comparison, reference: Float<'b>, depth: Float<'b>) -> Float<'b> {
    let passes = match (less, equal, greater) {
        (true, true, false) => reference.le(depth),
        (false, true, true) => reference.ge(depth),
        (true, true, true) => reference.eq(depth) | true,
        _ => (reference.lt(depth) & less) | (reference.eq(depth) & equal) | (reference.gt(depth) & greater),
    };
    passes.to_float()
}
