//! A tile's farthest depth, which lets whole primitives be skipped.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, f32x16};
use tilegl_device::Region;
use tilegl_device::TILE_SIZE;
use tilegl_device::compact::SPREAD;

use crate::record::{OVERSHOOT, Record};

/// More than a 16-bit buffer's rounding, and than the error of interpolation.
const MARGIN: f32 = 1.0 / 32768.0;

/// The farthest depth in the tile whose first pixel and layer these are.
#[inline(always)]
pub fn farthest<S: Simd>(simd: S, region: &Region, [x, y, _]: [u32; 3]) -> f32 {
    let (image, layer) = (region.image(), region.layer());
    if let Some(bits) = image.uniform_texel(x, y, layer) {
        return f32::from_bits(bits);
    }
    let count = (image.extent().width - x).min(TILE_SIZE).div_ceil(4) as usize;
    let mut farthest = [f32x16::splat(simd, f32::NEG_INFINITY); 4];
    for y in (y..image.extent().height.min(y + TILE_SIZE)).step_by(4) {
        let depths: &[f32] = bytemuck::cast_slice(region.blocks([x, y], count));
        let (mut in_row, samples) = (f32x16::splat(simd, f32::NEG_INFINITY), image.extent().samples as usize);
        let blocks = depths.as_chunks().0;
        match region.marks([x, y], count) {
            None => blocks.iter().for_each(|&block| in_row = in_row.max(f32x16::load_array(simd, block))),
            Some(marks) => {
                for (block, marks) in blocks.chunks_exact(samples).zip(marks) {
                    // What the unused samples of a compact half hold can only loosen the bound.
                    let (mut used, mut reach) = (1, 0f32);
                    for &mark in marks {
                        let [dx, dy] = mark.map(f32::from_bits);
                        if mark[0] == SPREAD { used = samples } else { reach = reach.max(0.5 * (dx.abs() + dy.abs())) }
                    }
                    block[..used]
                        .iter()
                        .for_each(|&depths| in_row = in_row.max(f32x16::load_array(simd, depths) + reach));
                }
            }
        }
        farthest[y as usize / 4 % 4] = farthest[y as usize / 4 % 4].max(in_row);
    }
    farthest[0].max(farthest[1]).max(farthest[2].max(farthest[3])).reduce_max()
}

/// No fragment of the triangle is nearer than this, going by its corners.
#[inline(always)]
pub fn nearest_corner(record: &Record) -> f32 {
    let [a, b, c] = [record.corners[0][2], record.corners[1][2], record.corners[2][2]];
    let lower = |a: f32, b: f32| if a < b { a } else { b };
    let higher = |a: f32, b: f32| if a > b { a } else { b };
    let (nearest, farthest) = (lower(lower(a, b), c), higher(higher(a, b), c));
    lower(nearest - 2.0 * OVERSHOOT * (farthest - nearest), 1.0) - MARGIN
}

/// The same within a span of a tile, going by its plane.
pub fn nearest_in(record: &Record, [x, y, _]: [u32; 3], span: [u8; 4]) -> f32 {
    if record.flags & Record::SLIVER != 0 {
        return nearest_corner(record);
    }
    let [origin, first, second] = record.corners.map(|corner| corner.map(f64::from));
    let [[dx1, dy1, dz1], [dx2, dy2, dz2]] =
        [first, second].map(|corner| [0, 1, 2].map(|axis| corner[axis] - origin[axis]));
    let area = dx1 * dy2 - dx2 * dy1;
    let slopes = [(dz1 * dy2 - dz2 * dy1) / area, (dz2 * dx1 - dz1 * dx2) / area];
    let rise = |axis: usize| {
        let side = if slopes[axis] > 0.0 { u32::from(span[axis]) } else { u32::from(span[axis + 2]) + 1 };
        slopes[axis] * (f64::from([x, y][axis] + side) - origin[axis])
    };
    nearest_corner(record).max(((origin[2] + rise(0) + rise(1)) as f32).min(1.0) - MARGIN)
}
