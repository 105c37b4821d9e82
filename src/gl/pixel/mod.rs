//! Pixel rectangles: how they lie in memory, what happens to them on the way, and the commands that move them.

mod attributes;
mod clamp;
mod draw;
mod map;
mod pack;
mod read;
pub mod shader;
mod stipple;
mod store;
mod transfer;
mod unpack;

pub use attributes::{SavedClientPixels, SavedPixels};
pub use clamp::QUERIES as CLAMP_QUERIES;
pub use map::QUERIES as MAP_QUERIES;
pub use pack::{Destination, Reading};
pub use read::QUERIES as READ_QUERIES;
pub use store::{QUERIES as STORE_QUERIES, Store};
pub use transfer::QUERIES as TRANSFER_QUERIES;
pub use unpack::{Source, Unpacked};

use std::sync::Arc;

use tilegl_raster::{Extent, Format, Image, Target};

use super::prelude::*;

pub struct Pixels {
    pub pack: Store,
    pub unpack: Store,
    pub transfer: transfer::Transfer,
    maps: map::Maps,
    clamps: clamp::Clamps,
    bitmaps: Option<draw::Bitmaps>,
}

impl Pixels {
    pub fn new(is_compatibility: bool) -> Pixels {
        Pixels {
            pack: Store::default(),
            unpack: Store::default(),
            transfer: Default::default(),
            maps: Default::default(),
            clamps: clamp::Clamps::new(is_compatibility),
            bitmaps: None,
        }
    }
}

/// Width, height and depth, from as many of them as a command has.
pub fn checked_size(sides: &[i32]) -> GlResult<[u32; 3]> {
    let mut size = [1; 3];
    for ((side, &given), name) in size.iter_mut().zip(sides).zip(["width", "height", "depth"]) {
        *side = non_negative(name, given)? as u32;
    }
    Ok(size)
}

/// Zeros, or `GL_OUT_OF_MEMORY`.
pub fn zeroed(len: usize) -> GlResult<Vec<u8>> {
    bytemuck::try_zeroed_vec(len).map_err(|()| GlError::out_of_memory())
}

pub fn scratch_image(format: Format, width: u32, height: u32) -> GlResult<Target> {
    let image = Image::new(format, Extent::flat(width, height)).ok_or_else(GlError::out_of_memory)?;
    Ok(Target::whole(Arc::new(image)))
}
