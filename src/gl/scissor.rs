//! The scissor array (GL 4.6 §14.9.2) and EXT_window_rectangles.

use tilegl_raster::{Rect, WindowRectangles};

use super::prelude::*;
use super::viewport::{slot, span};

/// x, y, width and height.
type Area = [i32; 4];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scissors {
    pub areas: [Area; limits::VIEWPORTS],
    window_areas: Vec<Area>,
    window_inclusive: bool,
}

impl Scissors {
    pub(super) fn cover(&mut self, width: u32, height: u32) {
        self.areas.fill([0, 0, width as i32, height as i32]);
    }

    /// They apply to framebuffer objects alone.
    pub fn window_rectangles(&self) -> WindowRectangles {
        WindowRectangles {
            rects: self.window_areas.iter().copied().map(rect).collect(),
            inclusive: self.window_inclusive,
        }
    }
}

fn rect([x, y, width, height]: Area) -> Rect {
    Rect { left: x, bottom: y, right: x.saturating_add(width), top: y.saturating_add(height) }
}

fn checked(area: Area) -> GlResult<Area> {
    non_negative("width", area[2])?;
    non_negative("height", area[3])?;
    Ok(area)
}

fn checked_array(values: In<i32>, count: usize) -> GlResult<Vec<Area>> {
    values.get(count * 4)?.as_chunks().0.iter().copied().map(checked).collect()
}

impl Context {
    /// The pixels that scissor `index` lets through.
    pub fn scissor_rect(&self, index: usize) -> Rect {
        if self.enabled.scissor >> index & 1 != 0 { rect(self.scissors.areas[index]) } else { Rect::EVERYTHING }
    }

    #[doc(alias = "glScissor")]
    pub fn scissor(&mut self, area: In<i32>) -> GlResult {
        self.scissors.areas.fill(checked(area.array()?)?);
        Ok(())
    }

    #[doc(alias = "glScissorIndexed{,v}")]
    pub fn scissor_indexed(&mut self, index: u32, area: In<i32>) -> GlResult {
        let slot = slot(index)?;
        self.scissors.areas[slot] = checked(area.array()?)?;
        Ok(())
    }

    /// Sets every rectangle or, on an error, none.
    #[doc(alias = "glScissorArrayv")]
    pub fn scissor_array(&mut self, first: u32, count: i32, values: In<i32>) -> GlResult {
        let slots = span(first, count)?;
        let areas = checked_array(values, slots.len())?;
        self.scissors.areas[slots].copy_from_slice(&areas);
        Ok(())
    }

    #[doc(alias = "glWindowRectanglesEXT")]
    pub fn set_window_rectangles(&mut self, mode: u32, count: i32, values: In<i32>) -> GlResult {
        one_of("mode", mode, &[GL_INCLUSIVE_EXT, GL_EXCLUSIVE_EXT])?;
        let count = below("count", non_negative("count", count)? as u32, limits::WINDOW_RECTANGLES + 1)?;
        self.scissors.window_areas = checked_array(values, count)?;
        self.scissors.window_inclusive = mode == GL_INCLUSIVE_EXT;
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::indexed(GL_SCISSOR_BOX, limits::VIEWPORTS, |c, i| c.scissors.areas[i].into()),
    Row::indexed(GL_SCISSOR_TEST, limits::VIEWPORTS, |c, i| (c.enabled.scissor >> i & 1 != 0).into()),
    Row::indexed(GL_WINDOW_RECTANGLE_EXT, limits::WINDOW_RECTANGLES, |c, i| {
        c.scissors.window_areas.get(i).copied().unwrap_or_default().into()
    })
    .index_required(),
    Row::new(GL_WINDOW_RECTANGLE_MODE_EXT, |c| {
        if c.scissors.window_inclusive { GL_INCLUSIVE_EXT } else { GL_EXCLUSIVE_EXT }.into()
    }),
    Row::new(GL_NUM_WINDOW_RECTANGLES_EXT, |c| c.scissors.window_areas.len().into()),
    Row::new(GL_MAX_WINDOW_RECTANGLES_EXT, |_| limits::WINDOW_RECTANGLES.into()),
];
