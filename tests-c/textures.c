/* Uploading, completing, filtering and reading back textures, through fixed function. */
#include "check.h"

static void upload(GLenum target, int level, int size, uint32_t color) {
    uint32_t texels[16];
    for (int i = 0; i < 16; i++) texels[i] = color;
    glTexImage2D(target, level, GL_RGBA8, size, size, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
}

static void filter(GLenum target, GLenum minify, GLenum magnify) {
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, (GLint)minify);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, (GLint)magnify);
}

static void draw_at(float s, float t, float r) {
    glTexCoord3f(s, t, r);
    glRecti(-1, -1, 1, 1);
}

static void completeness_and_levels(void) {
    glBindTexture(GL_TEXTURE_2D, 1);
    upload(GL_TEXTURE_2D, 0, 2, RED);
    draw_at(0, 0, 0);
    CHECK_PIXEL(0, 0, WHITE);
    upload(GL_TEXTURE_2D, 1, 1, BLUE);
    draw_at(0, 0, 0);
    CHECK_PIXEL(0, 0, RED);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 0.25f);
    draw_at(0, 0, 0);
    CHECK_PIXEL(0, 0, 0xbf0040ffu);
}

/* A draw keeps the texels that it was given, and the next one sees the new, however often they change. */
static void updates(void) {
    float border[4];
    glBindTexture(GL_TEXTURE_2D, 2);
    filter(GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR);
    upload(GL_TEXTURE_2D, 0, 1, RED);
    for (uint32_t round = 0; round < 20; round++) {
        uint32_t color = round << 27 | 0xff;
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
        draw_at(0, 0, 0);
        upload(GL_TEXTURE_2D, 0, 1, GREEN);
        CHECK_PIXEL(0, 0, color);
        draw_at(0, 0, 0);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (float[]){2, 0, 0, 1});
    glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, border);
    CHECK_EQUAL(border[0], 1);
    draw_at(-3, 0, 0);
    CHECK_PIXEL(0, 0, 0x808000ffu);
}

static void borders(void) {
    glEnable(GL_TEXTURE_1D);
    glDisable(GL_TEXTURE_2D);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 3, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (uint32_t[]){RED, GREEN, BLUE});
    filter(GL_TEXTURE_1D, GL_NEAREST, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    for (int i = 0; i < 3; i++) {
        draw_at((float)i - 0.5f, 0, 0);
        CHECK_PIXEL(0, 0, ((uint32_t[]){RED, GREEN, BLUE})[i]);
    }
    glEnable(GL_TEXTURE_2D);
}

static void compression_and_mipmaps(void) {
    const uint8_t block[8] = {0x00, 0xf8, 0x1f, 0x00, 0x00, 0x00, 0x55, 0x55};
    uint8_t kept[8];
    glBindTexture(GL_TEXTURE_2D, 3);
    CHECK_ERROR(glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, 7, block), GL_INVALID_VALUE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, 8, block);
    CHECK_ERROR(glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, block), GL_INVALID_OPERATION);
    glGenerateMipmap(GL_TEXTURE_2D);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, kept);
    CHECK(memcmp(kept, block, 8) == 0);
    draw_at(0.5f, 0.875f, 0);
    CHECK_PIXEL(0, 0, BLUE);
    glGetTexImage(GL_TEXTURE_2D, 2, GL_RGBA, GL_UNSIGNED_BYTE, kept);
    CHECK_NEAR(kept[0], 128, 5);
    CHECK_NEAR(kept[2], 128, 5);
}

static void lists_and_proxies(void) {
    GLint width = -1;
    glBindTexture(GL_TEXTURE_2D, 2);
    glNewList(1, GL_COMPILE);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (uint32_t[]){RED, BLUE});
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_FLOAT, NULL);
    glEndList();
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    CHECK_EQUAL(width, 64);
    glCallList(1);
    draw_at(0.5f, 0.5f, 0);
    CHECK_PIXEL(0, 0, BLUE);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 1 << 20, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    CHECK_EQUAL(width, 0);
}

static void cube_maps_and_samplers(void) {
    GLuint sampler;
    glEnable(GL_TEXTURE_CUBE_MAP);
    for (GLenum face = 0; face < 6; face++) upload(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 2, face == 0 ? RED : BLUE);
    glGenSamplers(1, &sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glBindSampler(0, sampler);
    draw_at(1, 0, 0);
    CHECK_PIXEL(0, 0, RED);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_SWIZZLE_G, GL_ONE);
    draw_at(1, 1, 0);
    CHECK_PIXEL(0, 0, 0x80ff80ffu);
}

int main(void) {
    open_context(4, 4, 0);
    glEnable(GL_TEXTURE_2D);
    completeness_and_levels();
    updates();
    borders();
    compression_and_mipmaps();
    lists_and_proxies();
    cube_maps_and_samplers();
    return finish();
}
