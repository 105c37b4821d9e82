//! The scissor array (GL 4.6 §14.9.2) and EXT_window_rectangles.

use super::viewport::{slot, span};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::state::scissor::Area;

fn checked(area: Area) -> GlResult<Area> {
    non_negative("width", area[2])?;
    non_negative("height", area[3])?;
    Ok(area)
}

fn checked_array(values: In<i32>, count: usize) -> GlResult<Vec<Area>> {
    values.get(count * 4)?.as_chunks().0.iter().copied().map(checked).collect()
}

impl Context {
    #[doc(alias = "glScissor")]
    pub fn scissor(&mut self, area: In<i32>) -> GlResult {
        self.state.scissors.set_areas(0..limits::VIEWPORTS, checked(area.array()?)?);
        Ok(())
    }

    #[doc(alias = "glScissorIndexed{,v}")]
    pub fn scissor_indexed(&mut self, index: u32, area: In<i32>) -> GlResult {
        let slot = slot(index)?;
        self.state.scissors.set_areas(slot..slot + 1, checked(area.array()?)?);
        Ok(())
    }

    /// Sets every rectangle or, on an error, none.
    #[doc(alias = "glScissorArrayv")]
    pub fn scissor_array(&mut self, first: u32, count: i32, values: In<i32>) -> GlResult {
        let slots = span(first, count)?;
        let areas = checked_array(values, slots.len())?;
        slots.zip(areas).for_each(|(slot, area)| self.state.scissors.set_areas(slot..slot + 1, area));
        Ok(())
    }

    #[doc(alias = "glWindowRectanglesEXT")]
    pub fn set_window_rectangles(&mut self, mode: u32, count: i32, values: In<i32>) -> GlResult {
        one_of("mode", mode, &[GL_INCLUSIVE_EXT, GL_EXCLUSIVE_EXT])?;
        let count = below("count", non_negative("count", count)? as u32, limits::WINDOW_RECTANGLES + 1)?;
        self.state.scissors.set_windows(checked_array(values, count)?, mode == GL_INCLUSIVE_EXT);
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::indexed(GL_SCISSOR_BOX, limits::VIEWPORTS, |c, i| c.state.scissors.areas()[i].into()),
    Row::indexed(GL_SCISSOR_TEST, limits::VIEWPORTS, |c, i| (c.state.enabled.scissor() >> i & 1 != 0).into()),
    Row::indexed(GL_WINDOW_RECTANGLE_EXT, limits::WINDOW_RECTANGLES, |c, i| {
        c.state.scissors.window_areas().get(i).copied().unwrap_or_default().into()
    })
    .index_required(),
    Row::new(GL_WINDOW_RECTANGLE_MODE_EXT, |c| {
        if c.state.scissors.window_inclusive() { GL_INCLUSIVE_EXT } else { GL_EXCLUSIVE_EXT }.into()
    }),
    Row::new(GL_NUM_WINDOW_RECTANGLES_EXT, |c| c.state.scissors.window_areas().len().into()),
    Row::new(GL_MAX_WINDOW_RECTANGLES_EXT, |_| limits::WINDOW_RECTANGLES.into()),
];
