/* TILEGL_CAPTURE and TILEGL_FRAMES: what counts as a presented frame, and what its file holds. */
#include "support/check.h"

#include <EGL/egl.h>
#include <GL/osmesa.h>
#include <sys/wait.h>
#include <unistd.h>

static void clear_to_orange(void) {
    glClearColor(1, 0.2f, 0, 0.5f);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* Presents the same picture from a buffer of floats and from a pbuffer, and never returns from the second. */
static void present_twice(void) {
    static GLfloat floats[3][5][4];
    OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_BGRA, NULL), floats, GL_FLOAT, 5, 3);
    clear_to_orange();
    glFinish();
    glFinish(); /* Nothing was drawn, so this is no frame. */

    const EGLint wish[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE}, size[] = {EGL_WIDTH, 5, EGL_HEIGHT, 3, EGL_NONE};
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLConfig config;
    EGLint count;
    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    eglChooseConfig(display, wish, &config, 1, &count);
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL));
    clear_to_orange();
    glFinish();
    fclose(fopen("swapping", "w"));
    eglSwapBuffers(display, surface);
}

static size_t take_file(const char *name, char bytes[256]) {
    FILE *file = fopen(name, "rb");
    size_t size = file ? fread(bytes, 1, 256, file) : 0;
    CHECK(file && fclose(file) == 0 && remove(name) == 0);
    return size;
}

int main(void) {
    char directory[] = "/tmp/tilegl-XXXXXX", expected[256], frame[256];
    int status;
    CHECK(mkdtemp(directory) && chdir(directory) == 0);
    if (fork() == 0) {
        setenv("TILEGL_CAPTURE", "frames", 1);
        setenv("TILEGL_FRAMES", "2", 1);
        present_twice();
        _exit(1);
    }
    CHECK(wait(&status) > 0 && status == 0 && remove("swapping") == 0);

    TileglContext *context = open_context(5, 3, 0);
    clear_to_orange();
    tilegl_save_png(context, "expected.png");
    size_t size = take_file("expected.png", expected);
    CHECK(take_file("frames/frame-000001.png", frame) == size && !memcmp(frame, expected, size));
    CHECK(take_file("frames/frame-000002.png", frame) == size && !memcmp(frame, expected, size));
    CHECK(rmdir("frames") == 0 && rmdir(directory) == 0);
    return finish();
}
