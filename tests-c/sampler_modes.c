/* The ways to sample and resolve that extensions add, views of compressed textures, and two samples. */
#include "objects.h"

static int reads(const char *sampler, const char *lookup, const char *value) {
    char declaration[64], test[256];
    snprintf(declaration, sizeof declaration, "uniform %s t;", sampler);
    snprintf(test, sizeof test, "abs(%s - (%s)) < 0.005", lookup, value);
    return shader_finds(declaration, test);
}

static void least_and_greatest(void) {
    new_texture(GL_TEXTURE_2D, GL_R8, 2, 2, 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RED, GL_UNSIGNED_BYTE, (GLubyte[]){102, 153, 0, 0, 51, 204});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_ARB, GL_MIN);
    CHECK(reads("sampler2D", "texture(t, vec2(.7)).r", ".2"));
    /* The upper row has no weight. */
    CHECK(reads("sampler2D", "texture(t, vec2(.5, .25)).r", ".4"));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_ARB, GL_MAX);
    CHECK(reads("sampler2D", "texture(t, vec2(.3)).r", ".8"));
}

static void seams_of_one_texture(void) {
    new_texture(GL_TEXTURE_CUBE_MAP, GL_R8, 1, 1, 0);
    glTexSubImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_Z, 0, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, "\377");
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    CHECK(reads("samplerCube", "texture(t, vec3(.5, 0, 1)).r", "1."));
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_CUBE_MAP_SEAMLESS, GL_TRUE);
    CHECK(reads("samplerCube", "texture(t, vec3(.5, 0, 1)).r", ".75"));
}

static void sizes_without_mipmaps(void) {
    glBindTexture(GL_TEXTURE_2D, 100);
    glTexStorage2D(GL_TEXTURE_2D, 4, GL_R8, 12, 2);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    CHECK(shader_finds("uniform sampler2D t;", "textureSize(t, 2) == ivec2(3, 1)"));
}

static void a_view_changes_the_sign(int side) {
    static GLubyte blocks[256 * 256 / 2];
    GLuint view, original = new_texture(GL_TEXTURE_2D, GL_COMPRESSED_RED_RGTC1, side, side, 0);
    for (int i = 0; i < side * side / 16; i++) blocks[8 * i] = 0xc0;
    glCompressedTextureSubImage2D(original, 0, 0, 0, side, side, GL_COMPRESSED_RED_RGTC1, side * side / 2, blocks);
    glGenTextures(1, &view);
    glTextureView(view, GL_TEXTURE_2D, original, GL_COMPRESSED_SIGNED_RED_RGTC1, 0, 1, 0, 1);
    glBindTexture(GL_TEXTURE_2D, view);
    CHECK(reads("sampler2D", "texelFetch(t, ivec2(5), 0).r", "-64. / 127."));
    glCompressedTextureSubImage2D(view, 0, 4, 4, 4, 4, GL_COMPRESSED_SIGNED_RED_RGTC1, 8, (GLubyte[8]){0x7f});
    glBindTexture(GL_TEXTURE_2D, original);
    CHECK(reads("sampler2D", "texelFetch(t, ivec2(5), 0).r", "127. / 255."));
    CHECK(reads("sampler2D", "texelFetch(t, ivec2(0), 0).r", "192. / 255."));
}

static void luminance_blocks(void) {
    new_texture(GL_TEXTURE_2D, GL_COMPRESSED_LUMINANCE_ALPHA_LATC2_EXT, 4, 4, 0);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_COMPRESSED_LUMINANCE_ALPHA_LATC2_EXT, 16, (GLubyte[16]){51, [8] = 204});
    CHECK(reads("sampler2D", "distance(texture(t, vec2(.5)), vec4(.2, .2, .2, .8))", "0."));
}

static void two_samples_resolve_to_any_size(void) {
    const GLuint samples = new_color_and_depth(GL_RGBA8, GL_DEPTH_COMPONENT24, 2, 8, 8);
    CHECK_EQUAL(integer(GL_SAMPLES), 2);
    /* The edge is in the middle of the fifth column. */
    glRectf(-1, -1, .125f, 1);
    glBlitNamedFramebuffer(samples, 0, 0, 0, 8, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBlitNamedFramebuffer(samples, 0, 2, 0, 6, 2, 0, 0, 2, 1, GL_COLOR_BUFFER_BIT, GL_SCALED_RESOLVE_NICEST_EXT);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK_RECT(0, 1, 4, 7, WHITE);
    CHECK_RECT(4, 1, 1, 7, 0x80808080);
    CHECK_RECT(5, 1, 3, 7, CLEAR);
    CHECK_PIXEL(1, 0, 0x40404040);
}

static void fetches_always_decode(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    new_texture(GL_TEXTURE_2D, GL_SRGB8_ALPHA8, 1, 1, 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){128, 0, 0, 255});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    CHECK(shader_finds("uniform sampler2D image;", "abs(texture(image, vec2(0)).r - 0.502) < 0.002"));
    CHECK(shader_finds("uniform sampler2D image;", "abs(texelFetch(image, ivec2(0), 0).r - 0.216) < 0.002"));
}

int main(void) {
    open_context(8, 8, 0);
    least_and_greatest();
    seams_of_one_texture();
    sizes_without_mipmaps();
    a_view_changes_the_sign(8);
    a_view_changes_the_sign(256);
    luminance_blocks();
    two_samples_resolve_to_any_size();
    fetches_always_decode();
    return finish();
}
