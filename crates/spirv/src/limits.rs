//! Limits on a module. Those of [`tilegl_glsl::limits`] hold as well.

pub const MODULE_BYTES: usize = 8 << 20;
/// Arrays, structures, pointers and matrices inside one another.
pub const TYPE_NESTING: u32 = 64;
/// Bytes of text written and operands searched, for one entry point.
pub const WORK: usize = tilegl_glsl::limits::SOURCE_BYTES;
