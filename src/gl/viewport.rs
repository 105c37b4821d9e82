//! The viewport array, depth ranges and clip control (GL 4.6 §13.7 and §13.8.1).

use std::ops::Range;

use super::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Viewports {
    pub rects: [Rect; limits::VIEWPORTS],
    /// Near, then far.
    pub depth_ranges: [[f64; 2]; limits::VIEWPORTS],
    /// NV_viewport_swizzle's source for each of x, y, z and w.
    pub swizzles: [[u32; 4]; limits::VIEWPORTS],
    pub clip: ClipControl,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClipControl {
    pub origin: u32,
    pub depth: u32,
}

const NO_SWIZZLE: [u32; 4] = [
    GL_VIEWPORT_SWIZZLE_POSITIVE_X_NV,
    GL_VIEWPORT_SWIZZLE_POSITIVE_Y_NV,
    GL_VIEWPORT_SWIZZLE_POSITIVE_Z_NV,
    GL_VIEWPORT_SWIZZLE_POSITIVE_W_NV,
];

impl Default for Viewports {
    fn default() -> Viewports {
        Viewports {
            rects: Default::default(),
            depth_ranges: [[0.0, 1.0]; _],
            swizzles: [NO_SWIZZLE; _],
            clip: ClipControl { origin: GL_LOWER_LEFT, depth: GL_NEGATIVE_ONE_TO_ONE },
        }
    }
}

impl Viewports {
    pub(super) fn cover(&mut self, width: u32, height: u32) {
        self.rects.fill(Rect { x: 0.0, y: 0.0, width: width as f32, height: height as f32 });
    }
}

/// NaN counts as zero, so it never reaches the rasterizer.
fn clamp(value: f64, low: f64, high: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(low, high) }
}

impl Rect {
    fn checked([x, y, width, height]: [f32; 4]) -> GlResult<Rect> {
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

/// The viewports that an array command names. `first + count` may equal the limit, whatever the reference page says.
pub(super) fn span(first: u32, count: i32) -> GlResult<Range<usize>> {
    let end = first as usize + non_negative("count", count)?;
    require!(
        end <= limits::VIEWPORTS,
        GL_INVALID_VALUE,
        "first + count is {end}, and must be at most {}",
        limits::VIEWPORTS
    );
    Ok(first as usize..end)
}

pub(super) fn slot(index: u32) -> GlResult<usize> {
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
        self.viewports.rects.fill(Rect::checked([x, y, width, height])?);
        self.surfaces.draw.iter().for_each(|surface| surface.refresh([(x + width) as u32, (y + height) as u32]));
        Ok(())
    }

    #[doc(alias = "glViewportIndexedf{,v}")]
    pub fn viewport_indexed(&mut self, index: u32, rect: In<f32>) -> GlResult {
        let slot = slot(index)?;
        self.viewports.rects[slot] = Rect::checked(rect.array()?)?;
        Ok(())
    }

    /// Sets every rectangle or, on an error, none.
    #[doc(alias = "glViewportArrayv")]
    pub fn viewport_array(&mut self, first: u32, count: i32, values: In<f32>) -> GlResult {
        let slots = span(first, count)?;
        let values = values.get(slots.len() * 4)?;
        let rects: Vec<Rect> = values.as_chunks().0.iter().copied().map(Rect::checked).collect::<GlResult<_>>()?;
        self.viewports.rects[slots].copy_from_slice(&rects);
        Ok(())
    }

    #[doc(alias = "glDepthRange{,f}")]
    pub fn depth_range(&mut self, near: f64, far: f64) {
        self.viewports.depth_ranges.fill(unit_range([near, far]));
    }

    #[doc(alias = "glDepthRangedNV")]
    pub fn depth_range_unclamped(&mut self, near: f64, far: f64) {
        self.viewports.depth_ranges.fill(finite_range([near, far]));
    }

    #[doc(alias = "glDepthRangeIndexed")]
    pub fn depth_range_indexed(&mut self, index: u32, near: f64, far: f64) -> GlResult {
        self.viewports.depth_ranges[slot(index)?] = unit_range([near, far]);
        Ok(())
    }

    #[doc(alias = "glDepthRangeIndexeddNV")]
    pub fn depth_range_indexed_unclamped(&mut self, index: u32, near: f64, far: f64) -> GlResult {
        self.viewports.depth_ranges[slot(index)?] = finite_range([near, far]);
        Ok(())
    }

    #[doc(alias = "glDepthRangeArrayv")]
    pub fn depth_range_array(&mut self, first: u32, count: i32, values: In<f64>) -> GlResult {
        self.set_depth_ranges(span(first, count)?, values, unit_range)
    }

    #[doc(alias = "glDepthRangeArraydvNV")]
    pub fn depth_range_array_unclamped(&mut self, first: u32, count: i32, values: In<f64>) -> GlResult {
        self.set_depth_ranges(span(first, count)?, values, finite_range)
    }

    fn set_depth_ranges(&mut self, slots: Range<usize>, values: In<f64>, limit: fn([f64; 2]) -> [f64; 2]) -> GlResult {
        let values = values.get(slots.len() * 2)?;
        for (slot, &range) in slots.zip(values.as_chunks().0) {
            self.viewports.depth_ranges[slot] = limit(range);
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
        self.viewports.swizzles[slot] = sources;
        Ok(())
    }

    #[doc(alias = "glClipControl")]
    pub fn clip_control(&mut self, origin: u32, depth: u32) -> GlResult {
        self.viewports.clip = ClipControl {
            origin: one_of("origin", origin, &[GL_LOWER_LEFT, GL_UPPER_LEFT])?,
            depth: one_of("depth", depth, &[GL_NEGATIVE_ONE_TO_ONE, GL_ZERO_TO_ONE])?,
        };
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::indexed(GL_VIEWPORT, limits::VIEWPORTS, |c, i| {
        let Rect { x, y, width, height } = c.viewports.rects[i];
        [x, y, width, height].into()
    }),
    Row::indexed(GL_DEPTH_RANGE, limits::VIEWPORTS, |c, i| Values::normalized(c.viewports.depth_ranges[i])),
    Row::indexed(GL_VIEWPORT_SWIZZLE_X_NV, limits::VIEWPORTS, |c, i| c.viewports.swizzles[i][0].into()),
    Row::indexed(GL_VIEWPORT_SWIZZLE_Y_NV, limits::VIEWPORTS, |c, i| c.viewports.swizzles[i][1].into()),
    Row::indexed(GL_VIEWPORT_SWIZZLE_Z_NV, limits::VIEWPORTS, |c, i| c.viewports.swizzles[i][2].into()),
    Row::indexed(GL_VIEWPORT_SWIZZLE_W_NV, limits::VIEWPORTS, |c, i| c.viewports.swizzles[i][3].into()),
    Row::new(GL_CLIP_ORIGIN, |c| c.viewports.clip.origin.into()),
    Row::new(GL_CLIP_DEPTH_MODE, |c| c.viewports.clip.depth.into()),
    Row::new(GL_MAX_VIEWPORTS, |_| limits::VIEWPORTS.into()),
    Row::new(GL_MAX_VIEWPORT_DIMS, |_| [limits::MAX_SIZE; 2].into()),
    Row::new(GL_VIEWPORT_BOUNDS_RANGE, |_| limits::VIEWPORT_BOUNDS.into()),
    Row::new(GL_VIEWPORT_SUBPIXEL_BITS, |_| limits::SUBPIXEL_BITS.into()),
    Row::new(GL_SUBPIXEL_BITS, |_| limits::SUBPIXEL_BITS.into()),
    Row::new(GL_LAYER_PROVOKING_VERTEX, |_| GL_PROVOKING_VERTEX.into()),
    Row::new(GL_VIEWPORT_INDEX_PROVOKING_VERTEX, |_| GL_PROVOKING_VERTEX.into()),
];
