//! The commands that take a vertex array's name (ARB_direct_state_access).

use super::generic::{double_format, float_format, integer_format, slot};
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::vertex_array::VertexArray;

impl Context {
    pub(in crate::gl) fn named_vertex_array(&self, name: u32) -> GlResult<Object<VertexArray>> {
        if name == 0 && self.api.has(Feature::DefaultVertexArray) {
            return Ok(self.state.arrays.default_object().clone());
        }
        self.own.arrays.existing(name, "vertex array")
    }

    #[doc(alias = "glCreateVertexArrays")]
    pub fn create_vertex_arrays(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.own.arrays.create(count, names, |name| Ok(VertexArray::new(name)))
    }

    #[doc(alias = "glEnableVertexArrayAttrib")]
    pub fn enable_named_attribute(&mut self, name: u32, index: u32) -> GlResult {
        self.named_vertex_array(name)?.borrow_mut().set_enabled(slot(index)?, true);
        Ok(())
    }

    #[doc(alias = "glDisableVertexArrayAttrib")]
    pub fn disable_named_attribute(&mut self, name: u32, index: u32) -> GlResult {
        self.named_vertex_array(name)?.borrow_mut().set_enabled(slot(index)?, false);
        Ok(())
    }

    #[doc(alias = "glVertexArrayElementBuffer")]
    pub fn named_element_buffer(&mut self, name: u32, buffer: u32) -> GlResult {
        self.named_vertex_array(name)?.borrow_mut().set_elements(self.optional_buffer(buffer)?);
        Ok(())
    }

    #[doc(alias = "glVertexArrayVertexBuffer")]
    pub fn named_vertex_buffer(
        &mut self,
        name: u32,
        binding: u32,
        buffer: u32,
        offset: isize,
        stride: i32,
    ) -> GlResult {
        self.set_vertex_buffer(&self.named_vertex_array(name)?, binding, buffer, (offset, stride))
    }

    #[doc(alias = "glVertexArrayAttribFormat")]
    pub fn named_format(
        &mut self,
        name: u32,
        index: u32,
        size: i32,
        ty: u32,
        normalized: bool,
        offset: u32,
    ) -> GlResult {
        self.named_vertex_array(name)?.borrow_mut().set_format(
            slot(index)?,
            float_format(self.api, size, ty, normalized)?,
            offset,
        )
    }

    #[doc(alias = "glVertexArrayAttribIFormat")]
    pub fn named_integer_format(&mut self, name: u32, index: u32, size: i32, ty: u32, offset: u32) -> GlResult {
        self.named_vertex_array(name)?.borrow_mut().set_format(
            slot(index)?,
            integer_format(self.api, size, ty)?,
            offset,
        )
    }

    #[doc(alias = "glVertexArrayAttribLFormat")]
    pub fn named_double_format(&mut self, name: u32, index: u32, size: i32, ty: u32, offset: u32) -> GlResult {
        self.named_vertex_array(name)?.borrow_mut().set_format(slot(index)?, double_format(self.api, size, ty)?, offset)
    }

    #[doc(alias = "glVertexArrayAttribBinding")]
    pub fn named_attribute_binding(&mut self, name: u32, index: u32, binding: u32) -> GlResult {
        self.named_vertex_array(name)?.borrow_mut().set_binding(slot(index)?, slot(binding)?);
        Ok(())
    }

    #[doc(alias = "glVertexArrayBindingDivisor")]
    pub fn named_binding_divisor(&mut self, name: u32, binding: u32, divisor: u32) -> GlResult {
        self.named_vertex_array(name)?.borrow_mut().set_divisor(slot(binding)?, divisor);
        Ok(())
    }

    #[doc(alias = "glGetVertexArrayiv")]
    pub fn get_vertex_array(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        let array = self.named_vertex_array(name)?;
        one_of("pname", pname, &[GL_ELEMENT_ARRAY_BUFFER_BINDING])?;
        out.set(array.borrow().elements().map_or(0, |buffer| buffer.borrow().name() as i32));
        Ok(())
    }

    #[doc(alias = "glGetVertexArrayIndexediv")]
    pub fn get_vertex_array_indexed(&mut self, name: u32, index: u32, pname: u32, out: Out<i32>) -> GlResult {
        let (array, slot) = (self.named_vertex_array(name)?, slot(index)?);
        let (array, binding) = (array.borrow(), array.borrow().binding(slot).clone());
        let values: Values = match pname {
            GL_VERTEX_BINDING_BUFFER => binding.buffer_name().into(),
            GL_VERTEX_BINDING_OFFSET => binding.offset().into(),
            GL_VERTEX_BINDING_STRIDE => binding.stride().into(),
            GL_VERTEX_BINDING_DIVISOR => binding.divisor().into(),
            _ => array.attribute_parameter(slot, pname)?,
        };
        values.write(out);
        Ok(())
    }

    #[doc(alias = "glGetVertexArrayIndexed64iv")]
    pub fn get_vertex_array_offset(&mut self, name: u32, index: u32, pname: u32, out: Out<i64>) -> GlResult {
        let array = self.named_vertex_array(name)?;
        one_of("pname", pname, &[GL_VERTEX_BINDING_OFFSET])?;
        out.set(array.borrow().binding(slot(index)?).offset() as i64);
        Ok(())
    }
}
