//! Copies between a surface's image and plain rows of pixels.

use std::sync::Arc;

use tilegl_raster::format::{Channel, Converter, Encoding};
use tilegl_raster::{Format, Image, ImageView, Plain, Renderer};

use crate::gl::require_room;
use crate::settings::SETTINGS;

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

    fn describe(self, image: &Arc<Image>) -> (ImageView, Plain, Format) {
        let target = ImageView { image: image.clone(), first_layer: 0, format: image.format() };
        let plain = Plain { flipped: self.top_first, ..Plain::rows(self.stride) };
        let mut format = Format { bytes: self.pixel_bytes as u8, ..image.format() };
        if usize::from(format.channels[3].offset) >= 8 * self.pixel_bytes {
            format.channels[3] = Channel::default();
        }
        (target, plain, format)
    }
}

pub fn size_of_image(image: &Image) -> [u32; 2] {
    [image.extent().width, image.extent().height]
}

/// What a job needs to read the whole image.
pub fn reading(image: &Arc<Image>, layout: Layout) -> (ImageView, Plain, Converter<'static>) {
    let (source, plain, format) = layout.describe(image);
    let how = Converter::new(source.format, format, None);
    (source, plain, how)
}

/// Copies the lower left of an image into one of another size. Its last column and row fill the rest, so a clear still
/// covers everything. With too little memory it copies nothing.
pub fn carry_over(old: &Arc<Image>, new: &Arc<Image>) {
    let [from, to] = [old, new].map(|image| Layout { top_first: false, ..Layout::of(image) });
    let ([old_width, old_height], [width, height]) = (size_of_image(old), size_of_image(new));
    if [old_width, old_height, width, height].contains(&0) || require_room(from.len(old) + to.len(new), 1).is_err() {
        return;
    }
    let (mut source, mut target) = (vec![0; from.len(old)], vec![0; to.len(new)]);
    read(&mut spare_renderer(), old, from, &mut source);
    let kept = old_width.min(width) as usize * from.pixel_bytes;
    for (index, row) in target.chunks_mut(to.stride).enumerate() {
        let known = &source[index.min(old_height as usize - 1) * from.stride..][..kept];
        row[..kept].copy_from_slice(known);
        let last = &known[kept - from.pixel_bytes..];
        row[kept..].chunks_exact_mut(last.len()).for_each(|pixel| pixel.copy_from_slice(last));
    }
    write(new, to, &target);
}

/// For copies that no context's renderer is at hand for.
pub fn spare_renderer() -> Renderer {
    Renderer::new(SETTINGS.renderer)
}

/// Reads the whole image, with its samples resolved.
pub fn read(renderer: &mut Renderer, image: &Arc<Image>, layout: Layout, out: &mut [u8]) {
    let (source, plain, format) = layout.describe(image);
    renderer.download(&source, image.rect(), plain, out, Converter::new(source.format, format, None));
}

/// Three bytes for each pixel, top row first. An sRGB image's values stay encoded.
pub fn rgb_bytes(image: &Arc<Image>) -> Vec<u8> {
    let layout = Layout { pixel_bytes: 3, stride: 3 * image.extent().width as usize, top_first: true };
    let (source, plain, _) = layout.describe(image);
    let rgb = Format { bytes: 3, ..Format::packed(Encoding::Unorm, [8, 8, 8, 0]) };
    let mut bytes = vec![0; layout.len(image)];
    spare_renderer().download(
        &source,
        image.rect(),
        plain,
        &mut bytes,
        Converter::new(source.format.linear(), rgb, None),
    );
    bytes
}

/// Writes every sample of the whole image.
pub fn write(image: &Arc<Image>, layout: Layout, pixels: &[u8]) {
    let (target, plain, format) = layout.describe(image);
    spare_renderer().upload(&target, image.rect(), 1, plain, pixels, Converter::new(format, target.format, None));
}
