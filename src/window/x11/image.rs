//! How a server lays out the images that it takes and gives.

use super::protocol::half;
use crate::window::transfer::Layout;

pub struct ImageRules {
    is_high_byte_first: bool,
    /// The leftmost pixel of a bitmap's unit is its highest bit.
    is_high_bit_first: bool,
    bitmap_unit: usize,
    /// Each depth, with its bits for a pixel and the bits that its rows are padded to.
    formats: Vec<[u8; 3]>,
}

#[derive(Clone, Copy)]
pub struct ImageFormat {
    pixel_bytes: usize,
    padding: usize,
    is_high_byte_first: bool,
}

impl ImageRules {
    pub fn announced(setup: &[u8]) -> ImageRules {
        let formats = setup[40 + usize::from(half(setup, 24)).next_multiple_of(4)..].chunks(8).take(setup[29].into());
        ImageRules {
            is_high_byte_first: setup[30] != 0,
            is_high_bit_first: setup[31] != 0,
            bitmap_unit: usize::from(setup[32] / 8).max(1),
            formats: formats.map(|format| [format[0], format[1], format[2]]).collect(),
        }
    }

    /// `None` unless a pixel has two, three or four bytes.
    pub fn format(&self, depth: u8) -> Option<ImageFormat> {
        let &[_, bits, padding] = self.formats.iter().find(|format| format[0] == depth)?;
        let [pixel_bytes, padding] = [bits, padding].map(|bits| usize::from(bits / 8).max(1));
        let format = ImageFormat { pixel_bytes, padding, is_high_byte_first: self.is_high_byte_first };
        matches!(bits, 16 | 24 | 32).then_some(format)
    }

    /// A bitmap with its rows going upwards and padded to four bytes, and the leftmost pixel in the low bit.
    pub fn plain_bitmap(&self, bits: &[u8], [width, height]: [u32; 2]) -> Vec<u8> {
        let padding = self.formats.iter().find(|format| format[0] == 1).map_or(32, |format| format[2].max(8));
        let stride = (width as usize).next_multiple_of(padding.into()) / 8;
        let plain_row = |row: &[u8]| {
            let mut row = row.to_vec();
            if self.is_high_byte_first != self.is_high_bit_first {
                row.chunks_mut(self.bitmap_unit).for_each(<[u8]>::reverse);
            }
            if self.is_high_bit_first {
                row.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
            }
            row.resize(width.div_ceil(32) as usize * 4, 0);
            row
        };
        bits[..stride * height as usize].rchunks(stride).flat_map(plain_row).collect()
    }
}

impl ImageFormat {
    pub(in crate::window) fn layout(self, width: u32) -> Layout {
        let stride = (width as usize * self.pixel_bytes).next_multiple_of(self.padding);
        Layout { pixel_bytes: self.pixel_bytes, stride, top_first: true }
    }

    /// Turns pixels with the low byte first into the server's, or back.
    pub fn reorder(self, pixels: &mut [u8], width: u32) {
        if self.is_high_byte_first {
            let rows = pixels.chunks_mut(self.layout(width).stride.max(1));
            rows.flat_map(|row| row.chunks_exact_mut(self.pixel_bytes)).for_each(<[u8]>::reverse);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rules(byte_order: u8, bit_order: u8, formats: &[[u8; 3]]) -> ImageRules {
        let mut setup = vec![0; 44];
        setup[24] = 3;
        setup[29..33].copy_from_slice(&[formats.len() as u8, byte_order, bit_order, 16]);
        setup.extend(formats.iter().flat_map(|&[depth, bits, padding]| [depth, bits, padding, 0, 0, 0, 0, 0]));
        ImageRules::announced(&setup)
    }

    #[test]
    fn packed_pixels_are_reversed_within_padded_rows() {
        let format = rules(1, 1, &[[8, 8, 32], [24, 24, 32]]).format(24).unwrap();
        let mut pixels = [1, 2, 3, 4, 5, 6, 0, 0, 7, 8, 9, 10, 11, 12, 0, 0];
        format.reorder(&mut pixels, 2);
        assert_eq!(format.layout(2), Layout { pixel_bytes: 3, stride: 8, top_first: true });
        assert_eq!(pixels, [3, 2, 1, 6, 5, 4, 0, 0, 9, 8, 7, 12, 11, 10, 0, 0]);
    }

    #[test]
    fn bitmaps_of_every_order_read_alike() {
        // The top row has pixel 0, and the bottom one has pixel 9.
        let orders = [(0, 0, [1, 0, 0, 2]), (1, 1, [128, 0, 0, 64]), (1, 0, [0, 1, 2, 0]), (0, 1, [0, 128, 64, 0])];
        for (byte_order, bit_order, bits) in orders {
            let plain = rules(byte_order, bit_order, &[[1, 1, 16]]).plain_bitmap(&bits, [10, 2]);
            assert_eq!(plain, [0, 2, 0, 0, 1, 0, 0, 0]);
        }
    }
}
