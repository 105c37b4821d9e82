/* EGL on X11: windows, resizing, single buffering, sRGB and pixmaps. */
#include "support/x11.h"

#include <EGL/egl.h>

static EGLDisplay egl;
static EGLConfig config;
static EGLContext context;
static XVisualInfo *visual;

static EGLSurface draw_to(EGLSurface surface) {
    CHECK(surface && eglMakeCurrent(egl, surface, surface, context));
    return surface;
}

static void double_buffered(void) {
    EGLint width;
    Window window = open_window(visual);
    EGLSurface surface = draw_to(eglCreatePlatformWindowSurface(egl, config, &window, NULL));
    CHECK(!eglCreateWindowSurface(egl, config, window, NULL) && eglGetError() == EGL_BAD_ALLOC);
    fill(0, 0, 1, -1);
    fill(1, 0, 0, 0);
    CHECK(eglSwapInterval(egl, 0) && eglSwapBuffers(egl, surface));
    fill(0, 1, 0, -1);
    glFinish();
    CHECK(shown(window, 0, 0) == 0xff0000 && shown(window, 31, 31) == 0x0000ff);

    XResizeWindow(display, window, 600, 400);
    CHECK(eglQuerySurface(egl, surface, EGL_WIDTH, &width) && width == 600);
    glViewport(0, 0, 600, 400);
    fill(1, 1, 0, -1);
    eglSwapBuffers(egl, surface);
    CHECK(shown(window, 0, 0) == 0xffff00 && shown(window, 599, 399) == 0xffff00);
}

static void single_buffered_srgb(void) {
    const EGLint wish[] = {EGL_RENDER_BUFFER, EGL_SINGLE_BUFFER, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB, EGL_NONE};
    Window window = open_window(visual);
    draw_to(eglCreateWindowSurface(egl, config, window, wish));
    glEnable(GL_FRAMEBUFFER_SRGB);
    fill(0.5f, 0, 0, -1);
    glFlush();
    CHECK_EQUAL(shown(window, 5, 5), 0xbc0000);
}

static void pixmaps(void) {
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 8, 8, visual->depth);
    Pixmap copy = XCreatePixmap(display, pixmap, 8, 8, visual->depth);
    EGLSurface surface = draw_to(eglCreatePixmapSurface(egl, config, pixmap, NULL));
    paint_blue_with_x(pixmap);
    CHECK(eglWaitNative(EGL_CORE_NATIVE_ENGINE));
    glViewport(0, 0, 8, 8);
    fill(1, 0, 0, 0);
    CHECK(eglWaitClient() && eglCopyBuffers(egl, surface, copy));
    CHECK(shown(pixmap, 0, 0) == 0xff0000 && shown(pixmap, 0, 7) == 0x0000ff);
    CHECK(shown(copy, 0, 0) == 0xff0000 && shown(copy, 0, 7) == 0x0000ff);
    CHECK(!eglCreateWindowSurface(egl, config, copy, NULL) && eglGetError() == EGL_BAD_NATIVE_WINDOW);
}

int main(void) {
    /* Some programs choose an OpenGL ES config, and then use desktop GL with it. */
    const EGLint wish[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, EGL_CONFORMANT, EGL_OPENGL_ES2_BIT, EGL_NONE};
    EGLint value;
    display = XOpenDisplay(NULL);
    egl = eglGetDisplay(display);
    CHECK(eglInitialize(egl, NULL, NULL) && eglChooseConfig(egl, wish, &config, 1, &value) && value == 1);
    CHECK(eglGetConfigAttrib(egl, config, EGL_RENDERABLE_TYPE, &value) && value == EGL_OPENGL_BIT);
    CHECK(!eglBindAPI(EGL_OPENGL_ES_API) && eglGetError() == EGL_BAD_PARAMETER);
    CHECK(!eglCreateContext(egl, config, NULL, NULL) && eglGetError() == EGL_BAD_MATCH);
    CHECK(eglBindAPI(EGL_OPENGL_API) && eglGetConfigAttrib(egl, config, EGL_NATIVE_VISUAL_ID, &value));
    visual = XGetVisualInfo(display, VisualIDMask, &(XVisualInfo){.visualid = value}, &value);
    context = eglCreateContext(egl, config, NULL, NULL);
    double_buffered();
    single_buffered_srgb();
    pixmaps();
    return finish();
}
