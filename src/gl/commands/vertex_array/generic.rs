//! Arrays of generic attributes.

use tilegl_raster::state::{Component, Conversion};

use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::vertex_array::VertexArray;
use crate::gl::objects::vertex_array::format::{Allowed, ArrayFormat};
use crate::gl::state::current::CurrentValue;

pub(super) fn slot(index: u32) -> GlResult<usize> {
    below("index", index, limits::VERTEX_ATTRIBS)
}

pub(super) fn float_format(api: &Api, size: i32, ty: u32, normalized: bool) -> GlResult<ArrayFormat> {
    let conversion = if normalized { Conversion::Normalized } else { Conversion::Float };
    ArrayFormat::new(api, &Allowed { sizes: 1..=4, bgra: true, accepts: |_| true }, size, ty, conversion)
}

pub(super) fn integer_format(api: &Api, size: i32, ty: u32) -> GlResult<ArrayFormat> {
    use Component::*;
    let accepts = |component| matches!(component, I8 | U8 | I16 | U16 | I32 | U32);
    ArrayFormat::new(api, &Allowed { sizes: 1..=4, bgra: false, accepts }, size, ty, Conversion::Integer)
}

pub(super) fn double_format(api: &Api, size: i32, ty: u32) -> GlResult<ArrayFormat> {
    let accepts = |component| component == Component::F64;
    ArrayFormat::new(api, &Allowed { sizes: 1..=4, bgra: false, accepts }, size, ty, Conversion::Double)
}

impl Context {
    pub(in crate::gl) fn attribute_state(
        &self,
        index: u32,
        pname: u32,
        read: fn(&CurrentValue) -> Values,
    ) -> GlResult<Values> {
        let slot = slot(index)?;
        if pname != GL_CURRENT_VERTEX_ATTRIB {
            return self.state.arrays.bound().borrow().attribute_parameter(slot, self.api.known("pname", pname)?);
        }
        require!(
            slot != 0 || !self.api.has(Feature::FixedFunction),
            GL_INVALID_OPERATION,
            "attribute 0 has no current value"
        );
        Ok(read(&self.state.current[slot]))
    }

    /// With no vertex array bound this is no error, as in GL 4.1, which programs were written against.
    #[doc(alias = "glEnableVertexAttribArray")]
    pub fn enable_attribute(&mut self, index: u32) -> GlResult {
        slot(index).map(|slot| self.state.arrays.bound().borrow_mut().set_enabled(slot, true))
    }

    #[doc(alias = "glDisableVertexAttribArray")]
    pub fn disable_attribute(&mut self, index: u32) -> GlResult {
        slot(index).map(|slot| self.state.arrays.bound().borrow_mut().set_enabled(slot, false))
    }

    #[doc(alias = "glVertexAttribPointer")]
    pub fn attribute_pointer(
        &mut self,
        index: u32,
        size: i32,
        ty: u32,
        normalized: bool,
        stride: i32,
        pointer: Kept,
    ) -> GlResult {
        self.set_pointer(slot(index)?, float_format(self.api, size, ty, normalized)?, stride, pointer)
    }

    #[doc(alias = "glVertexAttribIPointer")]
    pub fn integer_attribute_pointer(
        &mut self,
        index: u32,
        size: i32,
        ty: u32,
        stride: i32,
        pointer: Kept,
    ) -> GlResult {
        self.set_pointer(slot(index)?, integer_format(self.api, size, ty)?, stride, pointer)
    }

    #[doc(alias = "glVertexAttribLPointer")]
    pub fn double_attribute_pointer(&mut self, index: u32, size: i32, ty: u32, stride: i32, pointer: Kept) -> GlResult {
        self.set_pointer(slot(index)?, double_format(self.api, size, ty)?, stride, pointer)
    }

    #[doc(alias = "glVertexAttribFormat")]
    pub fn attribute_format(&mut self, index: u32, size: i32, ty: u32, normalized: bool, offset: u32) -> GlResult {
        self.set_format(slot(index)?, float_format(self.api, size, ty, normalized)?, offset)
    }

    #[doc(alias = "glVertexAttribIFormat")]
    pub fn integer_attribute_format(&mut self, index: u32, size: i32, ty: u32, offset: u32) -> GlResult {
        self.set_format(slot(index)?, integer_format(self.api, size, ty)?, offset)
    }

    #[doc(alias = "glVertexAttribLFormat")]
    pub fn double_attribute_format(&mut self, index: u32, size: i32, ty: u32, offset: u32) -> GlResult {
        self.set_format(slot(index)?, double_format(self.api, size, ty)?, offset)
    }

    /// OpenGL ES keeps formats and bindings apart only in vertex array objects.
    fn array_with_bindings(&self) -> GlResult<&Object<VertexArray>> {
        let array = self.state.required_vertex_array()?;
        let has_bindings = self.api.has(Feature::Desktop) || array.borrow().name() != 0;
        require!(has_bindings, GL_INVALID_OPERATION, "no vertex array object is bound");
        Ok(array)
    }

    fn set_format(&mut self, slot: usize, format: ArrayFormat, offset: u32) -> GlResult {
        self.array_with_bindings()?.borrow_mut().set_format(slot, format, offset)
    }

    #[doc(alias = "glVertexAttribBinding")]
    pub fn attribute_binding(&mut self, index: u32, binding: u32) -> GlResult {
        self.array_with_bindings()?.borrow_mut().set_binding(slot(index)?, slot(binding)?);
        Ok(())
    }

    #[doc(alias = "glVertexBindingDivisor")]
    pub fn binding_divisor(&mut self, binding: u32, divisor: u32) -> GlResult {
        self.array_with_bindings()?.borrow_mut().set_divisor(slot(binding)?, divisor);
        Ok(())
    }

    #[doc(alias = "glVertexAttribDivisor")]
    pub fn attribute_divisor(&mut self, index: u32, divisor: u32) -> GlResult {
        let (slot, mut array) = (slot(index)?, self.state.required_vertex_array()?.borrow_mut());
        array.set_binding(slot, slot);
        array.set_divisor(slot, divisor);
        Ok(())
    }

    #[doc(alias = "glBindVertexBuffer")]
    pub fn bind_vertex_buffer(&mut self, binding: u32, name: u32, offset: isize, stride: i32) -> GlResult {
        let is_known = name == 0 || self.api.has(Feature::Desktop) || self.shared.buffers.is_reserved(name);
        require!(is_known, GL_INVALID_OPERATION, "{name} is not a buffer's name");
        self.set_vertex_buffer(self.array_with_bindings()?, binding, name, (offset, stride))
    }

    pub(in crate::gl) fn set_vertex_buffer(
        &self,
        array: &Object<VertexArray>,
        binding: u32,
        name: u32,
        (offset, stride): (isize, i32),
    ) -> GlResult {
        let (binding, offset, stride) =
            (slot(binding)?, non_negative("offset", offset)?, non_negative("stride", stride)?);
        array.borrow_mut().set_buffer(binding, self.buffer_to_bind(name)?, offset, stride as u32);
        Ok(())
    }

    #[doc(alias = "glGetVertexAttrib{f,d,i}v")]
    pub fn get_attribute<T: Number>(&mut self, index: u32, pname: u32, out: Out<T>) -> GlResult {
        self.attribute_state(index, pname, |current| current.floats().into()).map(|values| values.write(out))
    }

    #[doc(alias = "glGetVertexAttribI{i,ui}v")]
    pub fn get_integer_attribute<T: Number>(&mut self, index: u32, pname: u32, out: Out<T>) -> GlResult {
        self.attribute_state(index, pname, |current| Values::masks(current.words[..4].iter().copied()))
            .map(|values| values.write(out))
    }

    #[doc(alias = "glGetVertexAttribLdv")]
    pub fn get_double_attribute(&mut self, index: u32, pname: u32, out: Out<f64>) -> GlResult {
        self.attribute_state(index, pname, |current| bytemuck::cast::<_, [f64; 4]>(current.words).into())
            .map(|values| values.write(out))
    }

    #[doc(alias = "glGetVertexAttribPointerv")]
    pub fn get_attribute_pointer(&mut self, index: u32, pname: u32, out: Out<Address>) -> GlResult {
        let slot = slot(index)?;
        one_of("pname", pname, &[GL_VERTEX_ATTRIB_ARRAY_POINTER])?;
        out.set(self.state.arrays.bound().borrow().attribute(slot).pointer());
        Ok(())
    }
}
