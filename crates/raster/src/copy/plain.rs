//! Between images and plain rows of texels.

use std::sync::Mutex;

use super::{BAND, area, bands, resolve, sized, tight_rows, width};
use crate::format::{Converter, Rounding};
use crate::{Rect, Renderer, Rows, Target};

/// How the texels of a box lie in memory, from its first byte.
#[derive(Clone, Copy, Debug)]
pub struct Plain {
    pub row_stride: usize,
    pub layer_stride: usize,
    /// The top row comes first.
    pub flipped: bool,
}

impl Plain {
    /// One layer, from the bottom row up.
    pub fn rows(row_stride: usize) -> Plain {
        Plain { row_stride, layer_stride: 0, flipped: false }
    }

    /// Where `part` of `whole` starts in a layer.
    fn start(self, whole: Rect, part: Rect) -> usize {
        (if self.flipped { whole.top - part.top } else { part.bottom - whole.bottom }) as usize * self.row_stride
    }

    fn of(self, target: &Target, rect: Rect, layer: u32) -> Rows {
        Rows { stride: self.row_stride, flipped: self.flipped, ..tight_rows(target, rect, layer, 0) }
    }
}

impl Renderer {
    /// Writes `rect` in `layers` layers of a target that has one sample.
    pub fn upload(&mut self, target: &Target, rect: Rect, layers: u32, plain: Plain, bytes: &[u8], how: Converter) {
        let how = how.rounded(Rounding::Given);
        self.before_write(target.image.memory());
        target.image.spread_samples();
        let row_bytes = width(rect) * usize::from(how.from.bytes);
        self.for_each_band(rect, layers, &|band, layer| {
            let from = |part| &bytes[layer as usize * plain.layer_stride + plain.start(rect, part)..];
            if how.is_copy() {
                return target.image.write(plain.of(target, band, layer), from(band));
            }
            let mut buffer = Vec::new();
            for part in bands(band, 4) {
                let rows = Rows { flipped: plain.flipped, ..tight_rows(target, part, layer, 0) };
                for (index, row) in sized(&mut buffer, target, part).chunks_mut(rows.stride).enumerate() {
                    how.convert(&from(part)[index * plain.row_stride..][..row_bytes], row);
                }
                target.image.write(rows, &buffer);
            }
        });
    }

    /// Reads `rect` of one layer, with its samples resolved.
    pub fn download(&mut self, source: &Target, rect: Rect, plain: Plain, bytes: &mut [u8], how: Converter) {
        let how = how.rounded(Rounding::ReadBack);
        self.before_read(source.image.memory());
        resolve::prepare(source);
        let read_band = |band: Rect, out: &mut [u8]| {
            if how.is_copy() {
                return resolve::read(source, plain.of(source, band, 0), out);
            }
            let mut buffer = Vec::new();
            for part in bands(band, 4) {
                let rows = Rows { flipped: plain.flipped, ..tight_rows(source, part, 0, 0) };
                resolve::read(source, rows, sized(&mut buffer, source, part));
                for (index, row) in buffer.chunks(rows.stride).enumerate() {
                    how.convert(row, &mut out[plain.start(band, part) + index * plain.row_stride..]);
                }
            }
        };
        if plain.row_stride < width(rect) * usize::from(how.to.bytes) {
            // The rows overlap, so they cannot be shared out.
            return read_band(rect, bytes);
        }
        let mut pieces: Vec<Rect> = bands(rect, BAND).collect();
        if plain.flipped {
            pieces.reverse();
        }
        let mut rest = bytes;
        let mut take = |band: Rect| {
            let len = ((band.top - band.bottom) as usize * plain.row_stride).min(rest.len());
            Mutex::new(rest.split_off_mut(..len).unwrap_or_default())
        };
        let jobs: Vec<(Rect, Mutex<&mut [u8]>)> = pieces.into_iter().map(|band| (band, take(band))).collect();
        self.spread(area(rect), jobs.len(), &|index| {
            read_band(jobs[index].0, &mut jobs[index].1.lock().expect("only this job takes the lock"));
        });
    }
}
