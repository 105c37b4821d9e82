//! Vertex array objects (GL 4.6 §10.3).

pub mod current;
pub mod generic;
pub mod named;

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::vertex_array::format::ArrayFormat;
use crate::gl::objects::vertex_array::{MAX_RELATIVE_OFFSET, VertexArray};
use crate::gl::state::buffers::BufferTarget;

const GENERIC: usize = limits::VERTEX_ATTRIBS;

impl Context {
    #[doc(alias = "glGenVertexArrays")]
    pub fn gen_vertex_arrays(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.own.arrays.generate(count, names)
    }

    #[doc(alias = "glIsVertexArray")]
    pub fn is_vertex_array(&mut self, name: u32) -> bool {
        self.own.arrays.get(name).is_some()
    }

    #[doc(alias = "glBindVertexArray")]
    pub fn bind_vertex_array(&mut self, name: u32) -> GlResult {
        let names = &self.own.arrays;
        require!(name == 0 || names.is_reserved(name), GL_INVALID_OPERATION, "{name} is not a vertex array's name");
        self.state.arrays.bind((name != 0).then(|| names.get_or_create(name, || VertexArray::new(name))));
        Ok(())
    }

    #[doc(alias = "glPrimitiveRestartIndex{,NV}")]
    pub fn primitive_restart_index(&mut self, index: u32) {
        self.state.restart.set_index(index);
    }

    #[doc(alias = "glDeleteVertexArrays")]
    pub fn delete_vertex_arrays(&mut self, count: i32, names: In<u32>) -> GlResult {
        for deleted in names.get(non_negative("n", count)?)?.iter().filter_map(|&name| self.own.arrays.remove(name)) {
            self.state.arrays.release(&deleted);
        }
        Ok(())
    }

    /// What every `gl…Pointer` command comes to.
    pub(in crate::gl) fn set_pointer(
        &mut self,
        array: usize,
        format: ArrayFormat,
        stride: i32,
        pointer: Kept,
    ) -> GlResult {
        let (bound, buffer) = (self.state.required_vertex_array()?, self.state.buffer(BufferTarget::Array));
        bound.borrow_mut().set_pointer(array, format, non_negative("stride", stride)?, buffer, pointer)
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_VERTEX_ARRAY_BINDING, |c| c.state.arrays.bound().borrow().name().into()),
    Row::new(GL_PRIMITIVE_RESTART_INDEX, |c| c.state.restart.index().into()),
    Row::new(GL_PRIMITIVE_RESTART_INDEX_NV, |c| c.state.restart.index().into()).needs(Feature::FixedFunction),
    Row::indexed(GL_VERTEX_BINDING_BUFFER, GENERIC, |c, i| {
        c.state.arrays.bound().borrow().binding(i).buffer_name().into()
    })
    .index_required(),
    Row::indexed(GL_VERTEX_BINDING_OFFSET, GENERIC, |c, i| c.state.arrays.bound().borrow().binding(i).offset().into())
        .index_required(),
    Row::indexed(GL_VERTEX_BINDING_STRIDE, GENERIC, |c, i| c.state.arrays.bound().borrow().binding(i).stride().into())
        .index_required(),
    Row::indexed(GL_VERTEX_BINDING_DIVISOR, GENERIC, |c, i| {
        c.state.arrays.bound().borrow().binding(i).divisor().into()
    })
    .index_required(),
    Row::new(GL_MAX_VERTEX_ATTRIBS, |_| GENERIC.into()),
    Row::new(GL_MAX_VERTEX_ATTRIB_BINDINGS, |_| GENERIC.into()),
    Row::new(GL_MAX_VERTEX_ATTRIB_RELATIVE_OFFSET, |_| MAX_RELATIVE_OFFSET.into()),
    Row::new(GL_MAX_VERTEX_ATTRIB_STRIDE, |_| i32::MAX.into()),
    Row::new(GL_MAX_ELEMENTS_VERTICES, |_| (1 << 24).into()),
    Row::new(GL_MAX_ELEMENTS_INDICES, |_| (1 << 24).into()),
];
