#version 300 es
#extension GL_EXT_shader_framebuffer_fetch_non_coherent : enable
#extension GL_OES_shader_multisample_interpolation : enable
#extension GL_KHR_blend_equation_advanced : enable
#extension GL_EXT_demote_to_helper_invocation : enable
#extension GL_EXT_texture_shadow_lod : enable
#extension GL_EXT_clip_cull_distance : enable
#extension GL_OVR_multiview2 : enable
precision highp float;
layout(blend_support_screen, blend_support_hsl_hue) out;
sample in vec3 normal[2];
in float gl_ClipDistance[2];
uniform lowp sampler2DArrayShadow shade;
layout(location = 0, noncoherent) inout vec4 colors[2];
layout(location = 3) out uvec2 views;
void main() {
    if (gl_ClipDistance[1] < 0.5) demote;
    colors[1].xyz += interpolateAtSample(normal[1], 3);
    colors[0].w *= textureLodOffset(shade, colors[1], 1.0, ivec2(1, -2));
    views = uvec2(gl_ViewID_OVR, helperInvocationEXT());
}
