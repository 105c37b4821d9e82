/* EGL's fences follow the drawing, and a pbuffer's swap does not wait for it. */
#include <EGL/egl.h>

#include "slow.h"

static EGLDisplay egl;

static EGLAttrib status_of(EGLSync fence) {
    EGLAttrib status = 0;
    CHECK(eglGetSyncAttrib(egl, fence, EGL_SYNC_STATUS, &status));
    return status;
}

static EGLSync new_fence(void) { return eglCreateSync(egl, EGL_SYNC_FENCE, NULL); }

int main(void) {
    EGLConfig config;
    EGLint count;
    setenv("TILEGL_THREADS", "2", 1);
    setenv("EGL_PLATFORM", "surfaceless", 1);
    egl = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE}, &config, 1, &count));
    EGLSurface surface = eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, 400, EGL_HEIGHT, 400, EGL_NONE});
    EGLContext first = eglCreateContext(egl, config, NULL, NULL), second = eglCreateContext(egl, config, NULL, NULL);
    CHECK(eglMakeCurrent(egl, surface, surface, first));
    use_slow_program();

    int timed_out = 0;
    for (int attempt = 0; attempt < 100 && !timed_out; attempt++) {
        draw_slowly(0x00ff00, 200);
        CHECK(eglSwapBuffers(egl, surface));
        EGLSync fence = new_fence();
        timed_out = status_of(fence) == EGL_UNSIGNALED && eglClientWaitSync(egl, fence, 0, 1000) == EGL_TIMEOUT_EXPIRED;
        CHECK_EQUAL(eglClientWaitSync(egl, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
        CHECK_EQUAL(status_of(fence), EGL_SIGNALED);
    }
    CHECK(timed_out);

    EGLSync fences[6];
    for (int frame = 0; frame < 6; frame++) {
        draw_slowly(frame, 50);
        fences[frame] = new_fence();
        CHECK(eglSwapBuffers(egl, surface));
        CHECK(frame < 2 || status_of(fences[frame - 2]) == EGL_SIGNALED);
    }
    CHECK(eglWaitClient() && status_of(fences[5]) == EGL_SIGNALED);

    /* The second context shares nothing with the first, so only the wait orders them. */
    draw_slowly(0, 200);
    EGLSync earlier = new_fence();
    CHECK(eglMakeCurrent(egl, EGL_NO_SURFACE, EGL_NO_SURFACE, second) && eglWaitSync(egl, earlier, 0));
    CHECK_EQUAL(eglClientWaitSync(egl, new_fence(), 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    CHECK_EQUAL(status_of(earlier), EGL_SIGNALED);
    return finish();
}
