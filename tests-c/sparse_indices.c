/* An indexed draw from client arrays reads the vertices that it names, and none of those between them. Long draws that
 * restart are numbered and drawn as their strips are one by one. */
#include <sys/mman.h>

#include "objects.h"
#include "random.h"

enum { PAGE = 65536, VERTICES = 1 << 20, RESTART = 7, SIZE = 64 };

/* The pages between those of the four vertices cannot be read. */
static void far_apart(void) {
    const GLuint used[] = {1000, 300000, 700001, VERTICES - 1}, base = 5;
    float(*positions)[2] = mmap(NULL, VERTICES * 8, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    GLuint *numbers = calloc(VERTICES, 4);
    for (int i = 0; i < 4; i++) {
        CHECK(mprotect((char *)positions + used[i] * 8 / PAGE * PAGE, PAGE, PROT_READ | PROT_WRITE) == 0);
        positions[used[i]][0] = i % 2 * 2 - 1, positions[used[i]][1] = i / 2 * 2 - 1;
        numbers[used[i]] = used[i];
    }
    use_program(GLSL "layout(location = 0) in vec4 position; layout(location = 1) in int number; layout(location = 2) in float green;"
                     "void main() { gl_Position = position; gl_FrontColor = vec4(number != gl_VertexID || number == 0, green, 0, 1); }",
                NULL, NULL);
    glVertexAttribPointer(0, 2, GL_FLOAT, 0, 0, positions);
    glVertexAttribPointer(2, 1, GL_FLOAT, 0, 0, (float[]){0, 1});
    glVertexAttribDivisor(2, 1);
    new_buffer(GL_ARRAY_BUFFER, VERTICES * 4, numbers);
    glVertexAttribIPointer(1, 1, GL_INT, 0, NULL);
    for (int i = 0; i < 3; i++) glEnableVertexAttribArray(i);
    GLuint indices[] = {used[0] - base, used[1] - base, used[2] - base, RESTART, used[1] - base, used[3] - base, used[2] - base};
    for (int in_buffer = 0; in_buffer < 2; in_buffer++) {
        glClear(GL_COLOR_BUFFER_BIT);
        if (in_buffer) new_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices);
        glDrawElementsInstancedBaseVertex(GL_TRIANGLE_STRIP, 7, GL_UNSIGNED_INT, in_buffer ? NULL : indices, 2, base);
        CHECK_RECT(0, 0, SIZE, SIZE, GREEN);
    }
    for (int i = 0; i < 3; i++) glDisableVertexAttribArray(i);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
}

/* Strips of every length, from none to several chunks. Each pixel gets the number of the last primitive on it. */
static void long_restarts(void) {
    enum { INDICES = 90000 };
    static GLushort indices[INDICES];
    static GLuint pictures[2][SIZE * SIZE];
    GLuint program = use_program(
        GLSL "void main() { gl_Position = vec4(sin(float(gl_VertexID) * vec2(0.021, 0.034)), 0, 1); }", NULL,
        GLSL "uniform int first; void main() { gl_FragColor = unpackUnorm4x8(uint(first + gl_PrimitiveID + 1)); }");
    for (int i = 0, left = 0; i < INDICES; i++) {
        indices[i] = left-- ? 8 + i % 60000 : RESTART;
        if (left < 0) left = below(100) ? below(40) : below(12000);
    }
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawElements(GL_LINE_STRIP, INDICES, GL_UNSIGNED_SHORT, indices);
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pictures[0]);
    glClear(GL_COLOR_BUFFER_BIT);
    for (int start = 0, end = 0, first = 0; start < INDICES; start = ++end) {
        while (end < INDICES && indices[end] != RESTART) end++;
        glUniform1i(glGetUniformLocation(program, "first"), first);
        glDrawElements(GL_LINE_STRIP, end - start, GL_UNSIGNED_SHORT, indices + start);
        first += end > start ? end - start - 1 : 0;
    }
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pictures[1]);
    CHECK(pictures[0][SIZE * SIZE / 2 + SIZE / 2] > INDICES / 2);
    CHECK(!memcmp(pictures[0], pictures[1], sizeof *pictures));
}

int main(void) {
    open_context(SIZE, SIZE, 0);
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(RESTART);
    far_apart();
    long_restarts();
    return finish();
}
