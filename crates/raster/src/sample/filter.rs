//! Filtering within a level, between levels, and along a line.

use std::mem::offset_of;

use smallvec::SmallVec;
use tilegl_interface::{Dimensions, Lod, TextureOp};
use tilegl_shader::{Bool, Float, Int, Var};

use super::level::LevelView;
use super::lod::Line;
use super::texel::Form;
use super::view::Descriptor;
use super::wrap::Span;
use super::{Filter, Lookup, Point, Reduction, Words, cube};
use crate::format::Encoding;

/// The texels around a point. Bit `n` of an index picks the second one along axis `n`.
pub(super) type Taps<'b> = SmallVec<[Words<'b>; 4]>;

impl<'b> Lookup<'b> {
    pub(super) fn is_gather(&self) -> bool {
        matches!(self.request.op, TextureOp::Gather(_))
    }

    pub(super) fn sample(&self, lod: Lod<Int<'b>>) -> [Int<'b>; 4] {
        let footprint = self.footprint(lod);
        let (lod, point) = (self.clamp_lod(footprint.lod), self.point());
        match footprint.line {
            None => self.sample_point(point, lod),
            Some(line) => self.sample_line(point, lod, line),
        }
    }

    /// In the order of `textureGather`.
    pub(super) fn gather(&self) -> [[Int<'b>; 4]; 4] {
        let form = self.form(self.is_seamless());
        let (level, point) = (self.base_level(), self.point());
        let spans = self.spans(level, point, self.b.bool(true), form);
        let taps = self.taps(level, point, &spans, 1 << spans.len(), form);
        [2, 3, 1, 0].map(|tap| self.to_color(&taps[tap % taps.len()], form))
    }

    fn sample_line(&self, centre: Point<'b>, lod: Float<'b>, line: Line<'b>) -> [Int<'b>; 4] {
        let (b, share, reduction) = (self.b, 1.0 / line.taps, self.key.modes.reduction);
        let (tap, sums) = (b.var(b.float(0.5)), [(); 4].map(|()| b.var(b.float(0.0))));
        b.repeat(|done| {
            let (mut point, along) = (centre, tap.get().fma(share, -0.5));
            for (coordinate, step) in point.coordinates.iter_mut().zip(line.direction) {
                *coordinate = step.fma(along, *coordinate);
            }
            for (sum, value) in sums.iter().zip(self.sample_point(point, lod)) {
                let (known, value) = (sum.get(), value.as_float());
                let both = reduction.combine(known, value);
                sum.set(both.map_or_else(|| known + value, |both| tap.get().lt(1.0).select(value, both)));
            }
            tap.set(tap.get() + 1.0);
            b.break_if(!tap.get().lt(line.taps), done);
        });
        sums.map(|sum| if reduction == Reduction::Mean { sum.get() / line.taps } else { sum.get() }.as_int())
    }

    fn sample_point(&self, point: Point<'b>, lod: Float<'b>) -> [Int<'b>; 4] {
        let modes = self.key.modes;
        let linear = match (modes.magnify, modes.minify) {
            (Filter::Linear, Filter::Nearest) => lod.le(0.0),
            (Filter::Nearest, Filter::Linear) => lod.gt(0.0),
            (both, _) => self.b.bool(both == Filter::Linear),
        };
        let form = self.form(self.blends_levels() || linear.constant() != Some(false));
        if !self.tries_centres() {
            return self.to_color(&self.filter_levels(point, lod, linear, form), form);
        }
        let (b, level) = (self.b, self.base_level());
        let spans = self.spans(level, point, linear, form);
        let results: SmallVec<[Var<Int>; 4]> = (0..self.word_count(form)).map(|_| b.var(b.int(0))).collect();
        let keep = |words: Words<'b>| results.iter().zip(words).for_each(|(result, word)| result.set(word));
        b.either(
            self.is_on_centre(&spans, form).all(),
            || keep(self.taps(level, point, &spans, 1, form).swap_remove(0)),
            || keep(self.filter_levels(point, lod, linear, form)),
        );
        self.to_color(&results.iter().map(|result| result.get()).collect(), form)
    }

    /// A picture that is drawn at its own size needs one texel of each four, whatever its filter.
    pub(super) fn tries_centres(&self) -> bool {
        let modes = self.key.modes;
        self.place.has_derivatives
            && self.is_like_a_screen()
            && [modes.magnify, modes.minify] == [Filter::Linear; 2]
            && matches!(self.sampler.dimensions, Dimensions::Two | Dimensions::Rectangle | Dimensions::External)
            && modes.reduction == Reduction::Mean
            && !(self.key.one_row || self.key.anisotropic || self.is_gather() || self.comparison().is_some())
    }

    fn is_on_centre(&self, spans: &[Span<'b>], form: Form) -> Bool<'b> {
        let weight = |(axis, span): (usize, &Span<'b>)| match form {
            Form::Packed => span.weight & if self.mixes_bytes(form, axis) { 127 } else { 255 },
            _ => span.weight,
        };
        spans.iter().enumerate().map(weight).fold(self.b.int(0), |any, weight| any | weight).eq(0)
    }

    fn filter_levels(&self, point: Point<'b>, lod: Float<'b>, linear: Bool<'b>, form: Form) -> Words<'b> {
        let (position, blends_levels) = (self.level_position(lod), self.blends_levels());
        let (level, weight) = (position.to_int(), form.weight(position.fract()));
        let (filter, len) = (|level| self.filter(level, point, linear, form), self.word_count(form));
        // A level with no weight has no say, even if it holds an infinity.
        let mix = |near: &Words<'b>, far: &Words<'b>| -> Words<'b> {
            let keeps_near = weight.eq(0) & (form != Form::Packed);
            near.iter().zip(form.lerp(near, far, weight)).map(|(&near, mixed)| keeps_near.select(near, mixed)).collect()
        };
        if self.has_levels_by_lane() {
            let filter = |level| match self.uses_pairs() {
                true => self.filter_pairs(level, point, linear),
                false => filter(self.base_level().paired(self.descriptor, level)),
            };
            let near = filter(level);
            let results: SmallVec<[Var<Int>; 4]> = near.iter().map(|&word| self.b.var(word)).collect();
            self.b.when((weight.ne(0) & blends_levels).any(), || {
                let far = filter((level + 1).umin(self.last_level()));
                results.iter().zip(mix(&near, &far)).for_each(|(result, word)| result.set(word));
            });
            results.into_iter().map(Var::get).collect()
        } else if blends_levels {
            let [near, far] = self.at_levels([level, weight.eq(0).select(level, level + 1)], len, filter);
            mix(&near, &far)
        } else {
            let [words] = self.at_levels([level], len, filter);
            words
        }
    }

    fn blends_levels(&self) -> bool {
        self.key.modes.mipmap == Some(Filter::Linear) && self.key.many_levels
    }

    /// Mixes along the last axis first.
    fn filter(&self, level: LevelView<'b>, point: Point<'b>, linear: Bool<'b>, form: Form) -> Words<'b> {
        let spans = self.spans(level, point, linear, form);
        if linear.constant() == Some(false) {
            return self.taps(level, point, &spans, 1, form).swap_remove(0);
        }
        let first_form = if self.mixes_bytes(form, spans.len() - 1) { Form::Stored } else { form };
        let mut taps = self.taps(level, point, &spans, 1 << spans.len(), first_form);
        let first = taps[0].clone();
        for (axis, span) in spans.iter().enumerate().rev() {
            let mix = |(from, to): (&Words<'b>, &Words<'b>)| match self.mixes_bytes(form, axis) {
                true => self.mix_bytes(from[0], to[0], span.weight),
                false => form.lerp(from, to, span.weight),
            };
            taps = taps.iter().zip(&taps[1 << axis..]).map(mix).collect();
        }
        // An infinite neighbour would otherwise spoil a texel only when some other lane is off its centre.
        let is_alone =
            self.is_on_centre(&spans, form) & (self.tries_centres() && self.format.encoding == Encoding::Float);
        taps[0].iter().zip(first.iter().cycle()).map(|(&mixed, &first)| is_alone.select(first, mixed)).collect()
    }

    fn spans(&self, level: LevelView<'b>, point: Point<'b>, linear: Bool<'b>, form: Form) -> SmallVec<[Span<'b>; 3]> {
        (0..self.axes()).map(|axis| self.span(level, axis, point.coordinates[axis], linear, form)).collect()
    }

    fn taps(&self, level: LevelView<'b>, point: Point<'b>, spans: &[Span<'b>], count: usize, form: Form) -> Taps<'b> {
        if let (Some(face), 4, true) = (point.face, count, self.is_seamless()) {
            return self.seamless_taps(level, point, face, spans, form);
        }
        let layer = self.layer_offset(level, point.layer, point.face);
        let gather = |tap: usize| {
            let along =
                spans.iter().enumerate().rev().map(|(axis, span)| level.offset(axis, span.indices[tap >> axis & 1]));
            level.read(along.fold(layer, |offset, part| offset + part))
        };
        let gathered = || (0..count).map(gather).collect();
        let stored: Taps = match count {
            _ if self.uses_plain_pairs() && (count > 1 || level.is_paired()) => {
                self.read_pairs(level, point, spans).into_iter().take(count).collect()
            }
            _ if self.tries_window(count) && (count == 4 || self.is_like_a_screen()) => {
                self.window_or(level, [0, 1].map(|axis| &spans[axis].indices[..count.min(2)]), gathered)
            }
            _ => gathered(),
        };
        let with_border = |(tap, words): (usize, Words<'b>)| {
            let sides = spans.iter().enumerate().map(|(axis, span)| span.outside[tap >> axis & 1]);
            let outside = sides.fold(self.b.bool(false), |any, outside| any | outside);
            let border = |word: usize| self.descriptor.read_int(offset_of!(Descriptor, border) + 4 * word);
            self.to_form(
                words.into_iter().enumerate().map(|(index, word)| outside.select(border(index), word)).collect(),
                form,
            )
        };
        stored.into_iter().enumerate().map(with_border).collect()
    }

    /// `count` stored texels, from whichever of two ways to read them `condition` picks.
    pub(super) fn either_taps(
        &self,
        condition: Bool<'b>,
        count: usize,
        then: impl FnOnce() -> Taps<'b>,
        otherwise: impl FnOnce() -> Taps<'b>,
    ) -> Taps<'b> {
        let (b, words) = (self.b, self.format.words());
        let kept: Vec<Var<Int>> = (0..count * words).map(|_| b.var(b.int(0))).collect();
        let keep = |taps: Taps<'b>| kept.iter().zip(taps.into_iter().flatten()).for_each(|(kept, word)| kept.set(word));
        b.either(condition, || keep(then()), || keep(otherwise()));
        kept.chunks(words).map(|tap| tap.iter().map(|word| word.get()).collect()).collect()
    }

    fn layer_offset(&self, level: LevelView<'b>, layer: Option<Int<'b>>, face: Option<Int<'b>>) -> Int<'b> {
        let layer = layer.into_iter().chain(face).reduce(|layer, face| layer + face);
        layer.map_or(self.b.int(0), |layer| level.offset(2, layer.umin(level.last(2))))
    }

    /// A tap past an edge comes from the next face, and one past a corner is the mean of the other three.
    fn seamless_taps(
        &self,
        level: LevelView<'b>,
        point: Point<'b>,
        face: Int<'b>,
        spans: &[Span<'b>],
        form: Form,
    ) -> Taps<'b> {
        let b = self.b;
        let places = [0, 1, 2, 3].map(|tap: i32| [spans[0].start + (tap & 1), spans[1].start + (tap >> 1)]);
        let outside = places.map(|place| [0, 1].map(|axis| !place[axis].ule(level.last(axis))));
        let offset = |[column, row, face]: [Int<'b>; 3]| {
            let row = self.layer_offset(level, point.layer, Some(face)) + level.offset(1, row.umin(level.last(1)));
            row + level.offset(0, column.umin(level.last(0)))
        };
        let read = |places: [[Int<'b>; 3]; 4]| places.into_iter().map(|place| level.read(offset(place))).collect();
        let folded = || read(places.map(|place| cube::fold_over_edge(place, face, level.float_size(0))));
        let within = || read(places.map(|[column, row]| [column, row, face]));
        let crosses = outside.into_iter().flatten().fold(b.bool(false), |any, outside| any | outside);
        let stored = match self.uses_plain_pairs() {
            true => self.read_pairs(level, point, spans),
            false => self.either_taps(crosses.any(), places.len(), folded, within),
        };
        let taps: Taps = stored.into_iter().map(|tap| self.to_form(tap, form)).collect();
        let results: Vec<Vec<Var<Int>>> =
            taps.iter().map(|tap| tap.iter().map(|&word| b.var(word)).collect()).collect();
        let corners = outside.map(|[column, row]| column & row);
        b.when(corners.into_iter().fold(b.bool(false), |any, corner| any | corner), || {
            let [half, third] = [0.5, 1.0 / 3.0].map(|share| form.weight(b.float(share)));
            for (tap, corner) in corners.into_iter().enumerate() {
                let mean = form.lerp(&form.lerp(&taps[tap ^ 1], &taps[tap ^ 2], half), &taps[tap ^ 3], third);
                results[tap].iter().zip(mean).for_each(|(word, mean)| word.set(corner.select(mean, word.get())));
            }
        });
        results.iter().map(|tap| tap.iter().map(|word| word.get()).collect()).collect()
    }
}
