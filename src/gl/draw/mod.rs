//! Drawing: checks a draw, takes a snapshot of the state, and hands both to the rasterizer.

use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_raster::Memory;
use tilegl_raster::state::VertexFormat;

/// Interleaved vertices that GL itself gathered. An attribute that is not here takes its current value.
#[derive(Clone)]
pub struct Gathered {
    pub memory: Arc<Memory>,
    pub stride: u32,
    pub attributes: SmallVec<[GatheredAttribute; 4]>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct GatheredAttribute {
    pub location: u32,
    pub format: VertexFormat,
    pub offset: usize,
}
