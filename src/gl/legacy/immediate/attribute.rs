//! The commands that set current vertex attributes (GL 4.6 §10.2).

use tilegl_interface::attribute;

use super::{ColorIndex, Vertices};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::state::current::CurrentValue;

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
pub fn corners([x1, y1, x2, y2]: [f32; 4]) -> [CurrentValue; 4] {
    [[x1, y1], [x2, y1], [x2, y2], [x1, y2]].map(|[x, y]| CurrentValue::from_floats([x, y, 0.0, 1.0]))
}

impl Context {
    #[doc(alias = "glRect{s,i,f,d}")]
    pub fn rect<T: Number>(&mut self, sides: In<T>) -> GlResult {
        let corners = corners(sides.array()?.map(T::to_f32));
        self.block_of(GL_QUADS, 0..4, |context, index| context.vertices().set_attribute(0, corners[index as usize]))
    }

    #[doc(alias = "glRect{s,i,f,d}v")]
    pub fn rect_of_corners<T: Number>(&mut self, first: In<T>, second: In<T>) -> GlResult {
        self.rect(In::from([first.array::<2>()?, second.array()?].as_flattened()))
    }

    #[doc(alias = "glIndex{s,i,f,d,ub}{,v}")]
    pub fn color_index<T: Number>(&mut self, values: &[T]) {
        self.legacy.immediate.index = ColorIndex(values[0].to_f32());
    }
}

impl Vertices<'_> {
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
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_CURRENT_COLOR, |c| Values::normalized(c.state.current_floats(attribute::COLOR))),
    Row::new(GL_CURRENT_SECONDARY_COLOR, |c| Values::normalized(c.state.current_floats(attribute::SECONDARY_COLOR))),
    Row::new(GL_CURRENT_NORMAL, |c| Values::normalized(c.state.current_floats(attribute::NORMAL).into_iter().take(3))),
    Row::checked(GL_CURRENT_TEXTURE_COORDS, |c| {
        Ok(c.state.current_floats(attribute::TEX_COORD + c.state.coordinate_unit()? as u32).into())
    }),
    Row::new(GL_CURRENT_FOG_COORD, |c| c.state.current_floats(attribute::FOG_COORD)[0].into()),
    Row::new(GL_EDGE_FLAG, |c| (c.state.current_floats(attribute::EDGE_FLAG)[0] != 0.0).into()),
    Row::new(GL_CURRENT_INDEX, |c| c.legacy.immediate.index.0.into()),
];
