//! The drawing commands (GL 4.6 §10.4). All of them come down to two.

use tilegl_raster::state::{DrawCall, Elements, Indices};

use super::arrays::FEW_ELEMENTS;
use crate::gl::buffer::copy_of;
use crate::gl::prelude::*;

/// How many instances, and the first for arrays with a divisor.
#[derive(Clone, Copy)]
pub(super) struct Instances(pub u32, pub u32);

impl Instances {
    const ONE: Instances = Instances(1, 0);

    fn new(count: i32, base: u32) -> GlResult<Instances> {
        Ok(Instances(non_negative("instancecount", count)? as u32, base))
    }
}

/// The bytes in an index of this type.
pub fn index_width(ty: u32) -> GlResult<usize> {
    match ty {
        GL_UNSIGNED_BYTE => Ok(1),
        GL_UNSIGNED_SHORT => Ok(2),
        GL_UNSIGNED_INT => Ok(4),
        _ => Err(GlError::bad_enum("type", ty)),
    }
}

fn count(count: i32) -> GlResult<u32> {
    non_negative("count", count).map(|count| count as u32)
}

fn counts(values: In<i32>, draws: i32) -> GlResult<Vec<u32>> {
    let draws = non_negative("drawcount", draws)?;
    // A command makes up to three such lists, each of which doubles as it grows.
    require_room(draws, 24)?;
    values.get(draws)?.iter().copied().map(count).collect()
}

impl Context {
    pub(super) fn draw_range(
        &mut self,
        mode: u32,
        first: u32,
        count: u32,
        Instances(instances, base_instance): Instances,
    ) -> GlResult {
        let topology = self.check_draw(mode)?;
        self.submit(None, DrawCall { topology, elements: Elements::Range { first, count }, instances, base_instance })
    }

    pub(super) fn draw_indexed(
        &mut self,
        mode: u32,
        count: u32,
        ty: u32,
        at: Address,
        base_vertex: i32,
        Instances(instances, base_instance): Instances,
    ) -> GlResult {
        let (width, topology) = (index_width(ty)?, self.check_draw(mode)?);
        let (memory, offset) = match self.arrays.bound.borrow().elements.as_ref().map(|buffer| buffer.borrow()) {
            Some(buffer) => {
                buffer.require_usable()?;
                let used = buffer.memory.bytes().get(at.0..).and_then(|rest| rest.get(..count as usize * width));
                match used.filter(|_| buffer.is_streamed && count as usize <= FEW_ELEMENTS) {
                    Some(used) => (copy_of(used)?, 0),
                    None => (buffer.memory.clone(), at.0),
                }
            }
            None if at.is_null() => (copy_of(&[])?, 0),
            None => (copy_of(at.bytes(count as usize * width)?)?, 0),
        };
        let restart = self.restart_index();
        if restart.is_some() {
            // Such a draw is assembled whole.
            require_room((count as usize).min(memory.len() / width), 48)?;
        }
        let elements = Elements::Indexed(Indices { memory, offset, count, width: width as u8, base_vertex, restart });
        self.submit(None, DrawCall { topology, elements, instances, base_instance })
    }

    #[doc(alias = "glDrawArrays")]
    pub fn draw_arrays(&mut self, mode: u32, first: i32, vertices: i32) -> GlResult {
        self.draw_arrays_from_instance(mode, first, vertices, 1, 0)
    }

    #[doc(alias = "glDrawArraysInstanced")]
    pub fn draw_arrays_instanced(&mut self, mode: u32, first: i32, vertices: i32, instances: i32) -> GlResult {
        self.draw_arrays_from_instance(mode, first, vertices, instances, 0)
    }

    #[doc(alias = "glDrawArraysInstancedBaseInstance")]
    pub fn draw_arrays_from_instance(
        &mut self,
        mode: u32,
        first: i32,
        vertices: i32,
        instances: i32,
        base: u32,
    ) -> GlResult {
        self.draw_range(mode, non_negative("first", first)? as u32, count(vertices)?, Instances::new(instances, base)?)
    }

    #[doc(alias = "glMultiDrawArrays")]
    pub fn multi_draw_arrays(&mut self, mode: u32, firsts: In<i32>, lengths: In<i32>, draws: i32) -> GlResult {
        let (lengths, firsts) = (counts(lengths, draws)?, counts(firsts, draws)?);
        self.check_draw(mode)?;
        firsts
            .into_iter()
            .zip(lengths)
            .try_for_each(|(first, count)| self.draw_range(mode, first, count, Instances::ONE))
    }

    #[doc(alias = "glDrawElements")]
    pub fn draw_elements(&mut self, mode: u32, length: i32, ty: u32, at: Address) -> GlResult {
        self.draw_elements_from(mode, length, ty, at, 0)
    }

    #[doc(alias = "glDrawElementsBaseVertex")]
    pub fn draw_elements_from(&mut self, mode: u32, length: i32, ty: u32, at: Address, base: i32) -> GlResult {
        self.draw_indexed(mode, count(length)?, ty, at, base, Instances::ONE)
    }

    #[doc(alias = "glDrawRangeElements")]
    pub fn draw_range_elements(&mut self, mode: u32, range: In<u32>, length: i32, ty: u32, at: Address) -> GlResult {
        self.draw_range_elements_from(mode, range, length, ty, at, 0)
    }

    /// The range is not trusted, since programs do get it wrong.
    #[doc(alias = "glDrawRangeElementsBaseVertex")]
    pub fn draw_range_elements_from(
        &mut self,
        mode: u32,
        range: In<u32>,
        length: i32,
        ty: u32,
        at: Address,
        base: i32,
    ) -> GlResult {
        let [start, end] = range.array()?;
        require!(start <= end, GL_INVALID_VALUE, "end is {end}, and must not be below start, which is {start}");
        self.draw_elements_from(mode, length, ty, at, base)
    }

    #[doc(alias = "glDrawElementsInstanced")]
    pub fn draw_elements_instanced(
        &mut self,
        mode: u32,
        length: i32,
        ty: u32,
        at: Address,
        instances: i32,
    ) -> GlResult {
        self.draw_elements_instanced_from(mode, length, ty, at, instances, 0)
    }

    #[doc(alias = "glDrawElementsInstancedBaseVertex")]
    pub fn draw_elements_instanced_from(
        &mut self,
        mode: u32,
        length: i32,
        ty: u32,
        at: Address,
        instances: i32,
        base: i32,
    ) -> GlResult {
        self.draw_indexed(mode, count(length)?, ty, at, base, Instances::new(instances, 0)?)
    }

    #[doc(alias = "glDrawElementsInstancedBaseInstance")]
    pub fn draw_elements_from_instance(
        &mut self,
        mode: u32,
        length: i32,
        ty: u32,
        at: Address,
        instances: i32,
        base: u32,
    ) -> GlResult {
        self.draw_indexed(mode, count(length)?, ty, at, 0, Instances::new(instances, base)?)
    }

    /// `counts` are the instances and the base vertex.
    #[doc(alias = "glDrawElementsInstancedBaseVertexBaseInstance")]
    pub fn draw_elements_from_both(
        &mut self,
        mode: u32,
        length: i32,
        ty: u32,
        at: Address,
        counts: In<i32>,
        base: u32,
    ) -> GlResult {
        let [instances, base_vertex] = counts.array()?;
        self.draw_indexed(mode, count(length)?, ty, at, base_vertex, Instances::new(instances, base)?)
    }

    #[doc(alias = "glMultiDrawElements")]
    pub fn multi_draw_elements(
        &mut self,
        mode: u32,
        lengths: In<i32>,
        ty: u32,
        places: In<Address>,
        draws: i32,
    ) -> GlResult {
        let bases = vec![0; counts(lengths, draws)?.len()];
        self.multi_draw_elements_from(mode, lengths, ty, places, draws, In::from(&bases[..]))
    }

    #[doc(alias = "glMultiDrawElementsBaseVertex")]
    pub fn multi_draw_elements_from(
        &mut self,
        mode: u32,
        lengths: In<i32>,
        ty: u32,
        places: In<Address>,
        draws: i32,
        bases: In<i32>,
    ) -> GlResult {
        let lengths = counts(lengths, draws)?;
        index_width(ty)?;
        self.check_draw(mode)?;
        let (places, bases) = (places.get(lengths.len())?, bases.get(lengths.len())?);
        (0..lengths.len())
            .try_for_each(|draw| self.draw_indexed(mode, lengths[draw], ty, places[draw], bases[draw], Instances::ONE))
    }

    #[doc(alias = "glDrawTransformFeedback")]
    pub fn draw_feedback(&mut self, mode: u32, name: u32) -> GlResult {
        self.draw_feedback_stream(mode, name, 0)
    }

    #[doc(alias = "glDrawTransformFeedbackStream")]
    pub fn draw_feedback_stream(&mut self, mode: u32, name: u32, stream: u32) -> GlResult {
        self.draw_range(mode, 0, self.recorded_vertices(name, stream)?, Instances::ONE)
    }
}
