//! The extensions of OpenGL ES that add to drawing, buffers and queries, and those that it shares with desktop OpenGL.

use super::{Offer, Rows};

const EVERY_VERSION: &str = "\
    GL_EXT_blend_minmax GL_EXT_multi_draw_arrays GL_KHR_debug GL_OES_EGL_image GL_OES_element_index_uint \
    GL_OES_mapbuffer GL_OES_surfaceless_context GL_EXT_map_buffer_range GL_OES_EGL_sync GL_KHR_no_error \
    GL_KHR_context_flush_control";

const ES1: &str = "\
    GL_OES_blend_equation_separate GL_OES_blend_func_separate GL_OES_blend_subtract GL_OES_byte_coordinates \
    GL_OES_fixed_point GL_OES_matrix_get GL_OES_point_size_array GL_OES_point_sprite GL_OES_query_matrix \
    GL_OES_single_precision GL_OES_stencil_wrap GL_OES_texture_cube_map GL_OES_texture_env_crossbar \
    GL_EXT_texture_lod_bias";

const ES: &str = "\
    GL_ANDROID_extension_pack_es31a GL_ANGLE_instanced_arrays GL_APPLE_sync GL_EXT_base_instance \
    GL_EXT_blend_func_extended GL_EXT_buffer_storage GL_EXT_clip_control GL_EXT_clip_cull_distance GL_EXT_depth_clamp \
    GL_EXT_disjoint_timer_query GL_EXT_draw_buffers GL_EXT_draw_buffers_indexed GL_EXT_draw_elements_base_vertex \
    GL_EXT_draw_instanced GL_EXT_geometry_shader GL_EXT_instanced_arrays GL_EXT_multi_draw_indirect \
    GL_EXT_occlusion_query_boolean GL_EXT_polygon_offset_clamp GL_EXT_primitive_bounding_box GL_EXT_robustness \
    GL_EXT_separate_shader_objects GL_EXT_tessellation_shader GL_EXT_window_rectangles \
    GL_KHR_robust_buffer_access_behavior GL_KHR_robustness GL_NV_conditional_render GL_NV_draw_buffers \
    GL_NV_polygon_mode GL_NV_read_buffer GL_NV_viewport_array GL_NV_viewport_array2 GL_NV_viewport_swizzle \
    GL_OES_draw_buffers_indexed GL_OES_draw_elements_base_vertex GL_OES_geometry_shader GL_OES_get_program_binary \
    GL_OES_primitive_bounding_box GL_OES_sample_shading GL_OES_tessellation_shader GL_OES_vertex_array_object \
    GL_OES_vertex_half_float GL_OES_viewport_array";

const WITH_SHADERS: &str = "GL_EXT_debug_label GL_OVR_multiview GL_OVR_multiview2";

pub const ROWS: Rows = &[
    (Offer::ES.and_es1(), EVERY_VERSION),
    (Offer::ES1, ES1),
    (Offer::ES, ES),
    (Offer::DESKTOP.and_es(20), WITH_SHADERS),
    (Offer::DESKTOP, "GL_ARB_ES3_2_compatibility GL_EXT_EGL_sync"),
];
