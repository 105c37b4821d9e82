/* An OpenGL ES 1.1 context, which only EGL and GLX make. */
#ifndef ES1_H
#define ES1_H

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stddef.h>

/* Returns its display, for eglTerminate, or null. */
static inline EGLDisplay open_es1_context(EGLint width, EGLint height) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RED_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 16, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLConfig config;
    EGLint count;
    if (!eglInitialize(display, NULL, NULL) || !eglChooseConfig(display, wanted, &config, 1, &count) || !count) return NULL;
    EGLSurface surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE});
    return eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)) ? display : NULL;
}

#endif
