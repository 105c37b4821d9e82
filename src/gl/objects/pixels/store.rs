//! The state of `glPixelStore`, and where it puts the rows of a rectangle (GL 4.6 §8.4.4.1).

use std::ops::Range;

use tilegl_raster::Plain;
use tilegl_raster::format::Compression;

use crate::gl::api::format::client::ClientFormat;
use crate::gl::base::prelude::*;

#[derive(Clone, Copy)]
pub struct Store {
    pub(super) swap_bytes: bool,
    pub(super) lsb_first: bool,
    /// Only packing has it.
    pub(super) invert: bool,
    pub(super) row_length: usize,
    pub(super) image_height: usize,
    /// Pixels, rows and images.
    pub(super) skip: [usize; 3],
    pub(super) alignment: usize,
    /// The width, height, depth and bytes of a compressed block. The rest applies to blocks only as far as these are set.
    pub(super) block: [usize; 4],
}

impl Default for Store {
    fn default() -> Store {
        Store { alignment: 4, ..Store::TIGHT }
    }
}

/// Where the pixels of a box are, from the address that the caller gave.
#[derive(Clone, Copy)]
pub struct Layout {
    pub size: [usize; 3],
    pub start: usize,
    /// For a bitmap, the bits of a row's first byte that come before it.
    pub first_bit: usize,
    pub row_bytes: usize,
    pub plain: Plain,
    /// Just past the last byte, or zero if there are no pixels.
    pub end: usize,
}

impl Store {
    pub const TIGHT: Store = Store {
        swap_bytes: false,
        lsb_first: false,
        invert: false,
        row_length: 0,
        image_height: 0,
        skip: [0; 3],
        alignment: 1,
        block: [0; 4],
    };

    /// Only a box of three `dimensions` skips images.
    pub fn layout(&self, format: ClientFormat, size: [u32; 3], dimensions: usize) -> Layout {
        self.layout_of(if format.is_bitmap { 1 } else { 8 * format.bytes() }, size, dimensions)
    }

    /// The same for compressed blocks. Its rows are rows of blocks (GL 4.6 §8.7).
    pub fn layout_of_blocks(
        &self,
        compression: Compression,
        [width, height, depth]: [u32; 3],
        dimensions: usize,
    ) -> GlResult<Layout> {
        let mut store = Store::TIGHT;
        for (axis, side) in self.block[..dimensions].iter().copied().enumerate().filter(|_| self.block[3] > 0) {
            let Some(skipped) = self.skip[axis].checked_div(side) else { continue };
            require!(self.skip[axis] == skipped * side, GL_INVALID_OPERATION, "what is skipped is not whole blocks");
            store.skip[axis] = skipped;
            match axis {
                0 => store.row_length = self.row_length.div_ceil(side),
                1 if dimensions == 3 => store.image_height = self.image_height.div_ceil(side),
                _ => {}
            }
        }
        let [across, up] = compression.block_size();
        Ok(store.layout_of(
            8 * compression.block_bytes(),
            [width.div_ceil(across), height.div_ceil(up), depth],
            dimensions,
        ))
    }

    fn layout_of(&self, bits: usize, size: [u32; 3], dimensions: usize) -> Layout {
        let size @ [width, height, depth] = size.map(|side| side as usize);
        let or = |chosen: usize, natural: usize| if chosen > 0 { chosen } else { natural };
        let row_stride = (or(self.row_length, width) * bits).div_ceil(8).next_multiple_of(self.alignment);
        let layer_stride = row_stride.saturating_mul(or(self.image_height, height));
        let (first_bit, skipped_images) = (self.skip[0] * bits % 8, if dimensions == 3 { self.skip[2] } else { 0 });
        let past = |start: usize, rows: usize, images: usize| {
            start.saturating_add(row_stride.saturating_mul(rows)).saturating_add(layer_stride.saturating_mul(images))
        };
        let plain = Plain { row_stride, layer_stride, flipped: self.invert };
        if size.contains(&0) {
            return Layout { size: [0; 3], start: 0, first_bit, row_bytes: 0, plain, end: 0 };
        }
        let start = past(self.skip[0] * bits / 8, self.skip[1], skipped_images);
        let row_bytes = (first_bit + width * bits).div_ceil(8);
        Layout {
            size,
            start,
            first_bit,
            row_bytes,
            plain,
            end: past(start.saturating_add(row_bytes), height - 1, depth - 1),
        }
    }

    /// The byte and the mask of a bitmap's bit, counted from a row's first byte.
    pub fn bit(&self, index: usize) -> (usize, u8) {
        (index / 8, if self.lsb_first { 1 << (index % 8) } else { 0x80 >> (index % 8) })
    }

    pub fn set<T: Number>(&mut self, pname: u32, value: T) -> GlResult {
        let count = || non_negative("param", value.to_i32());
        match pname {
            GL_PACK_SWAP_BYTES | GL_UNPACK_SWAP_BYTES => self.swap_bytes = value.to_f64() != 0.0,
            GL_PACK_LSB_FIRST | GL_UNPACK_LSB_FIRST => self.lsb_first = value.to_f64() != 0.0,
            GL_PACK_INVERT_MESA | GL_PACK_REVERSE_ROW_ORDER_ANGLE => self.invert = value.to_f64() != 0.0,
            GL_PACK_ROW_LENGTH | GL_UNPACK_ROW_LENGTH => self.row_length = count()?,
            GL_PACK_IMAGE_HEIGHT | GL_UNPACK_IMAGE_HEIGHT => self.image_height = count()?,
            GL_PACK_SKIP_PIXELS | GL_UNPACK_SKIP_PIXELS => self.skip[0] = count()?,
            GL_PACK_SKIP_ROWS | GL_UNPACK_SKIP_ROWS => self.skip[1] = count()?,
            GL_PACK_SKIP_IMAGES | GL_UNPACK_SKIP_IMAGES => self.skip[2] = count()?,
            GL_UNPACK_COMPRESSED_BLOCK_WIDTH..=GL_PACK_COMPRESSED_BLOCK_SIZE => {
                self.block[(pname - GL_UNPACK_COMPRESSED_BLOCK_WIDTH) as usize % 4] = count()?;
            }
            GL_PACK_ALIGNMENT | GL_UNPACK_ALIGNMENT => {
                require!([1, 2, 4, 8].contains(&count()?), GL_INVALID_VALUE, "the alignment must be 1, 2, 4 or 8");
                self.alignment = count()?;
            }
            _ => return Err(GlError::bad_enum("pname", pname)),
        }
        Ok(())
    }
}

pub fn swap_bytes(bytes: &mut [u8], element: usize) {
    bytes.chunks_exact_mut(element).for_each(<[u8]>::reverse);
}

getters!(Store {
    swap_bytes: bool,
    lsb_first: bool,
    invert: bool,
    row_length: usize,
    image_height: usize,
    skip: [usize; 3],
    alignment: usize,
    block: [usize; 4]
});

impl Layout {
    /// The bytes of each row, in the order of memory.
    pub fn rows(self) -> impl Iterator<Item = Range<usize>> {
        let Layout { size: [_, height, depth], start, row_bytes, plain, .. } = self;
        let starts =
            (0..height * depth).map(move |row| row / height * plain.layer_stride + row % height * plain.row_stride);
        starts.map(move |offset| start + offset..start + offset + row_bytes)
    }
}
