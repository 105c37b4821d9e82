//! Vertex array objects (GL 4.6 §10.3).

pub mod format;

use std::rc::Rc;

use format::ArrayFormat;
use tilegl_interface::attribute;
use tilegl_raster::state::Conversion;

use super::buffer::Buffer;
use super::cell::{Object, unbind};
use crate::gl::base::prelude::*;

/// Every attribute location: the generic ones, then those of fixed function.
pub const LOCATIONS: usize = attribute::COUNT as usize;
/// The colour index array and then fixed function's own position array have state, and follow the locations.
pub const INDEX_ARRAY: usize = LOCATIONS;
pub const VERTEX_ARRAY: usize = LOCATIONS + 1;
pub const ARRAYS: usize = LOCATIONS + 2;
pub const MAX_RELATIVE_OFFSET: usize = 2047;

#[derive(Clone)]
pub struct Attribute {
    format: ArrayFormat,
    relative_offset: usize,
    binding: usize,
    /// These three as the caller gave them, for queries. The count is EXT_vertex_array's hint.
    stride: usize,
    pointer: Address,
    count: usize,
}

#[derive(Clone)]
pub struct VertexArray {
    name: u32,
    /// A bit for each entry of `attributes`.
    enabled: u64,
    attributes: [Attribute; ARRAYS],
    bindings: [Binding; ARRAYS],
    elements: Option<Object<Buffer>>,
}

/// Where an array's bytes are.
#[derive(Clone, Default)]
pub enum ArraySource {
    /// It reads as zeros: it has no pointer, or its buffer was deleted.
    #[default]
    Nowhere,
    Buffer(Object<Buffer>),
    Client(Kept),
}

#[derive(Clone, Default)]
pub struct Binding {
    source: ArraySource,
    /// Into the buffer. For client memory it is the address, which only queries use.
    offset: usize,
    stride: u32,
    divisor: u32,
}

getters!(Attribute { format: ArrayFormat, relative_offset: usize, stride: usize, pointer: Address, count: usize });

getters!(Binding { offset: usize, stride: u32, divisor: u32 });

getters!(VertexArray { name: u32 });

impl Binding {
    pub fn source(&self) -> &ArraySource {
        &self.source
    }

    pub fn buffer_name(&self) -> u32 {
        if let ArraySource::Buffer(buffer) = &self.source { buffer.borrow().name() } else { 0 }
    }
}

impl VertexArray {
    pub fn new(name: u32) -> VertexArray {
        let attribute = |index| Attribute {
            count: 0,
            format: ArrayFormat::initial(index),
            relative_offset: 0,
            binding: index,
            stride: 0,
            pointer: Address(0),
        };
        let binding =
            |index| Binding { stride: ArrayFormat::initial(index).layout().bytes() as u32, ..Binding::default() };
        VertexArray {
            name,
            enabled: 0,
            attributes: std::array::from_fn(attribute),
            bindings: std::array::from_fn(binding),
            elements: None,
        }
    }

    /// A bit for each location that an array feeds.
    pub fn enabled_locations(&self) -> u64 {
        self.enabled & ((1 << LOCATIONS) - 1) | self.enabled >> VERTEX_ARRAY & 1
    }

    /// The array for a location. Generic attribute 0 takes the place of `glVertexPointer`'s while it is enabled.
    pub fn source(&self, location: usize) -> (&Attribute, &Binding) {
        let attribute = &self.attributes[if location == 0 && self.enabled & 1 == 0 { VERTEX_ARRAY } else { location }];
        (attribute, &self.bindings[attribute.binding])
    }

    pub fn set_enabled(&mut self, array: usize, on: bool) {
        self.enabled = self.enabled & !(1 << array) | u64::from(on) << array;
    }

    pub fn is_enabled(&self, array: usize) -> bool {
        self.enabled >> array & 1 != 0
    }

    /// What OpenGL ES asks of an indirect draw.
    pub fn is_all_in_buffers(&self) -> bool {
        self.name != 0 && (0..ARRAYS).all(|array| !self.is_enabled(array) || self.buffer_name(array) != 0)
    }

    pub fn buffer_name(&self, array: usize) -> u32 {
        self.bindings[self.attributes[array].binding].buffer_name()
    }

    pub fn attribute(&self, array: usize) -> &Attribute {
        &self.attributes[array]
    }

    pub fn binding(&self, index: usize) -> &Binding {
        &self.bindings[index]
    }

    pub fn elements(&self) -> Option<&Object<Buffer>> {
        self.elements.as_ref()
    }

    pub fn set_elements(&mut self, buffer: Option<Object<Buffer>>) {
        self.elements = buffer;
    }

    pub fn release(&mut self, buffer: &Object<Buffer>) {
        unbind(&mut self.elements, buffer);
        for Binding { source, .. } in &mut self.bindings {
            if matches!(source, ArraySource::Buffer(bound) if Rc::ptr_eq(bound, buffer)) {
                *source = ArraySource::Nowhere;
            }
        }
    }

    /// What every `gl…Pointer` command comes to. With a buffer, `pointer` is an offset.
    pub fn set_pointer(
        &mut self,
        array: usize,
        format: ArrayFormat,
        stride: usize,
        buffer: Option<Object<Buffer>>,
        pointer: Kept,
    ) -> GlResult {
        let source = match buffer {
            Some(buffer) => ArraySource::Buffer(buffer),
            None if pointer.address().is_null() => ArraySource::Nowhere,
            None => ArraySource::Client(pointer),
        };
        let is_client_memory = matches!(source, ArraySource::Client(_));
        require!(
            self.name == 0 || !is_client_memory,
            GL_INVALID_OPERATION,
            "a vertex array object cannot point to client memory"
        );
        let pointer = pointer.address();
        self.attributes[array] = Attribute { format, relative_offset: 0, binding: array, stride, pointer, count: 0 };
        let stride = if stride == 0 { format.layout().bytes() } else { stride } as u32;
        self.bindings[array] = Binding { source, offset: pointer.0, stride, divisor: self.bindings[array].divisor };
        Ok(())
    }

    pub fn set_count(&mut self, array: usize, count: usize) {
        self.attributes[array].count = count;
    }

    pub fn set_format(&mut self, array: usize, format: ArrayFormat, offset: u32) -> GlResult {
        let relative_offset = below("relativeoffset", offset, MAX_RELATIVE_OFFSET + 1)?;
        (self.attributes[array].format, self.attributes[array].relative_offset) = (format, relative_offset);
        Ok(())
    }

    pub fn set_binding(&mut self, array: usize, binding: usize) {
        self.attributes[array].binding = binding;
    }

    pub fn set_divisor(&mut self, binding: usize, divisor: u32) {
        self.bindings[binding].divisor = divisor;
    }

    pub fn set_buffer(&mut self, binding: usize, buffer: Option<Object<Buffer>>, offset: usize, stride: u32) {
        let source = buffer.map_or(ArraySource::Nowhere, ArraySource::Buffer);
        self.bindings[binding] = Binding { source, offset, stride, divisor: self.bindings[binding].divisor };
    }

    pub fn attribute_parameter(&self, slot: usize, pname: u32) -> GlResult<Values> {
        let attribute = &self.attributes[slot];
        let conversion = attribute.format.layout().conversion;
        Ok(match pname {
            GL_VERTEX_ATTRIB_ARRAY_ENABLED => self.is_enabled(slot).into(),
            GL_VERTEX_ATTRIB_ARRAY_SIZE => attribute.format.size().into(),
            GL_VERTEX_ATTRIB_ARRAY_TYPE => attribute.format.ty().into(),
            GL_VERTEX_ATTRIB_ARRAY_STRIDE => attribute.stride.into(),
            GL_VERTEX_ATTRIB_ARRAY_NORMALIZED => (conversion == Conversion::Normalized).into(),
            GL_VERTEX_ATTRIB_ARRAY_INTEGER => (conversion == Conversion::Integer).into(),
            GL_VERTEX_ATTRIB_ARRAY_LONG => (conversion == Conversion::Double).into(),
            GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING => self.buffer_name(slot).into(),
            GL_VERTEX_ATTRIB_ARRAY_DIVISOR => self.bindings[attribute.binding].divisor.into(),
            GL_VERTEX_ATTRIB_BINDING => attribute.binding.into(),
            GL_VERTEX_ATTRIB_RELATIVE_OFFSET => attribute.relative_offset.into(),
            _ => return Err(GlError::bad_enum("pname", pname)),
        })
    }
}
