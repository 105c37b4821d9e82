//! The enums, formats and rules that some contexts have and others lack. Tables elsewhere name a feature in each row.

use super::extensions::Extension;
use super::offer::Offer;

macro_rules! features {
    ($($(#[$doc:meta])* $name:ident: $offer:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $($(#[$doc])* $name,)*
        }

        impl Feature {
            pub(super) const OFFERS: &[Offer] = &[$($offer),*];
        }

        const _: () = assert!(Feature::OFFERS.len() <= u128::BITS as usize);
    };
}

features! {
    /// What every context has.
    Base: Offer::ALL,
    /// What OpenGL ES left out, or is stricter about.
    Desktop: Offer::DESKTOP,
    /// What only OpenGL ES has, in any version.
    Es: Offer::ES.and_es1(),
    /// What only OpenGL ES 2.0 and later have.
    Es2: Offer::ES,
    /// What only OpenGL ES 1.1 has.
    Es1: Offer::ES1,
    /// Shaders, and all else that OpenGL ES 1.1 is alone in lacking.
    Shaders: Offer::DESKTOP.and_es(20),
    /// Lighting, texture environments, matrices, named arrays, and all the other state of `legacy`.
    FixedFunction: Offer::COMPATIBILITY.and_es1(),
    AssemblyPrograms: Offer::extension(&[Extension::ARB_vertex_program]),
    /// ETC2, EAC, the fixed restart index and conservative occlusion queries.
    FromEs3: Offer::desktop(43, &[Extension::ARB_ES3_compatibility]).and_es(30),
    Bptc: Offer::desktop(42, &[Extension::ARB_texture_compression_bptc]),
    AtomicCounters: Offer::desktop(42, &[Extension::ARB_shader_atomic_counters]).and_es(31),
    ShaderImages: Offer::desktop(42, &[Extension::ARB_shader_image_load_store]).and_es(31),
    ComputeShaders: Offer::desktop(43, &[Extension::ARB_compute_shader]).and_es(31),
    StorageBlocks: Offer::desktop(43, &[Extension::ARB_shader_storage_buffer_object]).and_es(31),
    Spirv: Offer::desktop(46, &[Extension::ARB_gl_spirv]),
    SpirvExtensions: Offer::desktop(46, &[Extension::ARB_spirv_extensions]),
    /// `glGetStringi` lists the versions of the shading language.
    LanguageVersions: Offer::desktop(43, &[]),
    CullDistances: Offer::desktop(45, &[Extension::ARB_cull_distance]).and_es(30),
    MipmapHint: Offer::COMPATIBILITY.and_es(20).and_es1(),
    /// Logic ops, and the names that blend factors had before colour and alpha were apart.
    FirstBlending: Offer::DESKTOP.and_es1(),
    AdvancedBlending: Offer::extension(&[Extension::KHR_blend_equation_advanced]),
    /// Quads, quad strips and polygons.
    Quads: Offer::COMPATIBILITY,
    /// Binding a name that no `glGen…` command returned makes an object.
    UngeneratedNames: Offer::COMPATIBILITY.and_es(20).and_es1(),
    /// So does beginning a query.
    UngeneratedQueries: Offer::COMPATIBILITY,
    DefaultVertexArray: Offer::COMPATIBILITY.and_es(20).and_es1(),
    /// The rule of EXT_framebuffer_object.
    SharedFramebuffers: Offer::COMPATIBILITY,
    /// An indirect draw may take its arguments from client memory.
    ClientIndirect: Offer::COMPATIBILITY,
    /// A program links with no shader attached.
    EmptyPrograms: Offer::COMPATIBILITY,
    /// Alpha, luminance and intensity, and formats that are a count.
    LegacyFormats: Offer::COMPATIBILITY,
    /// `GL_GENERATE_MIPMAP`.
    GeneratedMipmaps: Offer::COMPATIBILITY.and_es1(),
    /// `GL_RED_BITS` and its relatives.
    ChannelBits: Offer::COMPATIBILITY.and_es(20).and_es1(),
    ColorIndices: Offer::COMPATIBILITY,
    /// Texture borders, and the `GL_CLAMP` that filters with them.
    Borders: Offer::COMPATIBILITY,
    /// The accumulation and auxiliary buffers.
    LegacyBuffers: Offer::COMPATIBILITY,
    /// Front and back faces have polygon modes of their own.
    SidedPolygonModes: Offer::COMPATIBILITY,
    /// The colours of vertices and fragments can be clamped.
    ColorClamping: Offer::COMPATIBILITY.and_es1(),
    /// `glGetString` lists the extensions.
    ExtensionString: Offer::COMPATIBILITY.and_es(20).and_es1(),
    /// The commands that name what older ones find bound (EXT_direct_state_access).
    Selectors: Offer::extension(&[Extension::EXT_direct_state_access]),
}
