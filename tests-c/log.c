/* TILEGL_LOG explains each refusal of a window system in one line, and counts what keeps coming. */
#define GLX_GLXEXT_PROTOTYPES
#include "process.h"
#include "glx_window.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/osmesa.h>

static void be_refused(void) {
    EGLint count;
    EGLDisplay egl = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, NULL, NULL);
    eglInitialize(egl, NULL, NULL);
    eglBindAPI(EGL_OPENVG_API);
    eglBindAPI(EGL_OPENGL_API);
    eglChooseConfig(egl, (EGLint[]){EGL_SAMPLES, 64, EGL_NONE}, NULL, 0, &count);
    eglCreateContext(egl, NULL, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 7, EGL_NONE});
    display = XOpenDisplay(NULL);
    XSetErrorHandler(note_error);
    glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_STEREO, None});
    glXCreateContextAttribsARB(display, choose_config(True, 0), NULL, True, (int[]){GLX_CONTEXT_PROFILE_MASK_ARB, 8, None});
    OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL);
    open_context(1, 1, 0);
    for (int i = 0; i < 1000; i++) glLineWidth(-1);
}

/* Each line has the two texts of its entry. */
static const char *const EXPECTED[][2] = {
    {"eglGetPlatformDisplay: EGL_BAD_PARAMETER: ", "on offer: X11"},
    {"eglBindAPI: EGL_BAD_PARAMETER: EGL_OPENVG_API", "on offer: EGL_OPENGL_API"},
    {"eglChooseConfig: ", "has EGL_SAMPLES 64; on offer: 0, 4, 8"},
    {"eglCreateContext: EGL_BAD_MATCH: there is no OpenGL 7.0", "on offer: up to 4."},
    {"glXChooseVisual: ", "has GLX_STEREO 1; on offer: 0"},
    {"glXCreateContextAttribsARB: GLXBadProfileARB: ", "on offer: core"},
    {"OSMesaCreateContextExt: ", "on offer: RGBA"},
    {"glLineWidth", "\n"},
    {"glLineWidth", "\n"},
    {"glLineWidth", "only counted)\n"},
    {"glLineWidth", "(1000 times in all)\n"},
};

static FILE *output_with_log(const char *setting) {
    FILE *file = tmpfile();
    int own = dup(2);
    setenv("TILEGL_LOG", setting, 1);
    dup2(fileno(file), 2);
    int passed = child_passes(be_refused);
    dup2(own, 2);
    CHECK(passed);
    rewind(file);
    return file;
}

int main(void) {
    CHECK(fgetc(output_with_log("0")) == EOF);
    FILE *file = output_with_log("1");
    for (size_t i = 0; i < sizeof EXPECTED / sizeof *EXPECTED; i++) {
        char line[512] = "";
        int is_right = fgets(line, sizeof line, file) && !strncmp(line, "tilegl: ", 8) && strstr(line, EXPECTED[i][0]) &&
                       strstr(line, EXPECTED[i][1]);
        check_that(is_right, line, __FILE__, __LINE__);
    }
    CHECK(fgetc(file) == EOF);
    int repeats = 0;
    file = output_with_log("2");
    for (char line[512]; fgets(line, sizeof line, file);) repeats += strstr(line, "glLineWidth") != NULL;
    CHECK_EQUAL(repeats, 1000);
    return finish();
}
