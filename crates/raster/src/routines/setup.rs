//! Set-up, a vector of primitives at a time: route, reject, project, snap, cull and bound.
//!
//! A point or a line starts as a triangle with no area. Its last corner is its provoking vertex again.

use std::mem::offset_of;

use tilegl_interface::slot;
use tilegl_shader::ir::{Function, MAX_LANES};
use tilegl_shader::{Bool, Builder, Float, Handle, Int, Scalar, Width};

use super::fragment::TargetKey;
use super::outline::{self, Corner, Outline};
use super::vertex_memory::{InputPrimitives, read_word};
use super::{argument, own_arguments};
use crate::MAX_VIEWPORTS;
use crate::format::Encoding;
use crate::pipeline::layout::VertexLayout;
use crate::record::{OVERSHOOT, Record, Route};
use crate::state::{Parameters, Placement, PolygonMode, RasterModes, Viewports};

/// Window coordinates that need no clipping. Their span keeps an edge's values across a tile within 32 bits.
pub const GUARD_BAND: [f32; 2] = [-8000.0, 24000.0];

/// What set-up says about one vector of primitives.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Batch {
    pub records: [Record; MAX_LANES],
    /// The first and the last pixel that each may touch, with x in the low half and y in the high.
    pub first: [u32; MAX_LANES],
    pub last: [u32; MAX_LANES],
    pub routes: [Route; MAX_LANES],
    /// A bit for each primitive that has a record.
    pub accepted: u32,
    /// A bit for each that may cover a sample when it is filled.
    pub has_pixels: u32,
    /// A bit for each that must be clipped first.
    pub crossing: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SetupKey {
    pub layout: VertexLayout,
    modes: RasterModes,
    depth: Option<Encoding>,
    multisample: bool,
    corners: usize,
    swizzles: bool,
}

impl SetupKey {
    pub fn new(modes: &RasterModes, target: &TargetKey, layout: &VertexLayout, corners: usize, swizzles: bool) -> Self {
        let as_outline =
            RasterModes { cull: [false; 2], offset: [false; 2], polygon_modes: [PolygonMode::Line; 2], ..*modes };
        let modes = if corners < 3 { as_outline } else { *modes };
        let depth = target.depth.map(|format| format.encoding).filter(|_| modes.offset != [false; 2]);
        let multisample = modes.multisample && target.samples > 1;
        SetupKey { layout: layout.clone(), modes, depth, multisample, corners, swizzles }
    }

    /// Whether its records are points or lines that are ready to be binned.
    pub fn finishes_outlines(&self) -> bool {
        let is_plain_line = self.corners == 2 && !self.modes.smooth_lines && !self.modes.line_stipple;
        self.corners == 1 || (is_plain_line && !self.multisample)
    }

    pub fn point_size_word(&self) -> Option<usize> {
        self.layout.word(slot::POINT_SIZE).filter(|_| self.modes.program_point_size)
    }
}

struct Setup<'a, 'b> {
    b: &'b Builder,
    key: &'a SetupKey,
    route: Int<'b>,
    placement: Scalar<'b>,
}

/// Where a field is in [`Viewports`], and in a [`Placement`].
type Field = [usize; 2];
const SCALE: Field = [offset_of!(Viewports, scale), offset_of!(Placement, scale)];
const OFFSET: Field = [offset_of!(Viewports, offset), offset_of!(Placement, offset)];
const BOUNDS: Field = [offset_of!(Viewports, bounds), offset_of!(Placement, bounds)];
const SCISSORS: Field = [offset_of!(Viewports, scissors), offset_of!(Placement, scissors)];

/// The x and y of each corner, in pixels.
type Corners<'b> = [[Float<'b>; 2]; 3];

/// The same as [`crate::record::snap`].
pub fn snap(value: Float) -> Int {
    (value * 256.0).to_nearest_int()
}

fn sides(corners: Corners) -> [[Float; 2]; 2] {
    [1, 2].map(|corner| [0, 1].map(|axis| corners[corner][axis] - corners[0][axis]))
}

fn select<'b>(condition: Bool<'b>, yes: Corners<'b>, no: Corners<'b>) -> Corners<'b> {
    [0, 1, 2].map(|corner| [0, 1].map(|axis| condition.select(yes[corner][axis], no[corner][axis])))
}

fn squared_distance<'b>(from: Corners<'b>, to: Corners<'b>) -> Float<'b> {
    let [x, y] = [0, 1].map(|axis| [0, 1, 2].map(|corner| from[corner][axis] - to[corner][axis]));
    Float::dot(&x, &x) + Float::dot(&y, &y)
}

/// Whether the planes through a triangle's true corners keep to [`OVERSHOOT`] throughout the snapped one. They do not if it
/// is only a few sub-pixels wide, or ends that close to its horizon.
///
/// Moving half a sub-pixel changes a corner's weight by at most that times the opposite side over the doubled area, and
/// perspective multiplies the change by at most the corner's 1/w over the least. The changes add up to zero, so half of
/// their sizes' sum is overshoot. The rest of the allowance is for the true triangle being the smaller of the two.
fn stays_tame<'b>(snapped: Corners<'b>, area: Float<'b>, reciprocals: [Float<'b>; 3]) -> Bool<'b> {
    let opposite_sides = [[2, 1], [2, 0], [1, 0]].map(|[to, from]| {
        let [dx, dy] = [0, 1].map(|axis| (snapped[to][axis] - snapped[from][axis]).abs());
        dx + dy
    });
    let least = reciprocals[0].min(reciprocals[1]).min(reciprocals[2]);
    Float::dot(&opposite_sides, &reciprocals).lt(area.abs() * (least * (512.0 * 1.25 * OVERSHOOT)))
}

/// A plane's terms are as large as the box over the doubled area, and some seventeen roundings go into their sum.
fn is_sliver<'b>(grid: [[Int<'b>; 2]; 3], area: Float<'b>) -> Bool<'b> {
    const LARGEST_TERM: f32 = 1e5;
    let [width, height] = [0, 1].map(|axis| {
        let [a, b, c] = grid.map(|corner| corner[axis]);
        (a.max(b).max(c) - a.min(b).min(c)).to_float()
    });
    (width * height).gt(area.abs() * (LARGEST_TERM * 256.0 * 256.0))
}

/// Twice the signed area. The rounding error of one product is added back, so the sign is exact.
pub fn doubled_area([[dx1, dy1], [dx2, dy2]]: [[Float; 2]; 2]) -> Float {
    let product = dx2 * dy1;
    dx1.fma(dy2, -product) + dx2.fnma(dy1, product)
}

/// A viewport or layer out of range is the first. `viewports` has those that a viewport mask chose.
fn route<'b>(
    b: &'b Builder,
    layout: &VertexLayout,
    provoking: impl Fn(usize) -> Int<'b>,
    viewports: Scalar<'b>,
) -> Int<'b> {
    let read = |slot| layout.word(slot).map_or(b.int(0), &provoking);
    let below = |value: Int<'b>, limit: Int<'b>| value.ult(limit).select(value, 0);
    let viewport = match layout.word(slot::VIEWPORT_MASK) {
        Some(_) => viewports.read_lanes(0),
        None => below(read(slot::VIEWPORT_INDEX), b.uint(MAX_VIEWPORTS as u32)),
    };
    let layer = read(slot::LAYER) + read(slot::LAYER_IS_RELATIVE).ne(0).select(viewport, 0);
    viewport | (below(layer, b.argument(argument::PARAMETERS).read_int(offset_of!(Parameters, layers))) << 16)
}

/// With `clipped` set, the primitives come from the clipper and are taken as they are.
pub fn build(key: &SetupKey) -> Function {
    let b = Builder::new();
    let [vertices, corners, viewports, clipped, batch, placement] = own_arguments(&b);
    let inputs = InputPrimitives { b: &b, layout: &key.layout, vertices, corners, count: key.corners as u32 };
    let order = match (key.corners, key.modes.first_vertex_provokes) {
        (3, true) => [1, 2, 0],
        (_, true) => [0, 1, 0],
        (_, false) => [0, 1, 2],
    };
    let offsets = order.map(|corner| inputs.offsets(b.int(corner)));
    let route = route(&b, &key.layout, |word| read_word(vertices, offsets[2], word), viewports);
    batch.store(Width::Word, offset_of!(Batch, routes), route);
    let setup = Setup { b: &b, key, route, placement };
    let positions = offsets.map(|offsets| setup.swizzled(vertices.gather4(offsets).map(Int::as_float)));
    let windows = positions.map(|position| setup.project(position));

    let (mut outside, mut inside) = setup.classify(positions, windows);
    for plane in (0..8).filter(|plane| key.modes.clip_planes >> plane & 1 != 0) {
        let word = key.layout.word(slot::CLIP_DISTANCE + plane).expect("the layout has each enabled plane");
        let distances = offsets.map(|offsets| read_word(vertices, offsets, word).as_float());
        outside = outside | all(distances.map(|distance| distance.lt(0.0)));
        inside = inside & all(distances.map(|distance| distance.ge(0.0)));
    }
    for word in (slot::CULL_DISTANCE..slot::GENERIC).filter_map(|slot| key.layout.word(slot)) {
        outside = outside | all(offsets.map(|offsets| read_word(vertices, offsets, word).as_float().lt(0.0)));
    }
    let trusted = clipped.ne(0);
    batch.store_u32(offset_of!(Batch, crossing), (!outside & !inside & !trusted).bits());

    // The clipper's rounding may leave a vertex just outside, and a NaN must not get through.
    let [low, high] = if key.modes.clips_at_sides() { [-65536.0, 65536.0] } else { GUARD_BAND };
    let exact = windows.map(|[x, y, ..]| [x, y].map(|value| value.clamp(low, high)));
    let grid = exact.map(|corner| corner.map(snap));
    let snapped = grid.map(|corner| corner.map(|value| value.to_float() / 256.0));
    if key.finishes_outlines() {
        let placed = select(squared_distance(exact, snapped).gt(setup.squared_noise()), exact, snapped);
        let ends = [0, 1].map(|end| [placed[end][0], placed[end][1], windows[end][2], windows[end][3]]);
        let size = key.point_size_word().map(|word| read_word(vertices, offsets[0], word).as_float());
        let shape = if key.corners == 1 {
            outline::point(&key.modes, key.multisample, ends[0], size)
        } else {
            outline::line(ends)
        };
        setup.store_outline(batch, shape, offsets, (inside & !outside) | trusted);
        return b.finish();
    }
    let area = doubled_area(sides(snapped));
    let clockwise = area.lt(0.0);
    let back_facing = if key.modes.front_is_clockwise { !clockwise } else { area.le(0.0) };
    let culled = (back_facing & key.modes.cull[1]) | (!back_facing & key.modes.cull[0]);
    let (first, last, has_pixels) = setup.bound(grid);
    let has_pixels = has_pixels & area.ne(0.0);
    let visible = has_pixels | key.modes.shows_outline();
    batch.store_u32(offset_of!(Batch, has_pixels), has_pixels.bits());
    let accepted = ((inside & !outside) | trusted) & !culled & visible;
    batch.store_u32(offset_of!(Batch, accepted), accepted.bits());

    b.when(accepted.any(), || {
        let offset_applies = (back_facing & key.modes.offset[1]) | (!back_facing & key.modes.offset[0]);
        let is_off_grid = squared_distance(exact, snapped).gt(setup.squared_noise());
        let choose = |is_exact| select(is_exact, exact, snapped);
        let is_sliver = is_sliver(grid, area);
        let is_sound = is_off_grid & !is_sliver & stays_tame(snapped, area, windows.map(|window| window[3]));
        let offset = offset_applies.select(setup.depth_offset(windows.map(|window| window[2]), choose(is_sound)), 0.0);
        // The edges and corners of a triangle are sound however thin it is.
        let [front, back] = key.modes.polygon_modes.map(|mode| mode != PolygonMode::Fill);
        let is_outlined = if front == back { b.bool(front) } else { back_facing ^ front };
        let corners = choose(if key.corners < 3 { is_off_grid } else { is_sound | (is_off_grid & is_outlined) });
        let corners = [0, 1, 2].map(|corner| {
            let ([x, y], [_, _, z, reciprocal]) = (corners[corner], windows[corner]);
            [x, y, if offset.constant().is_some() { z } else { z + offset }, reciprocal]
        });
        let flags = setup.route
            | back_facing.select(b.uint(Record::BACK_FACING), 0)
            | (is_sliver & !is_outlined).select(b.uint(Record::SLIVER), 0)
            | clockwise.select(b.uint(Record::CLOCKWISE), 0);
        store_records(batch, corners, [offsets[0], offsets[1], offsets[2], flags], [first, last]);
    });
    b.finish()
}

fn store_records<'b>(batch: Scalar<'b>, corners: [Corner<'b>; 3], rest: [Int<'b>; 4], [first, last]: [Int<'b>; 2]) {
    let places = first.builder().per_lane(|lane| (lane * size_of::<Record>()) as u32);
    for (words, offset) in corners.map(|corner| corner.map(Float::as_int)).into_iter().chain([rest]).zip(0..) {
        (batch + 16 * offset).scatter4(places, words);
    }
    batch.store(Width::Word, offset_of!(Batch, first), first);
    batch.store(Width::Word, offset_of!(Batch, last), last);
}

fn all<'b>([a, b, c]: [Bool<'b>; 3]) -> Bool<'b> {
    a & b & c
}

impl<'b> Setup<'_, 'b> {
    /// Each lane's entry in row `row` of one of the tables of [`Viewports`].
    fn viewport(&self, table: usize, row: usize) -> Int<'b> {
        let (viewports, start) = (self.b.argument(argument::VIEWPORTS), table + 64 * row);
        if self.key.layout.picks_viewports() {
            viewports.read_table(self.route, start)
        } else {
            viewports.read_int(start)
        }
    }

    /// The same for what says where the viewport is.
    fn placed(&self, [table, own]: Field, row: usize) -> Int<'b> {
        if self.key.layout.picks_viewports() {
            self.viewport(table, row)
        } else {
            self.placement.read_int(own + 4 * row)
        }
    }

    fn store_outline(&self, batch: Scalar<'b>, shape: Outline<'b>, vertices: [Int<'b>; 3], is_inside: Bool<'b>) {
        let table = if self.key.modes.trims_outlines { BOUNDS } else { SCISSORS };
        let [(left, right), (bottom, top)] = [0, 1].map(|axis| {
            let [first, end] = shape.pixels[axis];
            (first.max(self.placed(table, axis)), (end - 1).min(self.placed(table, axis + 2)))
        });
        let accepted = is_inside & !(left.gt(right) | bottom.gt(top));
        batch.store_u32(offset_of!(Batch, accepted), accepted.bits());
        self.b.when(accepted.any(), || {
            let second = shape.reach.unwrap_or(vertices[self.key.corners - 1]);
            let rest = [vertices[0], second, vertices[2], self.route | shape.flags];
            store_records(batch, shape.corners, rest, [left | (bottom << 16), right | (top << 16)]);
        });
    }

    fn swizzled(&self, position: [Float<'b>; 4]) -> [Float<'b>; 4] {
        if !self.key.swizzles {
            return position;
        }
        [0, 8, 16, 24].map(|shift| {
            let source = self.viewport(offset_of!(Viewports, swizzles), 0) >> shift;
            let pair = |first: usize| (source & 2).eq(0).select(position[first], position[first + 1]);
            (source & 4).eq(0).select(pair(0), pair(2)).flip_sign(source << 31)
        })
    }

    fn project(&self, position: [Float<'b>; 4]) -> [Float<'b>; 4] {
        let reciprocal = 1.0 / position[3];
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let [scale, offset] = [SCALE, OFFSET].map(|field| {
                if axis == 2 { self.viewport(field[0], axis) } else { self.placed(field, axis) }.as_float()
            });
            // A true division keeps a depth that lies on the far plane exactly there.
            if axis == 2 { position[2] / position[3] } else { position[axis] * reciprocal }.fma(scale, offset)
        });
        [x, y, z, reciprocal]
    }

    /// Corners this close to the grid were meant to be on it. Putting them there keeps flat drawing exact to the texel.
    fn squared_noise(&self) -> Float<'b> {
        let [x, y] = [0, 1].map(|axis| self.placed(SCALE, axis).as_float());
        Float::dot(&[x, y], &[x, y]) * (6.0 * f32::EPSILON * f32::EPSILON)
    }

    /// Whether a triangle is wholly outside one plane, and whether it needs no clipping.
    fn classify(&self, positions: [[Float<'b>; 4]; 3], windows: [[Float<'b>; 4]; 3]) -> (Bool<'b>, Bool<'b>) {
        let modes = &self.key.modes;
        let low = |axis: usize, w: Float<'b>| if axis == 2 && modes.zero_to_one { self.b.float(0.0) } else { -w };
        let (mut outside, mut inside) = (self.b.bool(false), all(positions.map(|position| position[3].gt(0.0))));
        for axis in 0..if modes.depth_clamp { 2 } else { 3 } {
            if axis == 2 || !modes.reaches_in_from_sides() {
                outside = outside
                    | all(positions.map(|p| p[axis].gt(p[3])))
                    | all(positions.map(|p| p[axis].lt(low(axis, p[3]))));
            }
            inside = inside
                & if axis == 2 || modes.clips_at_sides() {
                    all(positions.map(|p| p[axis].le(p[3]) & p[axis].ge(low(axis, p[3]))))
                } else {
                    let [centre, reach] =
                        [GUARD_BAND[1] + GUARD_BAND[0], GUARD_BAND[1] - GUARD_BAND[0]].map(|twice| twice / 2.0);
                    all(windows.map(|window| (window[axis] - centre).abs().lt(reach)))
                };
        }
        (outside, inside)
    }

    /// The first and last pixels with a sample inside the triangle's box, and whether there are any.
    fn bound(&self, grid: [[Int<'b>; 2]; 3]) -> (Int<'b>, Int<'b>, Bool<'b>) {
        let spread = if self.key.multisample { 112 } else { 0 };
        let [(left, right), (bottom, top)] = [0, 1].map(|axis| {
            let [a, b, c] = grid.map(|corner| corner[axis]);
            let [low, high] = [axis, axis + 2].map(|side| self.placed(BOUNDS, side));
            (
                (a.min(b).min(c) + (127 - spread)).shr_signed(8).max(low),
                (a.max(b).max(c) + (spread - 129)).shr_signed(8).min(high),
            )
        });
        (left | (bottom << 16), right | (top << 16), !(left.gt(right) | bottom.gt(top)))
    }

    /// GL 4.6 §14.6.5.
    fn depth_offset(&self, z: [Float<'b>; 3], corners: Corners<'b>) -> Float<'b> {
        let (area, [[dx1, dy1], [dx2, dy2]]) = (doubled_area(sides(corners)), sides(corners));
        let (dz1, dz2) = (z[1] - z[0], z[2] - z[0]);
        let slope = area
            .eq(0.0)
            .select(self.b.float(0.0), (dz1 * dy2 - dz2 * dy1).abs().max((dz2 * dx1 - dz1 * dx2).abs()) / area.abs());
        let resolution = match self.key.depth {
            Some(Encoding::Float) => {
                (z[0].abs().max(z[1].abs()).max(z[2].abs()).as_int() & (255u32 << 23)).as_float() / (1 << 23) as f32
            }
            // Depths are held as floats, whose last place near one is 2^-24, and interpolation can lose one more.
            Some(Encoding::FixedDepth(16)) => self.b.float(1.0 / 65535.0),
            _ => self.b.float(1.0 / (1 << 23) as f32),
        };
        let parameters = self.b.argument(argument::PARAMETERS);
        let [factor, units] = [offset_of!(Parameters, offset_factor), offset_of!(Parameters, offset_units)]
            .map(|field| parameters.read_float(field));
        let [least, most] = [0, 4].map(|at| parameters.read_float(offset_of!(Parameters, offset_range) + at));
        // A float's unit is its last place, which interpolation can round away again. Two places survive it.
        let is_lost = units.abs().eq(1.0) & (self.key.depth == Some(Encoding::Float));
        slope.fma(factor, resolution * is_lost.select(units * 2.0, units)).clamp(least, most)
    }
}
