/* Random EGL calls with no window system: odd attribute lists, and handles that are stale, wild or of another kind. */
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "fuzz.h"

enum { CALLS = 400, KEPT = 4, MOST_PAIRS = 4 };
typedef enum { CONFIG, CONTEXT, SURFACE, IMAGE, FENCE, KINDS } Kind;

static void *handles[KINDS][KEPT];
static long made[KINDS], drawn;

static void *any(Kind kind) {
    switch (below(30)) {
    case 0: return (void *)(uintptr_t)random_bits();
    case 1: return NULL;
    case 2: return ANY(handles[below(KINDS)]);
    default: return ANY(handles[kind]);
    }
}

static void keep(Kind kind, void *handle) {
    made[kind] += handle != NULL;
    if (handle) ANY(handles[kind]) = handle;
}

static EGLint any_enum(void) { return 0x3020 + below(below(4) ? 0xe0 : 0x500); }

static EGLint any_value(void) {
    return below(3) ? (EGLint)below(below(2) ? 4 : 70) : ANY(((EGLint[]){any_enum(), any_enum(), -1, INT32_MIN, INT32_MAX, 16385}));
}

/* Most names are among the two that are `likely`. */
static void fill_lists(EGLint *narrow, EGLAttrib *wide, const EGLint likely[2]) {
    int end = 2 * below(MOST_PAIRS);
    for (int i = 0; i < end; i++) wide[i] = narrow[i] = i % 2 ? any_value() : below(4) ? likely[i / 2 % 2] : any_enum();
    wide[end] = narrow[end] = EGL_NONE;
}

/* Into the surface, and into a texture that may be shared as an image. */
static void draw(void) {
    GLuint pixel, texture = 1 + below(2);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    if (below(2)) glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, below(20), below(20), 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    else ((void (*)(GLenum, void *))eglGetProcAddress("glEGLImageTargetTexture2DOES"))(GL_TEXTURE_2D, any(IMAGE));
    glClearColor(between(0, 1), 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, below(4), below(4));
    if (below(2)) glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    drawn += eglGetCurrentSurface(EGL_DRAW) != EGL_NO_SURFACE;
}

static void call(EGLDisplay display) {
    static const EGLint LIKELY[][2] = {{EGL_SAMPLES, EGL_SURFACE_TYPE}, {EGL_CONTEXT_MAJOR_VERSION, EGL_CONTEXT_MINOR_VERSION},
                                       {EGL_WIDTH, EGL_HEIGHT}, {EGL_GL_TEXTURE_LEVEL, EGL_IMAGE_PRESERVED}, {EGL_SYNC_STATUS, EGL_NONE}};
    EGLint list[2 * MOST_PAIRS], number;
    EGLAttrib wide[2 * MOST_PAIRS], answer;
    void *found = NULL, *surface = any(SURFACE);
    Kind choice = below(26);
    fill_lists(list, wide, LIKELY[choice % KINDS]);
    switch ((int)choice) {
    case CONFIG: return eglChooseConfig(display, list, &found, 1, &number), keep(CONFIG, found);
    case CONTEXT: return keep(CONTEXT, eglCreateContext(display, any(CONFIG), below(2) ? any(CONTEXT) : NULL, list));
    case SURFACE: return keep(SURFACE, eglCreatePbufferSurface(display, any(CONFIG), list));
    case IMAGE:
        found = (void *)(uintptr_t)below(3);
        return keep(IMAGE, eglCreateImage(display, eglGetCurrentContext(), below(4) ? EGL_GL_TEXTURE_2D : any_enum(), found, wide));
    case FENCE: return keep(FENCE, eglCreateSync(display, below(4) ? EGL_SYNC_FENCE : any_enum(), wide));
    case 5: return (void)eglDestroyContext(display, any(CONTEXT));
    case 6: return (void)eglDestroySurface(display, surface);
    case 7: return (void)(eglDestroyImage(display, any(IMAGE)) || eglDestroySync(display, any(FENCE)));
    case 8: return (void)eglGetConfigAttrib(display, any(CONFIG), any_enum(), &number);
    case 9: return (void)eglQueryContext(display, any(CONTEXT), any_enum(), &number);
    case 10: return (void)eglQuerySurface(display, surface, any_enum(), &number);
    case 11: return (void)eglSurfaceAttrib(display, surface, any_enum(), any_value());
    case 12: return (void)(eglGetSyncAttrib(display, any(FENCE), any_enum(), &answer), eglClientWaitSync(display, any(FENCE), below(3), below(999)));
    case 13: return (void)(eglSwapInterval(display, any_value()), eglSwapBuffers(display, surface));
    case 14: return (void)(below(2) ? eglBindTexImage : eglReleaseTexImage)(display, surface, EGL_BACK_BUFFER);
    case 15: return (void)eglBindAPI(below(9) ? ANY(((EGLint[]){EGL_OPENGL_API, EGL_OPENGL_ES_API})) : any_enum());
    case 16: return (void)(below(20) ? eglWaitClient() : below(2) ? eglReleaseThread() : eglTerminate(display));
    case 17: return (void)(eglInitialize(display, NULL, NULL), eglQueryString(display, any_enum()));
    case 18 ... 21: return (void)eglMakeCurrent(display, surface, below(9) ? surface : any(SURFACE), any(CONTEXT));
    default: return draw();
    }
}

void fuzz_egl(void) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLint count;
    memset(handles, 0, sizeof handles);
    CHECK(eglInitialize(display, NULL, NULL) && eglGetConfigs(display, handles[CONFIG], KEPT, &count));
    for (int i = 0; i < CALLS; i++) {
        announce("an EGL call");
        call(below(50) ? display : any(CONTEXT));
    }
    CHECK(eglReleaseThread() && eglTerminate(display));
}

void report_egl(void) {
    printf("%ld contexts, %ld surfaces, %ld images and %ld frames\n", made[CONTEXT], made[SURFACE], made[IMAGE], drawn);
    CHECK(made[IMAGE] > 0 && made[FENCE] > 0 && drawn > 0);
}
