//! The extensions that `#extension` can name, and sets of them.

use super::Version;

/// Later than every version.
const NO: u16 = u16::MAX;

macro_rules! extensions {
    ($($constant:ident $name:literal $desktop:tt $es:tt,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Extension { $($constant,)* }

        /// Each with its name, and the first versions of GLSL and of GLSL ES that can enable it.
        const TABLE: &[(Extension, &str, [u16; 2])] = &[$((Extension::$constant, $name, [$desktop, $es]),)*];
    };
}

extensions! {
    CONSERVATIVE_DEPTH_AMD "GL_AMD_conservative_depth" 110 NO,
    STENCIL_EXPORT_AMD "GL_AMD_shader_stencil_export" 110 NO,
    TRINARY "GL_AMD_shader_trinary_minmax" 110 NO,
    TEXTURE4 "GL_AMD_texture_texture4" 110 NO,
    VERTEX_LAYER "GL_AMD_vertex_shader_layer" 110 NO,
    VERTEX_VIEWPORT "GL_AMD_vertex_shader_viewport_index" 110 NO,
    ANDROID_PACK "GL_ANDROID_extension_pack_es31a" NO 310,
    ES31_COMPATIBILITY "GL_ARB_ES3_1_compatibility" 110 NO,
    ES32_COMPATIBILITY "GL_ARB_ES3_2_compatibility" 110 NO,
    ARRAYS_OF_ARRAYS "GL_ARB_arrays_of_arrays" 110 NO,
    COMPATIBILITY "GL_ARB_compatibility" 110 NO,
    COMPUTE "GL_ARB_compute_shader" 110 NO,
    CONSERVATIVE_DEPTH "GL_ARB_conservative_depth" 110 NO,
    CULL_DISTANCE "GL_ARB_cull_distance" 110 NO,
    DERIVATIVE_CONTROL "GL_ARB_derivative_control" 110 NO,
    DRAW_BUFFERS "GL_ARB_draw_buffers" 110 NO,
    DRAW_INSTANCED "GL_ARB_draw_instanced" 110 NO,
    ENHANCED_LAYOUTS "GL_ARB_enhanced_layouts" 110 NO,
    ATTRIB_LOCATION "GL_ARB_explicit_attrib_location" 110 NO,
    UNIFORM_LOCATION "GL_ARB_explicit_uniform_location" 110 NO,
    COORD_CONVENTIONS "GL_ARB_fragment_coord_conventions" 110 NO,
    FRAGMENT_LAYER "GL_ARB_fragment_layer_viewport" 110 NO,
    GPU_SHADER5 "GL_ARB_gpu_shader5" 110 NO,
    FP64 "GL_ARB_gpu_shader_fp64" 110 NO,
    INT64 "GL_ARB_gpu_shader_int64" 110 NO,
    POST_DEPTH_COVERAGE "GL_ARB_post_depth_coverage" 110 NO,
    SAMPLE_SHADING "GL_ARB_sample_shading" 110 NO,
    SEPARATE_OBJECTS "GL_ARB_separate_shader_objects" 110 NO,
    COUNTER_OPS "GL_ARB_shader_atomic_counter_ops" 110 NO,
    COUNTERS "GL_ARB_shader_atomic_counters" 110 NO,
    BALLOT "GL_ARB_shader_ballot" 110 NO,
    BIT_ENCODING "GL_ARB_shader_bit_encoding" 110 NO,
    CLOCK "GL_ARB_shader_clock" 110 NO,
    DRAW_PARAMETERS "GL_ARB_shader_draw_parameters" 110 NO,
    GROUP_VOTE "GL_ARB_shader_group_vote" 110 NO,
    IMAGES "GL_ARB_shader_image_load_store" 110 NO,
    IMAGE_SIZE "GL_ARB_shader_image_size" 110 NO,
    PRECISION "GL_ARB_shader_precision" 110 NO,
    STENCIL_EXPORT "GL_ARB_shader_stencil_export" 110 NO,
    STORAGE_BUFFER "GL_ARB_shader_storage_buffer_object" 110 NO,
    SUBROUTINE "GL_ARB_shader_subroutine" 110 NO,
    IMAGE_SAMPLES "GL_ARB_shader_texture_image_samples" 110 NO,
    TEXTURE_LOD "GL_ARB_shader_texture_lod" 110 NO,
    VIEWPORT_LAYER_ARRAY "GL_ARB_shader_viewport_layer_array" 110 NO,
    PACK420 "GL_ARB_shading_language_420pack" 110 NO,
    INCLUDE "GL_ARB_shading_language_include" 110 NO,
    PACKING "GL_ARB_shading_language_packing" 110 NO,
    TESSELLATION "GL_ARB_tessellation_shader" 110 NO,
    CUBE_MAP_ARRAY "GL_ARB_texture_cube_map_array" 110 NO,
    GATHER "GL_ARB_texture_gather" 110 NO,
    MULTISAMPLE "GL_ARB_texture_multisample" 110 NO,
    QUERY_LEVELS "GL_ARB_texture_query_levels" 110 NO,
    QUERY_LOD "GL_ARB_texture_query_lod" 110 NO,
    RECTANGLE "GL_ARB_texture_rectangle" 110 NO,
    UNIFORM_BUFFER "GL_ARB_uniform_buffer_object" 110 NO,
    ATTRIB_64BIT "GL_ARB_vertex_attrib_64bit" 110 NO,
    VIEWPORT_ARRAY "GL_ARB_viewport_array" 110 NO,
    FETCH_DEPTH_STENCIL "GL_ARM_shader_framebuffer_fetch_depth_stencil" NO 100,
    DUAL_SOURCE "GL_EXT_blend_func_extended" NO 100,
    CLIP_CULL "GL_EXT_clip_cull_distance" NO 300,
    CONSERVATIVE_DEPTH_EXT "GL_EXT_conservative_depth" NO 300,
    DEMOTE "GL_EXT_demote_to_helper_invocation" 110 300,
    DRAW_BUFFERS_EXT "GL_EXT_draw_buffers" NO 100,
    DRAW_INSTANCED_EXT "GL_EXT_draw_instanced" NO 100,
    FRAG_DEPTH "GL_EXT_frag_depth" NO 100,
    GEOMETRY_POINTS_EXT "GL_EXT_geometry_point_size" NO 310,
    GEOMETRY_EXT "GL_EXT_geometry_shader" NO 310,
    SHADER4 "GL_EXT_gpu_shader4" 110 NO,
    SHADER5_EXT "GL_EXT_gpu_shader5" NO 310,
    BOUNDING_BOX_EXT "GL_EXT_primitive_bounding_box" NO 310,
    SEPARATE_OBJECTS_EXT "GL_EXT_separate_shader_objects" NO 100,
    FETCH "GL_EXT_shader_framebuffer_fetch" 110 100,
    FETCH_NON_COHERENT "GL_EXT_shader_framebuffer_fetch_non_coherent" 110 100,
    GROUP_VOTE_EXT "GL_EXT_shader_group_vote" NO 300,
    FORMATTED_LOADS "GL_EXT_shader_image_load_formatted" 110 NO,
    IMPLICIT_CONVERSIONS "GL_EXT_shader_implicit_conversions" NO 310,
    INTEGER_MIX "GL_EXT_shader_integer_mix" 110 100,
    IO_BLOCKS_EXT "GL_EXT_shader_io_blocks" NO 310,
    TEXTURE_LOD_EXT "GL_EXT_shader_texture_lod" NO 100,
    SHADOW_SAMPLERS "GL_EXT_shadow_samplers" NO 100,
    TESSELLATION_POINTS_EXT "GL_EXT_tessellation_point_size" NO 310,
    TESSELLATION_EXT "GL_EXT_tessellation_shader" NO 310,
    TEXTURE_ARRAY "GL_EXT_texture_array" 110 NO,
    BUFFER_EXT "GL_EXT_texture_buffer" NO 310,
    CUBE_ARRAY_EXT "GL_EXT_texture_cube_map_array" NO 310,
    QUERY_LOD_EXT "GL_EXT_texture_query_lod" NO 300,
    SHADOW_LOD "GL_EXT_texture_shadow_lod" 130 300,
    ATTRIB_64BIT_EXT "GL_EXT_vertex_attrib_64bit" 110 NO,
    ATOMIC_FLOAT_EXTREMES "GL_INTEL_shader_atomic_float_minmax" 110 NO,
    BLEND_ADVANCED "GL_KHR_blend_equation_advanced" 110 100,
    INTEGER_FUNCTIONS "GL_MESA_shader_integer_functions" 130 300,
    DRAW_BUFFERS_NV "GL_NV_draw_buffers" NO 100,
    IMAGE_FORMATS "GL_NV_image_formats" NO 310,
    ATOMIC_FLOAT "GL_NV_shader_atomic_float" 110 NO,
    NO_PERSPECTIVE "GL_NV_shader_noperspective_interpolation" NO 300,
    VIEWPORT_ARRAY_NV "GL_NV_viewport_array" NO 310,
    VIEWPORT_ARRAY2 "GL_NV_viewport_array2" 110 310,
    EXTERNAL "GL_OES_EGL_image_external" NO 100,
    EXTERNAL_ESSL3 "GL_OES_EGL_image_external_essl3" NO 300,
    GEOMETRY_POINTS_OES "GL_OES_geometry_point_size" NO 310,
    GEOMETRY_OES "GL_OES_geometry_shader" NO 310,
    SHADER5_OES "GL_OES_gpu_shader5" NO 310,
    BOUNDING_BOX_OES "GL_OES_primitive_bounding_box" NO 310,
    SAMPLE_VARIABLES "GL_OES_sample_variables" NO 100,
    IMAGE_ATOMIC "GL_OES_shader_image_atomic" NO 100,
    IO_BLOCKS_OES "GL_OES_shader_io_blocks" NO 310,
    MULTISAMPLE_INTERPOLATION "GL_OES_shader_multisample_interpolation" NO 300,
    DERIVATIVES "GL_OES_standard_derivatives" NO 100,
    TESSELLATION_POINTS_OES "GL_OES_tessellation_point_size" NO 310,
    TESSELLATION_OES "GL_OES_tessellation_shader" NO 310,
    TEXTURE_3D "GL_OES_texture_3D" NO 100,
    BUFFER_OES "GL_OES_texture_buffer" NO 310,
    CUBE_ARRAY_OES "GL_OES_texture_cube_map_array" NO 310,
    MULTISAMPLE_ARRAY "GL_OES_texture_storage_multisample_2d_array" NO 310,
    VIEWPORT_ARRAY_OES "GL_OES_viewport_array" NO 310,
    MULTIVIEW "GL_OVR_multiview" 130 300,
    MULTIVIEW2 "GL_OVR_multiview2" 130 300,
}

impl Extension {
    pub fn all() -> impl Iterator<Item = Extension> {
        TABLE.iter().map(|row| row.0)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn is_for(self, version: Version) -> bool {
        TABLE[self as usize].2[version.family as usize] <= version.number
    }

    /// Itself, and those that `#extension` turns on and off with it.
    pub fn with_implied(self) -> impl Iterator<Item = Extension> {
        use Extension::*;
        let implied: &[Extension] = match self {
            ANDROID_PACK => &[
                BLEND_ADVANCED,
                SAMPLE_VARIABLES,
                IMAGE_ATOMIC,
                MULTISAMPLE_INTERPOLATION,
                MULTISAMPLE_ARRAY,
                GEOMETRY_EXT,
                SHADER5_EXT,
                BOUNDING_BOX_EXT,
                IO_BLOCKS_EXT,
                TESSELLATION_EXT,
                BUFFER_EXT,
                CUBE_ARRAY_EXT,
            ],
            _ => &[],
        };
        implied.iter().copied().chain([self])
    }
}

const WORDS: usize = TABLE.len().div_ceil(32);

/// A set, which grows with the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extensions([u32; WORDS]);

impl Extensions {
    pub const NONE: Extensions = Extensions([0; WORDS]);

    pub const fn with(mut self, extension: Extension) -> Extensions {
        self.0[extension as usize / 32] |= 1 << (extension as usize % 32);
        self
    }

    pub fn without(mut self, extension: Extension) -> Extensions {
        self.0[extension as usize / 32] &= !(1 << (extension as usize % 32));
        self
    }

    pub fn union(self, other: Extensions) -> Extensions {
        Extensions(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn meets(self, other: Extensions) -> bool {
        self.0.iter().zip(other.0).any(|(own, other)| own & other != 0)
    }

    pub fn contains(self, extension: Extension) -> bool {
        self.meets(Extensions::NONE.with(extension))
    }

    pub fn iter(self) -> impl Iterator<Item = Extension> {
        Extension::all().filter(move |&extension| self.contains(extension))
    }
}

impl FromIterator<Extension> for Extensions {
    fn from_iter<I: IntoIterator<Item = Extension>>(extensions: I) -> Extensions {
        extensions.into_iter().fold(Extensions::NONE, Extensions::with)
    }
}
