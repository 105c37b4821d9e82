/* Under `tilegl run`, a program that links GL and also opens libglvnd's libraries, in the directory that it is given. */
#include "glx_window.h"

#include <EGL/egl.h>
#include <dlfcn.h>

#define FROM(library, name) ((__typeof__(name) *)dlsym(library, #name))

static void *open_in(const char *directory, const char *name) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", directory, name);
    void *library = dlopen(path, RTLD_NOW);
    if (!library) exit(fprintf(stderr, "%s\n", dlerror()));
    return library;
}

/* Each context is known by its clear depth. */
static double depth_through(void *library) {
    GLfloat depth = -1;
    FROM(library, glGetFloatv)(GL_DEPTH_CLEAR_VALUE, &depth);
    return depth;
}

int main(int argc, char **argv) {
    const char *directory = argv[argc - 1];
    void *gl = open_in(directory, "libGL.so.1"), *es = open_in(directory, "libGLESv2.so.2");
    void *by_path = open_in(directory, "libEGL.so.1"), *by_name = dlopen("libEGL.so.1", RTLD_NOW);
    EGLDisplay egl = FROM(by_path, eglGetDisplay)(EGL_DEFAULT_DISPLAY);
    CHECK(egl == eglGetDisplay(EGL_DEFAULT_DISPLAY) && egl == FROM(by_name, eglGetDisplay)(EGL_DEFAULT_DISPLAY));
    CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    EGLContext first = eglCreateContext(egl, NULL, NULL, NULL), second = eglCreateContext(egl, NULL, NULL, NULL);

    CHECK(eglMakeCurrent(egl, NULL, NULL, first));
    glClearDepth(0.25);
    CHECK(depth_through(gl) == 0.25 && depth_through(es) == 0.25);
    CHECK(FROM(by_path, eglGetCurrentContext)() == first);
    CHECK(FROM(by_path, eglMakeCurrent)(egl, NULL, NULL, second) && eglGetCurrentContext() == second);
    glClearDepth(0.5);
    CHECK(eglMakeCurrent(egl, NULL, NULL, first) && depth_through(gl) == 0.25);
    CHECK(FROM(by_path, eglMakeCurrent)(egl, NULL, NULL, second) && depth_through(gl) == 0.5);

    display = XOpenDisplay(NULL);
    Window window = use_window(True, 8);
    CHECK(FROM(gl, glXGetCurrentContext)() == glXGetCurrentContext() && !FROM(by_path, eglGetCurrentContext)());
    FROM(gl, glClearColor)(0, 0, 1, 1);
    FROM(gl, glClear)(GL_COLOR_BUFFER_BIT);
    FROM(gl, glXSwapBuffers)(display, window);
    CHECK_EQUAL(shown(window, 1, 1), 0x0000ff);
    return finish();
}
