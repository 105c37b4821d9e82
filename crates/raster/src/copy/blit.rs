//! Copies between images, with scaling, flipping, conversion and resolving.

use super::scale::{Scaler, Tap};
use super::{bands, resolve, sized, tight_rows};
use crate::format::{Converter, Edit};
use crate::{Rect, Renderer, Rows, Target};

/// A copy from the first layer of one target to that of another.
#[derive(Clone, Copy)]
pub struct Blit<'a> {
    pub source: &'a Target,
    pub target: &'a Target,
    /// A side that is past its opposite flips the copy.
    pub from: Rect,
    pub to: Rect,
    /// The part of the source that exists. Pixels that would come from outside it stay as they are.
    pub readable: Rect,
    pub writable: Rect,
    pub linear: bool,
    /// Samples are resolved by their mean, and not by taking the first.
    pub averages: bool,
    pub edit: Option<&'a Edit<'a>>,
}

/// Where the pixels along one axis of the target come from.
#[derive(Clone, Copy)]
struct Axis {
    from: [f64; 2],
    to: [f64; 2],
}

impl Axis {
    fn position(self, index: i32) -> f64 {
        let Axis { from, to } = self;
        from[0] + (f64::from(index) + 0.5 - to[0]) * (from[1] - from[0]) / (to[1] - to[0])
    }

    fn nearest(self, index: i32) -> i32 {
        self.position(index).floor() as i32
    }

    /// 1 or -1 when nothing is scaled.
    fn step(self) -> f64 {
        (self.from[1] - self.from[0]) / (self.to[1] - self.to[0])
    }

    /// The indices in `writable` that have a source in `readable`.
    fn clip(self, writable: [i32; 2], readable: [i32; 2]) -> [i32; 2] {
        let (low, high) = (self.to[0].min(self.to[1]) as i32, self.to[0].max(self.to[1]) as i32);
        let has_source = |&index: &i32| (readable[0]..readable[1]).contains(&self.nearest(index));
        let indices = low.max(writable[0])..high.min(writable[1]);
        let ends = indices.clone().find(has_source).zip(indices.rev().find(has_source));
        ends.filter(|_| self.step() != 0.0).map_or([0, 0], |(first, last)| [first, last + 1])
    }
}

impl<'a> Blit<'a> {
    /// With the nearest filter, and clipped only to the images.
    pub fn new(source: &'a Target, from: Rect, target: &'a Target, to: Rect) -> Blit<'a> {
        let (readable, writable) = (Rect::EVERYTHING, Rect::EVERYTHING);
        Blit { source, target, from, to, readable, writable, linear: false, averages: true, edit: None }
    }

    fn axes(&self) -> [Axis; 2] {
        let axis = |from: [i32; 2], to: [i32; 2]| Axis { from: from.map(f64::from), to: to.map(f64::from) };
        let (from, to) = (self.from, self.to);
        [axis([from.left, from.right], [to.left, to.right]), axis([from.bottom, from.top], [to.bottom, to.top])]
    }

    /// Whether it takes from a pixel's samples what a read-back would.
    fn resolves(&self) -> bool {
        self.averages || !resolve::is_averaged(self.source.format)
    }

    /// Each sample of the source if the target has as many, or else one value for all of the target's.
    fn for_each_sample(&self, mut copy: impl FnMut(Option<u32>, std::ops::Range<u32>)) {
        let samples = self.target.image.extent().samples;
        if self.source.image.extent().samples == samples {
            (0..samples).for_each(|sample| copy(Some(sample), sample..sample + 1));
        } else {
            copy((!self.resolves()).then_some(0), 0..samples);
        }
    }

    fn read(&self, rows: Rows, sample: Option<u32>, out: &mut [u8]) {
        match sample {
            Some(sample) => self.source.image.read(Rows { sample, ..rows }, out),
            None => resolve::read(self.source, rows, out),
        }
    }

    fn write(&self, rect: Rect, samples: std::ops::Range<u32>, texels: &[u8]) {
        samples.for_each(|sample| self.target.image.write(tight_rows(self.target, rect, 0, sample), texels));
    }

    /// The part of `rect` that whole blocks can serve.
    fn whole_blocks(&self, rect: Rect, shift: [i32; 2]) -> Option<Rect> {
        let possible = self.axes().iter().all(|axis| axis.step() == 1.0)
            && shift.iter().all(|shift| shift % 4 == 0)
            && self.edit.is_none()
            && (self.resolves() || self.source.image.extent().samples == 1)
            && self.target.image.extent().samples == 1
            && !std::sync::Arc::ptr_eq(&self.source.image, &self.target.image)
            && resolve::has_block_path(self.source.format, self.target.format);
        let up = |side: i32| (side + 3) & !3;
        let inner = Rect { left: up(rect.left), bottom: up(rect.bottom), right: rect.right & !3, top: rect.top & !3 };
        Some(inner).filter(|inner| possible && !inner.is_empty())
    }

    fn unscaled(&self, rect: Rect, how: Converter) {
        let [x, y] = self.axes();
        let (mut texels, mut converted) = (Vec::new(), Vec::new());
        for part in bands(rect, 4) {
            let (left, bottom) = (x.nearest(part.left), y.nearest(part.bottom).min(y.nearest(part.top - 1)));
            let from =
                Rect { left, bottom, right: left + part.right - part.left, top: bottom + part.top - part.bottom };
            let rows = Rows { flipped: y.step() < 0.0, ..tight_rows(self.source, from, 0, 0) };
            self.for_each_sample(|sample, samples| {
                self.read(rows, sample, sized(&mut texels, self.source, part));
                if how.is_copy() {
                    return self.write(part, samples, &texels);
                }
                how.convert(&texels, sized(&mut converted, self.target, part));
                self.write(part, samples, &converted);
            });
        }
    }

    fn nearest(&self, rect: Rect, how: Converter) {
        let ([x, y], bytes) = (self.axes(), usize::from(self.source.format.bytes));
        let columns: Vec<i32> = (rect.left..rect.right).map(|index| x.nearest(index)).collect();
        let ends = [columns[0], columns[columns.len() - 1]];
        let (left, right) = (ends[0].min(ends[1]), ends[0].max(ends[1]) + 1);
        let (mut texels, mut picked, mut converted) = (Vec::new(), Vec::new(), Vec::new());
        for row in bands(rect, 1) {
            let from = Rect { left, right, bottom: y.nearest(row.bottom), top: y.nearest(row.bottom) + 1 };
            self.for_each_sample(|sample, samples| {
                self.read(tight_rows(self.source, from, 0, 0), sample, sized(&mut texels, self.source, from));
                for (texel, column) in sized(&mut picked, self.source, row).chunks_exact_mut(bytes).zip(&columns) {
                    let at = (column - left) as usize * bytes;
                    match bytes {
                        4 => texel.copy_from_slice(&texels[at..at + 4]),
                        _ => texel.copy_from_slice(&texels[at..at + bytes]),
                    }
                }
                how.convert(&picked, sized(&mut converted, self.target, row));
                self.write(row, samples, &converted);
            });
        }
    }

    fn filtered(&self, rect: Rect, how: Converter) {
        let ([x, y], edges) = (self.axes(), self.readable);
        let columns: Vec<Tap> =
            (rect.left..rect.right).map(|index| Tap::new(x.position(index), edges.left, edges.right - 1)).collect();
        let (mut scaler, mut out) = (Scaler::new(self.source, &columns), Vec::new());
        for row in bands(rect, 1) {
            let tap = Tap::new(y.position(row.bottom), edges.bottom, edges.top - 1);
            scaler.row(tap, Tap::new(0.0, 0, 0), how, sized(&mut out, self.target, row));
            self.write(row, 0..self.target.image.extent().samples, &out);
        }
    }
}

impl Renderer {
    pub fn blit(&mut self, blit: Blit) {
        let (readable, writable) =
            (blit.readable.intersect(blit.source.image.rect()), blit.writable.intersect(blit.target.image.rect()));
        let (blit, [x, y]) = (Blit { readable, writable, ..blit }, blit.axes());
        let [left, right] = x.clip([writable.left, writable.right], [readable.left, readable.right]);
        let [bottom, top] = y.clip([writable.bottom, writable.top], [readable.bottom, readable.top]);
        self.before_read(blit.source.image.memory());
        self.before_write(blit.target.image.memory());
        blit.target.image.spread_samples();
        if blit.resolves() && blit.target.image.extent().samples == 1 {
            resolve::prepare(blit.source);
        } else {
            blit.source.image.spread_samples();
        }
        let how = Converter::new(blit.source.format, blit.target.format, blit.edit);
        let is_scaled = x.step().abs() != 1.0 || y.step().abs() != 1.0;
        self.for_each_band(Rect { left, bottom, right, top }, 1, &|band, _| {
            let shift = [x.nearest(left) - left, y.nearest(bottom) - bottom];
            if let Some(inner) = blit.whole_blocks(band, shift) {
                resolve::blocks(blit.source, blit.target, inner, shift);
                band.subtract(inner).into_iter().for_each(|rim| blit.unscaled(rim, how));
            } else if is_scaled && blit.linear {
                blit.filtered(band, how);
            } else if is_scaled || x.step() < 0.0 {
                blit.nearest(band, how);
            } else {
                blit.unscaled(band, how);
            }
        });
    }
}
