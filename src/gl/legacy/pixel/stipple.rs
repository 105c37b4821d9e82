//! The polygon stipple, which is unpacked and packed as a bitmap.

use crate::gl::api::format::client::ClientFormat;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::command::Command;
use crate::gl::objects::pixels::pack::merge;

const SIZE: [u32; 3] = [32, 32, 1];

impl Context {
    #[doc(alias = "glPolygonStipple")]
    pub fn polygon_stipple(&mut self, mask: In<u8>) -> GlResult {
        if let Some(pixels) = self.unpack(ClientFormat::BITMAP, SIZE, 2, mask)? {
            let word =
                |y: usize| pixels.bytes()[32 * y..][..32].iter().rev().fold(0, |word, &bit| word << 1 | u32::from(bit));
            self.state.raster.set_polygon_stipple(std::array::from_fn(word));
        }
        Ok(())
    }

    #[doc(alias = "record:glPolygonStipple")]
    pub fn record_polygon_stipple(&mut self, mask: In<u8>) -> GlResult {
        static COMMAND: Command = Command::listed("glPolygonStipple");
        self.record_pixels(&COMMAND, Ok(ClientFormat::BITMAP), &[32, 32], mask, Context::polygon_stipple)
    }

    #[doc(alias = "glGetPolygonStipple")]
    pub fn get_polygon_stipple(&mut self, out: Out<u8>) -> GlResult {
        self.get_sized_polygon_stipple(i32::MAX, out)
    }

    #[doc(alias = "glGetnPolygonStipple{,ARB}")]
    pub fn get_sized_polygon_stipple(&mut self, capacity: i32, out: Out<u8>) -> GlResult {
        let (store, stipple) = (self.state.pack, self.state.raster.polygon_stipple());
        let layout = store.layout(ClientFormat::BITMAP, SIZE, 2);
        self.pack_bytes(out, [layout.end, 1], capacity, |_, bytes| {
            for (range, word) in layout.rows().zip(stipple) {
                let bits: [u8; 32] = std::array::from_fn(|x| (word >> x) as u8);
                merge(&store, ClientFormat::BITMAP, layout.first_bit, &bits, &mut bytes[range]);
            }
        })
    }
}
