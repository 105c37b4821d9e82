/* Other ways to see a texture's bits: views, copies, clears, stencil, and a range of a buffer. */
#include "objects.h"

static GLuint view_of(GLuint original, GLenum target, GLenum format, int level, int layer, int layers) {
    GLuint view;
    glGenTextures(1, &view);
    glTextureView(view, target, original, format, level, 99, layer, layers);
    if (!glIsTexture(view)) return 0;
    glBindTexture(target, view);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return view;
}

static GLuint word_at(GLuint texture, int level, int x, int y, int layer) {
    GLuint word = 0;
    glGetTextureSubImage(texture, level, x, y, layer, 1, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, sizeof word, &word);
    return word;
}

static void views_share_a_part_of_the_storage(void) {
    GLuint array;
    glCreateTextures(GL_TEXTURE_2D_ARRAY, 1, &array);
    glTextureStorage3D(array, 3, GL_RGBA8, 8, 8, 9);
    glClearTexSubImage(array, 1, 0, 0, 3, 4, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){1, 2, 3, 4});
    GLuint cube = view_of(array, GL_TEXTURE_CUBE_MAP, GL_RGBA8, 1, 2, 6);
    CHECK(shader_finds("uniform samplerCube cube;", "round(255 * texture(cube, vec3(-1, 0, 0))) == vec4(1, 2, 3, 4)"));
    view_of(cube, GL_TEXTURE_2D, GL_R32UI, 0, 1, 1);
    CHECK(shader_finds("uniform usampler2D words;", "texture(words, vec2(0)).r == 0x04030201u && textureSize(words, 0).x == 4"));

    /* Drawing waits on the storage, and the mipmap must land in it all the same. */
    glGenerateTextureMipmap(cube);
    CHECK_EQUAL(word_at(array, 2, 1, 1, 3), 0x01020304);
    new_framebuffer(GL_COLOR_ATTACHMENT0, view_of(array, GL_TEXTURE_2D_ARRAY, GL_R32UI, 0, 4, 2));
    glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){0xff00ff00});
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    for (int layer = 3; layer < 7; layer++) CHECK_EQUAL(word_at(array, 0, 7, 7, layer), layer == 4 || layer == 5 ? GREEN : 0);

    CHECK_ERROR(view_of(array, GL_TEXTURE_2D, GL_RG8, 0, 0, 1), GL_INVALID_OPERATION);
    CHECK_ERROR(view_of(array, GL_TEXTURE_3D, GL_RGBA8, 0, 0, 1), GL_INVALID_OPERATION);
    CHECK_ERROR(view_of(array, GL_TEXTURE_CUBE_MAP, GL_RGBA8, 0, 4, 6), GL_INVALID_VALUE);
    glDeleteTextures(1, &array);
    CHECK_EQUAL(word_at(cube, 0, 0, 0, 1), 0x01020304);
}

static void slices_shrink_with_their_levels(void) {
    GLuint volume;
    glCreateTextures(GL_TEXTURE_3D, 1, &volume);
    glTextureStorage3D(volume, 3, GL_R8, 4, 4, 8);
    view_of(volume, GL_TEXTURE_3D, GL_R8, 1, 0, 1);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    CHECK(shader_finds("uniform sampler3D t;", "textureSize(t, 0).z == 4 && textureSize(t, 1).z == 2"));
}

static void copies_keep_every_bit(void) {
    GLuint floats = new_texture(GL_TEXTURE_2D, GL_R32F, 6, 6, 0), bytes = new_texture(GL_TEXTURE_3D, GL_RGBA8, 6, 6, 2);
    const GLuint signalling_nan = 0x7f800001;
    glTextureSubImage2D(floats, 0, 2, 1, 1, 1, GL_RED, GL_FLOAT, &signalling_nan);
    glCopyImageSubData(floats, GL_TEXTURE_2D, 0, 1, 0, 0, bytes, GL_TEXTURE_3D, 0, 3, 4, 1, 3, 2, 1);
    CHECK_EQUAL(word_at(bytes, 0, 4, 5, 1), 0x0100807f);
    CHECK_ERROR(glCopyImageSubData(floats, GL_TEXTURE_2D, 0, 0, 0, 0, bytes, GL_TEXTURE_3D, 0, 4, 0, 0, 3, 1, 1), GL_INVALID_VALUE);

    /* A texel of 64 bits is a block of red, and the last block reaches past the edge. */
    GLuint texels = new_texture(GL_TEXTURE_2D, GL_RG32UI, 2, 2, 0), block[2] = {1, 1};
    GLuint blocks = new_texture(GL_TEXTURE_2D, GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, 6, 6, 0);
    glClearTexImage(texels, 0, GL_RG_INTEGER, GL_UNSIGNED_INT, (GLuint[]){0xf800, 0});
    glCopyImageSubData(texels, GL_TEXTURE_2D, 0, 0, 0, 0, blocks, GL_TEXTURE_2D, 0, 4, 4, 0, 1, 1, 1);
    CHECK(word_at(blocks, 0, 5, 5, 0) == RED && word_at(blocks, 0, 3, 3, 0) == CLEAR);
    glGetCompressedTextureSubImage(blocks, 0, 4, 4, 0, 2, 2, 1, sizeof block, block);
    CHECK(block[0] == 0xf800 && block[1] == 0);
    CHECK_ERROR(glCopyImageSubData(floats, GL_TEXTURE_2D, 0, 0, 0, 0, blocks, GL_TEXTURE_2D, 0, 0, 0, 0, 1, 1, 1), GL_INVALID_OPERATION);
}

static void pixel_storage_applies_to_blocks(void) {
    const GLuint source[2][2][2] = {{{0xf800, 0}, {0xf800, 0}}, {{0xf800, 0}, {0x07e0, 0}}};
    const GLenum names[] = {GL_UNPACK_COMPRESSED_BLOCK_WIDTH, GL_UNPACK_COMPRESSED_BLOCK_HEIGHT, GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SKIP_ROWS};
    GLuint texture = new_texture(GL_TEXTURE_2D, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0);
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    for (int i = 0; i < 4; i++) glPixelStorei(names[i], 4);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 8);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_SIZE, 8);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8, source);
    glPopClientAttrib();
    CHECK_EQUAL(word_at(texture, 0, 0, 0, 0), GREEN);
}

static void stencil_can_be_sampled(void) {
    GLuint both = new_texture(GL_TEXTURE_2D, GL_DEPTH24_STENCIL8, 2, 2, 0);
    glClearTexImage(both, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, (GLuint[]){0xffffff2a});
    CHECK(shader_finds("uniform sampler2D depth;", "texture(depth, vec2(0)).r == 1"));
    glTextureParameteri(both, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
    CHECK(shader_finds("uniform usampler2D stencil;", "texture(stencil, vec2(0)) == uvec4(42, 0, 0, 1)"));
    new_texture(GL_TEXTURE_2D, GL_STENCIL_INDEX8, 1, 1, 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, "\7");
    CHECK(shader_finds("uniform usampler2D stencil;", "texture(stencil, vec2(0)).r == 7u"));
}

static void a_texture_is_a_range_of_its_buffer(void) {
    GLuint buffer = new_buffer(GL_TEXTURE_BUFFER, 32, (GLint[8]){[4] = 5, 6, 7});
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_R32I, buffer, 16, 8);
    CHECK(shader_finds("uniform isamplerBuffer t;", "textureSize(t) == 2 && texelFetch(t, 1).r == 6 && texelFetch(t, 2).r == 0"));
    CHECK_ERROR(glTexBufferRange(GL_TEXTURE_BUFFER, GL_R32I, buffer, 16, 20), GL_INVALID_VALUE);
    glBufferData(GL_TEXTURE_BUFFER, 4, NULL, GL_STATIC_DRAW);
    CHECK(shader_finds("uniform isamplerBuffer t;", "textureSize(t) == 0 && texelFetch(t, 0).r == 0"));
}

static void mirroring_once(void) {
    new_texture(GL_TEXTURE_2D, GL_R32F, 4, 1, 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 1, GL_RED, GL_FLOAT, (GLfloat[]){1, 2, 3, 4});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRROR_CLAMP_TO_EDGE);
    const char *at = "uniform sampler2D t; float at(float s) { return texture(t, vec2(s, 0.5)).r; }";
    CHECK(shader_finds(at, "at(-0.3) == 2 && at(-7) == 4 && at(1.6) == 4"));
    CHECK(shader_finds(at, "textureOffset(t, vec2(1.3, 0.5), ivec2(-3, 0)).r == 3"));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    CHECK(shader_finds(at, "at(0) == 1 && at(-0.25) == 1.5 && at(0.75) == 3.5"));
}

static GLint64 property(GLenum target, GLenum format, GLenum pname) {
    GLint64 value = -1;
    glGetInternalformati64v(target, format, pname, 1, &value);
    return value;
}

static void formats_describe_themselves(void) {
    CHECK_EQUAL(property(GL_TEXTURE_2D, GL_RGB9_E5, GL_VIEW_COMPATIBILITY_CLASS), GL_VIEW_CLASS_32_BITS);
    CHECK_EQUAL(property(GL_TEXTURE_2D, GL_RGB9_E5, GL_FRAMEBUFFER_RENDERABLE), GL_NONE);
    CHECK_EQUAL(property(GL_TEXTURE_2D, GL_RG16I, GL_TEXTURE_IMAGE_FORMAT), GL_RG_INTEGER);
    CHECK_EQUAL(property(GL_TEXTURE_2D, GL_RG16I, GL_TEXTURE_IMAGE_TYPE), GL_SHORT);
    CHECK_EQUAL(property(GL_TEXTURE_3D, GL_DEPTH_COMPONENT16, GL_INTERNALFORMAT_SUPPORTED), GL_FALSE);
    CHECK_EQUAL(property(GL_TEXTURE_3D, GL_COMPRESSED_RGBA_BPTC_UNORM, GL_MAX_COMBINED_DIMENSIONS), 1ll << 33);
    CHECK_EQUAL(property(GL_TEXTURE_2D, GL_RGBA8, GL_SAMPLES), -1);
}

int main(void) {
    open_context(8, 8, 0);
    views_share_a_part_of_the_storage();
    slices_shrink_with_their_levels();
    copies_keep_every_bit();
    pixel_storage_applies_to_blocks();
    stencil_can_be_sampled();
    a_texture_is_a_range_of_its_buffer();
    mirroring_once();
    formats_describe_themselves();
    return finish();
}
