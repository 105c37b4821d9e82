//! The extensions that bring formats, kinds of texture, ways to sample, and ways to move pixels.

use super::{Offer, Rows};

const EVERYWHERE: &str = "\
    GL_ANGLE_texture_compression_dxt3 GL_ANGLE_texture_compression_dxt5 GL_EXT_texture_compression_dxt1";

const WITH_SHADERS: &str = "\
    GL_EXT_EGL_image_storage GL_EXT_texture_filter_minmax GL_EXT_texture_sRGB_R8 GL_EXT_texture_sRGB_RG8 GL_EXT_texture_storage \
    GL_KHR_texture_compression_astc_ldr GL_KHR_texture_compression_astc_sliced_3d GL_NV_texture_barrier";

const DESKTOP: &str = "\
    GL_AMD_seamless_cubemap_per_texture GL_ARB_seamless_cubemap_per_texture GL_ARB_texture_filter_minmax \
    GL_ATI_texture_float GL_ATI_texture_mirror_once GL_EXT_framebuffer_multisample_blit_scaled \
    GL_EXT_texture_mirror_clamp GL_NV_copy_image GL_NV_packed_depth_stencil";

const COMPATIBILITY: &str = "\
    GL_APPLE_packed_pixels GL_ATI_texture_compression_3dc GL_EXT_texture_buffer_object \
    GL_EXT_texture_compression_latc GL_IBM_texture_mirrored_repeat GL_OES_read_format GL_SGIS_texture_border_clamp";

const EVERY_ES: &str = "\
    GL_EXT_compressed_ETC1_RGB8_sub_texture GL_EXT_discard_framebuffer GL_EXT_read_format_bgra \
    GL_EXT_texture_filter_anisotropic GL_EXT_texture_format_BGRA8888 GL_OES_compressed_ETC1_RGB8_texture \
    GL_OES_depth24 GL_OES_fbo_render_mipmap GL_OES_packed_depth_stencil GL_OES_required_internalformat \
    GL_OES_rgb8_rgba8 GL_OES_stencil8 GL_OES_texture_npot";

const ES: &str = "\
    GL_ANGLE_pack_reverse_row_order GL_APPLE_texture_max_level GL_EXT_clear_texture GL_EXT_color_buffer_float \
    GL_EXT_color_buffer_half_float GL_EXT_copy_image GL_EXT_float_blend GL_EXT_render_snorm GL_EXT_sRGB \
    GL_EXT_sRGB_write_control GL_EXT_texture_border_clamp GL_EXT_texture_buffer GL_EXT_texture_compression_bptc \
    GL_EXT_texture_compression_rgtc GL_EXT_texture_compression_s3tc GL_EXT_texture_compression_s3tc_srgb \
    GL_EXT_texture_cube_map_array GL_EXT_texture_mirror_clamp_to_edge GL_EXT_texture_norm16 GL_EXT_texture_rg \
    GL_EXT_texture_sRGB_decode GL_EXT_texture_type_2_10_10_10_REV GL_EXT_texture_view \
    GL_EXT_unpack_subimage GL_MESA_bgra GL_MESA_sampler_objects GL_NV_fbo_color_attachments \
    GL_NV_generate_mipmap_sRGB GL_NV_pack_subimage GL_NV_pixel_buffer_object GL_NV_read_depth \
    GL_NV_read_depth_stencil GL_NV_read_stencil GL_OES_EGL_image_external GL_OES_EGL_image_external_essl3 \
    GL_OES_copy_image GL_OES_depth_texture GL_OES_depth_texture_cube_map GL_OES_texture_3D \
    GL_OES_texture_border_clamp GL_OES_texture_buffer GL_OES_texture_cube_map_array GL_OES_texture_float \
    GL_OES_texture_float_linear GL_OES_texture_half_float GL_OES_texture_half_float_linear GL_OES_texture_stencil8 \
    GL_OES_texture_storage_multisample_2d_array GL_OES_texture_view";

const ES1: &str = "\
    GL_OES_compressed_paletted_texture GL_OES_framebuffer_object GL_OES_read_format GL_OES_texture_mirrored_repeat";

pub const ROWS: Rows = &[
    (Offer::ALL, EVERYWHERE),
    (Offer::DESKTOP.and_es(20), WITH_SHADERS),
    (Offer::DESKTOP, DESKTOP),
    (Offer::COMPATIBILITY, COMPATIBILITY),
    (Offer::ES.and_es1(), EVERY_ES),
    (Offer::ES, ES),
    (Offer::ES1, ES1),
];
