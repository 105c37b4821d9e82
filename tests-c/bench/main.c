/* usage: bench [GROUP]                 lists the scenes that draw, or those of `compute`, `everyday` or `matrix`
 *        bench SCENE SECONDS [PICTURE] prints the renderer, the median milliseconds of a frame, the peak KiB, and
 *                                      the milliseconds of CPU time that a tenth of a second's sleep then takes
 * The picture, a PPM file, is of the first frame. With no seconds, that frame is the only one. */
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "matrix.h"

enum { MOST_FRAMES = 10000, FEWEST_FRAMES = 5 };

GLuint main_target;

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

static int ascending(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

static double timed_frame(const Scene *scene) {
    GLuint pixel;
    double start = seconds();
    scene->frame();
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    glFinish();
    return seconds() - start;
}

static void save_picture(const char *path) {
    GLint name, width, height;
    glGetFramebufferAttachmentParameteriv(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, &name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &width);
    glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_HEIGHT, &height);
    GLubyte *pixels = malloc(3 * width * height);
    FILE *file = fopen(path, "wb");
    if (!pixels || !file) exit(1);
    glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    fprintf(file, "P6 %d %d 255\n", width, height);
    while (height--) fwrite(pixels + 3 * width * height, 3, width, file);
    fclose(file);
    free(pixels);
}

static long peak_kib(void) {
    char line[256];
    long peak = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %ld", &peak);
    return peak;
}

static double cpu_while_idle(void) {
    /* The kernel accounts for other threads' work a tick late. */
    nanosleep(&(struct timespec){0, 10000000}, NULL);
    clock_t before = clock();
    nanosleep(&(struct timespec){0, 100000000}, NULL);
    return (double)(clock() - before) / CLOCKS_PER_SEC;
}

static int run(const Scene *scene, bool is_small, double duration, const char *picture) {
    static double times[MOST_FRAMES];
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API)) return 1;
    if (!eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, NULL))) return 1;
    if (strcmp(scene->name, "new-shader")) main_target = make_target(is_small ? SMALL_WIDTH : WIDTH, is_small ? SMALL_HEIGHT : HEIGHT, 0);
    scene->prepare();
    times[0] = timed_frame(scene);
    if (picture) save_picture(picture);
    int count = 0;
    for (double end = seconds() + duration; duration > 0 && count < MOST_FRAMES && (count < FEWEST_FRAMES || seconds() < end);) {
        times[count++] = timed_frame(scene);
    }
    qsort(times, count, sizeof *times, ascending);
    printf("%s\t%.4f\t%ld\t%.3f\n", glGetString(GL_RENDERER), 1000 * times[count / 2], peak_kib(),
           duration > 0 && !is_small ? 1000 * cpu_while_idle() : 0);
    return glGetError() != GL_NO_ERROR;
}

static const struct {
    const char *name;
    const Scene *scenes;
} GROUPS[] = {{"draw", GEOMETRY_SCENES}, {"draw", PIXEL_SCENES},      {"compute", COMPUTE_SCENES},    {"everyday", EVERYDAY_SCENES},
              {"apart", TENFOLD_SCENES}, {"apart", OVERLAP_SCENES}, {"apart", MULTIVIEW_SCENES}};

int main(int argc, char **argv) {
    const char *name = argc > 1 ? argv[1] : "draw";
    if (argc == 2 && !strcmp(name, "matrix")) return list_cases(), 0;
    if (argc > 2 && find_case(name)) return run(find_case(name), true, atof(argv[2]), argv[3]);
    for (size_t group = 0; group < COUNT(GROUPS); group++) {
        for (const Scene *scene = GROUPS[group].scenes; scene->name; scene++) {
            if (argc < 3 && !strcmp(GROUPS[group].name, name)) puts(scene->name);
            if (argc > 2 && !strcmp(scene->name, name)) return run(scene, GROUPS[group].scenes == EVERYDAY_SCENES, atof(argv[2]), argv[3]);
        }
    }
    return argc > 2;
}
