//! Texture sampling, in IR.
//!
//! Every address is in range in every lane, whatever the coordinates are, because an integer clamp comes last.

mod cube;
mod filter;
mod level;
mod lod;
mod pairs;
#[cfg(test)]
mod tests;
mod texel;
mod twin;
mod view;
mod window;
mod wrap;

use std::mem::offset_of;

use smallvec::{SmallVec, smallvec};
use tilegl_interface::{Dimensions, Lod, Sampler, TexelType, TextureOp, TextureRequest};
use tilegl_shader::{Builder, Float, Int, Scalar};
pub use view::{
    Comparison, Filter, MAX_ANISOTROPY, MAX_LEVELS, MAX_LOD_BIAS, Modes, Reduction, Sampling, Swizzle, Wrap,
};
use view::{Descriptor, Level};
pub use view::{TextureKey, TextureView};

use crate::Format;
use crate::format::TexelCode;

/// A texel on its way through the filters, in a [`texel::Form`].
type Words<'b> = SmallVec<[Int<'b>; 4]>;

/// One request to one complete texture.
struct Lookup<'b> {
    b: &'b Builder,
    key: TextureKey,
    format: Format,
    sampler: Sampler,
    descriptor: Scalar<'b>,
    request: TextureRequest<Int<'b>>,
    place: Place,
}

/// What the stage that makes a request is like.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub has_derivatives: bool,
    /// A vector often holds a whole block of pixels.
    pub has_whole_blocks: bool,
    /// It has eight lanes, and often holds the lower or the upper half of one.
    pub has_half_blocks: bool,
}

/// A place in every level.
#[derive(Clone, Copy)]
struct Point<'b> {
    /// In a face, for a cube map. Those past [`Lookup::axes`] are ignored.
    coordinates: [Float<'b>; 3],
    /// For a cube map, that of its first face.
    layer: Option<Int<'b>>,
    face: Option<Int<'b>>,
}

/// Answers a shader's request. `descriptor` is the address of a view that has `key`.
pub fn build<'b>(
    b: &'b Builder,
    key: &TextureKey,
    sampler: Sampler,
    descriptor: Scalar<'b>,
    request: TextureRequest<Int<'b>>,
    place: Place,
) -> [Int<'b>; 4] {
    let (zero, one) = (b.int(0), if sampler.texel == TexelType::Float { b.float(1.0).as_int() } else { b.int(1) });
    let Some(format) = key.format else {
        return match request.op {
            TextureOp::Sample(_) | TextureOp::Fetch(_) => [zero, zero, zero, one],
            TextureOp::Gather(3) => [one; 4],
            TextureOp::Gather(_) | TextureOp::Size(_) | TextureOp::QueryLod => [zero; 4],
            TextureOp::Levels | TextureOp::Samples => [zero; 4],
        };
    };
    let lookup = Lookup { b, key: *key, format, sampler, descriptor, request, place };
    let pick = |color: [Int<'b>; 4], swizzle| match swizzle {
        Swizzle::Channel(index) => color[usize::from(index)],
        Swizzle::Zero => zero,
        Swizzle::One => one,
    };
    let swizzled = |color| key.modes.swizzle.map(|swizzle| pick(color, swizzle));
    match request.op {
        TextureOp::Size(level) => lookup.size(level),
        TextureOp::Levels => [if key.many_levels { lookup.last_level() + 1 } else { b.int(1) }; 4],
        TextureOp::Samples => [b.int(key.samples.into()); 4],
        TextureOp::Fetch(level) => swizzled(lookup.fetch(level)),
        _ if matches!(sampler.dimensions, Dimensions::Buffer | Dimensions::Multisample) => [zero; 4],
        TextureOp::Sample(lod) => swizzled(lookup.sample(lod)),
        TextureOp::Gather(_) if lookup.comparison().is_some() => lookup.gather().map(|color| color[0]),
        TextureOp::Gather(index) => lookup.gather().map(|color| swizzled(color)[usize::from(index)]),
        TextureOp::QueryLod => {
            let lod = lookup.footprint(Lod::Implicit).lod;
            [lookup.level_position(lookup.clamp_lod(lod)).as_int(), lod.as_int(), zero, zero]
        }
    }
}

impl<'b> Lookup<'b> {
    /// The axes that are filtered.
    fn axes(&self) -> usize {
        if self.is_cube() { 2 } else { self.sampler.dimensions.coordinates() }
    }

    fn is_cube(&self) -> bool {
        self.sampler.dimensions == Dimensions::Cube
    }

    fn coordinates(&self) -> [Float<'b>; 3] {
        [0, 1, 2].map(|axis| self.request.coordinates[axis].as_float())
    }

    fn point(&self) -> Point<'b> {
        let layer = self.sampler.arrayed.then(|| {
            let wanted = self.request.coordinates[self.sampler.dimensions.coordinates()].as_float();
            let layers = self.base_level().float_size(2);
            let (count, stride) = if self.is_cube() { ((layers / 6.0).floor(), 6) } else { (layers, 1) };
            (wanted + 0.5).clamp(0.0, count - 1.0).to_int() * stride
        });
        if !self.is_cube() {
            return Point { coordinates: self.coordinates(), layer, face: None };
        }
        let face = cube::Face::facing(self.coordinates());
        let [s, t] = face.coordinates(self.coordinates());
        Point { coordinates: [s, t, t], layer, face: Some(face.index()) }
    }

    fn size(&self, level: Int<'b>) -> [Int<'b>; 4] {
        // A filter without mipmaps has only the base level in its view, and may still ask about the others.
        let beyond = (!self.key.many_levels && level.constant() != Some(0)).then(|| level.umin(31));
        let shrunk = |side: Int<'b>| beyond.map_or(side, |steps| (side >> steps).max(1));
        let level = if self.key.many_levels { level.umin(self.last_level()) } else { self.b.int(0) };
        let side = |axis: usize| {
            let at = offset_of!(Descriptor, levels) + offset_of!(Level, size) + 4 * axis;
            match level.constant() {
                Some(0) => self.descriptor.read_int(at),
                _ => self.descriptor.gather(level * size_of::<Level>() as u32, at),
            }
        };
        std::array::from_fn(|axis| match axis {
            _ if axis < self.axes() => shrunk(side(axis) - 2 * i32::from(self.key.modes.framed)),
            _ if axis > self.axes() || !self.sampler.arrayed => self.b.int(0),
            _ if self.is_cube() => (side(2).to_float() / 6.0).to_int(),
            _ => side(2),
        })
    }

    /// A texel that does not exist reads as if all its bits were zero.
    fn fetch(&self, level_or_sample: Int<'b>) -> [Int<'b>; 4] {
        let (b, zero) = (self.b, self.b.int(0));
        let (level, sample) = match self.sampler.dimensions {
            Dimensions::Multisample => (zero, level_or_sample),
            Dimensions::Rectangle | Dimensions::Buffer => (zero, zero),
            _ => (level_or_sample, zero),
        };
        let mut position = [None; 3];
        for (axis, place) in position.iter_mut().enumerate().take(self.axes()) {
            let offset = self.request.offset.map_or(zero, |offset| offset[axis]);
            *place = Some(self.request.coordinates[axis] + offset + i32::from(self.key.modes.framed));
        }
        if self.sampler.arrayed {
            position[2] = Some(self.request.coordinates[self.axes()]);
        }
        let last_sample = u32::from(self.key.samples) - 1;
        let exists = level.ule(self.last_level()) & sample.ule(last_sample);
        let read = |level: level::LevelView<'b>| {
            let mut offset = sample.umin(last_sample) * (16 * u32::from(self.format.bytes));
            let (mut inside, mut clamped) = (exists, [[zero]; 3]);
            for (axis, index) in position.iter().enumerate().filter_map(|(axis, &index)| Some((axis, index?))) {
                inside = inside & index.ult(level.size(axis));
                clamped[axis] = [index.umin(level.last(axis))];
                offset = offset + level.offset(axis, clamped[axis][0]);
            }
            let gathered = || smallvec![level.read(offset)];
            let taps = if self.tries_window(1) {
                self.window_or(level, [&clamped[0], &clamped[1]], gathered)
            } else {
                gathered()
            };
            taps[0].iter().map(|&word| inside.select(word, 0)).collect()
        };
        let [words] = self.at_levels([level.umin(self.last_level())], self.format.words(), read);
        self.format.unpack(b, &words)
    }
}
