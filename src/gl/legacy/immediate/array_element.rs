//! `glArrayElement`, which reads one vertex of the arrays on the calling thread (GL 4.6 §10.8).

use tilegl_raster::state::{Component, Conversion, VertexFormat};

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::vertex_array::{ArraySource, LOCATIONS};
use crate::gl::state::current::{CurrentValue, normalized, padded, unpack, unpack_floats};

const MAX_ELEMENT_BYTES: usize = 32;

fn convert<T: Number>(format: VertexFormat, bytes: &[u8; MAX_ELEMENT_BYTES], to_float: fn(T) -> f32) -> CurrentValue {
    let all: [T; 4] =
        std::array::from_fn(|index| bytemuck::pod_read_unaligned(&bytes[index * size_of::<T>()..][..size_of::<T>()]));
    let values = &all[..format.size.into()];
    match format.conversion {
        Conversion::Normalized if !matches!(format.component, Component::F16 | Component::Fixed) => {
            CurrentValue::from_floats(padded(values, normalized))
        }
        Conversion::Float | Conversion::Normalized => CurrentValue::from_floats(padded(values, to_float)),
        Conversion::Integer => CurrentValue::from_words(padded(values, |value| value.to_f64() as i64 as u32)),
        Conversion::Double => CurrentValue::from_doubles(padded(values, T::to_f64)),
    }
}

fn decode(format: VertexFormat, bytes: &[u8; MAX_ELEMENT_BYTES]) -> CurrentValue {
    let mut value = match format.component {
        Component::I8 => convert(format, bytes, i8::to_f32),
        Component::U8 => convert(format, bytes, u8::to_f32),
        Component::I16 => convert(format, bytes, i16::to_f32),
        Component::U16 => convert(format, bytes, u16::to_f32),
        Component::I32 => convert(format, bytes, i32::to_f32),
        Component::U32 => convert(format, bytes, u32::to_f32),
        Component::F32 => convert(format, bytes, f32::to_f32),
        Component::F64 => convert(format, bytes, f64::to_f32),
        Component::F16 => convert(format, bytes, |bits| half::f16::from_bits(bits).to_f32()),
        Component::Fixed => convert(format, bytes, |fixed: i32| fixed as f32 / 65536.0),
        Component::F11 => CurrentValue::from_floats(unpack_floats(bytemuck::pod_read_unaligned(&bytes[..4]))),
        Component::I10 | Component::U10 => {
            let (signed, normalized) =
                (format.component == Component::I10, format.conversion == Conversion::Normalized);
            CurrentValue::from_floats(unpack(
                bytemuck::pod_read_unaligned(&bytes[..4]),
                signed,
                normalized,
                format.size.into(),
            ))
        }
    };
    if format.bgra {
        value.words.swap(0, 2);
    }
    value
}

impl Context {
    /// An element that is outside its buffer is zeros.
    fn read_element(&mut self, location: usize, index: usize) -> GlResult<(VertexFormat, CurrentValue)> {
        let array = self.state.arrays.bound().borrow();
        let ((attribute, binding), mut bytes) = (array.source(location), [0; MAX_ELEMENT_BYTES]);
        let (format, index) = (attribute.format().layout(), if binding.divisor() == 0 { index } else { 0 });
        let (start, len) = (
            binding.offset().wrapping_add(attribute.relative_offset() + index * binding.stride() as usize),
            format.bytes(),
        );
        match binding.source() {
            ArraySource::Buffer(buffer) => {
                let buffer = buffer.borrow();
                buffer.require_usable()?;
                if let Some(stored) = buffer.read(&mut self.renderer).get(start..start.saturating_add(len)) {
                    bytes[..len].copy_from_slice(stored);
                }
            }
            ArraySource::Nowhere => {}
            ArraySource::Client(pointer) => {
                bytes[..len].copy_from_slice(pointer.bytes(start.wrapping_sub(binding.offset()), len)?)
            }
        }
        Ok((format, decode(format, &bytes)))
    }

    /// Sets each attribute that has an array, and the position last.
    pub(in crate::gl::legacy) fn set_attributes_from_arrays(&mut self, index: usize) -> GlResult {
        let enabled = self.state.arrays.bound().borrow().enabled_locations();
        for location in (0..LOCATIONS).rev().filter(|location| enabled >> location & 1 != 0) {
            match self.read_element(location, index)? {
                (format, value) if format.conversion == Conversion::Double => {
                    self.vertices().set_double_attribute(location, bytemuck::cast(value.words))?
                }
                (_, value) => self.vertices().set_attribute(location, value)?,
            }
        }
        Ok(())
    }

    #[doc(alias = "glArrayElement")]
    pub fn array_element(&mut self, index: i32) -> GlResult {
        if self.state.restart_index() == Some(index as u32) {
            return self.primitive_restart();
        }
        self.set_attributes_from_arrays(non_negative("i", index)?)
    }
}
