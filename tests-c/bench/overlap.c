/* A program that computes between its frames. Each step is 5 ms of its own work and a frame that takes about as long on one
 * thread, with only a flush between them. Both are measured first, so the scene adapts to the machine and the library. */
#include <time.h>

#include "bench.h"

enum { STEPS = 20 };

static const double OWN_SECONDS = 0.005;
static int layers = 1;

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

static void draw_frame(void) {
    clear();
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, layers);
}

static void prepare(void) {
    use_program("out vec2 uv;\n"
                "void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1); gl_Position = vec4(uv - 0.5, 0, 1); }\n",
                NULL, "in vec2 uv; out vec4 color;\n void main() { color = vec4(sqrt(uv), uv.x * uv.y, 0.5); }\n");
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    /* One long frame, so that threads that wait awake hardly count. */
    for (int round = 0; round < 4; round++) {
        double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
        layers *= STEPS;
        draw_frame();
        glFinish();
        double fitting = layers * OWN_SECONDS / (seconds_on(CLOCK_PROCESS_CPUTIME_ID) - start);
        layers = fitting < 1 ? 1 : fitting + 0.5;
    }
}

static void steps(void) {
    for (int step = 0; step < STEPS; step++) {
        for (double end = seconds_on(CLOCK_THREAD_CPUTIME_ID) + OWN_SECONDS; seconds_on(CLOCK_THREAD_CPUTIME_ID) < end;) {}
        draw_frame();
        glFlush();
    }
}

const Scene OVERLAP_SCENES[] = {
    {"overlap", prepare, steps},
    {NULL, NULL, NULL},
};
