//! The extensions that chiefly add to the shading language.

use super::{Offer, Rows};

const ES: &str = "\
    GL_ARM_shader_framebuffer_fetch_depth_stencil GL_EXT_conservative_depth GL_EXT_frag_depth \
    GL_EXT_geometry_point_size GL_EXT_gpu_shader5 GL_EXT_shader_group_vote GL_EXT_shader_implicit_conversions \
    GL_EXT_shader_integer_mix GL_EXT_shader_io_blocks GL_EXT_shader_texture_lod GL_EXT_shadow_samplers \
    GL_EXT_tessellation_point_size \
    GL_EXT_texture_query_lod GL_NV_image_formats GL_NV_shader_noperspective_interpolation GL_OES_geometry_point_size \
    GL_OES_gpu_shader5 GL_OES_sample_variables GL_OES_shader_image_atomic GL_OES_shader_io_blocks \
    GL_OES_shader_multisample_interpolation GL_OES_standard_derivatives GL_OES_tessellation_point_size";

const IN_BOTH_APIS: &str = "\
    GL_EXT_demote_to_helper_invocation GL_EXT_shader_framebuffer_fetch GL_EXT_shader_framebuffer_fetch_non_coherent \
    GL_EXT_texture_shadow_lod GL_KHR_blend_equation_advanced \
    GL_KHR_blend_equation_advanced_coherent GL_KHR_parallel_shader_compile GL_MESA_shader_integer_functions";

const DESKTOP: &str = "\
    GL_AMD_conservative_depth GL_AMD_shader_stencil_export GL_AMD_shader_trinary_minmax GL_AMD_texture_texture4 \
    GL_ARB_gpu_shader_int64 GL_ARB_parallel_shader_compile GL_ARB_post_depth_coverage GL_ARB_shader_ballot \
    GL_ARB_shader_clock GL_ARB_shader_stencil_export GL_ARB_shading_language_include \
    GL_EXT_shader_image_load_formatted GL_EXT_vertex_attrib_64bit GL_INTEL_shader_atomic_float_minmax \
    GL_NV_shader_atomic_float";

pub const ROWS: Rows = &[
    (Offer::ES, ES),
    (Offer::DESKTOP.and_es(20), IN_BOTH_APIS),
    (Offer::DESKTOP, DESKTOP),
    (Offer::COMPATIBILITY, "GL_EXT_gpu_shader4"),
];
