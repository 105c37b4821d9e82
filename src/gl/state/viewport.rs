//! The viewport array, depth ranges and clip control (GL 4.6 §13.7 and §13.8.1).

use std::ops::Range;

use tilegl_raster::state::Viewport;

use super::group::Changes;
use super::raster::Origin;
use crate::gl::base::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Rect {
    pub fn checked([x, y, width, height]: [f32; 4]) -> GlResult<Rect> {
        require!(
            !(width < 0.0 || height < 0.0),
            GL_INVALID_VALUE,
            "the size is {width} by {height}, and must not be negative"
        );
        let [low, high] = limits::VIEWPORT_BOUNDS.map(f64::from);
        let origin = |value: f32| clamp(value.into(), low, high) as f32;
        let size = |value: f32| clamp(value.into(), 0.0, limits::MAX_SIZE.into()) as f32;
        Ok(Rect { x: origin(x), y: origin(y), width: size(width), height: size(height) })
    }
}

/// NaN counts as zero, so it never reaches the rasterizer.
pub fn clamp(value: f64, low: f64, high: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(low, high) }
}

gl_enum! {
    pub enum ClipDepth { NegativeOneToOne = GL_NEGATIVE_ONE_TO_ONE, ZeroToOne = GL_ZERO_TO_ONE }
}

group! {
    pub struct Viewports marks VIEWPORTS {
        rects: [Rect; limits::VIEWPORTS] = Default::default(),
        /// Near, then far.
        depth_ranges: [[f64; 2]; limits::VIEWPORTS] = [[0.0, 1.0]; _],
        /// NV_viewport_swizzle's source for each of x, y, z and w: twice the axis, plus one to negate it.
        swizzles: [[u8; 4]; limits::VIEWPORTS] = [Viewport::NO_SWIZZLE; _],
        origin / set_origin: Origin = Origin::LowerLeft,
        clip_depth / set_clip_depth: ClipDepth = ClipDepth::NegativeOneToOne,
    }
}

impl Viewports {
    pub fn set_rects(&mut self, slots: Range<usize>, rect: Rect) {
        self.changes.fill(Changes::PLACES, &mut self.rects[slots], rect);
    }

    pub fn set_depth_ranges(&mut self, slots: Range<usize>, range: [f64; 2]) {
        self.changes.fill(Changes::VIEWPORTS, &mut self.depth_ranges[slots], range);
    }

    pub fn set_swizzle(&mut self, slot: usize, sources: [u8; 4]) {
        self.changes.assign(Changes::VIEWPORTS, &mut self.swizzles[slot], sources);
    }

    pub fn cover(&mut self, width: u32, height: u32) {
        self.set_rects(0..limits::VIEWPORTS, Rect { x: 0.0, y: 0.0, width: width as f32, height: height as f32 });
    }
}
