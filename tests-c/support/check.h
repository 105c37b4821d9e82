/* What every snippet shares: a context, checks that count failures, and shaders. It is valid C and C++.
 * A snippet's main starts with open_context and ends with `return finish();`. */
#ifndef CHECK_H
#define CHECK_H

#include <GL/gl.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tilegl.h>

/* Colours are 0xRRGGBBAA. */
#define BLACK 0x000000ffu
#define WHITE 0xffffffffu
#define RED 0xff0000ffu
#define GREEN 0x00ff00ffu
#define BLUE 0x0000ffffu
#define CLEAR 0u

#define CHECK(condition) check_that(condition, #condition, __FILE__, __LINE__)
#define CHECK_EQUAL(actual, expected) check_near((double)(actual), (double)(expected), 0, #actual, __FILE__, __LINE__)
#define CHECK_NEAR(actual, expected, slack) check_near(actual, expected, slack, #actual, __FILE__, __LINE__)
/* Runs the call, and checks the error that it raises. */
#define CHECK_ERROR(call, error) \
    (CHECK_EQUAL(glGetError(), GL_NO_ERROR), (void)(call), check_near(glGetError(), error, 0, #call, __FILE__, __LINE__))
/* Each channel may be off by one. */
#define CHECK_PIXEL(x, y, color) check_rect(x, y, 1, 1, color, __FILE__, __LINE__)
#define CHECK_RECT(x, y, width, height, color) check_rect(x, y, width, height, color, __FILE__, __LINE__)

/* Shared by the files and the threads of one program. */
__attribute__((weak)) int checks, failures;

static inline void check_that(int holds, const char *text, const char *file, int line) {
    __atomic_add_fetch(&checks, 1, __ATOMIC_RELAXED);
    if (!holds) {
        failures++;
        fprintf(stderr, "%s:%d: %s does not hold\n", file, line, text);
    }
}

static inline void check_near(double actual, double expected, double slack, const char *text, const char *file, int line) {
    __atomic_add_fetch(&checks, 1, __ATOMIC_RELAXED);
    if (!(fabs(actual - expected) <= slack)) {
        failures++;
        fprintf(stderr, "%s:%d: %s gave %.10g, not %.10g\n", file, line, text, actual, expected);
    }
}

static inline uint32_t pixel_at(int x, int y) {
    GLubyte color[4] = {0};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, color);
    return (uint32_t)color[0] << 24 | color[1] << 16 | color[2] << 8 | color[3];
}

static inline float depth_at(int x, int y) {
    float depth = -1;
    glReadPixels(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

static inline GLint integer(GLenum name) {
    GLint values[16] = {-1};
    glGetIntegerv(name, values);
    return values[0];
}

static inline void check_rect(int left, int bottom, int width, int height, uint32_t color, const char *file, int line) {
    __atomic_add_fetch(&checks, 1, __ATOMIC_RELAXED);
    for (int i = 0; i < width * height; i++) {
        int x = left + i % width, y = bottom + i / width;
        uint32_t actual = pixel_at(x, y);
        for (int shift = 0; shift < 32; shift += 8) {
            if (abs((int)(actual >> shift & 255) - (int)(color >> shift & 255)) > 1) {
                failures++;
                fprintf(stderr, "%s:%d: pixel (%d, %d) is %08x, not %08x\n", file, line, x, y, actual, color);
                return;
            }
        }
    }
}

/* Makes a new context current. `flags` are those of TileglOptions. */
static inline TileglContext *open_context(uint32_t width, uint32_t height, uint32_t flags) {
    TileglOptions options = {width, height, 0, flags, NULL};
    TileglContext *context = NULL;
    if (tilegl_create_context(&options, &context) != TILEGL_STATUS_OK || tilegl_make_current(context) != TILEGL_STATUS_OK) {
        fprintf(stderr, "no context: %s\n", tilegl_error_message());
        exit(1);
    }
    return context;
}

static inline void attach_shader(GLuint program, GLenum stage, const char *source) {
    if (source) {
        char log[1024] = "";
        GLuint shader = glCreateShader(stage);
        glShaderSource(shader, 1, &source, NULL);
        glCompileShader(shader);
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        fputs(log, stderr);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
}

static inline GLuint link_and_use(GLuint program) {
    char log[1024] = "";
    GLint linked = 0;
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    fputs(log, stderr);
    CHECK(linked);
    glUseProgram(program);
    return program;
}

/* Any source may be null. */
static inline GLuint use_program(const char *vertex, const char *geometry, const char *fragment) {
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, vertex);
    attach_shader(program, GL_GEOMETRY_SHADER, geometry);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment);
    return link_and_use(program);
}

static inline int finish(void) {
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    return failures != 0 || checks < 2;
}

#endif
