#version 120
#extension GL_EXT_gpu_shader4 : require
#extension GL_AMD_texture_texture4 : enable
#extension GL_ARB_shader_stencil_export : enable
flat varying ivec3 texel;
centroid noperspective varying vec4 at;
varying out uvec4 bits;
uniform usampler2DArray layers;
uniform samplerCubeShadow shade;
uniform sampler2D plain;
unsigned int halve(unsigned int value) { return value >> 1u; }
void main() {
    bits = texelFetch2DArrayOffset(layers, texel, 0, ivec2(1)) % 7u;
    bits.x ^= halve(unsigned int(truncate(shadowCubeGrad(shade, at, at.xyz, at.zyx).x)));
    bits.yz = max(uvec2(textureSize2D(plain, gl_PrimitiveID)), uvec2(texture4(plain, at.xy).zw));
    gl_FragStencilRefARB = int(round(texture2DProjLodOffset(plain, at, 1.0, ivec2(2)).x));
}
