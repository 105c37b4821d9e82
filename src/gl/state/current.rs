//! The values that attributes have without an array (GL 4.6 §10.2).

use tilegl_interface::attribute;
use tilegl_raster::Format;
use tilegl_raster::format::Encoding;

use super::State;
use crate::gl::base::prelude::*;
use crate::gl::objects::vertex_array::LOCATIONS;

/// What an attribute reads when its array is off.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(16))]
pub struct CurrentValue {
    /// Four floats or integers, or four doubles. A shader reads the bits as whichever it declared.
    pub words: [u32; 8],
}

impl CurrentValue {
    #[inline]
    pub fn from_words([x, y, z, w]: [u32; 4]) -> CurrentValue {
        CurrentValue { words: [x, y, z, w, 0, 0, 0, 0] }
    }

    #[inline]
    pub fn from_floats(values: [f32; 4]) -> CurrentValue {
        CurrentValue::from_words(values.map(f32::to_bits))
    }

    pub fn from_doubles(values: [f64; 4]) -> CurrentValue {
        CurrentValue { words: bytemuck::cast(values) }
    }

    #[inline]
    pub fn floats(&self) -> [f32; 4] {
        std::array::from_fn(|index| f32::from_bits(self.words[index]))
    }

    pub fn initial() -> [CurrentValue; LOCATIONS] {
        std::array::from_fn(|location| {
            CurrentValue::from_floats(match location as u32 {
                attribute::NORMAL => [0.0, 0.0, 1.0, 1.0],
                attribute::COLOR | attribute::EDGE_FLAG => [1.0; 4],
                _ => match location.wrapping_sub(attribute::MATERIAL as usize) / 2 {
                    0 => [0.2, 0.2, 0.2, 1.0],
                    1 => [0.8, 0.8, 0.8, 1.0],
                    _ => [0.0, 0.0, 0.0, 1.0],
                },
            })
        })
    }
}

/// Missing components are 0, 0, 0 and 1.
#[inline(always)]
pub fn padded<T: Copy, U: From<u8>>(values: &[T], convert: impl Fn(T) -> U) -> [U; 4] {
    std::array::from_fn(|index| values.get(index).map_or_else(|| u8::from(index == 3).into(), |&value| convert(value)))
}

/// The two lowest signed integers are both -1, so that zero is exact (GL 4.6 equation 2.2).
#[inline(always)]
fn fraction(value: f64, bits: u32, signed: bool) -> f32 {
    let fraction = (value / ((1u64 << (bits - u32::from(signed))) - 1) as f64) as f32;
    if signed { fraction.max(-1.0) } else { fraction }
}

#[inline(always)]
pub fn normalized<T: Number>(value: T) -> f32 {
    let signed = T::from_integer(-1).to_f64() < 0.0;
    if T::IS_FLOAT { value.to_f32() } else { fraction(value.to_f64(), 8 * size_of::<T>() as u32, signed) }
}

/// The first `size` components of a word with three of ten bits and one of two.
pub fn unpack(word: u32, signed: bool, normalized: bool, size: usize) -> [f32; 4] {
    let components = [(0, 10), (10, 10), (20, 10), (30, 2)].map(|(offset, bits): (u32, u32)| {
        let top_aligned = word << (32 - offset - bits);
        let value =
            if signed { (top_aligned as i32 >> (32 - bits)).into() } else { (top_aligned >> (32 - bits)).into() };
        if normalized { fraction(value, bits, signed) } else { value as f32 }
    });
    padded(&components[..size], |value| value)
}

/// A word with floats of eleven, eleven and ten bits.
pub fn unpack_floats(word: u32) -> [f32; 4] {
    Format::packed(Encoding::Float, [11, 11, 10, 0]).decode([word, 0, 0, 0]).map(f32::from_bits)
}

impl State {
    pub fn current_floats(&self, location: u32) -> [f32; 4] {
        self.current[location as usize].floats()
    }
}
