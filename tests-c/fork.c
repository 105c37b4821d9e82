/* After fork the child goes on with the contexts that it inherited or with new ones, whatever other threads were doing. */
#include <EGL/egl.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>

#include "process.h"

static TileglContext *own, *of_others[3];
static atomic_int started, stopping;

static void finish_the_frame(void) {
    CHECK(frame_is(RED));
    CHECK(draws_frame(BLUE));
    CHECK(thread_count() > 1);
}

static void make_a_new_context(void) {
    tilegl_destroy_context(own);
    open_context(SIDE, SIDE, 0);
    CHECK(draws_frame(GREEN));
}

static void fork_again(void) {
    start_frame(RED);
    CHECK_CHILD(finish_the_frame);
    CHECK(frame_is(RED));
}

static void with_a_frame_in_flight(void) {
    for (int round = 0; round < 5; round++) {
        start_frame(RED);
        CHECK_CHILD(finish_the_frame);
        CHECK_CHILD(make_a_new_context);
        CHECK_CHILD(fork_again);
        CHECK(frame_is(RED));
    }
}

static void *keep_drawing(void *context) {
    tilegl_make_current(context);
    for (started++; !stopping;) {
        glDeleteTextures(1, (GLuint[]){new_texture(GL_TEXTURE_2D, GL_RGBA8, 64, 64, 0)});
        glDeleteProgram(use_program(NULL, NULL, "void main() { gl_FragColor = gl_Color; }"));
        CHECK(draws_frame(WHITE));
    }
    return NULL;
}

static void *keep_creating(void *unused) {
    for (started++; !stopping;) {
        EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
        CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
        CHECK(eglDestroyContext(display, eglCreateContext(display, NULL, NULL, NULL)));
        tilegl_destroy_context(open_context(8, 8, 0));
    }
    return unused;
}

static void use_every_context(void) {
    CHECK(draws_frame(GREEN));
    for (size_t i = 0; i < sizeof of_others / sizeof *of_others; i++) {
        CHECK_EQUAL(tilegl_make_current(of_others[i]), TILEGL_STATUS_OK);
        CHECK(draws_frame(BLUE));
        CHECK_EQUAL(tilegl_destroy_context(of_others[i]), TILEGL_STATUS_OK);
    }
    CHECK(eglTerminate(eglGetDisplay(EGL_DEFAULT_DISPLAY)));
    make_a_new_context();
}

/* Two of the threads share objects with the one that forks. */
static void among_busy_threads(void) {
    pthread_t threads[4];
    for (int i = 0; i < 3; i++) {
        tilegl_create_context(&(TileglOptions){SIDE, SIDE, 0, 0, i ? own : NULL}, &of_others[i]);
        threads[i] = start_thread(keep_drawing, of_others[i]);
    }
    threads[3] = start_thread(keep_creating, NULL);
    while (started < 4) usleep(1000);
    for (int round = 0; round < 25 && !failures; round++) CHECK_CHILD(use_every_context);
    CHECK_EQUAL(tilegl_make_current(of_others[0]), TILEGL_STATUS_IN_USE);
    stopping = 1;
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
}

static void *take_over(void *unused) {
    CHECK_EQUAL(tilegl_make_current(own), TILEGL_STATUS_IN_USE);
    return unused;
}

static void stay_current(void) { pthread_join(start_thread(take_over, NULL), NULL); }

/* As a crash reporter does, in the middle of the command that faulted. */
static void fork_on_fault(int number) {
    int status = -1;
    pid_t child = fork();
    if (child == 0) _exit(number);
    waitpid(child, &status, 0);
    _exit(WEXITSTATUS(status) != number);
}

static void from_a_signal_handler(void) {
    signal(SIGSEGV, fork_on_fault);
    void *read_only = mmap(NULL, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    glGetIntegerv(GL_MAJOR_VERSION, read_only);
    CHECK(!"the fault was handled");
}

int main(void) {
    setenv("TILEGL_THREADS", "3", 1);
    unsetenv("DISPLAY");
    own = open_context(SIDE, SIDE, 0);
    with_a_frame_in_flight();
    among_busy_threads();
    CHECK_CHILD(stay_current);
    CHECK_CHILD(from_a_signal_handler);
    CHECK(draws_frame(GREEN));
    return finish();
}
