//! Vertex array objects, and the values that attributes have without an array (GL 4.6 §10.2 and §10.3).

mod format;
mod generic;
mod legacy;

use std::cell::RefCell;
use std::rc::Rc;

pub use format::ArrayFormat;
pub use legacy::QUERIES as LEGACY_QUERIES;
use tilegl_interface::attribute;

use super::buffer::{Buffer, name_of};
use super::names::{Names, Object};
use super::prelude::*;

/// Every attribute location: the generic ones, then those of fixed function.
pub const LOCATIONS: usize = attribute::COUNT as usize;
/// The colour index array and then fixed function's own position array have state, and follow the locations.
const INDEX_ARRAY: usize = LOCATIONS;
const VERTEX_ARRAY: usize = LOCATIONS + 1;
const ARRAYS: usize = LOCATIONS + 2;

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

#[derive(Clone)]
pub struct Attribute {
    pub format: ArrayFormat,
    pub relative_offset: usize,
    pub binding: usize,
    /// These three as the caller gave them, for queries. The count is EXT_vertex_array's hint.
    stride: usize,
    pointer: Address,
    count: usize,
}

#[derive(Clone, Default)]
pub struct Binding {
    pub buffer: Option<Object<Buffer>>,
    /// Into the buffer, or without one an address in client memory.
    pub offset: usize,
    pub stride: u32,
    pub divisor: u32,
    /// The buffer was deleted, so the offset is not an address.
    pub orphaned: bool,
}

impl Binding {
    pub(super) fn release(&mut self, buffer: &Object<Buffer>) {
        self.orphaned |= self.buffer.take_if(|bound| Rc::ptr_eq(bound, buffer)).is_some();
    }
}

#[derive(Clone)]
pub struct VertexArray {
    pub name: u32,
    /// A bit for each entry of `attributes`.
    enabled: u64,
    attributes: [Attribute; ARRAYS],
    pub bindings: [Binding; ARRAYS],
    pub elements: Option<Object<Buffer>>,
}

impl VertexArray {
    fn new(name: u32) -> VertexArray {
        let attribute = |index| Attribute {
            count: 0,
            format: ArrayFormat::initial(index),
            relative_offset: 0,
            binding: index,
            stride: 0,
            pointer: Address(0),
        };
        let binding =
            |index| Binding { stride: ArrayFormat::initial(index).layout.bytes() as u32, ..Binding::default() };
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

    fn set_enabled(&mut self, array: usize, on: bool) {
        self.enabled = self.enabled & !(1 << array) | u64::from(on) << array;
    }

    fn is_enabled(&self, array: usize) -> bool {
        self.enabled >> array & 1 != 0
    }

    fn buffer_name(&self, array: usize) -> u32 {
        name_of(&self.bindings[self.attributes[array].binding].buffer)
    }
}

pub struct Arrays {
    pub names: Names<VertexArray>,
    default: Object<VertexArray>,
    pub bound: Object<VertexArray>,
    pub client_active_texture: usize,
    pub restart_index: u32,
    /// EXT_compiled_vertex_array's first and count.
    locked: Option<[usize; 2]>,
}

impl Default for Arrays {
    fn default() -> Arrays {
        let default = Rc::new(RefCell::new(VertexArray::new(0)));
        Arrays {
            names: Names::default(),
            bound: default.clone(),
            default,
            client_active_texture: 0,
            restart_index: 0,
            locked: None,
        }
    }
}

impl Context {
    #[doc(alias = "glGenVertexArrays")]
    pub fn gen_vertex_arrays(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.arrays.names.generate(count, names)
    }

    #[doc(alias = "glIsVertexArray")]
    pub fn is_vertex_array(&mut self, name: u32) -> bool {
        self.arrays.names.get(name).is_some()
    }

    #[doc(alias = "glBindVertexArray")]
    pub fn bind_vertex_array(&mut self, name: u32) -> GlResult {
        let Arrays { names, default, bound, .. } = &mut self.arrays;
        require!(name == 0 || names.is_reserved(name), GL_INVALID_OPERATION, "{name} is not a vertex array's name");
        *bound = if name == 0 { default.clone() } else { names.get_or_create(name, || VertexArray::new(name)) };
        Ok(())
    }

    #[doc(alias = "glDeleteVertexArrays")]
    pub fn delete_vertex_arrays(&mut self, count: i32, names: In<u32>) -> GlResult {
        for &name in names.get(non_negative("n", count)?)?.iter() {
            if self.arrays.names.remove(name).is_some_and(|array| Rc::ptr_eq(&array, &self.arrays.bound)) {
                self.bind_vertex_array(0)?;
            }
        }
        Ok(())
    }

    #[doc(alias = "glPrimitiveRestartIndex{,NV}")]
    pub fn primitive_restart_index(&mut self, index: u32) {
        self.arrays.restart_index = index;
    }

    pub fn restart_index(&self) -> Option<u32> {
        self.enabled.has(GL_PRIMITIVE_RESTART).then_some(self.arrays.restart_index)
    }

    /// A core context has no default vertex array.
    pub fn require_vertex_array(&self) -> GlResult {
        require!(
            self.is_compatibility() || self.arrays.bound.borrow().name != 0,
            GL_INVALID_OPERATION,
            "no vertex array object is bound"
        );
        Ok(())
    }

    /// What every `gl…Pointer` command comes to.
    fn set_pointer(&mut self, array: usize, format: ArrayFormat, stride: i32, pointer: Address) -> GlResult {
        self.require_vertex_array()?;
        let stride = non_negative("stride", stride)?;
        let (bound, buffer) = (&mut *self.arrays.bound.borrow_mut(), self.buffers.array.clone());
        let is_client_memory = buffer.is_none() && !pointer.is_null();
        require!(
            bound.name == 0 || !is_client_memory,
            GL_INVALID_OPERATION,
            "a vertex array object cannot point to client memory"
        );
        bound.attributes[array] = Attribute { format, relative_offset: 0, binding: array, stride, pointer, count: 0 };
        let (stride, divisor) =
            (if stride == 0 { format.layout.bytes() } else { stride } as u32, bound.bindings[array].divisor);
        bound.bindings[array] = Binding { buffer, offset: pointer.0, stride, divisor, orphaned: false };
        Ok(())
    }
}

const GENERIC: usize = limits::VERTEX_ATTRIBS;

pub const QUERIES: &[Row] = &[
    Row::new(GL_VERTEX_ARRAY_BINDING, |c| c.arrays.bound.borrow().name.into()),
    Row::new(GL_PRIMITIVE_RESTART_INDEX, |c| c.arrays.restart_index.into()),
    Row::new(GL_PRIMITIVE_RESTART_INDEX_NV, |c| c.arrays.restart_index.into()).compatibility(),
    Row::indexed(GL_VERTEX_BINDING_BUFFER, GENERIC, |c, i| name_of(&c.arrays.bound.borrow().bindings[i].buffer).into())
        .index_required(),
    Row::indexed(GL_VERTEX_BINDING_OFFSET, GENERIC, |c, i| c.arrays.bound.borrow().bindings[i].offset.into())
        .index_required(),
    Row::indexed(GL_VERTEX_BINDING_STRIDE, GENERIC, |c, i| c.arrays.bound.borrow().bindings[i].stride.into())
        .index_required(),
    Row::indexed(GL_VERTEX_BINDING_DIVISOR, GENERIC, |c, i| c.arrays.bound.borrow().bindings[i].divisor.into())
        .index_required(),
    Row::new(GL_MAX_VERTEX_ATTRIBS, |_| GENERIC.into()),
    Row::new(GL_MAX_VERTEX_ATTRIB_BINDINGS, |_| GENERIC.into()),
    Row::new(GL_MAX_VERTEX_ATTRIB_RELATIVE_OFFSET, |_| generic::MAX_RELATIVE_OFFSET.into()),
    Row::new(GL_MAX_ELEMENTS_VERTICES, |_| (1 << 24).into()),
    Row::new(GL_MAX_ELEMENTS_INDICES, |_| (1 << 24).into()),
];
