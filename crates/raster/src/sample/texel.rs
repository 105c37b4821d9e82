//! The forms that a texel takes while it is filtered.

use smallvec::smallvec;
use tilegl_shader::{Float, Int};

use super::{Comparison, Lookup, Words};
use crate::format::Encoding;

/// A byte of all ones, in `Form::Packed`.
const PACKED_ONE: f32 = 255.0 * 128.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// As stored, for texels that are never mixed.
    Stored,
    /// Bytes 0 and 2 in the halves of one word and bytes 1 and 3 in another, each with seven bits of fraction.
    Packed,
    /// A float for each stored channel.
    Floats,
}

impl Form {
    /// From a fraction in the low byte, to 15 bits in each half.
    pub fn packed_weight(fixed: Int) -> Int {
        fixed.pick_bytes([None, Some(0), None, Some(0)]) >> 1
    }

    pub fn weight(self, fraction: Float) -> Int {
        if self == Form::Packed { Form::packed_weight((fraction * 256.0).to_int()) } else { fraction.as_int() }
    }

    pub fn lerp<'b>(self, from: &Words<'b>, to: &Words<'b>, weight: Int<'b>) -> Words<'b> {
        let lerp = |(&from, &to): (&Int<'b>, &Int<'b>)| match self {
            Form::Stored => from,
            Form::Packed => from.add16(to.sub16(from).mul_round16(weight)),
            Form::Floats => from.as_float().lerp(to.as_float(), weight.as_float()).as_int(),
        };
        from.iter().zip(to).map(lerp).collect()
    }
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
            _ if self.format.is_unorm8() && self.comparison().is_none() => Form::Packed,
            _ => Form::Floats,
        }
    }

    pub(super) fn word_count(&self, form: Form) -> usize {
        match form {
            Form::Stored => self.format.words(),
            Form::Packed => usize::from(self.format.bytes).min(2),
            Form::Floats => self.format.stored_channels().count(),
        }
    }

    pub(super) fn to_form(&self, stored: Words<'b>, form: Form) -> Words<'b> {
        match form {
            Form::Stored => stored,
            Form::Packed => {
                let mut words: Words = smallvec![(stored[0] << 7) & 0x7f80_7f80, (stored[0] >> 1) & 0x7f80_7f80];
                words.truncate(self.word_count(form));
                words
            }
            Form::Floats => {
                let color = self.to_color(&stored, Form::Stored);
                self.format.stored_channels().map(|(index, _)| color[index]).collect()
            }
        }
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
                (words[byte as usize % 2].field(byte / 2 * 16, 16).to_float() * (1.0 / PACKED_ONE)).as_int()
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
