//! The extensions that chiefly add to the shading language.

use super::{Offer, Rows};

const ES: &str = "\
    GL_EXT_conservative_depth GL_EXT_frag_depth GL_EXT_gpu_shader5 GL_EXT_shader_group_vote \
    GL_EXT_shader_implicit_conversions GL_EXT_shader_integer_mix GL_EXT_shader_io_blocks GL_EXT_shader_texture_lod \
    GL_EXT_texture_query_lod GL_NV_shader_noperspective_interpolation GL_OES_gpu_shader5 GL_OES_sample_variables \
    GL_OES_shader_image_atomic GL_OES_shader_io_blocks GL_OES_shader_multisample_interpolation \
    GL_OES_standard_derivatives";

const IN_BOTH_APIS: &str = "GL_EXT_texture_shadow_lod";

pub const ROWS: Rows = &[(Offer::ES, ES), (Offer::DESKTOP.and_es(20), IN_BOTH_APIS)];
