//! The viewport array, depth ranges and clip control (GL 4.6 §13.7 and §13.8.1).

use std::ops::Range;

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::state::viewport::{Rect, clamp};

fn swizzle_name(source: u8) -> Values {
    (GL_VIEWPORT_SWIZZLE_POSITIVE_X_NV + u32::from(source)).into()
}

/// The viewports that an array command names. `first + count` may equal the limit, whatever the reference page says.
pub fn span(first: u32, count: i32) -> GlResult<Range<usize>> {
    let end = first as usize + non_negative("count", count)?;
    require!(
        end <= limits::VIEWPORTS,
        GL_INVALID_VALUE,
        "first + count is {end}, and must be at most {}",
        limits::VIEWPORTS
    );
    Ok(first as usize..end)
}

pub fn slot(index: u32) -> GlResult<usize> {
    below("index", index, limits::VIEWPORTS)
}

fn unit_range(range: [f64; 2]) -> [f64; 2] {
    range.map(saturate)
}

/// NV_depth_buffer_float lifts the clamp, but the rasterizer still needs a finite float.
fn finite_range(range: [f64; 2]) -> [f64; 2] {
    range.map(|depth| clamp(depth, f32::MIN.into(), f32::MAX.into()))
}

impl Context {
    #[doc(alias = "glViewport")]
    pub fn viewport(&mut self, x: f32, y: f32, width: f32, height: f32) -> GlResult {
        self.set_viewports(0..limits::VIEWPORTS, Rect::checked([x, y, width, height])?);
        Ok(())
    }

    fn set_viewports(&mut self, slots: Range<usize>, rect: Rect) {
        self.state.viewports.set_rects(slots, rect);
        let corner = [(rect.x + rect.width) as u32, (rect.y + rect.height) as u32];
        self.state.surfaces.refresh(corner, self.state.draws_to_default_framebuffer(), &mut self.renderer);
    }

    #[doc(alias = "glViewportIndexedf{,v}")]
    pub fn viewport_indexed(&mut self, index: u32, rect: In<f32>) -> GlResult {
        let slot = slot(index)?;
        self.set_viewports(slot..slot + 1, Rect::checked(rect.array()?)?);
        Ok(())
    }

    /// Sets every rectangle or, on an error, none.
    #[doc(alias = "glViewportArrayv")]
    pub fn viewport_array(&mut self, first: u32, count: i32, values: In<f32>) -> GlResult {
        let slots = span(first, count)?;
        let values = values.get(slots.len() * 4)?;
        let rects: Vec<Rect> = values.as_chunks().0.iter().copied().map(Rect::checked).collect::<GlResult<_>>()?;
        slots.zip(rects).for_each(|(slot, rect)| self.set_viewports(slot..slot + 1, rect));
        Ok(())
    }

    #[doc(alias = "glDepthRange{,f}")]
    pub fn depth_range(&mut self, near: f64, far: f64) {
        self.state.viewports.set_depth_ranges(0..limits::VIEWPORTS, unit_range([near, far]));
    }

    #[doc(alias = "glDepthRangedNV")]
    pub fn depth_range_unclamped(&mut self, near: f64, far: f64) {
        self.state.viewports.set_depth_ranges(0..limits::VIEWPORTS, finite_range([near, far]));
    }

    #[doc(alias = "glDepthRangeIndexed")]
    pub fn depth_range_indexed(&mut self, index: u32, near: f64, far: f64) -> GlResult {
        let slot = slot(index)?;
        self.state.viewports.set_depth_ranges(slot..slot + 1, unit_range([near, far]));
        Ok(())
    }

    #[doc(alias = "glDepthRangeIndexeddNV")]
    pub fn depth_range_indexed_unclamped(&mut self, index: u32, near: f64, far: f64) -> GlResult {
        let slot = slot(index)?;
        self.state.viewports.set_depth_ranges(slot..slot + 1, finite_range([near, far]));
        Ok(())
    }

    #[doc(alias = "glDepthRangeArrayv")]
    pub fn depth_range_array<T: Number>(&mut self, first: u32, count: i32, values: In<T>) -> GlResult {
        self.set_depth_ranges(span(first, count)?, values, unit_range)
    }

    #[doc(alias = "glDepthRangeArraydvNV")]
    pub fn depth_range_array_unclamped(&mut self, first: u32, count: i32, values: In<f64>) -> GlResult {
        self.set_depth_ranges(span(first, count)?, values, finite_range)
    }

    fn set_depth_ranges<T: Number>(
        &mut self,
        slots: Range<usize>,
        values: In<T>,
        limit: fn([f64; 2]) -> [f64; 2],
    ) -> GlResult {
        let values = values.get(slots.len() * 2)?;
        for (slot, range) in slots.zip(values.as_chunks().0) {
            self.state.viewports.set_depth_ranges(slot..slot + 1, limit(range.map(T::to_f64)));
        }
        Ok(())
    }

    #[doc(alias = "glViewportSwizzleNV")]
    pub fn viewport_swizzle(&mut self, index: u32, sources: In<u32>) -> GlResult {
        let (slot, sources) = (slot(index)?, sources.array()?);
        let valid = GL_VIEWPORT_SWIZZLE_POSITIVE_X_NV..=GL_VIEWPORT_SWIZZLE_NEGATIVE_W_NV;
        if let Some(&source) = sources.iter().find(|source| !valid.contains(source)) {
            return Err(GlError::bad_enum("a swizzle", source));
        }
        self.state.viewports.set_swizzle(slot, sources.map(|source| (source - valid.start()) as u8));
        Ok(())
    }

    #[doc(alias = "glClipControl")]
    pub fn clip_control(&mut self, origin: u32, depth: u32) -> GlResult {
        let (origin, depth) = (self.api.parse("origin", origin)?, self.api.parse("depth", depth)?);
        self.state.viewports.set_origin(origin);
        self.state.viewports.set_clip_depth(depth);
        Ok(())
    }
}

/// OpenGL ES cannot change the convention.
fn provoking_vertex(context: &Context) -> Values {
    if context.api.knows(GL_PROVOKING_VERTEX) { GL_PROVOKING_VERTEX } else { GL_LAST_VERTEX_CONVENTION }.into()
}

pub const QUERIES: &[Row] = &[
    Row::indexed(GL_VIEWPORT, limits::VIEWPORTS, |c, i| {
        let Rect { x, y, width, height } = c.state.viewports.rects()[i];
        [x, y, width, height].into()
    }),
    Row::indexed(GL_DEPTH_RANGE, limits::VIEWPORTS, |c, i| Values::normalized(c.state.viewports.depth_ranges()[i])),
    Row::indexed(GL_VIEWPORT_SWIZZLE_X_NV, limits::VIEWPORTS, |c, i| swizzle_name(c.state.viewports.swizzles()[i][0])),
    Row::indexed(GL_VIEWPORT_SWIZZLE_Y_NV, limits::VIEWPORTS, |c, i| swizzle_name(c.state.viewports.swizzles()[i][1])),
    Row::indexed(GL_VIEWPORT_SWIZZLE_Z_NV, limits::VIEWPORTS, |c, i| swizzle_name(c.state.viewports.swizzles()[i][2])),
    Row::indexed(GL_VIEWPORT_SWIZZLE_W_NV, limits::VIEWPORTS, |c, i| swizzle_name(c.state.viewports.swizzles()[i][3])),
    Row::new(GL_CLIP_ORIGIN, |c| c.state.viewports.origin().into()),
    Row::new(GL_CLIP_DEPTH_MODE, |c| c.state.viewports.clip_depth().into()),
    Row::new(GL_MAX_VIEWPORTS, |_| limits::VIEWPORTS.into()),
    Row::new(GL_MAX_VIEWPORT_DIMS, |_| [limits::MAX_SIZE; 2].into()),
    Row::new(GL_VIEWPORT_BOUNDS_RANGE, |_| limits::VIEWPORT_BOUNDS.into()),
    Row::new(GL_VIEWPORT_SUBPIXEL_BITS, |_| limits::SUBPIXEL_BITS.into()),
    Row::new(GL_SUBPIXEL_BITS, |_| limits::SUBPIXEL_BITS.into()),
    Row::new(GL_LAYER_PROVOKING_VERTEX, provoking_vertex),
    Row::new(GL_VIEWPORT_INDEX_PROVOKING_VERTEX, provoking_vertex),
];
