//! Copies between images, with scaling, flipping, conversion and resolving.

use std::sync::Arc;

use tilegl_device::{Region, Uses};

use super::kernel::Kernel;
use super::scale::{Scaler, Tap};
use super::{Crew, Source, area, resolve, sized, write_tight};
use crate::format::{Converter, Edit};
use crate::{Extent, Image, ImageView, Rect, Renderer, Rows};

/// A copy from the first layer of one target to that of another.
#[derive(Clone, Copy)]
pub struct Blit<'a> {
    pub source: &'a ImageView,
    pub target: &'a ImageView,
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
    pub fn new(source: &'a ImageView, from: Rect, target: &'a ImageView, to: Rect) -> Blit<'a> {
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

    fn read(source: &Source, rows: Rows, sample: Option<u32>, out: &mut [u8]) {
        match sample {
            Some(sample) => source.texels.read(Rows { sample, ..rows }, out),
            None => resolve::read(source, rows, out),
        }
    }

    fn is_scaled(&self) -> bool {
        self.axes().iter().any(|axis| axis.step().abs() != 1.0)
    }

    fn filters(&self) -> bool {
        self.linear && self.is_scaled()
    }

    /// From a part of the target to its source, if nothing is scaled or flipped.
    fn shift(&self, rect: Rect) -> [i32; 2] {
        let [x, y] = self.axes();
        [x.nearest(rect.left) - rect.left, y.nearest(rect.bottom) - rect.bottom]
    }

    /// Whether each pixel keeps its place in its block.
    fn keeps_blocks(&self, rect: Rect) -> bool {
        self.axes().iter().all(|axis| axis.step() == 1.0) && self.shift(rect).iter().all(|shift| shift % 4 == 0)
    }

    fn tap(&self, axis: usize, index: i32) -> Tap {
        let (along, edges) = (self.axes()[axis], self.readable);
        let [first, end] = [[edges.left, edges.right], [edges.bottom, edges.top]][axis];
        if self.filters() { Tap::new(along.position(index), first, end - 1) } else { Tap::at(along.nearest(index)) }
    }

    fn columns(&self, rect: Rect) -> Vec<Tap> {
        (rect.left..rect.right).map(|index| self.tap(0, index)).collect()
    }

    /// The part of `rect` that whole blocks can serve.
    fn whole_blocks(&self, rect: Rect) -> Option<Rect> {
        let possible = self.keeps_blocks(rect)
            && self.edit.is_none()
            && (self.resolves() || self.source.image.extent().samples == 1)
            && self.target.image.extent().samples == 1
            && resolve::has_block_path(self.source.format, self.target.format);
        let up = |side: i32| (side + 3) & !3;
        let inner = Rect { left: up(rect.left), bottom: up(rect.bottom), right: rect.right & !3, top: rect.top & !3 };
        Some(inner).filter(|inner| possible && !inner.is_empty())
    }

    fn unscaled(&self, source: &Source, region: &mut Region, rect: Rect, how: Converter) {
        let [x, y] = self.axes();
        let (mut texels, mut converted) = (Vec::new(), Vec::new());
        for part in rect.bands(4) {
            let (left, bottom) = (x.nearest(part.left), y.nearest(part.bottom).min(y.nearest(part.top - 1)));
            let from =
                Rect { left, bottom, right: left + part.right - part.left, top: bottom + part.top - part.bottom };
            let rows = Rows { flipped: y.step() < 0.0, ..source.rows(from, 0) };
            self.for_each_sample(|sample, samples| {
                Blit::read(source, rows, sample, sized(&mut texels, self.source.format, part));
                if how.is_copy() {
                    return write_tight(region, part, samples, &texels);
                }
                how.convert(&texels, sized(&mut converted, self.target.format, part));
                write_tight(region, part, samples, &converted);
            });
        }
    }

    fn nearest(&self, source: &Source, region: &mut Region, rect: Rect, how: Converter) {
        let ([x, y], bytes) = (self.axes(), usize::from(self.source.format.bytes));
        let columns: Vec<i32> = (rect.left..rect.right).map(|index| x.nearest(index)).collect();
        let ends = [columns[0], columns[columns.len() - 1]];
        let (left, right) = (ends[0].min(ends[1]), ends[0].max(ends[1]) + 1);
        let (mut texels, mut picked, mut converted) = (Vec::new(), Vec::new(), Vec::new());
        for row in rect.bands(1) {
            let from = Rect { left, right, bottom: y.nearest(row.bottom), top: y.nearest(row.bottom) + 1 };
            self.for_each_sample(|sample, samples| {
                Blit::read(source, source.rows(from, 0), sample, sized(&mut texels, self.source.format, from));
                for (texel, column) in sized(&mut picked, self.source.format, row).chunks_exact_mut(bytes).zip(&columns)
                {
                    let at = (column - left) as usize * bytes;
                    match bytes {
                        4 => texel.copy_from_slice(&texels[at..at + 4]),
                        _ => texel.copy_from_slice(&texels[at..at + bytes]),
                    }
                }
                how.convert(&picked, sized(&mut converted, self.target.format, row));
                write_tight(region, row, samples, &converted);
            });
        }
    }

    fn filtered(&self, source: &Source, region: &mut Region, rect: Rect, how: Converter) {
        let columns = self.columns(rect);
        let (mut scaler, mut out) = (Scaler::new(source, &columns), Vec::new());
        for row in rect.bands(1) {
            scaler.row(self.tap(1, row.bottom), Tap::at(0), how, sized(&mut out, self.target.format, row));
            write_tight(region, row, 0..self.target.image.extent().samples, &out);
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
        let rect = Rect { left, bottom, right, top };
        if rect.is_empty() {
            return;
        } else if Arc::ptr_eq(&blit.source.image, &blit.target.image) {
            let source = &self.copy_aside(&blit);
            return self.blit(Blit { source, ..blit });
        }
        let kernel = self.prepare_to_blit(&blit, rect);
        let uses = Uses::default().reading(&blit.source.image).writing(&blit.target.image);
        let Blit { source, target, from, to, readable, writable, linear, averages, edit } = blit;
        if edit.is_some() {
            return self.run_copy(uses, |crew| crew.blit(blit, rect, None));
        }
        let (source, target) = (source.clone(), target.clone());
        self.start_copy(uses, [area(rect), 0], move |crew| {
            let (source, target) = (&source, &target);
            crew.blit(
                Blit { source, target, from, to, readable, writable, linear, averages, edit: None },
                rect,
                kernel,
            );
        });
    }

    /// Finds the code for a blit of `rect`, or else makes the source ready for the loops in Rust.
    fn prepare_to_blit(&mut self, blit: &Blit, rect: Rect) -> Option<Kernel> {
        let samples = [blit.source, blit.target].map(|side| side.image.extent().samples);
        let how = Converter::new(blit.source.format, blit.target.format, blit.edit);
        if samples[1] > 1 || (samples[0] > 1 && !blit.resolves()) {
            self.spread(&blit.source.image);
            None
        } else if blit.keeps_blocks(rect) {
            self.block_kernel(blit.source, area(rect), false, how)
        } else if samples[0] > 1 {
            self.prepare_to_resolve(blit.source);
            None
        } else {
            let moves_rows = blit.axes()[0].step() == 1.0 && !blit.is_scaled() && how.is_exact() && how.from.bytes <= 4;
            (!moves_rows).then(|| self.scaling_kernel(blit.filters(), (rect.left, &blit.columns(rect)), how))?
        }
    }

    /// What a blit reads, in an image of its own. Only that part of the new image takes memory.
    fn copy_aside(&mut self, Blit { source, from, readable, .. }: &Blit) -> ImageView {
        let image = Image::new(source.format, Extent { layers: 1, ..source.image.extent() });
        let copy = ImageView::whole(Arc::new(image.expect("there is memory for a copy")));
        // A linear filter reaches one further.
        let ends = |a: i32, b: i32| [a.min(b).saturating_sub(1), a.max(b).saturating_add(1)];
        let ([left, right], [bottom, top]) = (ends(from.left, from.right), ends(from.bottom, from.top));
        let rect = Rect { left, bottom, right, top }.intersect(*readable);
        self.blit(Blit::new(source, rect, &copy, rect));
        copy
    }
}

impl Crew<'_> {
    /// `rect` is the part of the target that has a source.
    fn blit(self, blit: Blit, rect: Rect, kernel: Option<Kernel>) {
        let (source, shift) = (&self.source(blit.source), blit.shift(rect));
        let how = Converter::new(blit.source.format, blit.target.format, blit.edit);
        let columns = (kernel.is_some() && !blit.keeps_blocks(rect)).then(|| blit.columns(rect));
        self.write_bands(blit.target, rect, 1, &|region, band, _| {
            if let Some((kernel, columns)) = kernel.as_ref().zip(columns.as_ref()) {
                kernel.scale((source, 0), region, band, columns, |y| blit.tap(1, y));
            } else if let Some(kernel) = &kernel {
                kernel.copy(source, region, band, shift);
            } else if let Some(inner) = blit.whole_blocks(band) {
                resolve::blocks(source, (region, blit.target.format), inner, shift);
                band.subtract(inner).into_iter().for_each(|rim| blit.unscaled(source, region, rim, how));
            } else if blit.filters() {
                blit.filtered(source, region, band, how);
            } else if blit.is_scaled() || blit.axes()[0].step() < 0.0 {
                blit.nearest(source, region, band, how);
            } else {
                blit.unscaled(source, region, band, how);
            }
        });
    }
}
