//! Moving pixels without drawing: uploads, read-backs, blits, resolves and mipmaps.
//!
//! A copy between images is a job like any other. One that needs the caller's memory is done before its call returns.

mod blit;
mod bytes;
mod compressed;
mod kernel;
mod plain;
mod raw;
mod resolve;
mod scale;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use blit::Blit;
pub use plain::Plain;
use tilegl_device::{Access, Region, Shares, Texels, Uses};
use tilegl_system::trace::{self, Kind};

use crate::{Format, Image, ImageView, Rect, Renderer, Rows};

/// Below this many pixels, waking another thread costs more than it saves.
const PARALLEL_PIXELS: usize = 1 << 17;
/// The rows that a thread takes at once.
const BAND: i32 = 32;

/// The threads of one copy.
#[derive(Clone, Copy)]
struct Crew<'a> {
    access: &'a Access<'a>,
    threads: usize,
}

/// A view that a copy is reading.
struct Source<'a> {
    texels: Texels<'a>,
    first_layer: u32,
    format: Format,
}

impl<'a> Crew<'a> {
    fn source(self, view: &'a ImageView) -> Source<'a> {
        Source { texels: self.access.texels(&view.image), first_layer: view.first_layer, format: view.format }
    }

    fn share(self, pixels: usize, count: usize, work: &(dyn Fn(usize) + Sync)) {
        let threads = if pixels < PARALLEL_PIXELS { 1 } else { self.threads.min(count) };
        let shares = Shares::new(count, threads);
        self.access.together(threads, &|| {
            for index in shares.claim() {
                let _span = trace::span("rows", if pixels < PARALLEL_PIXELS { Kind::Step } else { Kind::Piece }, 0);
                work(index);
            }
        });
    }

    /// Has `write` fill bands of `rect` in each of so many layers of `target`. It gets the layer within the view.
    fn write_bands(self, target: &ImageView, rect: Rect, layers: u32, write: &(dyn Fn(&mut Region, Rect, u32) + Sync)) {
        let mut texels = self.access.texels_mut(&target.image);
        texels.spread_samples();
        if rect.is_empty() {
            return;
        } else if area(rect) * (layers as usize) < PARALLEL_PIXELS {
            return (0..layers).for_each(|layer| write(&mut texels.layer(target.first_layer + layer), rect, layer));
        }
        let bands: Vec<Rect> = rect.bands(BAND).collect();
        let parts = texels.parts([target.image.extent().width.next_multiple_of(4), BAND as u32]);
        self.share(usize::MAX, bands.len() * layers as usize, &|index| {
            let (band, layer) = (bands[index % bands.len()], (index / bands.len()) as u32);
            let region = parts.take([0, band.bottom as u32, target.first_layer + layer]);
            write(&mut region.expect("each band comes once"), band, layer);
        });
    }
}

impl Source<'_> {
    fn rows(&self, rect: Rect, layer: u32) -> Rows {
        tight_rows(self.format, rect, self.first_layer + layer)
    }
}

impl Renderer {
    /// Starts a copy of so many pixels. `bytes` are those that it holds besides its resources.
    fn start_copy(&mut self, uses: Uses, [pixels, bytes]: [usize; 2], copy: impl FnOnce(Crew) + Send + 'static) {
        let threads = self.options.threads;
        self.start(uses, bytes, pixels < PARALLEL_PIXELS, move |access| copy(Crew { access, threads }));
    }

    fn run_copy<T>(&mut self, uses: Uses, copy: impl FnOnce(Crew) -> T) -> T {
        let threads = self.options.threads;
        self.run(uses, |access| copy(Crew { access, threads }))
    }

    /// Has every sample of every pixel stored, for what cannot read compact blocks.
    pub(crate) fn spread(&mut self, image: &Arc<Image>) {
        if image.can_be_compact() {
            let own = image.clone();
            self.start(Uses::default().writing(image), 0, true, move |access| access.texels_mut(&own).spread_samples());
        }
    }
}

fn area(rect: Rect) -> usize {
    rect.width() * rect.height()
}

/// Rows of the first sample, with no gaps between them.
fn tight_rows(format: Format, rect: Rect, layer: u32) -> Rows {
    Rows { rect, layer, sample: 0, stride: rect.width() * usize::from(format.bytes), flipped: false }
}

/// Writes such rows to a range of samples.
fn write_tight(region: &mut Region, rect: Rect, samples: std::ops::Range<u32>, texels: &[u8]) {
    let rows = tight_rows(region.image().format(), rect, region.layer());
    samples.for_each(|sample| region.write(Rows { sample, ..rows }, texels));
}

/// Sizes `buffer` for the texels of `rect`.
fn sized(buffer: &mut Vec<u8>, format: Format, rect: Rect) -> &mut [u8] {
    buffer.resize(area(rect) * usize::from(format.bytes), 0);
    buffer
}
