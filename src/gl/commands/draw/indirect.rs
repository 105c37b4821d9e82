//! Draws whose arguments are in a buffer.

use crate::gl::api::features::Feature;
use crate::gl::api::topology::index_width;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::draw::Instances;
use crate::gl::objects::buffer::name_of;
use crate::gl::state::buffers::BufferTarget;

impl Context {
    /// The `WORDS` arguments of each draw. A compatibility context may also take them from client memory.
    fn indirect_arguments<const WORDS: usize>(
        &mut self,
        mode: u32,
        at: In<u8>,
        draws: i32,
        stride: i32,
    ) -> GlResult<Vec<[u32; WORDS]>> {
        let offset = at.address().0;
        let (draws, stride) = (non_negative("drawcount", draws)?, non_negative("stride", stride)?);
        require!(stride.is_multiple_of(4), GL_INVALID_VALUE, "stride is {stride}, and must be a multiple of 4");
        require!(offset.is_multiple_of(4), GL_INVALID_VALUE, "indirect is {offset}, and must be a multiple of 4");
        self.draw().check_draw(mode)?;
        let array = self.state.required_vertex_array()?;
        let is_allowed = self.api.has(Feature::Desktop) || array.borrow().is_all_in_buffers();
        require!(
            is_allowed,
            GL_INVALID_OPERATION,
            "an indirect draw needs a vertex array object, with a buffer for each array"
        );
        let stride = if stride == 0 { 4 * WORDS } else { stride };
        let len = draws.checked_sub(1).map_or(0, |more| more * stride + 4 * WORDS);
        require_room(draws, 4 * WORDS)?;
        let split = |bytes: &[u8]| {
            let word = |start: usize| bytemuck::pod_read_unaligned(&bytes[start..start + 4]);
            (0..draws).map(|draw| std::array::from_fn(|index| word(draw * stride + 4 * index))).collect()
        };
        if self.state.buffer(BufferTarget::DrawIndirect).is_none() && self.api.has(Feature::ClientIndirect) {
            return Ok(split(at.bytes(len)?));
        }
        let buffer = self.bound_buffer(GL_DRAW_INDIRECT_BUFFER)?;
        let buffer = buffer.borrow();
        buffer.require_usable()?;
        let stored = buffer.read(&mut self.renderer);
        let bytes = stored.get(offset..offset.saturating_add(len));
        bytes.map(split).ok_or_else(|| error!(GL_INVALID_OPERATION, "the commands run past the end of the buffer"))
    }

    /// The count in the parameter buffer, up to `most`. The commands of that many draws must fit all the same.
    fn stored_draw_count(&mut self, at: In<u8>, offset: isize, [most, stride]: [i32; 2], len: usize) -> GlResult<i32> {
        let (more, step) = (non_negative("maxdrawcount", most)?.checked_sub(1), non_negative("stride", stride)?);
        require!(offset % 4 == 0, GL_INVALID_VALUE, "drawcount is {offset}, and must be a multiple of 4");
        let end = more.map_or(0, |more| at.address().0.saturating_add(more * if step == 0 { len } else { step } + len));
        let fits = end <= self.bound_buffer(GL_DRAW_INDIRECT_BUFFER)?.borrow().size();
        require!(fits, GL_INVALID_OPERATION, "the commands run past the end of the buffer");
        let buffer = self.bound_buffer(GL_PARAMETER_BUFFER)?;
        buffer.borrow().require_usable()?;
        let stored = buffer.borrow().read(&mut self.renderer);
        let word = stored.get(offset as usize..).and_then(<[u8]>::first_chunk);
        let word = word.ok_or_else(|| error!(GL_INVALID_OPERATION, "the count is past the end of the buffer"))?;
        Ok(u32::from_ne_bytes(*word).min(most as u32) as i32)
    }

    #[doc(alias = "glMultiDrawArraysIndirectCount")]
    pub fn multi_draw_arrays_counted(
        &mut self,
        mode: u32,
        at: In<u8>,
        count: isize,
        most: i32,
        stride: i32,
    ) -> GlResult {
        let draws = self.stored_draw_count(at, count, [most, stride], 16)?;
        self.multi_draw_arrays_indirect(mode, at, draws, stride)
    }

    #[doc(alias = "glMultiDrawElementsIndirectCount")]
    pub fn multi_draw_elements_counted(
        &mut self,
        mode: u32,
        ty: u32,
        at: In<u8>,
        count: isize,
        most: i32,
        stride: i32,
    ) -> GlResult {
        let draws = self.stored_draw_count(at, count, [most, stride], 20)?;
        self.multi_draw_elements_indirect(mode, ty, at, draws, stride)
    }

    #[doc(alias = "glDrawArraysIndirect")]
    pub fn draw_arrays_indirect(&mut self, mode: u32, at: In<u8>) -> GlResult {
        self.multi_draw_arrays_indirect(mode, at, 1, 0)
    }

    #[doc(alias = "glMultiDrawArraysIndirect")]
    pub fn multi_draw_arrays_indirect(&mut self, mode: u32, at: In<u8>, draws: i32, stride: i32) -> GlResult {
        let draws = self.indirect_arguments(mode, at, draws, stride)?;
        draws.into_iter().enumerate().try_for_each(|(id, [count, instances, first, base])| {
            self.draw().numbered(id).draw_range(mode, first, count, Instances(instances, base))
        })
    }

    #[doc(alias = "glDrawElementsIndirect")]
    pub fn draw_elements_indirect(&mut self, mode: u32, ty: u32, at: In<u8>) -> GlResult {
        self.multi_draw_elements_indirect(mode, ty, at, 1, 0)
    }

    #[doc(alias = "glMultiDrawElementsIndirect")]
    pub fn multi_draw_elements_indirect(
        &mut self,
        mode: u32,
        ty: u32,
        at: In<u8>,
        draws: i32,
        stride: i32,
    ) -> GlResult {
        let width = index_width(ty)?;
        self.bound_buffer(GL_ELEMENT_ARRAY_BUFFER)?;
        self.indirect_arguments(mode, at, draws, stride)?.into_iter().enumerate().try_for_each(
            |(id, [count, instances, first, base_vertex, base])| {
                self.draw().numbered(id).draw_indexed(
                    mode,
                    count,
                    ty,
                    In::offset(first as usize * width),
                    base_vertex as i32,
                    Instances(instances, base),
                )
            },
        )
    }
}

pub const QUERIES: &[Row] =
    &[Row::new(GL_PARAMETER_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::Parameter)).into())];
