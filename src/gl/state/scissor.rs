//! The scissor array (GL 4.6 §14.9.2) and EXT_window_rectangles.

use std::ops::Range;

use tilegl_raster::{Rect, WindowRectangles};

use super::State;
use super::group::Changes;
use crate::gl::base::prelude::*;

/// x, y, width and height.
pub type Area = [i32; 4];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scissors {
    changes: Changes,
    areas: [Area; limits::VIEWPORTS],
    window_areas: Vec<Area>,
    window_inclusive: bool,
}

fn rect([x, y, width, height]: Area) -> Rect {
    Rect { left: x, bottom: y, right: x.saturating_add(width), top: y.saturating_add(height) }
}

tracks_changes!(Scissors);

getters!(Scissors { areas: [Area; limits::VIEWPORTS], window_inclusive: bool });

impl Scissors {
    /// They apply to framebuffer objects alone.
    pub fn window_rectangles(&self) -> WindowRectangles {
        WindowRectangles {
            rects: self.window_areas.iter().copied().map(rect).collect(),
            inclusive: self.window_inclusive,
        }
    }

    pub fn window_areas(&self) -> &[Area] {
        &self.window_areas
    }

    pub fn set_areas(&mut self, slots: Range<usize>, area: Area) {
        self.changes.fill(Changes::PLACES, &mut self.areas[slots], area);
    }

    pub fn set_windows(&mut self, areas: Vec<Area>, inclusive: bool) {
        self.changes.assign(Changes::SCISSORS, &mut self.window_areas, areas);
        self.changes.assign(Changes::SCISSORS, &mut self.window_inclusive, inclusive);
    }

    pub fn cover(&mut self, width: u32, height: u32) {
        self.set_areas(0..limits::VIEWPORTS, [0, 0, width as i32, height as i32]);
    }

    pub fn restore(&mut self, saved: &Scissors) {
        self.changes.assign(Changes::SCISSORS, &mut self.areas, saved.areas);
        self.set_windows(saved.window_areas.clone(), saved.window_inclusive);
    }
}

impl State {
    /// The pixels that scissor `index` lets through.
    pub fn scissor_rect(&self, index: usize) -> Rect {
        if self.enabled.scissor() >> index & 1 != 0 { rect(self.scissors.areas[index]) } else { Rect::EVERYTHING }
    }
}
