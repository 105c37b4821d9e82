/* The ways in which a display, a thread, a window or the process can end under a context. */
#include <EGL/egl.h>
#include <GL/glx.h>
#include <signal.h>
#include <stdatomic.h>

#include "process.h"

static EGLDisplay egl;
static EGLSurface surface;

/* A window of None gives a pbuffer. */
static void open_egl(Display *display, Window window) {
    EGLConfig config;
    EGLint count;
    egl = eglGetDisplay(display);
    CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_SURFACE_TYPE, window ? EGL_WINDOW_BIT : EGL_PBUFFER_BIT, EGL_NONE}, &config, 1, &count));
    surface = window ? eglCreateWindowSurface(egl, config, window, NULL)
                     : eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE});
    CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
}

static void terminate_and_start_again(void) {
    for (int round = 0; round < 4; round++) {
        open_egl(NULL, None);
        start_frame(RED);
        CHECK(eglTerminate(egl));
        CHECK(frame_is(RED));
        CHECK(!eglSwapBuffers(egl, surface));
        if (round % 2) CHECK(eglReleaseThread());
    }
}

static void *end_in_a_frame(void *context) {
    tilegl_make_current(context);
    start_frame(BLUE);
    return NULL;
}

static void thread_ends_with_a_context(void) {
    TileglContext *context = open_context(SIDE, SIDE, 0);
    tilegl_make_current(NULL);
    pthread_join(start_thread(end_in_a_frame, context), NULL);
    CHECK_EQUAL(tilegl_make_current(context), TILEGL_STATUS_OK);
    CHECK(frame_is(BLUE));
}

static void exit_in_a_frame(void) {
    open_context(SIDE, SIDE, 0);
    start_frame(RED);
    glBegin(GL_TRIANGLES);
    glVertex2f(0, 0);
}

static atomic_int frames;

static void *draw_for_ever(void *unused) {
    for (open_context(SIDE, SIDE, 0); draws_frame(GREEN);) frames++;
    abort();
    return unused;
}

static void exit_while_others_draw(void) {
    for (int i = 0; i < 2; i++) start_thread(draw_for_ever, NULL);
    while (frames < 4) usleep(1000);
}

static void leave(int number) { exit(number != SIGUSR1); }

/* As a program that calls `exit` on Ctrl-C does, most likely in the middle of a command. */
static void exit_from_a_signal_handler(void) {
    signal(SIGUSR1, leave);
    pthread_t thread = start_thread(draw_for_ever, NULL);
    while (frames < 2) usleep(1000);
    pthread_kill(thread, SIGUSR1);
    pthread_join(thread, NULL);
}

static void draw_at_exit(void) {
    open_context(SIDE, SIDE, 0);
    _exit(!draws_frame(BLUE));
}

static void draw_in_an_exit_handler(void) {
    atexit(draw_at_exit);
    exit_in_a_frame();
}

static void look_at_exit(void) { _exit(!frame_is(GREEN)); }

static void exit_handlers_keep_the_context(void) {
    open_context(SIDE, SIDE, 0);
    start_frame(GREEN);
    atexit(look_at_exit);
}

static void look_in_a_destructor(void *is_right) { *(int *)is_right = frame_is(BLUE); }

static void *end_with_a_destructor(void *is_right) {
    pthread_key_t key;
    open_context(SIDE, SIDE, 0);
    start_frame(BLUE);
    CHECK(!pthread_key_create(&key, look_in_a_destructor) && !pthread_setspecific(key, is_right));
    return NULL;
}

static void destructors_keep_the_context(void) {
    int is_right = 0;
    pthread_join(start_thread(end_with_a_destructor, &is_right), NULL);
    CHECK(is_right);
}

static int ignore_error(Display *display, XErrorEvent *event) { return display && event; }

static Window new_window(Display *display) {
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, SIDE, SIDE, 0, 0, 0);
    XMapWindow(display, window);
    XSetErrorHandler(ignore_error);
    return window;
}

/* Another client destroys it, as a window manager may. */
static void destroy_in_a_frame(Window window) {
    Display *other = XOpenDisplay(NULL);
    start_frame(RED);
    XDestroyWindow(other, window);
    XCloseDisplay(other);
    glViewport(0, 0, SIDE + 1, SIDE);
    glFinish();
}

static void egl_window_is_destroyed(void) {
    Display *display = XOpenDisplay(NULL);
    Window window = new_window(display);
    open_egl(display, window);
    CHECK(eglSwapBuffers(egl, surface));
    destroy_in_a_frame(window);
    for (int i = 0; i < 3; i++) eglSwapBuffers(egl, surface);
    XCloseDisplay(display);
    eglSwapBuffers(egl, surface);
    CHECK(eglReleaseThread() && eglTerminate(egl));
}

static void glx_window_is_destroyed(void) {
    Display *display = XOpenDisplay(NULL);
    Window window = new_window(display);
    XVisualInfo wish = {.visualid = XVisualIDFromVisual(DefaultVisual(display, 0))};
    GLXContext context = glXCreateContext(display, XGetVisualInfo(display, VisualIDMask, &wish, &(int){0}), NULL, True);
    CHECK(glXMakeCurrent(display, window, context));
    glXSwapBuffers(display, window);
    destroy_in_a_frame(window);
    for (int i = 0; i < 3; i++) glXSwapBuffers(display, window);
    CHECK(glXMakeCurrent(display, new_window(display), context));
    CHECK(draws_frame(GREEN));
    start_frame(RED);
    XCloseDisplay(display);
    glFinish();
}

int main(void) {
    setenv("TILEGL_THREADS", "3", 1);
    CHECK_CHILD(terminate_and_start_again);
    CHECK_CHILD(thread_ends_with_a_context);
    for (int round = 0; round < 5; round++) {
        CHECK_CHILD(exit_in_a_frame);
        CHECK_CHILD(exit_while_others_draw);
        CHECK_CHILD(exit_from_a_signal_handler);
    }
    CHECK_CHILD(draw_in_an_exit_handler);
    CHECK_CHILD(exit_handlers_keep_the_context);
    CHECK_CHILD(destructors_keep_the_context);
    CHECK_CHILD(egl_window_is_destroyed);
    CHECK_CHILD(glx_window_is_destroyed);
    return finish();
}
