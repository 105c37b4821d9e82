//! The polygon stipple, which is unpacked and packed as a bitmap.

use super::pack::merge;
use crate::gl::Command;
use crate::gl::format::ClientFormat;
use crate::gl::prelude::*;

const SIZE: [u32; 3] = [32, 32, 1];

impl Context {
    #[doc(alias = "glPolygonStipple")]
    pub fn polygon_stipple(&mut self, mask: In<u8>) -> GlResult {
        self.load_polygon_stipple(mask.address())
    }

    #[doc(alias = "record:glPolygonStipple")]
    pub fn record_polygon_stipple(&mut self, mask: In<u8>) -> GlResult {
        static COMMAND: Command = Command::listed("glPolygonStipple");
        self.record_pixels(&COMMAND, Ok(ClientFormat::BITMAP), &[32, 32], mask.address(), Context::load_polygon_stipple)
    }

    fn load_polygon_stipple(&mut self, data: Address) -> GlResult {
        if let Some(pixels) = self.unpack(ClientFormat::BITMAP, SIZE, 2, data)? {
            for (word, row) in self.raster.polygon_stipple.iter_mut().zip(pixels.bytes().chunks(32)) {
                *word = row.iter().rev().fold(0, |word, &bit| word << 1 | u32::from(bit));
            }
        }
        Ok(())
    }

    #[doc(alias = "glGetPolygonStipple")]
    pub fn get_polygon_stipple(&mut self, out: Out<u8>) -> GlResult {
        self.get_sized_polygon_stipple(i32::MAX, out)
    }

    #[doc(alias = "glGetnPolygonStipple{,ARB}")]
    pub fn get_sized_polygon_stipple(&mut self, capacity: i32, out: Out<u8>) -> GlResult {
        let store = self.pixels.pack;
        let layout = store.layout(ClientFormat::BITMAP, SIZE, 2);
        if let Some(destination) = self.pack_destination(out.address(), layout.end, 1, Some(capacity))? {
            destination.fill(|bytes| {
                for (range, word) in layout.rows().zip(self.raster.polygon_stipple) {
                    let bits: [u8; 32] = std::array::from_fn(|x| (word >> x) as u8);
                    merge(&store, ClientFormat::BITMAP, layout.first_bit, &bits, &mut bytes[range]);
                }
            });
        }
        Ok(())
    }
}
