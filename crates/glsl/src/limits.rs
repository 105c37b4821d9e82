//! Every limit on shaders: first the compiler's own, then those that GL reports.

pub const SOURCE_BYTES: usize = 16 << 20;
/// Tokens that macros read and produce, in all.
pub const MACRO_TOKENS: usize = 1 << 21;
/// Brackets, statements, unary operators and macro arguments inside one another.
pub const NESTING: u32 = 2048;
/// Operations on the longest path through one expression.
pub const EXPRESSION_DEPTH: u32 = 8192;
/// The two above together, once calls are inlined.
pub const INLINED_NESTING: u32 = 16384;
pub const INCLUDE_NESTING: usize = 64;
pub const STRUCT_MEMBERS: usize = 4096;
pub const STRUCT_NESTING: u32 = 32;
pub const ARRAY_DIMENSIONS: usize = 32;
/// The names that reflection lists for one storage block.
pub const BUFFER_VARIABLES: usize = 1 << 16;
/// Of a uniform or a block, with the members that lead to any part of it.
pub const REPORTED_NAME_LENGTH: usize = 4096;
/// Of one identifier, from GLSL ES 3.00 on.
pub const ES_NAME_LENGTH: usize = 1024;
pub const OVERLOADS: usize = 1024;
/// 32-bit words in one variable, and in all the local and global arrays of one stage.
pub const VARIABLE_WORDS: u32 = 1 << 18;
/// Words that the constant expressions of one shader read and produce.
pub const CONSTANT_WORDS: usize = 1 << 23;
/// IR instructions in one stage, after inlining and unrolling.
pub const INSTRUCTIONS: usize = 1 << 20;

pub const VERTEX_ATTRIBS: u32 = tilegl_interface::attribute::GENERIC_COUNT;
pub const LIGHTS: u32 = 8;
pub const CLIP_DISTANCES: u32 = 8;
pub const CULL_DISTANCES: u32 = 8;
pub const COMBINED_CLIP_AND_CULL_DISTANCES: u32 = 8;
pub const SAMPLES: u32 = 8;
pub const TEXTURE_COORDS: u32 = 8;
pub const DRAW_BUFFERS: u32 = 8;
pub const DUAL_SOURCE_DRAW_BUFFERS: u32 = 1;
pub const VIEWPORTS: u32 = 16;
pub const VIEWS: u32 = 16;
/// For each stage.
pub const TEXTURE_IMAGE_UNITS: u32 = 32;
pub const COMBINED_TEXTURE_IMAGE_UNITS: u32 = 5 * TEXTURE_IMAGE_UNITS;
pub const MIN_TEXEL_OFFSET: i32 = -32;
pub const MAX_TEXEL_OFFSET: i32 = 31;
/// For each stage.
pub const UNIFORM_COMPONENTS: u32 = 16384;
pub const UNIFORM_LOCATIONS: u32 = 5 * UNIFORM_COMPONENTS;
/// For each stage.
pub const UNIFORM_BLOCKS: u32 = 15;
pub const COMBINED_UNIFORM_BLOCKS: u32 = 5 * UNIFORM_BLOCKS;
pub const UNIFORM_BUFFER_BINDINGS: u32 = 84;
pub const UNIFORM_BLOCK_SIZE: u32 = 65536;
/// Into and out of each stage, for one vertex.
pub const VARYING_COMPONENTS: u32 = 128;
pub const GEOMETRY_OUTPUT_VERTICES: u32 = 1024;
pub const GEOMETRY_TOTAL_OUTPUT_COMPONENTS: u32 = 4096;
pub const GEOMETRY_INVOCATIONS: u32 = 32;
pub const VERTEX_STREAMS: u32 = 4;
pub const PATCH_VERTICES: u32 = 32;
pub const PATCH_COMPONENTS: u32 = 120;
pub const TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS: u32 = PATCH_VERTICES * VARYING_COMPONENTS + PATCH_COMPONENTS;
pub const TESS_GEN_LEVEL: u32 = 64;
pub const FEEDBACK_BUFFERS: u32 = 4;
pub const FEEDBACK_INTERLEAVED_COMPONENTS: u32 = 128;
pub const FEEDBACK_SEPARATE_COMPONENTS: u32 = 128;
pub const SUBROUTINES: u32 = 256;
pub const SUBROUTINE_UNIFORM_LOCATIONS: u32 = 1024;

/// For each stage.
pub const STORAGE_BLOCKS: u32 = 16;
pub const COMBINED_STORAGE_BLOCKS: u32 = 5 * STORAGE_BLOCKS;
pub const STORAGE_BUFFER_BINDINGS: u32 = COMBINED_STORAGE_BLOCKS;
/// As declared. An array that takes its length from the buffer may go past it.
pub const STORAGE_BLOCK_SIZE: u32 = 1 << 28;
/// For each stage.
pub const IMAGE_UNIFORMS: u32 = 16;
pub const COMBINED_IMAGE_UNIFORMS: u32 = 5 * IMAGE_UNIFORMS;
pub const IMAGE_UNITS: u32 = COMBINED_IMAGE_UNIFORMS;
pub const COMBINED_OUTPUT_RESOURCES: u32 = COMBINED_STORAGE_BLOCKS + COMBINED_IMAGE_UNIFORMS + DRAW_BUFFERS;
/// For each stage.
pub const COUNTERS: u32 = 1024;
pub const COMBINED_COUNTERS: u32 = 5 * COUNTERS;
/// For each stage.
pub const COUNTER_BUFFERS: u32 = 8;
pub const COMBINED_COUNTER_BUFFERS: u32 = 5 * COUNTER_BUFFERS;
pub const COUNTER_BUFFER_BINDINGS: u32 = COMBINED_COUNTER_BUFFERS;
pub const COUNTER_BUFFER_SIZE: u32 = 1 << 15;
pub const WORK_GROUP_COUNT: [u32; 3] = [65535; 3];
pub const WORK_GROUP_SIZE: [u32; 3] = [1024; 3];
pub const WORK_GROUP_INVOCATIONS: u32 = 1024;
pub const SHARED_BYTES: u32 = 1 << 16;

pub const ASSEMBLY_INSTRUCTIONS: u32 = 16384;
pub const ASSEMBLY_TEMPORARIES: u32 = 256;
/// Those that one program binds, and also the size of `program.env` and of `program.local`.
pub const ASSEMBLY_PARAMETERS: u32 = 4096;
pub const PROGRAM_MATRICES: u32 = 8;
