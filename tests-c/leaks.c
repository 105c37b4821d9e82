/* A thousand rounds of creating and destroying leave memory, mappings, threads and file descriptors flat. */
#include <EGL/egl.h>
#include <GL/glx.h>
#include <malloc.h>

#include "process.h"

enum { ROUNDS = 1000, WARM_UP = 100 };

typedef struct {
    long long resident_kib, heap_kib, code_kib, mappings, threads, files;
} Usage;

static Usage measure(void) {
    struct mallinfo2 heap = mallinfo2();
    Usage usage = {read_field("/proc/self/status", "VmRSS: %lld"), (heap.uordblks + heap.hblkhd) >> 10, 0, 0, thread_count(), 0};
    char line[512], rights[5];
    FILE *maps = fopen("/proc/self/maps", "r");
    for (size_t start, end; fgets(line, sizeof line, maps); usage.mappings++) {
        sscanf(line, "%zx-%zx %4s", &start, &end, rights);
        CHECK(rights[1] != 'w' || rights[2] != 'x');
        if (rights[2] == 'x') usage.code_kib += (end - start) >> 10;
    }
    fclose(maps);
    DIR *files = opendir("/proc/self/fd");
    while (readdir(files)) usage.files++;
    closedir(files);
    return usage;
}

static int stays_flat(void (*round)(int), int warm_up, int rounds, int heap_slack_kib) {
    for (int i = 0; i < warm_up; i++) round(i);
    Usage before = measure();
    for (int i = warm_up; i < warm_up + rounds; i++) round(i);
    Usage after = measure();
    int earlier = failures;
    CHECK_NEAR(fmax(after.resident_kib - before.resident_kib, 0), 0, 4096);
    CHECK_NEAR(fmax(after.heap_kib - before.heap_kib, 0), 0, heap_slack_kib);
    CHECK_NEAR(fmax(after.code_kib - before.code_kib, 0), 0, 256);
    CHECK_NEAR(fmax(after.mappings - before.mappings, 0), 0, 40);
    CHECK_EQUAL(after.threads, before.threads);
    CHECK_EQUAL(after.files, before.files);
    return failures == earlier;
}

static void program_and_texture(int round) {
    char source[256];
    snprintf(source, sizeof source, "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, gl_FragCoord.xy / %d.5).argb; }", round);
    GLuint texture = new_texture(GL_TEXTURE_2D, GL_RGB8, 64, 64, 0), program = use_program(NULL, NULL, source);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    cover();
    CHECK_PIXEL(0, 0, 0xff000000);
    glDeleteProgram(program);
    glDeleteTextures(1, &texture);
}

/* The context takes its objects with it. */
static void context_with_objects(int round) {
    TileglContext *context = open_context(128, 128, 0);
    new_buffer(GL_ARRAY_BUFFER, 1 << 16, NULL);
    program_and_texture(round);
    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, GL_RGBA8, 64, 64, 0));
    glNewList(1, GL_COMPILE);
    cover();
    glEndList();
    glClear(GL_COLOR_BUFFER_BIT);
    tilegl_destroy_context(context);
}

/* Each state needs code of its own, and no object's deletion frees that. */
static void new_state(int round) {
    glStencilFunc(GL_NEVER + round % 8, 0, ~0u);
    glLogicOp(GL_CLEAR + round / 8 % 16);
    glColorMask(1, round >> 7 & 1, round >> 8 & 1, round >> 9 & 1);
    glDepthMask(round >> 10 & 1);
    cover();
    glFinish();
}

static void *use_and_end(void *context) {
    tilegl_make_current(context);
    glClear(GL_COLOR_BUFFER_BIT);
    return NULL;
}

static void context_on_a_thread(int round) {
    TileglContext *context;
    tilegl_create_context(&(TileglOptions){32 + round % 2, 32, 0, 0, NULL}, &context);
    pthread_join(start_thread(use_and_end, context), NULL);
    CHECK_EQUAL(tilegl_destroy_context(context), TILEGL_STATUS_OK);
}

static Display *display;

static void window_through_egl(int round) {
    EGLDisplay egl = eglGetDisplay(display);
    EGLConfig config;
    EGLint count;
    CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_NONE}, &config, 1, &count));
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 64 + round % 2, 64, 0, 0, 0);
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)) && eglSwapBuffers(egl, surface));
    CHECK(eglReleaseThread() && eglTerminate(egl));
    XDestroyWindow(display, window);
}

/* GLX is never told that a plain window is gone. */
static void window_through_glx(int round) {
    XVisualInfo *visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, DefaultRootWindow(display), visual->visual, AllocNone)};
    Window window = XCreateWindow(display, DefaultRootWindow(display), 0, 0, 64 + round % 2, 64, 0, visual->depth, InputOutput,
                                  visual->visual, CWColormap | CWBorderPixel, &attributes);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    CHECK(glXMakeCurrent(display, window, context));
    glXSwapBuffers(display, window);
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
    XDestroyWindow(display, window);
    XFreeColormap(display, attributes.colormap);
    XFree(visual);
}

int main(void) {
    setenv("TILEGL_THREADS", "2", 1);
    CHECK(stays_flat(context_with_objects, WARM_UP, ROUNDS, 128));
    CHECK(stays_flat(context_on_a_thread, WARM_UP, ROUNDS, 128));
    display = XOpenDisplay(NULL);
    CHECK(stays_flat(window_through_egl, 20, 200, 128));
    CHECK(stays_flat(window_through_glx, 20, 200, 128));
    open_context(16, 16, 0);
    CHECK(stays_flat(program_and_texture, WARM_UP, ROUNDS, 128));
    glUseProgram(0);
    glEnable(GL_STENCIL_TEST);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_COLOR_LOGIC_OP);
    /* The warm-up goes through every state, and they all fit the cache. */
    CHECK(stays_flat(new_state, 2048, ROUNDS, 1024));
    return finish();
}
