/* libepoxy opens libEGL.so.1, libGLX.so.0 and libOpenGL.so.0 by name. This program links no GL library at all. */
#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include "scene.h"

int main(int argc, char **argv) {
    /* llvmpipe cannot read a multisampled pbuffer. */
    EGLint wanted[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_BUFFER_SIZE, 24,
                       EGL_DEPTH_SIZE,      24,             EGL_NONE};
    EGLint size[] = {EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE}, count = 0;
    EGLConfig config;
    EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    if (argc != 2 || !eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API))
        return 2;
    if (!eglChooseConfig(display, wanted, &config, 1, &count) || count == 0)
        return 2;
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    if (!eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, EGL_NO_CONTEXT, NULL)))
        return 2;
    int status = epoxy_gl_version() >= 41 ? draw_scene(argv[1], 0) : 3;
    eglTerminate(display);
    return status;
}
