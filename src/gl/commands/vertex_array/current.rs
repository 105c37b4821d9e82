//! The current values of generic attributes (GL 4.6 §10.2).

use crate::gl::base::prelude::*;
use crate::gl::legacy::interface::Vertices;
use crate::gl::state::current::{CurrentValue, normalized, padded, unpack, unpack_floats};

#[inline(always)]
fn generic(index: u32) -> GlResult<u32> {
    below("index", index, limits::VERTEX_ATTRIBS).map(|_| index)
}

impl Vertices<'_> {
    #[inline(always)]
    pub fn set_floats<T: Number>(&mut self, location: u32, values: &[T]) -> GlResult {
        self.set_attribute(location as usize, CurrentValue::from_floats(padded(values, T::to_f32)))
    }

    #[inline(always)]
    pub fn set_normalized<T: Number>(&mut self, location: u32, values: &[T]) -> GlResult {
        self.set_attribute(location as usize, CurrentValue::from_floats(padded(values, normalized)))
    }

    pub fn set_packed(&mut self, location: u32, shape: Shape, ty: u32, normalized: bool, word: In<u32>) -> GlResult {
        let signed =
            one_of("type", ty, &[GL_INT_2_10_10_10_REV, GL_UNSIGNED_INT_2_10_10_10_REV])? == GL_INT_2_10_10_10_REV;
        self.set_floats(location, &unpack(word.first()?, signed, normalized, shape.size))
    }

    #[doc(alias = "glVertexAttrib{1,2,3,4}{s,f,d}{,v} glVertexAttrib4{b,i,ub,us,ui}v")]
    pub fn vertex_attribute<T: Number>(&mut self, index: u32, values: &[T]) -> GlResult {
        self.set_floats(generic(index)?, values)
    }

    /// Attribute 0 comes last, since it makes the vertex.
    #[doc(alias = "glVertexAttribs{1,2,3,4}hvNV")]
    pub fn vertex_attributes<T: Number>(&mut self, shape: Shape, first: u32, count: i32, values: In<T>) -> GlResult {
        let count = non_negative("n", count)?.min(limits::VERTEX_ATTRIBS - generic(first)? as usize);
        let values = values.get(count * shape.size)?;
        let mut attributes = values.chunks(shape.size).enumerate().rev();
        attributes.try_for_each(|(index, values)| self.set_floats(first + index as u32, values))
    }

    #[doc(alias = "glVertexAttrib4N{b,s,i,ub,us,ui}v glVertexAttrib4Nub")]
    pub fn normalized_attribute<T: Number>(&mut self, index: u32, values: &[T]) -> GlResult {
        self.set_normalized(generic(index)?, values)
    }

    #[doc(alias = "glVertexAttribI{1,2,3,4}{i,ui}{,v} glVertexAttribI4{b,s,ub,us}v")]
    pub fn integer_attribute<T: Copy + Into<i64>>(&mut self, index: u32, values: &[T]) -> GlResult {
        self.set_attribute(
            generic(index)? as usize,
            CurrentValue::from_words(padded(values, |value| value.into() as u32)),
        )
    }

    #[doc(alias = "glVertexAttribL{1,2,3,4}d{,v}")]
    pub fn double_attribute(&mut self, index: u32, values: &[f64]) -> GlResult {
        self.set_double_attribute(generic(index)? as usize, padded(values, |value| value))
    }

    #[doc(alias = "glVertexAttribP{1,2,3,4}ui{,v}")]
    pub fn packed_attribute(&mut self, shape: Shape, index: u32, ty: u32, normalized: bool, word: In<u32>) -> GlResult {
        if ty == GL_UNSIGNED_INT_10F_11F_11F_REV && shape.size < 4 {
            return self.set_floats(generic(index)?, &unpack_floats(word.first()?)[..shape.size]);
        }
        self.set_packed(generic(index)?, shape, ty, normalized, word)
    }
}
