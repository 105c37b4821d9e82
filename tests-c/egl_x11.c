/* EGL on X11: windows, resizing, single buffering, sRGB, pixmaps, the age of a buffer, and XCB. */
#include "support/x11.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <xcb/xcb.h>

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

static EGLint age_of(EGLSurface surface) {
    EGLint age = -1;
    eglQuerySurface(egl, surface, EGL_BUFFER_AGE_EXT, &age);
    return age;
}

static void a_frame_starts_with_the_last_one(void) {
    Window window = open_window(visual);
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    CHECK(age_of(surface) == -1 && eglGetError() == EGL_BAD_SURFACE);
    CHECK_EQUAL(age_of(draw_to(surface)), 0);
    glViewport(0, 0, 32, 32);
    fill(0, 0, 1, -1);
    CHECK(eglSwapBuffers(egl, surface) && age_of(surface) == 1);
    fill(1, 0, 0, 0);
    CHECK(eglSwapBuffers(egl, surface) && shown(window, 0, 0) == 0xff0000 && shown(window, 0, 31) == 0x0000ff);
    XResizeWindow(display, window, 40, 40);
    CHECK_EQUAL(age_of(surface), 0);
}

static void xcb_keeps_its_connection_and_events(void) {
    xcb_connection_t *connection = xcb_connect(NULL, NULL);
    xcb_window_t window = open_window(visual);
    XSync(display, False);
    xcb_change_window_attributes(connection, window, XCB_CW_EVENT_MASK, &(uint32_t){XCB_EVENT_MASK_STRUCTURE_NOTIFY});
    xcb_configure_window(connection, window, XCB_CONFIG_WINDOW_WIDTH, &(uint32_t){20});
    CHECK(!eglGetPlatformDisplay(EGL_PLATFORM_XCB_EXT, connection, (EGLAttrib[]){EGL_PLATFORM_XCB_SCREEN_EXT, 1, EGL_NONE}));
    egl = eglGetPlatformDisplay(EGL_PLATFORM_XCB_EXT, connection, NULL);
    CHECK(eglInitialize(egl, NULL, NULL));
    context = eglCreateContext(egl, config, NULL, NULL);
    EGLSurface surface = draw_to(eglCreatePlatformWindowSurface(egl, config, &window, NULL));
    fill(0, 1, 0, -1);
    CHECK(eglSwapBuffers(egl, surface) && eglWaitClient() && shown(window, 19, 31) == 0x00ff00);
    CHECK(eglTerminate(egl) && !xcb_connection_has_error(connection));
    xcb_generic_event_t *event = xcb_poll_for_event(connection);
    CHECK(event && event->response_type == XCB_CONFIGURE_NOTIFY);
    xcb_disconnect(connection);
    CHECK(eglReleaseThread());
}

int main(void) {
    /* Some programs choose an OpenGL ES config, and then use desktop GL with it. */
    const EGLint wish[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, EGL_CONFORMANT, EGL_OPENGL_ES2_BIT, EGL_NONE};
    EGLint value;
    display = XOpenDisplay(NULL);
    egl = eglGetDisplay(display);
    CHECK(eglInitialize(egl, NULL, NULL) && eglChooseConfig(egl, wish, &config, 1, &value) && value == 1);
    CHECK(eglBindAPI(EGL_OPENGL_API) && eglGetConfigAttrib(egl, config, EGL_NATIVE_VISUAL_ID, &value));
    visual = XGetVisualInfo(display, VisualIDMask, &(XVisualInfo){.visualid = value}, &value);
    context = eglCreateContext(egl, config, NULL, NULL);
    double_buffered();
    single_buffered_srgb();
    pixmaps();
    a_frame_starts_with_the_last_one();
    xcb_keeps_its_connection_and_events();
    return finish();
}
