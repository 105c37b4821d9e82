//! The commands that set current vertex attributes (GL 4.6 §10.2).

use tilegl_interface::attribute;

use super::ColorIndex;
use crate::gl::prelude::*;
use crate::gl::vertex_array::CurrentValue;

/// Missing components are 0, 0, 0 and 1.
#[inline(always)]
pub(in crate::gl) fn padded<T: Copy, U: From<u8>>(values: &[T], convert: impl Fn(T) -> U) -> [U; 4] {
    std::array::from_fn(|index| values.get(index).map_or_else(|| u8::from(index == 3).into(), |&value| convert(value)))
}

/// A signed integer's whole range maps onto [-1, 1], so zero is not exact (GL 4.1 equation 2.2).
#[inline(always)]
fn fraction(value: f64, bits: u32, signed: bool) -> f32 {
    (if signed { 2.0 * value + 1.0 } else { value } / ((1u64 << bits) - 1) as f64) as f32
}

#[inline(always)]
pub(super) fn normalized<T: Number>(value: T) -> f32 {
    let signed = T::from_integer(-1).to_f64() < 0.0;
    if T::IS_FLOAT { value.to_f32() } else { fraction(value.to_f64(), 8 * size_of::<T>() as u32, signed) }
}

/// The first `size` components of a word with three of ten bits and one of two.
pub(super) fn unpack(word: u32, signed: bool, normalized: bool, size: usize) -> [f32; 4] {
    let components = [(0, 10), (10, 10), (20, 10), (30, 2)].map(|(offset, bits): (u32, u32)| {
        let top_aligned = word << (32 - offset - bits);
        let value =
            if signed { (top_aligned as i32 >> (32 - bits)).into() } else { (top_aligned >> (32 - bits)).into() };
        if normalized { fraction(value, bits, signed) } else { value as f32 }
    });
    padded(&components[..size], |value| value)
}

#[inline(always)]
fn generic(index: u32) -> GlResult<u32> {
    below("index", index, limits::VERTEX_ATTRIBS).map(|_| index)
}

#[inline(always)]
fn coordinate_set(texture: u32) -> GlResult<u32> {
    let unit = texture.wrapping_sub(GL_TEXTURE0);
    if unit < limits::TEXTURE_COORDS as u32 {
        Ok(attribute::TEX_COORD + unit)
    } else {
        Err(GlError::bad_enum("texture", texture))
    }
}

/// The vertices of `glRect`.
pub(in crate::gl) fn corners([x1, y1, x2, y2]: [f32; 4]) -> [CurrentValue; 4] {
    [[x1, y1], [x2, y1], [x2, y2], [x1, y2]].map(|[x, y]| CurrentValue::from_floats([x, y, 0.0, 1.0]))
}

impl Context {
    #[inline(always)]
    pub(in crate::gl) fn set_floats<T: Number>(&mut self, location: u32, values: &[T]) -> GlResult {
        self.set_attribute(location as usize, CurrentValue::from_floats(padded(values, T::to_f32)))
    }

    #[inline(always)]
    fn set_normalized<T: Number>(&mut self, location: u32, values: &[T]) -> GlResult {
        self.set_attribute(location as usize, CurrentValue::from_floats(padded(values, normalized)))
    }

    fn set_packed(&mut self, location: u32, shape: Shape, ty: u32, normalized: bool, word: In<u32>) -> GlResult {
        let signed =
            one_of("type", ty, &[GL_INT_2_10_10_10_REV, GL_UNSIGNED_INT_2_10_10_10_REV])? == GL_INT_2_10_10_10_REV;
        self.set_floats(location, &unpack(word.first()?, signed, normalized, shape.size))
    }

    #[doc(alias = "glVertex{2,3,4}{s,i,f,d}{,v}")]
    #[inline(always)]
    pub fn vertex<T: Number>(&mut self, values: &[T]) -> GlResult {
        self.set_floats(attribute::POSITION, values)
    }

    #[doc(alias = "glNormal3{b,s,i,f,d}{,v}")]
    #[inline(always)]
    pub fn normal<T: Number>(&mut self, values: &[T]) -> GlResult {
        self.set_normalized(attribute::NORMAL, values)
    }

    #[doc(alias = "glColor{3,4}{b,s,i,f,d,ub,us,ui}{,v}")]
    #[inline(always)]
    pub fn vertex_color<T: Number>(&mut self, values: &[T]) -> GlResult {
        self.set_normalized(attribute::COLOR, values)
    }

    #[doc(alias = "glSecondaryColor3{b,s,i,f,d,ub,us,ui}{,v}")]
    #[inline(always)]
    pub fn secondary_color<T: Number>(&mut self, values: &[T]) -> GlResult {
        self.set_normalized(attribute::SECONDARY_COLOR, values)
    }

    #[doc(alias = "glTexCoord{1,2,3,4}{s,i,f,d}{,v}")]
    #[inline(always)]
    pub fn tex_coord<T: Number>(&mut self, values: &[T]) -> GlResult {
        self.set_floats(attribute::TEX_COORD, values)
    }

    #[doc(alias = "glMultiTexCoord{1,2,3,4}{s,i,f,d}{,v}")]
    #[inline(always)]
    pub fn multi_tex_coord<T: Number>(&mut self, texture: u32, values: &[T]) -> GlResult {
        self.set_floats(coordinate_set(texture)?, values)
    }

    #[doc(alias = "glFogCoord{f,d}{,v}")]
    pub fn fog_coord<T: Number>(&mut self, values: &[T]) -> GlResult {
        self.set_floats(attribute::FOG_COORD, values)
    }

    #[doc(alias = "glEdgeFlag{,v}")]
    pub fn edge_flag(&mut self, values: &[Boolean]) -> GlResult {
        self.set_floats(attribute::EDGE_FLAG, values)
    }

    #[doc(alias = "glIndex{s,i,f,d,ub}{,v}")]
    pub fn color_index<T: Number>(&mut self, values: &[T]) {
        self.immediate.index = ColorIndex(values[0].to_f32());
    }

    #[doc(alias = "glVertexAttrib{1,2,3,4}{s,f,d}{,v} glVertexAttrib4{b,i,ub,us,ui}v")]
    pub fn vertex_attribute<T: Number>(&mut self, index: u32, values: &[T]) -> GlResult {
        self.set_floats(generic(index)?, values)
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

    #[doc(alias = "glVertexP{2,3,4}ui{,v}")]
    pub fn packed_vertex(&mut self, shape: Shape, ty: u32, word: In<u32>) -> GlResult {
        self.set_packed(attribute::POSITION, shape, ty, false, word)
    }

    #[doc(alias = "glNormalP3ui{,v}")]
    pub fn packed_normal(&mut self, shape: Shape, ty: u32, word: In<u32>) -> GlResult {
        self.set_packed(attribute::NORMAL, shape, ty, true, word)
    }

    #[doc(alias = "glColorP{3,4}ui{,v}")]
    pub fn packed_color(&mut self, shape: Shape, ty: u32, word: In<u32>) -> GlResult {
        self.set_packed(attribute::COLOR, shape, ty, true, word)
    }

    #[doc(alias = "glSecondaryColorP3ui{,v}")]
    pub fn packed_secondary_color(&mut self, shape: Shape, ty: u32, word: In<u32>) -> GlResult {
        self.set_packed(attribute::SECONDARY_COLOR, shape, ty, true, word)
    }

    #[doc(alias = "glTexCoordP{1,2,3,4}ui{,v}")]
    pub fn packed_tex_coord(&mut self, shape: Shape, ty: u32, word: In<u32>) -> GlResult {
        self.set_packed(attribute::TEX_COORD, shape, ty, false, word)
    }

    #[doc(alias = "glMultiTexCoordP{1,2,3,4}ui{,v}")]
    pub fn packed_multi_tex_coord(&mut self, shape: Shape, texture: u32, ty: u32, word: In<u32>) -> GlResult {
        self.set_packed(coordinate_set(texture)?, shape, ty, false, word)
    }

    #[doc(alias = "glVertexAttribP{1,2,3,4}ui{,v}")]
    pub fn packed_attribute(&mut self, shape: Shape, index: u32, ty: u32, normalized: bool, word: In<u32>) -> GlResult {
        self.set_packed(generic(index)?, shape, ty, normalized, word)
    }

    #[doc(alias = "glRect{s,i,f,d}")]
    pub fn rect<T: Number>(&mut self, sides: In<T>) -> GlResult {
        let corners = corners(sides.array()?.map(T::to_f32));
        self.block_of(GL_QUADS, 0..4, |context, index| context.set_attribute(0, corners[index as usize]))
    }

    #[doc(alias = "glRect{s,i,f,d}v")]
    pub fn rect_of_corners<T: Number>(&mut self, first: In<T>, second: In<T>) -> GlResult {
        self.rect(In::from([first.array::<2>()?, second.array()?].as_flattened()))
    }

    pub(in crate::gl) fn current_floats(&self, location: u32) -> [f32; 4] {
        self.current[location as usize].floats()
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_CURRENT_COLOR, |c| Values::normalized(c.current_floats(attribute::COLOR))).compatibility(),
    Row::new(GL_CURRENT_SECONDARY_COLOR, |c| Values::normalized(c.current_floats(attribute::SECONDARY_COLOR)))
        .compatibility(),
    Row::new(GL_CURRENT_NORMAL, |c| Values::normalized(c.current_floats(attribute::NORMAL).into_iter().take(3)))
        .compatibility(),
    Row::checked(GL_CURRENT_TEXTURE_COORDS, |c| {
        Ok(c.current_floats(attribute::TEX_COORD + c.coordinate_unit()? as u32).into())
    })
    .compatibility(),
    Row::new(GL_CURRENT_FOG_COORD, |c| c.current_floats(attribute::FOG_COORD)[0].into()).compatibility(),
    Row::new(GL_EDGE_FLAG, |c| (c.current_floats(attribute::EDGE_FLAG)[0] != 0.0).into()).compatibility(),
    Row::new(GL_CURRENT_INDEX, |c| c.immediate.index.0.into()).compatibility(),
];
