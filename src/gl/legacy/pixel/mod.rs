//! Drawing pixel rectangles and bitmaps, and pixel transfer.

pub mod attributes;
pub mod draw;
pub mod map;
pub mod stipple;
pub mod transfer;

#[derive(Default)]
pub struct Pixels {
    pub transfer: transfer::Transfer,
    maps: map::Maps,
    bitmaps: Option<draw::Bitmaps>,
}
