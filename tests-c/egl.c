/* EGL with no window system. */
#include "support/check.h"

#include <EGL/egl.h>
#define EGL_EGLEXT_PROTOTYPES
#include <EGL/eglext.h>

static void one_software_device(void) {
    const EGLint no_error[] = {EGL_CONTEXT_OPENGL_NO_ERROR_KHR, EGL_TRUE, EGL_NONE};
    EGLDeviceEXT devices[2];
    EGLAttrib device;
    EGLint count;
    CHECK(eglQueryDevicesEXT(2, devices, &count) && count == 1);
    CHECK(strstr(eglQueryDeviceStringEXT(devices[0], EGL_EXTENSIONS), "EGL_MESA_device_software") != NULL);
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[0], NULL);
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglQueryDisplayAttribEXT(display, EGL_DEVICE_EXT, &device) && device == (EGLAttrib)devices[0]);
    EGLContext context = eglCreateContext(display, NULL, NULL, NULL);
    CHECK(eglCreateContext(display, NULL, context, NULL) != NULL);
    CHECK(!eglCreateContext(display, NULL, context, no_error) && eglGetError() == EGL_BAD_MATCH);
    CHECK(eglTerminate(display));
}

int main(void) {
    const EGLint wish[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_ALPHA_SIZE, 1, EGL_DEPTH_SIZE, 20, EGL_NONE};
    const EGLint srgb[] = {EGL_WIDTH, 4, EGL_HEIGHT, 3, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB, EGL_NONE};
    const EGLint too_new[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 7, EGL_NONE};
    EGLConfig config;
    EGLint value;
    unsetenv("DISPLAY");
    one_software_device();
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(!eglGetConfigs(display, NULL, 0, &value) && eglGetError() == EGL_NOT_INITIALIZED);
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(display, wish, &config, 1, &value) && value == 1);
    CHECK(eglGetConfigAttrib(display, config, EGL_DEPTH_SIZE, &value) && value == 24);
    CHECK(!eglCreateContext(display, config, NULL, too_new) && eglGetError() == EGL_BAD_MATCH);
    CHECK(!eglCreateSync(display, EGL_SYNC_FENCE, NULL) && eglGetError() == EGL_BAD_MATCH);

    EGLContext context = eglCreateContext(display, NULL, NULL, NULL);
    CHECK(eglMakeCurrent(display, NULL, NULL, context));
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
    CHECK_ERROR(glRasterPos2f(0, 0), GL_NO_ERROR);

    EGLSurface surface = eglCreatePbufferSurface(display, config, srgb);
    CHECK(eglMakeCurrent(display, surface, surface, context));
    glEnable(GL_FRAMEBUFFER_SRGB);
    glColor3f(0.5f, 0, 0);
    glRectf(-1, -1, 1, 1);
    EGLSync fence = eglCreateSync(display, EGL_SYNC_FENCE, NULL);
    CHECK_EQUAL(eglClientWaitSync(display, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    CHECK(eglDestroySync(display, fence) && !eglDestroySync(display, fence));

    CHECK(eglTerminate(display) && eglGetCurrentContext() == context);
    CHECK_RECT(0, 0, 4, 3, 0xbc0000ffu);
    return finish();
}
