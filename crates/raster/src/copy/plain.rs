//! Between images and plain rows of texels.

use std::sync::{Arc, Mutex};

use tilegl_device::{Fence, Mode, Resource, Uses};
use tilegl_system::lock;

use super::kernel::Kernel;
use super::{BAND, Crew, PARALLEL_PIXELS, area, resolve, sized, tight_rows};
use crate::format::{Converter, Rounding};
use crate::{ImageView, Memory, Rect, Renderer, Rows};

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
    pub(super) fn start(self, whole: Rect, part: Rect) -> usize {
        (if self.flipped { whole.top - part.top } else { part.bottom - whole.bottom }) as usize * self.row_stride
    }

    fn of(self, rect: Rect, layer: u32) -> Rows {
        Rows { rect, layer, sample: 0, stride: self.row_stride, flipped: self.flipped }
    }
}

/// With the generated code that does the same, if there is any.
type Conversion<'a> = (Converter<'a>, Option<Kernel>);

/// Up to this many bytes, an upload to a busy image is copied aside, so that the caller need not wait.
const WORTH_STAGING: usize = 1 << 20;

impl Renderer {
    /// Writes every sample of `rect` in `layers` layers.
    pub fn upload(&mut self, target: &ImageView, rect: Rect, layers: u32, plain: Plain, bytes: &[u8], how: Converter) {
        let (uses, row_stride) = (Uses::default().writing(&target.image), rect.width() * usize::from(how.from.bytes));
        let tight = Plain { row_stride, layer_stride: row_stride * rect.height(), ..plain };
        let len = tight.layer_stride * layers as usize;
        let kernel = self.upload_kernel(target, area(rect) * layers as usize, how);
        let Some(how) = how.to_owned().filter(|_| len <= WORTH_STAGING && self.is_busy(&*target.image, Mode::Write))
        else {
            return self.run_copy(uses, |crew| crew.upload(target, rect, layers, plain, bytes, (how, kernel)));
        };
        let (mut staged, target) = (Vec::with_capacity(len), target.clone());
        for layer in 0..layers as usize {
            let starts = (0..rect.height()).map(|row| layer * plain.layer_stride + row * plain.row_stride);
            starts.for_each(|start| staged.extend_from_slice(&bytes[start..start + row_stride]));
        }
        self.start_copy(uses, [0, len], move |crew| crew.upload(&target, rect, layers, tight, &staged, (how, kernel)));
    }

    /// Reads `rect` of one layer, with its samples resolved.
    pub fn download(&mut self, source: &ImageView, rect: Rect, plain: Plain, bytes: &mut [u8], how: Converter) {
        let how = self.prepare_to_download(source, rect, how);
        self.run_copy(Uses::default().reading(&source.image), |crew| crew.download(source, rect, plain, bytes, how));
    }

    /// The same into a buffer from an offset, as a job.
    pub fn download_to_buffer(
        &mut self,
        source: ImageView,
        rect: Rect,
        plain: Plain,
        (memory, offset): (Arc<Memory>, usize),
        how: Converter<'static>,
    ) {
        let how = self.prepare_to_download(&source, rect, how);
        self.start_copy(Uses::default().reading(&source.image).writing(&memory), [area(rect), 0], move |crew| {
            crew.download(&source, rect, plain, &mut crew.access.bytes_mut(&memory)[offset..], how);
        });
    }

    /// Starts a job that shows an image. `show` gets a function that reads all of the image into plain rows.
    ///
    /// Presents keep their order among the jobs that write `surface`.
    pub fn present<S: Resource>(
        &mut self,
        (source, plain, how): (ImageView, Plain, Converter<'static>),
        surface: &Arc<S>,
        show: impl FnOnce(&dyn Fn(&mut [u8])) + Send + 'static,
    ) -> Fence {
        let how = self.prepare_to_download(&source, source.image.rect(), how);
        let (uses, rect) = (Uses::default().reading(&source.image).writing(surface), source.image.rect());
        self.start_copy(uses, [area(rect), 0], move |crew| {
            show(&|out| crew.download(&source, rect, plain, out, how.clone()))
        });
        self.fence()
    }

    fn prepare_to_download<'a>(&mut self, source: &ImageView, rect: Rect, how: Converter<'a>) -> Conversion<'a> {
        let how = how.rounded(Rounding::ReadBack);
        (how, self.block_kernel(source, area(rect), true, how))
    }
}

impl Crew<'_> {
    fn upload(
        self,
        target: &ImageView,
        rect: Rect,
        layers: u32,
        plain: Plain,
        bytes: &[u8],
        (how, kernel): Conversion,
    ) {
        let how = how.rounded(Rounding::Given);
        let (row_bytes, samples) = (rect.width() * usize::from(how.from.bytes), target.image.extent().samples);
        self.write_bands(target, rect, layers, &|region, band, layer| {
            let from = |part| &bytes[layer as usize * plain.layer_stride + plain.start(rect, part)..];
            if let Some(kernel) = &kernel {
                return kernel.upload(region, band, plain, from(band));
            }
            let mut write = |rows: Rows, texels: &[u8]| {
                let layer = region.layer();
                (0..samples).for_each(|sample| region.write(Rows { layer, sample, ..rows }, texels));
            };
            if how.is_copy() {
                return write(plain.of(band, 0), from(band));
            }
            let mut buffer = Vec::new();
            for part in band.bands(4) {
                let rows = Rows { flipped: plain.flipped, ..tight_rows(target.format, part, 0) };
                for (index, row) in sized(&mut buffer, target.format, part).chunks_mut(rows.stride).enumerate() {
                    how.convert(&from(part)[index * plain.row_stride..][..row_bytes], row);
                }
                write(rows, &buffer);
            }
        });
    }

    fn download(self, source: &ImageView, rect: Rect, plain: Plain, bytes: &mut [u8], (how, kernel): Conversion) {
        let source = self.source(source);
        let read_band = |band: Rect, out: &mut [u8]| {
            if let Some(kernel) = &kernel {
                return kernel.download(&source, band, plain, out);
            } else if how.is_copy() {
                return resolve::read(&source, plain.of(band, source.first_layer), out);
            }
            let mut buffer = Vec::new();
            for part in band.bands(4) {
                let rows = Rows { flipped: plain.flipped, ..source.rows(part, 0) };
                resolve::read(&source, rows, sized(&mut buffer, source.format, part));
                for (index, row) in buffer.chunks(rows.stride).enumerate() {
                    how.convert(row, &mut out[plain.start(band, part) + index * plain.row_stride..]);
                }
            }
        };
        // Rows that overlap cannot be shared out.
        if plain.row_stride < rect.width() * usize::from(how.to.bytes) || (1..PARALLEL_PIXELS).contains(&area(rect)) {
            return read_band(rect, bytes);
        }
        let mut pieces: Vec<Rect> = rect.bands(BAND).collect();
        if plain.flipped {
            pieces.reverse();
        }
        let mut rest = bytes;
        let mut take = |band: Rect| {
            let len = (band.height() * plain.row_stride).min(rest.len());
            Mutex::new(rest.split_off_mut(..len).unwrap_or_default())
        };
        let shares: Vec<(Rect, Mutex<&mut [u8]>)> = pieces.into_iter().map(|band| (band, take(band))).collect();
        self.share(area(rect), shares.len(), &|index| read_band(shares[index].0, &mut lock(&shares[index].1)));
    }
}
