//! The drawing commands (GL 4.6 §10.4). All of them come down to two.

pub mod indirect;

use crate::gl::api::features::Feature;
use crate::gl::api::topology::index_width;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::draw::Instances;

fn count(count: i32) -> GlResult<u32> {
    non_negative("count", count).map(|count| count as u32)
}

fn counts(values: In<i32>, draws: i32) -> GlResult<Vec<u32>> {
    let draws = non_negative("drawcount", draws)?;
    // A command makes up to three such lists, each of which doubles as it grows.
    require_room(draws, 24)?;
    values.get(draws)?.iter().copied().map(count).collect()
}

pub fn mode_at(modes: In<u32>, draw: usize, stride: i32) -> GlResult<u32> {
    let start = draw * non_negative("modestride", stride)?;
    Ok(bytemuck::pod_read_unaligned(&modes.as_bytes().bytes(start + 4)?[start..]))
}

impl Context {
    #[doc(alias = "glPatchParameteri")]
    pub fn patch_vertices(&mut self, pname: u32, count: i32) -> GlResult {
        one_of("pname", pname, &[GL_PATCH_VERTICES])?;
        let most = tilegl_glsl::limits::PATCH_VERTICES as i32;
        require!((1..=most).contains(&count), GL_INVALID_VALUE, "value is {count}, and must be from 1 to {most}");
        self.state.patches.set_vertices(count as u8);
        Ok(())
    }

    #[doc(alias = "glPatchParameterfv")]
    pub fn patch_levels(&mut self, pname: u32, values: In<f32>) -> GlResult {
        let is_outer = one_of("pname", pname, &[GL_PATCH_DEFAULT_OUTER_LEVEL, GL_PATCH_DEFAULT_INNER_LEVEL])?
            == GL_PATCH_DEFAULT_OUTER_LEVEL;
        let (mut levels, which) = (self.state.patches.levels(), if is_outer { 0..4 } else { 4..6 });
        levels[which.clone()].copy_from_slice(&values.get(which.len())?);
        self.state.patches.set_levels(levels);
        Ok(())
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
        self.draw().draw_range(
            mode,
            non_negative("first", first)? as u32,
            count(vertices)?,
            Instances::new(instances, base)?,
        )
    }

    #[doc(alias = "glMultiDrawArrays")]
    pub fn multi_draw_arrays(&mut self, mode: u32, firsts: In<i32>, lengths: In<i32>, draws: i32) -> GlResult {
        let (lengths, firsts) = (counts(lengths, draws)?, counts(firsts, draws)?);
        self.draw().check_draw(mode)?;
        firsts.into_iter().zip(lengths).enumerate().try_for_each(|(id, (first, count))| {
            self.draw().numbered(id).draw_range(mode, first, count, Instances::ONE)
        })
    }

    #[doc(alias = "glDrawElements")]
    pub fn draw_elements(&mut self, mode: u32, length: i32, ty: u32, at: In<u8>) -> GlResult {
        self.draw_elements_from(mode, length, ty, at, 0)
    }

    #[doc(alias = "glDrawElementsBaseVertex")]
    pub fn draw_elements_from(&mut self, mode: u32, length: i32, ty: u32, at: In<u8>, base: i32) -> GlResult {
        self.draw().draw_indexed(mode, count(length)?, ty, at, base, Instances::ONE)
    }

    #[doc(alias = "glDrawRangeElements")]
    pub fn draw_range_elements(&mut self, mode: u32, range: In<u32>, length: i32, ty: u32, at: In<u8>) -> GlResult {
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
        at: In<u8>,
        base: i32,
    ) -> GlResult {
        let [start, end] = range.array()?;
        require!(start <= end, GL_INVALID_VALUE, "end is {end}, and must not be below start, which is {start}");
        self.draw_elements_from(mode, length, ty, at, base)
    }

    #[doc(alias = "glDrawElementsInstanced")]
    pub fn draw_elements_instanced(&mut self, mode: u32, length: i32, ty: u32, at: In<u8>, instances: i32) -> GlResult {
        self.draw_elements_instanced_from(mode, length, ty, at, instances, 0)
    }

    #[doc(alias = "glDrawElementsInstancedBaseVertex")]
    pub fn draw_elements_instanced_from(
        &mut self,
        mode: u32,
        length: i32,
        ty: u32,
        at: In<u8>,
        instances: i32,
        base: i32,
    ) -> GlResult {
        self.draw().draw_indexed(mode, count(length)?, ty, at, base, Instances::new(instances, 0)?)
    }

    #[doc(alias = "glDrawElementsInstancedBaseInstance")]
    pub fn draw_elements_from_instance(
        &mut self,
        mode: u32,
        length: i32,
        ty: u32,
        at: In<u8>,
        instances: i32,
        base: u32,
    ) -> GlResult {
        self.draw().draw_indexed(mode, count(length)?, ty, at, 0, Instances::new(instances, base)?)
    }

    /// `counts` are the instances and the base vertex.
    #[doc(alias = "glDrawElementsInstancedBaseVertexBaseInstance")]
    pub fn draw_elements_from_both(
        &mut self,
        mode: u32,
        length: i32,
        ty: u32,
        at: In<u8>,
        counts: In<i32>,
        base: u32,
    ) -> GlResult {
        let [instances, base_vertex] = counts.array()?;
        self.draw().draw_indexed(mode, count(length)?, ty, at, base_vertex, Instances::new(instances, base)?)
    }

    #[doc(alias = "glMultiDrawElements")]
    pub fn multi_draw_elements(
        &mut self,
        mode: u32,
        lengths: In<i32>,
        ty: u32,
        places: Pointers,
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
        places: Pointers,
        draws: i32,
        bases: In<i32>,
    ) -> GlResult {
        let lengths = counts(lengths, draws)?;
        index_width(ty)?;
        self.draw().check_draw(mode)?;
        let (places, bases) = (places.get(lengths.len())?, bases.get(lengths.len())?);
        (0..lengths.len()).try_for_each(|draw| {
            self.draw().numbered(draw).draw_indexed(mode, lengths[draw], ty, places[draw], bases[draw], Instances::ONE)
        })
    }

    #[doc(alias = "glMultiModeDrawArraysIBM")]
    pub fn multi_mode_draw_arrays(
        &mut self,
        modes: In<u32>,
        firsts: In<i32>,
        lengths: In<i32>,
        draws: i32,
        stride: i32,
    ) -> GlResult {
        let ranges = counts(firsts, draws)?.into_iter().zip(counts(lengths, draws)?);
        ranges.enumerate().filter(|(_, range)| range.1 > 0).try_for_each(|(draw, (first, count))| {
            self.draw().draw_range(mode_at(modes, draw, stride)?, first, count, Instances::ONE)
        })
    }

    #[doc(alias = "glMultiModeDrawElementsIBM")]
    pub fn multi_mode_draw_elements(
        &mut self,
        modes: In<u32>,
        lengths: In<i32>,
        ty: u32,
        places: Pointers,
        draws: i32,
        stride: i32,
    ) -> GlResult {
        let lengths = counts(lengths, draws)?;
        let ranges = places.get(lengths.len())?.into_iter().zip(lengths);
        ranges.enumerate().filter(|(_, range)| range.1 > 0).try_for_each(|(draw, (at, count))| {
            self.draw().draw_indexed(mode_at(modes, draw, stride)?, count, ty, at, 0, Instances::ONE)
        })
    }

    #[doc(alias = "glDrawTransformFeedback")]
    pub fn draw_feedback(&mut self, mode: u32, name: u32) -> GlResult {
        self.draw_feedback_stream(mode, name, 0)
    }

    #[doc(alias = "glDrawTransformFeedbackStream")]
    pub fn draw_feedback_stream(&mut self, mode: u32, name: u32, stream: u32) -> GlResult {
        self.draw_feedback_stream_instanced(mode, name, stream, 1)
    }

    #[doc(alias = "glDrawTransformFeedbackInstanced")]
    pub fn draw_feedback_instanced(&mut self, mode: u32, name: u32, instances: i32) -> GlResult {
        self.draw_feedback_stream_instanced(mode, name, 0, instances)
    }

    #[doc(alias = "glDrawTransformFeedbackStreamInstanced")]
    pub fn draw_feedback_stream_instanced(&mut self, mode: u32, name: u32, stream: u32, instances: i32) -> GlResult {
        let (instances, vertices) = (Instances::new(instances, 0)?, self.recorded_vertices(name, stream)?);
        self.draw().draw_range(mode, 0, vertices, instances)
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_PATCH_VERTICES, |c| c.state.patches.vertices().into()),
    Row::new(GL_PATCH_DEFAULT_OUTER_LEVEL, |c| c.state.patches.levels()[..4].into()),
    Row::new(GL_PATCH_DEFAULT_INNER_LEVEL, |c| c.state.patches.levels()[4..].into()),
    Row::new(GL_MAX_ELEMENT_INDEX, |_| u32::MAX.into()).needs(Feature::FromEs3),
    Row::new(GL_PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED, |_| true.into()),
];
