#version 100
#extension GL_EXT_shader_texture_lod : enable
#extension GL_EXT_shadow_samplers : enable
#extension GL_EXT_frag_depth : enable
#extension GL_EXT_blend_func_extended : enable
#extension GL_EXT_separate_shader_objects : enable
#extension GL_EXT_shader_framebuffer_fetch : enable
#extension GL_ARM_shader_framebuffer_fetch_depth_stencil : enable
#extension GL_OES_EGL_image_external : enable
#extension GL_OES_texture_3D : enable
precision mediump float;
layout(location = 2) varying vec4 at;
uniform samplerExternalOES video;
uniform sampler2DShadow shade;
uniform lowp sampler3D volume;
uniform sampler2D plain;
highp vec4 gl_LastFragData[gl_MaxDrawBuffers];
void main() {
    vec4 color = texture2DProj(video, at) * shadow2DEXT(shade, at.xyz) + texture3D(volume, at.xyz);
    for (int i = 0; i < gl_LastFragStencilARM; i++) color += gl_LastFragData[i];
    gl_FragData[1] = color + texture2DGradEXT(plain, at.xy, at.zw, at.wz);
    gl_SecondaryFragDataEXT[0] = texture2DLodEXT(plain, at.xy, 2.0);
    gl_FragDepthEXT = gl_LastFragDepthARM * 0.5;
}
