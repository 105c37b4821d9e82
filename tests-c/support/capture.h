/* Transform feedback, as a way to see what the stages before the rasterizer made. */
#ifndef CAPTURE_H
#define CAPTURE_H

#include "objects.h"

enum { CAPTURE_WORDS = 256 };

/* Links the program again so that it records `varying`, and starts a recording into a buffer of zeros. */
static inline void start_capture(GLuint program, const char *varying, GLenum mode) {
    static const GLint zeros[CAPTURE_WORDS] = {0};
    glTransformFeedbackVaryings(program, 1, &varying, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, new_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof zeros, zeros));
    glBeginTransformFeedback(mode);
}

/* Whether the bound buffer starts with these integers. */
#define CAPTURED(...) buffer_starts_with((const GLint[]){__VA_ARGS__}, sizeof((const GLint[]){__VA_ARGS__}))

static inline int buffer_starts_with(const GLint *expected, size_t size) {
    GLint words[CAPTURE_WORDS] = {0};
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, (GLsizeiptr)size, words);
    return !memcmp(words, expected, size);
}

#endif
