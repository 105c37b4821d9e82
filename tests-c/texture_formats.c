/* Float, integer, snorm, packed, sRGB and depth formats, with array and buffer textures, in shaders. */
#include "objects.h"

/* Whether `test` holds in a fragment shader whose sampler `t` has this type. */
static int holds(const char *type, const char *test) {
    char declaration[64];
    snprintf(declaration, sizeof declaration, "uniform %s t;", type);
    return shader_finds(declaration, test);
}

static void load(GLenum internal, GLenum format, GLenum type, const void *texel) {
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)internal, 1, 1, 0, format, type, texel);
}

int main(void) {
    open_context(2, 2, 0);
    load(GL_RG16F, GL_RGBA, GL_FLOAT, (float[]){-2.5f, 1000, 7, 7});
    CHECK(holds("sampler2D", "texture(t, vec2(0)) == vec4(-2.5, 1000, 0, 1)"));
    load(GL_R11F_G11F_B10F, GL_RGB, GL_FLOAT, (float[]){-1, 1e9f, 0.75f});
    CHECK(holds("sampler2D", "texture(t, vec2(0)) == vec4(0, 65024, 0.75, 1)"));
    load(GL_RGB9_E5, GL_RGB, GL_FLOAT, (float[]){256, 1, 0.001f});
    CHECK(holds("sampler2D", "texture(t, vec2(0)) == vec4(256, 1, 0, 1)"));
    load(GL_R8_SNORM, GL_RED, GL_BYTE, (int8_t[]){-128});
    CHECK(holds("sampler2D", "texture(t, vec2(0)).r == -1"));
    load(GL_SRGB8, GL_RGB, GL_UNSIGNED_BYTE, (uint8_t[]){188, 0, 255});
    CHECK(holds("sampler2D", "distance(texture(t, vec2(0)), vec4(0.5029, 0, 1, 1)) < 0.001"));

    load(GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, (float[]){0.5f});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    CHECK(holds("sampler2DShadow", "texture(t, vec3(0, 0, 0.5)) == 1 && texture(t, vec3(0, 0, 0.51)) == 0"));

    CHECK_ERROR(load(GL_RGBA8I, GL_RGBA, GL_INT, NULL), GL_INVALID_OPERATION);
    load(GL_RGBA8I, GL_RGBA_INTEGER, GL_INT, (int[]){-200, 200, -3, 4});
    CHECK(holds("isampler2D", "texture(t, vec2(0)) == ivec4(0, 0, 0, 1)"));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    CHECK(holds("isampler2D", "texture(t, vec2(0)) == ivec4(-128, 127, -3, 4)"));

    glTexImage2D(GL_TEXTURE_1D_ARRAY, 0, GL_R32F, 1, 3, 0, GL_RED, GL_FLOAT, (float[]){5, 6, 7});
    CHECK(holds("sampler1DArray", "texture(t, vec2(0, 1.4)).r == 6 && textureSize(t, 0) == ivec2(1, 3)"));

    glBindBuffer(GL_TEXTURE_BUFFER, 1);
    glBufferData(GL_TEXTURE_BUFFER, 12, (uint32_t[]){1, 2, 3}, GL_STATIC_DRAW);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGB32UI, 1);
    CHECK(holds("usamplerBuffer", "texelFetch(t, 0) == uvec4(1, 2, 3, 1) && texelFetch(t, 1).r == 0u"));
    glBufferData(GL_TEXTURE_BUFFER, 24, (uint32_t[]){1, 2, 3, 4, 5, 6}, GL_STATIC_DRAW);
    CHECK(holds("usamplerBuffer", "texelFetch(t, 1).b == 6u"));
    return finish();
}
