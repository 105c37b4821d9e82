/* EGL on Wayland: what the compositor gets, resizing, damage, pacing, fork, and things that go away. */
#include "compositor.h"

#include <wayland-egl.h>
#include <EGL/egl.h>
#define EGL_EGLEXT_PROTOTYPES
#include <EGL/eglext.h>

static struct wl_display *display;
static struct wl_compositor *compositor;
static struct wl_egl_window *window;
static EGLDisplay egl;
static EGLConfig config;
static EGLContext context;
static EGLSurface surface;

static void open_window(const EGLAttrib *attributes) {
    window = wl_egl_window_create(wl_compositor_create_surface(compositor), 8, 6);
    surface = eglCreatePlatformWindowSurface(egl, config, window, attributes);
    CHECK(eglMakeCurrent(egl, surface, surface, context));
}

static EGLint query(EGLint name) {
    EGLint value = -1;
    eglQuerySurface(egl, surface, name, &value);
    return value;
}

/* Half-transparent blue, with a red top half. */
static void draw(void) {
    glViewport(0, 0, query(EGL_WIDTH), query(EGL_HEIGHT));
    glClearColor(0, 0, 1, 0.5f);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 0, 0);
    glRectf(-1, 0, 1, 1);
}

static int swap_shows(int width, int height) {
    return eglSwapBuffers(egl, surface) && wl_display_roundtrip(display) >= 0 && surface_state.width == width &&
           surface_state.height == height && surface_state.top_left == 0xffff0000 && surface_state.bottom_right == 0x800000ff;
}

static void a_frame_keeps_the_size_that_it_began_with(void) {
    int width, height;
    CHECK_EQUAL(query(EGL_BUFFER_AGE_EXT), 0);
    draw();
    wl_egl_window_resize(window, 301, 200, -3, 2);
    CHECK(query(EGL_WIDTH) == 8 && swap_shows(8, 6) && surface_state.format == WL_SHM_FORMAT_ARGB8888);
    CHECK(surface_state.offset[0] == 0 && query(EGL_BUFFER_AGE_EXT) == 0);
    draw();
    CHECK(swap_shows(301, 200) && surface_state.offset[0] == -3 && surface_state.offset[1] == 2);
    wl_egl_window_get_attached_size(window, &width, &height);
    CHECK(width == 301 && height == 200 && query(EGL_BUFFER_AGE_EXT) == 1 && swap_shows(301, 200));
}

static void damage_counts_from_the_top(void) {
    CHECK(surface_state.damage[2] >= 301 && surface_state.damage[3] >= 200);
    CHECK(eglSwapBuffersWithDamageKHR(egl, surface, (EGLint[]){1, 2, 30, 40}, 1) && wl_display_roundtrip(display) >= 0);
    CHECK(!memcmp(surface_state.damage, (int[]){1, 158, 30, 40}, sizeof surface_state.damage));
    CHECK(!eglSwapBuffersWithDamageKHR(egl, surface, NULL, 1) && eglGetError() == EGL_BAD_PARAMETER);
}

static void only_an_interval_asks_for_frames(void) {
    for (int interval = 0; interval < 2; interval++) {
        int commits = surface_state.commits, requests = surface_state.frame_requests, buffers = surface_state.buffers_seen;
        CHECK(eglSwapInterval(egl, interval));
        for (int frame = 0; frame < 49; frame++) eglSwapBuffers(egl, surface);
        CHECK(swap_shows(301, 200) && surface_state.commits == commits + 50 && surface_state.buffers_seen <= buffers + 4);
        CHECK_EQUAL(surface_state.frame_requests - requests, 50 * interval);
    }
}

static void child_leaves_the_connection_alone(void) {
    CHECK(!eglSwapBuffers(egl, surface) && eglGetError() == EGL_BAD_NATIVE_WINDOW);
    CHECK(eglTerminate(egl) && eglReleaseThread());
}

int main(void) {
    display = wl_display_connect_to_fd(start_compositor());
    compositor = wl_registry_bind(wl_display_get_registry(display), 1, &wl_compositor_interface, 4);
    egl = eglGetDisplay((EGLNativeDisplayType)display);
    CHECK(egl == eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, display, NULL) && eglInitialize(egl, NULL, NULL));
    CHECK(eglBindAPI(EGL_OPENGL_API) && eglChooseConfig(egl, (EGLint[]){EGL_ALPHA_SIZE, 1, EGL_NONE}, &config, 1, &(EGLint){0}));
    context = eglCreateContext(egl, config, NULL, NULL);
    CHECK(!eglCreatePlatformWindowSurface(egl, config, NULL, NULL) && eglGetError() == EGL_BAD_NATIVE_WINDOW);
    open_window(NULL);
    CHECK(!eglCreatePlatformWindowSurface(egl, config, window, NULL) && eglGetError() == EGL_BAD_ALLOC);
    CHECK(!eglCreatePlatformPixmapSurface(egl, config, window, NULL) && eglGetError() == EGL_BAD_PARAMETER);
    a_frame_keeps_the_size_that_it_began_with();
    damage_counts_from_the_top();
    only_an_interval_asks_for_frames();
    CHECK_CHILD(child_leaves_the_connection_alone);
    CHECK(swap_shows(301, 200));
    wl_egl_window_destroy(window);
    CHECK(!eglSwapBuffers(egl, surface) && eglGetError() == EGL_BAD_NATIVE_WINDOW && eglDestroySurface(egl, surface));

    open_window((EGLAttrib[]){EGL_PRESENT_OPAQUE_EXT, EGL_TRUE, EGL_NONE});
    draw();
    CHECK(swap_shows(8, 6) && surface_state.format == WL_SHM_FORMAT_XRGB8888);
    wl_compositor_create_region(compositor);
    wl_display_flush(display);
    pthread_join(server_thread, NULL);
    CHECK(!(eglSwapBuffers(egl, surface) && eglSwapBuffers(egl, surface)) && eglGetError() == EGL_BAD_NATIVE_WINDOW);

    /* The surface is still current when the display is closed. */
    CHECK(eglTerminate(egl));
    wl_egl_window_destroy(window);
    wl_display_disconnect(display);
    draw();
    CHECK_PIXEL(0, 5, RED);
    CHECK(eglReleaseThread());
    return finish();
}
