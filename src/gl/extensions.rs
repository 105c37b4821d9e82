//! What the implementation says that it is: version, renderer and extensions.

use std::ffi::{CStr, CString};

use once_cell::sync::Lazy;

use super::prelude::*;
use crate::settings::SETTINGS;

pub const VERSION: [u32; 2] = [4, 1];

pub const IN_BOTH_PROFILES: &str = "\
    GL_AMD_vertex_shader_layer GL_AMD_vertex_shader_viewport_index GL_ARB_ES2_compatibility GL_ARB_base_instance \
    GL_ARB_blend_func_extended GL_ARB_buffer_storage GL_ARB_clip_control GL_ARB_color_buffer_float \
    GL_ARB_conservative_depth GL_ARB_copy_buffer GL_ARB_debug_output GL_ARB_depth_buffer_float GL_ARB_depth_clamp \
    GL_ARB_draw_buffers GL_ARB_draw_buffers_blend GL_ARB_draw_elements_base_vertex GL_ARB_draw_indirect \
    GL_ARB_draw_instanced GL_ARB_explicit_attrib_location GL_ARB_explicit_uniform_location \
    GL_ARB_fragment_coord_conventions GL_ARB_fragment_layer_viewport GL_ARB_fragment_shader \
    GL_ARB_framebuffer_object GL_ARB_framebuffer_sRGB GL_ARB_get_program_binary GL_ARB_gpu_shader5 \
    GL_ARB_gpu_shader_fp64 GL_ARB_half_float_pixel GL_ARB_half_float_vertex GL_ARB_instanced_arrays \
    GL_ARB_internalformat_query GL_ARB_invalidate_subdata GL_ARB_map_buffer_alignment GL_ARB_map_buffer_range \
    GL_ARB_multi_draw_indirect GL_ARB_occlusion_query2 GL_ARB_pixel_buffer_object GL_ARB_point_sprite \
    GL_ARB_provoking_vertex GL_ARB_robustness GL_ARB_sample_shading GL_ARB_sampler_objects GL_ARB_seamless_cube_map \
    GL_ARB_separate_shader_objects GL_ARB_shader_bit_encoding GL_ARB_shader_objects GL_ARB_shader_precision \
    GL_ARB_shader_subroutine GL_ARB_shader_texture_lod GL_ARB_shader_viewport_layer_array \
    GL_ARB_shading_language_420pack GL_ARB_shading_language_packing GL_ARB_sync GL_ARB_tessellation_shader \
    GL_ARB_texture_buffer_object GL_ARB_texture_buffer_object_rgb32 GL_ARB_texture_compression_rgtc \
    GL_ARB_texture_cube_map_array GL_ARB_texture_filter_anisotropic GL_ARB_texture_float GL_ARB_texture_gather \
    GL_ARB_texture_multisample GL_ARB_texture_non_power_of_two GL_ARB_texture_query_lod GL_ARB_texture_rectangle \
    GL_ARB_texture_rg GL_ARB_texture_rgb10_a2ui GL_ARB_texture_storage GL_ARB_texture_swizzle GL_ARB_timer_query \
    GL_ARB_transform_feedback2 GL_ARB_transform_feedback3 GL_ARB_uniform_buffer_object GL_ARB_vertex_array_bgra \
    GL_ARB_vertex_array_object GL_ARB_vertex_attrib_64bit GL_ARB_vertex_attrib_binding GL_ARB_vertex_shader \
    GL_ARB_vertex_type_2_10_10_10_rev GL_ARB_viewport_array GL_EXT_abgr GL_EXT_blend_equation_separate \
    GL_EXT_draw_buffers2 GL_EXT_draw_instanced GL_EXT_framebuffer_blit GL_EXT_framebuffer_multisample \
    GL_EXT_framebuffer_object GL_EXT_framebuffer_sRGB GL_EXT_packed_depth_stencil GL_EXT_packed_float \
    GL_EXT_pixel_buffer_object GL_EXT_provoking_vertex GL_EXT_texture_array GL_EXT_texture_compression_rgtc \
    GL_EXT_texture_compression_s3tc GL_EXT_texture_filter_anisotropic GL_EXT_texture_integer GL_EXT_texture_sRGB \
    GL_EXT_texture_sRGB_decode GL_EXT_texture_shared_exponent GL_EXT_texture_snorm GL_EXT_texture_swizzle \
    GL_EXT_timer_query GL_EXT_transform_feedback GL_EXT_vertex_array_bgra GL_EXT_window_rectangles GL_KHR_debug \
    GL_ARB_clear_buffer_object GL_KHR_context_flush_control GL_KHR_no_error \
    GL_MESA_pack_invert GL_NV_conditional_render GL_NV_depth_buffer_float GL_NV_viewport_array2 \
    GL_NV_viewport_swizzle GL_OES_EGL_image";

pub const COMPATIBILITY_ONLY: &str = "\
    GL_ARB_compatibility GL_ARB_depth_texture GL_ARB_fragment_program GL_ARB_fragment_program_shadow \
    GL_ARB_multisample GL_ARB_multitexture GL_ARB_occlusion_query GL_ARB_point_parameters \
    GL_ARB_shading_language_100 GL_ARB_shadow GL_ARB_texture_border_clamp GL_ARB_texture_compression \
    GL_ARB_texture_cube_map GL_ARB_texture_env_add GL_ARB_texture_env_combine GL_ARB_texture_env_crossbar \
    GL_ARB_texture_env_dot3 GL_ARB_texture_mirrored_repeat GL_ARB_transpose_matrix GL_ARB_vertex_buffer_object \
    GL_ARB_vertex_program GL_ARB_window_pos GL_EXT_bgra GL_EXT_blend_color GL_EXT_blend_func_separate \
    GL_EXT_blend_minmax GL_EXT_blend_subtract GL_EXT_compiled_vertex_array GL_EXT_copy_texture \
    GL_EXT_draw_range_elements GL_EXT_fog_coord GL_EXT_gpu_program_parameters GL_EXT_multi_draw_arrays \
    GL_EXT_packed_pixels GL_EXT_point_parameters GL_EXT_rescale_normal GL_EXT_secondary_color \
    GL_EXT_separate_specular_color GL_EXT_shadow_funcs GL_EXT_stencil_two_side GL_EXT_stencil_wrap GL_EXT_subtexture \
    GL_EXT_texture GL_EXT_texture3D GL_EXT_texture_cube_map GL_EXT_texture_edge_clamp GL_EXT_texture_env_add \
    GL_EXT_texture_env_combine GL_EXT_texture_env_dot3 GL_EXT_texture_lod_bias GL_EXT_texture_object \
    GL_EXT_texture_rectangle GL_EXT_vertex_array GL_NV_primitive_restart GL_NV_texture_rectangle \
    GL_SGIS_generate_mipmap GL_SGIS_texture_edge_clamp GL_SGIS_texture_lod";

/// The old extensions come first, because old programs cut the string short.
static EXTENSIONS: Lazy<Vec<CString>> =
    Lazy::new(|| COMPATIBILITY_ONLY.split(' ').chain(IN_BOTH_PROFILES.split(' ')).map(c_string).collect());

static ALL_IN_ONE: Lazy<CString> = Lazy::new(|| c_string(format!("{COMPATIBILITY_ONLY} {IN_BOTH_PROFILES} ")));

pub static RENDERER: Lazy<CString> = Lazy::new(|| {
    let (backend, threads) = (SETTINGS.renderer.backend.name(), SETTINGS.renderer.threads);
    c_string(format!("tilegl ({backend}, {threads} thread{})", if threads == 1 { "" } else { "s" }))
});

static VERSIONS: Lazy<[CString; 2]> = Lazy::new(|| {
    let ([major, minor], release) = (VERSION, env!("CARGO_PKG_VERSION"));
    ["Core", "Compatibility"].map(|profile| c_string(format!("{major}.{minor} ({profile} Profile) tilegl {release}")))
});

fn c_string(text: impl Into<Vec<u8>>) -> CString {
    CString::new(text).expect("our own strings hold no NUL")
}

impl Context {
    fn extensions(&self) -> &'static [CString] {
        &EXTENSIONS[if self.is_compatibility() { 0 } else { COMPATIBILITY_ONLY.split(' ').count() }..]
    }

    #[doc(alias = "glGetString")]
    pub fn get_string(&mut self, name: u32) -> GlResult<Address> {
        let text: &CStr = match name {
            GL_PROGRAM_ERROR_STRING_ARB if self.is_compatibility() => &self.programs.assembly.error_string,
            GL_VENDOR => c"tilegl",
            GL_RENDERER => &RENDERER,
            GL_VERSION => &VERSIONS[usize::from(self.is_compatibility())],
            GL_SHADING_LANGUAGE_VERSION => c"4.10",
            GL_EXTENSIONS if self.is_compatibility() => &ALL_IN_ONE,
            _ => return Err(GlError::bad_enum("name", name)),
        };
        Ok(Address(text.as_ptr() as usize))
    }

    #[doc(alias = "glGetStringi")]
    pub fn get_string_indexed(&mut self, name: u32, index: u32) -> GlResult<&'static CStr> {
        one_of("name", name, &[GL_EXTENSIONS])?;
        let extensions = self.extensions();
        Ok(&extensions[below("index", index, extensions.len())?])
    }

    /// No reset can happen without a GPU.
    #[doc(alias = "glGetGraphicsResetStatus{,ARB}")]
    pub fn graphics_reset_status(&mut self) -> u32 {
        GL_NO_ERROR
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_MAJOR_VERSION, |_| VERSION[0].into()),
    Row::new(GL_MINOR_VERSION, |_| VERSION[1].into()),
    Row::new(GL_NUM_EXTENSIONS, |c| c.extensions().len().into()),
    Row::new(GL_CONTEXT_PROFILE_MASK, |c| {
        if c.is_compatibility() { GL_CONTEXT_COMPATIBILITY_PROFILE_BIT } else { GL_CONTEXT_CORE_PROFILE_BIT }.into()
    }),
    Row::new(GL_CONTEXT_FLAGS, |c| {
        let flags = [
            (c.options.forward_compatible, GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT),
            (c.options.debug, GL_CONTEXT_FLAG_DEBUG_BIT),
            (c.options.no_error, GL_CONTEXT_FLAG_NO_ERROR_BIT),
            (c.options.robust, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT),
        ];
        flags.iter().map(|&(on, bit)| u32::from(on) * bit).sum::<u32>().into()
    }),
    Row::new(GL_CONTEXT_RELEASE_BEHAVIOR, |c| {
        if c.options.release_without_flush { GL_NONE } else { GL_CONTEXT_RELEASE_BEHAVIOR_FLUSH }.into()
    }),
    Row::new(GL_RESET_NOTIFICATION_STRATEGY, |c| {
        if c.options.lose_on_reset { GL_LOSE_CONTEXT_ON_RESET } else { GL_NO_RESET_NOTIFICATION }.into()
    }),
];
