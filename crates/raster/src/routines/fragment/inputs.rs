//! What a fragment shader reads, interpolated straight from the vertices.
//!
//! Nothing is set up for an attribute in advance, which is what makes tiny triangles cheap. For a large one, the work
//! that depends on the primitive alone moves out of the loop over its blocks by itself.

use std::mem::offset_of;

use tilegl_shader::stage::{
    FragmentLayout, Interpolation, Layout, Position, Sampling, Shader, Slot, System, Varying, slot,
};
use tilegl_shader::{Bool, Builder, Float, Handle, Int, Scalar};

use super::{FragmentKey, Run, Sample};
use crate::pipeline::layout::{back_color, unwritten};
use crate::record::{Note, Record, Route};
use crate::routines::argument;
use crate::routines::setup::doubled_area;
use crate::state::{Parameters, PolygonMode, RasterModes, Viewports, sample_positions};

pub fn layout(shader: &Shader) -> &FragmentLayout {
    let Layout::Fragment(layout) = &shader.layout else { panic!("not a fragment shader") };
    layout
}

pub fn varying(shader: &Shader, slot: Slot) -> Varying {
    layout(shader).inputs.get(&slot).copied().unwrap_or_default()
}

pub fn interpolation(shader: &Shader, modes: &RasterModes, slot: Slot) -> Interpolation {
    let is_color = (slot::COLOR..slot::TEX_COORD).contains(&slot);
    let front = if is_color { slot::COLOR + (slot - slot::COLOR) % 8 } else { slot };
    let is_integer = matches!(slot, slot::LAYER..=slot::VIEWPORT_MASK | slot::PRIMITIVE_ID | slot::LAYER_IS_RELATIVE);
    let default =
        if is_integer || (is_color && modes.flat_colors) { Interpolation::Flat } else { Interpolation::Smooth };
    varying(shader, front).interpolation.unwrap_or(default)
}

/// From the centre of the pixel.
pub fn sample_offset(samples: u32, index: Int) -> [Float; 2] {
    [0, 1].map(|axis| {
        let table: Vec<u32> =
            sample_positions(samples).iter().map(|at| (f32::from(at[axis]) / 16.0 - 0.5).to_bits()).collect();
        index.builder().lookup(&table, index).as_float()
    })
}

pub struct Primitive<'a, 'b> {
    b: &'b Builder,
    key: &'a FragmentKey,
    shader: &'a Shader,
    run: Scalar<'b>,
    record: Scalar<'b>,
    vertices: Scalar<'b>,
    /// How the weights of corners 1 and 2 change along x and y.
    gradients: [[Float<'b>; 2]; 2],
}

impl<'a, 'b> Primitive<'a, 'b> {
    pub fn new(
        b: &'b Builder,
        key: &'a FragmentKey,
        shader: &'a Shader,
        run: Scalar<'b>,
        vertices: Scalar<'b>,
    ) -> Self {
        let record = run.read_address(offset_of!(Run, record));
        let mut primitive = Primitive { b, key, shader, run, record, vertices, gradients: [[b.float(0.0); 2]; 2] };
        let sides @ [[dx1, dy1], [dx2, dy2]] = [1, 2].map(|corner| [0, 1].map(|axis| primitive.side(corner, axis)));
        let scale = 1.0 / doubled_area(sides[0], sides[1]);
        primitive.gradients = [[dy2 * scale, dx2 * -scale], [dy1 * -scale, dx1 * scale]];
        primitive
    }

    fn corner(&self, corner: usize, word: usize) -> Float<'b> {
        self.record.read_float(16 * corner + 4 * word)
    }

    fn side(&self, corner: usize, word: usize) -> Float<'b> {
        self.corner(corner, word) - self.corner(0, word)
    }

    fn flags(&self) -> Scalar<'b> {
        self.record.read_u32(offset_of!(Record, flags))
    }

    pub fn is_back_facing(&self) -> Bool<'b> {
        if self.key.corners < 3 { self.b.bool(false) } else { (self.flags() & Record::BACK_FACING as i32).ne(0) }
    }

    /// A constant, unless the two faces of a polygon are drawn in different ways.
    fn is_drawn_as(&self, mode: PolygonMode) -> Bool<'b> {
        let RasterModes { polygon_modes, cull, .. } = self.key.raster;
        let [front, back] = [0, 1].map(|side| polygon_modes[if cull[side] { 1 - side } else { side }] == mode);
        match self.key.corners {
            1 => self.b.bool(mode == PolygonMode::Point),
            2 => self.b.bool(mode == PolygonMode::Line),
            _ if front == back => self.b.bool(front),
            _ => self.is_back_facing() ^ front,
        }
    }

    fn vertex_word(&self, corner: usize, slot: Slot) -> Int<'b> {
        let vertex = self.vertices + self.record.read_u32(offset_of!(Record, vertices) + 4 * corner);
        let read =
            |slot| self.key.layout.word(slot).map_or(self.b.uint(unwritten(slot)), |word| vertex.read_int(4 * word));
        match back_color(slot) {
            Some(back) if self.key.raster.two_sided_colors => self.is_back_facing().select(read(back), read(slot)),
            _ => read(slot),
        }
    }

    pub fn depth_limits(&self) -> [Float<'b>; 2] {
        let row = self.b.argument(argument::VIEWPORTS) + ((self.flags() & Route::VIEWPORT_BITS as i32) << 2);
        [0, 64].map(|limit| row.read_float(offset_of!(Viewports, depth_limits) + limit))
    }

    fn parameter(&self, offset: usize) -> Float<'b> {
        self.b.argument(argument::PARAMETERS).read_float(offset)
    }
}

/// The fragments of one primitive in one vector.
pub struct Fragments<'a, 'b> {
    pub primitive: &'a Primitive<'a, 'b>,
    pixel: [Int<'b>; 2],
    /// From corner 0 to each pixel's centre.
    centre: [Float<'b>; 2],
    samples: Vec<Sample<'b>>,
    per_sample: bool,
}

type Offset<'b> = Option<[Float<'b>; 2]>;

impl<'a, 'b> Fragments<'a, 'b> {
    pub(super) fn new(
        primitive: &'a Primitive<'a, 'b>,
        pixel: [Int<'b>; 2],
        samples: &[Sample<'b>],
        per_sample: bool,
    ) -> Self {
        let centre = [0, 1].map(|axis| pixel[axis].to_float() - (primitive.corner(0, axis) - 0.5));
        Fragments { primitive, pixel, centre, samples: samples.to_vec(), per_sample }
    }

    /// Where the shader runs.
    fn shaded_at(&self) -> Offset<'b> {
        self.samples[0].offset.filter(|_| self.per_sample)
    }

    /// The weights of corners 1 and 2, linear on the screen.
    fn weights(&self, offset: Offset<'b>) -> [Float<'b>; 2] {
        let at = offset.map_or(self.centre, |offset| [0, 1].map(|axis| self.centre[axis] + offset[axis]));
        self.primitive.gradients.map(|gradient| Float::dot(&gradient, &at))
    }

    /// `values` at the three corners, blended. A line has no use for the third, and a point for any but one.
    fn blend(&self, values: [Float<'b>; 3], weights: [Float<'b>; 2]) -> Float<'b> {
        let corners = 1..self.primitive.key.corners;
        corners.fold(values[0], |sum, corner| (values[corner] - values[0]).fma(weights[corner - 1], sum))
    }

    fn linear_weights(&self, offset: Offset<'b>) -> [Float<'b>; 2] {
        let [along, across] = self.weights(offset);
        [along, self.primitive.is_drawn_as(PolygonMode::Fill).select(across, 0.0)]
    }

    fn reciprocal_w(&self, offset: Offset<'b>) -> Float<'b> {
        self.blend([0, 1, 2].map(|corner| self.primitive.corner(corner, 3)), self.linear_weights(offset))
    }

    fn depth_at(&self, offset: Offset<'b>) -> Float<'b> {
        let primitive = self.primitive;
        let rises = [1, 2].map(|corner| primitive.side(corner, 2));
        let [dx, dy] = [0, 1].map(|axis| Float::dot(&rises, &primitive.gradients.map(|gradient| gradient[axis])));
        let depth = dx.fma(self.centre[0], dy.fma(self.centre[1], primitive.corner(0, 2)));
        offset.map_or(depth, |offset| depth + Float::dot(&[dx, dy], &offset))
    }

    pub(super) fn depth(&self, sample: &Sample<'b>) -> Float<'b> {
        self.depth_at(sample.offset)
    }

    /// The centre if every sample is covered, and else the first that is.
    fn centroid(&self) -> Offset<'b> {
        let last = self.samples[self.samples.len() - 1].offset?;
        let full =
            self.samples.iter().fold(self.primitive.b.bool(!self.per_sample), |all, sample| all & sample.covered);
        Some([0, 1].map(|axis| {
            let first =
                self.samples.iter().rev().fold(last[axis], |other, sample| {
                    sample.covered.select(sample.offset.unwrap_or(last)[axis], other)
                });
            full.select(self.primitive.b.float(0.0), first)
        }))
    }

    pub fn input(&self, slot: Slot, at: Option<Position<Int<'b>>>) -> Int<'b> {
        let (primitive @ Primitive { b, key, shader, .. }, modes) = (self.primitive, &self.primitive.key.raster);
        if slot == slot::VIEWPORT_INDEX && key.layout.word(slot::VIEWPORT_MASK).is_some() {
            return primitive.flags().splat() & Route::VIEWPORT_BITS;
        }
        let offset = match at {
            None if varying(shader, slot).sampling != Sampling::Centroid => self.shaded_at(),
            None | Some(Position::Centroid) => self.centroid(),
            Some(Position::Sample(index)) => key.is_multisample().then(|| sample_offset(key.target.samples, index)),
            Some(Position::Offset(offset)) => Some(offset.map(Int::as_float)),
        };
        let values = [0, 1, 2].map(|corner| primitive.vertex_word(corner, slot).as_float());
        let value = match interpolation(shader, modes, slot) {
            _ if values.iter().all(|value| value.constant().is_some()) => values[2],
            Interpolation::Flat => values[2],
            Interpolation::NoPerspective => self.blend(values, self.linear_weights(offset)),
            Interpolation::Smooth => {
                let (weights, w) = (self.linear_weights(offset), 1.0 / self.reciprocal_w(offset));
                self.blend(values, [0, 1].map(|index| weights[index] * primitive.corner(index + 1, 3) * w))
            }
        };
        let set = slot.wrapping_sub(slot::TEX_COORD) / 4;
        if set < 8 && modes.point_sprites && modes.sprite_coordinates >> set & 1 != 0 {
            let sprite = if slot % 4 < 2 {
                self.point_coordinate(slot as usize % 4)
            } else {
                b.uint(unwritten(slot)).as_float()
            };
            return primitive.is_drawn_as(PolygonMode::Point).select(sprite, value).as_int();
        }
        value.as_int()
    }

    fn point_coordinate(&self, axis: usize) -> Float<'b> {
        let weight = self.weights(self.shaded_at())[axis];
        if axis == 1 && self.primitive.key.raster.sprite_origin_is_top { 0.5 - weight } else { weight + 0.5 }
    }

    fn window_coordinate(&self, axis: usize) -> Float<'b> {
        let Primitive { b, shader, .. } = self.primitive;
        let (layout, corner) = (layout(shader), self.pixel[axis].to_float());
        let mut position = self.shaded_at().map_or(corner + 0.5, |offset| corner + (offset[axis] + 0.5));
        if axis == 1 && layout.origin_upper_left {
            position = b.argument(argument::VIEWPORTS).read_float(offset_of!(Viewports, framebuffer_height)) - position;
        }
        if layout.pixel_center_integer { position - 0.5 } else { position }
    }

    pub fn system(&self, value: System) -> Option<Int<'b>> {
        let primitive @ Primitive { b, key, run, .. } = self.primitive;
        Some(match value {
            System::FragCoord(axis @ ..2) => self.window_coordinate(axis.into()).as_int(),
            System::FragCoord(2) => self.depth_at(self.shaded_at()).as_int(),
            System::FragCoord(_) => self.reciprocal_w(self.shaded_at()).as_int(),
            System::FrontFacing => (!primitive.is_back_facing()).to_int(),
            System::PointCoord(axis) => self.point_coordinate(axis.into()).as_int(),
            System::PrimitiveId if key.layout.word(slot::PRIMITIVE_ID).is_some() => {
                primitive.vertex_word(2, slot::PRIMITIVE_ID)
            }
            System::PrimitiveId => run.read_int(offset_of!(Run, note) + offset_of!(Note, id)),
            System::SampleId => self.samples[0].index.splat(),
            System::SamplePosition(axis) => {
                self.shaded_at().map_or(b.float(0.5), |offset| offset[usize::from(axis)] + 0.5).as_int()
            }
            System::SampleMaskIn if !key.is_multisample() => b.int(1),
            System::SampleMaskIn => self
                .samples
                .iter()
                .fold(b.int(0), |mask, sample| mask | (sample.covered.to_int() << sample.index.splat())),
            System::SampleCount => b.uint(key.target.samples),
            _ => return None,
        })
    }

    /// The fragments that line and polygon stipple let through.
    pub fn stipple(&self) -> Bool<'b> {
        let primitive @ Primitive { b, key, run, .. } = self.primitive;
        let has_bit = |pattern: Int<'b>, bit: Int<'b>| ((pattern >> bit) & 1).ne(0);
        let mut kept = b.bool(true);
        if key.raster.polygon_stipple {
            let row = b
                .argument(argument::PARAMETERS)
                .gather((self.pixel[1] & 31) << 2, offset_of!(Parameters, polygon_stipple));
            kept = kept & (has_bit(row, self.pixel[0] & 31) | !primitive.is_drawn_as(PolygonMode::Fill));
        }
        if key.raster.line_stipple {
            let length = primitive.side(1, 0).abs().max(primitive.side(1, 1).abs());
            let counter =
                self.weights(None)[0].fma(length, run.read_float(offset_of!(Run, note) + offset_of!(Note, stipple)));
            let bit = (counter.max(0.0) / primitive.parameter(offset_of!(Parameters, stipple_repeat))).to_int() & 15;
            let pattern = primitive.parameter(offset_of!(Parameters, stipple_pattern)).as_int();
            kept = kept & (has_bit(pattern, bit) | !primitive.is_drawn_as(PolygonMode::Line));
        }
        kept
    }

    /// The share of sixteen points of each pixel that are inside the polygon. The shares of neighbours add up to one.
    fn polygon_coverage(&self) -> Float<'b> {
        let primitive @ Primitive { b, .. } = self.primitive;
        let is_inner = [0, 1, 2].map(|corner| (primitive.flags() & (Record::INNER_EDGE << corner) as i32).ne(0));
        // No two points share a row, a column or a diagonal.
        const ROWS: [u8; 16] = [7, 10, 2, 13, 9, 1, 4, 8, 0, 3, 14, 6, 11, 15, 5, 12];
        (0..).zip(ROWS).fold(b.float(0.0), |sum, point| {
            let offset = [point.0, point.1].map(|place: u8| b.float((f32::from(place) - 7.5) / 16.0));
            let [second, third] = self.weights(Some(offset));
            let [x, y, z] = [1.0 - second - third, second, third].map(|weight| weight.ge(0.0));
            ((x | is_inner[0]) & (y | is_inner[1]) & (z | is_inner[2])).select(sum + 1.0 / 16.0, sum)
        })
    }

    /// How much of each pixel a smooth point, line or polygon covers, if there can be any.
    pub fn smooth_coverage(&self) -> Option<Float<'b>> {
        let primitive @ Primitive { b, key, .. } = self.primitive;
        let [along, across] = self.weights(None);
        let [dx, dy] = [0, 1].map(|axis| primitive.side(1, axis));
        let mut coverage = b.float(1.0);
        if key.raster.smooth_lines && !key.is_multisample() {
            let length = Float::dot(&[dx, dy], &[dx, dy]).sqrt();
            let sideways = primitive.parameter(offset_of!(Parameters, line_width)).fma(0.5, 0.5) - across.abs();
            let lengthways = along.min(1.0 - along).fma(length, 0.5);
            coverage =
                primitive.is_drawn_as(PolygonMode::Line).select(sideways.saturate() * lengthways.saturate(), coverage);
        }
        if key.raster.smooth_points && !key.raster.point_sprites {
            let radius = Float::dot(&[along, across], &[along, across]).sqrt();
            let inside = (0.5 - radius).fma(dx, 0.5).saturate();
            coverage = primitive.is_drawn_as(PolygonMode::Point).select(inside, coverage);
        }
        if key.raster.smooth_polygons && key.corners == 3 {
            coverage = primitive.is_drawn_as(PolygonMode::Fill).select(self.polygon_coverage(), coverage);
        }
        coverage.constant().is_none().then_some(coverage)
    }
}
