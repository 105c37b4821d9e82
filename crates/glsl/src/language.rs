//! Stages, versions and extensions, and which features each brings.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stage {
    Vertex,
    TessControl,
    TessEvaluation,
    Geometry,
    Fragment,
}

impl Stage {
    pub const COUNT: usize = 5;
    /// In pipeline order. `stage as usize` is a stage's position here.
    pub const ALL: [Stage; Stage::COUNT] =
        [Stage::Vertex, Stage::TessControl, Stage::TessEvaluation, Stage::Geometry, Stage::Fragment];

    /// Whether its inputs are arrays with an element for each vertex.
    pub(crate) fn reads_primitives(self) -> bool {
        !matches!(self, Stage::Vertex | Stage::Fragment)
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Stage::Vertex => "vertex",
            Stage::TessControl => "tessellation control",
            Stage::TessEvaluation => "tessellation evaluation",
            Stage::Geometry => "geometry",
            Stage::Fragment => "fragment",
        })
    }
}

/// The profile of the context that compiles a shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    Core,
    Compatibility,
}

pub const ES_VERSION: u32 = 100;
pub const VERSIONS: [u32; 9] = [ES_VERSION, 110, 120, 130, 140, 150, 330, 400, 410];

/// A set of extensions.
pub type Extensions = u64;

macro_rules! extensions {
    ($($constant:ident $name:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant,)* }

        pub mod extension {
            $(pub const $constant: super::Extensions = 1 << super::Position::$constant as u32;)*
        }

        const EXTENSION_NAMES: &[(&str, Extensions)] = &[$(($name, extension::$constant),)*];
    };
}

extensions! {
    VERTEX_LAYER "GL_AMD_vertex_shader_layer",
    VERTEX_VIEWPORT "GL_AMD_vertex_shader_viewport_index",
    COMPATIBILITY "GL_ARB_compatibility",
    CONSERVATIVE_DEPTH "GL_ARB_conservative_depth",
    DRAW_BUFFERS "GL_ARB_draw_buffers",
    DRAW_INSTANCED "GL_ARB_draw_instanced",
    ATTRIB_LOCATION "GL_ARB_explicit_attrib_location",
    UNIFORM_LOCATION "GL_ARB_explicit_uniform_location",
    COORD_CONVENTIONS "GL_ARB_fragment_coord_conventions",
    FRAGMENT_LAYER "GL_ARB_fragment_layer_viewport",
    GPU_SHADER5 "GL_ARB_gpu_shader5",
    FP64 "GL_ARB_gpu_shader_fp64",
    SAMPLE_SHADING "GL_ARB_sample_shading",
    SEPARATE_OBJECTS "GL_ARB_separate_shader_objects",
    BIT_ENCODING "GL_ARB_shader_bit_encoding",
    PRECISION "GL_ARB_shader_precision",
    SUBROUTINE "GL_ARB_shader_subroutine",
    TEXTURE_LOD "GL_ARB_shader_texture_lod",
    VIEWPORT_LAYER_ARRAY "GL_ARB_shader_viewport_layer_array",
    PACK420 "GL_ARB_shading_language_420pack",
    PACKING "GL_ARB_shading_language_packing",
    TESSELLATION "GL_ARB_tessellation_shader",
    CUBE_MAP_ARRAY "GL_ARB_texture_cube_map_array",
    GATHER "GL_ARB_texture_gather",
    MULTISAMPLE "GL_ARB_texture_multisample",
    QUERY_LOD "GL_ARB_texture_query_lod",
    RECTANGLE "GL_ARB_texture_rectangle",
    UNIFORM_BUFFER "GL_ARB_uniform_buffer_object",
    ATTRIB_64BIT "GL_ARB_vertex_attrib_64bit",
    VIEWPORT_ARRAY "GL_ARB_viewport_array",
    TEXTURE_ARRAY "GL_EXT_texture_array",
    VIEWPORT_ARRAY2 "GL_NV_viewport_array2",
    DERIVATIVES "GL_OES_standard_derivatives",
}

/// Something that a version has, or that any one of some extensions adds.
#[derive(Clone, Copy, Debug)]
pub struct Feature {
    version: u32,
    extensions: Extensions,
}

pub const fn since(version: u32) -> Feature {
    Feature { version, extensions: 0 }
}

/// For what no version that we implement has.
pub const fn only_with(extensions: Extensions) -> Feature {
    Feature { version: u32::MAX, extensions }
}

impl Feature {
    pub const fn or(self, extensions: Extensions) -> Feature {
        Feature { version: self.version, extensions: self.extensions | extensions }
    }
}

pub mod feature {
    use super::{Feature, extension as ext, only_with, since};

    pub const ALWAYS: Feature = since(0);
    pub const DESKTOP: Feature = since(110);
    pub const INTEGERS: Feature = since(130);
    pub const UNIFORM_BLOCKS: Feature = since(140).or(ext::UNIFORM_BUFFER);
    pub const INTERFACE_BLOCKS: Feature = since(150);
    pub const COORD_CONVENTIONS: Feature = since(150).or(ext::COORD_CONVENTIONS);
    pub const ATTRIB_LOCATION: Feature = since(330).or(ext::ATTRIB_LOCATION);
    pub const GPU_SHADER5: Feature = since(400).or(ext::GPU_SHADER5);
    pub const DOUBLES: Feature = since(400).or(ext::FP64);
    pub const SUBROUTINES: Feature = since(400).or(ext::SUBROUTINE);
    pub const TESSELLATION: Feature = since(400).or(ext::TESSELLATION);
    pub const SAMPLE_SHADING: Feature = since(400).or(ext::SAMPLE_SHADING);
    pub const VARYING_LOCATION: Feature = since(410).or(ext::SEPARATE_OBJECTS);
    pub const PACK420: Feature = only_with(ext::PACK420);
    pub const UNIFORM_LOCATION: Feature = only_with(ext::UNIFORM_LOCATION);
    pub const CONSERVATIVE_DEPTH: Feature = only_with(ext::CONSERVATIVE_DEPTH);
    pub const VIEWPORT_MASK: Feature = only_with(ext::VIEWPORT_ARRAY2);
    /// `in` and `out` on global variables.
    pub const IN_OUT: Feature =
        since(130).or(ext::ATTRIB_LOCATION | ext::COORD_CONVENTIONS | ext::SEPARATE_OBJECTS | ext::TESSELLATION);
    pub const LAYOUT: Feature =
        UNIFORM_BLOCKS.or(IN_OUT.extensions | ext::CONSERVATIVE_DEPTH | ext::PACK420 | ext::UNIFORM_LOCATION);
}

impl fmt::Display for Feature {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let version = VERSIONS.contains(&self.version).then(|| format!("#version {}", self.version));
        let extensions = EXTENSION_NAMES.iter().filter(|(_, bit)| self.extensions & bit != 0);
        let ways: Vec<_> = version.into_iter().chain(extensions.map(|(name, _)| name.to_string())).collect();
        out.write_str(&ways.join(" or "))
    }
}

/// The dialect that a shader is written in.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    pub stage: Stage,
    pub version: u32,
    pub profile: Profile,
    /// Whether `#version` keeps what 1.40 removed.
    pub keeps_removed: bool,
    pub enabled: Extensions,
}

impl Language {
    pub fn is_es(&self) -> bool {
        self.version == ES_VERSION
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.version >= feature.version || self.enabled & feature.extensions != 0
    }

    /// For what ES took from a later desktop version.
    pub fn es_or_since(&self, version: u32) -> bool {
        self.is_es() || self.version >= version
    }

    pub fn has_fixed_function(&self) -> bool {
        self.keeps_removed || self.enabled & extension::COMPATIBILITY != 0
    }

    /// The extension of that name, if this dialect may enable it.
    pub fn extension(&self, name: &str) -> Option<Extensions> {
        let &(_, bit) = EXTENSION_NAMES.iter().find(|(known, _)| *known == name)?;
        let suits_profile = bit != extension::COMPATIBILITY || self.profile == Profile::Compatibility;
        (self.is_es() == (bit == extension::DERIVATIVES) && suits_profile).then_some(bit)
    }
}
