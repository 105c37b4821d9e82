/* EGL's OpenGL ES contexts, configs of other colours, pbuffers as textures, reusable sync objects and debug output. */
#include "process.h"

#include <EGL/egl.h>
#define EGL_EGLEXT_PROTOTYPES
#include <EGL/eglext.h>

#define CHECK_REFUSED(call, error) CHECK(!(call) && eglGetError() == error)

static EGLDisplay egl;

static EGLConfig choose(EGLint name, EGLint value) {
    EGLConfig config = NULL;
    EGLint count;
    eglChooseConfig(egl, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, name, value, EGL_NONE}, &config, 1, &count);
    return config;
}

static EGLint red_bits(EGLConfig config) {
    EGLint bits = -1;
    eglGetConfigAttrib(egl, config, EGL_RED_SIZE, &bits);
    return bits;
}

static EGLContext new_context(EGLContext share, EGLint name, EGLint value) {
    return eglCreateContext(egl, NULL, share, (EGLint[]){name, value, EGL_NONE});
}

static void opengl_es(void) {
    CHECK(eglQueryAPI() == EGL_OPENGL_ES_API && eglMakeCurrent(egl, NULL, NULL, eglCreateContext(egl, NULL, NULL, NULL)));
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES-CM 1.1", 16));
    EGLContext context = new_context(NULL, EGL_CONTEXT_CLIENT_VERSION, 2);
    CHECK(eglMakeCurrent(egl, NULL, NULL, context) && !strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES 3.2", 13));
    CHECK_REFUSED(new_context(NULL, EGL_CONTEXT_CLIENT_VERSION, 4), EGL_BAD_MATCH);
    CHECK_REFUSED(new_context(NULL, EGL_CONTEXT_FLAGS_KHR, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR), EGL_BAD_ATTRIBUTE);
    CHECK(eglBindAPI(EGL_OPENGL_API));
    CHECK_REFUSED(eglCreateContext(egl, NULL, context, NULL), EGL_BAD_CONTEXT);
    context = eglCreateContext(egl, NULL, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE});
    CHECK(eglMakeCurrent(egl, NULL, NULL, context) && integer(GL_CONTEXT_PROFILE_MASK) == GL_CONTEXT_CORE_PROFILE_BIT);
}

static GLfloat red_after_clearing(EGLConfig config, GLfloat red) {
    EGLSurface surface = eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, 2, EGL_HEIGHT, 2, EGL_NONE});
    CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
    glClearColor(red, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &red);
    return red;
}

static void other_colours_come_only_when_asked_for(void) {
    EGLConfig all[256];
    EGLint count, shallow = 0;
    CHECK(red_bits(choose(EGL_DEPTH_SIZE, 1)) == 8 && red_bits(choose(EGL_RED_SIZE, 1)) == 8);
    CHECK_NEAR(red_after_clearing(choose(EGL_RED_SIZE, 9), 0.3f), 307 / 1023., 1e-6);
    CHECK_EQUAL(red_after_clearing(choose(EGL_COLOR_COMPONENT_TYPE_EXT, EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT), 2.5f), 2.5);
    CHECK(eglGetConfigs(egl, all, 256, &count));
    while (shallow < count - 1 && red_bits(all[shallow]) != 5) shallow++;
    CHECK_NEAR(red_after_clearing(all[shallow], 0.3f), 9 / 31., 1e-6);
}

static GLint texture_width(void) {
    GLint width = -1;
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    return width;
}

static void pbuffer_as_texture(void) {
    EGLint wish[] = {EGL_WIDTH, 2, EGL_HEIGHT, 1, EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGB, EGL_TEXTURE_TARGET, EGL_TEXTURE_2D, EGL_NONE};
    EGLConfig config = choose(EGL_BIND_TO_TEXTURE_RGBA, EGL_TRUE);
    EGLSurface surface = eglCreatePbufferSurface(egl, config, wish);
    uint32_t texels[2];
    CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
    glColor4f(1, 0, 0, 0.5f);
    glRectf(0, -1, 1, 1);
    glBindTexture(GL_TEXTURE_2D, 7);
    CHECK(eglBindTexImage(egl, surface, EGL_BACK_BUFFER));
    CHECK_REFUSED(eglBindTexImage(egl, surface, EGL_BACK_BUFFER), EGL_BAD_ACCESS);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    CHECK(texels[0] == BLACK && texels[1] == RED);
    CHECK(eglReleaseTexImage(egl, surface, EGL_BACK_BUFFER) && texture_width() == 0);

    /* Specifying the texture again releases the pbuffer, and so does deleting it. */
    CHECK(eglBindTexImage(egl, surface, EGL_BACK_BUFFER));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 3, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    CHECK(eglReleaseTexImage(egl, surface, EGL_BACK_BUFFER) && texture_width() == 3);
    CHECK(eglBindTexImage(egl, surface, EGL_BACK_BUFFER));
    glDeleteTextures(1, &(GLuint){7});
    CHECK(eglBindTexImage(egl, surface, EGL_BACK_BUFFER) && texture_width() == 2);
    wish[7] = EGL_NO_TEXTURE;
    CHECK_REFUSED(eglCreatePbufferSurface(egl, config, wish), EGL_BAD_MATCH);
}

static void *wait_for(void *sync) { return (void *)(intptr_t)eglClientWaitSyncKHR(egl, sync, 0, EGL_FOREVER); }

static void nothing(void) {}

static void reusable_sync(void) {
    EGLSync sync = eglCreateSyncKHR(egl, EGL_SYNC_REUSABLE_KHR, NULL);
    void *outcome;
    for (int round = 0; round < 2; round++) {
        pthread_t waiter = start_thread(wait_for, sync);
        CHECK_EQUAL(eglClientWaitSyncKHR(egl, sync, 0, 20000000), EGL_TIMEOUT_EXPIRED);
        CHECK_CHILD(nothing);
        CHECK(eglSignalSyncKHR(egl, sync, EGL_SIGNALED));
        CHECK(!pthread_join(waiter, &outcome) && (intptr_t)outcome == EGL_CONDITION_SATISFIED);
        CHECK(eglSignalSyncKHR(egl, sync, EGL_UNSIGNALED));
    }
    CHECK_REFUSED(eglSignalSyncKHR(egl, eglCreateSync(egl, EGL_SYNC_FENCE, NULL), EGL_SIGNALED), EGL_BAD_MATCH);
}

static char heard[256];

static void hear(EGLenum error, const char *command, EGLint kind, EGLLabelKHR thread, EGLLabelKHR object, const char *text) {
    snprintf(heard, sizeof heard, "%x %s %x %s %s: %s", error, command, kind, (char *)thread, (char *)object, text);
}

static void debug_output(void) {
    EGLContext context = eglGetCurrentContext();
    EGLAttrib value;
    CHECK_EQUAL(eglDebugMessageControlKHR(hear, NULL), EGL_SUCCESS);
    CHECK_EQUAL(eglLabelObjectKHR(NULL, EGL_OBJECT_THREAD_KHR, NULL, "main"), EGL_SUCCESS);
    CHECK_EQUAL(eglLabelObjectKHR(egl, EGL_OBJECT_CONTEXT_KHR, context, "mine"), EGL_SUCCESS);
    CHECK_EQUAL(eglLabelObjectKHR(egl, EGL_OBJECT_SURFACE_KHR, context, "wrong"), EGL_BAD_PARAMETER);
    CHECK_REFUSED(eglQueryContext(egl, context, EGL_WIDTH, &(EGLint){0}), EGL_BAD_ATTRIBUTE);
    CHECK(!strcmp(heard, "3004 eglQueryContext 33ba main mine: EGL_WIDTH is not an attribute of a context"));
    CHECK_EQUAL(eglDebugMessageControlKHR(hear, (EGLAttrib[]){EGL_DEBUG_MSG_ERROR_KHR, EGL_FALSE, EGL_NONE}), EGL_SUCCESS);
    CHECK(!eglBindAPI(0) && strstr(heard, "eglQueryContext"));
    CHECK(eglDebugMessageControlKHR(NULL, NULL) == EGL_SUCCESS && eglQueryDebugKHR(EGL_DEBUG_MSG_ERROR_KHR, &value) && value);
}

int main(void) {
    EGLDeviceEXT device;
    eglQueryDevicesEXT(1, &device, &(EGLint){0});
    CHECK_REFUSED(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, (EGLAttrib[]){EGL_DEVICE_EXT, 1, EGL_NONE}),
                  EGL_BAD_DEVICE_EXT);
    egl = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, (EGLAttrib[]){EGL_DEVICE_EXT, (EGLAttrib)device, EGL_NONE});
    CHECK(eglInitialize(egl, NULL, NULL) && !strcmp(eglGetDisplayDriverName(egl), "tilegl"));
    opengl_es();
    other_colours_come_only_when_asked_for();
    pbuffer_as_texture();
    reusable_sync();
    debug_output();
    return finish();
}
