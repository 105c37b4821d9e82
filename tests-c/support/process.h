/* For snippets about the process that the library lives in. */
#ifndef PROCESS_H
#define PROCESS_H

#include <dirent.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "objects.h"

enum { SIDE = 192 };

/* Forks, and checks that the child runs `body` with no failure and ends within the cap on time. */
#define CHECK_CHILD(body) check_that(child_passes(body), "the child in " #body, __FILE__, __LINE__)

static inline int child_passes(void (*body)(void)) {
    int status = -1;
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        alarm(280);
        failures = 0;
        body();
        exit(failures != 0);
    }
    waitpid(child, &status, 0);
    if (WIFSIGNALED(status)) fprintf(stderr, "%s\n", strsignal(WTERMSIG(status)));
    return status == 0;
}

static inline pthread_t start_thread(void *(*body)(void *), void *argument) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, body, argument) == 0);
    return thread;
}

/* A number from a file such as /proc/self/status. `format` reads it from its line. */
static inline long long read_field(const char *path, const char *format) {
    char line[256];
    long long value = -1;
    FILE *file = fopen(path, "r");
    while (file && fgets(line, sizeof line, file)) sscanf(line, format, &value);
    if (file) fclose(file);
    return value;
}

static inline int thread_count(void) { return read_field("/proc/self/status", "Threads: %lld"); }

/* Fills the viewport with enough triangles to wake the workers, and leaves them at it. */
static inline void start_frame(uint32_t color) {
    enum { CELLS = 48 };
    glClear(GL_COLOR_BUFFER_BIT);
    glColor4ub(color >> 24, color >> 16, color >> 8, color);
    for (int row = 0; row < CELLS; row++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int i = 0; i < 2 * CELLS + 2; i++) glVertex2f(2.0f * (i / 2) / CELLS - 1, 2.0f * (row + i % 2) / CELLS - 1);
        glEnd();
    }
    glLoadIdentity();
}

/* Whether every pixel of a surface of SIDE by SIDE has this colour. */
static inline int frame_is(uint32_t color) {
    uint32_t pixels[SIDE * SIDE] = {0};
    int matching = 0;
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, pixels);
    for (int i = 0; i < SIDE * SIDE; i++) matching += pixels[i] == color;
    return matching == SIDE * SIDE;
}

static inline int draws_frame(uint32_t color) {
    start_frame(color);
    return frame_is(color);
}

#endif
