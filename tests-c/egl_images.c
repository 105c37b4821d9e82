/* EGL images, between two contexts that share nothing else. */
#include "support/check.h"

#include <EGL/egl.h>

#define CHECK_REFUSED(call, error) CHECK(!(call) && eglGetError() == (error))

static EGLDisplay display;
static EGLSurface surface;
static EGLContext owner, borrower;
static void (*texture_from)(GLenum target, EGLImage image), (*renderbuffer_from)(GLenum target, EGLImage image);

static void switch_to(EGLContext context) {
    glFinish();
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    CHECK(eglMakeCurrent(display, surface, surface, context));
}

static EGLImage image_of(EGLenum target, GLuint name, EGLAttrib level, EGLAttrib slice) {
    const EGLAttrib list[] = {EGL_GL_TEXTURE_LEVEL, level, EGL_GL_TEXTURE_ZOFFSET, slice, EGL_NONE};
    return eglCreateImage(display, owner, target, (EGLClientBuffer)(uintptr_t)name, list);
}

static GLuint new_texture(GLenum target) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    return texture;
}

static void define(GLenum target, int level, int side, uint32_t color) {
    const uint32_t texels[] = {color, color, color, color};
    glTexImage2D(target, level, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
}

static void update(GLenum target, uint32_t color) {
    const uint32_t texels[] = {color, color, color, color};
    glTexSubImage2D(target, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
}

static uint32_t stored(GLenum target) {
    uint32_t texels[4] = {0};
    glGetTexImage(target, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    return texels[3];
}

static uint32_t sampled(void) {
    glEnable(GL_TEXTURE_2D);
    glRectf(-1, -1, 1, 1);
    return pixel_at(1, 1);
}

static void borrow(EGLImage image) {
    switch_to(borrower);
    new_texture(GL_TEXTURE_2D);
    texture_from(GL_TEXTURE_2D, image);
}

static void changes_go_both_ways(void) {
    switch_to(owner);
    GLuint texture = new_texture(GL_TEXTURE_2D);
    define(GL_TEXTURE_2D, 0, 2, RED);
    CHECK_EQUAL(sampled(), RED);
    EGLImage image = image_of(EGL_GL_TEXTURE_2D, texture, 0, 0);
    CHECK_REFUSED(image_of(EGL_GL_TEXTURE_2D, texture, 0, 0), EGL_BAD_ACCESS);
    borrow(image);
    CHECK(eglDestroyImage(display, image));
    CHECK_ERROR(texture_from(GL_TEXTURE_2D, image), GL_INVALID_VALUE);
    CHECK_EQUAL(sampled(), RED);
    update(GL_TEXTURE_2D, GREEN);
    switch_to(owner);
    CHECK_EQUAL(sampled(), GREEN);

    /* New storage parts them, even at the same size. */
    define(GL_TEXTURE_2D, 0, 2, BLUE);
    switch_to(borrower);
    CHECK_EQUAL(sampled(), GREEN);
}

static void faces_and_slices(void) {
    switch_to(owner);
    GLuint cube = new_texture(GL_TEXTURE_CUBE_MAP), volume = new_texture(GL_TEXTURE_3D);
    for (int face = 0; face < 6; face++) {
        CHECK_REFUSED(image_of(EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X, cube, 0, 0), EGL_BAD_PARAMETER);
        define(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 2, face == 3 ? GREEN : RED);
    }
    const uint32_t slices[] = {RED, RED, RED, RED, BLUE, BLUE, BLUE, BLUE};
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 2, 2, 2, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, slices);
    CHECK_REFUSED(image_of(EGL_GL_TEXTURE_3D, volume, 0, 2), EGL_BAD_PARAMETER);
    CHECK_REFUSED(image_of(EGL_GL_TEXTURE_3D, volume, 1, 0), EGL_BAD_MATCH);
    CHECK_REFUSED(image_of(EGL_GL_TEXTURE_2D, volume, 0, 0), EGL_BAD_PARAMETER);

    borrow(image_of(EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, cube, 0, 0));
    CHECK_EQUAL(sampled(), GREEN);
    switch_to(owner);
    define(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, 2, WHITE);
    CHECK_EQUAL(stored(GL_TEXTURE_CUBE_MAP_POSITIVE_Z), RED);
    switch_to(borrower);
    CHECK_EQUAL(stored(GL_TEXTURE_2D), GREEN);

    /* The owner need not be current. A second level gives the borrower a copy. */
    EGLImage slice = image_of(EGL_GL_TEXTURE_3D, volume, 0, 1);
    borrow(slice);
    CHECK_EQUAL(sampled(), BLUE);
    define(GL_TEXTURE_2D, 1, 1, RED);
    CHECK_EQUAL(sampled(), BLUE);
    update(GL_TEXTURE_2D, WHITE);
    borrow(slice);
    CHECK_EQUAL(sampled(), BLUE);

    /* Immutable storage leaves nothing of the image behind. */
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 2, 2);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    update(GL_TEXTURE_2D, GREEN);
    CHECK_EQUAL(sampled(), GREEN);
}

static void renderbuffers(void) {
    GLuint names[2], framebuffer;
    switch_to(owner);
    glGenRenderbuffers(2, names);
    glBindRenderbuffer(GL_RENDERBUFFER, names[0]);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 2, 2);
    CHECK_REFUSED(image_of(EGL_GL_RENDERBUFFER, names[0], 0, 0), EGL_BAD_PARAMETER);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 2, 2);
    EGLImage image = image_of(EGL_GL_RENDERBUFFER, names[0], 0, 0);
    glBindRenderbuffer(GL_RENDERBUFFER, names[1]);
    renderbuffer_from(GL_RENDERBUFFER, image);
    glDeleteRenderbuffers(1, names);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, names[1]);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 2, 2);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    borrow(image);
    CHECK_EQUAL(sampled(), GREEN);

    CHECK_ERROR(texture_from(GL_TEXTURE_3D, image), GL_INVALID_ENUM);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 2, 2);
    CHECK_ERROR(texture_from(GL_TEXTURE_2D, image), GL_INVALID_OPERATION);
    CHECK(eglTerminate(display) && eglInitialize(display, NULL, NULL));
    CHECK_REFUSED(eglDestroyImage(display, image), EGL_BAD_PARAMETER);
}

int main(void) {
    const EGLint wish[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_ALPHA_SIZE, 8, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE};
    EGLConfig config;
    EGLint count;
    unsetenv("DISPLAY");
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(display, wish, &config, 1, &count) && count == 1);
    surface = eglCreatePbufferSurface(display, config, size);
    owner = eglCreateContext(display, config, NULL, NULL);
    borrower = eglCreateContext(display, config, NULL, NULL);
    texture_from = (void (*)(GLenum, EGLImage))eglGetProcAddress("glEGLImageTargetTexture2DOES");
    renderbuffer_from = (void (*)(GLenum, EGLImage))eglGetProcAddress("glEGLImageTargetRenderbufferStorageOES");
    CHECK_REFUSED(image_of(EGL_GL_TEXTURE_2D, 0, 0, 0), EGL_BAD_PARAMETER);
    changes_go_both_ways();
    faces_and_slices();
    renderbuffers();
    return finish();
}
