//! The viewport array, laid out so that each lane can pick its own.

use crate::record::snap;
use crate::{MAX_VIEWPORTS, Rect};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// x, y, width and height. None may be NaN.
    pub area: [f32; 4],
    pub depth_range: [f32; 2],
    pub scissor: Rect,
    /// For each of x, y, z and w: twice the component that it takes, plus one to negate it.
    pub swizzle: [u8; 4],
}

type Each<T> = [T; MAX_VIEWPORTS];

#[derive(Default)]
#[repr(C)]
pub struct Viewports {
    /// A window coordinate is the device coordinate times the scale, plus the offset.
    pub(crate) scale: [Each<f32>; 3],
    pub(crate) offset: [Each<f32>; 3],
    /// The first and last pixels that a triangle may touch: left, bottom, right, top.
    pub(crate) bounds: [Each<i32>; 4],
    /// Lowest, then highest.
    pub(crate) depth_limits: [Each<f32>; 2],
    pub(crate) swizzles: Each<[u8; 4]>,
    /// Wide points and lines may leave the viewport, and stop only here. The sides are as in `bounds`.
    pub(crate) scissors: [Each<i32>; 4],
    pub(crate) framebuffer_height: f32,
}

impl Viewport {
    pub const NO_SWIZZLE: [u8; 4] = [0, 2, 4, 6];
}

/// Where a viewport is in the framebuffer. Each field is one entry of the table of that name in [`Viewports`].
///
/// A draw that can reach only the first viewport carries this itself, so that moving it changes no description.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Placement {
    pub(crate) scale: [f32; 2],
    pub(crate) offset: [f32; 2],
    pub(crate) bounds: [i32; 4],
    pub(crate) scissors: [i32; 4],
}

impl Placement {
    /// `flip` puts the origin of device coordinates at the top.
    pub fn new(
        [x, y, width, height]: [f32; 4],
        scissor: Rect,
        framebuffer: Rect,
        flip: bool,
        splits_pixels: bool,
    ) -> Placement {
        // The first pixel whose centre is at or past a side, once that side is snapped as a vertex on it would be.
        // Where sides split pixels, clipping decides, and these only need to take in every pixel that is touched.
        let [low, high] = if splits_pixels { [0, 255] } else { [127; 2] };
        let [left, bottom, right, top] = [(x, low), (y, low), (x + width, high), (y + height, high)]
            .map(|(side, rounding)| (snap(side) + rounding) >> 8);
        let ends = |rect: Rect| {
            if rect.is_empty() { [0, 0, -1, -1] } else { [rect.left, rect.bottom, rect.right - 1, rect.top - 1] }
        };
        let (scissor, half_width, half_height) = (scissor.intersect(framebuffer), 0.5 * width, 0.5 * height);
        Placement {
            scale: [half_width, if flip { -half_height } else { half_height }],
            offset: [x + half_width, y + half_height],
            bounds: ends(scissor.intersect(Rect { left, bottom, right, top })),
            scissors: ends(scissor),
        }
    }

    /// The pixels that the scissor leaves: of the viewport, or else of the framebuffer.
    #[inline]
    pub(crate) fn drawable(&self, within_viewport: bool) -> Rect {
        let [left, bottom, right, top] = if within_viewport { self.bounds } else { self.scissors };
        Rect { left, bottom, right: right + 1, top: top + 1 }
    }
}

impl Viewports {
    /// Viewports that `viewports` does not reach draw nothing.
    pub fn new(
        viewports: impl Iterator<Item = Viewport>,
        framebuffer: Rect,
        flip: bool,
        zero_to_one: bool,
        splits_pixels: bool,
    ) -> Viewports {
        let mut table = Viewports {
            framebuffer_height: framebuffer.top as f32,
            swizzles: [Viewport::NO_SWIZZLE; _],
            ..Viewports::default()
        };
        table.bounds[2].fill(-1);
        table.scissors[2].fill(-1);
        for (index, Viewport { area, depth_range: [near, far], scissor, swizzle }) in viewports.enumerate() {
            let Placement { scale, offset, bounds, scissors } =
                Placement::new(area, scissor, framebuffer, flip, splits_pixels);
            for axis in 0..2 {
                (table.scale[axis][index], table.offset[axis][index]) = (scale[axis], offset[axis]);
            }
            for side in 0..4 {
                (table.bounds[side][index], table.scissors[side][index]) = (bounds[side], scissors[side]);
            }
            [table.scale[2][index], table.offset[2][index]] =
                if zero_to_one { [far - near, near] } else { [0.5 * far - 0.5 * near, 0.5 * far + 0.5 * near] };
            (table.depth_limits[0][index], table.depth_limits[1][index]) = (near.min(far), near.max(far));
            table.swizzles[index] = swizzle;
        }
        table
    }

    pub fn placement(&self, index: usize) -> Placement {
        Placement {
            scale: [0, 1].map(|axis| self.scale[axis][index]),
            offset: [0, 1].map(|axis| self.offset[axis][index]),
            bounds: self.bounds.each_ref().map(|side| side[index]),
            scissors: self.scissors.each_ref().map(|side| side[index]),
        }
    }

    pub(crate) fn any_swizzle(&self) -> bool {
        self.swizzles != [Viewport::NO_SWIZZLE; _]
    }

    pub(crate) fn swizzled(&self, index: usize, position: [f32; 4]) -> [f32; 4] {
        self.swizzles[index]
            .map(|source| position[usize::from(source / 2 % 4)] * if source % 2 == 0 { 1.0 } else { -1.0 })
    }
}
