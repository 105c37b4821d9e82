//! The compressed form of an image: taking it, making it and handing it back.

use tilegl_device::Uses;

use super::area;
use crate::{ImageView, Rect, Renderer};

impl Renderer {
    /// Takes new blocks for `rect` in so many layers, and decodes them. `rect` must be whole blocks, or reach the edge.
    pub fn upload_compressed(&mut self, target: &ImageView, rect: Rect, layers: u32, bytes: &[u8]) {
        let Some(compression) = target.image.compression() else { return };
        let bytes_up_to = |top: i32| compression.bytes_of([rect.width() as u32, (top - rect.bottom) as u32, 1]);
        self.run_copy(Uses::default().writing(&target.image), |crew| {
            crew.write_bands(target, rect, layers, &|region, band, layer| {
                region
                    .set_compressed(band, &bytes[layer as usize * bytes_up_to(rect.top) + bytes_up_to(band.bottom)..]);
            });
        });
    }

    /// If the image is compressed, makes blocks from what was just written to such a box, and its texels match them.
    pub fn compress(&mut self, target: &ImageView, rect: Rect, layers: u32) {
        if target.image.compression().is_some() {
            let (uses, target) = (Uses::default().writing(&target.image), target.clone());
            self.start_copy(uses, [area(rect) * layers as usize, 0], move |crew| {
                crew.write_bands(&target, rect, layers, &|region, band, _| region.compress(band));
            });
        }
    }

    /// Lends the blocks of so many layers.
    pub fn with_compressed<T>(&mut self, source: &ImageView, layers: u32, read: impl FnOnce(&[u8]) -> T) -> T {
        let uses = Uses::default().reading(&source.image);
        self.run(uses, |access| read(access.texels(&source.image).compressed(source.first_layer, layers)))
    }
}
