//! The level of detail, and the line that anisotropic filtering samples along (GL 4.6 §8.14).

use std::mem::offset_of;

use tilegl_interface::{Dimensions, Lod};
use tilegl_shader::{Float, Int};

use super::view::Descriptor;
use super::{Filter, Lookup, MAX_LOD_BIAS, cube};

pub(super) struct Footprint<'b> {
    /// Biased, and not yet clamped.
    pub lod: Float<'b>,
    pub line: Option<Line<'b>>,
}

/// The long axis of a pixel's footprint, in texture coordinates.
#[derive(Clone, Copy)]
pub(super) struct Line<'b> {
    pub direction: [Float<'b>; 2],
    /// A whole number from 1 to the largest anisotropy.
    pub taps: Float<'b>,
}

/// Half the logarithm, within 0.0005, and exact for powers of two. Zero gives about -63.
fn log2_of_root(square: Float) -> Float {
    let bits = square.as_int();
    let fraction = ((bits & 0x7f_ffff) | 1f32.to_bits()).as_float() - 1.0;
    let straight = bits.to_float().fma(0.5 / (1 << 23) as f32, -63.5);
    fraction.fnma(fraction, fraction).fma(fraction.fma(-0.078_424_1, 0.210_788_3), straight)
}

impl<'b> Lookup<'b> {
    pub(super) fn footprint(&self, lod: Lod<Int<'b>>) -> Footprint<'b> {
        let bias = self.descriptor.read_float(offset_of!(Descriptor, lod_bias));
        let implicit =
            || self.place.has_derivatives.then(|| [Float::ddx, Float::ddy].map(|take| self.coordinates().map(take)));
        let (bias, gradients) = match lod {
            Lod::Implicit => (bias, implicit()),
            Lod::Bias(extra) => ((bias + extra.as_float()).clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS), implicit()),
            Lod::Explicit(lod) => (bias + lod.as_float(), None),
            Lod::Gradients { x, y } => (bias, Some([x, y].map(|gradient| gradient.map(Int::as_float)))),
        };
        let Some(mut gradients) = gradients else { return Footprint { lod: bias, line: None } };
        if self.is_cube() {
            let face = cube::Face::facing(self.coordinates());
            gradients = gradients.map(|gradient| face.gradient(self.coordinates(), gradient)).map(|[s, t]| [s, t, t]);
        }
        let [along_x, along_y] = gradients.map(|gradient| {
            let texels = [0, 1, 2].map(|axis| match self.sampler.dimensions {
                Dimensions::Rectangle => gradient[axis],
                _ => gradient[axis] * self.unframed_size(self.base_level(), axis).1,
            });
            Float::dot(&texels[..self.axes()], &texels)
        });
        let longer = along_x.max(along_y);
        if !self.key.anisotropic || self.axes() != 2 {
            return Footprint { lod: log2_of_root(longer) + bias, line: None };
        }
        // Taps closer than a texel add nothing, and the slack keeps rounding from adding one to a square footprint.
        let ratio = (longer / along_x.min(along_y).max(1.0)).sqrt() - 0.01;
        let taps = ratio.ceil().clamp(1.0, self.descriptor.read_float(offset_of!(Descriptor, anisotropy)));
        let direction = [0, 1].map(|axis| along_x.gt(along_y).select(gradients[0][axis], gradients[1][axis]));
        Footprint { lod: log2_of_root(longer / (taps * taps)) + bias, line: Some(Line { direction, taps }) }
    }

    pub(super) fn clamp_lod(&self, lod: Float<'b>) -> Float<'b> {
        let limit = |offset| self.descriptor.read_float(offset);
        lod.clamp(limit(offset_of!(Descriptor, min_lod)), limit(offset_of!(Descriptor, max_lod)))
    }

    /// The level that a clamped level of detail selects. A fraction is the weight of the next one.
    pub(super) fn level_position(&self, lod: Float<'b>) -> Float<'b> {
        let position = lod.clamp(0.0, self.descriptor.read_float(offset_of!(Descriptor, float_last_level)));
        match self.key.modes.mipmap.filter(|_| self.key.many_levels) {
            None => self.b.float(0.0),
            Some(Filter::Nearest) => (position - 0.5).ceil().abs(),
            Some(Filter::Linear) => position,
        }
    }
}
