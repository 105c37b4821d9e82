//! Points, and lines that cover whole pixels, a vector at a time. `geometry::outline` has the same rules for single ones.

use std::mem::offset_of;

use tilegl_shader::{Bool, Float, Handle, Int};

use super::{argument, setup};
use crate::record::{OVERSHOOT, REACH, Record};
use crate::state::{MAX_POINT_SIZE, Parameters, RasterModes};

/// x, y, depth and 1/w.
pub type Corner<'b> = [Float<'b>; 4];

/// What becomes a record.
pub struct Outline<'b> {
    pub corners: [Corner<'b>; 3],
    pub flags: u32,
    /// Of a [`Record::SQUARE`].
    pub reach: Option<Int<'b>>,
    /// On each axis, the first pixel that it may touch and the one past the last.
    pub pixels: [[Int<'b>; 2]; 2],
}

/// The same as [`crate::record::snap_within_reach`].
pub fn snap(value: Float) -> Int {
    setup::snap(value.clamp(REACH[0], REACH[1]))
}

fn pixel_from(position: Int) -> Int {
    (position + 127).shr_signed(8)
}

pub fn point<'b>(
    modes: &RasterModes,
    multisample: bool,
    [x, y, z, w]: Corner<'b>,
    written_size: Option<Float<'b>>,
) -> Outline<'b> {
    let parameter = |offset: usize| x.builder().argument(argument::PARAMETERS).read_float(offset);
    let [smallest, largest] = [0, 4].map(|end| parameter(offset_of!(Parameters, point_size_range) + end));
    let size = written_size.unwrap_or_else(|| parameter(offset_of!(Parameters, point_size)));
    let (least, spread) = if multisample { (1.0 / 128.0, 112) } else { (1.0, 0) };
    let (mut size, mut centre) = (size.max(smallest).min(largest).min(MAX_POINT_SIZE).max(least), [x, y]);
    let is_smooth = modes.smooth_points && !modes.point_sprites;
    if !modes.point_sprites && !is_smooth && !multisample {
        let pixels = pixel_from(snap(size));
        let half = (pixels & 1) << 7;
        centre = centre.map(|value| (((snap(value) + 128 - half) & !255) + half).to_float() / 256.0);
        size = pixels.to_float();
    }
    let ([x, y], reach) = (centre, snap(size * 0.5) + if is_smooth { 128 } else { 0 });
    Outline {
        corners: [[x, y, z, w], [x + size, y, z, w], [x, y + size, z, w]],
        flags: Record::POINT | if multisample { Record::SQUARE } else { Record::BOX },
        reach: multisample.then_some(reach),
        pixels: centre.map(|value| [snap(value) - reach - spread, snap(value) + reach + spread].map(pixel_from)),
    }
}

/// The first pixel along the major axis whose diamond a line from `point` has yet to leave (GL 4.6 §14.5.1).
fn next_diamond<'b>(point: [Int<'b>; 2], is_steep: Bool<'b>, rises: Bool<'b>) -> Int<'b> {
    let pixel = point.map(|position| (position - 1).shr_signed(8));
    let [x, y] = [0, 1].map(|axis| point[axis] - (pixel[axis] << 8) - 128);
    let distance = x.abs() + y.abs();
    let is_inside = distance.lt(128) | (distance.eq(128) & x.gt(0) & (is_steep | x.ne(128)));
    let is_short = is_steep.select(y, x).gt(0) ^ rises;
    is_steep.select(pixel[1], pixel[0]) + (!is_short & !is_inside).select(rises.select(x.builder().int(1), -1), 0)
}

pub fn line<'b>(given: [Corner<'b>; 2]) -> Outline<'b> {
    let b = given[0][0].builder();
    let snapped = given.map(|[x, y, z, w]| {
        let [x, y] = [x, y].map(|value| setup::snap(value).to_float() / 256.0);
        [x, y, z, w]
    });
    let length = (given[1][0] - given[0][0]).abs().max((given[1][1] - given[0][1]).abs());
    let is_long = (length * OVERSHOOT).gt(1.0 / 256.0);
    let [from, to] = [0, 1].map(|end| [0, 1, 2, 3].map(|word| is_long.select(given[end][word], snapped[end][word])));
    let [dx, dy] = [0, 1].map(|axis| snapped[1][axis] - snapped[0][axis]);
    let is_steep = dy.abs().gt(dx.abs());
    let (rises, ends) = (is_steep.select(dy, dx).gt(0.0), [from, to].map(|end| [snap(end[0]), snap(end[1])]));
    let [start, stop] = ends.map(|end| next_diamond(end, is_steep, rises));
    let along = [rises.select(start, stop + 1), rises.select(stop, start + 1)];
    let width = (b.argument(argument::PARAMETERS).read_float(offset_of!(Parameters, line_width)) + 0.5).to_int();
    let [first, second] = ends.map(|[x, y]| is_steep.select(x, y));
    let across = [first.min(second) - (width << 7) - 128, first.max(second) + (width << 7) + 128].map(pixel_from);
    let side = [is_steep, !is_steep].map(|is_minor| is_minor.select(width.to_float(), 0.0));
    Outline {
        corners: [from, to, [from[0] + side[0], from[1] + side[1], from[2], from[3]]],
        flags: Record::LINE | Record::BAND,
        reach: None,
        pixels: [is_steep, !is_steep].map(|is_minor| [0, 1].map(|end| is_minor.select(across[end], along[end]))),
    }
}

/// A point on each of the two edges of a [`Record::BAND`] with these corners, and the slopes that lead inwards from it.
pub fn band_edges<'b>(corners: [[Float<'b>; 2]; 3]) -> [[[Int<'b>; 2]; 2]; 2] {
    let side = [0, 1].map(|axis| (corners[2][axis] - corners[0][axis]).to_nearest_int() << 7);
    let ([from, to], is_steep) = ([0, 1].map(|end| corners[end].map(snap)), side[0].ne(0));
    let runs_forwards = is_steep.select_bool(from[1].ge(to[1]), from[0].lt(to[0]));
    let slopes = [from[1] - to[1], to[0] - from[0]].map(|slope| runs_forwards.select(slope, -slope));
    [
        [[0, 1].map(|axis| from[axis] - side[axis]), slopes],
        [[0, 1].map(|axis| from[axis] + side[axis]), slopes.map(|it| -it)],
    ]
}
