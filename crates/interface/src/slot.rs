//! The numbers of the words that pass between stages. A stage reads the slot that the one before it wrote.
//!
//! Slots are only names: the pipeline stores just those that are both written and needed. One that nothing wrote reads
//! as zero, or as one if it is the last word of a built-in colour or texture coordinate.

pub type Slot = u32;

pub const POSITION: Slot = 0;
pub const POINT_SIZE: Slot = 4;
/// This, the next two and `PRIMITIVE_ID` are integers, and are never interpolated.
pub const LAYER: Slot = 5;
pub const VIEWPORT_INDEX: Slot = 6;
pub const VIEWPORT_MASK: Slot = 7;
/// The first of eight.
pub const CLIP_DISTANCE: Slot = 8;
pub const CLIP_VERTEX: Slot = 16;
/// As a geometry shader writes it. Shaders read [`crate::System::PrimitiveId`].
pub const PRIMITIVE_ID: Slot = 20;
pub const EDGE_FLAG: Slot = 21;
pub const FOG_COORD: Slot = 22;
/// 1 if the viewport index is to be added to the layer.
pub const LAYER_IS_RELATIVE: Slot = 23;
/// A fragment shader that reads the front colours gets those of the side that it sees.
pub const COLOR: Slot = 24;
pub const SECONDARY_COLOR: Slot = 28;
pub const BACK_COLOR: Slot = 32;
pub const BACK_SECONDARY_COLOR: Slot = 36;
/// The first of eight sets of four.
pub const TEX_COORD: Slot = 40;
/// The first of eight. A primitive is dropped if one that the last stage before rasterization writes is negative at all
/// of its vertices. They need no enabling, and a fragment shader may read them, interpolated.
pub const CULL_DISTANCE: Slot = 72;
/// The first of a shader's own variables.
pub const GENERIC: Slot = 80;

/// Slots from here on belong to a patch, not to a vertex.
pub const PATCH: Slot = 1 << 16;
pub const TESS_LEVEL_OUTER: Slot = PATCH;
pub const TESS_LEVEL_INNER: Slot = PATCH + 4;
/// The first of eight. Nothing after the tessellation control shader reads them.
pub const BOUNDING_BOX: Slot = PATCH + 8;
pub const PATCH_GENERIC: Slot = PATCH + 16;

/// A fragment shader's outputs have their own numbers.
pub mod fragment {
    use super::Slot;

    /// Four for each of eight targets.
    pub const COLOR: Slot = 0;
    /// The second source of dual-source blending.
    pub const SECOND_COLOR: Slot = 32;
    pub const DEPTH: Slot = 36;
    pub const SAMPLE_MASK: Slot = 37;
    /// The stencil reference, for writing stencil values as pixels.
    pub const STENCIL: Slot = 38;
}
