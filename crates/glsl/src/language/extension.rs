//! The extensions that `#extension` can name, and sets of them.

use super::Family;

macro_rules! extensions {
    ($($constant:ident $name:literal $($family:ident)+,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Extension { $($constant,)* }

        /// Each with its name, and the languages that it is written for.
        const TABLE: &[(Extension, &str, &[Family])] = &[$((Extension::$constant, $name, &[$(Family::$family),+]),)*];
    };
}

extensions! {
    VERTEX_LAYER "GL_AMD_vertex_shader_layer" Desktop,
    VERTEX_VIEWPORT "GL_AMD_vertex_shader_viewport_index" Desktop,
    ES31_COMPATIBILITY "GL_ARB_ES3_1_compatibility" Desktop,
    ARRAYS_OF_ARRAYS "GL_ARB_arrays_of_arrays" Desktop,
    COMPATIBILITY "GL_ARB_compatibility" Desktop,
    COMPUTE "GL_ARB_compute_shader" Desktop,
    CONSERVATIVE_DEPTH "GL_ARB_conservative_depth" Desktop,
    CULL_DISTANCE "GL_ARB_cull_distance" Desktop,
    DERIVATIVE_CONTROL "GL_ARB_derivative_control" Desktop,
    DRAW_BUFFERS "GL_ARB_draw_buffers" Desktop,
    DRAW_INSTANCED "GL_ARB_draw_instanced" Desktop,
    ENHANCED_LAYOUTS "GL_ARB_enhanced_layouts" Desktop,
    ATTRIB_LOCATION "GL_ARB_explicit_attrib_location" Desktop,
    UNIFORM_LOCATION "GL_ARB_explicit_uniform_location" Desktop,
    COORD_CONVENTIONS "GL_ARB_fragment_coord_conventions" Desktop,
    FRAGMENT_LAYER "GL_ARB_fragment_layer_viewport" Desktop,
    GPU_SHADER5 "GL_ARB_gpu_shader5" Desktop,
    FP64 "GL_ARB_gpu_shader_fp64" Desktop,
    SAMPLE_SHADING "GL_ARB_sample_shading" Desktop,
    SEPARATE_OBJECTS "GL_ARB_separate_shader_objects" Desktop,
    COUNTER_OPS "GL_ARB_shader_atomic_counter_ops" Desktop,
    COUNTERS "GL_ARB_shader_atomic_counters" Desktop,
    BIT_ENCODING "GL_ARB_shader_bit_encoding" Desktop,
    DRAW_PARAMETERS "GL_ARB_shader_draw_parameters" Desktop,
    GROUP_VOTE "GL_ARB_shader_group_vote" Desktop,
    IMAGES "GL_ARB_shader_image_load_store" Desktop,
    IMAGE_SIZE "GL_ARB_shader_image_size" Desktop,
    PRECISION "GL_ARB_shader_precision" Desktop,
    STORAGE_BUFFER "GL_ARB_shader_storage_buffer_object" Desktop,
    SUBROUTINE "GL_ARB_shader_subroutine" Desktop,
    IMAGE_SAMPLES "GL_ARB_shader_texture_image_samples" Desktop,
    TEXTURE_LOD "GL_ARB_shader_texture_lod" Desktop,
    VIEWPORT_LAYER_ARRAY "GL_ARB_shader_viewport_layer_array" Desktop,
    PACK420 "GL_ARB_shading_language_420pack" Desktop,
    PACKING "GL_ARB_shading_language_packing" Desktop,
    TESSELLATION "GL_ARB_tessellation_shader" Desktop,
    CUBE_MAP_ARRAY "GL_ARB_texture_cube_map_array" Desktop,
    GATHER "GL_ARB_texture_gather" Desktop,
    MULTISAMPLE "GL_ARB_texture_multisample" Desktop,
    QUERY_LEVELS "GL_ARB_texture_query_levels" Desktop,
    QUERY_LOD "GL_ARB_texture_query_lod" Desktop,
    RECTANGLE "GL_ARB_texture_rectangle" Desktop,
    UNIFORM_BUFFER "GL_ARB_uniform_buffer_object" Desktop,
    ATTRIB_64BIT "GL_ARB_vertex_attrib_64bit" Desktop,
    VIEWPORT_ARRAY "GL_ARB_viewport_array" Desktop,
    INTEGER_MIX "GL_EXT_shader_integer_mix" Desktop Es,
    TEXTURE_ARRAY "GL_EXT_texture_array" Desktop,
    VIEWPORT_ARRAY2 "GL_NV_viewport_array2" Desktop,
    SAMPLE_VARIABLES "GL_OES_sample_variables" Es,
    IMAGE_ATOMIC "GL_OES_shader_image_atomic" Es,
    DERIVATIVES "GL_OES_standard_derivatives" Es,
}

impl Extension {
    pub fn all() -> impl Iterator<Item = Extension> {
        TABLE.iter().map(|row| row.0)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn is_for(self, family: Family) -> bool {
        TABLE[self as usize].2.contains(&family)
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
