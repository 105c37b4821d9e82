#version 450
#extension GL_ARB_gpu_shader_int64 : enable
#extension GL_ARB_shader_ballot : enable
#extension GL_ARB_shader_clock : enable
#extension GL_ARB_shading_language_include : enable
#extension GL_AMD_shader_trinary_minmax : enable
#extension GL_NV_shader_atomic_float : enable
#extension GL_INTEL_shader_atomic_float_minmax : enable
#extension GL_EXT_shader_image_load_formatted : enable
#include <a>
#line 12 "main"
layout(local_size_x = 8) in;
layout(std430) buffer Data { float sum; i64vec3 wide[4]; uint64_t masks[]; };
uniform int64_t divisor = -5l * seven;
uniform image2D picture;
uniform usampler2DMS samples;
shared float least;
void main() {
    uint own = gl_SubGroupInvocationARB;
    wide[own] = abs(wide[3] / divisor) % 0x100000001l << own;
    masks[own] = ballotARB(texelFetch(samples, ivec2(own), 1).x > 0u) & ~gl_SubGroupLtMaskARB ^ clockARB();
    atomicAdd(sum, mid3(float(masks[1] >> 33), readFirstInvocationARB(least), imageLoad(picture, ivec2(2)).x));
    atomicMin(least, atomicCompSwap(sum, 1.0, float(int64BitsToDouble(wide[0].y))));
    masks[9] = packUint2x32(readInvocationARB(clock2x32ARB(), 2u)) + uint64_t(sum);
}
