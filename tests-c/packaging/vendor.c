/* tilegl as the only vendor of the system's libglvnd, which is all that this links. */
#include "glx_window.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>

#define EGL(type, name) ((type)eglGetProcAddress(#name))
#define GLX(type, name) ((type)glXGetProcAddress((const GLubyte *)#name))

static void draws_on_tilegl(void) {
    CHECK(!strncmp((const char *)glGetString(GL_RENDERER), "tilegl", 6));
    clear_to(0x00ff00);
    CHECK_PIXEL(0, 0, GREEN);
}

static void through_egl(void) {
    EGLDeviceEXT device;
    EGLConfig config;
    EGLint count;
    CHECK(strstr(eglQueryString(NULL, EGL_VERSION), "libglvnd") != NULL);
    CHECK(strstr(eglQueryString(NULL, EGL_EXTENSIONS), "EGL_MESA_platform_surfaceless") != NULL);
    CHECK(EGL(PFNEGLQUERYDEVICESEXTPROC, eglQueryDevicesEXT)(1, &device, &count) && count == 1);
    CHECK(!strcmp(EGL(PFNEGLQUERYDEVICESTRINGEXTPROC, eglQueryDeviceStringEXT)(device, EGL_VENDOR), "tilegl"));
    EGLDisplay egl = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL);
    CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) && eglGetConfigs(egl, &config, 1, &count));
    EGLSurface surface = eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE});
    CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
    draws_on_tilegl();
    EGLSync fence = EGL(PFNEGLCREATESYNCKHRPROC, eglCreateSyncKHR)(egl, EGL_SYNC_FENCE, NULL);
    PFNEGLCLIENTWAITSYNCKHRPROC wait = EGL(PFNEGLCLIENTWAITSYNCKHRPROC, eglClientWaitSyncKHR);
    CHECK_EQUAL(wait(egl, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    CHECK(!wait(egl, NULL, 0, 0) && eglGetError() == EGL_BAD_PARAMETER);
    CHECK(!wait(NULL, fence, 0, 0) && eglGetError() == EGL_BAD_DISPLAY);
    CHECK(eglReleaseThread() && eglTerminate(egl));
}

static void through_glx(void) {
    unsigned width = 0;
    Window window = use_window(True, 8);
    draws_on_tilegl();
    GLX(PFNGLXSWAPINTERVALEXTPROC, glXSwapIntervalEXT)(display, window, 0);
    glXSwapBuffers(display, window);
    CHECK_EQUAL(shown(window, 1, 1), 0x00ff00);

    /* libGLX must know what the functions of extensions have made. */
    XVisualInfo *visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, None});
    GLXFBConfig config = GLX(PFNGLXGETFBCONFIGFROMVISUALSGIXPROC, glXGetFBConfigFromVisualSGIX)(display, visual);
    GLXPbuffer pbuffer = GLX(PFNGLXCREATEGLXPBUFFERSGIXPROC, glXCreateGLXPbufferSGIX)(display, config, 5, 5, NULL);
    GLXContext context = GLX(PFNGLXCREATECONTEXTWITHCONFIGSGIXPROC,
                             glXCreateContextWithConfigSGIX)(display, config, GLX_RGBA_TYPE, NULL, True);
    CHECK(GLX(PFNGLXMAKECURRENTREADSGIPROC, glXMakeCurrentReadSGI)(display, pbuffer, pbuffer, context));
    glXQueryDrawable(display, pbuffer, GLX_WIDTH, &width);
    CHECK(width == 5 && glXGetCurrentContext() == context);
    draws_on_tilegl();
}

int main(void) {
    display = XOpenDisplay(NULL);
    through_egl();
    through_glx();
    return finish();
}
