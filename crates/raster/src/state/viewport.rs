//! The viewport array, laid out so that each lane can pick its own.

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
    /// Wide points and lines may leave the viewport, and stop only here.
    pub(crate) scissors: Each<Rect>,
    pub(crate) framebuffer_height: f32,
}

impl Viewport {
    pub const NO_SWIZZLE: [u8; 4] = [0, 2, 4, 6];
}

impl Viewports {
    /// `flip` puts the origin of device coordinates at the top. Viewports that `viewports` does not reach draw nothing.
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
        for (index, Viewport { area: [x, y, width, height], depth_range: [near, far], scissor, swizzle }) in
            viewports.enumerate()
        {
            let depth = if zero_to_one { [far - near, near] } else { [0.5 * far - 0.5 * near, 0.5 * far + 0.5 * near] };
            let (half_width, half_height) = (0.5 * width, 0.5 * height);
            let mappings =
                [[half_width, x + half_width], [if flip { -half_height } else { half_height }, y + half_height], depth];
            for (axis, [scale, offset]) in mappings.into_iter().enumerate() {
                (table.scale[axis][index], table.offset[axis][index]) = (scale, offset);
            }
            // The first pixel whose centre is at or past a side, once that side is snapped as a vertex on it would be.
            // Where sides split pixels, clipping decides, and these only need to take in every pixel that is touched.
            let [low, high] = if splits_pixels { [0, 255] } else { [127; 2] };
            let [left, bottom, right, top] = [(x, low), (y, low), (x + width, high), (y + height, high)]
                .map(|(side, rounding)| ((side * 256.0).round_ties_even() as i32 + rounding) >> 8);
            table.scissors[index] = scissor.intersect(framebuffer);
            let inside = table.scissors[index].intersect(Rect { left, bottom, right, top });
            let bounds = if inside.is_empty() {
                [0, 0, -1, -1]
            } else {
                [inside.left, inside.bottom, inside.right - 1, inside.top - 1]
            };
            table.bounds.iter_mut().zip(bounds).for_each(|(side, bound)| side[index] = bound);
            (table.depth_limits[0][index], table.depth_limits[1][index]) = (near.min(far), near.max(far));
            table.swizzles[index] = swizzle;
        }
        table
    }

    /// The pixels of a viewport that its scissor leaves.
    #[inline]
    pub(crate) fn inside(&self, index: usize) -> Rect {
        let [left, bottom, right, top] = self.bounds.each_ref().map(|side| side[index]);
        Rect { left, bottom, right: right + 1, top: top + 1 }
    }

    pub(crate) fn any_swizzle(&self) -> bool {
        self.swizzles != [Viewport::NO_SWIZZLE; _]
    }

    pub(crate) fn swizzled(&self, index: usize, position: [f32; 4]) -> [f32; 4] {
        self.swizzles[index]
            .map(|source| position[usize::from(source / 2 % 4)] * if source % 2 == 0 { 1.0 } else { -1.0 })
    }
}
