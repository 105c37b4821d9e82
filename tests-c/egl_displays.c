/* What EGL takes for a native display, how long it keeps a connection, and windows that change under it. */
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "process.h"
#include "x11.h"

static EGLDisplay egl;
static EGLConfig config;

static void only_known_kinds_are_taken(void) {
    const char *interface[] = {"wl_display"};
    const void *wayland[16] = {interface}, *zeros[16] = {NULL}, *others[] = {wayland, zeros, (void *)5, (void *)-1};
    for (int i = 0; i < 4; i++) {
        CHECK(!eglGetDisplay((void *)others[i]) == (others[i] != wayland) && eglGetError() == EGL_SUCCESS);
        CHECK(!eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, (void *)others[i], NULL) && eglGetError() == EGL_BAD_PARAMETER);
    }
    for (int screen = -1; screen < 2; screen++) {
        const EGLAttrib list[] = {EGL_PLATFORM_X11_SCREEN_KHR, screen, EGL_NONE};
        eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, screen % 2 ? NULL : display, list);
        CHECK_EQUAL(eglGetError(), screen == 0 ? EGL_SUCCESS : EGL_BAD_ATTRIBUTE);
    }
}

static int open_files(void) {
    int count = 0;
    DIR *files = opendir("/proc/self/fd");
    while (readdir(files)) count++;
    closedir(files);
    return count;
}

static Window use_window(Display *native) {
    const EGLint context[] = {EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE, EGL_CONTEXT_FLAGS_KHR, 0, EGL_NONE};
    EGLint value;
    egl = eglGetDisplay(native);
    CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) && eglChooseConfig(egl, NULL, &config, 1, &value));
    eglGetConfigAttrib(egl, config, EGL_NATIVE_VISUAL_ID, &value);
    Window window = open_window(XGetVisualInfo(display, VisualIDMask, &(XVisualInfo){.visualid = value}, &value));
    XSync(display, False);
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, context)));
    CHECK(integer(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_DEBUG_BIT);
    return window;
}

static void terminate(void) { CHECK(eglReleaseThread() && eglTerminate(egl)); }

static void its_own_connection_lasts_as_long_as_needed(void) {
    int before = open_files();
    Window window = use_window(EGL_DEFAULT_DISPLAY);
    CHECK_CHILD(terminate);
    fill(0, 1, 0, -1);
    CHECK(eglSwapBuffers(egl, eglGetCurrentSurface(EGL_DRAW)) && eglWaitGL() && shown(window, 0, 0) == 0x00ff00);
    CHECK(eglTerminate(egl) && open_files() == before + 1);
    CHECK(eglReleaseThread() && open_files() == before);
}

static void windows_change(void) {
    EGLint value, pbuffers[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NATIVE_VISUAL_TYPE, StaticGray, EGL_NONE};
    Window window = use_window(display);
    EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
    CHECK(eglChooseConfig(egl, pbuffers, NULL, 0, &value) && value > 0);
    CHECK(eglChooseConfig(egl, pbuffers + 2, NULL, 0, &value) && value == 0);
    fill(0, 0, 1, -1);
    XResizeWindow(display, window, 50, 50);
    CHECK(eglQuerySurface(egl, surface, EGL_HEIGHT, &value) && value == 50);
    CHECK_PIXEL(49, 49, BLUE);
    CHECK(eglSwapBuffers(egl, surface));
    XDestroyWindow(display, window);
    CHECK(!eglSwapBuffers(egl, surface) && eglGetError() == EGL_BAD_NATIVE_WINDOW);
}

int main(void) {
    display = XOpenDisplay(NULL);
    only_known_kinds_are_taken();
    its_own_connection_lasts_as_long_as_needed();
    windows_change();
    return finish();
}
