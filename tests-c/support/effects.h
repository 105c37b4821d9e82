/* What the snippets about compute shaders, storage buffers, atomic counters and images share. */
#ifndef EFFECTS_H
#define EFFECTS_H

#include "objects.h"

#define ARB(name) "#extension GL_ARB_" #name " : enable\n"
#define EFFECTS                                                                                                       \
    GLSL ARB(shading_language_420pack) ARB(shader_storage_buffer_object) ARB(shader_image_load_store) ARB(shader_image_size) \
        ARB(shader_atomic_counters) ARB(shader_atomic_counter_ops) ARB(shader_group_vote) ARB(shader_texture_image_samples)
/* The storage buffer at binding 0. */
#define WORDS "layout(std430, binding = 0) coherent buffer Words { uint words[]; };\n"
#define KERNEL(x, y, z) \
    EFFECTS ARB(compute_shader) "layout(local_size_x = " #x ", local_size_y = " #y ", local_size_z = " #z ") in;\n" WORDS

static inline GLuint use_kernel(const char *source) {
    GLuint program = glCreateProgram();
    attach_shader(program, GL_COMPUTE_SHADER, source);
    return link_and_use(program);
}

/* Binds a new buffer of zeros to binding 0 of a target. */
static inline GLuint new_words(GLenum target, size_t count) {
    void *zeros = calloc(count + 1, 4);
    GLuint buffer = new_buffer(target, 4 * count, zeros);
    glBindBufferBase(target, 0, buffer);
    free(zeros);
    return buffer;
}

/* The words of the buffer that is bound to a target, until the next call. */
static inline const GLuint *words_of(GLenum target) {
    static GLuint *words;
    GLint size = 0;
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glGetBufferParameteriv(target, GL_BUFFER_SIZE, &size);
    words = (GLuint *)realloc(words, size + 4);
    glGetBufferSubData(target, 0, size, words);
    return words;
}

/* Checks the first `count` words of the storage buffer against an expression of `i`. */
#define CHECK_WORDS(count, expected)                                               \
    do {                                                                           \
        const GLuint *found = words_of(GL_SHADER_STORAGE_BUFFER);                  \
        GLuint i = 0;                                                              \
        while (i + 1 < (GLuint)(count) && found[i] == (GLuint)(expected)) i++;     \
        check_near(found[i], (GLuint)(expected), 0, #expected, __FILE__, __LINE__); \
    } while (0)

/* Runs a kernel over a new buffer of so many words. */
static inline void run_kernel(const char *source, size_t words, GLuint x, GLuint y, GLuint z) {
    new_words(GL_SHADER_STORAGE_BUFFER, words);
    use_kernel(source);
    glDispatchCompute(x, y, z);
}

#endif
