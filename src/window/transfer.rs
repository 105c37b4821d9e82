//! Copies between a surface's image and plain rows of pixels.

use parking_lot::Mutex;
use tilegl_raster::{Image, Rect, Renderer, Rows};

/// The rows that one job copies.
const BAND: usize = 32;
/// Below this many bytes, waking the workers costs more than it saves.
const WORTH_SHARING: usize = 512 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The first so many bytes of each texel.
    pub pixel_bytes: usize,
    pub stride: usize,
    pub top_first: bool,
}

impl Layout {
    /// Whole texels, top row first, with each row padded to four bytes.
    pub fn of(image: &Image) -> Layout {
        let pixel_bytes = usize::from(image.format().bytes);
        Layout {
            pixel_bytes,
            stride: (image.extent().width as usize * pixel_bytes).next_multiple_of(4),
            top_first: true,
        }
    }

    /// The bytes up to the end of the last pixel.
    pub fn len(self, image: &Image) -> usize {
        let (width, height) = (image.extent().width as usize, image.extent().height as usize);
        height.checked_sub(1).map_or(0, |rows| rows * self.stride + width * self.pixel_bytes)
    }

    fn rows(self, rect: Rect, sample: u32) -> Rows {
        Rows { rect, layer: 0, sample, stride: self.stride, flipped: self.top_first }
    }

    fn unpadded(self, image: &Image) -> Layout {
        Layout { top_first: self.top_first, ..Layout::of(image) }
    }
}

/// Reads the whole image, averaging its samples. The renderer lends its threads.
pub fn read(image: &Image, layout: Layout, out: &mut [u8], renderer: Option<&Renderer>) {
    let (len, height) = (layout.len(image), image.extent().height as usize);
    if len == 0 || layout.stride == 0 {
        return;
    }
    let bands: Vec<Mutex<&mut [u8]>> = out[..len].chunks_mut(BAND * layout.stride).map(Mutex::new).collect();
    let job = |index: usize| {
        let (first, end) = (index * BAND, (index * BAND + BAND).min(height));
        let (bottom, top) = if layout.top_first { (height - end, height - first) } else { (first, end) };
        let rect = Rect { bottom: bottom as i32, top: top as i32, ..image.rect() };
        read_band(image, rect, layout, &mut bands[index].lock());
    };
    match renderer {
        Some(renderer) if len >= WORTH_SHARING => renderer.parallel(bands.len(), &job),
        _ => (0..bands.len()).for_each(job),
    }
}

fn read_band(image: &Image, rect: Rect, layout: Layout, out: &mut [u8]) {
    let (whole, samples) = (layout.unpadded(image), image.extent().samples);
    if samples == 1 && layout.pixel_bytes == whole.pixel_bytes {
        return image.read(layout.rows(rect, 0), out);
    }
    let mut texels = vec![0; whole.stride * (rect.top - rect.bottom) as usize];
    image.read(whole.rows(rect, 0), &mut texels);
    if samples > 1 {
        let mut sums: Vec<u16> = texels.iter().map(|&byte| u16::from(byte) + samples as u16 / 2).collect();
        for sample in 1..samples {
            image.read(whole.rows(rect, sample), &mut texels);
            sums.iter_mut().zip(&texels).for_each(|(sum, &byte)| *sum += u16::from(byte));
        }
        texels.iter_mut().zip(sums).for_each(|(byte, sum)| *byte = (sum >> samples.ilog2()) as u8);
    }
    copy_pixels((&texels, whole), (out, layout), rect.right as usize);
}

/// Writes every sample of the whole image.
pub fn write(image: &Image, layout: Layout, pixels: &[u8]) {
    let (whole, mut padded) = (layout.unpadded(image), Vec::new());
    let (layout, pixels) = if layout.pixel_bytes == whole.pixel_bytes {
        (layout, pixels)
    } else {
        padded.resize(whole.len(image), 0);
        copy_pixels((pixels, layout), (&mut padded, whole), image.extent().width as usize);
        (whole, &padded[..])
    };
    (0..image.extent().samples).for_each(|sample| image.write(layout.rows(image.rect(), sample), pixels));
}

fn copy_pixels((from, source): (&[u8], Layout), (to, target): (&mut [u8], Layout), width: usize) {
    let common = source.pixel_bytes.min(target.pixel_bytes);
    for (from, to) in from.chunks(source.stride).zip(to.chunks_mut(target.stride)) {
        if source.pixel_bytes == target.pixel_bytes {
            to[..width * common].copy_from_slice(&from[..width * common]);
            continue;
        }
        for (from, to) in from.chunks_exact(source.pixel_bytes).zip(to.chunks_exact_mut(target.pixel_bytes)).take(width)
        {
            to[..common].copy_from_slice(&from[..common]);
        }
    }
}
