//! What a fragment shader reads, and what else a fragment's place in its primitive decides.

use std::mem::offset_of;

use tilegl_interface::{
    FragmentLayout, Interpolation, Layout, Position, Sampling, Shader, Slot, System, Varying, slot,
};
use tilegl_shader::{Bool, Float, Handle, Int};

use super::block::Sample;
use super::planes::{Plane, Primitive, Weight};
use super::{FragmentKey, Plan};
use crate::pipeline::layout::{back_color, unwritten};
use crate::record::Route;
use crate::routines::argument;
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

/// From the depth at a pixel's centre to that at a sample. It is not fused, so that plain Rust can do the same.
pub fn rise<'b>([dx, dy]: [Float<'b>; 2], [x, y]: [Float<'b>; 2]) -> Float<'b> {
    dx * x + dy * y
}

fn is_sprite_coordinate(modes: &RasterModes, slot: Slot) -> bool {
    let set = slot.wrapping_sub(slot::TEX_COORD) / 4;
    set < 8 && modes.point_sprites && modes.sprite_coordinates >> set & 1 != 0
}

fn is_chosen_by_mask(key: &FragmentKey, slot: Slot) -> bool {
    slot == slot::VIEWPORT_INDEX && key.layout.word(slot::VIEWPORT_MASK).is_some()
}

/// The value of an input that nothing writes.
pub fn constant_input(key: &FragmentKey, slot: Slot) -> Option<u32> {
    let is_written = [Some(slot), back_color(slot)].into_iter().flatten().any(|slot| key.layout.word(slot).is_some());
    (!is_written && !is_sprite_coordinate(&key.raster, slot) && !is_chosen_by_mask(key, slot)).then(|| unwritten(slot))
}

/// The fragments of one vector.
pub struct Fragments<'a, 'b> {
    pub primitive: &'a Primitive<'a, 'b>,
    /// In the framebuffer.
    pub pixel: [Float<'b>; 2],
    /// From corner 0 to each pixel's centre.
    pub centre: [Float<'b>; 2],
    pub samples: Vec<Sample<'b>>,
    /// At the centres, if it is known already.
    pub w: Option<Float<'b>>,
}

type Offset<'b> = Option<[Float<'b>; 2]>;

impl<'b> Fragments<'_, 'b> {
    fn is_per_sample(&self) -> bool {
        self.samples.len() < self.primitive.plan.key.target.samples as usize
    }

    /// Where the shader runs.
    fn shaded_at(&self) -> Offset<'b> {
        self.samples.first()?.offset.filter(|_| self.is_per_sample())
    }

    fn parameter(&self, offset: usize) -> Float<'b> {
        self.primitive.b.argument(argument::PARAMETERS).read_float(offset)
    }

    fn place(&self, offset: Offset<'b>) -> [Float<'b>; 2] {
        offset.map_or(self.centre, |offset| [0, 1].map(|axis| self.centre[axis] + offset[axis]))
    }

    fn weight(&self, kind: Weight, weight: usize, offset: Offset<'b>) -> Float<'b> {
        let ([x, y], slope) = (self.place(offset), |axis| self.primitive.float(Plane::Slope { kind, weight, axis }));
        x.fma(slope(0), y * slope(1))
    }

    /// A line has no use for the third corner, and a point for any but one.
    fn blend(&self, slot: Slot, has_perspective: bool, offset: Offset<'b>) -> Float<'b> {
        (0..self.primitive.plan.key.corners - 1).fold(self.primitive.float(Plane::Value { slot }), |sum, weight| {
            let linear = self.weight(Weight::Linear, weight, offset);
            let share = if has_perspective { linear * self.w(offset) } else { linear };
            share.fma(self.primitive.float(Plane::Rise { slot, weight, has_perspective }), sum)
        })
    }

    /// It comes from the weights that it divides. Their rounding then only moves the sample a little, where a plane of its
    /// own would add a share of the whole distance between the corners' values.
    fn reciprocal_w(&self, offset: Offset<'b>) -> Float<'b> {
        (0..self.primitive.plan.key.corners - 1).fold(self.primitive.float(Plane::ReciprocalW), |sum, weight| {
            let rise = self.primitive.float(Plane::ReciprocalWRise { weight });
            self.weight(Weight::Linear, weight, offset).fma(rise, sum)
        })
    }

    fn w(&self, offset: Offset<'b>) -> Float<'b> {
        self.w.filter(|_| offset.is_none()).unwrap_or_else(|| 1.0 / self.reciprocal_w(offset))
    }

    /// Finds w behind a branch that flat drawing skips, to the same bits. It pays where one primitive has many blocks.
    pub fn find_w_if_in_perspective(&mut self) {
        let (b, has_perspective) = (self.primitive.b, self.primitive.word(Plane::HasPerspective).first_lane().ne(0));
        let w = b.var(b.float(1.0));
        b.when(has_perspective, || w.set(self.w(None)));
        self.w = Some(w.get());
    }

    pub fn depth(&self, offset: Offset<'b>) -> Float<'b> {
        let [dx, dy] = [0, 1].map(|axis| self.primitive.float(Plane::DepthSlope { axis }));
        let depth = dx.fma(self.centre[0], dy.fma(self.centre[1], self.primitive.float(Plane::Depth)));
        offset.map_or(depth, |offset| match offset.map(Float::constant) {
            [Some(x), Some(y)] => depth + self.primitive.float(Plane::DepthRise { offset: [x, y] }),
            _ => depth + rise([dx, dy], offset),
        })
    }

    /// The centre if every sample is covered, and else the first that is.
    fn centroid(&self) -> Offset<'b> {
        let last = self.samples[self.samples.len() - 1].offset?;
        let full =
            self.samples.iter().fold(self.primitive.b.bool(!self.is_per_sample()), |all, sample| all & sample.covered);
        Some([0, 1].map(|axis| {
            let first =
                self.samples.iter().rev().fold(last[axis], |other, sample| {
                    sample.covered.select(sample.offset.unwrap_or(last)[axis], other)
                });
            full.select(self.primitive.b.float(0.0), first)
        }))
    }

    pub fn input(&self, slot: Slot, at: Option<Position<Int<'b>>>) -> Int<'b> {
        let primitive @ Primitive { b, plan: Plan { key, shader, .. }, .. } = self.primitive;
        if is_chosen_by_mask(key, slot) {
            return primitive.word(Plane::Flags) & Route::VIEWPORT_BITS;
        }
        let offset = match at {
            None if varying(shader, slot).sampling != Sampling::Centroid => self.shaded_at(),
            None | Some(Position::Centroid) => self.centroid(),
            Some(Position::Sample(index)) => key.is_multisample().then(|| sample_offset(key.target.samples, index)),
            Some(Position::Offset(offset)) => Some(offset.map(Int::as_float)),
        };
        let value = match interpolation(shader, &key.raster, slot) {
            Interpolation::Flat => primitive.float(Plane::Flat { slot }),
            Interpolation::NoPerspective => self.blend(slot, false, offset),
            Interpolation::Smooth => self.blend(slot, true, offset),
        };
        if is_sprite_coordinate(&key.raster, slot) {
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
        let weight = self.weight(Weight::Framed, axis, self.shaded_at());
        if axis == 1 && self.primitive.plan.key.raster.sprite_origin_is_top { 0.5 - weight } else { weight + 0.5 }
    }

    fn window_coordinate(&self, axis: usize) -> Float<'b> {
        let Primitive { b, plan: Plan { shader, .. }, .. } = self.primitive;
        let (layout, corner) = (layout(shader), self.pixel[axis]);
        let mut position = self.shaded_at().map_or(corner + 0.5, |offset| corner + (offset[axis] + 0.5));
        if axis == 1 && layout.origin_upper_left {
            position = b.argument(argument::VIEWPORTS).read_float(offset_of!(Viewports, framebuffer_height)) - position;
        }
        if layout.pixel_center_integer { position - 0.5 } else { position }
    }

    pub fn system(&self, value: System) -> Int<'b> {
        let primitive @ Primitive { b, plan: Plan { key, .. }, .. } = self.primitive;
        match value {
            System::FragCoord(axis @ ..2) => self.window_coordinate(axis.into()).as_int(),
            System::FragCoord(2) => self.depth(self.shaded_at()).as_int(),
            System::FragCoord(_) => self.reciprocal_w(self.shaded_at()).as_int(),
            System::FrontFacing => (!primitive.is_back_facing()).to_int(),
            System::PointCoord(axis) => self.point_coordinate(axis.into()).as_int(),
            System::PrimitiveId if key.layout.word(slot::PRIMITIVE_ID).is_some() => {
                primitive.word(Plane::Flat { slot: slot::PRIMITIVE_ID })
            }
            System::PrimitiveId => primitive.word(Plane::Id),
            System::ViewId if key.raster.multiview => primitive.word(Plane::Flat { slot: slot::LAYER }),
            System::ViewId => b.int(0),
            System::SampleId => self.samples[0].index.splat(),
            System::SamplePosition(axis) => {
                self.shaded_at().map_or(b.float(0.5), |offset| offset[usize::from(axis)] + 0.5).as_int()
            }
            System::SampleMaskIn if !key.is_multisample() => b.int(1),
            System::SampleMaskIn => self
                .samples
                .iter()
                .fold(b.int(0), |mask, sample| mask | (sample.covered.to_int() << sample.index.splat())),
            System::GroupInvocation => (self.pixel[0].to_int() & 1) | ((self.pixel[1].to_int() & 1) << 1),
            System::SampleCount => b.uint(key.target.samples),
            other => crate::routines::host::refuse(tilegl_interface::Request::<()>::System(other)),
        }
    }

    /// The fragments that line and polygon stipple let through.
    pub fn stipple(&self) -> Bool<'b> {
        let primitive @ Primitive { b, plan: Plan { key, .. }, .. } = self.primitive;
        let has_bit = |pattern: Int<'b>, bit: Int<'b>| ((pattern >> bit) & 1).ne(0);
        let mut kept = b.bool(true);
        if key.raster.polygon_stipple {
            let row = b
                .argument(argument::PARAMETERS)
                .gather((self.pixel[1].to_int() & 31) << 2, offset_of!(Parameters, polygon_stipple));
            kept = kept & (has_bit(row, self.pixel[0].to_int() & 31) | !primitive.is_drawn_as(PolygonMode::Fill));
        }
        if key.raster.line_stipple {
            let [dx, dy] = [0, 1].map(|axis| primitive.float(Plane::Side { axis }).abs());
            let counter = self.weight(Weight::Framed, 0, None).fma(dx.max(dy), primitive.float(Plane::Stipple));
            let bit = (counter.max(0.0) / self.parameter(offset_of!(Parameters, stipple_repeat))).to_int() & 15;
            let pattern = self.parameter(offset_of!(Parameters, stipple_pattern)).as_int();
            kept = kept & (has_bit(pattern, bit) | !primitive.is_drawn_as(PolygonMode::Line));
        }
        kept
    }

    /// How much of each pixel a smooth point, line or polygon covers.
    pub fn smooth_coverage(&self) -> Float<'b> {
        let primitive @ Primitive { b, plan: Plan { key, .. }, .. } = self.primitive;
        let [along, across] = [0, 1].map(|weight| self.weight(Weight::Framed, weight, None));
        let [dx, dy] = [0, 1].map(|axis| primitive.float(Plane::Side { axis }));
        let mut coverage = b.float(1.0);
        if key.raster.smooth_lines && !key.is_multisample() {
            let length = Float::dot(&[dx, dy], &[dx, dy]).sqrt();
            let sideways = self.parameter(offset_of!(Parameters, line_width)).fma(0.5, 0.5) - across.abs();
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
        coverage
    }
}
