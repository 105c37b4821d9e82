//! Recording geometry. A draw from arrays is read at once, and becomes the `glBegin` block that it stands for.

use super::{Op, OpenList};
use crate::gl::api::topology::index_width;
use crate::gl::base::prelude::*;
use crate::gl::commands::draw::mode_at;
use crate::gl::context::Context;
use crate::gl::legacy::immediate::attribute::corners;

impl Context {
    /// Runs `body` with the attributes that it sets going to the list. An error goes there too.
    fn record_from_arrays(&mut self, body: impl FnOnce(&mut Context) -> GlResult) {
        self.legacy.immediate.diverted = true;
        let result = body(self);
        self.legacy.immediate.diverted = false;
        result.unwrap_or_else(|error| self.legacy.lists.append(Op::Fail(error)));
    }

    #[doc(alias = "record:glBegin")]
    pub fn record_begin(&mut self, mode: u32) {
        self.legacy.lists.append(Op::Begin(mode));
    }

    #[doc(alias = "record:glEnd")]
    pub fn record_end(&mut self) {
        self.legacy.lists.append(Op::End);
    }

    #[doc(alias = "record:glRect{s,i,f,d}")]
    pub fn record_rect<T: Number>(&mut self, sides: In<T>) -> GlResult {
        self.legacy.lists.append(Op::BeginCommand(GL_QUADS));
        corners(sides.array()?.map(T::to_f32))
            .into_iter()
            .for_each(|corner| self.legacy.lists.append(Op::Attribute(0, corner)));
        self.legacy.lists.append(Op::End);
        Ok(())
    }

    #[doc(alias = "record:glRect{s,i,f,d}v")]
    pub fn record_rect_of_corners<T: Number>(&mut self, first: In<T>, second: In<T>) -> GlResult {
        self.record_rect(In::from([first.array::<2>()?, second.array()?].as_flattened()))
    }

    #[doc(alias = "record:glArrayElement")]
    pub fn record_array_element(&mut self, index: i32) {
        if self.state.restart_index() != Some(index as u32) {
            return self.record_from_arrays(|context| context.set_attributes_from_arrays(non_negative("i", index)?));
        }
        let ops = self.legacy.lists.open.iter().flat_map(|list| list.ops.iter().rev());
        if let Some(&Op::Begin(mode)) = ops.into_iter().find(|op| matches!(op, Op::Begin(_) | Op::End)) {
            self.legacy.lists.append(Op::End);
            self.legacy.lists.append(Op::Begin(mode));
        }
    }

    /// Neighbouring draws from the same kinds of array restore only once, so that they can still become one mesh.
    fn take_back_restoring(&mut self, mask: u64) -> bool {
        let Some(OpenList { ops, .. }) = &mut self.legacy.lists.open else { return false };
        let last = ops.iter().rposition(|op| !matches!(op, Op::Attribute(location, _) if mask >> location & 1 == 0));
        last.filter(|&at| matches!(ops[at], Op::RestoreCurrent(own) if own == mask)).map(|at| ops.remove(at)).is_some()
    }

    /// The specification leaves current values undefined after it, but programs count on their staying as they were.
    fn record_block(&mut self, mode: u32, mut indices: impl Iterator<Item = usize>) -> GlResult {
        let overwritten = self.state.arrays.bound().borrow().enabled_locations() & !1;
        if overwritten != 0 && !self.take_back_restoring(overwritten) {
            self.legacy.lists.append(Op::KeepCurrent(overwritten));
        }
        self.legacy.lists.append(Op::BeginCommand(mode));
        let result = indices.try_for_each(|index| self.set_attributes_from_arrays(index));
        self.legacy.lists.append(Op::End);
        if overwritten != 0 {
            self.legacy.lists.append(Op::RestoreCurrent(overwritten));
        }
        result
    }

    fn record_range(&mut self, mode: u32, first: i32, count: i32) -> GlResult {
        let first = non_negative("first", first)?;
        self.record_block(mode, first..first + non_negative("count", count)?)
    }

    fn read_indices(&mut self, count: i32, ty: u32, pointer: In<u8>) -> GlResult<Vec<u32>> {
        let width = index_width(ty)?;
        let len = non_negative("count", count)? * width;
        let widen = |bytes: &[u8]| {
            require_room(bytes.len() / width, size_of::<u32>())?;
            Ok(bytes
                .chunks_exact(width)
                .map(|index| index.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte)))
                .collect())
        };
        let Some(buffer) = self.state.arrays.bound().borrow().elements().cloned() else {
            return widen(pointer.bytes(len)?);
        };
        let buffer = buffer.borrow();
        buffer.require_usable()?;

        let stored = buffer.read(&mut self.renderer);
        let stored = stored.get(pointer.address().0..).unwrap_or_default();
        widen(&stored[..len.min(stored.len())])
    }

    fn record_indexed(&mut self, mode: u32, count: i32, ty: u32, pointer: In<u8>, base: i32) -> GlResult {
        let indices = self.read_indices(count, ty, pointer)?;
        let restart = self.state.restart_index_for(index_width(ty)?);
        indices.split(|&index| Some(index) == restart).try_for_each(|strip| {
            self.record_block(mode, strip.iter().map(|index| index.saturating_add_signed(base) as usize))
        })
    }

    #[doc(alias = "record:glDrawArrays")]
    pub fn record_draw_arrays(&mut self, mode: u32, first: i32, count: i32) {
        self.record_from_arrays(|context| context.record_range(mode, first, count));
    }

    #[doc(alias = "record:glMultiDrawArrays")]
    pub fn record_multi_draw_arrays(&mut self, mode: u32, firsts: In<i32>, counts: In<i32>, draws: i32) {
        self.record_from_arrays(|context| {
            let draws = non_negative("drawcount", draws)?;
            let (firsts, counts) = (firsts.get(draws)?, counts.get(draws)?);
            counts.iter().try_for_each(|&count| non_negative("count", count).map(drop))?;
            (0..draws).try_for_each(|draw| context.record_range(mode, firsts[draw], counts[draw]))
        });
    }

    #[doc(alias = "record:glDrawElements")]
    pub fn record_draw_elements(&mut self, mode: u32, count: i32, ty: u32, indices: In<u8>) {
        self.record_draw_elements_from(mode, count, ty, indices, 0);
    }

    #[doc(alias = "record:glDrawElementsBaseVertex")]
    pub fn record_draw_elements_from(&mut self, mode: u32, count: i32, ty: u32, indices: In<u8>, base: i32) {
        self.record_from_arrays(|context| context.record_indexed(mode, count, ty, indices, base));
    }

    #[doc(alias = "record:glDrawRangeElements")]
    pub fn record_draw_range(&mut self, mode: u32, range: In<u32>, count: i32, ty: u32, indices: In<u8>) {
        self.record_draw_range_from(mode, range, count, ty, indices, 0);
    }

    #[doc(alias = "record:glDrawRangeElementsBaseVertex")]
    pub fn record_draw_range_from(
        &mut self,
        mode: u32,
        range: In<u32>,
        count: i32,
        ty: u32,
        indices: In<u8>,
        base: i32,
    ) {
        self.record_from_arrays(|context| {
            let [start, end] = range.array()?;
            require!(start <= end, GL_INVALID_VALUE, "end is {end}, and must not be below start, which is {start}");
            context.record_indexed(mode, count, ty, indices, base)
        });
    }

    #[doc(alias = "record:glMultiDrawElements")]
    pub fn record_multi_draw_elements(
        &mut self,
        mode: u32,
        counts: In<i32>,
        ty: u32,
        indices: Pointers,
        draws: i32,
    ) -> GlResult {
        require_room(draws.max(0) as usize, size_of::<i32>())?;
        let bases = vec![0; draws.max(0) as usize];
        self.record_multi_draw_elements_from(mode, counts, ty, indices, draws, In::from(&bases[..]));
        Ok(())
    }

    #[doc(alias = "record:glMultiDrawElementsBaseVertex")]
    pub fn record_multi_draw_elements_from(
        &mut self,
        mode: u32,
        counts: In<i32>,
        ty: u32,
        indices: Pointers,
        draws: i32,
        bases: In<i32>,
    ) {
        self.record_from_arrays(|context| {
            let draws = non_negative("drawcount", draws)?;
            let (counts, indices, bases) = (counts.get(draws)?, indices.get(draws)?, bases.get(draws)?);
            counts.iter().try_for_each(|&count| non_negative("count", count).map(drop))?;
            (0..draws).try_for_each(|draw| context.record_indexed(mode, counts[draw], ty, indices[draw], bases[draw]))
        });
    }

    #[doc(alias = "record:glMultiModeDrawArraysIBM")]
    pub fn record_multi_mode_arrays(
        &mut self,
        modes: In<u32>,
        firsts: In<i32>,
        counts: In<i32>,
        draws: i32,
        stride: i32,
    ) {
        self.record_from_arrays(|context| {
            let draws = non_negative("primcount", draws)?;
            let (firsts, counts) = (firsts.get(draws)?, counts.get(draws)?);
            (0..draws)
                .try_for_each(|draw| context.record_range(mode_at(modes, draw, stride)?, firsts[draw], counts[draw]))
        });
    }

    #[doc(alias = "record:glMultiModeDrawElementsIBM")]
    pub fn record_multi_mode_elements(
        &mut self,
        modes: In<u32>,
        counts: In<i32>,
        ty: u32,
        indices: Pointers,
        draws: i32,
        stride: i32,
    ) {
        self.record_from_arrays(|context| {
            let draws = non_negative("primcount", draws)?;
            let (counts, indices) = (counts.get(draws)?, indices.get(draws)?);
            (0..draws).try_for_each(|draw| {
                context.record_indexed(mode_at(modes, draw, stride)?, counts[draw], ty, indices[draw], 0)
            })
        });
    }

    /// A list cannot hold an instanced draw (GL 4.6 §21.4.1). The shims of the indexed ones refuse by themselves.
    #[doc(alias = "record:glDrawArraysInstanced")]
    pub fn record_instanced(&mut self, _mode: u32, _numbers: In<i32>) -> GlResult {
        self.refuse_in_list()
    }

    #[doc(alias = "record:glDispatchComputeIndirect")]
    pub fn record_indirect_dispatch(&mut self, _offset: isize) -> GlResult {
        self.refuse_in_list()
    }

    #[doc(alias = "record:glDrawArraysInstancedBaseInstance")]
    pub fn record_instanced_from(&mut self, _mode: u32, _numbers: In<i32>, _base: u32) -> GlResult {
        self.refuse_in_list()
    }
}
