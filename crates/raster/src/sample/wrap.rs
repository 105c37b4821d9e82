//! From a coordinate to the two texels around it (GL 4.6 §8.14.2).

use tilegl_interface::Dimensions;
use tilegl_shader::{Bool, Float, Int};

use super::level::LevelView;
use super::texel::Form;
use super::{Lookup, Wrap};

/// Further than any offset reaches, and near enough for fixed point.
const FAR: f32 = 65536.0;

/// A place that is within this much of a texel's centre was meant to be on it. Hardware keeps only eight bits of a weight.
const NEAR_CENTRE: f32 = 1.0 / 1024.0;

#[derive(Clone, Copy)]
pub(super) struct Span<'b> {
    /// Before wrapping. The second texel is the next one.
    pub start: Int<'b>,
    /// Wrapped, and in range.
    pub indices: [Int<'b>; 2],
    /// Where the border colour stands in for the texel.
    pub outside: [Bool<'b>; 2],
    /// Of the second texel, in the lookup's form.
    pub weight: Int<'b>,
}

impl<'b> Lookup<'b> {
    /// The size that coordinates are scaled by.
    pub(super) fn unframed_size(&self, level: LevelView<'b>, axis: usize) -> (Int<'b>, Float<'b>) {
        let (size, float_size) = (level.size(axis), level.float_size(axis));
        if self.key.modes.framed { (size - 2, float_size - 2.0) } else { (size, float_size) }
    }

    pub(super) fn is_seamless(&self) -> bool {
        self.is_cube() && self.key.modes.seamless && !self.key.modes.framed
    }

    /// Whether every lookup stays in row 0.
    pub(super) fn has_one_row(&self) -> bool {
        let has_no_border =
            matches!(self.key.modes.wrap[1], Wrap::Repeat | Wrap::Mirror | Wrap::Edge | Wrap::MirrorEdge);
        self.axes() == 1 || (self.key.one_row && has_no_border && !self.is_cube())
    }

    /// In lanes that are not `linear`, the first texel is the nearest one and has all the weight.
    pub(super) fn span(
        &self,
        level: LevelView<'b>,
        axis: usize,
        at: Float<'b>,
        linear: Bool<'b>,
        form: Form,
    ) -> Span<'b> {
        let (b, zero) = (self.b, self.b.int(0));
        if axis == 1 && self.has_one_row() {
            return Span { start: zero, indices: [zero; 2], outside: [b.bool(false); 2], weight: zero };
        }
        let wrap = if self.is_seamless() { Wrap::Edge } else { self.key.modes.wrap[axis] };
        let (size, float_size) = self.unframed_size(level, axis);
        let last = if self.key.modes.framed { size - 1 } else { level.last(axis) };
        let offset = self.request.offset.map(|offset| offset[axis]).filter(|offset| offset.constant() != Some(0));
        let (scale, end) = match self.sampler.dimensions {
            Dimensions::Rectangle => (b.float(1.0), float_size),
            _ => (float_size, b.float(1.0)),
        };
        // These modes clamp after the offset, and the others wrap whole indices.
        let clamps_late = matches!(wrap, Wrap::HalfBorder | Wrap::MirrorHalfBorder);
        let (early_offset, offset) = if clamps_late { (offset, None) } else { (None, offset) };
        let (place, scale) = match (wrap, early_offset) {
            (Wrap::Repeat, _) => (at.fract(), scale),
            (Wrap::Mirror, _) => ((at * 0.5).fract(), scale + scale),
            (Wrap::MirrorHalfBorder, _) => {
                let texels = at.fma(scale, early_offset.map_or(b.float(0.0), Int::to_float));
                (texels.clamp(-float_size, float_size), b.float(1.0))
            }
            (_, Some(offset)) => (at.fma(scale, offset.to_float()).clamp(0.0, float_size), b.float(1.0)),
            (Wrap::HalfBorder, _) => (at.clamp(0.0, end), scale),
            (Wrap::Edge, _) if offset.is_none() && !self.is_gather() => (at.clamp(0.0, end), scale),
            _ => ((at * scale).clamp(-FAR, FAR), b.float(1.0)),
        };
        let texels = place * scale;
        // Only a linear filter reaches past the edge from a coordinate that is on it.
        let on_edge = !matches!(wrap, Wrap::Border | Wrap::MirrorEdge | Wrap::MirrorBorder)
            && (wrap != Wrap::Edge || self.is_seamless());
        let may_be_negative =
            wrap == Wrap::Border || wrap.mirrors_once() || (wrap == Wrap::Edge && scale.constant().is_some());
        let nearest = if may_be_negative { texels.floor() } else { texels }.to_int();
        let nearest = if on_edge && wrap != Wrap::Mirror { nearest.min(last) } else { nearest };
        let (first, weight) = if form == Form::Packed {
            let steps = if self.mixes_bytes(form, axis) { 128u32 } else { 256 };
            let fixed = (place * steps as f32).fma(scale, steps as f32 * -0.5).to_nearest_int();
            (fixed.shr_signed(steps.ilog2()), fixed)
        } else {
            let (place, centre) = (texels - 0.5, (texels - 0.5).round_even());
            let place = ((place - centre).abs().lt(NEAR_CENTRE) & self.tries_centres()).select(centre, place);
            (place.floor().to_int(), place.fract().as_int())
        };
        let start = linear.select(first, nearest) + offset.unwrap_or(b.int(0));
        let pair =
            [start, start + 1].map(|index| if wrap.mirrors_once() { index ^ index.shr_signed(31) } else { index });
        let repeat = |period: Int<'b>, last: Int<'b>| {
            let reduced = offset
                .map_or(start, |_| start - ((start.to_float() + 0.5) / period.to_float()).floor().to_int() * period);
            // As an unsigned number, -1 is past the end.
            let first = reduced.umin(last);
            [first, (first + 1).umin(first - last)]
        };
        let (mut indices, mut outside) = (pair.map(|index| index.max(0).min(last)), [b.bool(false); 2]);
        match wrap {
            Wrap::Repeat => indices = repeat(size, last),
            Wrap::Mirror => indices = repeat(size + size, size + last).map(|index| index.min(size + last - index)),
            Wrap::MirrorEdge => indices = pair.map(|index| index.min(last)),
            Wrap::Edge => {}
            _ if self.key.modes.framed => indices = pair.map(|index| index.clamp(-1, size)),
            Wrap::Border | Wrap::HalfBorder | Wrap::MirrorBorder | Wrap::MirrorHalfBorder => {
                indices = pair.map(|index| index.umin(last));
                outside = [0, 1].map(|tap| indices[tap].ne(pair[tap]));
            }
        }
        if self.key.modes.framed {
            indices = indices.map(|index| (index + 1).umin(level.last(axis)));
        }
        Span { start, indices, outside, weight: linear.select(weight, 0) }
    }
}
