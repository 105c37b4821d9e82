/* Short ways to make the objects that many snippets need. Each is left bound. */
#ifndef OBJECTS_H
#define OBJECTS_H

#include "check.h"

/* The start of a shader that may use fixed function's inputs, so that glRect can feed it. */
#define GLSL "#version 410 compatibility\n"

static inline void cover(void) { glRecti(-1, -1, 1, 1); }

static inline GLuint new_buffer(GLenum target, GLsizeiptr size, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    return buffer;
}

/* It has one level and no filtering. `depth` is 0 for a target that takes two sizes. */
static inline GLuint new_texture(GLenum target, GLenum format, int width, int height, int depth) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    if (depth) {
        glTexStorage3D(target, 1, format, width, height, depth);
    } else {
        glTexStorage2D(target, 1, format, width, height);
    }
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return texture;
}

/* Every layer of the texture is attached. */
static inline GLuint new_framebuffer(GLenum attachment, GLuint texture) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, attachment, texture, 0);
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    return framebuffer;
}

/* A framebuffer of two renderbuffers. `depth_format` may be GL_DEPTH24_STENCIL8. */
static inline GLuint new_color_and_depth(GLenum format, GLenum depth_format, int samples, int width, int height) {
    const GLenum depth = depth_format == GL_DEPTH24_STENCIL8 ? GL_DEPTH_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT;
    GLuint framebuffer, buffers[2];
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, buffers);
    for (int i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, buffers[i]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, i ? depth_format : format, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, i ? depth : GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, buffers[i]);
    }
    return framebuffer;
}

static inline GLuint begin_query(GLenum target) {
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(target, query);
    return query;
}

static inline GLuint64 query_result(GLuint query) {
    GLuint64 result = 0;
    glGetQueryObjectui64v(query, GL_QUERY_RESULT, &result);
    return result;
}

static inline GLuint64 end_query(GLenum target, GLuint query) {
    glEndQuery(target);
    return query_result(query);
}

/* Whether `test` is true at the first pixel, in a fragment shader that starts with `declarations`. */
static inline int shader_finds(const char *declarations, const char *test) {
    char source[2048];
    snprintf(source, sizeof source, GLSL "%s\nvoid main() { gl_FragColor = vec4(0, %s, 0, 1); }", declarations, test);
    glDeleteProgram(use_program(NULL, NULL, source));
    cover();
    glUseProgram(0);
    return pixel_at(0, 0) == GREEN;
}

#endif
