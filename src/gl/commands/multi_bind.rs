//! Binding several objects in one call (ARB_multi_bind). One that is bad leaves the others bound.

use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::context::query::Getter;
use crate::gl::state::images::ImageUnit;

/// The indexed targets, and the query that has an entry for each of their binding points.
const BINDINGS: [(u32, u32); 4] = [
    (GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_BINDING),
    (GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING),
    (GL_SHADER_STORAGE_BUFFER, GL_SHADER_STORAGE_BUFFER_BINDING),
    (GL_ATOMIC_COUNTER_BUFFER, GL_ATOMIC_COUNTER_BUFFER_BINDING),
];
/// What a vertex buffer's binding starts with.
const FIRST_STRIDE: i32 = 16;

/// The binding points that a command names, and the name for each. Null names are zeros.
fn points(first: u32, count: i32, names: In<u32>, limit: usize) -> GlResult<Vec<(u32, u32)>> {
    let count = non_negative("count", count)?;
    require!(first as usize + count <= limit, GL_INVALID_OPERATION, "first + count is more than {limit}");
    Ok((first..).zip(if names.is_null() { vec![0; count] } else { names.copy(count)? }).collect())
}

/// Binds them all, and returns the first error. `bind` also gets the place in the command's arrays.
fn each(points: Vec<(u32, u32)>, mut bind: impl FnMut(u32, u32, usize) -> GlResult) -> GlResult {
    let mut outcome = Ok(());
    for (place, (point, name)) in points.into_iter().enumerate() {
        outcome = outcome.and(bind(point, name, place));
    }
    outcome
}

impl Context {
    /// How many entries an indexed query has, if the context knows it.
    fn entries_of(&self, pname: u32) -> Option<usize> {
        if let Getter::Indexed(count, _) = self.row(pname)?.getter { Some(count) } else { None }
    }

    fn buffer_points(&self, target: u32, first: u32, count: i32, names: In<u32>) -> GlResult<Vec<(u32, u32)>> {
        let limit = self.entries_of(from_gl(&BINDINGS, "target", target)?);
        points(first, count, names, limit.ok_or_else(|| GlError::bad_enum("target", target))?)
    }

    /// Unlike the commands for one buffer, these leave the target's own binding alone, and make no buffer.
    fn bind_each_buffer(
        &mut self,
        target: u32,
        points: Vec<(u32, u32)>,
        bind: impl Fn(&mut Context, u32, u32, usize) -> GlResult,
    ) -> GlResult {
        let target = self.api.parse("target", target)?;
        let own = self.state.buffer(target);
        let outcome =
            each(points, |point, name, place| self.optional_buffer(name).and_then(|_| bind(self, point, name, place)));
        self.state.bind_buffer(target, own);
        outcome
    }

    #[doc(alias = "glBindBuffersBase")]
    pub fn bind_buffers_base(&mut self, target: u32, first: u32, count: i32, names: In<u32>) -> GlResult {
        let points = self.buffer_points(target, first, count, names)?;
        self.bind_each_buffer(target, points, |c, point, name, _| c.bind_buffer_base(target, point, name))
    }

    #[doc(alias = "glBindBuffersRange")]
    pub fn bind_buffers_range(
        &mut self,
        target: u32,
        first: u32,
        count: i32,
        names: In<u32>,
        offsets: In<isize>,
        sizes: In<isize>,
    ) -> GlResult {
        if names.is_null() {
            return self.bind_buffers_base(target, first, count, names);
        }
        let points = self.buffer_points(target, first, count, names)?;
        let (offsets, sizes) = (offsets.get(points.len())?, sizes.get(points.len())?);
        self.bind_each_buffer(target, points, |c, point, name, at| {
            c.bind_buffer_range(target, point, name, offsets[at], sizes[at])
        })
    }

    #[doc(alias = "glBindTextures")]
    pub fn bind_textures(&mut self, first: u32, count: i32, names: In<u32>) -> GlResult {
        each(points(first, count, names, limits::TEXTURE_UNITS)?, |unit, name, _| self.bind_texture_unit(unit, name))
    }

    #[doc(alias = "glBindSamplers")]
    pub fn bind_samplers(&mut self, first: u32, count: i32, names: In<u32>) -> GlResult {
        each(points(first, count, names, limits::TEXTURE_UNITS)?, |unit, name, _| self.bind_sampler(unit, name))
    }

    #[doc(alias = "glBindImageTextures")]
    pub fn bind_image_textures(&mut self, first: u32, count: i32, names: In<u32>) -> GlResult {
        each(points(first, count, names, limits::IMAGE_UNITS)?, |unit, name, _| {
            let whole = (name != 0).then(|| ImageUnit::whole(self.shared.textures.existing(name, "texture")?));
            self.state.images.bind(unit as usize, whole.transpose()?.unwrap_or_else(|| ImageUnit::unbound(self.api)));
            Ok(())
        })
    }

    #[doc(alias = "glBindVertexBuffers")]
    pub fn bind_vertex_buffers(
        &mut self,
        first: u32,
        count: i32,
        names: In<u32>,
        offsets: In<isize>,
        strides: In<i32>,
    ) -> GlResult {
        let array = self.state.required_vertex_array()?.borrow().name();
        self.vertex_array_buffers(array, first, count, names, offsets, strides)
    }

    #[doc(alias = "glVertexArrayVertexBuffers")]
    pub fn vertex_array_buffers(
        &mut self,
        array: u32,
        first: u32,
        count: i32,
        names: In<u32>,
        offsets: In<isize>,
        strides: In<i32>,
    ) -> GlResult {
        let (array, points) = (self.named_vertex_array(array)?, points(first, count, names, limits::VERTEX_ATTRIBS)?);
        let given = if names.is_null() { 0 } else { points.len() };
        let (offsets, strides) = (offsets.get(given)?, strides.get(given)?);
        each(points, |binding, name, at| {
            let place = (offsets.get(at).copied().unwrap_or(0), strides.get(at).copied().unwrap_or(FIRST_STRIDE));
            self.optional_buffer(name).and_then(|_| self.set_vertex_buffer(&array, binding, name, place))
        })
    }
}
