//! Everything that differs between dialects: the versions of each language that have it, and the extensions that add it.
//!
//! Nothing outside this table compares version numbers. A row may name versions that are not implemented.

use super::Version;
use super::extension::{Extension, Extensions};

#[derive(Clone, Copy, Debug)]
pub struct Feature {
    /// By family: the first version that has it, and the first that no longer does.
    versions: [[u16; 2]; 2],
    extensions: Extensions,
}

impl Feature {
    pub(super) fn is_in(self, version: Version, enabled: Extensions) -> bool {
        let [first, end] = self.versions[version.family as usize];
        (first..end).contains(&version.number) || self.extensions.meets(enabled)
    }
}

macro_rules! versions {
    (NO) => {
        [0, 0]
    };
    ($first:literal ..) => {
        [$first, u16::MAX]
    };
    ($first:literal .. $end:literal) => {
        [$first, $end]
    };
}

macro_rules! features {
    ($($(#[$doc:meta])* $name:ident: [$($desktop:tt)+], [$($es:tt)+] $(, $($extension:ident)+)?;)*) => {
        $($(#[$doc])* pub const $name: Feature = Feature {
            versions: [versions!($($desktop)+), versions!($($es)+)],
            extensions: Extensions::NONE$($(.with(Extension::$extension))+)?,
        };)*
    };
}

features! {
    // A row has the versions of GLSL, those of GLSL ES, and any extensions.
    ALWAYS: [110..], [100..];

    // The preprocessor.
    /// A profile after the version, and its macros.
    PROFILES: [150..], [NO];
    /// `es` after the version.
    ES_PROFILE: [NO], [300..];
    /// What 1.40 removed, whatever the context.
    KEEPS_REMOVED: [110..140], [NO];
    /// The same, in a compatibility context.
    CONTEXT_DECIDES_REMOVED: [140..150], [NO];
    /// `#line` gives the number of the line after it, not its own.
    LINE_NAMES_NEXT: [330..], [100..];
    INCLUDE: [NO], [NO], INCLUDE;
    /// `#undef` takes `__LINE__`, `__FILE__` and `__VERSION__`.
    UNDEFINING_BUILTINS: [110..], [NO];

    // Types and literals.
    INTEGERS: [130..], [300..];
    /// Unsigned vectors, and the operators, samplers, inputs and simplest functions of integers.
    UNSIGNED: [130..], [300..], SHADER4;
    /// `unsigned int`, `varying out`, `flat varying`, and a lookup of each kind for each sampler by name.
    SHADER4: [NO], [NO], SHADER4;
    DOUBLES: [400..], [NO], FP64;
    /// Integers of 64 bits.
    LONGS: [NO], [NO], INT64;
    OBLONG_MATRICES: [120..], [300..];
    FLOAT_SUFFIX: [120..], [300..];
    SHORT_NAMES: [NO], [300..];
    PRECISION: [130..], [100..];
    RESERVED_PRECISION: [120..], [100..];
    /// Those of images, `case` and a few more.
    RESERVED_WORDS: [130..], [300..];
    RESERVED_FLAT: [130..], [100..];
    RESERVED_PACKED: [110..420], [100..300];
    /// `row_major` and the names of shadow images.
    RESERVED_UNTIL_IMAGES: [130..420], [NO];
    RESERVED_RESOURCE: [420..], [300..];
    /// The qualifiers and types that only the desktop, or only a later version, has.
    RESERVED_DESKTOP_WORDS: [NO], [300..];

    // Declarations.
    /// Arrays that are constructed, assigned, compared and returned.
    ARRAY_VALUES: [120..], [300..];
    /// A size after a type, and arrays as `out` parameters.
    ARRAY_TYPES: [120..], [100..];
    UNSIZED_ARRAYS: [110..], [300..];
    /// An array's size may come from its subscripts, or from a later declaration.
    IMPLICIT_SIZES: [110..], [NO];
    ARRAYS_OF_ARRAYS: [430..], [310..], ARRAYS_OF_ARRAYS;
    /// `attribute` and `varying`.
    OLD_STORAGE: [110..], [100..300];
    /// The parameters and the body of a function are two scopes.
    BODY_SCOPE: [NO], [100..300];
    /// A shader may add overloads to a built-in function.
    OVERLOADING_BUILTINS: [110..], [100..300];
    REPEATED_PROTOTYPES: [110..], [300..];
    INVARIANT_INPUTS: [120..], [100..300];
    NO_PERSPECTIVE: [130..], [NO], NO_PERSPECTIVE SHADER4;
    /// Samplers other than the first two, images and counters have no default precision.
    OPAQUE_PRECISION: [NO], [300..];
    /// Integers must be `flat` where they leave the vertex shader.
    FLAT_INTEGER_OUTPUTS: [NO], [300..310];
    UNIFORM_INITIALIZERS: [120..], [NO];
    /// A global's initializer need not be constant.
    VARYING_INITIALIZERS: [110..], [NO];
    /// Local prototypes, embedded structures, and functions named as variables.
    LOOSE_SCOPES: [110..120], [NO];
    /// A shader's own function does not hide the built-in ones of its name.
    BUILTINS_ARE_OVERLOADED: [130..], [100..];
    INVARIANT: [120..], [100..];
    INVARIANT_FRAGMENT_OUTPUTS: [130..], [100..];
    INVARIANT_ALL_IS_NOT_FOR_FRAGMENTS: [120..], [300..];
    CENTROID: [120..], [300..], SHADER4;
    INTERPOLATION: [130..], [300..];
    /// `in` and `out` on global variables.
    IN_OUT: [130..], [300..], ATTRIB_LOCATION COORD_CONVENTIONS SEPARATE_OBJECTS TESSELLATION COMPUTE IMAGES MULTIVIEW
        MULTIVIEW2 SHADER4 CONSERVATIVE_DEPTH_AMD;
    LAYOUT: [140..], [300..], ATTRIB_LOCATION COORD_CONVENTIONS SEPARATE_OBJECTS TESSELLATION UNIFORM_BUFFER
        CONSERVATIVE_DEPTH PACK420 UNIFORM_LOCATION COMPUTE COUNTERS IMAGES STORAGE_BUFFER ENHANCED_LAYOUTS
        SEPARATE_OBJECTS_EXT BLEND_ADVANCED MULTIVIEW MULTIVIEW2 FETCH_NON_COHERENT POST_DEPTH_COVERAGE
        CONSERVATIVE_DEPTH_AMD;
    UNIFORM_BLOCKS: [140..], [300..], UNIFORM_BUFFER;
    INSTANCE_NAMES: [150..], [300..], STORAGE_BUFFER;
    INTERFACE_BLOCKS: [150..], [320..], IO_BLOCKS_EXT IO_BLOCKS_OES GEOMETRY_EXT GEOMETRY_OES TESSELLATION_EXT
        TESSELLATION_OES;
    MEMBER_LOCATIONS: [440..], [320..], ENHANCED_LAYOUTS IO_BLOCKS_EXT IO_BLOCKS_OES GEOMETRY_EXT GEOMETRY_OES
        TESSELLATION_EXT TESSELLATION_OES;
    ARRAY_ATTRIBUTES: [150..], [NO];
    DOUBLE_ATTRIBUTES: [410..], [NO], ATTRIB_64BIT ATTRIB_64BIT_EXT;
    STRUCT_VARYINGS: [150..], [300..];
    ATTRIB_LOCATION: [330..], [300..], ATTRIB_LOCATION SEPARATE_OBJECTS_EXT;
    VARYING_LOCATION: [410..], [310..], SEPARATE_OBJECTS SEPARATE_OBJECTS_EXT;
    /// `attribute` and `varying` take a location.
    LOCATED_OLD_STORAGE: [NO], [NO], SEPARATE_OBJECTS_EXT;
    OUTPUT_INDEX: [110..], [NO], DUAL_SOURCE;
    UNIFORM_LOCATION: [430..], [310..], UNIFORM_LOCATION;
    BINDINGS: [420..], [310..], PACK420;
    PACK420: [420..], [NO], PACK420;
    /// Qualifiers come in any order, and there may be several layouts.
    FREE_QUALIFIERS: [420..], [310..], PACK420 SHADER4;
    /// The last value of a layout qualifier counts.
    REPEATED_LAYOUTS: [420..], [300..], PACK420 ENHANCED_LAYOUTS COUNTERS;
    ENHANCED_LAYOUTS: [440..], [NO], ENHANCED_LAYOUTS;
    COMPUTE: [430..], [310..], COMPUTE;
    STORAGE_BLOCKS: [430..], [310..], STORAGE_BUFFER;
    IMAGES: [420..], [310..], IMAGES;
    /// The shapes of images that ES lacks.
    DESKTOP_IMAGES: [420..], [NO], IMAGES;
    BUFFER_IMAGES: [420..], [320..], IMAGES BUFFER_EXT BUFFER_OES;
    CUBE_ARRAY_IMAGES: [420..], [320..], IMAGES CUBE_ARRAY_EXT CUBE_ARRAY_OES;
    ALL_IMAGE_FORMATS: [110..], [NO], IMAGE_FORMATS;
    MEMORY_QUALIFIERS: [420..], [310..], IMAGES STORAGE_BUFFER;
    COUNTERS: [420..], [310..], COUNTERS;
    /// `layout(binding = 0, offset = 4) uniform;`, with no `atomic_uint`.
    UNTYPED_COUNTER_DEFAULTS: [NO], [NO], COUNTERS;
    COORD_CONVENTIONS: [150..], [NO], COORD_CONVENTIONS;
    CONSERVATIVE_DEPTH: [420..], [NO], CONSERVATIVE_DEPTH CONSERVATIVE_DEPTH_EXT CONSERVATIVE_DEPTH_AMD;
    SUBROUTINES: [400..], [NO], SUBROUTINE;
    TESSELLATION: [400..], [320..], TESSELLATION TESSELLATION_EXT TESSELLATION_OES;
    BLEND_SUPPORT: [NO], [320..], BLEND_ADVANCED;
    /// Where it can, it does so with `inout`, and not with `gl_LastFragData`.
    INOUT_COLORS: [130..], [300..];
    /// A fragment shader can read the colours that it is about to replace.
    FETCH: [NO], [NO], FETCH FETCH_NON_COHERENT;
    COHERENT_FETCH: [NO], [NO], FETCH;
    NON_COHERENT_FETCH: [NO], [NO], FETCH_NON_COHERENT;
    POST_DEPTH_COVERAGE: [NO], [NO], POST_DEPTH_COVERAGE;
    MULTIVIEW: [NO], [NO], MULTIVIEW MULTIVIEW2;
    /// `sample`, and the `interpolateAt` functions.
    SAMPLE_INTERPOLATION: [400..], [320..], GPU_SHADER5 MULTISAMPLE_INTERPOLATION;
    PRECISE: [400..], [320..], GPU_SHADER5 SHADER5_EXT SHADER5_OES TESSELLATION_EXT TESSELLATION_OES;
    STREAMS: [400..], [NO], GPU_SHADER5;
    GEOMETRY_INVOCATIONS: [400..], [320..], GPU_SHADER5 GEOMETRY_EXT GEOMETRY_OES;

    // Expressions.
    /// Integers convert to floats.
    IMPLICIT_FLOATS: [120..], [NO], IMPLICIT_CONVERSIONS;
    /// Integers convert to unsigned ones, and a call picks the best of several conversions.
    IMPLICIT_UINTS: [400..], [NO], GPU_SHADER5 IMPLICIT_CONVERSIONS INTEGER_FUNCTIONS;
    CONVERTED_RESULTS: [420..], [NO], PACK420 IMPLICIT_CONVERSIONS;
    MATRIX_FROM_MATRIX: [120..], [100..];
    /// A built-in function of constants is a constant.
    CONSTANT_BUILTINS: [120..], [100..];
    CONSTANT_SAMPLER_SUBSCRIPTS: [130..], [300..];
    /// `fma`, four gather offsets or one that varies, and any subscript of samplers and uniform blocks.
    GPU_SHADER5: [400..], [320..], GPU_SHADER5 SHADER5_EXT SHADER5_OES;
    /// `length()` of vectors and matrices.
    VECTOR_LENGTH: [420..], [310..], PACK420;
    /// `length()` of an array whose size comes from its subscripts.
    IMPLICIT_LENGTH: [430..460], [NO], STORAGE_BUFFER;
    /// A comma operator of constants is a constant.
    CONSTANT_SEQUENCES: [110..430], [100..300];

    // Built-in functions.
    LACKS_INTEGER_OVERLOADS: [110..130], [NO];
    MATRIX_FUNCTIONS: [120..], [300..];
    INVERSE: [140..], [300..];
    DETERMINANT: [150..], [300..];
    NOISE: [110..], [NO];
    DERIVATIVES: [110..], [300..], DERIVATIVES;
    BIT_CASTS: [330..], [300..], BIT_ENCODING GPU_SHADER5;
    PACKING: [400..], [310..], GPU_SHADER5 PACKING;
    UNORM_PAIR_PACKING: [400..], [300..], GPU_SHADER5 PACKING;
    /// Bit fields, carries, wide products, `frexp` and `ldexp`.
    BIT_FUNCTIONS: [400..], [310..], GPU_SHADER5 INTEGER_FUNCTIONS;
    INTEGER_MIX: [450..], [310..], INTEGER_MIX ES31_COMPATIBILITY;
    DERIVATIVE_CONTROL: [450..], [NO], DERIVATIVE_CONTROL;
    SWIZZLED_INTERPOLANTS: [440..], [NO];
    VOTES: [460..], [NO];
    VOTES_ARB: [NO], [NO], GROUP_VOTE;
    VOTES_EXT: [NO], [NO], GROUP_VOTE_EXT;
    FORMATLESS_LOADS: [NO], [NO], FORMATTED_LOADS;
    FLOAT_ATOMIC_EXTREMES: [NO], [NO], ATOMIC_FLOAT_EXTREMES;
    FLOAT_ATOMIC_SUMS: [NO], [NO], ATOMIC_FLOAT;
    DEMOTE: [NO], [NO], DEMOTE;
    CLOCK: [NO], [NO], CLOCK;
    BALLOT: [NO], [NO], BALLOT;
    TRINARY_EXTREMES: [NO], [NO], TRINARY;
    MEMORY_BARRIER: [400..], [310..], IMAGES STORAGE_BUFFER COMPUTE;
    MEMORY_ATOMICS: [430..], [310..], STORAGE_BUFFER COMPUTE;
    COUNTER_OPS: [460..], [NO];
    COUNTER_OPS_ARB: [NO], [NO], COUNTER_OPS;
    IMAGE_ATOMICS: [420..], [320..], IMAGES IMAGE_ATOMIC;
    FLOAT_IMAGE_EXCHANGE: [450..], [320..], ES31_COMPATIBILITY IMAGE_ATOMIC ATOMIC_FLOAT;
    IMAGE_SIZE: [430..], [310..], IMAGE_SIZE;
    SAMPLE_QUERIES: [450..], [NO], IMAGE_SAMPLES;
    LATE_PACKING: [420..], [300..], PACKING;

    // Textures.
    /// 1D, 3D and shadow samplers, with their own functions.
    FIRST_DESKTOP_SAMPLERS: [110..], [NO];
    VOLUME_SAMPLERS: [110..], [300..], TEXTURE_3D;
    SHADOW_SAMPLERS: [110..], [300..], SHADOW_SAMPLERS;
    EXTERNAL_SAMPLERS: [NO], [NO], EXTERNAL EXTERNAL_ESSL3;
    /// `texture2D` and its kin, `gl_FragColor` and `gl_FragData`, outside the compatibility profile.
    OLD_NAMES: [110..420], [100..300];
    ARRAY_SAMPLERS: [130..], [300..], TEXTURE_ARRAY SHADER4;
    CUBE_SHADOW_SAMPLERS: [130..], [300..], SHADER4;
    CUBE_ARRAY_SAMPLERS: [400..], [320..], CUBE_MAP_ARRAY CUBE_ARRAY_EXT CUBE_ARRAY_OES;
    RECTANGLE_SAMPLERS: [140..], [NO], RECTANGLE;
    INTEGER_RECTANGLE_SAMPLERS: [140..], [NO], SHADER4;
    BUFFER_SAMPLERS: [140..], [320..], BUFFER_EXT BUFFER_OES SHADER4;
    MULTISAMPLE_SAMPLERS: [150..], [310..], MULTISAMPLE;
    MULTISAMPLE_ARRAY_SAMPLERS: [150..], [320..], MULTISAMPLE MULTISAMPLE_ARRAY;
    /// `texture`, `textureSize` and their kin.
    OVERLOADED_LOOKUPS: [130..], [300..], CUBE_MAP_ARRAY;
    TEXEL_FETCH: [130..], [300..];
    GATHER: [400..], [310..], GPU_SHADER5 GATHER;
    /// Gathers of any component, and of comparisons.
    FULL_GATHER: [400..], [310..], GPU_SHADER5;
    QUERY_LEVELS: [430..], [NO], QUERY_LEVELS;
    QUERY_LOD: [400..], [NO], QUERY_LOD;
    QUERY_LOD_ARB: [NO], [NO], QUERY_LOD QUERY_LOD_EXT;
    NAMED_ARRAY_LOOKUPS: [NO], [NO], TEXTURE_ARRAY SHADER4;
    NAMED_GRADIENT_LOOKUPS: [NO], [NO], TEXTURE_LOD;
    LOD_IN_EVERY_STAGE: [130..], [300..], TEXTURE_LOD SHADER4;
    LOD_LOOKUPS_EXT: [NO], [NO], TEXTURE_LOD_EXT;
    SHADOW_LOOKUPS_EXT: [NO], [NO], SHADOW_SAMPLERS;
    /// A level or a bias for the shadow samplers that have four coordinates or more.
    SHADOW_LOD: [NO], [NO], SHADOW_LOD;
    TEXTURE4: [NO], [NO], TEXTURE4;

    // Built-in variables and constants.
    VERTEX_ID: [130..], [300..], SHADER4;
    INSTANCE_ID: [140..], [300..], DRAW_INSTANCED SHADER4;
    INSTANCE_ID_ARB: [NO], [NO], DRAW_INSTANCED;
    INSTANCE_ID_EXT: [NO], [NO], DRAW_INSTANCED_EXT;
    CLIP_DISTANCE: [130..], [NO], CLIP_CULL;
    CULL_DISTANCE: [450..], [NO], CULL_DISTANCE CLIP_CULL;
    DRAW_PARAMETERS: [460..], [NO];
    DRAW_PARAMETERS_ARB: [NO], [NO], DRAW_PARAMETERS;
    HELPER_INVOCATION: [450..], [310..], ES31_COMPATIBILITY;
    REDECLARED_COLORS: [130..], [NO];
    GEOMETRY: [150..], [320..], GEOMETRY_EXT GEOMETRY_OES;
    FRAGMENT_PRIMITIVE_ID: [150..], [320..], GEOMETRY_EXT GEOMETRY_OES TESSELLATION_EXT TESSELLATION_OES SHADER4;
    GEOMETRY_POINT_SIZE: [110..], [NO], GEOMETRY_POINTS_EXT GEOMETRY_POINTS_OES;
    TESSELLATION_POINT_SIZE: [110..], [NO], TESSELLATION_POINTS_EXT TESSELLATION_POINTS_OES;
    BOUNDING_BOX: [NO], [320..], ES32_COMPATIBILITY;
    BOUNDING_BOX_EXT: [NO], [NO], BOUNDING_BOX_EXT;
    BOUNDING_BOX_OES: [NO], [NO], BOUNDING_BOX_OES;
    FRAG_DEPTH: [110..], [300..];
    FRAG_DEPTH_EXT: [NO], [NO], FRAG_DEPTH;
    SECONDARY_COLORS: [NO], [NO], DUAL_SOURCE;
    STENCIL_EXPORT: [NO], [NO], STENCIL_EXPORT;
    STENCIL_EXPORT_AMD: [NO], [NO], STENCIL_EXPORT_AMD;
    DEPTH_STENCIL_FETCH: [NO], [NO], FETCH_DEPTH_STENCIL;
    DRAW_BUFFERS: [110..], [300..];
    SAMPLE_SHADING: [400..], [320..], SAMPLE_SHADING SAMPLE_VARIABLES;
    SAMPLE_MASK_IN: [400..], [320..], GPU_SHADER5 SAMPLE_VARIABLES;
    FRAGMENT_LAYER: [430..], [320..], FRAGMENT_LAYER GEOMETRY_EXT GEOMETRY_OES;
    FRAGMENT_VIEWPORT: [430..], [NO], FRAGMENT_LAYER VIEWPORT_ARRAY_NV VIEWPORT_ARRAY_OES;
    VIEWPORT_ARRAY: [410..], [NO], VIEWPORT_ARRAY VIEWPORT_ARRAY_NV VIEWPORT_ARRAY_OES;
    VIEWPORT_MASK: [NO], [NO], VIEWPORT_ARRAY2;
    /// `gl_Layer` and `gl_ViewportIndex` before the geometry stage.
    EARLY_SELECTORS: [NO], [NO], VIEWPORT_LAYER_ARRAY VIEWPORT_ARRAY2;
    VERTEX_LAYER: [NO], [NO], VERTEX_LAYER;
    VERTEX_VIEWPORT: [NO], [NO], VERTEX_VIEWPORT;
    LIMITS_IN_COMPONENTS: [110..], [NO];
    LIMITS_IN_VECTORS: [410..], [100..];
    VARYING_COMPONENTS_LIMIT: [130..], [NO];
    STAGE_VECTOR_LIMITS: [NO], [300..];
    OUTPUT_RESOURCES_LIMIT: [430..], [310..], ES31_COMPATIBILITY;
    SAMPLES_LIMIT: [450..], [320..], ES31_COMPATIBILITY SAMPLE_VARIABLES;

    // Linking.
    MUST_WRITE_POSITION: [110..140], [NO];
    MUST_WRITE_VARYINGS: [110..130], [NO];
    MATCHING_INVARIANCE: [110..420], [100..300];
    /// `centroid` and `sample` must agree between stages.
    MATCHING_SAMPLING: [110..430], [NO];
    MATCHING_INTERPOLATION: [110..440], [100..];
    /// Even a uniform that is not used must have one precision.
    MATCHING_PRECISION: [NO], [300..];
    /// Each of several fragment outputs needs a location.
    LOCATED_OUTPUTS: [NO], [300..];
    UNALIASED_ATTRIBUTES: [NO], [300..];
    CLIPS_POSITION: [130..], [NO];
}

#[test]
fn a_number_does_not_carry_features_between_languages() {
    let has = |version, feature: Feature| feature.is_in(version, Extensions::NONE);
    for feature in [GEOMETRY, INTERFACE_BLOCKS, IMPLICIT_FLOATS, CLIP_DISTANCE, RECTANGLE_SAMPLERS, PROFILES] {
        assert!(has(Version::desktop(150), feature) && !has(Version::es(300), feature), "{feature:?}");
    }
    assert!(has(Version::es(300), ATTRIB_LOCATION) && !has(Version::desktop(150), ATTRIB_LOCATION));
}
