/* Each draw sees the buffer contents of its own moment, however they are written and however large they are. */
#include "objects.h"

enum { DRAWS = 24, BIG = 1 << 16 };

/* The three ways to write take turns. */
static void write_buffer(GLenum target, int turn, GLintptr offset, GLsizeiptr size, const void *data) {
    if (turn % 3 == 0) return glBufferSubData(target, offset, size, data);
    GLbitfield flags = GL_MAP_WRITE_BIT | (turn % 3 == 1 ? GL_MAP_INVALIDATE_RANGE_BIT : 0);
    memcpy(glMapBufferRange(target, offset, size, flags), data, size);
    glUnmapBuffer(target);
}

static void check_ramp(void) {
    for (int i = 0; i < DRAWS; i++) CHECK_PIXEL(i, 0, (uint32_t)(10 * i) << 24 | 0xff);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void uniform_blocks(int padding) {
    char source[256];
    snprintf(source, sizeof source, GLSL "layout(std140) uniform B { vec4 color, more[%d]; };\n"
                                         "void main() { gl_FragColor = color + more[%d]; }", padding, padding - 1);
    use_program(NULL, NULL, source);
    GLuint buffer = new_buffer(GL_UNIFORM_BUFFER, BIG, NULL);
    for (int i = 0; i < DRAWS; i++) {
        if (i % 4 == 0) glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, 256 * i, i % 8 ? 16 : 4096);
        write_buffer(GL_UNIFORM_BUFFER, i, 256 * (i & ~3), 16, (float[]){i * 10 / 255.f, 0, 0, 1});
        glRecti(i, 0, i + 1, 1);
    }
    check_ramp();
    glMapBuffer(GL_UNIFORM_BUFFER, GL_READ_ONLY);
    CHECK_ERROR((glRecti(0, 0, 1, 1), glFinish()), GL_INVALID_OPERATION);
    glUnmapBuffer(GL_UNIFORM_BUFFER);
    glUseProgram(0);
}

static void vertices_and_indices(void) {
    new_buffer(GL_ARRAY_BUFFER, BIG, NULL);
    new_buffer(GL_ELEMENT_ARRAY_BUFFER, BIG, NULL);
    glInterleavedArrays(GL_C3F_V3F, 0, NULL);
    for (GLuint i = 0; i < DRAWS; i++) {
        GLuint index = i % 2 * 100;
        write_buffer(GL_ARRAY_BUFFER, i, 24 * index, 24, (float[]){i * 10 / 255.f, 0, 0, i + 0.5f, 0.5f, 0});
        write_buffer(GL_ELEMENT_ARRAY_BUFFER, i, 8, 4, &index);
        glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, (void *)8);
    }
    check_ramp();
}

int main(void) {
    open_context(DRAWS, 1, 0);
    glOrtho(0, DRAWS, 0, 1, -1, 1);
    uniform_blocks(1);
    uniform_blocks(200);
    vertices_and_indices();
    return finish();
}
