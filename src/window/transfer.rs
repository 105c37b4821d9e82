//! Copies between a surface's image and plain rows of pixels.

use std::sync::Arc;

use tilegl_raster::format::{Converter, Encoding};
use tilegl_raster::{Format, Image, ImageView, Plain, Renderer};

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
        (target, plain, Format { bytes: self.pixel_bytes as u8, ..image.format() })
    }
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
