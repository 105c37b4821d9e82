/* OpenGL ES's rules for formats, pixels and framebuffers, and the textures that only it has. */
#include "objects.h"

#include <EGL/egl.h>

enum { HALF_FLOAT_OES = 0x8d61, BGRA8 = 0x93a1, EXTERNAL = 0x8d65, ETC1 = 0x8d64, REVERSE_ROWS = 0x93a4 };
enum { PALETTE4_RGBA8 = 0x8b91, PALETTE8_R5_G6_B5 = 0x8b97 };

static EGLDisplay display;

static EGLContext open_es(EGLint version) {
    EGLConfig config;
    EGLint count;
    eglBindAPI(EGL_OPENGL_ES_API);
    eglChooseConfig(display, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_ALPHA_SIZE, 8, EGL_NONE}, &config, 1, &count);
    EGLSurface surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE});
    EGLContext context = eglCreateContext(display, config, NULL, (EGLint[]){EGL_CONTEXT_CLIENT_VERSION, version, EGL_NONE});
    CHECK(eglMakeCurrent(display, surface, surface, context));
    return context;
}

static uint32_t color_at(int x, int y) {
    uint32_t bytes = 0;
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &bytes);
    return __builtin_bswap32(bytes);
}

static void image(GLenum internal, GLenum format, GLenum type, const void *texel) {
    glTexImage2D(GL_TEXTURE_2D, 0, internal, 1, 1, 0, format, type, texel);
}

static GLuint bind_new(GLenum target) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    return texture;
}

/* What a sampler of this type reads in the middle of its texture. */
static uint32_t sampled(const char *sampler) {
    char source[256];
    snprintf(source, sizeof source, "#version 300 es\n#extension GL_OES_EGL_image_external_essl3 : enable\n"
             "uniform %s source; out mediump vec4 color; void main() { color = texture(source, vec2(.5)); }", sampler);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    use_program("#version 300 es\nvoid main() { gl_Position = vec4(ivec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0, 1); }",
                NULL, source);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return color_at(0, 0);
}

static void pixels_must_suit_the_format(void) {
    bind_new(GL_TEXTURE_2D);
    CHECK_ERROR(image(GL_RGBA8, GL_RGBA, GL_FLOAT, NULL), GL_INVALID_OPERATION);
    CHECK_ERROR(image(GL_RGB, GL_RGBA, GL_UNSIGNED_BYTE, NULL), GL_INVALID_OPERATION);
    CHECK_ERROR(image(GL_RGBA, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, NULL), GL_INVALID_ENUM);
    CHECK_ERROR(image(GL_INTENSITY, GL_RED, GL_UNSIGNED_BYTE, NULL), GL_INVALID_VALUE);
    CHECK_ERROR(glBindTexture(GL_TEXTURE_1D, 0), GL_INVALID_ENUM);
    CHECK_ERROR(glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, 1), GL_INVALID_ENUM);
    CHECK_ERROR(glPixelStorei(GL_UNPACK_SWAP_BYTES, 1), GL_INVALID_ENUM);
    image(GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, HALF_FLOAT_OES, (GLushort[]){0x3c00, 0});
    CHECK_EQUAL(sampled("sampler2D"), 0xffffff00);
    image(GL_RGB, GL_RGB, GL_UNSIGNED_INT_2_10_10_10_REV, (GLuint[]){0x3ff});
    CHECK_EQUAL(sampled("sampler2D"), RED);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, ETC1, 4, 4, 0, 8, (GLubyte[8]){0x11, 0x22, 0x33});
    CHECK_EQUAL(sampled("sampler2D"), 0x132435ff);
    CHECK_ERROR(glGenerateMipmap(GL_TEXTURE_2D), GL_INVALID_OPERATION);
    new_texture(GL_TEXTURE_2D, BGRA8, 1, 1, 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_BGRA, GL_UNSIGNED_BYTE, "\1\2\3\4");
    CHECK_EQUAL(sampled("sampler2D"), 0x03020104);
}

static void only_unsized_depth_is_filtered(void) {
    bind_new(GL_TEXTURE_2D);
    image(GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, (GLushort[]){0xffff});
    CHECK_EQUAL(sampled("sampler2D"), WHITE);
    image(GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, (GLushort[]){0xffff});
    CHECK_EQUAL(sampled("sampler2D"), BLACK);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    CHECK_EQUAL(sampled("sampler2D"), RED);
}

static void float_depth_is_clamped(void) {
    GLfloat depth = 2;
    new_framebuffer(GL_DEPTH_ATTACHMENT, new_texture(GL_TEXTURE_2D, GL_DEPTH_COMPONENT32F, 1, 1, 0));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    CHECK_EQUAL(depth_at(0, 0), 1);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void framebuffers(void) {
    GLubyte rows[8];
    CHECK_EQUAL(integer(GL_DRAW_BUFFER0), GL_BACK);
    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, GL_SRGB8_ALPHA8, 1, 2, 0));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, "abcdefgh");
    glPixelStorei(REVERSE_ROWS, 1);
    glReadPixels(0, 0, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, rows);
    CHECK(!memcmp(rows, "efghabcd", 8));
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){.5f, 0, 0, 1});
    CHECK_EQUAL(color_at(0, 0), 0xbc0000ff);
    CHECK_ERROR(glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, rows), GL_INVALID_OPERATION);
    CHECK_ERROR(glDrawBuffers(1, (GLenum[]){GL_COLOR_ATTACHMENT1}), GL_INVALID_OPERATION);
    CHECK_ERROR(glBlitFramebuffer(0, 0, 1, 1, 0, 1, 1, 2, GL_COLOR_BUFFER_BIT, GL_NEAREST), GL_INVALID_OPERATION);

    new_color_and_depth(GL_RGB565, GL_DEPTH_COMPONENT16, 0, 4, 4);
    CHECK_EQUAL(integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), GL_UNSIGNED_SHORT_5_6_5);
    GLuint texture = bind_new(GL_TEXTURE_2D);
    CHECK_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 0, 0, 4, 4, 0), GL_NO_ERROR);
    CHECK_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 4, 4, 0), GL_INVALID_OPERATION);
    CHECK_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 0, 0, 4, 4, 0), GL_INVALID_OPERATION);
    CHECK_ERROR(glBindImageTexture(0, texture, 0, 0, 0, GL_READ_ONLY, GL_RGBA8), GL_INVALID_OPERATION);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, new_texture(GL_TEXTURE_2D, GL_STENCIL_INDEX8, 4, 4, 0), 0);
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNSUPPORTED);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

static void external_images(EGLContext context) {
    void (*texture_from)(GLenum, EGLImage) = (void (*)(GLenum, EGLImage))eglGetProcAddress("glEGLImageTargetTexture2DOES");
    void (*storage_from)(GLenum, EGLImage, const GLint *) =
        (void (*)(GLenum, EGLImage, const GLint *))eglGetProcAddress("glEGLImageTargetTexStorageEXT");
    const uintptr_t original = bind_new(GL_TEXTURE_2D);
    image(GL_RGBA, GL_RGBA, GL_UNSIGNED_BYTE, "\1\2\3\4");
    EGLImage shared = eglCreateImage(display, context, EGL_GL_TEXTURE_2D, (EGLClientBuffer)original, NULL);
    bind_new(EXTERNAL);
    CHECK_EQUAL(sampled("samplerExternalOES"), BLACK);
    texture_from(EXTERNAL, shared);
    CHECK_EQUAL(sampled("samplerExternalOES"), 0x01020304);
    CHECK_ERROR(glTexParameteri(EXTERNAL, GL_TEXTURE_WRAP_S, GL_REPEAT), GL_INVALID_ENUM);
    CHECK_ERROR(glTexSubImage2D(EXTERNAL, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, "abcd"), GL_INVALID_ENUM);
    bind_new(GL_TEXTURE_2D);
    storage_from(GL_TEXTURE_2D, shared, NULL);
    CHECK_ERROR(image(GL_RGBA, GL_RGBA, GL_UNSIGNED_BYTE, NULL), GL_INVALID_OPERATION);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, "\5\6\7\10");
    CHECK_EQUAL(sampled("samplerExternalOES"), 0x05060708);
}

static void palettes(void) {
    GLubyte small[64 + 2 + 1] = {[4] = 255, 0, 0, 255, 0, 0, 255, 255, [64] = 0x12, 0x21, 0x10};
    GLubyte large[512 + 1] = {[400] = 0xe0, 0x07, [512] = 200};
    glEnable(GL_TEXTURE_2D);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    static const GLfloat CORNERS[] = {-1, -1, 3, -1, -1, 3}, PLACES[] = {0, 0, 2, 0, 0, 2};
    glVertexPointer(2, GL_FLOAT, 0, CORNERS);
    glTexCoordPointer(2, GL_FLOAT, 0, PLACES);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    CHECK_ERROR(glCompressedTexImage2D(GL_TEXTURE_2D, 0, PALETTE4_RGBA8, 2, 2, 0, sizeof small, small), GL_INVALID_VALUE);
    glCompressedTexImage2D(GL_TEXTURE_2D, -1, PALETTE4_RGBA8, 2, 2, 0, sizeof small, small);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK(color_at(0, 0) == RED && color_at(3, 0) == BLUE && color_at(0, 3) == BLUE);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, PALETTE8_R5_G6_B5, 1, 1, 0, sizeof large, large);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_EQUAL(color_at(1, 1), GREEN);
    CHECK_ERROR(image(GL_RGBA, GL_RGBA, GL_FLOAT, NULL), GL_INVALID_ENUM);
}

int main(void) {
    display = eglGetPlatformDisplay(0x31dd /* surfaceless */, EGL_DEFAULT_DISPLAY, NULL);
    CHECK(eglInitialize(display, NULL, NULL));
    EGLContext context = open_es(3);
    pixels_must_suit_the_format();
    only_unsized_depth_is_filtered();
    float_depth_is_clamped();
    framebuffers();
    external_images(context);
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    open_es(1);
    palettes();
    return finish();
}
