//! Rows of texels from one format to another, by the shortest way.

use fearless_simd::{Level, dispatch};

use super::{Color, Encoding, Format, Rounding};

/// Changes colours between decoding and encoding.
pub type Edit<'a> = dyn Fn(&mut [Color]) + Sync + 'a;

/// The colours that are decoded at once. They stay in the first-level cache.
const BATCH: usize = 128;

#[derive(Clone, Copy)]
pub struct Converter<'a> {
    pub from: Format,
    pub to: Format,
    edit: Option<&'a Edit<'a>>,
    way: Way,
    rounding: Rounding,
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Copy,
    Bytes(ByteMoves),
    Decode,
}

/// Each byte of the result is `texel >> shift & mask`, and then `ones` is added.
#[derive(Clone, Copy, PartialEq)]
struct ByteMoves {
    shifts: [u32; 4],
    masks: [u32; 4],
    ones: u32,
}

impl ByteMoves {
    fn between(from: Format, to: Format) -> ByteMoves {
        let mut moves = ByteMoves { shifts: [0; 4], masks: [0; 4], ones: to.padding() };
        for (index, channel) in to.stored_channels() {
            let (byte, source) = (usize::from(channel.offset / 8), from.channels[index]);
            if source.bits > 0 {
                (moves.shifts[byte], moves.masks[byte]) = (source.offset.into(), 0xff);
            } else if index == 3 {
                moves.ones |= 0xff << channel.offset;
            }
        }
        moves
    }

    /// Always inlined, so that it is compiled for each instruction set.
    #[inline(always)]
    fn apply<const FROM: usize, const TO: usize>(self, source: &[u8], out: &mut [u8]) {
        let ByteMoves { shifts, masks, ones } = self;
        let in_place = (0..TO).all(|byte| masks[byte] == 0 || shifts[byte] == 8 * byte as u32);
        if in_place {
            let mask = u32::from_le_bytes(masks.map(|mask| mask as u8));
            return map_texels::<FROM, TO>(source, out, |texel| texel & mask | ones);
        }
        map_texels::<FROM, TO>(source, out, |texel| {
            (0..TO).fold(ones, |word, byte| word | (texel >> shifts[byte] & masks[byte]) << (8 * byte))
        });
    }

    fn apply_from<const FROM: usize>(self, to: u8, source: &[u8], out: &mut [u8]) {
        match to {
            1 => self.apply::<FROM, 1>(source, out),
            2 => self.apply::<FROM, 2>(source, out),
            3 => self.apply::<FROM, 3>(source, out),
            _ => self.apply::<FROM, 4>(source, out),
        }
    }
}

#[inline(always)]
fn map_texels<const FROM: usize, const TO: usize>(source: &[u8], out: &mut [u8], map: impl Fn(u32) -> u32) {
    for (texel, out) in source.as_chunks::<FROM>().0.iter().zip(out.as_chunks_mut::<TO>().0) {
        let mut word = [0; 4];
        word[..FROM].copy_from_slice(texel);
        out.copy_from_slice(&map(u32::from_le_bytes(word)).to_le_bytes()[..TO]);
    }
}

impl<'a> Converter<'a> {
    pub fn new(from: Format, to: Format, edit: Option<&'a Edit<'a>>) -> Converter<'a> {
        let same_bits = from.bytes == to.bytes && from.channels == to.channels;
        let way = match (from.encoding, to.encoding) {
            _ if edit.is_some() => Way::Decode,
            (Encoding::FixedDepth(_), Encoding::FixedDepth(_) | Encoding::Float) if same_bits => Way::Copy,
            _ if from == to => Way::Copy,
            (from_curve, to_curve)
                if from_curve == to_curve && from.linear().is_unorm8() && to.linear().is_unorm8() =>
            {
                Way::Bytes(ByteMoves::between(from, to))
            }
            _ => Way::Decode,
        };
        Converter { from, to, edit, way, rounding: Rounding::Drawn }
    }

    pub fn rounded(self, rounding: Rounding) -> Converter<'a> {
        Converter { rounding, ..self }
    }

    /// The same for a job that outlives the call, unless it borrows an edit.
    pub fn to_owned(self) -> Option<Converter<'static>> {
        self.edit.is_none().then_some(Converter {
            from: self.from,
            to: self.to,
            edit: None,
            way: self.way,
            rounding: self.rounding,
        })
    }

    pub fn is_copy(&self) -> bool {
        self.way == Way::Copy
    }

    /// Whether it only moves bytes.
    pub fn is_exact(&self) -> bool {
        self.way != Way::Decode
    }

    pub fn rounding(&self) -> Rounding {
        self.rounding
    }

    /// Converts every texel of `source`.
    pub fn convert(&self, source: &[u8], out: &mut [u8]) {
        match (self.way, self.from.bytes) {
            (Way::Copy, _) => out[..source.len()].copy_from_slice(source),
            (Way::Bytes(moves), 3 | 4) if self.to.bytes >= 3 => dispatch!(Level::new(), _simd => {
                match (self.from.bytes, self.to.bytes) {
                    (3, 3) => moves.apply::<3, 3>(source, out),
                    (3, _) => moves.apply::<3, 4>(source, out),
                    (_, 3) => moves.apply::<4, 3>(source, out),
                    _ => moves.apply::<4, 4>(source, out),
                }
            }),
            (Way::Bytes(moves), 1) => moves.apply_from::<1>(self.to.bytes, source, out),
            (Way::Bytes(moves), 2) => moves.apply_from::<2>(self.to.bytes, source, out),
            (Way::Bytes(moves), 3) => moves.apply_from::<3>(self.to.bytes, source, out),
            (Way::Bytes(moves), _) => moves.apply_from::<4>(self.to.bytes, source, out),
            (Way::Decode, _) => {
                let (from, to) = (usize::from(self.from.bytes), usize::from(self.to.bytes));
                let mut batch = [[0; 4]; BATCH];
                for (source, out) in source.chunks(BATCH * from).zip(out.chunks_mut(BATCH * to)) {
                    let colors = &mut batch[..source.len() / from];
                    self.from.decode_row(source, colors);
                    self.encode(colors, out);
                }
            }
        }
    }

    /// The second half of a conversion.
    pub fn encode(&self, colors: &mut [Color], out: &mut [u8]) {
        self.edit.inspect(|edit| edit(colors));
        let values = colors.as_flattened_mut().iter_mut();
        match (self.from.encoding, self.to.encoding) {
            (Encoding::Sint, Encoding::Uint) => values.for_each(|value| *value = (*value as i32).max(0) as u32),
            (Encoding::Uint, Encoding::Sint) => values.for_each(|value| *value = (*value).min(i32::MAX as u32)),
            _ => {}
        }
        self.to.encode_rounded(colors, out, self.rounding);
    }
}
