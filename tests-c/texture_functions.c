/* The lookups of GLSL 1.30 to 4.00, with swizzles, RGTC, seamless cube maps and cube map arrays. */
#include "objects.h"

#define FLAT "uniform sampler2D t;"

static void levels_and_offsets(void) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32F, 2, 2, 0, GL_RED, GL_FLOAT, (float[]){1, 2, 3, 6});
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_LINEAR);
    CHECK(shader_finds(FLAT, "textureSize(t, 1) == ivec2(1) && texelFetch(t, ivec2(0), 1).r == 3"));
    CHECK(shader_finds(FLAT, "texelFetchOffset(t, ivec2(1), 0, ivec2(0, -1)).r == 2"));
    CHECK(shader_finds(FLAT, "textureOffset(t, vec2(0.25), ivec2(1)).r == 6 && textureProj(t, vec3(3, 1, 4)).r == 2"));
    CHECK(shader_finds(FLAT, "textureLod(t, vec2(0.25), 0.5).r == 2"));
    CHECK(shader_finds(FLAT, "textureGrad(t, vec2(0.25), vec2(1, 0), vec2(0, 1)).r == 3"));
    CHECK(shader_finds(FLAT, "textureProjLodOffset(t, vec4(1, 1, 0, 4), 0, ivec2(1, 0)).r == 2"));
    CHECK(shader_finds(FLAT, "textureQueryLod(t, gl_FragCoord.xy * 4) == vec2(1, 3)"));
    CHECK(shader_finds(FLAT, "textureGather(t, vec2(0.5)) == vec4(3, 6, 2, 1) && textureGather(t, vec2(0.5), 3) == vec4(1)"));
    CHECK(shader_finds(FLAT "uniform ivec2 by = ivec2(1, 0);", "textureGatherOffset(t, vec2(0.5), by) == vec4(6, 3, 1, 2)"));
}

static void swizzles_and_rgtc(void) {
    /* Both ends, and every index 1, which picks the second end. */
    const uint8_t block[8] = {255, 51, 0x49, 0x92, 0x24, 0x49, 0x92, 0x24};
    new_texture(GL_TEXTURE_2D, GL_COMPRESSED_RED_RGTC1, 4, 4, 0);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_COMPRESSED_RED_RGTC1, sizeof block, block);
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, (GLint[]){GL_ONE, GL_GREEN, GL_RED, GL_ZERO});
    CHECK(shader_finds(FLAT, "distance(texture(t, vec2(0.7)), vec4(1, 0, 0.2, 0)) < 1e-6"));
}

static void cube_map_arrays(void) {
    const char *cubes = "uniform samplerCubeArray t;";
    new_texture(GL_TEXTURE_CUBE_MAP_ARRAY, GL_R32F, 1, 1, 12);
    glTexSubImage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 0, 0, 0, 0, 1, 1, 12, GL_RED, GL_FLOAT,
                    (float[]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11});
    glTexParameteri(GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    CHECK(shader_finds(cubes, "textureSize(t, 0) == ivec3(1, 1, 2) && texture(t, vec4(0, -1, 0, 1)).r == 9"));
    /* Halfway from the middle of +x to its edge with +y, a quarter of the footprint lies on +y. */
    CHECK(shader_finds(cubes, "texture(t, vec4(1, 0.5, 0, 1)).r == 6"));
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    CHECK(shader_finds(cubes, "texture(t, vec4(1, 0.5, 0, 1)).r == 6.5"));
}

int main(void) {
    open_context(2, 2, 0);
    levels_and_offsets();
    swizzles_and_rgtc();
    cube_map_arrays();
    return finish();
}
